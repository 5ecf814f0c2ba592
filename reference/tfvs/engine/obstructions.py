"""The loop of Algorithm 2 with a complete search for line 8, in place of a list of all subsets.

A *goal* is a number of nodes and the deletions that they must need, such as (7, 3) for 𝒯7. A set
grows a node at a time until it meets the goal, and any remaining nodes then fill it up. R only
shrinks, so one pass finds all that there is.

R is the set of `remaining` nodes, and H(T[R]) has its arcs that lie in a triangle.
"""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from tfvs.engine import tuning
from tfvs.engine.bits import bitset, descending
from tfvs.engine.exact import Table
from tfvs.engine.graph import Graph
from tfvs.engine.heuristics import beam
from tfvs.engine.local_ratio import LocalRatio
from tfvs.engine.tasks import Task

_ITEM_BYTES = 300  # for a set that was seen, or a clearing, besides the bits of its sets


class _Goal(NamedTuple):
    size: int
    deletions: int


class _Clearing(NamedTuple):
    """A way to leave the chosen nodes no cycle, with fewer deletions than the last goal needs."""

    kept: tuple[int, ...]
    deletions: int
    fitting: int  # the nodes that form no triangle with two kept ones
    near: int  # the nodes that have an arc of H(T[R]) to a kept one


def _goals_towards(last: _Goal) -> list[_Goal]:
    """Each set that meets one of these goals holds a set that meets the one before.

    A set that needs over a third of its nodes deleted holds a member of 𝒯5, by Theorem 3. That
    each member of 𝒯9 holds one of 𝒯7 is a finite fact, which a test confirms.
    """
    earlier = [_Goal(3, 1), _Goal(5, 2)]
    if last == (9, 4):
        earlier.append(_Goal(7, 3))
    return [*(goal for goal in earlier if goal.size < last.size), last]


class CompleteLoop(LocalRatio):
    """Lines 8 to 17 on a completed graph whose weights are positive."""

    def __init__(self, graph: Graph, k: int, memory: int) -> None:
        super().__init__(graph, k, memory)
        self._triangle_tails: dict[int, int] = {}  # the in-neighbours in H(T[R])
        self._tangled = 0  # the nodes of its arcs
        self._seen: set[int] = set()  # the sets that have met a goal on the way
        self._clearings = 0  # that the open calls of `_grow` hold

    @property
    def memory(self) -> int:
        return (len(self._seen) + self._clearings) * (_ITEM_BYTES + len(self.graph) // 4)

    def status(self) -> str:
        return f"line 8: {len(self.charges):,} sets charged, {len(self._seen):,} parts tried"

    def charge_all(self, sizes: Mapping[int, int]) -> Task["CompleteLoop"]:
        """Until no set is left that has one of the sizes, and needs that size's deletions."""
        yield from self.charge_greedily()
        for size, deletions in sizes.items():
            # Up to k = 3, a set of 2^k nodes never qualifies once none of 2k+1 nodes does.
            if size == 2 * self.k + 1 or self.k > 3:
                yield from self._search(_Goal(size, deletions))
        return self

    def charge_first(self) -> Task[list[Table]]:
        """One charge of a two-cycle or a member of 𝒯(2k+1), if there is any."""
        for work in self.charge_all({2 * self.k + 1: self.k}):
            if self.charges:
                break
            yield work
        return self.charges[:1]

    def _search(self, goal: _Goal) -> Task[None]:
        graph = self.graph
        if self.remaining.bit_count() < goal.size:
            return
        # If a quick search clears all of R with fewer deletions, no subset of it meets the goal.
        rest = graph.induced(descending(self.remaining), dict.fromkeys(range(len(graph)), 1))
        transitive = rest.maximal((yield from beam(rest, tuning.QUICK_BEAM)))
        if len(rest) - transitive.bit_count() < goal.deletions:
            return
        # Only a node of a triangle can add a deletion, so sets grow from those alone.
        for u, v in enumerate(graph.places(rest.ids)):
            tails = rest.identify(rest.before[u] & rest.uncovered[u])
            self._triangle_tails[v] = graph.locate(tails)
            yield 1 + len(tails)
        self._tangled = bitset(v for v, tails in self._triangle_tails.items() if tails)
        self._seen.clear()
        nothing = _Clearing((), 0, graph.everything, 0)
        yield from self._grow(0, [nothing], self._tangled, _goals_towards(goal))

    def _grow(
        self, chosen: int, clearings: Sequence[_Clearing], pool: int, goals: Sequence[_Goal]
    ) -> Task[None]:
        """Charge each set that meets the goals in turn, the first with nodes of the `pool`."""
        yield 2 * len(clearings)
        # With no clearing left, the chosen nodes need all the deletions of the last goal.
        if not clearings:
            yield from self._charge_with(chosen, goals[-1].size)
            return
        fewest = min(clearing.deletions for clearing in clearings)
        if fewest >= goals[0].deletions:
            if chosen not in self._seen:
                self._seen.add(chosen)
                yield from self._grow(chosen, clearings, self._tangled & ~chosen, goals[1:])
            return

        # A new node adds at most one deletion. The slack is the number that may add none.
        slack = (goals[0].size - chosen.bit_count()) - (goals[0].deletions - fewest)
        best = [clearing for clearing in clearings if clearing.deletions == fewest]
        pool &= self.remaining
        options = pool
        if slack == 0:  # each new node must add one, so it may fit no best clearing
            for clearing in best:
                pool &= ~clearing.fitting
            options = pool
        elif slack == 1:  # too little for a triangle of new nodes alone
            options = min((pool & clearing.near for clearing in best), key=int.bit_count)

        self._clearings += len(clearings)
        for v in descending(options):
            larger = chosen | 1 << v
            pool ^= 1 << v  # so that no set is grown in two orders
            if self._remains(larger):
                joined = self._joined(clearings, v, goals[-1].deletions)
                yield from self._grow(larger, joined, pool, goals)
        self._clearings -= len(clearings)

    def _joined(self, clearings: Sequence[_Clearing], v: int, too_many: int) -> list[_Clearing]:
        """The clearings once v is chosen too: each deletes it or, if it fits, keeps it."""
        before, after = self.graph.before, self.graph.after
        joined = []
        for kept, deletions, fitting, near in clearings:
            if deletions + 1 < too_many:
                joined.append(_Clearing(kept, deletions + 1, fitting, near))
            if fitting >> v & 1:
                for u in kept:
                    if before[v] >> u & 1:
                        fitting &= ~(after[v] & before[u])
                    else:
                        fitting &= ~(after[u] & before[v])
                joined.append(
                    _Clearing((*kept, v), deletions, fitting, near | self._triangle_tails[v])
                )
        return joined

    def _charge_with(self, chosen: int, size: int) -> Task[None]:
        """Fill the chosen nodes up to `size` and charge them, for as long as they all remain.

        If a charge uses up no chosen node, but one of the filling, another takes that one's place.
        """
        while self._remains(chosen) and self.remaining.bit_count() >= size:
            filling = islice(descending(self.remaining ^ chosen), size - chosen.bit_count())
            if (yield from self._try([*descending(chosen), *filling])) is not None:
                raise AssertionError("the search offered a set that needs too few deletions")

    def _remains(self, nodes: int) -> bool:
        return not nodes & ~self.remaining
