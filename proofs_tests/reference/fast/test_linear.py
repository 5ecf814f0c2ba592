"""Branch and cut on its own, where the recurrence would otherwise finish first."""

import math
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings

import tfvs
from proofs_tests.second_checker import accepts
from proofs_tests.support import brute_force, deduced, digraphs, generated, optimum, solvable
from tfvs.fast.linear.highs import Simplex, Status
from tfvs_checker.conformance import digraphs as sparse_digraphs
from tfvs_checker.conformance import families
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Block


def assert_optimal(instance, best):
    certificate = deduced(instance)
    assert kernel.verify(instance, certificate) == (best, best)
    return certificate


@settings(max_examples=150)
@given(digraphs() | solvable)
def test_against_brute_force(instance):
    assert accepts(instance, assert_optimal(instance, brute_force(instance)))


@pytest.mark.parametrize("weights", sorted(families.WEIGHTS))
@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "sparse"])
def test_against_the_recurrence(family, weights):
    if family == "sparse":
        instance = families.dressed(
            sparse_digraphs.sparse(22, Random(0), 4), weights, True, Random(0)
        )
    else:
        instance = generated(family, 20, weights)
    solution = tfvs.solve(instance, method="exact", any_digraph=True)
    assert_optimal(instance, solution.weight)


@pytest.mark.parametrize("large", [10**12, 10**30, Fraction(10**30, 7), 10**400])
def test_nearly_equal_weights(large):
    """With a large enough common term, the lightest set is the smallest with the least excess."""
    shape, rng = generated("noisy-transitive", 60), Random(0)
    excess = {v: rng.randint(0, 4) for v in shape.nodes}
    size, extra = divmod(
        optimum(shape.with_weights({v: 1000 + x for v, x in excess.items()})), 1000
    )
    assert_optimal(
        shape.with_weights({v: large + x for v, x in excess.items()}), size * large + extra
    )


def test_blocks_serve_as_cuts():
    instance = generated("banded", 46)
    certificate = deduced(instance, work=600_000)
    assert kernel.lower_bound(instance, certificate) <= tfvs.solve(instance).weight
    assert any(isinstance(fact, Block) for part in certificate.parts for fact in part.facts)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda x, rng: 3 * x,
        lambda x, rng: -x,
        lambda x, rng: rng.uniform(-1, 1),
        lambda x, rng: rng.choice((x, math.nan, math.inf, 1e300)),
    ],
)
def test_wrong_duals_weaken_the_bound_and_never_falsify_it(spoil, monkeypatch):
    instance, rng = generated("noisy-transitive", 50, "small"), Random(0)
    best = optimum(instance)
    honest = deduced(instance, work=60_000).lower_bound
    duals = Simplex.duals
    monkeypatch.setattr(Simplex, "duals", lambda self: [spoil(x, rng) for x in duals(self)])
    certificate = deduced(instance, work=60_000)
    assert kernel.lower_bound(instance, certificate) < honest <= best


def test_the_search_ends_even_if_highs_never_answers(monkeypatch):
    def give_up(self, ceiling=0, pivots=0):
        yield 1
        return Status.UNFINISHED

    monkeypatch.setattr(Simplex, "run", give_up)
    for seed in range(5):
        instance = generated("random", 8, "small", seed)
        assert_optimal(instance, brute_force(instance))
