"""The Python kernel and the one extracted from Coq must give the same verdict on everything."""

import gzip
import json
import subprocess
import sys
from collections import Counter
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations
from random import Random

import pytest

import tfvs
from proofs_tests.coq import check
from proofs_tests.reference.fast.test_dolls import stall_at_once
from proofs_tests.support import TRIANGLE, brute_force, generated, is_feedback_set, parse
from tfvs_checker.formats.certificate import parse_certificate
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import Text
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Part,
    Sum,
    closing_step,
)
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import number_text

ONE = Fraction(1)


def agreed(instance, certificate):
    """The verdict, once both kernels have given it."""
    code, line = check.judge(instance, certificate)
    try:
        weight, bound = map(number_text, kernel.verify(instance, certificate))
    except kernel.Cyclic:
        assert (code, line) == (1, "refuted: a cycle survives")
    except kernel.Rejected:
        assert (code, line.split(":")[0]) == (1, "rejected")
    else:
        ratio = number_text(certificate.ratio)
        assert code == 0
        assert line == f"verified: weight {weight} is at most {ratio} times the lower bound {bound}"
    return line.split(":")[0]


def random_digraph(rng, most=7):
    nodes, density = range(1, rng.randint(0, most) + 1), rng.random()
    arcs = [(u, v) for u, v in permutations(nodes, 2) if rng.random() < density / (1 + (u > v))]
    arcs += [(v, v) for v in nodes if rng.random() < 0.05]
    top = rng.choice([1, 4, 4, 10**30])
    weights = {v: rng.randint(rng.getrandbits(1), top) for v in nodes}
    return tfvs.Instance.from_arcs(arcs, nodes=nodes, weights=weights)


def part_is_accepted(instance, part):
    try:
        kernel.lower_bound(instance, Certificate((), ONE, -(ONE * 10**40), (part,)))
    except kernel.Rejected:
        return False
    return True


def agreed_on_part(instance, part):
    """Whether both kernels accept a part. The claim is too high, so no later check runs."""
    _, line = check.judge(instance, Certificate(instance.names, ONE, ONE * 10**40, (part,)))
    accepted = part_is_accepted(instance, part)
    reason = "the parts do not prove the lower bound" if accepted else "part 1 fails its checks"
    assert line == f"rejected: {reason}"
    return accepted


def edge(instance, parts, bad, good):
    """Bisect for the last number on the way from good to bad whose part is accepted."""
    while abs(good - bad) > 1:
        middle = (good + bad) // 2
        bad, good = (bad, middle) if part_is_accepted(instance, parts(middle)) else (middle, good)
    return good


def by_branching(instance, rng):
    """An optimal certificate of version 2, with cycles, a block, and a lemma for each case."""
    nodes, weights = range(len(instance.out)), tuple(map(int, instance.weights))
    loss, facts = int(brute_force(instance)), []

    def add(fact):
        facts.append(fact)
        return len(facts)

    def exclude(removed, kept):
        """The number of the fact that not all of `removed` go while all of `kept` stay."""
        if sum(weights[v] for v in removed) >= loss:
            uses = {0: 1}, loss + sum(weights)
        elif cycle := kernel.find_cycle(instance.out, sum(1 << v for v in kept)):
            steps = [closing_step(len(cycle) - 1)]
            block = Block(tuple(cycle), (1,) * len(cycle), steps, False, rng.random() < 0.5)
            chordless = sum(instance.out[u] >> v & 1 for u in cycle for v in cycle) == len(cycle)
            simple = chordless and 1 < len(cycle) <= 3 and rng.random() < 0.5
            uses = {add(block if simple else Cycle(tuple(cycle))): 1}, 1
        else:
            v = len(removed) + len(kept)
            uses = {exclude([*removed, v], kept): 1, exclude(removed, [*kept, v]): 1}, 2
        premises = uses[0] | {len(facts) + 1: uses[1]}
        signs = (-1,) * len(removed) + (1,) * len(kept)
        lemma = (*removed, *kept), signs, 1 - len(removed)
        return add(Sum(*lemma, tuple(premises), tuple(premises.values())))

    exclude([], [])
    sets = ([instance.nodes[v] for v in nodes if i >> v & 1] for i in range(1 << len(nodes)))
    best = next(
        s
        for s in sets
        if instance.weight_of(instance.positions(s)) == loss and is_feedback_set(instance, s)
    )
    part = Deduction(instance.names, ONE, weights, loss, facts)
    return Certificate(tuple(map(str, best)), ONE, Fraction(loss), (part,))


def mutated(value, rng):
    """The value with one change, anywhere inside it."""
    if is_dataclass(value):
        names = [field.name for field in fields(value) if field.name != "run"]
        name = rng.choice(names + [n for n in names if n in ("parts", "facts", "steps")] * 5)
        return replace(value, **{name: mutated(getattr(value, name), rng)})
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return str(rng.randint(0, 9))
    if isinstance(value, int):
        return rng.choice([value + 1, value - 1] * 4 + [0, ~value, -value, value + 2**64])
    if isinstance(value, Fraction):
        return rng.choice([value * 2, value / 2, -value, value + Fraction(rng.choice((1, -1)), 99)])
    if not value:
        return value
    items, i = list(value), rng.randrange(len(value))
    change = rng.randrange(10)
    if change == 0:
        del items[i]
    elif change == 1:
        items.insert(i, rng.choice(items))
    elif change == 2:
        items.insert(rng.randrange(len(items)), items.pop(i))
    else:
        items[i] = mutated(items[i], rng)
    return type(value)(items)


def mutants(certificate, rng, count):
    """Mutants that a file can hold. Half of them claim all that their parts seem to prove."""
    while count:
        mutant = mutated(certificate, rng)
        try:
            if rng.getrandbits(1):
                claim = sum((part.unit * part.loss for part in mutant.parts), Fraction(0))
                mutant = replace(mutant, ratio=99 * ONE, lower_bound=claim)
            mutant = parse_certificate(Text("".join(write_certificate(mutant))))
        except (InputError, IndexError, ValueError):  # lists that do not pair up, or no steps
            continue
        count -= 1
        yield mutant


@pytest.mark.parametrize("weights", ["unit", "small", "zeros", "fractional", "huge"])
@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "banded"])
def test_the_solvers_certificates_and_their_mutants(family, weights):
    rng, verdicts = Random(0), Counter()
    for n, method in (7, "paper"), (8, "modified"), (14, "fast"), (9, "exact"), (26, "exact"):
        instance = generated(family, n, weights, n)
        certificate = tfvs.solve(instance, method=method, k=2).certificate
        assert agreed(instance, certificate) == "verified"
        verdicts.update(agreed(instance, each) for each in mutants(certificate, rng, 25))
        agreed(generated(family, n, "small", n + 1), certificate)  # a transplant
    assert verdicts["verified"] > 5
    assert verdicts["rejected"] > 5


@pytest.mark.parametrize("top", [1, 100, 10**30])
def test_the_solvers_deductions_and_their_mutants(top):
    """Few pairs have met, which is where the solver turns to branch and cut."""
    rng, nodes = Random(top), range(60)
    arcs = [pair for pair in permutations(nodes, 2) if rng.random() < 0.06]
    weights = {v: rng.randint(1, top) for v in nodes}
    instance = tfvs.Instance.from_arcs(arcs, nodes=nodes, weights=weights)
    certificate = tfvs.solve(instance, method="exact", any_digraph=True).certificate
    assert Deduction in map(type, certificate.parts)
    assert agreed(instance, certificate) == "verified"
    verdicts = {agreed(instance, each) for each in mutants(certificate, rng, 100)}
    assert verdicts >= {"verified", "rejected"}


@pytest.mark.parametrize("weights", ["unit", "small"])
def test_scopes_and_their_mutants(weights, monkeypatch):
    stall_at_once(monkeypatch)
    rng, instance = Random(0), generated("banded", 60, weights)
    certificate = tfvs.solve(instance, method="exact").certificate
    assert agreed(instance, certificate) == "verified"
    plain = tuple(replace(part, scopes=()) for part in certificate.parts)
    assert agreed(instance, replace(certificate, parts=plain)) == "rejected"
    verdicts = {agreed(instance, each) for each in mutants(certificate, rng, 80)}
    assert verdicts >= {"verified", "rejected"}


def test_sets_longer_than_a_machine_word():
    rng, instance = Random(0), generated("banded", 150, "small")
    certificate = tfvs.solve(instance, method="exact").certificate
    assert agreed(instance, certificate) == "verified"
    verdicts = {agreed(instance, each) for each in mutants(certificate, rng, 40)}
    assert verdicts >= {"verified", "rejected"}


@pytest.mark.parametrize("seed", range(4))
def test_deductions_and_their_mutants(seed):
    rng, verdicts, kinds = Random(seed), Counter(), set()
    for _ in range(25):
        instance = random_digraph(rng, 6)
        certificate = by_branching(instance, rng)
        kinds.update(map(type, certificate.parts[0].facts))
        assert agreed(instance, certificate) == "verified"
        verdicts.update(agreed(instance, each) for each in mutants(certificate, rng, 30))
        verdicts[agreed(random_digraph(rng), certificate)] += 1
    assert kinds == {Cycle, Block, Sum}
    assert min(verdicts[word] for word in ("verified", "rejected", "refuted")) > 0


def with_bound(part, earlier, later, bound):
    return replace(part, steps=[*earlier, closing_step(bound), *later])


@pytest.mark.parametrize("seed", range(4))
def test_forged_tables_at_the_edge_of_acceptance(seed):
    """A forger walks the states at random. Each bound is tried at its least, and one below."""
    rng, edges = Random(seed), 0
    for _ in range(40):
        instance = random_digraph(rng)
        order = sorted(range(len(instance.out)), key=lambda v: v + rng.randint(0, 3))
        cap = rng.choice([1, 10**30, 10**30])
        weights = tuple(min(int(instance.weights[v]), cap) for v in order)
        names, loose = tuple(instance.names[v] for v in order), closing_step(sum(weights))
        part = Part(names, ONE, weights, [loose], rng.random() < 0.3, rng.random() < 0.3)
        part = replace(part, scopes=rng.sample(range(26), rng.choice([0, 13])))
        steps, depth = [], int(agreed_on_part(instance, part))
        while depth:
            if order and len(steps) < 24 and rng.random() < (0.9, 0.45, 0.3, 0)[depth - 1]:
                steps.append(rng.randrange(len(order)))
                depth += 1
                continue
            depth -= 1
            closed = partial(with_bound, part, steps, [loose] * depth)
            bound = edge(instance, closed, -1, sum(weights))
            assert agreed_on_part(instance, closed(bound))
            if bound:
                assert not agreed_on_part(instance, closed(bound - 1))
                edges += 1
            steps.append(closing_step(bound + (rng.random() < 0.15)))
    assert edges > 100


def with_sum(part, fact, bound):
    """One more fact, and then the old contradiction again, since it must come last."""
    ending = Sum((), (), 1, (len(part.facts),), (1,))
    return replace(part, facts=[*part.facts, replace(fact, bound=bound), ending])


@pytest.mark.parametrize("seed", range(2))
def test_forged_sums_at_the_edge_of_acceptance(seed):
    """A forger states any left side with the highest bound that follows, and with one more."""
    rng = Random(seed)
    for _ in range(150):
        instance = random_digraph(rng, 5)
        (part,) = by_branching(instance, rng).parts
        number = len(part.facts) + 1
        nodes = tuple(rng.choices(range(len(part.nodes)), k=len(part.nodes)))
        coefficients = tuple(rng.randint(-3, 3) for _ in nodes)
        premises = (*rng.choices(range(number), k=rng.randint(0, 4)), number)
        multipliers = (*(rng.randint(0, 3) for _ in premises[1:]), rng.randint(1, 3))
        stating = partial(with_sum, part, Sum(nodes, coefficients, 0, premises, multipliers))
        bound = edge(instance, stating, 10**33, -(10**33))
        assert agreed_on_part(instance, stating(bound))
        assert not agreed_on_part(instance, stating(bound + 1))


def test_every_solution_of_small_digraphs():
    rng, verdicts = Random(0), Counter()
    for instance in (random_digraph(rng, 5) for _ in range(40)):
        for chosen in range(1 << len(instance.out)):
            solution = tuple(name for v, name in enumerate(instance.names) if chosen >> v & 1)
            verdicts[agreed(instance, Certificate(solution, ONE, 0 * ONE, ()))] += 1
    assert min(verdicts[word] for word in ("verified", "rejected", "refuted")) > 20


TABLE = Part(("1", "2", "3"), ONE, (1, 1, 1), [closing_step(2)])
BLOCK = Block((0, 1, 2), TABLE.weights, TABLE.steps)
GOOD = Certificate(("1",), ONE, ONE, (TABLE,))


def deduction(*facts, weights=(1, 1, 1)):
    """Fact 0 is impossible, so the facts before the last one have only to be valid."""
    return Deduction(TABLE.nodes, ONE, weights, -9, [*facts, Sum((), (), 1, (0,), (1,))])


@pytest.mark.parametrize(
    ("part", "accepted"),
    [
        (TABLE, True),
        (replace(TABLE, weights=(1, 1, -1)), False),
        (replace(TABLE, weights=(1, 1)), False),
        (replace(TABLE, unit=-ONE), False),
        (replace(TABLE, nodes=("1", "2", "2"), steps=[closing_step(3)]), False),
        (replace(TABLE, nodes=("1", "2", "4"), steps=[closing_step(3)]), False),
        (replace(TABLE, steps=[3, closing_step(2), closing_step(2)]), False),
        (replace(TABLE, steps=[]), False),
        (deduction(BLOCK, Cycle((0, 1, 2) * 2), Sum((2,), (0,), 0, (0, 3), (0, 1))), True),
        (deduction(weights=(1, 1, -1)), False),
        (deduction(Cycle(())), False),
        (deduction(Cycle((0,))), False),
        (deduction(Cycle((2, 1, 0))), False),
        (deduction(Cycle((0, 1, 3))), False),
        (deduction(replace(BLOCK, weights=(1, 1, -1))), False),
        (deduction(replace(BLOCK, nodes=(0, 1, -1))), False),
        (deduction(replace(BLOCK, nodes=(0, 1, 1), steps=[closing_step(3)])), False),
        (deduction(replace(BLOCK, nodes=(0, 1, 3), steps=[closing_step(3)])), False),
        (deduction(Sum((3,), (0,), 0, (1,), (1,))), False),
        (deduction(Sum((), (), 0, (1, 2), (1, 0))), False),
        (deduction(Sum((), (), 0, (1, 1), (2, -1))), False),
    ],
)
def test_parts_with_one_fault_that_random_changes_rarely_make(part, accepted):
    assert agreed_on_part(parse(TRIANGLE), part) == accepted


@pytest.mark.parametrize(
    ("numbers", "cause"),
    [
        (check.encode(parse(TRIANGLE), GOOD)[:-3], "it ends early"),
        (check.encode(parse(TRIANGLE), GOOD) + "0 ", "it goes on after the last part"),
        ("1 -1 1 1 ", "a number is too small"),
        ("1 0 1 0 ", "a number is too small"),
        ("1 0x0 ", "it has a character that is no digit"),
        ("1  ", "a number has no digits"),
        ("0 0 1 1 0 1 1 1 1 2 ", "a flag is neither 0 nor 1"),
    ],
)
def test_the_driver_refuses_malformed_input(numbers, cause):
    result = subprocess.run([check.PROGRAM], input=numbers, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (2, f"error: the input is malformed: {cause}\n")


def command(folder, *arguments):
    """With no installed package in sight."""
    words = [sys.executable, "-I", "-S", check.__file__, *arguments]
    result = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr


def test_the_command(tmp_path):
    (tmp_path / "triangle.gr").write_text(TRIANGLE)
    (tmp_path / "weights.csv").write_text("1,2\n2,1\n3,1\n")
    text = "".join(write_certificate(GOOD))
    (tmp_path / "good.json.gz").write_bytes(gzip.compress(text.encode()))
    (tmp_path / "empty.json").write_text(json.dumps(json.loads(text) | {"solution": []}))
    (tmp_path / "cut.json").write_text(text[:-9])
    for arguments, code, start in [
        (["good.json.gz"], 0, "verified: weight 1 is at most 1 times the lower bound 1\nread as"),
        (["good.json.gz", "--weights", "weights.csv"], 1, "rejected: the ratio is below 1, or"),
        (["good.json.gz", "--format", "json"], 2, "error: triangle.gr"),
        (["empty.json"], 1, "refuted: a cycle survives"),
        (["cut.json"], 2, "error: cut.json"),
        (["absent.json"], 2, "error: absent.json"),
    ]:
        found = command(tmp_path, "triangle.gr", *arguments)
        assert (found[0], found[1][: len(start)]) == (code, start)
