"""What a certificate holds. docs/certificates.md is the specification."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple


class Lemma(NamedTuple):
    """No acyclic subset of `nodes` weighs more than `bound`. Bit i stands for a table's node i.

    Lemmas are numbered from 1, and lemma 0 says that the empty set weighs nothing. There is one
    hint, the number of an earlier lemma, for each node that the kernel tests. A negative hint −d
    means the lemma d places before this one.
    """

    nodes: int
    bound: int
    hints: Sequence[int]


class Reach(NamedTuple):
    """The lemma with the number `hint` bounds every set that ends in this node."""

    node: int
    hint: int


@dataclass(frozen=True)
class Part:
    """A share of the weights, and a table of lemmas on how heavy an acyclic set can be under it.

    Node `nodes[i]` has the share `unit * weights[i]`. The lemmas count in units.
    """

    nodes: tuple[str, ...]
    unit: Fraction
    weights: tuple[int, ...]
    lemmas: Sequence[Lemma | Reach]
    complete: bool = False
    reversed: bool = False

    @property
    def loss(self) -> int:
        """The units that every feedback vertex set loses, if the lemmas are right."""
        for entry in reversed(self.lemmas):
            if isinstance(entry, Lemma):
                inside = (weight for v, weight in enumerate(self.weights) if entry.nodes >> v & 1)
                return sum(inside) - entry.bound
        return 0


@dataclass(frozen=True, slots=True)
class Cycle:
    """The fact that one of these nodes is removed."""

    nodes: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Block:
    """The fact that these nodes lose what a table proves. The fields are those of a `Part`."""

    nodes: tuple[int, ...]
    weights: tuple[int, ...]
    lemmas: Sequence[Lemma | Reach]
    complete: bool = False
    reversed: bool = False


@dataclass(frozen=True, slots=True)
class Sum:
    """The fact Σ coefficients[i]·removed(nodes[i]) ≥ bound.

    Its proof is that Σ multipliers[j]·(fact number premises[j]) is impossible. The fact's own
    number stands for its opposite.
    """

    nodes: tuple[int, ...]
    coefficients: tuple[int, ...]
    bound: int
    premises: tuple[int, ...]
    multipliers: tuple[int, ...]


@dataclass(frozen=True)
class Deduction:
    """A share of the weights, and a proof that every feedback vertex set loses `loss` units of it.

    The facts give nodes by their positions in `nodes`.
    """

    nodes: tuple[str, ...]
    unit: Fraction
    weights: tuple[int, ...]
    loss: int
    facts: Sequence[Cycle | Block | Sum]


@dataclass(frozen=True)
class RunRecord:
    """The record of a run of Algorithm 2. The last part is its residual, the others its charges."""

    method: str
    k: int
    classes: tuple[tuple[str, ...], ...]
    clique: tuple[str, ...]


@dataclass(frozen=True)
class Origin:
    """The options that read the instance, and fingerprints of it. No check depends on them."""

    options: str
    arcs: str
    weights: str


CLASSES = "always", "sometimes", "never", "undecided"


@dataclass(frozen=True)
class Classes:
    """The claim that each node is always, sometimes or never in an optimal set, and its proof.

    Each of the `exchanges` has the nodes on which another optimal set differs from the solution.
    The `parts` prove the solution optimal still, once weights are `raised` and `lowered` by ε.
    An `optimal_set` takes the solution's place in both, so the solution need not be optimal.
    """

    always: tuple[str, ...]
    sometimes: tuple[str, ...]
    never: tuple[str, ...]
    undecided: tuple[str, ...]
    exchanges: tuple[tuple[str, ...], ...] = ()
    raised: tuple[str, ...] = ()
    lowered: tuple[str, ...] = ()
    epsilon: Fraction = Fraction(0)
    parts: tuple[Part | Deduction, ...] = ()
    optimal_set: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Certificate:
    """The claim that `solution` is a feedback vertex set within `ratio` of the optimum."""

    solution: tuple[str, ...] = field(repr=False)
    ratio: Fraction
    lower_bound: Fraction
    parts: tuple[Part | Deduction, ...] = field(repr=False)
    run: RunRecord | None = field(default=None, repr=False)
    origin: Origin | None = field(default=None, repr=False, compare=False)
    classes: Classes | None = field(default=None, repr=False)
