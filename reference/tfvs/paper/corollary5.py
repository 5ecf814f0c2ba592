"""Corollary 5: an exact algorithm, polynomial on 𝒯(2k+1)-free tournaments."""

from dataclasses import dataclass

from tfvs.paper.algorithm1 import Optimum, algorithm1
from tfvs.paper.digraph import Tournament, Weights
from tfvs.paper.proposition6 import Colouring, optimal_colouring


@dataclass(frozen=True)
class ExactRun:
    """An instance (T, w), the colouring of H(T), and what Algorithm 1 made of them."""

    tournament: Tournament
    weights: Weights
    colouring: Colouring
    optimum: Optimum


def solve_exactly(tournament: Tournament, weights: Weights) -> ExactRun:
    """Corollary 5: w(F) = mfvs(T, w), by an optimal colouring of H(T) and then Algorithm 1.

    Exact on every tournament. If T is 𝒯(2k+1)-free, Theorem 3 bounds the time by n^O(t_k), with
    t_k = 2^(2^(k−1)) − 1. The paper's closing question speaks of n^O(2^k), which does not follow:
    Proposition 10 reaches that only after further charges, and those give up exactness.

    >>> from fractions import Fraction
    >>> from tfvs.paper import regular_cyclic_tournament
    >>> run = solve_exactly(regular_cyclic_tournament(7), dict.fromkeys(range(7), Fraction(1)))
    >>> len(run.optimum.feedback_set)
    3
    """
    colouring = optimal_colouring(tournament)
    optimum = algorithm1(tournament, weights, colouring.classes)
    return ExactRun(tournament, weights, colouring, optimum)
