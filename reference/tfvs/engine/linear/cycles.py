"""Cycle inequalities: every cycle loses a node. `values[v]` is a fractional solution's r(v).

A broken one is a cycle shorter than 1 under those lengths (Grötschel, Jünger and Reinelt, 1985).
"""

from bisect import bisect_left
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate

from tfvs.engine.bits import beyond, bitset, descending, highest, neighbours
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact, cycle
from tfvs.engine.linear.tuning import BROKEN
from tfvs.engine.tasks import Task


def step_cost(graph: Graph) -> int:
    """The work of a step that handles a few of this graph's bitsets."""
    return 1 + len(graph) // tuning.BITS_A_UNIT


def short_cycles(graph: Graph, values: Sequence[float]) -> Task[list[Fact]]:
    """Broken two-cycles and triangles: the worst few with their first node at each node."""
    order = sorted(range(len(graph)), key=values.__getitem__)
    rising = [values[v] for v in order]
    least = list(accumulate((1 << v for v in order), initial=0))  # the i nodes of least value
    each, cost = tuning.CYCLES_A_NODE, step_cost(graph)
    found: list[Fact] = []
    for v in order:
        room = 1 - BROKEN - values[v]
        # The first node of a cycle has an arc from a later one.
        later = graph.into[v] & least[bisect_left(rising, room)] & beyond(v)
        onward = graph.out[v] & graph.after[v] & beyond(v)
        broken: list[tuple[float, tuple[int, ...]]] = []
        for u in descending(later):
            if graph.out[v] >> u & 1:
                broken.append((values[u] - 1, (v, u)))  # a two-cycle, which sorts before triangles
                continue
            third = onward & graph.into[u] & graph.before[u]
            cheap = bisect_left(rising, room - values[u])  # so many nodes would break the triangle
            if third & least[cheap]:
                # Find by bisection the first of the growing sets `least` that meets `third`.
                enough = bisect_left(least, True, hi=cheap, key=lambda nodes: bool(nodes & third))
                z = order[enough - 1]  # the third node of least value
                broken.append((values[u] + values[z], (v, z, u)))
                if len(broken) > tuning.CYCLES_COMPARED:
                    break
        found += (cycle(nodes) for _, nodes in sorted(broken)[:each])
        arcs = min(later.bit_count(), tuning.ARCS_TRIED)
        yield cost * (tuning.START + arcs + tuning.BROKEN_CYCLE * len(broken))
    return found


def listed_cycles(graph: Graph) -> Task[list[Fact]]:
    """All chordless cycles up to the greatest length at which they are still quick to list.

    A proof mostly needs these, and testing them all costs a fraction of one search. Where even
    triangles are too many, none is listed: `short_cycles` spreads its choice better.
    """
    listed: list[Fact] = []
    quick = tuning.LISTING * min(len(graph), tuning.LISTED_NODES)
    for length in range(3, tuning.LISTED_LENGTH + 1):
        found: list[Fact] = []
        most = quick if length == 3 else quick * tuning.LISTING_GROWTH
        spent = 0
        for work in cycles_up_to(graph, length, found):
            yield work
            spent += work
            if spent > most:
                return listed
        listed = found
        if spent > quick:
            break
    return listed


def cycles_up_to(graph: Graph, length: int, found: list[Fact]) -> Task[None]:
    """Append to `found` the chordless cycles of up to this length.

    Chordless paths grow from each node in turn, the busiest first, while they can still return to
    it in time. That node is then set aside, so no cycle is found twice.
    """
    out, into, inside, cost = graph.out, graph.into, graph.everything, step_cost(graph)
    for v in sorted(range(len(graph)), key=lambda v: -(out[v] | into[v]).bit_count()):
        inside ^= 1 << v
        found += (cycle((v, u)) for u in descending(graph.ties[v] & inside))
        free = inside & ~out[v]
        layer = into[v] & free
        near = [layer]  # near[i] has a path to v of at most i + 1 arcs
        while len(near) < length - 2:
            layer = neighbours(layer, into) & free & ~near[-1]
            near.append(near[-1] | layer)
        yield cost * (tuning.SEARCH + (near[-1] ^ layer).bit_count() // tuning.LIGHT_STEPS)
        paths: list[tuple[tuple[int, ...], int]]  # each with the nodes that would add no chord
        paths = [((v, u), free) for u in descending(out[v] & inside & ~into[v])]
        for path, free in paths:
            free &= ~into[path[-1]]
            onward = out[path[-1]] & free & near[length - len(path) - 1]
            for u in descending(onward):
                if near[0] >> u & 1:
                    found.append(cycle((*path, u)))
                else:
                    paths.append(((*path, u), free & ~out[path[-1]]))
            yield cost * (1 + onward.bit_count())


def long_cycles(graph: Graph, values: Sequence[float]) -> Task[list[Fact]]:
    """Broken cycles of any length, by Dijkstra's search from each node in turn."""
    found: dict[frozenset[int], Fact] = {}
    order = sorted((v for v in range(len(graph)) if values[v] < 1 - BROKEN), key=values.__getitem__)
    inside = bitset(order)
    lengths = [max(value, 0) + tuning.TOLERANCE for value in values]  # ties go to fewer nodes
    spent = 0
    for start in reversed(order):
        if found and spent > tuning.LONG_CYCLES:
            break
        inside ^= 1 << start
        heap, unseen = [(lengths[start], start)], inside
        parent: dict[int, int] = {}
        while heap and graph.into[start] & inside:
            length, u = heappop(heap)
            if graph.into[start] >> u & 1:  # the path to u closes a cycle
                path = [u]
                while path[-1] != start:
                    path.append(parent[path[-1]])
                nodes = chordless(graph, path[::-1])
                found.setdefault(frozenset(nodes), cycle(nodes))
                break
            for v in descending(graph.out[u] & unseen):
                if length + lengths[v] < 1 - BROKEN:
                    parent[v] = u
                    heappush(heap, (length + lengths[v], v))
            unseen &= graph.before[u]
        work = step_cost(graph) * (tuning.SEARCH + len(parent))
        spent += work
        yield work
    return list(found.values())


def chordless(graph: Graph, nodes: list[int]) -> list[int]:
    """Shorten a cycle until its nodes have no arc but its own. Fewer nodes make a stronger row."""
    while shorter := _shortened(graph, nodes):
        nodes = shorter
    return nodes


def _shortened(graph: Graph, nodes: list[int]) -> list[int]:
    """The shorter cycle that some chord of this one closes, or [] if it has no chord."""
    inside = bitset(nodes)
    for i, v in enumerate(nodes):
        tail = nodes[i - 1]
        if heads := graph.out[tail] & inside & ~(1 << v):  # of the chords from the tail
            path = nodes[i:] + nodes[:i]  # from v round to the tail
            return path[path.index(highest(heads)) :]
    return []
