"""Chess games in Portable Game Notation. Only the tags matter, so the moves are not checked."""

import re

from tfvs_checker.formats.cell_rules import conditions
from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column
from tfvs_importers.sources.records import read_records
from tfvs_importers.table import CellTable

# Some writers do not escape a quotation mark in a tag that has a line to itself.
_TAG = r'\[\s*(\w+)\s+"((?:[^"\\\n]|\\.)*+(?="\s*\])|.*(?="\]$))"\s*\]'
_RESULT = r"1-0|0-1|1/2-1/2|½-½|\*"
# A tag such as [White "Ash"], a comment, the result that ends the moves, or a stray bracket.
_TOKEN = re.compile(
    rf"{_TAG}|\{{[^}}]*+\}}|;.*|^%.*|(?<![^\s)}}])({_RESULT})(?!\S)|([\[{{].*)", re.MULTILINE
)
_NEEDED = "White", "Black", "Result"


def read(text: Text, options: Options) -> Content:
    """Read the games as a table of the tags White, Black and Result, and any that --where names."""
    asked = [one.column for one in conditions(options.where) if not one.column.isdigit()]
    lines, columns = list[int](), {name: Column() for name in (*_NEEDED, *asked)}
    tags: dict[str, str] = {}  # of the game in hand
    seen: dict[str, str] = {}  # of all games
    players: set[str] = set()
    line, start, position = 1, 1, 0

    def finish(marker: str | None) -> None:
        """Add the game in hand as a row. `marker` is the result after its moves, if any."""
        if missing := [name for name in _NEEDED if name not in tags]:
            raise InputError(f"the game has no tag {missing[0]}", line=start)
        if marker and marker.replace("½", "1/2") != tags["Result"].replace("½", "1/2"):
            cause = f"the game's Result is {excerpt(tags['Result'])}, and its moves end in {marker}"
            raise InputError(cause, line=start)
        lines.append(start)
        for name, column in columns.items():
            column.append(tags.get(name, ""))
        # Refuse too many players early. Only a game that is sure to be read counts for that.
        if tags["Result"] != "*" and not options.where:
            players.update((tags["White"], tags["Black"]))
        require_node_count(len(players) - 9)  # a few may stand for an unknown player
        seen.update(tags)
        tags.clear()

    for token in _TOKEN.finditer(text.content):
        line += text.content.count("\n", position, token.start())
        position = token.start()
        name, value, marker, stray = token.groups()
        if stray:
            raise InputError(f"{excerpt(stray)} is no tag and no closed comment", line=line)
        if name in tags and name in ("Event", *_NEEDED):  # the last game had no moves
            finish(None)
        if not tags:
            start = line
        if name:
            tags[name] = re.sub(r'\\(["\\])', r"\1", value) if "\\" in value else value
        elif marker:
            finish(marker)
    if tags:
        finish(None)
    if unknown := [name for name in asked if name not in seen]:
        raise InputError(f"no game has the tag {excerpt(unknown[0])}: there are {', '.join(seen)}")
    content = read_records(
        CellTable.under([*columns], lines, [*columns.values()], "line"), "pgn", options
    )
    return content.noting(Omission("tag", "not needed", [t for t in seen if t not in columns]))
