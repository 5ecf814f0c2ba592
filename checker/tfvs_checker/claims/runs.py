"""Replay a run of Algorithm 2 by brute force, trusting nothing that it recorded.

Each check returns True, or raises Refuted with the line of the algorithm that the run broke.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, combinations
from math import ceil

from tfvs_checker.claims.entry import Refuted
from tfvs_checker.claims.implementation import Approximation, Call, Solved, Weights
from tfvs_checker.claims.subject import Subject, mask
from tfvs_checker.enumeration import acyclic_sets, relabelled
from tfvs_checker.trusted.audit import structure
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.rows import transposed


def holds(subject: Subject, call: Call, slack: int = 0) -> bool:
    """The implementation's run is valid, and within 2 + 1/(k + slack) of the optimum."""
    run, ratio = subject.run(call), 2 + Fraction(1, call.k + slack)
    return valid(subject, call, run) and subject.within(run.solution, call.weights, ratio)


def valid(subject: Subject, call: Call, run: Approximation) -> bool:
    """Whether Algorithm 2 could have made this run, under some order of its choices."""

    def require(condition: bool, fault: str) -> None:
        if not condition:
            raise Refuted(f"{fault}, at k = {call.k} on {subject.describe(call.weights)}")

    left = list(call.weights)
    for number, (nodes, delta) in enumerate(run.charges, 1):
        require(all(left[v] > 0 for v in nodes), f"line 8: charge {number} has a node outside R")
        require(
            mask(nodes) in _obstructions(subject, call, mask(nodes)),
            f"line 8: charge {number} is on a set that does not qualify",
        )
        least = min(left[v] for v in nodes)
        require(delta == least, f"line 9: charge {number} records {delta}, not {least}")
        for v in nodes:
            left[v] -= least

    rest = [v for v, weight in enumerate(left) if weight]
    removed = [v for v, weight in enumerate(left) if not weight]
    require(not any(_obstructions(subject, call, mask(rest))), "line 8: the loop ends too early")
    require(sorted(run.removed) == removed, "lines 4 to 16: F₀ is not the nodes of weight zero")
    require(
        run.residual == {v: left[v] for v in rest},
        "line 19: the residual's weights are not those that the charges leave",
    )
    inner = Subject(subject.code, relabelled(subject.out, rest))
    require(
        all(row & whole == row for row, whole in zip(inner.out, run.tournament, strict=True))
        and acyclic_sets(run.tournament) == inner.acyclic,
        "line 18: T′ is not what the digraph induces on R",
    )
    classes, clique = run.exact.classes, [*run.exact.clique]
    require(
        all(found.holds for found in structure(transposed(run.tournament), classes, clique)),
        "line 19: the colouring of H(T′) is not proper and optimal",
    )
    exponent = call.k if call.modified else 2 ** (call.k - 1)
    require(len(classes) < 2**exponent, "line 19: H(T′) has more colours than the paper allows")
    require(
        inner.within(run.exact.solution, [left[v] for v in rest], Fraction(1)),
        "line 19: F′ is not optimal under the residual's weights",
    )
    require(
        sorted(run.solution) == sorted([*removed, *(rest[v] for v in run.exact.solution)]),
        "line 20: the answer is not F₀ ∪ F′",
    )
    return True


def takes_first_sets(subject: Subject, call: Call, run: Approximation) -> bool:
    """The rule for ties in line 8: each charge is on the first set that qualifies."""
    left = list(call.weights)
    for number, (nodes, delta) in enumerate(run.charges, 1):
        remaining = mask(v for v, weight in enumerate(left) if weight > 0)
        if mask(nodes) != next(_obstructions(subject, call, remaining), None):
            where = f"at k = {call.k} on {subject.describe(call.weights)}"
            raise Refuted(f"line 8: charge {number} is not on the first set, {where}")
        for v in nodes:
            left[v] -= delta
    return True


def follows_first_pointers(subject: Subject, weights: Weights, solved: Solved) -> bool:
    """Algorithm 1's way back: each state, its value, and the least node that attains it."""
    into = transposed(subject.out)
    steps, block = [], mask(range(len(into)))
    while block:
        values = {
            v: weights[v] + subject.heaviest(weights, block & into[v]) for v in members(block)
        }
        best = min(values, key=lambda v: (-values[v], v))
        state = tuple((mask(nodes) & block).bit_count() for nodes in solved.classes)
        steps.append((state, values[best], best))
        block &= into[best]
    if [*solved.steps] != steps:
        where = subject.describe(weights)
        raise Refuted(f"lines 24 to 28: a state, its value or its pointer is wrong on {where}")
    return True


def _obstructions(subject: Subject, call: Call, remaining: int) -> Iterator[int]:
    """The sets that may be charged, in the reference's order. Two-cycles are Theorem 2's."""
    k, out, nodes = call.k, subject.out, [*members(remaining)]
    sizes = [2 * k + 1, 2**k][: 1 + call.modified][:: -1 if call.large_first else 1]
    return chain(
        (mask((u, v)) for u, v in combinations(nodes, 2) if out[u] >> v & out[v] >> u & 1),
        *(subject.needing(size, ceil(Fraction(size * k, 2 * k + 1)), nodes) for size in sizes),
    )
