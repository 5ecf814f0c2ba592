"""Tables as programs print them: in brackets, or as digits with nothing between them."""

import re
from collections.abc import Iterator
from itertools import chain

from tfvs_checker.formats.delimited import NumberedRow
from tfvs_checker.formats.files import Text
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.table import CellTable

_NUMBERS = re.compile(r"\s*\[(?!,)[\[\]\s0-9.,;eE+-]*")  # as [[0, 1], [0, 0]]
_CELL = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[^\s,()\[\]{}"'][^,()\[\]{}\n]*+"""
# Two or more cells in brackets, as in ('a', 'b').
_TUPLE = re.compile(rf"[(\[]\s*+((?:{_CELL})(?:\s*+,\s*+(?:{_CELL}))++)[\s,]*+[)\]]")
_OPENING = re.compile(rf"\s*+[(\[{{]??\s*+{_TUPLE.pattern}\s*+(?:[,;()\[\]}}]|$)")


def printed_table(text: Text, first: str) -> CellTable | None:
    """The table, if the text is of such a kind. `first` is its first line."""
    content = text.content
    if first.startswith("[" * 5):
        raise InputError("the brackets are nested too deeply")
    if _NUMBERS.fullmatch(content):  # NumPy, MATLAB and JSON
        _require_balance(content)
        rows = re.compile(r"[^\];]+" if content.count("[") > 1 else r"[^\];\n]+")
        cells = re.compile(r"[^\[,\s]+").findall
        return CellTable(
            lambda: enumerate(filter(None, (cells(row[0]) for row in rows.finditer(content))), 1),
            unit="row",
        )
    if first.startswith("[,1]"):  # R
        plain = re.sub(r"\[([0-9]+),\]", r"\1", re.sub(r"\[,([0-9]+)\]", r"V\1", content))
        return CellTable(lambda: ((i, line.split()) for i, line in Text(plain).filled()))
    if len(first) > 1 and not first.strip("01"):  # as 0110
        require_node_count(len(first))
        return CellTable(lambda: ((i, [*line]) for i, line in text.filled() if line[0] not in "#%"))
    if first[0] in "([{" and _OPENING.match(content):
        return CellTable(lambda: _tuples(content))
    return None


def _require_balance(content: str) -> None:
    if any(content.count(left) != content.count(right) for left, right in ("[]", "()", "{}")):
        raise InputError("the brackets do not match: truncated?")


def _tuples(content: str) -> Iterator[NumberedRow]:
    """Rows such as (a, b) or ['a', 'b'], with only brackets and commas between them."""
    line, end, gaps = 1, 0, []
    for match in chain(_TUPLE.finditer(content), [None]):
        gap = content[end : match.start()] if match else content[end:]
        gaps.append(gap)
        if stray := re.search(r"[^\s,;()\[\]{}].*", gap):
            line += gap.count("\n", 0, stray.start())
            raise InputError(f"{excerpt(stray[0])} is no pair in brackets", line=line)
        if match:
            line += gap.count("\n")
            yield line, [_unquoted(cell, line) for cell in re.findall(_CELL, match[1])]
            line += match[0].count("\n")
            end = match.end()
    _require_balance("".join(gaps))


def _unquoted(cell: str, line: int) -> str:
    """A cell without its quotes, and with the escapes of Python or JSON undone."""
    if cell[0] not in "\"'":
        return cell
    if "\\" not in cell:
        return cell[1:-1]
    try:
        text = cell[1:-1].replace("\\/", "/").encode("latin-1", "backslashreplace")
        if re.search(rb"\\[^\\'\"uUxnt]", text.replace(b"\\\\", b"")):
            raise ValueError
        # The way through UTF-16 joins the two halves in which JSON writes a rare character.
        return text.decode("unicode_escape").encode("utf-16", "surrogatepass").decode("utf-16")
    except ValueError:
        raise InputError(f"the label {excerpt(cell)} has a bad escape", line=line) from None
