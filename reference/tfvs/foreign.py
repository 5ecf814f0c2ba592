"""The one thin wrapper for other libraries' objects. It recognises them without importing any."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt, to_fraction
from tfvs_checker.formats.arcs import read_list
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.matrix import from_values
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import Table, quoted
from tfvs_checker.instance import Instance, require_node_count


def convert(source: Any, weights: object, options: Options) -> tuple[Instance, object]:
    """The instance, and its weights with an attribute's name resolved."""
    if _is(source, "networkx", "Graph"):
        instance = _graph(source, "NetworkX", list(source), source.edges(), options)
        name = weights if isinstance(weights, str) else "weight"
        return instance, _attribute(dict(source.nodes(data=name)), weights)
    if _is(source, "igraph", "Graph"):
        present = source.vs.attributes()
        nodes = source.vs["name"] if "name" in present else range(source.vcount())
        arcs = ((nodes[u], nodes[v]) for u, v in source.get_edgelist())
        instance = _graph(source, "igraph", nodes, arcs, options)
        name = weights if isinstance(weights, str) else "weight"
        values = source.vs[name] if name in present else [None] * len(nodes)
        return instance, _attribute(dict(zip(nodes, values, strict=True)), weights)
    if _is(source, "pandas", "DataFrame"):
        return _frame(source, options), weights
    if _is(source, "numpy", "ndarray"):
        if source.ndim != 2 or source.shape[1] not in (2, len(source)):
            raise InputError("an array must be a square matrix, or have one arc in each row")
        if source.shape[1] == len(source) and _is_matrix(source, options):
            nodes = range(options.number_from, options.number_from + len(source))
            return _matrix(nodes, source, options, "NumPy"), weights
        return _pairs(source.tolist(), options), weights
    if _is(source, "networkx.classes.reportviews", "OutEdgeView"):
        if type(source).__name__ in ("EdgeView", "MultiEdgeView"):
            raise InputError("the NetworkX graph is undirected")
        source = list(source())
    if isinstance(source, Mapping | bytes) or not isinstance(source, Iterable):
        raise InputError(f"cannot read an instance from {type(source).__name__}; give pairs (u, v)")
    return _pairs(source, options), weights


def require_flat(values: Any, what: str) -> None:
    """A frame would be read by its column names."""
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{what} must have one dimension")


def plain_weights(weights: Any) -> object:
    """A pandas Series as the mapping that it is."""
    require_flat(weights, "the weights")
    if not _is(weights, "pandas", "Series"):
        return weights
    if not weights.index.is_unique:
        raise InputError("the weights name a node twice")
    return dict(zip(weights.index, weights.to_numpy(), strict=True))


def _is(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_matrix(square: Any, options: Options) -> bool:
    """Two rows of two cells may also be two arcs."""
    if options.format or len(square) != 2:
        return options.format not in ("arcs", "results")
    (a, b), (c, d) = square.tolist()
    if a == d == 0 and not {b, c} <= {0, 1}:
        raise InputError('a 2×2 table is ambiguous: choose format="arcs" or format="wins"')
    return all(cell in (0, None) or cell != cell for cell in (a, d))


def _graph(
    source: Any, library: str, nodes: Iterable[Hashable], arcs: Any, options: Options
) -> Instance:
    if not source.is_directed():
        raise InputError(f"the {library} graph is undirected")
    if options.format == "results":
        return _pairs(arcs, options)
    return replace(Instance.from_arcs(arcs, nodes=nodes), reading=f"{library} graph")


def _attribute(values: Mapping[Hashable, object], weights: object) -> object:
    if weights is not None and not isinstance(weights, str):
        return weights
    found = {node: value for node, value in values.items() if value is not None}
    if not found and values and weights is not None:
        raise InputError(f"no node has the attribute {excerpt(weights)}")
    return found or None


def _pairs(pairs: Any, options: Options) -> Instance:
    if options.format == "results":
        rows = list(pairs)
        sizes = {len(row) if isinstance(row, tuple | list) else 0 for row in rows}
        if sizes not in ({2}, {3}):
            raise InputError("results are pairs (winner, loser), or triples with a count")
        return _rows(["winner", "loser", "count"][: sizes.pop()], rows, options)
    return Instance.from_arcs(pairs)


def _frame(frame: Any, options: Options) -> Instance:
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    names = [str(column) for column in columns]
    cells = frame.astype(object).to_numpy(dtype=object, na_value=None)
    if sorted(map(str, rows)) == sorted(names) and (
        _is_matrix(cells, options) if rows == [0, 1] else options.format not in ("arcs", "results")
    ):
        place = {name: j for j, name in enumerate(names)}
        return _matrix(rows, cells[:, [place[str(row)] for row in rows]], options, "pandas")
    if len(rows) == len(names) > 3 or options.format in ("matrix", "wins"):
        raise InputError("a matrix needs the same labels on its rows and its columns")
    return _rows(names, cells.tolist(), options)


def _rows(header: Sequence[str], rows: Sequence[Sequence[Hashable]], options: Options) -> Instance:
    """Read rows by the rules for files, then put the caller's own labels back."""
    labels: dict[str, Hashable] = {}

    def text(cell: Hashable) -> str:
        # A column that once held a NaN has floats where the other has integers.
        cell = int(cell) if isinstance(cell, float) and cell.is_integer() else cell
        labels.setdefault(str(cell), cell)
        return "" if cell is None or cell == "" else quoted(str(cell))

    body = [",".join(map(text, row)) for row in rows]
    lines = ",".join(map(text, header)), *body
    instance = read_list(Table.of(Text("\n".join(lines)), ","), replace(options, header=True))
    reading = instance.reading.replace("separated by commas, header", "from Python")
    return replace(instance, nodes=tuple(labels[name] for name in instance.names), reading=reading)


def _matrix(nodes: Sequence[Hashable], array: Any, options: Options, library: str) -> Instance:
    require_node_count(len(nodes))
    rows, missing = array.tolist(), getattr(sys.modules.get("pandas"), "NA", None)
    values: dict[object, Fraction | None] = {}
    for i, row in enumerate(rows):
        rows[i] = row = [None if cell is missing or cell != cell else cell for cell in row]  # NaN
        for cell in set(row) - values.keys():
            values[cell] = (
                None if cell is None else to_fraction(cell + 0 if cell in (0, 1) else cell)
            )
    instance = from_values([str(node) for node in nodes], lambda: rows, values, options, library)
    return replace(instance, nodes=tuple(nodes))
