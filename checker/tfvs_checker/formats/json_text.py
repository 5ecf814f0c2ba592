"""JSON read strictly: numbers stay text, and a repeated key is an error."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt

JSON_LINES = re.compile(r"\s*+\{.*\}[ \t]*+\n\s*+\{")  # an object on one line, and then another
_GAP = re.compile(r"[\s,:]*")
_WS = r"[ \t\n\r]*+"  # JSON's white space
# The next key of the outermost object, with the marks around it.
_KEY = re.compile(rf'(?:\A{_WS}\{{|(?!\A){_WS},){_WS}("(?:[^"\\]|\\.)*+"){_WS}:{_WS}')
_BETWEEN = re.compile(rf"[\]}}]{_WS}(,){_WS}[\[{{]")  # a comma between lists or objects
_BATCH = 1 << 18  # characters of a long list that are parsed at a time


def load_object(content: str) -> dict[str, object]:
    """The JSON object in some text."""
    if not isinstance(value := load(content), dict):
        raise InputError("expected a JSON object")
    return value


def load(content: str, graph: bool = False) -> object:
    """The JSON value in some text. A `graph` is refused as soon as it has too many nodes."""
    # In a large document, equal numbers share their memory.
    decoder = _decoder(cache(str)) if len(content) > 10_000 else _SMALL
    try:
        return (graph and _graph(content, decoder)) or decoder.decode(content)
    except json.JSONDecodeError as error:
        raise InputError(f"invalid or truncated JSON: {error.msg}", line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _graph(content: str, decoder: json.JSONDecoder) -> dict[str, object] | None:
    """The object, key by key. None leaves anything else to the decoder, which can name a fault."""
    found, end = dict[str, object](), 0
    while match := _KEY.match(content, end):
        key, _ = decoder.raw_decode(content, match.start(1))
        if key in found:
            return None
        read = partial(_arcs, decoder) if key == "arcs" else decoder.raw_decode
        found[key], end = read(content, match.end())
        if key == "nodes" and isinstance(nodes := found[key], list):
            require_node_count(len(nodes))
    return found if content[end:].strip(" \t\n") == "}" else None


def _batches(content: str, start: int) -> Iterator[tuple[list[Iterable[str]], int]]:
    """The first items of the list that opens here, each batch with the comma after it.

    A cut is between two items of this list exactly if the piece before it parses.
    """
    decoder = _decoder(cache(str))
    with suppress(json.JSONDecodeError, RecursionError):
        while cut := _BETWEEN.search(content, start + _BATCH):
            comma = cut.start(1)
            yield decoder.decode(f"[{content[start + 1 : comma]}]"), comma
            start = comma


def _arcs(decoder: json.JSONDecoder, content: str, first: int) -> tuple[object, int]:
    """The value that starts here, and its end. Too many nodes are refused on the way."""
    arcs, ends, start = [], set[str](), first
    if not content.startswith("[", first):
        return decoder.raw_decode(content, first)
    for batch, comma in _batches(content, first):
        with suppress(TypeError):  # what is no pair of labels is refused later
            ends.update(*batch)
        require_node_count(len(ends))
        arcs += batch
        start = comma
    with suppress(json.JSONDecodeError):
        if arcs:
            rest, length = decoder.raw_decode("[" + content[start + 1 :])
            return arcs + rest, start + length
    return decoder.raw_decode(content, first)


def load_items(content: str) -> Iterator[object]:
    """The items of a document that is a list, parsed as they are needed."""
    start = content.index("[")
    for batch, comma in _batches(content, start):
        yield from batch
        start = comma
    # Blank lines take the place of the batches, so that an error has the right line.
    rest = load("\n" * content.count("\n", 0, start) + "[" + content[start + 1 :])
    yield from rest if isinstance(rest, list) else ()


def line_of(content: str, key: str, item: int = 0) -> int:
    """For a message: the line of the item-th value inside a top-level key of valid JSON."""
    position = 0
    while (match := _KEY.match(content, position)) and json.loads(match[1]) != key:
        position = _SMALL.raw_decode(content, match.end())[1]
    position = match.end() if match else position
    if match and content[position] in "[{":
        position = _past_gap(content, position + 1)
        for _ in range(item):
            position = _past_gap(content, _SMALL.raw_decode(content, position)[1])
    return content.count("\n", 0, position) + 1


def _past_gap(content: str, position: int) -> int:
    return gap.end() if (gap := _GAP.match(content, position)) else position


def closed(start: str) -> str | None:
    """The start of a JSON document, cut after a whole item of its outermost list, and closed."""
    if not re.match(r'\s*+[{[]\s*+["{]', start) or JSON_LINES.match(start):
        return None
    closers = ""  # the brackets that would close all that is open
    end, closers_at_end = 0, ""
    for token in re.finditer(r'"(?:[^"\\]++|\\.)*+"?|([][{},])', start):  # strings are passed over
        mark = token[1]
        if mark == "," and closers in ("]", "]}"):
            end, closers_at_end = token.start(), closers
        elif mark in ("[", "{"):
            closers = ("]" if mark == "[" else "}") + closers[:99]  # so that it stays quick to copy
        elif mark in ("]", "}"):
            closers = closers[1:]
    return start[:end] + closers_at_end


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(found := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the JSON key {excerpt(key)} appears twice")
    return found


def _decoder(number: Callable[[str], str]) -> json.JSONDecoder:
    return json.JSONDecoder(
        parse_int=number,
        parse_float=number,
        parse_constant=number,
        object_pairs_hook=_without_repeats,
    )


_SMALL = _decoder(str)
