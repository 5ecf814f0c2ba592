"""What one cell can say: a score, how a game went, that it was not played, or who was given it."""

import re
from fractions import Fraction
from math import gcd

from tfvs_importers.vocabulary import BLANK, CELLS, DRAWS, LOSSES, PHRASES, WINS

# A time or a date, such as 18:30, 2024-05-01 or 05-12.
MOMENT = re.compile(r"[0-9]{1,2}:[0-9]{2}\b.*|[0-9]+[-/.][0-9]+[-/.][0-9]+.*|0[0-9]-[0-9]{2}")
_POINTS = r"[0-9]{1,9}(?:[.,]5|[.,]0|½)?|½|1/2"
_EXTRA_TIME = r"a\.?e\.?t\.?|e\.?t\.?|[0-9]?ot|so|n\.?\s?v\.?|ft|\*"
# As in "2-1 aet (0-1)". The groups are the two numbers, a mark of extra time, and any brackets.
_SCORE = re.compile(
    rf"(?:\([0-9]+\)\s?)?({_POINTS})\s{{0,3}}[-–—−:]\s{{0,3}}({_POINTS})"
    rf"(\s{{0,3}}(?:{_EXTRA_TIME}))?((?:\s{{0,3}}\([^()]*\))*)",
    re.IGNORECASE,
)
_BYE = re.compile(rf"[\W_]*(?:{PHRASES['bye']})[\W\d_]*|[-–—]+")
# A score anywhere in a text.
_PART = re.compile(r"(?<![0-9])([0-9]{1,9})\s{0,3}[-–—−:]\s{0,3}([0-9]{1,9})")


def has(text: str, *patterns: str) -> bool:
    """Whether one of the patterns matches whole words of a text."""
    return bool(re.search(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)", text.lower(), re.M))


def says(text: str, *topics: str) -> bool:
    """Whether a text has one of the vocabulary's phrases for these topics."""
    return has(text, *map(PHRASES.__getitem__, topics))


def sign(number: Fraction | int) -> int:
    if number == 0:
        return 0
    return 1 if number > 0 else -1


def side_of(first: object, second: object) -> int:
    """1 if something holds of the first side alone, -1 if of the second alone, and otherwise 0."""
    if bool(first) == bool(second):
        return 0
    return 1 if first else -1


def is_unplayed(cell: str) -> bool:
    """Whether a cell is blank, or says that its game is to come or off and gives no result."""
    if cell.lower() in BLANK or cell.lower() in CELLS["to_come"]:
        return True
    if cell[0].isdigit() or not says(cell, "called_off"):
        return False
    return not (_PART.search(cell) or says(cell, "ruling", "victory"))


def is_bye(label: str) -> bool:
    return bool(_BYE.fullmatch(label.lower()))


def names_nobody(cell: str) -> bool:
    """Whether a cell tells of a draw or of no game, and so of no winner."""
    return cell.lower() in DRAWS or is_unplayed(cell)


def may_be_result(cell: str) -> bool:
    """Whether a cell that is no score could still say who won."""
    said = {cell.lower(), *re.findall(r"\w+", cell.lower())}
    telling = said & {*WINS, *LOSSES, *DRAWS, "home", "away", "h", "a", "ff", "wo"}
    return bool(telling or re.search(r"[\d½+=]", cell) or says(cell, "ruling"))


def score_sign(cell: str) -> int | None:
    """1, 0 or -1 as the first number of a score is higher, level or lower. None for no score.

    >>> [score_sign(cell) for cell in ("2-1 (aet)", "½-½", "0:3 (0:1)", "6-4 3-6", "2024-05-01")]
    [1, 0, -1, None, None]
    """
    if not (match := _SCORE.fullmatch(cell)):
        return None
    a, b = (Fraction(text.replace("½", ".5").replace(",", ".")) for text in match.group(1, 2))
    return sign(a - b)


def last_score_sign(cell: str) -> int | None:
    """The same for the last score anywhere in a cell, as in 1-1 (4-3 pens) or (4) 1-1 (3)."""
    cell = re.sub(r"^\(([0-9]+)\).*\(([0-9]+)\)$", r"\1-\2", cell)
    if not (scores := _PART.findall(cell)):
        return None
    a, b = scores[-1]
    return sign(int(a) - int(b))


def how_it_went(cell: str) -> int | None:
    """The sign of a word such as "won", which a score may follow, or of a score alone."""
    word, _, rest = cell.lower().replace(",", " ").partition(" ")
    if score_sign(rest.strip()) is None:
        word = cell.lower()
    if word in WINS or word in CELLS["true"]:
        return 1
    if word in LOSSES or word in CELLS["false"]:
        return -1
    return 0 if word in DRAWS else score_sign(cell)


def is_qualified(cell: str) -> bool:
    """Whether a score's remark says more than how the game came to that score.

    >>> [is_qualified(f"2-1 ({remark})") for remark in ("0-1", "aet", "2-3 aet", "forfeit")]
    [False, False, True, True]
    """
    if not (match := _SCORE.fullmatch(cell)):
        return False
    lead, remark = score_sign(cell), match[4].lower().replace(".", "")
    if {*re.findall(r"[^\W\d]+", remark)} - CELLS["periods"]:
        return True
    a, b = (int(re.split(r"\D", "0" + text)[0]) for text in match.group(1, 2))  # without any half
    numbers = [int(number) for number in re.findall("[0-9]{1,9}", remark)]
    # Beside a level score, only the scores of earlier periods are harmless.
    shoot_out = has(cell, "[0-9]*so") or "*" in cell or len(numbers) == 1
    if not lead and shoot_out:
        return True
    parts = [(int(x), int(y)) for x, y in _PART.findall(remark)]
    periods = sum(x for x, _ in parts), sum(y for _, y in parts)
    sets = sum(x > y for x, y in parts), sum(x < y for x, y in parts)
    # The scores in brackets may agree with the score, add up to it, or be the sets that it counts.
    if all(sign(x - y) == lead for x, y in parts) or (a, b) in (periods, sets):
        return not lead and max(numbers, default=0) > a
    # The score may be only the first set of tennis, where a set ends at 6 games or more.
    further_sets = len(parts) > 1 and all(max(part) >= max(a, b, 7) - 1 for part in parts)
    return further_sets or any(x > a or y > b for x, y in parts)


def given_to(text: str, first: str, second: str) -> int:
    """1 or -1 if a text plainly gives the game to the first of two entrants or to the second."""

    def gives(one: str, other: str) -> bool:
        won, lost = re.escape(one.lower()), re.escape(other.lower())
        ways = f"awarded to {won}", f"{won} {PHRASES['victory']}", rf"{lost} (?:disqual|forfeit)\w*"
        return text == one or (" " in text and has(text, *ways))

    return side_of(gives(first, second), gives(second, first))


def is_two_numbers(cell: str, large: bool = True) -> bool:
    """Whether a slash more likely parts two numbers than makes a fraction.

    Nobody writes a fraction as 3/1 or 6/4. A `large` one, such as 181/9, may be a cricket score.
    """
    if not (match := re.fullmatch("([0-9]{1,9})/([0-9]{1,9})", cell)):
        return False
    p, q = map(int, match.groups())
    unreduced = p > q and (q == 1 or gcd(p, q) > 1)
    runs_and_wickets = max(p, q) >= 20 and min(p, q) <= 10
    return unreduced or (large and runs_and_wickets)
