"""Each check of the kernel has a certificate that fails on it alone. `make mutants` runs this."""

from array import array
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import tfvs
from proofs_tests.forging import by_table, claiming, forged, named_arcs, random_digraph
from proofs_tests.second_checker import Table, accepts
from proofs_tests.support import brute_force, generated, is_feedback_set, parse, weight
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Certificate, Lemma, Part, Reach

ONE = Fraction(1)
TRIANGLE = parse("3 3 10\n1 2\n1 3\n1 1\n")
WHOLE = Lemma(0b111, 2, (0, 0, 0))
PART = Part(("1", "2", "3"), ONE, (1, 1, 1), [WHOLE])
GOOD = Certificate(("1",), ONE, ONE, (PART,))
REACHES = Reach(0, 0), Reach(1, 0), Reach(2, 0)


def with_part(**changes):
    return replace(GOOD, parts=(replace(PART, **changes),))


def with_lemmas(*lemmas):
    return with_part(lemmas=lemmas)


def outcome(instance, certificate):
    try:
        return kernel.verify(instance, certificate)
    except (kernel.Rejected, kernel.Cyclic):
        return None


@pytest.mark.parametrize(
    "certificate",
    [
        GOOD,
        with_lemmas(Lemma(0b111, 2, [0, 0, 0])),
        with_lemmas(Lemma(0b111, 2, array("i", [0, 0, 0]))),
        with_lemmas(Lemma(0b010, 1, (0,)), Lemma(0b111, 2, (1, 0, 0))),
        with_lemmas(Lemma(0b010, 1, (-1,)), WHOLE, Lemma(0b111, 2, (-2, -3, 0))),
        with_lemmas(*REACHES, Lemma(0b111, 2, ())),
        with_lemmas(Reach(1, 0), Lemma(0b111, 2, (0, 0)), Reach(0, 1)),
        with_lemmas(Lemma(0b11111, 2, (0, 0, 0))),
        replace(GOOD, parts=(replace(PART, unit=ONE / 6), *[replace(PART, unit=ONE * 5 / 12)] * 2)),
        replace(GOOD, parts=(PART, replace(PART, unit=0 * ONE))),
    ],
)
def test_good_certificates(certificate):
    assert kernel.verify(TRIANGLE, certificate) == (1, 1)
    assert accepts(TRIANGLE, certificate)


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        (replace(GOOD, solution=("1", "9")), "^the instance has no node '9'"),
        (replace(GOOD, solution=("1", "1")), "twice"),
        (with_part(nodes=("1", "2", "9")), "part 1: the instance has no node '9'"),
        (with_part(nodes=("1", "2", "2")), "part 1: .* twice"),
        (with_part(weights=(1, 1)), "one weight for each node"),
        (with_part(weights=(1, 1, 1, 1)), "one weight for each node"),
        (with_part(unit=-ONE, lemmas=[Lemma(0b111, 4, (0, 0, 0))]), "it has a negative weight"),
        (with_part(weights=(1, 1, -1)), "it has a negative weight"),
        (with_part(unit=Fraction(101, 100)), "node '1' is charged past its weight"),
        (replace(GOOD, parts=(PART, PART)), "part 2: node '1' is charged past"),
        (with_lemmas(Lemma(0, -1, ())), "lemma 1 has a negative bound"),
        (with_lemmas(Lemma(0b111, 1, (0, 0, 0))), "lemma 1 .* not follow when node '3' is last"),
        (with_lemmas(Lemma(0b101, 1, (0, 0))), "lemma 1 .* not follow when node '1' is last"),
        (with_lemmas(Lemma(0b100, 0, (0,))), "lemma 1 .* not follow when node '3' is last"),
        (with_lemmas(WHOLE, Lemma(0b111, 2, (0, 1, 0))), "lemma 2 .* when node '2' is last"),
        (with_lemmas(Lemma(0b111, 2, (0, 0))), "lemma 1 has too few hints"),
        (with_lemmas(Lemma(0b111, 2, (0, 0, 0, 0))), "lemma 1 has too many hints"),
        (with_lemmas(Lemma(0b111, 2, (0, 1, 0))), "a hint after lemma 0 names no earlier lemma"),
        (with_lemmas(Lemma(0b111, 2, (0, -2, 0))), "a hint after lemma 0 names no earlier lemma"),
        (with_lemmas(WHOLE, Reach(0, 2)), "a hint after lemma 1 names no earlier lemma"),
        (with_lemmas(WHOLE, Reach(3, 0)), "position that has no node"),
        (with_lemmas(WHOLE, Reach(-1, 0)), "position that has no node"),
        (with_lemmas(*REACHES, Lemma(0b111, 1, ())), "lemma 1 has too few hints"),
        (with_lemmas(*REACHES[1:], Lemma(0b111, 2, ())), "lemma 1 has too few hints"),
        (with_lemmas(), "prove a lower bound of 0, not 1"),
        (with_lemmas(Lemma(0b111, 3, (0, 0, 0))), "prove a lower bound of 0, not 1"),
        (with_lemmas(WHOLE, Lemma(0b001, 1, (0,))), "prove a lower bound of 0, not 1"),
        (with_part(unit=Fraction(2, 3)), "prove a lower bound of 2/3, not 1"),
        (replace(GOOD, ratio=-ONE, lower_bound=-ONE), "ratio is below 1"),
        (replace(GOOD, ratio=Fraction(1, 2)), "ratio is below 1"),
        (replace(GOOD, solution=("1", "2")), "weight 2 is more than 1 times"),
    ],
)
def test_each_check_fails_alone(certificate, message):
    with pytest.raises(kernel.Rejected, match=message):
        kernel.verify(TRIANGLE, certificate)
    assert not accepts(TRIANGLE, certificate)


def test_a_ratio_below_1_is_no_claim_even_where_nothing_weighs_anything():
    assert kernel.within_ratio(0 * ONE, 0 * ONE, ONE)
    assert not kernel.within_ratio(0 * ONE, 0 * ONE, ONE / 2)


def test_a_bound_needs_weights_that_are_not_negative_even_outside_its_parts():
    with pytest.raises(kernel.Rejected, match="node '2' has a negative weight"):
        kernel.require_bound(TRIANGLE, [ONE, -ONE / 2, ONE], (), 0 * ONE)


def test_an_index_that_leads_outside_the_nodes_is_not_followed():
    instance = replace(TRIANGLE)
    vars(instance)["index"] = {"1": 0, "2": 1, "3": -1}
    with pytest.raises(kernel.Rejected, match=r"part 1: .* position that has no node"):
        kernel.verify(instance, GOOD)


def test_a_surviving_cycle_is_shown():
    with pytest.raises(kernel.Cyclic) as caught:
        kernel.verify(parse("4 4 0\n2\n3\n1\n1\n"), replace(GOOD, solution=()))
    assert caught.value.cycle == [0, 1, 2]
    assert caught.value.args == ([0, 1, 2],)


def test_a_completion_cannot_invent_a_triangle():
    path = parse("3 2 0\n2\n3\n\n")  # adding 3 -> 1 would prove a bound of 1
    with pytest.raises(kernel.Rejected, match="does not complete"):
        kernel.verify(path, with_part(nodes=("3", "1", "2"), complete=True))


def test_a_cover_needs_all_the_earlier_nodes():
    heavy = parse("3 3 10\n5 2\n5 3\n1 1\n")  # 3 follows 2, but does not cover it
    with pytest.raises(kernel.Rejected, match="node '2' is last"):
        kernel.verify(heavy, with_part(weights=(5, 5, 1), lemmas=[Lemma(0b111, 6, (0, 0))]))


def test_a_test_and_a_reach_both_settle_the_nodes_that_they_cover():
    line = parse("3 3 0\n2 3\n3\n\n")
    assert kernel.relation(line.out, False) == ([0b0, 0b1, 0b11], [0b0, 0b1, 0b11])
    assert kernel.relation(TRIANGLE.out, False) == ([0b100, 0b1, 0b10], [0, 0, 0])
    for lemmas in [Lemma(0b111, 3, (0,))], [Reach(2, 0), Lemma(0b011, 3, ())]:
        assert kernel.table_loss(line.out, range(3), replace(PART, lemmas=lemmas)) <= 0


def test_reaches_keep_each_nodes_least_value_and_no_more_values_than_nodes():
    rng = Random(0)
    for _ in range(100):
        reaches, least = kernel.Reaches([], [63]), {}
        for _ in range(12):
            nodes, value = rng.sample(range(6), rng.randint(1, 2)), rng.randint(0, 6)
            reaches = kernel.lowered(reaches, 63 - sum(1 << v for v in nodes), value)
            least |= {v: min(value, least.get(v, value)) for v in nodes}
            assert len(reaches.rising) <= len(least)
            for bound in range(-1, 8):
                above = reaches.above[sum(value <= bound for value in reaches.rising)]
                assert above == sum(1 << v for v in range(6) if least.get(v, 99) > bound)


def test_the_tightest_provable_bounds_are_true_on_any_digraph_and_no_tighter_one_passes():
    rng, positive = Random(1), 0
    for _ in range(350):
        instance = random_digraph(rng)
        part = by_table(instance, rng)
        certificate = Certificate((), ONE, ONE * part.loss, (part,))
        if not Table(named_arcs(instance), part).completes:
            with pytest.raises(kernel.Rejected, match="does not complete"):
                kernel.lower_bound(instance, certificate)
            continue
        assert kernel.lower_bound(instance, certificate) <= brute_force(instance)
        positive += part.loss > 0
        with pytest.raises(kernel.Rejected, match="the parts prove"):
            kernel.lower_bound(
                instance, replace(certificate, lower_bound=ONE * part.loss + ONE / 9)
            )
        for i, entry in enumerate(part.lemmas):
            if isinstance(entry, Lemma):
                lemmas = *part.lemmas[:i], entry._replace(bound=entry.bound - 1)
                with pytest.raises(kernel.Rejected, match="part 1: lemma"):
                    parts = (replace(part, lemmas=lemmas),)
                    kernel.lower_bound(instance, replace(certificate, parts=parts))
    assert positive > 40


def accepted_forgeries(instance, good, rng, count):
    """Both checkers judge each forgery alike, and accept only what is true."""
    best, accepted = brute_force(instance), 0
    for certificate in good, *(forged(good, rng) for _ in range(count)):
        found = outcome(instance, certificate)
        assert bool(found) == accepts(instance, certificate)
        if found:
            accepted += 1
            assert found[0] == weight(instance, {int(v) for v in certificate.solution})
            assert found[1] <= best
    return accepted


def solved(instance, method):
    certificate = upgraded(instance, tfvs.solve(instance, method=method, k=2).certificate)
    return replace(certificate, run=None, origin=None)


@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "banded"])
def test_no_forgery_or_transplant_proves_too_much(family):
    rng, accepted = Random(0), 0
    for seed in range(20):
        instance = generated(family, 4 + seed % 5, rng.choice(["unit", "small", "zeros"]), seed)
        good = solved(instance, rng.choice(["exact", "fast"]))
        assert outcome(instance, good)
        other = generated(family, len(instance.nodes), "small", seed + 100)
        for target in instance, other:
            accepted += accepted_forgeries(target, good, rng, 25)
        digraph = random_digraph(rng)
        accepted += accepted_forgeries(digraph, claiming(digraph, by_table(digraph, rng)), rng, 25)
    assert accepted > 100


@pytest.mark.parametrize("weights", ["unit", "small"])
@pytest.mark.parametrize("family", ["random", "banded", "ties"])
def test_certificates_that_need_reach(family, weights):
    rng, instance = Random(0), generated(family, 24, weights)
    good = solved(instance, "exact")
    assert outcome(instance, good)
    for certificate in (forged(good, rng) for _ in range(5)):
        assert bool(outcome(instance, certificate)) == accepts(instance, certificate)


@pytest.mark.parametrize("n", [0, 1, 2, 7, 8, 9, 30])
def test_renumbering_and_reversing_against_the_entries(n, monkeypatch):
    monkeypatch.setattr(kernel, "BAND", 8)
    rng = Random(n)
    out, nodes = [rng.getrandbits(n + 2) for _ in range(n)], rng.sample(range(n), n - n // 9)
    wanted = [sum((out[v] >> u & 1) << i for i, u in enumerate(nodes)) for v in nodes]
    assert kernel.induced(out, nodes) == wanted
    assert kernel.reverse(out) == [sum((out[u] >> v & 1) << u for u in range(n)) for v in range(n)]


def test_every_witness_is_a_cycle():
    rng = Random(2)
    for instance in (random_digraph(rng) for _ in range(300)):
        cycle = kernel.find_cycle(instance.out, (1 << len(instance.out)) - 1)
        assert bool(cycle) != is_feedback_set(instance, ())
        assert all(instance.out[cycle[i - 1]] >> v & 1 for i, v in enumerate(cycle))
