"""The outcome of a check."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, Literal, TypeAlias

from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.audit import Finding
from tfvs_checker.trusted.certificate import CLASSES
from tfvs_checker.trusted.instance import Label, show
from tfvs_checker.trusted.numbers import number_text, plural

Verdict: TypeAlias = Literal["verified", "refuted", "rejected", "undecided"]
EXIT_CODES: dict[Verdict, int] = {"verified": 0, "refuted": 1, "rejected": 1, "undecided": 3}


@dataclass(frozen=True)
class Fault:
    """A line of the paper's Algorithm 1 or 2 that an answer breaks, and what that line demands.

    `witness` has the nodes and numbers that the `problem` speaks of. `step` counts the charges of
    Algorithm 2, or the states of Algorithm 1, from 1. A fault in one of the `suspects`, each an
    algorithm and a line, could look the same.
    """

    algorithm: int
    line: int
    demand: str
    problem: str
    witness: Mapping[str, tuple[Hashable, ...] | Fraction] = field(hash=False)
    step: int | None = None
    suspects: tuple[tuple[int, int], ...] = ()

    def __str__(self) -> str:
        return f"line {self.line} of Algorithm {self.algorithm}: {self.problem}"

    def details(self) -> list[str]:
        """The lines of a report that follow the problem."""
        lines = [f"line {self.line} demands: {self.demand}"]
        for number in 2, 1:
            if others := [str(line) for of, line in self.suspects if of == number]:
                which = f"{plural('line', len(others))} {', '.join(others)} of Algorithm {number}"
                lines.append(f"if that line is right, look at {which}")
        return lines

    def as_json(self) -> dict[str, object]:
        return vars(self) | {
            "witness": {key: _plain(value) for key, value in self.witness.items()},
            "suspects": [{"algorithm": of, "line": line} for of, line in self.suspects],
        }


@dataclass(frozen=True, repr=False)
class Report(Generic[Label]):
    """A verdict and its evidence. It is true in a condition only if the verdict is "verified".

    Its numbers hold only what was verified, and are otherwise None.

    Attributes:
        verdict: "verified", "refuted", "rejected" (the certificate is at fault) or "undecided".
        reason: The verdict's ground, in a sentence.
        reading: How the instance was read.
        ratio: The claim, or None if only feasibility was claimed.
        basis: What the verdict rests on: "certificate", "z3" or "replay".
        weight: That of the solution, if it leaves no cycle.
        lower_bound, upper_bound: The optimum lies between them.
        cycle, lighter: What refutes the claim: a cycle that survives, or a lighter set.
        findings: The paper's claims about a recorded run, and whether each holds.
        fault: The line that an answer breaks, if the claim was an algorithm.
        run, remarks: A run that ends in nodes that were verified, and what cost only time.
        always, sometimes, never, undecided: The classes that a proof from `explain` shows.
    """

    verdict: Verdict
    reason: str
    reading: str
    ratio: Fraction | None
    basis: Literal["certificate", "z3", "replay"] = "certificate"
    weight: Fraction | None = None
    lower_bound: Fraction | None = None
    upper_bound: Fraction | None = None
    cycle: tuple[Label, ...] | None = None
    lighter: tuple[Label, ...] | None = None
    findings: tuple[Finding, ...] = ()
    fault: Fault | None = None
    run: Mapping[str, object] | None = field(default=None, hash=False)
    remarks: tuple[str, ...] = ()
    always: tuple[Label, ...] | None = None
    sometimes: tuple[Label, ...] | None = None
    never: tuple[Label, ...] | None = None
    undecided: tuple[Label, ...] | None = None

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __repr__(self) -> str:
        return f"<Report: {self.verdict}: {self.reason}>"

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.reason}"]
        lines += self.fault.details() if self.fault else ()
        if self.lighter is not None:
            lines.append(f"lighter set: {', '.join(map(show, self.lighter)) or '(empty)'}")
        if self.lower_bound is not None and self.upper_bound is not None:
            low, high = number_text(self.lower_bound), number_text(self.upper_bound)
            known = low if low == high else f"between {low} and {high}"
            lines.append(f"optimum: {known} (basis: {self.basis})")
        if self.always is not None:
            counts = (f"{len(getattr(self, key))} {key}" for key in CLASSES)
            lines.append(f"nodes by how often an optimal set has them: {', '.join(counts)}")
        lines += (f"{'holds' if f.holds else 'FAILS'}: {f.statement}" for f in self.findings)
        lines += (f"remark: {remark}" for remark in self.remarks)
        return "\n".join([*lines, summary(self.reading)])

    def as_json(self) -> dict[str, object]:
        """What `tfvs check --json` prints."""
        return {key: _plain(value) for key, value in vars(self).items()} | {
            "reading": str(self.reading),
            "findings": [vars(finding) for finding in self.findings],
            "fault": self.fault and self.fault.as_json(),
        }


def _plain(value: object) -> object:
    """A value for JSON: labels and exact numbers become text."""
    if isinstance(value, tuple):
        return [str(item) for item in value]
    return number_text(value) if isinstance(value, Fraction) else value
