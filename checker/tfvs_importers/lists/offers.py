"""The readings to offer for a list that nothing explains: those that a person could mean."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, islice
from operator import eq

from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_importers.columns import Column, counts_up, stay_with
from tfvs_importers.headings import usual_side
from tfvs_importers.lists.notation import is_verdict
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import ROLES_OF_KIND

_TRIED = 60  # layouts
_NUMBERS = 8  # columns among which to look for two scores
_DATE = re.compile(r"(?:18|19|20)[0-9]{2}|[0-9]{5,}")  # a year, 20240501, or a count of days
# The kinds of column that could hold a result, from the likeliest down.
_PLAIN = "sides", "scores", "verdicts", "letters"
_MEASURED = "signs", "margins", "points", "shares"
_CODED = "flags", "marks", "codes", "remarks", "text"  # the last three take --outcomes


def unexplained(
    table: CellTable,
    frames: Sequence[Layout],
    sides: Sequence[tuple[int, int]],
    cause: str,
    by_order: bool = True,
) -> InputError:
    """The refusal, with its offers. `by_order` allows that one column holds all the winners."""
    columns = table.body(frames[0]).columns
    first = columns[sides[0][0]]
    if not first.is_numeric and len(first.distinct) > 2:  # beside names, numbers are no entrants
        sides = [two for two in sides if not columns[two[0]].is_numeric]
    layouts = (
        layout
        for a, b in sides[:3]
        for frame in frames
        for layout in _by_content(table.body(frame).columns, frame, a, b, by_order)
    )
    line = frames[0].skip + 1 if frames[0].skip else table.head[0][0]
    offers = [layout.offer for layout in islice(layouts, _TRIED)]
    return Ambiguous(cause, line=line if table.unit == "line" else None, offers=offers)


def _by_content(
    columns: list[Column], frame: Layout, a: int, b: int, by_order: bool
) -> Iterator[Layout]:
    """The layouts that the cells allow if columns a and b are the sides, the likeliest first."""
    if 10 * sum(map(eq, columns[a], columns[b])) >= len(columns[a]):  # so they are no sides
        return
    kinds = _kinds(columns, frame, a, b)
    # Numbers that are no ranks or ratings may be two scores, or on their own a count or a rate.
    amounts = [j for j in kinds if _may_be_amount(columns[j], kinds[j])][:_NUMBERS]
    for i, j in combinations(amounts, 2):
        if stay_with(columns[a] + columns[b], columns[i] + columns[j]):
            amounts = [k for k in amounts if k not in (i, j)]
    whole = {j for j in amounts if all(number.denominator <= 2 for number in columns[j].numbers)}
    scores = [(i, j) for i, j in combinations(amounts, 2) if (i in whole) == (j in whole)]
    scores.sort(key=lambda two: two[1] - two[0])  # they tend to stand side by side
    lone = [j for j in amounts if not any(j in two for two in scores[:1])]

    def by_column(wanted: Sequence[str], u: int, v: int) -> Iterator[Layout]:
        """A layout for each column of a wanted kind, as the result of u's game against v."""
        for kind, j in ((kind, j) for kind in wanted for j in kinds if kinds[j] == kind):
            role = ROLES_OF_KIND[kind]["arc"] if kind in ("scores", *_MEASURED) else "outcome"
            yield frame.given(a=u, b=v).adding(role, j)

    for u, v in (a, b), (b, a):  # a result may be the second side's, or the lower score may win
        yield from by_column(_PLAIN, u, v)
        yield from (frame.given(a=u, b=v, score_a=i, score_b=j) for i, j in scores)
        yield from by_column(_MEASURED, u, v)
    if by_order and "sides" not in kinds.values():
        won = [frame.given(winner=a, loser=b), frame.given(winner=b, loser=a)]
        yield from won
        yield from (one.adding("count", j) for j in lone if j in whole for one in won)
        marks = [j for j in kinds if kinds[j] in ("flags", "verdicts", "letters")]
        yield from (one.adding("draw", j) for j in marks for one in won)
        yield from (frame.of_arcs(a, b), frame.of_arcs(b, a))
    for u, v in (a, b), (b, a):
        yield from by_column(_CODED, u, v)
        yield from (frame.given(a=u, b=v, rate=j) for j in lone if max(columns[j].numbers) > 50)


def _kinds(columns: list[Column], frame: Layout, a: int, b: int) -> dict[int, str]:
    """The kind of each further column, unless its heading says that it is no result."""
    kinds = {}
    for j, meant in enumerate(frame.meanings):
        if j not in (a, b) and ("outcome" in meant or not meant & {"aside", "early"}):
            kinds[j] = columns[j].kind(columns[a], columns[b])
            for_sides = columns[j].mostly(
                lambda x: usual_side(x) or x in ("H", "A") or is_verdict(x)
            )
            if kinds[j] in ("codes", "remarks", "text") and for_sides:
                kinds[j] = "letters"
            elif kinds[j] == "numbers" and "outcome" in meant:
                kinds[j] = "marks"
    return kinds


def _may_be_amount(column: Column, kind: str) -> bool:
    """Whether a column could hold scores or counts, and no dates or numbers of rounds."""
    if kind == "row numbers" or min(column.numbers, default=-1) < 0:
        return False
    runs = [cell for cell, _ in groupby(column)]
    rounds = len(runs) > 2 and runs[0] == "1" and counts_up(runs)
    return not (rounds or column.mostly(_DATE.fullmatch))
