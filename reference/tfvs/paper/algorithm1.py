"""Algorithm 1, Lemma 9 and Theorem 4: the exact dynamic program over prefixes of colour classes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from math import prod
from typing import TypeAlias

from tfvs.paper.digraph import Nodes, Tournament, Weights, require_weights
from tfvs.paper.lemma8 import prefix_length
from tfvs.paper.triangles import triangle_digraph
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
    require_weights(tournament, weights)
    _require_proper(tournament, classes)
    require_small_grid(len(tournament.nodes), prod(len(c) + 1 for c in classes))

    ordered: list[tuple[int, ...]] = []
    prefixes: dict[int, list[int]] = {v: [] for v in tournament.nodes}
    for colour_class in classes:  # line 1
        ordered.append(tournament.transitive_order(colour_class))  # line 2
        for v in tournament.nodes:  # line 3
            prefixes[v].append(prefix_length(tournament, ordered[-1], v))  # line 4

    def before(state: State, v: int) -> State:
        """q^a(v): what is left of B(a) once v is chosen as the last node."""
        return tuple(map(min, state, prefixes[v]))

    nodes = sorted(tournament.nodes)
    zero, *states = sorted(product(*(range(len(c) + 1) for c in ordered)), key=sum)
    heaviest = {zero: Fraction(0)}  # line 7
    pred: dict[State, int] = {}
    for state in states:  # lines 8 and 9: by increasing sum
        heaviest[state] = Fraction(0)  # line 10
        block = {v for c, a in zip(ordered, state, strict=True) for v in c[:a]}  # line 11
        for v in (v for v in nodes if v in block):  # line 12
            smaller = before(state, v)  # line 13
            value = weights[v] + heaviest[smaller]  # line 14, Lemma 9
            # The first test is ours: as printed, a B(a) of weight zero never gets a pointer.
            if state not in pred or value > heaviest[state]:  # line 15
                heaviest[state] = value  # line 16
                pred[state] = v  # line 17

    steps = []
    kept: set[int] = set()  # line 22
    state = tuple(len(c) for c in ordered)  # line 23
    while state != zero:  # line 24
        v = pred[state]  # line 25
        if v in kept:  # Lemma 8 rules it out. Without this test, a wrong prefix would never end.
            raise ValueError(f"node {v} is its own predecessor")
        steps.append(Step(state, heaviest[state], v))
        kept.add(v)  # line 26
        state = before(state, v)  # line 27

    feedback_set = tournament.nodes - kept  # line 29
    return Optimum(feedback_set, tuple(steps))  # line 30


def _require_proper(tournament: Tournament, classes: Sequence[Collection[int]]) -> None:
    if sorted(v for c in classes for v in c) != sorted(tournament.nodes):
        raise ValueError("the colour classes do not partition the nodes")
    triangles = triangle_digraph(tournament)
    for u, v in (pair for c in classes for pair in combinations(sorted(c), 2)):
        if triangles.adjacent(u, v):
            raise ValueError(f"the colouring is not proper: {u} and {v} lie in a common triangle")
