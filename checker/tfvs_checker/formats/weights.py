"""Weights files: a node and its weight on each line, or one JSON object."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from tfvs_checker.formats.cells import NUMERIC, Numbers
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.sources.delimited import DELIMITERS, split
from tfvs_checker.formats.table import SAMPLE, Table, label, quoted, trimmed
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt, number_text

_NODE_WORDS = "node", "vertex", "name", "label", "id"


def read_weights(file: File, instance: Instance, options: Options) -> Instance:
    """The instance with the file's weights in place of its own."""
    with located(file):
        return parse_weights(read_text(file, options.encoding), instance, options)


def parse_weights(text: Text, instance: Instance, options: Options) -> Instance:
    notes = list(text.notes)
    if re.match(r'\s*\{\s*"', text.content):
        weighted = instance.with_weights(load_object(text.content))
    else:
        table = max((split(text, d) for d in DELIMITERS), key=lambda t: _fit(t, instance))
        rows = list(_pairs(table, instance))
        numbers = Numbers((cell for _, _, cell in rows), table.delimiter, options.decimal)
        found: dict[str, Fraction] = {}
        for number, name, cell in rows:
            with located(line=number):
                if cell.endswith("%"):
                    raise InputError(f"the weight {excerpt(cell)} is a percentage: drop the sign")
                found[name] = instance.weight_for(name, numbers[cell])
        with located(line=rows[-1][0] if rows else 1):
            weighted = instance.with_weights(found)
        notes += ["decimal commas"] * (numbers.decimal == ",")
    how = f" ({', '.join(notes)})" if notes else ""
    return replace(weighted, reading=f"{instance.reading}, weights from a file{how}")


def _split(table: Table, cells: list[str]) -> list[str]:
    """Between spaces, the weight is the last word, so a label may have spaces of its own."""
    cells = trimmed(cells)
    if table.delimiter == " " and len(cells) > 2:
        cells = [" ".join(cells[:-1]), cells[-1]]
    return [label(cells[0]), *cells[1:]]


def _named_columns(table: Table) -> tuple[int, int, int] | None:
    """The row of a header that has a column "weight", and the columns of nodes and of weights."""
    for row, (_, cells) in enumerate(table.head[:10]):
        words = [cell.lower() for cell in trimmed(cells)]
        if words.count("weight") == 1 and len(words) == table.width:
            others = [i for i, word in enumerate(words) if word != "weight"]
            named = [i for i in others if words[i] in _NODE_WORDS]
            if len(nodes := named or others) == 1 and (table.delimiter != " " or nodes == [1]):
                return row, nodes[0], words.index("weight")
    return None


def _fit(table: Table, instance: Instance) -> tuple[int, int]:
    """How many of the first rows a delimiter turns into a node and one more cell."""
    try:
        rows = [cells for _, row in table.head if len(cells := _split(table, row)) > 1]
    except InputError:  # its quotation marks do not fit this delimiter
        return 0, SAMPLE + 1
    named = SAMPLE if _named_columns(table) else 0
    return named + sum(cells[0] in instance.index for cells in rows), len(rows)


def _pairs(table: Table, instance: Instance) -> Iterator[tuple[int, str, str]]:
    seen: set[str] = set()
    top = [_split(table, row) for _, row in table.head[:10]]
    # Every node needs a row, so skipping a title or a header can lose nothing.
    wordy = [
        cells[0].lower() in ("", *_NODE_WORDS) or not NUMERIC.match(cells[-1]) or len(cells) != 2
        for cells in top
    ]
    start = next((i for i, cells in enumerate(top) if cells[0] in instance.index), len(top))
    skip = max((i + 1 for i in range(start) if wordy[i]), default=0)
    if top[skip : skip + 1] and top[skip][1:] and top[skip][1].lower() in ("weight", "weights"):
        skip += 1
    named = _named_columns(table)
    for number, row in islice(table.rows(), named[0] + 1 if named else skip, None):
        if named and len(trimmed(row)) <= table.width <= len(row):
            row = [row[named[1]] or "(none)", row[named[2]]]
        elif named:
            raise InputError(f"expected {table.width} cells, not {len(trimmed(row))}", line=number)
        name, *rest = _split(table, row)
        with located(line=number):
            if len(rest) != 1:
                problem = "has more than one weight" if rest else "has no weight"
                raise InputError(f"node {excerpt(name)} {problem}")
            instance.positions([name])
            if name in seen:
                raise InputError(f"node {excerpt(name)} is listed twice")
        seen.add(name)
        yield number, name, rest[0]


def write_weights(instance: Instance) -> Iterator[str]:
    yield "node,weight\n"
    for name, weight in zip(instance.names, instance.weights, strict=True):
        yield f"{quoted(name)},{number_text(weight)}\n"
