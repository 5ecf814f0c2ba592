"""Branch and cut on its own, where the recurrence would otherwise finish first."""

import math
from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings

import tfvs
from proofs_tests.second_checker import accepts
from proofs_tests.support import brute_force, deduced, digraphs, generated, optimum, solvable
from tfvs.answers.engine_parts import parts_of
from tfvs.engine import compiled, heuristics
from tfvs.engine.bits import descending
from tfvs.engine.linear import tuning
from tfvs.engine.linear.branching import BranchAndCut
from tfvs.engine.linear.cycles import cycles_up_to, listed_cycles
from tfvs.engine.linear.facts import Fact
from tfvs.engine.linear.highs import Simplex, Status
from tfvs.engine.linear.packing import charge_cycles
from tfvs.engine.linear.pool import CutPool
from tfvs.engine.tasks import finish
from tfvs.solving import engine_graph
from tfvs_checker.conformance import digraphs as sparse_digraphs
from tfvs_checker.conformance import families
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Block, Certificate


def assert_optimal(instance, best):
    certificate = deduced(instance)
    assert kernel.verify(instance, certificate) == (best, best)
    return certificate


@settings(max_examples=150)
@given(digraphs() | solvable)
def test_against_brute_force(instance):
    assert accepts(instance, assert_optimal(instance, brute_force(instance)))


def sparse(n, degree, weights, seed=0):
    rng = Random(seed)
    return families.dressed(sparse_digraphs.sparse(n, rng, degree), weights, True, rng)


def largest_component(instance):
    graph, scale = engine_graph(instance, any_digraph=True)
    return graph, scale, max(graph.induced(range(len(graph))).components(), key=len)


def as_networkx(graph):
    return nx.DiGraph((u, v) for u in range(len(graph)) for v in descending(graph.out[u]))


@pytest.mark.parametrize("weights", sorted(families.WEIGHTS))
@pytest.mark.parametrize("family", ["random", "ties", "quasi-transitive", "sparse"])
def test_against_the_recurrence(family, weights):
    instance = sparse(22, 4, weights) if family == "sparse" else generated(family, 20, weights)
    solution = tfvs.solve(instance, method="exact", any_digraph=True)
    assert_optimal(instance, solution.weight)


@pytest.mark.parametrize("large", [10**12, 10**30, Fraction(10**30, 7), 10**400])
def test_nearly_equal_weights(large):
    """With a large enough common term, the lightest set is the smallest with the least excess."""
    shape, rng = generated("noisy-transitive", 60), Random(0)
    excess = {v: rng.randint(0, 4) for v in shape.nodes}
    size, extra = divmod(
        optimum(shape.with_weights({v: 1000 + x for v, x in excess.items()})), 1000
    )
    assert_optimal(
        shape.with_weights({v: large + x for v, x in excess.items()}), size * large + extra
    )


@pytest.mark.parametrize("least", [1, 50])
@pytest.mark.parametrize("family", ["random", "sparse"])
def test_every_proof_on_the_way_up_is_accepted(family, least, monkeypatch):
    """Small steps and trees make targets rise and fall. What a target supposed must go with it."""
    weak = {"FIRST_STEP": 0.5, "FIRST_TREE": 2, "ROOT_CUTS": 0, "BLOCK_LEAST": 99, "STALL_TURNS": 1}
    for name, value in weak.items():
        monkeypatch.setattr(tuning, name, value)
    shape = sparse(32, 10, "unit") if family == "sparse" else generated(family, 24)
    instance = shape.with_weights({v: least + i % least // 2 for i, v in enumerate(shape.nodes)})
    graph, scale, component = largest_component(instance)
    search, proofs = BranchAndCut(component), {}
    for _ in search.run():
        proofs[search.proof and search.proof.loss] = search.proof
    proofs[search.proof.loss] = search.proof
    del proofs[None]
    assert list(proofs) == sorted(proofs)
    assert len({proof.supposition for proof in proofs.values()}) > 1
    for loss, proof in proofs.items():
        bound, parts = Fraction(loss, scale), parts_of(instance, graph, [proof], scale)
        assert kernel.lower_bound(instance, Certificate((), Fraction(1), bound, parts)) == bound
    assert bound == tfvs.solve(instance, method="exact", any_digraph=True).weight


@pytest.mark.parametrize("weights", ["unit", "uniform"])
def test_packings_refute_the_probes_of_a_noisy_ranking(weights, monkeypatch):
    solves, run = [], Simplex.run
    monkeypatch.setattr(Simplex, "run", lambda *given: solves.append(given) or run(*given))
    instance = generated("noisy-transitive", 100, weights)
    weight, bound = kernel.verify(instance, deduced(instance))
    assert weight == bound
    assert len(solves) < 40  # of about 100 upsets, few need the programme


@pytest.mark.parametrize("seed", range(10))
def test_a_packing_takes_shortest_cycles_until_none_is_left(seed):
    *_, graph = largest_component(sparse(60, 2 + seed % 3, "small", seed))
    rest, left, charges = as_networkx(graph), list(graph.weights), []
    finish(charge_cycles(graph, charges))
    for fact, share in charges:
        nodes = list(fact.terms)
        assert nx.is_path(rest, [*nodes, nodes[0]])
        away = nx.single_source_shortest_path_length(rest, nodes[0])
        assert len(nodes) == 1 + min(away[u] for u in rest.pred[nodes[0]] if u in away)
        for v in nodes:
            left[v] -= share
        rest.remove_nodes_from(v for v in nodes if not left[v])
    assert min(left) == 0
    assert nx.is_directed_acyclic_graph(rest)


@pytest.mark.parametrize("seed", range(12))
def test_each_short_chordless_cycle_is_listed_once(seed):
    *_, graph = largest_component(sparse(30, 3 + seed % 4, "unit", seed))
    digraph, length, found = as_networkx(graph), 3 + seed // 2, []
    finish(cycles_up_to(graph, length, found))
    assert all(nx.is_path(digraph, [*fact.terms, *fact.terms]) for fact in found)
    expected = sorted(map(sorted, nx.chordless_cycles(digraph, length)))
    assert expected and sorted(sorted(fact.terms) for fact in found) == expected


def test_a_list_that_is_cut_short_holds_whole_lengths(monkeypatch):
    *_, graph = largest_component(sparse(60, 8, "unit"))
    sizes, longest = [len(nodes) for nodes in nx.chordless_cycles(as_networkx(graph), 7)], set()
    monkeypatch.setattr(tuning, "LISTING_GROWTH", 1)
    for work in 1, 12, 25, 1000:
        monkeypatch.setattr(tuning, "LISTING", work)
        listed = [len(fact.terms) for fact in finish(listed_cycles(graph))]
        longest.add(length := max(listed, default=0))
        assert len(listed) == sum(size <= length for size in sizes)
    assert {0, 7} < longest


@pytest.mark.parametrize("weights", ["unit", "small"])
@pytest.mark.parametrize("seed", range(5))
def test_a_walk_finds_the_best_set_where_pairs_never_met(weights, seed):
    instance = sparse(12, 4, weights, seed)
    graph, scale = engine_graph(instance, any_digraph=True)
    kept = finish(heuristics.Walk(graph, 0, seed).run(2000))
    assert nx.is_directed_acyclic_graph(as_networkx(graph).subgraph(descending(kept)))
    assert graph.weight(graph.everything ^ kept) == scale * brute_force(instance)


@pytest.mark.parametrize("searched", [0, 999])
def test_both_kinds_of_move_stay_acyclic_and_alike_in_both_twins(searched, monkeypatch):
    monkeypatch.setattr("tfvs.engine.tuning.SEARCHED_NODES", searched)
    *_, graph = largest_component(sparse(150, 6, "small"))
    digraph, courses = as_networkx(graph), []
    for module in compiled.module, None:
        monkeypatch.setattr(compiled, "module", module)
        walk = heuristics.Walk(graph, graph.maximal(0))
        courses.append([(work, walk.walker.kept) for work in walk.run(5000)])
    assert courses[0] == courses[1] and len(set(courses[0])) > 5
    for _, kept in courses[0]:
        assert nx.is_directed_acyclic_graph(digraph.subgraph(descending(kept)))


def test_the_pool_returns_the_worst_facts_once_and_forgets_the_oldest():
    facts, pool = [Fact({0: 1, 1: -1}, bound) for bound in range(8)], CutPool(capacity=3)
    pool.add(facts[:4])
    assert finish(pool.broken([1, 0], limit=9)) == [facts[3], facts[2]]
    assert finish(pool.broken([1, 0], limit=1, take=True)) == [facts[3]]
    assert finish(pool.broken([1, 0], limit=9, take=True)) == [facts[2]]
    pool.add(facts[4:7])
    pool.add([Fact({}, 0), facts[7]])
    assert pool.facts() == facts[4:]


def test_blocks_serve_as_cuts():
    instance = generated("banded", 70)
    certificate = deduced(instance, work=300_000)
    assert kernel.lower_bound(instance, certificate) <= tfvs.solve(instance).weight
    assert any(isinstance(fact, Block) for part in certificate.parts for fact in part.facts)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda x, rng: 3 * x,
        lambda x, rng: -x,
        lambda x, rng: rng.uniform(-1, 1),
        lambda x, rng: rng.choice((x, math.nan, math.inf, 1e300)),
    ],
)
def test_wrong_duals_weaken_the_bound_and_never_falsify_it(spoil, monkeypatch):
    instance, rng = generated("random", 30, "small"), Random(0)
    best = optimum(instance)
    honest = deduced(instance, work=60_000).lower_bound
    duals = Simplex.duals
    monkeypatch.setattr(Simplex, "duals", lambda self: [spoil(x, rng) for x in duals(self)])
    certificate = deduced(instance, work=60_000)
    assert kernel.lower_bound(instance, certificate) < honest <= best


def test_the_search_ends_even_if_highs_never_answers(monkeypatch):
    def give_up(self, ceiling=0, pivots=0):
        yield 1
        return Status.UNFINISHED

    monkeypatch.setattr(Simplex, "run", give_up)
    for seed in range(5):
        instance = generated("random", 8, "small", seed)
        assert_optimal(instance, brute_force(instance))
