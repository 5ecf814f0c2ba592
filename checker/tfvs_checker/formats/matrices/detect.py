"""Find a matrix's layout: its grid, and whether its entries are arcs, wins or rates."""

from dataclasses import replace

from tfvs_checker.formats.cells import is_two_numbers
from tfvs_checker.formats.choice import Reading
from tfvs_checker.formats.layout import choose
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.matrices.grid import locate
from tfvs_checker.formats.matrices.read import Matrix, read_matrix
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import Table
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import transposed


def read(table: Table, options: Options) -> Reading:
    """Entries of 0 and 1 alone are arcs. Any other, or a missing one, makes them results."""
    sheet, layout, grid = locate(table, options)
    matrix = Matrix(table, sheet, layout, grid, options.decimal)
    if matrix.distinct == {None} or (not matrix.distinct and not matrix.text(0, 0).startswith("0")):
        raise InputError("it holds no graph: the matrix has no entry")
    format = options.format or layout.format
    if options.format is None and format == "wins" and not matrix.entries.games:
        format = "matrix" if matrix.distinct <= {0, 1} else "wins"
    content = read_matrix(matrix, format)
    if options.format is None and format != "matrix":
        _require_fractions(matrix, options)
        _require_no_rates(matrix, content, options)
    return replace(layout, format=format), content


def _require_fractions(matrix: Matrix, options: Options) -> None:
    """Cells with a slash compare rightly, whatever it means, only if they all end alike."""
    cells = {code: matrix.sheet.texts[code] for code, value in matrix.values.items() if value}
    if len({cell.partition("/")[2] for cell in cells.values()}) < 2:
        return
    for code, cell in cells.items():
        large = bool(matrix.table.delimiter and (matrix.values[code] or 0) > 1)
        if is_two_numbers(cell, large):
            cause = (
                f"{excerpt(cell)} is ambiguous: it may be a fraction or two numbers. Write one "
                f"number in each cell. {choose([matrix.layout], options, 'For fractions, choose')}"
            )
            raise matrix.error(*matrix.find(code), cause, Ambiguous)


def _require_no_rates(matrix: Matrix, wins: Content, options: Options) -> None:
    """An entry with none across the diagonal is a win as a count, but maybe not as a rate."""
    filled, mirrored = matrix.filled, transposed(matrix.filled)
    if filled == mirrored or matrix.entries.games:
        return
    numbers = {value for value in matrix.distinct if value is not None}
    percent = 50 < max(numbers) <= 100 and None in matrix.distinct
    if min(numbers) < 0 or not (max(numbers) <= 1 or percent):
        return
    if (percent or numbers <= {0, 1}) and any(map(int.__and__, filled, mirrored)):
        return
    rates = read_matrix(matrix, "rates")
    differ = [one ^ other for one, other in zip(wins.digraph.out, rates.digraph.out, strict=True)]
    for u, (row, column) in enumerate(zip(differ, transposed(differ), strict=True)):
        for v in members((row | column) & filled[u]):
            offers = choose(
                (replace(matrix.layout, format=name) for name in ("rates", matrix.layout.format)),
                options,
            )
            cause = (
                f"{excerpt(matrix.text(u, v))} is ambiguous: with no entry across the diagonal, "
                f"it may be a rate that shows a loss, or a count of wins. {offers}"
            )
            raise matrix.error(u, v, cause, Ambiguous)
