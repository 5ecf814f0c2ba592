"""The cut pool: facts that are out of the programme, held as arrays and tested all at once."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact
from tfvs.engine.tasks import Task


class CutPool:
    """It forgets the facts that have waited longest, to keep about `capacity` of them."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._clear()

    def _clear(self) -> None:
        self._facts: list[Fact] = []
        self._taken = 0
        # For each fact: its bound, or -∞ once it is taken, and where its terms start.
        self._bounds: NDArray[np.float64] = np.zeros(0)
        self._starts: NDArray[np.int64] = np.zeros(0, np.int64)
        self._nodes: NDArray[np.int64] = np.zeros(0, np.int64)
        self._coefficients: NDArray[np.float64] = np.zeros(0)

    def facts(self) -> list[Fact]:
        """Those that are not taken, the oldest first."""
        return [self._facts[i] for i in np.flatnonzero(np.isfinite(self._bounds))]

    def add(self, facts: Sequence[Fact]) -> None:
        needed = min(len(self._facts) - self._taken, self._capacity)
        if len(self._facts) > tuning.POOL_WASTE * needed:  # rebuild without the taken and the old
            facts = [*self.facts()[-self._capacity :], *facts]
            self._clear()
        if facts := [fact for fact in facts if fact.terms]:
            starts = np.cumsum([len(self._nodes), *(len(fact.terms) for fact in facts[:-1])])
            nodes = list(chain.from_iterable(fact.terms for fact in facts))
            coefficients = list(chain.from_iterable(fact.terms.values() for fact in facts))
            self._facts += facts
            self._bounds = np.append(self._bounds, [fact.bound for fact in facts])
            self._starts = np.append(self._starts, starts)
            self._nodes = np.append(self._nodes, nodes)
            self._coefficients = np.append(self._coefficients, coefficients)

    def broken(self, values: Sequence[float], limit: int, take: bool = False) -> Task[list[Fact]]:
        """The facts that these values break most. If asked, they leave the pool."""
        if not self._facts:
            return []
        products = self._coefficients * np.array(values)[self._nodes]
        missing = self._bounds - np.add.reduceat(products, self._starts)
        broken = np.flatnonzero(missing > tuning.WORTH_A_CUT)
        worst = broken[np.argsort(-missing[broken], kind="stable")[:limit]]
        if take:
            self._bounds[worst] = -np.inf
            self._taken += len(worst)
        yield tuning.POOL_SCAN + len(products) // tuning.POOL_TERMS
        return [self._facts[i] for i in worst]
