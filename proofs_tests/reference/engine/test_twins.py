"""The loops in C++ against those in Python. `make test-sanitized` runs these too."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tfvs
from proofs_tests.support import digraphs, generated, solvable
from tfvs.answers.engine_parts import parts_of
from tfvs.engine import compiled, tasks, tuning
from tfvs.engine.exact import Search
from tfvs.engine.heuristics import Walk
from tfvs.engine.meter import Meter
from tfvs.solving import engine_graph, solve_instance
from tfvs_checker.conformance.digraphs import sparse
from tfvs_checker.conformance.families import dressed
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.trusted.kernel import lower_bound

pytestmark = pytest.mark.skipif(not compiled.module, reason="no C++ was compiled")


def from_both(compute):
    """The one result that both twins give."""
    in_cpp = compute()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiled, "module", None)
        assert compute() == in_cpp
    return in_cpp


def course(task):
    """The work at each pause of a task, and then its result."""
    works = []
    try:
        while True:
            works.append(next(task))
    except StopIteration as end:
        return works, end.value


def text(certificate):
    return "".join(write_certificate(certificate))


def sorted_graph(instance):
    graph, _ = engine_graph(instance, any_digraph=True)
    return graph.induced(range(len(graph)))


def with_total(graph, total, skew, rng):
    """Weights of this total with no common divisor. With a skew, one node has nearly all of it."""
    weights = [1, *(rng.randint(1, 9 if skew else total // len(graph)) for _ in graph.ids[2:])]
    weights.append(total - sum(weights))
    rng.shuffle(weights)
    return replace(graph, weights=weights)


@given(solvable | digraphs())
def test_small_certificates_are_equal(instance):
    from_both(lambda: text(tfvs.solve(instance, method="exact", any_digraph=True).certificate))


@settings(max_examples=40)
@given(
    st.sampled_from(["banded", "near-transitive"]),
    st.sampled_from([31, 63, 64, 65, 127, 128, 129]),  # around the size of a word
    st.sampled_from(["unit", "small", "uniform"]),
    st.booleans(),
)
def test_searches_take_the_same_steps_and_pauses(family, n, weights, reverse):
    graph = sorted_graph(generated(family, n, weights))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "PAUSE", 7)
        from_both(lambda: course(Search(graph, reverse).run()))


@pytest.mark.parametrize("weights", ["unit", "uniform"])
def test_buckets_forget_and_recall_the_same_lemmas(weights, monkeypatch):
    """The buckets here hold several blocks, which they keep or drop by the constant."""
    graph, courses = sorted_graph(generated("random", 62, weights)), []
    for scans in 0, 10**6:
        monkeypatch.setattr(tuning, "SCANS_FOR_A_HIT", scans)
        courses.append(from_both(lambda: course(Search(graph).run())))
    assert len({table.loss for _, table in courses}) == 1
    assert len({sum(works) for works, _ in courses}) == 2


@pytest.mark.parametrize("base", [2, 3])
def test_very_uneven_weights(base):
    instance = generated("random", 36)
    weights = tuple(Fraction(base ** (7 * v % 36)) for v in range(36))
    from_both(lambda: text(tfvs.solve(replace(instance, weights=weights)).certificate))


@settings(max_examples=80)
@given(
    st.sampled_from([31, 32, 53, 61, 62, 63, 64]),
    st.integers(-2, 1),
    st.booleans(),
    st.randoms(use_true_random=True),
)
def test_searches_around_the_overflow_boundary(bits, offset, skew, rng):
    instance = generated(rng.choice(["random", "ties"]), rng.randint(3, 26))
    whole, total = engine_graph(instance)[0], 2**bits + offset
    whole = with_total(whole, total, skew, rng)
    graph = whole.induced(range(len(whole)))
    in_cpp = isinstance(Search(graph).dolls.loop, compiled.module.Recurrence)
    assert in_cpp == (total < 2**61)
    _, table = from_both(lambda: course(Search(graph).run()))
    assert table.loss == total - graph.weight(graph.locate(table.kept))
    claim = tfvs.solve(instance).certificate
    claim = replace(claim, parts=parts_of(instance, whole, [table], 1), lower_bound=table.loss)
    assert (
        lower_bound(replace(instance, weights=tuple(map(Fraction, whole.weights))), claim)
        == table.loss
    )


@settings(max_examples=60)
@given(
    st.sampled_from(["random", "ties", "banded", "sparse"]),
    st.sampled_from([5, 40, 64, 70]),
    st.sampled_from([None, 500, 2**36 - 1, 2**36]),
    st.sampled_from([None, 0, 1]),
    st.randoms(use_true_random=True),
)
def test_walks_make_the_same_moves(family, n, total, slack, rng):
    out = sparse(n, rng, 3, 10) if family == "sparse" else generated(family, n).out
    graph, seed = sorted_graph(dressed(out, "unit", True, rng)), rng.randrange(4)
    if total and total > 9 * n:
        graph = with_total(graph, total, rng.random() < 0.5, rng)

    def places():
        walk = Walk(graph, graph.maximal(0) if seed else 0, seed, slack)
        return [(work, walk.walker.kept, walk.walker.weight, walk.best) for work in walk.run(2000)]

    for _, kept, weight, _ in from_both(places):
        assert graph.extend(0, graph.places(graph.identify(kept))) == kept
        assert graph.weight(kept) == weight


def test_explanations_are_equal():
    instance = generated("banded", 90, "small")
    from_both(lambda: text(tfvs.explain(instance).certificate))


def test_bounds_short_of_the_optimum_are_equal():
    instance = generated("random", 130, "small")
    from_both(lambda: text(solve_instance(instance, "auto", 3, Meter(), 60_000).certificate))


@pytest.mark.parametrize("n", [105, 200])  # solved in one of two directions, or bounded by blocks
def test_the_number_of_threads_changes_nothing(n, monkeypatch):
    instance = generated("random", n, "small")
    texts, asked = set(), set()
    for count in 1, 2, 5:
        monkeypatch.setattr(tasks, "threads", lambda count=count: asked.add(count) or count)
        texts.add(text(solve_instance(instance, "auto", 3, Meter(), 2_000_000).certificate))
    assert len(texts) == 1 and asked == {1, 2, 5}
