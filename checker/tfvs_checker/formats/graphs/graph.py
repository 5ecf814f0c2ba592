"""A digraph as graph software holds it: nodes and edges, each with attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tfvs_checker.formats.choice import Reading
from tfvs_checker.formats.layout import Layout
from tfvs_checker.formats.lists.detect import as_told
from tfvs_checker.formats.lists.games import Games
from tfvs_checker.formats.lists.read import body_of, read_list
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.formats.table import Row, Table, require_cell_count
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, require_node_count
from tfvs_checker.trusted.numbers import excerpt

Attributes = Mapping[str, str]

_LABELS = "label", "name"


@dataclass
class Graph:
    """`kind` is what a report calls it. Each edge has a number that counts `unit`s, and two ids."""

    kind: str
    unit: str = "edge"
    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    edges: list[tuple[int, str, str, Attributes]] = field(default_factory=list)

    def add_node(self, node: str, attributes: Attributes) -> None:
        if node in self.nodes:
            raise InputError(f"node {excerpt(node)} is listed twice")
        self.nodes[node] = dict(attributes)
        require_node_count(len(self.nodes))

    def add_edge(self, u: str, v: str, attributes: Attributes, line: int | None = None) -> None:
        self.edges.append((line or len(self.edges) + 1, u, v, attributes))

    def undirected(self, sign: str, line: int | None = None) -> InputError:
        return InputError(f"the {self.kind} is undirected: {sign}", line=line)


def read_graph(graph: Graph, format: str, options: Options) -> Reading:
    """The edges are arcs, unless the options ask for the majority of the games that they hold."""
    options.refuse(f"a {graph.kind}", "delimiter", "skip")
    options.allow_formats(f"a {graph.kind}", format, "json", *LISTS)
    if not graph.nodes:
        raise InputError("it holds no graph: there is no node")
    names, label = _names(graph)
    table = _edge_table(graph, names)
    frame = Layout(format, headings=tuple(table.head[0][1]), header=True)
    lowered = [name.lower() for name in frame.headings]
    counted = {"count": lowered.index("weight")} if "weight" in lowered else {}
    majority = frame.with_roles({"winner": 0, "loser": 1} | counted)
    layout = majority if options.format == "results" else frame.with_roles({"from": 0, "to": 1})
    layout = as_told(frame, options) if options.roles else layout
    if {j for _, j in layout.roles[:2]} != {0, 1}:
        raise InputError("in a graph, the two sides are the columns source and target")
    games = Games(table, layout, body_of(table, layout), options.decimal or ".")
    content = read_list(games, list(names.values()), graph.kind)

    digraph = content.digraph
    notes = [digraph.reading, f"nodes named by their {label}" * bool(label)]
    if content.met is None:
        notes.append(uncounted(bool(counted), len(graph.edges), digraph, options))
    keys = dict.fromkeys(key for attributes in graph.nodes.values() for key in attributes)
    weight = next((key for key in keys if key.lower() == "weight"), None)
    if weight:
        found = graph.nodes.items()
        digraph = digraph.with_weights({names[v]: own[weight] for v, own in found if weight in own})
        notes.append("node weights")
    if others := [excerpt(key) for key in keys if key not in (weight, label)]:
        notes.append(f"ignored node attribute{'s' * (len(others) > 1)} {' and '.join(others)}")
    digraph = replace(digraph, reading=", ".join(filter(None, notes)))
    plain = layout.roles == (("from", 0), ("to", 1))
    layout = replace(layout, format=format, header=None, roles=() if plain else layout.roles)
    return layout, replace(content, digraph=digraph)


def uncounted(weighted: bool, edges: int, digraph: Instance, options: Options) -> str:
    """A note on what arcs drop, if anything, and on how to count it."""
    if not weighted and edges == sum(row.bit_count() for row in digraph.out):
        return ""
    dropped = "edge weights" if weighted else "parallel arcs"
    return f"{dropped} not counted ({options.written(format='results')} takes each pair's majority)"


def _names(graph: Graph) -> tuple[dict[str, str], str | None]:
    """Each id's name, and the attribute that gives it: one that tells all the nodes apart."""
    for key in (key for key in next(iter(graph.nodes.values())) if key.lower() in _LABELS):
        names = {node: attributes.get(key, "") for node, attributes in graph.nodes.items()}
        if len({*names.values()} - {""}) == len(names):
            return names, key
    return {node: node for node in graph.nodes}, None


def _edge_table(graph: Graph, names: Mapping[str, str]) -> Table:
    keys = list(dict.fromkeys(key for *_, attributes in graph.edges for key in attributes))
    require_cell_count(len(keys) * len(graph.edges))
    rows: list[Row] = []
    for number, u, v, attributes in graph.edges:
        if u not in names or v not in names:
            cause = f"an edge names the unknown node {excerpt(v if u in names else u)}"
            raise Table.under((), (), graph.unit).error(cause, number)
        rows.append((number, [names[u], names[v], *[attributes.get(key, "") for key in keys]]))
    return Table.under(["source", "target", *keys], rows, graph.unit)
