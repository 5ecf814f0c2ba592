"""The covering programme of one graph, and the way from its floats back to exact sums.

Any non-negative duals give a safe bound, once they are rounded and the sum is formed exactly
(Neumaier and Shcherbina, 2004). Where weights are too close for floats, iterative refinement
(Gleixner, Steffy and Wolter, 2016) makes the duals as precise as the refutation needs.
"""

from collections.abc import Sequence
from math import isfinite

from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact, Total, lighter_than
from tfvs.engine.linear.highs import INFINITY, Simplex, Status
from tfvs.engine.linear.pool import CutPool
from tfvs.engine.linear.tuning import DENOMINATOR, TOLERANCE
from tfvs.engine.tasks import Task

_PRECISION = 50  # the bits of a float's fraction that are kept
_ABSURD = 1e100  # a larger float is no answer, and would overflow


class Programme:
    """Minimise the weight removed, under facts and fixed values, with each r(v) from 0 to 1.

    The facts that HiGHS holds are the `rows`. Its `costs` are the weights over the heaviest.
    """

    def __init__(self, weights: Sequence[int], target: int) -> None:
        self.weights, self.heaviest = weights, max(weights)
        self.costs = [weight / self.heaviest for weight in weights]
        self.simplex = Simplex(self.costs, tuning.HIGHS.items())
        self.supposition = lighter_than(target, weights)
        self.rows: list[Fact] = []
        self.fixed: dict[int, int] = {}
        self.values = [0.0] * len(weights)  # the last solution, and its cost
        self.objective = 0.0
        self.solved = False  # whether that solution is optimal
        self.pool = CutPool(tuning.POOL * len(weights))
        self._sent: dict[int, int] = {}  # the fixed values that HiGHS knows of

    @property
    def ceiling(self) -> float:
        """The cost above which no set is lighter than the target."""
        return -self.supposition.bound / self.heaviest

    @property
    def gap(self) -> float:
        """How far the objective must still rise to refute the target."""
        return self.ceiling - self.objective

    def add(self, facts: Sequence[Fact]) -> None:
        self.rows += facts
        self.simplex.add_rows(facts)

    @property
    def slacks(self) -> list[float]:
        """By how much the last solution exceeds each row's bound, until the rows change."""
        return [x - row.bound for x, row in zip(self.simplex.row_values(), self.rows, strict=True)]

    def retire(self) -> None:
        """Move to the pool the rows that the last solution meets with room to spare."""
        loose = [i for i, slack in enumerate(self.slacks) if slack > tuning.LOOSE]
        retired = (self.rows[i] for i in loose)
        self.pool.add([row for row in retired if len(row.terms) <= tuning.CUT_TERMS or row.table])
        gone = set(loose)
        self.rows = [row for i, row in enumerate(self.rows) if i not in gone]
        self.simplex.delete_rows(loose)

    def solve(self, pivots: int = tuning.PIVOTS) -> Task[Total | None]:
        """A sum that refutes the fixed values, if one is found."""
        for v in self._sent.keys() - self.fixed.keys():
            self.simplex.set_range(v, 0, 1)
        for v, value in self.fixed.items() - self._sent.items():
            self.simplex.set_range(v, value, value)
        self._sent = dict(self.fixed)
        margin = tuning.MARGIN * (1 + self.ceiling)
        status = yield from self.simplex.run(self.ceiling + margin, pivots)
        self.solved = status == Status.OPTIMAL
        if status == Status.INFEASIBLE:
            ray = self.simplex.ray()
            total = Total(self._summands(_integers(ray, DENOMINATOR)))
            return total if total.shortfall(self.fixed) > 0 else None
        self.values, self.objective = self.simplex.values(), self.simplex.objective()
        if status != Status.CUT_OFF and self.objective < self.ceiling - margin:
            return None
        # The floats say that the ceiling is reached, or nearly. Only an exact sum can confirm it.
        yield len(self.weights) * tuning.SUMMED_NODE
        total = self.total()
        if total.shortfall(self.fixed) <= 0 and status != Status.UNFINISHED:
            total = yield from self._refined()
        return total if total.shortfall(self.fixed) > 0 else None

    def total(self) -> Total:
        """The supposition, and the rows times their duals. It is valid whatever the duals are."""
        return self._total(_integers(self.simplex.duals(), DENOMINATOR * self.heaviest))

    def _total(self, duals: dict[int, int]) -> Total:
        return Total([(self.supposition, DENOMINATOR), *self._summands(duals)])

    def _summands(self, duals: dict[int, int]) -> list[tuple[Fact, int]]:
        return [(self.rows[i], dual) for i, dual in duals.items() if dual > 0]

    def _refined(self) -> Task[Total]:
        """Sharpen the duals, while their error could be all that keeps the sum from refuting.

        Each round solves for a correction. Its costs are what the duals so far leave of the
        weights, magnified until the error is about 1. Rows with a large dual must stay tight.
        """
        simplex = self.simplex
        self.solved = (yield from simplex.run()) == Status.OPTIMAL
        duals = _integers(simplex.duals(), DENOMINATOR * self.heaviest)
        last_error = None
        while True:
            self.values = simplex.values()
            duals = {i: dual for i, dual in duals.items() if dual > 0}
            total = self._total(duals)
            shortfall, error = total.shortfall(self.fixed), self._error(total, duals)
            yield len(self.weights) * tuning.REFINED_NODE
            hopeless = shortfall + 2 * error <= 0 or error < tuning.NEGLIGIBLE
            stalled = last_error and tuning.CONVERGENCE * error > last_error
            if shortfall > 0 or hopeless or stalled or not self.solved:
                break
            # Keep the large duals, and solve for the weights that they leave.
            last_error, cap = error, tuning.REFINED_RANGE * error
            duals = {i: dual for i, dual in duals.items() if dual > cap}
            left = self._total(duals).left
            most = tuning.REFINED_COST * error
            simplex.set_costs(
                [max(-most, min(-left[v], most)) / error for v in range(len(self.weights))]
            )
            tight = list(duals)
            for i in tight:
                simplex.set_row_range(i, self.rows[i].bound, self.rows[i].bound)
            self.solved = (yield from simplex.run()) == Status.OPTIMAL
            for i, correction in _integers(simplex.duals(), error).items():
                duals[i] = duals.get(i, 0) + correction
            for i in tight:
                simplex.set_row_range(i, self.rows[i].bound, INFINITY)
        if last_error:  # the costs were changed
            simplex.set_costs(self.costs)
        return total

    def _error(self, total: Total, duals: dict[int, int]) -> int:
        """How far the last solution's weight is above the bound that these duals prove."""
        slacks = self.slacks
        # Each breach of complementary slackness, as a price and a distance.
        apart = [(dual, slacks[i]) for i, dual in duals.items()]
        for v, a in total.left.items():
            if v not in self.fixed:
                best = 1 if a > 0 else 0  # the value that the bound assumes
                apart.append((abs(a), abs(best - self.values[v])))
        return sum(_times(distance, price) for price, distance in apart if distance > TOLERANCE)


def _times(x: float, scale: int) -> int:
    """About x·scale, even if the scale is too large for a float."""
    if abs(x) < _ABSURD:
        return (round(x * (1 << _PRECISION)) * scale) >> _PRECISION
    return 0


def _integers(floats: Sequence[float], scale: int) -> dict[int, int]:
    """The finite non-zero floats times the scale, by their index."""
    return {i: _times(x, scale) for i, x in enumerate(floats) if x and isfinite(x)}
