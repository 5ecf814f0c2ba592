"""The outcome of a validation, as text, JSON, JUnit XML and saved files."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from html import escape
from pathlib import Path

from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.dialect import PLAIN, Dialect
from tfvs_checker.formats.files import File, located, write_text
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.instance import show
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.report import Fault, Verdict

_ERROR_LINES = 12  # a panic's message comes before its backtrace or its advice


def _printable(line: str) -> str:
    """A line of the solver's with its control characters written out, for a terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line.expandtabs())


@dataclass(frozen=True)
class Failure:
    """A case in PACE format, the solver's output, and a proof of a bound on the optimum.

    `source` is the user's file that the case came from, if any. `sent` is the case as the
    solver got it, and `dialect` is that of its answer. The `reason` and the `better` answer number
    the nodes as PACE does. If the claim was an algorithm, `fault` names the line that broke, and
    `right_run` makes the solver's own choices for as long as they are allowed. `stderr` is the end
    of the solver's standard error.
    """

    kind: str
    reason: str
    instance: str
    answer: str
    certificate: Certificate = field(repr=False)
    source: str | None = None
    shrunk: bool = False
    dialect: Dialect = field(default=PLAIN, repr=False)
    sent: str = field(default="", repr=False)
    sent_name: str = field(default="instance.gr", repr=False)
    fault: Fault | None = None
    right_run: Mapping[str, object] | None = field(default=None, repr=False, hash=False)
    remarks: tuple[str, ...] = ()
    stderr: str = field(default="", repr=False)

    @property
    def better(self) -> tuple[str, ...]:
        """The best answer known. It is optimal, unless one of the user's files was too hard."""
        return self.certificate.solution

    def __str__(self) -> str:
        remarks = [*(self.fault.details() if self.fault else ()), *self.remarks]
        case = self.instance.splitlines()
        if len(case) > 21:  # past 20 nodes, the header alone
            case[1:] = ["..."]
        lines = [*remarks, *(f"  {line}" for line in case)]
        if self.source:
            lines.append(f"{'shrunk from' if self.shrunk else 'from'} {show(self.source)}")
        lines.append(f"the solver's answer: {' '.join(self.answer.split())[:200]!r}")
        if self.dialect.options:
            lines[-1] += f", read with {self.dialect}"
        lines.append(self._right_answer())
        if said := self.stderr.strip().splitlines()[-_ERROR_LINES:]:
            lines.append("the end of its standard error:")
            lines += (f"  {_printable(line[:200])}" for line in said)
        return "\n  ".join([f"{self.kind}: {self.reason}", *lines])

    def _right_answer(self) -> str:
        if self.right_run and isinstance(output := self.right_run["output"], list):
            return f"a right output:      {' '.join(output)!r}"
        better = " ".join(self.better[:60])
        if len(self.better) > 60:
            better += " ..."
        if self.certificate.ratio == 1:
            return f"an optimal answer:   {better!r}"
        return f"the best one known:  {better!r}"

    def save(self, folder: File, command: str) -> None:
        """Write the case, both answers, the certificate, and a command that shows the fault."""
        with located(folder):
            Path(folder).mkdir(parents=True, exist_ok=True)
        files = {
            self.sent_name: [self.sent],
            "instance.gr": [self.instance],
            "answer.txt": [self.answer],
            "better.txt": [f"{node}\n" for node in self.better],
            "certificate.json": list(write_certificate(self.certificate)),
            "reproduce.sh": [f"# {self.kind}: {self.reason!a}\n", command, "\n"],
        }
        if self.stderr:
            files["stderr.txt"] = [self.stderr]
        if self.right_run:
            files["right_run.json"] = [json.dumps(self.right_run), "\n"]
        for name, pieces in files.items():
            write_text(Path(folder, name), pieces)


@dataclass(frozen=True, repr=False)
class Validation:
    """What `cases` runs of a solver showed. It is true in a condition only if it passed.

    Attributes:
        ratio: The claim, or None if only feasibility was tested.
        cases: How many cases were run.
        failures: One for each kind of fault, with its `kind`, `reason`, the shrunk `instance` in
            PACE format, the solver's `answer` and a `better` one.
        unanswered: The cases that left the verdict open: the solver was too slow, it answers in
            another dialect, or the optimum is not known well enough.
        worst_ratio, worst_instance: The worst ratio that was found, and the case.
        left_children: The number of runs that left a process behind.
        seed: The seed that repeats this run.
        interrupted: Whether the run was stopped early.
        dialect, advice: Options under which the answers fare better, and the same in words.
        algorithm, k: The claim, if it was an algorithm.
        phases: How many right answers reached each part of that algorithm.
        fails_past: Set if the solver failed only where the weights sum to at least this.
    """

    ratio: Fraction | None
    cases: int
    failures: tuple[Failure, ...]
    unanswered: tuple[Failure, ...]
    worst_ratio: Fraction | None
    worst_instance: str | None
    left_children: int
    seed: int
    interrupted: bool = False
    dialect: tuple[str, ...] | None = None
    advice: str | None = None
    algorithm: str | None = None
    k: int | None = None
    phases: Mapping[str, int] | None = field(default=None, hash=False)
    fails_past: int | None = None

    @property
    def verdict(self) -> Verdict:
        """One of "verified", "refuted" and "undecided"."""
        passed = self.cases and not self.unanswered and not self.interrupted
        return "refuted" if self.failures else "verified" if passed else "undecided"

    @property
    def reason(self) -> str:
        """The verdict's ground, in a sentence."""
        found = f"no fault was found in {self.cases:,} cases"
        kinds = [failure.kind for failure in self.unanswered]
        if self.fails_past:
            found = f"no other fault was found in {self.cases:,} cases"
            if "slow" in kinds:
                found += ", though some got no answer"
        elif self.failures:
            found = f"{len(self.failures)} kind(s) of fault in {self.cases:,} cases"
        elif "dialect" in kinds:
            found = "run again that way"
        elif "slow" in kinds:
            found += ", and one got no answer; see --time-limit, --sigterm and --max-nodes"
        elif kinds:
            found += ", but not every answer could be judged"
        elif self and self.ratio is None:
            found = (
                f"only feasibility was tested, and {found}, which does not prove the solver right. "
                "To test the weight of its answers, add --exact, -k, --ratio or --algorithm"
            )
        elif self:
            found += ", which does not prove the solver right"
        stopped = "the run was interrupted" if self.interrupted else None
        return "; ".join(filter(None, (self.advice, stopped, found)))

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
        if self.phases and not self.failures:
            from tfvs_checker.referee.phases import PHASES  # most users never load the referee

            lines.append("right answers that reached each phase:")
            lines += (f"{count:7,}  {PHASES[name]}" for name, count in self.phases.items())
        if self.left_children:
            lines.append(
                f"child processes were left behind in {self.left_children} runs, and killed"
            )
        return "\n".join(lines)

    def as_json(self) -> dict[str, object]:
        """What `tfvs validate --json` prints."""

        def described(failures: tuple[Failure, ...]) -> list[dict[str, object]]:
            keys = "kind", "reason", "instance", "answer", "better", "source", "shrunk", "right_run"
            return [
                {key: getattr(failure, key) for key in keys}
                | {"fault": failure.fault and failure.fault.as_json(), "stderr": failure.stderr}
                for failure in failures
            ]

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
            "interrupted": self.interrupted,
            "dialect": self.dialect,
            "algorithm": self.algorithm,
            "k": self.k,
            "phases": self.phases,
            "fails_past": self.fails_past and number_text(self.fails_past),
        }

    def as_junit(self) -> str:
        """One test for each kind of fault. No answer is an error, so it never passes for green."""

        def xml(text: str) -> str:
            """Text for XML, with each character outside the safe ranges written as in Python."""
            return escape(re.sub("[^\t\n -\ud7ff\ue000-\ufffd]", lambda m: ascii(m[0])[1:-1], text))

        advice = f"{self.advice}; " if self.advice else ""
        rows = [
            (tag, failure.kind, advice + failure.reason, str(failure))
            for tag, failures in (("failure", self.failures), ("error", self.unanswered))
            for failure in failures
        ]
        if self.interrupted:
            rows.append(("error", "interrupted", self.reason, ""))
        tests = [
            f'<testcase classname="tfvs" name="{name}">'
            f'<{tag} message="{xml(message)}">{xml(body)}</{tag}></testcase>'
            for tag, name, message, body in rows
        ] or ['<testcase classname="tfvs" name="validate"/>']
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<testsuites><testsuite name="tfvs validate" tests="{len(tests)}" '
            f'failures="{len(self.failures)}" errors="{len(rows) - len(self.failures)}">\n'
            + "\n".join(tests)
            + f"\n<system-out>{xml(str(self))}</system-out></testsuite></testsuites>\n"
        )
