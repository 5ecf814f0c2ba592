"""The formats that tfvs writes, and the file names that ask for them."""

from collections.abc import Callable, Iterator
from pathlib import Path

from tfvs_checker.formats import arcs, json_instance, matrix, models, nauty, pace
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance

WRITERS: dict[str, Callable[[Instance], Iterator[str]]] = {
    "pace": pace.write_pace,
    "json": json_instance.write_json,
    "arcs": arcs.write_arcs,
    "matrix": matrix.write_matrix,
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
