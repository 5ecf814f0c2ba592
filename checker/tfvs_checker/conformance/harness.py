"""A whole validation: the corpus, then the climb, then the shrinking of what failed."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

from tfvs_checker.certificate import Certificate
from tfvs_checker.conformance.climb import climb
from tfvs_checker.conformance.corpus import corpus
from tfvs_checker.conformance.results import Failure, Validation
from tfvs_checker.conformance.runner import Answer, Command, case_text
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.shrink import shrink
from tfvs_checker.conformance.trial import Trial, judge
from tfvs_checker.instance import Instance

_BATCH = 32  # fixed, so that the report does not depend on the number of jobs
_MAX_FAULTS = 30  # crashes, floods and garbage, before the run stops looking for wrong answers
_MAX_SLOW = 4


@dataclass
class Harness:
    """`prove` is an untrusted source of optimal certificates, and `watch` hears of progress."""

    solver: Callable[[Instance], Answer]
    prove: Callable[[Instance], Certificate]
    ratio: Fraction | None
    settings: Settings
    jobs: int
    watch: Callable[[str], object]
    trials: list[Trial] = field(default_factory=list)
    slow: list[str] = field(default_factory=list)

    def run(self, cases: int, search: bool, seed: int) -> Validation:
        rng = Random(seed)
        faults: list[Trial] = []
        for batch in self._batches(cases, search, rng):
            self.trials += batch
            faults += (trial for trial in batch if trial.fault not in (None, "slow"))
            self.watch(f"{len(self.trials):,} of {cases:,} cases")
            wrong = any(trial.fault in ("cycle", "ratio") for trial in faults)
            if wrong or len(faults) >= _MAX_FAULTS or self.slow:
                break
        slow = [trial for trial in self.trials if trial.fault == "slow"]
        failures = []
        for kind in dict.fromkeys(trial.fault for trial in faults):
            self.watch(f"shrinking a failure ({kind})")
            self.slow.clear()
            first = next(trial for trial in faults if trial.fault == kind)
            failures.append(self._failure(shrink(first, self._attempt, self.settings, rng)))
        answered = [trial for trial in self.trials if trial.fault != "slow"]
        worst = max(answered, key=lambda trial: trial.ratio or 0, default=None)
        return Validation(
            self.ratio,
            len(answered),
            tuple(failures),
            tuple(map(self._failure, slow[:1])),
            worst.ratio if worst else None,
            case_text(worst.instance) if worst and worst.ratio else None,
            sum(trial.answer.left_children for trial in self.trials),
            seed,
        )

    def _batches(self, cases: int, search: bool, rng: Random) -> Iterator[list[Trial]]:
        """The small cases, the climb, then the large cases, where a slow solver stops the run."""
        fifths = 1 if self.ratio == 1 else 2  # an exact solver offers little slope to climb
        drawn = corpus(self.settings, cases - search * (cases * fifths // 5), rng)
        small = [case for case in drawn if len(case.nodes) <= 12]
        yield from self._in_batches(small)
        if search:
            yield from climb(self.trials, self._attempt, self.settings, cases - len(drawn), rng)
        yield from self._in_batches(drawn[len(small) :])

    def _in_batches(self, cases: list[Instance]) -> Iterator[list[Trial]]:
        return (self._attempt(cases[i : i + _BATCH]) for i in range(0, len(cases), _BATCH))

    def _attempt(self, cases: Sequence[Instance]) -> list[Trial]:
        if self.jobs == 1:
            return list(map(self._trial, cases))
        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                return list(pool.map(self._trial, cases))
            except BaseException:
                if isinstance(self.solver, Command):
                    self.solver.cancelled = True
                raise

    def _trial(self, case: Instance) -> Trial:
        skip = len(self.slow) >= _MAX_SLOW
        answer = Answer(fault="slow", reason=self.slow[0]) if skip else self.solver(case)
        if answer.fault == "slow":
            self.slow.append(answer.reason)
        return judge(case, answer, self.prove(case), self.ratio)

    def _failure(self, trial: Trial) -> Failure:
        reason = trial.reason
        if sum(trial.instance.weights) >= 2**63:
            reason += " (the weights pass 63 bits; --max-weight caps them)"
        text = case_text(trial.instance)
        return Failure(str(trial.fault), reason, text, trial.answer.output, trial.certificate)
