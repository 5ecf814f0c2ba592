"""Excel workbooks: the one thin wrapper around openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tfvs_checker.formats.files import require_unpacked_size
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.table import Row, Table, require_cell_count, trimmed
from tfvs_checker.trusted.errors import InputError, needing
from tfvs_checker.trusted.numbers import excerpt

MAX_ROWS = 1 << 20  # Excel's own limit
# A formula without a value. One whose value is the empty text has the type "str".
_NO_VALUE = re.compile(rb'<c(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_sheet(data: bytes | bytearray, name: str | None, skip: int) -> tuple[str, Table]:
    """The sheet of this name, or else the only one with cells in it, and its name."""
    with _damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member declares.
        require_unpacked_size(sum(part.file_size for part in archive.infolist()), len(data))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("it is a zip archive, and no xlsx workbook: unpack it, or save as CSV")
    with needing("formats", "reading xlsx"):
        import defusedxml  # noqa: F401  (with it, openpyxl refuses XML entities)
        from openpyxl import load_workbook

    with _damage(), warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if name is None:
            filled = [title for title, sheet in sheets.items() if next(_rows(sheet), None)]
            if not filled:
                raise InputError("it holds no graph: every sheet is empty")
            if len(filled) > 1:
                raise InputError(f"it has {len(filled)} sheets with cells. {_choose(filled)}")
            name = filled[0]
        if name not in sheets:
            raise InputError(f"there is no sheet {excerpt(name)}. {_choose(list(sheets))}")
        rows = [row for row in _rows(sheets[name]) if row[0] > skip]
        _require_values(data, name, rows, skip)
    width = max((len(cells) for _, cells in rows), default=0)
    require_cell_count(width * len(rows))
    left = min((next(j for j, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    rows = [(number, cells[left:] + [""] * (width - len(cells))) for number, cells in rows]
    return name, Table(rows.__iter__, unit="row")


def _choose(titles: list[str]) -> str:
    return "Choose " + " or ".join(Options().written(sheet=title) for title in titles[:20])


def _values(sheet: Any) -> Iterator[tuple[int, tuple[object, ...]]]:
    sheet.reset_dimensions()  # a wrong size in the file would cut rows off
    count = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        require_cell_count(count := count + len(values))
        if number > MAX_ROWS:
            raise InputError(f"the sheet has more than the limit of {MAX_ROWS:,} rows")
        yield number, values


def _rows(sheet: Any) -> Iterator[Row]:
    for number, values in _values(sheet):
        if cells := trimmed(["" if value is None else _text(value) for value in values]):
            yield number, cells


def _text(value: object) -> str:
    """A number is the shortest decimal that Excel would store as it, which is what was typed."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return str(value).strip()


def _require_values(data: bytes | bytearray, name: str, rows: list[Row], skip: int) -> None:
    """A formula that no spreadsheet has worked out looks like an empty cell."""
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (archive.read(part) for part in archive.namelist() if "worksheets/" in part)
        if not any(map(_NO_VALUE.search, parts)):
            return
    found = dict(rows)
    formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[name]
    for number, values in _values(formulas):
        for j, value in enumerate(values):
            empty = not any(found.get(number, [])[j : j + 1])
            if empty and number > skip and str(value).startswith("="):
                raise InputError(
                    f"row {number}: the formula {excerpt(str(value))} has no saved value. "
                    "Open the workbook in a spreadsheet, and save it again"
                )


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
