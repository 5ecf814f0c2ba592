"""Writing an adjacency matrix. `matrices` reads one."""

from collections.abc import Iterator

from tfvs_checker.formats.table import quoted
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.rows import digits_of


def write_matrix(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    if not cells:
        raise InputError("a matrix cannot hold an instance without nodes")
    yield ",".join(["node", *cells]) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield ",".join([cell, *digits_of(row, len(cells))]) + "\n"
