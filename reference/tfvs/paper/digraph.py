"""Section 2's notation: digraphs, tournaments and weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Self, TypeAlias

Nodes: TypeAlias = frozenset[int]
Arcs: TypeAlias = frozenset[tuple[int, int]]
Weights: TypeAlias = Mapping[int, Fraction]


@dataclass(frozen=True)
class Digraph:
    """A digraph without loops: V(D) and A(D)."""

    nodes: Nodes
    arcs: Arcs

    def __post_init__(self) -> None:
        _require_arcs(self.nodes, self.arcs)

    @cached_property
    def in_neighbours(self) -> Mapping[int, Nodes]:
        """N⁻(v) for every node v."""
        nodes = sorted(self.nodes)
        return {v: frozenset(u for u in nodes if (u, v) in self.arcs) for v in nodes}

    def adjacent(self, u: int, v: int) -> bool:
        """Whether an arc joins u and v, in either direction."""
        return (u, v) in self.arcs or (v, u) in self.arcs

    def induced(self, nodes: Iterable[int]) -> Self:
        """D[S]."""
        inside = frozenset(nodes)
        return type(self)(inside, arcs_inside(self, inside))


@dataclass(frozen=True)
class Tournament(Digraph):
    """A digraph with exactly one arc between any two nodes."""

    def __post_init__(self) -> None:
        _require_arcs(self.nodes, self.arcs)
        for u, v in combinations(sorted(self.nodes), 2):
            if ((u, v) in self.arcs) == ((v, u) in self.arcs):
                raise ValueError(f"not a tournament: {u} and {v} need exactly one arc between them")

    def transitive_order(self, nodes: Iterable[int]) -> tuple[int, ...]:
        """The order of a transitive T[S] in which every arc points forward."""
        inside = frozenset(nodes)
        by_rank = {len(self.in_neighbours[v] & inside): v for v in sorted(inside)}
        if len(by_rank) != len(inside):
            raise ValueError(f"the nodes {sorted(inside)} are not transitive")
        return tuple(by_rank[rank] for rank in range(len(inside)))


def arcs_inside(digraph: Digraph, nodes: Nodes) -> Arcs:
    """A(D[S])."""
    return frozenset((u, v) for u, v in digraph.arcs if u in nodes and v in nodes)


def require_weights(digraph: Digraph, weights: Weights) -> None:
    """Raise ValueError unless the weights are a function V(D) → ℚ≥0."""
    for v in sorted(digraph.nodes):
        if v not in weights or not isinstance(weights[v], Fraction | int) or weights[v] < 0:
            raise ValueError(f"node {v} needs an exact, non-negative weight")


def _require_arcs(nodes: Nodes, arcs: Arcs) -> None:
    strays = frozenset((u, v) for u, v in arcs if u == v or u not in nodes or v not in nodes)
    if strays:
        raise ValueError(f"the arc {min(strays)} does not join two different nodes")
