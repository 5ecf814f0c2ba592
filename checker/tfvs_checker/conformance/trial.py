"""One answer to one case, judged against an optimum that the kernel has checked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from tfvs_checker import kernel
from tfvs_checker.certificate import Certificate
from tfvs_checker.conformance.runner import Answer
from tfvs_checker.errors import InputError, TfvsError
from tfvs_checker.instance import Instance
from tfvs_checker.judge import judge_certificate


@dataclass(frozen=True)
class Trial:
    """`fault` is None, "cycle", "ratio", or one of the runner's. The certificate is optimal."""

    instance: Instance
    answer: Answer
    certificate: Certificate
    fault: str | None
    reason: str
    weight: Fraction | None = None

    @property
    def ratio(self) -> Fraction | None:
        """Of a feasible answer's weight to the optimum, unless that would divide by zero."""
        if self.weight == 0:
            return Fraction(1)
        optimum = self.certificate.lower_bound
        return self.weight / optimum if self.weight and optimum else None


Attempt: TypeAlias = Callable[[Sequence[Instance]], list[Trial]]


def judge(
    instance: Instance, answer: Answer, certificate: Certificate, ratio: Fraction | None
) -> Trial:
    weight, bound = kernel.verify(instance, certificate)
    if weight != bound:
        raise TfvsError("the certificate of a case does not prove its optimum")
    if answer.fault:
        return Trial(instance, answer, certificate, answer.fault, answer.reason)
    try:
        solution = instance.positions(answer.nodes)
    except InputError as error:
        reason = f"the answer is not a list of nodes, one a line: {error}"
        return Trial(instance, answer, certificate, "garbage", reason)
    report = judge_certificate(instance, certificate, solution, ratio or Fraction(1))
    fault = "cycle" if report.cycle else None if report or ratio is None else "ratio"
    return Trial(instance, answer, certificate, fault, report.reason, report.weight)
