"""Delimited text as people save it: delimiters, quotation marks and comments."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat
from operator import itemgetter
from typing import TypeAlias

from tfvs_checker.formats.files import Text
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt

NumberedRow: TypeAlias = tuple[int, list[str]]  # a line's number and its cells

_PLAIN_AFTER = 100  # lines, past those that detection looks at
DELIMITERS = "\t;,| "
# A "#" before several tabs heads a column of ranks.
COMMENT = re.compile(r"(?!#(?:\t[^\t]++){4})\s*(?:[#%]+(?:\s|$)|sep=.\s*$)")
_RULE = re.compile(r"[\s|:+]*-{3}[\s|:+-]*")  # under a header in Markdown
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S+')  # between spaces, in quotes or bare
_CLOSED = r'(?:[^"]++|"")*+"'  # the rest of a quoted cell
# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:[=@]|[+-](?![0-9]+$))")


def rows_of(text: Text, delimiter: str, skip: int = 0) -> Iterator[NumberedRow]:
    """The rows that are not blank, below the first `skip` lines. Cells keep their spaces."""
    lines = islice(text.lines(), min(skip, len(text.content)), None)
    separator = None if delimiter == " " else delimiter
    framed = delimiter == "|" and _is_markdown(text)
    for number, line in lines:
        # This loop is hot, so three common cases come first, each with a short cut.
        if number == skip + _PLAIN_AFTER and _is_plain(text.content):
            rest = chain([line], map(itemgetter(1), lines))
            yield from enumerate(map(str.split, rest, repeat(separator)), number)
            return
        plain = line[:1].isalnum() and line[3:4] != "="  # so it is no comment, and no "sep=;"
        if plain and '"' not in line:  # most lines
            yield number, line.split(separator)
            continue
        if line[:1] == '"' == line[-1:] and line[1:2].isalnum():  # every cell may be quoted
            cells = line[1:-1].split(f'"{delimiter}"')
            if line.count('"') == 2 * len(cells):
                yield number, cells
                continue
        if not plain and (COMMENT.match(line) or _RULE.fullmatch(line) or not line.strip(" \t,;|")):
            continue
        if framed and line[0] == "|" == line.rstrip()[-1]:
            line = line.rstrip()[1:-1]
        if '"' not in line:
            cells = line.split(separator)
        elif delimiter == " ":
            cells = _words(line, number)
        else:
            cells = _quoted_cells(line, lines, delimiter, number)
        if plain or any(map(str.strip, cells)):
            yield number, cells


def _is_plain(content: str) -> bool:
    """Whether every line is a row that needs nothing but splitting."""
    return '"' not in content and "sep=" not in content and not re.search(r"\n[\W_]", content)


def _is_markdown(text: Text) -> bool:
    """Whether the first rows start and end with a bar."""
    return all(line[0] == "|" == line[-1] for _, line in islice(text.filled(), 9) if "|" in line)


def _words(line: str, number: int) -> list[str]:
    """The cells between spaces. One in quotation marks may hold spaces of its own."""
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
    # The row is too long for `csv`, or a quotation mark is open at the end of its line.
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
        rest = '"' + piece[1]  # since this line starts inside the quotes
    found = re.findall(rf"(?:{cell}){d}", "\n".join(pieces) + delimiter)
    if len(pieces) > 1 and {piece.count(delimiter) + 1 for piece in pieces} == {len(found)}:
        raise InputError(
            f"a quotation mark runs on to line {number + len(pieces) - 1}, over lines that look "
            "like rows of their own: close it, or take the line breaks out of its cell",
            line=number,
        )
    return [inside.replace('""', '"') or bare for inside, bare in found]


def trimmed(cells: list[str]) -> list[str]:
    """A row without its empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def usual_width(rows: Sequence[NumberedRow]) -> int:
    """The number of cells in a typical one of the first rows, without empty ones at its end."""
    widths = [len(trimmed(cells)) for _, cells in rows[len(rows) // 2 :]]
    return max(widths, key=lambda width: (widths.count(width), width), default=0)


def label(cell: str) -> str:
    """The label that a cell stands for: the inverse of `quoted`'s guard against formulas."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def quoted(name: str) -> str:
    """A label as a CSV cell that a spreadsheet shows as text."""
    if name in ("", "?", "#N/A") or name != name.strip() or not name.isprintable():
        raise InputError(f"CSV cannot hold the label {excerpt(name)}: write JSON instead")
    name = "'" + name if _FORMULA.match(name) else name
    return name if re.fullmatch(r"[\w.-]+", name) else '"' + name.replace('"', '""') + '"'
