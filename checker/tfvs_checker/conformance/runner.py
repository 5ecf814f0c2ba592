"""Run a solver on one case, and say what became of it. Process groups need a POSIX system."""

import json
import os
import re
import selectors
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic

from tfvs_checker.conformance.convention import PACE, Convention
from tfvs_checker.formats.certificate import FORMAT
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import decode
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError, LimitReached
from tfvs_checker.trusted.instance import Instance

MAX_OUTPUT = 1 << 20  # bytes; more is a flood
_KEPT_ERRORS = 4000  # bytes from the end of standard error, enough for a short backtrace
_POLL = 0.02  # seconds between two looks at a running solver
GAVE_UP = 3  # the exit code by which a solver says that it reached a limit of its own
INSTANCE, ANSWER = "{instance}", "{answer}"
_MARKS = re.compile(f"{re.escape(INSTANCE)}|{re.escape(ANSWER)}")


@dataclass(frozen=True)
class Answer:
    """The nodes that a solver named, or its fault: crash, garbage, flood, slow or skipped.

    A program's answer is `printed`, and has lines for `nodes`. A slow one has `hung`, or given up,
    or was `silent` until SIGTERM ended it. `errors` is the end of its standard error.
    """

    nodes: Sequence[Hashable] = ()
    fault: str | None = None
    reason: str = ""
    output: str = ""
    left_children: bool = False
    printed: bool = False
    hung: bool = False
    silent: bool = False
    errors: str = ""


SKIPPED = Answer(fault="skipped")
_FLOOD = Answer((), "flood", f"the solver wrote more than {MAX_OUTPUT:,} bytes")


@dataclass(frozen=True)
class Function:
    """A solver in this process, which no time limit can cut short."""

    function: Callable[[Instance], Iterable[Hashable] | Certificate]
    runs: bool = False  # whether a mapping is a run, and not the nodes that are its keys

    def __call__(self, instance: Instance, share: float = 1) -> Answer:
        """The answer. A certificate or a run becomes the text that a program would print."""
        try:
            answer = self.function(instance)
            if isinstance(answer, Certificate):
                text = "".join(write_certificate(answer))
                return Answer([text], output=text, printed=True)
            if isinstance(answer, Mapping) and (self.runs or answer.get("format") == FORMAT):
                text = json.dumps(answer, default=_plain)
                return Answer([text], output=text + "\n", printed=True)
            nodes = list(answer)
        except LimitReached as error:
            return Answer(fault="slow", reason=f"the solver gave up: {error}")
        except (Exception, SystemExit) as error:
            return Answer(fault="crash", reason=f"the solver raised {error!r:.300}")
        return Answer(nodes, output="".join(f"{node}\n" for node in nodes))


@dataclass
class Command:
    """A program. With `sigterm`, it gets that signal after so many seconds.

    It reads standard input and writes standard output, unless its words name files for them.
    """

    words: Sequence[str]
    time_limit: float
    sigterm: float | None = None
    convention: Convention = PACE
    stop: Callable[[], bool] = lambda: False

    def __post_init__(self) -> None:
        if sys.platform == "win32" or not hasattr(os, "killpg"):
            raise InputError(
                "validate runs programs only on POSIX systems. On Windows, use WSL, or pass a "
                "Python function to tfvs.validate"
            )

    def __call__(self, instance: Instance, share: float = 1) -> Answer:
        """The answer, within this share of the time limit."""
        case = self.convention.text(instance).encode()
        with ExitStack() as stack:
            # Hand the case over, as a file or on standard input.
            source = stack.enter_context(tempfile.TemporaryFile())
            paths = {}
            if mentions(self.words, INSTANCE) or mentions(self.words, ANSWER):
                folder = tempfile.TemporaryDirectory(prefix="tfvs-", ignore_cleanup_errors=True)
                place = Path(stack.enter_context(folder))
                paths = {INSTANCE: place / self.convention.file_name, ANSWER: place / "answer.txt"}
            if mentions(self.words, INSTANCE):
                paths[INSTANCE].write_bytes(case)
            else:
                source.write(case)
                source.seek(0)
            words, pipe = filled(self.words, paths), subprocess.PIPE
            # This pipe closes once the solver's children have ended, wherever their output goes.
            alive, held = os.pipe()
            stack.callback(os.close, alive)
            try:
                process = subprocess.Popen(
                    words,
                    stdin=source,
                    stdout=pipe,
                    stderr=pipe,
                    start_new_session=True,
                    pass_fds=[held],
                )
            except OSError as error:
                raise InputError(f"cannot run {self.words[0]!r}: {error.strerror}") from None
            finally:
                os.close(held)
            stack.enter_context(process)
            stack.callback(_signal, process, signal.SIGKILL)
            file = paths[ANSWER] if mentions(self.words, ANSWER) else None
            errors = bytearray()
            answer = self._watch(process, alive, share * self.time_limit, file, errors)
        reason, said = answer.reason, errors.decode(errors="replace")
        for mark, path in paths.items():  # a report must not depend on a temporary name
            reason, said = reason.replace(str(path), mark), said.replace(str(path), mark)
        return replace(answer, reason=reason, errors=said)

    def _watch(
        self,
        process: "subprocess.Popen[bytes]",
        alive: int,
        limit: float,
        file: Path | None,
        errors: bytearray,
    ) -> Answer:
        """Collect the output until the solver ends, floods or is late, and fill `errors`.

        `file` is where it writes its answer, if not to standard output. After SIGTERM it has
        `limit` seconds more, and the pipe `alive` tells when its children have ended.
        """
        output = bytearray()
        deadline = monotonic() + (self.sigterm or limit)
        asked = exited = children = False  # SIGTERM was sent; it has ended; it left some behind
        with selectors.DefaultSelector() as selector:
            for stream, buffer in (process.stdout, output), (process.stderr, errors):
                if stream:
                    selector.register(stream, selectors.EVENT_READ, buffer)
            while True:
                if not selector.get_map():  # every pipe has closed
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_POLL)
                # SIGTERM ends a shell script at once, while the solver behind it is yet to answer.
                waiting = asked and selector.get_map() and monotonic() <= deadline
                if not exited and not waiting and process.poll() is not None:
                    ended = asked and not selector.get_map()  # then only zombies can be left
                    exited = True
                    children = _signal(process, signal.SIGKILL) and not ended
                # Read what has come.
                events = selector.select(0 if exited else _POLL) if selector.get_map() else []
                for key, _ in events:
                    if not (chunk := os.read(key.fd, 1 << 16)):
                        selector.unregister(key.fileobj)
                    key.data.extend(chunk)
                del errors[:-_KEPT_ERRORS]
                if file:
                    output.clear()  # it is only the solver's log
                if (_size(file) if file else len(output)) > MAX_OUTPUT:
                    return _FLOOD
                # Decide whether to end, to send SIGTERM, or to wait on.
                late = monotonic() > deadline
                if exited and (not events or late):
                    written = _content(file) if file else bytes(output)
                    return _answer(process.returncode, written, errors, asked, children)
                if not exited and self.stop():
                    return SKIPPED
                if late and asked and process.poll() is not None:
                    continue  # only its children are late
                if late and (asked or not self.sigterm):
                    return Answer((), "slow", f"no answer within {limit:g} s", hung=True)
                if late:
                    asked, deadline = True, monotonic() + limit
                    selector.register(alive, selectors.EVENT_READ, bytearray())
                    _signal(process, signal.SIGTERM)


def _plain(value: object) -> object:
    """What stands in JSON for a set, a fraction or the like."""
    if isinstance(value, Mapping):
        return dict(value)
    return sorted(value, key=str) if isinstance(value, set | frozenset) else str(value)


def mentions(words: Sequence[str], mark: str) -> bool:
    return any(mark in word for word in words)


def filled(words: Sequence[str], paths: Mapping[str, Path]) -> list[str]:
    """A command with paths in the place of {instance} and {answer}."""
    return [_MARKS.sub(lambda mark: str(paths[mark[0]]), word) for word in words]


def case_text(instance: Instance) -> str:
    """A case as reports show it. Unit weights go without `t` = 10, as in PACE's own files."""
    return PACE.text(instance)


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0


def _content(file: Path) -> bytes | None:
    try:
        return file.read_bytes() if file.is_file() else None
    except OSError:
        return None


def _signal(process: "subprocess.Popen[bytes]", number: int) -> bool:
    """Signal the solver's process group. Whether anything was left in it."""
    try:
        os.killpg(process.pid, number)
    except (ProcessLookupError, PermissionError):
        return False
    return True


def _answer(
    code: int, output: bytes | None, errors: bytearray, asked: bool, children: bool
) -> Answer:
    """What an exit code and an output amount to. `output` is None if its file is missing.

    `asked` says whether SIGTERM was sent, and `children` whether any were left behind.
    """
    shown = (output or b"").decode(errors="replace")
    last = errors.decode(errors="replace").strip().rpartition("\n")[2][-200:]
    said = f", saying {last!r}" if last else ""
    # A shell reports a signal as 128 more than its number.
    terminated = asked and code in (-signal.SIGTERM, 128 + signal.SIGTERM)
    if not output and (terminated or code == GAVE_UP):
        how = "ended on SIGTERM" if terminated else "gave up with exit code 3"
        return Answer((), "slow", f"the solver {how}{said}", shown, children, silent=terminated)
    if code and not terminated:
        how = f"exited with code {code}" if code > 0 else f"died: {signal.strsignal(-code)}"
        return Answer((), "crash", f"the solver {how}{said}", shown, children)
    if output is None:
        return Answer((), "garbage", f"the solver wrote no file at {ANSWER}{said}", shown, children)
    try:
        lines = [line for _, line in decode(output).filled() if line[0] != "%"]
    except InputError:
        return Answer((), "garbage", "the output is not text", shown, children)
    return Answer(lines, None, "", shown, children, printed=True)
