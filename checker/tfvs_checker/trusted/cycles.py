"""Short cycles: as witnesses for people, and as constraints for solvers."""

from collections.abc import Hashable, Iterator, Sequence

from tfvs_checker.trusted.instance import members, show
from tfvs_checker.trusted.rows import transposed


def shortened(out: Sequence[int], cycle: list[int]) -> list[int]:
    """A short cycle among a cycle's nodes, by a few searches. It starts at its lowest node."""
    for _ in range(3):
        inside = sum(1 << v for v in cycle)
        cycle = min((_cycle_through(out, v, inside) for v in cycle[:3]), key=len)
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]


def _cycle_through(out: Sequence[int], start: int, inside: int) -> list[int]:
    """A shortest cycle within `inside` through a node that lies on one. Breadth first."""
    parent, queue, unseen = {start: start}, [start], inside ^ 1 << start
    for v in queue:
        if out[v] >> start & 1:
            break
        for u in members(out[v] & unseen) if out[v] & unseen else ():
            parent[u] = v
            queue.append(u)
        unseen &= ~out[v]
    path = [v]
    while path[-1] != start:
        path.append(parent[path[-1]])
    return path[::-1]


def short_cycles(out: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Each loop, each two-cycle, and each triangle that holds no two-cycle, once."""
    yield from ((v,) for v, row in enumerate(out) if row >> v & 1)
    into = transposed(out)
    # u is the lowest node of its cycles: `>> u << u` clears the bits below it.
    for u in range(len(out)):
        yield from ((u, v) for v in members((out[u] & into[u]) >> u + 1 << u + 1))
        for z in members((into[u] & ~out[u]) >> u << u):
            between = (out[u] & ~into[u] & into[z] & ~out[z]) >> u << u
            while between:
                yield u, (v := between.bit_length() - 1), z
                between ^= 1 << v


def cycle_text(cycle: Sequence[Hashable]) -> str:
    return " -> ".join(map(show, [*cycle, cycle[0]]))
