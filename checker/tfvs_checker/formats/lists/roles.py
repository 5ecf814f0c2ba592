"""The roles that a header gives its columns. The cells only confirm what the headings say."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from tfvs_checker.formats.cells import DRAWS, FLAGS
from tfvs_checker.formats.lists.columns import (
    are_flags,
    are_moments,
    are_numbers,
    are_scores,
    mostly,
    name_a_side,
    values,
)
from tfvs_checker.formats.lists.games import how_it_went
from tfvs_checker.formats.lists.headings import (
    ENTRANT,
    RATE,
    RESULT,
    SCORE,
    Pair,
    Sides,
    Topic,
    is_count,
    is_draw,
    is_margin,
    is_score,
    names_side,
    pairs,
    says,
    words,
)

Roles: TypeAlias = dict[str, int]
Columns: TypeAlias = Sequence[Sequence[str]]

_PRECEDENCE = Sides.WINNER, Sides.HOME, Sides.COLOUR, Sides.OPPONENT, Sides.ARC, Sides.ORDER


def entrants(found: list[Pair], headings: Sequence[str], columns: Columns) -> list[Pair]:
    """The pairs of columns that say who played: the one to read, then others such as ids."""

    def rank(pair: Pair) -> tuple[bool, bool, int]:
        column = columns[pair.first]
        # Numbers under "won" and "lost" count games, if other columns name the players.
        counts = are_numbers(column) and not pair.shared and not _is_plain(pair, headings)
        return are_moments(column), counts, _PRECEDENCE.index(pair.sides)

    best = min(map(rank, found))
    found = [pair for pair in found if rank(pair) == best]
    # Beside "winner", a column such as "winner_team" describes the winner.
    if any(pair.topic is Topic.NAME and not pair.shared & ENTRANT for pair in found):
        found = [pair for pair in found if pair.topic is Topic.ID or not pair.shared & ENTRANT]
    by_place = found[0].sides in (Sides.WINNER, Sides.ARC)
    return sorted(found, key=lambda pair: (not by_place and pair.topic is Topic.ID, pair.first))


def _is_plain(pair: Pair, headings: Sequence[str]) -> bool:
    return pair.sides is not Sides.WINNER or "winner" in words(headings[pair.first])


def count_column(headings: Sequence[str], columns: Columns, likely: bool) -> Roles:
    """The role of the column that counts each row's games, if there is one."""
    if any(
        pair.topic is Topic.WINS and "wins" in words(headings[pair.first])
        for pair in pairs(headings)
    ):
        return {}
    for doubtful in False, likely:
        for j, heading in enumerate(headings):
            whole = all(value.denominator == 1 for value in values(columns[j][:200]))
            if is_count(heading, doubtful) and whole and (are_numbers(columns[j]) or not doubtful):
                return {"count": j}
    return {}


def draw_columns(headings: Sequence[str], columns: Columns) -> list[int]:
    """The columns that mark drawn games. Odds of a draw and the size of a draw do not."""
    return [
        j
        for j, heading in enumerate(headings)
        if is_draw(heading)
        and mostly(columns[j], lambda c: c.lower() in FLAGS or c.lower() in DRAWS)
    ]


def results(sides: Pair, headings: Sequence[str], columns: Columns) -> list[Roles]:
    """Every way in which the header says who won. A margin or a rate counts only on its own."""
    ends = {"a": sides.first, "b": sides.second}
    free = [j for j in range(len(headings)) if j not in ends.values()]
    found = [
        ends | {"score_a": pair.first, "score_b": pair.second}
        for pair in score_pairs(sides, headings, columns)
    ]
    # Each side's score may follow its name, under one heading that pandas tells apart with ".1".
    i, j = sides.first + 1, sides.second + 1
    if {i, j} <= {*free} and headings[i].removesuffix(".1") == headings[j].removesuffix(".1"):
        is_pair = is_score(headings[min(i, j)]) and are_numbers(columns[i])
        found += [ends | {"score_a": i, "score_b": j}] * is_pair
    for j in free:
        if says(headings[j], SCORE) and are_scores(columns[j]):
            found.append(ends | {"score": j})
        elif any(j in one.values() for one in found):
            continue
        elif says(headings[j], RESULT | SCORE) and _are_outcomes(sides, headings, columns, j):
            found.append(ends | {"outcome": j})
    return found or [roles for j in free for roles in _lesser(sides, headings, columns, j)]


def score_pairs(sides: Pair, headings: Sequence[str], columns: Columns) -> Iterator[Pair]:
    """The pairs of columns with the first side's score or wins, and the second's."""
    for pair in pairs(headings):
        record = pair.sides is Sides.WINNER and not pair.shared - {"games", "sets", "matches"}
        record = record and not _is_plain(pair, headings)
        own = record or pair.sides in (sides.sides, Sides.OPPONENT)
        if (record or pair.topic in (Topic.SCORE, Topic.WINS)) and own and pair != sides:
            cells = [*columns[pair.first], *columns[pair.second]]
            if are_numbers(cells) or are_flags(cells):
                yield pair


def _are_outcomes(sides: Pair, headings: Sequence[str], columns: Columns, j: int) -> bool:
    column, said = columns[j], words(headings[j])
    one, other = headings[sides.first], headings[sides.second]
    first, second = columns[sides.first], columns[sides.second]
    if are_numbers(column) <= are_numbers(first) and name_a_side(column, first, second):
        return True
    if not are_numbers(column):
        return mostly(
            column,
            lambda cell: (
                how_it_went(cell) is not None
                or names_side(cell, one, other)
                or names_side(cell, other, one)
            ),
        )
    # Of bare numbers, 0 may be a loss, a draw or the first column. Something must say which.
    numbers = {2 * value for value in values(column)}
    if not numbers <= {-2, 0, 1, 2, 4}:
        return False
    for_first = bool(said & {"win", "won"}) or (sides.sides is Sides.OPPONENT and said != {"label"})
    if 4 in numbers:
        return not for_first and "score" not in said and (0 not in numbers or "winner" in said)
    return for_first or (bool(numbers & {1, -2}) and bool(said & SCORE))


def _lesser(sides: Pair, headings: Sequence[str], columns: Columns, j: int) -> Iterator[Roles]:
    """A margin, a rate, or a column such as "home_win" that speaks of one side."""
    a, b = sides.first, sides.second
    own, other = (words(headings[one]) - words(headings[two]) for one, two in ((a, b), (b, a)))
    said = words(headings[j])
    ends = {"a": b, "b": a} if said & other else {"a": a, "b": b}
    rest = " ".join(said - (other if said & other else own))
    if is_margin(rest):
        if any(value < 0 for value in values(columns[j])):  # or else it may have no sign
            yield ends | {"margin": j}
    elif says(rest, RATE) and not says(rest, RESULT) and are_numbers(columns[j]):
        if not said & {"prob", "probability"} or "win" in said:
            yield ends | {"rate": j}
    elif says(rest, RESULT | {"wins"}) and said & (own | other):
        cells = {*columns[j]} - {""}
        if all(cell.lower() in FLAGS or how_it_went(cell) is not None for cell in cells):
            yield ends | {"outcome": j}
