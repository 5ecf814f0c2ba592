"""Excel workbooks: the one thin wrapper around openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.delimited import NumberedRow, trimmed
from tfvs_checker.formats.files import require_unpacked_size
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.trusted.errors import InputError, TooManyNodes, needing
from tfvs_checker.trusted.instance import MAX_NODES
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.shape import read_table
from tfvs_importers.table import CellTable, require_cell_count

MAX_ROWS = 1 << 20  # Excel's own limit
_PROBED = [(MAX_NODES + 1000) * 2**i for i in range(6)]  # rows after which to count the nodes
_TRIED = (1000, 1), (10**7, -1), (0, 0), (1, 0)  # values for formulas: the first, and a step
_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
# A cell with a formula: its attributes and its value. Any tag may have a prefix, as in <x:c>.
_FORMULA = re.compile(
    rb"<(?:\w++:)?c\b([^<>]*+)>\s*+<(?:\w++:)?f\b[^<>]*?(?:/>|>[^<>]*+</[\w:]++>)"
    rb"(?:\s*+<(?:\w++:)?v\b[^<>/]*+>([^<>]*+)<)?"
)


def read_workbook(data: bytes | bytearray, options: Options) -> Content:
    """The sheet that the options name, or else the only one with cells in it."""
    options.refuse("an xlsx workbook", "delimiter")
    options.allow_formats("an xlsx workbook", "xlsx", *LISTS, *MATRICES)
    options = replace(options, format=None if options.format == "xlsx" else options.format)
    archive = _archive(data)
    with needing("formats", "reading xlsx"):
        import defusedxml  # noqa: F401  (with it, openpyxl refuses XML entities)
        import openpyxl  # noqa: F401

    with _damage(), warnings.catch_warnings(action="ignore"):
        sheets = _sheets(data, values=True)
        filled = [title for title, sheet in sheets.items() if next(_rows(sheet, 0), None)]
        name = filled[0] if options.sheet is None and len(filled) == 1 else options.sheet
        if name not in sheets:
            found = f"it has {len(filled)} sheets with cells"
            cause = f"there is no sheet {excerpt(name)}" if name else found
            raise InputError(cause, offers=[{"sheet": title} for title in filled[:20]])
        rows: list[NumberedRow] = []
        for row in _rows(sheets[name], options.skip or 0):
            rows.append(row)
            if len(rows) in _PROBED:
                _try(rows, options)  # so that too many nodes are refused early
        stored = _stand_ins(archive)
        written = _rows(_sheets(data, values=False)[name], options.skip or 0) if stored else ()
        formulas = dict(written)

    _require_values(rows, formulas, stored, options)
    unread = Omission("sheet", "not chosen", [title for title in filled if title != name])
    return _read(rows, options).noting("from an xlsx workbook", unread, sheet=name)


def _require_values(
    rows: list[NumberedRow], formulas: dict[int, list[str]], stored: set[str], options: Options
) -> None:
    """Refuse a formula that was never computed, if trying values for it changes the reading.

    `formulas` are the rows as they were typed, and `stored` is what stands in for a missing value.
    """
    values = dict(rows)
    gaps = [
        (number, j)
        for number, cells in formulas.items()
        for j, cell in enumerate(cells)
        if cell[:1] == "=" and "".join(values.get(number, [])[j : j + 1]) in stored
    ]
    if not gaps:
        return
    plain = _try(rows, options)
    for first, step in _TRIED:
        tried = {i: [*values.get(i, []), *[""] * len(cells)] for i, cells in formulas.items()}
        for (number, j), k in zip(gaps, count(first, step), strict=False):
            tried[number][j] = str(k)
        other = _try([(number, trimmed(cells)) for number, cells in tried.items()], options)
        if not (plain and other and plain.agrees(other) and plain.left_out == other.left_out):
            number, j = gaps[0]
            raise InputError(
                f"row {number}: the formula {excerpt(formulas[number][j])} has no saved value. "
                "Open the workbook in a spreadsheet, and save it again"
            )


def _read(rows: list[NumberedRow], options: Options) -> Content:
    """Read the rows as a table, without the empty columns to their left."""
    width = max((len(cells) for _, cells in rows), default=0)
    require_cell_count(width * len(rows))
    left = min((next(j for j, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    rows = [(number, cells[left:] + [""] * (width - len(cells))) for number, cells in rows]
    return read_table(CellTable(rows.__iter__, unit="row"), options)


def _try(rows: list[NumberedRow], options: Options) -> Content | None:
    """The reading, or None if there is none. Only too many nodes are an error here."""
    try:
        return _read(rows, options)
    except TooManyNodes:
        raise
    except InputError:
        return None


def _archive(data: bytes | bytearray) -> zipfile.ZipFile:
    """The workbook as a zip archive, once it is known to be xlsx and of a safe size."""
    if not data.startswith(b"PK"):
        raise InputError("it is no xlsx workbook, or is xls or encrypted: save it as xlsx or CSV")
    with _damage():
        archive = zipfile.ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than a member declares.
    require_unpacked_size(sum(part.file_size for part in archive.infolist()), len(data))
    if "xl/workbook.xml" not in (names := archive.namelist()):
        ods = "an OpenDocument file (ods), which tfvs does not read: save it as xlsx or CSV"
        other = "a zip archive, and no xlsx workbook: unpack it"
        raise InputError(f"it is {ods if 'content.xml' in names else other}")
    return archive


def _stand_ins(archive: zipfile.ZipFile) -> set[str]:
    """What the file holds for a formula that was never computed: nothing, or a 0 for every one."""
    found: set[str] = set()
    for part in (archive.read(name) for name in archive.namelist() if "worksheets/" in name):
        cells = _FORMULA.findall(part) if b"<f" in part or b":f" in part else []
        found |= {value.decode() for kind, value in cells if value or b"str" not in kind}
    fresh = re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml"))
    return found if fresh and found <= {"", "0"} else found & {""}


class _Strings(dict[int, str]):
    """The texts that cells share, parsed only as far as they are needed."""

    def __init__(self, reader: Any) -> None:
        from openpyxl.xml.constants import SHARED_STRINGS
        from openpyxl.xml.functions import iterparse

        part = reader.package.find(SHARED_STRINGS)
        self.nodes = iterparse(reader.archive.open(part.PartName[1:])) if part else ()

    def __missing__(self, number: int) -> str:
        """Parse on, up to this text. Each is an <si>, with one <t> or a <t> in each styled <r>."""
        for node in (node for _, node in self.nodes if node.tag == f"{_MAIN}si"):
            runs = node.findall(f"{_MAIN}t") + node.findall(f"{_MAIN}r/{_MAIN}t")
            # _x005F_ is an escaped underscore. openpyxl undoes it in the same way.
            self[len(self)] = "".join(run.text or "" for run in runs).replace("x005F_", "")
            node.clear()
            if number in self:
                return self[number]
        raise IndexError(f"there is no text {number}")


def _sheets(data: bytes | bytearray, values: bool) -> dict[str, Any]:
    """As from load_workbook, but that parses every text before it gives the first row."""
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read_strings = lambda: setattr(reader, "shared_strings", _Strings(reader))
    reader.read()
    return {sheet.title: sheet for sheet in reader.wb.worksheets}


def _rows(sheet: Any, skip: int) -> Iterator[NumberedRow]:
    sheet.reset_dimensions()  # a wrong size in the file would cut rows off
    size = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        size += len(values)
        require_cell_count(size)
        if number > MAX_ROWS:
            raise InputError(f"the sheet has more than the limit of {MAX_ROWS:,} rows")
        if number > skip and (cells := trimmed(list(map(_text, values)))):
            yield number, cells


def _text(value: object) -> str:
    """A number is the shortest decimal that Excel would store as it, which is what was typed."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()


@contextmanager
def _damage() -> Iterator[None]:
    """openpyxl lets through whatever a damaged part raises."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = excerpt(str(error.__cause__ or error))
        raise InputError(f"the workbook is damaged, truncated or unsafe: {cause}") from None
