"""An implementation against brute force, on every small tournament up to isomorphism."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

from tfvs_checker.claims.entry import Entry, Test
from tfvs_checker.claims.finite import conjunction, disjunction
from tfvs_checker.claims.subject import Implementation, Subject, in_triangle
from tfvs_checker.conformance.families import FAMILIES
from tfvs_checker.enumeration import Rows, quasi_transitive_digraphs, relabelled, tournaments

_UP_TO_7 = "All 533 tournaments of up to 7 nodes"
_WEIGHTS = "with unit weights and one drawn weighting each."


def guarantee(modified: bool, slack: int = 0) -> Callable[[Subject], bool]:
    """The ratio 2 + 1/(k + slack), at k = 1, 2 and 3."""
    return lambda s: all(
        s.theorem1(weights, k, modified, 2 + Fraction(1, k + slack))
        for k in (1, 2, 3)
        for weights in (s.unit, s.weights)
    )


def entries(code: Implementation) -> Iterator[Entry]:
    @cache
    def subjects(source: Callable[[int], Sequence[Rows]], n: int) -> list[Subject]:
        rng = Random(n)  # canonical labels would never test the order of the nodes
        return [Subject(code, relabelled(out, rng.sample(range(n), n))) for out in source(n)]

    def on_all(
        test: Callable[[Subject], bool],
        source: Callable[[int], Sequence[Rows]] = tournaments,
        most: int = 7,
    ) -> list[Test]:
        return [lambda: all(test(s) for n in range(most + 1) for s in subjects(source, n))]

    def count(n: int, test: Callable[[Subject], bool]) -> int:
        return sum(map(test, subjects(tournaments, n)))

    def members() -> list[int]:
        return [sum(code.in_family(t, k) for t in tournaments(2 * k + 1)) for k in (1, 2, 3)]

    yield Entry(
        "counts",
        "the family 𝒯(2k+1)",
        "exhaustive",
        "𝒯3, 𝒯5 and 𝒯7 have 1, 3 and 121 members. One 6-node tournament needs 3 deletions. "
        "335 tournaments on 7 nodes are 𝒯7-free, and 2,267 on 8.",
        "All 7,413 tournaments of up to 8 nodes. The reference's membership test agrees with "
        "brute force on those of up to 7.",
        "k+1 deletions in place of k",
        [
            lambda: [len(tournaments(n)) for n in range(9)] == [1, 1, 1, 2, 4, 12, 56, 456, 6880],
            lambda: members() == [1, 3, 121],
            lambda: count(6, lambda s: s.optimum(s.unit) == 3) == 1,
            lambda: [count(n, lambda s: s.is_free(3)) for n in (7, 8)] == [335, 2267],
            *on_all(Subject.membership),
        ],
        [lambda: count(7, lambda s: s.optimum(s.unit) >= 4) == 121],
    )
    yield Entry(
        "colouring",
        "Proposition 6, Lemma 8",
        "exhaustive",
        "The reference's colouring is proper, its clique is as large, and its prefixes are right.",
        f"{_UP_TO_7}.",
        "every colouring has at most 6 classes",
        on_all(lambda s: s.proposition6() and s.lemma8()),
        on_all(lambda s: len(s.colouring[0]) <= 6),
    )
    yield Entry(
        "family-construction",
        "Proposition 7",
        "exhaustive",
        "The reference builds a member of 𝒯(2k+1) from every transitive clique of 2^(k−1)+1 nodes.",
        f"{_UP_TO_7} at k = 1 and 2, and all of up to 8 nodes at k = 3.",
        "the set needs k+1 deletions",
        [
            *on_all(lambda s: s.proposition7(1, 1) and s.proposition7(2, 2)),
            *on_all(lambda s: s.proposition7(3, 3), most=8),
        ],
        [*on_all(lambda s: s.proposition7(2, 3)), *on_all(lambda s: s.proposition7(3, 4), most=8)],
    )
    yield Entry(
        "colour-bound",
        "Theorem 3",
        "exhaustive",
        "The reference colours H(T) of a 𝒯(2k+1)-free tournament with t_k = 1, 3 or 15 colours.",
        f"{_UP_TO_7}, k = 1, 2, 3.",
        "2 colours at k = 2",
        [
            lambda: all(code.colour_bound(k) == 2**2 ** (k - 1) - 1 for k in range(1, 9)),
            *on_all(lambda s: s.theorem3(code.colour_bound)),
        ],
        on_all(lambda s: s.theorem3(lambda k: code.colour_bound(k) - (k == 2))),
    )
    yield Entry(
        "algorithm-1",
        "Theorem 4",
        "exhaustive",
        "The reference's Algorithm 1 returns an optimum.",
        f"{_UP_TO_7}, {_WEIGHTS}",
        "the answer for unit weights is optimal for the drawn ones",
        on_all(lambda s: s.theorem4(s.unit) and s.theorem4(s.weights)),
        on_all(lambda s: s.within(code.exact(s.out, s.unit), s.weights, Fraction(1))),
    )
    yield Entry(
        "recurrence-all-weights",
        "Lemma 9, Theorem 4",
        "exhaustive",
        "On the reference's classes and prefixes, the recurrence gives the heaviest acyclic set.",
        "All 21 tournaments of up to 5 nodes. Z3 quantifies over all non-negative real weights.",
        "weights may be negative",
        [_all_weights(s, True) for n in range(6) for s in subjects(tournaments, n)],
        [_all_weights(subjects(tournaments, 3)[0], False)],
    )
    yield Entry(
        "free-tournaments",
        "Corollary 5",
        "exhaustive",
        "On a 𝒯(2k+1)-free tournament the reference's Algorithm 2 is exact.",
        f"{_UP_TO_7}, k = 1, 2, 3, with one drawn weighting each.",
        "the tournament need not be free",
        on_all(lambda s: all(s.corollary5(k) for k in (1, 2, 3) if s.is_free(k))),
        on_all(lambda s: s.corollary5(3)),
    )
    for name, result, claim in (
        ("algorithm-2", "Theorem 1", "a 𝒯(2k+1)-free residual"),
        ("modified-algorithm-2", "Proposition 10", "a free residual with no clique of 2^k nodes"),
    ):
        yield Entry(
            name,
            result,
            "exhaustive",
            f"The reference's answer is within 2+1/k of the optimum, and it leaves {claim}.",
            f"{_UP_TO_7}, k = 1, 2, 3, {_WEIGHTS}",
            "ratio 2+1/(k+1)",
            on_all(guarantee(name != "algorithm-2")),
            on_all(guarantee(name != "algorithm-2", 1)),
        )
    yield Entry(
        "quasi-transitive",
        "Theorem 2",
        "exhaustive",
        "The reference is within 2+1/k on quasi-transitive digraphs. Without two-cycles, its "
        "completion is a tournament with the same triangles.",
        "All quasi-transitive digraphs of up to 5 nodes, two-cycles included, "
        f"k = 1, 2, 3, {_WEIGHTS}",
        "ratio 2+1/(k+1)",
        on_all(lambda s: guarantee(False)(s) and _completes(s), quasi_transitive_digraphs, 5),
        on_all(guarantee(False, 1), quasi_transitive_digraphs, 5),
    )
    yield Entry(
        "larger-instances",
        "Theorems 1, 2 and 4, Proposition 10",
        "sampled",
        "Both algorithms keep their guarantees past the exhaustive sizes, where sets of 2^k count.",
        "Seeded random, banded, substituted and quasi-transitive digraphs, two of each size from "
        f"8 to 12 nodes, k = 1, 2, 3, {_WEIGHTS}",
        "ratio 2+1/(k+1)",
        on_all(lambda s: guarantee(False)(s) and guarantee(True)(s), _sample, 12),
        on_all(guarantee(True, 1), _sample, 12),
    )


def _sample(n: int) -> list[list[int]]:
    rng, names = Random(n), ("random", "banded", "substituted", "quasi-transitive")
    return [FAMILIES[name](n, rng) for name in names * 2 * (n >= 8)]


def _completes(subject: Subject) -> bool:
    out, pairs = subject.out, list(combinations(range(len(subject.out)), 2))
    if any(out[u] >> v & out[v] >> u & 1 for u, v in pairs):
        return True
    full = subject.code.completion(out)
    return all(row & whole == row for row, whole in zip(out, full, strict=True)) and all(
        (full[u] >> v ^ full[v] >> u) & 1 and in_triangle(out, u, v) == in_triangle(full, u, v)
        for u, v in pairs
    )


def _all_weights(subject: Subject, non_negative: bool) -> str:
    """The recurrence as a term in the weights, against the maximum over all acyclic sets."""
    nodes, classes = range(len(subject.out)), subject.colouring[0]
    prefixes = [[subject.code.prefix_length(subject.out, c, v) for c in classes] for v in nodes]
    lines = ["(set-logic QF_LRA)", *(f"(declare-const w{v} Real)" for v in nodes)]
    lines += [f"(assert (>= w{v} 0.0))" for v in nodes if non_negative]

    def maximum(name: str, terms: list[str]) -> None:
        lines.append(f"(assert {conjunction(f'(>= {name} {term})' for term in terms)})")
        lines.append(f"(assert {disjunction(f'(= {name} {term})' for term in terms)})")

    states = list(product(*(range(len(c) + 1) for c in classes)))
    name = {state: f"M{i}" for i, state in enumerate(states)}
    lines += [f"(declare-const {each} Real)" for each in (*name.values(), "best")]
    for state in states:
        block = [v for c, a in zip(classes, state, strict=True) for v in c[:a]]
        smaller = [
            tuple(max(min(a, p), 0) for a, p in zip(state, prefixes[v], strict=True)) for v in block
        ]
        if state in smaller:
            return "(set-logic QF_LRA)\n; the recurrence is circular, so it is false\n(check-sat)\n"
        terms = [f"(+ w{v} {name[q]})" for v, q in zip(block, smaller, strict=True)]
        maximum(name[state], terms or ["0.0"])
    sums = (" ".join(f"w{v}" for v in nodes if s >> v & 1) for s in sorted(subject.acyclic))
    maximum("best", [f"(+ 0.0 0.0 {terms})" for terms in sums])
    return "\n".join([*lines, f"(assert (distinct best {name[states[-1]]}))", "(check-sat)\n"])
