"""Proposition 6: H(T) is perfect. Dilworth's theorem makes it constructive (end of Section 3).

Write u < v when the arc u → v lies in no triangle. This is a partial order whose chains are
the independent sets of H(T) and whose antichains are its cliques.
"""

from dataclasses import dataclass

from tfvs.paper.digraph import Nodes, Tournament
from tfvs.paper.triangles import triangle_digraph
from tfvs.paper.work import require_few_nodes


@dataclass(frozen=True)
class Colouring:
    """A proper colouring of H(T), and a clique of the same size that shows it optimal."""

    classes: tuple[tuple[int, ...], ...]
    clique: Nodes


def optimal_colouring(tournament: Tournament) -> Colouring:
    """Proposition 6: χ(H(T)) = ω(H(T)), with both witnesses. One bipartite matching, O(n³).

    Each class is in its transitive order, and the classes are sorted by their first nodes.

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> optimal_colouring(regular_cyclic_tournament(3))
    Colouring(classes=((0,), (1,), (2,)), clique=frozenset({0, 1, 2}))
    """
    require_few_nodes(len(tournament.nodes))
    nodes = sorted(tournament.nodes)
    order = tournament.arcs - triangle_digraph(tournament).arcs
    above = {u: [v for v in nodes if (u, v) in order] for u in nodes}
    previous: dict[int, int] = {}  # the matching: v follows previous[v] in its chain

    def augment(u: int, seen: set[int]) -> bool:
        for v in above[u]:
            if v not in seen:
                seen.add(v)
                if v not in previous or augment(previous[v], seen):
                    previous[v] = u
                    return True
        return False

    chain_ends = [u for u in nodes if not augment(u, set())]

    following = {u: v for v, u in previous.items()}
    chains = [[v] for v in nodes if v not in previous]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])

    # König's theorem. The matching is maximum, so these searches fail, and they leave in
    # `upper` what alternating paths reach from the unmatched side.
    upper: set[int] = set()
    for u in chain_ends:
        augment(u, upper)
    lower = {*chain_ends, *(previous[v] for v in upper)}
    return Colouring(tuple(map(tuple, chains)), frozenset(lower - upper))
