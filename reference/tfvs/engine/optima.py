"""Which nodes all optimal sets treat alike. In SAT solving these are called the backbone.

Take one optimal set. Shift the weights a little against it: up on the nodes that it removes, and
down on those that it keeps. A lightest set is then still optimal, and as unlike the first as can
be. The nodes on which it differs are *free*, and get no shift in the next round. Once a round
frees no node, its lower bound proves that every optimal set agrees on all the others.
"""

from collections.abc import Sequence
from dataclasses import replace

from tfvs.engine import check_time, methods, tuning
from tfvs.engine.bits import bitset, descending
from tfvs.engine.exact import Search
from tfvs.engine.graph import Graph
from tfvs.engine.heuristics import Walk
from tfvs.engine.meter import Meter
from tfvs.engine.race import Proof
from tfvs.engine.tasks import Task
from tfvs.engine.tight import TightMoves


class Optima:
    """For a graph in the instance's numbering, and one heaviest acyclic set of it.

    `others` are further such sets, which between them differ from it on all that is `free`.
    `proofs` bound the optimum under `shifted` weights, once no other node can be free.
    """

    def __init__(self, graph: Graph, kept: int, meter: Meter, budget: int | None) -> None:
        self.graph, self.kept, self.meter, self.budget = graph, kept, meter, budget
        self.factor = sum(graph.weights) + 2 * len(graph) + 2  # a shift is 1 / factor
        self.free = 0
        self.others: list[int] = []
        self.proofs: list[Proof] | None = None
        # Removing a node that weighs nothing costs nothing, and the components leave those out.
        self.positive = bitset(v for v, weight in enumerate(graph.weights) if weight)
        self._free_by(kept & self.positive)

    @property
    def shifted(self) -> list[int]:
        """The weights, shifted against `kept` on every node that is not known to be free."""
        return self.against(self.kept, ~self.free)

    def against(self, kept: int, nodes: int) -> list[int]:
        """The weights times the factor, with those of some nodes shifted against an acyclic set."""
        weights = [self.factor * weight for weight in self.graph.weights]
        for v in descending(nodes & self.graph.everything):
            weights[v] += -1 if kept >> v & 1 else 1
        return weights

    def settle(self, searches: Sequence[Search | None]) -> None:
        """Find all the free nodes, and the `proofs` that no other node is.

        `searches` has, for each strong component, the recurrence if that solved it. Past the
        budget, or with no time to check them, `proofs` stays None. At the time limit this raises
        Stopped. Either way, every node that is in `free` by then is truly free.
        """
        # Where the recurrence solved a component, its tight moves give the optimal sets.
        explored = [TightMoves(search) for search in searches if search]
        explored = [each for each in explored if self._explore(each)]
        while explored and self._free_by(self._most_unlike(explored)):
            self.meter.look(self._status())
        if len(explored) == len(searches) and all(self.graph.weights):
            weights = self.shifted
            self._take([e.table([weights[v] for v in e.graph.ids], self.factor) for e in explored])
            return
        del explored  # to free its memory
        # Otherwise walk among the optimal sets, and solve anew, until no more nodes come free.
        start = self.kept
        while True:
            self.meter.run(self._exchanges(start & self.positive), self._status)
            graph = replace(self.graph, weights=self.shifted)
            method = "auto" if self.budget else "exact"
            budget = self.budget or methods.BUDGET
            with self.meter.provisionally():
                ranking, proofs = methods.solve(
                    graph, method, k=1, meter=self.meter, budget=budget, start=self.kept
                )
            self.meter.time_part = 1  # the solve left it at that of its last phase
            start = bitset(ranking)
            if not self._free_by(start):
                self._take(proofs)
                return

    def _take(self, proofs: list[Proof]) -> None:
        """The one way to settle: by proofs that reach the shifted weight of the removed nodes."""
        removed = descending(self.graph.everything ^ self.kept)
        weights = self.shifted
        if sum(proof.loss for proof in proofs) < sum(weights[v] for v in removed):
            return
        if self.meter.keep_back(self.meter.check_seconds(proofs)):
            self.proofs = proofs

    def _explore(self, moves: TightMoves) -> bool:
        """Find a component's tight moves. False if the work or the memory runs out first."""
        self.meter.run(moves.run(), self._status, moves, self.budget)
        return moves.graph.everything in moves.moves

    def _most_unlike(self, explored: Sequence[TightMoves]) -> int:
        """An optimal set that is heaviest under the shifted weights in each explored component."""
        kept, weights = self.kept & self.positive, self.shifted
        for each in explored:
            _, best = each.heaviest([weights[v] for v in each.graph.ids])
            kept &= ~bitset(each.graph.ids)
            kept |= bitset(each.graph.identify(best))
        return kept

    def _free_by(self, other: int) -> bool:
        """Add an acyclic set to `others`, if it is optimal and frees a node. True if so."""
        if not self._newly_free(other) or self.graph.weight(other) < self.graph.weight(self.kept):
            return False
        self.others.append(other)
        self.free |= other ^ self.kept
        if self.meter.checking:
            self.meter.reserve += check_time.SET_NODE * len(self.graph)
        return True

    def _newly_free(self, other: int) -> int:
        """The nodes that another optimal set would show to be free."""
        return (other ^ self.kept) & ~self.free

    def _exchanges(self, start: int) -> Task[None]:
        """Free nodes without a solve, by a walk among the optimal sets and one just below them."""
        graph = self.graph
        optimum = graph.weight(start)
        patience = tuning.PATIENCE * (len(graph) - start.bit_count())
        lightest = min(filter(None, graph.weights), default=0)
        for slack in 0, lightest:
            walk = Walk(graph, start, seed=len(self.others), slack=slack)
            held = start  # the last optimal set on the way
            stale = 0  # moves since one that freed a node
            for work in walk.moves():
                yield work
                stale += 1
                if stale > patience:
                    break
                if walk.walker.weight < optimum or (kept := walk.walker.kept) == held:
                    continue
                # A set is added only when the walk is about to lose what it shows.
                news, before = self._newly_free(kept), self._newly_free(held)
                if before & ~news:
                    self._free_by(held)
                if news & ~before:
                    stale = 0
                held = kept
            self._free_by(held)

    def _status(self) -> str:
        return f"comparing the optimal sets: {self.free.bit_count():,} nodes differ so far"
