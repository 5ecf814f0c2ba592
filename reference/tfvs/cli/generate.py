"""tfvs generate"""

import json
from random import Random
from typing import Annotated

from typer import Argument, Option

from tfvs.cli.convert import write_instances
from tfvs.cli.options import Output, Seed, To
from tfvs.inputs.arguments import DEFAULT_K
from tfvs_checker.conformance import families
from tfvs_checker.enumeration import tournaments
from tfvs_checker.formats.convert import output_format
from tfvs_checker.formats.files import write_text
from tfvs_checker.trusted.errors import InputError


def generate(
    family: Annotated[
        str, Argument(help=f"{', '.join(families.FAMILIES)}; or all, for every tournament.")
    ],
    n: Annotated[int, Argument(min=0, help="The number of nodes.")],
    weights: Annotated[
        str, Option(metavar="KIND", help=f"{', '.join(families.WEIGHTS)}.")
    ] = "unit",
    seed: Seed = 0,
    shuffle: Annotated[bool, Option("--shuffle", help="Number the nodes at random.")] = False,
    count: Annotated[int, Option(min=1, help="How many, for formats of one graph a line.")] = 1,
    vectors: Annotated[
        bool, Option("--vectors", help="Write test vectors, one JSON object a line.")
    ] = False,
    k: Annotated[int, Option("-k", min=1, help="The k of the vectors' traces.")] = DEFAULT_K,
    output: Output = "-",
    to: To = None,
) -> None:
    """Write instances of a family, or test vectors for an implementation of the paper."""
    rng = Random(seed)
    instances = (families.generate(family, n, weights, shuffle, rng) for _ in range(count))
    if family == "all":
        if n > 8:
            raise InputError("past 8 nodes, take all tournaments from nauty's gentourng")
        instances = (families.dressed(out, weights, shuffle, rng) for out in tournaments(n))
    if vectors:
        from tfvs.views.vectors import vector

        write_text(output, (json.dumps(vector(each, k)) + "\n" for each in instances))
    else:
        many = output == "-" and (family == "all" or count > 1)
        format = "digraph6" if many and not to else output_format(output, to)
        write_instances(instances, output, format, "--vectors")
