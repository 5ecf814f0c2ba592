"""A whole table in little memory: each cell is the number of its text."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tfvs_checker.formats.delimited import NumberedRow
from tfvs_checker.trusted.instance import require_node_count
from tfvs_importers.table import TOP, Layout


@dataclass(frozen=True)
class Grid:
    """Where a matrix stands in its sheet.

    Each of the `names` has a row and a column, counted from 0, or None where a cross-tabulation
    has none. `side` is the column with the rows' labels, and `totals` are the rows left out.
    """

    layout: Layout
    names: Sequence[str]
    rows: Sequence[int | None]
    columns: Sequence[int | None]
    note: str
    side: int | None = None
    totals: Sequence[str] = ()


@dataclass(frozen=True)
class Sheet:
    """`rows` hold positions in `texts`, where 0 is the empty cell, and `lines` number the rows."""

    lines: list[int]
    rows: list[Sequence[int]]
    texts: list[str]

    @classmethod
    def of(cls, source: Iterable[NumberedRow]) -> "Sheet":
        codes, lines = _Codes(), []
        rows: list[Sequence[int]] = []
        for number, cells in source:
            row = list(map(codes.__getitem__, cells))
            rows.append(bytes(row) if len(codes.texts) <= 256 else array("I", row))
            lines.append(number)
            require_node_count(len(rows) - TOP)
        return cls(lines, rows, codes.texts)

    def row(self, i: int) -> list[str]:
        return list(map(self.texts.__getitem__, self.rows[i]))

    def cell(self, i: int, j: int) -> str:
        return self.texts[self.rows[i][j]] if j < len(self.rows[i]) else ""

    def column(self, j: int, start: int) -> list[str]:
        return [self.cell(i, j) for i in range(start, len(self.rows))]

    def filled(self, i: int) -> int:
        """The length of a row without its empty cells at the end."""
        row = self.rows[i]
        return next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)


class _Codes(dict[str, int]):
    """Numbers the texts as they appear. Cells that differ only in outer spaces share a number."""

    def __init__(self) -> None:
        self.texts = ["", "0", "1"]  # the commonest entries fit a byte, however many labels follow
        super().__init__({text: code for code, text in enumerate(self.texts)})

    def __missing__(self, cell: str) -> int:
        if (text := cell.strip()) not in self:
            self[text] = len(self.texts)
            self.texts.append(text)
        self[cell] = self[text]
        return self[cell]
