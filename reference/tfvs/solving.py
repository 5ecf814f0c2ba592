"""`tfvs.solve`: run a method, and dress its answer as a solution with a certificate."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from tfvs.arguments import Number, chosen_k, seconds, whole_number
from tfvs.fast import engine
from tfvs.fast.bits import bitset
from tfvs.fast.completion import Arcs
from tfvs.fast.exact import Table
from tfvs.fast.graph import Graph
from tfvs.fast.meter import MEMORY, Meter
from tfvs.reading import read
from tfvs.solution import Solution
from tfvs_checker.certificate import Certificate, Part
from tfvs_checker.errors import InputError
from tfvs_checker.exact import common_denominator
from tfvs_checker.instance import Instance, show

ENGINE_METHODS = ("auto", "exact", "fast")
PAPER_METHODS = ("modified", "paper")


class NotQuasiTransitive(InputError):
    """`nodes` are u, v and z with arcs u → v → z, and no arc between u and z."""

    def __init__(self, nodes: tuple[Hashable, Hashable, Hashable]) -> None:
        u, v, z = map(show, nodes)
        super().__init__(
            f"the digraph is not quasi-transitive: it has {u} -> {v} -> {z}, "
            f"and no arc between {u} and {z}"
        )
        self.nodes, self.args = nodes, (nodes,)


def solve(
    graph: object,
    *,
    method: str = "auto",
    k: int | None = None,
    epsilon: Number | None = None,
    weights: object = None,
    time_limit: float | None = None,
    memory: int = MEMORY // 10**6,
) -> Solution:
    """A feedback vertex set of weight at most (2 + 1/k) times the optimum, with its certificate.

    `graph` and `weights` are as for `read`. k is 3, or ⌈1/epsilon⌉. The methods are "auto",
    "exact", "fast", and the paper's "modified" and "paper", which raise LimitReached past their
    limits on work. When `time_limit` seconds or `memory` megabytes cut another method short, the
    solution has the best bounds so far, and its `ratio` says what they prove.

    >>> solve([(0, 1), (1, 2), (2, 0)], weights=[3, 1, 2], method="exact").nodes
    (1,)
    """
    meter = meter_for(method, time_limit, memory)
    return solve_instance(read(graph, weights=weights), method, chosen_k(k, epsilon), meter)


def meter_for(method: str, time_limit: float | None, memory: int) -> Meter:
    """Check a method and its limits."""
    if method not in ENGINE_METHODS + PAPER_METHODS:
        raise InputError(f"the method must be one of {', '.join(ENGINE_METHODS + PAPER_METHODS)}")
    if method in PAPER_METHODS and time_limit is not None:
        raise InputError("the paper's methods have a limit on work, and take no time limit")
    return Meter(seconds(time_limit), whole_number("the memory in MB", memory, 1) * 10**6)


def engine_graph(instance: Instance) -> tuple[Graph, int]:
    """The completed instance with integer weights, and the factor that made them integers."""
    arcs = Arcs(instance.out)
    if path := arcs.open_path():
        u, v, z = (instance.nodes[node] for node in path)
        raise NotQuasiTransitive((u, v, z))
    scale = common_denominator(instance.weights)
    weights = [weight.numerator * (scale // weight.denominator) for weight in instance.weights]
    return Graph(range(len(weights)), arcs.before(), weights), scale


def solve_instance(
    instance: Instance, method: str, k: int, meter: Meter, budget: int = engine.BUDGET
) -> Solution:
    graph, scale = engine_graph(instance)
    run = trace = None
    if method in PAPER_METHODS:
        from tfvs.paper_run import run_paper  # most solves never load the reference

        removed, tables, run, trace = run_paper(instance, graph, scale, method, k)
        ranking = graph.ranking(graph.everything ^ bitset(removed))
    else:
        ranking, tables = engine.solve(graph, method, k, meter, budget)

    solution = sorted(set(range(len(graph))).difference(ranking))
    weight = instance.weight_of(solution)
    bound = Fraction(sum(table.loss for table in tables), scale)
    ratio = weight / bound if weight else Fraction(1)
    if method not in ("auto", "exact"):
        ratio = max(ratio, 2 + Fraction(1, k))  # these methods claim their guarantee
    names = tuple(instance.names[v] for v in solution)
    return Solution(
        tuple(instance.nodes[v] for v in solution),
        weight,
        bound,
        tuple(instance.nodes[v] for v in ranking),
        Certificate(names, ratio, bound, _parts(instance, graph, tables, scale), run),
        method,
        instance.description,
        meter.reached if weight > bound else None,
        trace,
    )


def _parts(
    instance: Instance, graph: Graph, tables: Iterable[Table], scale: int
) -> tuple[Part, ...]:
    # Without added arcs, before(v) is exactly the other nodes to which v has no arc.
    complete = any(
        before | out | 1 << v != graph.everything
        for v, (before, out) in enumerate(zip(graph.before, instance.out, strict=True))
    )
    return tuple(
        Part(
            tuple(instance.names[v] for v in table.nodes),
            Fraction(table.unit, scale),
            tuple(table.weights),
            table.steps,
            complete,
        )
        for table in tables
    )
