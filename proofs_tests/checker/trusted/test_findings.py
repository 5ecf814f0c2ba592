"""The findings on a recorded run, against their definitions. `make mutants` runs this file."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

import pytest

from tfvs_checker.trusted.audit import audit, structure
from tfvs_checker.trusted.certificate import Certificate, Deduction, Lemma, Part, RunRecord
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.kernel import Rejected


def by_definition(n, arcs, classes, clique):
    def in_triangle(u, v):
        return any({(a, b), (b, z), (z, a)} <= arcs for a, b in ((u, v), (v, u)) for z in range(n))

    def has_prefixes(nodes):
        """Some order that all arcs follow, in which those that beat any one node come first."""
        return any(
            {*combinations(order, 2)} <= arcs
            and all(
                {*order[: len(beating)]} == beating
                for beating in ({u for u in nodes if (u, v) in arcs} for v in range(n))
            )
            for order in permutations(nodes)
        )

    tournament = all(((u, v) in arcs) != ((v, u) in arcs) for u, v in combinations(range(n), 2))
    sound = tournament and sorted(v for nodes in classes for v in nodes) == [*range(n)]
    proper = not any(in_triangle(*pair) for nodes in classes for pair in combinations(nodes, 2))
    matched = len(clique) == len(classes) and all(in_triangle(*p) for p in combinations(clique, 2))
    return [sound and proper and matched, sound and all(map(has_prefixes, classes))]


def test_the_colouring_and_the_prefixes_hold_exactly_as_defined():
    rng, outcomes = Random(0), set()
    for _ in range(2500):
        n = rng.randint(0, 5)
        arcs = {pair[:: rng.choice([1, -1])] for pair in combinations(range(n), 2)}
        if n > 1 and rng.random() < 0.1:
            arcs ^= {tuple(rng.sample(range(n), 2))}
        classes = [[] for _ in range(rng.randint(min(n, 1), 3))]
        for v in rng.sample(range(n), n):
            for _ in range(rng.choices([0, 1, 2], [1, 40, 1])[0]):
                rng.choice(classes).append(v)
        size = max(0, len(classes) + rng.choice([-1, 0, 0, 0, 0, 1]))
        clique = rng.choices(range(n), k=size) if n else []
        before = [sum(1 << u for u in range(n) if (u, v) in arcs) for v in range(n)]
        found = [finding.holds for finding in structure(before, classes, clique)]
        assert found == by_definition(n, arcs, classes, clique)
        outcomes.add((*found,))
    assert len(outcomes) == 3  # by Lemma 8, a colouring has the prefixes


def table(nodes, loss=0, unit=1, weights=None):
    """The audit comes after the kernel, so it takes a table's word for its loss."""
    weights = weights or (1,) * len(nodes)
    lemma = Lemma((1 << len(nodes)) - 1, sum(weights) - loss, ())
    return Part(tuple(map(str, nodes)), Fraction(unit), weights, [lemma])


def chain(weights):
    nodes = range(len(weights))
    return Instance.from_arcs(combinations(nodes, 2), nodes=nodes, weights=dict(enumerate(weights)))


def findings(instance, parts, run, solution=(), bound=0, judged=None):
    certificate = Certificate(tuple(map(str, solution)), Fraction(1), Fraction(bound), (*parts,))
    found = audit(instance, certificate, run, solution if judged is None else judged)
    return {finding.name: finding.holds for finding in found}


RUN = RunRecord("paper", 2, (), ())


def test_a_charge_has_one_of_the_sizes_and_needs_enough_deletions():
    for method, k, size in product(["paper", "modified"], range(1, 5), range(1, 18)):
        sizes = {2, 2 * k + 1, *([2**k] if method == "modified" else [])}
        instance, run = chain([1] * size), RunRecord(method, k, (), ())
        for loss in range(size + 1):
            expected = size in sizes and Fraction(loss, size) >= Fraction(k, 2 * k + 1)
            assert (
                findings(instance, [table(range(size), loss), table([])], run)["charges"]
                == expected
            )


@pytest.mark.parametrize(
    ("weights", "parts", "holds"),
    [
        (["2/3", "7/6"], [table([0, 1], 1, "2/3"), table([1], 0, "1/4", (2,))], True),
        (["2/3", "7/6"], [table([0, 1], 1, "2/3"), table([1], 0, "1/4")], False),
        ([1, 2], [table([0, 1], 2, 1, (1, 2)), table([])], False),
        ([2, 2], [table([0, 1], 1), table([0, 1], 0), table([])], False),
        ([2, 2], [table([0, 1], 1), table([0, 1], 1), table([])], True),
    ],
)
def test_charges_are_even_and_leave_the_residual_all_the_rest(weights, parts, holds):
    assert findings(chain(weights), parts, RUN)["charges"] == holds


def test_the_number_of_classes_is_below_its_bound():
    for k, colours in product(range(1, 5), [*range(18), 255, 256]):
        for method, bound in ("modified", 2**k), ("paper", 2**2 ** (k - 1)):
            run = RunRecord(method, k, ((),) * colours, ())
            assert findings(chain([]), [table([])], run)["clique bound"] == (colours < bound)


def test_the_ratio_is_found_only_of_the_runs_own_set():
    instance, parts = chain([5, "1/100", 1]), [table([])]
    assert findings(instance, parts, RUN, [0], bound=2)["ratio"]
    assert not findings(instance, parts, RUN, [0, 1], bound=2, judged=[1, 0])["ratio"]
    for judged in [2], [0, 1], []:
        assert "ratio" not in findings(instance, parts, RUN, [0], bound=2, judged=judged)


def test_the_classes_are_those_of_the_last_part():
    instance, parts = chain([1, 1, 1]), [table([0]), table([2, 1])]
    found = findings(instance, parts, replace(RUN, classes=(("1", "2"),), clique=("2",)))
    assert found["colouring"] and found["prefix lemma"]
    for run in replace(RUN, classes=(("0",),)), replace(RUN, clique=("0",)):
        with pytest.raises(Rejected, match="outside its residual"):
            findings(instance, parts, run)


def test_a_run_has_plain_tables_after_one_deduction_for_its_loops():
    def deduction(*nodes):
        return Deduction(nodes, Fraction(1), (1,) * len(nodes), len(nodes), [])

    looped = Instance.from_arcs([(0, 0), (0, 1)])
    assert findings(looped, [deduction("0"), table([1])], RUN)["charges"]
    assert findings(looped, [table([0])], RUN)
    for instance, parts in (
        (looped, [deduction("0")]),
        (looped, [deduction("1"), table([0])]),
        (looped, [replace(table([1]), reversed=True), table([0])]),
        (chain([1]), [deduction(), table([0])]),
        (chain([1]), []),
    ):
        with pytest.raises(Rejected, match="a run needs"):
            findings(instance, parts, RUN)
