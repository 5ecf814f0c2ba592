"""A digraph as graph software holds it: nodes and edges, each with attributes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter

from tfvs_checker.formats.content import Content, Hint, Omission
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column
from tfvs_importers.lists.detect import with_given_roles
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.questions import ask, with_role
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import CellTable, Layout, columns_of

Attributes = Mapping[str, str]

MOST_IMPLIED = 1_000_000
_LABELS = "label", "name"
# The ends of a line that yEd draws as an arrow. Others, such as a diamond, give no direction.
_ARROWS = {"standard", "delta", "white_delta", "plain", "short", "concave", "convex"}


@dataclass
class AttributedGraph:
    """`kind` is what a report calls it. Each edge has a number that counts `unit`s, and two ids.

    `others` names all that the file says of the graph as a whole. A file of `size` characters may
    imply that many edges and attributes, and `MOST_IMPLIED` more.
    """

    kind: str
    unit: str = "edge"
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[int, str, str, Attributes]] = field(default_factory=list)
    others: dict[str, object] = field(default_factory=dict)
    redrawn: int = 0
    size: int = 0
    implied: int = 0

    def imply(self, count: int, line: int | None = None) -> None:
        """Count what defaults and shorthands stand for, before memory is spent on it."""
        self.implied += count
        if self.implied > (limit := self.size + MOST_IMPLIED):
            cause = f"it implies more than the limit of {limit:,} edges and attributes"
            raise InputError(cause, line=line)

    def add_node(self, node: str, attributes: Attributes) -> None:
        if node in self.nodes:
            raise InputError(f"node {excerpt(node)} is listed twice")
        self.nodes[node] = attributes
        require_node_count(len(self.nodes))

    def add_edge(
        self, u: str, v: str, attributes: Attributes, line: int = 0, drawn: str = ""
    ) -> None:
        """An arrow counts as it is `drawn`, which may be "back" or "both"."""
        number = line or len(self.edges) + 1
        if drawn in ("back", "both"):
            self.redrawn += 1
            self.edges.append((number, v, u, attributes))
        if drawn != "back":
            self.edges.append((number, u, v, attributes))

    def undirected(self, sign: str, line: int | None = None) -> InputError:
        return InputError(f"the {self.kind} is undirected: {sign}", line=line)

    def read(self, format: str, options: Options) -> Content:
        """The edges are arcs, unless the options ask for the majority of the games they hold."""
        options.allow_formats(f"a {self.kind}", format, "json", *LISTS)
        if not self.nodes:
            raise InputError("it holds no graph: there is no node")
        names, label = self._names()
        table = self._table(names)
        frame = Layout(None, 0, None, tuple(table.head[0][1])).obeying(options)
        weights = [j for j, name in enumerate(frame.headings) if name.lower() == "weight"][:1]
        layout = arcs = frame.of_arcs(0, 1)
        if options.roles:
            layout = with_given_roles(frame, options)
        elif options.format == "results":
            layout = frame.given(winner=0, loser=1).adding("count", *weights)
        if {*layout.sides} != {0, 1}:
            raise InputError("in a graph, the two sides are the columns source and target")
        games = Games(table, layout, options.decimal or ".", declared=True)
        content = tally(games, list(names.values()), self.kind)
        if not options.roles and options.format not in LISTS:
            ask(games, content, _as_results(games))

        # The nodes' weights, and the account of the reading.
        keys = dict.fromkeys(key for own in self.nodes.values() for key in own)
        filled = (key for own in self.nodes.values() for key in own if own[key])
        if weight := next((key for key in filled if key.lower() == "weight"), None):
            found = {names[v]: own[weight] for v, own in self.nodes.items() if own.get(weight)}
            digraph = replace(content.digraph, reading=f"{content.digraph.reading} with weights")
            content = replace(content, digraph=digraph.with_weights(found))
        repeats = len(games.lines) > sum(row.bit_count() for row in content.digraph.out)
        as_list = layout != arcs or options.format == "arcs"
        return content.noting(
            f"nodes named by their {label}" if label else None,
            f"{self.redrawn} edge(s) directed as drawn" if self.redrawn else None,
            uncounted(bool(weights), repeats) if content.met is None else None,
            Omission("node attribute", "not needed", [k for k in keys if k not in (weight, label)]),
            Omission("graph attribute", "not needed", list(self.others)),
            format=content.settings["format"] if as_list else format,
            columns=content.settings["columns"] if layout != arcs else None,
        )

    def _names(self) -> tuple[dict[str, str], str | None]:
        """Each id's name, and the attribute that gives it: one that tells all the nodes apart."""
        for key in (key for key in next(iter(self.nodes.values())) if key.lower() in _LABELS):
            names = {node: own.get(key, "") for node, own in self.nodes.items()}
            if len({*names.values()} - {""}) == len(names):
                return names, key
        return {node: node for node in self.nodes}, None

    def _table(self, names: Mapping[str, str]) -> CellTable:
        """The edges as a list of games: the ends by name, and a column for each attribute."""
        lines, tails, heads, attributes = ([*map(itemgetter(i), self.edges)] for i in range(4))
        if not names.keys() >= {*tails, *heads}:
            for number, u, v, _ in self.edges:
                if u not in names or v not in names:
                    cause = f"an edge names the unknown node {excerpt(v if u in names else u)}"
                    empty = CellTable.under((), (), [], self.unit)  # only to word the error
                    raise empty.error(cause, number)
        cells = [Column(map(names.__getitem__, ends)) for ends in (tails, heads)]
        further = columns_of(attributes)
        for key, column in further.items():
            if key.lower() == "weight":  # which is 1 where an edge has none
                column = Column(cell or "1" for cell in column)
            cells.append(column)
        return CellTable.under(["source", "target", *further], lines, cells, self.unit)


def _as_results(games: Games) -> Iterator[Layout]:
    """A layout for each edge attribute that could say who won, with it read as the result.

    A graph declares its arcs, so only an attribute that is called a result could turn one. A
    heading that may hold "any text", such as `label`, is too vague for that.
    """
    for j, meant in enumerate(games.layout.meanings):
        if "outcome" not in meant or "any text" in meant:
            continue
        kind = games.kind(j)
        if kind in ("sides", "flags", "verdicts", "letters", "scores"):
            yield with_role(games, "score" if kind == "scores" else "outcome", j)


def as_drawn(source: str | None, target: str | None) -> str:
    """The direction of an edge whose ends have these shapes in yEd."""
    return direction(at_tail=source in _ARROWS, at_head=target in _ARROWS)


def direction(at_tail: bool, at_head: bool) -> str:
    """How an edge with arrows at these ends is `drawn`."""
    if not at_tail:
        return ""
    return "both" if at_head else "back"


def uncounted(weighted: bool, repeats: bool) -> Hint | None:
    """A note on what arcs drop, if anything, and on how to count it."""
    if not (weighted or repeats):
        return None
    dropped = "edge weights" if weighted else "parallel arcs"
    return Hint(f"{dropped} not counted", {"format": "results"}, "takes each pair's majority")
