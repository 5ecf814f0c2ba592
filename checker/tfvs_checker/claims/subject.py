"""One small tournament: what brute force says of it, and what an implementation makes of it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from random import Random
from typing import Protocol

from tfvs_checker.audit import structure
from tfvs_checker.enumeration import Rows, acyclic_sets, relabelled
from tfvs_checker.formats.rows import transposed


@dataclass(frozen=True)
class Approximation:
    """Algorithm 2's answer, and the nodes of the tournament that it left for Algorithm 1."""

    solution: Collection[int]
    residual: Collection[int]


class Implementation(Protocol):
    """The paper's algorithms. The front door passes the reference in."""

    def colouring(self, out: Rows) -> tuple[Sequence[Sequence[int]], Collection[int]]: ...
    def colour_bound(self, k: int) -> int: ...
    def prefix_length(self, out: Rows, ordered: Sequence[int], v: int) -> int: ...
    def in_family(self, out: Rows, k: int) -> bool: ...
    def family_member(self, out: Rows, transitive: Sequence[int], k: int) -> Collection[int]: ...
    def completion(self, out: Rows) -> Rows: ...
    def cyclic(self, n: int) -> Rows: ...
    def exact(self, out: Rows, weights: Sequence[int]) -> Collection[int]: ...
    def approximate(
        self, out: Rows, weights: Sequence[int], k: int, modified: bool
    ) -> Approximation: ...


def in_triangle(out: Rows, u: int, v: int) -> bool:
    """Whether u and v are adjacent in H."""
    return any(
        out[a] >> b & out[b] >> z & out[z] >> a & 1
        for a, b in ((u, v), (v, u))
        for z in range(len(out))
    )


def is_clique(out: Rows, nodes: Collection[int]) -> bool:
    return all(in_triangle(out, u, v) for u, v in combinations(nodes, 2))


@dataclass(frozen=True)
class Subject:
    """Each method tests one result on one digraph. The weights follow from the arcs."""

    code: Implementation
    out: Rows

    @cached_property
    def acyclic(self) -> set[int]:
        return acyclic_sets(self.out)

    @cached_property
    def weights(self) -> list[int]:
        rng = Random(sum(row << len(self.out) * v for v, row in enumerate(self.out)))
        return [rng.choice((0, 1, 2, 2, 3, 3, 4, 5, 7, 11, 10**30)) for _ in self.out]

    @property
    def unit(self) -> list[int]:
        return [1] * len(self.out)

    @cached_property
    def colouring(self) -> tuple[Sequence[Sequence[int]], Collection[int]]:
        return self.code.colouring(self.out)

    def optimum(self, weights: Sequence[int]) -> int:
        worth = {0: 0}
        for nodes in sorted(self.acyclic)[1:]:
            worth[nodes] = worth[nodes & nodes - 1] + weights[(nodes & -nodes).bit_length() - 1]
        return sum(weights) - max(worth.values())

    def within(self, solution: Collection[int], weights: Sequence[int], ratio: Fraction) -> bool:
        kept = sum(1 << v for v in range(len(self.out)) if v not in solution)
        weight = sum(weights[v] for v in solution)
        return kept in self.acyclic and weight <= ratio * self.optimum(weights)

    def members_of(self, k: int, nodes: Collection[int] | None = None) -> Iterator[int]:
        """The sets that induce a member of 𝒯(2k+1): those with no transitive k+2 nodes."""
        transitive = [s for s in self.acyclic if s.bit_count() == k + 2]
        bits = [1 << v for v in (range(len(self.out)) if nodes is None else nodes)]
        for subset in map(sum, combinations(bits, 2 * k + 1)):
            if not any(s & subset == s for s in transitive):
                yield subset

    def is_free(self, k: int, nodes: Collection[int] | None = None) -> bool:
        return not any(self.members_of(k, nodes))

    def membership(self) -> bool:
        n = len(self.out)
        return all(
            self.code.in_family(self.out, k) == (n == 2 * k + 1 and not self.is_free(k))
            for k in range(1, n // 2 + 1)
        )

    def proposition6(self) -> bool:
        classes, clique = self.colouring
        return all(found.holds for found in structure(transposed(self.out), classes, [*clique]))

    def lemma8(self) -> bool:
        return all(
            self.code.prefix_length(self.out, nodes, v) == sum(self.out[u] >> v & 1 for u in nodes)
            for nodes in self.colouring[0]
            for v in range(len(self.out))
        )

    def proposition7(self, k: int, deletions: int) -> bool:
        for nodes in combinations(range(len(self.out)), 2 ** (k - 1) + 1):
            if sum(1 << v for v in nodes) in self.acyclic and is_clique(self.out, nodes):
                found = self.code.family_member(self.out, nodes, k)
                inner = Subject(self.code, relabelled(self.out, sorted(found)))
                if len(found) != 2 * k + 1 or inner.optimum(inner.unit) < deletions:
                    return False
        return True

    def theorem3(self, bound: Callable[[int], int]) -> bool:
        return all(len(self.colouring[0]) <= bound(k) or not self.is_free(k) for k in (1, 2, 3))

    def theorem4(self, weights: Sequence[int]) -> bool:
        return self.within(self.code.exact(self.out, weights), weights, Fraction(1))

    def theorem1(self, weights: Sequence[int], k: int, modified: bool, ratio: Fraction) -> bool:
        """The ratio, and a residual that is 𝒯(2k+1)-free, with no clique of 2^k if modified."""
        run = self.code.approximate(self.out, weights, k, modified)
        residual = relabelled(self.out, sorted(run.residual))
        large = combinations(range(len(residual)), 2**k) if modified else ()
        return (
            self.within(run.solution, weights, ratio)
            and self.is_free(k, run.residual)
            and not any(is_clique(residual, nodes) for nodes in large)
        )

    def corollary5(self, k: int) -> bool:
        """Algorithm 2 charges nothing here, so it is exact."""
        run = self.code.approximate(self.out, self.weights, k, False)
        return self.within(run.solution, self.weights, Fraction(1))
