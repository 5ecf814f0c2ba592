"""tfvs claims"""

from collections import Counter
from typing import Annotated

from typer import Argument, Exit, Option

from tfvs.cli.help import epilog
from tfvs.cli.options import Jobs, Json, Reader, offering_only, reading
from tfvs.cli.terminal import print_json, progress, undecided_if_stopped
from tfvs.views.description import colouring, kind_of
from tfvs_checker.claims import results
from tfvs_checker.claims.entry import WORDS, Outcome
from tfvs_checker.trusted.errors import InputError

EPILOG = epilog(
    """
    tfvs generate paley 7 -o paley.gr
    tfvs claims paley.gr
    """
)


@reading
def claims(
    reader: Reader,
    instance: Annotated[
        str | None,
        Argument(
            metavar="INSTANCE",
            help="Test Propositions 6 and 7, Lemma 8 and Theorem 3 on this tournament.",
        ),
    ] = None,
    json: Json = False,
    only: Annotated[list[str] | None, Option(metavar="NAME", help="Run this entry alone.")] = None,
    deep: Annotated[bool, Option("--deep", help="Add the entries that take minutes.")] = False,
    cvc5: Annotated[
        bool,
        Option(
            "--cvc5",
            help="Ask cvc5 too, for 5 s a query, and fail if it contradicts Z3. "
            "Needs the extra cvc5.",
        ),
    ] = False,
    smtlib: Annotated[str | None, Option(metavar="FOLDER", help="Export the queries.")] = None,
    markdown: Annotated[bool, Option("--markdown", help="Print the ledger as a table.")] = False,
    verbose: Annotated[bool, Option("--verbose", help="List every entry too.")] = False,
    sweep: Annotated[
        int | None,
        Option(
            metavar="N",
            min=3,
            max=11,
            help="Sweep all tournaments on N nodes. Needs nauty's gentourng.",
        ),
    ] = None,
    classes: Annotated[
        int,
        Option(min=1, metavar="N", help="The res/mod classes of a sweep; always 1 below 6 nodes."),
    ] = 200,
    state: Annotated[
        str | None,
        Option(
            metavar="FILE", help="Save a sweep, and resume it if the code has not changed since."
        ),
    ] = None,
    jobs: Jobs = None,
    dask: Annotated[
        str | None,
        Option(
            metavar="ADDRESS",
            help="Sweep on a Dask cluster, whose workers have tfvs and nauty. "
            "Needs the extra dask.",
        ),
    ] = None,
) -> None:
    """Machine-check the paper's statements, each with a negative control.

    It exits 0 if all hold, 1 if one fails, and 3 if a solver cannot tell or a sweep is stopped.
    """
    # Z3 and SymPy are too slow to load for --help.
    from tfvs.views.ledger_subject import Reference, fingerprint
    from tfvs_checker.claims import ledger, own_tournament, workers
    from tfvs_checker.claims import sweep as sweeps

    if sum(map(bool, (instance, sweep, only or deep or cvc5 or smtlib or markdown))) > 1:
        raise InputError("an instance, --sweep and the ledger's options exclude one another")
    if (state or dask or jobs) and not sweep:
        raise InputError("--state, --jobs and --dask need --sweep")
    with progress() as watch:
        if instance:
            with offering_only(tournaments=True):
                graph = reader.one(instance)
            if (kind := kind_of(graph)) != "tournament":
                raise InputError(f"the claims are about tournaments, and this is: {kind}", instance)
            outcomes = list(own_tournament.outcomes(Reference(), graph, *colouring(graph)))
        elif sweep:
            place = workers.cluster(dask) if dask else workers.processes(jobs)
            with undecided_if_stopped(), place as submit:
                outcomes = sweeps.sweep(
                    Reference(), fingerprint(), sweep, classes, state, submit, watch
                )
        else:
            entries = ledger.entries(Reference(), deep or bool(only))
            if unknown := set(only or ()) - {entry.name for entry in entries}:
                raise InputError(f"the ledger has no entry {min(unknown)!r}")
            entries = [entry for entry in entries if not only or entry.name in only]
            if smtlib:
                ledger.export(entries, smtlib)
            outcomes = []
            for entry in entries:
                watch(entry.name)
                outcomes.append(ledger.run(entry, cvc5))
    failed = [outcome for outcome in outcomes if not outcome.holds]
    rows = [] if instance or sweep else results.rows(outcomes)
    if json:
        opening = {"results": [*map(vars, rows)], "coq_run": False} if rows else {}
        print_json(opening | {"claims": [*map(vars, outcomes)]})
    elif markdown and not failed:
        print(ledger.markdown(entries, outcomes), end="")
    else:
        if rows:
            _print_rows(rows)
        _print(outcomes, every=bool(verbose or only or not rows))
    if failed:
        raise Exit(3 if all(outcome.undecided for outcome in failed) else 1)


def _print_rows(rows: list[results.Row]) -> None:
    """The table of the paper's results, each with how it was checked."""
    print(f"{'result':16}{'checked by this run':34}Coq theorem, not run here")
    for row in rows:
        print(f"{row.name:16}{row.this_run:33} {row.coq or '-'}")
    print("", *results.NOTES, "", sep="\n")


def _print(outcomes: list[Outcome], every: bool) -> None:
    """The entries that fail, or `every` entry, and then the totals."""
    for each in (each for each in outcomes if every or not each.holds):
        verdict = WORDS[each.strength] if each.holds else f"FAILS ({each.problem})"
        second = f" cvc5 {each.cvc5}." if each.cvc5 else ""
        print(f"{verdict}: {each.name} [{each.results}]\n    {each.statement}")
        print(f"    {each.scope}{second}")
    held = Counter(WORDS[each.strength] for each in outcomes if each.holds)
    strengths = ", ".join(f"{strength}: {count}" for strength, count in held.items())
    total = f"{held.total()} of {len(outcomes)} hold"
    print(f"{total} ({strengths})" if held else total)
    if not every:
        print("--verbose lists these entries, each with its statement and its scope.")
