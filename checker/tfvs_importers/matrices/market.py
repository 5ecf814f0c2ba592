"""Matrices that list only their entries other than 0, as Matrix Market and SciPy hold them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.decimals import simplest
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt, parse_number
from tfvs_checker.trusted.rows import transposed, unweighted
from tfvs_importers.lists.tally import adjacency, majorities
from tfvs_importers.matrices.entries import HALF, are_counts, even_rate

SparseRows: TypeAlias = list[dict[int, Fraction | int]]  # for each row, by column

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|(?:unsigned-)?integer|real|double)"
    r"\s+(general|symmetric|skew-symmetric)"
)


def read_sparse(names: Sequence[str], rows: SparseRows, options: Options, kind: str) -> Content:
    """Entries may be the lengths of arcs, or wins, or rates. If that matters, the user must say."""
    options.refuse(kind, "columns")
    entries = [(u, v, x) for u, row in enumerate(rows) for v, x in row.items() if x]
    if options.rows == "losers":
        entries = [(v, u, x) for u, v, x in entries]
    values, n = {x for *_, x in entries}, len(names)
    format = None if options.format == "mtx" else options.format
    if format == "matrix" and values - {1}:
        raise InputError("an adjacency matrix holds only 0 and 1", offers=[{"format": "arcs"}])
    opposite = all(rows[v].get(u) == -rows[u].get(v, 0) for u, v, _ in entries)
    if format is None and values and opposite:
        format = "wins"  # they are margins
    if format in ("wins", "results", "rates", "crosstab"):
        even = even_rate(values) if format == "rates" else 0
        least = options.min_lead if not even and are_counts(values) else None
        beats, met = majorities(((u, v, x - even) for u, v, x in entries if u != v), n, least)
        what = f"win {'rates' if even else 'counts'} in a {kind}"
        diagonal = Omission("cell", "on the diagonal", sum(u == v for u, v, _ in entries))
        content = Content(unweighted(names, beats, what), met)
        return content.noting(diagonal, format=format, min_lead=least)
    out = adjacency((u for u, _, _ in entries), (v for _, v, _ in entries), n)
    if format is None and values - {1} and (why := _doubt(rows, out, values)):
        offers = [{"format": "arcs"}, {"format": "wins"}]
        if min(values) > 0 and max(values) <= 1:
            offers.append({"format": "rates"})
        raise Ambiguous(why, offers=offers)
    lengths = Omission("value", "of arcs", len(entries)) if values - {1} else None
    return Content(unweighted(names, out, kind)).noting(lengths, format=options.format or "arcs")


def _doubt(rows: SparseRows, out: list[int], values: set[Fraction | int]) -> str | None:
    """Why it matters whether the entries are the lengths of arcs."""
    if min(values) < 0:
        return "a negative entry is ambiguous: it may be the length of an arc, or a loss"
    both_ways = any(row & into for row, into in zip(out, transposed(out), strict=True))
    if both_ways:
        for u, row in enumerate(rows):
            for v, x in row.items():
                if x and (u == v or rows[v].get(u, 0) not in (0, x)):
                    return f"row {u + 1} and column {v + 1} are in a cycle as arcs, and not as wins"
    triangles = {u < v for u, row in enumerate(rows) for v, x in row.items() if x}
    if len(triangles) == 1 and min(values) <= HALF and max(values) <= 1:
        return "only one triangle has entries, so they may be rates that show losses"
    return None


def read(text: Text, options: Options) -> Content:
    """A Matrix Market file. Its nodes are numbered from 1, and repeated entries add up."""
    lines = text.filled()
    number, banner = next(lines)
    if not (match := _BANNER.fullmatch(banner.lower())):
        cause = f"{excerpt(banner)} announces no Matrix Market matrix of real numbers"
        raise InputError(cause, line=number)
    storage, field, symmetry = match.groups()
    data = ((number, line.split()) for number, line in lines if line[0] != "%")
    top, size = next(data, (number, []))
    listed = storage == "coordinate"
    are_sizes = all(re.fullmatch("[0-9]{1,18}", word) for word in size)
    if len(size) != (3 if listed else 2) or not are_sizes:
        raise InputError("expected the size of the matrix", line=top)
    if (n := int(size[0])) != int(size[1]):
        raise InputError(f"the matrix is not square: it is {n} by {size[1]}", line=top)
    require_node_count(n)
    if symmetry == "symmetric" and options.format in (None, "mtx"):
        cause = "the matrix is 'symmetric': its edges have no direction, unless each is two arcs"
        raise Ambiguous(cause, line=number, offers=[{"format": "arcs"}])

    # The factor by which an entry gives the one across the diagonal, or 0 if it gives none.
    mirror = {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry]
    # An array goes column by column. If it is mirrored, a column starts at the diagonal, or below.
    first_rows = {0: [0] * n, 1: range(n), -1: range(1, n + 1)}[mirror]
    places = ((u, v) for v, first in enumerate(first_rows) for u in range(first, n))
    expected = int(size[2]) if listed else n * n - sum(first_rows)
    index, pattern = {str(v + 1): v for v in range(n)}, field == "pattern"
    width = (2 if listed else 0) + (0 if pattern else 1)  # a place, and a value
    value = cache(lambda word: simplest(parse_number(word)))
    found = 0
    rows: SparseRows = [{} for _ in range(n)]
    for number, words in data:
        try:
            if len(words) != width:
                raise LookupError
            u, v = (index[words[0]], index[words[1]]) if listed else next(places)
            rows[u][v] = 1 if pattern else rows[u].get(v, 0) + value(words[-1])
        except (LookupError, StopIteration, InputError):
            cause = f"{excerpt(' '.join(words))} is no entry of this matrix"
            raise InputError(cause, line=number) from None
        if mirror and u != v:
            rows[v][u] = mirror * rows[u][v]
        found += 1
    if found != expected:
        cause = f"the size announces {expected} entries, and there are {found}: truncated?"
        raise InputError(cause, line=top)
    return read_sparse(list(index), rows, options, "Matrix Market matrix")
