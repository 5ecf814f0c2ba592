"""Tables of steps, against the rules of versions 1 to 4 as docs/certificates.md states them."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import pytest

import tfvs
from proofs_tests.support import TRIANGLE, generated, parse
from tfvs_checker.formats.upgrade import StepBlock, StepPart, parse_steps
from tfvs_checker.trusted.certificate import Certificate, Deduction, Sum
from tfvs_checker.trusted.errors import InputError

# Positions 0 to 2 are a triangle, and all three beat 3. Position 4 is beaten by all but 0 and 1.
INSTANCE = parse("5 10 0\n2 4\n3 4\n1 4 5\n5\n1 2\n")


def table(instance, steps, scopes=(), reverse=False):
    weights = tuple(map(int, instance.weights))
    return StepPart(instance.names, Fraction(1), weights, (), False, reverse, steps, scopes)


def objection(instance, part, loss=None):
    """Why `tfvs check` does not accept the loss that the last step claims, or None."""
    loss = sum(part.weights) - ~part.steps[-1] if loss is None else loss
    claim = Certificate(instance.names, Fraction(10**6), Fraction(loss), (part,))
    report = tfvs.check(instance, certificate=claim)
    return None if report.lower_bound == loss else report.reason


class OldRules:
    def __init__(self, instance, reverse):
        self.nodes = nodes = frozenset(range(len(instance.out)))
        self.weights = [int(weight) for weight in instance.weights]
        arcs = {(u, v) for u in nodes for v in nodes if instance.out[u] >> v & 1}
        arcs = {(v, u) for u, v in arcs} if reverse else arcs
        self.before = [frozenset(u for u in nodes if u != v and (v, u) not in arcs) for v in nodes]
        self.table, self.stack = {}, [(nodes, None, {})]
        self.steps, self.scopes = [], []

    def covers(self, u, v):
        return v < u and self.before[v] | {v} <= self.before[u]

    def enter(self, v, scope):
        self.stack.append((self.stack[-1][0] & self.before[v], v, {} if scope else None))
        self.steps.append(v)
        self.scopes += [len(self.steps)] * scope

    def failing(self, bound):
        """A node that keeps the top state from closing with this bound, or None."""
        state, tested = self.stack[-1][0], []
        reached = {u for *_, own in self.stack if own for u, reach in own.items() if reach <= bound}
        for v in sorted(state - reached, reverse=True):
            if not any(self.covers(u, v) for u in tested):
                rest = state & self.before[v]
                total = sum(self.weights[u] for u in rest)
                if self.weights[v] + min(total, self.table.get(rest, total)) > bound:
                    return v
                tested.append(v)
        return None

    def close(self, bound):
        state, v, _ = self.stack.pop()
        self.table[state] = bound
        self.steps.append(~bound)
        if self.stack and (own := self.stack[-1][2]) is not None:
            own[v] = min(self.weights[v] + bound, own.get(v, sum(self.weights)))


def least_bounds(instance, rng, reverse):
    """A walk through the states, with scopes at random, that does what the old rules ask."""
    old = OldRules(instance, reverse)

    @cache
    def heaviest(state):
        return max((old.weights[v] + heaviest(state & old.before[v]) for v in state), default=0)

    def enter(v):
        old.enter(v, scope := rng.random() < 0.4 / len(old.stack))
        visit(scope)

    def visit(scope):
        state = old.stack[-1][0]
        for v in sorted(state, key=lambda v: len(old.before[v])) if scope else ():
            enter(v)
        while (v := old.failing(heaviest(state))) is not None:
            enter(v)
        old.close(heaviest(state))

    visit(True)
    return table(instance, old.steps, old.scopes, reverse)


def test_what_the_old_rules_accept_is_accepted_and_no_lower_bound():
    rng, needed = Random(0), 0
    for seed in range(12):
        family, weights = rng.choice(["random", "ties"]), rng.choice(["unit", "small"])
        instance = generated(family, 22, weights, seed)
        part = least_bounds(instance, rng, reverse=seed % 2 == 1)
        assert not objection(instance, part)
        needed += bool(objection(instance, replace(part, scopes=())))
        closings = [i for i, step in enumerate(part.steps) if step < ~0]
        for i in rng.sample(closings, 10):
            steps = [*part.steps[:i], part.steps[i] + 1, *part.steps[i + 1 :]]
            assert "does not follow" in objection(instance, replace(part, steps=steps))
    assert needed > 1


@pytest.mark.parametrize("scopes", [(), (1,), (1, 2), (0, 3, 4, -1, 99)])
def test_a_reach_ends_with_its_scope(scopes):
    """Before 4, a set that ends in 3 has two nodes. In the whole it has three."""
    start = [4, 3, ~1, ~2]
    assert not objection(INSTANCE, table(INSTANCE, [*start, 3, ~2, ~3], scopes))
    assert objection(INSTANCE, table(INSTANCE, [4, 3, ~1, ~2, 3, ~2, ~2], scopes))
    assert objection(INSTANCE, table(INSTANCE, [*start, ~3], scopes))


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([~2, ~2], "part 1: step 2 comes after the last state was closed"),
        ([3, ~0, ~2], "part 1: step 1 names no node of the part"),
        ([0, ~2], "part 1: the steps end before every state is closed"),
    ],
)
def test_steps_that_make_no_sense(steps, reason):
    triangle = parse(TRIANGLE)
    assert objection(triangle, table(triangle, steps)) == reason


@pytest.mark.parametrize(
    ("nodes", "bound", "accepted"),
    [((2, 0, 1), 2, True), ((2, 0, 1), 1, False), ((2, 0, 0), 2, False), ((2, 0, 3), 2, False)],
)
def test_the_steps_of_a_block(nodes, bound, accepted):
    triangle = parse(TRIANGLE)
    facts = [StepBlock(nodes, (1, 1, 1), (), steps=[~bound]), Sum((), (), 1, (0, 1), (1, 1))]
    part = Deduction(triangle.names, Fraction(1), (1, 1, 1), 1, facts)
    assert (objection(triangle, part, 1) is None) == accepted


def test_the_words_of_steps():
    assert parse_steps(" 3  =0 =12 007 ") == [3, ~0, ~12, 7]
    for word in "-1", "=", "==1", "1.0", "١":
        with pytest.raises(InputError, match="is not a step"):
            parse_steps(f"1 {word}")
