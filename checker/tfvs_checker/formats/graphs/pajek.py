"""Pajek's .net files: numbered vertices, then arcs one a line, in lists or in a matrix."""

import re

from tfvs_checker.formats.cells import NUMERIC
from tfvs_checker.formats.files import Text, located
from tfvs_checker.formats.graphs.graph import Graph
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt, parse_number

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"|(\S+)')
_SECTIONS = "*network", "*vertices", "*arcs", "*arcslist", "*matrix", "*edges", "*edgeslist"


def parse(text: Text) -> Graph:
    graph = Graph("Pajek network", "line")
    section, rows, number = "", 0, 1
    for number, line in text.filled():
        words = (
            [bare or quoted for quoted, bare in _WORD.findall(line)]
            if '"' in line
            else line.split()
        )
        with located(line=number):
            if line[0] == "*":
                section = _section(graph, words)
            elif line[0] == "%":
                continue
            elif section in ("*edges", "*edgeslist"):
                raise graph.undirected("it has *Edges, which have no direction")
            elif section == "*vertices":
                _vertex(graph, words)
            elif section == "*arcslist":
                for head in words[1:]:
                    graph.add_edge(words[0], head, {}, number)
            elif section == "*arcs" and len(words) > 1:
                weighted = words[2:] and NUMERIC.fullmatch(words[2])
                graph.add_edge(
                    words[0], words[1], {"weight": words[2] if weighted else "1"}, number
                )
            elif section == "*matrix" and len(words) == len(graph.nodes):
                rows += 1
                for head, entry in enumerate(words, 1):
                    if entry != "0" and parse_number(entry):
                        graph.add_edge(str(rows), str(head), {"weight": entry}, number)
            else:
                raise InputError(
                    f"{excerpt(line)} does not fit the section {section or '*Vertices'}"
                )
    if section == "*vertices" or rows not in (0, len(graph.nodes)):
        raise InputError("the network ends before its arcs do: truncated?", line=number)
    if {own.get("weight", "1") for *_, own in graph.edges} <= {"1", "1.0"}:  # the default
        graph.edges = [(line, u, v, {}) for line, u, v, _ in graph.edges]
    return graph


def _section(graph: Graph, words: list[str]) -> str:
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


def _vertex(graph: Graph, words: list[str]) -> None:
    """After its label and its place, a vertex may have pairs of a key and a value."""
    if words[0] not in graph.nodes:
        raise InputError(f"unknown node {excerpt(words[0])}: they run from 1 to {len(graph.nodes)}")
    attributes = graph.nodes[words[0]]
    attributes["label"] = "".join(words[1:2]) or words[0]
    if "weight" in words[2:-1]:
        attributes["weight"] = words[words.index("weight", 2) + 1]
