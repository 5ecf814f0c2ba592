"""Labels that are probably accidents of a list's form. A node that is read as two loses cycles."""

import re
from functools import reduce
from operator import or_

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.labels import are_joined, require_one_spelling
from tfvs_checker.trusted.errors import Ambiguous
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.table import CellTable

_REMARK = re.compile(r"\s(?:[#%]|//|/\*|--)|#(?=\w)")  # where a comment may start in a label


def require_plain_labels(table: CellTable, content: Content) -> None:
    """Ask about a label that may be a slip, several nodes or a comment. --format ends the doubt."""
    names, out = content.digraph.names, content.digraph.out
    met, offer = content.met or out, {"format": content.settings["format"]}
    require_one_spelling(names, met, "", offer)
    index, beaten = {name: v for v, name in enumerate(names)}, reduce(or_, out, 0)
    if table.exact and not table.delimiter:
        return
    for v, name in enumerate(names):
        has_lost = beaten >> v & 1
        # A label is a node of its own if it both wins and loses, or if it meets its other node.
        others = [] if out[v] and has_lost else _other_nodes(name, index, table.delimiter)
        doubts = [
            f"the node {excerpt(piece)} and {rest}"
            for piece, rest in others
            if index.get(piece, v) != v and not are_joined(met, index[piece], v)
        ]
        once = name[:1] in "#%" and out[v].bit_count() == 1 and not has_lost
        if table.delimiter and (once or re.search(r"\s#\s|^[#%]+(?:\s|$)|^//\s", name)):
            doubts.append("a comment")
        if doubts:
            raise Ambiguous(
                f"{excerpt(name)} is ambiguous: it may be one label, or {doubts[0]}. Write one "
                "arc in each row, and each comment on a line that starts with '# '",
                offers=[offer],
            )


def _other_nodes(name: str, index: dict[str, int], delimiter: str | None) -> list[tuple[str, str]]:
    """The nodes that a label may hold, each with what stands beside it."""
    pieces, words = [piece.strip(" {}[]") for piece in re.split("[,;|]", name)], name.split()
    if all(map(index.__contains__, words)) or all(map(str.isdecimal, words)):
        pieces += words
    if delimiter and delimiter in name and not all(piece in index for piece in pieces):
        pieces = []  # it was quoted, as "Miami, Ohio" is
    before = _REMARK.split(name, maxsplit=1)[0].strip()
    return [] if "://" in name else [(before, "a comment"), *((p, "other nodes") for p in pieces)]
