"""The values fixed so far, with unit propagation and conflict analysis (Achterberg, 2007)."""

from tfvs.engine.bits import descending
from tfvs.engine.graph import Graph
from tfvs.engine.linear.cliques import ConflictGraph
from tfvs.engine.linear.facts import Fact, Total, cycle
from tfvs.engine.linear.programme import Programme

KEPT, REMOVED = 0, 1


class Trail:
    """A value is a decision, or else has a reason: a fact that forces it, given earlier values."""

    def __init__(self, graph: Graph, programme: Programme) -> None:
        self.graph, self.programme, self.conflicts = graph, programme, ConflictGraph(graph)
        self.reasons: dict[int, Fact | None] = {}  # in the order of fixing
        self.nodes = [0, 0]  # those kept, and those removed
        self.written = 0  # the summands of all lemmas

    @property
    def free(self) -> int:
        return self.graph.everything ^ self.nodes[KEPT] ^ self.nodes[REMOVED]

    def is_free(self, v: int) -> bool:
        return v not in self.reasons

    @property
    def decisions(self) -> list[int]:
        return [v for v, reason in self.reasons.items() if not reason]

    def fix(self, v: int, value: int, reason: Fact | None = None) -> None:
        """Fix v. A kept node removes every free node that would close a short cycle with it."""
        self.reasons[v] = reason
        self.nodes[value] |= 1 << v
        self.programme.fixed[v] = value
        if value == KEPT:
            graph = self.graph
            for z in descending(self.conflicts.with_node[v] & self.free):
                self.fix(z, REMOVED, self.conflicts.fact(v, z))
            for u in descending(self.nodes[KEPT] & (graph.out[v] ^ graph.into[v])):
                tail, head = (v, u) if graph.out[v] >> u & 1 else (u, v)
                for z in descending(graph.apexes(tail, head) & self.free):
                    self.fix(z, REMOVED, cycle((tail, head, z)))

    def undo(self, v: int) -> None:
        """Free v, and all that was fixed after it."""
        while v in self.reasons:
            last, _ = self.reasons.popitem()
            self.nodes[self.programme.fixed.pop(last)] ^= 1 << last

    def reverse(self, lemma: Fact) -> None:
        """Give the latest decision that a lemma refutes its other value."""
        v = next(iter(lemma.terms))
        value = self.programme.fixed[v]
        self.undo(v)
        self.fix(v, 1 - value, lemma)
        if len(lemma.terms) == 2 and lemma.bound == 1:  # it says that one of two nodes must go
            self.conflicts.add(lemma)

    def restart(self) -> None:
        """Undo every decision."""
        if decisions := self.decisions:
            self.undo(decisions[0])

    def lemma(self, total: Total) -> Fact:
        """From a sum that refutes the fixed values, a lemma that refutes some of the decisions.

        Adding a value's reason takes its node out of the sum, and leaves the shortfall as it was.
        A decision that costs less than the shortfall is not needed. The lemma's first node is its
        latest decision.
        """
        fixed = self.programme.fixed
        shortfall = total.shortfall(fixed)
        needed = {}
        for v, reason in reversed(self.reasons.items()):
            # What the shortfall would lose if v were free.
            cost = -total.left[v] if fixed[v] else total.left[v]
            if cost <= 0:
                continue
            if reason:
                total.add(reason, cost)
            elif cost < shortfall:
                shortfall -= cost
            else:
                needed[v] = fixed[v]
        self.written += len(total.summands)
        return total.lemma(needed)
