"""Labels that are probably accidents. A node that is read as two loses its cycles."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from unicodedata import normalize

from tfvs_checker.trusted.errors import Ambiguous
from tfvs_checker.trusted.numbers import excerpt

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_TYPESET = str.maketrans("‘’‐‑–", "''---")
_IDLE_ZEROS = re.compile(r"\.0*$|^0+(?=[0-9])")
_SEVERAL = re.compile(r"[,;|]")
_REMARK = re.compile(r"\s(?:[#%]|//|/\*|--)|#(?=\w)")


def folded(name: str) -> str:
    """A label without its case, spacing, Unicode form, idle zeros and stray punctuation.

    >>> folded("Bo  EK"), folded("07.0"), folded("7;")
    ('bo ek', '7', '7')
    """
    if not name.isascii():
        name = _INVISIBLE.sub("", normalize("NFKC", name)).translate(_TYPESET)
    name = " ".join(name.casefold().split())
    name = name.strip(",;: ") or name
    return _IDLE_ZEROS.sub("", name) if "." in name or name[:1] == "0" else name


def _alike(names: Sequence[str]) -> Iterator[tuple[int, int]]:
    first: dict[str, int] = {}
    for v, name in enumerate(names):
        if (u := first.setdefault(folded(name), v)) != v:
            yield u, v


def _both(one: str, other: str) -> str:
    """Two labels, written so that their difference shows."""
    if one.casefold() == other.casefold():
        return f"{excerpt(one)} and {excerpt(other)}"
    return f"{one!a:.60} and {other!a:.60}"


@lru_cache(maxsize=1)  # the graphs in one file tend to have the same labels
def spelling_notes(names: tuple[str, ...]) -> Sequence[str]:
    """For a report: the labels that differ only in form."""
    pairs = [_both(names[u], names[v]) for u, v in _alike(names)]
    more = [f"and {len(pairs) - 5} more such pairs"] * (len(pairs) > 5)
    return [*(f"{pair} kept apart though they differ only in form" for pair in pairs[:5]), *more]


def require_one_spelling(names: Sequence[str], joined: Sequence[int], remedy: str) -> None:
    """Refuse two labels that differ only in form, unless an arc or a game shows them to be two."""
    for u, v in _alike(names):
        if not (joined[u] >> v | joined[v] >> u) & 1:
            raise Ambiguous(
                f"the labels {_both(names[u], names[v])} are ambiguous: they may be one "
                f"node. Spell it one way, or keep both with {remedy}"
            )


def require_whole(
    names: Sequence[str], out: Sequence[int], met: Sequence[int], delimiter: str | None, remedy: str
) -> None:
    """Refuse a label that may be another node with a comment, or with further nodes.

    It is a node of its own if it both wins and loses, or if it meets that other node.
    """
    index, beaten = {name: v for v, name in enumerate(names)}, reduce(or_, out, 0)
    for v, name in enumerate(names):
        if (out[v] and beaten >> v & 1) or "://" in name:
            continue
        pieces = [piece.strip(" {}[]") for piece in _SEVERAL.split(name)]
        words = name.split()
        if all(map(index.__contains__, words)) or all(map(str.isdecimal, words)):
            pieces += words
        if delimiter and delimiter in name and not all(piece in index for piece in pieces):
            pieces = []  # it was quoted, as "Miami, Ohio" is
        before = _REMARK.split(name, maxsplit=1)[0].strip()
        for piece, rest in (before, "a comment"), *((piece, "other nodes") for piece in pieces):
            u = index.get(piece, v)
            if u != v and not (met[u] >> v | met[v] >> u) & 1:
                raise Ambiguous(
                    f"{excerpt(name)} is ambiguous: it may be one label, or the node "
                    f"{excerpt(piece)} and {rest}. Write one arc in each row and nothing after "
                    f"it, or keep the label with {remedy}"
                )


def require_no_comment(names: Sequence[str], out: Sequence[int], remedy: str) -> None:
    """Refuse a label that holds a comment, or that makes one of the rows that it starts."""
    for v, name in enumerate(names):
        once = name[0] in "#%" and out[v].bit_count() == 1 and not any(r >> v & 1 for r in out)
        if once or re.search(r"\s#\s|^[#%]+(?:\s|$)|^//\s", name):
            raise Ambiguous(
                f"{excerpt(name)} is ambiguous: it may be a label or a comment. Give a comment a "
                f"line of its own that starts with '# ', or quote the label and add {remedy}"
            )
