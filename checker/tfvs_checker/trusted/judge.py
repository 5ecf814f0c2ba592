"""From a claim to a verdict. Every "verified" here is that of `establish`, or else rests on Z3."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.audit import audit
from tfvs_checker.trusted.certificate import CLASSES, Certificate
from tfvs_checker.trusted.claim import establish
from tfvs_checker.trusted.cycles import cycle_text, shortened
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.rejection import shortfall
from tfvs_checker.trusted.report import Report

# It proves the bound 0, so with it `establish` checks only that no cycle is left.
_NO_PROOF = Certificate((), Fraction(1), Fraction(0), ())


class _Case:
    """A feasible solution, a claim about it, and the bounds on the optimum verified so far."""

    def __init__(self, instance: Instance, solution: Sequence[int], ratio: Fraction | None) -> None:
        self.instance, self.solution, self.ratio = instance, solution, ratio
        self._ratio = Fraction(1) if ratio is None else ratio
        self.weight, self.lower, self._within = establish(
            instance, _NO_PROOF, solution, self._ratio
        )
        self.best, self.upper = solution, self.weight
        self.z3 = False

    def certify(self, certificate: Certificate) -> None:
        """Take a certificate's lower bound, if it is proved and no worse."""
        found = establish(self.instance, certificate, self.solution, self._ratio)
        if found.bound >= self.lower:
            self.lower, self._within = found.bound, found.within_ratio

    def trust_z3(self, lower: Fraction) -> None:
        """Take a lower bound that the kernel has not checked. The report then says so."""
        self.lower, self.z3 = lower, True
        self._within = kernel.within_ratio(self.weight, lower, self._ratio)

    def offer(self, solution: Sequence[int]) -> None:
        """Take a set as the upper bound, if the kernel finds it feasible and lighter."""
        if self.instance.weight_of(solution) < self.upper:
            with suppress(kernel.Cyclic):
                self.upper = kernel.feasible_weight(self.instance, solution)
                self.best = solution

    def report(self) -> Report:
        """Verified, refuted, or else undecided."""
        weight, upper = number_text(self.weight), number_text(self.upper)
        report = Report(
            "verified",
            f"no cycle is left, at weight {weight}; only feasibility was claimed",
            self.instance.description,
            self.ratio,
            "z3" if self.z3 else "certificate",
            self.weight,
            self.lower,
            self.upper,
        )
        if self.ratio is None:
            return report
        claim = "optimal" if self.ratio == 1 else f"within {number_text(self.ratio)} of the optimum"
        if self.weight > self.ratio * self.upper:
            lighter = tuple(self.instance.nodes[v] for v in sorted(self.best))
            reason = f"weight {weight} is not {claim}: a set of weight {upper} leaves no cycle"
            return replace(report, verdict="refuted", reason=reason, lighter=lighter)
        if not self._within:
            reason = shortfall(self.weight, self.lower, self.ratio)
            return replace(report, verdict="undecided", reason=reason)
        return replace(report, reason=f"no cycle is left, and weight {weight} is {claim}")


def judge_certificate(
    instance: Instance,
    certificate: Certificate,
    solution: Sequence[int] | None,
    ratio: Fraction | None,
) -> Report:
    """Judge by this certificate alone. A solution or a ratio takes the place of its own."""
    ratio = certificate.ratio if ratio is None else ratio
    report = Report("rejected", "", instance.description, ratio)
    try:
        if solution is None:
            solution = kernel.positions(instance, certificate.solution)
        case = _Case(instance, solution, ratio)
        report = replace(report, weight=case.weight)
        kernel.require_ratio(Fraction(0), Fraction(0), ratio)  # below 1, it is no claim to refute
        case.certify(certificate)
        run = certificate.run
        findings = audit(instance, certificate, run, solution) if run else ()
    except kernel.Cyclic as error:
        return _cyclic(instance, error, ratio)
    except kernel.Rejected as error:
        return replace(report, reason=str(error))
    with suppress(kernel.Rejected):
        case.offer(kernel.positions(instance, certificate.solution))
    report = replace(case.report(), findings=findings)
    # No other bound will come, so one that falls short is the certificate's fault.
    if report.verdict == "undecided":
        return replace(report, verdict="rejected")
    if report and (failed := [finding.name for finding in findings if not finding.holds]):
        reason = f"the recorded run breaks the paper's claims: {', '.join(failed)}"
        return replace(report, verdict="rejected", reason=reason)
    if report and certificate.classes:
        named = (instance.positions(getattr(certificate.classes, key)) for key in CLASSES)
        always, sometimes, never, undecided = (
            tuple(instance.nodes[v] for v in each) for each in named
        )
        return replace(report, always=always, sometimes=sometimes, never=never, undecided=undecided)
    return report


def judge_solution(
    instance: Instance,
    solution: Sequence[int],
    ratio: Fraction | None,
    hints: Iterable[Certificate],
    time_left: Callable[[], float],
    stop: Callable[[], bool] = lambda: False,
) -> Report:
    """Judge a bare solution: by untrusted certificates while they come, and then by Z3.

    Z3 gets the seconds that `time_left` then returns, if there are any. `stop` ends the work.
    """
    try:
        case = _Case(instance, solution, ratio)
    except kernel.Cyclic as error:
        return _cyclic(instance, error, ratio)
    certified = False
    for certificate in hints:
        with suppress(kernel.Rejected):
            case.certify(certificate)
            case.offer(kernel.positions(instance, certificate.solution))
            certified = True
        if (report := case.report()).verdict != "undecided":
            return report

    if not stop() and (seconds := time_left()) > 0:
        from tfvs_checker.trusted.oracle import narrow  # loading Z3 takes longer than most checks

        small = len(instance.nodes) <= 12  # then the exact optimum is worth reporting in any case
        for bounds in narrow(instance, seconds, ratio is None, stop):
            if bounds.lower > case.lower or not certified:
                case.trust_z3(bounds.lower)
            if bounds.upper < case.upper:
                case.offer(bounds.best)
            if ratio is not None and not small and case.report().verdict != "undecided":
                break
    if (report := case.report()).verdict == "undecided":
        cause = "the check was interrupted" if stop() else "a limit was reached"
        return replace(report, reason=f"{cause} before the bounds settled the claim")
    return report


def _cyclic(instance: Instance, error: kernel.Cyclic, ratio: Fraction | None) -> Report:
    """The refutation of a set that leaves a cycle, with a short one as its witness."""
    cycle = tuple(instance.nodes[v] for v in shortened(instance.out, error.cycle))
    reason = f"the cycle {cycle_text(cycle)} survives"
    return Report("refuted", reason, instance.description, ratio, cycle=cycle)
