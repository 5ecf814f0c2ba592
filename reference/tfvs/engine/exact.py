"""Algorithm 1 over reachable states only, with bounds.

A state is a set B, and M(B) is the weight of its heaviest acyclic subset. Lemma 9 says
M(B) = max over v ∈ B of w(v) + M(B ∩ before(v)). Three things make that practical:

- Only states reached from the top are visited, and a covered node is not tried as the last.
- Each node gets a *reach*, which bounds every set that ends in it. dolls.py finds those.
- Each state leaves a *lemma*, which also bounds the states that differ from it by a few nodes.

The loop over states is in recurrence.py, and in its twin in C++.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import gcd

from tfvs.engine import tuning
from tfvs.engine.dolls import Dolls, Reply
from tfvs.engine.graph import Graph
from tfvs.engine.lemmas import Lemmas
from tfvs.engine.tasks import Driver, Task


@dataclass(frozen=True)
class Table:
    """An exact answer under the weights `unit * weights`, in the instance's numbering."""

    nodes: Sequence[int]
    unit: int
    weights: Sequence[int]
    lemmas: Lemmas  # the last is on all the nodes
    kept: Sequence[int]
    reversed: bool = False  # the lemmas are those of the graph with every arc turned round

    @property
    def loss(self) -> int:
        """The weight of a lightest feedback vertex set."""
        return self.unit * (sum(self.weights) - self.lemmas.bounds[-1])

    @property
    def memory(self) -> int:
        each = tuning.LEMMA_BYTES + len(self.nodes) // tuning.BITS_A_BYTE
        return each * len(self.lemmas.sets) + self.lemmas.hints.itemsize * len(self.lemmas.hints)

    def scaled(self, factor: int) -> "Table":
        return replace(self, unit=self.unit * factor)


class Search:
    """The exact search on one graph whose weights are positive."""

    def __init__(self, graph: Graph, reverse: bool = False) -> None:
        if reverse:
            graph = graph.reversed()
        self.graph, self.reverse = graph, reverse
        self.unit = gcd(*graph.weights) or 1
        self.weights = [weight // self.unit for weight in graph.weights]
        self.dolls = Dolls(graph, self.weights)
        self.reach: list[int] = []  # of the first nodes
        self.heaviest = 0  # the weight of the best set, in units
        self._best = 0
        self._goal = 0  # the weight of the best set that was offered

    @property
    def memory(self) -> int:
        """An estimate of the bytes in use, from counts alone, so that it is deterministic."""
        return self.dolls.loop.memory

    @property
    def nearly_done(self) -> bool:
        """Whether few nodes lack a reach. They may still be most of the work."""
        return len(self.reach) >= tuning.NEARLY_DONE * len(self.graph)

    @property
    def finished(self) -> bool:
        return len(self.reach) == len(self.graph)

    def run(self) -> Task[Table]:
        """A heaviest acyclic set, with its proof."""
        yield from self.optimum()
        return (yield from self.table())

    def optimum(self) -> Task[int]:
        """The weight of a heaviest acyclic set, in units."""
        record = 0  # the highest reach so far
        while (v := len(self.reach)) < len(self.graph):
            answer = yield from self._bound(v, record)
            if answer is None:  # ask again, with the new goal
                continue
            self.reach.append(answer.bound)
            self.dolls.loop.set_reach(v, answer.bound, answer.hint)
            record = max(record, answer.bound)
            if answer.weight > self.heaviest:
                self._best, self.heaviest = answer.nodes, answer.weight
        return self.heaviest

    def table(self) -> Task[Table]:
        """The proof of the `optimum`. No reach is above that, so the last lemma needs no hint."""
        lemmas, _ = self.dolls.loop.trimmed([])
        lemmas.add(self.graph.everything, self.heaviest, [])
        yield tuning.CALL + len(lemmas.sets) // tuning.TRIMMED
        return Table(self.graph.ids, self.unit, self.weights, lemmas, self.best(), self.reverse)

    def best(self) -> list[int]:
        """The heaviest acyclic set so far, in the instance's numbering."""
        return self.graph.identify(self._best)

    def offer(self, kept: Iterable[int]) -> None:
        """Take a heavy acyclic set, in the instance's numbering, that may save finding one."""
        nodes = self.graph.locate(kept)
        weight = self.graph.weight(nodes) // self.unit
        if weight > self.heaviest:
            self._best = nodes
            self.heaviest = self._goal = weight

    def _bound(self, v: int, record: int) -> Task[Reply | None]:
        """Find v's reach. None if a heavier set is offered meanwhile, which makes that easier."""
        goal = self._goal
        driver = Driver(self.dolls.bound(v, record, goal))
        while self._goal == goal:
            work = driver.advance()
            if driver.ended:
                return driver.result
            yield work
        return None
