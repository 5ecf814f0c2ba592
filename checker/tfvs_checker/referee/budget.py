"""The referee's limit on work. It counts steps, so that a verdict is the same on every machine."""

from collections.abc import Callable
from dataclasses import dataclass

STEPS = 20_000_000  # a step takes about a microsecond
_LOOK = 50_000  # steps between two looks at the limits


class Undecided(Exception):
    """The referee could not settle something. The message says what."""


@dataclass
class Budget:
    """`stop` hears what is being done, and returns True to end it."""

    steps: float = STEPS
    stop: Callable[[str], bool] = lambda _: False
    spent: int = 0
    looked: int = 0

    def spend(self, steps: int, task: str) -> None:
        """Count steps of a task. Raises Undecided past the limit, or if `stop` says so."""
        self.spent += steps
        if self.spent > self.steps:
            raise Undecided(f"the limit on work was reached while {task}")
        if self.spent - self.looked > _LOOK:
            self.looked = self.spent
            if self.stop(task):
                raise Undecided(f"the check was stopped while {task}")
