"""`tfvs.solve`: run a method, and dress its answer as a solution with a certificate."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Unpack, overload

from tfvs import table1
from tfvs.answers.confirming import confirmed
from tfvs.answers.engine_parts import parts_of
from tfvs.answers.loops import with_loops, without_loops
from tfvs.answers.solution import Solution
from tfvs.answers.strength import by_strength
from tfvs.engine import methods
from tfvs.engine.completion import Arcs
from tfvs.engine.exact import Search
from tfvs.engine.graph import Graph
from tfvs.engine.meter import MEMORY, Meter
from tfvs.engine.race import Proof
from tfvs.inputs.arguments import (
    Labelled,
    Method,
    Number,
    Pairs,
    chosen_k,
    method_named,
    seconds,
    whole_number,
)
from tfvs.inputs.keywords import ReadingOptions, naming_keywords
from tfvs.reading import read
from tfvs_checker.formats.advice import ToTournament
from tfvs_checker.formats.files import File
from tfvs_checker.formats.origin import origin_of
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.instance import Instance, Label, show
from tfvs_checker.trusted.numbers import common_denominator

PAPER_METHODS = ("modified", "paper")


class NotQuasiTransitive(InputError):
    """The digraph is outside the paper's class, often because a result is missing.

    Its `nodes` are u, v and z with arcs u → v → z, and no arc between u and z.
    """

    def __init__(self, nodes: tuple[Hashable, Hashable, Hashable]) -> None:
        u, v, z = map(show, nodes)
        super().__init__(
            f"the digraph is not quasi-transitive: it has {u} -> {v} -> {z}, "
            f"and no arc between {u} and {z}. A result may be missing"
        )
        self.nodes = nodes
        self.args = (nodes,)  # pickle and copy make the error anew by calling the class on these


class _Keywords(ReadingOptions, total=False):
    method: Method
    k: int | None
    epsilon: Number | None
    time_limit: float | None
    memory: int
    seed: int
    check: bool


@overload
def solve(graph: Labelled[Label], **options: Unpack[_Keywords]) -> Solution[Label]: ...
@overload
def solve(graph: Pairs[Label], **options: Unpack[_Keywords]) -> Solution[Label]: ...
@overload
def solve(graph: File, **options: Unpack[_Keywords]) -> Solution[str]: ...
@overload
def solve(graph: object, **options: Unpack[_Keywords]) -> Solution: ...
@naming_keywords()
def solve(
    graph: object,
    *,
    method: Method = "auto",
    k: int | None = None,
    epsilon: Number | None = None,
    time_limit: float | None = None,
    memory: int = MEMORY // 10**6,
    seed: int = 0,
    check: bool = True,
    **options: Unpack[ReadingOptions],
) -> Solution:
    """A feedback vertex set of weight at most (2 + 1/k) times the optimum, with its certificate.

    Args:
        graph: A path, an Instance or anything else that `read` takes.
        method: "auto" is optimal if a fixed amount of work suffices, and "exact" always. "fast" is
            the paper's Section 5 for large inputs, and "paper" and "modified" make a whole run
            of Algorithm 2. "cai-2001", "mnich-2016", "aprile-2023", "lokshtanov-2020" and
            "lokshtanov-2020-deterministic" take only tournaments, and have ratios of their own.
        k: The ratio to reach is 2 + 1/k. The default is 3.
        epsilon: In place of k, which is then ⌈1/epsilon⌉.
        time_limit: Seconds, after which "auto", "exact" and "fast" return the best set and bound
            so far. The solution's `ratio` says what they prove. The seconds cover the check too.
        memory: Megabytes for the search, with the same effect.
        seed: For the random pivots of "lokshtanov-2020".
        check: Have the checker accept the answer before it is returned.
        **options: Those of `read`. With `any_digraph`, "auto" and "exact" take a digraph that is
            not quasi-transitive. No ratio is then promised, so look at the solution's.

    Raises:
        NotQuasiTransitive: If the digraph is not, and `any_digraph` is not set.
        LimitReached: If any other method than those three passes a limit on size, work or time.
        InternalError: If the checker rejects the answer.

    >>> solve([(0, 1), (1, 2), (2, 0)], weights=[3, 1, 2], method="exact").nodes
    (1,)
    """
    any_digraph = bool(options.get("any_digraph"))
    meter = meter_for(method, time_limit, memory, any_digraph, check)
    k, seed = k_of(method, k, epsilon), whole_number("the seed", seed, 0)
    with advising(method):
        instance = read(graph, **options)
        found = solve_instance(instance, method, k, meter, any_digraph=any_digraph, seed=seed)
    return presentable(instance, found, meter)


def presentable(instance: Instance, solution: Solution, meter: Meter) -> Solution:
    """Every answer passes here on its way to the user, and is checked unless they declined."""
    solution = by_strength(instance, solution)
    if not meter.checking:
        return solution
    meter.watch("checking the proof")  # a stop is not heeded, or there would be nothing to show
    return confirmed(instance, solution)


@contextmanager
def advising(method: str) -> Iterator[None]:
    """Around reading and solving: add the method auto to each offer that this one cannot take.

    An error's offers are the sets of options that it suggests for another try.
    """
    try:
        yield
    except InputError as error:
        offers = [{"any_digraph": True}] if isinstance(error, NotQuasiTransitive) else error.offers
        error.offers = [one if _suits(one, method) else {**one, "method": "auto"} for one in offers]
        raise


def _suits(offer: Settings, method: str) -> bool:
    """Whether the method takes the digraph that these options would read."""
    if method in table1.METHODS:
        return isinstance(offer, ToTournament)
    return method in ("auto", "exact") or "any_digraph" not in offer


def guarantee(method: str, k: int) -> Fraction:
    """The ratio that a method sets out to prove."""
    if method in table1.METHODS:
        return table1.METHODS[method].guarantee
    return Fraction(1) if method == "exact" else 2 + Fraction(1, k)


def k_of(method: str, k: int | None, epsilon: Number | None) -> int:
    """The k that was asked for. A method that cannot aim at its ratio must not seem to meet it."""
    if method in table1.METHODS and (k is not None or epsilon is not None):
        ratio = guarantee(method, 1)
        raise InputError(f"the method {method} has the ratio {ratio}, and takes no k or epsilon")
    return chosen_k(k, epsilon)


def meter_for(
    method: str, time_limit: float | None, memory: int, any_digraph: bool, check: bool
) -> Meter:
    """Check a method and its limits, and start the clock on them."""
    method_named(method)
    if any_digraph and method not in ("auto", "exact"):
        needed = "tournament" if method in table1.METHODS else "quasi-transitive digraph"
        raise InputError(f"the method {method} needs a {needed}: use auto or exact")
    if not isinstance(check, bool):
        raise InputError("check must be True or False")
    megabytes = whole_number("the memory in MB", memory, 1)
    return Meter(seconds(time_limit), megabytes * 10**6, checking=check)


def engine_graph(instance: Instance, any_digraph: bool = False) -> tuple[Graph, int]:
    """The instance as the engine takes it, and the factor that made its weights integers.

    A quasi-transitive digraph is completed: the pairs that never met get arcs.
    """
    arcs = Arcs(instance.out)
    if (path := arcs.open_path()) and not any_digraph:
        u, v, z = (instance.nodes[node] for node in path)
        raise NotQuasiTransitive((u, v, z))
    scale = common_denominator(instance.weights)
    weights = [weight.numerator * (scale // weight.denominator) for weight in instance.weights]
    if path:
        return Graph.of_arcs(arcs.out, arcs.into, weights), scale
    return Graph(range(len(weights)), arcs.before(), weights), scale


@contextmanager
def loading_highs() -> Iterator[None]:
    """Around work that may turn out to need HiGHS: say why it may fail to load."""
    try:
        yield
    except ImportError as error:
        if error.name != "highspy":
            raise
        raise InputError(
            f"this needs HiGHS, and the package highspy failed to load ({error}). Before version "
            "1.16 it cannot share a process with OR-Tools: upgrade it, or use another process"
        ) from error


@loading_highs()
def solve_instance(
    instance: Instance,
    method: str,
    k: int,
    meter: Meter,
    budget: int = methods.BUDGET,
    any_digraph: bool = False,
    seed: int = 0,
    searches: list[Search | None] | None = None,
) -> Solution:
    """Run a method. The solution is not yet checked: see `presentable`.

    `budget` limits the engine's work, and `searches` collects its finished searches for reuse.
    """
    if method in table1.METHODS:
        from tfvs.answers.table1_parts import require_fit, run_table1  # these load HiGHS

        require_fit(instance, method)
    if instance.loops:
        rest = solve_instance(
            without_loops(instance), method, k, meter, budget, any_digraph, seed, searches
        )
        return with_loops(instance, rest)
    graph, scale = engine_graph(instance, any_digraph)
    origin = origin_of(instance)  # now, so that a time limit covers it
    proofs: Sequence[Proof]
    run = trace = None
    if method in PAPER_METHODS:
        from tfvs.answers.paper_parts import run_paper  # most solves never load the reference

        ranking, proofs, run, trace = run_paper(instance, graph, scale, Algorithm(method, k), meter)
    elif method in table1.METHODS:
        ranking, proofs, scale, trace = run_table1(instance, graph, scale, method, seed, meter)
    else:
        ranking, proofs = methods.solve(graph, method, k, meter, budget, searches=searches)

    solution = sorted(set(range(len(graph))).difference(ranking))
    weight = instance.weight_of(solution)
    bound = Fraction(sum(proof.loss for proof in proofs), scale)
    ratio = weight / bound if weight else Fraction(1)
    if method not in ("auto", "exact"):
        ratio = max(ratio, guarantee(method, k))  # claimed only where the bound proves it
    names = tuple(instance.names[v] for v in solution)
    return Solution(
        tuple(instance.nodes[v] for v in solution),
        weight,
        bound,
        tuple(instance.nodes[v] for v in ranking),
        Certificate(names, ratio, bound, parts_of(instance, graph, proofs, scale), run, origin),
        method_named(method),
        instance.description,
        meter.reached if weight > bound else None,
        trace,
        graph.all_met,
    )
