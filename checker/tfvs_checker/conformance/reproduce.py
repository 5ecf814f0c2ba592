"""The shell command that shows a saved failure again."""

import shlex
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from zlib import crc32

from tfvs_checker.conformance.results import Failure
from tfvs_checker.conformance.runner import ANSWER, INSTANCE, filled, mentions
from tfvs_checker.trusted.numbers import number_text


def folder_name(failure: Failure, command: Sequence[str]) -> str:
    """It follows from the content, so a later run overwrites no other failure."""
    content = command, failure.instance, failure.sent, failure.dialect
    return f"{failure.kind}-{crc32(repr(content).encode()):08x}"


def reproduction(
    failure: Failure,
    folder: Path,
    command: Sequence[str],
    sigterm: float | None,
    ratio: Fraction | None,
) -> str:
    """Call the solver as `validate` did, and hand its answer, if it gave one, to `tfvs check`."""
    sent, written = folder / failure.sent_name, folder / "output.txt"
    words = filled(command, {INSTANCE: sent, ANSWER: written})
    line = shlex.join(["timeout", f"{sigterm:g}", *words] if sigterm else words)
    line += f" < {'/dev/null' if mentions(command, INSTANCE) else shlex.quote(str(sent))}"
    if to_file := mentions(command, ANSWER):
        line = f"rm -f {shlex.quote(str(written))}; {line} >&2"
    if failure.kind in ("crash", "flood", "slow"):
        return line
    check = ["tfvs", "check", str(folder / "instance.gr"), str(written) if to_file else "-"]
    check += failure.dialect.options
    if ratio:
        check += "--certificate", str(folder / "certificate.json"), "--ratio", number_text(ratio)
    return f"{line}{';' if to_file else ' |'} {shlex.join(check)}"
