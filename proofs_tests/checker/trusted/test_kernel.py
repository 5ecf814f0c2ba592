from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import tfvs
from proofs_tests.second_checker import accepts, part_bound
from proofs_tests.support import brute_force, generated, is_feedback_set, parse, weight
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Certificate, Part

ONE = Fraction(1)
TRIANGLE = parse("3 3 10\n1 2\n1 3\n1 1\n")
PART = Part(("1", "2", "3"), ONE, (1, 1, 1), [~2])
GOOD = Certificate(("1",), ONE, ONE, (PART,))


def with_part(**changes):
    return replace(GOOD, parts=(replace(PART, **changes),))


def test_the_base_certificate_is_good():
    assert kernel.verify(TRIANGLE, GOOD) == (1, 1)


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        (replace(GOOD, solution=("1", "9")), "^the instance has no node '9'"),
        (replace(GOOD, solution=("1", "1")), "twice"),
        (with_part(nodes=("1", "2", "9")), "part 1: the instance has no node '9'"),
        (with_part(nodes=("1", "2", "2")), "part 1: .* twice"),
        (with_part(weights=(1, 1)), "one weight for each node"),
        (with_part(unit=-ONE, steps=[~4]), "negative weight"),
        (with_part(weights=(1, 1, -1)), "negative weight"),
        (with_part(unit=Fraction(101, 100)), "node '1' is charged past its weight"),
        (replace(GOOD, parts=(PART, PART)), "part 2: node '1' is charged past"),
        (with_part(steps=[~2, ~2]), "step 2 comes after"),
        (with_part(steps=[3, ~1, ~2]), "step 1 names no node"),
        (with_part(steps=[~1]), "step 1 states a bound that does not follow when node '3' is last"),
        (with_part(steps=[0, ~1]), "steps end before"),
        (with_part(steps=[]), "steps end before"),
        (with_part(steps=[~3]), "prove a lower bound of 0, not 1"),
        (replace(GOOD, ratio=-ONE, lower_bound=-ONE), "ratio is below 1"),
        (replace(GOOD, ratio=Fraction(1, 2)), "ratio is below 1"),
        (replace(GOOD, solution=("1", "2")), "weight 2 is more than 1 times"),
    ],
)
def test_each_check_fails_alone(certificate, message):
    with pytest.raises(kernel.Rejected, match=message):
        kernel.verify(TRIANGLE, certificate)


def test_a_surviving_cycle_is_shown():
    with pytest.raises(kernel.Cyclic) as caught:
        kernel.verify(parse("4 4 0\n2\n3\n1\n1\n"), replace(GOOD, solution=()))
    assert caught.value.cycle == [0, 1, 2]
    assert caught.value.args == ([0, 1, 2],)


def test_a_completion_cannot_invent_a_triangle():
    path = parse("3 2 0\n2\n3\n\n")  # adding 3 -> 1 would prove a bound of 1
    with pytest.raises(kernel.Rejected, match="does not complete"):
        kernel.verify(path, with_part(nodes=("3", "1", "2"), complete=True))


def test_a_reach_serves_only_bounds_at_or_above_it():
    reaches = [0, ~1, 1, ~1, 2, ~1]
    assert kernel.verify(TRIANGLE, with_part(steps=[*reaches, ~2])) == (1, 1)
    with pytest.raises(kernel.Rejected, match="step 7"):
        kernel.verify(TRIANGLE, with_part(steps=[*reaches, ~1]))


def test_a_cover_needs_all_the_earlier_nodes():
    heavy = parse("3 3 10\n5 2\n5 3\n1 1\n")  # 3 follows 2, but does not cover it
    with pytest.raises(kernel.Rejected, match="node '2' is last"):
        kernel.verify(heavy, with_part(weights=(5, 5, 1), steps=[~6]))


def random_digraph(rng):
    n, density = rng.randint(0, 7), rng.random()
    arcs = [(u, v) for u in range(1, n + 1) for v in range(1, n + 1) if u != v]
    arcs = [(u, v) for u, v in arcs if rng.random() < (density if u < v else density / 3)]
    return tfvs.read(
        tfvs.Instance.from_arcs(arcs, nodes=range(1, n + 1)),
        weights=[rng.randint(0, 4) for _ in range(n)],
    )


def outcome(instance, certificate):
    try:
        return kernel.verify(instance, certificate)
    except (kernel.Rejected, kernel.Cyclic):
        return None


def altered(items, rng, fresh):
    items, i = list(items), rng.randrange(len(items) + 1)
    choices = [
        items[:i],
        items[:i] + items[i + 1 :],
        [*items[:i], fresh, *items[i:]],
        [*items[:i], fresh, *items[i + 1 :]],
        rng.sample(items, len(items)),
    ]
    if items and isinstance(fresh, int):
        i %= len(items)
        choices += [[*items[:i], items[i] + rng.choice((1, 1, -1)), *items[i + 1 :]]] * 6
    return tuple(rng.choice(choices))


def forged(certificate, rng):
    parts, label = list(certificate.parts), str(rng.randint(1, 8))
    if parts and rng.randrange(5):
        part = parts.pop(rng.randrange(len(parts)))
        changes = [
            *[{"steps": altered(part.steps, rng, rng.randint(-9, 8))}] * 5,
            {"weights": altered(part.weights, rng, rng.randint(-1, 3))},
            {"nodes": altered(part.nodes, rng, label)},
            {"unit": part.unit * rng.choice((2, 0, -1, Fraction(1, 2)))},
            {"complete": not part.complete},
        ]
        parts += [replace(part, **rng.choice(changes))] * rng.choice((1, 1, 1, 1, 2))
    # A forger claims all that the altered parts seem to prove.
    claim = sum(part.unit * (sum(part.weights) - ~part.steps[-1]) for part in parts if part.steps)
    solution = (
        certificate.solution if rng.randrange(5) else altered(certificate.solution, rng, label)
    )
    return Certificate(
        solution, rng.choice((ONE, 3 * ONE, 99 * ONE)), Fraction(claim), tuple(parts)
    )


@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "banded"])
def test_no_forgery_or_transplant_proves_too_much(family):
    rng, accepted = Random(0), 0
    for seed in range(24):
        instance = generated(family, 4 + seed % 5, rng.choice(["unit", "small", "zeros"]), seed)
        good = tfvs.solve(instance, method=rng.choice(["exact", "fast"]), k=2).certificate
        assert outcome(instance, good)
        other = generated(family, len(instance.nodes), "small", seed + 100)
        for target in instance, other, random_digraph(rng):
            best = brute_force(target)
            for certificate in good, *(forged(good, rng) for _ in range(40)):
                found = outcome(target, certificate)
                assert bool(found) == accepts(target, certificate)
                if found:
                    accepted += 1
                    assert found[0] == weight(target, {int(v) for v in certificate.solution})
                    assert found[1] <= best
    assert accepted > 100


@pytest.mark.parametrize("weights", ["unit", "small"])
@pytest.mark.parametrize("family", ["random", "banded", "ties"])
def test_certificates_that_need_reach(family, weights):
    rng, instance = Random(0), generated(family, 26, weights)
    good = tfvs.solve(instance, method="exact").certificate
    assert outcome(instance, good)
    for certificate in (forged(good, rng) for _ in range(10)):
        assert bool(outcome(instance, certificate)) == accepts(instance, certificate)


def test_cover_alone_can_carry_a_proof():
    line = parse("3 3 0\n2 3\n3\n\n")
    assert kernel.relation(line.out, False) == ([0b0, 0b1, 0b11], [0b0, 0b1, 0b11])
    assert kernel.relation(TRIANGLE.out, False) == ([0b100, 0b1, 0b10], [0, 0, 0])
    # A triangle, then three more nodes. Node 4's table is loose, but node 5 covers it.
    tail = parse("6 15 0\n2 4 5 6\n3 4 5 6\n1 4 5 6\n5 6\n6\n\n")
    part = Part(tail.names, ONE, (1, 1, 1, 1, 0, 1), [5, 4, 3, ~2, ~3, 3, ~9, ~3, ~4])
    assert kernel.verify(tail, replace(GOOD, parts=(part,))) == (1, 1)


@pytest.mark.parametrize("n", [1, 2, 128, 129, 300])
def test_renumbering_and_reversing_against_the_entries(n):
    rng = Random(n)
    out, nodes = [rng.getrandbits(n + 2) for _ in range(n)], rng.sample(range(n), n - n // 200)
    wanted = [sum((out[v] >> u & 1) << i for i, u in enumerate(nodes)) for v in nodes]
    assert kernel.induced(out, nodes) == wanted
    assert kernel.reverse(out) == [sum((out[u] >> v & 1) << u for u in range(n)) for v in range(n)]


def test_every_witness_is_a_cycle():
    rng = Random(2)
    for instance in (random_digraph(rng) for _ in range(300)):
        cycle = kernel.find_cycle(instance.out, (1 << len(instance.out)) - 1)
        assert bool(cycle) != is_feedback_set(instance, ())
        assert all(instance.out[cycle[i - 1]] >> v & 1 for i, v in enumerate(cycle))


def test_the_tightest_provable_bounds_are_true_on_any_digraph():
    """An adversary walks the states at random, and closes each with the least accepted bound."""
    rng = Random(1)
    for _ in range(250):
        instance = random_digraph(rng)
        order = sorted(range(len(instance.nodes)), key=lambda v: v + rng.randint(0, 3))
        weights = tuple(int(instance.weights[v]) for v in order)
        if rng.getrandbits(1):
            weights = tuple(min(w, 1) for w in weights)
        part = Part(tuple(instance.names[v] for v in order), ONE, weights, [], rng.random() < 0.3)
        arcs = {(str(u), str(v)) for u, v in instance.arcs()}
        steps, depth, loose, best = [], 1, ~sum(weights), brute_force(instance)
        while depth:
            if order and len(steps) < 24 and rng.random() < (0.9, 0.45, 0.3, 0)[depth - 1]:
                steps.append(rng.randrange(len(order)))
                depth += 1
                continue
            depth -= 1
            for bound in range(sum(weights) + 1):
                trial = replace(part, steps=[*steps, ~bound, *[loose] * depth])
                claim = Fraction(sum(weights) - ~trial.steps[-1])
                try:
                    kernel.lower_bound(instance, Certificate((), ONE, claim, (trial,)))
                except kernel.Rejected:
                    assert part_bound(arcs, trial) is None
                else:
                    assert part_bound(arcs, trial) is not None
                    assert claim <= best
                    break
            steps.append(~(bound + (rng.random() < 0.1)))
