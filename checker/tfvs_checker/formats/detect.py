"""Recognise a file in one of the core formats, and read it."""

import re
from collections.abc import Iterator
from itertools import islice

from tfvs_checker.formats import pace
from tfvs_checker.formats.content import Content
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.json_text import JSON_LINES, load
from tfvs_checker.formats.options import CORE, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError

MATRIX_MARKET = r"\s*+%%?(?i:matrixmarket)"  # which would pass for PACE under a comment


def first_lines(text: Text) -> list[str]:
    """The first few that are neither blank nor a remark of PACE's or nauty's."""
    lines = (line for _, line in text.filled() if not line.startswith(("%", ">A ", ">Z ")))
    return list(islice(lines, 5))


def read_core(text: Text, options: Options) -> Iterator[Content] | None:
    """The graphs in a file, or None if it is in no core format."""
    if not (head := first_lines(text)) and options.format != "pace":
        raise InputError("it holds no graph")
    chosen = options.format or options.columns or options.delimiter or options.skip is not None
    format = options.format if chosen else _format(text, head)
    document = None
    if format == "json" and '"arcs"' in text.content and not JSON_LINES.match(text.content):
        document = load(text.content, graph=True)
    is_instance = isinstance(document, dict) and "arcs" in document
    if format not in CORE or (format == "json" and not is_instance):
        return None
    options.refuse(f"--format {format}", "columns", "delimiter", "skip", "rows", "sheet")
    if isinstance(document, dict):
        from tfvs_checker.formats.json_instance import read_json  # a PACE file needs none of it

        return iter([read_json(text, document)])
    if format == "pace":
        return iter([Content(pace.read_pace(text), settings={"format": format})])
    from tfvs_checker.formats.nauty import read_lines  # nor of this

    graphs = read_lines(text, str(format), options)
    return (Content(graph, settings={"format": format}) for graph in graphs)


def _format(text: Text, head: list[str]) -> str | None:
    if re.match(r'\{\s*+(?:"|\}|$)', head[0]):
        return "json"
    if head[0].startswith(("&", ">>")):
        from tfvs_checker.formats.nauty import DIGRAPH6

        if DIGRAPH6.fullmatch(head[0]):
            return "digraph6"
    if not any(line.strip("01") for line in head):
        return _digit_lines(text, len(head[0]))
    header = pace.HEADER.fullmatch(head[0])
    if not header or not header[3] or re.match(MATRIX_MARKET, text.content):
        return None
    # A small matrix also starts with three numbers.
    top, *rest = (line.split(maxsplit=4) for line in head)
    bare = top[0] == "0" and [len(row) for row in rest] == [3, 3]
    labelled = [(row[0], len(row)) for row in rest] == [(word, 4) for word in top]
    return None if bare or labelled or top == ["0", "1", "2"] else "pace"


def _digit_lines(text: Text, length: int) -> str | None:
    """Lines of 0 and 1 are tournaments, or the rows of one matrix."""
    from tfvs_checker.formats.nauty import triangle_order

    lines = [line for _, line in islice(text.filled(), length + 1)]
    square = len(lines) == length and all(line[i : i + 1] == "0" for i, line in enumerate(lines))
    if square and triangle_order(length):
        raise Ambiguous(
            "these lines are ambiguous: each may be a tournament, or a row of one matrix",
            offers=[{"format": "gentourng"}, {"format": "matrix"}],
        )
    return None if square else "gentourng"
