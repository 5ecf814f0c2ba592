"""Rows of cells, wherever they came from, and labels as a CSV file holds them."""

import re
from array import array
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, dropwhile, islice
from operator import eq
from typing import TypeAlias

from tfvs_checker.formats.cells import NUMERIC
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

Row: TypeAlias = tuple[int, list[str]]  # a line's number and its cells

SAMPLE = 40  # the rows that detection looks at first
TOP = 12  # the rows among which a header may be
MAX_CELLS = 20_000_000  # where a file need not spend a byte on an empty cell
_BATCH = 256  # rows that are turned into columns at a time
# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![0-9]+$))")


@dataclass(frozen=True)
class Body:
    """The rows below a header, by column. `lines` has the number of each row."""

    lines: Sequence[int]
    columns: list[list[str]]


@dataclass(frozen=True, eq=False)
class Table:
    """Rows that are not blank. Their cells may still have spaces around them.

    `unit` is what the rows' numbers count. `headed` says that the first row is known to be a
    header, as the keys of JSON objects are. Cells that a program made are `exact`: spaces around
    them count. `remarks` are the comments above the first row.
    """

    source: Callable[[], Iterator[Row]]
    delimiter: str | None = None
    unit: str = "line"
    headed: bool = False
    exact: bool = False
    remarks: tuple[str, ...] = ()
    _bodies: dict[object, Body] = field(default_factory=dict)

    @classmethod
    def under(cls, headings: Sequence[str], rows: Sequence[Row], unit: str) -> "Table":
        """A table whose header is known."""
        return cls([(0, list(headings)), *rows].__iter__, unit=unit, headed=True, exact=True)

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), SAMPLE))

    @cached_property
    def width(self) -> int:
        """The number of cells in a typical row, without empty ones at its end."""
        widths = [len(trimmed(cells)) for _, cells in self.head[len(self.head) // 2 :]]
        return max(widths, key=lambda width: (widths.count(width), width), default=0)

    def rows(self) -> Iterator[Row]:
        if self.exact:
            return self.source()
        return ((number, [*map(str.strip, cells)]) for number, cells in self.source())

    def below(self, skip: int) -> "Table":
        """The table without its first lines."""
        return Table(lambda: (row for row in self.source() if row[0] > skip), unit=self.unit)

    def tops(self, skip: int | None) -> range:
        """The rows of `head` at which the table may start, if `skip` lines are gone already."""
        return range(min(len(self.head), TOP if skip is None and not self.headed else 1))

    def lines_above(self, row: int, skip: int | None) -> int:
        """What to skip so that a row of `head` comes first."""
        return self.head[row][0] - 1 if row else skip or 0

    def body(self, skip: int, header: bool | None, width: int) -> Body:
        """All the cells below a title and a header. Every row must have the width."""
        key = skip, bool(header), width
        if key not in self._bodies:
            rows = dropwhile(lambda row: 0 < row[0] <= skip, self.source())
            self._bodies[key] = self._by_column(islice(rows, bool(header), None), width)
        return self._bodies[key]

    def _by_column(self, rows: Iterator[Row], width: int) -> Body:
        lines, stripped = array("Q"), _Stripped().__getitem__
        columns: list[list[str]] = [[] for _ in range(width)]
        while batch := list(islice(rows, _BATCH)):
            numbers, cells = zip(*batch, strict=True)
            for number, row in batch if {*map(len, cells)} != {width} else ():
                found = len(trimmed([*map(str.strip, row)]))
                if not len(row) >= width >= found:
                    cause = f"expected {width} cells, not {found}, in {self.shown(row)}"
                    raise self.error(cause, number)
            lines.extend(numbers)
            for column, part in zip(columns, zip(*cells, strict=False), strict=False):
                column += part if self.exact else map(stripped, part)
        return Body(lines, columns)

    def error(self, cause: str, number: int, kind: type[InputError] = InputError) -> InputError:
        """An error in the row of this number."""
        if self.unit == "line" or not number:
            return kind(cause, line=number or None)
        return kind(f"{self.unit} {number}: {cause}")

    def require_title(self, skip: int, names: Container[str], cells: int = 1) -> None:
        """Rows that were taken for a title must not be numbers, or start with a node."""
        for number, row in self.head:
            filled = [label(cell) for cell in row if cell]
            known = any(cell in names for cell in filled[:cells])
            if 0 < number <= skip and (known or all(map(NUMERIC.fullmatch, filled))):
                raise self.error(
                    f"expected {self.width} cells, not {len(filled)}, in {self.shown(row)}. "
                    f"If this is a title, choose --skip {skip}",
                    number,
                )

    def shown(self, row: list[str]) -> str:
        """A row as a message quotes it."""
        return excerpt((self.delimiter or ", ").join(row[:40]))


class _Stripped(dict[str, str]):
    """Equal cells share one string."""

    def __missing__(self, cell: str) -> str:
        self[cell] = cell.strip()
        return self[cell]


def require_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells")


def trimmed(cells: list[str]) -> list[str]:
    """A row without its empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are the numbers from 0 or from 1."""
    return any(all(map(eq, cells, map(str, count(first)))) for first in (0, 1))


def label(cell: str) -> str:
    """The label that a cell stands for: the inverse of `quoted`'s guard against formulas."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def quoted(name: str) -> str:
    """A label as a CSV cell that a spreadsheet shows as text."""
    if not name or name != name.strip() or not name.isprintable():
        raise InputError(f"CSV cannot hold the label {excerpt(name)}: write JSON instead")
    name = "'" + name if _FORMULA.match(name) else name
    return name if re.fullmatch(r"[\w.-]+", name) else '"' + name.replace('"', '""') + '"'
