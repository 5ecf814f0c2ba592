"""Cuts from the recurrence: solve a block of nodes exactly, under the weight left to it.

The rows that cross the block's border keep what their duals take. The rest of each weight goes to
the block. If the block then loses more than its own rows proved, the bound rises by the difference.
"""

from random import Random

from tfvs.fast.bits import members
from tfvs.fast.exact import Search, Task, within
from tfvs.fast.graph import Graph
from tfvs.fast.linear.facts import Fact
from tfvs.fast.linear.programme import TOLERANCE, Programme

_GRAIN = 60  # weights are rounded to this many steps
_WORK = 1000  # for each node of a block


class BlockCutter:
    """Its blocks grow from call to call, while they are quick to solve."""

    def __init__(self, graph: Graph, programme: Programme) -> None:
        self.graph, self.programme = graph, programme
        self._size, self._random = 20, Random(0)

    def run(self) -> Task[list[Fact]]:
        """Blocks that lose more than the last solution removes from them."""
        programme = self.programme
        duals = zip(programme.rows, programme.simplex.duals(), strict=False)
        used = {row: dual for row, dual in duals if dual > TOLERANCE}
        block_of = self._clusters(used)
        left = [_GRAIN * cost for cost in programme.costs]
        for row, dual in used.items():
            if len({block_of[v] for v in row.terms}) > 1:
                for v, coefficient in row.terms.items():
                    left[v] -= _GRAIN * dual * coefficient
        found, finished = [], True
        for block in dict.fromkeys(block_of):
            weights = {v: round(min(left[v], _GRAIN)) for v in members(block) if left[v] >= 1}
            if len(weights) < 5:
                continue
            search = Search(self.graph.induced(weights, weights))
            if not (table := (yield from within(_WORK * len(weights), search.run()))):
                finished = False
                continue
            terms = dict(zip(self.graph.places(table.nodes), table.weights, strict=True))
            removed = sum(weights[v] * programme.values[v] for v in terms)
            if table.loss - removed > _GRAIN / 50:
                found.append(Fact(terms, table.loss // table.unit, table=table))
        grown = min(self._size * 3 // 2, len(self.graph) // 2)
        self._size = grown if finished else self._size * 4 // 5
        return found

    def _clusters(self, used: dict[Fact, float]) -> list[int]:
        """Each node's block. Rows join blocks, small ones first, and weighty rows first."""

        def weight(row: Fact) -> float:
            return used[row] * sum(map(abs, row.terms.values())) * (0.5 + self._random.random())

        block_of = [1 << v for v in range(len(self.graph))]
        rows = sorted(used, key=weight, reverse=True)
        for size in self._size // 4, self._size // 2, self._size:
            for row in rows:
                met = {block_of[v] for v in row.terms}
                if len(met) > 1 and (joined := sum(met)).bit_count() <= size:
                    for v in members(joined):
                        block_of[v] = joined
        return block_of
