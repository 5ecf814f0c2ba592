"""The rows of a list as a layout with roles sees them: who played, and how each game went."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, filterfalse, repeat
from typing import TypeAlias, TypeVar

from tfvs_checker.formats.decimals import NUMERIC, CellNumbers, simplest
from tfvs_checker.formats.labels import folded
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers import cells
from tfvs_importers.cells import how_it_went, is_qualified, is_unplayed, says, score_sign, sign
from tfvs_importers.headings import meanings, names_side, pairs, usual_side, words
from tfvs_importers.lists import notation
from tfvs_importers.table import CellTable, Layout
from tfvs_importers.vocabulary import BLANK, CELLS, DRAWS, FLAGS, NO_ENTRANT, STAND_INS, TRUTH

Value = TypeVar("Value")
Amount: TypeAlias = int | Fraction
# Positive if the first side won, 0 for a draw, and None for a row without a game.
Lead: TypeAlias = Amount | None

_RARE = 3  # a cell in more than one of so many rows is part of the column's notation
_ABSENT = "\0"  # no file has this cell
_TIME = re.compile("[0-2]?[0-9]:[0-5][05]")  # as 18:30, which may also be a score
# The lead that an outcome means, if it is the first side's points, or else if it is a sign.
_POINTS = {"1": 1, "+1": 1, "0": -1, "0.5": 0, "0,5": 0, ".5": 0, "½": 0, "1/2": 0}
_SIGNS = {"1": 1, "+1": 1, "+": 1, "0": 0, "-1": -1, "−1": -1}


class Games:
    """A table under one layout. Its rows are counted from 0, and `j` is always a column.

    A graph's nodes are `declared`, so none of them stands in for an unknown entrant.
    """

    def __init__(
        self, table: CellTable, layout: Layout, decimal: str | None, declared: bool = False
    ):
        self.table, self.layout, self.decimal, self.declared = table, layout, decimal, declared
        self.lines, self.columns, self.unwanted = table.body(layout)
        self.roles = dict(layout.roles)
        self.first, self.second = (self.columns[j] for _, j in layout.roles[:2])

    def error(self, j: int, row: int, cause: str, *offers: Settings) -> InputError:
        where = f"in column {self.layout.title(j)}"
        return self.table.error(f"{where}, {cause}", self.lines[row], *offers)

    def doubt(self, j: int, row: int, why: str, *offers: Settings) -> InputError:
        return self.error(j, row, f"{excerpt(self.columns[j][row])} is ambiguous: {why}", *offers)

    def unreadable(self, role: str, row: int, cause: str, *offers: Settings) -> InputError:
        """The error for a cell. If that is rare or tells of no game, its rows can be left out."""
        j = self.roles[role]
        error, cell = self.error(j, row, cause), self.columns[j][row]
        error.offers = list(offers)
        rare = _RARE * self.columns[j].count(cell) <= len(self.lines)
        understood = role != "outcome" or (row and not self.layout.outcomes)  # the other cells
        if says(cell, "called_off", "ruling"):
            error.offers.append(self.layout.adding("status", j).offer)
        elif rare and understood:
            error.offers.append(self.layout.without(j, cell))
        return error

    def ends(self) -> Iterator[tuple[str, str]]:
        return zip(self.first, self.second, strict=True)

    def kind(self, j: int) -> str:
        return self.columns[j].kind(self.first, self.second)

    def cells(self, role: str, filler: str = "") -> list[str]:
        """The column of a role, with a filler in the rows that are absent."""
        column, absent = self.columns[self.roles[role]], self.absent
        return [filler if i in absent else x for i, x in enumerate(column)] if absent else column

    def each(self, role: str, meaning: Callable[[str], Value], filler: str = "") -> list[Value]:
        """The meaning of every cell in a column, worked out once for each distinct one."""
        column, known = self.cells(role, filler), {}
        for cell in dict.fromkeys(column):
            try:
                known[cell] = meaning(cell)
            except InputError as why:
                raise self.unreadable(role, column.index(cell), why.cause, *why.offers) from None
        return list(map(known.__getitem__, column))

    def parser(self, role: str) -> CellNumbers:
        return CellNumbers(
            self.columns[self.roles[role]].distinct, self.table.delimiter, self.decimal
        )

    @cached_property
    def labels(self) -> dict[str, None]:
        """The cells of the two sides, in order of appearance."""
        return dict.fromkeys(chain.from_iterable(self.ends()))

    @cached_property
    def missing(self) -> set[str]:
        """The labels that stand in for an unknown entrant."""
        found = self.labels.keys() & (CELLS["no_node"] if "from" in self.roles else STAND_INS)
        unknown = {name for name in found if not (self.declared or self._is_entrant(name))}
        return unknown | self.byes

    @cached_property
    def byes(self) -> set[str]:
        """The labels that stand for no opponent. Bye is also a surname, but a bye never wins."""
        if self.declared or "from" in self.roles:
            return set()
        found = {name for name in self.labels if cells.is_bye(name)}
        usual = {(name.isupper(), name.islower()) for name in self.labels.keys() - found}
        namelike = {name for name in found if (name.isupper(), name.islower()) in usual}
        return found - (namelike & self._winners()) if namelike else found

    def _winners(self) -> set[str]:
        """Those who won a game, if every label is taken for an entrant and the rows then read."""
        try:
            leads = Games(self.table, self.layout, self.decimal, declared=True).leads
        except InputError:
            return set()
        rows = zip(self.ends(), leads or repeat(1), strict=False)
        return {a if lead > 0 else b for (a, b), lead in rows if lead}

    def _is_entrant(self, name: str) -> bool:
        """NA is Namibia among other such codes, and None is a team if it met all the others."""
        others = self.labels.keys() - {name}
        if name in NO_ENTRANT or len(others) < 2:
            return False
        alike = all(len(one) == len(name) and one.isupper() for one in self.labels)
        return alike or others <= {end for ends in self.ends() if name in ends for end in ends}

    @cached_property
    def absent(self) -> dict[int, str]:
        """The rows that hold no game whatever their result says, each with the reason."""
        found: dict[int, str] = {}
        if (j := self.roles.get("status")) is not None:
            off = {cell for cell in self.columns[j].distinct if self._is_off(j, cell)}
            found |= {i: "not played" for i, cell in enumerate(self.columns[j]) if cell in off}
        if self.missing:
            for i, ends in enumerate(self.ends()):
                if gone := self.missing.intersection(ends):
                    found[i] = "with a bye" if gone <= self.byes else "with an entrant missing"
        names = tuple(self.layout.headings[j] for _, j in self.layout.roles)
        if self.layout.header and names[0] in self.labels:  # files that were joined repeat it
            used = zip(*(self.columns[j] for _, j in self.layout.roles), strict=True)
            again = [i for i, cells in enumerate(used) if cells == names]
            if max(map([*self.first, *self.second].count, names[:2])) <= len(again):
                found |= dict.fromkeys(again, "repeating the header")
        return found

    def _is_off(self, j: int, cell: str) -> bool:
        """Whether a cell in column j, which has the role status, says that there was no game."""
        if [*self.roles.values()].count(j) > 1:  # the result's own column
            return says(cell, "called_off", "ruling")
        off = 1 if "called off" in self.layout.meanings[j] else 0  # 0 under "played"
        return says(cell, "called_off", "not_over", "no_game") or FLAGS.get(cell.lower()) == off

    def under(self, layout: Layout) -> "Games":
        """The same rows, as another layout sees them."""
        return Games(self.table, layout, self.decimal, self.declared)

    @cached_property
    def leads(self) -> Sequence[Lead] | None:
        """The lead of each row, or None if every row is simply a win or an arc."""
        if len(self.roles.keys() - {"count"}) == 2 and not self.absent:
            return None
        leads = self._results()
        for row, lead in self._deciders(leads):
            leads[row] = lead
        if "draw" in self.roles:
            for row, drawn in enumerate(self._draws()):
                if drawn and leads[row]:
                    leads[row] = 0
        for row in self.absent:
            leads[row] = None
        return leads

    @cached_property
    def level(self) -> list[int]:
        """The rows that are draws."""
        return [row for row, lead in enumerate(self.leads or ()) if lead == 0]

    @cached_property
    def counts(self) -> list[Amount] | None:
        """How many games each row stands for, or None if that is always one."""
        if "count" not in self.roles:
            return None
        numbers = self.parser("count")

        def count(cell: str) -> Amount:
            if numbers[cell] < 0:
                raise InputError(f"the count {excerpt(cell)} is negative")
            return simplest(numbers[cell])

        return self.each("count", count, filler="0")

    def _results(self) -> list[Lead]:
        """Each row's lead by the columns with its result, before deciders, draws and statuses."""
        if {"winner", "score_a"} <= self.roles.keys():  # who has more does not matter
            scores = zip(self.each("score_a", folded), self.each("score_b", folded), strict=True)
            return [0 if a == b and NUMERIC.fullmatch(a) else 1 for a, b in scores]
        if "score_a" in self.roles:
            return self._from_two("score_a", "score_b", lambda a, b: sign(a - b))
        if "games" in self.roles:
            return self._from_two("wins", "games", lambda won, n: 2 * won - n if n else None)
        if "losses" in self.roles:
            drew = any(words(one) & {"draw", "draws", "ties", "d"} for one in self.layout.headings)
            return self._from_two("wins", "losses", lambda a, b: a - b if a or b or drew else None)
        if "margin" in self.roles:
            return [margin and sign(margin) for margin in self._numbers("margin")]
        if "rate" in self.roles:
            return self._rates()
        if "outcome" in self.roles and self.layout.outcomes:
            lead = partial(notation.lead_by_patterns, self.layout.outcomes)
            return self.each("outcome", lambda x: None if x == _ABSENT else lead(x), _ABSENT)
        if "outcome" in self.roles:
            return self._outcomes()
        return self.each("score", self._score) if "score" in self.roles else [1] * len(self.lines)

    def _is_no_result(self, cell: str) -> bool:
        """One odd cell costs only its own game, unless it could be a result."""
        return is_unplayed(cell) or not (cells.may_be_result(cell) or cell in self.labels)

    def _is_time(self, cell: str) -> bool:
        """Whether a cell such as 18:30 is a fixture's time of day, judged by the other scores."""
        scores = self.columns[self.roles["score"]]
        padded = cell[-2] == "0"  # no score is written as 18:05
        if padded or not scores.mostly(lambda other: ":" in other):
            return True
        # Scores are written as 2:1 too. A quarter hour is a time if none of them reaches ten.
        others = " ".join(filterfalse(_TIME.fullmatch, scores.distinct))
        quarter = len(cell) == 5 and cell.endswith(("15", "30", "45"))
        return quarter and ":" in others and not re.search("[0-9]{2}", others)

    def _score(self, cell: str) -> Lead:
        if _TIME.fullmatch(cell) and self._is_time(cell):
            return None
        if (lead := score_sign(cell)) is None and not self._is_no_result(cell):
            raise InputError(f"{excerpt(cell)} may be a result, and is no score such as 2-1")
        return lead

    def _numbers(self, role: str) -> list[Lead]:
        """The number in each cell of a role's column, or None where the row has no result."""
        numbers = self.parser(role)

        def value(cell: str) -> Lead:
            if cell.lower() in TRUTH:
                return TRUTH[cell.lower()]
            if not NUMERIC.fullmatch(cell) and self._is_no_result(cell):
                return None
            if role.startswith("score") and cells.is_two_numbers(cell):
                raise InputError(
                    f"{excerpt(cell)} may be two numbers, such as runs and wickets. Write each "
                    "score as one number, or give a column that names the winner the role outcome"
                )
            return simplest(numbers[cell])

        return self.each(role, value)

    def _from_two(self, one: str, other: str, lead: Callable[[Amount, Amount], Lead]) -> list[Lead]:
        """Each row's lead from its numbers under two roles. It must have both or neither."""
        leads: list[Lead] = []
        for a, b in zip(self._numbers(one), self._numbers(other), strict=True):
            if (a is None) != (b is None):
                role = one if a is None else other
                row = len(leads)
                cause = f"{excerpt(self.cells(role)[row])} is no number, and the other side has one"
                raise self.unreadable(role, row, cause)
            leads.append(None if a is None or b is None else lead(a, b))
        return leads

    def _rates(self) -> list[Lead]:
        """A rate's lead keeps its size, so that two rates of one pair can be compared."""
        rates = self._numbers("rate")
        distinct = {rate for rate in rates if rate}
        percent = 2 * sum(rate > 1 for rate in distinct) > len(distinct) and max(distinct) >= 50
        whole = 100 if percent else 1
        for row in (row for row, rate in enumerate(rates) if rate and not 0 <= rate <= whole):
            cell = excerpt(self.cells("rate")[row])
            raise self.unreadable("rate", row, f"the rate {cell} is not between 0 and {whole}")
        return [None if rate is None else Fraction(2 * rate, whole) - 1 for rate in rates]

    def _draws(self) -> list[bool]:
        """A flag, a word or a level score. Among flags, every cell must be one."""
        strict = self.columns[self.roles["draw"]].mostly(lambda cell: cell.lower() in FLAGS)

        def is_draw(cell: str) -> bool:
            if (word := cell.lower()) in FLAGS or word in DRAWS:
                return bool(FLAGS.get(word, 1))
            if strict and word not in BLANK and how_it_went(cell) is None:
                raise InputError(f"{excerpt(cell)} does not say whether the game was drawn")
            return says(cell, "drawn") or (score_sign(cell) == 0 and not is_qualified(cell))

        return self.each("draw", is_draw)

    def _outcomes(self) -> list[Lead]:
        """A column keeps to one way of saying who won. Any two ways that fit it must agree."""
        column = self.cells("outcome")
        said = {cell.removesuffix(".0") for cell in dict.fromkeys(column)}
        # In a column of 0, 1 and 2, only the heading tells a side's number from its points.
        heading = words(self.layout.headings[self.roles["outcome"]])
        numbered = "0" not in said or ("2" in said and "winner" in heading)
        unnamed = "H" in said and not pairs([self.layout.headings[j] for j in self.layout.sides])
        side = partial(self._side, numbered=numbered)
        # Each way gives the leads up to the first cell that it cannot read: the winner's label, a
        # word for its column, a word such as "won", or a number.
        ways = [
            self._by_name(column),
            _by_cell(column, {"H": 1, "A": -1}.get if unnamed else side),
            _by_cell(column, how_it_went),
            _by_cell(column, _SIGNS.get if said & {"-1", "−1"} else _POINTS.get),
        ]
        # Under "winner", entrants that are called W or t are no letters for a win or a tie.
        telling = (cell for cell in said if cell in self.labels and not cell.isdigit())
        by_name = "winner" in heading and len(ways[0]) == len(column)
        if by_name and any(side(cell) is None for cell in telling):
            return ways[0]
        if not (fitting := [leads for leads in ways if len(leads) == len(column)]):
            row = max(map(len, ways))
            cause = f"{excerpt(column[row])} does not name the winner or a draw as other rows do"
            sure = "outcome" in meanings(heading)
            named = self.kind(self.roles["outcome"]) == "sides"
            by_words = partial(self._side, numbered=False)
            offers = [] if named else notation.guesses(column, by_words, sure)
            raise self.unreadable("outcome", row, f"{cause}; {notation.REMEDY}", *offers)
        for leads in fitting[1:]:
            for row in (i for i, lead in enumerate(leads) if lead != fitting[0][i]):
                cause = f"{excerpt(column[row])} is ambiguous: it may stand for either side"
                raise self.unreadable("outcome", row, cause)
        return fitting[0]

    def _by_name(self, column: list[str]) -> list[Lead]:
        """The leads as far as each cell is the winner's label."""
        leads: list[Lead] = []
        for a, b, cell in zip(self.first, self.second, column, strict=True):
            if cell and cell in (a, b):
                leads.append(1 if cell == a else -1)
            elif cells.names_nobody(cell) and (cell in STAND_INS or cell not in self.labels):
                leads.append(0 if cell.lower() in DRAWS else None)
            else:
                break
        return leads

    def _side(self, cell: str, numbered: bool) -> int | None:
        """1 or -1 if a cell names one side's column or the other's. If `numbered`, 1 and 2 do."""
        a, b = (self.layout.headings[j] for _, j in self.layout.roles[:2])
        if cell in ("0", "1", "2") and not (words(a) ^ words(b)) & {"0"}:
            one = -1 if "2" in words(a) - words(b) else 1
            return {"1": one, "2": -one, "0": 0}[cell] if numbered else None
        named = cells.side_of(names_side(cell, a, b), names_side(cell, b, a))
        return named or (None if pairs([a, b]) or len(cell) < 2 else usual_side(cell))

    def _deciders(self, leads: list[Lead]) -> Iterator[tuple[int, int]]:
        """A decider's score settles a game without a winner, and its words settle any game.

        Two columns of numbers in a row are the scores of the first side and of the second.
        """
        waiting = [j for role, j in self.layout.roles if role == "decider"]
        while waiting:
            j = waiting.pop(0)
            texts: Sequence[str] = self.columns[j]
            if self.columns[j].is_numeric and waiting and self.columns[waiting[0]].is_numeric:
                two = zip(texts, self.columns[waiting.pop(0)], strict=True)
                texts = [f"{a}-{b}" if a and b else "" for a, b in two]
            for row in (i for i, text in enumerate(texts) if text.lower() not in BLANK):
                text = texts[row]
                lead = cells.given_to(text, self.first[row], self.second[row])
                if j == self.roles.get("score"):
                    if not lead and is_qualified(text):  # as in 1-1 (4-3 pens)
                        lead = cells.last_score_sign(text) or 0
                elif not lead and not leads[row]:
                    lead = self._settling(text)
                if lead:
                    yield row, lead

    def _settling(self, cell: str) -> int:
        """The lead that a decider's cell gives a level game. A level score gives none."""
        if score_sign(cell) == 0 and not is_qualified(cell):
            return 0
        if cell.lower() in FLAGS:
            return 1 if FLAGS[cell.lower()] else -1
        lead = how_it_went(cell) or cells.last_score_sign(cell)
        return lead or self._side(cell, numbered=True) or 0


def _by_cell(column: list[str], way: Callable[[str], int | None]) -> list[Lead]:
    """The leads as far as one way of writing them fits."""
    known: dict[str, Lead] = {}
    for cell in dict.fromkeys(column):
        lead = way(cell.removesuffix(".0"))
        if lead is None and not cells.names_nobody(cell):
            return list(map(known.__getitem__, column[: column.index(cell)]))
        known[cell] = 0 if lead is None and cell.lower() in DRAWS else lead
    return list(map(known.__getitem__, column))
