"""CSV for a spreadsheet, which would take 7/3 for a date and =x for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from tfvs_checker.trusted.instance import show

_DIGITS = 15  # as many as a spreadsheet keeps
_SIGN = r"\s*[-=+@－＝＋＠]"
_FORMULA = re.compile(f"^(?={_SIGN})")
# A spreadsheet that splits at semicolons heeds the quotes only of a line's first cell. In the
# others, neither a formula nor a quote, which would take in the next line, may follow a semicolon.
_FORMULA_OR_SPLIT = re.compile(rf'^(?={_SIGN})|(?<=;)(?={_SIGN}|\s*(?:"|$))')


def spreadsheet(columns: Sequence[str], records: Iterable[Mapping[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    for record in records:
        writer.writerow(_cell(key, record[key], first=key == columns[0]) for key in columns)
    return text.getvalue()


def _cell(key: str, value: object, first: bool) -> object:
    """A value that a spreadsheet shows as meant, with bounds rounded outwards and no formula."""
    if isinstance(value, Fraction):
        if value.denominator == 1:
            return Decimal(value.numerator)
        rounding = ROUND_FLOOR if key == "lower_bound" else ROUND_CEILING
        return Context(_DIGITS, rounding).divide(value.numerator, value.denominator)
    if isinstance(value, str):
        text = value if value.isprintable() else show(value)
        return (_FORMULA if first else _FORMULA_OR_SPLIT).sub("'", text)
    return value
