"""Deductions, and the kernel's insistence on exact types."""

import math
from array import array
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from proofs_tests.checker.trusted.test_kernel import WHOLE, accepted_forgeries, outcome, solved
from proofs_tests.forging import by_branching, claiming, random_digraph
from proofs_tests.second_checker import accepts
from proofs_tests.support import deduced, generated, parse
from tfvs import Instance
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)

ONE = Fraction(1)
TRIANGLE = parse("3 3 0\n2\n3\n1\n")
CYCLE = Cycle((0, 1, 2))
BLOCK = Block((0, 1, 2), (1, 1, 1), [WHOLE])
END = Sum((), (), 1, (0, 1), (1, 1))
TABLE = Part(TRIANGLE.names, ONE, (1, 1, 1), [WHOLE])


def claim(part, **changes):
    return replace(Certificate(("1",), ONE, ONE, (part,)), **changes)


def by(*facts, loss=1):
    return claim(Deduction(TRIANGLE.names, ONE, (1, 1, 1), loss, facts))


@pytest.mark.parametrize(
    "certificate",
    [
        by(CYCLE, END),
        by(BLOCK, END),
        by(replace(BLOCK, reversed=True), END),
        by(Cycle((1, 2, 0, 1, 2, 0)), replace(END, multipliers=(2, 1))),
        by(CYCLE, CYCLE, replace(END, premises=(0, 1, 2), multipliers=(1, 1, 0))),
        claim(replace(TABLE, reversed=True)),
    ],
)
def test_good_proofs(certificate):
    assert kernel.verify(TRIANGLE, certificate) == (1, 1)


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        (by(), "part 1: its last fact is not impossible"),
        (by(CYCLE), "last fact is not impossible"),
        (by(CYCLE, END, CYCLE), "last fact is not impossible"),
        (by(CYCLE, END, loss=2), "fact 2: its sum is not impossible"),
        (by(CYCLE, END, loss=0), "prove a lower bound of 0, not 1"),
        (by(Cycle(()), END), "fact 1: its nodes are not a cycle"),
        (by(Cycle((0,)), END), "not a cycle"),
        (by(Cycle((0, 1)), END), "not a cycle"),
        (by(Cycle((2, 1, 0)), END), "not a cycle"),
        (by(Cycle((0, 1, 3)), END), "position that has no node"),
        (by(Cycle((0, 1, -1)), END), "position that has no node"),
        (by(replace(BLOCK, nodes=(0, 1, 1)), END), "twice"),
        (by(replace(BLOCK, weights=(1, 1)), END), "one weight for each node"),
        (by(replace(BLOCK, weights=(1, 1, -1)), END), "negative weight"),
        (
            by(replace(BLOCK, lemmas=[WHOLE._replace(bound=1)]), END),
            "fact 1: lemma 1 states a bound",
        ),
        (by(replace(BLOCK, lemmas=[]), END), "fact 2: its sum is not impossible"),
        (by(CYCLE, replace(END, nodes=(3,), coefficients=(0,))), "position that has no node"),
        (by(CYCLE, replace(END, coefficients=(0,))), "one number for each"),
        (by(CYCLE, replace(END, nodes=(0,))), "one number for each"),
        (by(CYCLE, replace(END, multipliers=(1,))), "one number for each"),
        (by(CYCLE, replace(END, multipliers=(1, 1, 1))), "one number for each"),
        (by(CYCLE, replace(END, premises=(0, 3))), "does not come before"),
        (by(CYCLE, replace(END, premises=(0, -1))), "does not come before"),
        (by(CYCLE, replace(END, premises=(0, 2))), "sum is not impossible"),
        (by(CYCLE, Sum((), (), 1, (0,), (-1,)), loss=9), "negative multiplier"),
        (by(CYCLE, replace(END, multipliers=(0, 1))), "sum is not impossible"),
    ],
)
def test_each_check_fails_alone(certificate, message):
    with pytest.raises(kernel.Rejected, match=message):
        kernel.verify(TRIANGLE, certificate)
    assert not accepts(TRIANGLE, certificate)


def test_nothing_is_lost_needs_no_fact():
    assert kernel.lower_bound(TRIANGLE, replace(by(loss=0), lower_bound=Fraction(0))) == 0


def test_rounding_goes_up_to_the_next_integer_and_no_further():
    ties = parse("3 6 0\n2 3\n1 3\n1 2\n")  # the three two-cycles sum to 2·Σr ≥ 3

    def proof(loss):
        rounded = Sum((0, 1, 2), (1, 1, 1), loss, (1, 2, 3, 4), (1, 1, 1, 2))
        pairs = Cycle((0, 1)), Cycle((1, 2)), Cycle((2, 0))
        return by(*pairs, rounded, replace(END, premises=(0, 4)), loss=loss)

    assert kernel.lower_bound(ties, replace(proof(2), lower_bound=2 * ONE)) == 2
    with pytest.raises(kernel.Rejected, match="fact 4: its sum is not impossible"):
        kernel.lower_bound(ties, proof(3))


def test_a_reversed_table_is_not_a_forward_one():
    instance = generated("random", 12)
    backward = Instance.from_arcs([(v, u) for u, v in instance.arcs()], nodes=instance.nodes)
    certificate = solved(backward, "exact")
    turned = replace(
        certificate, parts=tuple(replace(p, reversed=not p.reversed) for p in certificate.parts)
    )
    assert outcome(instance, turned) == outcome(backward, certificate) is not None
    assert not outcome(instance, certificate)
    assert not outcome(backward, turned)


def test_a_fact_is_never_longer_than_its_part_has_nodes():
    """Else one long fact, used many times, would cost the square of its text."""
    assert kernel.cycle_fact(TRIANGLE.out, Cycle((0, 1, 2) * 2)) == ([0, 1, 2], [2, 2, 2], 1)
    long = Sum((1, 0, 1, 1), (1, 2, 3, 4), 0, (1,), (1,))
    assert kernel.sum_fact([kernel.Fact([], [], 0)], long, 3) == ([1, 0], [8, 2], 0)


def test_no_forgery_or_transplant_proves_too_much():
    rng, accepted = Random(0), 0
    for seed in range(24):
        instance = generated("ties", 8, "small", seed)
        good = upgraded(instance, deduced(instance))
        assert outcome(instance, good)
        for target in instance, generated("ties", 8, "small", seed + 100):
            accepted += accepted_forgeries(target, good, rng, 20)
        digraph = random_digraph(rng, 6)
        good = claiming(digraph, by_branching(digraph, rng))
        assert outcome(digraph, good)
        accepted += accepted_forgeries(digraph, good, rng, 20)
    assert accepted > 100


class Shifty(list):
    """It could show other items on a second reading."""


@pytest.mark.parametrize(
    "certificate",
    [
        *(claim(replace(TABLE, unit=x)) for x in (1.0, math.nan, math.inf, np.uint8(1), True)),
        claim(replace(TABLE, unit=Fraction(np.uint8(1)))),
        *(claim(replace(TABLE, weights=(x, 1, 1))) for x in (1.0, math.nan, np.uint64(1), ONE)),
        claim(replace(TABLE, unit=Fraction(1, np.uint8(1)))),
        *(claim(replace(TABLE, lemmas=x)) for x in ([(*WHOLE,)], iter([WHOLE]), Shifty([WHOLE]))),
        claim(replace(TABLE, lemmas=[Lemma(np.uint8(7), 2, (0, 0, 0))])),
        claim(replace(TABLE, lemmas=[Lemma(7, math.nan, (0, 0, 0))])),
        claim(replace(TABLE, lemmas=[WHOLE, Reach(True, 0)])),
        by(replace(BLOCK, weights=(1, 1, 1.0)), END),
        by(replace(BLOCK, lemmas=[Lemma(7, 2.0, (0, 0, 0))]), END),
        claim(replace(TABLE, complete=0)),
        claim(replace(TABLE, reversed=None)),
        claim(replace(TABLE, nodes="123")),
        claim(TABLE, solution=(1,)),
        claim(TABLE, ratio=math.nan),
        claim(TABLE, lower_bound=math.nan),
        claim(TABLE, parts=(BLOCK,)),
        claim(TABLE, parts=Shifty([TABLE])),
        by(CYCLE, END, loss=1.0),
        by(CYCLE, TABLE, END),
        claim(Deduction(TRIANGLE.names, ONE, (1, 1, 1), 1, Shifty([CYCLE, END]))),
        by(Cycle((0, 1, np.uint8(2))), END),
        by(CYCLE, replace(END, bound=math.inf)),
        by(CYCLE, replace(END, nodes=(0,), coefficients=(-0.0,))),
        by(CYCLE, replace(END, premises=(0, True))),
        by(CYCLE, replace(END, multipliers=(1, np.uint8(1)))),
    ],
)
def test_only_exact_types_are_accepted(certificate):
    with pytest.raises(kernel.Rejected, match="is needed, not"):
        kernel.verify(TRIANGLE, certificate)


@pytest.mark.parametrize(
    "hints", [(0, 0.0, 0), (0, "0", 0), (0, None, 0), None, array("d", [0] * 3)]
)
def test_a_hint_that_is_no_number_is_rejected(hints):
    words = "names no earlier lemma" if isinstance(hints, array) else "is needed, not"
    with pytest.raises(kernel.Rejected, match=words):
        kernel.verify(TRIANGLE, claim(replace(TABLE, lemmas=[Lemma(7, 2, hints)])))


def test_each_entry_point_insists_for_itself():
    for field, value in ("weights", (1.0, 1.0, 1.0)), ("out", tuple(map(np.uint8, TRIANGLE.out))):
        object.__setattr__(instance := replace(TRIANGLE), field, value)
        with pytest.raises(kernel.Rejected, match="is needed"):
            kernel.feasible_weight(instance, [0])
        with pytest.raises(kernel.Rejected, match="is needed"):
            kernel.lower_bound(instance, claim(TABLE))
    with pytest.raises(kernel.Rejected, match="is needed"):
        kernel.lower_bound(TRIANGLE, claim(TABLE, lower_bound=math.nan))
    with pytest.raises(kernel.Rejected, match="is needed"):
        kernel.feasible_weight(TRIANGLE, [np.uint8(0)])
    with pytest.raises(kernel.Rejected, match="has no node"):
        kernel.feasible_weight(TRIANGLE, [0, -1])


def test_two_unicode_forms_are_one_node():
    instance = Instance.from_arcs([("\u00e9", "b"), ("b", "\u00e9")])
    with pytest.raises(kernel.Rejected, match="twice"):
        kernel.positions(instance, ["\u00e9", "e\u0301"])
