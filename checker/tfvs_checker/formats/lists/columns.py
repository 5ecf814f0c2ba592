"""What the cells of a column look like, whatever its heading says."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, islice
from operator import eq

from tfvs_checker.formats.cells import DRAWS, FLAGS, NUMERIC, UNPLAYED, Numbers, score_sign
from tfvs_checker.trusted.errors import InputError

_LOOKED_AT = 500  # rows, where a sample will do
_WIDEST = 60  # columns among which to look for the two sides
MOMENT = re.compile(r"[0-9]{1,2}:[0-9]{2}\b.*|[0-9]+[-/.][0-9]+[-/.][0-9]+.*|0[0-9]-[0-9]{2}")


def mostly(column: Sequence[str], test: Callable[[str], object]) -> bool:
    """Whether more than half of the first cells that say anything pass a test."""
    cells = [*islice((cell for cell in column if cell.lower() not in UNPLAYED), _LOOKED_AT // 5)]
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def are_numbers(column: Sequence[str]) -> bool:
    return mostly(column, NUMERIC.fullmatch)


def are_flags(column: Sequence[str]) -> bool:
    return mostly(column, lambda cell: cell.lower() in FLAGS)


def are_moments(column: Sequence[str]) -> bool:
    """Whether the cells are dates or times of day."""
    return not any(column) or mostly(column, MOMENT.fullmatch)


def are_scores(column: Sequence[str]) -> bool:
    return mostly(column, lambda cell: score_sign(cell) is not None)


def values(column: Sequence[str]) -> set[Fraction]:
    """The numbers in a column of numbers. Of very many, a sample and every negative one."""
    if not are_numbers(column):
        return set()
    cells = [cell for cell in dict.fromkeys(column) if NUMERIC.fullmatch(cell)]
    cells[_LOOKED_AT:] = islice((cell for cell in cells if cell[0] in "-−"), _LOOKED_AT)
    try:
        return set(
            map(Numbers(cells, None, "," if "," in "".join(cells) else ".").__getitem__, cells)
        )
    except InputError:
        return set()


def name_a_side(column: Sequence[str], first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether most cells that name a winner repeat one of their row's two sides."""
    decided = sum(cell.lower() not in UNPLAYED and cell.lower() not in DRAWS for cell in column)
    return 2 * sum(map(eq, [*column, *column], [*first, *second])) > decided


def linked(columns: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    """The two columns that look most like the sides: they share labels, but never within a row."""
    sample = [column[:_LOOKED_AT] for column in columns[:_WIDEST]]
    labels = [set(column) - {""} for column in sample]
    wordy = [not (are_numbers(column) or are_moments(column)) for column in sample]
    found = [
        (wordy[i] and wordy[j], len(labels[i] | labels[j]), -i, -j)
        for i, j in combinations(range(len(sample)), 2)
        if labels[i] & labels[j] and 10 * sum(map(eq, sample[i], sample[j])) < len(sample[i])
    ]
    return (-max(found)[2], -max(found)[3]) if found else None
