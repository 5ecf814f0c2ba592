"""Proposition 7: a transitive 2^(k−1)+1 nodes in H(T) force a member of 𝒯(2k+1).

The paper cites this result. The construction here is an induction on k.
"""

from collections.abc import Collection
from itertools import combinations

from tfvs.paper.digraph import Nodes, Tournament
from tfvs.paper.triangles import triangle_digraph


def family_member(tournament: Tournament, transitive: Collection[int], k: int) -> Nodes:
    """Proposition 7: a set S with T[S] ∈ 𝒯(2k+1), from a transitive clique of H(T).

    The clique needs at least 2^(k−1)+1 nodes.

    >>> from tfvs.paper import in_family, regular_cyclic_tournament
    >>> cyclic = regular_cyclic_tournament(9)
    >>> in_family(cyclic, family_member(cyclic, range(5), 3), 3)
    True
    """
    order = tournament.transitive_order(transitive)
    if k < 1 or len(order) <= 1 << (k - 1):
        raise ValueError("Proposition 7 needs k ≥ 1 and at least 2^(k-1)+1 nodes")
    if not triangle_digraph(tournament).arcs.issuperset(combinations(order, 2)):
        raise ValueError("the nodes are not a clique of H(T)")
    return _construct(tournament, order, k)


def _construct(tournament: Tournament, order: tuple[int, ...], k: int) -> Nodes:
    first, last = order[0], order[-1]
    z = min(z for z in tournament.in_neighbours[first] if (last, z) in tournament.arcs)
    if k == 1:
        return frozenset({first, last, z})
    beaten_by_z = tuple(v for v in order if (z, v) in tournament.arcs)  # holds `first`
    beating_z = tuple(v for v in order if (v, z) in tournament.arcs)  # holds `last`
    if len(beaten_by_z) >= len(beating_z):
        return _construct(tournament, beaten_by_z, k - 1) | {z, last}
    return _construct(tournament, beating_z, k - 1) | {z, first}
