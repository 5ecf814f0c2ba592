"""Our own answers go to the judge of `tfvs check` before anyone sees them."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from tfvs.answers.solution import Solution
from tfvs_checker.trusted.errors import TfvsError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_certificate, judge_solution


class InternalError(TfvsError):
    """The checker rejected an answer of our own, which is a fault in tfvs. Exit code 70."""

    def __str__(self) -> str:
        return f"internal error, please report it: our own answer failed its check ({self.args[0]})"


def confirmed(instance: Instance, solution: Solution) -> Solution:
    """The same solution, now `checked`. Raises InternalError unless all that it says is so."""
    certificate = solution.certificate
    report = judge_certificate(instance, certificate, solution=None, ratio=None)
    if not report:
        raise InternalError(report.reason)
    if sorted(map(str, solution.nodes)) != sorted(certificate.solution):
        raise InternalError("its certificate is for another set")
    if (solution.weight, solution.lower_bound) != (report.weight, report.lower_bound):
        raise InternalError("its certificate has another weight or bound")
    confirm_ranking(instance, solution.nodes, solution.ranking)
    return replace(solution, checked=True)


def confirm_ranking(
    instance: Instance, removed: Sequence[Hashable], ranking: Sequence[Hashable]
) -> None:
    """The ranking has each of the other nodes once, and no upset."""
    if sorted(map(str, [*removed, *ranking])) != sorted(instance.names):
        raise InternalError("its ranking is not of the nodes that it keeps")
    above = 0
    for v in instance.positions(ranking):
        if instance.out[v] & above:
            raise InternalError("its ranking has an upset")
        above |= 1 << v


def confirm_weight(instance: Instance, removed: Iterable[Hashable], weight: Fraction) -> None:
    """The set leaves no cycle, and has this weight."""
    report = judge_solution(
        instance, instance.positions(removed), None, hints=(), time_left=lambda: 0
    )
    if not report:
        raise InternalError(report.reason)
    if report.weight != weight:
        raise InternalError("a listed set has another weight than the optimum")
