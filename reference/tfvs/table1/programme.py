"""The exact optimum of a linear programme whose constraints are added as they are violated.

HiGHS proposes a basis. Its primal and dual solutions are then worked out in fractions, and accepted
only if both are feasible, which proves them optimal. Where weights are too far apart or too close
for floats, what remains wrong is magnified and solved again: the iterative refinement of Gleixner,
Steffy and Wolter (2016).
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import lcm
from typing import TypeAlias

from tfvs.engine.linear.facts import Fact
from tfvs.engine.linear.highs import INFINITY, Simplex, Status
from tfvs.paper import TooMuchWork
from tfvs.table1.equations import solve_equations

# Given a point as the integers x·one, and one: the constraints that it violates.
Separator: TypeAlias = Callable[[Sequence[int], int], Iterable[Fact]]

_BATCH = 500  # constraints for each solve; more make HiGHS slower than they save rounds
_GRID = 1024 * lcm(*range(1, 17))  # floats are rounded to this, which keeps 3/7 and its like exact
_SETTLED = 2**20  # a dual this many times the worst error keeps its sign through a refinement
_PATIENCE = 1000  # refinements in a row; each settles one more order of magnitude, or several


@dataclass(frozen=True)
class LinearOptimum:
    """The least cost, a point x that has it, and the constraints whose multipliers prove it."""

    value: Fraction
    x: Sequence[Fraction]
    duals: Sequence[tuple[Fact, Fraction]]


def minimise(
    costs: Sequence[int], violated: Separator, look: Callable[[str], None]
) -> LinearOptimum:
    """The minimum of costs·x over x ≥ 0 and the separator's constraints, for costs ≥ 0."""
    programme = _Programme(costs, look)
    stalled = 0  # rounds since the last new constraint
    while stalled < _PATIENCE:
        if not programme.solve():  # new constraints may contradict what a refinement has fixed
            programme.reset()
        elif programme.add(violated(programme.solution_on_grid(), _GRID)):
            stalled = 0
        else:  # the floats violate nothing new, so judge the basis exactly
            x, y = programme.basic_solution()
            one = lcm(*(value.denominator for value in x))
            error = -min([*y.values(), *programme.reduced_costs(y)])  # how infeasible the dual is
            if error > 0:
                programme.steer(y, error)
            elif missed := list(islice(violated([int(v * one) for v in x], one), _BATCH)):
                if programme.add(missed):
                    stalled = 0
            elif min(x) >= 0:
                duals = [(programme.rows[i], y[i]) for i in sorted(y) if y[i]]
                value = sum((row.bound * multiplier for row, multiplier in duals), Fraction(0))
                return LinearOptimum(value, x, duals)
        stalled += 1
    raise TooMuchWork("HiGHS found no basis that is optimal in exact arithmetic")


class _Programme:
    """The constraints so far, in exact numbers and inside HiGHS."""

    def __init__(self, costs: Sequence[int], look: Callable[[str], None]) -> None:
        self.costs, self._look = costs, look
        self.rows: list[Fact] = []
        self.known: set[frozenset[tuple[int, int]]] = set()
        self.simplex = Simplex([0.0] * len(costs))
        self.reset()

    def reset(self) -> None:
        """Give HiGHS the plain programme, with nothing fixed by a refinement."""
        self.steer({}, Fraction(max(self.costs) or 1))

    def solution_on_grid(self) -> list[int]:
        return [round(x * _GRID) for x in self.simplex.values()]

    def look(self) -> None:
        self._look(f"a programme of {len(self.rows):,} constraints")

    def solve(self) -> bool:
        for _ in self.simplex.run():
            self.look()
        return self.simplex.status() is Status.OPTIMAL

    def add(self, rows: Iterable[Fact]) -> bool:
        """Add a batch of new rows. False if none is new: rounding makes old ones seem violated."""
        start = len(self.rows)
        for row in rows:
            if (key := frozenset(row.terms.items())) not in self.known:
                self.known.add(key)
                self.rows.append(row)
                if len(self.rows) == start + _BATCH:
                    break
        self.simplex.add_rows(self.rows[start:])
        return len(self.rows) > start

    def basic_solution(self) -> tuple[list[Fraction], dict[int, Fraction]]:
        """x, and the multipliers y of the tight rows, with complementary slackness."""
        basic, tight = self.simplex.vertex()
        columns: dict[int, dict[int, int]] = {j: {} for j in basic}
        equations = []
        for i in tight:
            terms = {j: a for j, a in self.rows[i].terms.items() if j in columns}
            equations.append((terms, self.rows[i].bound))
            for j, a in terms.items():
                columns[j][i] = a
        x = solve_equations(equations, self.look)
        y = solve_equations([(columns[j], self.costs[j]) for j in basic], self.look)
        return [x.get(j, Fraction(0)) for j in range(len(self.costs))], y

    def reduced_costs(self, y: Mapping[int, Fraction]) -> list[Fraction]:
        reduced = list(map(Fraction, self.costs))
        for i, multiplier in y.items():
            for j, a in self.rows[i].terms.items():
                reduced[j] -= a * multiplier
        return reduced

    def steer(self, y: Mapping[int, Fraction], unit: Fraction) -> None:
        """Fix what duals far above `unit` have settled, and give HiGHS the rest in that unit."""
        large = _SETTLED * unit
        settled = {i: multiplier for i, multiplier in y.items() if multiplier > large}
        for i, row in enumerate(self.rows):
            self.simplex.set_row_range(i, row.bound, row.bound if i in settled else INFINITY)
        costs = self.reduced_costs(settled)
        for j, reduced in enumerate(self.reduced_costs(y)):
            if reduced > large:
                self.simplex.set_range(j, 0, 0)
                costs[j] = Fraction(0)
            else:
                self.simplex.set_range(j, 0, INFINITY)
        self.simplex.set_costs([float(cost / unit) for cost in costs])
