"""DIMACS digraphs: a line `p NAME n m`, then a line `a u v ...` for each arc."""

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.graphs.graph import AttributedGraph


def read(text: Text, options: Options) -> Content:
    graph = AttributedGraph("DIMACS graph", unit="line")
    announced = None  # the number of arcs, once the line `p` has given it
    node_lines = 0
    for number, line in text.filled():
        kind, *words = line.split()
        sized = len(words) == 3 and all(word.isdecimal() and len(word) < 19 for word in words[1:])
        if kind == "a" and len(words) >= 2 and announced is not None:
            tail, head, *numbers = words  # such as a length, or a capacity and a cost
            attributes = {f"number {i}": word for i, word in enumerate(numbers, 3)}
            graph.add_edge(tail, head, attributes, number)
        elif kind == "p" and sized and announced is None:
            n, announced = int(words[1]), int(words[2])
            require_node_count(n)
            graph.nodes = {str(v + 1): {} for v in range(n)}
        elif kind == "e":
            raise graph.undirected("its lines 'e' have no direction", number)
        elif kind == "n":  # a node's supply in a flow problem
            node_lines += 1
        elif kind != "c":  # which is a comment
            raise InputError(f"{excerpt(line)} is no line of a DIMACS digraph", line=number)
    if announced != len(graph.edges):
        raise InputError(f"it announces {announced} arcs, and has {len(graph.edges)}: truncated?")
    return graph.read("dimacs", options).noting(Omission("line", "about a node", node_lines))
