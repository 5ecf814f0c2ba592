"""Adjacency matrices and matrices of win counts, labelled or bare. Row i, column j is i → j."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import gt, itemgetter, or_
from typing import TypeVar

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt
from tfvs_checker.formats.files import located
from tfvs_checker.formats.majority import majority
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.rows import digits_of, row_of, unweighted
from tfvs_checker.formats.table import (
    NUMERIC,
    Numbers,
    Row,
    Table,
    counts_up,
    label,
    quoted,
    trimmed,
)
from tfvs_checker.instance import Instance, require_node_count

Cell = TypeVar("Cell")

_EMPTY = {"", "-", "–", "—", ".", "na", "nan", "n/a", "<na>"}
_TRUTH = {"true": "1", "false": "0", "wahr": "1", "falsch": "0", "vrai": "1", "faux": "0"}


@dataclass(frozen=True)
class _Layout:
    """Where the entries are: below `skip` rows, and right of the row labels if there are any."""

    n: int
    title: int
    columns: list[str] | None
    row_labels: bool

    @property
    def skip(self) -> int:
        return self.title + (self.columns is not None)


def read_matrix(table: Table, options: Options) -> Instance:
    layout = _layout(table, options)
    require_node_count(layout.n)
    labels: list[str] = []
    cells: set[str] = set()
    for _, row in _entries(table, layout, range(layout.n), labels):
        cells.update(row)
    names, order, note = _names(layout, labels, options)
    notes = [*table.notes(table.head[: layout.title], set(names) - {"0", "1"}), note]
    numbers = Numbers(sorted(cells), table.delimiter, options.decimal)
    values: dict[str, Fraction | None] = {}

    def rows() -> Iterator[list[str]]:
        for i, (number, row) in enumerate(_entries(table, layout, order, [])):
            row[i] = "" if row[i] in ("x", "X") else row[i]
            with located(line=number):
                values.update({c: _value(c, numbers) for c in sorted(set(row) - values.keys())})
                _require_no_loop(names[i], values[row[i]])
            yield row

    return from_values(names, rows, values, options, *notes)


def from_values(
    names: Sequence[str],
    rows: Callable[[], Iterable[Sequence[Cell]]],
    values: Mapping[Cell, Fraction | None],
    options: Options,
    *notes: str,
) -> Instance:
    """Entries of 0 and 1 alone are arcs. Any other, or a missing one, makes them win counts."""
    cells: set[Cell] = set()
    for i, row in enumerate(rows()):
        _require_no_loop(names[i], values[row[i]])
        cells.update(row[:i], row[i + 1 :])
    if options.format != "wins" and all(values[cell] in (0, 1) for cell in cells):
        digit = {cell: "1" if value == 1 else "0" for cell, value in values.items()}
        out = [row_of("".join(map(digit.__getitem__, row))) for row in rows()]
        return unweighted(names, out, "adjacency matrix", *notes)
    if options.format == "matrix":
        raise InputError("an adjacency matrix holds only 0 and 1; see --format wins")

    rank = {
        value: i
        for i, value in enumerate(sorted({Fraction(0), *(v for v in values.values() if v)}))
    }
    code = {cell: rank[value or Fraction(0)] - rank[Fraction(0)] for cell, value in values.items()}
    counts = [array("i", map(code.__getitem__, row)) for row in rows()]
    beats, met = [], []
    for wins, losses in zip(counts, zip(*counts, strict=True), strict=True):
        beats.append(row_of("".join(map("01".__getitem__, map(gt, wins, losses)))))
        met.append(row_of("".join(map("01".__getitem__, map(bool, map(or_, wins, losses))))))
    return majority(names, beats, met, options, "a matrix of win counts", *notes)


def _require_no_loop(name: str, value: Fraction | None) -> None:
    if value not in (None, 0, Fraction(1, 2)):  # a table of win rates has the half
        raise InputError(f"node {excerpt(name)} has a loop: its diagonal entry is not 0")


def _value(cell: str, numbers: Numbers) -> Fraction | None:
    word = cell.lower()
    return None if word in _EMPTY else numbers[_TRUTH.get(word, cell)]


def _is_entry(cell: str) -> bool:
    return bool(NUMERIC.fullmatch(cell)) or cell.lower() in {*_EMPTY, *_TRUTH}


def _layout(table: Table, options: Options) -> _Layout:
    """Tell title, header and row labels from the entries, by their words and by the counts."""
    head = [cells for _, cells in table.head]
    count = sum(1 for _ in table.rows())
    title = 0
    while title + 1 < len(head) and _is_title(head[title], head[title + 1], table):
        title += 1
    top, below, count = head[title] if head else [], head[title + 1 :], count - title
    corner = top[0] if top else ""
    leading = [cells[0] for cells in below]
    words = not all(map(_is_entry, leading)) and not {*leading} <= {*_EMPTY, "0", "1"}
    # Numbers label the rows only if they repeat the header, or count up.
    echoed = bool(below) and leading in (top[1 : len(below) + 1], top[: len(below)])
    echoed = echoed and len(set(leading)) == len(leading)
    header = options.header
    if header is None:
        header = any(not _is_entry(cell) and cell not in "xX" for cell in top[1:])
        header |= len(top) == 1 and not _is_entry(corner)
        header |= count == table.width + 1 and counts_up(trimmed(top))
        if not header and echoed and count == table.width:
            as_bare = all(cells[i + 1 : i + 2] == [corner] for i, cells in enumerate(below))
            numeric = bool(NUMERIC.fullmatch(corner))
            short = len(top) < table.width
            doubtful = (
                table.width > 3 if numeric else as_bare and (corner or {*leading} <= {"0", "1"})
            )
            if doubtful and not short:
                raise InputError(
                    "the first row and column are ambiguous: they may be labels or entries. "
                    "Choose --header or --no-header"
                )
            header = short or not numeric
    n = count - header
    if header:
        columns = trimmed(top)
        row_labels = len(columns) > n or table.width > n
        if len(columns) - n not in (0, row_labels):
            raise InputError(f"the matrix is not square: {n} rows under {len(columns)} labels")
        return _Layout(n, title, columns[len(columns) - n :], row_labels)
    numbered = n > 2 and table.width > n and counts_up([corner, *leading])
    return _Layout(n, title, None, numbered or words or not (_is_entry(corner) or corner in "xX"))


def _is_title(cells: list[str], following: list[str], table: Table) -> bool:
    filled = trimmed(cells)
    if all(_is_entry(cell) or cell in "xX" for cell in filled):
        return False
    if len(filled) == 1 and table.width > 2:
        return True
    if len(cells) < table.width == len(table.head) - 1 and all(map(_is_entry, following)):
        return True  # the rows below are square without it
    header_follows = any(not _is_entry(cell) and cell not in "xX" for cell in following[1:])
    return header_follows or not table.width - 1 <= len(cells) or len(filled) > table.width + 1


def _entries(
    table: Table, layout: _Layout, order: Sequence[int], labels: list[str]
) -> Iterator[Row]:
    """Each row's entries, in the given order of columns. Its label is appended to `labels`."""
    width = layout.n + layout.row_labels
    pick = itemgetter(*(j + layout.row_labels for j in order), 0)
    for number, cells in table.rows(layout.skip):
        if not len(cells) >= width >= len(trimmed(cells)):
            found = len(trimmed(cells)) - layout.row_labels
            raise InputError(
                f"the matrix is not square: it has {layout.n} rows, and {found} entries here",
                line=number,
            )
        *entries, first = pick(cells)
        labels.append(label(first))
        yield number, entries


def _names(
    layout: _Layout, rows: list[str], options: Options
) -> tuple[list[str], Sequence[int], str]:
    """The nodes' names, the column of each, and a note."""
    same = range(layout.n)
    if layout.columns is None and not layout.row_labels:
        names, note = options.numbered(layout.n)
        return names, same, note
    columns = [label(cell) for cell in layout.columns or rows]
    if not layout.row_labels:
        rows = columns
    if "" in rows:
        raise InputError("a row of the matrix has no label")
    if sorted(columns) == sorted(rows):
        place = {name: j for j, name in enumerate(columns)}
        return rows, [place[name] for name in rows], "labelled"
    rows = [re.sub(r"^\[([0-9]+),\]$", r"\1", name) for name in rows]
    # R and MATLAB invent column names, or bend them into identifiers. pandas counts from 0.
    invented = counts_up([re.sub(r"^(?:[^\W\d]+|\[,)|\]$", "", name) for name in columns])
    bent = all(
        re.sub(r"[\W_]", "", column).removeprefix("X")
        == re.sub(r"[\W_]", "", row).removeprefix("X")
        for column, row in zip(columns, rows, strict=True)
    )
    numbers = [re.sub(r"\D", "", name) for name in rows]
    if bent or (invented and not {*rows} & {*columns} and (counts_up(numbers) or "" in numbers)):
        return rows, same, "labelled by its rows"
    stray = min({*columns} ^ {*rows}, default=rows[0])
    raise InputError(f"the labels of the rows and the columns differ, as in {excerpt(stray)}")


def write_matrix(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    if not cells:
        raise InputError("a matrix cannot hold an instance without nodes")
    yield ",".join(["node", *cells]) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield ",".join([cell, *digits_of(row, len(cells))]) + "\n"
