"""Well-known formats that are not read. Each is refused by name, with the way to export it."""

import re

from tfvs_checker.trusted.errors import Ambiguous
from tfvs_importers.vocabulary import FOREIGN


def refuse_foreign(content: str) -> None:
    """Refuse a text that starts as one of these formats does, before it is misread as a table."""
    for name, (opening, remedy) in FOREIGN.items():
        possible = name != "TGF" or "\n#" in content  # which is much quicker to see
        if possible and re.match(opening, content) and _nodes_fit(name, content):
            only_numbers = name in ("TGF", "LGL") and not re.search(r"[^\d\s#]", content)
            cause = f"it looks like {name}, which tfvs does not read: {remedy}"
            raise Ambiguous(cause, offers=[{"format": "arcs"}] if only_numbers else [])


def _nodes_fit(name: str, content: str) -> bool:
    """TGF and LGL have the form of lists of arcs with comments. Their nodes tell them apart."""
    rows = [line.split() for line in content.splitlines() if line.strip()] if "#" in content else []
    if name == "LGL":  # a comment names a node, or the numbers can be no nodes
        heads = {row[0] for row in rows} - {"#"}
        named = heads & {row[1] for row in rows if row[0] == "#"}
        return bool(named or (heads and not any(map(str.isdecimal, heads))))
    if name == "TGF":  # the lines above the # declare each node once
        nodes, edges = rows[: rows.index(["#"])], rows[rows.index(["#"]) + 1 :]
        ids = {row[0] for row in nodes}
        declared = all(row[1:] and ids >= {*row[:2]} for row in edges)
        return bool(edges) and declared and len(ids) == len(nodes)
    return True
