"""A whole validation: the corpus, then the climb, then the shrinking of what failed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

from tfvs_checker.conformance.climb import climb
from tfvs_checker.conformance.corpus import corpus
from tfvs_checker.conformance.diagnosis import Diagnosis, diagnose
from tfvs_checker.conformance.examiner import Effort, Examiner
from tfvs_checker.conformance.results import Failure, Validation
from tfvs_checker.conformance.runner import Command, case_text
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.shrink import shrink
from tfvs_checker.conformance.trial import Trial
from tfvs_checker.enumeration import is_quasi_transitive
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.instance import Instance

_BATCH = 32  # fixed, so that the report does not depend on the number of jobs
_SMALL = 12  # nodes
_MAX_FAULTS = 30  # crashes, floods and garbage, before the run stops looking for wrong answers
_NO_FAULT = (None, "slow", "unsettled")


@dataclass
class Harness:
    """`own` has the user's own cases, each with the name of its file."""

    examiner: Examiner
    ratio: Fraction | None
    settings: Settings
    own: Mapping[Instance, str]
    trials: list[Trial] = field(default_factory=list)
    small: list[Instance] = field(default_factory=list)

    def run(self, cases: int, search: bool, seed: int) -> Validation:
        rng, examiner = Random(seed), self.examiner
        total = cases + len(self.own)
        examiner.begin(lambda done: f"{done:,} of {total:,} cases", hurry=False)
        faults = 0
        for batch in self._batches(cases, search, rng):
            self.trials += (trial for trial in batch if trial.fault != "skipped")
            kinds = [trial.fault for trial in batch]
            faults += sum(kind not in _NO_FAULT for kind in kinds)
            if {"cycle", "ratio", "slow"} & {*kinds} or faults >= _MAX_FAULTS or examiner.stop():
                break

        diagnosis = self._diagnosis()
        # A function is handed its labels, so with it another numbering is a fault like any other.
        misread = bool(diagnosis and diagnosis.right and isinstance(examiner.solver, Command))
        first: dict[str, Trial] = {}
        for trial in self.trials:
            if trial.fault and misread and not trial.answer.fault:
                first.setdefault("dialect", replace(trial, fault="dialect"))
            elif trial.fault:
                first.setdefault(trial.fault, trial)
        found = [self._failure(trial, rng) for trial in first.values()]
        undecided = ("dialect", *_NO_FAULT)
        answered = [trial for trial in self.trials if trial.fault != "slow"]
        worst = max([] if diagnosis else answered, key=lambda t: t.ratio or 0, default=None)
        return Validation(
            self.ratio,
            len(answered),
            tuple(failure for failure in found if failure.kind not in undecided),
            tuple(failure for failure in found if failure.kind in undecided),
            worst.ratio if worst else None,
            case_text(worst.instance) if worst and worst.ratio else None,
            sum(trial.answer.left_children for trial in self.trials),
            seed,
            examiner.stop(),
            tuple(diagnosis.dialect.options) if diagnosis else None,
            self._advice(diagnosis),
        )

    def _batches(self, cases: int, search: bool, rng: Random) -> Iterator[list[Trial]]:
        """The tiniest cases, the user's own, the small ones, the climb, then the large ones.

        The large ones come last because a slow solver stops the run.
        """
        fifths = 1 if self.ratio == 1 else 2  # an exact solver offers little slope to climb
        fit = self.examiner.convention.fitted
        drawn = corpus(self.settings, cases - search * (cases * fifths // 5), rng, fit)
        self.small = [case for case in drawn if len(case.nodes) <= _SMALL]
        yield from self._in_batches(self.small[:_BATCH])
        yield from self._in_batches(list(self.own), ("quick", "thorough"))
        yield from self._in_batches(self.small[_BATCH:])
        if search:
            seeds = [trial for trial in self.trials if not self._source(trial)]
            yield from climb(seeds, self._attempt, fit, self.settings, cases - len(drawn), rng)
        yield from self._in_batches([case for case in drawn if len(case.nodes) > _SMALL])

    def _in_batches(
        self, cases: list[Instance], efforts: Sequence[Effort] = ("exact",)
    ) -> Iterator[list[Trial]]:
        for i in range(0, len(cases), _BATCH):
            yield self.examiner.attempt(cases[i : i + _BATCH], self.ratio, efforts)

    def _attempt(self, cases: Sequence[Instance]) -> list[Trial]:
        return self.examiner.attempt(cases, self.ratio, ("exact",))

    def _source(self, trial: Trial) -> str | None:
        return self.own.get(trial.instance) if self.own else None

    def _diagnosis(self) -> Diagnosis | None:
        """Tiny cases are right under many dialects, so larger ones must bear a suspicion out."""
        small = [trial for trial in self.trials if len(trial.instance.nodes) <= _SMALL]
        sample = small[:_BATCH] + small[_BATCH:][-_BATCH:]
        if not diagnose(sample, self.examiner, self.ratio):
            return None
        return diagnose(sample + self._attempt(self.small[-_BATCH:]), self.examiner, self.ratio)

    def _advice(self, diagnosis: Diagnosis | None) -> str | None:
        if diagnosis:
            how = "are right" if diagnosis.right else "far more of them are solutions"
            return f"the answers fail as given, and {how} with {diagnosis.dialect}"
        useless = all(trial.fault for trial in self.trials if len(trial.instance.nodes) > 1)
        crashed = any(trial.fault in ("crash", "garbage") for trial in self.trials)
        if useless and crashed and isinstance(self.examiner.solver, Command):
            return (
                "no case of two nodes or more was answered rightly; if the solver reads or writes "
                "in another way, see {instance}, {answer} and --send"
            )
        return None

    def _failure(self, trial: Trial, rng: Random) -> Failure:
        examiner, source = self.examiner, self._source(trial)
        # A hang can be shrunk only if it is told from an answer well before the time limit.
        hang = trial.answer.hung and examiner.patience < 1 / 2
        shrunk = hang or trial.fault not in ("dialect", *_NO_FAULT)
        if shrunk:
            trial = self._shrunk(trial, rng)
        case, reason = trial.instance, trial.reason
        certificate = trial.certificate
        if certificate is None or (trial.open and source is None and not examiner.stop()):
            certificate = examiner.prove(case, "exact" if source is None else "quick")
        kernel.verify(case, certificate)
        if sum(case.weights) >= 2**63 and trial.fault != "dialect":
            reason += " (the weights pass 63 bits; --max-weight caps them)"
        return Failure(
            str(trial.fault),
            reason,
            case_text(case),
            trial.answer.output,
            certificate,
            source,
            shrunk and not examiner.stop(),
            examiner.convention.spoken,
            examiner.convention.text(case),
            examiner.convention.file_name,
        )

    def _shrunk(self, trial: Trial, rng: Random) -> Trial:
        examiner, settings = self.examiner, self.settings
        if self._source(trial):  # it may be of a class that the options do not name
            general = settings.digraphs or not is_quasi_transitive(trial.instance.out)
            settings = replace(settings, quasi_transitive=True, digraphs=general)
        size = len(trial.instance.nodes)

        def status(done: int) -> str:
            return f"shrinking a failure ({trial.fault}): {done:,} steps, trying {size:,} nodes"

        def attempt(cases: Sequence[Instance]) -> list[Trial]:
            nonlocal size
            size = len(cases[0].nodes)
            if trial.fault == "ratio":
                return examiner.attempt(cases, self.ratio, ("quick",))
            return examiner.attempt(cases, None, ())  # no other fault needs an optimum

        examiner.begin(status, hurry=True)
        simplest = shrink(trial, attempt, examiner.convention.fitted, settings, rng)
        if trial.answer.hung and simplest is not trial:  # so far it was only cut short
            examiner.begin(status, hurry=False)
            (simplest,) = attempt([simplest.instance])
        return simplest if simplest.fault == trial.fault else trial
