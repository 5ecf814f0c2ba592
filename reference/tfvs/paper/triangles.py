"""Section 1.2: the triangle digraph H(T), and its colourings."""

from collections.abc import Collection, Sequence
from itertools import combinations

from tfvs.paper.digraph import Digraph


def triangle_digraph(digraph: Digraph) -> Digraph:
    """H(T): every node of T, and the arcs of T that lie in a directed triangle. Time O(n³).

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> sorted(triangle_digraph(regular_cyclic_tournament(3)).arcs)
    [(0, 1), (1, 2), (2, 0)]
    """
    nodes = sorted(digraph.nodes)
    out_neighbours = {v: frozenset(z for z in nodes if (v, z) in digraph.arcs) for v in nodes}
    in_triangle = frozenset(
        (u, v)
        for u, v in digraph.arcs
        if not out_neighbours[v].isdisjoint(digraph.in_neighbours[u])
    )
    return Digraph(digraph.nodes, in_triangle)


def require_proper(triangles: Digraph, classes: Sequence[Collection[int]]) -> None:
    """Raise ValueError unless the classes are a proper colouring of H(T)."""
    coloured = [v for colour_class in classes for v in colour_class]
    if frozenset(coloured) != triangles.nodes or len(coloured) != len(triangles.nodes):
        raise ValueError("the colour classes do not partition the nodes")
    for colour_class in classes:
        for u, v in combinations(sorted(colour_class), 2):
            if triangles.adjacent(u, v):
                raise ValueError(
                    f"the colouring is not proper: {u} and {v} lie in a common triangle"
                )
