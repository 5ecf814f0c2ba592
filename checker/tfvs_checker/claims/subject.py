"""One small tournament: what brute force says of it, and what an implementation makes of it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import lcm
from random import Random

from tfvs_checker.claims.implementation import Call, Implementation, Weights
from tfvs_checker.enumeration import Rows, acyclic_sets, deletions, weighed
from tfvs_checker.referee.optimum import total
from tfvs_checker.referee.run import ReportedRun, mask
from tfvs_checker.trusted.audit import structure
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.rows import transposed

# Zeros, ties, fractions that no float holds, and a weight that swamps the others in a float.
_WEIGHTS = [*map(Fraction, f"0 1/3 1 3/2 2 2 3 3 22/7 5 11 {10**30}".split())]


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
    _runs: dict[Call, ReportedRun] = field(default_factory=dict, repr=False, compare=False)

    @cached_property
    def acyclic(self) -> set[int]:
        return acyclic_sets(self.out)

    @cached_property
    def weights(self) -> tuple[Fraction, ...]:
        """Random weights. The arcs are the seed, so a digraph always gets the same ones."""
        rng = Random(sum(row << len(self.out) * v for v, row in enumerate(self.out)))
        return tuple(rng.choice(_WEIGHTS) for _ in self.out)

    @cached_property
    def unit(self) -> tuple[Fraction, ...]:
        """The weight 1 on every node."""
        return (Fraction(1),) * len(self.out)

    @cached_property
    def colouring(self) -> tuple[Sequence[Sequence[int]], Collection[int]]:
        return self.code.colouring(self.out)

    def run(self, call: Call) -> ReportedRun:
        if call not in self._runs:
            self._runs[call] = self.code.approximate(self.out, call)
        return self._runs[call]

    def describe(self, weights: Weights) -> str:
        beaten = [[*members(row)] for row in self.out]
        return f"the out-neighbours {beaten} with the weights [{', '.join(map(str, weights))}]"

    def heaviest(self, weights: Weights, nodes: int) -> Fraction:
        """The greatest weight of an acyclic subset of some nodes."""
        scale = lcm(*(weight.denominator for weight in weights))
        whole = [weight.numerator * scale // weight.denominator for weight in weights]
        worth = weighed((s for s in self.acyclic if s & nodes == s), whole)
        return Fraction(max(worth.values()), scale)

    def optimum(self, weights: Weights) -> Fraction:
        return sum(weights) - self.heaviest(weights, mask(range(len(self.out))))

    def within(self, removed: int, weights: Weights, ratio: Fraction) -> bool:
        """Whether `removed` is a feedback vertex set within this ratio of the optimum."""
        kept = mask(range(len(self.out))) ^ removed
        return kept in self.acyclic and total(weights, removed) <= ratio * self.optimum(weights)

    def needing(self, size: int, least: int, nodes: Collection[int]) -> Iterator[int]:
        """The subsets of `size` nodes that need `least` deletions or more, in lexicographic order.

        A subset needs fewer exactly if it holds an acyclic set of size − least + 1 nodes.
        """
        large_acyclic = [s for s in self.acyclic if s.bit_count() == size - least + 1]
        singletons = [1 << v for v in sorted(nodes)]
        for subset in map(sum, combinations(singletons, size)):
            if not any(acyclic & subset == acyclic for acyclic in large_acyclic):
                yield subset

    def is_free(self, k: int) -> bool:
        """Whether it is 𝒯(2k+1)-free: no 2k+1 of its nodes need k deletions."""
        return not any(self.needing(2 * k + 1, k, range(len(self.out))))

    def definitions(self) -> bool:
        """The implementation's H(T) and mfvs(T) are those of brute force."""
        arcs = [
            mask(v for v in members(row) if in_triangle(self.out, u, v))
            for u, row in enumerate(self.out)
        ]
        same_arcs = [*self.code.triangle_digraph(self.out)] == arcs
        return same_arcs and self.code.deletions(self.out) == deletions(self.out)

    def membership(self) -> bool:
        """The implementation says rightly, for each k, whether this is a member of 𝒯(2k+1)."""
        n = len(self.out)
        return all(
            self.code.in_family(self.out, k) == (n == 2 * k + 1 and not self.is_free(k))
            for k in range(1, n // 2 + 2)
        )

    def proposition6(self) -> bool:
        """The colouring of H(T) passes the audit: it is proper, and its clique is as large."""
        classes, clique = self.colouring
        return all(found.holds for found in structure(transposed(self.out), classes, [*clique]))

    def lemma8(self) -> bool:
        """The prefix length of v in a class is the number of its nodes that beat v."""
        return all(
            self.code.prefix_length(self.out, nodes, v) == sum(self.out[u] >> v & 1 for u in nodes)
            for nodes in self.colouring[0]
            for v in range(len(self.out))
        )

    def transitive_cliques(self, k: int) -> Iterator[tuple[int, ...]]:
        """The transitive cliques of H(T) with 2^(k−1)+1 nodes, which Proposition 7 starts from."""
        for nodes in combinations(range(len(self.out)), 2 ** (k - 1) + 1):
            if mask(nodes) in self.acyclic and is_clique(self.out, nodes):
                yield nodes

    def proposition7(self, k: int, least: int) -> bool:
        """From each such clique, the implementation builds 2k+1 nodes needing `least` deletions."""
        for nodes in self.transitive_cliques(k):
            found = self.code.family_member(self.out, nodes, k)
            if len(found) != 2 * k + 1 or not any(self.needing(len(found), least, found)):
                return False
        return True

    def theorem3(self, bound: Callable[[int], int]) -> bool:
        """If the tournament is 𝒯(2k+1)-free, its colouring has at most `bound(k)` classes."""
        return all(len(self.colouring[0]) <= bound(k) or not self.is_free(k) for k in (1, 2, 3))

    def theorem4(self, weights: Weights) -> bool:
        """The implementation's Algorithm 1 returns an optimum."""
        return self.within(self.code.exact(self.out, weights).output, weights, Fraction(1))

    def corollary5(self, k: int) -> bool:
        """Algorithm 2 returns an optimum, as it must on a 𝒯(2k+1)-free tournament."""
        return self.within(self.run(Call(self.weights, k)).output, self.weights, Fraction(1))
