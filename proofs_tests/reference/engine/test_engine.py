import sys
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tfvs
from proofs_tests.support import (
    as_tournament,
    brute_force,
    digraphs,
    generated,
    is_feedback_set,
    optimum,
    solvable,
    tournaments,
    weight,
)
from tfvs import paper
from tfvs.answers.engine_parts import parts_of
from tfvs.engine import tasks, tuning
from tfvs.engine.bits import descending
from tfvs.engine.blocks import Blocks, loss
from tfvs.engine.exact import Search
from tfvs.engine.heuristics import Walk
from tfvs.engine.meter import Meter
from tfvs.engine.tasks import finish, within
from tfvs.solving import engine_graph, solve_instance
from tfvs_checker.conformance.digraphs import sparse
from tfvs_checker.conformance.families import FAMILIES, dressed
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.kernel import lower_bound


def assert_sound(instance, solution):
    assert is_feedback_set(instance, set(solution.nodes))
    assert solution.weight == weight(instance, set(solution.nodes))
    report = tfvs.check(instance, solution)
    assert (report.verdict, report.lower_bound) == ("verified", solution.lower_bound)
    place = {v: i for i, v in enumerate(solution.ranking)}
    assert len(place) + len(solution.nodes) == len(instance.nodes)
    assert all(place[u] < place[v] for u, v in instance.arcs() if u in place and v in place)


def assert_minimal(instance, solution):
    assert not any(is_feedback_set(instance, set(solution.nodes) - {v}) for v in solution.nodes)


@settings(max_examples=200)
@given(solvable, st.integers(1, 6))
def test_against_brute_force(instance, k):
    best = brute_force(instance)
    for method in "exact", "auto", "fast":
        solution = tfvs.solve(instance, method=method, k=k)
        assert_sound(instance, solution)
        assert_minimal(instance, solution)
        assert solution.lower_bound <= best
        assert solution.ratio <= (2 + Fraction(1, k) if method == "fast" else 1)


@given(digraphs())
def test_any_digraph_against_brute_force(instance):
    solution = tfvs.solve(instance, method="exact", any_digraph=True)
    assert_sound(instance, solution)
    assert_minimal(instance, solution)
    assert solution.lower_bound == solution.weight == brute_force(instance)


@pytest.mark.parametrize("limits", [{}, {"time_limit": 1e-6}])
@pytest.mark.parametrize(("n", "degree"), [(50, 2), (250, 1), (32, 9)])
def test_sparse_digraphs(n, degree, limits):
    instance = dressed(sparse(n, Random(0), degree, 10), "small", True, Random(0))
    solution = tfvs.solve(instance, any_digraph=True, **limits)
    assert_sound(instance, solution)
    assert solution.optimal or limits
    assert solution.lower_bound > 0


@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive"])
@pytest.mark.parametrize("weights", ["unit", "fractional"])
def test_both_directions_prove_the_same(family, weights):
    instance = generated(family, 48, weights)
    graph, scale = engine_graph(instance)
    best = tfvs.solve(instance, method="exact")
    table = finish(Search(graph, reverse=True).run())
    certificate = replace(best.certificate, parts=parts_of(instance, graph, [table], scale))
    assert tfvs.check(instance, certificate=certificate, exact=True).verdict == "verified"


@pytest.mark.parametrize("weights", ["unit", "uniform"])
def test_a_proof_holds_only_the_lemmas_that_it_uses(weights):
    graph = engine_graph(generated("banded", 200, weights))[0].induced(range(200))
    lemmas = finish(Search(graph).run()).lemmas
    used = {0, len(lemmas.sets), *(hint for _, _, hint in lemmas.reaches)}
    for number, (start, end) in enumerate(pairwise(lemmas.ends), 1):
        used.update(number + back for back in lemmas.hints[start:end] if back)
    assert len(used) == len(lemmas.sets) + 1 > len(graph)


def test_misses_save_lemmas(monkeypatch):
    graph = engine_graph(generated("noisy-transitive", 70))[0].induced(range(70))
    table = finish(Search(graph).run())
    monkeypatch.setattr(tuning, "MISSES", 0)
    plain = finish(Search(graph).run())
    assert plain.loss == table.loss
    assert len(plain.lemmas.sets) > 1.2 * len(table.lemmas.sets)


def test_swaps_raise_the_bound_of_blocks(monkeypatch):
    monkeypatch.setattr(tuning, "TANGLING", 0)
    instance = generated("random", 140, "small")
    whole, scale = engine_graph(instance)
    blocks, bounds = Blocks(whole.induced(range(140))), []
    for _ in within(400_000, blocks.run(100_000, sum(whole.weights))):
        bounds.append((len(blocks.tables), loss(blocks.tables)))
    last = [bound for count, bound in bounds if count == bounds[-1][0]]
    assert last == sorted(last) and last[0] < last[-1]
    parts = parts_of(instance, whole, blocks.tables, scale)
    assert lower_bound(instance, Certificate((), 1, last[-1], parts)) == last[-1]


@pytest.mark.parametrize("weights", ["unit", "small"])
def test_a_set_offered_at_any_moment_leaves_a_whole_proof(weights, monkeypatch):
    monkeypatch.setattr(tuning, "PAUSE", 1)
    spared = []
    for n in range(12, 36):
        instance = generated("ties" if n % 2 else "banded", n, weights)
        whole, scale = engine_graph(instance)
        graph, best = whole.induced(range(n)), tfvs.solve(instance, method="exact")
        heaviest = finish((alone := Search(graph)).run()).kept
        for lacking in 1, 2, 4, n - 1:  # the nodes that have no reach when the set is offered
            searching = (search := Search(graph)).run()
            while len(search.reach) < n - lacking:
                next(searching)
            search.offer(heaviest)
            table = finish(searching)
            spared.append(search.reach != alone.reach)
            kept = graph.locate(table.kept)
            assert graph.extend(0, descending(kept)) == kept
            assert graph.weight(kept) == graph.weight(graph.locate(heaviest))
            certificate = replace(best.certificate, parts=parts_of(instance, whole, [table], scale))
            assert tfvs.check(instance, certificate=certificate, exact=True).verdict == "verified"
    assert any(spared)


@pytest.mark.parametrize("family", ["banded", "ties", "noisy-transitive"])
def test_a_walk_stays_acyclic_and_gains(family):
    graph = engine_graph(generated(family, 150, "small"))[0].induced(range(150))
    walk = Walk(graph, start := graph.maximal(0))
    finish(walk.run(100_000))
    assert graph.extend(0, descending(walk.best)) == walk.best
    assert graph.weight(walk.best) > graph.weight(start)


def test_walks_may_interrupt_the_recurrence(monkeypatch):
    instance = generated("random", 64)
    best = tfvs.solve(instance, method="exact").weight
    monkeypatch.setattr(tuning, "FIRST_WALK", 200)
    monkeypatch.setattr(tuning, "DIRECTION_TURNS", 0)
    monkeypatch.setattr(tuning, "AT_ONCE", 1)
    monkeypatch.setattr(tuning, "LATE_WALK", 200)
    offers, offer = [], Search.offer
    monkeypatch.setattr(Search, "offer", lambda s, kept: offers.append(kept) or offer(s, kept))
    solution = tfvs.solve(instance, method="exact")
    assert_sound(instance, solution)
    assert solution.weight == solution.lower_bound == best
    assert any(offers)


def test_few_long_upsets_get_a_deduction_and_the_same_one_each_time():
    instance = generated("noisy-transitive", 100)
    first, second = (tfvs.solve(instance, method="exact") for _ in range(2))
    assert first == second
    assert_sound(instance, first)
    assert first.lower_bound == first.weight == 37  # as CP-SAT finds


@given(tournaments)
def test_against_the_paper(instance):
    removed = paper.solve_exactly(*as_tournament(instance)).optimum.feedback_set
    assert tfvs.solve(instance, method="exact").weight == weight(instance, removed)


@pytest.mark.parametrize("weights", ["unit", "zeros", "nearly-equal", "fractional"])
@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"member"}))
def test_against_z3(family, weights):
    instance = generated(family, 11 if weights == "nearly-equal" else 19, weights)
    solution = tfvs.solve(instance, method="exact")
    assert_sound(instance, solution)
    assert solution.lower_bound == solution.weight == optimum(instance)


def test_sparse_noise_is_solved():
    instance = generated("vertex-cover", 60)
    assert tfvs.solve(instance, method="exact").weight == optimum(instance)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 6, 50])
@pytest.mark.parametrize("family", ["random", "cyclic", "banded", "ties", "substituted"])
def test_fast_keeps_its_guarantee(family, k):
    instance = generated(family, 41 if k > 6 else 101, "uniform")
    solution = tfvs.solve(instance, method="fast", k=k)
    assert_sound(instance, solution)
    assert solution.ratio <= 2 + Fraction(1, k)


@pytest.mark.parametrize("family", ["random", "noisy-transitive", "ties"])
def test_auto_bounds_what_it_cannot_solve(family):
    instance = generated(family, 150, "small")
    first, second = (solve_instance(instance, "auto", 3, Meter(), 100_000) for _ in range(2))
    assert first == second
    assert_sound(instance, first)
    assert_minimal(instance, first)
    assert 1 < first.ratio <= Fraction(7, 3)


@pytest.mark.parametrize(
    ("limits", "reason"), [({"time_limit": 1e-6}, "time limit"), ({"memory": 1}, "memory")]
)
def test_a_limit_leaves_a_certified_answer(limits, reason):
    instance = generated("random", 200)
    solution = tfvs.solve(instance, method="exact", **limits)
    assert reason in solution.limit
    assert not solution.optimal
    assert_sound(instance, solution)


def test_depth_needs_no_recursion():
    instance = generated("near-transitive", sys.getrecursionlimit() + 200)
    report = tfvs.check(instance, tfvs.solve(instance, method="exact"), exact=True)
    assert report.verdict == "verified"
    assert report.weight <= 3


def test_a_stop_is_heard_between_many_small_components():
    triangles = [(v, v // 3 * 3 + (v + 1) % 3) for v in range(900)]
    heard = []
    meter = Meter(watch=lambda status: not heard.append(status))
    answer = solve_instance(tfvs.read(triangles), "exact", 3, meter)
    assert heard[0].startswith("exact search") and meter.reached == "interrupted"
    assert tfvs.check(triangles, answer)


def test_past_the_grace_one_component_is_bounded_and_all_get_a_set(monkeypatch):
    monkeypatch.setattr(tuning, "GRACE", 0)
    monkeypatch.setattr(tuning, "LOOK", 0)
    triangles = tfvs.read([(v, v // 3 * 3 + (v + 1) % 3) for v in range(30)])
    answer = solve_instance(triangles, "exact", 3, Meter(watch=lambda _: True))
    assert (answer.weight, answer.lower_bound) == (10, 1)
    assert_sound(triangles, answer)


def test_a_limit_keeps_time_back_for_a_long_deduction(monkeypatch):
    instance = dressed(sparse(90, Random(0), 5, 10), "unit", True, Random(0))
    monkeypatch.setattr(tuning, "SUMMAND_SECONDS", 10**6)
    answer = solve_instance(instance, "exact", 3, meter := Meter(10**5), any_digraph=True)
    assert meter.reached == "the time limit was reached" and answer.lower_bound < answer.weight
    assert_sound(instance, answer)


@pytest.mark.parametrize("failing", [0, 1])
def test_an_error_on_either_thread_reaches_the_caller(failing, monkeypatch):
    def task(i):
        yield 1
        if i == failing:
            raise MemoryError

    monkeypatch.setattr(tasks, "threads", lambda: 2)
    with pytest.raises(MemoryError):
        finish(tasks.side_by_side([task(0), task(1)]))
