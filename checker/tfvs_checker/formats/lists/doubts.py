"""Rows whose result is not what it seems: the rest of the row takes it back, or it is a sum."""

import re
from collections.abc import Iterator
from itertools import chain

from tfvs_checker.formats.cells import BLANK, CALLED_OFF, FLAGS, is_qualified
from tfvs_checker.formats.layout import choose
from tfvs_checker.formats.lists.games import Games
from tfvs_checker.formats.lists.headings import is_count, words
from tfvs_checker.formats.lists.roles import draw_columns
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous
from tfvs_checker.trusted.numbers import excerpt

Doubt = tuple[int, int, str]  # a column, a row, and what is wrong there

_SHOOT_OUT = {"pen", "pens", "penalty", "penalties", "shootout", "pso"}
_PLAYED = {"played", "finished", "completed", "complete"}
_OVERRULED = re.compile(r"\b(?:overturned|annulled|(?:result|score) reversed)\b")
_RULING = re.compile(r"\b(?:awarded|forfeit\w*|disqualif\w+|walk-?over|w/o|by default)\b")
_DECIDER = re.compile(r"\b(?:pens|penalties|pso|shoot[- ]?out|aggregate|away goals)\b")
_VICTORY = re.compile(r"\b(?:wins?|won|winners?|advanced?s?)\b(?! (?:the )?toss)")
_TELLING = re.compile("|".join(one.pattern for one in (_OVERRULED, _RULING, _DECIDER, _VICTORY)))


def require_plain_results(games: Games, options: Options) -> None:
    doubts = _of_tallies(games) if _are_tallies(games) else _of_winners(games)
    for j, row, cause in chain(_of_further_columns(games), doubts):
        cell = excerpt(games.body.columns[j][row])
        offer = choose([games.layout], options, "To read the table regardless, choose")
        cause = f"in column {games.layout.title(j)}, {cell} is ambiguous: {cause}. {offer}"
        raise games.table.error(cause, games.body.lines[row], Ambiguous)


def _of_further_columns(games: Games) -> Iterator[Doubt]:
    level = [row for row, lead in enumerate(games.leads or ()) if lead == 0]
    for j in sorted({*range(len(games.body.columns))} - {*games.roles.values()}):
        column, said = games.body.columns[j], words(games.layout.headings[j])
        for row in level:
            cell = column[row].lower()
            if cell in CALLED_OFF or (said & _PLAYED and FLAGS.get(cell) == 0):
                yield j, row, "the game has a level score, but may not have been played"
        if said & _SHOOT_OUT and not all(column):  # or else it counts fouls
            for row in (row for row in level if column[row].lower() not in BLANK):
                yield j, row, "the score is level, but a shoot-out may name a winner"
        if games.layout.format == "results" and "toss" not in said:
            yield from _of_remarks(games, j)
        if is_count(games.layout.headings[j], likely=True):
            yield from _of_games_played(games, j)
        if said == {"type"} and "Undirected" in column:  # as Gephi marks an edge
            yield j, column.index("Undirected"), "the edge has no direction"


def _of_remarks(games: Games, j: int) -> Iterator[Doubt]:
    """Words that take a result back. A declared winner stands unless they plainly overrule it."""
    column, scored = games.body.columns[j], bool({"score", "score_a", "margin"} & {*games.roles})
    telling = {cell for cell in set(column) if _TELLING.search(cell.lower())}
    for row in (row for row, cell in enumerate(column) if cell in telling) if telling else ():
        lead, remark = games.leads[row] if games.leads else 1, column[row].lower()
        if lead is None:
            continue
        sides = games.first[row].lower(), games.second[row].lower()
        winner, loser = sides if lead > 0 else sides[::-1]
        if not lead:
            decided = _DECIDER.search(remark) or _RULING.search(remark) or _OVERRULED.search(remark)
            doubtful = bool(decided) or _has(remark, *sides, "home", "away")
        elif _OVERRULED.search(remark) or _has(remark, f"awarded to {loser}"):
            doubtful = True
        elif _has(remark, f"awarded to {winner}", f"{winner} won", f"{winner} win"):
            doubtful = False
        else:
            turned = _has(remark, loser) and _VICTORY.search(remark)
            doubtful = scored and bool(turned or _RULING.search(remark))
        if doubtful:
            yield j, row, "the remark may name another winner"


def _has(text: str, *phrases: str) -> bool:
    return any(re.search(rf"(?<!\w){re.escape(phrase)}s?(?!\w)", text) for phrase in phrases)


def _of_games_played(games: Games, j: int) -> Iterator[Doubt]:
    """Beside a count of wins, a count of games implies losses, which need a row of their own."""
    if "count" not in games.roles or "wins" not in words(
        games.layout.headings[games.roles["count"]]
    ):
        return
    listed = set(zip(games.second, games.first, strict=True))
    rows = zip(games.first, games.second, games.counts or (), games.body.columns[j], strict=True)
    for row, (a, b, wins, played) in enumerate(rows):
        if (a, b) not in listed and played.isdecimal() and 2 * wins <= int(played[:18]):
            yield j, row, "the games that were not won may have been lost"


def _of_winners(games: Games) -> Iterator[Doubt]:
    columns = games.body.columns
    for j in draw_columns(games.layout.headings, columns):
        for row, lead in enumerate(games.leads or ()):
            if lead and FLAGS.get(columns[j][row].lower()):
                yield j, row, "the game is marked as drawn, and also has a winner"
    for j in (j for role, j in games.layout.roles if role == "score"):
        for cell in filter(is_qualified, dict.fromkeys(columns[j])):
            yield j, columns[j].index(cell), "its remark may name another winner"


def _are_tallies(games: Games) -> bool:
    """Whether the two scores count each side's wins."""
    said = words(games.layout.headings[games.roles["score_a"]]) if "score_a" in games.roles else ()
    if not {"wins", "won", "w", "win"}.intersection(said):
        return False
    if {"sets", "score", "points", "goals"}.intersection(said):
        return False
    return any(wins and wins > 1 for wins in games.numbers("score_a") + games.numbers("score_b"))


def _of_tallies(games: Games) -> Iterator[Doubt]:
    """A row with two scores is one game. For tallies that is right if each pair has one tally."""
    j, seen = games.roles["score_a"], {}
    draws = any(words(name) & {"draw", "draws", "ties", "d"} for name in games.layout.headings)
    scores = games.numbers("score_a"), games.numbers("score_b")
    for row, (a, b, won, lost) in enumerate(zip(games.first, games.second, *scores, strict=True)):
        seen[b, a] = lost, won
        if seen.setdefault((a, b), (won, lost)) != (won, lost):
            yield j, row, "the pair has several tallies, and each would count as one game"
        if won == 0 == lost and not draws:
            yield j, row, "the pair may have drawn, or never met"
