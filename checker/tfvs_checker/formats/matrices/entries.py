"""What the cells of a matrix mean."""

import re
from collections.abc import Collection
from fractions import Fraction

from tfvs_checker.formats.cells import (
    BLANK,
    NUMERIC,
    TRUTH,
    UNPLAYED,
    Numbers,
    is_qualified,
    score_sign,
)
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

HALF = Fraction(1, 2)
_CROSS = re.compile(r"[xX×✗*#\\/■█♦●—–-]+(?: [xX*])*")  # what people put on the diagonal
_POINTS = {
    "1": Fraction(1),
    "+": Fraction(1),
    "½": HALF,
    "=": HALF,
    "0": Fraction(0),
    "-": Fraction(0),
}
_APART = re.compile(r"[01½+=-](?: +[01½+=-])+")
_RUN = re.compile("[01½]+")
_LETTERS: dict[str, Fraction | int] = {
    "w": 1,
    "win": 1,
    "d": HALF,
    "t": HALF,
    "draw": HALF,
    "l": 0,
    "loss": 0,
}


def is_entry(cell: str) -> bool:
    """Whether a cell is more likely to be an entry than a label."""
    if NUMERIC.fullmatch(cell) or cell.lower() in BLANK or cell.lower() in TRUTH:
        return True
    marks = cell in _POINTS or _APART.fullmatch(cell) or _RUN.fullmatch(cell)
    return bool(marks or _CROSS.fullmatch(cell)) or score_sign(cell) is not None


def may_be_entry(cell: str) -> bool:
    return is_entry(cell) or cell.lower() in _LETTERS


def is_void(cell: str) -> bool:
    """Whether a cell holds nothing, as one on the diagonal should."""
    return cell.lower() in BLANK or bool(
        _CROSS.fullmatch(cell) or re.fullmatch(r"0+[.,]?0*%?", cell)
    )


class Entries:
    """The value of each cell, in the one notation that most of the cells show.

    Cells are `games` if each reports a game of its own, as the score 2-1 or the letter L does.
    Such a cell is worth 1, ½ or 0, and needs no cell across the diagonal to be compared with.
    """

    def __init__(self, cells: Collection[str], numbers: Numbers) -> None:
        self._numbers = numbers
        said = [cell for cell in cells if cell.lower() not in UNPLAYED]
        self.games = 2 * sum(self._game(cell) is not None for cell in said) > len(said)
        # Beside 01 or ½½, the cell 10 is a win and a loss, and not ten.
        self._runs = all(map(_RUN.fullmatch, said)) and any(c[0] != "1" and c[1:] for c in said)

    def value(self, cell: str) -> Fraction | None:
        if cell.lower() in UNPLAYED:
            return None
        if self.games:
            if (points := self._game(cell)) is None or is_qualified(cell):
                raise InputError(f"{excerpt(cell)} is not the plain result of one game")
            return points
        if (self._runs and _RUN.fullmatch(cell)) or cell in _POINTS or _APART.fullmatch(cell):
            return sum((_POINTS[mark] for mark in cell.replace(" ", "")), Fraction(0))
        return Fraction(TRUTH[cell.lower()]) if cell.lower() in TRUTH else self._numbers[cell]

    def is_diagonal(self, cell: str) -> bool:
        """A table of win rates has a half there."""
        return is_void(cell) or self.value(cell) in (None, 0, HALF, 50)

    @staticmethod
    def _game(cell: str) -> Fraction | None:
        if (lead := score_sign(cell)) is not None:
            return Fraction(lead + 1, 2)
        return Fraction(_LETTERS[cell.lower()]) if cell.lower() in _LETTERS else None
