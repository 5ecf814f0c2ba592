"""Algorithm 1 over reachable states only, with bounds.

A state is a set B, and M(B) is the weight of its heaviest acyclic subset. Lemma 9 says
M(B) = max over v ∈ B of w(v) + M(B ∩ before(v)). Three things make that practical:

- Only states reached from the top are visited, and a covered node is not tried as the last.
- Each node gets a *reach*, which bounds every set that ends in it. dolls.py finds those.
- A state is asked only whether it can beat a threshold, so nodes of low reach drop out.

The loops over states are in recurrence.py, and in its twin in C++.
"""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from math import gcd

from tfvs.fast import tuning
from tfvs.fast.bits import members
from tfvs.fast.dolls import Dolls
from tfvs.fast.graph import Graph
from tfvs.fast.tasks import Task

STEP_BYTES = 12  # a slot in a list, and a share of the integers


@dataclass(frozen=True)
class Table:
    """An exact answer under the weights `unit * weights`, in the instance's numbering."""

    nodes: Sequence[int]
    unit: int
    weights: Sequence[int]
    steps: Sequence[int]
    kept: Sequence[int]
    reversed: bool = False  # the steps are those of the graph with every arc turned round
    scopes: Sequence[int] = ()  # the numbers, from 1, of the steps that open one

    @property
    def loss(self) -> int:
        """The weight of a lightest feedback vertex set."""
        return self.unit * (sum(self.weights) - ~self.steps[-1])

    def scaled(self, factor: int) -> "Table":
        return replace(self, unit=self.unit * factor)


class Search:
    """The exact search on one graph whose weights are positive."""

    def __init__(self, graph: Graph, reverse: bool = False) -> None:
        self.graph, self.reverse = graph.reversed() if reverse else graph, reverse
        graph = self.graph
        self.unit = gcd(*graph.weights) or 1
        self.weights = [weight // self.unit for weight in graph.weights]
        self.dolls = Dolls(graph, self.weights)
        self.reach: list[int] = []  # of the first nodes
        self._best: list[int] = []
        self._heaviest = self._goal = 0  # the weights of the best set, and of the best offered
        self._last: int | None = None  # of a heavier set, which is not followed back yet

    @property
    def memory(self) -> int:
        """An estimate of the bytes in use, from counts alone, so that it is deterministic."""
        return self.dolls.loop.memory + STEP_BYTES * len(self.dolls.steps)

    @property
    def nearly_done(self) -> bool:
        """Whether few nodes lack a reach. They may still be most of the work."""
        return len(self.reach) >= tuning.NEARLY_DONE * len(self.graph)

    def run(self) -> Task[Table]:
        """A heaviest acyclic set, with its proof."""
        yield from self.optimum()
        return (yield from self.table())

    def optimum(self) -> Task[int]:
        """The weight of a heaviest acyclic set, in units."""
        record, loop = 0, self.dolls.loop
        loop.open_scope()  # the proof has each reach only from the step that shows it
        while (v := len(self.reach)) < len(self.graph):
            if (known := (yield from self._bound(v, record))) is None:
                continue
            self.reach.append(reach := self.weights[v] + max(known, ~known))
            loop.set_reach(v, reach)
            record = max(record, reach)
            if reach > self._heaviest:
                self._heaviest, self._last = reach, v
        loop.close_scope()
        return self._heaviest

    def table(self) -> Task[Table]:
        """The proof of the `optimum`."""
        best, steps, scopes = self.best(), self.dolls.steps, self.dolls.scopes
        for v, reach in enumerate(self.reach):
            yield from self.dolls.prove_reach(v, reach)
        steps.append(~self._heaviest)
        return Table(self.graph.ids, self.unit, self.weights, steps, best, self.reverse, scopes)

    def best(self) -> list[int]:
        """The heaviest acyclic set so far, in the instance's numbering."""
        if self._last is not None:
            self._best, self._last = self._follow_back(self._last), None
        return self._best

    def offer(self, kept: Iterable[int]) -> None:
        """Take a heavy acyclic set, in the instance's numbering, that may save finding one."""
        nodes = self.graph.locate(kept)
        if (weight := self.graph.weight(nodes) // self.unit) > self._heaviest:
            self._best, self._last = self.graph.identify(nodes), None
            self._heaviest = self._goal = weight

    def _bound(self, v: int, record: int) -> Task[int | None]:
        """None if a heavier set is offered meanwhile, which makes the question easier."""
        goal = self._goal
        with closing(self.dolls.bound(v, record, goal)) as task:
            try:
                while self._goal == goal:
                    yield next(task)
            except StopIteration as end:
                known: int = end.value
                return known
        return None

    def _follow_back(self, last: int) -> list[int]:
        """Lines 22 to 28 of Algorithm 1, with the table in place of the pointers."""
        kept, before, known = [last], self.graph.before, self.dolls.loop.known
        state, left = before[last], self.reach[last] - self.weights[last]
        while state:
            fitting = (v for v in members(state) if self.weights[v] <= left)
            kept.append(
                next(v for v in fitting if known(state & before[v]) == ~(left - self.weights[v]))
            )
            state, left = state & before[kept[-1]], left - self.weights[kept[-1]]
        return [self.graph.ids[v] for v in kept]
