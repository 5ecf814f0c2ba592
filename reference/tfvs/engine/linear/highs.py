"""A thin wrapper around HiGHS: minimise cost·r over rows and bounds that keep changing."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from importlib import import_module

from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact
from tfvs.engine.tasks import Task

INFINITY = float("inf")
try:
    highspy = import_module("highspy")  # its type stubs are incomplete
except ImportError as error:  # whichever of its parts failed, the caller can tell by the name
    raise ImportError(str(error), name="highspy") from error


class Status(Enum):
    OPTIMAL = auto()
    CUT_OFF = auto()  # the objective passed the ceiling
    INFEASIBLE = auto()
    UNFINISHED = auto()


class Simplex:
    """The dual simplex method, which goes on from its last basis."""

    def __init__(self, costs: Sequence[float], options: Iterable[tuple[str, int]] = ()) -> None:
        self._highs = highs = highspy.Highs()
        basics = {"output_flag": False, "presolve": "off", "solver": "simplex"}
        for name, value in (*basics.items(), *options):
            highs.setOptionValue(name, value)
        # HiGHS keeps a pool of threads, and refuses a later run that asks for another number.
        # So the caller's pool is used if there is one, and ours never outlives a call.
        highs.setOptionValue("threads", 1)
        self._own_pool = highs.run() != highspy.HighsStatus.kError
        if self._own_pool:
            highspy.Highs.resetGlobalScheduler(True)  # ends the pool; True waits for its threads
        else:
            highs.setOptionValue("threads", 0)  # any number
        self._size = n = len(costs)
        highs.addVars(n, [0.0] * n, [1.0] * n)
        self.set_costs(costs)
        self._solution = highs.getSolution()

    @contextmanager
    def _solving(self) -> Iterator[None]:
        """Around a call that may start a pool of threads. If that pool is ours, it is ended."""
        try:
            yield
        finally:
            if self._own_pool:
                highspy.Highs.resetGlobalScheduler(True)

    def set_costs(self, costs: Sequence[float]) -> None:
        self._highs.changeColsCost(self._size, list(range(self._size)), costs)

    def set_range(self, v: int, low: float, high: float) -> None:
        self._highs.changeColBounds(v, low, high)

    def set_row_range(self, row: int, low: float, high: float) -> None:
        self._highs.changeRowBounds(row, low, high)

    def add_rows(self, facts: Sequence[Fact]) -> None:
        starts: list[int] = []
        nodes: list[int] = []
        coefficients: list[int] = []
        for fact in facts:
            starts.append(len(nodes))
            nodes += fact.terms
            coefficients += fact.terms.values()
        low, high = [fact.bound for fact in facts], [INFINITY] * len(facts)
        self._highs.addRows(len(facts), low, high, len(nodes), starts, nodes, coefficients)

    def delete_rows(self, rows: Sequence[int]) -> None:
        self._highs.deleteRows(len(rows), rows)

    def run(self, ceiling: float = INFINITY, pivots: int = tuning.PIVOTS) -> Task[Status]:
        """Pivot in short slices, so that limits and signals are heard. The work counts pivots."""
        highs = self._highs
        size = self._size + highs.getNumRow()
        pivot_cost = tuning.PIVOT + size // tuning.PIVOT_LINES
        pivot_cost += highs.getNumNz() // tuning.PIVOT_ENTRIES
        at_once = max(tuning.SLICE // pivot_cost, tuning.SLICE_PIVOTS)
        highs.setOptionValue("objective_bound", ceiling)
        while pivots > 0:
            highs.setOptionValue("simplex_iteration_limit", min(pivots, at_once))
            with self._solving():
                highs.run()
            self._solution = highs.getSolution()
            done = max(highs.getInfoValue("simplex_iteration_count")[1], 0)
            yield tuning.RESTART + (tuning.RESTART_PIVOTS + done) * pivot_cost
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                return self.status()
            pivots -= max(done, 1)
        return Status.UNFINISHED

    def status(self) -> Status:
        model = highspy.HighsModelStatus
        return {
            model.kOptimal: Status.OPTIMAL,
            model.kObjectiveBound: Status.CUT_OFF,
            model.kInfeasible: Status.INFEASIBLE,
        }.get(self._highs.getModelStatus(), Status.UNFINISHED)

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def values(self) -> list[float]:
        return list(self._solution.col_value) or [0.0] * self._size

    def row_values(self) -> list[float]:
        return list(self._solution.row_value)

    def duals(self) -> list[float]:
        return list(self._solution.row_dual)

    def ray(self) -> list[float]:
        """Multipliers under which the rows contradict the bounds."""
        with self._solving():
            _, found, ray = self._highs.getDualRay()
        return list(map(float, ray)) if found else []

    def vertex(self) -> tuple[list[int], list[int]]:
        """The variables in the basis, and the rows whose slack is not. They are equally many."""
        basis, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        return (
            [v for v, status in enumerate(basis.col_status) if status == basic],
            [row for row, status in enumerate(basis.row_status) if status != basic],
        )

    def basis(self) -> object:
        return self._highs.getBasis()

    def restore(self, basis: object) -> None:
        self._highs.setBasis(basis)
