"""The bounds from Z3. `make mutants` runs this file."""

import os
import signal
from itertools import pairwise, permutations
from random import Random
from threading import Event, Timer

import pytest
import z3

import tfvs
from proofs_tests.support import brute_force, generated, is_feedback_set, weight
from tfvs_checker.trusted import oracle
from tfvs_checker.trusted.oracle import narrow


@pytest.mark.parametrize("seed", range(5))
def test_a_set_that_is_no_core_raises_no_bound(monkeypatch, seed):
    genuine = z3.Solver.unsat_core
    monkeypatch.setattr(z3.Solver, "unsat_core", lambda solver: list(genuine(solver))[1:])
    instance = generated("random", 7, "small", seed)
    best = brute_force(instance)
    steps = list(narrow(instance, None, quick=True))
    assert all(bounds.lower <= best <= bounds.upper for bounds in steps)
    assert steps[-1].lower > 0


@pytest.mark.parametrize("eager", [0, 20_000])
def test_the_bounds_enclose_the_optimum_and_then_meet(monkeypatch, eager):
    monkeypatch.setattr(oracle, "_EAGER", eager)
    rng = Random(eager)
    for n in 0, 1, 3, 4, 5, 6, 6, 7, 7, 7, 8, 8:
        density, weights = (
            rng.choice([0.3, 0.6]),
            rng.choice([[1], [0, 1, 2, 3], [1, 9, "1/7", 99]]),
        )
        arcs = [pair for pair in permutations(range(n), 2) if rng.random() < density]
        weights = {v: rng.choice(weights) for v in range(n)}
        instance = tfvs.Instance.from_arcs(arcs, nodes=range(n), weights=weights)
        best, steps = brute_force(instance), list(narrow(instance, None))
        for bounds in steps:
            assert bounds.lower <= best <= bounds.upper == weight(instance, bounds.best)
            assert is_feedback_set(instance, bounds.best)
        assert [each.lower == each.upper for each in steps] == [False] * (len(steps) - 1) + [True]
        assert all(a.upper >= b.upper for a, b in pairwise(steps))


TRIANGLE = tfvs.Instance.from_arcs([(0, 1), (1, 2), (2, 0)])


@pytest.mark.parametrize("raising", [False, True])
def test_a_query_without_an_answer_ends_the_search(monkeypatch, raising):
    def check(*_):
        if raising:
            raise z3.Z3Exception("a limit")
        return z3.unknown

    monkeypatch.setattr(z3.Solver, "check", check)
    assert [(each.lower, each.upper) for each in narrow(TRIANGLE, None)] == [(0, 3)]


def test_a_quick_search_has_a_fixed_effort(monkeypatch):
    monkeypatch.setattr(oracle, "_QUICK_STEPS", 1)
    assert len([*narrow(TRIANGLE, None, quick=True)]) == 1 < len([*narrow(TRIANGLE, None)])


@pytest.mark.parametrize("by_clock", [False, True])
def test_what_z3_says_once_it_is_interrupted_is_not_used(monkeypatch, by_clock):
    asked, interrupted = Event(), Event()

    def check(*_):
        asked.set()
        interrupted.wait()
        return z3.unsat

    monkeypatch.setattr(z3.Solver, "check", check)
    monkeypatch.setattr(z3.Solver, "unsat_core", lambda solver: [z3.Bool("keep0", solver.ctx)])
    monkeypatch.setattr(z3.Context, "interrupt", lambda _: interrupted.set())
    monkeypatch.setattr(oracle, "monotonic", lambda: 100 + 6 * (by_clock and asked.is_set()))
    steps = narrow(TRIANGLE, 5, stop=lambda: not by_clock and asked.is_set())
    assert [each.lower for each in steps] == [0]


def test_no_time_or_a_stop_gives_no_bounds():
    assert [*narrow(TRIANGLE, -1)] == [*narrow(TRIANGLE, None, stop=lambda: True)] == []


@pytest.fixture
def signal_inside_z3(monkeypatch):
    """Replace the first query with one that Z3 cannot finish, and send a signal during it."""

    def arrange(number):
        genuine = z3.Solver.check

        def check(solver, *_):
            holes = [[z3.Bool(f"{p} {h}", solver.ctx) for h in range(15)] for p in range(16)]
            solver.add(*map(z3.Or, holes))
            for column in zip(*holes, strict=True):
                solver.add(
                    *(z3.Not(z3.And(a, b)) for i, a in enumerate(column) for b in column[:i])
                )
            Timer(0.1, os.kill, (os.getpid(), number)).start()
            return genuine(solver)

        monkeypatch.setattr(z3.Solver, "check", check)

    return arrange


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_inside_z3_gives_the_bounds_so_far(cli, signal_inside_z3, number):
    signal_inside_z3(number)
    result = cli("check g s --exact --z3 --json", g="2 2 0\n2\n1\n", s="1")
    assert (result.code, result.json["verdict"], result.json["weight"]) == (3, "undecided", "1")
    assert "interrupted" in result.json["reason"]


def test_ctrl_c_inside_z3_reaches_a_python_caller(signal_inside_z3):
    signal_inside_z3(signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        tfvs.check([(1, 2), (2, 1)], [1], exact=True, z3=True)


def test_a_broken_limit_is_raised_by_one_and_its_prices_add_up():
    problem, core = oracle._Problem(quick=False), ("keep0", "keep1", "keep2")
    problem.wish_to_keep([5, 5, 5, 2])
    assert problem.relax(core) == 5 and problem.wishes == {"keep3": 2, "limit0": 5}
    assert problem.relax(("keep3", "limit0")) == 2
    assert problem.relax(("limit0",)) == 3
    prices = {problem.limits[name]: price for name, price in problem.wishes.items()}
    assert prices == {(core, 2): 5, (("keep3", "limit0"), 1): 2}
    assert problem.relax(("limit1",)) == 5 and [*problem.wishes] == ["limit2"]


def test_a_model_with_cycles_loses_only_the_lightest_node_of_each(monkeypatch):
    monkeypatch.setattr(oracle, "_EAGER", 0)
    arcs = [(0, 1), (1, 0), (2, 3), (3, 2)]
    instance = tfvs.Instance.from_arcs(arcs, weights={0: 4, 1: 3, 2: 3, 3: 4})
    assert [*narrow(instance, None)][1].best == (1, 2)
