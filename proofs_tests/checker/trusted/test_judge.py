import tracemalloc
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tfvs
from proofs_tests.support import (
    FAULTS,
    brute_force,
    digraphs,
    generated,
    is_feedback_set,
    optimum,
    weight,
)
from tfvs_checker.conformance.digraphs import sparse
from tfvs_checker.conformance.families import instance_of
from tfvs_checker.trusted.judge import judge_solution


@settings(max_examples=200)
@given(digraphs(), st.sets(st.integers(0, 7)), st.sampled_from([1, Fraction(7, 3)]), st.booleans())
def test_verdicts_on_any_digraph_match_brute_force(instance, kept, ratio, z3):
    best = brute_force(instance)
    assert optimum(instance) == best
    solution = set(instance.nodes) - kept
    report = tfvs.check(instance, solution, ratio=ratio, z3=z3)
    assert z3 or report.basis == "certificate"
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


def test_a_verdict_on_a_general_digraph_rests_on_a_certificate():
    instance = instance_of(sparse(24, Random(0), 3, 2), range(1, 25))
    best = optimum(instance)
    refuted = tfvs.check(instance, instance.nodes, exact=True)
    assert (refuted.verdict, refuted.basis) == ("refuted", "certificate")
    answer = tfvs.solve(instance, method="exact", any_digraph=True).nodes
    report = tfvs.check(instance, answer, exact=True)
    assert (report.verdict, report.basis, report.lower_bound) == ("verified", "certificate", best)


def test_the_exact_search_goes_on_where_the_budget_ends(monkeypatch):
    instance = generated("random", 40, "uniform")
    answer = tfvs.solve(instance, method="exact").nodes
    monkeypatch.setattr("tfvs.checking.QUICK_BUDGET", 10)
    monkeypatch.setattr("tfvs.checking.BUDGET", 10)
    report = tfvs.check(instance, answer, exact=True)
    assert (report.verdict, report.basis) == ("verified", "certificate")


@pytest.mark.parametrize("z3", [False, True])
def test_feasibility_on_a_large_digraph_asks_for_no_bounds(monkeypatch, z3):
    monkeypatch.delattr("tfvs.checking.solve_instance")
    monkeypatch.delattr("tfvs_checker.trusted.oracle.narrow")
    instance = instance_of(sparse(2000, Random(0)), [1] * 2000)
    report = tfvs.check(instance, instance.nodes, z3=z3)
    assert (report.verdict, report.lower_bound, report.upper_bound) == ("verified", 0, 2000)


def test_feasibility_on_a_small_digraph_keeps_its_bounds():
    report = tfvs.check([(1, 2), (2, 3), (3, 4), (4, 1)], [1, 2])
    assert (report.verdict, report.lower_bound, report.upper_bound) == ("verified", 1, 1)


def test_a_ratio_below_one_is_rejected_and_refutes_nothing():
    arcs = [(0, 1), (1, 2), (2, 0)]
    for ratio in Fraction(1, 2), Fraction(0), Fraction(-3), 1.5:
        report = tfvs.check(arcs, certificate=replace(tfvs.solve(arcs).certificate, ratio=ratio))
        assert (report.verdict, report.lighter) == ("rejected", None)


def test_a_tie_and_a_missing_pair_do_not_pass_for_a_tournament():
    report = tfvs.check(FAULTS / "tie_and_gap.gr", certificate=FAULTS / "tie_and_gap.json")
    findings = {each.name: each.holds for each in report.findings}
    assert report.verdict == "rejected"
    assert not findings["colouring"]
    assert not findings["prefix lemma"]


def test_the_ratio_of_a_run_is_said_only_of_its_own_set():
    instance = generated("cyclic", 3)
    proof = tfvs.solve(instance, method="paper", k=2).certificate
    assert "holds: the weight is within" in str(tfvs.check(instance, certificate=proof))
    other = tfvs.check(instance, instance.nodes, certificate=proof, ratio=3)
    assert other.verdict == "verified"
    assert "the weight is within" not in str(other)


def test_nested_scopes_take_memory_in_proportion_to_their_text():
    """The file has 320 kB of text, and once filled 3 GB."""
    tracemalloc.start()
    try:
        report = tfvs.check(FAULTS / "triangle.gr", certificate=FAULTS / "nested_scopes.json.xz")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert report.verdict == "verified" and peak < 100 * 320_000
