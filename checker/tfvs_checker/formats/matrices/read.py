"""Follow a layout with a grid: read the entries as arcs, as wins or as rates."""

from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from operator import gt, itemgetter, or_

from tfvs_checker.formats.cells import Numbers
from tfvs_checker.formats.layout import Grid, Layout
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.matrices.entries import HALF, Entries
from tfvs_checker.formats.matrices.sheet import Sheet
from tfvs_checker.formats.table import Table
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import row_of, transposed, unweighted


class Matrix:
    """The square of entries that a grid picks from a sheet, with an empty diagonal."""

    def __init__(
        self, table: Table, sheet: Sheet, layout: Layout, grid: Grid, decimal: str | None
    ) -> None:
        self.table, self.sheet, self.layout, self.grid = table, sheet, layout, grid
        self.rows = list(self._square())
        used: set[int] = set()
        for v, row in enumerate(self.rows):
            if isinstance(row, bytes):
                small = bytes(code for code in used if code < 256) if len(used) < 16 else b""
                used.update((row[:v] + row[v + 1 :]).translate(None, small))
            else:
                used.update(row[:v], row[v + 1 :])
        diagonal = {row[v]: v for v, row in reversed([*enumerate(self.rows)])}
        cells = sorted(sheet.texts[code] for code in used | diagonal.keys())
        numbers = Numbers(cells, table.delimiter, decimal)
        self.entries = Entries([sheet.texts[code] for code in used], numbers)
        self.values: dict[int, Fraction | None] = {}
        for code in sorted(used):
            try:
                self.values[code] = self.entries.value(sheet.texts[code])
            except InputError as error:
                raise self.error(*self.find(code), error.cause) from None
        self.distinct = set(self.values.values())
        for code, v in diagonal.items():
            self._require_no_loop(v, sheet.texts[code])
            self.values.setdefault(code, None)

    def _square(self) -> Iterator[Sequence[int]]:
        columns, start = self.grid.columns, self.grid.columns[0] or 0
        in_order = columns == tuple(range(start, start + len(columns)))
        pick = itemgetter(*(-1 if j is None else j for j in columns), -1)
        for i in self.grid.rows:
            if i is None:
                yield bytes(len(columns))
            elif in_order:
                yield _narrowed(self.sheet.rows[i][start : start + len(columns)])
            else:
                yield array("I", pick([*self.sheet.rows[i], 0])[:-1])

    def _require_no_loop(self, v: int, cell: str) -> None:
        try:
            harmless = self.entries.is_diagonal(cell)
        except InputError as error:
            raise self.error(v, v, error.cause) from None
        if not harmless or (
            cell == "50" and any(self.text(u, u) != cell for u in range(len(self.rows)))
        ):
            name = excerpt(self.grid.names[v])
            raise self.error(v, v, f"node {name} has a loop: its diagonal entry is {excerpt(cell)}")

    def text(self, u: int, v: int) -> str:
        return self.sheet.texts[self.rows[u][v]]

    def find(self, code: int) -> tuple[int, int]:
        """The first place off the diagonal that holds a cell."""
        holders = ((u, row) for u, row in enumerate(self.rows) if code in row)
        return next((u, v) for u, row in holders for v, c in enumerate(row) if c == code and u != v)

    def error(self, u: int, v: int, cause: str, kind: type[InputError] = InputError) -> InputError:
        where = f"in column {self.layout.title(self.grid.columns[v] or 0)}"
        return self.table.error(f"{where}, {cause}", self.sheet.lines[self.grid.rows[u] or 0], kind)

    def where(self, codes: set[int]) -> list[int]:
        """For each row, the bitset of the places off the diagonal that hold one of some cells."""
        digits = bytes(48 + (code in codes) for code in range(max(256, len(self.sheet.texts))))
        return [
            row_of(
                row.translate(digits[:256])
                if isinstance(row, bytes)
                else bytes(map(digits.__getitem__, row))
            )
            & ~(1 << v)
            for v, row in enumerate(self.rows)
        ]

    @cached_property
    def nonzero(self) -> list[int]:
        return self.where({code for code, value in self.values.items() if value})

    @cached_property
    def filled(self) -> list[int]:
        """The places with an entry. A triangle that holds nothing but zeros has none."""
        filled = self.where({code for code, value in self.values.items() if value is not None})
        if self.entries.games or self.distinct <= {0, 1, None}:
            return filled
        if not any(row & ((1 << v) - 1) for v, row in enumerate(self.nonzero)):
            return [row >> v << v for v, row in enumerate(filled)]
        if not any(row >> v for v, row in enumerate(self.nonzero)):
            return [row & ((1 << v) - 1) for v, row in enumerate(filled)]
        return filled


def _narrowed(row: Sequence[int]) -> Sequence[int]:
    """A row as bytes if its cells fit, since those are searched much faster."""
    try:
        return bytes(row.tolist()) if isinstance(row, array) else row
    except ValueError:
        return row


def read_matrix(matrix: Matrix, format: str) -> Content:
    grid, layout = matrix.grid, matrix.layout
    notes = [*layout.notes([*grid.columns, *grid.labels]), *grid.notes]
    if format == "matrix":
        for code, value in matrix.values.items():
            if value in matrix.distinct and value not in (0, 1, None):
                cause = f"{excerpt(matrix.sheet.texts[code])} is neither 0 nor 1; see --format wins"
                raise matrix.error(*matrix.find(code), cause)
        out = transposed(matrix.nonzero) if grid.flipped else matrix.nonzero
        return Content(unweighted(grid.names, out, "adjacency matrix", *notes))
    if format == "rates" or matrix.entries.games:
        even = HALF if max(filter(None, matrix.distinct), default=0) <= 1 else Fraction(50)
        beats, met = _higher(matrix, even, matrix.filled), matrix.filled
    else:
        beats, met = _higher(matrix, Fraction(0), None), matrix.nonzero
    kind = "results" if matrix.entries.games else "win rates" if format == "rates" else "win counts"
    beats = transposed(beats) if grid.flipped else beats
    met = list(map(or_, met, transposed(met)))
    return Content(unweighted(grid.names, beats, f"a matrix of {kind}", *notes), met)


def _higher(matrix: Matrix, blank: Fraction, filled: list[int] | None) -> list[int]:
    """The places whose entry is higher than the one across the diagonal, or else than `blank`."""
    values = {code: blank if value is None else value for code, value in matrix.values.items()}
    # Whole numbers compare much faster, so the fractions only break their ties.
    keys = {code: ((x.numerator << 64) // x.denominator, x) for code, x in values.items()}
    levels = groupby(sorted(keys, key=keys.__getitem__), keys.__getitem__)
    ranks = {code: rank for rank, (_, codes) in enumerate(levels) for code in codes}
    rows = [array("I", map(ranks.__getitem__, row)) for row in matrix.rows]
    beats = [
        row_of(bytes(map(gt, row, column)).translate(b"01" * 128))
        for row, column in zip(rows, zip(*rows, strict=True), strict=True)
    ]
    if filled is None:
        return beats
    high = matrix.where({code for code, value in values.items() if value > blank})
    low = transposed(matrix.where({code for code, value in values.items() if value < blank}))
    return [
        both & own & other | above & own & ~other | below & other & ~own
        for both, above, below, own, other in zip(
            beats, high, low, filled, transposed(filled), strict=True
        )
    ]
