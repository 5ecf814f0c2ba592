"""Lower bounds from disjoint blocks, each solved exactly.

Every node starts as a block of its own. While the nodes that the blocks keep hold a cycle,
the blocks that it meets are merged and solved again, smallest merges first. The blocks' optima
add up to a lower bound at every moment. If no cycle is left, the bound is attained, which
settles sparse instances that the recurrence alone would drown in.
"""

from tfvs.fast.bits import highest, members
from tfvs.fast.exact import Search, Table, Task
from tfvs.fast.graph import Graph


class Blocks:
    """A partition of one graph into solved blocks."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.block = [1 << v for v in range(len(graph))]
        self.tables: dict[int, Table] = {}
        self.kept = graph.everything
        self.by_size = {1: graph.everything}  # the nodes in blocks of each size
        self.search: Search | None = None
        self.steps = 0  # in all the tables

    @property
    def memory(self) -> int:
        return 32 * self.steps + (self.search.memory if self.search else 0)

    def run(self) -> Task[None]:
        """Merge until no cycle is left among the kept nodes."""
        cap = 3
        while True:
            merged_any = False
            for v in range(len(self.graph)):
                while merged := (yield from self._cycle_at(v, cap)):
                    yield from self._merge(merged)
                    merged_any = True
            if self.acyclic():
                return
            if not merged_any or cap < 24:
                cap += 1 + cap // 6

    def acyclic(self) -> bool:
        """A tournament with ties is acyclic exactly if its scores all differ."""
        scores = {(self.graph.before[v] & self.kept).bit_count() for v in members(self.kept)}
        return len(scores) == self.kept.bit_count()

    def _cycle_at(self, v: int, cap: int) -> Task[int]:
        """The blocks of a kept cycle through v, if they have at most `cap` nodes, or else 0.

        Every cycle of two or three nodes has an arc from a later node u back to some v.
        """
        graph, block, kept = self.graph, self.block, self.kept
        if not kept >> v & 1:
            return 0
        later = (kept & ~graph.after[v]) >> (v + 1) << (v + 1)
        later &= block[v] | self._within(cap - block[v].bit_count())
        best, work = 0, 5
        for u in members(later):
            work += 2
            merged = block[v] | block[u]
            if not graph.ties[v] >> u & 1:
                third = graph.after[v] & graph.before[u] & kept
                if not third & merged:
                    sizes = range(1, cap - merged.bit_count() + 1) if third else ()
                    choices = (third & self.by_size[s] for s in sizes if s in self.by_size)
                    if not (third := next(filter(None, choices), 0)):
                        continue
                    merged |= block[highest(third)]
            best = merged
            break
        yield work
        return best

    def _within(self, size: int) -> int:
        """The nodes in blocks of at most this size."""
        return sum(nodes for s, nodes in self.by_size.items() if s <= size)

    def _merge(self, merged: int) -> Task[None]:
        nodes = list(members(merged))
        self.search = Search(self.graph.induced(nodes))
        yield len(nodes) * (10 + len(self.graph) // 200)
        table = yield from self.search.run()
        self.search = None
        for old in {self.block[v] for v in nodes}:
            if old in self.tables:
                self.steps -= len(self.tables.pop(old).steps)
            self.by_size[old.bit_count()] ^= old
        for v in nodes:
            self.block[v] = merged
        self.tables[merged] = table
        self.steps += len(table.steps)
        self.by_size[len(nodes)] = self.by_size.get(len(nodes), 0) | merged
        self.kept = self.kept & ~merged | self.graph.locate(table.kept)
