"""Labels that are probably accidents. A node that is read as two loses its cycles."""

import re
from collections.abc import Sequence
from unicodedata import normalize

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt


def require_one_spelling(names: Sequence[str], out: Sequence[int], remedy: str) -> None:
    """Refuse two labels with no arc between them that differ only in form."""
    first: dict[str, int] = {}
    for v, name in enumerate(names):
        key = " ".join(re.sub("[\xad\u200b\ufeff]", "", normalize("NFKC", name)).split())
        key = re.sub(r"\.0*$|^0+(?=[0-9])", "", key.casefold() if len(key) > 1 else key)
        u = first.setdefault(key, v)
        if u != v and not (out[u] >> v | out[v] >> u) & 1:
            raise InputError(
                f"the labels {names[u]!a:.60} and {name!a:.60} are ambiguous: they may be one "
                f"node. Spell it one way, or keep both with {remedy}"
            )


def require_no_comment(names: Sequence[str], out: Sequence[int]) -> None:
    """Refuse a label that holds a comment, or that makes one of the rows that it starts."""
    for v, name in enumerate(names):
        once = name[0] in "#%" and out[v].bit_count() == 1 and not any(r >> v & 1 for r in out)
        if once or re.search(r"\s#\s|^[#%]+(?:\s|$)", name):
            raise InputError(
                f"{excerpt(name)} is ambiguous: it may be a label or a comment. Give a comment a "
                "line of its own that starts with '# ', or quote the label and add --format arcs"
            )
