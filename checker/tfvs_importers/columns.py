"""What the cells of a column look like, whatever its heading says."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count, filterfalse, islice
from operator import eq

from tfvs_checker.formats.decimals import NUMERIC, CellNumbers
from tfvs_checker.trusted.errors import InputError
from tfvs_importers.cells import MOMENT, how_it_went, is_unplayed, names_nobody, score_sign
from tfvs_importers.vocabulary import BLANK, FLAGS, LOUD

_LOOKED_AT = 500  # rows, where a sample will do
_WIDEST = 60  # columns among which to look for the two sides


class Column(list[str]):
    """A column's cells. Its properties are for when it is complete."""

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self))

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that say anything."""
        return list(islice(filterfalse(is_unplayed, filter(None, self)), _LOOKED_AT // 5))

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(map(bool, map(test, self.sample))) > len(self.sample)

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(NUMERIC.fullmatch)

    @property
    def has_moments(self) -> bool:
        """Whether the cells are dates or times of day."""
        return not any(self) or self.mostly(MOMENT.fullmatch)

    @property
    def has_scores(self) -> bool:
        return self.mostly(lambda cell: score_sign(cell) is not None)

    @cached_property
    def numbers(self) -> set[Fraction]:
        """The values, if they are numbers. Of very many, a sample and some negative ones."""
        cells = list(filter(NUMERIC.fullmatch, self.distinct)) if self.is_numeric else []
        cells[_LOOKED_AT:] = islice((cell for cell in cells if cell[0] in "-−"), _LOOKED_AT)
        values = CellNumbers(cells, None, "," if "," in "".join(cells) else ".")
        try:
            return {values[cell] for cell in cells}
        except InputError:
            return set()

    def names_a_side(self, first: Sequence[str], second: Sequence[str]) -> bool:
        """Whether most cells that could name a winner repeat one of their row's two sides."""
        if not (named := sum(map(eq, self, first)) + sum(map(eq, self, second))):
            return False
        silent = set(filter(names_nobody, self.distinct))
        return 2 * named > len(self) - sum(map(silent.__contains__, self))

    def kind(self, first: Sequence[str], second: Sequence[str]) -> str:
        """What the column holds, beside the two sides. The vocabulary gives each kind its roles."""
        if self.has_moments:
            return "dates"
        if self.names_a_side(first, second) and not all(map(names_nobody, self.distinct)):
            return "sides"
        if len(self) > 2 and counts_up(self):
            return "row numbers"
        if numbers := self.numbers:
            fits = {
                "constant": numbers in ({0}, {1}) and "" not in self.distinct,
                "flags": numbers <= {0, 1},
                "signs": numbers <= {-1, 0, 1},
                "margins": min(numbers) < 0,
                "points": numbers <= {0, Fraction(1, 2), 1},
                "shares": max(numbers) <= 1,
                "marks": numbers <= {0, 1, 2},
            }
            return next(filter(fits.get, fits), "numbers")  # the first that fits
        if self.has_scores:
            return "scores"
        if all(self) and {*first, *second}.issuperset(self.distinct):
            return "text"  # entrants, even if they are called W and L
        said = {*map(str.lower, self.distinct)} - BLANK
        if said <= FLAGS.keys():
            return "flags" if said and self.distinct[1:] else "constant"
        if all(how_it_went(cell) is not None for cell in said):
            return "verdicts" if said & LOUD else "letters"
        if said & LOUD:
            return "remarks"
        few = 1 < len(said) <= min(3, len(self.sample) // 2) and all(map(str.isalnum, said))
        return "codes" if few or said <= {*"hda"} or said <= {*"1x2"} else "text"


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are the numbers from 0 or from 1."""
    return any(all(map(eq, cells, map(str, count(first)))) for first in (0, 1))


def stay_with(entrants: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether cells stay with their entrants from game to game, as ranks and ratings do."""
    last: dict[str, str] = {}
    unchanged = []
    for entrant, cell in zip(entrants, cells, strict=True):
        if entrant in last:
            unchanged.append(last[entrant] == cell)
        last[entrant] = cell
    enough_to_tell = len({*cells}) > 2 and len(unchanged) > 2
    return enough_to_tell and 3 * unchanged.count(True) > 2 * len(unchanged)


def linked(columns: Sequence[Sequence[str]]) -> list[tuple[int, int]]:
    """Pairs of columns that share labels, but seldom in one row. The likeliest sides are first."""
    sample = [Column(column[:_LOOKED_AT]) for column in columns[:_WIDEST]]
    labels = [set(column) - {""} for column in sample]
    wordy = [not (column.is_numeric or column.has_moments) for column in sample]
    found = []
    for i, j in combinations(range(len(sample)), 2):
        shared, same = len(labels[i] & labels[j]), sum(map(eq, sample[i], sample[j]))
        if shared and 10 * same < len(sample[i]):
            overlap = Fraction(shared, len(labels[i] | labels[j]))
            # Words rank before numbers, then few rows with one label twice, then much overlap.
            found.append((not (wordy[i] and wordy[j]), same, -overlap, -shared, i, j))
    return [(i, j) for *_, i, j in sorted(found)]
