"""NetworkX's edge lists: two nodes and a dict of attributes on each line."""

import ast
import re
import warnings
from functools import cache

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.graphs.graph import AttributedGraph

_LINE = re.compile(r"([^{]*?)([ \t,;|])(\{.*\})")  # the nodes, a delimiter, the dict
_LONGEST = 10_000  # Python's parser needs much memory for each character


def read(text: Text, options: Options) -> Content:
    graph, attributes = AttributedGraph("NetworkX edge list", "line"), cache(_attributes)

    def add(number: int, ends: list[str], own: dict[str, str]) -> None:
        for node in ends:
            if node not in graph.nodes:
                graph.add_node(node, {})
        graph.add_edge(ends[0], ends[1], own, number)

    marked = []  # the lines that start with #
    for number, line in text.filled():
        match = _LINE.fullmatch(line)
        ends = match[1].split(match[2].strip(" ") or None) if match else []
        own = attributes(match[3]) if match and len(ends) == 2 else None
        if line[0] == "#":
            marked.append((number, re.split(r"[ \t,;|]", line) if own is None else ends, own))
        elif own is None:
            cause = f"expected two nodes and a dict of attributes, not {excerpt(line)}"
            raise InputError(cause, line=number)
        else:
            add(number, ends, own)
    # A line that starts with #1 may have an edge of the node #1, or a disabled one of the node 1.
    known = {*graph.nodes, *(ends[1] for _, ends, own in marked if own is not None)}
    comments = 0
    for number, ends, own in marked:
        unmarked = ends[0].lstrip("# ")
        doubtful = own is not None and unmarked and unmarked not in graph.nodes
        if own is not None and (ends[0] in known or (doubtful and options.format in LISTS)):
            add(number, ends, own)
        elif ends[0] in known or (doubtful and not options.format):
            cause = f"{excerpt(ends[0])} is ambiguous: it may be a node, or start a comment"
            offers = {"format": "arcs"}, {"format": "edge-list"}
            raise Ambiguous(cause, line=number, offers=offers)
        else:
            comments += 1
    return graph.read("edge-list", options).noting(Omission("line", "of comment", comments))


def _attributes(text: str) -> dict[str, str] | None:
    """The keys of a dict, with each value as it is written. Nothing is evaluated."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body if len(text) <= _LONGEST else None
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(tree, ast.Dict):
        return None
    data = text.encode()

    def written(node: ast.expr | None) -> str:
        if isinstance(node, ast.Call) and len(node.args) == 1:  # as in np.int64(3)
            node = node.args[0]
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return node.value
        return data[node.col_offset : node.end_col_offset].decode(errors="replace") if node else ""

    return {written(key): written(value) for key, value in zip(tree.keys, tree.values, strict=True)}
