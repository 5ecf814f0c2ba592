"""tfvs validate"""

import shlex
import signal
from pathlib import Path
from typing import Annotated
from zlib import crc32

from typer import Argument, Exit, Option

from tfvs import validating
from tfvs.cli.options import Exact, Jobs, Json, K, Ratio, Seed
from tfvs.cli.terminal import note, print_json, progress
from tfvs_checker.conformance.settings import CASES, MAX_NODES
from tfvs_checker.errors import InputError
from tfvs_checker.exact import number_text, parse_number
from tfvs_checker.formats.files import write_text
from tfvs_checker.report import EXIT_CODES


def validate(
    command: Annotated[list[str], Argument(metavar="-- COMMAND...", help="The solver.")],
    exact: Exact = False,
    k: K = None,
    ratio: Ratio = None,
    unweighted: Annotated[bool, Option("--unweighted", help="Send no weights.")] = False,
    fractional: Annotated[bool, Option("--fractional", help="Send weights p/q too.")] = False,
    ties: Annotated[bool, Option("--ties", help="Send two-cycles too.")] = False,
    quasi_transitive: Annotated[
        bool, Option("--quasi-transitive", help="Send quasi-transitive digraphs too.")
    ] = False,
    hard: Annotated[bool, Option("--hard", help="Send cases with large optima too.")] = False,
    max_nodes: Annotated[int, Option(help="The most nodes to send.")] = MAX_NODES,
    max_weight: Annotated[str, Option(metavar="W", help="The largest weight to send.")] = "1e30",
    cases: Annotated[int | None, Option(help=f"Default: {CASES}, or fewer with --sigterm.")] = None,
    search: Annotated[bool, Option(help="Climb on the solver's ratio.")] = True,
    seed: Seed = 0,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For each case.")] = 10,
    sigterm: Annotated[
        float | None, Option(metavar="SECONDS", help="Ask for the answer by SIGTERM after this.")
    ] = None,
    jobs: Jobs = None,
    save: Annotated[str, Option(metavar="FOLDER", help="Where failures go.")] = "tfvs-failures",
    junit: Annotated[str | None, Option(metavar="FILE", help="Write a JUnit report.")] = None,
    json: Json = False,
) -> None:
    """Test a solver that reads PACE on standard input and prints one node a line."""
    if (cap := parse_number(max_weight)).denominator != 1:
        raise InputError("--max-weight must be a whole number")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the solvers die with us
    with progress() as watch:
        result = validating.validate(
            command,
            exact=exact,
            k=k,
            ratio=ratio,
            unweighted=unweighted,
            fractional=fractional,
            ties=ties,
            quasi_transitive=quasi_transitive,
            hard=hard,
            max_nodes=max_nodes,
            max_weight=int(cap),
            cases=cases,
            search=search,
            seed=seed,
            time_limit=time_limit,
            sigterm=sigterm,
            jobs=jobs,
            progress=watch,
        )
    if json:
        print_json(result.as_json())
    else:
        print(result)
    if junit:
        write_text(junit, [result.as_junit()])
    for failure in result.failures + result.unanswered:
        # The name follows from the content, so a later run overwrites no other failure.
        key = crc32(repr((command, failure.instance)).encode())
        folder = Path(save, f"{failure.kind}-{key:08x}")
        case, proof = (shlex.quote(str(folder / f)) for f in ("instance.gr", "certificate.json"))
        run = shlex.join(["timeout", f"{sigterm:g}", *command] if sigterm else command)
        claim = (
            f" --certificate {proof} --ratio {number_text(result.ratio)}" if result.ratio else ""
        )
        line = f"{run} < {case}"
        if failure.kind in ("cycle", "ratio", "garbage"):
            line += f" | tfvs check {case} -{claim}"
        failure.save(folder, line)
        note(f"saved in {folder}; to reproduce it:\n  {line}")
    raise Exit(EXIT_CODES[result.verdict])
