"""A whole validation: the corpus, then the climb, then the shrinking of what failed.

A trial is *heavy* if it failed on weights that overflow a machine word. It is *wide* if it has more
nodes than `max_nodes`, so as to overflow a bit mask.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from math import inf
from random import Random

from tfvs_checker.conformance import machine_words
from tfvs_checker.conformance.climb import climb
from tfvs_checker.conformance.corpus import corpus
from tfvs_checker.conformance.diagnosis import Diagnosis, diagnose
from tfvs_checker.conformance.examiner import Effort, Examiner
from tfvs_checker.conformance.failures import UNDECIDED, failure_of
from tfvs_checker.conformance.results import Failure, Validation
from tfvs_checker.conformance.run_cases import run_cases
from tfvs_checker.conformance.runner import Command, case_text
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.trial import Claim, Trial
from tfvs_checker.referee.phases import PHASES
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.instance import Instance

_BATCH = 32  # fixed, so that the report does not depend on the number of jobs
_SMALL = 12  # nodes
_MAX_FAULTS = 30  # crashes, floods and garbage, before the run stops looking for wrong answers
_ENDING = {"cycle", "ratio", "algorithm", "certificate", "slow"}  # one such fault ends the run


@dataclass
class Harness:
    """`own` has the user's own cases, each with the name of its file.

    A solver may fail only because it holds weights in machine words. So a fault on weights that
    pass a word does not end the run: it lowers the `ceiling` on the total weight of later cases.
    """

    examiner: Examiner
    wanted: Fraction | Algorithm | None
    settings: Settings
    own: Mapping[Instance, str]
    trials: list[Trial] = field(default_factory=list)
    small: list[Instance] = field(default_factory=list)
    ceiling: float = inf
    declined: list[int] = field(default_factory=list)  # the sizes of cases past a word

    @property
    def claim(self) -> Claim:
        """What is `wanted`, as a trial is judged by it: an algorithm becomes its rules."""
        wanted = self.wanted
        return partial(self.examiner.rules, wanted) if isinstance(wanted, Algorithm) else wanted

    def run(self, cases: int, search: bool, seed: int) -> Validation:
        rng, examiner, wanted = Random(seed), self.examiner, self.wanted
        total = cases + len(self.own)
        examiner.begin(lambda done: f"{done:,} of {total:,} cases", hurry=False)
        # Make the trials.
        faults = self._faults(self._batches(cases, search, rng))
        # Shrink one fault of each kind. Heavy ones count only if nothing else refutes the claim.
        heavy = [trial for trial in self.trials if machine_words.limit_passed(trial)]
        only_heavy = all(trial.fault in UNDECIDED for trial in faults)
        diagnosis = self._diagnosis()
        if only_heavy:
            faults += heavy
        found = [
            failure_of(trial, self._source(trial), examiner, self.claim, self.settings, rng)
            for trial in self._one_of_each_kind(faults, diagnosis)
        ]
        # The limit of a machine word that every wrong answer passes, or 0.
        limit = 0
        if heavy and only_heavy and not diagnosis and not examiner.stop():
            wrong = [trial for _, trial in found if trial.fault not in UNDECIDED]  # as shrunk
            limit = min(map(machine_words.limit_passed, heavy + wrong))

        def refutes(failure: Failure) -> bool:
            excused = machine_words.is_excused(failure.kind, limit, self.settings)
            return failure.kind not in UNDECIDED and not excused

        # Report.
        advice = machine_words.advice(limit, self.settings) if limit else self._advice(diagnosis)
        answered = [trial for trial in self.trials if trial.fault != "slow"]
        worst = max([] if diagnosis else answered, key=lambda t: t.ratio or 0, default=None)
        result = Validation(
            wanted.ratio if isinstance(wanted, Algorithm) else wanted,
            len(answered),
            tuple(failure for failure, _ in found if refutes(failure)),
            tuple(failure for failure, _ in found if not refutes(failure)),
            worst.ratio if worst else None,
            case_text(worst.instance) if worst and worst.ratio else None,
            sum(trial.answer.left_children for trial in self.trials),
            seed,
            examiner.stop(),
            tuple(diagnosis.dialect.options) if diagnosis else None,
            advice or self._advice_on_size([trial for _, trial in found]),
            fails_past=limit or None,
        )
        if not isinstance(wanted, Algorithm):
            return result
        if not wanted.has_loop:
            return replace(result, algorithm=wanted.name)
        return replace(result, algorithm=wanted.name, k=wanted.k, phases=self._phases(wanted))

    def _faults(self, batches: Iterator[list[Trial]]) -> list[Trial]:
        """Make the trials, until one is wrong or slow. Returns the failed ones but the heavy."""
        faults: list[Trial] = []
        for whole in batches:
            self.declined += (len(trial.instance.nodes) for trial in whole if self._declines(trial))
            batch = [trial for trial in whole if not self._declines(trial)]
            self.trials += (trial for trial in batch if trial.fault != "skipped")
            for trial in batch:
                if limit := machine_words.limit_passed(trial):
                    self.ceiling = min(self.ceiling, limit)
                    self.examiner.gave_up = 0  # it may yet answer lighter cases
                elif trial.fault not in (None, "skipped"):
                    faults.append(trial)
            kinds = [trial.fault for trial in faults if trial.fault != "unsettled"]
            if _ENDING & {*kinds} or len(kinds) >= _MAX_FAULTS or self.examiner.stop():
                break
        return faults

    def _one_of_each_kind(self, faults: list[Trial], diagnosis: Diagnosis | None) -> list[Trial]:
        """The first trial with each kind of fault, to be shrunk and reported.

        One mistake can look like several lines of an algorithm, so those are put to a vote.
        """
        # A function is handed its labels, so with it another numbering is a fault like any other.
        misread = diagnosis and diagnosis.right and isinstance(self.examiner.solver, Command)
        votes = Counter(trial.signature for trial in faults if trial.fault == "algorithm")
        first: dict[str | None, Trial] = {}
        for trial in sorted(faults, key=lambda trial: -votes[trial.signature]):
            if misread and not trial.answer.fault:
                trial = replace(trial, fault="dialect")
            first.setdefault(trial.fault, trial)
        return list(first.values())

    def _batches(self, cases: int, search: bool, rng: Random) -> Iterator[list[Trial]]:
        """The tiniest cases, the user's own, the small ones, the climb, then the large ones.

        The large ones come last because a slow solver stops the run.
        """
        if isinstance(self.wanted, Algorithm):
            stages = run_cases(self.wanted, self.settings, cases, rng, self._fit)
            for number, stage in enumerate(stages):
                self.small += (case for case in stage if len(case.nodes) <= _SMALL)
                yield from self._in_batches(stage)
                if number == 0:
                    yield from self._in_batches(list(self.own))
            return
        fifths = 1 if self.wanted == 1 else 2  # an exact solver offers little slope to climb
        climbed = cases * fifths // 5 if search else 0
        drawn = corpus(self.settings, cases - climbed, rng, self._fit)
        self.small = [case for case in drawn if len(case.nodes) <= _SMALL]
        yield from self._in_batches(self.small[:_BATCH])
        yield from self._in_batches(list(self.own), ("quick", "thorough"))
        yield from self._in_batches(self.small[_BATCH:])
        if search:
            seeds = [t for t in self.trials if not self._source(t) and self._light(t.instance)]
            yield from climb(
                seeds, self._attempt, self._fit, self.settings, cases - len(drawn), rng
            )
        yield from self._in_batches([case for case in drawn if len(case.nodes) > _SMALL])

    def _in_batches(
        self, cases: list[Instance], efforts: Sequence[Effort] = ("exact",)
    ) -> Iterator[list[Trial]]:
        for i in range(0, len(cases), _BATCH):
            batch = list(filter(self._light, cases[i : i + _BATCH]))
            yield self.examiner.attempt(batch, self.claim, efforts)

    def _light(self, case: Instance) -> bool:
        """Whether a case's total weight is below the ceiling, so that it is still worth sending."""
        return self.ceiling == inf or sum(case.weights) < self.ceiling

    def _fit(self, case: Instance) -> Instance | None:
        return self.examiner.convention.fitted(case) if self._light(case) else None

    def _attempt(self, cases: Sequence[Instance]) -> list[Trial]:
        return self.examiner.attempt(cases, self.claim, ("exact",))

    def _source(self, trial: Trial) -> str | None:
        """The user's file that a trial's case came from, if any."""
        return self.own.get(trial.instance) if self.own else None

    def _diagnosis(self) -> Diagnosis | None:
        """The dialect, such as numbering from 0, in which the solver seems to answer, if another.

        Tiny cases are right under many dialects, so larger ones must bear a suspicion out.
        """
        small = [trial for trial in self.trials if len(trial.instance.nodes) <= _SMALL]
        small = [trial for trial in small if self._light(trial.instance)]
        sample = small[:_BATCH] + small[_BATCH:][-_BATCH:]
        if not diagnose(sample, self.examiner, self.claim):
            return None
        larger = self._attempt([*filter(self._light, self.small)][-_BATCH:])
        return diagnose(sample + larger, self.examiner, self.claim)

    def _advice(self, diagnosis: Diagnosis | None) -> str | None:
        """What to try if the answers seem misread, or the solver seems not to run at all."""
        if diagnosis:
            how = "are right" if diagnosis.right else "far more of them are solutions"
            return f"the answers fail as given, and {how} with {diagnosis.dialect}"
        useless = all(trial.fault for trial in self.trials if len(trial.instance.nodes) > 1)
        crashed = any(trial.fault in ("crash", "garbage") for trial in self.trials)
        if useless and crashed and isinstance(self.examiner.solver, Command):
            return (
                "no case of two nodes or more was answered rightly, so check below that the solver "
                "starts; if it reads or writes in another way, see {instance}, {answer} and --send"
            )
        return None

    def _is_wide(self, trial: Trial) -> bool:
        """Whether a case is past a machine word, and the user did not ask for one so large."""
        return len(trial.instance.nodes) > self.settings.max_nodes and not self._source(trial)

    def _declines(self, trial: Trial) -> bool:
        """Whether the solver turned a wide case down, which is no fault."""
        gave_up = trial.fault == "slow" and not trial.answer.hung and not trial.answer.silent
        return gave_up and self._is_wide(trial)

    def _advice_on_size(self, shown: Sequence[Trial]) -> str | None:
        """What to say if only wide cases failed, or some were declined."""
        wide = [trial for trial in self.trials if trial.fault and self._is_wide(trial)]
        if shown and len(wide) == sum(1 for trial in self.trials if trial.fault):
            n = min(len(trial.instance.nodes) for trial in shown)
            return (
                f"the solver was seen to fail only from {n} nodes on. If it is not meant to take "
                f"so many, let it exit 3 on them, or add --max-nodes {self.settings.max_nodes}"
            )
        if self.declined:
            return f"the solver declined cases of {min(self.declined)} nodes"
        return None

    def _phases(self, algorithm: Algorithm) -> dict[str, int]:
        """How many right answers reached each part of the algorithm.

        A part that none reached is listed only if these settings are meant to reach it.
        """
        counts = Counter(phase for trial in self.trials for phase in trial.phases)
        meant = {
            "two_cycles": self.settings.ties,
            "completion": self.settings.quasi_transitive,
            "large_set": algorithm.name == "modified" and algorithm.k > 2,
        }
        return {name: counts[name] for name in PHASES if counts[name] or meant.get(name, True)}
