"""The five methods as a user of `solve` meets them."""

import os
import signal
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from hypothesis import given

import tfvs
from proofs_tests.support import brute_force, generated, is_feedback_set, tournaments, weight
from tfvs.answers import table1_parts
from tfvs.engine import tuning
from tfvs.engine.linear.highs import Simplex
from tfvs.engine.meter import Meter
from tfvs.solving import solve_instance
from tfvs.table1 import METHODS, programme
from tfvs.table1.tournament import Approximation
from tfvs_checker.conformance import families

RATIOS = {
    "cai-2001": Fraction(5, 2),
    "mnich-2016": Fraction(7, 3),
    "aprile-2023": Fraction(7, 3),
    "lokshtanov-2020": 2,
    "lokshtanov-2020-deterministic": 2,
}
each_method = pytest.mark.parametrize("method", RATIOS)


@each_method
@given(tournaments)
def test_each_keeps_and_certifies_its_guarantee(method, instance):
    solution = tfvs.solve(instance, method=method)
    assert is_feedback_set(instance, solution.nodes)
    assert solution.lower_bound <= brute_force(instance)
    assert weight(instance, solution.nodes) <= RATIOS[method] * solution.lower_bound
    assert solution.certificate.ratio == RATIOS[method] and tfvs.check(instance, solution)
    assert solution.trace["output"] == list(map(str, solution.nodes))


@pytest.mark.parametrize("method", [m for m in RATIOS if m != "lokshtanov-2020"])
def test_validate_passes_at_the_methods_own_ratio(method):
    tfvs.validate(
        lambda case: tfvs.solve(case, method=method),
        ratio=RATIOS[method],
        fractional=True,
        cases=200,
        max_nodes=70,
    ).assert_passed()


@pytest.mark.parametrize("family", ["random", "banded", "substituted", "overlapping", "cyclic"])
@pytest.mark.parametrize("weights", ["unit", "uniform", "two-level"])
def test_the_randomised_method_is_within_2_on_7_of_10_seeds(family, weights):
    instance = generated(family, 17, weights)
    best = tfvs.solve(instance, method="exact").weight
    found = [tfvs.solve(instance, method="lokshtanov-2020", seed=seed) for seed in range(10)]
    assert sum(each.weight <= 2 * best for each in found) >= 7
    assert len({str(each.trace) for each in found}) > 1
    assert tfvs.solve(instance, method="lokshtanov-2020", seed=3) == found[3]


def test_each_two_methods_differ_somewhere():
    instances = [generated("banded", 16, "small", seed) for seed in (9, 102)]
    weights = {m: [tfvs.solve(each, method=m).weight for each in instances] for m in RATIOS}
    assert all(weights[a] != weights[b] for a, b in combinations(RATIOS, 2))


def test_answers_are_not_polished():
    assert tfvs.solve(generated("cyclic", 5), method="cai-2001").weight == 5
    for method in "mnich-2016", "aprile-2023":  # x = 3/7 everywhere, so every node is taken
        assert tfvs.solve(generated("random", 20), method=method).weight == 20


@pytest.mark.parametrize("method", ["cai-2001", "mnich-2016"])
@pytest.mark.parametrize("weights", ["unit", "zeros", "fractional", "nearly-equal", "spread"])
def test_charges_and_duals_need_no_help_from_the_engine(monkeypatch, method, weights):
    monkeypatch.delattr("tfvs.engine.methods.solve")
    for family in "random", "banded", "overlapping":
        instance = generated(family, 18, weights)
        assert tfvs.check(instance, tfvs.solve(instance, method=method))


def test_a_missed_ratio_is_said_and_never_claimed(cli, monkeypatch):
    unlucky = {"lokshtanov-2020": lambda tournament, *_: Approximation(tournament.nodes, [])}
    monkeypatch.setattr(table1_parts, "_ALGORITHMS", unlucky)
    cli("generate cyclic 3 -o g.gr")
    result = cli("solve g.gr --method lokshtanov-2020 --certificate c")
    assert result.code == 3 and "missed its ratio 2" in result.err
    assert cli("check g.gr --certificate c --json").json["ratio"] == "3"
    assert cli("check g.gr --certificate c --ratio 2").code == 1
    assert "missed its ratio" in cli("compare g.gr --methods lokshtanov-2020").out
    result = cli("solve g --method lokshtanov-2020", g="3 3 10\n0 2\n1 3\n1 1\n")
    assert result.code == 3 and "missed its ratio" in result.err


def test_a_stop_while_the_engine_bounds_keeps_the_set_and_claims_only_what_is_proved(
    monkeypatch,
):
    monkeypatch.setattr(tuning, "LOOK", 0)  # or the engine is done before it looks
    instance, method = generated("random", 45, "uniform"), "lokshtanov-2020-deterministic"
    cut = solve_instance(instance, method, 3, Meter(watch=lambda status: "pivots" not in status))
    assert cut.nodes == tfvs.solve(instance, method=method).nodes
    assert cut.limit == "interrupted" and "its ratio 2 is not proved" in str(cut)
    assert cut.certificate.ratio == cut.ratio > 2 and tfvs.check(instance, cut)


def test_a_basis_that_is_not_optimal_is_never_accepted(monkeypatch):
    monkeypatch.setattr(Simplex, "set_costs", lambda *_: None)
    monkeypatch.setattr(programme, "_PATIENCE", 5)
    with pytest.raises(tfvs.LimitReached, match="no basis that is optimal"):
        tfvs.solve(generated("random", 12, "uniform"), method="mnich-2016")


@each_method
@pytest.mark.parametrize(
    ("arcs", "reason"),
    [
        ("ab bc ca ba", "a and b have an arc each way"),
        ("ab ac", "b and c have no arc"),
        ("ab bc", "a and c have no arc"),
        ("ab bc ca cc", "c has a loop"),
    ],
)
def test_anything_but_a_tournament_is_refused(method, arcs, reason):
    with pytest.raises(tfvs.InputError, match=f"needs a tournament, and {reason}"):
        tfvs.solve(tfvs.Instance.from_arcs(map(tuple, arcs.split())), method=method)


@each_method
def test_limits(cli, method):
    limit = METHODS[method].limit
    cli(f"generate random {limit + 4} -o large.gr")
    result = cli(f"solve large.gr --method {method}")
    assert (result.code, result.out) == (3, "")
    assert f"at most {limit} nodes" in result.err and "auto" in result.err
    few_upsets = families.instance_of(families.noisy(120, Random(0), 3), [1] * 120)
    assert tfvs.solve(few_upsets, method=method).ratio <= RATIOS[method]

    cli("generate banded 30 -o g.gr")
    result = cli(f"solve g.gr --method {method} --time-limit 0.000001")
    assert (result.code, result.out) == (3, "") and "time limit" in result.err
    assert cli(f"solve g.gr --method {method} -k 9").code == 2
    assert "needs a tournament" in cli(f"solve g.gr --method {method} --any-digraph").err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run(cli, number):
    cli("generate random 45 -o g.gr")
    os.mkfifo("pipe")
    words = [sys.executable, "-m", "tfvs", "solve", "pipe", "--method", "aprile-2023"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        Path("pipe").write_text(Path("g.gr").read_text())  # returns only once the solver is reading
        process.send_signal(number)
        out, err = process.communicate()
    assert (process.returncode, out) == (3, b"") and err.startswith(b"undecided: interrupted")


@pytest.mark.parametrize(
    ("method", "phase"),
    [
        ("cai-2001", "charge ("),
        ("mnich-2016", "taken at 3/7: ["),
        ("aprile-2023", "lifted programme ("),
        ("lokshtanov-2020", "pivot: ["),
    ],
)
def test_traces_and_certificates_on_the_command_line(cli, method, phase):
    cli("generate random 14 --weights fractional -o g.gr")
    line = f"solve g.gr --method {method} --seed 5 --trace"
    result = cli(f"{line} --certificate c")
    assert result.code == 0 and phase in result.err and result == cli(line)
    assert cli(f"{line} --json").json["trace"]["output"] == result.out.split()
    assert cli(f"check g.gr --certificate c --ratio {RATIOS[method]}").code == 0
