"""Decide which delimiter splits a text, and whether the table is a list or a matrix."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from tfvs_checker.errors import InputError
from tfvs_checker.formats.choice import Reading, among
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.lists import detect as lists
from tfvs_checker.formats.lists.columns import linked
from tfvs_checker.formats.matrices import detect as matrices
from tfvs_checker.formats.matrices.entries import is_entry, may_be_entry
from tfvs_checker.formats.nauty import parse_digraph6
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.formats.sources.delimited import split, splits
from tfvs_checker.formats.table import SAMPLE, TOP, Table, trimmed


def read_delimited(text: Text, options: Options) -> Reading:
    """Of the delimiters that split the rows, those with the best evidence must agree."""
    if options.separator:
        return read_table(split(text, options.separator, options.skip or 0), options)
    tables = splits(text, options.skip or 0)
    if len(tables) > 1:
        evidence = [_evidence(table, options) for table in tables]
        best = [table for table, own in zip(tables, evidence, strict=True) if own == max(evidence)]
        # A tab is never part of a cell, and a space often is.
        tables = [table for table in best if table.delimiter != " "] or best
        tables = tables[:1] if tables[0].delimiter == "\t" or not max(evidence) else tables
    return among((partial(read_table, table, options) for table in tables), options)


def _evidence(table: Table, options: Options) -> int:
    """A header that names the sides is best, then a matrix, then columns that share labels."""
    with suppress(InputError):
        if lists.named_frame(table, options) and not _is_echoed(table):
            return 3
    if _has_entries(table) and (table.width > 3 or _is_echoed(table) or len(table.head) <= 4):
        return 2
    rows = [cells for _, cells in table.head if len(cells) >= table.width]
    return linked(list(zip(*rows, strict=False))) is not None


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
        return _two_columns(as_list, as_matrix, options) if rows < 6 and not named else as_list()
    if not _has_entries(table) or (not echoed and rows == SAMPLE > table.width + TOP):
        return as_list()
    if named and not echoed:
        square = rows == table.width + 1  # its nodes may be called A and B
        return among([as_list, as_matrix][: 1 + square], options, wary=False)
    squarish = echoed or 2 <= rows <= table.width + (TOP if table.width > 3 else 2)
    return among([as_matrix, as_list][:: 1 if squarish else -1], options, wary=False)


def _two_columns(
    as_list: Callable[[], Reading], as_matrix: Callable[[], Reading], options: Options
) -> Reading:
    """So small a table can have the shape of both. Doubt about a list yields only to plain arcs."""
    plain = False
    with suppress(InputError):
        plain = as_matrix()[1].met is None
    return among([as_list, as_matrix], options, wary=not plain)


def _has_entries(table: Table) -> bool:
    """Whether the last rows hold mostly numbers and marks, as those of a matrix do."""
    rows = [trimmed(cells)[1:SAMPLE] for _, cells in table.head[1:][-5:]]
    cells = [cell for row in rows for cell in row]
    return 2 * sum(map(may_be_entry, cells)) > len(cells) or (
        _is_echoed(table) and 4 * sum(map(is_entry, cells)) > len(cells)
    )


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
