"""List optimal sets, by splitting on a node on which two of them differ (Lawler, 1972)."""

from collections.abc import Callable, Container, Iterator, Sequence

from tfvs.engine import tuning
from tfvs.engine.bits import descending, lowest
from tfvs.engine.heuristics import Walk
from tfvs.engine.optima import Optima


def heaviest_sets(optima: Optima, solve: Callable[[Sequence[int]], int]) -> Iterator[int]:
    """Every heaviest acyclic set, once. `solve` gives one under other weights, or raises."""
    graph, known = optima.graph, dict.fromkeys([optima.kept, *optima.others])
    yield from known
    if optima.free:
        for kept in _walked(optima, known):
            known[kept] = None
            yield kept

    # A part is the known sets that agree outside some open nodes. Until the classes are
    # settled, any node may be open.
    parts = [([*known], graph.everything if optima.proofs is None else optima.free)]
    while parts:
        sets, open_nodes = parts.pop()
        if len(sets) == 1:
            other = _another(optima, sets[0], open_nodes, solve) if open_nodes else None
            if other is None:
                continue
            yield other
            sets.append(other)
        node = 1 << lowest(sets[0] ^ sets[1])  # split into the sets without it, and those with it
        parts.append(([each for each in sets if not each & node], open_nodes ^ node))
        parts.append(([each for each in sets if each & node], open_nodes ^ node))


def _walked(optima: Optima, known: Container[int]) -> Iterator[int]:
    """The new sets that a walk among the optimal ones meets, until it has long met none."""
    walk = Walk(optima.graph, optima.kept & optima.positive, slack=0)
    stale = 0  # moves since the last new set
    for _ in walk.moves():
        stale += 1
        if stale > tuning.PATIENCE * len(optima.graph):
            return
        if walk.walker.kept not in known:
            stale = 0
            yield walk.walker.kept


def _another(
    optima: Optima, kept: int, open_nodes: int, solve: Callable[[Sequence[int]], int]
) -> int | None:
    """A heaviest acyclic set that differs from `kept`, and only on the open nodes, or None."""
    graph = optima.graph
    for v in descending(kept & open_nodes):
        if not graph.weights[v]:  # dropping it costs nothing
            return kept ^ 1 << v
    # Weigh the open nodes slightly against `kept`, and pin the others to what it does with them.
    weights = optima.against(kept, open_nodes)
    vital = sum(weights) + 1  # nothing is worth the loss of such a node
    for v in descending(graph.everything & ~open_nodes):
        weights[v] = vital if kept >> v & 1 else 0
    other = solve(weights) & (kept | open_nodes)
    return None if other == kept else other
