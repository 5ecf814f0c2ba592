"""A layout says all there is to say about a file, and can be written as options."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from tfvs_checker.formats.labels import folded
from tfvs_checker.formats.options import LISTS, Options, format_of
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt


@dataclass(frozen=True)
class Grid:
    """Where a matrix stands in its table.

    Each of the `names` has a row and a column, counted from 0, or None where a cross-tabulation
    has none. `labels` are the columns that identify the rows, and `flipped` says that the column
    beats the row.
    """

    names: tuple[str, ...]
    rows: tuple[int | None, ...]
    columns: tuple[int | None, ...]
    labels: tuple[int, ...]
    notes: tuple[str, ...]
    flipped: bool = False


@dataclass(frozen=True)
class Layout:
    """How to read a file. Every field after `format` is for tables.

    `skip` counts the lines above the table, and `headings` has one text for each column, empty
    where there is no header. A list has `roles`, each with its column from 0, and the two ends of
    a row come first. A matrix has a `Grid` instead.
    """

    format: str
    delimiter: str | None = None
    skip: int = 0
    header: bool | None = None
    headings: tuple[str, ...] = ()
    roles: tuple[tuple[str, int], ...] = ()

    def settings(self) -> dict[str, object]:
        """The options that ask for this layout."""
        columns = ",".join(f"{role}={self.reference(j)}" for role, j in self.roles)
        return {
            "format": self.format,
            "delimiter": self.delimiter,
            "skip": self.skip or None,
            "header": self.header,
            "columns": columns or None,
        }

    def with_roles(self, roles: dict[str, int]) -> "Layout":
        return replace(self, format=format_of(roles), roles=tuple(roles.items()))

    def reference(self, column: int) -> str:
        """A column as an option names it: by its heading if that is safe, or else by number."""
        name = self.headings[column]
        safe = name.isprintable() and 0 < len(name) < 40 and not {*name} & {*',="'}
        safe = safe and name == name.strip()
        unique = not name.isdigit() and self.headings.count(name) == 1
        return name if safe and unique else str(column + 1)

    def title(self, column: int) -> str:
        """A column as a message names it."""
        return excerpt(self.headings[column]) if self.headings[column] else str(column + 1)

    def notes(self, used: Iterable[int | None]) -> list[str]:
        """What a report says of a table: how it was split, and all that was passed over."""
        ignored = sorted({*range(len(self.headings))} - {*used})
        separator = _SEPARATORS.get(self.delimiter or "", repr(self.delimiter))
        return [
            f"separated by {separator}" if self.delimiter else "",
            f"title down to line {self.skip} skipped" if self.skip else "",
            f"ignored column{'s' * (len(ignored) > 1)} {' and '.join(map(self.title, ignored))}"
            if ignored
            else "",
        ]


_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}


def choose(layouts: Iterable[Layout], options: Options, verb: str = "Choose") -> str:
    """The end of a refusal: options that can be pasted. Roles imply a list's format."""
    offers = (
        options.written(**layout.settings() | ({"format": None} if layout.format in LISTS else {}))
        for layout in layouts
    )
    return f"{verb} " + " or ".join(dict.fromkeys(offers))


def column_named(name: str, headings: Sequence[str]) -> int:
    """The column that an option names, by its number from 1 or by its heading."""
    if name.isascii() and name.isdigit() and len(name) < 9 and 0 < int(name) <= len(headings):
        return int(name) - 1
    found = [j for j, heading in enumerate(headings) if heading == name]
    found = found or [j for j, heading in enumerate(headings) if folded(heading) == folded(name)]
    if len(found) > 1:
        raise InputError(f"several columns are called {excerpt(name)}: give its number, from 1")
    if not found:
        known = ", ".join(map(excerpt, headings[:30])) if any(headings) else f"1 to {len(headings)}"
        raise InputError(f"there is no column {excerpt(name)}: the columns are {known}")
    return found[0]
