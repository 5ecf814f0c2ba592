"""Statements as SMT-LIB 2 text, and the two solvers that decide them."""

from collections.abc import Mapping, Sequence

import z3

from tfvs_checker.trusted.errors import needing

_MILLISECONDS = 3_600_000  # a safety net: reaching it is "unknown", which never passes
_CVC5_MILLISECONDS = 5_000


def implication(
    preamble: str, hypotheses: Mapping[str, str], conclusions: Sequence[str], drops: Sequence[str]
) -> tuple[list[str], list[str]]:
    """The goals, and the controls: without each of `drops`, and with "false" as the conclusion."""

    def script(conclusion: str, dropped: str = "") -> str:
        facts = (
            f"(assert {fact}) ; {name}" for name, fact in hypotheses.items() if name != dropped
        )
        return "\n".join(
            ["(set-logic ALL)", preamble, *facts, f"(assert (not {conclusion}))", "(check-sat)\n"]
        )

    together = f"(and true {' '.join(conclusions)})"
    return [*map(script, conclusions)], [*(script(together, d) for d in drops), script("false")]


def by_z3(script: str) -> bool | None:
    """True for unsat, False for sat, None for unknown."""
    context = z3.Context()
    # The scripts of finite.py name the logic QF_UF at their start. They suit Z3's SAT solver.
    solver = z3.SolverFor("QF_FD", context) if "QF_UF" in script[:20] else z3.Solver(ctx=context)
    solver.set("timeout", _MILLISECONDS)
    solver.from_string(script)
    answer = solver.check()
    if answer == z3.unknown and "interrupted" in solver.reason_unknown():
        raise KeyboardInterrupt
    return {"unsat": True, "sat": False}.get(str(answer))


def by_cvc5(script: str) -> bool | None:
    """As `by_z3`, but it gives up after a few seconds."""
    with needing("cvc5"):
        import cvc5
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(_CVC5_MILLISECONDS))
    if "declare-sort" in script:
        solver.setOption("finite-model-find", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "entry")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return {"unsat": True, "sat": False}.get(answer.strip())
