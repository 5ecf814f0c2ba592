"""Eight characters, such as 1e-49999, can stand for a number that takes milliseconds to work with.

A proof may hold any number of numbers, so their exponents have a limit in common.
"""

import re
from dataclasses import dataclass
from fractions import Fraction

from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import MAX_DERIVED_DIGITS, parse_number

FREE_EXPONENT = 100  # up to here, a number costs no more than the text around it
MAX_EXPONENTS = 1_000_000  # the sum of the larger ones

_EXPONENT = re.compile(r"[eE][+-]?([0-9]+)\Z")


@dataclass
class Numbers:
    """Reads numbers that share the limit."""

    exponents: int = 0

    def parse(self, text: str) -> Fraction:
        number = parse_number(text, MAX_DERIVED_DIGITS)
        if (found := _EXPONENT.search(text)) and int(found[1]) > FREE_EXPONENT:
            self.exponents += int(found[1])
        if self.exponents > MAX_EXPONENTS:
            raise InputError(f"the exponents add up to more than the limit of {MAX_EXPONENTS:,}")
        return number
