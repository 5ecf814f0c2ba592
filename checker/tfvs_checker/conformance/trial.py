"""One answer to one case, judged against bounds that the kernel has checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.runner import Answer
from tfvs_checker.formats.certificate import is_certificate, parse_certificate
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.referee.budget import Undecided
from tfvs_checker.referee.phases import reached
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.verdict import referee
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_certificate, judge_solution
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.rejection import Rejected
from tfvs_checker.trusted.report import Report


@dataclass(frozen=True)
class Trial:
    """`fault` is None, "cycle", "ratio", "algorithm", "certificate", "unsettled", or the runner's.

    A feasible answer has a `report`, and the last `certificate` that it took. The referee reports
    on any answer that it can read, and names the `phases` that a right one reached.
    """

    instance: Instance
    answer: Answer
    fault: str | None
    reason: str
    report: Report | None = None
    certificate: Certificate | None = None
    phases: Sequence[str] = ()

    @property
    def signature(self) -> tuple[object, ...]:
        """What a smaller case must keep, to count as the same failure."""
        fault = self.report.fault if self.report is not None else None
        return self.fault, self.answer.hung, fault and (fault.algorithm, fault.line)

    @property
    def open(self) -> bool:
        """Whether the prover was asked for the optimum, and fell short of it."""
        return self.certificate is not None and self.certificate.ratio != 1

    @property
    def ratio(self) -> Fraction | None:
        """Of a feasible answer's weight to the optimum, if that is known and can divide."""
        if (report := self.report) is None or report.upper_bound is None:
            return None
        if report.lower_bound != report.upper_bound:
            return None
        if not report.weight:
            return Fraction(1)
        return report.weight / report.lower_bound if report.lower_bound else None


Attempt: TypeAlias = Callable[[Sequence[Instance]], list[Trial]]
# A ratio, or None for feasibility alone, or the rules of an algorithm on each case.
Claim: TypeAlias = Fraction | Callable[[Instance], Rules] | None


def judge(
    instance: Instance,
    answer: Answer,
    convention: Convention,
    certificates: Iterable[Certificate],
    claim: Claim,
) -> Trial:
    """The trial of one answer. `certificates` are the prover's, with bounds on the optimum.

    They are drawn only for a feasible answer, and only until one settles the claim.
    """
    if answer.silent:  # it was ended by SIGTERM, and the right answer may be to say nothing
        empty = replace(answer, fault=None, silent=False)
        if not (trial := judge(instance, empty, convention, certificates, claim)).fault:
            return trial
    if answer.fault:
        return Trial(instance, answer, answer.fault, answer.reason)
    if callable(claim):
        return _refereed(claim(instance), answer, convention)
    if answer.printed and is_certificate(text := Text("\n".join(map(str, answer.nodes)))):
        return _certified(instance, answer, text, convention, certificates, claim)
    try:
        solution = convention.positions(answer.nodes, answer.printed, instance)
    except InputError as error:
        reason = f"the answer is not a list of nodes: {error.cause}"
        return Trial(instance, answer, "garbage", reason)
    return _weighed(instance, answer, solution, certificates, claim)


def _certified(
    instance: Instance,
    answer: Answer,
    text: Text,
    convention: Convention,
    certificates: Iterable[Certificate],
    claim: Fraction | None,
) -> Trial:
    """The trial of an answer that is a certificate.

    It must prove its own claim, and its solution must keep the solver's.
    """
    named = convention.as_sent(instance)
    try:
        own = parse_certificate(text)
        solution = named.positions(own.solution)
    except InputError as error:
        return Trial(instance, answer, "garbage", f"the certificate is unreadable: {error.cause}")
    trial = _weighed(instance, answer, solution, certificates, claim)
    if trial.fault not in (None, "unsettled"):
        return trial
    try:
        own = upgraded(named, own)
    except Rejected as error:
        return replace(trial, fault="certificate", reason=f"it is rejected: {error}")
    if not (report := judge_certificate(named, own, None, None)):
        return replace(
            trial, fault="certificate", reason=f"it is {report.verdict}: {report.reason}"
        )
    if trial.fault and (proved := judge_certificate(named, own, None, claim)):
        return replace(trial, fault=None, reason=proved.reason)  # where our own bounds fell short
    return trial


def _weighed(
    instance: Instance,
    answer: Answer,
    solution: Sequence[int],
    certificates: Iterable[Certificate],
    claim: Fraction | None,
) -> Trial:
    """The trial of a set of nodes, by its cycles and its weight. Z3 gets no time."""
    last = None

    def drawn() -> Iterator[Certificate]:
        """The same certificates, noting the last that the judge took."""
        nonlocal last
        for certificate in certificates:
            yield (last := certificate)

    report = judge_solution(instance, solution, claim, drawn(), time_left=lambda: 0)
    if report.cycle:
        return Trial(instance, answer, "cycle", report.reason)
    if report.verdict == "undecided":
        weight, low, high = (
            number_text(number or Fraction(0))
            for number in (report.weight, report.lower_bound, report.upper_bound)
        )
        reason = (
            f"the answer weighs {weight}, and tfvs could prove only that the optimum is between "
            f"{low} and {high}"
        )
        return Trial(instance, answer, "unsettled", reason, report, last)
    return Trial(instance, answer, None if report else "ratio", report.reason, report, last)


def _refereed(rules: Rules, answer: Answer, convention: Convention) -> Trial:
    """The trial of an answer to the claim of an algorithm."""
    try:
        given = convention.run_or_nodes(answer.nodes, answer.printed, rules)
    except InputError as error:
        reason = f"the answer is neither a run nor a list of nodes: {error.cause}"
        return Trial(rules.instance, answer, "garbage", reason)
    report, run = referee(rules, given)
    phases: Sequence[str] = ()
    with suppress(Undecided):
        phases = reached(rules, run) if run and rules.algorithm.has_loop else ()
    fault = {"verified": None, "undecided": "unsettled"}.get(report.verdict, "algorithm")
    return Trial(rules.instance, answer, fault, report.reason, report, phases=phases)
