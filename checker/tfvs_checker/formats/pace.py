"""PACE 2022: a header `n m t`, then the out-neighbours of each node, after its weight if t = 10."""

import re
from collections.abc import Iterator
from fractions import Fraction

from tfvs_checker.formats.files import Text, located
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members, require_node_count, show
from tfvs_checker.trusted.numbers import excerpt, number_text, parse_number
from tfvs_checker.trusted.rows import row_with

HEADER = re.compile(r"([+-]?[0-9]+)\s+([+-]?[0-9]+)(?:\s+([0-9]+))?")  # METIS may omit t
_ONE = Fraction(1)


def read_pace(text: Text) -> Instance:
    lines = ((number, line.strip()) for number, line in text.lines())
    lines = ((number, line) for number, line in lines if not line.startswith("%"))
    top, header = next(((number, line) for number, line in lines if line), (1, ""))
    with located(line=top):
        n, m, weighted = _header(header)
    index = {str(i + 1): i for i in range(n)}
    out: list[int] = []
    weights: list[Fraction] = []
    number = top
    for number, line in lines:
        if len(out) < n and (line or not weighted):
            words = line.split(maxsplit=n + 1)
            with located(line=number):
                weights.append(_weight(words.pop(0)) if weighted else _ONE)
                out.append(_neighbours(words, index, len(out)))
        elif line:
            raise InputError(f"the header announces {n} nodes, and more lines follow", line=number)

    # Editors drop final empty lines. That is safe to undo for nodes that an arc vouches for.
    found = sum(row.bit_count() for row in out)
    heads = 0
    for row in out:
        heads |= row
    missing = n - len(out)
    vouched_for = (heads >> len(out)).bit_count()
    if missing and (weighted or found != m or vouched_for < missing):
        raise InputError(f"the file ends after {len(out)} of {n} nodes: truncated?", line=number)
    if found != m:
        raise InputError(f"the header announces {m} arcs, and there are {found}", line=top)
    return Instance(
        tuple(index),
        (*out, *[0] * missing),
        (*weights, *[_ONE] * missing),
        "PACE with weights" if weighted else "PACE",
    )


def _header(line: str) -> tuple[int, int, bool]:
    if not (match := HEADER.fullmatch(line)):
        raise InputError(f"expected the PACE header 'n m t', not {excerpt(line)}")
    if any(len(word) > 18 or int(word) < 0 for word in match.groups("0")):
        raise InputError(
            f"the PACE header {excerpt(line)} has a negative count or passes the limit"
        )
    n, m, t = map(int, match.groups("0"))
    require_node_count(n)
    if t not in (0, 10):
        raise InputError(f"a PACE header ends in 0 or 10, not {t}", offers=[{"delimiter": " "}])
    return n, m, t == 10


def _weight(word: str) -> Fraction:
    if (weight := parse_number(word)) < 0:
        raise InputError(f"the weight {excerpt(word)} is negative")
    return weight


def _neighbours(words: list[str], index: dict[str, int], v: int) -> int:
    """The row of bits for the words on node v's line. A number may have zeros in front."""
    try:
        heads = list(map(index.__getitem__, words))
    except KeyError:
        if unknown := [word for word in words if word.lstrip("0") not in index]:
            raise InputError(
                f"unknown node {excerpt(unknown[0])}: PACE nodes run from 1 to {len(index)}"
            ) from None
        heads = [index[word.lstrip("0")] for word in words]
    row = row_with(heads, len(index))
    if row.bit_count() != len(words):
        raise InputError(f"node {v + 1} lists a neighbour twice")
    return row


def write_pace(instance: Instance) -> Iterator[str]:
    """Labels other than 1 to n are kept as comments."""
    numbers = [str(i + 1) for i in range(len(instance.nodes))]
    weighted = instance.weighted
    if list(instance.names) != numbers:
        yield from (f"% node {i} is {show(name)}\n" for i, name in enumerate(instance.names, 1))
    arcs = sum(row.bit_count() for row in instance.out)
    yield f"{len(numbers)} {arcs} {10 if weighted else 0}\n"
    for row, weight in zip(instance.out, instance.weights, strict=True):
        words = [numbers[j] for j in members(row)]
        if weighted:
            words.insert(0, number_text(weight))
        yield " ".join(words) + "\n"
