"""Chess games in Portable Game Notation. Only the tags matter, so the moves are not checked."""

import re

from tfvs_checker.formats.files import Text
from tfvs_checker.formats.table import Row, Table
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

TAG = re.compile(r'\[\s*(\w+)\s+"((?:[^"\\\n]|\\.)*+)"\s*\]')
_RESULT = r"1-0|0-1|1/2-1/2|½-½|\*"
_TOKEN = re.compile(
    rf"{TAG.pattern}|\{{[^}}]*+\}}|;.*|^%.*|(?<![^\s)}}])({_RESULT})(?!\S)|([\[{{].*)", re.MULTILINE
)
_NEEDED = "White", "Black", "Result"


def read_games(text: Text) -> Table:
    """A row of White, Black and Result for each game."""
    games: list[Row] = []
    tags: dict[str, str] = {}
    line, start, position = 1, 1, 0

    def finish(marker: str | None) -> None:
        if missing := [name for name in _NEEDED if name not in tags]:
            raise InputError(f"the game has no tag {missing[0]}", line=start)
        if marker and marker.replace("½", "1/2") != tags["Result"].replace("½", "1/2"):
            cause = f"the game's Result is {excerpt(tags['Result'])}, and its moves end in {marker}"
            raise InputError(cause, line=start)
        games.append((start, [tags[name] for name in _NEEDED]))
        tags.clear()

    for token in _TOKEN.finditer(text.content):
        line, position = line + text.content.count("\n", position, token.start()), token.start()
        name, value, marker, stray = token.groups()
        if stray:
            raise InputError(f"{excerpt(stray)} is no tag and no closed comment", line=line)
        if name in tags and name in ("Event", *_NEEDED):  # the last game had no moves
            finish(None)
        if name:
            start = start if tags else line
            tags[name] = re.sub(r"\\(.)", r"\1", value)
        elif marker:
            start = start if tags else line
            finish(marker)
    if tags:
        finish(None)
    return Table.under(_NEEDED, games, "line")
