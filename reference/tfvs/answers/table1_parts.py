"""Run an algorithm of Table 1 on an instance, and find the proofs of a bound for its set."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf, lcm
from random import Random
from time import monotonic

from tfvs.answers.refusals import with_advice
from tfvs.answers.trace import Phase, Trace
from tfvs.engine import methods
from tfvs.engine.completion import Arcs
from tfvs.engine.exact import Search
from tfvs.engine.graph import Graph
from tfvs.engine.meter import Meter, Stopped
from tfvs.engine.race import Proof
from tfvs.engine.tasks import finish
from tfvs.paper import TooMuchWork
from tfvs.table1 import HUBS, MAX_NODES, METHODS
from tfvs.table1.aprile2023 import aprile_drescher_fiorini_huynh
from tfvs.table1.cai2001 import cai_deng_zang
from tfvs.table1.lokshtanov2020 import lokshtanov_et_al
from tfvs.table1.mnich2016 import mnich_williams_vegh
from tfvs.table1.tournament import Approximation, Tournament, Weights, weight
from tfvs_checker.trusted.errors import InputError, LimitReached
from tfvs_checker.trusted.instance import Instance, members, show
from tfvs_checker.trusted.numbers import number_text

_ALGORITHMS: dict[str, Callable[[Tournament, Weights, Random], Approximation]] = {
    "cai-2001": lambda t, w, _: cai_deng_zang(t, w),
    "mnich-2016": lambda t, w, _: mnich_williams_vegh(t, w),
    "aprile-2023": lambda t, w, _: aprile_drescher_fiorini_huynh(t, w),
    "lokshtanov-2020": lokshtanov_et_al,
    "lokshtanov-2020-deterministic": lambda t, w, _: lokshtanov_et_al(t, w, None),
}
_INSTEAD = "The method auto has no such limit"
_LOOK = 0.02  # seconds between two looks at the limits, since a line of progress is slow to draw


def require_fit(instance: Instance, method: str) -> None:
    """Refuse what is no tournament, and what is past the method's limit."""
    arcs, n = Arcs(instance.out), len(instance.nodes)
    for u, (out, into, apart) in enumerate(zip(instance.out, arcs.into, arcs.apart, strict=True)):
        tied, loop = out & into, out & 1 << u
        if flaws := tied | loop | apart:
            v = members(flaws)[0]
            first, second = show(instance.nodes[u]), show(instance.nodes[v])
            arcs_between = "no arc" if apart >> v & 1 else "an arc each way"
            flaw = f"{first} has a loop" if u == v else f"{first} and {second} have {arcs_between}"
            raise with_advice(
                InputError,
                f"the method {method} needs a tournament, and {flaw}",
                "The method auto does not",
            )
    limit = METHODS[method].limit
    if n > MAX_NODES or (n > limit and Tournament(arcs.out).without_hubs(HUBS).bit_count() > limit):
        raise with_advice(
            LimitReached,
            f"the method {method} takes at most {limit} nodes, and here are {n:,}",
            _INSTEAD,
        )


def run_table1(
    instance: Instance, graph: Graph, scale: int, method: str, seed: int, meter: Meter
) -> tuple[list[int], Sequence[Proof], int, Trace]:
    """The ranking that the algorithm leaves, the proofs of a bound, their scale, and the trace."""
    looked = -inf

    def look(status: str) -> None:
        nonlocal looked
        if monotonic() > looked + _LOOK:
            meter.look(status)
            looked = monotonic()

    try:
        run = _ALGORITHMS[method](Tournament(instance.out, look), graph.weights, Random(seed))
    except Stopped:
        raise with_advice(
            LimitReached,
            f"{meter.reached} before {method} had a set",
            "The method auto always has one",
        ) from None
    except TooMuchWork as error:
        raise with_advice(LimitReached, str(error), _INSTEAD) from None

    # The algorithm's own bound is a packing: sets of nodes, each with a share of their weights. The
    # shares are fractions, and `finer` makes them whole.
    finer = lcm(*(share.denominator for _, share in run.packing))
    proofs: list[Proof] = []
    for nodes, share in run.packing:
        shares = dict.fromkeys(members(nodes), int(share * finer))
        proofs.append(finish(Search(graph.induced(shares, shares)).run()))
    bound = Fraction(sum(proof.loss for proof in proofs), finer)
    # Where the packing does not prove the algorithm's ratio, the exact search gives the bound.
    if weight(graph.weights, run.feedback_set) > METHODS[method].guarantee * bound:
        _, proofs = methods.solve(graph, "exact", k=1, meter=meter)
        finer = 1
        if not proofs:  # the optimum is 0, so no ratio could be certified
            raise LimitReached(f"{method} missed its ratio with the seed {seed}: the optimum is 0")
    ranking = graph.ranking(graph.everything ^ run.feedback_set)
    return ranking, proofs, scale * finer, _trace(instance, run, scale)


def _trace(instance: Instance, run: Approximation, scale: int) -> Trace:
    def names(nodes: int) -> list[str]:
        return [instance.names[v] for v in members(nodes)]

    phases: list[Phase] = []
    for phase in run.phases:
        phases.append({"phase": phase.name, "nodes": names(phase.nodes)})
        if phase.value is not None:
            phases[-1]["value"] = number_text(Fraction(phase.value, scale))
    return {"phases": phases, "output": names(run.feedback_set)}
