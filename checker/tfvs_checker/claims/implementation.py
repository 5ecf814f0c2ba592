"""What the ledger asks of an implementation of the paper. Nodes are the positions of the rows."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, TypeAlias

from tfvs_checker.enumeration import Rows
from tfvs_checker.referee.run import Algorithm, ReportedRun

Weights: TypeAlias = Sequence[Fraction]


@dataclass(frozen=True)
class Call:
    """Algorithm 2's arguments. `large_first` has line 8 try the sets of 2^k nodes first."""

    weights: tuple[Fraction, ...]
    k: int
    modified: bool = False
    large_first: bool = False

    @property
    def algorithm(self) -> Algorithm:
        return Algorithm("modified" if self.modified else "paper", self.k)


class Implementation(Protocol):
    """The paper's definitions and algorithms. The front door passes the reference in.

    A run has all of its parts. That of `exact` is Algorithm 1 alone, and so has no charges.
    """

    def triangle_digraph(self, out: Rows) -> Rows: ...
    def deletions(self, out: Rows) -> int: ...
    def k_for(self, epsilon: Fraction) -> int: ...
    def colouring(self, out: Rows) -> tuple[Sequence[Sequence[int]], Collection[int]]: ...
    def colour_bound(self, k: int) -> int: ...
    def prefix_length(self, out: Rows, ordered: Sequence[int], v: int) -> int: ...
    def in_family(self, out: Rows, k: int) -> bool: ...
    def family_member(self, out: Rows, transitive: Sequence[int], k: int) -> Collection[int]: ...
    def completion(self, out: Rows) -> Rows: ...
    def cyclic(self, n: int) -> Rows: ...
    def exact(self, out: Rows, weights: Weights) -> ReportedRun: ...
    def approximate(self, out: Rows, call: Call) -> ReportedRun: ...
