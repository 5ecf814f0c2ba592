"""Tell a dialect from a fault, by judging the same answers under each other dialect.

A dialect is how an answer is written: the number of the first node, and whether a count leads.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.examiner import Examiner
from tfvs_checker.conformance.trial import Claim, Trial, judge
from tfvs_checker.formats.dialect import Dialect


@dataclass(frozen=True)
class Diagnosis:
    """A dialect that suits the answers better. Under it they are all `right`, or still not."""

    dialect: Dialect
    right: bool


def diagnose(trials: Sequence[Trial], examiner: Examiner, claim: Claim) -> Diagnosis | None:
    """The nearest dialect that makes every answer right, or mends most that are no solution."""
    answered = [trial for trial in trials if not trial.answer.fault]
    prove = cache(examiner.prove)

    def faults(convention: Convention) -> tuple[int, int]:
        """How many answers are no solution at all, and how many break the claim otherwise."""
        kinds = []
        for trial in answered:
            # A generator, so that an optimum is proved only if the judge asks for it.
            proofs = (known or prove(trial.instance, "exact") for known in [trial.certificate])
            kinds.append(judge(trial.instance, trial.answer, convention, proofs, claim).fault)
        invalid = kinds.count("garbage") + kinds.count("cycle")
        return invalid, len(kinds) - kinds.count(None) - invalid

    if not any(trial.fault for trial in answered):
        return None
    given = examiner.convention
    others = {other: faults(replace(given, dialect=other)) for other in given.dialect.others()}
    best = min(others, key=others.__getitem__)
    invalid, wrong = others[best]
    if not invalid and not wrong:
        return Diagnosis(best, right=True)
    invalid_as_given, _ = faults(given)
    return Diagnosis(best, right=False) if 2 * invalid < invalid_as_given else None
