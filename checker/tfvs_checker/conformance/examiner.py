"""Put cases to the solver, several at once, and judge the answers as they come."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from time import monotonic
from typing import Literal, TypeAlias

from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.runner import SKIPPED, Answer, Command, Function
from tfvs_checker.conformance.trial import Claim, Trial, judge
from tfvs_checker.referee.budget import Budget
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.instance import Instance

Effort: TypeAlias = Literal["quick", "thorough", "exact"]
# An untrusted source of certificates. It reports progress to a function that says when to stop.
Prover: TypeAlias = Callable[[Instance, Effort, Callable[[str], bool]], Certificate]

_WAITING = 3  # time limits that one phase may spend, in all, on cases that it cuts short
_MAX_GAVE_UP = 4  # cases that the solver may give up in one phase, before the rest are skipped


@dataclass
class Examiner:
    """`watch` hears the `status`, given the trials done, and `stop` says to do no more.

    The whole time limit is waited out once. From then on, and while shrinking, the examiner is
    in a hurry: a case is cut short once it takes far longer than any answer has.
    """

    solver: Command | Function
    convention: Convention
    prover: Prover
    jobs: int
    watch: Callable[[str], object]
    stop: Callable[[], bool]
    status: Callable[[int], str] = str
    done: int = 0
    hurry: bool = False
    slowest: float = 0  # seconds
    waited: float = 0  # in time limits
    gave_up: int = 0

    def begin(self, status: Callable[[int], str], hurry: bool) -> None:
        """Start a phase, with a fresh allowance for waiting."""
        self.status, self.hurry = status, hurry
        self.waited = self.gave_up = self.done = 0

    @property
    def patience(self) -> float:
        """The share of the time limit that a case gets in a hurry."""
        if isinstance(self.solver, Function):
            return 1
        # Three times the slowest answer so far, but at least a twentieth of the limit.
        beyond = self.slowest - (self.solver.sigterm or 0)
        return min(1, max(1 / 20, 3 * beyond / self.solver.time_limit))

    def prove(self, case: Instance, effort: Effort) -> Certificate:
        """The prover's certificate, with its progress shown as a part of the phase's."""

        def watch(status: str) -> bool:
            self.watch(f"{self.status(self.done)}; proving an optimum, {status}")
            return self.stop()

        return self.prover(case, effort, watch)

    def rules(self, algorithm: Algorithm, case: Instance) -> Rules:
        """The referee's, with this prover for the optimum of a large residual."""

        def prover(part: Instance) -> Iterator[Certificate]:
            yield self.prove(part, "quick")
            yield self.prove(part, "thorough")

        def stop(task: str) -> bool:
            self.watch(f"{self.status(self.done)}; {task}")
            return self.stop()

        return Rules(case, algorithm, prover, Budget(stop=stop))

    def attempt(
        self, cases: Sequence[Instance], claim: Claim, efforts: Sequence[Effort]
    ) -> list[Trial]:
        """One trial for each case. The prover makes the `efforts` in turn, as far as needed."""

        def judged(case: Instance, answer: Answer) -> Trial:
            self.watch(self.status(self.done))
            proofs = (self.prove(case, effort) for effort in efforts)
            trial = judge(case, answer, self.convention, proofs, claim)
            self.done += 1
            if answer.silent and trial.fault == "slow":
                self.gave_up += 1
            if trial.fault == "unsettled" and self.stop():
                return Trial(case, SKIPPED, SKIPPED.fault, "")
            return trial

        if isinstance(self.solver, Function):
            return [judged(case, self._answer(case)) for case in cases]
        trials = []
        with ThreadPoolExecutor(self.jobs) as pool:  # the prover stays in this thread
            try:
                jobs = [pool.submit(self._answer, case) for case in cases]
                for case, job in zip(cases, jobs, strict=True):
                    while not wait([job], timeout=0.2).done:
                        self.watch(self.status(self.done))
                    trials.append(judged(case, job.result()))
            except BaseException:
                self.solver.stop = self.stop = lambda: True  # or the pool waits for every case
                raise
        return trials

    def _answer(self, case: Instance) -> Answer:
        """Call the solver, unless this phase has lost too much time, and note how long it took."""
        if self.stop() or self.waited >= _WAITING or self.gave_up >= _MAX_GAVE_UP:
            return SKIPPED
        share = self.patience if self.hurry else 1
        started = monotonic()
        answer = self.solver(case, share)
        if answer.hung:
            if self.hurry:
                self.waited += share
            self.hurry = True
        elif answer.fault == "slow" and not answer.silent:
            self.gave_up += 1
        else:
            self.slowest = max(self.slowest, monotonic() - started)
        # The signal that stops us may have been sent to the solver too.
        return SKIPPED if answer.fault == "crash" and self.stop() else answer
