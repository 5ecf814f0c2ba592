"""Labels that are probably accidents. A node that is read as two loses its cycles."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from unicodedata import normalize

from tfvs_checker.trusted.errors import Ambiguous, Settings
from tfvs_checker.trusted.numbers import excerpt

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_TYPESET = str.maketrans("‘’‐‑–", "''---")
_IDLE_ZEROS = re.compile(r"\.0*$|^0+(?=[0-9])")  # as in 7.0 and 07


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
    """The pairs (u, v) whose labels differ only in form, where u is the first with that label."""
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
    notes = [f"{pair} kept apart though they differ only in form" for pair in pairs[:5]]
    if len(pairs) > 5:
        notes.append(f"and {len(pairs) - 5} more such pairs")
    return notes


def are_joined(rows: Sequence[int], u: int, v: int) -> bool:
    """Whether the row of either node has the other."""
    return bool(rows[u] >> v & 1 or rows[v] >> u & 1)


def require_one_spelling(
    names: Sequence[str], joined: Sequence[int], remedy: str = "", *offers: Settings
) -> None:
    """Refuse two labels that differ only in form, unless an arc or a game shows them to be two."""
    for u, v in _alike(names):
        if not are_joined(joined, u, v):
            cause = f"the labels {_both(names[u], names[v])} are ambiguous: they may be one node"
            raise Ambiguous(f"{cause}. If so, spell it one way{remedy}", offers=offers)
