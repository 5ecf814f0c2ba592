"""The shell command that shows a saved failure again."""

from collections.abc import Sequence
from pathlib import Path
from zlib import crc32

from tfvs_checker.conformance.results import Failure, Validation
from tfvs_checker.conformance.runner import ANSWER, INSTANCE, filled, mentions
from tfvs_checker.formats.certificate import is_certificate
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import shell_line, shell_word
from tfvs_checker.trusted.numbers import number_text


def folder_name(failure: Failure, command: Sequence[str]) -> str:
    """Where a failure is saved. It follows from the content, so no other is overwritten."""
    content = command, failure.instance, failure.sent, failure.dialect
    return f"{failure.kind}-{crc32(repr(content).encode()):08x}"


def reproduction(
    failure: Failure,
    folder: Path,
    command: Sequence[str],
    sigterm: float | None,
    result: Validation,
) -> str:
    """Call the solver as `validate` did, and hand its answer, if it gave one, to `tfvs check`."""
    # The call of the solver.
    sent, written = folder / failure.sent_name, folder / "output.txt"
    to_file = mentions(command, ANSWER)
    line = shell_line(filled(command, {INSTANCE: sent, ANSWER: written}))
    line += f" < {'/dev/null' if mentions(command, INSTANCE) else shell_word(str(sent))}"
    if sigterm:
        # timeout signals its process group, which in a terminal is the whole pipeline unless a
        # subshell leads that. cat then waits for a solver that stands behind a script.
        line = f"{{ timeout {sigterm:g} {line}; true; }} | cat"
    if to_file:
        line = f"rm -f {shell_word(str(written))}; {line} >&2"
    if failure.kind in ("crash", "flood", "slow"):
        return line
    # The check of its answer.
    certified = is_certificate(Text(failure.answer))  # then it brings its own proof and labels
    case = sent if certified and sent.suffix in (".d6", ".txt") else folder / "instance.gr"
    check = ["tfvs", "check", str(case), str(written) if to_file else "-"]
    if not certified:
        check += failure.dialect.options
    if result.algorithm:
        check += "--algorithm", result.algorithm
        if result.k:
            check += "-k", str(result.k)
    elif result.ratio and failure.kind != "certificate":
        if not certified:
            check += "--certificate", str(folder / "certificate.json")
        check += "--ratio", number_text(result.ratio)
    return f"{line}{';' if to_file else ' |'} {shell_line(check)}"
