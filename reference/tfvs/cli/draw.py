"""tfvs draw"""

from typing import Annotated

from typer import Option

from tfvs.cli.help import epilog
from tfvs.cli.options import InstanceFile, Output, Reader, SolutionFile, offering_only, reading
from tfvs.cli.terminal import note
from tfvs.drawing import draw_instance
from tfvs_checker.trusted.account import summary

EPILOG = epilog(
    """
    tfvs generate banded 12 -o games.gr
    tfvs draw games.gr -o games.svg
    """
)


@reading
def draw(
    reader: Reader,
    instance: InstanceFile,
    output: Output,
    solution: SolutionFile = None,
    view: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="ranking, the default up to 30 nodes; triangles, which is the paper's H(T) "
            "with its colour classes and a largest clique; or matrix, "
            "the only one past 100 nodes.",
        ),
    ] = None,
) -> None:
    """Draw an instance with a solution, by default our own, as SVG or PNG."""
    with offering_only(every_pair=view == "triangles"):
        graph = reader.one(instance)
    draw_instance(graph, solution, view, output, reader.encoding)
    note(summary(graph.description))
