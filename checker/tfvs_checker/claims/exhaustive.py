"""An implementation against brute force, on every small tournament up to isomorphism."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product

from tfvs_checker.claims.entry import Entry, Test
from tfvs_checker.claims.finite import conjunction, disjunction
from tfvs_checker.claims.pool import UP_TO_7, WEIGHTED, Pool
from tfvs_checker.claims.subject import Subject
from tfvs_checker.enumeration import tournaments


def entries(pool: Pool) -> Iterator[Entry]:
    code, on_all, subjects = pool.code, pool.on_all, pool.subjects

    def count(n: int, test: Callable[[Subject], bool]) -> int:
        return sum(map(test, subjects(tournaments, n)))

    def members() -> list[int]:
        return [sum(code.in_family(t, k) for t in tournaments(2 * k + 1)) for k in (1, 2, 3)]

    def least_k(step: int) -> bool:
        """Whether the implementation's k, plus the step, is the least with 1/k ≤ ε."""
        epsilons = (Fraction(p, q) for p in range(1, 13) for q in range(1, 13))
        return all(code.k_for(e) + step - 1 < 1 / e <= code.k_for(e) + step for e in epsilons)

    yield Entry(
        "definitions",
        "the definitions",
        "exhaustive",
        "The reference's H(T) and mfvs(T) are as defined, and its k is the least with 1/k ≤ ε.",
        f"{UP_TO_7}, and every ε = p/q with p and q up to 12.",
        "H(T) is all of T; and k+1 in place of k",
        [*on_all(Subject.definitions), lambda: least_k(0)],
        [*on_all(lambda s: [*code.triangle_digraph(s.out)] == [*s.out]), lambda: least_k(1)],
    )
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
        f"{UP_TO_7}.",
        "every colouring has at most 6 classes",
        on_all(lambda s: s.proposition6() and s.lemma8()),
        on_all(lambda s: len(s.colouring[0]) <= 6),
    )
    yield Entry(
        "family-construction",
        "Proposition 7",
        "exhaustive",
        "The reference builds a member of 𝒯(2k+1) from every transitive clique of 2^(k−1)+1 nodes.",
        f"{UP_TO_7} at k = 1 and 2, and all of up to 8 nodes at k = 3.",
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
        f"{UP_TO_7}, k = 1, 2, 3.",
        "2 colours at k = 2",
        [
            lambda: all(code.colour_bound(k) == 2**2 ** (k - 1) - 1 for k in range(1, 9)),
            *on_all(lambda s: s.theorem3(code.colour_bound)),
        ],
        on_all(lambda s: s.theorem3(lambda k: 2 if k == 2 else code.colour_bound(k))),
    )
    yield Entry(
        "algorithm-1",
        "Theorem 4",
        "exhaustive",
        "The reference's Algorithm 1 returns an optimum.",
        f"{UP_TO_7}, {WEIGHTED}",
        "the answer for unit weights is optimal for the drawn ones",
        on_all(lambda s: s.theorem4(s.unit) and s.theorem4(s.weights)),
        on_all(lambda s: s.within(code.exact(s.out, s.unit).output, s.weights, Fraction(1))),
    )
    yield Entry(
        "recurrence-all-weights",
        "Lemma 9, Theorem 4",
        "exhaustive",
        "On the reference's classes and prefixes, the recurrence gives the heaviest acyclic set.",
        "All 21 tournaments of up to 5 nodes. Z3 quantifies over all non-negative real weights.",
        "weights may be negative",
        [_query(s, non_negative=True) for n in range(6) for s in subjects(tournaments, n)],
        [_query(subjects(tournaments, 3)[0], non_negative=False)],
    )
    yield Entry(
        "free-tournaments",
        "Corollary 5",
        "exhaustive",
        "On a 𝒯(2k+1)-free tournament the reference's Algorithm 2 is exact.",
        f"{UP_TO_7}, k = 1, 2, 3, with one drawn weighting each.",
        "the tournament need not be free",
        on_all(lambda s: all(s.corollary5(k) for k in (1, 2, 3) if s.is_free(k))),
        on_all(lambda s: s.corollary5(3)),
    )


def _query(subject: Subject, non_negative: bool) -> Test:
    """A query. It is built as entries are listed, so an error is put off until its entry runs."""
    try:
        return _all_weights(subject, non_negative)
    except Exception as error:  # a broken implementation may raise anything
        failure = error

    def fail() -> bool:
        raise failure

    return fail


def _all_weights(subject: Subject, non_negative: bool) -> str:
    """The recurrence as a term in the weights, against the maximum over all acyclic sets."""
    nodes, classes = range(len(subject.out)), subject.colouring[0]
    prefixes = [[subject.code.prefix_length(subject.out, c, v) for c in classes] for v in nodes]
    lines = ["(set-logic QF_LRA)", *(f"(declare-const w{v} Real)" for v in nodes)]
    lines += [f"(assert (>= w{v} 0.0))" for v in nodes if non_negative]

    def maximum(name: str, terms: list[str]) -> None:
        """Assert that the named constant is the greatest of the terms."""
        lines.append(f"(assert {conjunction(f'(>= {name} {term})' for term in terms)})")
        lines.append(f"(assert {disjunction(f'(= {name} {term})' for term in terms)})")

    # A state has the length of a prefix of each class. Each gets a constant for its M.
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
    # Brute force: `best` is the weight of the heaviest acyclic set.
    sums = (" ".join(f"w{v}" for v in nodes if s >> v & 1) for s in sorted(subject.acyclic))
    maximum("best", [f"(+ 0.0 0.0 {terms})" for terms in sums])
    return "\n".join([*lines, f"(assert (distinct best {name[states[-1]]}))", "(check-sat)\n"])
