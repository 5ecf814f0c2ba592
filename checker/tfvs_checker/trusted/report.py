"""The outcome of a check."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from tfvs_checker.trusted.audit import Finding
from tfvs_checker.trusted.instance import show
from tfvs_checker.trusted.numbers import number_text

Verdict: TypeAlias = Literal["verified", "refuted", "rejected", "undecided"]
EXIT_CODES: dict[Verdict, int] = {"verified": 0, "refuted": 1, "rejected": 1, "undecided": 3}


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict and its evidence. It is true in a condition only if the verdict is "verified".

    `ratio` is the claim, or None if only feasibility was claimed. The numbers hold only what was
    verified: `weight` of a feasible solution, and lower_bound ≤ optimum ≤ upper_bound. A
    refutation has a surviving `cycle`, or a `lighter` feedback vertex set.
    """

    verdict: Verdict
    reason: str
    reading: str
    ratio: Fraction | None
    basis: Literal["certificate", "z3"] = "certificate"
    weight: Fraction | None = None
    lower_bound: Fraction | None = None
    upper_bound: Fraction | None = None
    cycle: tuple[Hashable, ...] | None = None
    lighter: tuple[Hashable, ...] | None = None
    findings: tuple[Finding, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __repr__(self) -> str:
        return f"<Report: {self.verdict}: {self.reason}>"

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.reason}"]
        if self.lighter is not None:
            lines.append(f"lighter set: {', '.join(map(show, self.lighter)) or '(empty)'}")
        if self.lower_bound is not None and self.upper_bound is not None:
            low, high = number_text(self.lower_bound), number_text(self.upper_bound)
            known = low if low == high else f"between {low} and {high}"
            lines.append(f"optimum: {known} (basis: {self.basis})")
        lines += (f"{'holds' if f.holds else 'FAILS'}: {f.statement}" for f in self.findings)
        return "\n".join([*lines, f"read as {self.reading}"])

    def as_json(self) -> dict[str, object]:
        """What `tfvs check --json` prints."""
        document: dict[str, object] = {}
        for key, value in vars(self).items():
            if isinstance(value, tuple):
                value = [vars(v) if key == "findings" else str(v) for v in value]
            document[key] = number_text(value) if isinstance(value, Fraction) else value
        return document
