"""List the entries, run them, and write them out."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tfvs_checker.claims import (
    algorithms,
    arithmetic,
    exhaustive,
    first_order,
    fixed_k,
    kernel_rules,
    witnesses,
)
from tfvs_checker.claims.entry import WORDS, Entry, Outcome, Refuted, Test
from tfvs_checker.claims.implementation import Implementation
from tfvs_checker.claims.pool import Pool
from tfvs_checker.claims.results import NOTES, rows
from tfvs_checker.claims.smt import by_cvc5, by_z3
from tfvs_checker.formats.files import located, write_text


def entries(code: Implementation, deep: bool = False) -> list[Entry]:
    """`deep` adds the entries that take minutes."""
    pool = Pool(code)
    return [
        *first_order.entries(),
        *kernel_rules.entries(),
        *arithmetic.entries(),
        *fixed_k.entries(code, deep),
        *exhaustive.entries(pool),
        *algorithms.entries(pool),
        *witnesses.entries(code),
    ]


def _tests(entry: Entry) -> Iterator[tuple[str, Test, bool]]:
    """Each test with its name, and whether its statement should be true."""
    for kind, tests in ("goal", entry.goals), ("control", entry.controls):
        yield from ((f"{kind}-{i}", test, kind == "goal") for i, test in enumerate(tests, 1))


def run(entry: Entry, second_solver: bool = False) -> Outcome:
    """Run an entry's goals and controls. A `second_solver`, cvc5, repeats its SMT queries."""
    problem, undecided = _problem(entry)
    confirmed = None
    scripts = [(test, expected) for _, test, expected in _tests(entry) if isinstance(test, str)]
    if second_solver and scripts:
        answers = [(by_cvc5(script), expected) for script, expected in scripts]
        agreeing = sum(got == expected for got, expected in answers)
        confirmed = f"confirms {agreeing} of {len(answers)}"
        if any(got not in (None, expected) for got, expected in answers):
            problem = problem or "cvc5 contradicts Z3"
            undecided = False
    described = entry.strength, entry.scope, entry.statement, entry.results
    return Outcome(entry.name, not problem, *described, problem, undecided, confirmed)


def _problem(entry: Entry) -> tuple[str | None, bool]:
    """What is wrong with an entry, if anything, and whether that is only a solver's "unknown"."""
    if not entry.goals or not entry.controls:
        return "it lacks a goal or a negative control", False
    for name, test, expected in _tests(entry):
        try:
            answer = by_z3(test) if isinstance(test, str) else test()
        except Refuted as reason:
            if expected:
                return f"{name} is false: {reason}", False
            continue
        except Exception as error:  # a broken implementation may raise anything
            return f"{name} raised {error!r}", False
        if answer is None:
            return f"{name} is undecided", True
        if answer != expected:
            return f"{name} is false" if expected else f"{name} was not refuted", False
    return None, False


def export(chosen: Sequence[Entry], folder: str) -> None:
    """One SMT-LIB 2 file for each query, with the answer that it should get."""
    with located(folder):
        Path(folder).mkdir(parents=True, exist_ok=True)
    for entry in chosen:
        for name, test, expected in _tests(entry):
            if isinstance(test, str):
                head = f"; {entry.statement}\n(set-info :status {'unsat' if expected else 'sat'})\n"
                write_text(Path(folder, f"{entry.name}.{name}.smt2"), [head, test])


def markdown(chosen: Sequence[Entry], outcomes: Sequence[Outcome]) -> str:
    """The tables in docs/ledger.md."""

    def table(head: str, body: Iterable[Sequence[str]]) -> str:
        lines = [head.split(", "), ["---"] * len(head.split(", ")), *body]
        escaped = ((cell.replace("|", "\\|") for cell in line) for line in lines)
        return "".join(f"| {' | '.join(cells)} |\n" for cells in escaped)

    results = table(
        "result, in short, checked by `tfvs claims`, proved by `make proofs`",
        ((r.name, r.statement, r.this_run, f"`{r.coq}`" if r.coq else "") for r in rows(outcomes)),
    )
    listed = table(
        "entry, result, strength, statement, scope, negative control",
        (
            (f"`{e.name}`", e.results, WORDS[e.strength], e.statement, e.scope, e.control)
            for e in chosen
        ),
    )
    notes = "".join(f"- {note}\n" for note in NOTES)
    return f"## The results\n\n{results}\n{notes}\n## The entries\n\n{listed}"
