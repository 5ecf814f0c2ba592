"""One answer to one case, judged against bounds that the kernel has checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.runner import Answer
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_solution
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.report import Report


@dataclass(frozen=True)
class Trial:
    """`fault` is None, "cycle", "ratio", "unsettled", or one of the runner's.

    A feasible answer has a `report`, and the last `certificate` that it took.
    """

    instance: Instance
    answer: Answer
    fault: str | None
    reason: str
    report: Report | None = None
    certificate: Certificate | None = None

    @property
    def open(self) -> bool:
        """Whether the prover was asked for the optimum, and fell short of it."""
        return self.certificate is not None and self.certificate.ratio != 1

    @property
    def ratio(self) -> Fraction | None:
        """Of a feasible answer's weight to the optimum, if that is known and can divide."""
        if (report := self.report) is None or report.lower_bound != report.upper_bound:
            return None
        if not report.weight:
            return Fraction(1)
        return report.weight / report.lower_bound if report.lower_bound else None


Attempt: TypeAlias = Callable[[Sequence[Instance]], list[Trial]]


def judge(
    instance: Instance,
    answer: Answer,
    convention: Convention,
    certificates: Iterable[Certificate],
    ratio: Fraction | None,
) -> Trial:
    """Certificates are drawn only for a feasible answer, and only until one settles the claim."""
    if answer.fault:
        return Trial(instance, answer, answer.fault, answer.reason)
    try:
        solution = convention.positions(answer.nodes, answer.printed, instance)
    except InputError as error:
        reason = f"the answer is not a list of nodes: {error.cause}"
        return Trial(instance, answer, "garbage", reason)
    last = None

    def drawn() -> Iterator[Certificate]:
        nonlocal last
        for certificate in certificates:
            yield (last := certificate)

    report = judge_solution(instance, solution, ratio, drawn(), lambda: 0)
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
