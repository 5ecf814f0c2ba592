"""Sparse linear equations in exact arithmetic, by Gaussian elimination on integer rows."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import gcd

_RIGHT = -1  # the column of the right-hand side


def solve_equations(
    equations: Iterable[tuple[Mapping[int, int], int]], look: Callable[[], None] = lambda: None
) -> dict[int, Fraction]:
    """The solution of a square system of full rank. An equation is its terms and its right side.

    >>> solve_equations([({0: 1, 1: 1}, 1), ({0: 3, 1: -4}, 0)])
    {1: Fraction(3, 7), 0: Fraction(4, 7)}
    """
    rows = [{**terms, _RIGHT: right} for terms, right in equations]
    pivots = []
    while rows:
        look()
        rows.sort(key=len, reverse=True)  # a short row and a rare unknown keep the rows sparse
        pivot = rows.pop()
        unknown = min(sorted(pivot.keys() - {_RIGHT}), key=lambda j: sum(j in row for row in rows))
        pivots.append((unknown, pivot))
        rows = [_without(unknown, row, pivot) if unknown in row else row for row in rows]
    # Substitute back. With −1 as the value of the right side's column, each row sums to 0.
    values = {_RIGHT: Fraction(-1)}
    for unknown, row in reversed(pivots):
        known = sum((a * values[j] for j, a in row.items() if j != unknown), Fraction(0))
        values[unknown] = -known / row[unknown]
    del values[_RIGHT]
    return values


def _without(unknown: int, row: dict[int, int], pivot: dict[int, int]) -> dict[int, int]:
    """The row with one unknown eliminated by the pivot row, in lowest terms."""
    total = {j: a * pivot[unknown] for j, a in row.items()}
    for j, a in pivot.items():
        total[j] = total.get(j, 0) - a * row[unknown]
    common = gcd(*total.values()) or 1
    return {j: a // common for j, a in total.items() if a or j == _RIGHT}
