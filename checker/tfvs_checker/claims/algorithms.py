"""The entries that replay an implementation's runs of Algorithm 2."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from itertools import combinations, islice, product
from random import Random

from tfvs_checker.claims import runs
from tfvs_checker.claims.entry import Entry, Test
from tfvs_checker.claims.implementation import Call, Implementation
from tfvs_checker.claims.pool import UP_TO_7, WEIGHTED, Pool, Source
from tfvs_checker.claims.subject import Subject, in_triangle
from tfvs_checker.conformance.families import FAMILIES, cyclic, paley, substituted, transitive
from tfvs_checker.enumeration import (
    Rows,
    has_two_cycle,
    quasi_transitive_digraphs,
    relabelled,
    tournaments,
)
from tfvs_checker.referee.run import Charge, ReportedRun, State, mask
from tfvs_checker.trusted.instance import members

_VALID = (
    "Its charges, its residual's weights and its final set are those of a valid run, "
    "and that set is within 2+1/k of the optimum."
)
# Several colourings, completions and members of 𝒯(2k+1) are right. Test vectors show ours.
_RELEASED_CHOICES = "3ea0fb3c6adc369d"


def entries(pool: Pool) -> Iterator[Entry]:
    on_all = pool.on_all
    for name, result, algorithm, modified in (
        ("algorithm-2", "Theorem 1", "Algorithm 2", False),
        ("modified-algorithm-2", "Proposition 10", "modified Algorithm 2", True),
    ):
        scope = f"{UP_TO_7}, k = 1, 2, 3, {WEIGHTED}"
        if modified:
            scope += " No set of 2^k nodes qualifies at these sizes."
        yield Entry(
            name,
            result,
            "exhaustive",
            f"The reference's {algorithm} is replayed by the referee. {_VALID}",
            scope,
            "ratio 2+1/(k+1); and runs with a doubled charge, the original weights on the "
            "residual, or a set that lacks F′",
            on_all(_guarantee(modified)),
            [
                *on_all(_guarantee(modified, slack=1)),
                *(test for forge in _FORGERIES for test in on_all(_forged(modified, forge))),
            ],
        )
    yield _large_sets(pool.code)
    quasi, plain_guarantee = quasi_transitive_digraphs, _guarantee(modified=False)
    yield Entry(
        "quasi-transitive",
        "Theorem 2",
        "exhaustive",
        f"The reference is replayed on quasi-transitive digraphs. {_VALID} Without two-cycles, "
        "its completion is a tournament with the same triangles.",
        "All quasi-transitive digraphs of up to 5 nodes, two-cycles included, "
        f"k = 1, 2, 3, {WEIGHTED}",
        "ratio 2+1/(k+1)",
        on_all(lambda s: plain_guarantee(s) and _completes(s), quasi, most=5),
        on_all(_guarantee(modified=False, slack=1), quasi, most=5),
    )
    yield Entry(
        "larger-instances",
        "Theorem 1, Theorem 2, Theorem 4, Proposition 10",
        "sampled",
        "Both algorithms make valid runs, within 2+1/k, past the exhaustive sizes.",
        "Seeded random, banded, substituted and quasi-transitive digraphs, two of each size from "
        f"8 to 12 nodes, k = 1, 2, 3, {WEIGHTED} "
        "The modified one runs with either size of set first.",
        "ratio 2+1/(k+1)",
        on_all(lambda s: all(runs.holds(s, call) for call in _every_call(s)), _sample, most=12),
        on_all(_guarantee(modified=True, slack=1), _sample, most=12),
    )
    yield _ties(pool)


def _ties(pool: Pool) -> Entry:
    """Where the paper leaves a choice, the implementation makes the one that we released."""
    on_all = pool.on_all

    def first_sets(source: Source, most: int, calls: Callable[[Subject], list[Call]]) -> list[Test]:
        return on_all(
            lambda s: all(runs.takes_first_sets(s, call, s.run(call)) for call in calls(s)),
            source,
            most,
        )

    def pointers(subject: Subject, solved_for: tuple[Fraction, ...] | None = None) -> bool:
        return all(
            runs.follows_first_pointers(subject, w, pool.code.exact(subject.out, solved_for or w))
            for w in (subject.unit, subject.weights)
        )

    def in_reverse(subject: Subject) -> bool:
        call = Call(subject.weights, k=1)
        run = subject.run(call)
        return runs.takes_first_sets(subject, call, replace(run, charges=run.charges[::-1]))

    return Entry(
        "ties",
        "the rule for ties",
        "sampled",
        "Line 8 of Algorithm 2 takes the first set that qualifies, and Algorithm 1 the least node "
        "of greatest value. "
        "Gaps in the numbers of the nodes change nothing. "
        "The colourings, completions and members of 𝒯(2k+1) are the released ones.",
        "The digraphs of algorithm-2, quasi-transitive and larger-instances. Brute force finds the "
        "first set and the least node. The other choices are compared with a recorded digest.",
        "the charges in reverse; the pointers for other weights; and the digest of fewer digraphs",
        [
            *on_all(pointers),
            lambda: _choices(pool.code, 7) == _RELEASED_CHOICES,
            *on_all(_ignores_gaps, most=5),
            *first_sets(tournaments, 7, lambda s: _calls(s) + _calls(s, modified=True)),
            *first_sets(quasi_transitive_digraphs, 5, _calls),
            *first_sets(_sample, 12, _every_call),
        ],
        [
            *on_all(in_reverse),
            *on_all(lambda s: pointers(s, s.unit)),
            lambda: _choices(pool.code, 6) == _RELEASED_CHOICES,
        ],
    )


def _calls(subject: Subject, modified: bool = False, large_first: bool = False) -> list[Call]:
    """One form of Algorithm 2 at k = 1, 2 and 3, each with unit weights and the drawn ones."""
    weightings = subject.unit, subject.weights
    return [Call(weights, k, modified, large_first) for k in (1, 2, 3) for weights in weightings]


def _every_call(subject: Subject) -> list[Call]:
    modified = _calls(subject, modified=True) + _calls(subject, modified=True, large_first=True)
    return _calls(subject) + modified


def _guarantee(modified: bool, slack: int = 0) -> Callable[[Subject], bool]:
    """The test that every run is valid and within 2+1/(k + slack). A slack makes it a control."""
    return lambda s: all(runs.holds(s, call, slack) for call in _calls(s, modified))


_FORGERIES: list[Callable[[Call, ReportedRun], ReportedRun]] = [
    lambda _, run: replace(run, charges=[Charge(c.nodes, 2 * c.delta) for c in run.charges]),
    lambda call, run: replace(run, residual={v: call.weights[v] for v in run.residual or ()}),
    lambda _, run: replace(run, output=run.removed or 0),
]


def _forged(
    modified: bool, forge: Callable[[Call, ReportedRun], ReportedRun]
) -> Callable[[Subject], bool]:
    """The test that every run is still valid once forged. It is a control, and so must fail."""
    return lambda s: all(
        runs.valid(s, call, forge(call, s.run(call))) for call in _calls(s, modified)
    )


def _large_sets(code: Implementation) -> Entry:
    """At k = 4 a set of 16 nodes qualifies if it needs 8 deletions. One on each side of that."""

    def ranked(second: Rows) -> Subject:
        return Subject(code, substituted(transitive(3), [paley(7), second, transitive(2)]))

    enough, one_short = ranked(paley(7)), ranked(cyclic(7))
    weights = tuple(Fraction(3 + 5 * v % 16, 3) for v in range(16))

    def charges_all(subject: Subject, large_first: bool = True) -> bool:
        call = Call(weights, k=4, modified=True, large_first=large_first)
        run = subject.run(call)
        return (
            runs.holds(subject, call)
            and runs.takes_first_sets(subject, call, run)
            and any(charge.nodes.bit_count() == 16 for charge in run.charges)
        )

    return Entry(
        "large-sets-k4",
        "Proposition 10",
        "witness",
        "At k = 4 the modified algorithm charges a set of 2^k = 16 nodes that needs 8 deletions, "
        "and not one that needs 7. The runs are valid, and within 9/4.",
        "Two Paley tournaments on 7 nodes and two more nodes, each group beating the next; and the "
        "same with R7 as the second group. Line 8 tries the sets of 16 first, as the paper allows.",
        "the set that needs 7 is charged; and a set of 16 is charged when those of 9 come first",
        [
            lambda: [s.optimum(s.unit) for s in (enough, one_short)] == [8, 7],
            lambda: charges_all(enough),
            lambda: not charges_all(one_short),
        ],
        [lambda: charges_all(one_short), lambda: charges_all(enough, large_first=False)],
    )


def _sample(n: int) -> list[list[int]]:
    if n < 8:  # the exhaustive entries cover those sizes
        return []
    rng, names = Random(n), ("random", "banded", "substituted", "quasi-transitive")
    return [FAMILIES[name](n, rng) for name in names * 2]


def _completes(subject: Subject) -> bool:
    """Without two-cycles, the completion is a tournament with these arcs and the same triangles."""
    out = subject.out
    if has_two_cycle(out):
        return True
    full = subject.code.completion(out)
    keeps_arcs = all(row & whole == row for row, whole in zip(out, full, strict=True))
    return keeps_arcs and all(
        (full[u] >> v ^ full[v] >> u) & 1 and in_triangle(out, u, v) == in_triangle(full, u, v)
        for u, v in combinations(range(len(out)), 2)
    )


def _ignores_gaps(subject: Subject) -> bool:
    """Six nodes of weight zero follow each node. Line 4 drops them, and the run must be the same.

    This catches a choice that follows the order of a Python set, where it should sort.
    """
    spread = substituted(subject.out, [transitive(7)] * len(subject.out))
    for call in _calls(subject):
        weights = tuple(share for w in call.weights for share in (w, *[Fraction(0)] * 6))
        run, padded = subject.run(call), subject.code.approximate(spread, Call(weights, call.k))
        charges = [Charge(mask(7 * v for v in members(c.nodes)), c.delta) for c in run.charges]
        classes = tuple(tuple(7 * v for v in nodes) for nodes in run.classes or ())
        states = [State(each.state, each.value, 7 * each.pred) for each in run.states or ()]
        if (padded.charges, padded.classes, padded.states) != (charges, classes, states):
            return False
    return True


def _choices(code: Implementation, most: int) -> str:
    """A digest of the choices that brute force can judge, but cannot foretell.

    It draws no random number, so that it is the same under every Python.
    """
    blocks = [out for out in quasi_transitive_digraphs(5) if not has_two_cycle(out)]
    digraphs: list[Rows] = [*(out for n in range(most + 1) for out in tournaments(n)), *blocks]
    # From 9 nodes on, a Python set no longer lists its members in numerical order.
    digraphs += [substituted(cyclic(3), blocks[i : i + 3]) for i in range(0, len(blocks) - 2, 3)]
    made: list[object] = []
    for out, stride in product(digraphs, (1, 3)):  # as it is numbered, and shuffled
        order = sorted(range(len(out)), key=lambda v: v % stride)
        full = code.completion(relabelled(out, order))
        subject = Subject(code, full)
        classes, clique = subject.colouring
        made += [*full], [*map(list, classes)], sorted(clique)
        for k in 1, 2, 3:
            for nodes in islice(subject.transitive_cliques(k), 2):
                made.append(sorted(code.family_member(full, nodes, k)))
    return sha256(repr(made).encode()).hexdigest()[:16]
