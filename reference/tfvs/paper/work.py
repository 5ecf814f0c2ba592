"""Limits on work. The paper's algorithms are polynomial, with exponents that no machine survives.

Each limit is tested before the work it guards begins. These functions only read and raise, which
the translator confirms before it leaves them out.
"""

from collections.abc import Iterable, Sized
from math import comb, prod

MAX_NODES = 250
MAX_SUBSETS = 2_000_000
MAX_GRID = 5_000_000


class TooMuchWork(Exception):
    """The algorithm as printed would pass a limit on work."""


def require_few_nodes(n: int) -> None:
    """Guard the steps that look at every triple of nodes."""
    if n > MAX_NODES:
        raise TooMuchWork(f"the paper's methods take at most {MAX_NODES} nodes, and here are {n:,}")


def require_few_subsets(n: int, sizes: Iterable[int]) -> None:
    """Guard line 8 of Algorithm 2. A subset counts double for each node past its eighth."""
    subsets = sum(comb(n, size) << max(size - 8, 0) for size in sizes if size <= n)
    if subsets > MAX_SUBSETS:
        raise TooMuchWork(
            f"line 8 of Algorithm 2 would test the equivalent of {subsets:,} subsets "
            f"of {n} nodes, and the limit is {MAX_SUBSETS:,}"
        )


def require_small_grid(n: int, classes: Iterable[Sized]) -> None:
    """Guard lines 8 to 21 of Algorithm 1."""
    states = prod(len(colour_class) + 1 for colour_class in classes)
    if n * states > MAX_GRID:
        raise TooMuchWork(
            f"Algorithm 1 would try {n} nodes in each of {states:,} states, "
            f"and the limit on that product is {MAX_GRID:,}"
        )
