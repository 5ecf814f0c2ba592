"""The exact method on one strong component: the recurrence and branch and cut, in turns.

The recurrence is strong where upsets are between entrants of similar strength. Branch and cut is
strong where they are few and long, or where many pairs never met. The shape of the graph decides
which of them leads, and the other gets a small share of the work in case that guess is wrong.
"""

from itertools import count
from math import inf
from typing import TYPE_CHECKING, TypeAlias

from tfvs.engine import tuning
from tfvs.engine.bits import below, descending
from tfvs.engine.crossover import crossed
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.linear.facts import Deduction
from tfvs.engine.tasks import Driver, Task, side_by_side, within

if TYPE_CHECKING:
    from tfvs.engine.linear.branching import BranchAndCut

Proof: TypeAlias = Table | Deduction


class Race:
    """`kept` is the heaviest acyclic set so far, and `proof` the best lower bound, if any.

    An acyclic set to `start` from saves both provers from finding one as heavy.
    """

    def __init__(self, graph: Graph, memory: int, start: int = 0) -> None:
        self.graph, self._limit, self._start = graph, memory, start
        self.linear: BranchAndCut | None = None
        self._searches: list[Search] = []  # both directions, until one is chosen
        # Branch and cut's work for each unit of the recurrence's, by the shape alone. It is 0 until
        # the shape is looked at, and infinite if the recurrence gets no work.
        self._planned = 0.0
        self._table: Table | None = None

    @property
    def search(self) -> Search | None:
        """The recurrence, in the direction that has got further."""
        return max(self._searches, key=lambda search: len(search.reach), default=None)

    @property
    def kept(self) -> int:
        if self._table:
            return self.graph.locate(self._table.kept)
        return self.linear.kept if self.linear else 0

    @property
    def proof(self) -> Proof | None:
        return self._table or (self.linear.proof if self.linear else None)

    @property
    def finished_search(self) -> Search | None:
        """The recurrence, if it is what settled the graph."""
        return self.search if self._table else None

    @property
    def memory(self) -> int:
        return sum(prover.memory for prover in (*self._searches, self.linear) if prover)

    def status(self) -> str:
        parts = []
        if search := self.search:
            parts.append(f"{len(search.reach):,} of {len(self.graph):,} nodes bounded")
        if linear := self.linear:
            parts.append(f"gap {100 * (linear.upper - linear.lower) // linear.upper}%")
        return f"exact search: {', '.join(parts) or 'starting'}"

    def promise(self) -> float:
        """The part of a limit on work or time that the race deserves.

        Branch and cut improves its bound as it goes. The recurrence proves nothing until it ends,
        so one that is not on course to end in time should leave the rest to blocks.
        """
        if self._planned >= 1 or not (search := self.search):
            return 1
        return max(tuning.LEAST_PROMISE, len(search.reach) / len(self.graph))

    def run(self) -> Task[None]:
        """Go on until the bounds meet."""
        recurrence = self._recurrence()
        searching, branching = Driver(recurrence), Driver(self._branch_and_cut())
        owed = 0.0  # the work that branch and cut is owed, for that of the recurrence
        head_start = tuning.AT_ONCE
        large_sparse = len(self.graph) > tuning.SMALL_SPARSE and self.graph.sparse
        while True:
            # The shape is worth a look only if the recurrence does not end at once.
            if not self._planned and (searching.work > tuning.AT_ONCE or large_sparse):
                head_start, self._planned = division_of_work(self.graph)
            if self._planned >= 1 and self._searches and self.memory > self._limit // 2:
                recurrence.close()  # it was the outsider, and the leader needs the room
                self._searches, self._planned = [], inf
            prover = branching if self._planned == inf or owed > 0 else searching
            work = prover.advance(tuning.TURN)
            if prover.ended:
                return
            yield work
            if prover is branching:
                owed -= work
            elif searching.work > head_start:
                owed += work * self._share()

    def _share(self) -> float:
        """Branch and cut's work for each unit of the recurrence's, by what both have shown."""
        search, linear, n = self.search, self.linear, len(self.graph)
        if search and search.finished:  # only its proof is left to write
            return 0
        if self.graph.sparse or not (search and linear and linear.rounds):
            return self._planned
        gap = (linear.upper - linear.lower) * n // sum(linear.weights)  # in nodes of mean weight
        if search.nearly_done and gap > tuning.TINY_GAP:
            return min(self._planned, 1 / tuning.LEAD)
        if gap <= tuning.SMALL_GAP + n // tuning.GAP_NODES:
            return max(self._planned, 1)
        return min(self._planned, tuning.DOUBTED)

    def _recurrence(self) -> Task[None]:
        """The first prover's whole course: choose a direction, search, and write the table."""
        search, searching = yield from self._direction()
        if not search.finished:  # a heavy set gives it a goal
            self._offer((yield from self._walk(search, seed=0, work=tuning.FIRST_WALK)))
        while not search.nearly_done:
            yield from within(0, searching)  # as far as its next pause that counts any work
        if not search.finished:
            yield from self._with_walks(search, searching)
        self._table = yield from search.table()

    def _direction(self) -> Task[tuple[Search, Task[int]]]:
        """The search that has got further with the same work, and its task."""
        n = len(self.graph)
        trial = tuning.AT_ONCE + n * n // tuning.TURNED_PAIRS
        tasks: dict[Search, Task[int]] = {}
        for reverse in False, True:
            search = self._begin(reverse)
            tasks[search] = search.optimum()
            if (yield from within(trial, tasks[search])):
                break
        else:  # neither ended at once, so both go on until one has clearly fewer nodes left
            for _ in range(tuning.DIRECTION_TURNS):
                fewer, more = sorted(n - len(each.reach) for each in tasks)
                if fewer * tuning.CLEAR_LEAD < more or fewer == 0:
                    break
                yield from side_by_side(list(tasks.values()))
        search = self.search or search
        self._searches = [search]
        return search, tasks[search]

    def _begin(self, reverse: bool) -> Search:
        search = Search(self.graph, reverse)
        search.offer(self.graph.identify(self._start))
        self._searches.append(search)
        return search

    def _with_walks(self, search: Search, searching: Task[int]) -> Task[None]:
        """Near its end the recurrence mostly looks for heavier sets, which walks find sooner."""
        for turn in count(1):
            doublings = turn // tuning.WALK_DOUBLING
            walking = self._walk(search, seed=turn, work=tuning.LATE_WALK * 2**doublings)
            kept = None
            while not kept:
                _, kept = yield from side_by_side([searching, walking])
                if search.finished:
                    return
            self._offer(kept)

    def _walk(self, search: Search, seed: int, work: int) -> Task[int]:
        """A new walk, crossed with the best set so far."""
        best = max(self.graph.locate(search.best()), self.kept, key=self.graph.weight)
        return crossed(self.graph, best, seed, work)

    def _offer(self, kept: int) -> None:
        for search in self._searches:
            search.offer(self.graph.identify(kept))
        if self.linear:
            self.linear.offer(kept)

    def _branch_and_cut(self) -> Task[None]:
        """The second prover's whole course. Now and then it gets the recurrence's best set."""
        from tfvs.engine.linear.branching import BranchAndCut  # HiGHS is slow to load

        self.linear = linear = BranchAndCut(self.graph)
        linear.offer(self._start)
        due = 0.0  # the recurrence gives its best set when it has bounded this many nodes
        for work in linear.run():
            if self.search and (bounded := len(self.search.reach)) > due:
                due = bounded + len(self.graph) / tuning.HANDOVERS
                linear.offer(self.graph.maximal(self.graph.locate(self.search.best())))
            yield work


def division_of_work(graph: Graph) -> tuple[int, float]:
    """The recurrence's head start, and then branch and cut's work for each unit of its work."""
    n = len(graph)
    if graph.sparse:
        return 0, tuning.LEAD if n <= tuning.LARGE_SPARSE else inf
    if not graph.all_met:
        mostly_met = graph.arcs > tuning.MOSTLY_MET * n * n
        return tuning.AT_ONCE, 1 if mostly_met else tuning.SLIGHT_LEAD
    if few_long_upsets(graph):
        return n * n, tuning.LEAD
    return tuning.LATE + n * n, 1 / tuning.LEAD


def few_long_upsets(graph: Graph) -> bool:
    """Whether few arcs run against the scores, and those in triangles are in very many."""
    n = len(graph)
    upsets = [graph.out[u] & graph.after[u] & below(u) for u in range(n)]
    arcs = sum(row.bit_count() for row in upsets)
    if arcs > tuning.FEW_UPSETS * n * n:
        return False
    tails = range(0, n, 1 + arcs // tuning.UPSET_SAMPLE)  # a sample of the upsets is enough
    triangles = [graph.apexes(u, v).bit_count() for u in tails for v in descending(upsets[u])]
    total, squares = sum(triangles), sum(each * each for each in triangles)
    # Two means of the triangles on an upset: taken over the triangles, and over the upsets.
    long_by_triangle = squares > tuning.LONG_UPSET * n * total
    long_by_upset = total > tuning.MEAN_UPSET * n * len(triangles)
    return long_by_triangle and long_by_upset
