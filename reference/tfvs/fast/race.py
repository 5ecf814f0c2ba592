"""The exact method: the search on a whole component, in turns with the search by blocks."""

from tfvs.fast.blocks import Blocks
from tfvs.fast.exact import Search, Table, Task
from tfvs.fast.graph import Graph

_HEAD_START = 50_000  # most components are solved by then
_SHARE = 10  # the whole search gets this many units of work for each that the blocks get


class Race:
    """When `run` returns True, `kept` is a heaviest acyclic set and `tables` prove it."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.search: Search | None = Search(graph)
        self.blocks = Blocks(graph)
        self.merging = self.blocks.run()
        self.tables: list[Table] = []
        self.kept = 0

    @property
    def memory(self) -> int:
        return self.blocks.memory + (self.search.memory if self.search else 0)

    def run(self, budget: int | None = None) -> Task[bool]:
        """With a budget, give up once the search has used twice the share that its pace allows."""
        search = self.search = self.search or Search(self.graph)
        searching = search.run()
        searched, merged = 0, _HEAD_START // _SHARE
        while True:
            # A block of half the nodes costs about as much as the whole.
            pointless = self.blocks.search and 2 * len(self.blocks.search.graph) > len(self.graph)
            try:
                if searched <= _SHARE * merged or pointless:
                    searched += (work := next(searching))
                else:
                    merged += (work := next(self.merging))
            except StopIteration as done:
                self.tables = [done.value] if done.value else list(self.blocks.tables.values())
                self.kept = self.graph.locate(done.value.kept) if done.value else self.blocks.kept
                return True
            yield work
            if budget is not None:
                allowed = 2 * budget * len(search.reaches) // len(self.graph)
                if searched > min(budget, max(budget // 8, allowed)):
                    return False
