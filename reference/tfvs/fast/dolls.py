"""Bounds and their proofs, by Russian-doll search (Verfaillie, Lemaître and Schiex, 1996).

M(before(v)) is bounded first, for each v from the best score down. Then reach(v) = w(v) + that
bounds every set that ends in v, in every later state.

A reach may count on nodes far below that a state has lost. It is then too high all the way down to
them, and the search stalls. Such a state becomes a *scope*, with a series of dolls of its own.
"""

from collections.abc import Sequence
from math import inf

from tfvs.fast import compiled, tuning
from tfvs.fast.bits import members
from tfvs.fast.graph import Graph
from tfvs.fast.tasks import Task

TOP = -1  # the first scope, as a set that holds every node


class Dolls:
    """An answer is ~M(state) where that is known, or else an upper bound on M(state)."""

    def __init__(self, graph: Graph, weights: Sequence[int]) -> None:
        self._before, self._weights = graph.before, weights
        self._unweighted = sum(weights) == len(graph)
        self._mean = sum(weights) // max(len(graph), 1)
        self.loop, speed = compiled.recurrence(graph, weights)
        self.steps: list[int] = []
        self.scopes: list[int] = []  # the numbers, from 1, of the steps that open one
        self._margin = 0 if self._unweighted else self._mean // tuning.MARGIN
        # The transitions between two pauses. Long sets cost more.
        self._slice = tuning.PAUSE * speed * tuning.LONG_SET // (tuning.LONG_SET + len(graph))
        self._transitions = 0
        self._lowered: dict[int, dict[int, int]] = {}  # the reaches that each scope has of its own

    def bound(self, v: int, record: int, goal: int, scope: int = TOP) -> Task[int]:
        """The answer for the nodes before v. It is exact if v ends a set above record and goal.

        The `record` is the highest reach so far, and the `goal` a weight that no set is expected
        to beat. A reach is made tight for the sake of later nodes. Near the goal few of those are
        left, so any reach up to the goal will do.
        """
        state, weight, start = scope & self._before[v], self._weights[v], self._transitions
        known = self.loop.reach(v) - weight
        late = goal and v >= tuning.LATE_NODES * len(self._before)
        if near := late and 0 <= goal - record <= tuning.NEAR * self._mean:
            need, effort = goal - weight, tuning.DIVE * record // self._mean
        elif scope != TOP:
            need, effort = record - weight, 0
        else:
            need, effort = record - weight if self._stepwise(v) else -1, tuning.CHEAP_REACH
        if need < known:
            known = yield from self._solve(state, need, scope)
        while known >= 0 and self._transitions < start + effort:
            need = known - self._mean - max(0, record - known) // tuning.STEPWISE_STRIDE
            found = yield from self._ask(state, need, start + effort if near else inf)
            if found is None:
                break
            known = found
        return known

    def solve(self, state: int, need: int) -> Task[int]:
        """The answer, which is exact if it is above `need`."""
        return (yield from self._ask(state, need, inf)) or 0  # with no end, it is never None

    def prove(self, v: int, state: int, bound: int) -> Task[int]:
        """Add the steps that enter a state through v, and close it with this bound or a better."""
        if (known := self.loop.known(state)) is not None:
            bound = min(bound, max(known, ~known))
        if lowered := self._lowered.pop(state, {}):
            self.scopes.append(len(self.steps) + 1)
            self.loop.open_scope()
        self.steps.append(v)
        for u, reach in lowered.items():
            yield from self.prove_reach(u, reach, state)
        self.loop.start(state, bound)
        while self.loop.depth:
            yield self._work(self.loop.prove(self._slice, self.steps))
        if lowered:
            self.loop.close_scope()
        return bound

    def forget_scopes(self) -> None:
        """From here on `prove` closes no state twice."""
        self._lowered.clear()

    def prove_reach(self, v: int, reach: int, scope: int = TOP) -> Task[None]:
        """The same from the top state or a scope, where the kernel takes the bound as v's reach."""
        bound = yield from self.prove(v, scope & self._before[v], reach - self._weights[v])
        self.loop.set_reach(v, self._weights[v] + bound)

    def _solve(self, state: int, need: int, outer: int) -> Task[int]:
        """As `solve`, but a state of the scope `outer` that stalls becomes a scope itself."""
        if state not in self._lowered:  # what a scope has found can only be proved in it
            end = self._transitions + max(self._slice, self._transitions // tuning.STALL)
            if (known := (yield from self._ask(state, need, end, tuning.DEEP))) is not None:
                return known
        self._lowered[state] = {}
        self.loop.open_scope()
        try:
            self._lowered[state] = yield from self._lower(state, max(need, 0), outer)
            return (yield from self.solve(state, need))
        finally:
            self.loop.close_scope()

    def _stepwise(self, v: int) -> bool:
        """Asking in steps pays if few answers are possible, and most reaches are known."""
        state = self._before[v]
        ready = tuning.STEPWISE_SHARE * (state >> v).bit_count() < state.bit_count()
        return self._unweighted and v > tuning.STEPWISE_AFTER and ready

    def _lower(self, scope: int, goal: int, outer: int) -> Task[dict[int, int]]:
        """Bound again each node that would set a record, and has lost a node before it."""
        lowered, record, lost = {}, 0, outer & ~scope
        for v in sorted(members(scope)):
            if self.loop.reach(v) > record and self._before[v] & lost:
                known = yield from self.bound(v, record, goal, scope)
                if (reach := self._weights[v] + max(known, ~known)) < self.loop.reach(v):
                    lowered[v] = reach
                    self.loop.set_reach(v, reach)
                yield tuning.CALL
            record = max(record, self.loop.reach(v))
        return lowered

    def _ask(self, state: int, need: int, end: float, depth: int = 0) -> Task[int | None]:
        """The answer by plain search, or None once that pauses past the `end` and the `depth`."""
        while (known := self.loop.known(state)) is None or known > max(need, -1):
            self.loop.start(state, max(need, -1))
            while self.loop.depth:
                left = end - self._transitions
                limit = int(left) if 0 < left < self._slice else self._slice
                yield self._work(self.loop.search(limit, self._margin))
                if self._transitions >= end and self.loop.depth > depth:
                    return None
        return known

    def _work(self, transitions: int) -> int:
        self._transitions += transitions
        return tuning.CALL + transitions * tuning.PAUSE // self._slice
