"""Read an instance in whichever format its content shows, and say how it was read.

The readers of tables and graphs are imported on demand, so that a small PACE file reads at once.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import islice

from tfvs_checker.formats import nauty, pace, preflib
from tfvs_checker.formats.choice import Reading, among, reported
from tfvs_checker.formats.files import File, Text, decode, located, read_bytes
from tfvs_checker.formats.json_instance import read_json
from tfvs_checker.formats.json_text import load
from tfvs_checker.formats.layout import Layout
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.options import GRAPHS, LISTS, MATRICES, Options
from tfvs_checker.formats.table import Table
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import Instance

_COMMENTS = r"(?:\s++|//.*+|/\*(?s:.*?)\*/|[#%].*+)*+"
# How the formats start that say what they are.
_OPENINGS = {
    "mtx": r"\s*+%%?(?i:matrixmarket)",
    "graphml": r"\s*+<(?:\?xml|!|(?:\w++:)?graphml)",
    "gml": r"(?:\s++|#.*+|(?:Creator|Version|comment)\s.*+)*+graph\s*+\[",
    "dot": rf'{_COMMENTS}(?i:(?:strict\s++)?(?:di)?graph)\b\s*+(?:"[^"]*+"|[\w.]++)?{_COMMENTS}\{{',
    "pajek": r"(?:\s++|%.*+)*+\*(?i:vertices|network)\b",
    "pgn": r'(?:\s++|[%;].*+)*+\[\s*+\w++\s++"',
    "json": r'\s*+(?:\[\s*+)?\{\s*+(?:"|\}|$)',
    "edge-list": r"(?:\s++|#.*+)*+(?:[^{\n]++\{\}\s++)*+[^{\n]++(?<=[ \t,;|])\{'",
}
_JSON_LINES = re.compile(r"\s*+\{.*\}[ \t]*+\n\s*+\{")
_TABLES = *LISTS, *MATRICES


def read_instances(file: File, options: Options) -> Iterator[Instance]:
    """Every instance in a file. Only nauty's formats hold more than one."""
    with located(file):
        yield from parse_bytes(read_bytes(file), options)


def read_instance(file: File, options: Options) -> Instance:
    """The one instance in a file."""
    first, *more = islice(read_instances(file, options), 2)
    with located(file):
        if more:
            raise InputError("it holds several graphs, and one is needed here")
    return first


def parse_bytes(data: bytes | bytearray, options: Options) -> Iterator[Instance]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an xls or an encrypted workbook: save it as xlsx or as CSV")
    if not data.startswith(b"PK\x03\x04") and options.format != "xlsx":
        return parse_instances(decode(data, options.encoding), options)
    from tfvs_checker.formats.sources.workbook import read_sheet
    from tfvs_checker.formats.tables import read_table

    options.refuse("an xlsx workbook", "delimiter")
    options.allow_formats("an xlsx workbook", "xlsx", *_TABLES)
    name, table = read_sheet(data, options.sheet, options.skip or 0)
    options = replace(
        options, sheet=name, format=options.format if options.format in _TABLES else None
    )
    return iter([reported(read_table(table, options), options, "from an xlsx workbook")])


def parse_instances(text: Text, options: Options) -> Iterator[Instance]:
    """At least one instance, or an InputError."""
    options.refuse("a file that is no workbook", "sheet")
    lines = (line for _, line in text.filled() if not line.startswith(("%", ">A ", ">Z ")))
    head = list(islice(lines, 5))
    if not head and options.format != "pace":
        raise InputError("it holds no graph")
    format = _format(text, head, options)
    if format in ("pace", "digraph6", "gentourng", "preflib"):
        options.refuse(f"--format {format}", "columns", "delimiter", "skip")
    if format in ("digraph6", "gentourng"):
        layout, instance = Layout(format), None
        for instance in nauty.read_lines(text, format, options):
            yield reported((layout, Content(instance)), options, *text.notes)
        if instance is None:
            raise InputError("it holds no graph")
    else:
        yield reported(_read(text, format, head, options), options, *text.notes)


def _format(text: Text, head: list[str], options: Options) -> str:
    """The format that the options or the first lines name, or else "table"."""
    if options.format not in (None, *_TABLES):
        return options.format or "table"
    if options.delimiter or options.skip is not None:
        return "table"
    for format, opening in _OPENINGS.items():
        if re.match(opening, text.content):
            return format
    if options.format or options.columns:
        return "table"
    first = head[0]
    if nauty.DIGRAPH6.fullmatch(first):
        return "digraph6"
    if (first[0] == "#" and preflib.MARK.search(text.content)) or preflib.is_older(text):
        return "preflib"
    if not first.strip("01") and not any(" " in line for line in head):
        return _digit_lines(text, len(first))
    if (header := pace.HEADER.fullmatch(first)) and header[3]:
        top, *rest = (line.split(maxsplit=4) for line in head)
        bare = top[0] == "0" and [len(row) for row in rest] == [3, 3]
        labelled = [(row[0], len(row)) for row in rest] == [(word, 4) for word in top]
        if not (bare or labelled or top == ["0", "1", "2"]):
            return "pace"
    return "table"


def _digit_lines(text: Text, length: int) -> str:
    """Lines of 0 and 1 are tournaments, or the rows of one matrix."""
    lines = [line for _, line in islice(text.filled(), length + 1)]
    square = len(lines) == length and all(line[i : i + 1] == "0" for i, line in enumerate(lines))
    if square and nauty.triangle_order(length):
        raise Ambiguous(
            "these lines are ambiguous: choose --format gentourng for one tournament a line, "
            "or --format matrix"
        )
    return "table" if square else "gentourng"


def _read(text: Text, format: str, head: list[str], options: Options) -> Reading:
    if format == "pace":
        return _pace(text)
    if format == "preflib":
        return Layout(format), preflib.read_preflib(text, options)
    if format in ("json", "node-link"):
        return _json(text, options)
    if format == "mtx":
        from tfvs_checker.formats.matrices.sparse import read_market

        format, content = read_market(text, options)
        return Layout(format), content
    if format in GRAPHS:
        from tfvs_checker.formats.graphs.graph import read_graph

        parser = import_module(f"tfvs_checker.formats.graphs.{format.replace('-', '_')}")
        return read_graph(parser.parse(text), format, options)
    if format == "pgn":
        from tfvs_checker.formats.sources.pgn import read_games

        return _records(read_games(text), "pgn", "PGN", options)
    return _table(text, head, options)


def _pace(text: Text) -> Reading:
    return Layout("pace"), Content(pace.read_pace(text))


def _table(text: Text, head: list[str], options: Options) -> Reading:
    from tfvs_checker.formats.sources.printed import printed_table
    from tfvs_checker.formats.tables import read_delimited, read_table

    first = head[0]
    if not options.delimiter and (table := printed_table(text, first)):
        return read_table(table.below(options.skip) if options.skip else table, options)
    as_table = partial(read_delimited, text, options)
    told = options.format or options.columns or options.delimiter or options.skip
    if not told and options.header is None and re.fullmatch(r"[1-9][0-9]*\s+[0-9]+", first):
        # Two numbers may be an arc, a size, or a PACE header without its third number.
        try:
            reading = _pace(text)
        except InputError:
            if len({len(line.split()) for line in head[1:]}) > 1:  # then it is no list either
                return among([partial(_pace, text), as_table], options)
        else:
            return among([lambda: reading, as_table], options)
    return as_table()


def _json(text: Text, options: Options) -> Reading:
    """Our own JSON, a node-link graph, or records: in a list, under one key or one on each line."""
    options.refuse("JSON", "delimiter", "skip")
    document = None if _JSON_LINES.match(text.content) else load(text.content)
    if isinstance(document, dict) and options.format != "node-link" and not _is_foreign(document):
        options.refuse("a JSON instance", "columns")
        options.allow_formats("a JSON instance", "json")
        return Layout("json"), Content(read_json(text, document))
    from tfvs_checker.formats.graphs import graph, node_link
    from tfvs_checker.formats.sources import records

    if isinstance(document, dict) and ("nodes" in document or options.format == "node-link"):
        return graph.read_graph(node_link.parse(document), "node-link", options)
    return _records(records.json_table(text, document), "json", "JSON records", options)


def _is_foreign(document: dict[str, object]) -> bool:
    """Whether an object holds a list of objects, or is one game, and so is not our own JSON."""
    if "arcs" in document or not document:
        return False
    lists = [value for value in document.values() if isinstance(value, list)]
    flat = not lists and not any(isinstance(value, dict) for value in document.values())
    return flat or any(isinstance(items[0], dict) for items in lists if items)


def _records(table: Table, format: str, kind: str, options: Options) -> Reading:
    """A table of games whose format has given it a header."""
    from tfvs_checker.formats.lists.detect import read

    options.refuse(kind, "delimiter", "skip")
    options.allow_formats(kind, format, *LISTS)
    told = replace(options, format=options.format if options.format in LISTS else None)
    layout, content = read(table, told)
    digraph = replace(content.digraph, reading=f"{content.digraph.reading}, from {kind}")
    layout = replace(layout, format=told.format or format, header=None)
    return layout, replace(content, digraph=digraph)
