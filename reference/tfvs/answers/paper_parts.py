"""Run Algorithm 2 on an instance, and turn its run into tables and a trace.

The reference, `tfvs.paper`, makes a *literal* run wherever its limits allow. The engine makes all
others. A *table* is the engine's proof of the weight that some nodes must lose.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import comb

from tfvs import paper
from tfvs.answers.refusals import with_advice
from tfvs.answers.trace import Trace
from tfvs.engine import tuning
from tfvs.engine.bits import bitset
from tfvs.engine.cliques import dilworth
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.meter import Meter, Stopped
from tfvs.engine.obstructions import CompleteLoop
from tfvs.engine.tasks import finish
from tfvs.paper.work import require_few_nodes, require_few_subsets
from tfvs_checker.referee.run import Algorithm, State
from tfvs_checker.trusted.certificate import RunRecord
from tfvs_checker.trusted.errors import LimitReached
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import number_text

_LITERAL_SECONDS = 30  # the most that the reference takes within its limits on work


@dataclass(frozen=True)
class _Steps:
    """A run, in the instance's numbering. Each charge's table has δ as its unit."""

    charges: list[Table]
    residual: Table
    classes: Sequence[Sequence[int]]
    clique: Iterable[int]
    states: Sequence[State]


def paper_digraph(out: Sequence[int]) -> paper.Digraph:
    """An instance's rows as the reference takes it: nodes are positions."""
    arcs = frozenset((u, v) for u, row in enumerate(out) for v in members(row))
    return paper.Digraph(frozenset(range(len(out))), arcs)


def run_paper(
    instance: Instance, graph: Graph, scale: int, algorithm: Algorithm, meter: Meter
) -> tuple[list[int], list[Table], RunRecord, Trace]:
    """The ranking, a table for each charge and for the residual, the record, and the trace."""
    steps = None
    with suppress(paper.TooMuchWork):
        if _has_time_for_literal(len(graph), algorithm, meter):
            steps = _literal_run(instance, graph, scale, algorithm)
    if steps is None:
        with suppress(Stopped):
            steps = _searched_run(graph, scale, algorithm, meter)
    if steps is None:
        raise with_advice(
            LimitReached,
            f"{meter.reached} before {algorithm.name} had a set",
            "The method auto always has one",
        )
    trace = _trace(instance, steps, scale)
    classes = tuple(map(tuple, trace["classes"]))
    record = RunRecord(algorithm.name, algorithm.k, classes, tuple(trace["clique"]))
    ranking = graph.ranking(bitset(state.pred for state in steps.states))
    return ranking, [*steps.charges, steps.residual], record, trace


def literal_trace(instance: Instance, graph: Graph, scale: int, algorithm: Algorithm) -> Trace:
    """The reference's own run. Raises LimitReached past its limits on work."""
    try:
        return _trace(instance, _literal_run(instance, graph, scale, algorithm), scale)
    except paper.TooMuchWork as error:
        raise LimitReached(str(error)) from None


def _has_time_for_literal(n: int, algorithm: Algorithm, meter: Meter) -> bool:
    """Whether the reference would end in time, which must be foreseen: it never looks at a clock.

    Its loops take about n microseconds for each subset.
    """
    if meter.seconds is None or meter.seconds >= _LITERAL_SECONDS:
        return True
    require_few_nodes(n)
    subsets = sum(comb(n, size) for size in range(1 + max(algorithm.sizes(n), default=n)))
    return n * subsets <= (meter.seconds + tuning.GRACE) * 10**6


def _literal_run(instance: Instance, graph: Graph, scale: int, algorithm: Algorithm) -> _Steps:
    """The reference's run. Raises TooMuchWork, if possible before its first, cubic, steps."""
    n = len(graph)
    require_few_nodes(n)
    untied = sum(1 for v in range(n) if graph.weights[v] and not graph.ties[v])
    require_few_subsets(untied, algorithm.sizes(n))
    run_on = paper.algorithm2 if algorithm.name == "paper" else paper.modified_algorithm2
    digraph, weights = paper_digraph(instance.out), dict(enumerate(instance.weights))
    run = paper.solve_quasi_transitive(digraph, weights, algorithm.k, run_on)

    def table(shares: Mapping[int, Fraction]) -> Table:
        scaled = {v: int(share * scale) for v, share in shares.items()}
        return finish(Search(graph.induced(shares, scaled)).run())

    exact = run.residual
    return _Steps(
        [table(dict.fromkeys(charge.nodes, charge.delta)) for charge in run.charges],
        table(exact.weights),
        exact.colouring.classes,
        exact.colouring.clique,
        [State(step.state, step.value, step.node) for step in exact.optimum.steps],
    )


def _searched_run(graph: Graph, scale: int, algorithm: Algorithm, meter: Meter) -> _Steps | None:
    """The engine's run. None if the memory runs out, or no time would be left to check it."""
    positive = graph.induced(v for v, weight in enumerate(graph.weights) if weight)  # lines 4 to 7
    loop = CompleteLoop(positive, algorithm.k, meter.memory)
    if not meter.run(loop.charge_all(algorithm.sizes(len(positive))), loop.status, loop):
        return None
    meter.reserve += meter.check_seconds(loop.charges)

    rest = positive.induced(members(loop.remaining), loop.residual)  # line 18
    search = Search(rest)

    def status() -> str:
        return f"line 19: {len(search.reach):,} of {len(rest):,} nodes bounded"

    if not (table := meter.run(search.run(), status, search)):
        return None
    if not meter.keep_back(meter.check_seconds([table])):
        return None
    chains, clique = dilworth(rest)
    chains.sort(key=lambda chain: rest.ids[chain[0]])
    return _Steps(
        loop.charges,
        table,
        [[rest.ids[v] for v in chain] for chain in chains],
        rest.identify(clique),
        _way_back(rest, chains, rest.locate(table.kept), scale),
    )


def _way_back(rest: Graph, classes: Sequence[Sequence[int]], kept: int, scale: int) -> list[State]:
    """The states through which Algorithm 1 would follow a heaviest transitive set."""
    colours = [bitset(nodes) for nodes in classes]
    states, block, value = [], rest.everything, rest.weight(kept)
    for v in reversed(rest.ranking(kept)):
        lengths = tuple((colour & block).bit_count() for colour in colours)
        states.append(State(lengths, Fraction(value, scale), rest.ids[v]))
        block &= rest.before[v]
        value -= rest.weights[v]
    return states


def _trace(instance: Instance, steps: _Steps, scale: int) -> Trace:
    """A run under the instance's names, and in its own units of weight."""

    def names(nodes: Iterable[int]) -> list[str]:
        return [instance.names[v] for v in nodes]

    def number(units: int) -> str:
        return number_text(Fraction(units, scale))

    residual = steps.residual
    left = dict(sorted(zip(residual.nodes, residual.weights, strict=True)))
    everything, kept = set(range(len(instance.nodes))), {state.pred for state in steps.states}
    return {
        "charges": [
            {"nodes": names(sorted(charge.nodes)), "delta": number(charge.unit)}
            for charge in steps.charges
        ],
        "removed": names(sorted(everything.difference(left))),
        "residual": {instance.names[v]: number(residual.unit * left[v]) for v in left},
        "classes": [names(nodes) for nodes in steps.classes],
        "clique": names(sorted(steps.clique)),
        "states": [
            {"state": list(s.state), "value": number_text(s.value), "pred": instance.names[s.pred]}
            for s in steps.states
        ],
        "exact": names(v for v in left if v not in kept),
        "output": names(sorted(everything - kept)),
    }
