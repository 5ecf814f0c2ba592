from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tfvs
from proofs_tests.support import (
    as_tournament,
    brute_force,
    generated,
    is_feedback_set,
    optimum,
    solvable,
    tournaments,
    weight,
)
from tfvs import paper


@given(tournaments)
def test_algorithm1_is_exact_under_any_proper_colouring(instance):
    tournament, weights = as_tournament(instance)
    for classes in paper.optimal_colouring(tournament).classes, [[v] for v in instance.nodes]:
        removed = paper.algorithm1(tournament, weights, classes).feedback_set
        assert is_feedback_set(instance, removed)
        assert weight(instance, removed) == brute_force(instance)


@given(solvable, st.integers(1, 4), st.sampled_from(["paper", "modified"]))
def test_both_methods_keep_and_certify_their_guarantee(instance, k, method):
    best = brute_force(instance)
    solution = tfvs.solve(instance, method=method, k=k)
    assert is_feedback_set(instance, solution.nodes)
    assert solution.lower_bound <= best == optimum(instance)
    assert weight(instance, solution.nodes) <= (2 + Fraction(1, k)) * solution.lower_bound
    report = tfvs.check(instance, solution)
    assert report.verdict == "verified"
    assert [finding.holds for finding in report.findings] == [True] * 5


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_cyclic_tournament_is_tight(k):
    instance = generated("cyclic", 2 * k + 1)
    assert tfvs.solve(instance, method="paper", k=k).weight / brute_force(instance) == 2 + Fraction(
        1, k
    )


def test_ties_break_towards_the_first_set():
    run = paper.algorithm2(
        paper.regular_cyclic_tournament(5), dict.fromkeys(range(5), Fraction(1)), 1
    )
    assert [sorted(charge.nodes) for charge in run.charges] == [[0, 1, 3]]


@pytest.mark.parametrize(("n", "k"), [(60, 3), (251, 1), (30, 20)])
def test_too_much_work_is_refused(n, k):
    with pytest.raises(paper.TooMuchWork):
        paper.solve_quasi_transitive(*as_tournament(generated("random", n)), k)


def test_bad_arguments_are_refused():
    triangle = paper.regular_cyclic_tournament(3)
    with pytest.raises(ValueError, match="not proper"):
        paper.algorithm1(triangle, dict.fromkeys(range(3), Fraction(1)), [[0, 1], [2]])
    with pytest.raises(ValueError, match="exact, non-negative"):
        paper.algorithm2(triangle, dict.fromkeys(range(3), 0.5), 1)
    with pytest.raises(ValueError, match="not a tournament"):
        paper.Tournament(frozenset({0, 1}), frozenset())
