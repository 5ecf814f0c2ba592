"""Node-link JSON, as NetworkX, D3 and vis.js have it."""

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_importers.graphs.graph import AttributedGraph, direction
from tfvs_importers.table import flattened


def read_node_link(document: dict[str, object], options: Options) -> Content:
    """Read {"nodes": [{"id": ...}, ...], "links": [{"source": ..., "target": ...}, ...]}."""
    graph, nodes = AttributedGraph("node-link graph"), _records(document, "nodes")
    if len(keys := [key for key in ("links", "edges") if key in document]) != 1:
        raise InputError('a node-link graph has one of the keys "links" and "edges"')
    edges = _records(document, keys[0])
    undirected_edge = any(edge.get("directed") == "false" for edge in edges)
    if undirected_edge or document.get("directed", True) is not True:
        raise graph.undirected('"directed" is not true')
    for number, edge in enumerate(edges, 1):
        tail, head = ("source", "target") if "source" in edge else ("from", "to")
        if not (edge.get(tail) and edge.get(head)):
            raise InputError(f'edge {number} lacks a "source" or a "target"')
        if document.get("multigraph") is True:
            edge.pop("key", None)
        arrows = edge.get("arrows", "")
        if len(edge) > 2 and not arrows:  # vis.js has a text or an object
            arrows = " ".join(k for k in edge if k.startswith("arrows.") and edge[k] == "true")
        drawn = direction(at_tail="from" in arrows, at_head="to" in arrows)
        graph.add_edge(edge.pop(tail), edge.pop(head), edge, number, drawn)
    # Older files give an edge's ends by their positions in the list of nodes.
    used = {end for edge in graph.edges for end in edge[1:3]}
    key = next((key for key in ("id", "name") if all(node.get(key) for node in nodes)), None)
    known = {node[key] for node in nodes if key}
    by_position = key is None or (used.isdisjoint(known) and all(map(str.isdigit, used)))
    for position, node in enumerate(nodes):
        if by_position and key == "id":
            node = {"label": node.pop("id"), **{k: v for k, v in node.items() if k != "label"}}
        graph.add_node(str(position) if by_position or key is None else node.pop(key), node)
    read = {"nodes", *keys, "directed", "multigraph"}
    graph.others |= flattened({k: v for k, v in document.items() if k not in read and v != {}})
    return graph.read("node-link", options)


def _records(document: dict[str, object], key: str) -> list[dict[str, str]]:
    items = document.get(key)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f'the key "{key}" must hold a list of objects')
    if key == "nodes":
        require_node_count(len(items))
    return [flattened(item) for item in items]
