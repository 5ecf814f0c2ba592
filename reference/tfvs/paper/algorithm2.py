"""Algorithm 2 and Theorem 1: the (2+1/k)-approximation by local ratio."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil

from tfvs.paper.corollary5 import ExactRun, solve_exactly
from tfvs.paper.digraph import Nodes, Tournament, Weights, arcs_inside, require_weights
from tfvs.paper.family import in_family
from tfvs.paper.typed import require_tournament, require_unbounded
from tfvs.paper.work import require_few_subsets


@dataclass(frozen=True)
class Charge:
    """One local-ratio step: δ is taken off the weight of every node of S."""

    nodes: Nodes
    delta: Fraction


@dataclass(frozen=True)
class Run:
    """A run of Algorithm 2: its charges, F₀, the exact run on (T', w̃), and F_out."""

    charges: tuple[Charge, ...]
    removed: Nodes
    residual: ExactRun
    feedback_set: Nodes


def k_for(epsilon: Fraction) -> int:
    """Theorem 1's choice k = ⌈1/ε⌉: the least k with 2 + 1/k ≤ 2 + ε.

    >>> k_for(Fraction(3, 10))
    4
    """
    if epsilon <= 0:
        raise ValueError("epsilon must be positive")
    return ceil(1 / Fraction(epsilon))


def algorithm2(tournament: Tournament, weights: Weights, k: int) -> Run:
    """Theorem 1: w(F_out) ≤ (2 + 1/k)·mfvs(T, w). Time O(n^(2k+1)), then Algorithm 1's.

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> run = algorithm2(regular_cyclic_tournament(5), dict.fromkeys(range(5), Fraction(1)), 2)
    >>> len(run.feedback_set)  # the optimum is 2, so the ratio 5/2 is attained
    5
    """
    return local_ratio(tournament, weights, k, [2 * k + 1], in_family)


def local_ratio(
    tournament: Tournament,
    weights: Weights,
    k: int,
    sizes: Sequence[int],
    is_obstruction: Callable[[Tournament, Nodes, int], bool],
) -> Run:
    """The lines of Algorithm 2, with line 8's test left open, since Section 5 changes only that."""
    if k < 1:
        raise ValueError("k must be at least 1")
    require_tournament(tournament)
    require_weights(tournament, weights)
    require_unbounded(tournament, weights)

    remaining = frozenset(tournament.nodes)  # line 1
    removed: Nodes = frozenset()  # line 2
    residual = {v: Fraction(weights[v]) for v in sorted(tournament.nodes)}  # line 3

    zeros = frozenset(v for v in remaining if residual[v] == 0)  # line 4
    removed |= zeros  # line 5
    remaining -= zeros  # line 6

    # R only shrinks, so one pass always meets the first obstruction that is still inside R.
    require_few_subsets(len(remaining), sizes)
    charges: list[Charge] = []
    for size in [size for size in sizes if size <= len(remaining)]:
        for candidate in combinations(sorted(remaining), size):
            nodes = frozenset(candidate)
            if nodes <= remaining and is_obstruction(tournament, nodes, k):  # line 8
                delta = min(residual[v] for v in nodes)  # line 9
                charges.append(Charge(nodes, delta))
                for v in sorted(nodes):  # line 10
                    residual[v] -= delta  # line 11
                zeros = frozenset(v for v in remaining if residual[v] == 0)  # line 13
                removed |= zeros  # line 14
                remaining -= zeros  # line 15

    rest = Tournament(remaining, arcs_inside(tournament, remaining))  # line 18
    exact = solve_exactly(rest, {v: residual[v] for v in sorted(remaining)})  # line 19
    feedback_set = removed | exact.optimum.feedback_set  # line 20
    return Run(tuple(charges), removed, exact, feedback_set)  # line 21
