"""Layouts for a refusal to offer, when nothing says what a table's columns mean."""

from collections.abc import Iterator
from itertools import islice, pairwise

from tfvs_checker.formats.layout import Layout, choose
from tfvs_checker.formats.lists.columns import are_moments, are_numbers, are_scores, values
from tfvs_checker.formats.lists.headings import is_aside, words
from tfvs_checker.formats.lists.read import body_of, games_of
from tfvs_checker.formats.lists.roles import Roles
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import Body, Table, counts_up
from tfvs_checker.trusted.errors import Ambiguous, InputError

_MOST = 4  # offers that give a further column a role
_TRIED = 30


def undecided(
    table: Table, frame: Layout, sides: tuple[int, int], options: Options, cause: str
) -> InputError:
    """The refusal, with those layouts that every row fits."""
    body, (a, b) = body_of(table, frame), sides

    def fits(layout: Layout) -> bool:
        try:
            games = games_of(table, layout, options.decimal)
            return any(games.leads or games.counts or ())
        except InputError:
            return False

    layouts = map(frame.with_roles, islice(_by_cells(frame, body, a, b), _TRIED))
    plain = [
        {"winner": a, "loser": b},
        {"winner": b, "loser": a} if frame.header else {"from": a, "to": b},
    ]
    offers = [*islice(filter(fits, layouts), _MOST), *map(frame.with_roles, plain)]
    line = table.head[0][0] if frame.header and not frame.skip else frame.skip + 1
    return table.error(
        f"{cause}. {choose(offers, options)}", line if frame.header else body.lines[0], Ambiguous
    )


def _by_cells(frame: Layout, body: Body, a: int, b: int) -> Iterator[Roles]:
    ends = {"a": a, "b": b}
    free = [
        j
        for j, column in enumerate(body.columns)
        if j not in (a, b) and not is_aside(frame.headings[j]) and not are_moments(column)
        if len(column) < 3 or not counts_up(column)
    ]
    numeric = [j for j in free if are_numbers(body.columns[j])]
    for j in free:
        if j not in numeric and "loser" not in words(frame.headings[j]):
            yield ends | {"score" if are_scores(body.columns[j]) else "outcome": j}
    for i, j in pairwise(numeric):
        yield ends | {"score_a": i, "score_b": j}
    for j in numeric:
        numbers = values(body.columns[j])
        if min(numbers, default=0) < 0:
            yield ends | {"margin": j}
        elif numbers <= {0, 1, 2}:
            yield ends | {"outcome": j}
            yield {"a": b, "b": a, "outcome": j}
        elif max(numbers) <= 1 or 50 < max(numbers) <= 100:
            yield ends | {"rate": j}
        yield {"winner": a, "loser": b, "count": j}
