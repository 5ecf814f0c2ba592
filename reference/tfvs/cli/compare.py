"""tfvs compare"""

import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from json import dumps
from random import Random
from typing import Annotated

from typer import Argument, Exit, Option

from tfvs.cli.help import epilog, methods_section
from tfvs.cli.options import (
    AnswerFrom,
    CountFirst,
    Json,
    Reader,
    reading,
    require_readable,
    require_writable,
)
from tfvs.cli.terminal import note, print_json, progress, several, undecided_if_stopped
from tfvs.comparing import Comparison, Contest
from tfvs.inputs.arguments import DEFAULT_K, METHODS, seconds
from tfvs.views import comparison as view
from tfvs_checker.conformance import families
from tfvs_checker.conformance.convention import Convention
from tfvs_checker.formats.convert import WRITERS
from tfvs_checker.formats.dialect import Dialect
from tfvs_checker.formats.files import write_text
from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.errors import InputError, needing
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt

_PICTURES = ".svg", ".png"

EPILOG = epilog(
    """
    tfvs compare --family banded --sizes 9 --methods fast,paper,cai-2001
    """,
    methods_section(METHODS),
)


@reading
def compare(
    reader: Reader,
    words: Annotated[
        list[str] | None,
        Argument(metavar="[FILE...] [-- COMMAND...]", help="Instances, and your own solver."),
    ] = None,
    family: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Instances from tfvs generate. --weights then names a kind, such as uniform.",
        ),
    ] = None,
    sizes: Annotated[
        str | None, Option(metavar="N,...", help="Their numbers of nodes. Default: 11,19.")
    ] = None,
    count: Annotated[int, Option(min=1, metavar="N", help="How many of each size.")] = 1,
    methods: Annotated[
        str | None, Option(metavar="NAME,...", help="Some of the methods below. Default: all.")
    ] = None,
    k: Annotated[int, Option("-k", min=1, metavar="K", help="Ours aim at 2+1/K.")] = DEFAULT_K,
    seed: Annotated[
        int, Option(min=0, metavar="N", help="For the family and the randomised method.")
    ] = 0,
    time_limit: Annotated[
        float,
        Option(metavar="SECONDS", help="For each run."),
    ] = 60,
    json: Json = False,
    outputs: Annotated[
        list[str] | None,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Write .json (exact), .csv (decimals), .svg or .png; repeatable.",
        ),
    ] = None,
    send: Annotated[
        str, Option(metavar="FORMAT", help=f"What your solver reads: {', '.join(WRITERS)}.")
    ] = "pace",
    answer_from: AnswerFrom = None,
    count_first: CountFirst = False,
) -> None:
    """Run every method, and your solver, and compare their weights with the optimum.

    Our times include finding the certificate, and yours includes starting the program. It exits 1
    if your solver failed, and 3 after Ctrl-C, which keeps the finished rows.
    """
    files, command = _split(words or [])
    chosen, convention = _methods(methods), Convention(send, Dialect(answer_from, count_first))
    seconds(time_limit)
    for output in outputs or ():
        _require_usable(output, [reader.weights, *files, *command])
    if command and not shutil.which(command[0]):
        raise InputError(f"cannot run {excerpt(command[0])}: there is no such program")
    if not files and family is None:
        raise InputError("name some files, or a family, as in: tfvs compare --family random")
    if family is None and (sizes is not None or count > 1):
        raise InputError("--sizes and --count are for a --family")
    if files and family is not None:
        raise InputError("give files or a --family, not both")

    done: list[Comparison] = []
    with undecided_if_stopped():
        if family is None:  # all are read first, so that a bad file costs no waiting
            instances = list(_read(files, reader))
        else:
            instances = list(_generated(family, sizes, count, reader.weights or "unit", seed))
        try:
            for number, (name, instance) in enumerate(instances, 1):
                with progress(logging=True) as watch:
                    place = f"instance {number:,} of {len(instances):,}"
                    contest = Contest(
                        chosen, k, seed, time_limit, command, convention, watch, place
                    )
                    done.append(contest.compare(name, instance))
                if done[-1].rows and not json:
                    if number > 1:
                        print()
                    print(view.table(done[-1]), end="", flush=True)
                    if family is None:
                        note(summary(instance.description))
                if done[-1].interrupted:
                    raise KeyboardInterrupt
        finally:  # an interruption loses no finished row
            if shown := [each for each in done if each.rows]:
                cut = len(done) < len(instances) or done[-1].interrupted
                _report(shown, cut, json, outputs or [])
    failed = any(row.outcome == "failed" for each in done for row in each.rows)
    raise Exit(1 if failed else 0)


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """The files and the command. The parser has dropped the -- between them."""
    for i in (i for i, word in enumerate(sys.argv) if word == "--"):
        if not (command := sys.argv[i + 1 :]):
            raise InputError("a solver's command must follow --")
        if words[-len(command) :] == command:
            return words[: -len(command)], command
    return words, []


def _methods(names: str | None) -> Sequence[str]:
    chosen = METHODS if names is None else [name.strip() for name in names.split(",")]
    if unknown := [name for name in chosen if name not in METHODS]:
        raise InputError(f"{excerpt(unknown[0])} is none of the methods {', '.join(METHODS)}")
    return list(dict.fromkeys(chosen))


def _require_usable(output: str, inputs: list[object]) -> None:
    """Refuse an output that could not be written, before any method runs."""
    if not output.lower().endswith((".json", ".csv", *_PICTURES)):
        raise InputError("the name must end in .json, .csv, .svg or .png", output)
    require_writable(output, inputs)
    if output.lower().endswith(_PICTURES):
        with needing("draw", "a plot"):
            import tfvs.views.comparison_plot  # noqa: F401


def _read(files: list[str], reader: Reader) -> Iterator[tuple[str, Instance]]:
    require_readable([*files, reader.weights])
    for file in files:
        many, instances = several(reader.each(file))
        name = "standard input" if file == "-" else file
        for number, instance in enumerate(instances, 1):
            yield _numbered(name, number, many), instance


def _generated(
    family: str, sizes: str | None, count: int, weights: str, seed: int
) -> Iterator[tuple[str, Instance]]:
    """Those of `tfvs generate FAMILY N --shuffle`, with the same weights, seed and count."""
    for size in ("11,19" if sizes is None else sizes).split(","):
        if not re.fullmatch("[0-9]{1,9}", size.strip()):
            raise InputError("--sizes takes whole numbers between commas, as in 10,20,30")
        rng = Random(seed)
        for number in range(1, count + 1):
            name = _numbered(f"{family}-{weights}-n{int(size)}", number, count > 1)
            instance = families.generate(family, int(size), weights, shuffle=True, rng=rng)
            yield name, replace(instance, reading=f"generated with the seed {seed}")


def _numbered(name: str, number: int, many: bool) -> str:
    return f"{name}, graph {number}" if many else name


def _report(done: list[Comparison], interrupted: bool, json: bool, outputs: list[str]) -> None:
    """Write the files, and print the JSON or else the summary of several instances."""
    document = view.as_json(done, interrupted)
    for output in outputs:  # first, since standard output may be closed or full
        if output.lower().endswith(_PICTURES):
            from tfvs.views.comparison_plot import plot

            plot(done, output)
        elif output.lower().endswith(".csv"):
            write_text(output, [view.as_csv(done)])
        else:
            write_text(output, [dumps(document), "\n"])
    if json:
        print_json(document)
    elif len(done) > 1:
        print(f"\n{view.summary(done)}", end="")
