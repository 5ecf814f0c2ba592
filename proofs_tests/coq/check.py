"""Check a certificate with the kernel that is proved sound in Coq. docs/paper.md is the manual.

This file decides nothing. It reads the two files as `python -m tfvs_checker` does, replaces names
by positions, and hands the numbers to the extracted program in the grammar of kernel_main.ml.
"""

import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TypeVar

HERE = Path(__file__).resolve().parent
if __name__ == "__main__":  # a clone is enough: nothing has to be installed
    sys.path.insert(0, str(HERE.parent.parent / "checker"))

from tfvs_checker.__main__ import finish, main  # noqa: E402
from tfvs_checker.trusted.certificate import Block, Certificate, Cycle, Deduction, Part, Sum  # noqa: E402
from tfvs_checker.trusted.instance import MAX_NODES, Instance  # noqa: E402

T = TypeVar("T")

PROGRAM = HERE / "build" / "kernel"


def encode(instance: Instance, certificate: Certificate) -> str:
    """An instance and a certificate as the program's input."""

    def positions(names: Iterable[str]) -> list[int]:
        """An unknown name gets a position past the last node, which the program rejects."""
        index = instance.index
        return [index[name] if name in index else len(instance.out) for name in names]

    def part(part: Part | Deduction) -> str:
        nodes = positions(part.nodes)
        if isinstance(part, Part):
            return _fraction(part.unit) + _word(0) + _table(nodes, part)
        share = _integers(nodes) + _integers(part.weights) + _word(part.loss)
        return _fraction(part.unit) + _word(1) + share + _list(_entry, part.facts)

    nodes = list(zip(instance.out, instance.weights, strict=True))
    return (
        _list(lambda node: _word(node[0]) + _fraction(node[1]), nodes)
        + _integers(positions(certificate.solution))
        + _fraction(certificate.ratio)
        + _fraction(certificate.lower_bound)
        + _list(part, certificate.parts)
    )


def _word(number: int) -> str:
    return f"{number:x} "


def _fraction(number: Fraction) -> str:
    return _word(number.numerator) + _word(number.denominator)


def _list(item: Callable[[T], str], items: Sequence[T]) -> str:
    return _word(len(items)) + "".join(map(item, items))


def _integers(numbers: Sequence[int]) -> str:
    return _list(_word, numbers)


def _pairs(keys: Sequence[int], values: Sequence[int]) -> str:
    return _list(lambda pair: _word(pair[0]) + _word(pair[1]), list(zip(keys, values, strict=True)))


def _table(nodes: Sequence[int], table: Part | Block) -> str:
    flags = _word(table.complete) + _word(table.reversed)
    scopes = set(table.scopes)
    steps = [s if s < 0 else 2 * s + (i in scopes) for i, s in enumerate(table.steps, 1)]
    return _integers(nodes) + _integers(table.weights) + flags + _list(cache(_word), steps)


def _entry(entry: Cycle | Block | Sum) -> str:
    if isinstance(entry, Sum):
        stated = _pairs(entry.nodes, entry.coefficients) + _word(entry.bound)
        return _word(1) + stated + _pairs(entry.premises, entry.multipliers)
    if isinstance(entry, Block):  # a negative position has no node, like one past the last
        nodes = [v if v >= 0 else MAX_NODES for v in entry.nodes]
        return _word(0) + _word(1) + _table(nodes, entry)
    return _word(0) + _word(0) + _integers(entry.nodes)


def judge(instance: Instance, certificate: Certificate) -> tuple[int, str]:
    """The exit code and the verdict of the program, which must be built."""
    numbers = encode(instance, certificate).encode()
    result = subprocess.run([PROGRAM], input=numbers, stdout=subprocess.PIPE, check=False)
    if result.returncode < 0 or not result.stdout:
        return 3, f"undecided: the program stopped with status {result.returncode}"
    return result.returncode, result.stdout.decode().rstrip()


def build_and_judge(instance: Instance, certificate: Certificate) -> tuple[int, str]:
    """`make` brings the program up to date first, and says what to install if Coq is missing."""
    try:
        for target in "tools", "build/kernel":
            subprocess.run(["make", "--silent", "-C", HERE, target], stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        cause = error if isinstance(error, OSError) else "see the lines above"
        return 2, f"error: the proved kernel could not be built: {cause}"
    try:
        return judge(instance, certificate)
    except MemoryError:
        return 3, "undecided: out of memory"


if __name__ == "__main__":
    finish(*main(sys.argv[1:], build_and_judge, "python3 proofs_tests/coq/check.py"))
