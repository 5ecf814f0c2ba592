"""The one thin wrapper for other libraries' objects. It recognises them without importing any.

Each object becomes the table or the graph that a file would hold, and is read by the same rules.
"""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from functools import partial
from itertools import chain
from numbers import Real
from operator import itemgetter
from typing import Any

from tfvs.inputs.keywords import keywords
from tfvs.inputs.shapes import index_matters, is_missing, require_ends, require_no_header, unnested
from tfvs_checker.formats.advice import working_offers
from tfvs_checker.formats.content import Content, Omission, reported
from tfvs_checker.formats.decimals import simplest
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import Instance, require_node_count
from tfvs_checker.trusted.numbers import excerpt, to_fraction
from tfvs_importers.columns import Column
from tfvs_importers.graphs.graph import AttributedGraph, uncounted
from tfvs_importers.lists.detect import read_list
from tfvs_importers.matrices.market import SparseRows, read_sparse
from tfvs_importers.matrices.matching import role_of
from tfvs_importers.matrices.read import read_matrix
from tfvs_importers.shape import read_table
from tfvs_importers.table import CellTable, Layout, require_cell_count


def convert(source: Any, weights: object, options: Options) -> tuple[Instance, object]:
    """The instance in a Python object, and the weights that are still to be put on it.

    Those are `weights`, unless that is None or a name and a graph's nodes have such an attribute. A
    refusal keeps only the offers with which the object can be read.
    """
    options.refuse("a Python object", "delimiter", "skip", "sheet")
    options.allow_formats("a Python object", *LISTS, *MATRICES)
    read, weights = _reader(source, weights)
    try:
        instance = reported(read(options), options, keywords)
    except InputError as error:
        error.offers = working_offers(lambda tried: [read(tried)], options, error.offers)
        raise
    return instance, weights


def _reader(source: Any, weights: object) -> tuple[Callable[[Options], Content], object]:
    """A function that reads the object under any options, and the weights as for `convert`."""
    name = weights if isinstance(weights, str) else "weight"
    if _is(source, "networkx", "Graph"):
        _require_direction(source.is_directed(), "NetworkX")
        read = partial(_graph, "NetworkX graph", source, list(source.edges(data=True)))
        return read, _attribute(dict(source.nodes(data=name)), weights)
    if _is(source, "igraph", "Graph"):
        _require_direction(source.is_directed(), "igraph")
        present = source.vs.attributes()
        nodes = source.vs["name"] if "name" in present else range(source.vcount())
        edges = [(nodes[edge.source], nodes[edge.target], edge.attributes()) for edge in source.es]
        values = source.vs[name] if name in present else [None] * len(nodes)
        read = partial(_graph, "igraph graph", nodes, edges)
        return read, _attribute(dict(zip(nodes, values, strict=True)), weights)
    if _is(source, "tfvs.paper", "Digraph"):
        return partial(_graph, "tfvs.paper digraph", sorted(source.nodes), [*source.arcs]), weights
    kind = type(source)
    if kind.__module__ == "networkx.classes.reportviews" and "Edge" in kind.__name__:
        _require_direction(kind.__name__.startswith(("Out", "In")), "NetworkX")
        source = source(data=True) if callable(source) else source
    if _is(source, "pandas", "DataFrame"):
        return partial(_frame, source), weights
    if _is(source, "scipy.sparse", "spmatrix") or _is(source, "scipy.sparse", "sparray"):
        return partial(_sparse, source), weights
    if _is(source, "numpy", "ndarray"):
        return partial(_array, source), weights
    # Another library's frame would give its columns for rows.
    foreign = isinstance(source, Mapping | bytes) or hasattr(source, "columns")
    if foreign or not isinstance(source, Iterable):
        raise InputError(f"cannot read an instance from {kind.__name__}; give pairs (u, v)")
    if not (rows := list(source)) and not isinstance(source, Sized):
        raise InputError("the iterator gave no arc: it may have been used up")
    return partial(_rows, rows), weights


def plain_weights(weights: Any) -> object:
    """A pandas Series as the mapping that it is."""
    if not _is(weights, "pandas", "Series"):
        return weights
    if not weights.index.is_unique:
        raise InputError("the weights name a node twice")
    return dict(zip(weights.index, weights.to_numpy(), strict=True))


def _is(value: object, module: str, name: str) -> bool:
    """Whether a value is of a library's class. It cannot be, unless the library is loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _require_direction(directed: bool, library: str) -> None:
    if not directed:
        raise InputError(f"the {library} graph is undirected")


def _attribute(values: Mapping[Hashable, object], weights: object) -> object:
    """The weights as given, or else the `values` of the nodes' attribute, if any node has it."""
    if weights is not None and not isinstance(weights, str):
        return weights
    found = {node: value for node, value in values.items() if value is not None}
    if not found and values and weights is not None:
        raise InputError(f"no node has the attribute {excerpt(weights)}")
    return found or None


class _Texts(dict[object, str]):
    """Each value as the cell that a file would have."""

    def __missing__(self, value: Any) -> str:
        if is_missing(value):
            return ""
        self[value] = str(_label(value))
        return self[value]

    def of(self, values: Sequence[object]) -> list[str]:
        try:
            return list(map(self.__getitem__, values))
        except TypeError:  # some value cannot be hashed
            return [
                self[value]
                if isinstance(value, Hashable) and not isinstance(value, tuple)
                else "(nested)"
                for value in values
            ]


def _finished(
    content: Content, labels: Mapping[str, Any], note: str = "", header: bool | None = None
) -> Content:
    """The content, with the caller's own labels in place of their texts."""
    nodes = tuple(labels.get(name, name) for name in content.digraph.names)
    digraph = replace(content.digraph, nodes=nodes)
    return replace(content, digraph=digraph).noting(note, header=header)


def _graph(
    kind: str, nodes: Iterable[Hashable] | None, edges: Sequence[Any], options: Options
) -> Content:
    """Read edges as a graph. Each is its two ends, and perhaps a mapping of attributes."""
    options.allow_formats("a graph", *LISTS)
    options.refuse("a graph", "rows")
    plain = not edges or len(edges[0]) == 2
    digraph = Instance.from_arcs(edges if plain else map(itemgetter(0, 1), edges), nodes=nodes)
    if not (options.roles or options.where) and options.format != "results":
        keys = () if plain else dict.fromkeys(chain.from_iterable(map(itemgetter(2), edges)))
        repeats = len(edges) - sum(row.bit_count() for row in digraph.out)
        return Content(digraph._described(kind, "")).noting(
            uncounted("weight" in keys, bool(repeats)),
            Omission("edge", "repeating an arc", repeats),
            Omission("edge attribute", "not needed", list(map(str, keys))),
            format="arcs",
            header=options.header,
        )
    # The options speak of the attributes, so the graph is read as a file's would be.
    graph, texts = AttributedGraph(kind, nodes={name: {} for name in digraph.names}), _Texts()
    names = dict(zip(digraph.nodes, digraph.names, strict=True))
    for u, v, *rest in edges:
        data = rest[0] if rest else {}
        attributes = dict(zip(map(str, data), texts.of([*data.values()]), strict=True))
        graph.add_edge(names[u], names[v], attributes)
    return _finished(graph.read("arcs", options), {name: node for node, name in names.items()})


def _rows(rows: list[Any], options: Options) -> Content:
    """Records, pairs, edges with their attributes, or the rows of a table."""
    kinds = set(map(type, rows))
    if rows and all(issubclass(kind, Mapping) for kind in kinds):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        require_cell_count(len(keys) * len(rows))
        return _table(keys, [[row.get(key) for row in rows] for key in keys], options)
    fields = getattr(rows[0], "_fields", None) if rows else None  # of named tuples
    rows = rows if kinds <= {tuple, list} else list(map(_row, rows))
    widths = set(map(len, rows)) or {2}
    if len(widths) > 1:
        raise InputError(f"the rows have {min(widths)} to {max(widths)} items: give pairs (u, v)")
    if not fields and options.header is None and options.format not in MATRICES:
        require_no_header(rows)
    if widths == {2} and options.format != "arcs" and not (fields or options.header):
        rows = unnested(rows, counted=options.format == "results" or "count" in dict(options.roles))
    as_table = options.roles or options.header or options.format in ("results", *MATRICES)
    pairs = widths == {2} and not (fields or as_table)
    if pairs or (widths == {3} and all(isinstance(row[2], Mapping) for row in rows)):
        require_ends(rows)
        return _graph("Python data", None, rows, options)
    return _table(fields, list(zip(*rows, strict=True)), options, ordered=True)


def _row(row: object) -> tuple[object, ...]:
    if not isinstance(row, Iterable) or isinstance(row, str | bytes | set | frozenset | Mapping):
        raise InputError(f"the arc {excerpt(str(row))} is not a pair of labels")
    return tuple(row)


def _table(
    header: Sequence[object] | None,
    columns: Sequence[Sequence[object]],
    options: Options,
    ordered: bool = False,
) -> Content:
    """Read columns as a table. If `ordered`, two that have no telling names are pairs (u, v)."""
    stated = options.header if header is None else None
    texts = [_Texts() for _ in columns]  # apart, since True and 1 are one key
    cells = [Column(own.of(column)) for own, column in zip(texts, columns, strict=True)]
    if not any(cells):
        raise InputError("it holds a header and no arcs")
    if header is None:
        rows = list(enumerate(map(list, zip(*cells, strict=True)), 1))
        table = CellTable(rows.__iter__, unit="row", exact=True)
        options = replace(options, header=bool(options.header))
    else:
        table = CellTable.under([*map(str, header)], range(1, len(cells[0]) + 1), cells, "row")
        options = replace(options, header=True if ordered and len(header) == 2 else None)
    is_list = len(columns) == 2 and options.format not in MATRICES
    content = (read_list if is_list else read_table)(table, options)
    # Find the caller's own object for each name: in the columns of the two sides, or for a matrix,
    # in its first column and its header.
    roles = Options().updated({"columns": content.settings["columns"]}).roles
    labels: dict[str, object] = {}
    if roles or content.settings["header"]:  # or else the nodes are numbered, or named by strings
        frame = Layout(None, 0, None, tuple(table.head[0][1]))
        sides = [frame.column(name) for _, name in roles[:2]] or [0]
        for own in (texts[j] for j in reversed(sides)):  # the first side's label prevails
            labels |= {text: _label(value) for value, text in own.items()}
    else:
        labels |= _numbers(len(content.digraph.nodes), options)
    if not roles:
        labels |= {str(name): name for name in header or ()}
    return _finished(content, labels, "from Python", stated)


def _label(value: object) -> object:
    """A value as a label. pandas turns 3 into 3.0 in a column that once held a NaN."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _frame(frame: Any, options: Options) -> Content:
    """A frame is a matrix if its index has the labels of its columns, and otherwise a list."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    texts = _Texts()
    labels, headings = texts.of(rows), texts.of(columns)
    only_numbered = not frame.index.name and all(isinstance(row, int) for row in rows)
    if options.format in LISTS or options.roles:
        is_matrix = False
    elif sorted(labels) == sorted(headings):
        is_matrix = rows != [0, 1] or _is_matrix(frame.to_numpy(), options)
    else:  # a cross-tabulation, if its index holds labels
        crossed = frame.index.name and frame.columns.name
        is_matrix = bool(crossed or (not only_numbered and {*labels} & {*headings}))
    if not is_matrix:
        if frame.index.nlevels > 1 and not {*frame.index.names} & {*columns}:  # as from groupby
            frame = frame.reset_index()
        header, name = frame.columns.tolist(), frame.index.name
        cells = [_values(frame.iloc[:, j]) for j in range(frame.shape[1])]
        # An index that holds a side or a result becomes one more column.
        if frame.index.nlevels == 1 and not only_numbered and name not in header:
            sample = [_Texts().of(column[:500]) for column in (rows, *cells)]
            if index_matters([str(name or ""), *headings], sample, options):
                place = len(header) if len(header) > 1 else 0  # so that columns keep their numbers
                header.insert(place, name or "index")
                cells.insert(place, rows)
        return _table(header, cells, options, ordered=True)

    # A matrix becomes the rows that a file would have. Named axes mark a cross-tabulation.
    corner = str(frame.index.name or "")
    corner = "winner" if corner and frame.columns.name and not role_of(corner) else corner
    require_node_count(len(rows))
    entries = _Texts()
    body = (frame if frame.dtypes.nunique() == 1 else frame.astype(object)).to_numpy()
    lines = ([name, *entries.of(row)] for name, row in zip(labels, body.tolist(), strict=True))
    numbered = list(enumerate([[corner, *headings], *lines]))
    table = CellTable(numbered.__iter__, unit="row", headed=True, exact=True)
    content = read_matrix(table, replace(options, header=True, decimal=options.decimal or "."))
    found = {text.strip(): _label(value) for value, text in texts.items()}
    return _finished(content, found, "from pandas")


def _values(series: Any) -> list[object]:
    """A pandas column as plain objects, with None for what is missing."""
    return list(series.astype(object).to_numpy(dtype=object, na_value=None))


def _array(array: Any, options: Options) -> Content:
    """A NumPy array is a matrix if it is square, and otherwise has an arc or a game in each row."""
    if array.ndim != 2:
        raise InputError("an array must be a square matrix, or have one arc in each row")
    if array.shape[1] != len(array) or not _is_matrix(array, options):
        return _rows(array.tolist(), options)
    require_node_count(len(array))
    if not len(array):
        return Content(Instance.from_arcs(()))
    texts = _Texts()
    rows = array.tolist()
    table = CellTable(lambda: enumerate(map(texts.of, rows), 1), unit="row")
    content = read_matrix(table, replace(options, header=False, skip=0, decimal="."))
    return _finished(content, _numbers(len(array), options), "from NumPy")


def _is_matrix(square: Any, options: Options) -> bool:
    """Whether a square array is a matrix. Two rows of two cells may also be two arcs."""
    if options.format or options.roles or len(square) != 2:
        return options.format not in LISTS and not options.roles
    (a, b), (c, d) = square.tolist()
    if a == d == 0 and not {b, c} <= {0, 1}:
        raise Ambiguous("a 2×2 table is ambiguous", offers=[{"format": "arcs"}, {"format": "wins"}])
    return all(cell in (0, None) or cell != cell for cell in (a, d))  # NaN differs from itself


def _sparse(matrix: Any, options: Options) -> Content:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix is not square: its shape is {matrix.shape}")
    require_node_count(matrix.shape[0])
    matrix = matrix.tocoo(copy=True)
    matrix.sum_duplicates()
    data = matrix.data.tolist()
    # Adding 0 turns True into 1.
    values = {x: simplest(to_fraction(x + 0 if isinstance(x, Real) else x)) for x in set(data)}
    rows: SparseRows = [{} for _ in range(matrix.shape[0])]
    for u, v, x in zip(matrix.row.tolist(), matrix.col.tolist(), data, strict=True):
        rows[u][v] = values[x]
    nodes = _numbers(len(rows), options)
    return _finished(read_sparse(list(nodes), rows, options, "sparse matrix"), nodes, "from SciPy")


def _numbers(n: int, options: Options) -> dict[str, int]:
    """Unlabelled nodes: the number that stands for each name."""
    return {name: int(name) for name in options.numbered(n)[0]}
