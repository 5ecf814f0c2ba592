"""The linear relaxation of "some charges lead from these weights to that end", solved exactly.

It forgets that each δ is the least weight of its set. If it has no solution, neither has the
search below that state. If it has one, the sets that it uses are the best to try first.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter, mul

from tfvs_checker.referee.budget import Budget
from tfvs_checker.trusted.instance import members

_PIVOTS = 20  # for each row. The simplex method needs about two, unless it has begun to cycle.


@dataclass(frozen=True)
class Constraint:
    """Σ signs[v]·(the last weight of v) is at least `least`, or `exactly` that."""

    signs: Mapping[int, int]
    least: int
    exactly: bool = False


class Relaxation:
    """For one end of the loop, given as rows. It remembers why earlier states had no solution."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._refutations: list[tuple[int, list[int], int]] = []

    def refuted(self, remaining: int, left: Sequence[int]) -> bool:
        """Whether the multipliers of an earlier failure (Farkas' lemma) rule this state out too."""
        self.budget.spend(len(self._refutations), "searching for a run")
        return any(
            not remaining & ~nodes and sum(map(mul, prices, left)) > constant
            for nodes, prices, constant in reversed(self._refutations)
        )

    def solve(
        self, rows: Sequence[Constraint], sets: Sequence[int], remaining: int, left: Sequence[int]
    ) -> dict[int, Fraction] | None:
        """A δ for some of the sets, or None. The sets are all that any later state could charge.

        This is phase one of the revised simplex method, in Edmonds' integer-preserving form: each
        line of `table` is a line of the basis' inverse and then a value, times `determinant`.
        """
        # Start with nothing charged. A row that this breaks, or an equation, gets an artificial
        # variable, and the pivots drive those to 0.
        room = [sum(sign * left[v] for v, sign in row.signs.items()) - row.least for row in rows]
        turned = [-1 if amount < 0 else 1 for amount in room]
        table = [[int(i == j) for j in range(len(rows))] + [abs(r)] for i, r in enumerate(room)]
        artificial = {i for i, row in enumerate(rows) if row.exactly or room[i] < 0}
        basis, determinant = [0] * len(rows), 1  # the set of each line, or 0 for another variable
        getters = [itemgetter(*members(nodes)) for nodes in sets]
        for _ in range(_PIVOTS * len(rows)):
            self.budget.spend(len(sets) // 4 + len(rows) ** 2 // 4, "searching for a run")
            if not any(table[i][-1] for i in artificial):
                pairs = zip(basis, table, strict=True)
                return {nodes: Fraction(line[-1], determinant) for nodes, line in pairs if nodes}
            # Price each set and each slack. If none gains, the prices refute the state.
            columns = zip(*(table[i] for i in artificial), strict=True)
            duals = list(map(mul, map(sum, columns), turned))
            prices = [0] * len(left)
            for dual, row in zip(duals, rows, strict=True):
                for v, sign in row.signs.items():
                    prices[v] += dual * sign
            gains = [sum(get(prices)) for get in getters]
            gains += (0 if row.exactly else dual for dual, row in zip(duals, rows, strict=True))
            if (gain := max(gains)) <= 0:
                constant = sum(dual * row.least for dual, row in zip(duals, rows, strict=True))
                self._refutations.append((remaining, prices, constant))
                return None
            # The one that gains most enters the basis, and the ratio test says which line it takes.
            if (best := gains.index(gain)) < len(sets):
                entering = sets[best]
                column = [sum(s for v, s in row.signs.items() if entering >> v & 1) for row in rows]
            else:  # a slack
                entering, column = 0, [int(i == best - len(sets)) for i in range(len(rows))]
            column = list(map(mul, column, turned))
            rates = [sum(map(mul, line, column)) for line in table]
            leaving = min(
                (Fraction(table[i][-1], rate), i not in artificial, i)
                for i, rate in enumerate(rates)
                if rate > 0
            )[-1]
            pivot, lead = rates[leaving], table[leaving]
            table = [
                [(pivot * a - rate * b) // determinant for a, b in zip(line, lead, strict=True)]
                for line, rate in zip(table, rates, strict=True)
            ]
            table[leaving], basis[leaving], determinant = lead, entering, pivot
            artificial.discard(leaving)
        # Out of pivots: nothing is refuted, and no set is preferred.
        return {}
