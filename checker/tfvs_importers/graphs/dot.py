"""Graphviz's DOT language, by the grammar in its manual."""

import re
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.graphs.graph import AttributedGraph, direction

# Any spaces and comments, and then one token, whose kind is the name of its group.
_TOKEN = re.compile(
    r"""(?:\s++|//.*+|/\*(?s:.*?)\*/|\#.*+)*+
    (?:(?P<mark>->|--|[{}\[\];,:=+])
    |"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
    |(?P<word>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:\.[0-9]++|[0-9]++\.?[0-9]*+)(?![\w.]))
    |(?P<html><)|(?P<end>\Z)|(?P<stray>.+))""",
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_DEEPEST = 100


def read(text: Text, options: Options) -> Content:
    return _Parser(text.content).file().read("dot", options)


def _tokens(content: str) -> Iterator[tuple[str, str, int]]:
    """Each token's kind, which is a mark, a keyword, "id" or "end", its text and its line."""
    position, counted, line = 0, 0, 1
    while match := _TOKEN.match(content, position):
        kind = match.lastgroup or "end"
        text, start, position = match[kind], match.start(kind), match.end()
        line += content.count("\n", counted, start)
        counted = start
        if kind == "html":  # a name in <...>, which runs to the matching bracket
            depth, kind = 0, "stray"
            for angle in _ANGLE.finditer(content, start):
                depth += 1 if angle[0] == "<" else -1
                if not depth:
                    kind, text, position = "id", content[start + 1 : angle.start()], angle.end()
                    break
        if kind == "stray":
            cause = f"invalid or truncated DOT at {excerpt(content[start : start + 50])}"
            raise InputError(cause, line=line)
        if kind == "quoted":
            text = text.replace("\\\n", "").replace('\\"', '"')
        if kind == "mark" or (kind == "word" and text.lower() in _KEYWORDS):
            kind = text.lower()
        elif kind != "end":
            kind = "id"
        yield kind, text, line


@dataclass
class _Scope:
    """A graph or a subgraph. One with a name keeps all this when it is opened again.

    `node` and `edge` are the default attributes, and `named` are the subgraphs with a name.
    """

    node: ChainMap[str, str] = field(default_factory=ChainMap)
    edge: ChainMap[str, str] = field(default_factory=ChainMap)
    nodes: dict[str, None] = field(default_factory=dict)
    named: dict[str | None, "_Scope"] = field(default_factory=dict)


class _Parser:
    """Recursive descent. `kind`, `text` and `line` are those of the next token."""

    def __init__(self, content: str) -> None:
        self.tokens = _tokens(content)
        self.kind, self.text, self.line = next(self.tokens)
        self.graph = AttributedGraph("DOT graph", "line", size=len(content))
        self.strict = False
        self.nodes: dict[str, dict[str, str]] = {}
        # In a strict graph, or with the same key, an edge that is repeated is the same edge.
        self.edges: dict[object, tuple[int, str, str, dict[str, str]]] = {}

    def take(self, kind: str) -> str | None:
        """The next token's text, if it is of this kind."""
        if self.kind != kind:
            return None
        text = self.text
        self.kind, self.text, self.line = next(self.tokens)
        return text

    def need(self, kind: str) -> str:
        if (text := self.take(kind)) is None:
            found = "the end" if self.kind == "end" else excerpt(self.text)
            wanted = {"id": "a name", "end": "the end"}.get(kind, repr(kind))
            cause = f"invalid or truncated DOT: expected {wanted}, not {found}"
            raise InputError(cause, line=self.line)
        return text

    def name(self) -> str:
        parts = [self.need("id")]
        while self.take("+"):
            parts.append(self.need("id"))
        return "".join(parts)

    def defaults(self, found: ChainMap[str, str], copies: int, each: int = 0) -> dict[str, str]:
        """The defaults for some `copies` of a node or edge, which imply them and `each` more."""
        size = sum(map(len, found.maps))
        self.graph.imply(copies * (size + each), self.line)
        return {k: v for one in reversed(found.maps) for k, v in one.items()} if size else {}

    def file(self) -> AttributedGraph:
        self.strict = bool(self.take("strict"))
        if self.kind == "graph":
            raise self.graph.undirected("it is a graph, and not a digraph", self.line)
        self.need("digraph")
        self.take("id")
        self.block(_Scope())
        self.take(";")
        if self.kind in ("strict", "digraph", "graph"):
            raise InputError("it holds several graphs, and one is needed", line=self.line)
        self.need("end")
        for line, u, v, own in self.edges.values():
            if (drawn := own.pop("dir", "")) == "none":
                raise self.graph.undirected("an edge has dir=none", line)
            if drawn == "both":
                at_head, at_tail = own.get("arrowhead") != "none", own.get("arrowtail") != "none"
                if at_head or at_tail:
                    drawn = direction(at_tail, at_head)
            self.graph.add_edge(u, v, own, line, drawn)
        for node, own in self.nodes.items():
            if "label" in own:
                own["label"] = own["label"].replace("\\N", node)
        return self.graph

    def block(self, scope: _Scope) -> None:
        if len(scope.node.maps) > _DEEPEST:
            raise InputError(f"the braces are nested deeper than the limit of {_DEEPEST}")
        self.need("{")
        while not self.take("}"):
            if self.take("node"):
                scope.node.update(self.attributes())
            elif self.take("edge"):
                scope.edge.update(self.attributes())
            elif self.take("graph"):
                self.graph.others |= self.attributes()
            elif not self.take(";"):
                self.statement(scope)

    def statement(self, scope: _Scope) -> None:
        """Nodes, a subgraph, or a chain of edges such as a -> {b c} -> d, with any attributes."""
        line, is_node = self.line, self.kind == "id"
        ends = [self.end(scope)]
        while self.take("->"):
            ends.append(self.end(scope))
        if self.kind == "--":
            raise self.graph.undirected("it has an edge '--'", self.line)
        own = self.attributes()
        if len(ends) == 1 and is_node:
            for node in ends[0]:
                self.nodes[node].update(own)
        for tails, heads in pairwise(ends):
            defaults = self.defaults(scope.edge, len(tails) * len(heads), each=1 + len(own))
            for u, v in product(tails, heads):
                key = u, v, None if self.strict else own.get("key", len(self.edges))
                _, _, _, attributes = self.edges.setdefault(key, (line, u, v, dict(defaults)))
                attributes.update(own)

    def end(self, scope: _Scope) -> dict[str, None]:
        """The nodes at one end of an edge. A setting such as rankdir=LR has none."""
        nodes: dict[str, None] = {}
        if self.take("subgraph") or self.kind == "{":
            inner = _Scope(scope.node.new_child(), scope.edge.new_child())
            if (title := self.take("id")) is not None:
                inner = scope.named.setdefault(title, inner)
            self.block(inner)
            nodes = inner.nodes
        else:
            while not nodes or self.take(","):
                name = self.name()
                if not nodes and self.take("="):
                    self.graph.others[name] = self.name()
                    break
                while self.take(":"):  # a port
                    self.name()
                if name not in self.nodes:
                    self.nodes[name] = self.defaults(scope.node, copies=1)
                    self.graph.add_node(name, self.nodes[name])
                nodes[name] = None
        scope.nodes |= nodes
        return nodes

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name()
                self.need("=")
                found[key] = self.name()
                if not self.take(","):
                    self.take(";")
        return found
