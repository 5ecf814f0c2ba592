import os
import signal
from threading import Timer

import pytest
import z3

import tfvs
from proofs_tests.support import brute_force, generated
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
