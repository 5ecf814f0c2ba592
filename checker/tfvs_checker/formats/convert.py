"""The formats that tfvs writes, and the file names that ask for them."""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_
from pathlib import Path

from tfvs_checker.formats import json_instance, models, nauty, pace
from tfvs_checker.formats.delimited import quoted
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import digits_of

# An arc list gets the first of these that names no node.
_HEADERS = [("source", "target"), ("from", "to"), ("tail", "head"), ("src", "dst")]


def write_arcs(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    beaten = reduce(or_, instance.out, 0)
    for v, row in enumerate(instance.out):
        if not row and not beaten >> v & 1:
            name = excerpt(instance.names[v])
            raise InputError(f"an arc list cannot hold the isolated node {name}")
    pairs = (pair for pair in _HEADERS if not {*pair} & instance.index.keys())
    yield ",".join(next(pairs, _HEADERS[0])) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield "".join(f"{cell},{cells[j]}\n" for j in members(row))


def write_matrix(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    if not cells:
        raise InputError("a matrix cannot hold an instance without nodes")
    yield ",".join(["node", *cells]) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield ",".join([cell, *digits_of(row, len(cells))]) + "\n"


WRITERS: dict[str, Callable[[Instance], Iterator[str]]] = {
    "pace": pace.write_pace,
    "json": json_instance.write_json,
    "arcs": write_arcs,
    "matrix": write_matrix,
    "digraph6": nauty.write_digraph6,
    "gentourng": nauty.write_triangle,
    "wcnf": models.write_wcnf,
    "wcnf2022": models.write_wcnf2022,
    "lp": models.write_lp,
}
MODELS = ("wcnf", "wcnf2022", "lp")
ONE_A_LINE = ("digraph6", "gentourng")
WITH_WEIGHTS = ("pace", "json", *MODELS)
_SUFFIXES = {"gr": "pace", "graph": "pace", "csv": "arcs", "d6": "digraph6"}


def output_format(file: str, to: str | None) -> str:
    """The format that `to` names, or else the file's suffix. Standard output gets PACE."""
    suffix = Path(file.removesuffix(".gz").removesuffix(".xz")).suffix[1:].lower()
    format = to or ("pace" if file == "-" else _SUFFIXES.get(suffix, suffix))
    if format not in WRITERS:
        raise InputError(f"choose the output format with --to: {', '.join(WRITERS)}")
    return format
