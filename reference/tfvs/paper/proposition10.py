"""Section 5 and Proposition 10: the modified Algorithm 2, which leaves fewer than 2^k colours."""

from tfvs.paper.algorithm2 import Run, local_ratio
from tfvs.paper.digraph import Nodes, Tournament, Weights
from tfvs.paper.family import needs_deletions


def modified_algorithm2(
    tournament: Tournament, weights: Weights, k: int, *, large_first: bool = False
) -> Run:
    """Proposition 10: w(F_out) ≤ (2 + 1/k)·mfvs(T, w), and the residual needs under 2^k colours.

    Time O(n^(2^k)) for k ≥ 3, but O(n³) at k = 1 and O(n⁵) at k = 2, since line 8 tries every set
    of 2k+1 nodes. The paper's O(n⁴) at k = 2 needs a special search, which this code leaves out.

    Line 8 takes any S with |S| ∈ {2k+1, 2^k} and mfvs(T[S])/|S| ≥ k/(2k+1). The paper leaves
    the order open. Those of 2k+1 nodes come first here, or last with `large_first`.

    >>> from fractions import Fraction
    >>> from tfvs.paper import regular_cyclic_tournament
    >>> weights = dict.fromkeys(range(9), Fraction(1))
    >>> len(modified_algorithm2(regular_cyclic_tournament(9), weights, 3).charges)
    1
    """
    sizes = [2 * k + 1]
    if 0 < k < len(tournament.nodes).bit_length():  # otherwise no set has 2^k nodes
        sizes = [1 << k, *sizes] if large_first else [*sizes, 1 << k]
    return local_ratio(tournament, weights, k, sizes, _needs_its_share)


def _needs_its_share(tournament: Tournament, nodes: Nodes, k: int) -> bool:
    """Whether mfvs(T[S]) ≥ |S|·k/(2k+1)."""
    deletions = (len(nodes) * k + 2 * k) // (2 * k + 1)  # rounded up
    return needs_deletions(tournament, nodes, deletions)
