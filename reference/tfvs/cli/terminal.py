"""Progress, signals and the last word of a command."""

import json
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from time import monotonic
from typing import TypeVar

T = TypeVar("T")


def note(text: object) -> None:
    """Print to standard error, after what standard output has so far."""
    sys.stdout.flush()
    print(text, file=sys.stderr)


def print_json(document: object) -> None:
    print(json.dumps(document))


def several(items: Iterator[T]) -> tuple[bool, Iterator[T]]:
    """Whether there is more than one item, and all of them."""
    head = list(islice(items, 2))
    return len(head) > 1, chain(head, items)


@contextmanager
def progress() -> Iterator[Callable[[str], bool]]:
    """A function that shows a status line, on a terminal and once the work has taken a second."""
    started, wanted = monotonic(), sys.stderr.isatty()
    updates: list[Callable[[str], None]] = []
    with ExitStack() as stack:

        def watch(status: str) -> bool:
            if wanted and not updates and monotonic() - started > 1:
                from rich.console import Console  # too slow to load for a short run

                spinner = Console(stderr=True).status(status)
                updates.append(stack.enter_context(spinner).update)
            for update in updates:
                update(f"{status} ({monotonic() - started:.0f} s)")
            return False

        yield watch


@contextmanager
def stop_requests() -> Iterator[list[int]]:
    """Collect Ctrl-C and SIGTERM instead of dying. A second Ctrl-C has its usual effect."""
    received: list[int] = []

    def handle(number: int, _: object) -> None:
        if number == signal.SIGINT and number in received:
            raise KeyboardInterrupt
        received.append(number)

    previous = {number: signal.signal(number, handle) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
