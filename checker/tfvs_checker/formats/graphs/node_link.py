"""Node-link JSON, as NetworkX and D3 write it."""

from tfvs_checker.formats.graphs.graph import Graph
from tfvs_checker.formats.sources.records import flattened
from tfvs_checker.trusted.errors import InputError


def parse(document: dict[str, object]) -> Graph:
    graph = Graph("node-link graph")
    if document.get("directed", True) is not True:
        raise graph.undirected('"directed" is not true')
    keys = [key for key in ("links", "edges") if key in document]
    if len(keys) != 1:
        raise InputError('a node-link graph has one of the keys "links" and "edges"')
    nodes, edges = _records(document, "nodes"), _records(document, keys[0])
    ends = []
    for number, edge in enumerate(edges, 1):
        names = ("source", "target") if "source" in edge else ("from", "to")
        if not all(name in edge for name in names):
            raise InputError(f'edge {number} lacks a "source" or a "target"')
        ends.append((edge.pop(names[0]), edge.pop(names[1])))
        if document.get("multigraph") is True:
            edge.pop("key", None)
    # Older files give an edge's ends by their positions in the list of nodes.
    used = {end for pair in ends for end in pair}
    key = next((key for key in ("id", "name") if all(key in node for node in nodes)), None)
    known = {node[key] for node in nodes if key}
    by_position = key is None or (used.isdisjoint(known) and all(map(str.isdigit, used)))
    for position, node in enumerate(nodes):
        if by_position and key == "id":
            node = {"label": node.pop("id"), **{k: v for k, v in node.items() if k != "label"}}
        graph.add_node(str(position) if by_position or key is None else node.pop(key), node)
    for (u, v), edge in zip(ends, edges, strict=True):
        graph.add_edge(u, v, edge)
    return graph


def _records(document: dict[str, object], key: str) -> list[dict[str, str]]:
    items = document.get(key)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f'the key "{key}" must hold a list of objects')
    return [flattened(item) for item in items]
