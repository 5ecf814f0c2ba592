"""What the words of a header say about its columns, by the tables in `vocabulary`.

Most headings come in pairs, one for each side of a game, that differ in one word: `home_team` and
`away_team`, or `score1` and `score2`. The words that they share say what the pair is about.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tfvs_importers.cells import score_sign, side_of
from tfvs_importers.vocabulary import CELLS, GROUPS, HEADINGS, SIDES, SYNONYMS

_OPPOSITES = [(sides, *two.split("/")) for sides, text in SIDES.items() for two in text.split()]
_SYNONYMS = {word: one for one, others in SYNONYMS.items() for word in others.split()}
_MEANINGS = {
    meaning: [{*rule.get(key, "").format(**GROUPS).split()} for key in ("needs", "only")]
    for meaning, rule in HEADINGS.items()
}
_NOUNS = {*GROUPS["entrant"].split()}
ENTRANT = _NOUNS | {"p", "t"}
_SIDE = "|".join(sorted({*_SYNONYMS, *(word for _, *pair in _OPPOSITES for word in pair)}))
_NOUN = "|".join(sorted({*_NOUNS, *GROUPS["goals"].split(), "id", "goal", "pts", "pen", "pens"}))
# Words that were run together, as in "hometeam".
_COMPOUND = re.compile(rf"({_SIDE})({_NOUN})({_NOUN})?|({_NOUN})({_SIDE}|{_NOUN})")
# Some words mean something else when no other stands beside them.
_ALONE = {"wins": "wins", "for": "goals", "scored": "goals", "1": None, "x": None}


class Pair(NamedTuple):
    """Two columns, what tells their `sides` apart, and the `topic` of the words that they share."""

    first: int
    second: int
    sides: str
    topic: str | None
    shared: frozenset[str]


@lru_cache(maxsize=1024)
def words(heading: str) -> frozenset[str]:
    """The words of a heading, each in one spelling.

    >>> [sorted(words(heading)) for heading in ("FTHG", "WTeamID", "visitorteam")]
    [['goals', 'home'], ['id', 'team', 'w'], ['away', 'team']]
    """
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", heading[:200])
    if heading.lower() in _SYNONYMS:
        spaced = heading
    found: list[str] = []
    for word in re.findall(r"[^\W\d_]+|\d+", spaced.lower()):
        compound = word not in _SYNONYMS and _COMPOUND.fullmatch(word)
        parts = filter(None, compound.groups()) if compound else [word]
        for part in parts:
            found += _SYNONYMS.get(part, part).split()
    return frozenset(found)


@lru_cache(maxsize=1024)
def meanings(said: frozenset[str]) -> frozenset[str]:
    """The meanings in the vocabulary that a heading with these words has.

    >>> sorted(meanings(words("Goal difference")))
    ['margin']
    """
    return frozenset(
        meaning
        for meaning, (needs, only) in _MEANINGS.items()
        if (said & needs or not needs) and (not only or said <= needs | only)
    )


def pairs(headings: Sequence[str]) -> list[Pair]:
    """Every pair of columns whose headings differ only in the side that they name."""
    columns: dict[frozenset[str], list[int]] = {}
    for j, heading in enumerate(headings):
        columns.setdefault(words(heading), []).append(j)
    found = [
        Pair(first, second, sides, _topic(own - {one}, one), own - {one})
        for own, firsts in columns.items()
        for sides, one, other in _OPPOSITES
        if one in own and other not in own
        for first in firsts[:2]
        for second in columns.get(own - {one} | {other}, [])[:2]
    ]
    return [*found, *_opponents(columns)]


def _opponents(columns: dict[frozenset[str], list[int]]) -> Iterator[Pair]:
    """In `team, opponent, score, opponent_score`, only one side has a word."""
    for own in [own for own in columns if "opponent" in own][:20]:
        about = own - ENTRANT - {"opponent"}
        needs_noun = _topic(about) in ("name", "id")  # "name" alone may be anything's
        for other in columns:
            if other - ENTRANT == about and (other & _NOUNS or not needs_noun):
                yield Pair(columns[other][0], columns[own][0], "opponent", _topic(about), about)


def _topic(shared: frozenset[str], side: str = "") -> str | None:
    """What a pair of columns is about, by the words that they share, or else by a lone `side`."""
    if not shared and side in _ALONE:
        return _ALONE[side]
    return next((one for one in ("name", "id", "goals", "wins") if one in meanings(shared)), None)


def usual_side(cell: str) -> int | None:
    """1 or -1 if a cell has a word for the first side or the second, such as home or away."""
    said = words(cell) - ENTRANT
    first, second = (len(said) == 1 and said <= CELLS[side] for side in ("first", "second"))
    return side_of(first, second) or None


def names_side(cell: str, heading: str, other: str) -> bool:
    """Whether a cell names the column with this heading, and not the other.

    >>> [names_side(cell, "HomeTeam", "AwayTeam") for cell in ("H", "home win", "team", "A")]
    [True, True, False, False]
    """
    if score_sign(cell) is not None:  # 1-1 does not name team1
        return False
    own = words(heading) - words(other)
    initials = {word[0] for word in own} - {word[0] for word in words(other) - words(heading)}
    said = words(cell) - (words(heading) & words(other)) - _MEANINGS["wins"][0] - ENTRANT
    exact = cell.casefold() == heading.casefold() != other.casefold()
    return exact or (bool(said) and (said <= own or said <= initials))
