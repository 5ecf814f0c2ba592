"""Computations that pause often, so that they can take turns, and limits and signals are heard."""

import os
from collections.abc import Generator, Iterable, Sequence
from itertools import islice
from math import inf
from threading import Thread
from typing import Generic, TypeAlias, TypeVar

from tfvs.engine import tuning

T = TypeVar("T")
# At each pause a task yields the work that it did since the last. A unit of work is about a
# microsecond, but it is counted and never timed, so every run takes the same course.
Task: TypeAlias = Generator[int, None, T]


class Driver(Generic[T]):
    """The one way to run a task: a stretch at a time. `result` exists once it has `ended`."""

    result: T

    def __init__(self, task: Task[T]) -> None:
        self._task = task
        self.work = 0  # so far
        self.ended = False

    def advance(self, least: float = 0) -> int:
        """Go on to the next pause, and further until this much work is done. Returns that work."""
        done = 0
        try:
            done += next(self._task)
            while done < least:
                done += next(self._task)
        except StopIteration as end:
            self.result = end.value
            self.ended = True
        self.work += done
        return done


def finish(task: Task[T]) -> T:
    """Run a task to its end, with no limit."""
    driver = Driver(task)
    driver.advance(inf)
    return driver.result


def within(work: int, task: Task[T]) -> Task[T | None]:
    """A task's result, or None if it needs more work than this. It can then be resumed."""
    driver = Driver(task)
    while driver.work <= work:
        done = driver.advance()
        if driver.ended:
            return driver.result
        yield done
    return None


def in_strides(stride: int, task: Task[T]) -> Task[T]:
    """The same task with fewer pauses, since each one passes through all the callers."""
    driver = Driver(task)
    while not driver.ended:
        yield driver.advance(stride)
    return driver.result


def side_by_side(tasks: Sequence[Task[T]]) -> Task[list[T | None]]:
    """One turn for each task, on threads. Returns the results, with None for each that goes on.

    The tasks share nothing, and a turn is a fixed amount of work. So the number of threads changes
    only the time.
    """
    drivers = [Driver(task) for task in tasks]
    errors: list[Exception] = []

    def turns(group: Sequence[Driver[T]]) -> None:
        try:
            for driver in group:
                driver.advance(tuning.THREAD_TURN)
        except Exception as error:  # such as MemoryError, which the caller must hear of
            errors.append(error)

    count = min(threads(), len(tasks))
    helpers = [Thread(target=turns, args=[drivers[i::count]]) for i in range(1, count)]
    for helper in helpers:
        helper.start()
    try:
        turns(drivers[::count])
    finally:
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
    yield sum(driver.work for driver in drivers)
    return [driver.result if driver.ended else None for driver in drivers]


def in_parallel(tasks: Iterable[Task[T]]) -> Task[list[T]]:
    """All the results, in order, of tasks that never return None. A few run side by side."""
    waiting = enumerate(tasks)
    running = dict(islice(waiting, tuning.WIDTH))
    results: dict[int, T] = {}
    while running:
        ended = yield from side_by_side([*running.values()])
        for i, result in zip([*running], ended, strict=True):
            if result is not None:
                results[i] = result
                del running[i]
        running.update(islice(waiting, tuning.WIDTH - len(running)))
    return [results[i] for i in range(len(results))]


def threads() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
