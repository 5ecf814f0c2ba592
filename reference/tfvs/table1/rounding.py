"""The triangle programme, in which every triangle loses 1, and the rounding of its solutions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import TypeVar

from tfvs.engine.bits import bitset, descending
from tfvs.engine.linear.facts import Fact, cycle
from tfvs.table1.programme import LinearOptimum, Separator, minimise
from tfvs.table1.tournament import Approximation, Nodes, Packing, Phase, Tournament, Weights

T = TypeVar("T")


def scattered(items: Iterable[T]) -> list[T]:
    """A fixed order with no pattern. A batch of constraints then reaches all of the tournament."""
    order = list(items)
    Random(0).shuffle(order)
    return order


def triangle_constraints(tournament: Tournament, nodes: Nodes) -> Separator:
    """x(a) + x(b) + x(c) ≥ 1 for every triangle of T[S]."""
    triangles = scattered(tournament.triangles(nodes))

    def violated(x: Sequence[int], one: int) -> Iterator[Fact]:
        return (cycle((a, b, c)) for a, b, c in triangles if x[a] + x[b] + x[c] < one)

    return violated


def at_least(threshold: Fraction, optimum: LinearOptimum, nodes: Nodes) -> Nodes:
    return bitset(v for v in descending(nodes) if optimum.x[v] >= threshold)


def packing(optimum: LinearOptimum) -> Packing:
    """The dual of a programme in which each constraint says what a set of nodes must lose."""
    return [(bitset(row.terms), multiplier) for row, multiplier in optimum.duals]


def round_repeatedly(
    tournament: Tournament,
    weights: Weights,
    nodes: Nodes,
    constraints: Callable[[Tournament, Nodes], Separator],
    threshold: Fraction,
) -> tuple[Approximation, Nodes]:
    """Take the nodes at the threshold or more, drop those in no triangle, and solve again.

    Returns what was taken, with the first programme's dual, and the rest. The threshold is at most
    1/2, and no node of the rest reaches it, so none has x = 0. By complementary slackness the
    programme on the rest is then worth at least a third of its weight.
    """
    phases: list[Phase] = []
    removed = 0
    first: Packing = ()
    while nodes := tournament.in_triangles(nodes):
        optimum = minimise(weights, constraints(tournament, nodes), tournament.look)
        if not phases:
            first = packing(optimum)
        taken = at_least(threshold, optimum, nodes)
        phases += Phase("programme", nodes, optimum.value), Phase(f"taken at {threshold}", taken)
        if not taken:
            break
        removed |= taken
        nodes ^= taken
    return Approximation(removed, phases, first), nodes
