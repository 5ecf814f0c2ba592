"""Stop `solve` and `explain` at every poll of their meter, and compare them with brute force.

The check is off, so that a false claim shows here as one. Each certificate is judged afterwards.
"""

from fractions import Fraction
from itertools import combinations, count
from random import Random

import pytest

import tfvs
from proofs_tests.support import is_feedback_set, weight
from tfvs import Instance
from tfvs.engine import meter, tuning
from tfvs.engine.meter import Meter
from tfvs.engine.tight import TightMoves
from tfvs.explaining import explain_instance
from tfvs.solving import solve_instance
from tfvs_checker.conformance import families

LISTED = 4


def small_digraph(rng):
    """One or two components, since a stop may fall between them."""
    out = []
    for n in rng.choice([[rng.randint(3, 8)], [3, rng.randint(2, 5)]]):
        kind = rng.choice(["random", "random", "ties", "quasi-transitive", "ring", "any"])
        if kind == "ring":
            rows = [1 << (v + 1) % n for v in range(n)]
        elif kind == "any":
            rows = [sum((rng.random() < 0.3) << v for v in range(n)) for _ in range(n)]
        else:
            rows = families.FAMILIES[kind](n, rng)
        out += [row << len(out) for row in rows]
    choices = rng.choice([[1], [1], [1, 2], [0, 1, 2], ["1/2", "1/3", 1]])
    return families.instance_of(out, [Fraction(rng.choice(choices)) for _ in out])


def optimal_sets(instance):
    nodes = instance.nodes
    subsets = (each for size in range(len(nodes) + 1) for each in combinations(nodes, size))
    weights = {frozenset(s): weight(instance, s) for s in subsets if is_feedback_set(instance, s)}
    least = min(weights.values())
    return least, {nodes for nodes, total in weights.items() if total == least}


@pytest.fixture(params=["signal", "clock"])
def stopped_everywhere(request, monkeypatch):
    """The result of some work for each poll at which a limit strikes, and last with no limit."""
    monkeypatch.setattr(tuning, "LOOK", 0)  # a poll at every pause
    now = [0]
    monkeypatch.setattr(meter, "monotonic", lambda: now[0])

    def results(work):
        for last in count():
            polls, now[0] = count(), 0

            def watch(_, polls=polls, last=last):
                if next(polls) < last:
                    return False
                if request.param == "clock":
                    now[0] += 100  # past the limit, and then past every grace
                return request.param == "signal"

            limits = Meter(10 if request.param == "clock" else None, watch=watch, started=0)
            yield work(limits)
            if next(polls) <= last:
                return

    return results


def require_true_solution(instance, found, least):
    assert is_feedback_set(instance, found.nodes)
    assert found.lower_bound <= least <= found.weight == weight(instance, found.nodes)
    assert found.weight <= found.ratio * least
    assert not found.optimal or found.weight == least
    assert sorted([*found.nodes, *found.ranking]) == sorted(instance.nodes)
    place = {v: i for i, v in enumerate(found.ranking)}
    assert all(place[u] < place[v] for u, v in instance.arcs() if u in place and v in place)
    report = tfvs.check(instance, certificate=found.certificate)
    assert (report.verdict, report.weight) == ("verified", found.weight)
    assert report.lower_bound == found.lower_bound


def require_true_explanation(instance, found, least, sets):
    require_true_solution(instance, found, least)
    always, some = frozenset.intersection(*sets), frozenset.union(*sets)
    assert {*found.always} <= always
    assert {*found.sometimes} <= some - always
    assert not {*found.never} & some
    classified = [*found.always, *found.sometimes, *found.never, *found.undecided]
    assert sorted(classified) == sorted(instance.nodes)

    listed = {*map(frozenset, found.optimal_sets)}
    assert listed <= sets and len(listed) == len(found.optimal_sets)
    assert found.all_listed is None or found.all_listed == (listed == sets)
    assert bool(found.limit) == (bool(found.undecided) or found.all_listed is None)

    text = str(found)
    assert "only one optimal answer" not in text or len(sets) == 1
    assert "several optimal answers" not in text or len(sets) > 1
    assert "set will do" not in text or found.weight == least
    if "that will do is" in text and "is at least" not in text:
        assert found.lower_bound == least
    if found.without_ties:
        arcs = {*instance.arcs()}
        one_way = [(u, v) for u, v in arcs if u == v or (v, u) not in arcs]
        weights = dict(zip(instance.nodes, instance.weights, strict=True))
        untied = Instance.from_arcs(one_way, nodes=instance.nodes, weights=weights)
        assert is_feedback_set(untied, found.without_ties.nodes)
        assert found.without_ties.weight == weight(untied, found.without_ties.nodes)
        if found.without_ties.optimal:
            assert found.without_ties.weight == optimal_sets(untied)[0]


def methods_for(instance):
    quasi_transitive = tfvs.solve(instance, any_digraph=True).quasi_transitive
    return ["auto", "exact", "fast"] if quasi_transitive else ["auto", "exact"]


def test_solve_is_true_wherever_it_stops(stopped_everywhere):
    rng, cut_short = Random(0), 0
    for _ in range(100):
        instance = small_digraph(rng)
        least, _ = optimal_sets(instance)
        method = rng.choice(methods_for(instance))

        def work(limits, instance=instance, method=method):
            return solve_instance(instance, method, 2, limits, any_digraph=True)

        for found in stopped_everywhere(work):
            require_true_solution(instance, found, least)
            cut_short += bool(found.limit)
        assert found.optimal or method == "fast"
    assert cut_short > 5


@pytest.mark.parametrize("route", ["tight moves", "rounds"])
def test_explain_is_true_wherever_it_stops(stopped_everywhere, monkeypatch, route):
    if route == "rounds":
        monkeypatch.setattr(TightMoves, "run", lambda _: iter(()))
    rng, cut_short = Random(route), 0
    for _ in range(20):
        instance = small_digraph(rng)
        least, sets = optimal_sets(instance)
        method = rng.choice(methods_for(instance))

        def work(limits, instance=instance, method=method):
            return explain_instance(instance, method, 2, limits, LISTED, None)

        for found in stopped_everywhere(work):
            require_true_explanation(instance, found, least, sets)
            cut_short += bool(found.undecided)
        assert found.limit is None
    assert cut_short > 100


def test_no_node_of_a_ring_is_always_out_when_no_search_has_begun(cli):
    ring = "50 50 0\n" + "".join(f"{(v + 1) % 50 + 1}\n" for v in range(50))
    result = cli("explain ring --time-limit 1e-9 --json", ring=ring)
    assert result.json["always"] == result.json["never"] == []
    assert result.json["checked"]
