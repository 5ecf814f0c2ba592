"""What the two 7/3-approximations share: layers of in-neighbours, and the choice of a parity.

Among the nodes that a layering may keep, an arc that leads back to an earlier layer leads to the
one just before. So a cycle among the layers of one parity stays inside one layer.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from tfvs.engine.bits import bitset, descending
from tfvs.table1.cai2001 import solve_t5_free
from tfvs.table1.tournament import Approximation, Nodes, Phase, Tournament, Weights, weight


@dataclass(frozen=True)
class Layer:
    """`candidates` is the 𝒯5-free part of `nodes` that the layer may keep."""

    nodes: Nodes
    candidates: Nodes


def in_neighbours(tournament: Tournament, nodes: Nodes, unplaced: Nodes) -> Nodes:
    """N(S): the nodes not yet placed that beat a node of S."""
    return bitset(v for v in descending(unplaced) if tournament.out[v] & nodes)


def fresh_start(tournament: Tournament, unplaced: Nodes) -> list[Layer]:
    """A node z of least in-degree, and then N(z)."""
    z = min(sorted(descending(unplaced)), key=lambda v: (tournament.into[v] & unplaced).bit_count())
    return [Layer(nodes, nodes) for nodes in (1 << z, tournament.into[z] & unplaced)]


def keep_heavier_parity(
    tournament: Tournament, weights: Weights, nodes: Nodes, layers: Sequence[Layer]
) -> Approximation:
    """Solve the candidates of every other layer exactly, and remove all else of `nodes`."""
    phases = [Phase(f"layer {i}", layer.nodes) for i, layer in enumerate(layers, 1)]
    even, odd = (sum(weight(weights, each.nodes) for each in layers[p::2]) for p in (0, 1))
    parity = 1 if odd > even else 0
    removed = nodes
    for i in range(parity, len(layers), 2):
        exact = solve_t5_free(tournament, weights, layers[i].candidates)
        kept = layers[i].candidates ^ exact.feedback_set
        phases.append(Phase(f"kept of layer {i + 1}", kept))
        removed ^= kept
    return Approximation(removed, phases)
