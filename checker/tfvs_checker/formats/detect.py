"""Read an instance in whichever format its content shows, and say how it was read."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from tfvs_checker.errors import InputError
from tfvs_checker.formats import arcs, matrix, nauty, pace, preflib
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_instance import read_json
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import Table
from tfvs_checker.instance import Instance, require_node_count

_BRACKETS = re.compile(r"\s*\[(?!,)[\[\]\s0-9.,;eE+-]*")


def read_instances(file: File, options: Options) -> Iterator[Instance]:
    """Every instance in a file. Only nauty's formats hold more than one."""
    with located(file):
        yield from parse_instances(read_text(file, options.encoding), options)


def read_instance(file: File, options: Options) -> Instance:
    """The one instance in a file."""
    first, *more = islice(read_instances(file, options), 2)
    with located(file):
        if more:
            raise InputError("it holds several graphs, and one is needed here")
    return first


def parse_instances(text: Text, options: Options) -> Iterator[Instance]:
    """At least one instance, or an InputError."""
    instance = None
    for instance in _parse(text, options):
        yield replace(instance, reading=", ".join([instance.reading, *text.notes]))
    if instance is None:
        raise InputError("it holds no graph")


def _parse(text: Text, options: Options) -> Iterator[Instance]:
    lines = (line for _, line in text.filled() if not line.startswith(("%", ">A ", ">Z ")))
    head = list(islice(lines, 5))
    if not head and options.format != "pace":
        return
    format = options.format or _format(text, head)
    if format == "pace":
        yield pace.read_pace(text)
    elif format == "json":
        yield read_json(text)
    elif format == "preflib":
        yield preflib.read_preflib(text, options)
    elif format in ("digraph6", "gentourng"):
        yield from nauty.read_lines(text, format, options)
    else:
        yield _read_table(Table.of(_spaced(text, head[0])), options)


def _format(text: Text, head: list[str]) -> str:
    first = head[0]
    if re.match(r'\{\s*(?:"|\}|$)', first):
        return "json"
    if first.startswith("[" * 5):
        raise InputError("the brackets are nested too deeply")
    if nauty.DIGRAPH6.fullmatch(first):
        return "digraph6"
    if first[0] == "#" and preflib.MARK.search(text.content):
        return "preflib"
    if not first.strip("01"):
        return _digit_lines(text, len(first))
    if pace.HEADER.fullmatch(first):
        top, *rest = (line.split(maxsplit=4) for line in head)
        bare = top[0] == "0" and [len(row) for row in rest] == [3, 3]
        labelled = [(row[0], len(row)) for row in rest] == [(word, 4) for word in top]
        bare |= top == ["0", "1", "2"]
        if not bare and not labelled:
            return "pace"
    return "table"


def _digit_lines(text: Text, length: int) -> str:
    """Lines of 0 and 1 are tournaments, or the rows of one matrix."""
    lines = [line for _, line in islice(text.filled(), length + 1)]
    square = len(lines) == length and all(line[i : i + 1] == "0" for i, line in enumerate(lines))
    if square and nauty.triangle_order(length):
        raise InputError(
            "these lines are ambiguous: choose --format gentourng for one tournament a line, "
            "or --format matrix"
        )
    return "table" if square else "gentourng"


def _spaced(text: Text, first: str) -> Text:
    """Rewrite a matrix in brackets, or in digits without spaces, as plain rows."""
    if _BRACKETS.fullmatch(text.content):
        if text.content.count("[") != text.content.count("]"):
            raise InputError("the brackets do not match: truncated?")
        rows = re.split(r"[\];]" if text.content.count("[") > 1 else r"[\];\n]", text.content)
        return Text("\n".join(" ".join(re.findall(r"[^\[,\s]+", row)) for row in rows))
    if first.startswith("[,1]"):  # as R prints a matrix
        return Text(re.sub(r"\[([0-9]+),\]", r"\1", re.sub(r"\[,([0-9]+)\]", r"V\1", text.content)))
    if len(first) > 1 and not first.strip("01"):
        require_node_count(len(first))
        return Text("\n".join(" ".join(line.strip()) for _, line in text.lines()))
    return text


def _read_table(table: Table, options: Options) -> Instance:
    if options.format in ("matrix", "wins"):
        return matrix.read_matrix(table, options)
    if options.format or (options.header is not False and _names_two_ends(table)):
        return arcs.read_list(table, options)
    rows = len(table.head)
    if table.width > 3 or (table.width < 2 and rows < 3):
        return matrix.read_matrix(table, options)
    if rows > 6:
        return arcs.read_list(table, options)

    # So small a table can have the shape of both.
    readers = [arcs.read_list, matrix.read_matrix]
    if table.width == 3 and rows in (3, 4):
        readers.reverse()
    found, errors = [], []
    for reader in readers:
        try:
            found.append(reader(table, options))
        except InputError as error:
            errors.append(error)
    if not found or (errors and "never met" in errors[0].cause):
        raise errors[0]
    unsure = errors and table.width == 2 and "ambiguous" in errors[0].cause
    if found[0] != found[-1] or (unsure and found[0].reading.startswith("majority")):
        raise InputError(
            "this table is ambiguous: choose --format arcs, --format matrix or --format wins"
        )
    return found[0]


def _names_two_ends(table: Table) -> bool:
    """Whether there is a header of arcs, and not a matrix whose nodes have such names."""
    header = arcs.named_header(table)
    if header is None:
        return False
    names = table.head[header.row][1]
    below = [cells[0] for _, cells in table.head[header.row + 1 :]]
    return not (below and table.width > 2 and all(cell and cell in names for cell in below))
