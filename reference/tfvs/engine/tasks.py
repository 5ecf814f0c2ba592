"""Computations that pause often, so that they can take turns, and limits and signals are heard."""

import os
from collections.abc import Generator, Iterable, Sequence
from itertools import islice
from threading import Thread
from typing import TypeAlias, TypeVar

from tfvs.engine import tuning

T = TypeVar("T")
# At each pause a task yields the work that it did since the last. A unit of work is about a
# microsecond, but it is counted and never timed, so every run takes the same course.
Task: TypeAlias = Generator[int, None, T]


def finish(task: Task[T]) -> T:
    """Run a task to its end, with no limit."""
    while True:
        try:
            next(task)
        except StopIteration as done:
            result: T = done.value
            return result


def within(work: int, task: Task[T]) -> Task[T | None]:
    """A task's result, or None if it needs more work than this. It can then be resumed."""
    try:
        while work >= 0:
            work -= (done := next(task))
            yield done
    except StopIteration as end:
        result: T = end.value
        return result
    return None


def side_by_side(tasks: Sequence[Task[T]]) -> Task[list[T | None]]:
    """One turn for each task, on threads. Returns the results, with None for each that goes on.

    The tasks share nothing, and a turn is a fixed amount of work. So the number of threads changes
    only the time.
    """
    works = [0] * len(tasks)
    results: list[T | None] = [None] * len(tasks)
    errors: list[Exception] = []

    def turns(first: int, stride: int) -> None:
        for i in range(first, len(tasks), stride):
            try:
                while works[i] < tuning.THREAD_TURN:
                    works[i] += next(tasks[i])
            except StopIteration as end:
                results[i] = end.value
            except Exception as error:  # such as MemoryError, which the caller must hear of
                errors.append(error)

    count = min(threads(), len(tasks))
    helpers = [Thread(target=turns, args=(first, count)) for first in range(1, count)]
    for helper in helpers:
        helper.start()
    try:
        turns(0, count)
    finally:
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
    yield sum(works)
    return results


def in_parallel(tasks: Iterable[Task[T]]) -> Task[list[T]]:
    """All the results, in order. A few tasks at a time are side by side. None may return None."""
    waiting, running, results = enumerate(tasks), dict[int, Task[T]](), dict[int, T]()
    while running := running | dict(islice(waiting, tuning.WIDTH - len(running))):
        ended = yield from side_by_side([*running.values()])
        for i, result in zip([*running], ended, strict=True):
            if result is not None:
                results[i] = result
                del running[i]
    return [results[i] for i in range(len(results))]


def threads() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
