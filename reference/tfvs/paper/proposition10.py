"""Section 5 and Proposition 10: the modified Algorithm 2, which leaves fewer than 2^k colours."""

from fractions import Fraction
from math import ceil

from tfvs.paper.algorithm2 import Run, local_ratio
from tfvs.paper.digraph import Nodes, Tournament, Weights
from tfvs.paper.family import needs_deletions


def modified_algorithm2(tournament: Tournament, weights: Weights, k: int) -> Run:
    """Proposition 10: w(F_out) ≤ (2 + 1/k)·mfvs(T, w), in time O(n^(2^k)).

    Line 8 takes any S with |S| ∈ {2k+1, 2^k} and mfvs(T[S])/|S| ≥ k/(2k+1), those of
    2k+1 nodes first.

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> weights = dict.fromkeys(range(9), Fraction(1))
    >>> len(modified_algorithm2(regular_cyclic_tournament(9), weights, 3).charges)
    1
    """

    def is_obstruction(nodes: Nodes) -> bool:
        return needs_deletions(tournament, nodes, deletions[len(nodes)])

    sizes = [2 * k + 1]
    if 0 < k < len(tournament.nodes).bit_length():  # otherwise no set has 2^k nodes
        sizes.append(1 << k)
    deletions = {size: ceil(size * Fraction(k, 2 * k + 1)) for size in sizes}
    return local_ratio(tournament, weights, k, sizes, is_obstruction)
