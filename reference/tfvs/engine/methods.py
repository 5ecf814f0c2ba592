"""The methods `exact`, `fast` and `auto`, each applied to one strong component at a time."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from time import monotonic

from tfvs.engine import check_time, tuning
from tfvs.engine.bits import bitset, descending
from tfvs.engine.blocks import Blocks
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.heuristics import Walk, beam
from tfvs.engine.linear.packing import packed_cycles
from tfvs.engine.local_ratio import LocalRatio
from tfvs.engine.meter import Meter, Stopped
from tfvs.engine.race import Proof, Race
from tfvs.engine.tasks import finish

BUDGET = tuning.BUDGET


class _Component:
    """The best that is known about one strong component.

    The acyclic set `kept` removes the weight `upper`, and `proofs` show that `lower` must go.
    """

    def __init__(self, graph: Graph, meter: Meter, start: int) -> None:
        self.graph, self.meter = graph, meter
        self.settled = False  # by the exact method, or by the guarantee that was asked for
        self.sketched = False
        self.kept = 0
        self.proofs: list[Proof] = []
        self.lower, self.upper = 0, sum(graph.weights)
        self._check_seconds = 0.0  # of the proofs
        self.offer(bitset(i for i, v in enumerate(graph.ids) if start >> v & 1))

    def offer(self, kept: int = 0, proofs: Iterable[Proof] = (), needed: bool = False) -> None:
        """Take an acyclic set or a lower bound, where it beats the one in hand.

        A bound that there is no time to check is of no use, unless it is `needed` in any case.
        """
        if (upper := self.graph.weight(self.graph.everything ^ kept)) < self.upper:
            self.kept, self.upper = kept, upper
        proofs = list(proofs)
        if (lower := sum(proof.loss for proof in proofs)) <= self.lower:
            return
        seconds = self.meter.check_seconds(proofs)
        if needed:
            self.meter.reserve += seconds - self._check_seconds
        elif not self.meter.keep_back(seconds - self._check_seconds):
            return
        self.meter.held += _memory(proofs) - _memory(self.proofs)
        self.proofs, self.lower, self._check_seconds = proofs, lower, seconds

    def excess(self, k: int) -> int:
        """Positive if the bounds are further apart than the ratio 2+1/k."""
        return k * self.upper - (2 * k + 1) * self.lower

    def solve(self, budget: int | None) -> Search | None:
        """Race the exact provers. Returns the recurrence's search, if that is what finished."""
        meter = self.meter
        race = Race(self.graph, meter.memory, self.kept)

        def summands() -> int:
            return race.linear.summands if race.linear else 0

        seconds_each = tuning.SUMMAND_SECONDS + (check_time.SUMMAND if meter.checking else 0)
        try:
            meter.run(
                race.run(),
                race.status,
                owner=race,
                budget=budget,
                promise=race.promise,
                finishing=lambda: seconds_each * summands(),
            )
        finally:  # what was found counts, even if the run is stopped
            self.offer(race.kept, filter(None, [race.proof]))
            if race.linear:  # if the recurrence's proof is too long to check, this one may not be
                self.offer(proofs=filter(None, [race.linear.proof]))
            meter.reserve += tuning.SUMMAND_SECONDS * summands()
            self.settled = self.lower == self.upper
        return race.finished_search

    def guarantee(self, k: int) -> None:
        """Bring the bounds within 2+1/k of each other by local ratio, unless a limit stops it."""
        run = LocalRatio(self.graph, k, self.meter.memory)
        if found := self.meter.run(run.run(), lambda: f"{len(run.charges):,} sets charged", run):
            proofs, kept = found
            self.offer(self.graph.maximal(kept), proofs)
            self.settled = self.lower >= sum(proof.loss for proof in proofs)

    def sketch(self, bound: bool = True) -> None:
        """A quick set, and if asked a quick bound, once. Both exist whatever the limits."""
        graph = self.graph
        if self.sketched:
            return
        self.sketched = True
        if not bound:
            self.offer(graph.maximal(self.kept))
        elif graph.all_met:
            run = LocalRatio(graph, 1, self.meter.memory)
            finish(run.charge_greedily())
            kept = graph.maximal(finish(beam(graph, tuning.QUICK_BEAM)))
            self.offer(kept, run.charges, needed=True)
        else:
            in_time = self.meter.grace()
            self.offer(self.kept or graph.maximal(0), [packed_cycles(graph, in_time)], needed=True)

    def improve(self, budget: int, time_part: float | None) -> None:
        """A better set by beam and local search, and a better bound by blocks.

        Given a part of the time that is left, the blocks use that up, whatever the budget.
        """
        graph, meter = self.graph, self.meter
        if graph.all_met:
            found = meter.run(beam(graph, int(budget * tuning.BEAM)), self._status)
            self.offer(graph.maximal(found or 0))
        walk = Walk(graph, self.kept)
        try:
            meter.run(walk.run(int(budget * tuning.WALK)), self._status)
        finally:
            self.offer(graph.maximal(walk.best))
        if graph.sparse or self.lower == self.upper:
            return
        blocks, budget = Blocks(graph), int(budget * tuning.BLOCKS)
        try:
            meter.run(
                blocks.run(budget, self.upper),
                self._status,
                owner=blocks,
                budget=None if time_part else budget,
                promise=lambda: time_part or 1,
                finishing=lambda: meter.check_seconds(blocks.tables),
            )
        finally:
            self.offer(proofs=blocks.tables)

    def _status(self) -> str:
        return f"narrowing the gap, now {100 * (self.upper - self.lower) // self.upper}%"


def solve(
    graph: Graph,
    method: str,
    k: int,
    meter: Meter,
    budget: int = BUDGET,
    start: int = 0,
    searches: list[Search | None] | None = None,
) -> tuple[list[int], list[Proof]]:
    """An inclusion-maximal acyclic set in ranking order, and the proofs of a lower bound.

    The graph is in the instance's own numbering. A limit leaves the best bounds so far.
    `start` is an acyclic set that is known already. `searches` gets one item for each component,
    wherever the work stops: the recurrence if that solved it, and otherwise None.
    """
    positive = bitset(v for v, weight in enumerate(graph.weights) if weight)
    components = [_Component(component, meter, start) for component in graph.components(positive)]
    components.sort(key=lambda component: len(component.graph))

    # 1. Run the method on each component, the smallest first.
    meter.time_part = tuning.RACE_TIME[method]
    with suppress(Stopped):
        for component, work in _split(budget, components):
            if component.graph.sparse and len(component.graph) > tuning.SKETCH_FIRST:
                begun = monotonic()  # its first bounds are too slow to be left until after a limit
                component.sketch()
                meter.reserve += (monotonic() - begun) * tuning.RESERVE
                meter.look("bounding")
            if method == "fast":
                component.guarantee(k)
            else:
                search = component.solve(None if method == "exact" else work)
                if searches is not None:
                    searches.append(search)
    if searches is not None:
        searches += [None] * (len(components) - len(searches))

    # 2. Give each component that is still open a quick set and bound, the largest first.
    unsolved = [component for component in components if not component.settled]
    in_time = meter.grace()
    for component in reversed(unsolved):  # one bound above 0 is enough to state a ratio
        component.sketch(bound=component is unsolved[-1] or in_time())

    # 3. Narrow their gaps with the work and time that are left.
    meter.time_part = tuning.BOUNDS_TIME
    timed = method == "exact" and meter.seconds is not None  # it has no budget but its time
    if (affordable := meter.affordable()) is not None:
        budget = affordable if timed else min(budget, affordable)
    waiting = sum(len(component.graph) for component in unsolved)  # nodes that have had no turn
    with suppress(Stopped):
        for component, work in _split(budget, unsolved):
            meter.look("bounding")
            if component.lower < component.upper:
                time_part = len(component.graph) / waiting if timed else None
                component.improve(work, time_part)
            waiting -= len(component.graph)
        # `auto` promises 2+1/k for the whole, so it runs `fast` until that holds.
        excess = sum(component.excess(k) for component in components)
        for component in unsolved:
            if method == "auto" and graph.all_met and excess > 0:
                excess -= component.excess(k)
                component.guarantee(k)
                excess += component.excess(k)

    # 4. Join the components' sets, and add the nodes of weight 0 that fit.
    kept = positive
    for component in components:
        removed = component.graph.everything ^ component.kept
        kept ^= graph.locate(component.graph.identify(removed))
    kept = graph.extend(kept, descending(graph.everything ^ positive))
    return graph.ranking(kept), [proof for each in components for proof in each.proofs]


def _split(budget: int, components: Sequence[_Component]) -> list[tuple[_Component, int]]:
    """Each component with its part of a budget, by its size."""
    total = sum(len(each.graph) for each in components)
    return [(each, budget * len(each.graph) // total) for each in components]


def _memory(proofs: Iterable[Proof]) -> int:
    return sum(proof.memory for proof in proofs if isinstance(proof, Table))
