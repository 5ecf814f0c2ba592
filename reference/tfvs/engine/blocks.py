"""Lower bounds from disjoint blocks of nodes, each small enough to be solved exactly.

What the blocks lose adds up, so the best blocks are large and have only light acyclic sets.
"""

from collections.abc import Iterable, Sequence
from random import Random

from tfvs.engine import tuning
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task, in_parallel, within


class Blocks:
    """At every pause, `tables` prove the best bound so far."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.tables: list[Table] = []
        self._searches: set[Search] = set()  # those under way, to count their memory

    @property
    def memory(self) -> int:
        held = sum(table.memory for table in self.tables)
        return held + sum(search.memory for search in self._searches)

    def run(self, budget: int, goal: int) -> Task[None]:
        """Choose a size of block that suits the budget, then raise the bound towards the goal."""
        from tfvs.engine.tangling import tangled  # NumPy is slow to load

        allowance = int(budget * tuning.PARTITION)  # the work for solving every block once
        # Cut the nodes into ever fewer blocks, until a count of blocks fails.
        counts = [len(self.graph) // tuning.FIRST_BLOCK]
        while counts[-1] > 1 and (yield from self._try(self._cut(counts[-1]), allowance // 2)):
            counts.append(int(counts[-1] / tuning.BLOCK_GROWTH))
        # Tangled blocks lose more. Take the largest that can still be solved once tangled.
        for count in reversed(counts[:-1]):
            blocks = yield from tangled(self.graph, self._cut(count), int(budget * tuning.TANGLING))
            if (yield from self._try(blocks, allowance)):
                break
        # The rest of the work goes to trades between two blocks.
        random = Random(0)
        while len(self.tables) > 1 and loss(self.tables) < goal:
            pair = random.sample(range(len(self.tables)), 2)
            yield from within(2 * allowance // len(self.tables), self._swap(pair, random))
            self._searches.clear()

    def _cut(self, count: int) -> list[list[int]]:
        """This many blocks, which are equal stretches of the order by score."""
        n = len(self.graph)
        return [list(range(i * n // count, (i + 1) * n // count)) for i in range(count)]

    def _try(self, blocks: Iterable[list[int]], work: int) -> Task[bool]:
        """Solve all blocks, and take them if they are better. False if that needs more work."""
        tables = yield from within(work, in_parallel(map(self._solved, blocks)))
        self._searches.clear()
        if tables and loss(tables) > loss(self.tables):
            self.tables = tables
        return bool(tables)

    def _solved(self, nodes: list[int]) -> Task[Table]:
        search = self._search(nodes)
        table = yield from search.run()
        self._searches.remove(search)
        return table

    def _swap(self, pair: list[int], random: Random) -> Task[None]:
        """Let two blocks trade a node of their heaviest acyclic sets, unless the bound falls."""
        old = [self.tables[i] for i in pair]
        traded = {random.choice(table.kept) for table in old}
        searches = [self._search(self.graph.places({*table.nodes} ^ traded)) for table in old]
        optima = yield from in_parallel(search.optimum() for search in searches)
        kept = sum(search.unit * units for search, units in zip(searches, optima, strict=True))
        total = sum(table.unit * sum(table.weights) for table in old)
        if total - kept >= loss(old):
            tables = yield from in_parallel(search.table() for search in searches)
            self.tables[pair[0]], self.tables[pair[1]] = tables

    def _search(self, nodes: Iterable[int]) -> Search:
        search = Search(self.graph.induced(nodes))
        self._searches.add(search)
        return search


def loss(tables: Sequence[Table]) -> int:
    return sum(table.loss for table in tables)
