"""Greedy rounding: from a fractional solution, or from an acyclic set, to a maximal acyclic set."""

from collections.abc import Sequence

from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.cycles import step_cost
from tfvs.engine.tasks import Task
from tfvs.engine.tuning import BATCH


def rounded(graph: Graph, values: Sequence[float]) -> Task[int]:
    """Keep first the nodes that the solution removes least, and of those the heaviest."""
    ranks = [round(value / tuning.TOLERANCE) for value in values]
    return _grown(graph, 0, sorted(range(len(graph)), key=lambda v: (ranks[v], -graph.weights[v])))


def maximal(graph: Graph, acyclic: int) -> Task[int]:
    """As `Graph.maximal`, with pauses."""
    return _grown(graph, acyclic, graph.heavy_first(graph.everything ^ acyclic))


def _grown(graph: Graph, acyclic: int, order: Sequence[int]) -> Task[int]:
    """Add the nodes that fit, in this order, with a pause after each part of it.

    Each part holds more than a batch, or a large graph would search once for each node.
    """
    n, parts = len(order), max(1, len(order) // (BATCH + 1))
    each = tuning.RANKED_NODE if graph.all_met else tuning.SEARCHED_NODE
    for i in range(parts):
        nodes = order[i * n // parts : (i + 1) * n // parts]
        acyclic = graph.extend(acyclic, nodes)
        yield len(nodes) * step_cost(graph) * each
    return acyclic
