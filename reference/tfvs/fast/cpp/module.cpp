// The module tfvs.fast._compiled: the C++ classes, with the signatures of their Python twins.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "recurrence.hpp"
#include "walker.hpp"

namespace py = pybind11;
using Unlocked = py::call_guard<py::gil_scoped_release>;  // so that threads can use both cores

static_assert(std::endian::native == std::endian::little);

static Nodes nodes_of(py::handle set, std::size_t width) {
    const py::bytes bytes = set.attr("to_bytes")(width * sizeof(Word), "little");
    Nodes nodes{std::vector<Word>(width)};
    std::string_view(bytes).copy(reinterpret_cast<char*>(nodes.words.data()), std::string::npos);
    return nodes;
}

static py::object int_of(const Nodes& nodes) {
    const auto* start = reinterpret_cast<const char*>(nodes.words.data());
    return py::int_().attr("from_bytes")(py::bytes(start, nodes.words.size() * sizeof(Word)),
                                         "little");
}

static std::size_t width_of(py::handle graph) { return py::len(graph) / 64 + 1; }

static std::vector<Nodes> rows_of(py::handle graph, const char* name) {
    std::vector<Nodes> rows;
    const std::size_t width = width_of(graph);
    for (py::handle row : graph.attr(name)) rows.push_back(nodes_of(row, width));
    return rows;
}

// A proof has millions of steps and few different ones, so equal steps share one Python integer.
static void extend(py::list list, const std::vector<Weight>& steps) {
    std::vector<std::pair<Weight, py::object>> recent(std::bit_ceil(steps.size() / 16 + 1));
    for (Weight step : steps) {
        auto& [value, object] = recent[step & (recent.size() - 1)];
        if (!object || value != step) value = step, object = py::int_(step);
        list.append(object);
    }
}

PYBIND11_MODULE(_compiled, module) {
    py::class_<Recurrence>(module, "Recurrence")
        .def(py::init([](py::handle graph, std::vector<Weight> weights) {
            const auto few = py::module_::import("tfvs.fast.tuning").attr("FEW_TO_WEIGH");
            return new Recurrence(rows_of(graph, "before"), rows_of(graph, "uncovered"), weights,
                                  nodes_of(graph.attr("everything"), width_of(graph)),
                                  few.cast<int>());
        }))
        .def_property_readonly("memory", &Recurrence::memory)
        .def_readonly("depth", &Recurrence::depth)
        .def("known", [](Recurrence& self,
                         py::int_ state) { return self.known(nodes_of(state, self.width())); })
        .def("proved", [](Recurrence& self,
                          py::int_ state) { return self.proved(nodes_of(state, self.width())); })
        .def("open_scope", &Recurrence::open_scope)
        .def("close_scope", &Recurrence::close_scope)
        .def("reach", &Recurrence::reach)
        .def("set_reach", &Recurrence::set_reach)
        .def("above", [](Recurrence& self, Weight bound) { return int_of(self.above(bound)); })
        .def("start", [](Recurrence& self, py::int_ state,
                         Weight bound) { self.start(nodes_of(state, self.width()), bound); })
        .def("search", &Recurrence::search, Unlocked())
        .def("prove", [](Recurrence& self, std::int64_t limit, py::list list) {
            std::vector<Weight> steps;
            const std::int64_t work = (py::gil_scoped_release(), self.prove(limit, steps));
            extend(list, steps);
            return work;
        });

    py::class_<Walker>(module, "Walker")
        .def(py::init([](py::handle graph, std::vector<int> order, Word seed, Weight slack) {
            const auto weights = graph.attr("weights").cast<std::vector<Weight>>();
            return new Walker(rows_of(graph, "out"), rows_of(graph, "into"), weights, order, seed,
                              slack);
        }))
        .def_property_readonly("kept", [](Walker& self) { return int_of(self.kept); })
        .def_property_readonly("best", [](Walker& self) { return int_of(self.best); })
        .def_readonly("weight", &Walker::weight)
        .def("advance", &Walker::advance, Unlocked());
}
