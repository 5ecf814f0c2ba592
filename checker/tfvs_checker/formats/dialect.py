"""How an answer names its nodes, where that cannot be told from the answer itself."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt


@dataclass(frozen=True)
class Dialect:
    """`answer_from` is the number of the first node, or None if the answer uses the labels.

    With `count_first`, the number of nodes in the answer comes before them.
    """

    answer_from: int | None = None
    count_first: bool = False

    def __post_init__(self) -> None:
        if repr(self.answer_from) not in ("None", "0", "1"):  # by repr, since True and 1.0 equal 1
            raise InputError("--answer-from must be 0 or 1")

    @property
    def options(self) -> list[str]:
        """The words that ask for this dialect on the command line."""
        first = [] if self.answer_from is None else ["--answer-from", str(self.answer_from)]
        return [*first, "--count-first"] if self.count_first else first

    def __str__(self) -> str:
        return " ".join(self.options) or "neither --answer-from nor --count-first"

    def others(self) -> Iterator["Dialect"]:
        """Every other dialect, the nearest first."""
        for first in dict.fromkeys((self.answer_from, None, 0, 1)):
            for count in self.count_first, not self.count_first:
                if (other := Dialect(first, count)) != self:
                    yield other

    def named(self, instance: Instance) -> Instance:
        """The instance under the names that an answer uses."""
        if self.answer_from is None:
            return instance
        n = len(instance.nodes)
        in_order = any(instance.names == tuple(map(str, range(i, i + n))) for i in (0, 1))
        if not in_order and all(name.isdecimal() for name in instance.names):
            raise InputError(
                "--answer-from is ambiguous here: the labels are numbers that do not count up "
                "from 0 or 1, so it may mean their order or their values. Name the nodes by their "
                "labels, or check against the numbered file that the solver read"
            )
        return replace(instance, nodes=tuple(range(self.answer_from, self.answer_from + n)))

    def positions(self, answer: Iterable[Hashable], instance: Instance) -> list[int]:
        """The positions of the nodes in an answer that is Python's data, and no text to parse."""
        items = list(answer)
        if self.count_first:
            count = str(items.pop(0)) if items else None
            require_count(count, found=len(items))
        return self.named(instance).positions(items)


PLAIN = Dialect()


def require_count(word: str | None, found: int) -> None:
    """Refuse an answer whose first word is not the number of nodes after it."""
    if word is None or not re.fullmatch("[0-9]{1,18}", word):
        start = "is empty" if word is None else f"starts with {excerpt(word)}"
        raise InputError(f"--count-first expects a count, and the answer {start}")
    if int(word) != found:
        raise InputError(f"the answer's count is {word}, and the number of nodes after it {found}")
