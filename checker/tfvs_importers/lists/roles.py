"""The roles that a header gives its columns. The cells only confirm what the headings say."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from tfvs_importers.cells import how_it_went
from tfvs_importers.columns import Column
from tfvs_importers.headings import ENTRANT, Pair, meanings, names_side, pairs, words
from tfvs_importers.table import Layout
from tfvs_importers.vocabulary import BLANK, CELLS, DRAWS, FLAGS, SIDES

_HALF = Fraction(1, 2)


def entrants(found: list[Pair], frame: Layout, columns: Sequence[Column]) -> list[Pair]:
    """The pairs of columns that say who played: the one to read, then others such as ids."""

    def rank(pair: Pair) -> tuple[bool, bool, int]:
        """Lower is likelier: no dates, no numbers of games, then the vocabulary's order."""
        column = columns[pair.first]
        counts = column.is_numeric and not pair.shared and _counts_games(pair, frame)
        return column.has_moments, counts, [*SIDES].index(pair.sides)

    best = min(map(rank, found))
    found = [pair for pair in found if rank(pair) == best]
    # Beside "winner", a column such as "winner_team" describes the winner.
    if any(pair.topic == "name" and not pair.shared & ENTRANT for pair in found):
        found = [pair for pair in found if pair.topic == "id" or not pair.shared & ENTRANT]
    by_place = found[0].sides in ("winner", "arc")
    return sorted(found, key=lambda pair: (not by_place and pair.topic == "id", pair.first))


def are_flags(pair: Pair, named: Sequence[Pair], columns: Sequence[Column], more: bool) -> bool:
    """Whether two columns only mark a side, as home_team=1 does, while others name it.

    Those are another of the `named` pairs, or else there are `more` under unknown headings.
    """

    def labels(two: Pair) -> set[str]:
        return {cell.lower() for j in two[:2] for cell in columns[j].distinct} - BLANK

    own = labels(pair)
    others = [len(theirs) for theirs in map(labels, named) if theirs != own]
    if own <= FLAGS.keys() | CELLS["marks"]:
        return len(own) <= 2 and (more or bool(others))
    return pair.sides in ("home", "colour") and len(own) <= 2 < max(others, default=0)


def _counts_games(pair: Pair, frame: Layout) -> bool:
    """Whether the headings are such as "won" and "lost", under which numbers count games."""
    plain = "winner" in words(frame.headings[pair.first])
    return pair.sides == "winner" and not plain and pair.shared <= {"games", "sets", "matches"}


def layouts(
    sides: Pair, frame: Layout, columns: Sequence[Column], format: str | None
) -> list[Layout]:
    """A layout for each way in which the header gives the results. The sides' order may be one."""
    if frame.outcomes:
        ends = frame.given(a=sides.first, b=sides.second)
        named = [j for j, meant in enumerate(frame.meanings) if "outcome" in meant]
        found = [ends.adding("outcome", j) for j in named if j not in sides[:2]]
        return [_with_count(one, columns, "count") for one in found] if len(found) == 1 else []
    if sides.sides not in ("winner", "arc"):
        return [_with_count(one, columns, "count") for one in _results(sides, frame, columns)]
    won = sides.sides == "winner"
    layout = frame.given(winner=sides.first, loser=sides.second)
    draws = [j for j, name in enumerate(frame.headings) if won and marks_draws(name, columns[j])]
    counts = ("count", "amount") if format == "results" else ("count",)
    layout = _with_count(layout.adding("draw", *draws[:1]), columns, *counts)
    are_results = format == "results" or (format != "arcs" and (won or layout.roles[2:]))
    return [layout if are_results else frame.of_arcs(*sides[:2])]


def _with_count(layout: Layout, columns: Sequence[Column], *wanted: str) -> Layout:
    """With the column that counts each row's games, if a heading has one of these meanings."""
    headings, used = layout.headings, dict(layout.roles).values()
    # Where each side has a column of wins, those count the games already.
    if any(p.topic == "wins" and "wins" in words(headings[p.first]) for p in pairs(headings)):
        return layout
    for meaning in wanted:
        for j in (j for j, meant in enumerate(layout.meanings) if meaning in meant):
            whole = all(value.denominator == 1 for value in Column(columns[j][:200]).numbers)
            if whole and (columns[j].is_numeric or meaning == "count"):
                return layout if j in used else layout.adding("count", j)
    return layout


def marks_draws(heading: str, column: Column) -> bool:
    """Whether a column flags the drawn games. The odds of a draw and the size of a draw do not."""
    named = "draw" in meanings(words(heading))
    return named and column.mostly(lambda cell: cell.lower() in FLAGS or cell.lower() in DRAWS)


def _results(sides: Pair, frame: Layout, columns: Sequence[Column]) -> list[Layout]:
    """Every way in which the header says who won. A margin or a rate counts only on its own."""
    headings, ends = frame.headings, frame.given(a=sides.first, b=sides.second)
    free = [j for j in range(len(headings)) if j not in sides[:2]]
    scores = [pair[:2] for pair in score_pairs(sides, frame, columns)]
    # Each side's score may follow its name, under one heading that pandas tells apart with ".1".
    i, j = sides.first + 1, sides.second + 1
    alike = {i, j} <= {*free} and headings[i].removesuffix(".1") == headings[j].removesuffix(".1")
    if alike and "goals" in frame.meanings[i] and columns[i].is_numeric:
        scores.append((i, j))
    found = [ends.adding("score_a", i).adding("score_b", j) for i, j in scores]
    for j in (j for j in free if not any(j in pair for pair in scores)):
        meant = frame.meanings[j]
        if "score" in meant and columns[j].has_scores:
            found.append(ends.adding("score", j))
        elif "outcome" in meant and _are_outcomes(sides, frame, columns, j):
            found.append(ends.adding("outcome", j))
    return found or [layout for j in free for layout in _one_sided(sides, frame, columns[j], j)]


def score_pairs(sides: Pair, frame: Layout, columns: Sequence[Column]) -> Iterator[Pair]:
    """The pairs of columns with the first side's score or wins, and the second's."""
    for pair in pairs(frame.headings):
        own = pair.topic in ("goals", "wins") and pair.sides in (sides.sides, "opponent")
        if (own or _counts_games(pair, frame)) and pair != sides:
            both = Column(columns[pair.first].sample + columns[pair.second].sample)
            if both.is_numeric or both.mostly(lambda cell: cell.lower() in FLAGS):
                yield pair


def _are_outcomes(sides: Pair, frame: Layout, columns: Sequence[Column], j: int) -> bool:
    """Whether the cells under a heading such as "result" plainly say who won."""
    column, said = columns[j], words(frame.headings[j])
    ways = list(permutations(frame.headings[k] for k in sides[:2]))
    first, second = columns[sides.first], columns[sides.second]
    if (first.is_numeric or not column.is_numeric) and column.names_a_side(first, second):
        return True
    if not column.is_numeric:
        return column.mostly(
            lambda cell: how_it_went(cell) is not None or any(names_side(cell, *x) for x in ways)
        )
    # Of bare numbers, 0 may be a loss, a draw or the first column. Something must say which.
    values = column.numbers
    for_first = bool(said & {"win", "won"}) or (sides.sides == "opponent" and said != {"label"})
    if not values <= {-1, 0, _HALF, 1, 2}:
        return False
    if 2 in values:
        return not for_first and "score" not in said and (0 not in values or "winner" in said)
    return for_first or bool(values & {_HALF, -1} and said & {"score", "result", "ft"})


def _one_sided(sides: Pair, frame: Layout, column: Column, j: int) -> Iterator[Layout]:
    """A margin, a rate, or a column such as "home_win" that speaks of one side."""
    a, b = sides.first, sides.second
    said = words(frame.headings[j])
    if said & (words(frame.headings[b]) - words(frame.headings[a])):  # it speaks of the second
        a, b = b, a
    own = words(frame.headings[a]) - words(frame.headings[b])
    meant, ends = meanings(said - own), frame.given(a=a, b=b)
    if "margin" in meant:
        if any(value < 0 for value in column.numbers):  # or else it may have no sign
            yield ends.adding("margin", j)
    elif column.is_numeric and ("rate" in meant or ("forecast" in meant and "win" in said)):
        yield ends.adding("rate", j)
    elif meant & {"outcome", "wins"} and "score" not in said and said & own:
        filled = filter(None, column.distinct)
        if all(cell.lower() in FLAGS or how_it_went(cell) is not None for cell in filled):
            yield ends.adding("outcome", j)
