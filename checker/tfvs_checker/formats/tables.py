"""Decide which delimiter splits a text, and whether the table is a list or a matrix."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from tfvs_checker.formats.choice import Reading, among
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.lists import detect as lists
from tfvs_checker.formats.lists.columns import linked
from tfvs_checker.formats.matrices import detect as matrices
from tfvs_checker.formats.matrices.entries import is_entry, is_void, may_be_entry
from tfvs_checker.formats.matrices.matching import role_of
from tfvs_checker.formats.nauty import parse_digraph6
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.formats.sources.delimited import split, splits
from tfvs_checker.formats.table import SAMPLE, TOP, Table, trimmed
from tfvs_checker.trusted.errors import Ambiguous, InputError


def read_delimited(text: Text, options: Options) -> Reading:
    """Of the delimiters that split the rows, those with the best evidence must agree."""
    if options.separator:
        return read_table(split(text, options.separator, options.skip or 0), options)
    tables = splits(text, options.skip or 0)
    if tables[0].delimiter == "\t":  # which is never part of a cell, and counts as a space
        tables = [table for table in tables if table.delimiter != " "]
    if len(tables) > 1:
        evidence = [_evidence(table, options) for table in tables]
        tables = [
            table for table, own in zip(tables, evidence, strict=True) if own == max(evidence)
        ]
    return among((partial(read_table, table, options) for table in tables), options)


def _evidence(table: Table, options: Options) -> tuple[int, ...]:
    """The signs that a table was split at the right delimiter, from the strongest down."""
    rows = [cells for _, cells in table.head]
    labelled = _is_echoed(table) and _has_entries(table)
    frame = None if labelled else lists.named_frame(table, options)
    # Spaces cut a header such as "Team 1,Team 2" into pieces that may look like headings.
    cut_up = frame and table.delimiter == " " and {*"".join(frame.headings)} & {*",;|"}
    full = [cells for cells in rows if len(cells) >= table.width > 1]
    square = len(rows) <= table.width + TOP and all(map(is_entry, rows[-1][1:]))
    return (
        bool(frame and not cut_up),
        labelled,
        2 * len(full) > len(rows),
        square and table.width > 2,
        linked(list(zip(*full, strict=False))) is not None,
        len({*map(len, rows)}) == 1 or len({len(trimmed(cells)) for cells in rows}) == 1,
        {"\t": 2, " ": 0}.get(table.delimiter or "", 1),  # cells often hold spaces
    )


def read_table(table: Table, options: Options) -> Reading:
    if not table.head:
        raise InputError("it holds no graph")
    as_list: Callable[[], Reading] = partial(lists.read, table, options)
    as_matrix: Callable[[], Reading] = partial(matrices.read, table, options)
    if options.format in MATRICES:
        return as_matrix()
    if options.format in LISTS or options.roles:
        return as_list()
    rows = len(table.head)
    if table.width < 2:
        number, cells = table.head[0]
        cause = f"it holds no graph: {table.shown(cells)} is no arc, and no format that tfvs knows"
        raise table.error(cause + _hint(cells), number)
    echoed, named = _is_echoed(table), lists.named_frame(table, options)
    if table.width == 2:
        return _two_columns(table, options) if rows < 6 and not named else as_list()
    if not _has_entries(table) or (not echoed and rows == SAMPLE > table.width + TOP):
        return as_list()
    # Under headings such as A and B, only a row of entries or a corner suggests a matrix.
    bare = rows > table.width and all(map(is_entry, table.head[-1][1]))
    if named and not (echoed or bare or role_of(named.headings[0])):
        return as_list()
    leading = [cells[0] for _, cells in table.head]
    labels = len({*leading}) + 1 >= rows or all(map(is_entry, leading[rows // 2 :]))
    squarish = labels and 2 <= rows <= table.width + (TOP if table.width > 3 else 2)
    if echoed or (squarish and not named):
        try:
            return as_matrix()  # no list of this width reads without a header
        except InputError as error:
            if not (named and isinstance(error, Ambiguous)):  # then it may be either
                with suppress(InputError):
                    return as_list()
            raise error from None
    return among([as_list, as_matrix], options, wary=bool(named) and not bare)


def _two_columns(table: Table, options: Options) -> Reading:
    """So small a table can have the shape of both. Doubt about a list yields only to plain arcs."""
    as_list = partial(lists.read, table, options)
    try:
        reading = matrices.read(table, options)
    except InputError:
        cells = [cell for _, row in table.head if all(map(is_entry, row)) for cell in row]
        if len(cells) == 4 and is_void(cells[0]) and is_void(cells[3]):
            raise
        return as_list()
    return among([as_list, lambda: reading], options, wary=reading[1].met is not None)


def _has_entries(table: Table) -> bool:
    """Whether the last rows hold mostly numbers and marks, as those of a matrix do."""
    rows = [trimmed(cells)[1:SAMPLE] for _, cells in table.head[1:][-5:]]
    cells = [cell for row in rows for cell in row]
    share = (
        4 if table.width > 3 and _is_echoed(table) else 2
    )  # a labelled matrix may have columns of notes
    return share * sum(map(may_be_entry, cells)) > len(cells)


def _is_echoed(table: Table) -> bool:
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


def _hint(cells: list[str]) -> str:
    with suppress(InputError):
        parse_digraph6(cells[0])
        return ". If it is digraph6 without its &, choose --format digraph6"
    return ". If another character separates its cells, name it with --delimiter"
