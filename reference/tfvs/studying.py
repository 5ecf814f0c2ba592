"""Tools for readers of the paper: obstructions, sweeps, and the way into `tfvs.paper`."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Unpack, overload

from tfvs import paper
from tfvs.answers.confirming import InternalError
from tfvs.answers.engine_parts import parts_of
from tfvs.engine.exact import Table
from tfvs.engine.meter import Meter, Stopped
from tfvs.engine.obstructions import CompleteLoop
from tfvs.inputs.arguments import DEFAULT_K, Labelled, Pairs, seconds, whole_number
from tfvs.inputs.keywords import ReadingOptions, naming_keywords
from tfvs.reading import read
from tfvs.solving import engine_graph
from tfvs_checker.enumeration import deletions, each_tournament
from tfvs_checker.formats.files import File
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.errors import InputError, LimitReached
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.judge import judge_certificate

OBSTRUCTION_WORK = 30_000_000  # about half a minute, unless a time limit takes its place
MAX_ENUMERATED = 13  # nodes; the tournaments on more number over 10^16


class _Keywords(ReadingOptions, total=False):
    time_limit: float | None


@overload
def obstruction(
    graph: Labelled[Label], k: int = ..., **options: Unpack[_Keywords]
) -> tuple[Label, ...] | None: ...
@overload
def obstruction(
    graph: Pairs[Label], k: int = ..., **options: Unpack[_Keywords]
) -> tuple[Label, ...] | None: ...
@overload
def obstruction(
    graph: File, k: int = ..., **options: Unpack[_Keywords]
) -> tuple[str, ...] | None: ...
@overload
def obstruction(
    graph: object, k: int = ..., **options: Unpack[_Keywords]
) -> tuple[Hashable, ...] | None: ...
@naming_keywords()
def obstruction(
    graph: object,
    k: int = DEFAULT_K,
    *,
    time_limit: float | None = None,
    **options: Unpack[ReadingOptions],
) -> tuple[Hashable, ...] | None:
    """The nodes of a loop, a two-cycle or else a member of 𝒯(2k+1), or None if there is none.

    The kernel checks a member. None rests on a complete search, which is tested and not proved.

    Raises:
        LimitReached: After about half a minute of work, or else after `time_limit` seconds.

    >>> obstruction([(0, 1), (1, 2), (2, 0)], k=1), obstruction([(0, 1), (1, 2), (2, 0)], k=2)
    ((0, 1, 2), None)
    """
    k, meter = whole_number("k", k, 1), Meter(seconds(time_limit))
    return obstruction_in(read(graph, **options), k, meter)


def obstruction_in(instance: Instance, k: int, meter: Meter) -> tuple[Hashable, ...] | None:
    """The first set that Algorithm 2 would charge under unit weights."""
    unweighted = replace(instance, weights=(Fraction(1),) * len(instance.nodes))
    graph, _ = engine_graph(unweighted)
    if instance.loops:
        return (instance.nodes[instance.loops[0]],)
    loop = CompleteLoop(graph.induced(range(len(graph))), k, meter.memory)
    budget = OBSTRUCTION_WORK if meter.seconds is None else None
    charges: list[Table] | None = None
    with suppress(Stopped):
        charges = meter.run(loop.charge_first(), loop.status, loop, budget)
    if charges is None:
        reached = meter.reached or "the limit on work was reached"
        raise LimitReached(f"{reached} before the search for an obstruction had ended")
    if not charges:
        return None
    nodes = sorted(charges[0].nodes)
    # Have the checker confirm that these nodes need so many deletions. The certificate removes
    # every node and claims a ratio that must hold, so only its lower bound is at stake.
    parts = parts_of(unweighted, graph, charges, scale=1)
    needed = Fraction(len(nodes) // 2)
    proof = Certificate(unweighted.names, Fraction(len(graph)), needed, parts)
    if len(nodes) not in (2, 2 * k + 1) or not judge_certificate(unweighted, proof, None, None):
        raise InternalError("its obstruction is none")
    return tuple(instance.nodes[v] for v in nodes)


def all_tournaments(n: int) -> Iterator[Instance[int]]:
    """Each tournament on the nodes 0 to n − 1 once, up to isomorphism.

    >>> sum(1 for _ in all_tournaments(5))
    12
    """
    if (n := whole_number("n", n, 0)) > MAX_ENUMERATED:
        raise InputError(f"all tournaments are listed only up to {MAX_ENUMERATED} nodes")
    nodes, weights = tuple(range(n)), (Fraction(1),) * n
    return (Instance(nodes, out, weights) for out in each_tournament(n))


def family_members(k: int) -> Iterator[Instance[int]]:
    """Those of `all_tournaments(2k + 1)` that are in 𝒯(2k+1).

    >>> sum(1 for _ in family_members(2))
    3
    """
    k = whole_number("k", k, 1)
    return (each for each in all_tournaments(2 * k + 1) if deletions(each.out) >= k)


@naming_keywords()
def to_paper(
    graph: object, **options: Unpack[ReadingOptions]
) -> tuple[paper.Digraph, dict[int, Fraction]]:
    """The Tournament, or else the Digraph, and the weights that `tfvs.paper` takes.

    Labels stay if all are integers, and otherwise give way to positions from 0.

    >>> tournament, weights = to_paper([("a", "b"), ("b", "c"), ("c", "a")], weights=[3, 1, 2])
    >>> paper.solve_exactly(tournament, weights).optimum.feedback_set
    frozenset({1})
    """
    instance = read(graph, **options)
    if instance.loops:
        raise InputError("tfvs.paper takes no digraph with a loop")
    numbers = [node for node in instance.nodes if isinstance(node, int)]
    if len(numbers) < len(instance.nodes):
        numbers = list(range(len(instance.nodes)))
    arcs = frozenset(Instance(tuple(numbers), instance.out, instance.weights).arcs())
    weights = dict(zip(numbers, instance.weights, strict=True))
    with suppress(ValueError):  # it is no tournament
        return paper.Tournament(frozenset(numbers), arcs), weights
    return paper.Digraph(frozenset(numbers), arcs), weights
