"""Numbers as people write them in tables: with decimal commas, grouped thousands, % and ½."""

import re
from collections.abc import Iterable
from fractions import Fraction

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import excerpt, parse_number

# What looks like a number, such as -3, 1.234,5, 2e-3, 7/2, 45 % or 2½.
NUMERIC = re.compile(r"[+−-]?(?=[.,]?[0-9])[0-9.,]++(?:[eE][+-]?[0-9]+|/[0-9]+|\s?%)?|[0-9]*½")
_THOUSAND = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # as 1.234, which may be 1234


def simplest(number: Fraction) -> Fraction | int:
    """Integers add up much faster than fractions."""
    return number.numerator if number.denominator == 1 else number


class CellNumbers(dict[str, Fraction]):
    """The value of each cell, under the decimal mark that the cells as a whole show."""

    def __init__(self, cells: Iterable[str], delimiter: str | None, decimal: str | None) -> None:
        if decimal is None:
            cells = list(cells)
            decimal = next(filter(None, map(_decimal_mark, cells)), None)
            # Semicolons suggest a locale in which a point groups thousands.
            # So do tabs, if only some of the numbers have a point.
            mixed = delimiter == "\t" and any(cell.isdigit() for cell in cells)
            if not (decimal or delimiter == ";" or mixed or any("," in cell for cell in cells)):
                decimal = "."
        self.decimal = decimal

    def __missing__(self, cell: str) -> Fraction:
        if self.decimal is None and _THOUSAND.fullmatch(cell):
            fault = f"{excerpt(cell)} is ambiguous: its mark may be decimal or group thousands"
            raise InputError(fault, offers=[{"decimal": ","}, {"decimal": "."}])
        self[cell] = self._parse(cell.replace("−", "-"))
        return self[cell]

    def _parse(self, cell: str) -> Fraction:
        if cell.endswith("%"):
            return self._parse(cell.rstrip("% \xa0\u202f")) / 100
        if re.fullmatch("[0-9]*½", cell):
            return parse_number(cell[:-1] + ".5")
        mark = self.decimal or "."
        # The marks that may group thousands, as in 1 234 or 1'234.
        group = "[ \xa0\u202f'" + ("," if mark == "." else ".") + "]"
        plain = cell
        if re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+(?:[{mark}][0-9]*)?", cell):
            plain = re.sub(group, "", cell)
        if mark == "," and "." in plain:
            raise InputError(f"{excerpt(cell)} has a point, and the decimal mark is a comma")
        return parse_number(plain.replace(mark, "."))


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark, if this cell alone shows it."""
    marks = re.findall("[.,]", cell)
    if not marks or _THOUSAND.fullmatch(cell) or not re.search("[0-9]", cell):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
