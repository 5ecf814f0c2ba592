from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tfvs
from proofs_tests.support import brute_force, digraphs, generated, is_feedback_set, optimum, weight
from tfvs_checker.judge import judge_solution


@settings(max_examples=200)
@given(digraphs(), st.sets(st.integers(0, 7)), st.sampled_from([1, Fraction(7, 3)]), st.booleans())
def test_verdicts_on_any_digraph_match_brute_force(instance, kept, ratio, z3):
    best = brute_force(instance)
    assert optimum(instance) == best
    solution = set(instance.nodes) - kept
    report = tfvs.check(instance, solution, ratio=ratio, z3=z3)
    true = is_feedback_set(instance, solution) and weight(instance, solution) <= ratio * best
    assert report.verdict == ("verified" if true else "refuted")
    if report.cycle:
        cycle = report.cycle
        assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= set(instance.arcs())
        assert not solution & set(cycle)
    elif not true:
        assert is_feedback_set(instance, report.lighter)
        assert ratio * weight(instance, report.lighter) < weight(instance, solution)


def test_a_lying_prover_is_ignored():
    instance = generated("random", 9)
    everything = list(range(9))
    lie = replace(tfvs.solve(instance).certificate, lower_bound=Fraction(9), solution=())
    assert (
        judge_solution(instance, everything, Fraction(1), [lie], lambda: 600).verdict == "refuted"
    )


def test_a_weak_certificate_is_rejected_not_refuted():
    instance = generated("cyclic", 5)
    solution = tfvs.solve(instance, method="paper", k=2)
    assert tfvs.check(instance, certificate=solution.certificate, k=3).verdict == "rejected"


@pytest.mark.parametrize(
    ("change", "failing"),
    [
        (lambda run: {"clique": run.clique[1:]}, "colouring"),
        (lambda run: {"classes": (sum(run.classes, ()),)}, "prefix lemma"),
        (lambda run: {"k": 4}, "charges"),
        (lambda run: {"k": 1}, "clique bound"),
    ],
)
def test_a_forged_run_is_rejected(change, failing):
    instance = generated("random", 12, "uniform")
    good = tfvs.solve(instance, method="modified", k=3).certificate
    report = tfvs.check(
        instance, certificate=replace(good, run=replace(good.run, **change(good.run)))
    )
    assert report.verdict == "rejected"
    assert failing in report.reason


def test_z3_judges_the_claim_that_a_solution_brings():
    arcs = [(0, 1), (1, 2), (2, 0)]
    answer = tfvs.solve(arcs, weights=[1, 2, 3])
    report = tfvs.check(arcs, answer, weights=[1, 2, 3], z3=True)
    assert (report.verdict, report.ratio, report.basis) == ("verified", 1, "z3")
    report = tfvs.check(arcs, answer, weights=[3, 2, 1], z3=True)
    assert (report.verdict, report.lighter) == ("refuted", (2,))
