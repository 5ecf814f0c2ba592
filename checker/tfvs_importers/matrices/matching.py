"""Match a matrix's rows to the columns of its header, and account for all that are left over."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from fractions import Fraction
from itertools import product, takewhile

from tfvs_checker.formats.decimals import NUMERIC, CellNumbers, simplest
from tfvs_checker.formats.delimited import label, trimmed
from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.cells import score_sign, side_of
from tfvs_importers.columns import counts_up
from tfvs_importers.headings import words
from tfvs_importers.matrices.entries import is_entry, is_void, may_be_entry
from tfvs_importers.matrices.sheet import Grid, Sheet
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import CELLS, MARGINS, TOTALS

_LEADING = 6  # the columns among which the labels of the rows may be
_NO_LABEL = "a row of the matrix has no label"
# Lines of cells may each end in the sum of the rest. If they are few or empty, that may be chance.
_NO_SUMS, _CHANCE, _CLEAR = range(3)


def role_of(corner: str) -> int:
    """1 if the corner says that the rows are winners, -1 if losers, and otherwise 0."""
    said = words(re.split(r"[\\/|]", corner)[0])
    if said <= {"winner", "loser", "source", "target", "from", "to", "name", "id", "team"}:
        return side_of(said & {"winner", "source", "from"}, said & {"loser", "target", "to"})
    return 0


class HeadedSheet:
    """A sheet whose row `top` is a header."""

    def __init__(
        self, table: CellTable, sheet: Sheet, top: int, frame: Layout, options: Options
    ) -> None:
        self.table, self.sheet, self.options = table, sheet, options
        self.line = sheet.lines[top]
        self.rows = list(range(top + 1, len(sheet.rows)))
        if not self.rows:
            raise InputError("it holds a header and no arcs")
        # The header may lack its corner, or have it on the next line.
        first = sheet.row(top)
        width = max(map(sheet.filled, self.rows))
        headings = [label(cell) for cell in trimmed(first)]
        leading = sheet.column(0, top + 1)
        short = width == len(headings) + 1 and (len(first) < width or first[0] in leading)
        whole = {*trimmed(first)} == {*leading} and not all(map(is_entry, leading))
        if first[0] and (short or (whole and len(sheet.rows[top + 1]) > len(first))):
            headings.insert(0, "")  # R gives the labels no heading
        if sheet.filled(top + 1) == 1 and role_of(leading[0]) == -role_of(headings[0]) != 0:
            headings[0] = leading[0]  # pandas prints the name of the rows on a line of its own
            del self.rows[0]
        self.headings = headings + [""] * (width - len(headings))
        self.frame = replace(frame, headings=tuple(self.headings))
        self.total_rows: list[str] = []
        self.totals: list[int] = []  # columns

    def grid(self) -> Grid:
        """Each node's row and column. Every such row must have a label, and all its cells."""
        grid = self._without_row_labels() or self._with_row_labels()
        needed = max((j + 1 for j in grid.columns if j is not None), default=0)
        for name, i in zip(grid.names, grid.rows, strict=True):
            if not name:
                raise self.table.error(_NO_LABEL, self.line if i is None else self.sheet.lines[i])
            if i is not None and len(self.sheet.rows[i]) < needed:
                found = f"{len(self.sheet.rows[i])}, in {self.table.shown(self.sheet.row(i))}"
                cause = f"expected {len(self.headings)} cells, not {found}"
                raise self.table.error(cause, self.sheet.lines[i])
        for j in {*range(len(self.headings))} - {*grid.columns}:
            if None not in map(score_sign, (self.headings[j], self.sheet.cell(self.rows[0], j))):
                raise self.table.error("this row has a score, so it is no header", self.line)
        return replace(grid, totals=self.total_rows)

    def _column(self, j: int) -> list[str]:
        return [label(self.sheet.cell(i, j)) for i in self.rows]

    def _without_row_labels(self) -> Grid | None:
        """The layout if the header alone names the nodes, and the first column holds entries."""
        n = len(self.rows)
        names, further, leading = self.headings[:n], self.headings[n:], self._column(0)
        if len(names) < n or n == 1 or not all(name.casefold() in MARGINS for name in further):
            return None
        corner, *rest = names
        is_corner = not corner or (role_of(corner) and not any(map(role_of, rest)))
        is_corner = is_corner or (not is_entry(corner) and all(map(NUMERIC.fullmatch, rest)))
        if is_corner or 2 * sum(map(may_be_entry, leading)) <= n or not is_entry(leading[0]):
            return None
        return Grid(self.frame, names, self.rows, range(n), "labelled by its header")

    def _with_row_labels(self) -> Grid:
        """The layout if a column, the `side`, has the labels of the rows."""
        side = self._side()
        self._drop_totals(side)
        if numbered := self._numbered():
            return numbered
        names, seen = self._column(side), {""}
        for row, name in zip(self.rows, names, strict=True):
            if name in seen:
                cause = f"two rows have the label {excerpt(name)}" if name else _NO_LABEL
                raise self.table.error(cause, self.sheet.lines[row])
            seen.add(name)
        others = [j for j in range(len(self.headings)) if j != side]
        columns = _matched(names, self.headings, others)
        if None in columns and (in_order := self._in_order(names, side)):
            return in_order
        return self._with_leftovers(names, columns, side)

    def _side(self) -> int:
        """The column with the rows' labels: the first, unless another repeats the header."""
        headings = {folded(name) for name in self.headings if not is_entry(name)}
        half = len(self.rows) // 2
        if len(headings) > half:
            for j in range(min(_LEADING, len(self.headings))):
                if len(headings.intersection(map(folded, self._column(j)))) > half:
                    return j
        if keys := self._keys():  # labels that are numbers must all be there
            return min(keys, key=lambda j: (self._misfit(keys[j]), keys[j] != sorted(keys[j])))
        return next((j for j in range(len(self.headings)) if any(self._column(j))), 0)

    def _keys(self) -> dict[int, list[int]]:
        """The first columns whose cells each head a column to their right, with those columns."""
        places = {folded(name): k for k, name in reversed([*enumerate(self.headings)])}
        left = range(min(2 * _LEADING, len(self.headings) - len(self.rows)))
        named = takewhile(lambda j: j == 0 or not NUMERIC.fullmatch(self.headings[j]), left)
        found = {j: [places.get(folded(cell), 0) for cell in self._column(j)] for j in named}
        return {j: ks for j, ks in found.items() if len({k for k in ks if k > j}) == len(ks)}

    def _misfit(self, columns: Sequence[int]) -> tuple[int, int]:
        """How badly an order of columns fits: the results that it puts on the diagonal, then 0s."""
        cells = [self.sheet.cell(i, j) for i, j in zip(self.rows, columns, strict=True)]
        return sum(not is_void(cell) for cell in cells), cells.count("0")

    def _drop_totals(self, side: int) -> None:
        """Rows at the bottom that sum up the others are no nodes."""
        while len(self.rows) > 2:
            name = self.sheet.cell(self.rows[-1], side)
            own = [j for j, heading in enumerate(self.headings) if heading == name and j != side]
            inner = [j for j in range(side + 1, len(self.headings)) if j not in own]
            known, sums = name.casefold().rstrip(".:") in TOTALS, self._row_sums(inner)
            if not own:  # one who never lost may add up the others by chance
                is_total = known
            elif not is_void(self.sheet.cell(self.rows[-1], own[0])):
                is_total = known or sums != _NO_SUMS
            else:  # it may be a node of this name
                both = sums == _CLEAR == self._column_sums([*inner, *own])
                is_total = both or name.casefold() in CELLS["means"] or (known and sums == _CLEAR)
            if not is_total:
                return
            self.total_rows.append(name)
            self.totals += own
            self.rows.pop()

    def _row_sums(self, columns: list[int]) -> int:
        """How far the last row adds up the others, in some columns."""
        return self._sums([[self.sheet.cell(i, j) for i in self.rows] for j in columns[:20]])

    def _column_sums(self, columns: list[int]) -> int:
        """How far the last of some columns adds up the others."""
        return self._sums([[self.sheet.cell(i, j) for j in columns] for i in self.rows[:20]])

    def _sums(self, lines: list[list[str]]) -> int:
        """Whether each line of cells ends in the sum of the rest: _NO_SUMS, _CHANCE or _CLEAR."""
        numbers = CellNumbers({cell for line in lines for cell in line}, None, self.options.decimal)
        found = _NO_SUMS
        for line in (line for line in lines if NUMERIC.fullmatch(line[-1])):
            try:
                values = {c: simplest(numbers[c]) if NUMERIC.fullmatch(c) else 0 for c in {*line}}
            except InputError:
                return _NO_SUMS
            *parts, total = map(values.__getitem__, line)
            if 1000 * abs(Fraction(sum(parts) - total)) > abs(Fraction(total)):  # not just rounding
                return _NO_SUMS
            clear = len(lines) > 2 and total > 1 and all(total > part for part in parts)
            found = max(found, _CLEAR if clear else _CHANCE)
        return found

    def _numbered(self) -> Grid | None:
        """A chess crosstable heads its columns 1 to n, and names the players to their left."""
        n = len(self.rows)
        numbers = [str(i + 1) for i in range(n)]
        plain = [folded(name) for name in self.headings]
        start = plain.index("1") if "1" in plain else 0
        if n < 2 or start < 2 or plain[start : start + n] != numbers:
            return None
        left = {j: self._column(j) for j in range(min(start, 2 * _LEADING))}
        named = [
            j for j, cells in left.items() if len({*cells}) == n and not any(map(is_entry, cells))
        ]
        titled = [j for j in named if words(self.headings[j]) & {"name", "player", "team"}]
        if not named:
            return None
        side = (titled or named)[0]
        block = range(start, start + n)
        orders = [columns for columns in self._keys().values() if {*columns} == {*block}]
        columns = min([*orders, [*block]], key=self._misfit)
        return Grid(self.frame, left[side], self.rows, columns, "columns numbered", side)

    def _in_order(self, names: list[str], side: int) -> Grid | None:
        """Columns whose headings were made up, or made from the labels, are in the rows' order."""
        columns = range(side + 1, side + 1 + len(names))
        headings = self.headings[side + 1 : columns.stop]
        rest = range(columns.stop, len(self.headings))
        if len(headings) < len(names) or not all(map(self._is_aside, rest)):
            return None
        names = [re.sub(r"^\[([0-9]+),\]$", r"\1", name) for name in names]
        # R and MATLAB invent column names, or bend them into identifiers. pandas counts from 0.
        invented = counts_up([re.sub(r"^(?:[^\W\d]+|\[,)|\]$", "", name) for name in headings])
        numbers = [re.sub(r"\D", "", name) for name in names]
        invented = invented and not {*names} & {*headings} and (counts_up(numbers) or "" in numbers)
        bent = all(_bare(one) == _bare(other) for one, other in zip(headings, names, strict=True))
        short = all(map(_abbreviates, headings, names)) and all(
            is_void(self.sheet.cell(i, j)) for i, j in zip(self.rows, columns, strict=True)
        )
        grid = Grid(self.frame, names, self.rows, columns, "columns in the order of the rows", side)
        return grid if invented or bent or short else None

    def _is_aside(self, j: int) -> bool:
        """Whether a column without a row holds notes or totals, and so cannot be a node's."""
        cells = [cell for cell in self._column(j) if cell]
        if self.headings[j].casefold().rstrip(".:") in MARGINS or j in self.totals or not cells:
            return True
        return 2 * sum(map(may_be_entry, cells)) <= len(cells)

    def _with_leftovers(self, names: list[str], columns: list[int | None], side: int) -> Grid:
        """Labels on one side only are slips, or else the table is a cross-tabulation."""
        # A `spare` column has no row, and a `lone` row has no column.
        shared = {j for j in columns if j is not None}
        right = range(side + 1, len(self.headings))
        spare = [j for j in right if j not in shared and not self._is_aside(j)]
        inner = sorted([*shared, *spare])
        sums = self._column_sums(inner) if spare and spare[-1] == inner[-1] else _NO_SUMS
        if sums == _CLEAR:
            spare.pop()
        lone = [v for v, j in enumerate(columns) if j is None]
        wanted = self.options.format
        if not lone and not (spare and wanted in (None, "crosstab")):
            return Grid(self.frame, names, self.rows, columns, "labelled", side)

        everyone = names + [self.headings[j] for j in spare]
        stray, lack = (names[lone[0]], "column") if lone else (everyone[len(names)], "row")
        cause = f"the labels of the rows and the columns differ: {excerpt(stray)} has no {lack}"
        line = self.sheet.lines[self.rows[lone[0]]] if lone else self.line
        stated = wanted == "crosstab" or role_of(self.headings[side])
        distinct = len({*everyone} - {""}) == len(everyone)
        if wanted in ("matrix", "wins") or not (shared or wanted) or not distinct:
            raise self.table.error(cause, line)
        # At the edge of a table, an unknown label may head totals, ranks or ratings.
        last_row = columns[-1] is None
        edge = last_row or (not lone and not {inner[0], inner[-1]} <= shared)
        totals = sums == _CHANCE or (last_row and self._row_sums(inner) != _NO_SUMS)
        edge = edge or self.headings[side].casefold() in CELLS["standings"]
        twin = self._twin(names, lone, spare, side)
        if wanted is None and (twin or totals or (edge and not stated)):
            cause += f", and may be {excerpt(twin)}" if twin else ", and may be no node"
            offers = {"format": "crosstab"}, {"format": "wins"}
            raise self.table.error(f"{cause}. That is ambiguous", line, *offers)
        rows = [*self.rows, *[None] * len(spare)]
        return Grid(self.frame, everyone, rows, [*columns, *spare], "labelled", side)

    def _twin(self, names: list[str], lone: list[int], spare: list[int], side: int) -> str | None:
        """The heading of a column without a row that may misspell a row without a column."""
        for v, j in product(lone[:30], spare[:30]):
            one, other = folded(names[v])[:99], folded(self.headings[j])[:99]
            alike = j - side - 1 == v or SequenceMatcher(None, one, other).ratio() > 0.7
            if alike and is_void(self.sheet.cell(self.rows[v], j)):
                return self.headings[j]
        return None


def _matched(names: list[str], headings: list[str], among: list[int]) -> list[int | None]:
    """Each name's column: the one with that heading, or else with another form of it."""
    exact: dict[str, int] = {}
    for j in among:
        if exact.setdefault(headings[j], j) != j and headings[j] in names:
            raise InputError(f"two columns have the heading {excerpt(headings[j])}")
    taken = set(names)
    alike = {folded(heading): j for heading, j in exact.items() if heading not in taken}
    return [exact[name] if name in exact else alike.pop(folded(name), None) for name in names]


def _bare(name: str) -> str:
    """A name without what R changes to make it an identifier: marks, and an X in front."""
    return re.sub(r"[\W_]", "", name).removeprefix("X")


def _abbreviates(short: str, name: str) -> bool:
    """Whether the letters of a short heading all occur in a longer name, as MUN does."""
    letters = {*folded(short)} - {".", " "}
    return short[:1].isalpha() and len(short) <= min(4, len(name)) and letters <= {*folded(name)}
