"""Run several methods on one instance. Every weight and bound has passed the kernel."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import import_module
from time import monotonic
from typing import Literal

from tfvs.answers.refusals import without_advice
from tfvs.engine.completion import Arcs
from tfvs.engine.meter import Meter
from tfvs.solving import guarantee, solve_instance
from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.families import instance_of
from tfvs_checker.conformance.runner import Command
from tfvs_checker.formats.convert import WITH_WEIGHTS
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.errors import InputError, LimitReached
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_solution

YOURS = "your solver"


@dataclass(frozen=True)
class Showing:
    """What one method did. Only one that has answered has a `weight`."""

    method: str
    guarantee: Fraction | None
    outcome: Literal["answered", "refused", "timed out", "failed"]
    seconds: float
    weight: Fraction | None = None
    note: str = ""


@dataclass(frozen=True)
class Comparison:
    """The rows of one instance, whose optimum lies between `lower_bound` and `upper_bound`."""

    name: str
    nodes: int
    reading: str
    lower_bound: Fraction
    upper_bound: Fraction
    rows: Sequence[Showing]
    interrupted: bool

    @property
    def optimum(self) -> Fraction | None:
        return self.lower_bound if self.lower_bound == self.upper_bound else None

    def ratio(self, row: Showing) -> Fraction | None:
        """Of a row's weight to the lower bound, unless it has none or only the bound is 0."""
        if row.weight and self.lower_bound:
            return row.weight / self.lower_bound
        return Fraction(1) if row.weight == 0 else None


@dataclass(frozen=True)
class Contest:
    """Who runs, and how. `command` is the user's solver, if any, and `watch` hears the progress."""

    methods: Sequence[str]
    k: int
    seed: int
    time_limit: float
    command: Sequence[str]
    convention: Convention
    watch: Callable[[str], object]
    place: str  # starts each line of progress, as in "instance 2 of 5"

    def compare(self, name: str, instance: Instance) -> Comparison:
        """A row for each method, and bounds on the optimum. Ctrl-C leaves the finished rows."""
        for module in "table1_parts", "paper_parts":  # or the first to need HiGHS pays for it
            import_module(f"tfvs.answers.{module}")
        rows: list[Showing] = []
        lower, upper = Fraction(0), sum(instance.weights, Fraction(0))
        interrupted = True
        with suppress(KeyboardInterrupt):
            for method in self.methods:
                row, bound = self._ours(method, instance)
                rows.append(row)
                lower = max(lower, bound)
            if self.command:
                rows.append(self._theirs(instance))
            # If the rows leave the optimum open, look for it, with no row of its own.
            if "exact" not in self.methods and all(row.weight != lower for row in rows):
                row, bound = self._ours("exact", instance)
                lower = max(lower, bound)
                if row.weight is not None:
                    upper = row.weight
            interrupted = False
        # Only a set that is lighter by more than the ratio proves that a method missed it.
        upper = min([upper, *(row.weight for row in rows if row.weight is not None)])
        for i, row in enumerate(rows):
            if row.weight and row.guarantee and row.weight > row.guarantee * upper:
                rows[i] = replace(row, note=row.note or "missed its ratio")
        n = len(instance.nodes)
        return Comparison(name, n, instance.description, lower, upper, rows, interrupted)

    def _ours(self, method: str, instance: Instance) -> tuple[Showing, Fraction]:
        """The row, and the lower bound that the method's certificate proves."""
        self._hear(method)
        general = method in ("auto", "exact")
        unpromised = method == "auto" and Arcs(instance.out).open_path()
        promise = None if unpromised else guarantee(method, self.k)
        meter = Meter(self.time_limit, watch=lambda status: self._hear(f"{method}: {status}"))
        try:
            found = solve_instance(
                instance, method, self.k, meter, any_digraph=general, seed=self.seed
            )
        except (InputError, LimitReached) as error:
            seconds = monotonic() - meter.started
            if meter.reached:
                return Showing(method, promise, "timed out", seconds, note=self._late), Fraction(0)
            reason = without_advice(error)
            return Showing(method, promise, "refused", seconds, note=reason), Fraction(0)
        seconds = monotonic() - meter.started
        self._hear(f"{method}: checking its certificate")
        weight, bound = kernel.verify(instance, found.certificate)
        return Showing(method, promise, "answered", seconds, weight, found.limit or ""), bound

    def _theirs(self, instance: Instance) -> Showing:
        """The row of the user's solver, whose answer is checked for cycles and weighed."""
        case, send = instance_of(instance.out, instance.weights), self.convention.send
        if (case.weighted and send not in WITH_WEIGHTS) or self.convention.fitted(case) != case:
            return Showing(
                YOURS, None, "refused", 0, note=f"--send {send} cannot hold this instance"
            )
        solver = Command(
            self.command, self.time_limit, None, self.convention, lambda: self._hear(YOURS)
        )
        started = monotonic()
        try:
            answer = solver(case)
        except InputError as error:
            return Showing(YOURS, None, "refused", 0, note=str(error))
        row = Showing(YOURS, None, "failed", monotonic() - started, note=answer.reason)
        if answer.fault == "slow":
            return replace(row, outcome="timed out" if answer.hung else "refused")
        if answer.fault:
            return row
        try:
            removed = self.convention.positions(answer.nodes, answer.printed, case)
        except InputError as error:
            return replace(row, note=f"the answer is not a list of nodes: {error.cause}")
        if not (report := judge_solution(instance, removed, None, hints=(), time_left=lambda: 0)):
            return replace(row, note=report.reason)
        return replace(row, outcome="answered", weight=report.weight)

    def _hear(self, status: str) -> bool:
        """Pass on a line of progress, and never ask to stop."""
        self.watch(f"{self.place}, {status}")
        return False

    @property
    def _late(self) -> str:
        return f"no answer within {self.time_limit:g} s"
