"""The small digraphs that entries share, so that brute force and each run happen once."""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import TypeAlias

from tfvs_checker.claims.entry import Test
from tfvs_checker.claims.implementation import Implementation
from tfvs_checker.claims.subject import Subject
from tfvs_checker.enumeration import Rows, relabelled, tournaments

Source: TypeAlias = Callable[[int], Sequence[Rows]]  # some digraphs on n nodes

UP_TO_7 = "All 533 tournaments of up to 7 nodes"
WEIGHTED = "with unit weights and one drawn weighting each."


class Pool:
    def __init__(self, code: Implementation) -> None:
        self.code = code
        self._subjects: dict[tuple[Source, int], list[Subject]] = {}

    def subjects(self, source: Source, n: int) -> list[Subject]:
        """The source's digraphs on n nodes, each with its nodes shuffled."""
        if (source, n) not in self._subjects:
            rng = Random(n)  # canonical labels would never test the order of the nodes
            shuffled = (relabelled(out, rng.sample(range(n), n)) for out in source(n))
            self._subjects[source, n] = [Subject(self.code, out) for out in shuffled]
        return self._subjects[source, n]

    def up_to(self, most: int, source: Source = tournaments) -> Iterator[Subject]:
        return (subject for n in range(most + 1) for subject in self.subjects(source, n))

    def on_all(
        self, test: Callable[[Subject], bool], source: Source = tournaments, most: int = 7
    ) -> list[Test]:
        """One test, in a list: that this holds for all the source's digraphs up to `most` nodes."""
        return [lambda: all(map(test, self.up_to(most, source)))]
