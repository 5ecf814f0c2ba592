"""Test vectors: everything that the reference computes on one instance, step by step."""

from tfvs import paper
from tfvs.answers.paper_parts import literal_trace, paper_digraph
from tfvs.engine.meter import Meter
from tfvs.solving import PAPER_METHODS, engine_graph, solve_instance
from tfvs_checker.referee.budget import Budget, Undecided
from tfvs_checker.referee.loop import Loop
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.errors import LimitReached
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import number_text

LISTING_STEPS = 2_000_000  # about a second, and three times what the hardest 9 nodes have taken


def vector(instance: Instance, k: int) -> dict[str, object]:
    """What the reference computes. The keys nodes, arcs and weights make it a JSON instance too."""
    names = instance.names
    graph, scale = engine_graph(instance)
    traces = {
        name: literal_trace(instance, graph, scale, Algorithm(name, k)) for name in PAPER_METHODS
    }
    exact = solve_instance(instance, "exact", k, Meter()).certificate
    weight, optimum = kernel.verify(instance, exact)
    if weight != optimum:
        raise LimitReached("the memory budget was reached before the optimum was proved")
    digraph = paper_digraph(instance.out)
    colouring = None
    if not any((v, u) in digraph.arcs for u, v in digraph.arcs):
        found = paper.optimal_colouring(paper.completion(digraph))
        colouring = {
            "classes": [[names[v] for v in nodes] for nodes in found.classes],
            "clique": [names[v] for v in sorted(found.clique)],
        }
    triangles = sorted(paper.triangle_digraph(digraph).arcs)
    return {
        "nodes": names,
        "arcs": [[names[u], names[v]] for u, v in sorted(digraph.arcs)],
        "weights": dict(zip(names, map(number_text, instance.weights), strict=True)),
        "k": k,
        "triangle_digraph": [[names[u], names[v]] for u, v in triangles],
        "colouring": colouring,
        "trace": traces,
        "valid_outputs": {name: _outputs(instance, Algorithm(name, k)) for name in PAPER_METHODS},
        "optimum": number_text(optimum),
        "optimal_set": exact.solution,
    }


def _outputs(instance: Instance, algorithm: Algorithm) -> list[list[str]] | None:
    """The output of every valid run, whatever its rule for ties. None if there are too many."""
    try:
        outputs = Loop(Rules(instance, algorithm, budget=Budget(LISTING_STEPS))).outputs()
    except Undecided:
        return None
    return [[instance.names[v] for v in members(nodes)] for nodes in outputs]
