"""Solution files: one node a line, or what `tfvs solve --json` prints."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.table import label
from tfvs_checker.instance import Instance

_HEADER = re.compile(r'"?(nodes?|vertex|vertices|solution|labels?|names?|id|fvs)"?[,;\s]*', re.I)


def read_solution(file: File, instance: Instance, encoding: str | None = None) -> list[int]:
    """The positions of the nodes that a file lists."""
    with located(file):
        return parse_solution(read_text(file, encoding), instance)


def parse_solution(text: Text, instance: Instance) -> list[int]:
    top = [line for _, line in islice(text.filled(), 5)]
    known = [_name(line, instance) is not None for line in top]
    if top and not known[0] and top[0][0] in "{[":
        content = text.content if top[0][0] == "{" else f'{{"nodes": {text.content}}}'
        nodes = load_object(content).get("nodes")
        if not isinstance(nodes, list) or not all(isinstance(node, str) for node in nodes):
            raise InputError('a JSON solution is a list of nodes, alone or under the key "nodes"')
        return instance.positions(nodes)

    # A title is skipped only above a header, or a mistyped first node would vanish.
    above = top[: known.index(True)] if any(known) else top
    skip = max((i + 1 for i, line in enumerate(above) if _HEADER.fullmatch(line)), default=0)
    found: dict[int, None] = {}
    for number, line in islice(text.filled(), skip, None):
        if (name := _name(line, instance)) is None:
            if line.startswith(("%", "# ")) or not line.strip(",;\t "):
                continue
            raise InputError(f"unknown node {excerpt(line)}; write one node a line", line=number)
        if instance.index[name] in found:
            raise InputError(f"node {excerpt(name)} is listed twice", line=number)
        found[instance.index[name]] = None
    return list(found)


def _name(line: str, instance: Instance) -> str | None:
    return next((name for name in _readings(line) if name in instance.index), None)


def _readings(line: str) -> Iterator[str]:
    """A line as `tfvs solve` quotes it, as it stands, and as a spreadsheet saves it."""
    if line[0] == '"':
        with suppress(ValueError):
            yield json.loads(line)
    yield line
    if cell := line.rstrip(",;\t "):
        yield label(cell[1:-1].replace('""', '"').strip() if cell[0] == '"' == cell[-1] else cell)
