"""Graphviz's DOT language, by the grammar in its manual."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product

from tfvs_checker.formats.files import Text
from tfvs_checker.formats.graphs.graph import Graph
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt

_TOKEN = re.compile(
    r"""(?:\s++|//.*+|/\*(?s:.*?)\*/|(?<![^\n])\#.*+)*+
    (?:(?P<mark>->|--|[{}\[\];,:=+])
    |"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
    |(?P<word>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:\.[0-9]++|[0-9]++\.?[0-9]*+)(?![\w.]))
    |(?P<html><)|(?P<end>\Z)|(?P<stray>.+))""",
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_DEEPEST = 100
_MOST_IMPLIED = 1_000_000  # edges that {a b} -> {c d} may stand for, beyond one for each byte


@dataclass(frozen=True)
class _Token:
    kind: str  # a mark, a keyword, "id" or "end"
    text: str
    line: int


def parse(text: Text) -> Graph:
    return _Parser(text.content).file()


def _tokens(content: str) -> Iterator[_Token]:
    position, counted, line = 0, 0, 1
    while match := _TOKEN.match(content, position):
        kind = match.lastgroup or "end"
        text, start, position = match[kind], match.start(kind), match.end()
        line, counted = line + content.count("\n", counted, start), start
        if kind == "html":
            depth = 0
            for angle in _ANGLE.finditer(content, start):
                if not (depth := depth + (1 if angle[0] == "<" else -1)):
                    break
            kind, text, position = (
                "stray" if depth else "id",
                content[start + 1 : angle.start()],
                angle.end(),
            )
        if kind == "stray":
            raise InputError(
                f"invalid or truncated DOT at {excerpt(content[start : start + 50])}", line=line
            )
        if kind == "quoted":
            text = text.replace("\\\n", "").replace('\\"', '"')
        keyword = kind == "word" and text.lower() in _KEYWORDS
        yield _Token(
            text.lower() if keyword or kind == "mark" else "end" if kind == "end" else "id",
            text,
            line,
        )


@dataclass(frozen=True)
class _Scope:
    """The default attributes inside a pair of braces."""

    node: dict[str, str]
    edge: dict[str, str]
    depth: int


class _Parser:
    def __init__(self, content: str) -> None:
        self.tokens = _tokens(content)
        self.token = next(self.tokens)
        self.graph = Graph("DOT graph", "line")
        self.most_edges = len(content) + _MOST_IMPLIED
        self.subgraphs: dict[str, dict[str, None]] = {}

    def take(self, kind: str) -> str | None:
        """The next token's text, if it is of this kind."""
        if self.token.kind != kind:
            return None
        text, self.token = self.token.text, next(self.tokens)
        return text

    def need(self, kind: str) -> str:
        if (text := self.take(kind)) is None:
            found = "the end" if self.token.kind == "end" else excerpt(self.token.text)
            wanted = {"id": "a name", "end": "the end"}.get(kind, repr(kind))
            raise InputError(
                f"invalid or truncated DOT: expected {wanted}, not {found}", line=self.token.line
            )
        return text

    def name(self) -> str:
        parts = [self.need("id")]
        while self.take("+"):
            parts.append(self.need("id"))
        return "".join(parts)

    def file(self) -> Graph:
        strict = self.take("strict")
        if self.token.kind == "graph":
            raise self.graph.undirected("it is a graph, and not a digraph", self.token.line)
        self.need("digraph")
        self.take("id")
        self.block(_Scope({}, {}, 0))
        self.take(";")
        if self.token.kind in ("strict", "digraph", "graph"):
            raise InputError("it holds several graphs, and one is needed", line=self.token.line)
        self.need("end")
        if strict:  # an edge that is repeated is the same edge
            merged: dict[tuple[str, str], tuple[int, dict[str, str]]] = {}
            for line, u, v, attributes in self.graph.edges:
                merged.setdefault((u, v), (line, {}))[1].update(attributes)
            self.graph.edges = [(line, u, v, own) for (u, v), (line, own) in merged.items()]
        for node, attributes in self.graph.nodes.items():
            if "label" in attributes:
                attributes["label"] = attributes["label"].replace("\\N", node)
        return self.graph

    def block(self, outer: _Scope) -> dict[str, None]:
        """The statements in a pair of braces. It returns the nodes that they name."""
        if outer.depth > _DEEPEST:
            raise InputError(f"the braces are nested deeper than the limit of {_DEEPEST}")
        scope = replace(outer, node=dict(outer.node), edge=dict(outer.edge), depth=outer.depth + 1)
        nodes: dict[str, None] = {}
        self.need("{")
        while not self.take("}"):
            if self.take("node"):
                scope.node.update(self.attributes())
            elif self.take("edge"):
                scope.edge.update(self.attributes())
            elif self.take("graph"):
                self.attributes()
            elif not self.take(";"):
                nodes.update(self.statement(scope))
        return nodes

    def statement(self, scope: _Scope) -> dict[str, None]:
        line, plain = self.token.line, self.token.kind == "id"
        ends = [self.end(scope)]
        while self.take("->"):
            ends.append(self.end(scope))
        if self.token.kind == "--":
            raise self.graph.undirected("it has an edge '--'", self.token.line)
        attributes = self.attributes()
        if len(ends) == 1 and plain:
            for node in ends[0]:
                self.graph.nodes[node].update(attributes)
        attributes = scope.edge | attributes if attributes else dict(scope.edge)
        if len(ends) > 1 and attributes.get("dir", "") not in ("", "forward"):
            cause = f"dir={excerpt(attributes['dir'])} is ambiguous: it changes the arrow"
            raise Ambiguous(
                f"{cause}. Write each arc from its tail to its head, without dir", line=line
            )
        for tails, heads in pairwise(ends):
            if len(self.graph.edges) + len(tails) * len(heads) > self.most_edges:
                raise InputError(
                    f"it stands for more than the limit of {self.most_edges:,} edges",
                    line=line,
                )
            for u, v in product(tails, heads):
                self.graph.add_edge(u, v, attributes, line)
        return {node: None for end in ends for node in end}

    def end(self, scope: _Scope) -> dict[str, None]:
        """The nodes at one end of an edge. A setting such as rankdir=LR has none."""
        if self.take("subgraph") or self.token.kind == "{":
            name = self.take("id")
            nodes = {} if name is None else self.subgraphs.setdefault(name, {})
            nodes.update(self.block(scope))
            return dict(nodes)
        nodes = {}
        while not nodes or self.take(","):
            name = self.name()
            if not nodes and self.take("="):
                self.name()
                break
            while self.take(":"):  # a port
                self.name()
            if name not in self.graph.nodes:
                self.graph.add_node(name, scope.node)
            nodes[name] = None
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
