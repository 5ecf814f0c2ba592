"""A quick lower bound for any digraph, with no linear programme: cycles share out the weights."""

from functools import reduce
from operator import or_

from tfvs.fast.bits import highest, members
from tfvs.fast.graph import Graph
from tfvs.fast.linear.facts import Deduction, Fact, Total, cycle

_VISITS = 500_000  # to nodes, by all the searches together


def packed_cycles(graph: Graph) -> Deduction:
    """Charge shortest cycles through each node in turn. A strong component has at least one."""
    residual, remaining, visits = list(graph.weights), graph.everything, 0
    charges: list[tuple[Fact, int]] = []
    for v in range(len(graph)):
        while remaining >> v & 1 and visits < _VISITS:
            layers = _layers(graph, v, remaining)
            visits += sum(layer.bit_count() for layer in layers[:-1])
            if not layers[-1]:
                remaining ^= 1 << v
                break
            nodes = [v]
            for layer in reversed(layers[1:]):
                nodes.append(highest(layer & graph.into[nodes[-1]]))
            delta = min(residual[u] for u in nodes)
            charges.append((cycle(reversed(nodes)), delta))
            for u in nodes:
                residual[u] -= delta
                remaining ^= (not residual[u]) << u
    loss = sum(delta for _, delta in charges)
    supposition = Fact({v: -weight for v, weight in enumerate(graph.weights)}, 1 - loss)
    contradiction = Total([(supposition, 1), *charges]).lemma({})
    return Deduction(graph.ids, 1, graph.weights, loss, supposition, contradiction)


def _layers(graph: Graph, v: int, inside: int) -> list[int]:
    """The nodes at each distance from v, until a layer has an arc back to v or is empty."""
    layers = [1 << v]
    while layers[-1] and not layers[-1] & graph.into[v]:
        inside ^= layers[-1]
        layers.append(inside & reduce(or_, map(graph.out.__getitem__, members(layers[-1]))))
    return layers
