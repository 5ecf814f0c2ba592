"""Facts that are out of the programme, held as arrays so that all are tested at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tfvs.fast.linear.facts import Fact


class Pool:
    def __init__(self) -> None:
        self._facts: list[Fact] = []
        self._bounds: NDArray[np.float64] = np.zeros(0)
        # One column for each term: the number of its fact, its node and its coefficient.
        self._terms: NDArray[np.int64] = np.zeros((3, 0), np.int64)

    def add(self, facts: Sequence[Fact]) -> None:
        numbered = enumerate(facts, len(self._facts))
        terms = [(i, v, a) for i, fact in numbered for v, a in fact.terms.items()]
        self._terms = np.hstack([self._terms, np.array(terms, np.int64).reshape(-1, 3).T])
        self._bounds = np.append(self._bounds, [fact.bound for fact in facts])
        self._facts += facts

    def take_broken(self, values: Sequence[float], limit: int) -> list[Fact]:
        """Remove and return the facts that these values break most."""
        owners, nodes, coefficients = self._terms
        left = np.bincount(owners, coefficients * np.array(values)[nodes], len(self._facts))
        missing = self._bounds - left
        broken = np.flatnonzero(missing > 0.01)
        worst = broken[np.argsort(-missing[broken], kind="stable")[:limit]]
        taken = [self._facts[i] for i in worst]
        self._bounds[worst] = -np.inf
        if 2 * len(rest := np.flatnonzero(np.isfinite(self._bounds))) < len(self._facts):
            facts, self._facts = [self._facts[i] for i in rest], []
            self._terms, self._bounds = self._terms[:, :0], self._bounds[:0]
            self.add(facts)
        return taken
