"""Facts that a fractional solution breaks. `values[v]` is that solution's r(v)."""

from bisect import bisect_left
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate

from tfvs.fast.bits import bitset, highest, members
from tfvs.fast.exact import Task
from tfvs.fast.graph import Graph
from tfvs.fast.linear.facts import Fact, Total, cycle

BROKEN = 1e-3  # a smaller breach is not worth a row


def short_cycles(graph: Graph, values: Sequence[float], each: int) -> Task[list[Fact]]:
    """Broken two-cycles and triangles: the worst `each` with their first node at each node."""
    order = sorted(range(len(graph)), key=values.__getitem__)
    rising = [values[v] for v in order]
    least = list(accumulate((1 << v for v in order), initial=0))  # the i nodes of least value
    found: list[Fact] = []
    for v in order:
        room = 1 - BROKEN - values[v]
        # The first node of a cycle has an arc from a later one.
        later = graph.into[v] & least[bisect_left(rising, room)] & -2 << v
        onward = graph.out[v] & graph.after[v] & -2 << v
        broken: list[tuple[float, tuple[int, ...]]] = []
        for u in members(later):
            if graph.out[v] >> u & 1:
                broken.append((values[u] - 1, (v, u)))
                continue
            third = onward & graph.into[u] & graph.before[u]
            if third & least[count := bisect_left(rising, room - values[u])]:
                z = order[bisect_left(least, True, 0, count, key=lambda s: bool(s & third)) - 1]
                broken.append((values[u] + values[z], (v, z, u)))
                if len(broken) > 8 * each:
                    break
        found += (cycle(nodes) for _, nodes in sorted(broken)[:each])
        yield 2 + min(later.bit_count(), 50 * each) // 2 + 3 * len(broken)
    return found


def long_cycles(graph: Graph, values: Sequence[float]) -> Task[list[Fact]]:
    """Broken cycles of any length, by Dijkstra's search from each node in turn."""
    found: dict[frozenset[int], Fact] = {}
    order = sorted((v for v in range(len(graph)) if values[v] < 1 - BROKEN), key=values.__getitem__)
    inside = bitset(order)
    lengths = [max(value, 0) + 1e-6 for value in values]  # of two equal paths, take the shorter
    for start in reversed(order):
        inside ^= 1 << start
        heap, unseen = [(lengths[start], start)], inside
        parent: dict[int, int] = {}
        while heap and graph.into[start] & inside:
            length, u = heappop(heap)
            if graph.into[start] >> u & 1:
                path = [u]
                while path[-1] != start:
                    path.append(parent[path[-1]])
                nodes = chordless(graph, path[::-1])
                found.setdefault(frozenset(nodes), cycle(nodes))
                break
            for v in members(graph.out[u] & unseen):
                if length + lengths[v] < 1 - BROKEN:
                    parent[v] = u
                    heappush(heap, (length + lengths[v], v))
            unseen &= graph.before[u]
        yield 3 + 2 * len(parent)
    return list(found.values())


def chordless(graph: Graph, nodes: list[int]) -> list[int]:
    """A cycle within a cycle that has no further arc among its nodes."""
    while True:
        inside = bitset(nodes)
        for i, v in enumerate(nodes):
            if chords := graph.out[nodes[i - 1]] & inside ^ 1 << v:
                turned = nodes[i:] + nodes[:i]
                nodes = turned[turned.index(highest(chords)) :]
                break
        else:
            return nodes


class Pairs:
    """The pairs of which one node must go: two-cycles, and those that a lemma has shown."""

    def __init__(self, graph: Graph) -> None:
        self.with_node = list(graph.ties)
        self._facts: dict[frozenset[int], Fact] = {}

    def add(self, lemma: Fact) -> None:
        u, v = lemma.terms
        self.with_node[u] |= 1 << v
        self.with_node[v] |= 1 << u
        self._facts[frozenset((u, v))] = lemma

    def fact(self, u: int, v: int) -> Fact:
        if (pair := frozenset((u, v))) not in self._facts:
            self._facts[pair] = cycle((u, v))
        return self._facts[pair]

    def cliques(self, values: Sequence[float]) -> Task[list[Fact]]:
        """Of nodes that are all paired with each other, at most one is kept."""
        found: dict[int, Fact] = {}
        for v, candidates in enumerate(self.with_node):
            if candidates and BROKEN < values[v] < 1 - BROKEN:
                clique = [v]
                yield 2 + candidates.bit_count()
                for u in sorted(members(candidates), key=values.__getitem__):
                    if candidates >> u & 1:
                        clique.append(u)
                        candidates &= self.with_node[u]
                if sum(1 - values[u] for u in clique) > 1.02 and bitset(clique) not in found:
                    found[bitset(clique)] = self._clique_fact(clique)
                    yield 2 * len(clique) ** 2
        return list(found.values())

    def _clique_fact(self, clique: list[int]) -> Fact:
        fact = self.fact(clique[0], clique[1])
        for size, v in enumerate(clique[2:], 2):
            pairs = ((self.fact(u, v), 1) for u in clique[:size])
            fact = Total([(fact, size - 1), *pairs]).divided(size)
        return fact


def halves(
    rows: Sequence[Fact], slacks: Sequence[float], values: Sequence[float], limit: int
) -> Task[list[Fact]]:
    """Zero-half cuts: sums of rows with an odd bound, and even coefficients where that matters.

    Halving such a sum rounds its bound up by ½. Each unit of slack in its rows takes ½ back, and so
    does an odd coefficient, times the distance of its node's value from 0 or 1. Gaussian
    elimination modulo 2 clears the nodes of the largest distance first.
    """
    high = {v for v, value in enumerate(values) if value > 0.5}
    distance = [min(value, 1 - value) for value in values]
    columns = sorted((v for v, d in enumerate(distance) if d > BROKEN), key=distance.__getitem__)
    bit = {v: 2 << i for i, v in enumerate(columns)}  # bit 0 is the parity of the bound
    tight = sorted((i for i, s in enumerate(slacks) if s < 0.5), key=lambda i: len(rows[i].terms))
    tight.sort(key=lambda i: round(slacks[i], 3))
    pivots: dict[int, tuple[int, int]] = {}
    sums: list[tuple[float, int, int]] = []
    for number, i in enumerate(tight):
        odd, used, work = rows[i].bound & 1, 1 << number, 0
        for v, a in rows[i].terms.items():
            if a & 1:
                odd ^= bit.get(v, 0) | (v in high)
        while odd.bit_length() in pivots:
            other, other_used = pivots[odd.bit_length()]
            odd, used, work = odd ^ other, used ^ other_used, work + 1
        if odd > 1:
            pivots[odd.bit_length()] = odd, used
        if odd & 1:
            loss = sum(distance[columns[j]] for j in members(odd >> 1))
            loss += sum(slacks[tight[j]] for j in members(used)) if loss < 0.9 else 0
            work += odd.bit_count() + used.bit_count()
            if loss < 0.9:
                sums.append((used.bit_count() / (1 - loss) ** 2, number, used))
        yield 3 + work // 4
    found: dict[frozenset[tuple[int, int]], Fact] = {}
    for _, _, used in sorted(sums)[:limit]:
        cut = Total((rows[tight[j]], 1) for j in members(used)).divided(2, high)
        yield 2 * used.bit_count()
        if max(map(abs, cut.terms.values()), default=0) < 100:
            found.setdefault(frozenset(cut.terms.items()), cut)
    return list(found.values())
