"""Outcomes in a notation that we do not know: the user's patterns, and guesses to offer."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations

from tfvs_checker.formats.cell_rules import OUTCOME_KEYS, OutcomePatterns
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.cells import how_it_went, is_unplayed

REMEDY = "--outcomes can say what each cell means"
_OPENING = re.compile(r"(\w+) ?([^\w\s*,])")  # a word and a mark, as in B+R and A>B
_MOST_PATTERNS = 8  # with more, a column holds no notation


def is_verdict(cell: str) -> bool:
    """Whether a cell has the form of a verdict such as B+R or A>B, whatever it says."""
    return bool((opening := _OPENING.match(cell)) and opening[2] in "+<=>")


def lead_by_patterns(outcomes: str, cell: str) -> int | None:
    """1, -1, 0 or None as the patterns of --outcomes give a cell to a, b, draw or skip."""
    if keys := OutcomePatterns(outcomes).keys_of(cell):
        return OUTCOME_KEYS[keys[0]]
    likely = ["skip", "draw"] if "draw=" in outcomes else ["draw", "skip"]
    offers = [{"outcomes": f"{outcomes},{key}={cell}"} for key in likely]
    raise InputError(f"{excerpt(cell)} matches no key in --outcomes", offers=offers)


def guesses(column: Sequence[str], side: Callable[[str], int | None], sure: bool) -> list[Settings]:
    """Patterns for the wins of the two sides. An odd cell is then asked about in its turn.

    Unless it is `sure` that the column holds outcomes, its cells must name sides, or repeat.
    """
    patterns, known = Counter[str](), set[tuple[str, str]]()
    for cell, count in Counter(column).items():
        opening = _OPENING.match(cell)
        if is_unplayed(cell):
            known.add(("skip", cell))
        elif how_it_went(cell) == 0 or "=" in cell:
            known.add(("draw", cell))
        else:
            pattern = f"{opening[0]}*" if opening else cell
            patterns[pattern] += count
            if lead := how_it_went(cell) or side(opening[1] if opening else cell.split(" ")[0]):
                lead = -lead if opening and opening[2] == "<" else lead
                known.add(("a" if lead > 0 else "b", pattern))
    if len(patterns) > _MOST_PATTERNS:
        return []
    # If a side's pattern is still unknown, offer the two commonest in both orders.
    choices = [known]
    if not {"a", "b"} <= dict(known).keys():
        likely = sure or all(map(is_verdict, patterns))
        commonest = [pattern for pattern, count in patterns.most_common(2) if likely or count > 1]
        both_ways = permutations(commonest, 2)
        free = [(a, b) for a, b in both_ways if known.isdisjoint([("a", b), ("b", a)])]
        choices = [known | {("a", a), ("b", b)} for a, b in free]
    return [{"outcomes": ",".join(map("=".join, sorted(choice)))} for choice in choices]
