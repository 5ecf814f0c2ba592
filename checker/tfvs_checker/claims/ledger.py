"""List the entries, run them, and write them out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tfvs_checker.claims import (
    arithmetic,
    exhaustive,
    first_order,
    fixed_k,
    kernel_rules,
    witnesses,
)
from tfvs_checker.claims.entry import Entry, Strength, Test
from tfvs_checker.claims.smt import by_cvc5, by_z3
from tfvs_checker.claims.subject import Implementation
from tfvs_checker.formats.files import located, write_text


@dataclass(frozen=True)
class Outcome:
    """An entry's result. `problem` says why it does not hold, and `cvc5` what cvc5 made of it."""

    name: str
    holds: bool
    strength: Strength
    scope: str
    statement: str
    results: str
    problem: str | None = None
    undecided: bool = False
    cvc5: str | None = None


def entries(code: Implementation, deep: bool = False) -> list[Entry]:
    """`deep` adds the entries that take minutes."""
    return [
        *first_order.entries(),
        *kernel_rules.entries(),
        *arithmetic.entries(),
        *fixed_k.entries(code, deep),
        *exhaustive.entries(code),
        *witnesses.entries(code),
    ]


def _tests(entry: Entry) -> Iterator[tuple[str, Test, bool]]:
    """Each test with its name, and whether its statement should be true."""
    for kind, tests in ("goal", entry.goals), ("control", entry.controls):
        yield from ((f"{kind}-{i}", test, kind == "goal") for i, test in enumerate(tests, 1))


def run(entry: Entry, second_solver: bool = False) -> Outcome:
    problem, undecided = _problem(entry)
    confirmed = None
    scripts = [(test, true) for _, test, true in _tests(entry) if isinstance(test, str)]
    if second_solver and scripts:
        answers = [(by_cvc5(script), true) for script, true in scripts]
        confirmed = f"confirms {sum(got == true for got, true in answers)} of {len(answers)}"
        if any(got not in (None, true) for got, true in answers):
            problem, undecided = problem or "cvc5 contradicts Z3", False
    described = entry.strength, entry.scope, entry.statement, entry.results
    return Outcome(entry.name, not problem, *described, problem, undecided, confirmed)


def _problem(entry: Entry) -> tuple[str | None, bool]:
    """What is wrong, and whether that is only a solver's "unknown"."""
    if not entry.goals or not entry.controls:
        return "it lacks a goal or a negative control", False
    for name, test, true in _tests(entry):
        try:
            answer = by_z3(test) if isinstance(test, str) else test()
        except Exception as error:  # a broken implementation may raise anything
            return f"{name} raised {error!r}", False
        if answer is None:
            return f"{name} is undecided", True
        if answer != true:
            return f"{name} is false" if true else f"{name} was not refuted", False
    return None, False


def export(chosen: Sequence[Entry], folder: str) -> None:
    """One SMT-LIB 2 file for each query, with the answer that it should get."""
    with located(folder):
        Path(folder).mkdir(parents=True, exist_ok=True)
    for entry in chosen:
        for name, test, true in _tests(entry):
            if isinstance(test, str):
                head = f"; {entry.statement}\n(set-info :status {'unsat' if true else 'sat'})\n"
                write_text(Path(folder, f"{entry.name}.{name}.smt2"), [head, test])


def markdown(chosen: Sequence[Entry]) -> str:
    """The table in docs/ledger.md."""

    def cells(*row: str) -> str:
        return " | ".join(cell.replace("|", "\\|") for cell in row)

    rows = [
        cells("entry", "result", "strength", "statement", "scope", "negative control"),
        cells(*["---"] * 6),
        *(
            cells(f"`{e.name}`", e.results, e.strength, e.statement, e.scope, e.control)
            for e in chosen
        ),
    ]
    return "".join(f"| {row} |\n" for row in rows)
