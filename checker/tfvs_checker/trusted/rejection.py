"""How the kernel says no: its exceptions, and words for them."""

from fractions import Fraction

from tfvs_checker.trusted.numbers import number_text


class Rejected(Exception):
    """The certificate does not prove its claim."""


class Cyclic(Exception):
    """The solution leaves a cycle, given by the positions of its nodes."""

    def __init__(self, cycle: list[int]) -> None:
        super().__init__(cycle)
        self.cycle = cycle


def after_exchange(number: int) -> str:
    return f"the solution after exchange {number}" if number else "the solution"


def shortfall(weight: Fraction, bound: Fraction, ratio: Fraction) -> str:
    """Why a lower bound does not put a weight within a ratio of the optimum."""
    if ratio < 1:
        return "the ratio is below 1"
    return (
        f"the weight {number_text(weight)} is more than {number_text(ratio)} times "
        f"the proved lower bound {number_text(bound)}"
    )
