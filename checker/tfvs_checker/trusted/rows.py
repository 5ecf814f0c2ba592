"""Rows of a bit matrix, as the readers build them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from tfvs_checker.trusted.instance import Instance, is_sparse, members

_ONE = Fraction(1)


def row_of(digits: str | bytes | bytearray) -> int:
    """The bitset whose bit i is the i-th of some digits 0 and 1."""
    return int(digits[::-1] or "0", 2)


def row_with(positions: Sequence[int], n: int) -> int:
    """The bitset of some positions below n, which may repeat."""
    if is_sparse(len(positions), n):
        return sum(1 << j for j in set(positions))
    digits = bytearray(b"0" * n)
    for j in positions:
        # The code of the digit 1.
        digits[j] = 49
    return row_of(digits)


def digits_of(row: int, n: int) -> str:
    """The inverse of `row_of`."""
    return f"{row:0{n}b}"[::-1]


def transposed(rows: Sequence[int]) -> list[int]:
    """The columns of a square bit matrix."""
    n = len(rows)
    if is_sparse(sum(row.bit_count() for row in rows), n * n):
        columns = [0] * n
        for i, row in enumerate(rows):
            for j in members(row):
                columns[j] |= 1 << i
        return columns
    text = "".join(digits_of(row, n) for row in rows)
    return [row_of(text[j::n]) for j in range(n)]


def unweighted(names: Iterable[str], out: Sequence[int], *notes: str) -> Instance:
    """An instance with unit weights, and with notes on how it was read."""
    reading = ", ".join(filter(None, notes))
    return Instance(tuple(names), tuple(out), (_ONE,) * len(out), reading)
