"""Python data that has the shape of pairs (u, v), and may mean something else."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from numbers import Real
from operator import itemgetter
from typing import TypeAlias

from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers import headings
from tfvs_importers.columns import linked

ObjectRows: TypeAlias = list[Sequence[object]]


def is_missing(value: object) -> bool:
    """Whether a value is None, pandas's NA, or a NaN, which differs from itself."""
    return (
        value is None or value is getattr(sys.modules.get("pandas"), "NA", None) or value != value
    )


def require_ends(rows: ObjectRows) -> None:
    """None and NaN are no nodes."""
    with suppress(TypeError):  # what cannot be hashed is refused later, as no label
        if any(map(is_missing, {*map(itemgetter(0), rows), *map(itemgetter(1), rows)})):
            number = next(i for i, row in enumerate(rows, 1) if any(map(is_missing, row[:2])))
            raise InputError(
                f"row {number}: a node is missing from {excerpt(str(rows[number - 1]))}"
            )


def require_no_header(rows: ObjectRows) -> None:
    """The first row may be a header, as csv.reader gives it, if its words name two sides."""
    names = [cell for cell in rows[0] if isinstance(cell, str)] if len(rows) > 1 else []
    if not names or len(names) < len(rows[0]):
        return
    for pair in headings.pairs(names):
        ends = names[pair.first], names[pair.second]
        plain = pair.sides not in ("order", "colour") and min(map(len, ends)) > 1
        below = (row[j] for row in islice(rows, 1, None) for j in (pair.first, pair.second))
        named = plain and pair.topic in ("name", "id")
        if named and not any(isinstance(cell, str) and cell in ends for cell in below):
            raise Ambiguous(
                f"row 1 is ambiguous: {excerpt(ends[0])} and {excerpt(ends[1])} may be nodes or "
                "headings",
                offers=[{"header": True}, {"header": False}],
            )


def unnested(rows: ObjectRows, counted: bool) -> ObjectRows:
    """Refuse a mapping's items, unless they are `counted` games: those become triples."""
    tails, heads = ([*map(itemgetter(j), rows)] for j in (0, 1))
    # For each type at that end of the pairs, whether it holds several items.
    in_tails, in_heads = (
        [issubclass(kind, tuple | frozenset) for kind in {*map(type, side)}]
        for side in (tails, heads)
    )
    if not any(in_tails) and not any(in_heads):
        return rows
    keep = {"format": "arcs"}  # the tuples are labels
    games: ObjectRows = [
        (*u, n) for u, n in rows if isinstance(u, tuple) and len(u) == 2 and isinstance(n, Real)
    ]
    if len(games) == len(rows):
        if counted:
            return games
        raise Ambiguous(
            f"{excerpt(str(rows[0]))} is ambiguous: it may be an arc, or a game and its count",
            offers=[{"format": "results"}, keep],
        )
    one_end_only = (all(in_tails) and not any(in_heads)) or (all(in_heads) and not any(in_tails))
    with suppress(TypeError):  # what cannot be hashed is refused later, as no label
        sources = set(tails)
        for u, v in rows:
            if one_end_only or (isinstance(v, tuple | frozenset) and _holds_nodes(v, sources)):
                raise Ambiguous(
                    f"{excerpt(str((u, v)))} is ambiguous: a tuple in it may be one label or "
                    "several nodes. Give one pair (u, v) for each arc",
                    offers=[keep],
                )
    return rows


def _holds_nodes(head: Iterable[object], sources: set[object]) -> bool:
    """Whether a pair's head is no node itself, and lists some, as in a mapping of neighbours."""
    return head not in sources and bool(sources & {*head})


def index_matters(names: Sequence[str], columns: Sequence[Sequence[str]], options: Options) -> bool:
    """Whether a frame's index, which comes first here, may hold a side or a result."""
    has_role = names[0] in dict(options.roles).values()
    meant = headings.meanings(headings.words(names[0])) & {"outcome", "count", "margin"}
    if has_role or meant or any(0 in pair[:2] for pair in headings.pairs(names)):
        return True
    return any(0 in pair for pair in linked(columns)[:1]) and not linked(columns[1:])
