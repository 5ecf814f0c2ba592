"""The reach of each node in turn, by Russian-doll search (Verfaillie, Lemaître and Schiex, 1996).

The sets that end in v are bounded for each v from the best score down. That bound, the *reach* of
v, then spares the search for v in every later state whose threshold is no lower.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tfvs.engine import compiled, tuning
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task


class Reply(NamedTuple):
    """On the acyclic subsets of a state that end in a node v."""

    bound: int  # none weighs more; 0 if v's reach shows that already
    hint: int  # the lemma behind that bound
    weight: int  # of the heaviest, or 0 if that is not above the threshold
    nodes: int  # the heaviest


class Dolls:
    """Puts questions to the recurrence's `loop`, and runs that in slices with pauses between."""

    def __init__(self, graph: Graph, weights: Sequence[int]) -> None:
        n = len(graph)
        self._everything, self._late = graph.everything, tuning.LATE_NODES * n
        median = sorted(weights)[n // 2] if n else 1
        # The grain is a typical weight, unless that would give the index too many buckets.
        self._grain = max(median, sum(weights) // (tuning.BUCKETS * n or 1), 1)
        margin = self._grain // tuning.MARGIN
        self.loop, speed = compiled.recurrence(graph, weights, self._grain, margin)
        # A slice is the loop's ticks between two pauses.
        ticks = tuning.PAUSE * tuning.TICKS * speed // tuning.RECURRENCE_SPEED_UP
        self._slice = ticks * tuning.LONG_SET // (tuning.LONG_SET + n)  # long sets cost more

    def bound(self, v: int, record: int, goal: int) -> Task[Reply]:
        """The answer for all sets that end in v. It is exact if it is above the goal.

        The `record` is the highest reach so far, and the `goal` a weight that no set is expected
        to beat. A reach is made exact for the sake of later nodes. Near the goal few of those are
        left, so any reach up to the goal will do.
        """
        near = 0 <= goal - record <= tuning.NEAR * self._grain
        need = goal if near and v >= self._late else 0
        return self.ask(self._everything, v, need)

    def ask(self, state: int, v: int, need: int) -> Task[Reply]:
        """The answer for a state's subsets that end in v. It is exact if it is above `need`."""
        self.loop.ask(state, v, need)
        while self.loop.busy:
            ticks = self.loop.search(self._slice)
            yield tuning.CALL + ticks * tuning.PAUSE // self._slice
        return Reply(*self.loop.answer())
