"""Algorithm 1, Lemma 9 and Theorem 4: the exact dynamic program over prefixes of colour classes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from tfvs.paper.digraph import Nodes, Tournament, Weights, require_weights
from tfvs.paper.lemma8 import prefix_length
from tfvs.paper.triangles import require_proper, triangle_digraph
from tfvs.paper.typed import require_collections, require_tournament, require_unbounded
from tfvs.paper.work import require_small_grid

State: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Step:
    """One turn of lines 24 to 28: a state a, its value M(a), and pred(a)."""

    state: State
    value: Fraction
    node: int


@dataclass(frozen=True)
class Optimum:
    """Algorithm 1's answer F, and the states that it followed back."""

    feedback_set: Nodes
    steps: tuple[Step, ...]


def algorithm1(
    tournament: Tournament, weights: Weights, classes: Sequence[Collection[int]]
) -> Optimum:
    """Theorem 4: w(F) = mfvs(T, w), given a proper t-colouring of H(T). Time O(t·n^(t+1)).

    Checking the colouring and finding the prefixes add O(n³), which matters only at t = 1.

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> weights = {0: Fraction(3), 1: Fraction(1, 2), 2: Fraction(2)}
    >>> algorithm1(regular_cyclic_tournament(3), weights, [[0], [1], [2]]).feedback_set
    frozenset({1})
    """
    require_tournament(tournament)
    require_weights(tournament, weights)
    require_unbounded(tournament, weights)
    require_collections(classes)
    require_proper(triangle_digraph(tournament), classes)
    require_small_grid(len(tournament.nodes), classes)

    ordered = [tournament.transitive_order(c) for c in classes]  # lines 1 and 2
    prefixes = {
        v: [prefix_length(tournament, c, v) for c in ordered]  # line 4
        for v in sorted(tournament.nodes)  # line 3
    }

    heaviest: dict[State, Fraction] = {}
    pred: dict[State, int] = {}
    heaviest[tuple(0 for _ in ordered)] = Fraction(0)  # line 7
    lengths = [list(range(len(c) + 1)) for c in ordered]
    for state in sorted(product(*lengths), key=sum)[1:]:  # lines 8 and 9: by increasing sum
        heaviest[state] = Fraction(0)  # line 10
        block = [v for c, a in zip(ordered, state, strict=True) for v in c[:a]]  # line 11
        for v in sorted(block):  # line 12
            smaller = _before(state, prefixes[v])  # line 13
            value = weights[v] + heaviest[smaller]  # line 14, Lemma 9
            # The first test is ours: as printed, a B(a) of weight zero never gets a pointer.
            if state not in pred or value > heaviest[state]:  # line 15
                heaviest[state] = value  # line 16
                pred[state] = v  # line 17

    steps: list[Step] = []
    kept: Nodes = frozenset()  # line 22
    state = tuple(len(c) for c in ordered)  # line 23
    while sum(state) > 0:  # line 24
        v = pred[state]  # line 25
        if v in kept:  # Lemma 8 rules it out. Without this test, a wrong prefix would never end.
            raise ValueError(f"node {v} is its own predecessor")
        steps.append(Step(state, heaviest[state], v))
        kept |= frozenset([v])  # line 26
        state = _before(state, prefixes[v])  # line 27

    feedback_set = tournament.nodes - kept  # line 29
    return Optimum(feedback_set, tuple(steps))  # line 30


def _before(state: State, prefixes: Sequence[int]) -> State:
    """q^a(v), from a and the p_i(v): what is left of B(a) once v is chosen as the last node."""
    return tuple(map(min, state, prefixes))
