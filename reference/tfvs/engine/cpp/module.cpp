// The module tfvs.engine._compiled: the C++ classes, with the signatures of their Python twins.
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

static py::object int_of(Set set, std::size_t width, const py::object& from_bytes) {
    return from_bytes(py::bytes(reinterpret_cast<const char*>(set), width * sizeof(Word)), "little");
}

static py::object int_of(Set set, std::size_t width) {
    return int_of(set, width, py::int_().attr("from_bytes"));
}

static py::object int_of(const Nodes& nodes) {
    return int_of(nodes.words.data(), nodes.words.size());
}

static std::size_t width_of(py::handle graph) { return py::len(graph) / 64 + 1; }

static std::vector<Nodes> rows_of(py::handle graph, const char* name) {
    std::vector<Nodes> rows;
    const std::size_t width = width_of(graph);
    for (py::handle row : graph.attr(name)) rows.push_back(nodes_of(row, width));
    return rows;
}

static Rows packed(py::handle graph, const char* name) {
    Rows rows(width_of(graph));
    for (py::handle row : graph.attr(name)) rows.push(nodes_of(row, rows.width).words.data());
    return rows;
}

static Tuning tuning() {
    const auto module = py::module_::import("tfvs.engine.tuning");
    const auto get = [&](const char* name) { return module.attr(name).cast<int>(); };
    return {.few_to_weigh = get("FEW_TO_WEIGH"),
            .misses = get("MISSES"),
            .recent = get("RECENT"),
            .recent_levels = get("RECENT_LEVELS"),
            .scans_for_a_hit = get("SCANS_FOR_A_HIT"),
            .move_ticks = get("MOVE_TICKS"),
            .state_ticks = get("STATE_TICKS"),
            .bucket_ticks = get("BUCKET_TICKS"),
            .block_ticks = get("BLOCK_TICKS"),
            .candidate_ticks = get("CANDIDATE_TICKS")};
}

static py::object array_of(const std::vector<std::uint32_t>& numbers) {
    py::object array = py::module_::import("array").attr("array")("i");
    if (!numbers.empty())
        array.attr("frombytes")(py::memoryview::from_memory(numbers.data(), 4 * numbers.size()));
    return array;
}

static py::object lemmas_of(const Store& store) {
    const py::object from_bytes = py::int_().attr("from_bytes");
    std::vector<Word> nodes(store.scales.width);
    py::list sets, bounds;
    for (Lemma lemma = 1; lemma <= store.last(); ++lemma) {
        for (std::size_t i = 0; i < nodes.size(); ++i)
            nodes[i] = store.outside(0)[i] ^ store.outside(lemma)[i];
        sets.append(int_of(nodes.data(), nodes.size(), from_bytes));
        bounds.append(store.bound(lemma));
    }
    const py::object columns = py::module_::import("tfvs.engine.lemmas").attr("Lemmas");
    return columns(sets, bounds, array_of(store.hints), array_of(store.ends), store.reaches);
}

PYBIND11_MODULE(_compiled, module) {
    py::class_<Recurrence>(module, "Recurrence")
        .def(py::init([](py::handle graph, std::vector<Weight> weights, Weight grain,
                         Weight margin) {
            const Nodes everything = nodes_of(graph.attr("everything"), width_of(graph));
            return new Recurrence(packed(graph, "before"), packed(graph, "uncovered"), weights,
                                  everything.words.data(), grain, margin, tuning());
        }))
        .def_property_readonly("memory", &Recurrence::memory)
        .def_property_readonly("busy", &Recurrence::busy)
        .def("ask",
             [](Recurrence& self, py::int_ state, int v, Weight need) {
                 self.ask(nodes_of(state, self.width).words.data(), v, need);
             })
        .def("answer",
             [](const Recurrence& self) {
                 const auto [bound, hint, weight, found] = self.answer();
                 return py::make_tuple(bound, hint, weight, int_of(found, self.width));
             })
        .def("above", [](const Recurrence& self,
                         Weight bound) { return int_of(self.above(bound), self.width); })
        .def("set_reach", &Recurrence::set_reach)
        .def("search", &Recurrence::search, Unlocked())
        .def("trimmed", [](const Recurrence& self, std::vector<Lemma> wanted) {
            const Store kept = (py::gil_scoped_release(), self.store.trimmed(wanted));
            return py::make_tuple(lemmas_of(kept), wanted);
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
