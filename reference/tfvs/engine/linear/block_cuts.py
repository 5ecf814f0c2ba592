"""Block cuts: the recurrence solves a block of nodes exactly, under the weight left to it.

The rows that cross the block's border keep what their duals take. The rest of each weight goes to
the block. If the block then loses more than its own rows proved, the bound rises by the difference.
This is one step of Lagrangian decomposition (Guignard and Kim, 1987), kept as a row.
"""

from random import Random

from tfvs.engine.bits import descending
from tfvs.engine.exact import Search
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact
from tfvs.engine.linear.programme import Programme
from tfvs.engine.tasks import Task, within


class BlockCutter:
    """Its blocks grow from call to call, while they are quick to solve."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._size, self._random = tuning.BLOCK_SIZE, Random(0)

    def run(self, programme: Programme) -> Task[list[Fact]]:
        """Blocks that lose more than the last solution removes from them."""
        grain = tuning.BLOCK_GRAIN
        duals = zip(programme.rows, programme.simplex.duals(), strict=False)
        used = {row: dual for row, dual in duals if dual > tuning.TOLERANCE}
        block_of = self._clusters(used)
        # What the rows that cross a border leave of each weight, on a scale from 0 to `grain`.
        left = [grain * cost for cost in programme.costs]
        for row, dual in used.items():
            if len({block_of[v] for v in row.terms}) > 1:
                for v, coefficient in row.terms.items():
                    left[v] -= grain * dual * coefficient
        # Solve each block under those weights, and keep its inequality if the solution breaks it.
        found, finished = [], True
        for block in dict.fromkeys(block_of):
            weights = {v: round(min(left[v], grain)) for v in descending(block) if left[v] >= 1}
            if len(weights) < tuning.BLOCK_LEAST:
                continue
            search = Search(self.graph.induced(weights, weights))
            table = yield from within(tuning.BLOCK_WORK * len(weights), search.run())
            if not table:
                finished = False
                continue
            terms = dict(zip(self.graph.places(table.nodes), table.weights, strict=True))
            removed = sum(weights[v] * programme.values[v] for v in terms)
            if table.loss - removed > grain * tuning.WORTH_A_CUT:
                found.append(Fact(terms, table.loss // table.unit, table=table))
        grown = int(min(self._size * tuning.BLOCK_GROWTH, len(self.graph) * tuning.BLOCK_MOST))
        self._size = grown if finished else int(self._size * tuning.BLOCK_SHRINKAGE)
        return found

    def _clusters(self, used: dict[Fact, float]) -> list[int]:
        """Each node's block. Rows join blocks, small ones first, and weighty rows first."""

        def weight(row: Fact) -> float:
            jitter = self._random.uniform(1 - tuning.BLOCK_JITTER, 1 + tuning.BLOCK_JITTER)
            return used[row] * sum(map(abs, row.terms.values())) * jitter

        block_of = [1 << v for v in range(len(self.graph))]
        rows = sorted(used, key=weight, reverse=True)
        for part in tuning.BLOCK_STAGES:
            for row in rows:
                met = {block_of[v] for v in row.terms}
                joined = sum(met)  # their union, since blocks are disjoint
                if len(met) > 1 and joined.bit_count() <= self._size // part:
                    for v in descending(joined):
                        block_of[v] = joined
        return block_of
