"""Where a matrix stands in its table: its title, its header and its labels."""

from dataclasses import replace
from itertools import chain

from tfvs_checker.formats.decimals import NUMERIC
from tfvs_checker.formats.delimited import label, trimmed
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_importers.columns import counts_up
from tfvs_importers.matrices.entries import is_entry, may_be_entry
from tfvs_importers.matrices.matching import HeadedSheet, role_of
from tfvs_importers.matrices.sheet import Grid, Sheet
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import BLANK


def locate(table: CellTable, options: Options) -> tuple[Sheet, Grid]:
    """The table's cells, and where among them each node has its row and its column."""
    sheet = Sheet.of(table.source())
    top, size = _top(table, options)
    skip = table.lines_above(top, options.skip)
    if size is not None:
        sheet, top = _unwrapped(sheet, top + 1, size), top + 1
    if top >= len(sheet.rows):
        raise InputError("it holds a size and no matrix")
    width = max(map(sheet.filled, range(top, len(sheet.rows))))
    header = options.header
    if header is None:
        header = table.headed or _has_header(sheet, top, width)
    frame = Layout(table.delimiter, skip, header, ())
    if header:
        grid = HeadedSheet(table, sheet, top, frame, options).grid()
    else:
        grid = _bare(table, sheet, top, frame, options)
    names = grid.names
    require_node_count(len(names))
    if size not in (None, len(names)):
        cause = f"the size is given as {size}, and the matrix has {len(names)} rows"
        raise table.error(cause, sheet.lines[top - 1])
    if options.skip is None:
        table.require_title(skip, {*names} - {"0", "1"})
    return sheet, grid


def _top(table: CellTable, options: Options) -> tuple[int, int | None]:
    """The first row that is no title, and the size that it gives if it is a line of its own."""
    head = [cells for _, cells in table.head]
    for row in table.tops(options.skip):
        filled = trimmed(head[row])
        if row + 1 == len(head) or table.headed:
            break
        one_number = len({*filled}) == 1 and filled[0].isdecimal() and len(filled[0]) < 9
        if one_number and len(filled) <= 2 and int(filled[0]) > 1 and len(head[row + 1]) > 1:
            return row, int(filled[0])
        if options.skip is not None or not _is_title(head[row], head[row + 1], table):
            break
    return row, None


def _is_title(cells: list[str], following: list[str], table: CellTable) -> bool:
    """Whether a row is words that do not fit the matrix, judged beside the row after it."""
    filled = trimmed(cells)
    numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in filled)
    if all(map(is_entry, filled)) or 2 * numbers > max(len(filled), 2):
        return False
    if table.width > 2 and (len(filled) == 1 or (len(following) == 1 and following[0].isdecimal())):
        return True
    if following[0] and following[0] in cells and not NUMERIC.fullmatch(following[0]):
        return False  # it names the next row
    if len(cells) < table.width == len(table.head) - 1 and all(map(is_entry, following)):
        return True  # the rows below are square without it
    wordy = sum(not is_entry(cell) for cell in following[1:])
    if 2 * wordy > len(following) - 1 and not all(map(may_be_entry, following[1:])):
        return len(filled) < len(trimmed(following)) or wordy == len(following) - 1  # a header
    return len(cells) < table.width - 1 or len(filled) > max(table.width, len(following)) + 1


def _unwrapped(sheet: Sheet, top: int, size: int) -> Sheet:
    """Below a size line, the rows may run on over several lines."""
    rows = sheet.rows[top:]
    if len(rows) == size or sum(map(len, rows)) != size * size or not all(map(all, rows)):
        return sheet
    cells = list(chain.from_iterable(rows))
    lines = [line for line, row in zip(sheet.lines[top:], rows, strict=True) for _ in row]
    whole = [cells[start : start + size] for start in range(0, len(cells), size)]
    return Sheet([*sheet.lines[:top], *lines[::size]], [*sheet.rows[:top], *whole], sheet.texts)


def _has_header(sheet: Sheet, top: int, width: int) -> bool:
    """Tell a header from a row of entries, by its words and by the counts."""
    first, count = sheet.row(top), len(sheet.rows) - top
    corner, leading = first[0], sheet.column(0, top + 1)
    distinct = bool(leading) and len({*leading}) == len(leading)
    wordy = sum(not is_entry(cell) for cell in first[1:])
    if wordy == 1 and count == width > 3 and corner and is_entry(corner) and not distinct:
        return False  # one bad entry, which the reader will name
    if wordy or (len(first) == 1 and not is_entry(corner)):  # words are labels
        return True
    # The first row is all numbers and marks, but for its corner.
    if count == width + 1 and counts_up(trimmed(first)):
        return True
    if count > 2 and not is_entry(corner) and counts_up(leading):  # it heads a column of ranks
        return True
    numeric = bool(NUMERIC.fullmatch(corner))
    if distinct and not numeric and len({*first}) == len(first):
        overlap = len({*leading} & {*first[1:]})
        if role_of(corner) or overlap > 2:
            return True
    # Numbers label the rows only if they repeat the header.
    echoed = distinct and leading in (first[1 : len(leading) + 1], first[: len(leading)])
    if not echoed or count != width:
        return False
    as_bare = all(sheet.cell(top + i, i) == corner for i in range(1, count))
    short = len(first) < width
    doubtful = width > 3 if numeric else as_bare and (corner or {*leading} <= {"0", "1"})
    if doubtful and not short:
        raise Ambiguous(
            "the first row and column are ambiguous: they may be labels or entries",
            line=sheet.lines[top],
            offers=[{"header": True}, {"header": False}],
        )
    return short or not numeric


def _bare(table: CellTable, sheet: Sheet, top: int, frame: Layout, options: Options) -> Grid:
    """No header, so the columns are in the order of the rows."""
    n, leading = len(sheet.rows) - top, sheet.column(0, top)
    wide = any(sheet.filled(i) > n for i in range(top, top + n))
    wordy = sum(not is_entry(cell) for cell in leading)
    labelled = (wordy > 0 and (wide or 2 * wordy > n)) or (n > 2 and wide and counts_up(leading))
    start = 1 if labelled else 0  # the column of the first entry
    for i in range(top, top + n):
        if not len(sheet.rows[i]) >= start + n >= sheet.filled(i):
            found = f"{sheet.filled(i) - start} entries in {table.shown(sheet.row(i))}"
            cause = f"the matrix is not square: it has {n} row(s), and {found}"
            raise table.error(cause, sheet.lines[i])
    if n == 1 and leading[0].lower() in BLANK:
        raise InputError("it holds no graph")
    names, note = options.numbered(n)
    if labelled:
        names, note = list(map(label, leading)), "labelled by its rows"
    layout = replace(frame, headings=("",) * (start + n))
    rows, columns = range(top, top + n), range(start, start + n)
    return Grid(layout, names, rows, columns, note, 0 if labelled else None)
