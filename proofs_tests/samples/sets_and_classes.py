"""The constructs of the translator's subset that tfvs.paper needs, beyond constructs.py."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

Numbers: TypeAlias = frozenset[int]


@dataclass(frozen=True)
class Span:
    low: int
    high: int

    def __post_init__(self) -> None:
        if self.low > self.high:
            raise ValueError

    @cached_property
    def width(self) -> int:
        return self.high - self.low

    def holds(self, i: int) -> bool:
        return self.low <= i and i != self.high


@dataclass(frozen=True)
class Inherits(Span):
    def share(self) -> int:
        return 12 // self.width


@dataclass(frozen=True)
class Overrides(Span):
    def __post_init__(self) -> None:
        if self.low < 0:
            raise ValueError


def _as_base(span: Span, i: int) -> bool:
    return span.holds(i)


def inherited(xs: Sequence[int], i: int) -> tuple[int, bool]:
    span = Inherits(i, len(xs))
    return span.share(), _as_base(span, 1)


def overridden(xs: Sequence[int], i: int) -> int:
    return Overrides(i, len(xs)).width


def _twice(f: Callable[[Sequence[int], int], int], xs: Sequence[int], i: int) -> int:
    return f(xs, f(xs, i))


def recursion(xs: Sequence[int], i: int) -> int:
    if not xs:
        return i
    return sum([recursion(xs[j + 1 :], i + x) for j, x in enumerate(xs)])


def functions_as_values(xs: Sequence[int], i: int) -> int:
    return _twice(recursion, xs, i)


def sets(xs: Sequence[int], i: int) -> tuple[Numbers, Numbers, int, bool, list[int]]:
    first = frozenset(xs)
    second = first
    second |= frozenset(x + i for x in first if x not in frozenset([i]))
    if second - first:
        second &= frozenset(range(5))
    return first, second, len(second), first != second, sorted(xs)


def generators(xs: Sequence[int], i: int) -> tuple[Fraction, int, tuple[int, ...]]:
    least = min(Fraction(x) * i for x in frozenset(xs))
    return least, max(6 // x for x in xs if x != i), (*tuple(-x for x in xs), i)


def clauses(xs: Sequence[int], i: int) -> tuple[list[int], dict[tuple[int, int], int]]:
    products = [x * i for x in xs if x for i in range(x) if i != 1]
    return products, {(x // 2, i): x for x in xs}


def searches(xs: Sequence[int], i: int) -> bool:
    for x in frozenset(xs):
        for y in xs:
            if x - y == i:
                return True
        difference = x - i
        if difference == 3:
            return True
    return i == 2


def stops_in_time(xs: Sequence[int], i: int) -> bool:
    for x in [1, *xs]:  # noqa: SIM110
        if i // x == i:
            return True
    return False
