"""tfvs check"""

from contextlib import ExitStack
from functools import partial
from typing import Annotated

from typer import Exit, Option

from tfvs.checking import (
    Z3_SECONDS,
    check_instance,
    check_run,
    from_files,
    require_answer_alone,
    run_or_nodes,
)
from tfvs.cli.help import epilog
from tfvs.cli.options import (
    AlgorithmClaim,
    AnswerFrom,
    CountFirst,
    Exact,
    InstanceFile,
    Json,
    K,
    Ratio,
    Reader,
    SolutionFile,
    reading,
)
from tfvs.cli.terminal import note, print_json, progress, stop_requests, undecided_if_stopped
from tfvs.inputs.arguments import claimed
from tfvs_checker.formats.certificate import read_origin
from tfvs_checker.formats.dialect import PLAIN, Dialect
from tfvs_checker.formats.files import File
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, show
from tfvs_checker.trusted.report import EXIT_CODES

EPILOG = epilog(
    """
    tfvs generate banded 12 -o games.gr
    tfvs solve games.gr --certificate proof.json > answer.txt
    tfvs check games.gr answer.txt --exact
    tfvs check games.gr proof.json
    """
)


def _read(reader: Reader, instance: str, proof: str | None) -> Instance:
    """The instance. If it needs options, the error names those that the certificate notes.

    They are never applied, since a certificate must not choose the instance that it is judged on.
    """
    try:
        return reader.one(instance)
    except InputError as error:
        if error.offers and proof and (options := _noted_options(proof)):
            error.offers = ()  # most would give another instance than the certificate's
            error.cause += f". The certificate was made with {show(options[:500])}"
        raise


def _noted_options(proof: str) -> str | None:
    try:
        origin = read_origin(proof)
    except InputError:
        return None
    return origin.options if origin else None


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
    algorithm: AlgorithmClaim = None,
    json: Json = False,
    z3: Annotated[bool, Option("--z3", help="Take the bounds from Z3 at any size.")] = False,
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS", help=f"For finding bounds. Default: {Z3_SECONDS} for each search."
        ),
    ] = None,
    answer_from: AnswerFrom = None,
    count_first: CountFirst = False,
) -> None:
    """Judge a solution, a run or a certificate. Only a verified claim exits 0."""
    claim, dialect = claimed(exact, k, ratio, algorithm), Dialect(answer_from, count_first)
    if solution is None and dialect != PLAIN:
        raise InputError("--answer-from and --count-first are for a solution file")
    if algorithm:
        require_answer_alone(solution, certificate, z3)
    with undecided_if_stopped(), ExitStack() as stack:
        graph = _read(reader, instance, certificate or solution)
        nodes = None
        proof: Certificate | File | None = certificate
        if isinstance(claim, Algorithm):
            answer = run_or_nodes(solution, graph, claim, dialect, reader.encoding)
            judge = partial(check_run, graph, answer, claim, time_limit)
        else:
            if solution is not None:
                nodes, proof = from_files(solution, proof, graph, dialect, reader.encoding)
            judge = partial(check_instance, graph, nodes, proof, claim, time_limit, z3)
        # Only a search has something to report when it is stopped.
        stop = stack.enter_context(stop_requests()) if proof is None else []
        watch = stack.enter_context(progress())
        report = judge(lambda status: watch(status) or bool(stop))
    if json:
        print_json(report.as_json())
    else:
        print(report)
    if nodes and not count_first:
        first = dialect.named(graph).names[nodes[0]]
        if first == str(len(nodes) - 1):
            note(
                f"note: the solution's first word, {first}, was read as a node. "
                "If it counts the nodes after it, add --count-first"
            )
    raise Exit(EXIT_CODES[report.verdict])
