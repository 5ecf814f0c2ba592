"""Weights files: a node and its weight on each line, or one JSON object."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from tfvs_checker.formats.decimals import NUMERIC, CellNumbers
from tfvs_checker.formats.delimited import (
    DELIMITERS,
    NumberedRow,
    label,
    quoted,
    rows_of,
    trimmed,
    usual_width,
)
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt, number_text

_NODE_WORDS = "node", "vertex", "name", "label", "id"
_SAMPLE = 40  # the rows that choose the delimiter


def read_weights(file: File, instance: Instance, options: Options) -> Instance:
    """The instance with the file's weights in place of its own."""
    with located(file):
        return parse_weights(read_text(file, options.encoding), instance, options)


def parse_weights(text: Text, instance: Instance, options: Options) -> Instance:
    notes = list(text.notes)
    if re.match(r'\s*\{\s*"', text.content):
        weighted = instance.with_weights(load_object(text.content))
    else:
        delimiter = max(DELIMITERS, key=lambda delimiter: _fit(text, delimiter, instance))
        rows = list(_pairs(text, delimiter, instance))
        numbers = CellNumbers((cell for _, _, cell in rows), delimiter, options.decimal)
        found: dict[str, Fraction] = {}
        for number, name, cell in rows:
            with located(line=number):
                if cell.endswith("%"):
                    raise InputError(f"the weight {excerpt(cell)} is a percentage: drop the sign")
                found[name] = instance.weight_for(name, numbers[cell])
        with located(line=rows[-1][0] if rows else 1):
            weighted = instance.with_weights(found)
        if numbers.decimal == ",":
            notes.append("decimal commas")
    how = f" ({', '.join(notes)})" if notes else ""
    account = account_of(instance.reading).adding(f"weights from a file{how}")
    return weighted._described(account.worded(), instance.options)


def _rows(text: Text, delimiter: str) -> Iterator[NumberedRow]:
    return ((number, [*map(str.strip, cells)]) for number, cells in rows_of(text, delimiter))


def _split(delimiter: str, cells: list[str]) -> list[str]:
    """A row's cells. Between spaces, the last word is the weight, and the rest is the label."""
    cells = trimmed(cells)
    if delimiter == " " and len(cells) > 2:
        cells = [" ".join(cells[:-1]), cells[-1]]
    return [label(cells[0]), *cells[1:]]


def _named_columns(head: list[NumberedRow], delimiter: str) -> tuple[int, int, int] | None:
    """The row of a header that has a column "weight", and the columns of nodes and of weights."""
    for row, (_, cells) in enumerate(head[:10]):
        words = [cell.lower() for cell in trimmed(cells)]
        if words.count("weight") == 1 and len(words) == usual_width(head):
            others = [i for i, word in enumerate(words) if word != "weight"]
            named = [i for i in others if words[i] in _NODE_WORDS]
            if len(nodes := named or others) == 1 and (delimiter != " " or nodes == [1]):
                return row, nodes[0], words.index("weight")
    return None


def _fit(text: Text, delimiter: str, instance: Instance) -> tuple[int, int]:
    """How many first rows a delimiter turns into a node and more, and how many it splits."""
    try:
        head = list(islice(_rows(text, delimiter), _SAMPLE))
    except InputError:  # its quotation marks do not fit this delimiter
        return 0, _SAMPLE + 1
    rows = [cells for _, row in head if len(cells := _split(delimiter, row)) > 1]
    named = _SAMPLE if _named_columns(head, delimiter) else 0
    return named + sum(cells[0] in instance.index for cells in rows), len(rows)


def _pairs(text: Text, delimiter: str, instance: Instance) -> Iterator[tuple[int, str, str]]:
    """Each row's line, node and weight, below any title and header."""
    seen: set[str] = set()
    head = list(islice(_rows(text, delimiter), _SAMPLE))
    top = [_split(delimiter, row) for _, row in head[:10]]
    # Every node needs a row, so skipping a title or a header can lose nothing.
    wordy = [
        cells[0].lower() in ("", *_NODE_WORDS) or not NUMERIC.match(cells[-1]) or len(cells) != 2
        for cells in top
    ]
    start = next((i for i, cells in enumerate(top) if cells[0] in instance.index), len(top))
    skip = max((i + 1 for i in range(start) if wordy[i]), default=0)
    following = top[skip] if skip < len(top) else []
    if len(following) > 1 and following[1].lower() in ("weight", "weights"):
        skip += 1
    named, width = _named_columns(head, delimiter), usual_width(head)
    if named:
        header, node_column, weight_column = named
        skip = header + 1
    for number, row in islice(_rows(text, delimiter), skip, None):
        if named and len(trimmed(row)) <= width <= len(row):
            row = [row[node_column] or "(none)", row[weight_column]]
        elif named:
            raise InputError(f"expected {width} cells, not {len(trimmed(row))}", line=number)
        name, *rest = _split(delimiter, row)
        with located(line=number):
            if len(rest) != 1:
                problem = "has more than one weight" if rest else "has no weight"
                raise InputError(f"node {excerpt(name)} {problem}")
            instance.positions([name])  # which refuses an unknown node
            if name in seen:
                raise InputError(f"node {excerpt(name)} is listed twice")
        seen.add(name)
        yield number, name, rest[0]


def write_weights(instance: Instance) -> Iterator[str]:
    yield "node,weight\n"
    for name, weight in zip(instance.names, instance.weights, strict=True):
        yield f"{quoted(name)},{number_text(weight)}\n"
