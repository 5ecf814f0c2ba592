"""The inner loops of the exact search. cpp/recurrence.hpp is their twin, step for step.

A state is a set B, and M(B) is the weight of its heaviest acyclic subset. `search` finds bounds on
M. `prove` then derives again only those that the answer rests on, each once and by the kernel's
own rules, as DRAT-trim does for SAT (Wetzler, Heule and Hunt, 2014). Both can pause and go on.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from tfvs.fast.bits import members
from tfvs.fast.graph import Graph
from tfvs.fast.tuning import FEW_TO_WEIGH


class Reaches(NamedTuple):
    of: list[int]  # each node; above the total weight if it is not set
    rising: list[int]  # the reaches that were set
    beyond: list[int]  # item i lacks the nodes of the i lowest of those

    def set(self, v: int, reach: int) -> None:
        if reach < self.of[v]:
            self.of[v], i = reach, bisect_right(self.rising, reach)
            self.rising.insert(i, reach)
            self.beyond.insert(i, self.beyond[i])
            while (i := i + 1) < len(self.beyond) and self.beyond[i] >> v & 1:
                self.beyond[i] ^= 1 << v


class Recurrence:
    """A table of states, and a depth-first search over them on a stack of its own."""

    def __init__(self, graph: Graph, weights: Sequence[int]) -> None:
        self._before, self._uncovered, self._weights = graph.before, graph.uncovered, weights
        self._unweighted = sum(weights) == len(weights)
        self._table = {0: ~0}  # ~M(B) where that is known, or else an upper bound on M(B)
        self._proved: set[int] = set()  # the states whose entry the steps so far have proved
        # A state, its nodes still to try, its threshold, its best value, and the node before it.
        self._stack: list[tuple[int, int, int, int, int]] = []
        # The bytes of a state: its slots in the table and the set, and two integers.
        self._state_bytes = 160 + len(weights) // 7 + sum(weights).bit_length() // 7
        self._reaches = Reaches([sum(weights) + 1] * len(weights), [], [graph.everything])
        self._outer: list[Reaches] = []

    @property
    def memory(self) -> int:
        return len(self._table) * self._state_bytes

    @property
    def depth(self) -> int:
        return len(self._stack)

    def known(self, state: int) -> int | None:
        """~M(state), or else an upper bound on M(state), or else None."""
        return self._table.get(state)

    def proved(self, state: int) -> bool:
        """Whether the steps so far prove the bound that is `known`."""
        return state in self._proved

    def reach(self, v: int) -> int:
        return self._reaches.of[v]

    def set_reach(self, v: int, reach: int) -> None:
        """Note that no acyclic set in the scope with the last node v weighs more."""
        self._reaches.set(v, reach)

    def above(self, bound: int) -> int:
        """The nodes whose reach is above the bound, or not set."""
        return self._reaches.beyond[bisect_right(self._reaches.rising, bound)]

    def open_scope(self) -> None:
        """The reaches that are set from now on last until the scope is closed."""
        self._outer.append(self._reaches)
        self._reaches = Reaches(*(list(each) for each in self._reaches))

    def close_scope(self) -> None:
        self._reaches = self._outer.pop()

    def start(self, state: int, bound: int) -> None:
        """Drop the work in hand, and put this question to `search` or to `prove`."""
        self._stack = [(state, state & self.above(bound), bound, bound, 0)]

    def search(self, limit: int, margin: int) -> int:
        """Find M(state) if it is above the bound. Pause after about `limit` transitions.

        A second visit to a state aims lower by the `margin`. Returns the transitions made.
        """
        before, uncovered, weights = self._before, self._uncovered, self._weights
        table, stack, reach, light = self._table, self._stack, self._reaches.of, self._light
        work = 0
        while stack and work < limit:
            state, pending, need, best, entry = stack.pop()
            while pending:
                v = pending.bit_length() - 1
                pending &= uncovered[v]
                work += 1
                if reach[v] <= best:
                    continue
                rest, room = state & before[v], best - weights[v]
                if rest.bit_count() <= room and light(rest, room):
                    continue
                if (known := table.get(rest)) is not None:
                    if known < 0 and ~known > room:
                        best = weights[v] + ~known
                    if known <= room or known < 0:
                        continue
                    room -= margin
                stack.append((state, pending, need, best, entry))
                state, pending, need, best, entry = rest, rest & self.above(room), room, room, v
            table[state] = ~best if best > need else best
            self._proved.discard(state)
            if stack and best > need:
                found = weights[entry] + best
                state, pending, need, best, entry = stack.pop()
                stack.append((state, pending, need, max(best, found), entry))
        return work

    def prove(self, limit: int, steps: list[int]) -> int:
        """Add the steps that close the state with the bound, which must be true.

        A state that this needs is proved to the best bound in the table, so that once is enough.
        """
        before, uncovered, weights = self._before, self._uncovered, self._weights
        table, stack, proved, light = self._table, self._stack, self._proved, self._light
        work = 0
        while stack and work < limit:
            state, pending, bound, _, _ = stack.pop()
            while pending:
                v = pending.bit_length() - 1
                pending &= uncovered[v]
                work += 1
                rest, room = state & before[v], bound - weights[v]
                if rest.bit_count() <= room and light(rest, room):
                    continue
                if (known := table.get(rest)) is not None and max(known, ~known) <= room:
                    if rest in proved:
                        continue
                    room = max(known, ~known)
                stack.append((state, pending, bound, bound, 0))
                steps.append(v)
                state, pending, bound = rest, rest & self.above(room), room
            steps.append(~bound)
            if table.get(state) != ~bound:
                table[state] = bound
            proved.add(state)
        return work

    def _light(self, nodes: int, room: int) -> bool:
        """Whether it is quick to see that nodes, no more than `room` of them, weigh no more."""
        return self._unweighted or (
            nodes.bit_count() <= FEW_TO_WEIGH
            and sum(map(self._weights.__getitem__, members(nodes))) <= room
        )
