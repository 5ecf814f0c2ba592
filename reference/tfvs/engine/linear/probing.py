"""Probing (Savelsbergh, 1994): keep both ends of an arc, and if that is refuted, one must go.

Where upsets are few and long, each lies in many triangles. The programme spreads 1/3 over all
nodes and stays far below the optimum, until these lemmas turn it into a vertex cover. Most probes
are refuted by a greedy packing, at a tenth of the programme's cost.
"""

from collections.abc import Callable, Iterable
from heapq import heappush, heappushpop
from typing import TypeAlias

from tfvs.engine.bits import below, descending, highest
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.cycles import step_cost
from tfvs.engine.linear.facts import Fact, Total, cycle
from tfvs.engine.linear.trail import KEPT, REMOVED, Trail
from tfvs.engine.tasks import Task

_Arc: TypeAlias = tuple[int, int]


class Prober:
    """Call its methods with no decision made. A contradiction ends the lemmas that they return."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._apexes: dict[_Arc, int] | None = None  # what `_busy_arcs` found, once it has run
        self._reached: dict[_Arc, float] = {}  # the objective, by each probe that failed

    def by_packing(self, trail: Trail) -> Task[list[Fact]]:
        """Lemmas that need no programme. Nodes that have a few conflicts can wait for it."""
        conflicts = trail.conflicts.with_node
        busy = yield from self._busy_arcs()
        arcs = (
            arc for arc in busy if min(conflicts[v].bit_count() for v in arc) < tuning.CONFLICTS
        )
        return (yield from self._probe(trail, arcs, lambda _: self._packed(trail)))

    def by_programme(self, trail: Trail) -> Task[list[Fact]]:
        """Lemmas that the last solution breaks."""
        programme = trail.programme
        basis = programme.simplex.basis()

        def refute(arc: _Arc) -> Task[Total | None]:
            total = yield from self._packed(trail)
            if not total:
                total = yield from programme.solve(tuning.PROBE_PIVOTS)
                self._reached[arc] = programme.objective
                programme.simplex.restore(basis)
            return total

        arcs = yield from self._promising(trail)
        return (yield from self._probe(trail, arcs, refute))

    @staticmethod
    def _probe(
        trail: Trail, arcs: Iterable[_Arc], refute: Callable[[_Arc], Task[Total | None]]
    ) -> Task[list[Fact]]:
        """Keep both ends of each arc in turn, and learn a lemma wherever `refute` succeeds."""
        lemmas: list[Fact] = []
        misses = 0
        for u, v in arcs:
            if misses > tuning.MISSES + tuning.MISSES_A_LEMMA * len(lemmas):
                break
            known = trail.conflicts.with_node[u] >> v & 1
            if known or not trail.is_free(u) or not trail.is_free(v):
                continue
            trail.fix(u, KEPT)
            total = None
            if trail.is_free(v):  # keeping u may have removed it
                trail.fix(v, KEPT)
                total = yield from refute((u, v))
            lemma = trail.lemma(total) if total else None
            trail.undo(u)
            if not lemma:
                misses += 1
                continue
            lemmas.append(lemma)
            if not lemma.terms:  # a contradiction
                break
            if len(lemma.terms) == 1:  # one end cannot be kept at all
                trail.fix(next(iter(lemma.terms)), REMOVED, lemma)
            else:
                trail.conflicts.add(lemma)
        return lemmas

    def _packed(self, trail: Trail) -> Task[Total | None]:
        """Refute the fixed values by sharing out the free weights: conflicts, then triangles."""
        programme, conflicts = trail.programme, trail.conflicts
        left, alive = list(programme.weights), trail.free
        total = Total([(programme.supposition, 1)])
        missing = 1 - total.shortfall(programme.fixed)  # the weight still to charge, to refute them

        def charge(fact: Fact) -> None:
            nonlocal alive, missing
            share = min(left[v] for v in fact.terms)
            total.add(fact, share)
            missing -= share
            for v in fact.terms:
                left[v] -= share
                if not left[v]:
                    alive ^= 1 << v

        with_node = conflicts.with_node
        paired = [u for u in descending(alive) if with_node[u]]
        for u in sorted(paired, key=lambda u: (with_node[u] & alive).bit_count()):
            while missing > 0 and left[u] and (others := with_node[u] & alive):
                charge(conflicts.fact(u, highest(others)))
        for (u, v), apexes in reversed((self._apexes or {}).items()):
            ends = 1 << u | 1 << v
            while missing > 0 and left[u] and alive & ends == ends and apexes & alive:
                charge(cycle((u, v, highest(apexes & alive))))
        yield tuning.PACKED_NODE * len(left) * step_cost(self.graph)
        return total if missing <= 0 else None

    def _busy_arcs(self) -> Task[dict[_Arc, int]]:
        """The arcs that are in most triangles, the busiest first, each with its third nodes."""
        if self._apexes is None:
            graph = self.graph
            busiest: list[tuple[int, int, int]] = []
            most = min(tuning.BUSY_ARCS * len(graph), tuning.MOST_ARCS)
            for u in range(len(graph)):
                heads = graph.out[u] & graph.after[u]
                if graph.all_met:  # every triangle has an arc against the order of scores
                    heads &= below(u)
                for v in descending(heads):
                    count = graph.apexes(u, v).bit_count()
                    if count > 1 and len(busiest) < most:
                        heappush(busiest, (count, u, v))
                    elif count > 1:
                        heappushpop(busiest, (count, u, v))
                yield (1 + heads.bit_count()) * step_cost(graph)
            self._apexes = {(u, v): graph.apexes(u, v) for _, u, v in sorted(busiest, reverse=True)}
        return self._apexes

    def _promising(self, trail: Trail) -> Task[list[_Arc]]:
        """The broken arcs whose triangles would cost more than the gap, the dearest first."""
        programme = trail.programme
        values, gap = programme.values, programme.gap
        # What it would add to the solution's cost to remove each node wholly.
        dearer = [cost * (1 - value) for cost, value in zip(programme.costs, values, strict=True)]
        hopeless = programme.ceiling - tuning.PROBE_AGAIN * gap
        scores = {}
        for (u, v), apexes in (yield from self._busy_arcs()).items():
            if apexes.bit_count() <= gap:
                break
            broken = values[u] + values[v] < 1 - tuning.WORTH_A_LEMMA
            if broken and self._reached.get((u, v), programme.ceiling) > hopeless:
                scores[u, v] = sum(map(dearer.__getitem__, descending(apexes)))
                yield 1 + apexes.bit_count() // tuning.LIGHT_STEPS
        return sorted((arc for arc in scores if scores[arc] > gap), key=lambda arc: -scores[arc])
