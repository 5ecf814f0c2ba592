"""A quick lower bound for any digraph, by the local-ratio rule (Bar-Yehuda and Even, 1985).

Cycles share out the weights, and no linear programme is solved.
"""

from collections.abc import Callable, Sequence

from tfvs.engine.bits import highest, neighbours
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.cycles import step_cost
from tfvs.engine.linear.facts import Deduction, Fact, Total, cycle, lighter_than
from tfvs.engine.tasks import Task, within


def packed_cycles(graph: Graph, in_time: Callable[[], bool] = lambda: True) -> Deduction:
    """The bound that a fixed amount of work gives. Out of time, one cycle will do."""
    charges: list[tuple[Fact, int]] = []
    for _ in within(tuning.PACKING, charge_cycles(graph, charges)):
        if charges and not in_time():
            break
    loss = sum(delta for _, delta in charges)
    supposition = lighter_than(loss, graph.weights)
    contradiction = Total([(supposition, 1), *charges]).lemma(refuted={})
    return Deduction(graph.ids, 1, graph.weights, loss, supposition, contradiction)


def charge_cycles(graph: Graph, charges: list[tuple[Fact, int]]) -> Task[None]:
    """Append shortest cycles through each node in turn, each with the weight that it takes."""
    residual, remaining = list(graph.weights), graph.everything
    for v in range(len(graph)):
        while remaining >> v & 1:
            nodes, visits = _shortest_cycle(graph, v, remaining)
            if nodes:
                delta = min(residual[u] for u in nodes)
                charges.append((cycle(nodes), delta))
                for u in nodes:
                    residual[u] -= delta
                    if not residual[u]:
                        remaining ^= 1 << u
            else:
                remaining ^= 1 << v
            yield visits * (1 + step_cost(graph) // tuning.VISITED_SETS)


def _shortest_cycle(graph: Graph, v: int, inside: int) -> tuple[list[int], int]:
    """A shortest cycle through v, or [], and the count of nodes visited.

    The search goes both ways: way 0 along the arcs, and way 1 against them. The way with the
    smaller last layer takes the next step.
    """
    arcs = graph.out, graph.into
    layers = [graph.out[v] & inside], [graph.into[v] & inside]  # by distance from v, and to v
    unseen = [inside ^ (1 << v) ^ side[0] for side in layers]
    visits = 1
    while not (met := layers[0][-1] & layers[1][-1]):
        size, way = min((side[-1].bit_count(), way) for way, side in enumerate(layers))
        if not size:
            return [], visits
        reached = neighbours(layers[way][-1], arcs[way]) & unseen[way]
        layers[way].append(reached)
        unseen[way] ^= reached
        visits += 1 + size
    there, back = (_path(highest(met), layers[way], arcs[1 - way]) for way in (0, 1))
    return [v, *reversed(there), *back[1:]], visits + len(there) + len(back)


def _path(start: int, layers: Sequence[int], arcs: Sequence[int]) -> list[int]:
    """From a node of the last layer to one of the first."""
    path = [start]
    for layer in reversed(layers[:-1]):
        path.append(highest(layer & arcs[path[-1]]))
    return path
