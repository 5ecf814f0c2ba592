"""Other readings of a list. A column that could change who beat whom must be shown not to."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, repeat

from tfvs_checker.formats.cells import (
    BLANK,
    DRAWS,
    FLAGS,
    LOSSES,
    WINS,
    score_sign,
    sign,
)
from tfvs_checker.formats.layout import Layout, choose
from tfvs_checker.formats.lists.columns import (
    are_moments,
    are_numbers,
    are_scores,
    name_a_side,
    values,
)
from tfvs_checker.formats.lists.games import Games, how_it_went
from tfvs_checker.formats.lists.headings import (
    RATE,
    RESULT,
    SCORE,
    Pair,
    Sides,
    Topic,
    is_aside,
    is_count,
    is_draw,
    is_margin,
    pairs,
    says,
    words,
)
from tfvs_checker.formats.lists.read import read_list
from tfvs_checker.formats.lists.roles import Roles, score_pairs
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import SAMPLE, counts_up
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt

# Words that are a result wherever they stand. A lone "L" or "even" may be anything.
_LOUD = {word for word in DRAWS | LOSSES if len(word) > 2} - {"both", "even", "equal", "neither"}
_PLAYED = frozenset(("played", "finished", "completed", "complete"))


def beside_an_order(games: Games, content: Content, sides: Pair) -> Iterator[Roles]:
    """Rivals where the order of the two sides is the result, as under "winner" and "loser"."""
    headings, columns = games.layout.headings, games.body.columns
    ends = {"a": sides.first, "b": sides.second}
    won = sides.sides is Sides.WINNER
    aside = {j for j, name in enumerate(headings) if is_aside(name)}
    free = {*range(len(headings))} - aside - {*games.roles.values()}
    for pair in score_pairs(sides, headings, columns):
        free -= {pair.first, pair.second}
        yield ends | {"score_a": pair.first, "score_b": pair.second}
    for pair in pairs(headings):
        if {pair.first, pair.second} <= free:
            free -= {pair.first, pair.second}
            if _may_be_scores(pair, sides, columns[pair.first], columns[pair.second]):
                yield ends | {"score_a": pair.first, "score_b": pair.second}
    for i, j in pairwise(sorted(free)):
        if _are_winning_scores(columns[i], columns[j]):
            yield ends | {"score_a": i, "score_b": j}
    winner = {"winner": sides.first, "loser": sides.second}
    for j in sorted(free):
        for role in _roles_of(games, j, won):
            yield (winner if role in ("draw", "count") else ends) | {role: j}
        if "count" not in games.roles and _may_count(games, content, columns[j]):
            yield winner | {"count": j}
    for j in sorted(aside - {*games.roles.values()}):
        if not words(headings[j]) & {"half", "toss"} and _are_blatant(columns[j]):
            yield ends | {"outcome": j}


def _are_blatant(column: Sequence[str]) -> bool:
    """Whether a column holds signs, or words for wins and losses, whatever its heading says."""
    cells = {cell.lower() for cell in set(column[: SAMPLE * 10])} - BLANK
    if {"1", "-1"} <= cells <= {"1", "0", "-1"}:
        return True
    return bool(cells & _LOUD) and cells <= WINS | DRAWS | LOSSES


def _may_be_scores(pair: Pair, sides: Pair, one: Sequence[str], other: Sequence[str]) -> bool:
    """For two columns that belong together, and whose headings do not plainly say so."""
    if pair.topic is Topic.ID or not are_numbers(one):
        return False
    if pair.sides is sides.sides or not pair.shared:  # they describe the sides, or a place
        return _are_winning_scores(one, other)
    if sides.sides is Sides.ARC:
        return True
    level = any(a == b != "" for a, b in zip(one, other, strict=True))
    return level if pair.topic is Topic.SCORE else _are_winning_scores(one, other)


def _are_winning_scores(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two columns hold whole numbers, the first mostly higher and never lower."""
    if not (are_numbers(one) and are_numbers(other)):
        return False
    rows = [
        row
        for row in zip(one, other, strict=True)
        if all(c.isdecimal() and len(c) < 4 for c in row)
    ]
    leads = Counter(sign(int(a) - int(b)) for a, b in rows)
    return not leads[-1] and leads[1] >= leads[0] > 0


def _roles_of(games: Games, j: int, won: bool) -> Iterator[str]:
    """The roles that a column may have. Beside a declared winner, fewer are plausible."""
    heading, column = games.layout.headings[j], games.body.columns[j]
    cells = {cell.lower() for cell in set(column)} - BLANK
    named = says(heading, RESULT | SCORE) and not words(heading) & {"label", "choice", "decision"}
    if not cells or (are_moments(column) and not named):
        return
    if numbers := values(column):
        yield from _roles_of_numbers(games, j, numbers, won, named)
    elif are_scores(column):
        yield "draw" if won else "score"
    elif cells <= FLAGS.keys():
        if len(cells) > 1 or "" in column or named or is_draw(heading):
            yield "draw" if is_draw(heading) or (won and not named) else "outcome"
    elif cells & _LOUD or all(how_it_went(cell) is not None for cell in cells):
        yield "draw" if won and not any(how_it_went(cell) == -1 for cell in cells) else "outcome"
    elif won and named and any(score_sign(cell) == 0 for cell in cells):
        yield "draw"
    elif named or not won:
        coded = not won and (named or cells <= {*"hda"} or cells <= {*"1x2"})
        if coded or name_a_side(column, games.first, games.second):
            yield "outcome"


def _roles_of_numbers(
    games: Games, j: int, numbers: set[Fraction], won: bool, named: bool
) -> Iterator[str]:
    heading, column = games.layout.headings[j], games.body.columns[j]
    low, high = min(numbers), max(numbers)
    if not named and not is_count(heading, likely=True) and len(column) > 2 and counts_up(column):
        return
    if (named or not won) and name_a_side(column, games.first, games.second):
        yield "outcome"
    if is_margin(heading) or (low < 0 and (not won or numbers <= {-1, 0, 1})):
        yield "margin"
    elif numbers == {0, 1} or (numbers <= {0, 1} and (named or is_draw(heading))):
        yield "draw" if is_draw(heading) or (won and not named) else "outcome"
    elif low >= 0 and high <= 1 and numbers - {0, 1}:
        forecast = words(heading) & {"prob", "probability"}
        if not won or (says(heading, RATE) and not forecast) or numbers <= {Fraction(1, 2), 1}:
            yield "rate"
    elif not won and says(heading, RATE):
        yield "rate"
    elif not won and named and numbers <= {0, 1, 2}:
        yield "outcome"
    counts = is_count(heading, likely=True) or (named and not won)
    if counts and low >= 0 and "count" not in games.roles:
        yield "count"


def _may_count(games: Games, content: Content, column: Sequence[str]) -> bool:
    """Whether whole numbers could break ties, and each ordered pair has one row, as in a tally."""
    if not all(map(str.isdecimal, column)):
        return False
    wins, meetings = (sum(row.bit_count() for row in rows) for rows in content.as_results())
    if 2 * wins == meetings or counts_up(column):
        return False
    return len(set(zip(games.first, games.second, strict=True))) == len(column)


def beside_a_result(games: Games) -> Iterator[Roles]:
    """Rivals where other columns say who won: each row may stand for several games."""
    for j, heading in enumerate(games.layout.headings):
        free = j not in games.roles.values() and "count" not in games.roles
        if free and is_count(heading, likely=True) and are_numbers(games.body.columns[j]):
            yield games.roles | {"count": j}


def require_agreement(
    games: Games, content: Content, rivals: list[Layout], options: Options
) -> None:
    """Refuse at the first cell that a rival reads otherwise, unless the instance stays the same."""
    for rival in rivals:
        other = games.under(rival)
        try:
            row = _first_difference(games, other)
            if row is None or content.agrees(read_list(other)):
                continue
        except InputError as error:
            offer = choose([games.layout], options, "To ignore that column, choose")
            raise Ambiguous(f"{error.cause}. {offer}", line=error.line) from None
        new = [(role, j) for role, j in rival.roles[2:] if games.roles.get(role) != j]
        cells = " against ".join(excerpt(games.body.columns[j][row]) for _, j in new)
        offers = choose([rival, *rivals[:3], games.layout], options)
        cause = f"{cells} is ambiguous: it may change who beat whom. {offers}"
        raise other.error(new[0][0], row, cause, Ambiguous)


def _first_difference(games: Games, other: Games) -> int | None:
    """A rival that is silent on a row agrees, unless it has a way of its own to write a draw."""
    if other.counts is not None and games.counts is None:
        return next((row for row, count in enumerate(other.counts) if count != 1), None)
    theirs = other.leads or [1] * len(games.first)
    knows_draws = 0 in theirs
    for row, (lead, rival) in enumerate(zip(games.leads or repeat(1), theirs, strict=False)):
        if rival is None:
            if lead == 0 and knows_draws:
                return row
        elif lead is None or sign(lead) != sign(rival):
            return row
    return None
