"""The order by strength, against a fit by SciPy, and each entrant's record."""

import csv
from itertools import combinations, pairwise
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import minimize
from scipy.special import expit
from scipy.stats import kendalltau

import tfvs
from proofs_tests.support import ROOT, digraphs
from tfvs.answers.strength import strengths
from tfvs.engine.bits import transpose
from tfvs.views.layout import ranked


def season(n, met, seed):
    """Games by the model itself, among entrants in no order."""
    rng = Random(seed)
    true = [rng.randint(1, 12) ** 3 for _ in range(n)]
    pairs = (pair for pair in combinations(range(n), 2) if rng.random() < met)
    arcs = [(u, v) if rng.randrange(true[u] + true[v]) < true[u] else (v, u) for u, v in pairs]
    return tfvs.Instance.from_arcs(arcs, nodes=range(n))


def fitted(instance):
    """The logarithms of the likeliest strengths, with a win and a loss against strength 1."""
    (winners, losers), n = np.array([*instance.arcs()]).T, len(instance.nodes)

    def cost(x):
        lead = x[winners] - x[losers]
        slope = np.bincount(losers, expit(-lead), n) - np.bincount(winners, expit(-lead), n)
        total = np.logaddexp(0, -lead).sum() + (np.logaddexp(0, x) + np.logaddexp(0, -x)).sum()
        return total, slope + 2 * expit(x) - 1

    return minimize(cost, np.zeros(n), jac=True, method="L-BFGS-B").x


@pytest.mark.parametrize(("n", "met"), [(30, 0.3), (200, 0.03), (300, 0.6)])
def test_the_strengths_are_the_likeliest(n, met):
    instance = season(n, met, 0)
    ours = np.log([float(s) for s in strengths(instance.out, transpose(instance.out))])
    assert np.ptp(ours - fitted(instance)) < 0.25


@given(digraphs())
def test_no_order_has_an_upset_and_open_neighbours_stand_by_strength(instance):
    strength, arcs = strengths(instance.out, transpose(instance.out)), {*instance.arcs()}
    for found in tfvs.solve(instance, any_digraph=True, check=False), tfvs.explain(instance):
        assert sorted([*found.ranking, *found.nodes]) == [*instance.nodes]
        assert not any((v, u) in arcs for u, v in combinations(found.ranking, 2))
        open_pairs = [pair for pair in pairwise(found.ranking) if pair not in arcs]
        assert all(strength[u] >= strength[v] for u, v in open_pairs)
        assert found.as_json()["order_estimated"] == bool(open_pairs)
    assert ("an estimate" in str(found)) == bool(open_pairs)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_follows_strength_in_the_answer_and_in_the_picture(seed):
    instance = season(80, 0.07, seed)
    found = tfvs.solve(instance, any_digraph=True)
    drawn = [v for v in ranked(instance, found.nodes)[0] if v not in found.nodes]
    for order in [*found.ranking], drawn:
        assert not any(instance.out[v] >> u & 1 for u, v in combinations(order, 2))
        assert kendalltau(range(len(order)), -fitted(instance)[order])[0] > 0.72


def test_the_order_is_the_same_on_every_machine():
    """Whole numbers give these strengths anywhere, and the order follows from them alone."""
    instance = tfvs.read([(0, 1), (2, 3), (2, 4), (3, 4), (5, 1), (5, 0)])
    assert strengths(instance.out, transpose(instance.out)) == [
        1153050614191741543,
        463846485735016934,
        2865103662910341046,
        1152939304607235587,
        463831227248659542,
        2865785593249802512,
    ]
    assert tfvs.solve(instance, any_digraph=True).ranking == (5, 2, 0, 3, 1, 4)


GAMES = "home,away,score\nAsh,Elm,1-1\nAsh,Fir,1-0\nFir,Ash,0-2\nElm,Fir,0-1\nGum,Ash,3-0\n"
RECORDS = {"Ash": (1, 1, 1), "Elm": (0, 1, 1), "Fir": (1, 1, 0), "Gum": (1, 0, 0)}


@pytest.mark.parametrize("ties", ["two-cycle", "no-arc", "first"])
@pytest.mark.parametrize("unmet", ["no-arc", "tie"])
def test_a_record_has_the_real_results_under_any_rule(cli, ties, unmet):
    command = f"explain g --ties {ties} --unmet {unmet} --weights w"
    shown = cli(f"{command} -o a.csv", g=GAMES, w="Ash 1\nElm 2\nFir 3\nGum 4\n").out
    keys = "wins", "losses", "ties"
    rows = csv.DictReader(Path("a.csv").read_text().splitlines())
    assert {row["entrant"]: tuple(int(row[key]) for key in keys) for row in rows} == RECORDS
    in_json = cli(f"{command} --json").json["records"]
    assert in_json == {name: dict(zip(keys, x, strict=True)) for name, x in RECORDS.items()}
    assert tfvs.explain("g", ties=ties, unmet=unmet).records == RECORDS
    lines = [line.split() for line in shown.splitlines()]
    for name, record in RECORDS.items():
        assert any(name in words[:2] and "{}-{}-{}".format(*record) in words for words in lines)


def test_a_two_cycle_is_a_tie_and_a_loop_is_nothing():
    found = tfvs.explain([(0, 1), (1, 0), (1, 2), (2, 2)])
    assert found.records == {0: (0, 0, 1), 1: (1, 0, 1), 2: (0, 1, 0)}
    assert not tfvs.explain(ROOT / "examples/league.csv").to_frame().place_estimated.any()
