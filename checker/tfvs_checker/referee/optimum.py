"""Lightest feedback vertex sets of subgraphs: by brute force if small, or else by certificate."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeAlias

from tfvs_checker.enumeration import Rows
from tfvs_checker.referee.budget import Budget, Undecided
from tfvs_checker.referee.run import mask
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.instance import Instance, members

Weights: TypeAlias = Sequence[Fraction] | Sequence[int]
# An untrusted source of ever better certificates for an instance.
Prover: TypeAlias = Callable[[Instance], Iterable[Certificate]]

BRUTE_FORCE_NODES = 16  # up to here, listing the acyclic sets is quicker than asking a prover


def total(weights: Weights, nodes: int) -> Fraction | int:
    return sum(weights[v] for v in members(nodes))


class SubgraphOptima:
    """Answers questions about the subgraphs of one digraph."""

    def __init__(self, out: Rows, prover: Prover, budget: Budget) -> None:
        self.out, self.prover, self.budget = out, prover, budget
        self._maximal = {0: [0]}

    def minimal_sets(self, nodes: int) -> list[int]:
        """Feedback vertex sets of some nodes, among them all that are inclusion-minimal."""
        return [nodes ^ kept for kept in self._acyclic_sets(nodes)]

    def _acyclic_sets(self, nodes: int) -> list[int]:
        """Acyclic sets of some nodes, among them all that are inclusion-maximal.

        Such a set is a sink v, and an acyclic set of nodes to which v has no arc. A node with no
        arc into `nodes` is a sink of every maximal set, so no other need be tried.
        """
        if nodes not in self._maximal:
            sinks = members(nodes)
            sinks = [v for v in sinks if not self.out[v] & nodes][:1] or sinks
            found = {
                rest | 1 << v
                for v in sinks
                for rest in self._acyclic_sets(nodes & ~self.out[v] & ~(1 << v))
            }
            self.budget.spend(10 + len(found), "listing acyclic sets")
            self._maximal[nodes] = sorted(found)
        return self._maximal[nodes]

    def lightest(self, nodes: int, weights: Weights, known: int | None = None) -> int:
        """A lightest feedback vertex set of some nodes.

        Given a `known` one, that itself if it is a lightest, and otherwise any lighter one.
        """
        if nodes.bit_count() > BRUTE_FORCE_NODES:
            return self._by_certificate(nodes, weights, known)
        sets = [*([] if known is None else [known]), *self.minimal_sets(nodes)]
        self.budget.spend(3 * len(sets), "weighing feedback vertex sets")
        return min(sets, key=lambda removed: total(weights, removed))

    def _by_certificate(self, nodes: int, weights: Weights, known: int | None) -> int:
        """`lightest`, by the prover's certificates, each of which the kernel checks first."""
        order = members(nodes)
        out = tuple(kernel.induced(self.out, order))
        part = Instance(tuple(order), out, tuple(Fraction(weights[v]) for v in order))
        self.budget.spend(150 * len(order) + len(order) ** 2 // 2, "finding optima")
        for certificate in self.prover(part):
            with suppress(kernel.Rejected, kernel.Cyclic):
                weight, bound = kernel.verify(part, certificate)
                if known is not None and total(weights, known) <= bound:
                    return known
                if weight == bound or (known is not None and weight < total(weights, known)):
                    return mask(order[v] for v in kernel.positions(part, certificate.solution))
        raise Undecided(f"no certificate settled the optimum of {len(order)} nodes")
