"""Matrices that list only their entries other than 0, as Matrix Market and SciPy hold them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from operator import gt, lt

from tfvs_checker.formats.cells import simplest
from tfvs_checker.formats.files import Text, located
from tfvs_checker.formats.lists.read import majorities, rows_of
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.matrices.entries import HALF
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt, parse_number
from tfvs_checker.trusted.rows import unweighted

Entry = tuple[int, int, Fraction | int]

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|real|double)\s+(\S+)"
)


def read_sparse(
    names: Sequence[str], entries: list[Entry], options: Options, kind: str
) -> tuple[str, Content]:
    """As for any matrix, entries of 1 alone are arcs and others are wins. It returns the format."""
    options.refuse(kind, "columns", "delimiter", "skip")
    for u, v, value in entries:
        if u == v and value not in (0, HALF):
            raise InputError(f"node {excerpt(names[u])} has a loop: its diagonal entry is not 0")
    entries = [(u, v, value) for u, v, value in entries if value and u != v]
    tails, heads, values = ([entry[i] for entry in entries] for i in range(3))
    distinct, n = set(values), len(names)
    format = options.format
    if format in (None, "mtx"):
        format = "matrix" if distinct <= {1} else "wins"
        one_triangle = all(map(lt, tails, heads)) or all(map(gt, tails, heads))
        if format == "wins" and one_triangle and 0 < min(distinct) <= HALF and max(distinct) <= 1:
            offers = " or ".join(options.written(format=name) for name in ("rates", "wins"))
            raise Ambiguous(
                f"the entries are ambiguous: only one triangle has any, and they may be "
                f"rates that show losses. Choose {offers}"
            )
    if format == "matrix" and distinct - {1}:
        raise InputError("an adjacency matrix holds only 0 and 1; see --format wins")
    if format in ("matrix", "arcs"):
        out = rows_of((u for u, _, _ in entries), (v for _, v, _ in entries), n)
        return format, Content(
            unweighted(names, out, kind, "entries not counted" * bool(distinct - {1}))
        )
    even = HALF if format == "rates" else 0
    beats, met = majorities(((u, v, value - even) for u, v, value in entries), n)
    what = "win rates" if format == "rates" else "win counts"
    return format or "wins", Content(unweighted(names, beats, f"{what} in a {kind}"), met)


def read_market(text: Text, options: Options) -> tuple[str, Content]:
    """A Matrix Market file. Its nodes are numbered from 1, as its rows are."""
    lines = text.filled()
    number, banner = next(lines)
    if not (match := _BANNER.fullmatch(banner.lower())):
        raise InputError(
            f"{excerpt(banner)} announces no Matrix Market matrix of real numbers", line=number
        )
    storage, field, symmetry = match.groups()
    if symmetry not in ("general", "skew-symmetric"):
        raise InputError(
            f"the matrix is {excerpt(symmetry)}, so its edges have no direction", line=number
        )
    rows = [(number, line.split()) for number, line in lines if line[0] != "%"]
    (number, size), *rows = rows or [(number, [])]
    if len(size) != 2 + (storage == "coordinate") or not all(
        re.fullmatch("[0-9]{1,18}", word) for word in size
    ):
        raise InputError("expected the size of the matrix", line=number)
    n, skew = int(size[0]), symmetry != "general"
    if int(size[1]) != n:
        raise InputError(f"the matrix is not square: it is {n} by {size[1]}", line=number)
    require_node_count(n)
    expected = int(size[2]) if storage == "coordinate" else n * (n - 1) // 2 if skew else n * n
    if len(rows) != expected:
        raise InputError(
            f"the size announces {expected} entries, and there are {len(rows)}: truncated?",
            line=number,
        )

    index = {str(v + 1): v for v in range(n)}
    places = ((u, v) for v in range(n) for u in range(v + 1 if skew else 0, n))
    width = 2 * (storage == "coordinate") + (field != "pattern")
    known: dict[str, Fraction | int] = {}
    entries: list[Entry] = []
    for number, words in rows:
        if len(words) != width or (width > 1 and not (words[0] in index and words[1] in index)):
            raise InputError(f"{excerpt(' '.join(words))} is no entry of this matrix", line=number)
        u, v = (index[words[0]], index[words[1]]) if width > 1 else next(places)
        if (word := "1" if field == "pattern" else words[-1]) not in known:
            with located(line=number):
                known[word] = simplest(parse_number(word))
        entries.append((u, v, known[word]))
    if skew:
        entries += [(v, u, -entry) for u, v, entry in entries]
    format, content = read_sparse(list(index), entries, options, "Matrix Market matrix")
    return (format if options.format else "mtx"), content
