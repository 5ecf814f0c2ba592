"""Solution files: nodes on lines, with comments, or what `tfvs solve --json` prints.

A line that is a label is that node. Any other line is several nodes if it splits into labels in
exactly one way, and a comment if it starts as no label does. All else is refused, since a node
that is lost or gained would put the verdict on another set.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice, takewhile
from typing import TypeAlias

from tfvs_checker.formats.delimited import label
from tfvs_checker.formats.dialect import PLAIN, Dialect, require_count
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt

_HEADER = re.compile(r'"?(nodes?|vertex|vertices|solution|labels?|names?|id|fvs)"?[,;\s]*', re.I)
_ANSWER = re.compile(  # a JSON key that may hold the answer
    r"(?:solution|answer|d?fvs|feedback|removed?|deleted?|selected|chosen|cover|hitting)"
    r"(?:[_ -]?(?:set|nodes|vertices|vertex[_ -]?set))?",
    re.I,
)
_WORD = re.compile(r"[^\s,;]+")
_COMMENT = re.compile(r"c(?:\s|$)|[#%]")

_Listing: TypeAlias = tuple[int, str, int]  # a line's number, its text, and how many nodes it names


def read_solution(
    file: File, instance: Instance, encoding: str | None = None, dialect: Dialect = PLAIN
) -> list[int]:
    """The positions of the nodes that a file lists. An error names a dialect that would read it."""
    with located(file):
        return solution_in(read_text(file, encoding), instance, dialect)


def solution_in(text: Text, instance: Instance, dialect: Dialect = PLAIN) -> list[int]:
    try:
        return parse_solution(text, instance, dialect)
    except InputError as error:
        for other in dialect.others():
            with suppress(InputError):
                parse_solution(text, instance, other)
                error.cause += f". It would read with {other}"
                break
        raise


def parse_solution(
    text: Text, instance: Instance, dialect: Dialect = PLAIN, wary: bool = True
) -> list[int]:
    """The nodes in a text. `wary` refuses one that looks like a table, or starts with a count."""
    labels = _Labels(dialect.named(instance))
    lines: Iterator[tuple[int, str]] = (
        (number, line)
        for number, line in text.filled()
        if labels.one(line) is not None or (_WORD.search(line) and not labels.is_comment(line))
    )
    count = None
    if dialect.count_first:
        for number, line in islice(lines, 1):
            count, *rest = re.split(r"[\s,;]+", line, maxsplit=1)
            lines = chain(((number, nodes) for nodes in rest if nodes), lines)

    # Lines at the top that name no node may be JSON, or a title and a header.
    top = list(islice(lines, 5))
    above = list(takewhile(lambda line: not labels.readings(line), (line for _, line in top)))
    if above and above[0][0] in "{[":
        found = labels.instance.positions(_json_nodes(chain(top, lines), labels.instance))
    else:
        # A title is skipped only above a header, or a mistyped first node would vanish.
        skip = max((i + 1 for i, line in enumerate(above) if _HEADER.fullmatch(line)), default=0)
        found, rows = _listed(chain(top[skip:], lines), labels)
        if wary and 1 < len(rows) < len(found):
            _require_no_table(rows, labels, dialect.count_first)
    if dialect.count_first:
        require_count(count, len(found))
    return found


def _json_nodes(lines: Iterator[tuple[int, str]], instance: Instance) -> list[str]:
    pieces, reached = [], 1
    for number, line in lines:  # each on its own line number, for the errors
        pieces.append("\n" * (number - reached) + line)
        reached = number
    content = "".join(pieces)
    nodes = load_object(content if content.lstrip()[0] == "{" else f'{{"nodes": {content}}}')
    listed = nodes.get("nodes")
    if not isinstance(listed, list) or not all(isinstance(node, str) for node in listed):
        raise InputError('a JSON solution is a list of nodes, alone or under the key "nodes"')
    for key, value in nodes.items():
        if key not in ("ranking", "trace") and value != listed:
            _require_no_rival(key, value, listed, instance)
    return listed


def _require_no_rival(key: str, value: object, listed: list[str], instance: Instance) -> None:
    """Beside a graph or another set of nodes, "nodes" may not be those to remove."""
    nested = isinstance(value, list | dict)
    if nested and key.lower() in ("arcs", "edges", "links", "adjacency"):
        raise InputError(
            f"it has the key {excerpt(key)}, so it looks like an instance. A JSON solution is a "
            'list of the nodes to remove, alone or under the key "nodes"'
        )
    everyone = len(listed) == len(instance.nodes)
    if (nested and everyone) or (_ANSWER.fullmatch(key) and not isinstance(value, bool)):
        raise InputError(
            f'it is ambiguous: the nodes to remove may be under "nodes" or under {excerpt(key)}. '
            'Give their list alone, or under "nodes" with no such key beside it'
        )


def _listed(
    lines: Iterator[tuple[int, str]], labels: "_Labels"
) -> tuple[list[int], list[_Listing]]:
    """The nodes that some lines name, and those lines, each with its number of nodes."""
    found: dict[int, None] = {}
    rows: list[_Listing] = []
    for number, line in lines:
        with located(line=number):
            nodes = labels.nodes(line)
            for v in nodes:
                if v in found:
                    raise InputError(f"node {excerpt(labels.instance.names[v])} is listed twice")
                found[v] = None
        rows.append((number, line, len(nodes)))
    return list(found), rows


def _require_no_table(rows: list[_Listing], labels: "_Labels", counted: bool) -> None:
    """Several nodes share a line, and there are other lines. Some such files mean other things."""
    if not counted and rows[0][1] == str(sum(size for _, _, size in rows[1:])):
        raise InputError(f"{rows[0][1]} is ambiguous: it may be a node or a count", line=rows[0][0])
    for number, line, size in rows:
        with located(line=number):
            if size == 1 and len(labels.splits(line)) > 1:
                raise InputError(_ambiguous(line))
            if size > 1 and re.search("[,;]", line):
                raise InputError(
                    f"{excerpt(line)} is ambiguous: it may be several nodes or a row of a table. "
                    "Write one node a line, or all of them on one"
                )


class _Labels:
    """What a line can mean, given the labels of an instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def one(self, line: str) -> int | None:
        """The node that all of this text names."""
        index = self.instance.index
        return next((index[name] for name in _spellings(line) if name in index), None)

    def readings(self, line: str) -> list[list[int]]:
        """The ways to read a line as nodes. A line that is a label has just that one."""
        return self.splits(line) if (v := self.one(line)) is None else [[v]]

    def nodes(self, line: str) -> list[int]:
        """The one reading of a line."""
        if len(readings := self.readings(line)) == 1:
            return readings[0]
        if readings:
            raise InputError(_ambiguous(line))
        if _COMMENT.match(line):
            raise InputError(
                f"{excerpt(line)} is ambiguous: it may be a comment or a mistyped node, since a "
                "label starts in the same way"
            )
        cells = line.split(",")
        if len(cells) > 2 and all(self.one(cell) is None for cell in filter(None, cells)):
            cause = f"{excerpt(line)} names no node. If it heads a table, list only the removed"
            raise InputError(f"{cause} nodes, one a line")
        if self.widest == 1:
            line = next((word for word in _WORD.findall(line) if self.one(word) is None), line)
        raise InputError(f"unknown node {excerpt(line)}")

    def splits(self, line: str) -> list[list[int]]:
        """Up to two ways to cut a line into labels, at spaces, commas and semicolons."""
        words = [word.span() for word in islice(_WORD.finditer(line), self.words + 1)]
        if len(words) > self.words or any(name in line for name in self.ragged):
            return []
        # ways[j] has the last steps of the ways to read j words: (words before, which way, node).
        ways: list[list[tuple[int, int, int]]] = [[(0, 0, 0)]]
        for j, (_, end) in enumerate(words, 1):
            steps = (
                (i, way, v)
                for i in range(max(j - self.widest, 0), j)
                if ways[i] and (v := self.one(line[words[i][0] : end])) is not None
                for way in range(len(ways[i]))
            )
            ways.append(list(islice(steps, 2)))
        splits = []
        for way in range(len(ways[-1])):
            j, nodes = len(words), []
            while j:
                j, way, v = ways[j][way]
                nodes.append(v)
            splits.append(nodes[::-1])
        return splits

    def is_comment(self, line: str) -> bool:
        return bool(_COMMENT.match(line)) and _opening(line) not in self.openings

    @cached_property
    def openings(self) -> set[str]:
        return {_opening(name.strip().lower()) for name in self.instance.names}

    @cached_property
    def widest(self) -> int:
        """The most words in a label."""
        return max([1, *(len(_WORD.findall(name)) for name in self.instance.names)])

    @cached_property
    def words(self) -> int:
        """More words than this are no list of nodes, even of one that repeats some."""
        return 2 * self.widest * len(self.instance.nodes)

    @cached_property
    def ragged(self) -> list[str]:
        """Labels with a comma or semicolon at an end, which no split would find."""
        return [name for name in self.instance.names if name != name.strip(",;")]


def _opening(text: str) -> str:
    """The first character, and whether it is a word of its own."""
    return text[:1] + ("" if _WORD.match(text[1:2]) else " ")


def _ambiguous(line: str) -> str:
    return (
        f"{excerpt(line)} is ambiguous: it splits into labels in more than one way. "
        "Write one node a line"
    )


def _spellings(text: str) -> Iterator[str]:
    """A label as `tfvs solve` quotes it, as it stands, and as a spreadsheet saves it."""
    if text[0] == '"':
        with suppress(ValueError):
            yield json.loads(text)
    yield text
    if cell := text.rstrip(",;\t "):
        yield label(cell[1:-1].replace('""', '"').strip() if cell[0] == '"' == cell[-1] else cell)
