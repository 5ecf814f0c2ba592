"""The account of a reading, and the one place that words it. No verdict rests on it."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Account:
    """`what` the input was, its `size`, and what was `left_out`: these make the short report.

    The whole one adds the `details`, and the `options` that read the input so again. Where a rule
    has made arcs of the results, `wins` and `ties` keep each node's real ones, as bitsets.
    """

    what: str
    size: str = ""
    left_out: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    options: str = ""
    wins: tuple[int, ...] = ()
    ties: tuple[int, ...] = ()

    def adding(self, fact: str) -> "Account":
        """The same with a further fact on what was read."""
        return replace(self, what=f"{self.what}, {fact}")

    @property
    def brief(self) -> list[str]:
        """A line on what was read, and one on anything left out."""
        lines = [f"{self.what}: {self.size}" if self.size else self.what]
        if self.left_out:
            lines.append(f"left out: {', '.join(self.left_out)}")
        return lines

    def worded(self) -> str:
        """The whole report: "WHAT: SIZE; left out: ...; in full: ...; options: ..."."""
        parts = self.brief
        if self.details:
            parts.append(f"in full: {', '.join(self.details)}")
        if self.options:
            parts.append(f"options: {self.options}")
        text = _Worded("; ".join(parts))
        text.account = self
        return text


class _Worded(str):
    """The public attributes `reading` are text. Ours keep the value that they were made from."""

    account: Account


def account_of(reading: str) -> Account:
    """The value behind a reading. Any other text only says what was read."""
    return reading.account if isinstance(reading, _Worded) else Account(reading)


def summary(reading: str) -> str:
    """The short report, as a command prints it."""
    return "read as " + "\n".join(account_of(reading).brief)
