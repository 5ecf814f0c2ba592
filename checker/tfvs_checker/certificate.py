"""What a certificate holds. docs/certificates.md is the specification."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True)
class Part:
    """A share of the weights, and a proof of how heavy an acyclic set can be under it.

    Node `nodes[i]` has the share `unit * weights[i]`. A step v ≥ 0 enters a state through
    `nodes[v]`. A negative step closes the state with the bound `~step`, counted in units.
    """

    nodes: tuple[str, ...]
    unit: Fraction
    weights: tuple[int, ...]
    steps: Sequence[int]
    complete: bool = False


@dataclass(frozen=True)
class Run:
    """The record of a run of Algorithm 2. The last part is its residual, the others its charges."""

    method: str
    k: int
    classes: tuple[tuple[str, ...], ...]
    clique: tuple[str, ...]


@dataclass(frozen=True)
class Certificate:
    """The claim that `solution` is a feedback vertex set within `ratio` of the optimum."""

    solution: tuple[str, ...] = field(repr=False)
    ratio: Fraction
    lower_bound: Fraction
    parts: tuple[Part, ...] = field(repr=False)
    run: Run | None = field(default=None, repr=False)
