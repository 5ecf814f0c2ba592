"""The reach of each node in turn, by Russian-doll search (Verfaillie, Lemaître and Schiex, 1996).

The sets that end in v are bounded for each v from the best score down. That bound, the *reach* of
v, then spares the search for v in every later state whose threshold is no lower.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tfvs.engine import compiled, tuning
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task, within


class Answer(NamedTuple):
    """On the acyclic subsets of a state that end in a node v."""

    bound: int  # none weighs more; 0 if v's reach shows that already
    hint: int  # the lemma behind that bound
    weight: int  # of the heaviest, or 0 if that is not above the threshold
    nodes: int  # the heaviest


class Dolls:
    def __init__(self, graph: Graph, weights: Sequence[int]) -> None:
        n = len(graph)
        self._everything, self._late = graph.everything, tuning.LATE_NODES * n
        median = sorted(weights)[n // 2] if n else 1
        self._grain = max(median, sum(weights) // (tuning.BUCKETS * n or 1), 1)
        margin = self._grain // tuning.MARGIN
        self.loop, speed = compiled.recurrence(graph, weights, self._grain, margin)
        ticks = tuning.PAUSE * tuning.TICKS * speed // tuning.RECURRENCE_SPEED_UP
        self._slice = ticks * tuning.LONG_SET // (tuning.LONG_SET + n)  # long sets cost more
        self._work = 0

    def bound(self, v: int, record: int, goal: int) -> Task[Answer]:
        """The answer for all sets that end in v. It is exact if it is above the goal.

        The `record` is the highest reach so far, and the `goal` a weight that no set is expected
        to beat. A reach is made exact for the sake of later nodes. Near the goal few of those are
        left, so any reach up to the goal will do.
        """
        near = 0 <= goal - record <= tuning.NEAR * self._grain
        if v < self._late or not near:
            return (yield from self.ask(self._everything, v, 0))
        answer = yield from self.ask(self._everything, v, goal)
        end = self._work + tuning.DIVE
        while not answer.weight and (left := end - self._work) > 0:
            need = max(answer.bound - self._grain, 0)
            answer = (yield from within(left, self.ask(self._everything, v, need, left))) or answer
        return answer

    def ask(self, state: int, v: int, need: int, pause: int = tuning.PAUSE) -> Task[Answer]:
        """The answer, which is exact if it is above `need`. `pause` is the work between pauses."""
        self.loop.ask(state, v, need)
        while self.loop.busy:
            ticks = self.loop.search(1 + self._slice * pause // tuning.PAUSE)
            work = tuning.CALL + ticks * tuning.PAUSE // self._slice
            self._work += work
            yield work
        return Answer(*self.loop.answer())
