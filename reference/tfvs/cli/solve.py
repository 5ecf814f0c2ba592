"""tfvs solve"""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from time import monotonic
from typing import Annotated

from typer import Exit, Option

from tfvs.answers.solution import Solution
from tfvs.cli.help import epilog, methods_section
from tfvs.cli.options import (
    AimK,
    Check,
    Epsilon,
    InstanceFile,
    Json,
    Memory,
    MethodName,
    Reader,
    reading,
)
from tfvs.cli.terminal import (
    note,
    print_json,
    progress,
    several,
    stop_requests,
    undecided_if_stopped,
)
from tfvs.engine.meter import MEMORY
from tfvs.inputs.arguments import METHODS
from tfvs.solving import (
    PAPER_METHODS,
    advising,
    guarantee,
    k_of,
    meter_for,
    presentable,
    solve_instance,
)
from tfvs_checker.formats.files import located
from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import show
from tfvs_checker.trusted.numbers import number_text

EPILOG = epilog(
    """
    tfvs generate banded 12 -o games.gr
    tfvs solve games.gr --certificate proof.json
    tfvs solve games.gr --method paper -k 2 --trace
    """,
    methods_section(METHODS),
)


@reading
def solve(
    reader: Reader,
    instance: InstanceFile = "-",
    method: MethodName = "auto",
    k: AimK = None,
    epsilon: Epsilon = None,
    certificate_out: Annotated[
        str | None,
        Option(
            "--certificate", metavar="FILE", help="Write a certificate; .gz and .xz compress it."
        ),
    ] = None,
    json: Json = False,
    trace: Annotated[bool, Option("--trace", help="Show the steps.")] = False,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Stop then, and print the best set so far.")
    ] = None,
    memory: Memory = MEMORY // 10**6,
    seed: Annotated[
        int, Option(min=0, metavar="N", help="For the randomised lokshtanov-2020.")
    ] = 0,
    check: Check = True,
) -> None:
    """Find a feedback vertex set, and print it one node a line."""
    any_digraph = reader.any_digraph
    k = k_of(method, k, epsilon)
    meter = meter_for(method, time_limit, memory, any_digraph, check)
    if certificate_out == "-":
        raise InputError("the nodes go to standard output, so the certificate needs a file")
    code = 0
    with advising(method), ExitStack() as stack:
        # A signal during reading waits for the first answer, unless the input may never end.
        early = method not in PAPER_METHODS and instance != "-"
        stack.enter_context(undecided_if_stopped())
        stop = stack.enter_context(stop_requests()) if early else []
        many, instances = several(reader.each(instance))
        if many and certificate_out:
            raise InputError("it holds several graphs, and a certificate is for one", instance)
        if method not in PAPER_METHODS and not early:
            stop = stack.enter_context(stop_requests())
        for number, each in enumerate(instances, 1):
            if stop and number > 1:
                raise Exit(3)
            with progress() as watch, located(instance):
                started = meter.started if number == 1 else monotonic()
                limits = replace(meter, started=started, watch=lambda s: watch(s) or bool(stop))
                found = solve_instance(each, method, k, limits, any_digraph=any_digraph, seed=seed)
                solution = presentable(each, found, limits)
            try:
                if certificate_out:  # first, since standard output may be closed or full
                    solution.save_certificate(certificate_out)
            finally:
                if many and not json:
                    print(f"% graph {number}")
                _report(solution, json, trace)
            if solution.ratio > guarantee(method, k):
                goal = "the method's guarantee" if solution.quasi_transitive else "the ratio asked"
                note(f"undecided: the bounds do not reach {goal}")
                code = 3
    raise Exit(code)


def _report(solution: Solution, json: bool, trace: bool) -> None:
    """The nodes or the JSON go to standard output, and all else to standard error."""
    steps = _steps(solution) if trace else {}
    if json:
        print_json(solution.as_json() | ({"trace": steps} if trace else {}))
    else:
        print("".join(f"{show(node)}\n" for node in solution.nodes), end="")
        for line in _lines(steps):
            note(line)
    note(f"{solution}\n{summary(solution.reading)}")


def _steps(solution: Solution) -> Mapping[str, object]:
    """The trace. The engine has no run of the paper's, so its steps are the parts of its bound."""
    return solution.trace or {
        "parts": [
            {"nodes": list(p.nodes), "bound": number_text(p.unit * p.loss)}
            for p in solution.certificate.parts
        ]
    }


_TITLES = {
    "charges": "charge",
    "removed": "F₀",
    "residual": "residual weights",
    "classes": "colour class",
    "clique": "clique of H(T')",
    "states": "followed back",
    "exact": "Algorithm 1 removes",
    "output": "F_out",
    "parts": "part of the lower bound (--method modified or paper shows the paper's steps)",
}


def _lines(steps: Mapping[str, object]) -> Iterator[str]:
    """A trace as text: a line for each key, or for each of its items if they are steps."""
    for key, value in steps.items():
        if key == "phases" and isinstance(value, list):
            for phase in value:
                worth = f" ({phase['value']})" if "value" in phase else ""
                yield f"{phase['phase']}{worth}: {_text(phase['nodes'])}"
            continue
        itemised = key in ("charges", "classes", "states", "parts")
        for item in value if itemised and isinstance(value, list) else [value]:
            yield f"{_TITLES[key]}: {_text(item, renamed=key != 'residual')}"


def _text(value: object, renamed: bool = False) -> str:
    """A value of a trace on one line. If `renamed`, its keys give way to the paper's symbols."""
    if isinstance(value, dict):
        names = {"nodes": "S", "delta": "δ", "state": "a", "value": "M(a)"} if renamed else {}
        return ", ".join(f"{show(names.get(k, k))} = {_text(v)}" for k, v in value.items())
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else show(value)
