"""`tfvs.validate`: hand a solver to the harness, with the engine as an untrusted prover."""

import os
from collections.abc import Callable, Hashable, Iterable, Sequence

from tfvs.arguments import DEFAULT_K, Number, claimed_ratio, seconds, whole_number
from tfvs.fast.meter import Meter
from tfvs.solution import Solution
from tfvs.solving import solve_instance
from tfvs_checker.conformance.results import Validation
from tfvs_checker.conformance.settings import CASES, MAX_NODES, MAX_WEIGHT, Settings
from tfvs_checker.errors import InputError
from tfvs_checker.instance import Instance


def validate(
    solver: Callable[[Instance], Iterable[Hashable] | Solution] | Sequence[str],
    *,
    exact: bool = False,
    k: int | None = None,
    ratio: Number | None = None,
    unweighted: bool = False,
    fractional: bool = False,
    ties: bool = False,
    quasi_transitive: bool = False,
    hard: bool = False,
    max_nodes: int = MAX_NODES,
    max_weight: int = MAX_WEIGHT,
    cases: int | None = None,
    search: bool = True,
    seed: int = 0,
    time_limit: float = 10,
    sigterm: float | None = None,
    jobs: int | None = None,
    progress: Callable[[str], object] = lambda _: None,
) -> Validation:
    """Look for a case on which a solver breaks its claim, and shrink it.

    The solver is a function from an Instance to the nodes to remove, or the words of a command.
    `time_limit`, `sigterm` and `jobs` apply to commands alone. The arguments are the options of
    `tfvs validate`, and `progress` gets a line of text now and then.

    >>> result = validate(lambda instance: instance.nodes, k=3, cases=50)
    >>> result.verdict, result.failures[0].instance
    ('refuted', '1 0 0\\n\\n')
    """
    from tfvs_checker.conformance.harness import Harness  # too slow to load for every solve
    from tfvs_checker.conformance.runner import Command, Function

    claim = claimed_ratio(exact, k, ratio)
    if unweighted and fractional:
        raise InputError("give unweighted or fractional, not both")
    caps = whole_number("max_nodes", max_nodes, 0), whole_number("max_weight", max_weight, 1)
    if max_weight > 10**1000:
        raise InputError("max_weight is past the limit of 10^1000")
    if seconds(sigterm) and cases is None:  # such a solver uses all of its time in every case
        cases = max(50, min(CASES, int(120 / (sigterm or 1))))
    cases = whole_number("cases", CASES if cases is None else cases, 1)
    jobs = whole_number("jobs", (os.cpu_count() or 1) if jobs is None else jobs, 1)

    run: Command | Function
    if callable(solver):
        run, jobs = Function(lambda instance: _nodes(solver(instance))), 1
    elif isinstance(solver, list | tuple) and solver:
        run = Command([os.fspath(word) for word in solver], seconds(time_limit) or 10, sigterm)
    else:
        raise InputError("a solver is a function, or a command as a list of words")
    harness = Harness(
        run,
        lambda case: solve_instance(case, "exact", DEFAULT_K, Meter()).certificate,
        claim,
        Settings(unweighted, fractional, ties, quasi_transitive, hard, *caps),
        jobs,
        progress,
    )
    return harness.run(cases, search, whole_number("the seed", seed, 0))


def _nodes(answer: Iterable[Hashable] | Solution) -> Iterable[Hashable]:
    return answer.nodes if isinstance(answer, Solution) else answer
