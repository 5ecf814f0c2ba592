"""Section 1.2: the triangle digraph H(T)."""

from tfvs.paper.digraph import Digraph


def triangle_digraph(digraph: Digraph) -> Digraph:
    """H(T): every node of T, and the arcs of T that lie in a directed triangle. Time O(n³).

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> sorted(triangle_digraph(regular_cyclic_tournament(3)).arcs)
    [(0, 1), (1, 2), (2, 0)]
    """
    in_triangle = frozenset(
        (u, v)
        for u, v in digraph.arcs
        if any((v, z) in digraph.arcs for z in digraph.in_neighbours[u])
    )
    return Digraph(digraph.nodes, in_triangle)
