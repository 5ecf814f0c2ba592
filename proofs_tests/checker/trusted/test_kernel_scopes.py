from bisect import bisect_right
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from proofs_tests.second_checker import part_bound
from proofs_tests.support import generated, parse
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Part

# Positions 0 to 2 are a triangle, and all three beat 3. Position 4 is beaten by all but 0 and 1.
INSTANCE = parse("5 10 0\n2 4\n3 4\n1 4 5\n5\n1 2\n")


def objection(instance, part):
    try:
        kernel.table_loss(list(instance.out), part)
    except kernel.Rejected as error:
        return str(error)
    return None


def table(steps, scopes):
    return Part(INSTANCE.names, Fraction(1), (1,) * 5, steps, scopes=scopes)


@pytest.mark.parametrize("scopes", [(), (1,), (1, 2), (0, 3, 4, -1, 99)])
def test_a_reach_ends_with_its_scope(scopes):
    """Before 4, a set that ends in 3 has two nodes. In the whole it has three."""
    start = [4, 3, ~1, ~2]
    assert not objection(INSTANCE, table([*start, 3, ~2, ~3], scopes))
    assert objection(INSTANCE, table([4, 3, ~1, ~2, 3, ~2, ~2], scopes))
    assert objection(INSTANCE, table([*start, ~3], scopes))


def test_each_node_keeps_its_least_reach():
    rng = Random(0)
    for _ in range(50):
        reach, least = kernel.Reach([], [63]), {}
        for v, value in ((rng.randrange(6), rng.randrange(9)) for _ in range(15)):
            reach.set(v, value)
            least[v] = min(value, least.get(v, value))
        for bound in range(9):
            above = sum(1 << v for v in range(6) if least.get(v, 9) > bound)
            assert reach.above[bisect_right(reach.rising, bound)] == above


def test_scopes_are_integers():
    with pytest.raises(kernel.Rejected, match="int is needed, not float"):
        kernel.table_loss(list(INSTANCE.out), table([~5], (1.0,)))


def least_bounds(instance, rng):
    """A walk through the states, with scopes at random, that does what the kernel asks."""
    weights, steps, scopes = tuple(map(int, instance.weights)), [], []
    arcs = {(str(u), str(v)) for u, v in instance.arcs()}
    part = Part(instance.names, Fraction(1), weights, steps, scopes=scopes)

    def before(state, v):
        return frozenset(u for u in state if u != v and not instance.out[v] >> u & 1)

    @cache
    def heaviest(state):
        return max((weights[v] + heaviest(before(state, v)) for v in state), default=0)

    def closed(bound, depth):
        return replace(part, steps=[*steps, ~bound, *[~sum(weights)] * depth])

    def enter(state, v, depth):
        steps.append(v)
        scopes.extend([len(steps)] * (opens := rng.random() < 0.4 / depth))
        visit(before(state, v), depth, opens)

    def visit(state, depth, scope):
        for v in sorted(state, key=lambda v: -instance.out[v].bit_count()) if scope else ():
            enter(state, v, depth + 1)
        while fault := objection(instance, closed(heaviest(state), depth)):
            enter(state, instance.index[fault.split("'")[1]], depth + 1)
        assert not state or objection(instance, closed(heaviest(state) - 1, depth))
        steps.append(~heaviest(state))

    visit(frozenset(range(len(weights))), 0, True)
    assert part_bound(arcs, part) == ~steps[-1]
    return part


def test_no_state_can_be_closed_below_its_optimum():
    rng, needed = Random(0), 0
    for seed in range(6):
        instance = generated("random", 21, rng.choice(["unit", "small"]), seed)
        needed += bool(objection(instance, replace(least_bounds(instance, rng), scopes=())))
    assert needed > 1
