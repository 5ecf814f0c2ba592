"""How each row went for the first of its two sides, by the roles of the other columns."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias, TypeVar

from tfvs_checker.formats.cells import (
    BLANK,
    DRAWS,
    FLAGS,
    LOSSES,
    TRUTH,
    UNPLAYED,
    WINS,
    Numbers,
    has_decider,
    is_two_numbers,
    score_sign,
    sign,
    simplest,
)
from tfvs_checker.formats.layout import Layout
from tfvs_checker.formats.lists.headings import names_side, words
from tfvs_checker.formats.table import Body, Table
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

# Positive if the first side won, 0 for a draw, and None for a game that was not played.
Lead: TypeAlias = int | Fraction | None
Value = TypeVar("Value")

_POINTS = {"1": 1, "+1": 1, "0": -1, "0.5": 0, "0,5": 0, ".5": 0, "½": 0, "1/2": 0}
_SIGNS = {"1": 1, "+1": 1, "+": 1, "0": 0, "-1": -1, "−1": -1}


class Games:
    """The rows of a list, as a layout with roles sees them."""

    def __init__(self, table: Table, layout: Layout, body: Body, decimal: str | None) -> None:
        self.table, self.layout, self.body, self.decimal = table, layout, body, decimal
        self.roles = dict(layout.roles)
        self.first, self.second = (body.columns[j] for _, j in layout.roles[:2])

    def under(self, layout: Layout) -> "Games":
        """The same rows, as another layout sees them."""
        return Games(self.table, layout, self.body, self.decimal)

    @cached_property
    def leads(self) -> Sequence[Lead] | None:
        """The lead of each row, or None if every row is simply a win or an arc."""
        if "score_a" in self.roles:
            return self._two_scores()
        if "outcome" in self.roles:
            return self._outcomes()
        if "rate" in self.roles:
            return self._rates()
        if "margin" in self.roles:
            return [None if margin is None else sign(margin) for margin in self.numbers("margin")]
        if "score" in self.roles:
            return self._each("score", _score)
        return self._each("draw", _unless_drawn) if "draw" in self.roles else None

    @cached_property
    def counts(self) -> list[Fraction | int] | None:
        """How many games each row stands for, or None if that is always one."""
        if "count" not in self.roles:
            return None
        numbers = self._parser("count")

        def count(cell: str) -> Fraction | int:
            if numbers[cell] < 0:
                raise InputError(f"the count {excerpt(cell)} is negative")
            return simplest(numbers[cell])

        return self._each("count", count)

    def numbers(self, role: str) -> list[Fraction | int | None]:
        numbers = self._parser(role)

        def value(cell: str) -> Fraction | int | None:
            if cell.lower() in UNPLAYED or cell.lower() in TRUTH:
                return TRUTH.get(cell.lower())
            if role.startswith("score") and is_two_numbers(cell):
                raise InputError(
                    f"{excerpt(cell)} may be two numbers, such as runs and wickets. Write each "
                    "score as one number, or give a column that names the winner the role outcome"
                )
            return simplest(numbers[cell])

        return self._each(role, value)

    def error(
        self, role: str, row: int, cause: str, kind: type[InputError] = InputError
    ) -> InputError:
        where = f"in column {self.layout.title(self.roles[role])}"
        return self.table.error(f"{where}, {cause}", self.body.lines[row], kind)

    def _parser(self, role: str) -> Numbers:
        cells = dict.fromkeys(self.body.columns[self.roles[role]])
        return Numbers(cells, self.table.delimiter, self.decimal)

    def _each(self, role: str, meaning: Callable[[str], Value]) -> list[Value]:
        """The meaning of every cell in a column, worked out once for each distinct one."""
        column, known = self.body.columns[self.roles[role]], {}
        for cell in dict.fromkeys(column):
            try:
                known[cell] = meaning(cell)
            except InputError as error:
                raise self.error(role, column.index(cell), error.cause) from None
        return list(map(known.__getitem__, column))

    def _two_scores(self) -> list[Lead]:
        leads: list[Lead] = []
        for a, b in zip(self.numbers("score_a"), self.numbers("score_b"), strict=True):
            if (a is None) != (b is None):
                role = "score_a" if a is None else "score_b"
                raise self.error(role, len(leads), "the score is missing, and the other is not")
            leads.append(None if a is None or b is None else (a > b) - (a < b))
        return leads

    def _rates(self) -> list[Lead]:
        """A rate's lead keeps its size, so that two rates of one pair can be compared."""
        rates = self.numbers("rate")
        distinct = {rate for rate in rates if rate}
        whole = 100 if 2 * sum(rate > 1 for rate in distinct) > len(distinct) else 1
        if whole == 100 and max(distinct) < 50:  # no percentages, but counts or a slip
            whole = 1
        for row, rate in enumerate(rates):
            if rate and not 0 <= rate <= whole:
                cell = excerpt(self.body.columns[self.roles["rate"]][row])
                raise self.error("rate", row, f"the rate {cell} is not between 0 and {whole}")
        return [None if rate is None else 2 * rate - whole for rate in rates]

    def _outcomes(self) -> Sequence[Lead]:
        """A column keeps to one way of saying who won. Any two ways that fit it must agree."""
        column = self.body.columns[self.roles["outcome"]]
        ways = [self._by_name(column), *(_by_cell(column, way) for way in self._ways())]
        fitting = [leads for leads in ways if len(leads) == len(column)]
        if not fitting:
            row = max(map(len, ways))
            raise self.error(
                "outcome",
                row,
                f"{excerpt(column[row])} does not name the winner or a draw as the other rows do",
            )
        for leads in fitting[1:]:
            for row in (i for i, lead in enumerate(leads) if lead != fitting[0][i]):
                cause = f"{excerpt(column[row])} is ambiguous: it may stand for either side"
                raise self.error("outcome", row, cause)
        return fitting[0]

    def _by_name(self, column: list[str]) -> list[Lead]:
        """The leads as far as each cell is the winner's label."""
        leads: list[Lead] = []
        entrants = {*self.first, *self.second}
        for a, b, cell in zip(self.first, self.second, column, strict=True):
            if cell and cell in (a, b):
                leads.append(1 if cell == a else -1)
            elif (cell and cell in entrants) or cell.lower() not in _NO_WINNER:
                break
            else:
                leads.append(_NO_WINNER[cell.lower()])
        return leads

    def _ways(self) -> Iterable[Callable[[str], int | None]]:
        a, b, own = (self.layout.headings[self.roles[role]] for role in ("a", "b", "outcome"))
        cells = {cell.removesuffix(".0") for cell in self.body.columns[self.roles["outcome"]]}
        # In a column of 0, 1 and 2, only the heading tells a side's number from its points.
        numbered = "0" not in cells or ("2" in cells and "winner" in words(own))

        def side(cell: str) -> int | None:
            if cell in ("0", "1", "2") and not (words(a) ^ words(b)) & {"0"}:
                one = -1 if "2" in words(a) - words(b) else 1
                return {"1": one, "2": -one, "0": 0}[cell] if numbered else None
            return names_side(cell, a, b) - names_side(cell, b, a) or None

        yield side
        yield how_it_went
        yield _SIGNS.get if cells & {"-1", "−1"} else _POINTS.get


_NO_WINNER: dict[str, Lead] = {**dict.fromkeys(UNPLAYED), **dict.fromkeys(DRAWS, 0)}


def _by_cell(column: list[str], way: Callable[[str], int | None]) -> list[Lead]:
    """The leads as far as one way of writing them fits."""
    known: dict[str, Lead] = {}
    for cell in dict.fromkeys(column):
        known[cell] = way(cell.removesuffix(".0"))
        if known[cell] is None:
            if cell.lower() not in _NO_WINNER:
                column = column[: column.index(cell)]
                break
            known[cell] = _NO_WINNER[cell.lower()]
    return list(map(known.__getitem__, column))


def how_it_went(cell: str) -> int | None:
    """The sign of a word such as "won", which a score may follow, or of a score alone."""
    word, _, rest = cell.lower().replace(",", " ").partition(" ")
    if score_sign(rest.strip()) is None:
        word = cell.lower()
    if word in TRUTH:
        return 2 * TRUTH[word] - 1
    return 1 if word in WINS else -1 if word in LOSSES else 0 if word in DRAWS else score_sign(cell)


def _score(cell: str) -> Lead:
    if (lead := score_sign(cell)) is None and cell.lower() not in UNPLAYED:
        raise InputError(f"{excerpt(cell)} is not one score, such as 2-1")
    return lead


def _unless_drawn(cell: str) -> Lead:
    word = cell.lower()
    if (score := score_sign(cell)) is not None:
        return int(score != 0 or has_decider(cell))
    if word in DRAWS or word in FLAGS:
        return 1 - FLAGS.get(word, 1)
    if word in BLANK or word in WINS:
        return 1
    raise InputError(f"{excerpt(cell)} does not say whether the game was drawn")
