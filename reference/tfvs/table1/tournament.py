"""What the algorithms work on, and what they return."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

from tfvs.engine.bits import below, descending, transpose

Nodes: TypeAlias = int  # bit v stands for node v
Weights: TypeAlias = Sequence[int]
# Sets with multipliers y, such that the multipliers of the sets at a node v sum to at most w(v).
# The optimum is then at least Σ y(S)·mfvs(T[S]).
Packing: TypeAlias = Sequence[tuple[Nodes, Fraction]]


@dataclass(frozen=True)
class Phase:
    """One step of a run, for the trace. A `value` is a weight, such as a δ or an optimum."""

    name: str
    nodes: Nodes
    value: Fraction | int | None = None


@dataclass(frozen=True)
class Approximation:
    """An algorithm's answer, its steps, and the lower bound that its own charges or duals give."""

    feedback_set: Nodes
    phases: Sequence[Phase]
    packing: Packing = ()


@dataclass(frozen=True)
class Tournament:
    """`out[v]` is the nodes that v beats. Long loops call `look`, which may raise to end a run."""

    out: Sequence[Nodes]
    look: Callable[[str], None] = lambda _: None

    @property
    def nodes(self) -> Nodes:
        return (1 << len(self.out)) - 1

    @cached_property
    def into(self) -> list[Nodes]:
        return transpose(self.out)

    @cached_property
    def apexes(self) -> list[list[Nodes]]:
        """For each two nodes, in either order, the nodes that form a triangle with them."""
        out, into, nodes = self.out, self.into, range(len(self.out))
        return [
            [out[v] & into[u] if out[u] >> v & 1 else out[u] & into[v] for v in nodes]
            for u in nodes
        ]

    def triangles(self, nodes: Nodes) -> Iterator[tuple[int, int, int]]:
        """Each triangle of T[S] once."""
        for u, v in combinations(descending(nodes), 2):
            yield from ((u, v, z) for z in descending(self.apexes[u][v] & nodes & below(v)))

    def in_triangles(self, nodes: Nodes) -> Nodes:
        """The nodes that lie in a triangle of T[S]: those of its strong components with a cycle.

        The i best scores add up to the most that they can exactly where a component ends.
        """
        out, n = self.out, nodes.bit_count()
        found = surplus = 0  # the surplus is over a transitive tournament's scores
        scores = sorted(
            [((out[v] & nodes).bit_count(), v) for v in descending(nodes)], reverse=True
        )
        for i, (score, v) in enumerate(scores, 1):
            if surplus or score != n - i:
                found |= 1 << v
            surplus += score - (n - i)
        return found

    def without_hubs(self, count: int) -> Nodes:
        """The nodes still in a triangle, once `count` times the one in most triangles is gone."""
        nodes = self.in_triangles(self.nodes)
        for _ in range(count):
            inside = list(descending(nodes))
            load = {u: sum((self.apexes[u][v] & nodes).bit_count() for v in inside) for u in inside}
            if load:
                hub = max(load, key=load.__getitem__)
                nodes = self.in_triangles(nodes ^ 1 << hub)
        return nodes


def weight(weights: Weights, nodes: Nodes) -> int:
    return sum(weights[v] for v in descending(nodes))
