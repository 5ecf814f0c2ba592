"""Where a sweep's tasks run. Leaving either context drops the unfinished tasks."""

import logging
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing import active_children
from time import monotonic, sleep
from typing import Protocol, TypeAlias

from tfvs_checker.trusted.errors import InputError, LimitReached, needing

_PATIENCE_SECONDS = 10


class Task(Protocol):
    """What the futures of Dask and of the standard library have in common."""

    def done(self) -> bool: ...
    def result(self) -> dict[str, int]: ...


Work: TypeAlias = Callable[[], dict[str, int]]
Submit: TypeAlias = Callable[[Work], Task]


def _die_quietly() -> None:
    """In a worker: leave Ctrl-C to the parent, and drop the parent's handler of SIGTERM."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def processes(jobs: int | None) -> Iterator[Submit]:
    """Processes on this machine. They ignore Ctrl-C, and are killed when the context is left."""
    others = set(active_children())
    with ProcessPoolExecutor(jobs, initializer=_die_quietly) as pool:
        try:
            yield pool.submit
        except BrokenExecutor:
            raise LimitReached("a process of the sweep was killed") from None
        finally:
            for worker in set(active_children()) - others:  # or the pool would finish its queue
                worker.kill()


@contextmanager
def cluster(address: str) -> Iterator[Submit]:
    """A Dask cluster, whose scheduler drops a client's tasks when the client closes.

    No task is cancelled, as those of Dask's `get_executor` would be. A cancellation races with
    the task's result and with the closing of the connection, and the loser prints a traceback.
    """
    with needing("dask"):
        distributed = import_module("distributed")
    # It logs a traceback, as mere information, for any message that the closing overtakes.
    logging.getLogger("distributed.batched").setLevel(logging.WARNING)
    try:
        client = distributed.Client(address, timeout=_PATIENCE_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler: {error}") from None
    latest = None

    def submit(work: Work) -> Task:
        nonlocal latest
        latest = client.submit(work, pure=False)
        task: Task = latest
        return task

    def on_its_way() -> bool:
        """Whether the scheduler has yet to hear of the latest task."""
        if latest is None or latest.done():
            return False
        states = client.sync(client.scheduler.get_task_status, keys=[latest.key])
        return states[latest.key] is None

    with client:
        try:
            yield submit
        except (CancelledError, distributed.KilledWorker) as error:
            raise LimitReached(f"the Dask cluster dropped a task: {error}") from None
        finally:
            # The scheduler takes tasks in order, in the background. One that it takes after the
            # client has closed is never dropped, and its result is sent down a closed connection.
            deadline = monotonic() + _PATIENCE_SECONDS
            with suppress(OSError):
                while on_its_way() and monotonic() < deadline:
                    sleep(0.05)
