"""GML: the one thin wrapper around NetworkX's parser."""

import re
from collections.abc import Mapping
from itertools import islice

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError, needing
from tfvs_checker.trusted.instance import MAX_NODES, require_node_count
from tfvs_importers.graphs.graph import AttributedGraph, as_drawn

# NetworkX would round these numbers to floats, so it gets them as strings.
_TOKEN = re.compile(
    r'"[^"]*"|#.*|(?<=\s)([+-]?(?:[0-9]*\.[0-9]+|[0-9]+\.?)(?:[eE][+-]?[0-9]+)?)(?=[\s\]])'
)
# Each pattern also matches strings and comments, so that nothing is found inside them.
_NODE = re.compile(r'"[^"]*"|#.*|(node\s*\[)')
_OPENING = re.compile(r'"[^"]*"|#.*|(\bgraph(?:\s++|#.*+)*+\[)|(\bmultigraph\s+[01]\b)')


def read(text: Text, options: Options) -> Content:
    # NetworkX is slow, and counts the nodes only at its end.
    if text.content.count("node") > MAX_NODES:
        nodes = (token for token in _NODE.finditer(text.content) if token[1])
        require_node_count(sum(1 for _ in islice(nodes, MAX_NODES + 1)))
    with needing("formats", "reading GML"):
        from networkx import parse_gml

    content = _TOKEN.sub(_exact, text.content)
    content = _OPENING.sub(_as_multigraph, content)
    try:
        parsed = parse_gml(content, label=None)
    except MemoryError:
        raise
    except Exception as error:  # NetworkX lets through whatever a wrong structure raises
        raise InputError(f"invalid or truncated GML: {str(error)[:200]!a}") from None
    graph = AttributedGraph("GML graph")
    if not parsed.is_directed():
        raise graph.undirected("it has no line 'directed 1', so its edges have no direction")
    for node, attributes in parsed.nodes(data=True):
        graph.add_node(str(node), _texts(attributes))
    for u, v, attributes in parsed.edges(data=True):
        drawn = _drawn(_texts(look)) if isinstance(look := attributes.get("graphics"), dict) else ""
        graph.add_edge(str(u), str(v), _texts(attributes), drawn=drawn)
    graph.others |= parsed.graph
    return graph.read("gml", options)


def _drawn(look: Mapping[str, str]) -> str:
    """The direction in which an edge is drawn, by its "graphics"."""
    plain = {"first": "back", "both": "both"}.get(look.get("arrow", ""))
    return plain or as_drawn(look.get("sourceArrow"), look.get("targetArrow"))


def _as_multigraph(token: re.Match[str]) -> str:
    """Whatever the file says, the graph may have parallel arcs."""
    opening, own_setting = token.groups()
    if own_setting:
        return ""
    return f"{opening} multigraph 1 " if opening else token[0]


def _exact(token: re.Match[str]) -> str:
    """A number in quotes, unless it is a small whole one. Any other token as it is."""
    number = token[1]
    return token[0] if not number or (number.isdigit() and len(number) < 19) else f'"{number}"'


def _texts(attributes: Mapping[str, object]) -> dict[str, str]:
    return {k: "(nested)" if isinstance(v, dict | list) else str(v) for k, v in attributes.items()}
