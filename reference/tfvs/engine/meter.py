"""Limits on work, memory and time. Only the clock and an interruption are not deterministic."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import Protocol, TypeVar

from tfvs.engine import compiled, tuning
from tfvs.engine.check_time import check_seconds
from tfvs.engine.race import Proof
from tfvs.engine.tasks import Driver, Task

T = TypeVar("T")

MEMORY = 2_000_000_000
_SIGNAL = "interrupted"
_TIME = "the time limit was reached"


class Stopped(Exception):
    """The time is up, or the user asked to stop."""


class Sized(Protocol):
    @property
    def memory(self) -> int: ...


@dataclass
class Meter:
    """Runs tasks within the limits. `watch` gets a line on progress, and returns True to stop."""

    seconds: float | None = None
    memory: int = MEMORY
    watch: Callable[[str], bool] = lambda _: False
    checking: bool = False  # whether the answer is checked, which then counts against the seconds
    time_part: float = 1  # the part of the seconds by which the current phase must end
    reserve: float = 0  # seconds kept back for the last steps, which cannot pause
    held: int = 0  # bytes in finished tables
    reached: str | None = None  # the last limit that cut a task short
    started: float = field(default_factory=monotonic)
    _unseen: int = 0  # the work since the last look, in any task, so that many short ones count

    def run(
        self,
        task: Task[T],
        status: Callable[[], str],
        owner: Sized | None = None,
        budget: int | None = None,
        promise: Callable[[], float] = lambda: 1,
        finishing: Callable[[], float] = lambda: 0,
    ) -> T | None:
        """The task's result, or None if it runs out of work or memory. It can be resumed.

        It may use only the part `promise()` of the budget, and of the time that is left. The
        `owner` tells the memory that the task holds, and `status()` is the line on its progress.
        `finishing()` is the seconds that what it has found so far will still take.
        """
        driver = Driver(task)
        part, begun = 1.0, monotonic() - self.started
        self._unseen += tuning.SET_UP
        while budget is None or driver.work <= budget * part:
            if self._unseen >= tuning.LOOK:
                self._unseen = 0
                with self.provisionally():
                    self.reserve += finishing()
                    self.look(status())
                    if owner and self.held + owner.memory > self.memory:
                        self.reached = "the memory budget was reached"
                        break
                    part = promise()
                    if part < 1 and self._past(part, begun):
                        self.reached = _TIME
                        break
            self._unseen += driver.advance()
            if driver.ended:
                return driver.result
        return None

    def check_seconds(self, proofs: Iterable[Proof]) -> float:
        """The time to keep back for these proofs."""
        return check_seconds(proofs) if self.checking and self.seconds is not None else 0

    def keep_back(self, seconds: float) -> bool:
        """Add to the reserve. False, with no change to it, if the limit leaves no room for that."""
        if self.seconds is not None:
            left = self.started + self.seconds - self.reserve - monotonic()
            if seconds > max(left, 0) + tuning.GRACE:
                if self.reached != _SIGNAL:
                    self.reached = _TIME
                return False
        self.reserve += seconds
        return True

    @contextmanager
    def provisionally(self) -> Iterator[None]:
        """Around work whose proofs are not kept: the time kept back for them is then free again."""
        reserve = self.reserve
        try:
            yield
        finally:
            self.reserve = reserve

    def grace(self) -> Callable[[], bool]:
        """A test of whether there is still time for steps that no limit can cut short."""
        end = inf if self.seconds is None else self.started + self.seconds - self.reserve
        if self.reached == _SIGNAL:  # the user's time is up now
            end = min(end, monotonic())
        end = max(end, monotonic()) + tuning.GRACE
        return lambda: monotonic() < end

    def affordable(self) -> int | None:
        """About the work that the time left in this phase allows, if time is limited."""
        if self.seconds is None:
            return None
        used = monotonic() - self.started
        left = max(0, (self.seconds - self.reserve) * self.time_part - used)
        microseconds = int(min(left, tuning.LONGEST_PLAN) * 10**6)
        return microseconds if compiled.module else microseconds // tuning.SPEED_UP

    def look(self, status: str) -> None:
        """Report progress, and raise Stopped if it is time."""
        if self.watch(status):
            self.reached = _SIGNAL
            raise Stopped
        if self._past(self.time_part):
            self.reached = _TIME
            raise Stopped

    def _past(self, part: float, begun: float = 0) -> bool:
        """Whether this part of the time that was left after `begun` seconds is used up."""
        used = monotonic() - self.started - begun
        return self.seconds is not None and used > (self.seconds - self.reserve - begun) * part
