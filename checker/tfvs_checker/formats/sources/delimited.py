"""Delimited text as people save it: delimiters, quotation marks and comments."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile

from tfvs_checker.formats.files import Text
from tfvs_checker.formats.table import Row, Table, trimmed
from tfvs_checker.trusted.errors import InputError

DELIMITERS = "\t;,| "
# A "#" before several tabs heads a column of ranks.
_COMMENT = re.compile(r"(?!#(?:\t[^\t]++){4})\s*(?:[#%]+(?:\s|$)|sep=.\s*$)")
_RULE = re.compile(r"[\s|:+]*-{3}[\s|:+-]*")  # under a header in Markdown
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S+')
_CLOSED = r'(?:[^"]++|"")*+"'


def split(text: Text, delimiter: str, skip: int = 0) -> Table:
    """The table that a delimiter makes of the lines after the first `skip`."""
    above = takewhile(_COMMENT.match, (line for _, line in islice(text.filled(), 100)))
    return Table(partial(_rows, text, delimiter, skip), delimiter, remarks=tuple(above))


def splits(text: Text, skip: int = 0) -> list[Table]:
    """A table for each delimiter that splits most of the first rows, or the last of them."""
    tables, errors = [], []
    for delimiter in DELIMITERS:
        if delimiter not in text.content:
            continue
        try:
            table = split(text, delimiter, skip)
            divided = [len(trimmed(cells)) > 1 for _, cells in table.head]
        except InputError as error:
            errors.append(error)
            continue
        if 2 * sum(divided) > len(divided) or divided[-1:] == [True]:
            tables.append(table)
    if errors and all(table.delimiter == " " for table in tables):
        raise errors[0]
    return tables or [split(text, " ", skip)]


def _rows(text: Text, delimiter: str, skip: int) -> Iterator[Row]:
    lines = islice(text.lines(), min(skip, len(text.content)), None)
    separator = None if delimiter == " " else delimiter
    framed = delimiter == "|" and _is_markdown(text)
    for number, line in lines:
        if line[:1].isalnum() and '"' not in line and line[3:4] != "=":  # most lines
            yield number, line.split(separator)
            continue
        if line[:1] == '"' == line[-1:] and line[1:2].isalnum():  # every cell may be quoted
            cells = line[1:-1].split(f'"{delimiter}"')
            if line.count('"') == 2 * len(cells):
                yield number, cells
                continue
        if _COMMENT.match(line) or _RULE.fullmatch(line) or not line.strip(" \t,;|"):
            continue
        if framed and line[0] == "|" == line.rstrip()[-1]:
            line = line.rstrip()[1:-1]
        if '"' not in line:
            cells = line.split(separator)
        elif delimiter == " ":
            cells = _words(line, number)
        else:
            cells = _quoted_cells(line, lines, delimiter, number)
        if any(map(str.strip, cells)):
            yield number, cells


def _is_markdown(text: Text) -> bool:
    """Whether the first rows start and end with a bar."""
    return all(line[0] == "|" == line[-1] for _, line in islice(text.filled(), 9) if "|" in line)


def _words(line: str, number: int) -> list[str]:
    if line.count('"') % 2 and re.search(r'(?:^|\s)"', line):
        raise InputError("a quotation mark is not closed", line=number)
    words = _WORD.findall(line)
    return [w[1:-1].replace('""', '"') if w[0] == '"' == w[-1] else w for w in words]


def _quoted_cells(
    line: str, following: Iterator[tuple[int, str]], delimiter: str, number: int
) -> list[str]:
    """The cells of a row with quotation marks, inside which it may run on over further lines."""
    if len(line) < csv.field_size_limit():
        cells = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True))
        if not cells[-1].endswith("\n"):
            return cells
    d = re.escape(delimiter)
    cell = rf' *+"((?:[^"]++|"")*+)" *+|(?! *")([^{d}]*+)'
    closed = re.compile(rf"(?:(?:{cell}){d})*+(?:{cell})")
    still_open = re.compile(rf'(?:(?:{cell}){d})*+ *"(?!{_CLOSED}).*')
    pieces, rest = [line], line
    while not closed.fullmatch(rest):
        piece = next(following, None) if still_open.fullmatch(rest) else None
        if piece is None:
            raise InputError("a quotation mark is not closed at the end of its cell", line=number)
        pieces.append(piece[1])
        rest = '"' + piece[1]
    found = re.findall(rf"(?:{cell}){d}", "\n".join(pieces) + delimiter)
    if len(pieces) > 1 and {piece.count(delimiter) + 1 for piece in pieces} == {len(found)}:
        raise InputError(
            f"a quotation mark runs on to line {number + len(pieces) - 1}, over lines that look "
            "like rows of their own: close it, or take the line breaks out of its cell",
            line=number,
        )
    return [inside.replace('""', '"') or bare for inside, bare in found]
