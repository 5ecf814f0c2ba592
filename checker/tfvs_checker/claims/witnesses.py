"""Statements that one example settles: tightness, the two remarks, and the paper's two gaps."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product, takewhile

from tfvs_checker.claims.entry import Entry
from tfvs_checker.claims.implementation import Call, Implementation
from tfvs_checker.claims.subject import Subject, in_triangle, is_clique
from tfvs_checker.conformance.families import cyclic, paley
from tfvs_checker.enumeration import Rows, acyclic_sets, is_quasi_transitive


def as_printed(out: Rows, weights: Sequence[int], classes: Sequence[Sequence[int]]) -> int | None:
    """Algorithm 1's value by the paper's letter, or None if the last state has no pointer."""
    prefixes = [  # for each v and class, how many nodes at the start of the class beat v
        [len(list(takewhile(bool, (out[u] >> v & 1 for u in nodes)))) for nodes in classes]
        for v in range(len(out))
    ]
    heaviest: dict[tuple[int, ...], int] = {}
    for state in product(*(range(len(nodes) + 1) for nodes in classes)):
        block = (v for nodes, a in zip(classes, state, strict=True) for v in nodes[:a])
        values = (weights[v] + heaviest[tuple(map(min, state, prefixes[v]))] for v in block)
        heaviest[state] = max(values, default=0)
    return heaviest[state] or None  # line 15 sets a pointer only on a gain over 0


def entries(code: Implementation) -> Iterator[Entry]:
    def ratio(k: int, n: int) -> Fraction:
        """What Algorithm 2 removes from R(n) with unit weights, over the optimum."""
        subject = Subject(code, code.cyclic(n))
        run = subject.run(Call(subject.unit, k))
        return run.output.bit_count() / subject.optimum(subject.unit)

    yield Entry(
        "ratio-attained",
        "Theorem 1",
        "witness",
        "The reference's Algorithm 2 reaches exactly 2+1/k.",
        "R(2k+1) with unit weights, k = 1 to 5.",
        "R5 at k = 3",
        [lambda: all(ratio(k, 2 * k + 1) == 2 + Fraction(1, k) for k in range(1, 6))],
        [lambda: ratio(3, 5) == Fraction(7, 3)],
    )

    def survives(out: Rows) -> bool:
        """Whether H(T) is one clique, and yet every subset can keep over half of its nodes."""
        acyclic, n = acyclic_sets(out), len(out)
        return is_clique(out, range(n)) and all(
            any(2 * (s & kept).bit_count() > s.bit_count() for kept in acyclic)
            for s in range(1, 1 << n)
        )

    yield Entry(
        "remark-1",
        "Remark 1, Proposition 11",
        "witness",
        "Charging only the sets that need half their nodes deleted leaves all of R(n), a clique.",
        "Every subset of the reference's R(n), for odd n up to 11.",
        "the Paley tournament on 7 nodes in place of R7",
        [
            lambda: all(
                [*code.cyclic(n)] == cyclic(n) and survives(cyclic(n)) for n in range(1, 12, 2)
            )
        ],
        [lambda: survives(paley(7))],
    )
    triangle, heavy = cyclic(3), [1, 5, 5]
    yield Entry(
        "remark-2",
        "Remark 2",
        "witness",
        "Transitive classes are not enough for Algorithm 1.",
        "On a triangle weighted 1, 5, 5 with classes {0, 1}, {2}, it keeps 6, not 10.",
        "a proper colouring of H(T)",
        [
            lambda: (
                as_printed(triangle, heavy, [[0, 1], [2]]) == 6 and 0b110 in acyclic_sets(triangle)
            )
        ],
        [lambda: as_printed(triangle, heavy, [[0], [1], [2]]) != 10],
    )
    yield Entry(
        "zero-weight-gap",
        "Theorem 4",
        "witness",
        "As printed, Algorithm 1 leaves a state of weight zero without a pointer. The reference "
        "solves that case.",
        "A triangle whose weights are all 0.",
        "unit weights",
        [
            lambda: as_printed(triangle, [0, 0, 0], [[0], [1], [2]]) is None,
            lambda: Subject(code, triangle).theorem4([Fraction(0)] * 3),
        ],
        [lambda: as_printed(triangle, [1, 1, 1], [[0], [1], [2]]) is None],
    )

    def cyclic_without_triangle(out: Rows) -> bool:
        """For a digraph on the nodes 0 and 1."""
        has_cycle = 0b11 not in acyclic_sets(out)
        return is_quasi_transitive(out) and has_cycle and not in_triangle(out, 0, 1)

    two_cycle, one_arc = [0b10, 0b01], [0b10, 0]
    yield Entry(
        "two-cycle-gap",
        "Theorem 2",
        "witness",
        "A quasi-transitive digraph can have a cycle and no triangle, which the paper's proof "
        "excludes. The reference solves that case.",
        "One two-cycle.",
        "a single arc",
        [
            lambda: cyclic_without_triangle(two_cycle),
            lambda: code.approximate(two_cycle, Call((Fraction(2), Fraction(1)), 3)).output == 0b10,
        ],
        [lambda: cyclic_without_triangle(one_arc)],
    )
