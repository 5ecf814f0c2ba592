"""What an entry of the ledger is, and what running it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

Strength: TypeAlias = Literal["proved", "exhaustive", "sampled", "witness"]
# In print. No entry proves a whole result of the paper, so none may look as if it did.
WORDS: dict[Strength, str] = {
    "proved": "step proved",
    "exhaustive": "exhaustive",
    "sampled": "sampled",
    "witness": "witness",
}
# A statement: SMT-LIB text that is unsatisfiable if it is true, or a function that decides it.
# None means that the function could not tell.
Test: TypeAlias = str | Callable[[], bool | None]


class Refuted(Exception):
    """A function's way to say that its statement is false, and why."""


@dataclass(frozen=True)
class Entry:
    """It holds if every goal is shown true, and every negative control is shown false.

    `strength` is that of `statement` alone. `results` names the results that the statement is a
    step or a test of, with commas between. `scope` says what the machine did, and what it left
    out. `control` says how the controls differ from the goals.
    """

    name: str
    results: str
    strength: Strength
    statement: str
    scope: str
    control: str
    goals: Sequence[Test]
    controls: Sequence[Test]


@dataclass(frozen=True)
class Outcome:
    """An entry's result. `problem` says why it does not hold, and `cvc5` what cvc5 made of it."""

    name: str
    holds: bool
    strength: Strength
    scope: str
    statement: str
    results: str
    problem: str | None = None
    undecided: bool = False
    cvc5: str | None = None
