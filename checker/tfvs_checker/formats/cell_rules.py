"""The two options that speak of a table's cells: --where and --outcomes. Nothing is guessed."""

import re
from collections.abc import Callable, Iterable, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

OUTCOME_KEYS = {"a": 1, "b": -1, "draw": 0, "skip": None}  # the sign for the first side
_LISTED = 12  # values of a column, in a message


class Condition(NamedTuple):
    column: str
    value: str
    wanted: bool  # or else the rows with this value are left out


def conditions(where: Iterable[str] | None) -> list[Condition]:
    """The conditions that the texts of --where state.

    >>> conditions(["season!=2024"])
    [Condition(column='season', value='2024', wanted=False)]
    """
    found = []
    for text in where or ():
        if not (match := re.fullmatch(r"([^=]*?[^=!\s])\s*(!=|=)(.*)", text, re.DOTALL)):
            raise InputError(f"--where {excerpt(text)} must be COLUMN=VALUE or COLUMN!=VALUE")
        found.append(Condition(match[1].strip(), match[3].strip(), match[2] == "="))
    return found


def _meets(cell: str, some: Sequence[Condition]) -> bool:
    """Whether a cell meets its column's conditions. pandas may have saved 2024 as 2024.0."""
    spellings = {cell, cell.removesuffix(".0")} if re.fullmatch(r"-?[0-9]+\.0", cell) else {cell}
    wanted = {one.value for one in some if one.wanted}
    barred = {one.value for one in some if not one.wanted}
    return not spellings & barred and bool(spellings & wanted or not wanted)


class Selection:
    """The rows that --where asks for. Several wanted values of one column are alternatives."""

    def __init__(self, where: Iterable[str], find_column: Callable[[str], int]) -> None:
        self.unwanted = 0  # rows so far
        self.columns: dict[int, list[Condition]] = {}
        for condition in conditions(where):
            self.columns.setdefault(find_column(condition.column), []).append(condition)
        self._verdicts: dict[int, dict[str, bool]] = {j: {} for j in self.columns}

    def takes(self, cells: Sequence[str]) -> bool:
        for j, verdicts in self._verdicts.items():
            cell = cells[j].strip() if j < len(cells) else ""
            if cell not in verdicts:
                verdicts[cell] = _meets(cell, self.columns[j])
            if not verdicts[cell]:
                self.unwanted += 1
                return False
        return True

    def require_met(self) -> None:
        """Once all rows have passed: if none was taken, say what their cells were."""
        for j, seen in self._verdicts.items():
            if seen and not any(seen.values()):
                name = excerpt(self.columns[j][0].column)
                cells = ", ".join(map(excerpt, list(seen)[:_LISTED]))
                raise InputError(f"--where leaves no row: column {name} has {cells}")


class OutcomePatterns:
    """The patterns of --outcomes. A comma starts a new one only before a word and "=".

    >>> OutcomePatterns("a=A>*,draw=A=B,skip=void, no score").keys_of("A=B")
    ['draw']
    """

    def __init__(self, outcomes: str) -> None:
        self._patterns = []
        for part in re.split(r",(?=\s*\w+\s*=)", outcomes):
            key, equals, pattern = map(str.strip, part.partition("="))
            if not equals or key not in OUTCOME_KEYS:
                raise InputError(
                    f"--outcomes {excerpt(outcomes)} must give KEY=PATTERN, with keys among "
                    f"{', '.join(OUTCOME_KEYS)}"
                )
            # In brackets, the other wildcards of fnmatch stand for themselves.
            self._patterns.append((key, re.sub(r"[?\[]", r"[\g<0>]", pattern)))

    def keys_of(self, cell: str) -> list[str]:
        """The key that a cell matches, or none. Two are an error."""
        keys = sorted({key for key, pattern in self._patterns if fnmatchcase(cell, pattern)})
        if len(keys) > 1:
            raise InputError(f"{excerpt(cell)} matches both {keys[0]} and {keys[1]} in --outcomes")
        return keys
