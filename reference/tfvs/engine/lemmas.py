"""What the exact search has learned. cpp/lemmas.hpp is the twin of `Store`.

A *lemma* (A, U) says that no acyclic subset of A weighs more than U. It bounds every other set R
too, by U + w(R ∖ A). Its *hints* are the earlier lemmas that it follows from, one for each node
that the kernel tests. Lemma 0 is (∅, 0). docs/certificates.md has the rule.
"""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from tfvs.engine.bits import descending


class Lemmas(NamedTuple):
    """Lemmas 1, 2, ... in columns, since there can be millions."""

    sets: list[int]
    bounds: list[int]
    hints: "array[int]"  # -d is the lemma d places back, as a certificate has it; 0 is lemma 0
    ends: "array[int]"  # the hints of lemma i are hints[ends[i - 1] : ends[i]]
    reaches: list[tuple[int, int, int]]  # the number of lemmas before it, its node, and its hint

    def add(self, nodes: int, bound: int, hints: Sequence[int]) -> int:
        """The hints are given by their numbers. Returns the number of the new lemma."""
        number = len(self.sets) + 1
        self.sets.append(nodes)
        self.bounds.append(bound)
        self.hints.extend([hint - number if hint else 0 for hint in hints])
        self.ends.append(len(self.hints))
        return number


class Store:
    """Every lemma of one search, by its number."""

    def __init__(self, weights: Sequence[int]) -> None:
        self._weights = weights
        self._unweighted = set(weights) == {1}
        self.outside = [(1 << len(weights)) - 1]  # the nodes that each lacks
        self.bounds = [0]
        self.hints = array("i")
        self._ends = array("i", [0])
        self.reaches: list[tuple[int, int, int]] = []

    def add(self, outside: int, bound: int, hints: Sequence[int]) -> int:
        self.outside.append(outside)
        self.bounds.append(bound)
        self.hints.extend(hints)
        self._ends.append(len(self.hints))
        return len(self.bounds) - 1

    def weight(self, nodes: int, room: int) -> int:
        """Their weight if that is at most `room`, and otherwise some number above it."""
        if self._unweighted:
            return nodes.bit_count()
        total = 0
        for v in descending(nodes):
            total += self._weights[v]
            if total > room:
                break
        return total

    def bound(self, lemma: int, nodes: int, room: int) -> int:
        """The bound that a lemma puts on some nodes. Like `weight`, it is exact up to `room`."""
        bound = self.bounds[lemma]
        return bound + self.weight(nodes & self.outside[lemma], room - bound)

    def trimmed(self, wanted: Sequence[int]) -> tuple[Lemmas, list[int]]:
        """Only what the reaches and the wanted lemmas rest on, and the new numbers of the latter.

        DRAT-trim does the same for SAT (Wetzler, Heule and Hunt, 2014).
        """
        hints, ends = self.hints, self._ends
        needed = {*wanted, *(hint for _, _, hint in self.reaches)}
        for lemma in reversed(range(1, len(ends))):
            if lemma in needed:
                needed.update(hints[ends[lemma - 1] : ends[lemma]])
        kept = Lemmas([], [], array("i"), array("i", [0]), [])
        numbers = [0]  # item i counts the needed lemmas up to i
        for lemma in range(1, len(ends)):
            if lemma in needed:
                renumbered = [numbers[hint] for hint in hints[ends[lemma - 1] : ends[lemma]]]
                kept.add(self.outside[0] ^ self.outside[lemma], self.bounds[lemma], renumbered)
            numbers.append(len(kept.sets))
        kept.reaches.extend((numbers[last], v, numbers[hint]) for last, v, hint in self.reaches)
        return kept, [numbers[lemma] for lemma in wanted]
