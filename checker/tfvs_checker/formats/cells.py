"""What one cell can say: a number, a score, yes or no, how a game went, or nothing."""

import re
from collections.abc import Iterable
from fractions import Fraction
from math import gcd

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt, parse_number

NUMERIC = re.compile(r"[+−-]?(?=[.,]?[0-9])[0-9.,]++(?:[eE][+-]?[0-9]+|/[0-9]+|\s?%)?|[0-9]*½")
# The sets of words hold lower case.
BLANK = {"", "-", "--", "–", "—", ".", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "\\n"}
CALLED_OFF = {
    *("postponed", "cancelled", "canceled", "abandoned", "scheduled", "not played", "no result"),
    *("unplayed", "upcoming", "not started", "void", "tbd", "tba", "ppd", "p-p", "p - p"),
}
UNPLAYED = BLANK | CALLED_OFF | {"*", "?", "v", "vs", "vs.", "-:-", "- : -", "?-?"}
TRUTH = {
    **dict.fromkeys(("true", "yes", "wahr", "vrai"), 1),
    **dict.fromkeys(("false", "no", "falsch", "faux"), 0),
}
FLAGS = {
    **TRUTH,
    **dict.fromkeys(("1", "1.0", "t", "y", "✓", "ja", "oui"), 1),
    **dict.fromkeys(("0", "0.0", "f", "n", "nein", "non"), 0),
}
WINS = {"w", "win", "wins", "won", "victory", "beat", "beats", "defeated", "def.", ">"}
LOSSES = {"l", "loss", "lose", "loses", "lost", "defeat", "lost to", "<"}
DRAWS = {
    *("d", "t", "x", "=", "draw", "drawn", "drew", "tie", "tied", "equal", "even", "both"),
    *("neither", "tie (bothbad)", "both_bad", "bothbad", "both bad", "remis", "unentschieden"),
    *("empate", "nul", "pareggio", "gelijkspel"),
}

_POINTS = r"[0-9]{1,9}(?:[.,]5|[.,]0|½)?|½|1/2"
_EXTRA_TIME = r"a\.?e\.?t\.?|e\.?t\.?|[0-9]?ot|so|n\.?\s?v\.?|ft|\*"
_SCORE = re.compile(
    rf"(?:\([0-9]+\)\s?)?({_POINTS})\s{{0,3}}[-–—−:]\s{{0,3}}({_POINTS})"
    rf"(\s{{0,3}}(?:{_EXTRA_TIME}))?((?:\s{{0,3}}\([^()]*\))*)",
    re.IGNORECASE,
)
_PART = re.compile(r"(?<![0-9])([0-9]{1,9})\s{0,3}[-–—−:]\s{0,3}([0-9]{1,9})")
_PERIODS = {
    *("aet", "et", "ot", "so", "ht", "ft", "hz", "nv", "n", "v", "ap", "after", "extra", "half"),
    *("full", "time", "halftime", "overtime"),
}


def score_sign(cell: str) -> int | None:
    """1, 0 or -1 as the first number of a score is higher, level or lower. None for no score.

    >>> [score_sign(cell) for cell in ("2-1 (aet)", "½-½", "0:3 (0:1)", "6-4 3-6", "2024-05-01")]
    [1, 0, -1, None, None]
    """
    if not (match := _SCORE.fullmatch(cell)):
        return None
    a, b = (Fraction(text.replace("½", ".5").replace(",", ".")) for text in match.group(1, 2))
    return sign(a - b)


def has_decider(cell: str) -> bool:
    """Whether a score's remark may name another winner, as penalties or an aggregate do."""
    match = _SCORE.fullmatch(cell)
    remark = match[4].lower() if match else ""
    if re.search(r"pen|agg|pso|[0-9]\s?p\b|i\.\s?e\.|won|award", remark):
        return True
    if match and not score_sign(cell) and re.search(r"(?<![a-z])so\b|shoot", cell.lower()):
        return True
    numbers = [int(number) for number in re.findall("[0-9]{1,9}", remark)]
    if not match or not numbers or score_sign(cell):
        return False
    # Beside a level score, only the scores of earlier periods are harmless.
    return len(numbers) == 1 or max(numbers) > int(re.split(r"\D", "0" + match[1])[0])


def is_qualified(cell: str) -> bool:
    """Whether a score's remark says more than how the game came to that score.

    >>> [is_qualified(f"2-1 ({remark})") for remark in ("0-1", "aet", "2-3 aet", "forfeit")]
    [False, False, True, True]
    """
    if not (match := _SCORE.fullmatch(cell)):
        return False
    lead, remark = score_sign(cell), match[4].lower()
    said = set(re.findall(r"[^\W\d]+", remark.replace(".", "")))
    if has_decider(cell) or said - _PERIODS or (not lead and "*" in cell):
        return True
    parts = [(int(x), int(y)) for x, y in _PART.findall(remark)]
    if all(sign(x - y) == lead for x, y in parts):
        return False
    a, b = (int(re.split(r"\D", "0" + text)[0]) for text in match.group(1, 2))
    periods = sum(x for x, _ in parts), sum(y for _, y in parts)
    sets = sum(x > y for x, y in parts), sum(x < y for x, y in parts)
    if (a, b) in (periods, sets):
        return False
    further_sets = len(parts) > 1 and all(max(part) >= max(a, b, 7) - 1 for part in parts)
    return further_sets or any(x > a or y > b for x, y in parts)


def is_two_numbers(cell: str, large: bool = True) -> bool:
    """Whether a slash more likely parts two numbers than makes a fraction.

    Nobody writes a fraction as 3/1 or 6/4. A `large` one, such as 181/9, may be a cricket score.
    """
    if not (match := re.fullmatch("([0-9]{1,9})/([0-9]{1,9})", cell)):
        return False
    p, q = map(int, match.groups())
    return (p > q and (q == 1 or gcd(p, q) > 1)) or (large and max(p, q) >= 20 and min(p, q) <= 10)


def sign(number: Fraction | int) -> int:
    return (number > 0) - (number < 0)


def simplest(number: Fraction) -> Fraction | int:
    """Integers add up much faster than fractions."""
    return number.numerator if number.denominator == 1 else number


class Numbers(dict[str, Fraction]):
    """The value of each cell, under the decimal mark that the cells as a whole show."""

    def __init__(self, cells: Iterable[str], delimiter: str | None, decimal: str | None) -> None:
        if decimal is None:
            cells = list(cells)
            decimal = next(filter(None, map(_decimal_mark, cells)), None)
            # Semicolons suggest a locale in which a point groups thousands.
            # So do tabs, if only some of the numbers have a point.
            mixed = delimiter == "\t" and any(cell.isdigit() for cell in cells)
            if not (decimal or delimiter == ";" or mixed or any("," in cell for cell in cells)):
                decimal = "."
        self.decimal = decimal

    def __missing__(self, cell: str) -> Fraction:
        if self.decimal is None and _THOUSAND.fullmatch(cell):
            raise InputError(
                f"{excerpt(cell)} is ambiguous: its mark may be decimal or group thousands. "
                "Name the decimal mark with --decimal , or --decimal ."
            )
        self[cell] = self._parse(cell.replace("−", "-"))
        return self[cell]

    def _parse(self, cell: str) -> Fraction:
        if cell.endswith("%"):
            return self._parse(cell.rstrip("% \xa0\u202f")) / 100
        if re.fullmatch("[0-9]*½", cell):
            return parse_number(cell[:-1] + ".5")
        mark = self.decimal or "."
        group = "[ \xa0\u202f'" + ("," if mark == "." else ".") + "]"
        plain = cell
        if re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+(?:[{mark}][0-9]*)?", cell):
            plain = re.sub(group, "", cell)
        if mark == "," and "." in plain:
            raise InputError(f"{excerpt(cell)} has a point, and the decimal mark is a comma")
        return parse_number(plain.replace(mark, "."))


_THOUSAND = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark, if this cell alone shows it."""
    marks = re.findall("[.,]", cell)
    if not marks or _THOUSAND.fullmatch(cell) or not re.search("[0-9]", cell):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
