"""Read a matrix's entries as arcs, as wins or as rates."""

from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from operator import gt, itemgetter, or_

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.decimals import CellNumbers
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import digits_of, row_of, transposed, unweighted
from tfvs_importers.cells import is_bye, is_two_numbers, says
from tfvs_importers.matrices.entries import HALF, Entries, are_counts, even_rate, is_void
from tfvs_importers.matrices.grid import locate
from tfvs_importers.matrices.matching import role_of
from tfvs_importers.table import CellTable


def read_matrix(table: CellTable, options: Options) -> Content:
    """Entries of 0 and 1 alone are arcs. Any other, or a missing one, makes them results."""
    matrix = _Matrix(table, options)
    grid, distinct = matrix.grid, matrix.distinct
    if distinct == {None} or (not distinct and not matrix.text(0, 0).startswith("0")):
        raise InputError("it holds no graph: the matrix has no entry")
    plain = "matrix" if distinct <= {0, 1} and not matrix.entries.games else "wins"
    format = options.format or ("crosstab" if None in (*grid.rows, *grid.columns) else plain)
    loops = matrix.loops(format, format_given=bool(options.format))
    if format == "matrix":
        for code, value in matrix.values.items():
            if value not in (0, 1, None):
                raise matrix.error(*matrix.find(code), "is neither 0 nor 1", {"format": "wins"})
        out, met, kind = list(map(or_, matrix.nonzero, loops)), None, "adjacency matrix"
    else:
        out, met = matrix.results(format)
        what = "rates" if format == "rates" else "wins"
        kind = "a matrix of results" if matrix.entries.games else f"a matrix of {what}"
        if options.format is None:
            _require_fractions(matrix, format)
            _require_no_rates(matrix, out, format)
    least = options.min_lead if met and format != "rates" and are_counts(distinct) else None
    if least:
        out = [matrix.leading(u, row, least) for u, row in enumerate(out)]
    if options.rows == "losers" or (not options.rows and _are_losers(table, matrix)):
        out, kind = transposed(out), f"{kind} with the losers in its rows"
    content = _without_byes(Content(unweighted(grid.names, out, kind), met))
    content = grid.layout.accounted(content, {*grid.columns, grid.side}, "column")
    empty = [code for code, value in matrix.values.items() if value is None]
    off = {code for code in empty if says(matrix.sheet.texts[code], "called_off")}
    games = sum(map(int.bit_count, matrix.where(off))) if off else 0
    left_out = Omission("game", "not played", games), Omission("row", "of totals", grid.totals)
    return content.noting(grid.note, *left_out, format=format, min_lead=least)


def _without_byes(content: Content) -> Content:
    """A round robin of an odd number may give the bye a row of results, in which it never wins."""
    names, out = content.digraph.names, content.digraph.out
    byes = {v: name for v, name in enumerate(names) if not out[v] and is_bye(name)}
    if not (byes and content.met):
        return content
    kept = [v for v in range(len(names)) if v not in byes]

    def among_kept(rows: Sequence[int]) -> list[int]:
        texts = (digits_of(rows[u], len(names)) for u in kept)
        return [row_of("".join(map(text.__getitem__, kept))) for text in texts]

    digraph = unweighted((names[v] for v in kept), among_kept(out), content.digraph.reading)
    byes_left_out = Omission("row", "for a bye", list(byes.values()))
    return Content(digraph, among_kept(content.met)).noting(byes_left_out)


def _are_losers(table: CellTable, matrix: "_Matrix") -> bool:
    """Whether the corner calls the rows losers. If it or a title only hints at that, ask."""
    layout, side = matrix.grid.layout, matrix.grid.side
    corner = "" if side is None else layout.headings[side]
    if role := role_of(corner):
        return role < 0
    titles = [" ".join(cells) for line, cells in table.head if 0 < line <= layout.skip]
    hints = [text for text in (*titles, *table.remarks) if says(text, "about_rows")]
    for text in corner, *hints:
        if says(text.replace("_", " "), "rows_lost"):
            cause = f"{excerpt(text.strip())} is ambiguous: it may say that the rows lost"
            raise table.error(cause, 0, {"rows": "losers"}, {"rows": "winners"})
    return False


def _require_fractions(matrix: "_Matrix", format: str) -> None:
    """Ask about 6/4, which may be two numbers. Cells that all end alike compare rightly anyway."""
    cells = {code: matrix.sheet.texts[code] for code, value in matrix.values.items() if value}
    ends = {cell.partition("/")[2] for cell in cells.values()}
    if len(ends) <= 1:
        return
    for code, cell in cells.items():
        above_one = (matrix.values[code] or 0) > 1
        if is_two_numbers(cell, large=bool(matrix.table.delimiter) and above_one):
            cause = "is ambiguous: it may be a fraction or two numbers. Only fractions can be read"
            raise matrix.error(*matrix.find(code), cause, {"format": format})


def _require_no_rates(matrix: "_Matrix", wins: list[int], format: str) -> None:
    """An entry with none across the diagonal is a win as a count, but maybe not as a rate."""
    filled, mirrored = matrix.filled, transposed(matrix.filled)
    if filled == mirrored or matrix.entries.games:
        return
    numbers = {value for value in matrix.distinct if value is not None}
    percent = 50 < max(numbers) <= 100 and None in matrix.distinct
    if min(numbers) < 0 or not (max(numbers) <= 1 or percent):
        return
    if (percent or numbers <= {0, 1}) and _overlap(filled, mirrored):
        return
    as_rates, _ = matrix.results("rates")
    differ = [one ^ other for one, other in zip(wins, as_rates, strict=True)]
    for u, (row, column) in enumerate(zip(differ, transposed(differ), strict=True)):
        for v in members((row | column) & filled[u]):
            cause = "is ambiguous: with no entry across the diagonal, it may be wins or a low rate"
            raise matrix.error(u, v, cause, {"format": "rates"}, {"format": format})


class _Matrix:
    """The square of entries that a grid picks from a sheet.

    Its `rows` hold *codes*, which are positions in the sheet's `texts`. `values` has the number
    that each code off the diagonal stands for.
    """

    def __init__(self, table: CellTable, options: Options) -> None:
        self.table = table
        self.sheet, self.grid = locate(table, options)
        texts = self.sheet.texts
        self.rows = list(self._square())
        used: set[int] = set()  # the cells off the diagonal
        for v, row in enumerate(self.rows):
            if isinstance(row, bytes):  # deleting the few known ones first is much faster
                small = bytes(code for code in used if code < 256) if len(used) < 16 else b""
                used.update((row[:v] + row[v + 1 :]).translate(None, small))
            else:
                used.update(row[:v], row[v + 1 :])
        self.diagonal = [texts[row[v]] for v, row in enumerate(self.rows)]
        cells = sorted({*map(texts.__getitem__, used), *self.diagonal})
        numbers = CellNumbers(cells, table.delimiter, options.decimal)
        self.entries = Entries([texts[code] for code in used], numbers)
        self.values = {code: self._value(texts[code]) for code in sorted(used)}
        self.distinct = set(self.values.values())

    def _value(self, cell: str) -> Fraction | None:
        try:
            return self.entries.value(cell)
        except InputError as error:
            u, v = self.find(self.sheet.texts.index(cell))
            refusal = self._error_at(u, v, error.cause)
            refusal.offers = error.offers
            raise refusal from None

    def _square(self) -> Iterator[Sequence[int]]:
        """Each node's row of codes, in the order of the nodes. What the sheet lacks is empty."""
        columns, start = self.grid.columns, self.grid.columns[0] or 0
        in_order = [*columns] == [*range(start, start + len(columns))]
        # Place -1 is an empty cell, added below. One more of it makes even one column a tuple.
        pick = itemgetter(*(-1 if j is None else j for j in columns), -1)
        for i in self.grid.rows:
            if i is None:
                yield bytes(len(columns))
            elif in_order:
                yield _narrowed(self.sheet.rows[i][start : start + len(columns)])
            else:
                yield array("I", pick([*self.sheet.rows[i], 0])[:-1])

    def loops(self, format: str, format_given: bool) -> list[int]:
        """Each node's loop, as a row of bits. The diagonal may also hold 0, or an even rate."""
        uniform = len({*self.diagonal}) == 1
        values = [None if is_void(cell) else self._value(cell) for cell in self.diagonal]
        for v, value in enumerate(values):
            if uniform and value == 1 and not format_given:  # as in a correlation matrix
                cause = "is ambiguous: a diagonal of them may be loops, or mean nothing"
                raise self.error(v, v, cause, {"format": "wins"}, {"format": "matrix"})
            loop = value == 1 and (format == "matrix" or uniform)
            if not (loop or value in (None, 0, HALF) or (value == 50 and uniform)):
                raise self.error(v, v, "is on the diagonal, where no result can be")
        return [1 << v if value == 1 else 0 for v, value in enumerate(values)]

    def results(self, format: str) -> tuple[list[int], list[int]]:
        """Whom each node beat, and whom it met."""
        if format == "rates" or self.entries.games:
            beats, met = _higher(self, even_rate(self.distinct), self.filled), self.filled
        else:
            beats, met = _higher(self, Fraction(0), filled=None), self.nonzero
        return beats, list(map(or_, met, transposed(met)))

    def leading(self, u: int, beaten: int, least: int) -> int:
        """Those of the `beaten` whom u leads by at least so many games."""

        def wins(one: int, other: int) -> Fraction:
            value = self.values[self.rows[one][other]]
            if value is None:
                return Fraction(0)
            return 2 * value - 1 if self.entries.games else value  # a lost game counts against it

        return sum(1 << v for v in members(beaten) if wins(u, v) - wins(v, u) >= least)

    def text(self, u: int, v: int) -> str:
        return self.sheet.texts[self.rows[u][v]]

    def find(self, code: int) -> tuple[int, int]:
        """The first place that holds a cell, off the diagonal if there is one."""
        holders = ((u, row) for u, row in enumerate(self.rows) if code in row)
        places = ((u, v) for u, row in holders for v, c in enumerate(row) if c == code and u != v)
        if place := next(places, None):
            return place
        v = self.diagonal.index(self.sheet.texts[code])
        return v, v

    def error(self, u: int, v: int, cause: str, *offers: Settings) -> InputError:
        """The error that quotes the cell in u's row and v's column, and goes on with `cause`."""
        return self._error_at(u, v, f"{excerpt(self.text(u, v))} {cause}", *offers)

    def _error_at(self, u: int, v: int, cause: str, *offers: Settings) -> InputError:
        column = self.grid.layout.title(self.grid.columns[v] or 0)
        line = self.sheet.lines[self.grid.rows[u] or 0]
        return self.table.error(f"in column {column}, {cause}", line, *offers)

    def where(self, codes: set[int]) -> list[int]:
        """For each row, the bitset of the places off the diagonal that hold one of some cells."""
        every_code = range(max(256, len(self.sheet.texts)))
        digits = b"".join(b"1" if code in codes else b"0" for code in every_code)
        rows = (
            row.translate(digits[:256])
            if isinstance(row, bytes)
            else bytes(map(digits.__getitem__, row))
            for row in self.rows
        )
        return [row_of(row) & ~(1 << v) for v, row in enumerate(rows)]

    @cached_property
    def nonzero(self) -> list[int]:
        return self.where({code for code, value in self.values.items() if value})

    @cached_property
    def filled(self) -> list[int]:
        """The places with an entry. A triangle that holds nothing but zeros has none."""
        filled = self.where({code for code, value in self.values.items() if value is not None})
        if self.entries.games or self.distinct <= {0, 1, None}:
            return filled
        lower = [(1 << v) - 1 for v in range(len(filled))]
        for triangle in lower, [~row for row in lower]:
            if not _overlap(self.nonzero, triangle):
                return [row & ~part for row, part in zip(filled, triangle, strict=True)]
        return filled


def _overlap(rows: Sequence[int], others: Sequence[int]) -> bool:
    """Whether two matrices of bits have a place in common."""
    return any(row & other for row, other in zip(rows, others, strict=True))


def _narrowed(row: Sequence[int]) -> Sequence[int]:
    """A row as bytes if its cells fit, since those are searched much faster."""
    try:
        return bytes(row.tolist()) if isinstance(row, array) else row
    except ValueError:
        return row


def _higher(matrix: _Matrix, blank: Fraction, filled: list[int] | None) -> list[int]:
    """For each row, the places whose entry is higher than the one across the diagonal.

    An empty cell counts as `blank`. So does any place outside `filled`, if that is given.
    """
    values = {row[v]: blank for v, row in enumerate(matrix.rows)}
    values |= {code: blank if value is None else value for code, value in matrix.values.items()}
    # Whole numbers compare much faster, so the fractions only break their ties.
    keys = {code: ((x.numerator << 64) // x.denominator, x) for code, x in values.items()}
    levels = groupby(sorted(keys, key=keys.__getitem__), keys.__getitem__)
    ranks = {code: rank for rank, (_, codes) in enumerate(levels) for code in codes}
    rows = [array("I", map(ranks.__getitem__, row)) for row in matrix.rows]
    # This is the hot loop: each comparison gives a byte 0 or 1, which then becomes a digit.
    beats = [
        row_of(bytes(map(gt, row, column)).translate(b"01" * 128))
        for row, column in zip(rows, zip(*rows, strict=True), strict=True)
    ]
    if filled is None:
        return beats
    high = matrix.where({code for code, value in values.items() if value > blank})
    low = transposed(matrix.where({code for code, value in values.items() if value < blank}))
    mirrored = transposed(filled)
    for v, own in enumerate(filled):
        both, only_own, only_other = own & mirrored[v], own & ~mirrored[v], mirrored[v] & ~own
        beats[v] = (beats[v] & both) | (high[v] & only_own) | (low[v] & only_other)
    return beats
