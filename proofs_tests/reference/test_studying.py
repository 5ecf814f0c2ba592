"""Algorithm 2 past the reference's limits, the search for obstructions, and the sweeps."""

from fractions import Fraction
from itertools import combinations, islice
from random import Random

import pytest

import tfvs
from proofs_tests.runs import Listing
from proofs_tests.support import generated
from tfvs import paper, studying
from tfvs.answers import paper_parts
from tfvs.engine.local_ratio import LocalRatio
from tfvs.engine.obstructions import CompleteLoop
from tfvs.engine.tasks import finish
from tfvs.solving import engine_graph
from tfvs_checker.conformance import families
from tfvs_checker.enumeration import canonical, deletions, relabelled, tournaments
from tfvs_checker.referee.run import Algorithm

SIX = relabelled(families.paley(7), range(6))  # the one that needs 3 deletions


@pytest.fixture
def no_greedy(monkeypatch):
    """The greedy search would leave the complete one little to find."""
    monkeypatch.setattr(LocalRatio, "_nested_at", lambda *_: [])


@pytest.fixture
def no_reference(monkeypatch):
    monkeypatch.setattr(paper_parts, "_has_time_for_literal", lambda *_: False)


def listed_members(instance, k):
    tournament = paper.completion(tfvs.to_paper(instance)[0])
    subsets = map(frozenset, combinations(instance.nodes, 2 * k + 1))
    return {nodes for nodes in subsets if paper.in_family(tournament, nodes, k)}


def borderline(k, rng):
    """About half of these are free."""
    n = 2 * k + rng.randint(1, 3)
    if rng.randrange(4) == 0:
        return families.quasi_transitive(n, rng)
    return families.noisy(n, rng, rng.randint(1, 2 + k * k))


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_the_search_finds_an_obstruction_exactly_when_listing_does(no_greedy, k):
    rng, free = Random(k), []
    shapes = [borderline(k, rng) for _ in range(150 if k < 5 else 30)]
    shapes += (families.substituted([2, 0], [SIX, rest]) for rest in ([2, 4, 1], [6, 4, 0]))
    for out in shapes:
        instance = families.dressed(out, "zeros", True, rng)
        found, listed = tfvs.obstruction(instance, k), listed_members(instance, k)
        assert frozenset(found) in listed if found else not listed
        free.append(not found)
    assert 0.1 < sum(free) / len(free) < 0.9


def test_the_search_agrees_with_the_counts_on_seven_nodes(no_greedy):
    assert sum(tfvs.obstruction(each, 3) is None for each in tfvs.all_tournaments(7)) == 335


def test_each_member_of_t9_holds_one_of_t7():
    """Both searches rely on it. A counterexample would be 𝒯7-free, with no transitive 6 nodes."""

    def holds_transitive(out, nodes, size):
        """Its first node beats the others."""
        if size <= 2 or nodes.bit_count() < size:
            return nodes.bit_count() >= size
        firsts = (v for v in range(len(out)) if nodes >> v & 1)
        return any(holds_transitive(out, nodes & out[v], size - 1) for v in firsts)

    def is_free(out):
        sevens = map(sum, combinations([1 << v for v in range(len(out))], 7))
        return all(holds_transitive(out, nodes, 5) for nodes in sevens)

    def free_extensions_without_six(out):
        n = len(out)
        for beaten in range(1 << n):
            larger = [*(row | (~beaten >> v & 1) << n for v, row in enumerate(out)), beaten]
            if not holds_transitive(larger, (2 << n) - 1, 6) and is_free(larger):
                yield canonical(larger)

    sevens = list(filter(is_free, tournaments(7)))
    eights = {larger for out in sevens for larger in free_extensions_without_six(out)}
    assert len(sevens) == 335 and eights
    assert not any(larger for out in eights for larger in free_extensions_without_six(out))


def test_sixteen_nodes_that_need_eight_deletions_are_found(no_greedy):
    for second, charges in (families.paley(7), 1), (families.cyclic(7), 0):
        out = families.substituted(families.transitive(3), [families.paley(7), second, [2, 0]])
        graph, _ = engine_graph(families.instance_of(out, [1] * 16))
        loop = finish(CompleteLoop(graph.induced(range(16)), 4, 10**9).charge_all({16: 8}))
        assert len(loop.charges) == charges


def test_a_tie_or_a_loop_is_the_obstruction_and_a_missing_result_is_refused():
    assert tfvs.obstruction([("a", "b"), ("b", "a")], 2) == ("a", "b")
    assert tfvs.obstruction([("a", "b"), ("b", "b")], 2) == ("b",)
    with pytest.raises(tfvs.NotQuasiTransitive):
        tfvs.obstruction([(0, 1), (1, 2)], 2)


def test_info_says_whether_a_tournament_is_free(cli, monkeypatch):
    five = cli("generate cyclic 5").out
    found, free = (cli(f"info -k {k} --json", stdin=five).json for k in (2, 3))
    assert (found["free"], found["obstruction"]) == (False, ["1", "2", "3", "4", "5"])
    assert (free["free"], free["obstruction"]) == (True, None)
    assert cli("info -k 2", stdin=five).out.endswith("T5-free: no\nobstruction: 1, 2, 3, 4, 5\n")
    assert "free" not in cli("info --json", stdin=five).json
    monkeypatch.setattr(studying, "OBSTRUCTION_WORK", 10)
    result = cli("info -k 2 --json", stdin=five)
    assert (result.code, result.json["free"], result.json["obstruction"]) == (3, None, None)


@pytest.mark.parametrize("method", ["paper", "modified"])
@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "overlapping"])
def test_the_engines_runs_are_valid_by_brute_force(no_greedy, no_reference, method, family):
    for seed, weights in enumerate(["unit", "small", "zeros", "fractional"] * 3):
        instance, k = generated(family, 8, weights, seed), 1 + seed % 3
        found = tfvs.solve(instance, method=method, k=k)
        assert tfvs.check(instance, found, algorithm=method, k=k)
        outputs = Listing(instance, Algorithm(method, k)).outputs(instance.weights)
        assert sum(1 << v for v in instance.positions(found.nodes)) in outputs


@pytest.mark.parametrize(("method", "k"), [("paper", 2), ("modified", 3), ("paper", 4)])
@pytest.mark.parametrize("family", ["banded", "noisy-transitive", "ties", "quasi-transitive"])
def test_a_run_of_real_size_passes_the_kernel_and_the_referee(family, method, k):
    instance = generated(family, 120 if family == "banded" else 260, "small")
    found = tfvs.solve(instance, method=method, k=k)
    assert found.checked and found.ratio <= 2 + Fraction(1, k)
    assert found.certificate.run and tfvs.check(instance, found, algorithm=method, k=k)


def test_a_long_run_keeps_to_its_time_limit_and_a_small_one_is_unchanged():
    with pytest.raises(tfvs.LimitReached, match="time limit was reached before paper had a set"):
        tfvs.solve(generated("banded", 300), method="paper", k=12, time_limit=0.2)
    small = generated("random", 12, "small")
    limited = tfvs.solve(small, method="paper", time_limit=0.001)
    assert limited.trace == tfvs.solve(small, method="paper").trace


def test_vectors_stay_within_the_limits_of_the_reference(cli):
    for n in 40, 300:
        assert cli(f"generate random {n} --vectors").code == 3


def test_the_iterators_give_the_published_counts():
    assert [sum(1 for _ in tfvs.family_members(k)) for k in (1, 2, 3)] == [1, 3, 121]
    assert len({canonical(each.out) for each in tfvs.all_tournaments(7)}) == 456
    first = [canonical(each.out) for each in islice(tfvs.family_members(4), 50)]
    assert len({*first}) == 50 and all(deletions(out) >= 4 for out in first)
    for call in lambda: tfvs.all_tournaments(-1), lambda: tfvs.family_members(100):
        with pytest.raises(tfvs.InputError):
            call()


def test_the_reference_and_the_front_door_take_each_others_tournaments():
    part = paper.regular_cyclic_tournament(7).induced([1, 3, 4, 6])
    weights = {1: Fraction(1, 2), 3: Fraction(2), 4: Fraction(3), 6: Fraction(4)}
    assert tfvs.solve(part, weights=weights).nodes == (1,)
    assert tfvs.to_paper(tfvs.read(part, weights=weights)) == (part, weights)
    tie, _ = tfvs.to_paper([("a", "b"), ("b", "a")])
    assert tie == paper.Digraph(frozenset({0, 1}), frozenset({(0, 1), (1, 0)}))
