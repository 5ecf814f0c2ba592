"""The conflict graph and its clique inequalities (Atamtürk, Nemhauser and Savelsbergh, 2000)."""

from collections.abc import Sequence

from tfvs.engine.bits import bitset, descending
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact, Total, cycle
from tfvs.engine.linear.tuning import BROKEN, WORTH_A_CUT
from tfvs.engine.tasks import Task


class ConflictGraph:
    """The pairs of which one node must go: two-cycles, and those that a lemma has shown."""

    def __init__(self, graph: Graph) -> None:
        self.with_node = list(graph.ties)
        self._facts: dict[frozenset[int], Fact] = {}

    def add(self, lemma: Fact) -> None:
        u, v = lemma.terms
        self.with_node[u] |= 1 << v
        self.with_node[v] |= 1 << u
        self._facts[frozenset((u, v))] = lemma

    def fact(self, u: int, v: int) -> Fact:
        """The fact that u or v goes: their lemma, or else their two-cycle."""
        if (pair := frozenset((u, v))) not in self._facts:
            self._facts[pair] = cycle((u, v))
        return self._facts[pair]

    def cliques(self, values: Sequence[float]) -> Task[list[Fact]]:
        """Broken facts on greedy cliques: of nodes that all conflict, at most one is kept."""
        found: dict[int, Fact] = {}
        for v, candidates in enumerate(self.with_node):
            if candidates and BROKEN < values[v] < 1 - BROKEN:
                clique = [v]
                yield tuning.START + candidates.bit_count()
                for u in sorted(descending(candidates), key=values.__getitem__):
                    if candidates >> u & 1:
                        clique.append(u)
                        candidates &= self.with_node[u]
                broken = sum(1 - values[u] for u in clique) > 1 + WORTH_A_CUT
                if broken and bitset(clique) not in found:
                    found[bitset(clique)] = self._clique_fact(clique)
                    yield tuning.SUMMAND * len(clique) ** 2
        return list(found.values())

    def _clique_fact(self, clique: list[int]) -> Fact:
        """Derive that all of a clique but one node must go. One rounding adds each further node."""
        fact = self.fact(clique[0], clique[1])
        for size, v in enumerate(clique[2:], 2):
            pairs = ((self.fact(u, v), 1) for u in clique[:size])
            fact = Total([(fact, size - 1), *pairs]).divided(size)
        return fact
