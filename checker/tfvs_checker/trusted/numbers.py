"""Exact numbers to and from text, within limits.

`Fraction()` reads too much (`1_0`, non-ASCII digits, `1e999999999`), and `int()` and `str()`
refuse more than 4,300 digits. `Decimal` converts integers of any length exactly.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Rational, Real

from tfvs_checker.trusted.errors import InputError

MAX_DIGITS = 20_000
MAX_DENOMINATOR_DIGITS = 50_000
# Sums and ratios of weights within the two limits above stay within this one.
MAX_DERIVED_DIGITS = 100_000

# As in -7/2, and as in 3, .5 or 1.25e-3.
_FRACTION = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def parse_number(text: str, max_digits: int = MAX_DIGITS) -> Fraction:
    """Read an integer, `p/q` or a decimal, exactly.

    >>> parse_number("0.1") + parse_number("2e-1") == parse_number("3/10")
    True
    """
    too_long = f"the number {excerpt(text)} has more than the limit of {max_digits:,} digits"
    if len(text) > 2 * max_digits + 2:
        raise InputError(too_long)
    if match := _FRACTION.fullmatch(text):
        if max(len(match[1].lstrip("+-")), len(match[2])) > max_digits:
            raise InputError(too_long)
        if not match[2].strip("0"):
            raise InputError(f"the number {excerpt(text)} divides by zero")
        return Fraction(int(Decimal(match[1])), int(Decimal(match[2])))
    if match := _DECIMAL.fullmatch(text):
        sign, whole, places, exponent = match.groups("")
        if len(exponent) > 9 or len(whole + places) + abs(int(exponent or 0)) > max_digits:
            raise InputError(too_long)
        shift = int(exponent or 0) - len(places)
        return int(Decimal(sign + whole + places)) * Fraction(10) ** shift
    raise InputError(f"{excerpt(text)} is not a number: write an integer, p/q or a decimal")


def to_fraction(value: object) -> Fraction:
    """Convert a Python number or its text. A float means the decimal that it prints as.

    >>> to_fraction(0.1)
    Fraction(1, 10)
    """
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | Real):
        return parse_number(str(value).strip())
    raise InputError(f"{excerpt(repr(value))} is not a number")


def number_text(number: Fraction | int) -> str:
    """Write `7` or `7/2`, at any length."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least common denominator, refused as soon as it passes the limit."""
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if common.bit_length() * 30102 // 100000 > MAX_DENOMINATOR_DIGITS:  # log10(2) > 0.30102
            raise InputError(
                "the weights' common denominator has more than the limit of "
                f"{MAX_DENOMINATOR_DIGITS:,} digits"
            )
    return common


def counted(number: int, noun: str) -> str:
    return f"{number:,} {plural(noun, number)}"


def plural(noun: str, number: int) -> str:
    return noun if number == 1 else f"{noun}s"


def excerpt(text: str) -> str:
    """Quote input for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
