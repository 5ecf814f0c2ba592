"""Section 2's notation: digraphs, tournaments and weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Self, TypeAlias

Nodes: TypeAlias = frozenset[int]
Weights: TypeAlias = Mapping[int, Fraction]


@dataclass(frozen=True)
class Digraph:
    """A digraph without loops: V(D) and A(D)."""

    nodes: Nodes
    arcs: frozenset[tuple[int, int]]

    def __post_init__(self) -> None:
        for u, v in self.arcs:
            if u == v or u not in self.nodes or v not in self.nodes:
                raise ValueError(f"the arc {u} -> {v} does not join two different nodes")

    @cached_property
    def in_neighbours(self) -> Mapping[int, Nodes]:
        """N⁻(v) for every node v."""
        return {v: frozenset(u for u in self.nodes if (u, v) in self.arcs) for v in self.nodes}

    def adjacent(self, u: int, v: int) -> bool:
        """Whether an arc joins u and v, in either direction."""
        return (u, v) in self.arcs or (v, u) in self.arcs

    def induced(self, nodes: Iterable[int]) -> Self:
        """D[S]."""
        inside = frozenset(nodes)
        return type(self)(inside, frozenset(arc for arc in self.arcs if inside.issuperset(arc)))


@dataclass(frozen=True)
class Tournament(Digraph):
    """A digraph with exactly one arc between any two nodes."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for u, v in combinations(sorted(self.nodes), 2):
            if ((u, v) in self.arcs) == ((v, u) in self.arcs):
                raise ValueError(f"not a tournament: {u} and {v} need exactly one arc between them")

    def transitive_order(self, nodes: Iterable[int]) -> tuple[int, ...]:
        """The order of a transitive T[S] in which every arc points forward."""
        inside = frozenset(nodes)
        by_rank = {len(self.in_neighbours[v] & inside): v for v in inside}
        if len(by_rank) != len(inside):
            raise ValueError(f"the nodes {sorted(inside)} are not transitive")
        return tuple(by_rank[rank] for rank in range(len(inside)))


def require_weights(digraph: Digraph, weights: Weights) -> None:
    """Raise ValueError unless the weights are a function V(D) → ℚ≥0."""
    for v in sorted(digraph.nodes):
        if not isinstance(weights.get(v), Fraction | int) or weights[v] < 0:
            raise ValueError(f"node {v} needs an exact, non-negative weight")
