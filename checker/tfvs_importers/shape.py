"""Decide which delimiter splits a text, and whether the table is a list or a matrix."""

from collections.abc import Callable, Iterable
from functools import partial

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.delimited import trimmed
from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_importers.columns import linked
from tfvs_importers.lists.detect import read_list
from tfvs_importers.lists.frames import named_frame
from tfvs_importers.matrices.entries import is_entry, is_void, may_be_entry
from tfvs_importers.matrices.matching import role_of
from tfvs_importers.matrices.read import read_matrix
from tfvs_importers.table import SAMPLE, TOP, CellTable


def agreed_reading(attempts: Iterable[Callable[[], Content]], wary: bool = True) -> Content:
    """Try several ways to read a file, and return what all those that succeed agree on.

    If none succeeds, the first one's error is raised. An attempt that ends in `Ambiguous` has not
    ruled its way out, so if `wary`, its error is raised even though another succeeds.
    """
    readings, errors = [], []
    for attempt in attempts:
        try:
            readings.append(attempt())
        except InputError as error:
            errors.append(error)
    doubts = [error for error in errors if wary and isinstance(error, Ambiguous)]
    refusals = doubts if readings else errors
    if not all(content.agrees(readings[0]) for content in readings[1:]):
        refusals.append(Ambiguous("it is ambiguous: it can be read as different digraphs"))
    if refusals:  # the first is shown, and offers every way to go on
        offers = [offer for error in refusals for offer in error.offers]
        refusals[0].offers = [*offers, *(content.settings for content in readings)]
        raise refusals[0]
    return readings[0]


def read_best(tables: list[CellTable], options: Options) -> Content:
    """Of the delimiters that split the rows, those with the best evidence must agree."""
    # A few of a matrix's columns may hold labels, totals and notes.
    require_node_count(min(table.width for table in tables) - 100)
    if tables[0].delimiter == "\t":  # which is never part of a cell, and counts as a space
        tables = [table for table in tables if table.delimiter != " "]
    if len(tables) > 1:
        evidence = {table: _evidence(table, options) for table in tables}
        tables = [table for table in tables if evidence[table] == max(evidence.values())]
    return agreed_reading(partial(read_table, table, options) for table in tables)


def _evidence(table: CellTable, options: Options) -> tuple[int, ...]:
    """The signs that a table was split at the right delimiter, from the strongest down."""
    rows = [cells for _, cells in table.head]
    labelled = _is_echoed(table) and _has_entries(table)
    frame = None if labelled else named_frame(table, options)
    # Spaces cut a header such as "Team 1,Team 2" into pieces that may look like headings.
    cut_up = frame and table.delimiter == " " and {*"".join(frame.headings)} & {*",;|"}
    full = [cells for cells in rows if len(cells) >= table.width > 1]
    square = len(rows) <= table.width + TOP and all(map(is_entry, rows[-1][1:]))
    has_sides = bool(linked(list(zip(*full, strict=False))))
    one_width = len({*map(len, rows)}) == 1 or len({len(trimmed(cells)) for cells in rows}) == 1
    return (
        bool(frame and not cut_up),
        labelled,
        2 * len(full) > len(rows),
        square and table.width > 2,
        has_sides,
        one_width,
        {"\t": 2, " ": 0}.get(table.delimiter or "", 1),  # cells often hold spaces
    )


def read_table(table: CellTable, options: Options) -> Content:
    """Read a table as a list or as a matrix, whichever the options or its shape allow."""
    if not table.head:
        raise InputError("it holds no graph")
    as_list, as_matrix = partial(read_list, table, options), partial(read_matrix, table, options)
    if options.format in LISTS or options.roles:
        return as_list()
    if options.format in MATRICES or options.rows:
        return as_matrix()
    if options.where or options.outcomes:
        return as_list()
    # The options leave it open. A matrix echoes its header in a column, and a list names two sides.
    rows = len(table.head)
    if table.width < 2:
        number, cells = table.head[0]
        cause = f"it holds no graph: {table.shown(cells)} is no arc, and no format that tfvs knows"
        delimiters = ({"delimiter": mark} for mark in ":/~^" if mark in cells[0])
        raise table.error(cause, number, {"format": "digraph6"}, *delimiters)
    echoed, named = _is_echoed(table), named_frame(table, options)
    if table.width == 2:
        return _two_columns(table, options) if rows < 6 and not named else as_list()
    too_long = rows == SAMPLE > table.width + TOP  # to be square, even below a title
    if not _has_entries(table) or (too_long and not echoed):
        return as_list()
    # Under headings such as A and B, only a row of entries or a corner suggests a matrix.
    bare = rows > table.width and all(map(is_entry, table.head[-1][1]))
    if named and not (echoed or bare or role_of(named.headings[0])):
        return as_list()
    leading = [cells[0] for _, cells in table.head]
    labels = len({*leading}) + 1 >= rows or all(map(is_entry, leading[rows // 2 :]))
    squarish = labels and 2 <= rows <= table.width + (TOP if table.width > 3 else 2)
    if not (echoed or (squarish and not named)):
        return agreed_reading([as_list, as_matrix], wary=bool(named) and not bare)
    return _matrix_first(table, options, echoed, named=bool(named))


def _matrix_first(table: CellTable, options: Options, echoed: bool, named: bool) -> Content:
    """A table in the shape of a matrix is a list only if it fails as a matrix.

    It is `echoed` if a column repeats its header, and `named` if its header names two sides.
    """
    try:
        return read_matrix(table, options)
    except InputError as error:
        refusal = error
    try:
        content = read_list(table, options)
    except InputError as error:
        if named and error.offers and not (echoed and refusal.offers):
            raise
        surely_matrix = echoed and len(table.head) == table.width > 3
        if not (refusal.offers or surely_matrix):
            refusal.offers = error.offers
        raise refusal from None
    if named and isinstance(refusal, Ambiguous):  # then it may be either
        refusal.offers = [*refusal.offers, content.settings]
        raise refusal
    return content


def _two_columns(table: CellTable, options: Options) -> Content:
    """So small a table can have the shape of both. A reading without a loop is the likelier."""
    as_list = partial(read_list, table, options)
    if not any(is_entry(cell) for _, row in table.head for cell in row):  # W and L are nodes
        return as_list()
    try:
        matrix = read_matrix(table, options)
    except InputError:
        cells = [cell for _, row in table.head if all(map(is_entry, row)) for cell in row]
        if len(cells) == 4 and is_void(cells[0]) and is_void(cells[3]):
            raise
        return as_list()
    list_has_loop = any(row[:1] == row[1:2] for _, row in table.head)
    if list_has_loop != bool(matrix.digraph.loops):
        return as_list() if matrix.digraph.loops else matrix
    return agreed_reading([as_list, lambda: matrix], wary=bool(matrix.met or matrix.digraph.loops))


def _has_entries(table: CellTable) -> bool:
    """Whether the last rows hold mostly numbers and marks, as those of a matrix do."""
    rows = [trimmed(cells)[1:SAMPLE] for _, cells in table.head[1:][-5:]]
    cells = [cell for row in rows for cell in row]
    echoed = _is_echoed(table)
    nodes = set() if echoed else {row[0] for _, row in table.head}  # which may be called W or L
    entries = [cell for cell in cells if (is_entry if cell in nodes else may_be_entry)(cell)]
    one_in = 4 if table.width > 3 and echoed else 2  # with labels, it may have notes
    return one_in * len(entries) > len(cells)


def _is_echoed(table: CellTable) -> bool:
    """Whether a row near the top holds most of the labels that one of the first columns has."""
    for top, (_, header) in enumerate(table.head[:TOP]):
        below = [cells for _, cells in table.head[top + 1 :]]
        for j in range(min(3, len(header))):
            labels = [folded(cells[j]) for cells in below if len(cells) > j]
            shared = {*map(folded, header)}.intersection(labels) - {""}
            if len({*labels}) == len(labels) and 2 * len(shared) > max(len(labels), 2):
                return True
        if len(trimmed(header)) >= table.width:  # so it was no title
            break
    return False
