"""Check a certificate with the kernel that is proved sound in Coq. docs/proofs.md is the manual.

This file decides nothing. It reads the two files as `python -m tfvs_checker` does, replaces names
by positions, and hands the numbers to the extracted program in the grammar of kernel_main.ml.
"""

import argparse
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

from tfvs_checker.certificate import Block, Certificate, Cycle, Deduction, Part, Sum  # noqa: E402
from tfvs_checker.errors import InputError  # noqa: E402
from tfvs_checker.formats.certificate import read_certificate  # noqa: E402
from tfvs_checker.formats.detect import read_instance  # noqa: E402
from tfvs_checker.formats.options import Options  # noqa: E402
from tfvs_checker.formats.weights import read_weights  # noqa: E402
from tfvs_checker.instance import Instance  # noqa: E402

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
    return _integers(nodes) + _integers(table.weights) + flags + _list(cache(_word), table.steps)


def _entry(entry: Cycle | Block | Sum) -> str:
    if isinstance(entry, Sum):
        stated = _pairs(entry.nodes, entry.coefficients) + _word(entry.bound)
        return _word(1) + stated + _pairs(entry.premises, entry.multipliers)
    if isinstance(entry, Block):
        return _word(0) + _word(1) + _table(entry.nodes, entry)
    return _word(0) + _word(0) + _integers(entry.nodes)


def judge(instance: Instance, certificate: Certificate) -> tuple[int, str]:
    """The exit code and the verdict of the program, which must be built."""
    numbers = encode(instance, certificate).encode()
    result = subprocess.run([PROGRAM], input=numbers, stdout=subprocess.PIPE, check=False)
    if result.returncode < 0 or not result.stdout:
        return 3, f"undecided: the program stopped with status {result.returncode}"
    return result.returncode, result.stdout.decode().rstrip()


def main() -> tuple[int, str]:
    """The exit code and the report."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance")
    parser.add_argument("certificate")
    parser.add_argument("--weights", metavar="FILE")
    arguments = parser.parse_args()
    try:
        instance = read_instance(arguments.instance, Options())
        if arguments.weights is not None:
            instance = read_weights(arguments.weights, instance, Options())
        certificate = read_certificate(arguments.certificate)
    except InputError as error:
        return 2, f"error: {error}"
    build = ["make", "--silent", "-C", str(HERE)]
    for target in "tools", "build/kernel":
        if subprocess.run([*build, target], stdout=sys.stderr, check=False).returncode:
            return 2, "error: the proved kernel could not be built"
    code, verdict = judge(instance, certificate)
    return code, f"{verdict}\nread as {instance.description}"


if __name__ == "__main__":
    try:
        code, report = main()
    except OSError as error:
        code, report = 2, f"error: the proved kernel could not be built or run: {error}"
    except MemoryError:
        code, report = 3, "undecided: out of memory"
    stream = sys.stderr if code == 2 else sys.stdout
    stream.buffer.write(report.encode(errors="backslashreplace") + b"\n")
    sys.exit(code)
