"""Probing: keep both ends of an arc, and if that is too costly, learn that one of them must go.

Where upsets are few and long, each lies in many triangles. The programme spreads 1/3 over all
nodes and stays far below the optimum, until these lemmas turn it into a vertex cover.
"""

from tfvs.fast.bits import bitset, members
from tfvs.fast.exact import Task
from tfvs.fast.linear.facts import Fact
from tfvs.fast.linear.highs import INFINITY
from tfvs.fast.linear.trail import KEPT, REMOVED, Trail

_PIVOTS = 1000  # for one probe


class Prober:
    def __init__(self, trail: Trail) -> None:
        self.trail, self.graph, self.programme = trail, trail.graph, trail.programme
        self._reached: dict[tuple[int, int], float] = {}  # the objective, by each probe that failed

    def run(self) -> Task[list[Fact]]:
        """Lemmas that the last solution breaks. Call it with no decision made."""
        trail, programme = self.trail, self.programme
        lemmas: list[Fact] = []
        misses = 0
        arcs = yield from self._promising()
        basis = programme.simplex.basis()
        for u, v in arcs:
            if misses > 10 + len(lemmas) // 2:
                break
            total = None
            if trail.free >> u & 1:
                trail.fix(u, KEPT)
                if trail.free >> v & 1:
                    trail.fix(v, KEPT)
                    total = yield from programme.solve(_PIVOTS)
                lemma = trail.lemma(total) if total else None
                trail.undo(u)
                programme.simplex.restore(basis)
                if not lemma:
                    self._reached[u, v] = programme.objective
                    misses += 1
                    continue
                lemmas.append(lemma)
                if not lemma.terms:
                    break
                if len(lemma.terms) == 1:
                    trail.fix(next(iter(lemma.terms)), REMOVED, lemma)
                else:
                    trail.pairs.add(lemma)
        return lemmas

    def _promising(self) -> Task[list[tuple[int, int]]]:
        """The arcs whose triangles would cost more than the gap, the dearest first."""
        graph, programme, values = self.graph, self.programme, self.programme.values
        gap = programme.ceiling - programme.objective
        dearer = [cost * (1 - value) for cost, value in zip(programme.costs, values, strict=True)]
        alive = bitset(v for v in members(self.trail.free) if values[v] < 0.999)
        onward = [alive & out & after for out, after in zip(graph.out, graph.after, strict=True)]
        scored, least = [], max(gap, 1)
        for u in members(alive):
            backward = alive & graph.into[u] & graph.before[u]
            heads = onward[u] & ~self.trail.pairs.with_node[u]
            work = heads.bit_count() // 2
            for v in members(heads):
                apexes = onward[v] & backward
                if apexes.bit_count() > least and values[u] + values[v] < 0.95:
                    score = sum(map(dearer.__getitem__, members(apexes)))
                    work += apexes.bit_count() // 4
                    if (
                        score > gap
                        and self._reached.get((u, v), INFINITY) > programme.ceiling - gap / 2
                    ):
                        scored.append((-score, u, v))
            yield work
        return [(u, v) for _, u, v in sorted(scored)]
