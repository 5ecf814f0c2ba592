"""Pajek's .net files: numbered vertices, then arcs one a line, in lists or in a matrix."""

import re
from collections.abc import Iterator

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.decimals import NUMERIC
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt, parse_number
from tfvs_importers.cells import says
from tfvs_importers.graphs.graph import AttributedGraph, Attributes

_Arc = tuple[str, str, Attributes]

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"|(\S+)')  # a quoted word, or a bare one
_SECTIONS = "*network", "*vertices", "*arcs", "*arcslist", "*matrix", "*edges", "*edgeslist"
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}


def read(text: Text, options: Options) -> Content:
    """A network may have several kinds of arc, its *relations*, of which --sheet picks one."""
    graph = AttributedGraph("Pajek network", "line")
    section, relation = "", ""  # those that the current line is in
    rows = 0  # of the current *Matrix, so far
    relations: dict[str, None] = {}
    aside, skipping = [], False  # a project may also hold partitions and the like
    for number, line in text.filled():
        if line[0] == "*" and not line.lower().startswith("*vertices"):  # which each of them has
            skipping = says(line.split()[0], "pajek")
            if skipping:
                aside.append(line)
        if skipping:
            continue
        words = [b or quoted for quoted, b in _WORD.findall(line)] if '"' in line else line.split()
        try:
            if line[0] == "*":
                _require_whole(graph, rows)
                section, rows = _section(graph, words), 0
                # As in `*Arcs :2 "likes"`. Each matrix without a name is a relation of its own.
                relation = words[-1].lstrip(":") if re.match(r'\S+\s+[:"]', line) else ""
                relation = relation or (str(len(relations) + 1) if section == "*matrix" else "")
            elif line[0] != "%" and section == "*vertices":
                _vertex(graph, words)
            elif line[0] != "%":
                if section == "*matrix":
                    rows += 1
                relations[relation] = None
                if options.sheet not in (None, relation):
                    continue
                for u, v, own in _arcs(graph, section, words, rows):
                    graph.add_edge(u, v, own, number)
        except InputError as error:
            raise type(error)(error.cause, line=number) from None
    _require_whole(graph, rows, arcless=section == "*vertices")
    offers = [{"sheet": name} for name in relations]
    if options.sheet is None and len(relations) > 1 and options.format in (None, "pajek"):
        cause = f"it has the relations {', '.join(map(excerpt, relations))}: it may mean one or all"
        raise Ambiguous(cause, offers=[*offers, {"format": "arcs"}])
    if options.sheet not in (None, *relations):
        raise InputError(f"it has no relation {excerpt(options.sheet or '')}", offers=offers)
    others = [name for name in relations if options.sheet not in (None, name)]
    unread = Omission("relation", "not chosen", others), Omission("section", "not needed", aside)
    return graph.read("pajek", options).noting(*unread)


def _require_whole(graph: AttributedGraph, rows: int, arcless: bool = False) -> None:
    """Refuse a matrix that ends after only some `rows`, or a file that ends among its vertices."""
    if arcless or rows not in (0, len(graph.nodes)):
        raise InputError("the network ends before its arcs do: truncated?")


def _arcs(graph: AttributedGraph, section: str, words: list[str], row: int) -> Iterator[_Arc]:
    """The arcs on one line of a section. In a matrix, that line is the `row`, from 1."""
    if section == "*arcs" and len(words) > 1:
        tail, head, *rest = words
        weight = rest.pop(0) if rest and NUMERIC.fullmatch(rest[0]) else "1"
        yield tail, head, _pairs(rest) | _weight(weight)
    elif section == "*arcslist":
        yield from ((words[0], head, {}) for head in words[1:])
    elif section == "*matrix" and len(words) == len(graph.nodes):
        found = ((v, x) for v, x in enumerate(words, 1) if x != "0" and parse_number(x))
        yield from ((str(row), str(v), _weight(x)) for v, x in found)
    elif section.startswith("*edges"):
        raise graph.undirected("it has *Edges, which have no direction")
    else:
        raise InputError(f"{excerpt(' '.join(words))} does not fit the section {section}")


def _weight(word: str) -> dict[str, str]:
    return {} if word in ("1", "1.0") else {"weight": word}


def _pairs(words: list[str]) -> dict[str, str]:
    """The attributes in words that are a key and a value in turn."""
    return dict(zip(words[::2], [*words[1::2], ""], strict=False))


def _section(graph: AttributedGraph, words: list[str]) -> str:
    """The section that a line opens. *Vertices also makes the nodes."""
    section = words[0].lower()
    if section not in _SECTIONS:
        raise InputError(f"the section {excerpt(words[0])} is not read: save the network alone")
    if section == "*vertices":
        if graph.nodes:
            raise InputError("it holds several graphs, and one is needed")
        if not re.fullmatch("[0-9]{1,18}", "".join(words[1:2])):
            raise InputError("*Vertices must give their number")
        require_node_count(n := int(words[1]))
        graph.nodes = {str(v): {"label": str(v)} for v in range(1, n + 1)}
    return section


def _vertex(graph: AttributedGraph, words: list[str]) -> None:
    """After its label, its place and its shape, a vertex may have pairs of a key and a value."""
    if words[0] not in graph.nodes:
        raise InputError(f"unknown node {excerpt(words[0])}: they run from 1 to {len(graph.nodes)}")
    rest = words[2:]
    while rest and (NUMERIC.fullmatch(rest[0]) or rest[0] in _SHAPES):
        del rest[0]
    weight = {"weight": rest[rest.index("weight") + 1]} if "weight" in rest[:-1] else {}
    label = {"label": "".join(words[1:2]) or words[0]}
    others = {key: "" for key in rest[::2] if key != "label"}  # only to be named in the report
    graph.nodes[words[0]] = label | others | weight
