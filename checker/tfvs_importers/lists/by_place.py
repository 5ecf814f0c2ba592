"""A list that no header explains. Of two columns the first is the tail. More are asked about."""

from collections import Counter
from itertools import compress
from operator import eq

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.decimals import NUMERIC
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column, counts_up, linked
from tfvs_importers.headings import pairs
from tfvs_importers.lists.frames import are_invented, plain_frame, starts_with_header
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.offers import unexplained
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import CELLS

_AFTER_ROW_NUMBERS = 1, 2  # the columns of the sides, where pandas or R has numbered the rows
_THIRD_COLUMN = 2


def by_place(table: CellTable, options: Options) -> tuple[Games, Content]:
    """Read a list by the order of its columns, if they are just the two sides or --format says so.

    Any other list is refused, with offers of what its columns could mean.
    """
    frame = plain_frame(table, options, options.header)
    columns = table.body(frame.of_arcs(0, 1) if len(frame.headings) == 2 else frame).columns
    if len(columns) < 2 or not columns[0]:
        raise InputError("it holds a header and no arcs")

    # Choose the two sides. A format on its own asks for the first two columns.
    only = _only_sides(frame, columns)
    likely = [only] if only else linked(columns) or [(0, 1)]
    first_two = options.format and (0, 1) in likely and not _are_wordier(columns, likely[0])
    a, b = (0, 1) if first_two else likely[0]

    # Decide whether the first row is a header. `frames` are the choices that a refusal offers.
    frames = [frame]
    if frame.header is False and options.header is None:
        with_header = plain_frame(table, options, header=True)
        first = [column[0] for column in columns]
        try:
            if only == _AFTER_ROW_NUMBERS or starts_with_header(table, frame, (a, b)):
                frame, frames = with_header, [with_header]
            elif not only and pairs(first) and not any(map(NUMERIC.fullmatch, first)):
                frames = [with_header, frame]  # nodes may be so named
        except Ambiguous:
            if only or options.format:
                raise
            frame, frames = with_header, [with_header, frame]

    headed, names = frame.header is not False, (frame.headings[a], frame.headings[b])
    if not only and (not first_two or (options.format == "results" and len(columns) > 3)):
        what = "its header does not say" if headed else "it has no header to say"
        cause = f"the table is ambiguous: {what} what its {len(columns)} columns mean"
        raise unexplained(table, frames, likely, cause)
    if headed and not (options.header or options.format or are_invented(*names)):
        both = " and ".join(map(excerpt, names))
        cause = f"the headings {both} are ambiguous: they do not say who won"
        raise unexplained(table, frames, likely, cause)
    if options.format != "results":
        layout = frame.of_arcs(a, b)
    elif only:
        layout = frame.given(winner=a, loser=b)
    else:
        layout = frame.given(winner=a, loser=b, count=_THIRD_COLUMN)
    games = Games(table, layout, options.decimal)
    content = tally(games)
    return (games, content) if options.format else arcs_or_results(games, content, declared=False)


def _are_wordier(columns: list[Column], sides: tuple[int, int]) -> bool:
    """Whether these columns have words where the first two have numbers. The first decides."""
    for j, rival in enumerate(sides):
        if columns[j].is_numeric != columns[rival].is_numeric:
            return columns[j].is_numeric
    return False


def _only_sides(frame: Layout, columns: list[Column]) -> tuple[int, int] | None:
    """The two columns, if any third holds just row numbers, arrows or NetworkX's empty dicts."""
    if len(columns) != 3:
        return (0, 1) if len(columns) == 2 else None
    corner, numbers = frame.headings[0], columns[0][:]
    if frame.header is False:
        corner = numbers.pop(0)
    if not corner and counts_up(numbers):
        return _AFTER_ROW_NUMBERS
    if {*columns[1]} <= CELLS["arrows"]:
        return 0, 2
    return (0, 1) if {*columns[2]} == {"{}"} else None


def arcs_or_results(games: Games, content: Content, declared: bool) -> tuple[Games, Content]:
    """Rows may be arcs or wins. Ask if that matters: for a loop, or a repeat in a two-cycle.

    `declared` says that a header has named the columns, so that less is left to guess.
    """
    offers = {"format": "results"}, {"format": "arcs"}
    if "from" not in games.roles:
        for row in compress(range(len(games.lines)), map(eq, games.first, games.second)):
            if row not in games.absent and (not games.counts or games.counts[row]):
                cause = f"{excerpt(games.first[row])} is on both sides: it may be a slip or a loop"
                raise games.table.error(cause, games.lines[row], *offers)
        return games, content
    arcs = sum(row.bit_count() for row in content.digraph.out)
    a, b = games.layout.sides
    if not declared and len(content.digraph.loops) == 1:
        _require_true_loop(games, len(content.digraph.nodes))
    if len(games.lines) - len(games.absent) == arcs:  # no row repeats
        return games, content
    results = games.under(games.layout.given(winner=a, loser=b))
    majority = tally(results)
    if content.as_results()[0] == majority.as_results()[0]:
        return games, content
    rows = list(games.ends())
    repeated = [pair for pair, times in Counter(rows).items() if times > 1]
    if not declared and 4 * len(repeated) >= arcs:  # too many for an accident
        return arcs_or_results(results, majority, declared)
    cause = f"the row {', '.join(map(excerpt, repeated[0]))} repeats: it may be one arc or two wins"
    raise games.table.error(cause, games.lines[rows.index(repeated[0])], *offers)


def _require_true_loop(games: Games, n: int) -> None:
    """In a bare list, a first row "n n" may be a size, and a last row "0 0" may mark the end."""
    for row, marks, what, offer in (
        (0, (n - 1, n), "a size", {"header": True}),
        (-1, (0, -1), "the end", {"format": "results"}),
    ):
        if games.first[row] == games.second[row] and games.first[row] in map(str, marks):
            cause = f"this row is ambiguous: it may be a loop, or {what}"
            raise games.table.error(cause, games.lines[row], offer, {"format": "arcs"})
