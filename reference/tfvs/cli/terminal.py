"""Progress, signals and the last word of a command."""

import io
import json
import os
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from time import monotonic
from types import FrameType
from typing import TypeVar

from tfvs_checker.trusted.errors import LimitReached

T = TypeVar("T")
LOG_SECONDS = 10.0  # between two lines of progress, where standard error is no terminal
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def open_streams() -> None:
    """Make both outputs UTF-8. A closed standard stream must not end the work before its time.

    A closed standard output fails on the first write instead, as a full one does.
    """
    for name, mode, access in (
        ("stdin", "r", os.O_RDONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def discard(descriptor: int) -> None:
    """Give up on a stream that has failed, or Python fails on it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def note(text: object) -> None:
    """Print to standard error, after what standard output has so far."""
    sys.stdout.flush()
    tell(text)


def tell(text: object) -> None:
    """Print to standard error, with no control character. If that fails, the work goes on."""
    try:
        print("\n".join(map(_escaped, str(text).split("\n"))), file=sys.stderr)
    except OSError:
        discard(2)


def _escaped(line: str) -> str:
    """A line with its control characters written out, as Python writes them in a string."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], line)


def print_json(document: object) -> None:
    print(json.dumps(document))


def several(items: Iterator[T]) -> tuple[bool, Iterator[T]]:
    """Whether there is more than one item, and all of them."""
    head = list(islice(items, 2))
    return len(head) > 1, chain(head, items)


@contextmanager
def progress(logging: bool = False) -> Iterator[Callable[[str], bool]]:
    """A function that shows a status line, on a terminal and once the work has taken a second.

    Where standard error is no terminal, it prints a plain line now and then, if `logging`.
    It returns False, so that a meter, which would stop on True, can take it as its `watch`.
    """
    started, on_terminal = monotonic(), sys.stderr.isatty()
    logged = started
    updates: list[Callable[[str], None]] = []  # the spinner's, once it has started
    with ExitStack() as stack:

        def watch(status: str) -> bool:
            nonlocal logged
            if logging and not on_terminal and monotonic() - logged > LOG_SECONDS:
                logged = monotonic()
                note(f"{status} ({logged - started:.0f} s)")
            if on_terminal and not updates and monotonic() - started > 1:
                from rich.console import Console  # too slow to load for a short run

                spinner = Console(stderr=True).status(status)
                updates.append(stack.enter_context(spinner).update)
            for update in updates:
                update(f"{status} ({monotonic() - started:.0f} s)")
            return False

        yield watch


@contextmanager
def stop_requests() -> Iterator[list[int]]:
    """Collect Ctrl-C, SIGTERM and SIGHUP instead of dying. A second Ctrl-C has its usual effect."""
    received: list[int] = []

    def handle(number: int, _: object) -> None:
        if number == signal.SIGINT and number in received:
            raise KeyboardInterrupt
        received.append(number)

    with _handling(handle, signal.SIGINT):
        yield received


@contextmanager
def undecided_if_stopped() -> Iterator[None]:
    """Around work that has no partial result: those signals end it at once, with exit 3."""
    try:
        with _handling(signal.default_int_handler):
            yield
    except KeyboardInterrupt:
        raise LimitReached("interrupted") from None


@contextmanager
def _handling(handler: Callable[[int, FrameType | None], object], *more: int) -> Iterator[None]:
    """Use a handler for SIGTERM, for `more` signals, and for SIGHUP unless nohup ignores it."""
    numbers = [signal.SIGTERM, *more]
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    previous = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, before in previous.items():
            signal.signal(number, before)
