"""Rows of cells, wherever they came from, and the layout that says how to read them."""

import re
from array import array
from collections.abc import Callable, Container, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, dropwhile, islice
from typing import NamedTuple, TypeAlias

from tfvs_checker.formats.cell_rules import Selection
from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.decimals import NUMERIC
from tfvs_checker.formats.delimited import NumberedRow, label, trimmed, usual_width
from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.options import Options, list_format
from tfvs_checker.trusted.errors import Ambiguous, InputError, Settings
from tfvs_checker.trusted.instance import MAX_NODES, require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column
from tfvs_importers.headings import meanings, words

Roles: TypeAlias = tuple[tuple[str, int], ...]

SAMPLE = 40  # the rows that detection looks at first
TOP = 12  # the rows among which a header may be
MAX_CELLS = 20_000_000  # where a file need not spend a byte on an empty cell
_GAP = re.compile(r"[\s,;|]+")
_BATCH = 256  # rows that are turned into columns at a time


@dataclass(frozen=True)
class Layout:
    """`skip` counts the lines above the table, and `headings` has a text, maybe empty, for each
    column. A list has `roles`, each with its column from 0, and the two sides come first. The
    last three are the user's options of those names."""

    delimiter: str | None
    skip: int
    header: bool | None
    headings: tuple[str, ...]
    roles: Roles = ()
    outcomes: str | None = None
    where: tuple[str, ...] = ()
    min_lead: int | None = None

    def obeying(self, options: Options) -> "Layout":
        """The layout with the user's options on outcomes, rows and leads."""
        where = options.where or ()
        return replace(self, outcomes=options.outcomes, where=where, min_lead=options.min_lead)

    @cached_property
    def meanings(self) -> list[frozenset[str]]:
        return [meanings(words(heading)) for heading in self.headings]

    def given(self, **roles: int) -> "Layout":
        """The layout with just these roles. Each value is a column, as in `winner=0, loser=1`."""
        return replace(self, roles=tuple(roles.items()))

    def of_arcs(self, tail: int, head: int) -> "Layout":
        return replace(self, roles=(("from", tail), ("to", head)))

    @property
    def sides(self) -> tuple[int, int]:
        return self.roles[0][1], self.roles[1][1]

    def adding(self, role: str, *columns: int) -> "Layout":
        """The layout with one more role, once for each of these columns."""
        return replace(self, roles=(*self.roles, *((role, j) for j in columns)))

    @property
    def settings(self) -> dict[str, object]:
        """The options that ask for this layout."""
        roles = dict(self.roles)
        counts_games = "from" not in roles and ("rate" not in roles or "count" in roles)
        return {
            "format": list_format(roles),
            "delimiter": self.delimiter,
            "skip": self.skip or None,
            "header": self.header,
            "columns": ",".join(f"{role}={self._reference(j)}" for role, j in self.roles) or None,
            "outcomes": self.outcomes if "outcome" in roles else None,
            "where": self.where or None,
            "min_lead": self.min_lead if counts_games else None,
        }

    @property
    def offer(self) -> Settings:
        """The fewest of those options. Headings show where the header is, and how it is split."""
        by_name = not any(self._reference(j).isdigit() for _, j in self.roles)
        needed = ["columns"] if by_name else ["delimiter", "skip", "header", "columns"]
        return {name: self.settings[name] for name in needed if self.settings[name] is not None}

    def without(self, column: int, cell: str) -> Settings:
        """The offer to leave out the rows with a cell."""
        return {"where": (*self.where, f"{self._reference(column)}!={cell}")}

    def _reference(self, column: int) -> str:
        """A column as an option names it: by its heading if that is safe, or else by its number."""
        name = self.headings[column]
        safe = name.isprintable() and 0 < len(name) < 40 and not {*name} & {*',="'}
        unique = name == name.strip() and not name.isdigit() and self.headings.count(name) == 1
        return name if safe and unique else str(column + 1)

    def title(self, column: int) -> str:
        """A column as a message names it."""
        return excerpt(self.headings[column]) if self.headings[column] else str(column + 1)

    def column(self, name: str) -> int:
        """The column that an option names, by its number from 1 or by its heading."""
        names = self.headings
        if name.isascii() and name.isdigit() and len(name) < 9 and 0 < int(name) <= len(names):
            return int(name) - 1
        found = [j for j, heading in enumerate(names) if heading == name]
        found = found or [j for j, heading in enumerate(names) if folded(heading) == folded(name)]
        if len(found) > 1:
            raise InputError(f"several columns are called {excerpt(name)}: give its number, from 1")
        if not found:
            known = ", ".join(map(excerpt, names[:30])) if any(names) else f"1 to {len(names)}"
            raise InputError(f"there is no column {excerpt(name)}: the columns are {known}")
        return found[0]

    def accounted(self, content: Content, used: Set[int | None], noun: str) -> Content:
        """The content with this layout's options, and with all that the layout passes over."""
        used = {*used, *Selection(self.where, self.column).columns}
        unused = [name or str(j + 1) for j, name in enumerate(self.headings) if j not in used]
        title = Omission("line", "above the table", self.skip)
        return content.noting(Omission(noun, "not needed", unused), title, **self.settings)


class Body(NamedTuple):
    """The rows below a header, by column. `lines` has the number of each row."""

    lines: Sequence[int]
    columns: list[Column]
    unwanted: int = 0  # further rows, which --where has left out


@dataclass(frozen=True, eq=False)
class CellTable:
    """Rows that are not blank. Their cells may still have spaces around them.

    `unit` is what the rows' numbers count. `headed` says that the first row is known to be a
    header, as the keys of JSON objects are. Cells that a program made are `exact`: spaces around
    them count. `remarks` are the comments above the first row.
    """

    source: Callable[[], Iterator[NumberedRow]]
    delimiter: str | None = None
    unit: str = "line"
    headed: bool = False
    exact: bool = False
    remarks: tuple[str, ...] = ()
    _bodies: dict[object, Body] = field(default_factory=dict)

    @classmethod
    def under(
        cls, headings: Sequence[str], lines: Sequence[int], columns: list[Column], unit: str
    ) -> "CellTable":
        """A table that a program made, whose header and columns are known."""

        def source() -> Iterator[NumberedRow]:
            rows = map(list, zip(*columns, strict=True))
            return chain([(0, list(headings))], zip(lines, rows, strict=False))

        # The columns are at hand, so they are put under the key that `body` will look for.
        bodies: dict[object, Body] = {(0, True, len(columns), ()): Body(lines, columns)}
        return cls(source, unit=unit, headed=True, exact=True, _bodies=bodies)

    @cached_property
    def head(self) -> list[NumberedRow]:
        rows = list(islice(self.source(), SAMPLE))
        return rows if self.exact else [(line, [*map(str.strip, cells)]) for line, cells in rows]

    @cached_property
    def width(self) -> int:
        return usual_width(self.head)

    def tops(self, skip: int | None) -> range:
        """The rows of `head` at which the table may start, if `skip` lines are gone already."""
        return range(min(len(self.head), TOP if skip is None and not self.headed else 1))

    def lines_above(self, row: int, skip: int | None) -> int:
        """What to skip so that a row of `head` comes first."""
        return self.head[row][0] - 1 if row else skip or 0

    def body(self, layout: Layout) -> Body:
        """All the cells below the title and the header. Every row must have the layout's width."""
        has_header = bool(layout.header or self.headed)
        key = layout.skip, has_header, len(layout.headings), layout.where
        if key not in self._bodies:
            rows = dropwhile(lambda row: 0 < row[0] <= layout.skip, self.source())
            if has_header:
                next(rows, None)
            self._bodies[key] = self._by_column(rows, layout)
        return self._bodies[key]

    def _by_column(self, rows: Iterator[NumberedRow], layout: Layout) -> Body:
        """Turn the rows that --where takes into columns, in batches, since that is much faster."""
        width, stripped = len(layout.headings), _Stripped()
        lines, columns = array("Q"), [Column() for _ in range(width)]
        labels: set[str] = set()
        chosen = Selection(layout.where, layout.column)
        if layout.where:
            rows = (row for row in rows if chosen.takes(row[1]))
        while batch := list(islice(rows, _BATCH)):
            numbers, cells = zip(*batch, strict=True)
            if {*map(len, cells)} != {width}:
                self._require_width(batch, width)
            lines.extend(numbers)
            for column, part in zip(columns, zip(*cells, strict=False), strict=False):
                column += part if self.exact else map(stripped.__getitem__, part)
            if len(lines if self.exact else stripped) > MAX_NODES:  # so that a refusal comes early
                labels.update(*(columns[j][-len(batch) :] for _, j in layout.roles[:2]))
                require_node_count(len(labels) - _BATCH)  # a few may prove to be no entrants
        chosen.require_met()
        return Body(lines, columns, chosen.unwanted)

    def _require_width(self, rows: Sequence[NumberedRow], width: int) -> None:
        """A row may be longer only by empty cells."""
        for number, row in rows:
            found = len(trimmed([*map(str.strip, row)]))
            if not len(row) >= width >= found:
                cause = f"expected {width} cells, not {found}, in {self.shown(row)}"
                raise self.error(cause, number)

    def error(self, cause: str, number: int, *offers: Settings) -> InputError:
        """An error in the row of this number. One with offers does not rule the layout out."""
        kind = Ambiguous if offers else InputError
        if self.unit == "line" or not number:
            return kind(cause, line=number or None, offers=offers)
        return kind(f"{self.unit} {number}: {cause}", offers=offers)

    def require_title(self, skip: int, names: Container[str], cells: int = 1) -> None:
        """Refuse to skip a line as a title if it has only numbers, or nodes where a row would.

        `names` are the nodes, and a row would have them in its first `cells` cells.
        """
        for number, row in (one for one in self.head if 0 < one[0] <= skip):
            filled = [label(cell) for cell in row if cell]
            starts_with_node = any(cell in names for cell in filled[:cells])
            only_numbers = all(map(NUMERIC.fullmatch, filled))
            if starts_with_node or only_numbers or _may_be_arc(" ".join(filled)[:500], names):
                cause = f"{self.shown(row)} may be a title, or a row without its {self.width} cells"
                error = self.error(cause, number)
                error.offers = {"delimiter": " "}, {"skip": skip}
                raise error

    def shown(self, row: list[str]) -> str:
        """A row as a message quotes it."""
        return excerpt((self.delimiter or ", ").join(row[:40]))


def _may_be_arc(line: str, names: Container[str]) -> bool:
    """Whether a line starts with two nodes, or has just two words of which one is a node."""
    cuts = [(line[: gap.start()], line[gap.end() :]) for gap in _GAP.finditer(line)]
    if len(cuts) == 1 and any(word in names and not word.isdecimal() for word in cuts[0]):
        return True
    return any(a in names and (b in names or _GAP.split(b)[0] in names) for a, b in cuts)


class _Stripped(dict[str, str]):
    """Equal cells share one string."""

    def __missing__(self, cell: str) -> str:
        self[cell] = cell.strip()
        return self[cell]


def columns_of(records: Sequence[Mapping[str, str]]) -> dict[str, Column]:
    """A column for every key. A record that lacks one has an empty cell."""
    keys = dict.fromkeys(chain.from_iterable(records))
    require_cell_count(len(keys) * len(records))
    return {key: Column([record.get(key, "") for record in records]) for key in keys}


def flattened(record: Mapping[str, object], prefix: str = "") -> dict[str, str]:
    """A JSON object's values as cells. Two numbers in a list are a score.

    >>> flattened({"home": {"name": "Ash"}, "score": ["2", "1"], "draw": False})
    {'home.name': 'Ash', 'score': '2-1', 'draw': 'false'}
    """
    cells = {}
    for key, value in record.items():
        if isinstance(value, str):
            cells[prefix + key] = value
        elif isinstance(value, dict) and value and prefix.count(".") < 2:
            cells |= flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list) and [*map(type, value)] == [str, str]:
            cells[prefix + key] = "-".join(value)
        elif value is None or value == {}:
            cells.setdefault(prefix + key, "")
        else:
            cells[prefix + key] = str(value).lower() if isinstance(value, bool) else "(nested)"
    return cells


def require_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells")
