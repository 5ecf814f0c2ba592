"""Proposition 6: H(T) is perfect. Dilworth's theorem makes it constructive (end of Section 3).

Write u < v when the arc u → v lies in no triangle. This is a partial order whose chains are
the independent sets of H(T) and whose antichains are its cliques.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from tfvs.paper.digraph import Digraph, Nodes, Tournament
from tfvs.paper.triangles import require_proper, triangle_digraph
from tfvs.paper.typed import require_tournament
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
    require_tournament(tournament)
    nodes = sorted(tournament.nodes)
    triangles = triangle_digraph(tournament)
    order = tournament.arcs - triangles.arcs
    above = {u: [v for v in nodes if (u, v) in order] for u in nodes}

    previous: dict[int, int] = {}  # the matching: v follows previous[v] in its chain
    for start in nodes:
        path, _ = _augmenting_path(above, previous, start, frozenset())
        for u, v in path:
            previous[v] = u
    following = {previous[v]: v for v in nodes if v in previous}
    classes = tuple(_chain(following, v) for v in nodes if v not in previous)

    # König's theorem. The matching is maximum, so these searches fail, and they leave in
    # `upper` what alternating paths reach from the unmatched side.
    chain_ends = [u for u in nodes if u not in following]
    upper: Nodes = frozenset()
    for u in chain_ends:
        _, upper = _augmenting_path(above, previous, u, upper)
    lower = frozenset(chain_ends) | frozenset(previous[v] for v in upper)
    clique = lower - upper

    # The proof in Coq rests on these two tests, and not on the matching.
    require_proper(triangles, classes)
    _require_clique(triangles, clique, len(classes))
    return Colouring(classes, clique)


def _augmenting_path(
    above: Mapping[int, Sequence[int]], previous: Mapping[int, int], u: int, seen: Nodes
) -> tuple[list[tuple[int, int]], Nodes]:
    """Search depth first from u. Returns the pairs to match, if any, and all that is now seen."""
    path: list[tuple[int, int]] = []
    for v in above[u]:
        if v not in seen and not path:
            seen |= frozenset([v])
            if v not in previous:
                path = [(u, v)]
            else:
                later, seen = _augmenting_path(above, previous, previous[v], seen)
                if later:
                    path = [(u, v), *later]
    return path, seen


def _chain(following: Mapping[int, int], first: int) -> tuple[int, ...]:
    chain = [first]
    while chain[-1] in following:
        chain.append(following[chain[-1]])
    return tuple(chain)


def _require_clique(triangles: Digraph, nodes: Nodes, size: int) -> None:
    if len(nodes) != size or not nodes <= triangles.nodes:
        raise ValueError(f"a clique of {size} nodes is needed")
    for u, v in combinations(sorted(nodes), 2):
        if not triangles.adjacent(u, v):
            raise ValueError(f"not a clique: {u} and {v} lie in no common triangle")
