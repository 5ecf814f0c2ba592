"""Theorem 2: quasi-transitive digraphs, through a tournament with the same triangles.

The paper cites the completion, and its proof assumes that there is no two-cycle. Both gaps
are filled here.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

from tfvs.paper.algorithm2 import Charge, Run, algorithm2
from tfvs.paper.digraph import Digraph, Nodes, Tournament, Weights, require_weights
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
    _require_quasi_transitive(digraph)

    residual = {v: Fraction(weights[v]) for v in digraph.nodes}
    charges = []
    two_cycles = sorted((u, v) for u, v in digraph.arcs if u < v and (v, u) in digraph.arcs)
    for u, v in two_cycles:
        if (delta := min(residual[u], residual[v])) > 0:
            charges.append(Charge(frozenset({u, v}), delta))
            residual[u] -= delta
            residual[v] -= delta
    removed = frozenset(v for pair in two_cycles for v in pair if residual[v] == 0)

    run = algorithm(completion(digraph.induced(digraph.nodes - removed)), residual, k)
    return Run(
        (*charges, *run.charges), removed | run.removed, run.residual, removed | run.feedback_set
    )


def completion(digraph: Digraph) -> Tournament:
    """A tournament T ⊇ D with H(T) = H(D), for a quasi-transitive D without two-cycles."""
    _require_quasi_transitive(digraph)
    pairs = combinations(_order(digraph, digraph.nodes), 2)
    missing = {(u, v) for u, v in pairs if not digraph.adjacent(u, v)}
    return Tournament(digraph.nodes, digraph.arcs | missing)


def _require_quasi_transitive(digraph: Digraph) -> None:
    for v, z in sorted(digraph.arcs):
        for u in digraph.in_neighbours[v]:
            if u != z and not digraph.adjacent(u, z):
                raise ValueError(f"not quasi-transitive: {u} -> {v} -> {z}, but no arc {u}, {z}")


def _order(digraph: Digraph, nodes: Nodes) -> list[int]:
    """Order D[S] by its canonical decomposition (Bang-Jensen and Huang)."""
    if len(nodes) <= 1:
        return list(nodes)
    ancestors = {v: _reach(v, lambda u: digraph.in_neighbours[u] & nodes) for v in nodes}
    # Two nodes share a strong component exactly if they have the same ancestors, and sorting
    # by the number of ancestors is topological.
    parts = [
        frozenset(v for v in nodes if ancestors[v] == group) for group in set(ancestors.values())
    ]
    parts.sort(key=lambda part: (len(ancestors[min(part)]), min(part)))
    if len(parts) == 1:
        apart = {u: frozenset(v for v in nodes if not digraph.adjacent(u, v)) for u in nodes}
        parts = sorted({_reach(v, apart.__getitem__) for v in nodes}, key=min)
    return [v for part in parts for v in _order(digraph, part)]


def _reach(start: int, neighbours: Callable[[int], Nodes]) -> Nodes:
    seen, frontier = {start}, [start]
    while frontier:
        found = neighbours(frontier.pop()) - seen
        seen |= found
        frontier.extend(found)
    return frozenset(seen)
