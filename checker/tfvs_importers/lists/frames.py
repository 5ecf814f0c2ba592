"""Where a list starts, and whether its first row is a header. A frame is a layout without roles."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from tfvs_checker.formats.decimals import NUMERIC
from tfvs_checker.formats.delimited import trimmed
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_importers.cells import MOMENT, score_sign
from tfvs_importers.headings import Pair, pairs
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import BLANK, CELLS, WINS

_NUMBERED = re.compile(r"(?:v|x|var|col|node|vertex|name|id|item|player|team)[ _.]?1", re.I)


def named_frame(table: CellTable, options: Options) -> Layout | None:
    """The first frame whose header has the columns that the options name, or else two sides."""
    names = [name for _, name in options.roles if not name.isdigit()]
    for frame in _headed_frames(table, options):
        with suppress(InputError):
            named = [frame.column(name) for name in names]  # which fails if one is not there
            if named or side_pairs(table, frame):
                return frame
    return None


def _headed_frames(table: CellTable, options: Options) -> Iterator[Layout]:
    """A frame for each row that may be a header, and for a comment that may be one."""
    if options.header is not False or table.headed:
        yield from (_headed(table, row, options) for row in table.tops(options.skip))
    if table.remarks and not options.header:
        remark = table.remarks[-1].strip().lstrip("#%").strip()
        cells = remark.split(None if table.delimiter == " " else table.delimiter)
        frame = plain_frame(table, options)
        if len(cells) == len(frame.headings):
            yield replace(frame, headings=tuple(map(str.strip, cells)))


def _headed(table: CellTable, row: int, options: Options) -> Layout:
    """The frame whose header is this row of `head`. Columns past its end get empty headings."""
    cells, below = table.head[row][1], [cells for _, cells in table.head[row + 1 :]]
    names = cells if table.headed else trimmed(cells)
    width = max([len(names), *(len(trimmed(other)) for other in below if len(other) <= len(cells))])
    width = max(width, table.width if below else 0)
    if width == len(names) + 1 and _are_row_names(below):  # R gives them no heading
        names = ["", *names]
    headings = (*names, *[""] * (width - len(names)))
    skip = table.lines_above(row, options.skip)
    return Layout(table.delimiter, skip, None if table.headed else True, headings).obeying(options)


def _are_row_names(rows: list[list[str]]) -> bool:
    """Whether the first column holds rising numbers, or names that stand nowhere else."""
    first = [cells[0] for cells in rows]
    numbers = all(cell.isdecimal() and len(cell) < 19 for cell in first)
    if numbers and all(int(one) < int(other) for one, other in pairwise(first)):
        return True
    others = {cell for cells in rows for cell in cells[1:]}
    return 2 < len({*first}) == len(first) and others.isdisjoint(first)


def plain_frame(table: CellTable, options: Options, header: bool | None = False) -> Layout:
    """The frame that starts at the first row of the table's width, as data or as a `header`."""
    rows, tops = [cells for _, cells in table.head], table.tops(options.skip)
    row = next((i for i in tops if len(trimmed(rows[i])) >= min(table.width, 2)), 0)
    # A delimiter at the end of a row may start an empty cell, or just end the row.
    row = next((i for i in tops[row:] if table.width in (len(rows[i]), len(trimmed(rows[i])))), row)
    width = max(2, table.width, *(len(trimmed(one)) for one in rows if len(one) == len(rows[row])))
    if not (header or table.headed):
        skip = table.lines_above(row, options.skip)
        return Layout(table.delimiter, skip, False, ("",) * width).obeying(options)
    frame = _headed(table, row, options)
    lacking = 0 if table.headed else width - len(frame.headings)
    return replace(frame, headings=frame.headings + ("",) * lacking)


def side_pairs(table: CellTable, frame: Layout) -> list[Pair]:
    """The pairs of headings that may be the two sides, unless they are labels like any other."""
    found = [pair for pair in pairs(frame.headings) if pair.topic in ("name", "id")]
    if not found or table.headed:
        return found
    heading = trimmed(list(frame.headings))
    if len(heading) == 3 and (heading[1] in CELLS["arrows"] - WINS or heading[2] == "{}"):
        return []
    others = [cells for _, cells in table.head if trimmed(cells) not in (heading, heading[1:])]
    above = [trimmed(cells) for number, cells in table.head if number <= frame.skip]
    is_row = len(heading) == 3 and bool(NUMERIC.fullmatch(heading[2]))
    is_row = is_row or any("." in cell and NUMERIC.fullmatch(cell) for cell in heading)

    def stands_apart(pair: Pair) -> bool:
        """Whether the two words are surely headings, and not the labels in a row of data."""
        names = {frame.headings[pair.first], frame.headings[pair.second]}
        if pair.sides in ("winner", "arc") and min(map(len, names)) > 1:
            return True
        if len(frame.headings) == 2 and (frame.skip or pair.sides != "arc"):
            return False
        if is_row or any(len(cells) >= len(heading) for cells in above):
            return False
        return names.isdisjoint(cells[j] for cells in others for j in pair[:2] if j < len(cells))

    return list(filter(stands_apart, found))


def are_invented(one: str, other: str) -> bool:
    """Whether two headings are such as programs make up, and say no more than first and second."""
    numbered = _NUMBERED.fullmatch(one) and one[:-1] + "2" == other
    return bool(numbered) or (one, other) in (("0", "1"), ("a", "b"), ("x", "y"), ("i", "j"))


def header_doubt(table: CellTable, line: int, why: str) -> InputError:
    """The question of whether a row is a header, with an offer for each answer."""
    cause = f"this row is ambiguous: it may be an arc or a header, since {why}"
    turned = [{"header": True, "columns": "winner=2,loser=1"}] if table.width == 2 else []
    return table.error(cause, line, {"header": False}, {"header": True}, *turned)


def starts_with_header(table: CellTable, frame: Layout, sides: tuple[int, int]) -> bool:
    """Decide on a first row whose words say nothing, by how it differs from the rows below."""
    lines, columns, _ = table.body(frame)
    if not lines:
        return False
    # Compare the first row's two labels with the rest: are they numbers, and are they new?
    first = [columns[j][0] for j in sides]
    rest = {*columns[sides[0]][1:], *columns[sides[1]][1:]}
    numeric = [bool(NUMERIC.fullmatch(cell)) for cell in first]
    strange = [cell not in rest for cell in first]
    if not rest:
        if all(numeric) or max(map(len, first)) == 1 or len(columns) > 2:
            return False
        raise header_doubt(table, lines[0], "no row follows")
    counts = first[1] == str(len(lines) - 1) and (any(strange) or first[0] == str(len(rest)))
    if all(numeric) and len(columns) == 2 and counts:
        raise header_doubt(table, lines[0], "it may count the nodes and arcs below")
    all_numbers = all(map(NUMERIC.fullmatch, rest))
    if all_numbers and numeric[1] and not numeric[0]:
        raise header_doubt(table, lines[0], "all the other labels are numbers")
    if not all(strange):
        return False
    if all_numbers and numeric[0] == numeric[1]:
        return not numeric[0]
    # Both labels are new. A further column of numbers or dates may show whether it has a heading.
    for column in (column for j, column in enumerate(columns) if j not in sides):
        if len(column) > 2 and all(map(_is_datum, column[1:50])):
            if column[0].lower() not in BLANK:
                return not _is_datum(column[0])
            if not column[0] and "" not in column[1:]:  # the row numbers have no heading
                return True
    alike = any(name.startswith(first[0][:-1]) for name in rest)
    no_numbers = not any(map(NUMERIC.fullmatch, rest))
    if (first == ["0", "1"] and no_numbers) or (are_invented(*first) and not alike):
        return True
    raise header_doubt(table, lines[0], "its labels appear nowhere else")


def _is_datum(cell: str) -> bool:
    """Whether a cell is a number, a score, a date or a time, which a heading rarely is."""
    return bool(NUMERIC.fullmatch(cell) or MOMENT.fullmatch(cell)) or score_sign(cell) is not None
