"""What the words of a header say about its columns.

Most headings come in pairs, one for each side of a game, that differ in one word: `home_team` and
`away_team`, or `score1` and `score2`. The words that they share say what the pair is about.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache


class Sides(Enum):
    """What tells the two sides apart."""

    WINNER = auto()  # the first won
    ARC = auto()  # the first is the tail
    HOME = auto()
    COLOUR = auto()
    ORDER = auto()
    OPPONENT = auto()


class Topic(Enum):
    NAME = auto()
    ID = auto()
    SCORE = auto()
    WINS = auto()  # how often, or whether, each side won
    OTHER = auto()


@dataclass(frozen=True)
class Pair:
    """Two columns, one for each side, and the words that their headings share."""

    first: int
    second: int
    sides: Sides
    topic: Topic
    shared: frozenset[str]


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SIDES = {
    Sides.WINNER: "winner/loser w/l won/lost win/loss chosen/rejected better/worse",
    Sides.ARC: "source/target from/to tail/head origin/target start/end u/v parent/child",
    Sides.HOME: "home/away h/a h/v",
    Sides.COLOUR: "white/black red/blue r/b",
    Sides.ORDER: "1/2 a/b left/right first/second x/y one/two",
    Sides.OPPONENT: "for/against scored/conceded wins/losses",
}
_OPPOSITES = [
    (sides, one, other)
    for sides, text in _SIDES.items()
    for one, other in re.findall(r"(\w+)/(\w+)", text)
]
_SYNONYMS = {
    word: meaning
    for meaning, others in {
        "winner": "winning winners victor sieger gewinner gagnant vainqueur ganador vincitore",
        "loser": "losing losers looser beaten defeated verlierer perdant perdedor perdente",
        "source": "src",
        "target": "dst dest destination tgt",
        "home": "host hosts",
        "away": "visitor visitors visiting guest guests road",
        "opponent": "opp opponents opposition versus vs",
        "goals": "goal",
        "points": "pts",
        "score": "scores scoreline",
        "result": "res ftr outcome verdict",
        "draw": "drawn tie tied remis unentschieden empate nul",
        "name": "names",
        "id": "ids",
        "node": "nodes vertex",
        "home goals": "fthg hg",
        "away goals": "ftag ag",
        "half goals": "hthg htag",
        "half result": "htr",
        "half": "ht halftime",
        "ft": "fulltime",
        "goals for": "gf",
        "goals against": "ga",
        "win rate": "winrate",
    }.items()
    for word in others.split()
}
ENTRANT = _set(
    "team player name model node club side entrant competitor contestant fighter agent bot "
    "engine system item candidate option school country nation p t"
)
_IDS = _set("id code abbr abbrev key slug")
_BESIDE_NAME = _set("full short display neutral draw")  # as in Home/Neutral and Winner/tie
_SCORES = _set("score goals points runs sets frames votes")
_WINS = _set("winner win wins won")
_FINAL = _set("ft final full time total match game is was the")
RESULT = _set("result winner win won preference preferred choice vote label decision")
SCORE = _set("score result ft")
_MARGINS = _set("margin sign diff difference differential gd")
RATE = _set("rate share pct percent percentage fraction proportion win prob probability")
_COUNTS = _set("count wins times freq frequency")
_LIKELY_COUNTS = _set("weight value n games matches size 0 counts votes")
_BESIDE_COUNT = _set("win game match vote n num number of total")
# Columns about something other than who won, whatever they hold.
ASIDE = _set(
    "half toss odds date day month year season round week id attendance rank ranking rating elo "
    "seed age height lat lon latitude longitude temperature timestamp tstamp time duration "
    "minutes neutral overtime ot playoff playoffs rated ranked friendly indoor outdoor upset "
    "venue city country location group division league stage tournament event surface court "
    "board table referee judge turn language anony index unnamed key color colour hand"
)
_SIDE_WORD = "|".join(sorted({*_SYNONYMS, *(w for _, *pair in _OPPOSITES for w in pair)}))
_NOUN = "|".join(sorted(ENTRANT - {"p", "t"} | _SCORES | {"id", "goal", "pts"}))
_COMPOUND = re.compile(rf"({_SIDE_WORD})({_NOUN})({_NOUN})?|({_NOUN})({_SIDE_WORD}|{_NOUN})")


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
        for part in filter(None, compound.groups()) if compound else [word]:
            found += _SYNONYMS.get(part, part).split()
    return frozenset(found)


def says(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether a heading has a word of the vocabulary, and none that changes its meaning."""
    found = words(heading)
    return bool(found & vocabulary) and found <= vocabulary | _FINAL | ENTRANT - {"p", "t"}


def pairs(headings: Sequence[str]) -> list[Pair]:
    """Every pair of columns whose headings differ only in the side that they name."""
    columns: dict[frozenset[str], list[int]] = {}
    for j, heading in enumerate(headings):
        columns.setdefault(words(heading), []).append(j)
    found = [
        Pair(first, second, sides, _topic(own - {one}), own - {one})
        for own, firsts in columns.items()
        for sides, one, other in _OPPOSITES
        if one in own and other not in own
        for first in firsts[:2]
        for second in columns.get(own - {one} | {other}, [])[:2]
    ]
    return [*(_bare(pair, headings) for pair in found), *_opponents(columns)]


def _bare(pair: Pair, headings: Sequence[str]) -> Pair:
    """Some words mean something else on their own."""
    word = min(words(headings[pair.first]))
    if not pair.shared and word in ("wins", "for", "scored", "1", "x"):
        topic = {"wins": Topic.WINS, "for": Topic.SCORE, "scored": Topic.SCORE}.get(word)
        return Pair(pair.first, pair.second, pair.sides, topic or Topic.OTHER, pair.shared)
    return pair


def _opponents(columns: dict[frozenset[str], list[int]]) -> Iterator[Pair]:
    """In `team, opponent, score, opponent_score`, only one side has a word."""
    theirs = [own for own in columns if "opponent" in own][:20]
    for own in theirs:
        about = own - ENTRANT - {"opponent"}
        for other in columns:
            named = other & ENTRANT - {"p", "t"} or _topic(about) not in (Topic.NAME, Topic.ID)
            if named and other - ENTRANT == about:
                yield Pair(columns[other][0], columns[own][0], Sides.OPPONENT, _topic(about), about)


def _topic(shared: frozenset[str]) -> Topic:
    rest = shared - ENTRANT
    if rest <= _BESIDE_NAME:
        return Topic.NAME
    if rest <= _IDS:
        return Topic.ID
    if rest & _SCORES and rest <= _SCORES | _FINAL:
        return Topic.SCORE
    if rest & _WINS and rest <= _WINS | _FINAL | {"games", "count", "n", "num"}:
        return Topic.WINS
    return Topic.OTHER


def is_count(heading: str, likely: bool = False) -> bool:
    """Whether a heading counts games, or with `likely`, whether it well may."""
    vocabulary = _COUNTS | _LIKELY_COUNTS if likely else _COUNTS
    return bool(words(heading) & vocabulary) and words(heading) <= vocabulary | _BESIDE_COUNT


def is_draw(heading: str) -> bool:
    return "draw" in words(heading) and says(heading, RESULT | {"draw"})


def is_score(heading: str) -> bool:
    return _topic(words(heading)) is Topic.SCORE


def is_margin(heading: str) -> bool:
    return bool(words(heading) & _MARGINS) and says(heading, _MARGINS | _SCORES | {"point"})


def is_aside(heading: str) -> bool:
    return bool(words(heading) & ASIDE) and not says(heading, RESULT | SCORE)


def names_side(cell: str, heading: str, other: str) -> bool:
    """Whether a cell names the column with this heading, and not the other.

    >>> [names_side(cell, "HomeTeam", "AwayTeam") for cell in ("H", "home win", "team", "A")]
    [True, True, False, False]
    """
    own = words(heading) - words(other)
    initials = {word[0] for word in own} - {word[0] for word in words(other) - words(heading)}
    said = words(cell) - (words(heading) & words(other)) - _WINS - ENTRANT
    exact = cell.casefold() == heading.casefold() != other.casefold()
    return exact or (bool(said) and (said <= own or said <= initials))
