"""tfvs explain"""

import os
from contextlib import ExitStack
from dataclasses import replace
from typing import Annotated

from typer import Exit, Option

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
    require_writable,
)
from tfvs.cli.terminal import note, print_json, progress, stop_requests, undecided_if_stopped
from tfvs.engine.meter import MEMORY
from tfvs.explaining import MAX_LISTED, explain_instance, explaining_meter
from tfvs.inputs.arguments import OWN_METHODS, chosen_k
from tfvs.solving import advising
from tfvs.views.explanation import require_known_suffix
from tfvs_checker.formats.files import located
from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import show

EPILOG = epilog(
    """
    tfvs generate banded 12 -o games.gr
    tfvs explain games.gr --list 5 -o ranking.html
    """,
    methods_section(OWN_METHODS),
)


@reading
def explain(
    reader: Reader,
    instance: InstanceFile = "-",
    outputs: Annotated[
        list[str] | None,
        Option("-o", "--output", metavar="FILE", help="Write .html or .csv too; repeatable."),
    ] = None,
    listed: Annotated[
        int,
        Option(
            "--list", metavar="N", min=0, help=f"List up to N optimal sets; at most {MAX_LISTED:,}."
        ),
    ] = 0,
    certificate_out: Annotated[
        str | None, Option("--certificate", metavar="FILE", help="Write the proof of the classes.")
    ] = None,
    json: Json = False,
    method: MethodName = "auto",
    k: AimK = None,
    epsilon: Epsilon = None,
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help="What is open by then is undecided.",
        ),
    ] = None,
    memory: Memory = MEMORY // 10**6,
    check: Check = True,
) -> None:
    """Rank the entrants, and say why each of the others is out."""
    k, meter = chosen_k(k, epsilon), explaining_meter(method, time_limit, memory, check)
    if certificate_out == "-":
        raise InputError("the table goes to standard output, so the certificate needs a file")
    for output in outputs or ():
        require_known_suffix(output)
        require_writable(output, [instance, reader.weights, certificate_out])
        if certificate_out and os.path.realpath(output) == os.path.realpath(certificate_out):
            raise InputError("it is the certificate too; write to another file", output)
    with advising(method), undecided_if_stopped(), ExitStack() as stack:
        graph = reader.one(instance)
        # Signals end the command at once, until `stoppable` starts to collect them here.
        stops: list[list[int]] = []

        def stoppable() -> None:
            stops.append(stack.enter_context(stop_requests()))

        with progress(logging=True) as watch, located(instance):
            meter = replace(meter, watch=lambda status: watch(status) or any(stops))
            found = explain_instance(graph, method, k, meter, listed, reader.unmet, stoppable)
        if certificate_out:
            found.save_certificate(certificate_out)
        beside: list[str] = []  # the files saved beside a page, as too large for it
        for output in outputs or ():
            if output.lower().endswith(".csv"):
                found.save(output)
            else:
                from tfvs.views.page import save_page  # NumPy and Jinja are slow to load

                title = "Results" if instance == "-" else show(os.path.basename(instance))
                beside += save_page(found, output, title)
    if json:
        print_json(found.as_json())
    else:
        print(found)
    note(summary(found.reading))
    for path in beside:
        note(f"too large for the page, and saved beside it: {show(path)}")
    raise Exit(3 if found.limit else 0)
