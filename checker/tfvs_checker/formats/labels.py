"""Labels that are probably accidents. A node that is read as two loses its cycles."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from unicodedata import normalize

from tfvs_checker.trusted.errors import Ambiguous
from tfvs_checker.trusted.numbers import excerpt

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_TYPESET = str.maketrans("‘’‐‑–", "''---")
_IDLE_ZEROS = re.compile(r"\.0*$|^0+(?=[0-9])")


def folded(name: str) -> str:
    """A label without its case, spacing, Unicode form and idle zeros.

    >>> folded("Bo  EK"), folded("07.0")
    ('bo ek', '7')
    """
    if not name.isascii():
        name = _INVISIBLE.sub("", normalize("NFKC", name)).translate(_TYPESET)
    name = " ".join(name.casefold().split())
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


def require_no_comment(names: Sequence[str], out: Sequence[int], remedy: str) -> None:
    """Refuse a label that holds a comment, or that makes one of the rows that it starts."""
    for v, name in enumerate(names):
        once = name[0] in "#%" and out[v].bit_count() == 1 and not any(r >> v & 1 for r in out)
        if once or re.search(r"\s#\s|^[#%]+(?:\s|$)", name):
            raise Ambiguous(
                f"{excerpt(name)} is ambiguous: it may be a label or a comment. Give a comment a "
                f"line of its own that starts with '# ', or quote the label and add {remedy}"
            )
