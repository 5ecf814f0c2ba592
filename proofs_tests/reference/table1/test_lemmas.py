"""What the guarantees rest on, against brute force and against programmes written out in full."""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations
from random import Random

import pytest
from scipy.optimize import linprog

from proofs_tests.support import brute_force, generated
from tfvs.engine.bits import bitset, descending
from tfvs.table1 import aprile2023, cai2001, lokshtanov2020, mnich2016
from tfvs.table1.layers import in_neighbours, keep_heavier_parity
from tfvs.table1.programme import minimise
from tfvs.table1.rounding import triangle_constraints
from tfvs.table1.tournament import Tournament, weight
from tfvs_checker.conformance import families
from tfvs_checker.enumeration import deletions, relabelled, tournaments

needs = cache(deletions)
# One of the very few on which rounding leaves anything for the layers of aprile-2023.
REACHES_LAYERS = [498, 500, 497, 7, 168, 200, 280, 328, 56], [4, 4, 3, 4, 4, 3, 3, 4, 4]


def family(out, k, nodes=-1):
    """The members of 𝒯(2k+1) among some nodes."""
    inside = [v for v in range(len(out)) if nodes >> v & 1]
    return (s for s in combinations(inside, 2 * k + 1) if needs(relabelled(out, s)) >= k)


def is_free(out, k, nodes=-1):
    return not any(family(out, k, nodes))


def is_light(out, nodes=-1):
    """Whether no triangle has two diagonals."""
    triangles = list(map(set, family(out, 1, nodes)))
    diagonals = {frozenset(s ^ t) for s, t in combinations(triangles, 2) if len(s & t) == 2}
    return all(sum(pair <= triangle for pair in diagonals) < 2 for triangle in triangles)


CLASSES = {"𝒯5-free": lambda out: is_free(out, 2), "𝒯7-free": lambda out: is_free(out, 3)}
CLASSES["light"] = is_light


@cache
def grown(kind, seed, n=12):
    """A tournament grown inside its class. A new node beats some of the last few."""
    rng, out = Random(seed), [0]
    while len(out) < n:
        m, width = len(out), rng.randint(1, 2 + seed % 4)
        beaten = rng.getrandbits(width) << m >> width or (rng.random() < 0.9) << max(m - 2, 0)
        larger = [*(row | (~beaten >> v & 1) << m for v, row in enumerate(out)), beaten]
        out = larger if CLASSES[kind](larger) else out
    return out


def weightings(n, seed):
    rng = Random(seed)
    yield [1] * n
    for most in 3, 3, 100, 100:
        yield [rng.randint(0, most) for _ in range(n)]
    yield [rng.choice((1, 10**30)) for _ in range(n)]


def small_cases():
    yield from ((out, [1] * n) for n in (5, 6, 7) for out in tournaments(n)[:: 1 + 3 * (n == 7)])
    for seed in range(24):
        yield grown("𝒯7-free", seed % 12), [Random(seed + v).randint(3, 4) for v in range(12)]
    yield from ((generated("random", 13, seed=seed).out, [1] * 13) for seed in range(4))
    yield REACHES_LAYERS


def in_full(costs, rows):
    """By SciPy, with every constraint at once. A row is its terms and its lower bound."""
    matrix = [[-sum(a for i, a in terms if i == j) for j in range(len(costs))] for terms, _ in rows]
    return linprog(costs, matrix, [-bound for _, bound in rows]).fun


def losses(out, *ks):
    return [([(v, 1) for v in s], k) for k in ks for s in family(out, k)]


@pytest.mark.parametrize("seed", range(12))
def test_the_triangle_programme_is_integral_without_t5(seed):
    tournament = Tournament(out := grown("𝒯5-free", seed, 10))
    for w in weightings(10, seed):
        optimum = minimise(w, triangle_constraints(tournament, tournament.nodes), tournament.look)
        assert set(optimum.x) <= {0, 1}
        removed = cai2001.solve_t5_free(tournament, w, tournament.nodes).feedback_set
        assert is_free(out, 1, ~removed)
        assert optimum.value == weight(w, removed) == brute_force(families.instance_of(out, w))
        assert 3 * optimum.value <= sum(w)


def test_it_is_not_integral_on_t5():
    five = Tournament(families.cyclic(5))
    assert minimise([1] * 5, triangle_constraints(five, 31), five.look).value == Fraction(5, 3)


@pytest.mark.parametrize("seed", range(12))
def test_the_searches_for_members_miss_none(seed):
    rng = Random(seed)
    tournament = Tournament(out := families.banded(10, rng, 3 + seed % 7))
    found = {
        member
        for u, v in combinations(range(10), 2)
        for member in cai2001.members_of_t5(tournament, tournament.nodes, u, v)
    }
    assert found == set(map(bitset, family(out, 2)))
    triangles, sevens = list(family(out, 1)), list(family(out, 3))
    for _ in range(40):
        x = [rng.choice((0, 4, 5, 6, 6, 7, 14)) for _ in out]
        for triangle in triangles:
            x[rng.choice(triangle)] += max(0, 14 - sum(x[v] for v in triangle))
        light = {bitset(s) for s in sevens if sum(x[v] for v in s) < 42}
        found = set(mnich2016.light_members_of_t7(tournament, tournament.nodes, x, 14))
        assert found <= light and bool(found) == bool(light)


@pytest.mark.parametrize("seed", range(9))
def test_adding_constraints_as_they_are_violated_reaches_the_whole_optimum(seed):
    instance = generated("random", 9, ("unit", "small", "uniform")[seed % 3], seed)
    out, w, n = instance.out, list(map(int, instance.weights)), 9
    tournament = Tournament(out)
    optimum = minimise(w, mnich2016.constraints(tournament, tournament.nodes), tournament.look)
    assert optimum.value == pytest.approx(in_full(w, losses(out, 1, 3)))

    def product(a, d):
        return d if a == d else n + n * min(a, d) + max(a, d)

    plain = losses(out, 1) + [row for a in range(n) for row in (([(a, 1)], 0), ([(a, -1)], -1))]
    rows = []
    for terms, bound in plain:
        for d in range(n):
            times_d = [*((product(v, d), a) for v, a in terms), (d, -bound)]
            rows += (times_d, 0), ([*terms, *((j, -a) for j, a in times_d)], bound)
    lifted = aprile2023.sherali_adams(tournament, w, tournament.nodes)
    assert lifted.value == pytest.approx(in_full(w + [0] * n * n, rows))


@pytest.mark.parametrize("large", [10**9, 10**30, 10**400], ids=["1e9", "1e30", "1e400"])
def test_optima_are_exact_where_floats_fail(large):
    triangle = Tournament(families.cyclic(3))
    for w in permutations(range(large, large + 3)):
        assert minimise(w, triangle_constraints(triangle, 7), triangle.look).value == large
    for seed in range(20):
        rng = Random(seed)
        tournament = Tournament(out := families.random_tournament(9, rng))
        w = [large // rng.choice((1, 1, 10, 1000, large)) + rng.randint(0, 3) for _ in out]
        found = minimise(w, mnich2016.constraints(tournament, tournament.nodes), tournament.look)
        assert all(sum(found.x[v] for v, _ in terms) >= k for terms, k in losses(out, 1, 3))
        assert min(found.x) >= 0 and all(y > 0 for _, y in found.duals)
        assert all(sum(y for row, y in found.duals if v in row.terms) <= w[v] for v in range(9))
        dual = sum(y * needs(relabelled(out, list(row.terms))) for row, y in found.duals)
        assert found.value == sum(map(Fraction.__mul__, found.x, w)) == dual


def test_a_refinement_never_fixes_a_variable_that_is_in_use():
    rng = Random(3)
    out, *_ = families.banded(26, rng, 26), families.noisy(26, rng, 26), families.banded(26, rng, 5)
    w = [10 ** rng.randint(6, 9) + rng.randint(0, 3) for _ in out]  # duals near the cut-off
    run = mnich2016.mnich_williams_vegh(Tournament(out), w)
    assert 3 * weight(w, run.feedback_set) <= 7 * run.phases[0].value


def test_the_charges_of_cai_leave_no_t5():
    for seed in range(20):
        instance = generated("banded", 12, "uniform", seed)
        run = cai2001.cai_deng_zang(Tournament(instance.out), list(map(int, instance.weights)))
        charged = {phase.nodes for phase in run.phases if phase.name == "charge"}
        assert charged and charged <= set(map(bitset, family(instance.out, 2)))
        (gone,) = (phase.nodes for phase in run.phases if phase.name == "no weight left")
        assert is_free(instance.out, 2, ~gone)


@pytest.mark.parametrize(
    ("module", "in_class"),
    [(mnich2016, lambda out, rest: is_free(out, 3, rest)), (aprile2023, is_light)],
    ids=["mnich", "aprile"],
)
def test_rounding_leaves_its_class_and_a_programme_worth_a_third(module, in_class):
    reached = 0
    for out, w in small_cases():
        taken, rest = module.round_off(Tournament(out), w)
        assert in_class(out, rest)
        if module is aprile2023 and taken.phases:  # already so after the lifted programme
            assert in_class(out, ~taken.phases[1].nodes)
        triangles = list(family(out, 1, ~taken.feedback_set))
        assert {v for triangle in triangles for v in triangle} == set(descending(rest))
        if rest:
            reached += 1
            worth = in_full(w, [([(v, 1) for v in s], 1) for s in triangles])
            assert worth == pytest.approx(weight(w, rest) / 3)
        if taken.phases:
            paid = Fraction(3, 7) * weight(w, taken.feedback_set) + Fraction(weight(w, rest), 3)
            assert paid <= taken.phases[0].value
    assert reached


def layerings(module, kind):
    """Those of five layers or more, with the set that each gives."""
    for seed in range(24 if module is aprile2023 else 12):
        tournament = Tournament(out := grown(kind, seed))
        for w in weightings(len(out), seed):
            layers = module.layering(tournament, w, tournament.nodes)
            if sum(bool(layer.nodes) for layer in layers) >= 5:
                run = keep_heavier_parity(tournament, w, tournament.nodes, layers)
                assert is_free(out, 1, ~run.feedback_set)
                yield tournament, w, layers, weight(w, run.feedback_set)


def test_the_layers_of_mnich_are_t5_free_and_cost_seven_ninths():
    count = cyclic = lossy = 0
    for tournament, w, layers, cost in layerings(mnich2016, "𝒯7-free"):
        assert all(is_free(tournament.out, 2, layer.nodes) for layer in layers)
        unplaced = tournament.nodes
        for odd, even in zip(layers[::2], layers[1::2], strict=True):
            whole = in_neighbours(tournament, odd.nodes, unplaced ^ odd.nodes)
            assert not even.nodes & ~whole and 2 * weight(w, even.nodes) >= weight(w, whole)
            unplaced ^= odd.nodes | whole
            lossy += even.nodes != whole
        assert not unplaced
        assert 9 * cost <= 7 * sum(w)
        cyclic += not all(is_free(tournament.out, 1, layer.nodes) for layer in layers)
        count += 1
    assert count >= 40 and cyclic and lossy


def test_the_layers_of_aprile_keep_half_without_a_triangle_and_cost_three_quarters():
    count = lossy = 0
    for tournament, w, layers, cost in layerings(aprile2023, "light"):
        assert sum(layer.nodes for layer in layers) == tournament.nodes
        unplaced, last = tournament.nodes, 0
        second = False  # whether this layer is the N(z) of a fresh start
        for layer in layers:
            assert is_free(tournament.out, 2 if second else 1, layer.candidates)
            assert 2 * weight(w, layer.candidates) >= weight(w, layer.nodes)
            second = not second and not in_neighbours(tournament, last, unplaced)
            unplaced, last = unplaced ^ layer.nodes, layer.nodes
            lossy += layer.candidates != layer.nodes
        assert 4 * cost <= 3 * sum(w)
        count += 1
    assert count >= 40 and lossy


def test_giving_up_heavy_calls_changes_no_answer_of_lokshtanov(monkeypatch):
    def answers():
        for seed in range(8):
            instance = generated("banded", 20, ("unit", "zeros", "uniform")[seed % 3], seed)
            w = list(map(int, instance.weights))
            yield lokshtanov2020.lokshtanov_et_al(Tournament(instance.out), w, None).feedback_set

    quick = list(answers())
    monkeypatch.setattr(lokshtanov2020, "_packed", lambda *_: -(10**9))
    assert list(answers()) == quick
