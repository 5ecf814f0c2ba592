"""Each branch of the judge, on certificates made by hand. `make mutants` runs this file."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_tests.support import FAULTS
from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.trusted import oracle
from tfvs_checker.trusted.certificate import Certificate, Classes, Lemma, Part, RunRecord
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_certificate, judge_solution
from tfvs_checker.trusted.oracle import Bounds

A, B, C, D = range(4)
ONE = Fraction(1)
ARCS = [tuple(arc) for arc in ("ab", "bc", "ca", "ad", "bd", "cd")]
GAME = Instance.from_arcs(ARCS, weights={"a": 2, "b": 3, "c": 6, "d": 0})  # the optimum is {a}


def triangle(unit):
    """The triangle loses one unit."""
    return Part(("a", "b", "c"), Fraction(unit), (1, 1, 1), [Lemma(0b111, 2, (0, 0, 0))])


def proof(solution="a", bound=2, ratio=1):
    return Certificate((*solution,), Fraction(ratio), Fraction(bound), (triangle(bound),))


def numbers(report):
    return report.verdict, report.ratio, report.weight, report.lower_bound, report.upper_bound


@pytest.mark.parametrize(
    ("certificate", "solution", "ratio", "expected", "words"),
    [
        (proof(), None, None, ("verified", 1, 2, 2, 2), "weight 2 is optimal"),
        (proof("b", 2, "3/2"), None, None, ("verified", 1.5, 3, 2, 3), "is within 3/2 of the"),
        (proof("b", 2, "3/2"), None, ONE, ("rejected", 1, 3, 2, 3), "more than 1 times"),
        (proof("b", 2, "7/5"), None, None, ("rejected", Fraction(7, 5), 3, 2, 3), "more than 7/5"),
        (proof(bound=1), None, None, ("rejected", 1, 2, 1, 2), "the proved lower bound 1"),
        (proof(bound=0), None, None, ("rejected", 1, 2, 0, 2), "the proved lower bound 0"),
        (proof(), [B], None, ("refuted", 1, 3, 2, 2), "weight 3 is not optimal"),
        (proof(), [C], Fraction(3), ("verified", 3, 6, 2, 2), "weight 6 is within 3"),
        (proof(), [C], Fraction(5, 2), ("refuted", 2.5, 6, 2, 2), "a set of weight 2 leaves"),
        (proof("b"), [A], None, ("verified", 1, 2, 2, 2), "weight 2 is optimal"),
        (proof(""), [A], None, ("verified", 1, 2, 2, 2), "weight 2 is optimal"),
        (proof("x"), [A], None, ("verified", 1, 2, 2, 2), "weight 2 is optimal"),
        (proof("d"), [B], None, ("rejected", 1, 3, 2, 3), "more than 1 times"),
        (proof("x"), None, None, ("rejected", 1, None, None, None), "no node 'x'"),
        (proof(bound=3), None, None, ("rejected", 1, 2, None, None), "charged past its weight"),
        (proof(ratio="1/2"), None, None, ("rejected", 0.5, 2, None, None), "ratio is below 1"),
        (proof("d"), None, None, ("refuted", 1, None, None, None), "a -> b -> c -> a survives"),
        (proof(), [], None, ("refuted", 1, None, None, None), "survives"),
    ],
)
def test_by_a_certificate(certificate, solution, ratio, expected, words):
    report = judge_certificate(GAME, certificate, solution, ratio)
    assert numbers(report) == expected and words in report.reason
    assert report.basis == "certificate" and report.findings == () and report.always is None
    assert report.cycle == (("a", "b", "c") if "survives" in words else None)
    assert report.lighter == (("a",) if expected[0] == "refuted" and expected[2] else None)


def test_a_ratio_of_a_half_is_rejected():
    instance = Instance.from_arcs([("1", "2"), ("2", "3"), ("3", "1")])
    report = judge_certificate(instance, read_certificate(FAULTS / "ratio_half.json"), None, None)
    assert (report.verdict, report.lighter) == ("rejected", None)


def test_nothing_to_remove_needs_no_parts():
    path = Instance.from_arcs([("a", "b")])
    empty = Certificate((), ONE, Fraction(0), ())
    assert numbers(judge_certificate(path, empty, None, None)) == ("verified", 1, 0, 0, 0)
    assert numbers(judge_solution(path, [], ONE, (), lambda: 0)) == ("verified", 1, 0, 0, 0)


def test_classes_are_reported_only_with_a_verified_claim():
    classes = Classes((), ("d",), (), ("a", "b", "c"), (("d",),))
    certificate = replace(proof(), classes=classes)
    report = judge_certificate(GAME, certificate, None, None)
    assert (report.always, report.sometimes, report.never) == ((), ("d",), ())
    assert report.undecided == ("a", "b", "c")
    assert judge_certificate(GAME, certificate, [B], None).sometimes is None
    wrong = replace(classes, sometimes=("b",), undecided=("a", "c", "d"), exchanges=(("b",),))
    assert (
        judge_certificate(GAME, replace(proof(), classes=wrong), None, None).verdict == "rejected"
    )


def test_a_failed_finding_can_only_reject():
    unweighted = Instance.from_arcs(ARCS[:3])
    run = RunRecord("paper", 2, (("a",), ("b",), ("c",)), ("a", "b", "c"))
    good = replace(proof(bound=1), run=run)
    report = judge_certificate(unweighted, good, None, None)
    assert report and len(report.findings) == 5
    bad = replace(good, run=replace(run, clique=("a",)))
    report = judge_certificate(unweighted, bad, None, None)
    assert report.verdict == "rejected" and report.reason.endswith("claims: colouring")
    assert judge_certificate(unweighted, bad, [A, B], None).verdict == "refuted"


@pytest.fixture
def z3(monkeypatch):
    """Put some bounds in the place of Z3's. Those that were not asked for stay in the list."""

    def narrow(instance, seconds, quick, stop):
        calls.append((seconds, quick))
        while steps:
            lower, upper, best = steps.pop(0)
            yield Bounds(Fraction(lower), Fraction(upper), best)

    steps, calls = [], []
    monkeypatch.setattr(oracle, "narrow", narrow)
    return steps, calls


def test_hints_are_taken_until_one_settles_the_claim(z3):
    hints = iter([proof(bound=3), proof(bound=1), proof(bound=2), "never read"])
    report = judge_solution(GAME, [A], ONE, hints, lambda: 9)
    assert (numbers(report), report.basis) == (("verified", 1, 2, 2, 2), "certificate")
    assert [*hints] == ["never read"] and z3[1] == []


def test_a_weaker_hint_loses_nothing():
    hints = [proof("b", 2), proof("c", 1), proof("", 0)]
    report = judge_solution(GAME, [C], Fraction(2), hints, lambda: 0)
    assert numbers(report) == ("undecided", 2, 6, 2, 3)
    assert report.reason == "a limit was reached before the bounds settled the claim"


def test_a_hint_refutes_by_its_set():
    report = judge_solution(GAME, [B], ONE, [proof(bound=0)], lambda: 0)
    assert (report.verdict, report.lighter) == ("refuted", ("a",))
    assert judge_solution(GAME, [D], ONE, (), lambda: 0).cycle == ("a", "b", "c")


def test_feasibility_alone_needs_no_bound():
    report = judge_solution(GAME, [C], None, (), lambda: 0)
    assert numbers(report) == ("verified", None, 6, 0, 6) and "only feasibility" in report.reason


def test_z3_is_asked_only_with_time_left_and_no_stop(z3):
    _, calls = z3
    assert "a limit" in judge_solution(GAME, [A], ONE, (), lambda: 0).reason
    assert "interrupted" in judge_solution(GAME, [A], ONE, (), lambda: 9, lambda: True).reason
    assert calls == []
    judge_solution(GAME, [A], ONE, (), lambda: 0.5)
    judge_solution(GAME, [A], None, (), lambda: 9)
    assert calls == [(0.5, False), (9, True)]


@pytest.mark.parametrize(
    ("hints", "bounds", "expected", "basis"),
    [
        ([], [(2, 3, (B,))], ("verified", 1.5, 3, 2, 3), "z3"),
        ([], [(0, 3, (B,))], ("undecided", 1.5, 3, 0, 3), "z3"),
        ([], [("19/10", 2, (A,))], ("undecided", 1.5, 3, Fraction(19, 10), 2), "z3"),
        ([], [(0, 0, (D,))], ("undecided", 1.5, 3, 0, 3), "z3"),
        ([], [(0, 0, (C,))], ("undecided", 1.5, 3, 0, 3), "z3"),
        ([proof("b", 1)], [(0, 3, (B,))], ("undecided", 1.5, 3, 1, 3), "certificate"),
        ([proof("b", 1)], [(1, 3, (B,))], ("undecided", 1.5, 3, 1, 3), "certificate"),
        ([proof("b", 1)], [(2, 3, (B,))], ("verified", 1.5, 3, 2, 3), "z3"),
    ],
)
def test_the_basis_is_z3_only_if_the_bound_is(z3, hints, bounds, expected, basis):
    z3[0].extend(bounds)
    report = judge_solution(GAME, [B], Fraction(3, 2), hints, lambda: 9)
    assert (numbers(report), report.basis) == (expected, basis)


@pytest.mark.parametrize(("n", "ratio", "upper"), [(12, 6, 2), (13, 6, 6), (13, None, 2)])
def test_past_a_small_size_z3_stops_once_the_claim_is_settled(z3, n, ratio, upper):
    nodes = [*"abcd", *range(n - 4)]
    weights = dict.fromkeys(nodes, 0) | {"a": 2, "b": 3, "c": 6}
    instance = Instance.from_arcs(ARCS, nodes=nodes, weights=weights)
    z3[0].extend([(0, 6, (C,)), (1, 6, (C,)), (2, 2, (A,))])
    report = judge_solution(instance, [C], ratio and Fraction(ratio), (), lambda: 9)
    assert (report.verdict, report.upper_bound) == ("verified", upper)


def test_a_refutation_ends_the_search_too(z3):
    hints = iter([proof(), "never read"])
    assert judge_solution(GAME, [B], ONE, hints, lambda: 9).verdict == "refuted"
    assert [*hints] == ["never read"]
    nodes = [*"abcd", *range(9)]
    weights = dict.fromkeys(nodes, 0) | {"a": 2, "b": 3, "c": 6}
    z3[0].extend([(0, 3, (B,)), (2, 2, (A,))])
    instance = Instance.from_arcs(ARCS, nodes=nodes, weights=weights)
    assert judge_solution(instance, [C], ONE, (), lambda: 9).lighter == ("b",)
