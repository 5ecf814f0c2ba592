"""The modified Algorithm 2 without enumeration: w(F) ≤ (2 + 1/k)·L, with a table for each charge.

Line 8 may charge any set S with mfvs(T[S])/|S| ≥ k/(2k+1). Three searches supply them:

1. Two-cycles, at ratio 2.
2. A greedy search for Proposition 7's nested shape, which finds nearly all that there is.
3. The proof of Proposition 10, which cannot fail while H(T[R]) has a clique of 2^k nodes.
"""

from collections.abc import Iterator
from itertools import islice

from tfvs.engine import tuning
from tfvs.engine.bits import bitset, descending, highest, lowest
from tfvs.engine.cliques import dilworth
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.race import Proof, Race
from tfvs.engine.tasks import Task


class LocalRatio:
    """One run on one graph whose weights are positive."""

    def __init__(self, graph: Graph, k: int, memory: int) -> None:
        self.graph, self.k, self._limit = graph, k, memory
        self.residual = dict(enumerate(graph.weights))
        self.remaining = graph.everything
        self.charges: list[Table] = []
        self.solver: Search | Race | None = None  # the latest, to count its memory

    @property
    def memory(self) -> int:
        return self.solver.memory if self.solver else 0

    def run(self) -> Task[tuple[list[Proof], int]]:
        """The proofs of the charges and of the residual, and the nodes that are kept."""
        yield from self.charge_greedily()
        yield from self.charge_cliques()
        proofs: list[Proof] = [*self.charges]
        kept = self.remaining
        for component in self._components():  # lines 18 to 20
            self.solver = race = Race(component, self._limit)
            yield from race.run()
            proofs += filter(None, [race.proof])
            removed = component.identify(component.everything ^ race.kept)
            kept ^= self.graph.locate(removed)
        return proofs, kept

    def charge_greedily(self) -> Task[None]:
        """Lines 8 to 17, for the sets that the first two searches find."""
        for v in range(len(self.graph)):  # two-cycles
            while self.remaining >> v & 1 and (tied := self.graph.ties[v] & self.remaining):
                yield from self._try([v, highest(tied)])
        promising = 0  # the nodes with an arc in three triangles or more
        for sweep in range(tuning.SWEEPS):  # nested sets
            charged = len(self.charges)
            starts = promising if sweep else self.remaining
            for v in sorted(descending(starts)):
                while self.remaining >> v & 1 and (nested := self._nested_at(v, promising)):
                    yield from self._try(nested)
                yield tuning.NESTED_SEARCH
            if sweep and charged == len(self.charges):
                return
            # Where backward arcs are rare, the next sweep goes straight to the nodes that have one.
            promising = bitset(
                t
                for t in descending(self.remaining)
                if any(pool.bit_count() > 2 for pool, _, _ in self._arcs_at(t, self.remaining))
            )

    def charge_cliques(self) -> Task[None]:
        """Lines 8 to 17, until the clique number of H(T[R]) is below 2^k."""
        while True:
            charged = len(self.charges)
            for component in self._components():
                if len(component) > 2 * self.k:
                    _, clique = dilworth(component)
                    clique = self.graph.locate(component.identify(clique))
                    yield len(component) ** 2 // tuning.MATCHED_PAIRS
                    while (yield from self._charge_in(clique & self.remaining)):
                        pass
            if len(self.charges) == charged:
                return

    def _components(self) -> list[Graph]:
        """The strong components of T[R] that hold a cycle, under the residual weights."""
        return self.graph.components(self.remaining, self.residual)

    def _nested_at(self, v: int, promising: int) -> list[int]:
        """A member of 𝒯(2k+1) through v, or [] if the greedy search finds none.

        Each level takes an arc between a node t of the pool and any z, and shrinks the pool to
        the nodes that form a triangle with it. After k levels one more node is taken. Then every
        t forms a triangle with every outer pair, so keeping one t costs a node of each outer
        pair and every inner t: k nodes in all.
        """
        chosen: list[int] = []
        pool = self.remaining
        for level in range(self.k):
            tips = [v]  # the candidates for t
            if level:
                hints = islice(descending(pool & promising), tuning.HINTS)
                tips = [lowest(pool), *islice(descending(pool), tuning.TIPS), *hints]
            # Take the arc that leaves the largest pool.
            options = (option for t in tips for option in self._arcs_at(t, pool))
            pool, t, z = max(options, key=lambda option: option[0].bit_count(), default=(0, 0, 0))
            if pool.bit_count() < self.k - level:
                return []
            chosen += t, z
        return [*chosen, highest(pool)]

    def _arcs_at(self, t: int, pool: int) -> Iterator[tuple[int, int, int]]:
        """The arcs at t most against the scores, each as (its apexes in the pool, t, other end)."""
        before, after = self.graph.before, self.graph.after
        for z in islice(descending(before[t] & self.remaining), tuning.TIPS):
            yield pool & after[t] & before[z], t, z
        beaten = after[t] & self.remaining
        for _ in range(min(tuning.TIPS, beaten.bit_count())):
            z = lowest(beaten)
            beaten ^= 1 << z
            yield pool & before[t] & after[z], t, z

    def _charge_in(self, clique: int) -> Task[bool]:
        """Proposition 10: charge part of a clique, or Proposition 7's set from a transitive part.

        The parts double in size, from 2k+1 nodes up to 2^k. With 2^k nodes of a current clique,
        one of the two works. Returns whether a set was found.
        """
        nodes = list(descending(clique))
        # 2^k, or a smaller power of two if that already exceeds the clique, since k may be huge.
        full = 1 << min(self.k, len(nodes).bit_length())
        size = 2 * self.k + 1
        while len(nodes) >= min(size, full):
            size = min(size, full)
            spread = [nodes[i * len(nodes) // size] for i in range(size)]
            kept = yield from self._try(spread)
            if kept is None:  # it was charged
                return True
            if nested := self._proposition7(kept):
                yield from self._try(nested)
                return True
            # A large part is slow to solve, and worth it only on the way to the sure size, 2^k.
            if size == full or (2 * size > tuning.SMALL_CLIQUE and len(nodes) < full):
                break
            size *= 2
        return False

    def _proposition7(self, transitive: int) -> list[int]:
        """As in `tfvs.paper.proposition7`; [] if the nodes are too few or no longer a clique."""
        before, after = self.graph.before, self.graph.after
        chosen: list[int] = []
        for _ in range(self.k):
            order = self.graph.ranking(transitive)
            first, last = order[0], order[-1]
            if not (closing := before[first] & after[last] & self.remaining):
                return []
            z = highest(closing)
            beaten, beating = transitive & after[z], transitive & before[z]
            if beaten.bit_count() >= beating.bit_count():
                transitive = beaten
                chosen += last, z
            else:
                transitive = beating
                chosen += first, z
        return [*chosen, highest(transitive)]

    def _try(self, nodes: list[int]) -> Task[int | None]:
        """Lines 9 to 16: charge a set that needs enough deletions, and return None.

        If it needs too few, return its largest acyclic subset.
        """
        self.solver = search = Search(self.graph.induced(nodes, dict.fromkeys(nodes, 1)))
        yield tuning.NODE_SET_UP * len(nodes)
        table = yield from search.run()
        if table.loss * (2 * self.k + 1) < len(nodes) * self.k:
            return self.graph.locate(table.kept)
        delta = min(self.residual[v] for v in nodes)
        self.charges.append(table.scaled(delta))
        for v in nodes:
            self.residual[v] -= delta
            if not self.residual[v]:
                self.remaining ^= 1 << v
        return None
