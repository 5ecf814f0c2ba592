"""Run a solver on one case, and say what became of it. Process groups need a POSIX system."""

import os
import selectors
import signal
import subprocess
import tempfile
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic

from tfvs_checker.errors import InputError, LimitReached
from tfvs_checker.formats.files import decode
from tfvs_checker.formats.pace import write_pace
from tfvs_checker.instance import Instance

MAX_OUTPUT = 1 << 20
GAVE_UP = 3  # the exit code by which a solver says that it reached a limit of its own


@dataclass(frozen=True)
class Answer:
    """The nodes that a solver named, or its fault: crash, garbage, flood or slow."""

    nodes: Sequence[Hashable] = ()
    fault: str | None = None
    reason: str = ""
    output: str = ""
    left_children: bool = False


@dataclass(frozen=True)
class Function:
    """A solver in this process."""

    function: Callable[[Instance], Iterable[Hashable]]

    def __call__(self, instance: Instance) -> Answer:
        try:
            nodes = list(self.function(instance))
        except LimitReached as error:
            return Answer(fault="slow", reason=f"the solver gave up: {error}")
        except (Exception, SystemExit) as error:
            return Answer(fault="crash", reason=f"the solver raised {error!r:.300}")
        return Answer(nodes, output="".join(f"{node}\n" for node in nodes))


@dataclass
class Command:
    """A program that reads PACE. With `sigterm`, it gets that signal after so many seconds."""

    words: Sequence[str]
    time_limit: float
    sigterm: float | None = None
    cancelled: bool = field(default=False, init=False)

    def __call__(self, instance: Instance) -> Answer:
        with tempfile.TemporaryFile() as source:
            source.write(case_text(instance).encode())
            source.seek(0)
            pipe = subprocess.PIPE
            try:
                process = subprocess.Popen(
                    self.words, stdin=source, stdout=pipe, stderr=pipe, start_new_session=True
                )
            except OSError as error:
                raise InputError(f"cannot run {self.words[0]!r}: {error.strerror}") from None
        with process:
            try:
                return self._watch(process)
            finally:
                _signal(process, signal.SIGKILL)

    def _watch(self, process: "subprocess.Popen[bytes]") -> Answer:
        output, errors = bytearray(), bytearray()
        deadline = monotonic() + (self.sigterm or self.time_limit)
        asked = exited = children = False
        with selectors.DefaultSelector() as selector:
            for stream, buffer in (process.stdout, output), (process.stderr, errors):
                if stream:
                    selector.register(stream, selectors.EVENT_READ, buffer)
            while True:
                if not selector.get_map():
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.02)
                if not exited and process.poll() is not None:
                    exited, children = True, _signal(process, signal.SIGKILL)
                events = selector.select(0 if exited else 0.02) if selector.get_map() else []
                for key, _ in events:
                    if not (chunk := os.read(key.fd, 1 << 16)):
                        selector.unregister(key.fileobj)
                    key.data.extend(chunk)
                del errors[:-2000]
                if len(output) > MAX_OUTPUT:
                    return Answer((), "flood", f"the solver wrote more than {MAX_OUTPUT:,} bytes")
                late = monotonic() > deadline or self.cancelled
                if exited and (not events or late):
                    return _answer(process.returncode, output, errors, asked, children)
                if late and (asked or not self.sigterm):
                    return Answer((), "slow", f"no answer within {self.time_limit:g} s")
                if late:
                    asked, deadline = True, monotonic() + self.time_limit
                    _signal(process, signal.SIGTERM)


def case_text(instance: Instance) -> str:
    """What a program is sent. Unit weights go without `t` = 10, as in PACE's own files."""
    return "".join(write_pace(instance))


def _signal(process: "subprocess.Popen[bytes]", number: int) -> bool:
    """Signal the solver's process group. Whether anything was left in it."""
    try:
        os.killpg(process.pid, number)
    except (ProcessLookupError, PermissionError):
        return False
    return True


def _answer(code: int, output: bytearray, errors: bytearray, asked: bool, children: bool) -> Answer:
    shown = output.decode(errors="replace")
    last = errors.decode(errors="replace").strip().rpartition("\n")[2][-200:]
    said = f", saying {last!r}" if last else ""
    terminated = asked and code in (-signal.SIGTERM, 128 + signal.SIGTERM)
    if not output and (terminated or code == GAVE_UP):
        how = "ended on SIGTERM" if terminated else "gave up with exit code 3"
        return Answer((), "slow", f"the solver {how}{said}", shown, children)
    if code and not terminated:
        how = f"exited with code {code}" if code > 0 else f"died: {signal.strsignal(-code)}"
        return Answer((), "crash", f"the solver {how}{said}", shown, children)
    try:
        lines = [line for _, line in decode(output).filled() if line[0] != "%"]
    except InputError:
        return Answer((), "garbage", "the output is not text", shown, children)
    return Answer(lines, None, "", shown, children)
