"""DIMACS digraphs: a line `p NAME n m`, then a line `a u v ...` for each arc."""

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.graphs.graph import AttributedGraph


def read(text: Text, options: Options) -> Content:
    graph, announced, supplies = AttributedGraph("DIMACS graph", "line"), None, 0
    for number, line in text.filled():
        kind, *words = line.split()
        sized = len(words) == 3 and all(word.isdecimal() and len(word) < 19 for word in words[1:])
        if kind == "a" and words[1:] and announced is not None:
            lengths = {f"number {i}": word for i, word in enumerate(words[2:], 3)}
            graph.add_edge(words[0], words[1], lengths, number)
        elif kind == "p" and sized and announced is None:
            require_node_count(int(words[1]))
            graph.nodes, announced = {str(v + 1): {} for v in range(int(words[1]))}, int(words[2])
        elif kind == "e":
            raise graph.undirected("its lines 'e' have no direction", number)
        elif kind == "n":
            supplies += 1
        elif kind != "c":
            raise InputError(f"{excerpt(line)} is no line of a DIMACS digraph", line=number)
    if announced != len(graph.edges):
        raise InputError(f"it announces {announced} arcs, and has {len(graph.edges)}: truncated?")
    return graph.read("dimacs", options).noting(Omission("line", "about a node", supplies))
