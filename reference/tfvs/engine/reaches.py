"""The reach of a node bounds every acyclic set that ends in it. cpp/reaches.hpp is the twin."""

from bisect import bisect_right


class Reaches:
    def __init__(self, everything: int) -> None:
        self._rising: list[int] = []  # the different reaches
        self._beyond = [everything]  # item i lacks the nodes of the i lowest of those

    def above(self, bound: int) -> int:
        """The nodes whose reach is above the bound, or not set."""
        return self._beyond[bisect_right(self._rising, bound)]

    def lower(self, spared: int, reach: int) -> None:
        """Give this reach to each node outside `spared` that has no lower one."""
        i = bisect_right(self._rising, reach)
        if i == 0 or self._rising[i - 1] < reach:
            self._rising.insert(i, reach)
            self._beyond.insert(i, self._beyond[i])
            i += 1
        while i < len(self._beyond) and self._beyond[i] & ~spared:
            self._beyond[i] &= spared
            i += 1

    def least_bound(self, nodes: int, low: int, high: int) -> int:
        """The least number from `low` to `high` that none of these nodes' reaches is above."""
        i = bisect_right(self._rising, high)
        while i and self._rising[i - 1] > low:
            if nodes & self._beyond[i - 1]:
                return self._rising[i - 1]
            i -= 1
        return low
