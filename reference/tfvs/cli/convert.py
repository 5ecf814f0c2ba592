"""tfvs convert"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Annotated

from typer import Argument, Option

from tfvs.cli.help import epilog
from tfvs.cli.options import InstanceFile, Reader, To, offering_only, reading
from tfvs.cli.terminal import note, several
from tfvs.solving import engine_graph
from tfvs_checker.formats.convert import MODELS, ONE_A_LINE, WITH_WEIGHTS, WRITERS, output_format
from tfvs_checker.formats.files import write_text
from tfvs_checker.formats.models import overflow_warning
from tfvs_checker.formats.weights import write_weights
from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance

EPILOG = epilog(
    """
    tfvs generate banded 12 -o games.gr
    tfvs convert games.gr games.json
    tfvs convert games.gr --to matrix
    """
)


@reading
def convert(
    reader: Reader,
    instance: InstanceFile,
    output: Annotated[
        str, Argument(metavar="OUTPUT", help="A file; .gz and .xz compress it.")
    ] = "-",
    to: To = None,
    weights_out: Annotated[
        str | None, Option(metavar="FILE", help="Write the weights to a file of their own.")
    ] = None,
) -> None:
    """Write an instance in another format, or its optimisation model.

    Only pace, json and the models hold weights. In a model, variable i is true if node i is
    removed. wcnf has a header, and wcnf2022 has none. A warning says if the weights, scaled to
    whole numbers, sum past 2^63-2 (wcnf) or 2^53 (lp).
    """
    format = output_format(output, to)
    if weights_out == output:
        raise InputError("the weights need a file of their own")
    weights: list[str] = []

    def instances() -> Iterator[Instance]:
        """Each as it is read. For --weights-out, the lines of its weights are left in `weights`."""
        for each in reader.each(instance):
            note(summary(each.description))
            if weights_out:
                # These formats number the nodes, so the weights must follow.
                first = {"pace": 1, **dict.fromkeys(ONE_A_LINE, 0)}.get(format)
                nodes = each.nodes if first is None else range(first, first + len(each.nodes))
                weights[:] = write_weights(replace(each, nodes=tuple(nodes)))
                if format not in WITH_WEIGHTS:
                    each = replace(each, weights=(Fraction(1),) * len(each.nodes))
            yield each

    with offering_only(every_pair=format in MODELS, tournaments=format == "gentourng"):
        write_instances(instances(), output, format, "--weights-out")
    if weights_out:
        write_text(weights_out, weights)


def write_instances(instances: Iterator[Instance], file: str, format: str, remedy: str) -> None:
    """Refuse whatever the format would lose. `remedy` is an option that keeps the weights."""
    many, instances = several(instances)
    if many and format not in ONE_A_LINE:
        raise InputError(f"only {' and '.join(ONE_A_LINE)} hold several graphs in one file")

    def pieces() -> Iterator[str]:
        for instance in instances:
            if instance.weighted and format not in WITH_WEIGHTS:
                raise InputError(f"{format} holds no weights: write pace or json, or use {remedy}")
            if format in MODELS:
                engine_graph(instance)  # the model is right only for quasi-transitive digraphs
                if warning := overflow_warning(instance, format):
                    note(warning)
            yield from WRITERS[format](instance)

    write_text(file, pieces())
