"""tfvs validate"""

import os
import tempfile
from contextlib import suppress
from itertools import pairwise
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from tfvs import validating
from tfvs.cli.help import Command, epilog
from tfvs.cli.options import (
    AlgorithmClaim,
    AnswerFrom,
    CountFirst,
    Exact,
    Jobs,
    Json,
    K,
    Ratio,
    Reader,
    Seed,
    reading,
)
from tfvs.cli.terminal import note, progress, stop_requests, undecided_if_stopped
from tfvs.inputs.keywords import naming_flags
from tfvs_checker.conformance.reproduce import folder_name, reproduction
from tfvs_checker.conformance.settings import CASES, MAX_NODES, RUN_CASES
from tfvs_checker.formats.convert import WRITERS
from tfvs_checker.formats.files import located, write_text
from tfvs_checker.formats.options import CHOICES
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import parse_number
from tfvs_checker.trusted.report import EXIT_CODES

if TYPE_CHECKING:
    from typer._click import Context


EPILOG = epilog(
    """
    tfvs validate --exact --cases 5 -- tfvs solve {instance}
    """
)


class _BareTies(Command):
    """--ties is an option on reading if a rule follows it, and otherwise means --two-cycles."""

    def parse_args(self, ctx: "Context", args: list[str]) -> list[str]:
        for i, (word, following) in enumerate(pairwise([*args, ""])):
            if word == "--":  # the rest is the solver's command
                break
            if word == "--ties" and following not in CHOICES["ties"]:
                args[i] = "--two-cycles"
        return super().parse_args(ctx, args)


COMMAND = _BareTies


@reading
def validate(
    reader: Reader,
    command: Annotated[list[str], Argument(metavar="-- COMMAND...", help="The solver.")],
    exact: Exact = False,
    k: K = None,
    ratio: Ratio = None,
    algorithm: AlgorithmClaim = None,
    send: Annotated[
        str, Option(metavar="FORMAT", help=f"What the solver reads: {', '.join(WRITERS)}.")
    ] = "pace",
    answer_from: AnswerFrom = None,
    count_first: CountFirst = False,
    unweighted: Annotated[bool, Option("--unweighted", help="Send no weights.")] = False,
    fractional: Annotated[bool, Option("--fractional", help="Send weights p/q too.")] = False,
    two_cycles: Annotated[
        bool, Option("--two-cycles", help="Send tied pairs too. So does --ties without a rule.")
    ] = False,
    quasi_transitive: Annotated[
        bool, Option("--quasi-transitive", help="Send quasi-transitive digraphs too.")
    ] = False,
    digraphs: Annotated[
        bool,
        Option("--digraphs", help="Send any digraph without loops, the last two kinds included."),
    ] = False,
    instances: Annotated[
        str | None,
        Option(
            metavar="FOLDER",
            help="Send every file in it and its subfolders too, but hidden ones. "
            "The options for reading apply to them all.",
        ),
    ] = None,
    hard: Annotated[
        bool, Option("--hard", help="Send optima of far more than 10 nodes too.")
    ] = False,
    max_nodes: Annotated[
        int | None,
        Option(
            metavar="N",
            help=f"The largest case. Default: {MAX_NODES}. With --algorithm it is 10 to 16, "
            "but for a few easy cases of 17, 33 and 65 nodes.",
        ),
    ] = None,
    max_weight: Annotated[str, Option(metavar="W", help="The largest weight to send.")] = "1e30",
    cases: Annotated[
        int | None,
        Option(
            metavar="N",
            help=f"Default: {CASES}, or {RUN_CASES} with --algorithm; fewer with --sigterm.",
        ),
    ] = None,
    search: Annotated[bool, Option(help="Search for the solver's worst ratio.")] = True,
    seed: Seed = 0,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For each case.")] = 10,
    sigterm: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help="Then ask for the answer, by SIGTERM to the solver's process group.",
        ),
    ] = None,
    jobs: Jobs = None,
    save: Annotated[str, Option(metavar="FOLDER", help="Where failures go.")] = "tfvs-failures",
    junit: Annotated[str | None, Option(metavar="FILE", help="Write a JUnit report.")] = None,
    json: Json = False,
) -> None:
    """Test a solver that reads an instance and names the nodes to remove.

    It uses standard input and output, unless the command has {instance} or {answer}, which
    become the paths of files.

    Only cases that the format of --send holds are sent. Of those formats, pace, json and the models
    (wcnf, wcnf2022, lp) have weights. Answers count the nodes from 1, but from 0 for digraph6 and
    gentourng. The answer to a model lists its true variables.
    """
    if (cap := parse_number(max_weight)).denominator != 1:
        raise InputError("--max-weight must be a whole number")
    if junit is not None and junit != "-":
        _require_writable(junit, folder=False)
    _require_writable(save, folder=True)
    with undecided_if_stopped(), stop_requests() as stop:
        with progress(logging=True) as watch:
            result = naming_flags(validating.validate)(
                command,
                exact=exact,
                k=k,
                ratio=ratio,
                unweighted=unweighted,
                fractional=fractional,
                two_cycles=two_cycles,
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
                digraphs=digraphs,
                instances=instances,
                send=send,
                answer_from=answer_from,
                count_first=count_first,
                stop=lambda: bool(stop),
                algorithm=algorithm,
                **vars(reader),
            )
        try:
            print(dumps(result.as_json()) if json else result, flush=True)
        finally:  # the terminal may have gone
            if junit:
                write_text(junit, [result.as_junit()])
            notes = []
            for failure in result.failures + result.unanswered:
                folder = Path(save, folder_name(failure, command))
                line = reproduction(failure, folder, command, sigterm, result)
                failure.save(folder, line)
                if failure.fault and algorithm and k:
                    from tfvs.views.page import failure_page  # NumPy and Jinja are slow to load

                    page = failure_page(failure, failure.fault, Algorithm(algorithm, k), line)
                    write_text(folder / "run.html", [page])
                notes.append(f"saved in {folder}; to reproduce it:\n  {line}")
        for text in notes:
            note(text)
    raise Exit(EXIT_CODES[result.verdict])


def _require_writable(name: str, folder: bool) -> None:
    """Fail before the run, not after it. A folder is made only once there is a failure to save."""
    path = Path(os.path.realpath(name))
    with located(name):
        with suppress(FileNotFoundError):
            os.stat(name)  # refuses a name that is too long, or that leads through a file
        if folder:
            path = next(place for place in (path, *path.parents) if place.exists())
        elif path.is_dir() or name.endswith("/"):
            raise InputError("it is a folder, and a file is needed")
        elif os.path.exists(name) and not os.path.isfile(name):
            return  # a device or a pipe
        tempfile.TemporaryFile(dir=path if folder else path.parent).close()
