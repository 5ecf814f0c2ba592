"""JSON from other programs: a record for each game or arc, on lines, in a list or under a key."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.json_instance import read_json
from tfvs_checker.formats.json_text import JSON_LINES, load, load_items, load_object
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_importers.headings import pairs
from tfvs_importers.lists.detect import read_list
from tfvs_importers.table import CellTable, columns_of, flattened, require_cell_count

_COUNTED = 10_000  # records, after which their entrants are counted
_SPARE = 256  # labels that may prove to be no entrants


def read(text: Text, options: Options) -> Content:
    """Records, unless the document proves to be our own JSON or a node-link graph."""
    if JSON_LINES.match(text.content):
        return read_records(_table(_lines(text), "line", options), "json", options)
    if re.match(r"[ \t\n]*+\[", text.content):
        records = enumerate(load_items(text.content), 1)
        return read_records(_table(records, "record", options), "json", options)
    document, others = load(text.content, graph=True), list[str]()
    if isinstance(document, dict):
        firsts = {key: v[0] for key, v in document.items() if isinstance(v, list) and v}
        lists = [key for key, first in firsts.items() if isinstance(first, dict)]
        flat = document and not any(isinstance(value, list | dict) for value in document.values())
        if options.format != "node-link" and ("arcs" in document or not (lists or flat)):
            options.refuse("a JSON instance", "columns")
            options.allow_formats("a JSON instance", "json")
            return read_json(text, document)
        if "nodes" in document or options.format == "node-link":
            from tfvs_importers.graphs.node_link import read_node_link

            return read_node_link(document, options)
        if len(lists) > 1:
            raise InputError("the JSON has several lists of objects: keep only that of the games")
        others = [key for key in document if lists and key not in lists]
        document = document[lists[0]] if lists else [document]
    if not isinstance(document, list):
        raise InputError("expected a JSON object, or a list of them")
    content = read_records(_table(enumerate(document, 1), "record", options), "json", options)
    return content.noting(Omission("key", "outside the records", others))


def read_records(table: CellTable, format: str, options: Options) -> Content:
    """A table of games whose format has given it a header."""
    options.allow_formats(format.upper(), format, *LISTS)
    list_format = options.format if options.format in LISTS else None
    content = read_list(table, replace(options, format=list_format))
    return content.noting(f"from {format.upper()}", format=list_format or format)


def _lines(text: Text) -> Iterator[tuple[int, object]]:
    for number, line in text.filled():
        try:
            yield number, load_object(line)
        except InputError as error:
            raise InputError(error.cause, line=number) from None


def _table(records: Iterable[tuple[int, object]], unit: str, options: Options) -> CellTable:
    """Numbered records as a table. Too many cells or entrants are refused on the way."""
    keys: set[str] = set()
    labels = defaultdict[tuple[str, ...], set[str | None]](set)
    lines, kept = [], []
    for number, record in records:
        if not isinstance(record, dict):
            raise InputError(f"record {number} is not a JSON object")
        lines.append(number)
        cells = flattened(record)
        kept.append(cells)
        if not keys.issuperset(cells):  # so that a refusal comes early
            keys.update(cells)
            require_cell_count(len(keys) * len(kept))
        if len(kept) % _COUNTED == 0 and not options.where:  # too many entrants, under any keys
            found = _sides(sorted(keys), options)
            for sides in found:
                labels[sides].update(one.get(key) for one in kept[-_COUNTED:] for key in sides)
            require_node_count(min((len(labels[sides]) for sides in found), default=0) - _SPARE)
    columns = columns_of(kept)
    return CellTable.under([*columns], lines, [*columns.values()], unit)


def _sides(keys: list[str], options: Options) -> list[tuple[str, ...]]:
    """The pairs of keys that may hold the two entrants: those of --columns, or else by name."""
    given = tuple(name for _, name in options.roles[:2])
    named = (pair for pair in pairs(keys) if pair.topic in ("name", "id"))
    return [given] if given else [(keys[pair.first], keys[pair.second]) for pair in named]
