"""The outcome of a validation, as text, JSON, JUnit XML and saved files."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from html import escape
from pathlib import Path

from tfvs_checker.certificate import Certificate
from tfvs_checker.exact import number_text
from tfvs_checker.formats.certificate import write_certificate
from tfvs_checker.formats.files import File, located, write_text
from tfvs_checker.report import Verdict


@dataclass(frozen=True)
class Failure:
    """A case as the PACE text that was sent, the solver's output, and a proof of the optimum."""

    kind: str
    reason: str
    instance: str
    answer: str
    certificate: Certificate = field(repr=False)

    @property
    def better(self) -> tuple[str, ...]:
        """An optimal answer."""
        return self.certificate.solution

    def __str__(self) -> str:
        lines = self.instance.splitlines()
        shown = lines if len(lines) <= 21 else [lines[0], "..."]
        return "\n".join(
            [
                f"{self.kind}: {self.reason}",
                *(f"    {line}" for line in shown),
                f"  the solver's answer: {' '.join(self.answer.split())[:200]!r}",
                f"  an optimal answer:   {' '.join(self.better)!r}",
            ]
        )

    def save(self, folder: File, command: str) -> None:
        """Write the case, both answers, the certificate, and a command that shows the fault."""
        with located(folder):
            Path(folder).mkdir(parents=True, exist_ok=True)
        files = {
            "instance.gr": [self.instance],
            "answer.txt": [self.answer],
            "better.txt": [f"{node}\n" for node in self.better],
            "certificate.json": list(write_certificate(self.certificate)),
            "reproduce.sh": [f"# {self.kind}: {self.reason!a}\n", command, "\n"],
        }
        for name, pieces in files.items():
            write_text(Path(folder, name), pieces)


@dataclass(frozen=True, repr=False)
class Validation:
    """What `cases` runs of a solver showed. It is true in a condition only if it passed.

    `ratio` is the claim, or None for feasibility alone. `unanswered` has the case, if any, at which
    the solver was too slow. `worst_ratio` was reached on `worst_instance`.
    """

    ratio: Fraction | None
    cases: int
    failures: tuple[Failure, ...]
    unanswered: tuple[Failure, ...]
    worst_ratio: Fraction | None
    worst_instance: str | None
    left_children: int
    seed: int

    @property
    def verdict(self) -> Verdict:
        passed = self.cases and not self.unanswered
        return "refuted" if self.failures else "verified" if passed else "undecided"

    @property
    def reason(self) -> str:
        if self.failures:
            return f"{len(self.failures)} kind(s) of fault in {self.cases:,} cases"
        found = f"no fault was found in {self.cases:,} cases"
        if not self:
            return f"{found}, and one got no answer; see --time-limit, --sigterm and --max-nodes"
        only = "; only feasibility was claimed" if self.ratio is None else ""
        return f"{found}, which does not prove the solver right{only}"

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def assert_passed(self) -> None:
        """Raise AssertionError with the full report unless the verdict is "verified"."""
        __tracebackhide__ = True
        if not self:
            raise AssertionError(str(self))

    def __repr__(self) -> str:
        return f"<Validation: {self.verdict}: {self.reason}>"

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.reason}", *map(str, self.failures + self.unanswered)]
        if self.worst_ratio:
            lines.append(f"worst ratio found: {number_text(self.worst_ratio)}")
        if self.left_children:
            lines.append(
                f"child processes were left behind in {self.left_children} runs, and killed"
            )
        return "\n".join(lines)

    def as_json(self) -> dict[str, object]:
        """What `tfvs validate --json` prints."""

        def described(failures: tuple[Failure, ...]) -> list[dict[str, object]]:
            keys = "kind", "reason", "instance", "answer", "better"
            return [{key: getattr(failure, key) for key in keys} for failure in failures]

        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "ratio": self.ratio and number_text(self.ratio),
            "cases": self.cases,
            "failures": described(self.failures),
            "unanswered": described(self.unanswered),
            "worst_ratio": self.worst_ratio and number_text(self.worst_ratio),
            "worst_instance": self.worst_instance,
            "left_children": self.left_children,
            "seed": self.seed,
        }

    def as_junit(self) -> str:
        """One test for each kind of fault. No answer is an error, so it never passes for green."""

        def xml(text: str) -> str:
            return escape(re.sub("[^\t\n -\ud7ff\ue000-\ufffd]", lambda m: ascii(m[0])[1:-1], text))

        tests = [
            f'<testcase classname="tfvs" name="{failure.kind}">'
            f'<{tag} message="{xml(failure.reason)}">{xml(str(failure))}</{tag}></testcase>'
            for tag, failures in (("failure", self.failures), ("error", self.unanswered))
            for failure in failures
        ] or ['<testcase classname="tfvs" name="validate"/>']
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<testsuites><testsuite name="tfvs validate" tests="{len(tests)}" '
            f'failures="{len(self.failures)}" errors="{len(self.unanswered)}">\n'
            + "\n".join(tests)
            + f"\n<system-out>{xml(str(self))}</system-out></testsuite></testsuites>\n"
        )
