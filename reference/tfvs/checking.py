"""`tfvs.check`: hand a claim to the checker, with the engine as an untrusted prover."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf
from os import PathLike
from time import monotonic
from typing import TypeAlias, Unpack, overload

from tfvs.answers.solution import Solution
from tfvs.engine.meter import Meter
from tfvs.engine.methods import BUDGET
from tfvs.inputs.arguments import (
    DEFAULT_K,
    AlgorithmName,
    Labelled,
    Number,
    Pairs,
    claimed,
    seconds,
)
from tfvs.inputs.keywords import ReadingOptions, naming_keywords
from tfvs.reading import read, require_flat
from tfvs.solving import solve_instance
from tfvs_checker.formats.certificate import is_certificate, parse_certificate, read_certificate
from tfvs_checker.formats.dialect import PLAIN, Dialect
from tfvs_checker.formats.files import File, located, read_text
from tfvs_checker.formats.origin import other_reading
from tfvs_checker.formats.solution import solution_in
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.referee.run import Algorithm, ReportedRun, mask
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.judge import judge_certificate, judge_solution
from tfvs_checker.trusted.rejection import Rejected
from tfvs_checker.trusted.report import Report

EXACT_SECONDS = Z3_SECONDS = 60
QUICK_BUDGET = BUDGET // 100
# A check of feasibility alone adds bounds only up to these numbers of nodes, since setting up
# either search takes quadratic time or more.
QUICK_NODES, QUICK_Z3_NODES = 500, 40

_Answer: TypeAlias = Solution | Iterable[Hashable] | Mapping[str, object] | File | None


class _Keywords(ReadingOptions, total=False):
    certificate: Certificate | File | None
    exact: bool
    k: int | None
    ratio: Number | None
    time_limit: float | None
    z3: bool
    answer_from: int | None
    count_first: bool
    algorithm: AlgorithmName | None


@overload
def check(
    graph: Labelled[Label], solution: _Answer = None, **options: Unpack[_Keywords]
) -> Report[Label]: ...
@overload
def check(
    graph: Pairs[Label], solution: _Answer = None, **options: Unpack[_Keywords]
) -> Report[Label]: ...
@overload
def check(graph: File, solution: _Answer = None, **options: Unpack[_Keywords]) -> Report[str]: ...
@overload
def check(graph: object, solution: _Answer = None, **options: Unpack[_Keywords]) -> Report: ...
@naming_keywords()
def check(
    graph: object,
    solution: _Answer = None,
    *,
    certificate: Certificate | File | None = None,
    exact: bool = False,
    k: int | None = None,
    ratio: Number | None = None,
    time_limit: float | None = None,
    z3: bool = False,
    answer_from: int | None = None,
    count_first: bool = False,
    algorithm: AlgorithmName | None = None,
    **options: Unpack[ReadingOptions],
) -> Report:
    """Judge the claim that a solution is optimal, within 2+1/k or within `ratio`, on any digraph.

    With no claim given, it is the certificate's own, or else only that no cycle is left.

    Args:
        graph: Anything that `read` takes.
        solution: The nodes to remove, a path, or a Solution, which brings its certificate.
        certificate: A path or a Solution's `certificate`, to judge by alone. Without one, bounds
            come from our solver, whose proofs the kernel checks, or from Z3.
        exact, k, ratio: The claim: optimal, within 2+1/k, or within this ratio. Give at most one.
        algorithm: With k, the claim that the "paper" or the "modified" Algorithm 2 could have given
            the solution, or "1" for Algorithm 1. The solution may then be a whole run, as a Trace.
        time_limit: Seconds for finding bounds or a run. Past it the verdict is "undecided".
        z3: Take the bounds from Z3 at any size.
        answer_from: 0 or 1, if the solution numbers the nodes in their order, from this.
        count_first: The solution starts with the number of its nodes.
        **options: Those of `read`.

    >>> report = check([(0, 1), (1, 2), (2, 0)], [], k=3)
    >>> report.verdict, report.cycle
    ('refuted', (0, 1, 2))
    >>> run = {"charges": [{"nodes": [0, 1, 2], "delta": 2}], "output": [0, 1, 2]}
    >>> check([(0, 1), (1, 2), (2, 0)], run, algorithm="paper", k=1).fault.line
    9
    """
    claim = claimed(exact, k, ratio, algorithm)
    dialect = Dialect(answer_from, bool(count_first))
    # A solution of a digraph in which not everyone met asks for the reading that it was found in.
    if isinstance(solution, Solution) and not solution.quasi_transitive:
        options["any_digraph"] = True
    instance = read(graph, **options)
    if dialect != PLAIN and (solution is None or isinstance(solution, Solution)):
        raise InputError("answer_from and count_first are for a solution as a file or a list")
    if isinstance(claim, Algorithm):
        require_answer_alone(solution, certificate, z3)
        answer = run_or_nodes(solution, instance, claim, dialect, options.get("encoding"))
        return check_run(instance, answer, claim, time_limit)
    if isinstance(solution, Solution):
        if certificate is None and claim is None:
            claim = max(solution.certificate.ratio, solution.ratio)
            certificate = None if z3 else solution.certificate
        solution = solution.nodes
    if isinstance(solution, str | PathLike):
        positions, certificate = from_files(
            solution, certificate, instance, dialect, options.get("encoding")
        )
    else:
        positions = None if solution is None else _positions(solution, instance, dialect)
    return check_instance(instance, positions, certificate, claim, time_limit, z3)


def from_files(
    solution: File,
    certificate: Certificate | File | None,
    instance: Instance,
    dialect: Dialect,
    encoding: str | None,
) -> tuple[list[int] | None, Certificate | File | None]:
    """The nodes and the certificate. A file in the solution's place may be the certificate."""
    with located(solution):
        text = read_text(solution, encoding)
        if certificate is None and dialect == PLAIN and is_certificate(text):
            return None, parse_certificate(text)
        return solution_in(text, instance, dialect), certificate


def _positions(solution: object, instance: Instance, dialect: Dialect) -> list[int]:
    if not isinstance(solution, Iterable) or isinstance(solution, dict):
        raise InputError("a solution is a collection of nodes, a path or a Solution")
    require_flat(solution, "a solution")
    return dialect.positions(solution, instance)


def require_answer_alone(solution: object, certificate: object, z3: bool) -> None:
    """Refuse all but nodes or a run, as the claim of an algorithm is judged by a replay."""
    if z3:
        raise InputError("an algorithm is judged by a replay, and not by Z3")
    if solution is None or certificate is not None:
        raise InputError(
            "an algorithm is judged on nodes or a run, with no certificate. "
            "`tfvs solve --method paper --trace --json` prints a run"
        )


def run_or_nodes(
    solution: object, instance: Instance, claim: Algorithm, dialect: Dialect, encoding: str | None
) -> ReportedRun | int:
    """An answer to the claim of an algorithm: its run if it has one, or else its nodes' bitset."""
    from tfvs_checker.referee.reading import read_answer, run_of  # most users never load these

    if isinstance(solution, str | PathLike):
        return read_answer(solution, instance, encoding, dialect, claim.has_loop)
    if isinstance(solution, Solution):
        solution = solution.as_json() | {"trace": solution.trace}
    if isinstance(solution, Mapping):
        if run := run_of(solution, instance, dialect, claim.has_loop):
            return run
        solution = solution["nodes"]
    return mask(_positions(solution, instance, dialect))


def check_run(
    instance: Instance,
    answer: ReportedRun | int,
    algorithm: Algorithm,
    time_limit: float | None,
    watch: Callable[[str], bool] = lambda _: False,
) -> Report:
    """Have the referee judge an answer. A time limit takes the place of its limit on work."""
    from tfvs_checker.referee.budget import STEPS, Budget
    from tfvs_checker.referee.rules import Rules
    from tfvs_checker.referee.verdict import referee

    meter = Meter(seconds(time_limit), watch=watch)
    deadline = meter.started + (time_limit or inf)
    budget = Budget(
        inf if time_limit else STEPS, lambda task: watch(task) or monotonic() > deadline
    )
    rules = Rules(instance, algorithm, lambda part: _hints(part, meter, thorough=True), budget)
    report, _ = referee(rules, answer)
    return report


def check_instance(
    instance: Instance,
    solution: list[int] | None,
    certificate: Certificate | File | None,
    ratio: Fraction | None,
    time_limit: float | None,
    z3: bool,
    watch: Callable[[str], bool] = lambda _: False,
) -> Report:
    """Judge by the certificate if there is one, or else by bounds from the engine and from Z3.

    With no `ratio`, the claim is the certificate's own, or else feasibility alone. `watch` gets
    lines on progress, and returns True to stop.
    """
    started, time_limit = monotonic(), seconds(time_limit)
    if certificate is not None:
        if z3:
            raise InputError("a check rests on a certificate or on Z3, so give only one")
        if isinstance(certificate, str | PathLike):
            certificate = read_certificate(certificate)
        if not isinstance(certificate, Certificate):
            raise InputError("a certificate is a path, or a Solution's certificate")
        report = _judge_any_version(instance, certificate, solution, ratio)
        # A certificate may fail only because it was made for another reading of the file.
        why = None if report else other_reading(instance, certificate.origin)
        if not why:
            return report
        # A refutation stands only for a set that the user brought.
        own = solution is None or {instance.names[v] for v in solution} == {*certificate.solution}
        report = replace(report, reason=f"{why}. As read here, {report.reason}")
        return replace(report, verdict="rejected", cycle=None, lighter=None) if own else report
    if solution is None:
        raise InputError("there is nothing to check: give a solution, a certificate or both")

    def time_left() -> float:
        """The seconds for Z3. Feasibility needs no bounds, so it gets them only on request."""
        if ratio is None and not (z3 and len(instance.nodes) <= QUICK_Z3_NODES):
            return 0
        return Z3_SECONDS if time_limit is None else started + time_limit - monotonic()

    # Checking takes about as long as finding, so finding gets half of the time.
    meter = Meter(time_limit and time_limit / 2, watch=watch, started=started)
    hints = () if z3 else _hints(instance, meter, thorough=ratio is not None)
    return judge_solution(instance, solution, ratio, hints, time_left, lambda: watch("Z3"))


def _hints(instance: Instance, meter: Meter, thorough: bool) -> Iterator[Certificate]:
    """Certificates on a small budget and, if `thorough`, on the full one and then by the clock."""
    if not thorough and len(instance.nodes) > QUICK_NODES:
        return
    for effort in ("quick", "thorough", "exact") if thorough else ("quick",):
        if effort == "exact" and meter.seconds is None:
            meter = replace(meter, seconds=EXACT_SECONDS, started=monotonic())
        certificate = prove(instance, effort, replace(meter))  # a copy, as a solve changes it
        if meter.watch("checking the bounds"):  # whoever interrupts will not wait for that
            return
        yield certificate
        if meter.seconds is not None and monotonic() > meter.started + meter.seconds:
            return


def prove(instance: Instance, effort: str, meter: Meter) -> Certificate:
    """The engine's certificate for any digraph. The effort is quick, thorough or exact."""
    method = "exact" if effort == "exact" else "auto"
    budget = QUICK_BUDGET if effort == "quick" else BUDGET
    return solve_instance(instance, method, DEFAULT_K, meter, budget, any_digraph=True).certificate


def _judge_any_version(
    instance: Instance,
    certificate: Certificate,
    solution: Sequence[int] | None,
    ratio: Fraction | None,
) -> Report:
    """The judge rejects any table of steps. If some do not turn into lemmas, this says why."""
    try:
        certificate = upgraded(instance, certificate)
    except Rejected as error:
        report = judge_certificate(instance, certificate, solution, ratio)
        return replace(report, reason=str(error)) if report.verdict == "rejected" else report
    return judge_certificate(instance, certificate, solution, ratio)
