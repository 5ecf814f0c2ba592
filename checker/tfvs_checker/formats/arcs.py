"""Writing a list of arcs. `lists` reads one."""

from collections.abc import Iterator
from itertools import islice

from tfvs_checker.formats.table import quoted
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import excerpt

_HEADERS = [("source", "target"), ("from", "to"), ("tail", "head"), ("src", "dst")]


def write_arcs(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    touched = 0
    for i, row in enumerate(instance.out):
        touched |= row | bool(row) << i
    for i in islice(members(touched ^ ((1 << len(cells)) - 1)), 1):
        raise InputError(f"an arc list cannot hold the isolated node {excerpt(instance.names[i])}")
    pairs = (pair for pair in _HEADERS if not {*pair} & instance.index.keys())
    yield ",".join(next(pairs, _HEADERS[0])) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield "".join(f"{cell},{cells[j]}\n" for j in members(row))
