"""Theorem 2: quasi-transitive digraphs, through a tournament with the same triangles.

The paper cites the completion, and its proof assumes that there is no two-cycle. Both gaps
are filled here.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations

from tfvs.paper.algorithm2 import Charge, Run, algorithm2
from tfvs.paper.digraph import Digraph, Nodes, Tournament, Weights, arcs_inside, require_weights
from tfvs.paper.triangles import triangle_digraph
from tfvs.paper.typed import require_unbounded
from tfvs.paper.work import require_few_nodes


def solve_quasi_transitive(
    digraph: Digraph,
    weights: Weights,
    k: int,
    algorithm: Callable[[Tournament, Weights, int], Run] = algorithm2,
) -> Run:
    """Theorem 2: w(F_out) ≤ (2 + 1/k)·mfvs(D, w) for a quasi-transitive digraph D.

    Each two-cycle is charged first, at ratio 2. `algorithm` gets the completion of the rest.

    >>> tie = Digraph(frozenset({0, 1}), frozenset({(0, 1), (1, 0)}))
    >>> solve_quasi_transitive(tie, {0: Fraction(2), 1: Fraction(1)}, 3).feedback_set
    frozenset({1})
    """
    require_few_nodes(len(digraph.nodes))
    require_weights(digraph, weights)
    require_unbounded(digraph, weights)
    _require_quasi_transitive(digraph)

    nodes, arcs = sorted(digraph.nodes), digraph.arcs
    two_cycles = [
        frozenset([u, v]) for u, v in combinations(nodes, 2) if (u, v) in arcs and (v, u) in arcs
    ]
    residual = {v: Fraction(weights[v]) for v in nodes}
    charges: list[Charge] = []
    for pair in two_cycles:
        delta = min(residual[v] for v in pair)
        if delta > 0:
            charges.append(Charge(pair, delta))
            for v in sorted(pair):
                residual[v] -= delta
    removed = frozenset(v for pair in two_cycles for v in pair if residual[v] == 0)

    remaining = digraph.nodes - removed
    rest = completion(Digraph(remaining, arcs_inside(digraph, remaining)))
    run = algorithm(rest, {v: residual[v] for v in sorted(remaining)}, k)
    return Run(
        (*charges, *run.charges), removed | run.removed, run.residual, removed | run.feedback_set
    )


def completion(digraph: Digraph) -> Tournament:
    """A tournament T ⊇ D with H(T) = H(D), for a quasi-transitive D without two-cycles."""
    _require_quasi_transitive(digraph)
    order = _order(digraph, digraph.nodes)
    missing = frozenset((u, v) for u, v in combinations(order, 2) if not digraph.adjacent(u, v))
    tournament = Tournament(digraph.nodes, digraph.arcs | missing)
    # The proof in Coq rests on this test, and not on the order.
    if not triangle_digraph(tournament).arcs <= digraph.arcs:
        raise ValueError("an added arc lies in a triangle")
    return tournament


def _require_quasi_transitive(digraph: Digraph) -> None:
    nodes = sorted(digraph.nodes)
    for u in nodes:
        for z in nodes:
            if u != z and not digraph.adjacent(u, z):
                for v in sorted(digraph.in_neighbours[z]):
                    if (u, v) in digraph.arcs:
                        raise ValueError(
                            f"not quasi-transitive: {u} -> {v} -> {z}, but no arc {u}, {z}"
                        )


def _order(digraph: Digraph, nodes: Nodes) -> list[int]:
    """Order D[S] by its canonical decomposition (Bang-Jensen and Huang)."""
    rising = sorted(nodes)
    if len(nodes) <= 1:
        return rising
    earlier = {v: digraph.in_neighbours[v] & nodes for v in rising}
    ancestors = {v: _reach(v, earlier) for v in rising}
    # Two nodes share a strong component exactly if they have the same ancestors, and sorting
    # by the number of ancestors is topological.
    by_count = [v for count in range(len(nodes) + 1) for v in rising if len(ancestors[v]) == count]
    parts = _grouped(by_count, ancestors)
    if len(parts) == 1:
        apart = {u: frozenset(v for v in nodes if not digraph.adjacent(u, v)) for u in rising}
        parts = _grouped(rising, {v: _reach(v, apart) for v in rising})
    return [v for part in parts for v in _order(digraph, part)]


def _grouped(nodes: Sequence[int], key: Mapping[int, Nodes]) -> list[Nodes]:
    """The sets of nodes with one key, in the order in which their first nodes come."""
    groups: list[Nodes] = []
    left = frozenset(nodes)
    for v in nodes:
        if v in left:
            groups.append(frozenset(u for u in left if key[u] == key[v]))
            left -= groups[-1]
    return groups


def _reach(start: int, neighbours: Mapping[int, Nodes]) -> Nodes:
    seen = frozenset([start])
    frontier = [start]
    while frontier:
        found = neighbours[frontier[-1]] - seen
        seen |= found
        frontier = [*frontier[:-1], *sorted(found)]
    return seen
