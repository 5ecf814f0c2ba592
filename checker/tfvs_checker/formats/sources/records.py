"""Records, one for each game or arc: JSON Lines, JSON objects in a list, or Python's dicts."""

from collections.abc import Iterable, Iterator, Mapping

from tfvs_checker.formats.files import Text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.table import Table, require_cell_count
from tfvs_checker.trusted.errors import InputError

Record = tuple[int, Mapping[str, str]]


def table_of(records: Iterable[Record], unit: str) -> Table:
    """A column for every key. A record that lacks one has an empty cell."""
    kept = list(records)
    keys = list(dict.fromkeys(key for _, record in kept for key in record))
    require_cell_count(len(keys) * len(kept))
    rows = [(number, [record.get(key, "") for key in keys]) for number, record in kept]
    return Table.under(keys, rows, unit)


def json_table(text: Text, document: object) -> Table:
    """The records in a JSON document, or where there is none, those on the lines of the text."""
    if document is None:
        return _json_lines(text)
    if isinstance(document, dict):
        lists = [
            v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], dict)
        ]
        if len(lists) > 1:
            raise InputError(
                "the JSON has several lists of objects: keep only the one with the games"
            )
        document = lists[0] if lists else [document]
    if not isinstance(document, list):
        raise InputError("expected a JSON object, or a list of them")
    return _json_objects(document)


def _json_lines(text: Text) -> Table:
    def records() -> Iterator[Record]:
        for number, line in text.filled():
            try:
                yield number, flattened(load_object(line))
            except InputError as error:
                raise InputError(error.cause, line=number) from None

    return table_of(records(), "line")


def _json_objects(items: list[object]) -> Table:
    def records() -> Iterator[Record]:
        for number, item in enumerate(items, 1):
            if not isinstance(item, dict):
                raise InputError(f"record {number} is not a JSON object")
            yield number, flattened(item)

    return table_of(records(), "record")


def flattened(record: Mapping[str, object], prefix: str = "") -> dict[str, str]:
    """A JSON object's values as cells. Two numbers in a list are a score.

    >>> flattened({"home": {"name": "Ash"}, "score": ["2", "1"], "draw": False})
    {'home.name': 'Ash', 'score': '2-1', 'draw': 'false'}
    """
    cells = {}
    for key, value in record.items():
        if isinstance(value, str):
            cells[prefix + key] = value
        elif isinstance(value, dict) and prefix.count(".") < 2:
            cells |= flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list) and [isinstance(x, str) for x in value] == [True, True]:
            cells[prefix + key] = "-".join(value)
        elif value is not None:
            cells[prefix + key] = str(value).lower() if isinstance(value, bool) else "(nested)"
    return cells
