"""`tfvs.read`: an instance from a file or from a Python object."""

import re
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Unpack, overload

from tfvs.inputs.arguments import Labelled, Pairs
from tfvs.inputs.keywords import (
    Columns,
    InRows,
    Outcomes,
    ReadingOptions,
    Ties,
    Unmet,
    Where,
    naming_keywords,
    options_of,
)
from tfvs_checker.formats.content import Content, settled
from tfvs_checker.formats.files import File
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.weights import read_weights
from tfvs_checker.reading import read_instance
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.numbers import excerpt


@overload
def read(source: Labelled[Label], **options: Unpack[ReadingOptions]) -> Instance[Label]: ...
@overload
def read(source: Pairs[Label], **options: Unpack[ReadingOptions]) -> Instance[Label]: ...
@overload
def read(source: File, **options: Unpack[ReadingOptions]) -> Instance[str]: ...
@overload
def read(source: object, **options: Unpack[ReadingOptions]) -> Instance: ...
@naming_keywords()
def read(
    source: object,
    *,
    weights: object = None,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    ties: Ties | None = None,
    unmet: Unmet | None = None,
    number_from: int = 0,
    delimiter: str | None = None,
    columns: Columns | None = None,
    skip: int | None = None,
    sheet: str | None = None,
    rows: InRows | None = None,
    any_digraph: bool = False,
    outcomes: Outcomes | None = None,
    where: Where | None = None,
    min_lead: int | None = None,
) -> Instance:
    """Read a path, pairs (u, v), records, a NetworkX or igraph graph, a matrix or a pandas frame.

    A layout that is not given is found from the content. If that allows two readings, the
    InputError has `offers`: sets of keywords, each of which settles it.

    Args:
        source: The digraph or the results. An arc u → v means that u beat v.
        weights: A mapping from nodes, a sequence in their order, the path of a weights file, or a
            graph's node attribute. The default is the attribute "weight" if present, or else 1.
        format: Such as "pace", "json", "arcs", "results", "matrix", "wins" or "graphml".
        encoding: For text that is not Unicode, such as "cp1250".
        header: Whether a table starts with a header.
        decimal: The decimal mark, "." or ",".
        ties: What a tied pair gets: a "two-cycle" (the default), "no-arc", or an arc from the one
            that comes "first".
        unmet: What a pair that never met gets: a "tie" or "no-arc".
        number_from: The label of the first node, 0 or 1, where nodes have no labels.
        delimiter: The character between a table's cells, or "tab" or "space".
        columns: What a table's columns mean, as "winner=2,loser=3" or as a mapping from roles.
        skip: The number of lines above a table.
        sheet: The sheet of a workbook, or the relation of a Pajek network.
        rows: Who stands in the rows of a matrix: "winners" or "losers".
        any_digraph: Go on though not every pair met. Such pairs get no arc.
        outcomes: What the cells of the column outcome mean, as "a=B+*,b=W+*" or as a mapping.
        where: Read only such rows: "season=2024", "status!=void", a list of these, or a mapping.
        min_lead: A pair is tied unless one side won at least so many games more.

    >>> read([(1, 2), (2, 3), (3, 1)], weights=[0.1, 2, "1/3"]).weights
    (Fraction(1, 10), Fraction(2, 1), Fraction(1, 3))
    >>> games = [("Ash", "Elm", "0-2"), ("Elm", "Ash", "1-1")]
    >>> list(read(games, columns="a=1,b=2,score=3").arcs())
    [('Elm', 'Ash')]
    """
    # This must come first, while `locals()` holds only the arguments.
    options = options_of({name: value for name, value in locals().items() if name != "source"})
    if isinstance(source, Instance):
        options.refuse("an Instance", "delimiter", "columns", "skip", "rows", "sheet")
        instance = settled(Content(source), options)
    elif isinstance(source, str | PathLike):
        instance = read_instance(source, options)
    else:
        from tfvs.inputs.python_objects import convert

        instance, weights = convert(source, weights, options)
    return weighted(instance, weights, options)


def weighted(instance: Instance, weights: object, options: Options) -> Instance:
    """The instance with `weights`, in any form that `read` takes."""
    if weights is None:
        return instance
    if isinstance(weights, str | PathLike):
        return read_weights(weights, instance, options)
    require_flat(weights, "the weights")
    if not isinstance(weights, Mapping | list | tuple):
        from tfvs.inputs.python_objects import plain_weights

        weights = plain_weights(weights)
    if isinstance(weights, Mapping):
        return instance.with_weights(weights)
    if not isinstance(weights, Iterable) or isinstance(weights, set | frozenset | bytes):
        raise InputError("weights must be a mapping, a sequence, a path or an attribute's name")
    return _in_order(instance, list(weights))


def require_flat(values: object, what: str) -> None:
    """Refuse a matrix or a frame. Iterating over a frame would give its column names."""
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{what} must have one dimension")


def _in_order(instance: Instance, values: list[object]) -> Instance:
    """Weights by the order of the nodes, unless the nodes' numbers suggest another order."""
    if len(values) != len(instance.nodes):
        raise InputError(f"there are {len(values)} weights for {len(instance.nodes)} nodes")
    in_order = instance.with_weights(dict(zip(instance.nodes, values, strict=True)))
    if all(re.fullmatch("-?[0-9]{1,18}", name) for name in instance.names):  # as in "-12"
        rising = sorted(instance.names, key=int)
        if in_order != instance.with_weights(dict(zip(rising, values, strict=True))):
            raise Ambiguous(
                "a list of weights is ambiguous, since the nodes are numbers that appear in the "
                f"order {excerpt(', '.join(instance.names[:20]))}. Give a mapping from each node "
                "to its weight, such as dict(enumerate(weights))"
            )
    return in_order
