"""nauty's one-line formats: digraph6, and the upper triangles that gentourng prints."""

import re
from collections.abc import Callable, Iterator
from math import isqrt

from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import digits_of, row_of, transposed, unweighted

DIGRAPH6 = re.compile(r"(?:>>digraph6<<)?&([?-~]+)")
_SIX_BITS = {63 + value: f"{value:06b}" for value in range(64)}


def read_lines(text: Text, format: str, options: Options) -> Iterator[Instance]:
    """One instance for each line."""
    parse: Callable[[str], list[int]] = parse_digraph6 if format == "digraph6" else parse_triangle
    instance = None
    for number, line in text.filled():
        if not line.startswith((">A ", ">Z ")):  # nauty's remarks, when stderr is merged in
            try:
                out = parse(line)
                names, note = options.numbered(len(out))
                instance = unweighted(names, out, format, note)
            except InputError as error:
                error.line = number
                raise
            yield instance
    if instance is None:
        raise InputError("it holds no graph")


def parse_digraph6(line: str) -> list[int]:
    """The rows of a digraph. Each letter holds six bits: first of n, and then of the matrix.

    >>> [bin(row) for row in parse_digraph6("&BP_")]
    ['0b10', '0b100', '0b1']
    """
    if not (match := DIGRAPH6.fullmatch(line) or DIGRAPH6.fullmatch("&" + line)):  # as Sage has it
        raise InputError(f"{excerpt(line)} is not digraph6")
    body = match[1]
    start = len(body[:2]) - len(body[:2].lstrip("~"))  # each ~ announces a longer count of nodes
    end = (1, 4, 8)[start]
    n = int(body[start:end].translate(_SIX_BITS) or "0", 2)
    require_node_count(n)
    if len(body) != end + (n * n + 5) // 6:
        raise InputError(f"the line has the wrong length for digraph6 on {n} nodes: truncated?")
    bits = body[end:].translate(_SIX_BITS)
    if "1" in bits[n * n :]:
        raise InputError("the padding of the digraph6 line is not zero")
    return [row_of(bits[i * n : (i + 1) * n]) for i in range(n)]


def triangle_order(length: int) -> int | None:
    """The n with n(n−1)/2 = length, if there is one."""
    n = (1 + isqrt(1 + 8 * length)) // 2
    return n if n * (n - 1) == 2 * length else None


def parse_triangle(line: str) -> list[int]:
    """The rows of a tournament, from its matrix above the diagonal, row by row.

    >>> parse_triangle("101") == parse_digraph6("&BP_")
    True
    """
    if (n := triangle_order(len(line))) is None or line.strip("01"):
        raise InputError(f"{excerpt(line)} is not the upper triangle of a tournament")
    require_node_count(n)
    upper, start = [], 0
    for i in range(1, n + 1):
        upper.append(row_of(line[start : start + n - i]) << i)
        start += n - i
    # A node also beats each earlier one that does not beat it.
    lower = [((1 << i) - 1) & ~column for i, column in enumerate(transposed(upper))]
    return [later | earlier for later, earlier in zip(upper, lower, strict=True)]


def write_digraph6(instance: Instance) -> Iterator[str]:
    n = len(instance.nodes)
    bits = f"{n:06b}" if n < 63 else f"111111{n:018b}"
    bits += "".join(digits_of(row, n) for row in instance.out)
    bits += "0" * (-len(bits) % 6)  # up to a whole letter
    letters = {six: chr(code) for code, six in _SIX_BITS.items()}
    yield "&" + "".join(letters[bits[i : i + 6]] for i in range(0, len(bits), 6)) + "\n"


def write_triangle(instance: Instance) -> Iterator[str]:
    n = len(instance.nodes)
    line = "".join(digits_of(row, n)[i + 1 :] for i, row in enumerate(instance.out))
    if n < 2 or parse_triangle(line) != list(instance.out):
        raise InputError("gentourng's format holds only tournaments of two nodes or more")
    yield line + "\n"
