"""Growing an acyclic set in any digraph: add each candidate in turn that closes no cycle."""

from collections.abc import Iterable, Sequence
from functools import reduce
from graphlib import TopologicalSorter
from operator import or_

from tfvs.engine import tuning
from tfvs.engine.bits import bitset, descending, highest, transpose


def grown(out: Sequence[int], into: Sequence[int], acyclic: int, candidates: Iterable[int]) -> int:
    """Add each candidate in turn that keeps the set acyclic, by one search for each."""
    for v in candidates:
        if not _closes_cycle(out, into, v, acyclic):
            acyclic |= 1 << v
    return acyclic


def grown_in_batches(
    heads: Sequence[Sequence[int]],
    acyclic: int,
    candidates: Iterable[int],
    size: int = tuning.BATCH,
) -> int:
    """The same set as `grown`, from one pass over the arcs for each batch of candidates.

    `heads[v]` lists v's out-neighbours. The pass finds which candidates have a path to which
    through the set so far. The searches then run on those paths as arcs, in a digraph no larger
    than the batch.
    """
    kept = set(descending(acyclic))
    waiting = [v for v in dict.fromkeys(candidates) if v not in kept]
    for start in range(0, len(waiting), size):
        batch = waiting[start : start + size]
        reached = [0] * len(heads)  # the candidates at which the paths from each node end
        for i, v in enumerate(batch):
            reached[v] = 1 << i
        inside = {u: kept.intersection(heads[u]) for u in kept}
        # A node reaches the union of what its heads reach. This is a hot loop, and so is tight.
        for u in TopologicalSorter(inside).static_order():  # heads come before their tails
            reached[u] = reduce(or_, map(reached.__getitem__, heads[u]), 0)
        out = [reduce(or_, map(reached.__getitem__, heads[v]), 0) for v in batch]
        loopless = (i for i, row in enumerate(out) if not row >> i & 1)
        kept.update(batch[i] for i in descending(grown(out, transpose(out), 0, loopless)))
    return bitset(kept)


def _closes_cycle(out: Sequence[int], into: Sequence[int], v: int, acyclic: int) -> bool:
    """Search forward and backward from v in turns, until the two meet or one runs dry."""
    ahead = forward = out[v] & acyclic  # the nodes reached, and those of them still to visit
    behind = backward = into[v] & acyclic
    while forward and backward and not ahead & behind:
        u, z = highest(forward), highest(backward)
        forward ^= 1 << u
        forward |= out[u] & acyclic & ~ahead
        ahead |= forward
        backward ^= 1 << z
        backward |= into[z] & acyclic & ~behind
        behind |= backward
    return bool(ahead & behind)
