"""What the cells of a matrix mean."""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction

from tfvs_checker.formats.decimals import NUMERIC, CellNumbers
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.cells import is_qualified, is_unplayed, score_sign
from tfvs_importers.vocabulary import BLANK, TRUTH

HALF = Fraction(1, 2)
_CROSS = re.compile(r"[xX×✗*#\\/■█♦●—–-]+(?: [xX*])*")  # on the diagonal, as X, --- or * *
_WON, _LOST = Fraction(1), Fraction(0)
_POINTS = {"1": _WON, "+": _WON, "½": HALF, "=": HALF, "0": _LOST, "-": _LOST}  # as in chess
_APART = re.compile(r"[01½+=-](?: +[01½+=-])+")  # several games, as in "1 ½ 0"
_RUN = re.compile("[01½]+")  # the same with no spaces, as in "1½0"
_LETTERS = {"w": 1, "win": 1, "d": 0, "t": 0, "draw": 0, "l": -1, "loss": -1}  # each with its sign


def is_entry(cell: str) -> bool:
    """Whether a cell is more likely to be an entry than a label."""
    if NUMERIC.fullmatch(cell) or cell.lower() in BLANK or cell.lower() in TRUTH:
        return True
    marks = cell in _POINTS or _APART.fullmatch(cell) or _RUN.fullmatch(cell)
    return bool(marks or _CROSS.fullmatch(cell)) or score_sign(cell) is not None


def may_be_entry(cell: str) -> bool:
    """Whether a cell is an entry, or a letter such as W that may also be a label."""
    return is_entry(cell) or cell.lower() in _LETTERS


def is_void(cell: str) -> bool:
    """Whether a cell holds nothing, as one on the diagonal should."""
    return cell.lower() in BLANK or bool(re.fullmatch(f"{_CROSS.pattern}|0+[.,]?0*%?", cell))


def even_rate(rates: Iterable[Fraction | int | None]) -> Fraction:
    """The rate of a tie, among fractions of 1 or among percentages."""
    return HALF if max(filter(None, rates), default=0) <= 1 else Fraction(50)


def are_counts(values: Iterable[Fraction | int | None]) -> bool:
    """Whether entries could count wins, with a half for a draw. Margins and rates do not."""
    return all(value > 0 and value % HALF == 0 for value in values if value)


class Entries:
    """The value of each cell, in the one notation that most of the cells show.

    Cells are `games` if each reports a game of its own, as the score 2-1 or the letter L does.
    Such a cell is worth 1, ½ or 0, and needs no cell across the diagonal to be compared with.
    """

    def __init__(self, cells: Collection[str], numbers: CellNumbers) -> None:
        self._numbers = numbers
        said = [cell for cell in cells if not is_unplayed(cell)]
        self.games = 2 * sum(_game(cell) is not None for cell in said) > len(said)
        # Beside 01 or ½½, the cell 10 is a win and a loss, and not ten.
        self._runs = all(map(_RUN.fullmatch, said)) and any(c[0] != "1" and c[1:] for c in said)

    def value(self, cell: str) -> Fraction | None:
        """A cell's number or its points, or None if it reports no game."""
        if is_unplayed(cell):
            return None
        if self.games:
            if (points := _game(cell)) is None or is_qualified(cell):
                raise InputError(f"{excerpt(cell)} is not the plain result of one game")
            return points
        if (self._runs and _RUN.fullmatch(cell)) or cell in _POINTS or _APART.fullmatch(cell):
            return sum((_POINTS[mark] for mark in cell.replace(" ", "")), Fraction(0))
        return Fraction(TRUTH[cell.lower()]) if cell.lower() in TRUTH else self._numbers[cell]


def _game(cell: str) -> Fraction | None:
    """1, ½ or 0 for a cell that reports one game, such as W or 2-1, and otherwise None."""
    lead = _LETTERS[cell.lower()] if cell.lower() in _LETTERS else score_sign(cell)
    return None if lead is None else Fraction(lead + 1, 2)
