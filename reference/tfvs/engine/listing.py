"""List optimal sets, by splitting on a node on which two of them differ (Lawler, 1972)."""

from collections.abc import Callable, Iterator, Sequence

from tfvs.engine import tuning
from tfvs.engine.bits import lowest, members
from tfvs.engine.heuristics import Walk
from tfvs.engine.optima import Optima


def heaviest_sets(optima: Optima, solve: Callable[[Sequence[int]], int]) -> Iterator[int]:
    """Every heaviest acyclic set, once. `solve` gives one under other weights, or raises."""
    graph, known = optima.graph, dict.fromkeys([optima.kept, *optima.others])
    yield from known
    walk, stale = Walk(graph, optima.kept & optima.positive, slack=0), 0
    for _ in walk.moves() if optima.free else ():
        if (stale := stale + 1) > tuning.PATIENCE * len(graph):
            break
        if (kept := walk.walker.kept) not in known:
            known[kept], stale = None, 0
            yield kept

    # A part is the known sets that agree outside some open nodes. Until the classes are
    # settled, any node may be open.
    parts = [([*known], graph.everything if optima.proofs is None else optima.free)]
    while parts:
        sets, open_nodes = parts.pop()
        if len(sets) == 1:
            if not open_nodes or (other := _another(optima, sets[0], open_nodes, solve)) is None:
                continue
            yield other
            sets.append(other)
        node = 1 << lowest(sets[0] ^ sets[1])
        parts += (([s for s in sets if s & node == side], open_nodes ^ node) for side in (0, node))


def _another(
    optima: Optima, kept: int, open_nodes: int, solve: Callable[[Sequence[int]], int]
) -> int | None:
    """A heaviest acyclic set that differs from `kept`, and only on the open nodes."""
    graph = optima.graph
    for v in members(kept & open_nodes):
        if not graph.weights[v]:
            return kept ^ 1 << v
    shifted = optima.against(kept, open_nodes)
    fixed = sum(shifted) + 1  # nothing is worth the loss of such a node
    weights = [w if open_nodes >> v & 1 else fixed * (kept >> v & 1) for v, w in enumerate(shifted)]
    other = solve(weights) & (kept | open_nodes)
    return None if other == kept else other
