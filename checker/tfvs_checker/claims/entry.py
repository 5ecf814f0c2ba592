"""What an entry of the ledger is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

Strength: TypeAlias = Literal["proved", "exhaustive", "sampled"]
# A statement: SMT-LIB text that is unsatisfiable if it is true, or a function that decides it.
# None means that the function could not tell.
Test: TypeAlias = str | Callable[[], bool | None]


@dataclass(frozen=True)
class Entry:
    """It holds if every goal is shown true, and every negative control is shown false.

    `scope` says what the machine did, and what is left to an argument on paper. `control` says
    how the controls differ from the goals.
    """

    name: str
    results: str
    strength: Strength
    statement: str
    scope: str
    control: str
    goals: Sequence[Test]
    controls: Sequence[Test]
