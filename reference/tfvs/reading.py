"""`tfvs.read`: an instance from a file or from a Python object."""

from collections.abc import Iterable, Mapping
from os import PathLike

from tfvs import foreign
from tfvs_checker.errors import InputError
from tfvs_checker.formats.detect import read_instance
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.weights import read_weights
from tfvs_checker.instance import Instance


def read(
    source: object,
    *,
    weights: object = None,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    ties: str | None = None,
    unmet: str | None = None,
    number_from: int = 0,
) -> Instance:
    """Read a path, pairs (u, v), a NetworkX or igraph graph, a NumPy array or a pandas frame.

    `weights` is a mapping from nodes, a sequence in the order of the nodes, the path of a weights
    file, or, for a graph object, the name of a node attribute (by default "weight", if present).
    The other arguments are the command line's options of the same names.

    >>> read([(1, 2), (2, 3), (3, 1)], weights=[0.1, 2, "1/3"]).weights
    (Fraction(1, 10), Fraction(2, 1), Fraction(1, 3))
    """
    options = Options(format, encoding, header, decimal, ties, unmet, number_from)
    if isinstance(source, Instance):
        instance = source
    elif isinstance(source, str | PathLike):
        instance = read_instance(source, options)
    else:
        instance, weights = foreign.convert(source, weights, options)

    if weights is None:
        return instance
    if isinstance(weights, str | PathLike):
        return read_weights(weights, instance, options)
    if isinstance(weights := foreign.plain_weights(weights), Mapping):
        return instance.with_weights(weights)
    if not isinstance(weights, Iterable) or isinstance(weights, set | frozenset | bytes):
        raise InputError("weights must be a mapping, a sequence, a path or an attribute's name")
    if len(values := list(weights)) != len(instance.nodes):
        raise InputError(f"there are {len(values)} weights for {len(instance.nodes)} nodes")
    return instance.with_weights(dict(zip(instance.nodes, values, strict=True)))
