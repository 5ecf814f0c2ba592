"""Each construct of the translator's subset, where a careless translation would go wrong."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

LIMIT = 3


class Pair(NamedTuple):
    first: int
    rest: Sequence[int]


class Single(NamedTuple):
    first: int


def short_circuits(xs: Sequence[int], i: int) -> int:
    if i < len(xs) and xs[i]:
        return 1
    if not xs or xs[-1] > i or 0 <= i < xs[i]:
        return 2
    return xs[0] if i else 1 // i


def loops(xs: Sequence[int], i: int) -> tuple[int, list[int], int]:
    seen = [i]
    total = 0
    for i in xs:  # the target outlives its loop
        xs = [i]  # which does not change what the loop goes through
        while i > LIMIT:
            i -= 2
            seen.append(i)
        total += len(xs)
    return i, seen, total


def comprehensions(xs: Sequence[int], i: int) -> list[int]:
    quotients = [7 // i for i in xs if i if 7 // i != 1]
    return [i, *quotients, *range(i), i]


def changes(xs: Sequence[int], i: int) -> tuple[list[int], list[int], Sequence[int]]:
    mine = [*xs]
    copy = mine[0:]
    mine[i] += 5
    mine.pop()
    return mine, copy, xs


def counts(xs: Sequence[int], i: int) -> dict[int, int]:
    found: dict[int, int] = {}
    for x in xs:
        found[x] = found.get(x, 0) + 1
    found[i] -= 1
    return found


def swaps(xs: Sequence[int], i: int) -> tuple[int, int]:
    j = len(xs)
    i, j = j, i
    for k, (a, b) in enumerate([(x, i) for x in xs]):
        i, j = j + a, i - b * k
    return i, j


def choose(xs: Sequence[int], i: int) -> Pair | Single | None:
    if i > 0:
        return Pair(i, xs)
    if i < 0:
        return Single(i)
    return None


def _first_of(one: Pair | Single) -> int:
    return one.first


def unions(xs: Sequence[int], i: int) -> Fraction:
    one = choose(xs, i)
    if one is None:
        return Fraction(7)
    if isinstance(one, Pair):
        return Fraction(_first_of(one)) * sum(one.rest)
    return 2 + Fraction(_first_of(one))


def handlers(xs: Sequence[int], i: int) -> None:
    try:
        if xs[i] > 0:
            return
    except IndexError:
        raise ValueError(xs) from None
    if i:
        raise ValueError(i)
