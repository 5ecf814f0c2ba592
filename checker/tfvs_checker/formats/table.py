"""Delimited text as people save it: the delimiter, quotes, comments, titles and decimal marks."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt, parse_number
from tfvs_checker.formats.files import Text

Row: TypeAlias = tuple[int, list[str]]  # a line's number and its cells

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
SAMPLE = 40  # rows that decide the delimiter and the header
NUMERIC = re.compile(r"[+-]?(?=[.,]?[0-9])[0-9.,]+(?:[eE][+-]?[0-9]+|/[0-9]+)?")
_COMMENT = re.compile(r"\s*(?:[#%]+(?:\s|$)|sep=.\s*$)")
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S+')
# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![0-9]+$))")


@dataclass(frozen=True)
class Table:
    """Rows of cells. `head` is the first few, and `width` the number of cells in a typical one."""

    text: Text
    delimiter: str
    head: list[Row]
    width: int

    @classmethod
    def of(cls, text: Text, delimiter: str | None = None) -> "Table":
        """The delimiter is the first that splits most of the rows, and the last of them."""
        lines = list(islice(_data_lines(text), SAMPLE))
        for candidate in [delimiter] if delimiter else DELIMITERS:
            head = list(_rows(lines, candidate, strict=False))
            split = [len(trimmed(cells)) > 1 for _, cells in head]
            if 2 * sum(split) > len(split) or split[-1:] == [True]:
                break
        # An empty diagonal leaves a matrix's last row short, so take the widest of the last two.
        widths = [len(trimmed(cells)) for _, cells in head[len(head) // 2 :]]
        width = max(widths, key=lambda w: (widths.count(w), w), default=0)
        return cls(text, candidate, head, width)

    def rows(self, skip: int = 0) -> Iterator[Row]:
        return islice(_rows(_data_lines(self.text), self.delimiter), skip, None)

    def notes(self, title: Sequence[Row], names: Collection[str]) -> list[str]:
        """Say how the table was read. Rows taken for a title must not look like data."""
        for number, cells in title:
            filled = list(filter(None, cells))
            if label(filled[0]) in names or all(map(NUMERIC.fullmatch, filled)):
                raise InputError(f"expected {self.width} cells, not {len(filled)}", line=number)
        skipped = [f"title down to line {title[-1][0]} skipped"] if title else []
        return [f"separated by {DELIMITERS[self.delimiter]}", *skipped]


def _data_lines(text: Text) -> Iterator[tuple[int, str]]:
    for number, line in text.lines():
        if line.strip(" \t,;|") and not _COMMENT.match(line):
            yield number, line


def _rows(lines: Iterable[tuple[int, str]], delimiter: str, strict: bool = True) -> Iterator[Row]:
    for number, line in lines:
        if '"' not in line:
            cells = line.split() if delimiter == " " else [*map(str.strip, line.split(delimiter))]
        elif strict and line.count('"') % 2 and re.search(rf'(?:^|[{delimiter}])\s*"', line):
            raise InputError("a quotation mark is not closed", line=number)
        else:
            cells = split_quoted(line, delimiter, number)
        if any(cells):
            yield number, cells


def split_quoted(line: str, delimiter: str, number: int) -> list[str]:
    """The cells of a line that has quotation marks."""
    if delimiter == " ":
        words = _WORD.findall(line)
        return [w[1:-1].replace('""', '"').strip() if w[0] == '"' == w[-1] else w for w in words]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"the row cannot be split: {error}", line=number) from None
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    """A row without its empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are the numbers from 0 or from 1."""
    return any(cells == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def label(cell: str) -> str:
    """The label that a cell stands for: the inverse of `quoted`'s guard against formulas."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def quoted(name: str) -> str:
    """A label as a CSV cell that a spreadsheet shows as text."""
    if not name or name != name.strip() or not name.isprintable():
        raise InputError(f"CSV cannot hold the label {excerpt(name)}: write JSON instead")
    name = "'" + name if _FORMULA.match(name) else name
    return name if re.fullmatch(r"[\w.-]+", name) else '"' + name.replace('"', '""') + '"'


class Numbers(dict[str, Fraction]):
    """The value of each cell, under the decimal mark that the cells as a whole show."""

    def __init__(self, cells: Iterable[str], delimiter: str, decimal: str | None) -> None:
        if decimal is None:
            cells = list(cells)
            decimal = next(filter(None, map(_decimal_mark, cells)), None)
            # Semicolons suggest a locale in which a point groups thousands.
            # So do tabs, if only some of the numbers have a point.
            mixed = delimiter == "\t" and any(cell.isdigit() for cell in cells)
            if not (decimal or delimiter == ";" or mixed or any("," in cell for cell in cells)):
                decimal = "."
        self.decimal = decimal

    def __missing__(self, cell: str) -> Fraction:
        if self.decimal is None and _THOUSAND.fullmatch(cell):
            raise InputError(
                f"{excerpt(cell)} is ambiguous: its mark may be decimal or group thousands. "
                "Name the decimal mark with --decimal , or --decimal ."
            )
        mark = self.decimal or "."
        group = "[ \xa0\u202f'" + ("," if mark == "." else ".") + "]"
        plain = cell
        if re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+(?:[{mark}][0-9]*)?", cell):
            plain = re.sub(group, "", cell)
        if mark == "," and "." in plain:
            raise InputError(f"{excerpt(cell)} has a point, and the decimal mark is a comma")
        self[cell] = parse_number(plain.replace(mark, "."))
        return self[cell]


_THOUSAND = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark, if this cell alone shows it."""
    marks = re.findall("[.,]", cell)
    if not marks or _THOUSAND.fullmatch(cell) or not re.search("[0-9]", cell):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
