"""tfvs check"""

from typing import Annotated

from typer import Exit, Option

from tfvs.arguments import claimed_ratio
from tfvs.checking import Z3_SECONDS, check_instance
from tfvs.cli.options import Exact, InstanceFile, Json, K, Ratio, Reader, SolutionFile, reading
from tfvs.cli.terminal import print_json, progress
from tfvs_checker.formats.solution import read_solution
from tfvs_checker.report import EXIT_CODES


@reading
def check(
    reader: Reader,
    instance: InstanceFile,
    solution: SolutionFile = None,
    certificate: Annotated[
        str | None, Option(metavar="FILE", help="Judge by this certificate alone.")
    ] = None,
    exact: Exact = False,
    k: K = None,
    ratio: Ratio = None,
    json: Json = False,
    z3: Annotated[bool, Option("--z3", help="Take the bounds from Z3 at any size.")] = False,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help=f"For finding bounds. Default: {Z3_SECONDS} for Z3."),
    ] = None,
) -> None:
    """Judge a solution or a certificate. Only a verified claim exits 0."""
    claim = claimed_ratio(exact, k, ratio)
    graph = reader.one(instance)
    nodes = None if solution is None else read_solution(solution, graph, reader.encoding)
    with progress() as watch:
        report = check_instance(graph, nodes, certificate, claim, time_limit, z3, watch)
    if json:
        print_json(report.as_json())
    else:
        print(report)
    raise Exit(EXIT_CODES[report.verdict])
