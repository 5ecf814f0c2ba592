"""From a trial that went wrong to the failure that is reported: shrunk, and with a right answer.

A claim is callable if it is that of an algorithm: it then gives the referee's rules for a case.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random

from tfvs_checker.conformance.examiner import Examiner
from tfvs_checker.conformance.results import Failure
from tfvs_checker.conformance.runner import case_text
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.shrink import shrink
from tfvs_checker.conformance.trial import Claim, Trial
from tfvs_checker.enumeration import is_quasi_transitive
from tfvs_checker.referee.budget import Undecided
from tfvs_checker.referee.loop import Loop
from tfvs_checker.referee.run import ReportedRun
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.instance import Instance

UNDECIDED = "dialect", "slow", "unsettled"  # the kinds of failure that refute nothing
_LISTED_NODES = 16  # any program can list the subsets of so many


def failure_of(
    trial: Trial,
    source: str | None,
    examiner: Examiner,
    claim: Claim,
    settings: Settings,
    rng: Random,
) -> tuple[Failure, Trial]:
    """The failure, and the trial that it shows. `source` is the user's file, if the case is one."""
    # A hang can be shrunk only if it is told from an answer well before the time limit.
    hang = trial.answer.hung and examiner.patience < 1 / 2
    if shrunk := hang or trial.fault not in UNDECIDED:
        if source:  # it may be of a class that the options do not name
            general = settings.digraphs or not is_quasi_transitive(trial.instance.out)
            settings = replace(settings, quasi_transitive=True, digraphs=general)
        trial = _shrunk(trial, examiner, claim, settings, rng)
    case, certificate = trial.instance, trial.certificate
    if certificate is None or (trial.open and source is None and not examiner.stop()):
        certificate = examiner.prove(case, "exact" if source is None else "quick")
    kernel.verify(case, certificate)
    refereed = trial.report if trial.fault == "algorithm" else None
    failure = Failure(
        str(trial.fault),
        trial.reason,
        case_text(case),
        trial.answer.output,
        certificate,
        source,
        shrunk and not examiner.stop(),
        examiner.convention.spoken,
        examiner.convention.text(case),
        examiner.convention.file_name,
        None if refereed is None else refereed.fault,
        _right_run(trial, examiner, claim),
        () if refereed is None else refereed.remarks,
        trial.answer.errors,
    )
    return failure, trial


def _shrunk(
    trial: Trial, examiner: Examiner, claim: Claim, settings: Settings, rng: Random
) -> Trial:
    """The simplest trial found with the same fault, which may be the trial itself."""
    size = len(trial.instance.nodes)

    def status(done: int) -> str:
        return f"shrinking a failure ({trial.fault}): {done:,} steps, trying {size:,} nodes"

    def attempt(cases: Sequence[Instance]) -> list[Trial]:
        nonlocal size
        size = len(cases[0].nodes)
        if trial.fault == "ratio" or callable(claim):
            return examiner.attempt(cases, claim, ("quick",))
        return examiner.attempt(cases, claim=None, efforts=())  # no other fault needs an optimum

    def fit(case: Instance) -> Instance | None:
        if callable(claim) and _positive(case) > max(_positive(trial.instance), _LISTED_NODES):
            return None  # simpler weights must not put more nodes into R than line 8 can list
        return examiner.convention.fitted(case)

    examiner.begin(status, hurry=True)
    simplest = shrink(trial, attempt, fit, settings, rng)
    if trial.answer.hung and simplest is not trial:  # so far it was only cut short
        examiner.begin(status, hurry=False)
        (simplest,) = attempt([simplest.instance])
    return simplest if simplest.fault == trial.fault else trial


def _positive(case: Instance) -> int:
    """The number of nodes that weigh anything."""
    return sum(1 for weight in case.weights if weight)


def _right_run(trial: Trial, examiner: Examiner, claim: Claim) -> dict[str, object] | None:
    """For the claim of an algorithm, a valid run in JSON, as like the solver's as it can be."""
    if callable(claim):
        case, answer, convention = trial.instance, trial.answer, examiner.convention
        given = None
        if trial.fault == "algorithm":
            given = convention.run_or_nodes(answer.nodes, answer.printed, claim(case))
        with suppress(Undecided):
            run = Loop(claim(case)).right_run(given if isinstance(given, ReportedRun) else None)
            return run.as_json(convention.spoken.named(case).names)
    return None
