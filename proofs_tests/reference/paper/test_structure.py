from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from proofs_tests.support import as_tournament, tournaments
from tfvs import paper, strategies
from tfvs.views.description import colouring


def triangles(digraph):
    return {frozenset(c) for c in nx.simple_cycles(nx.DiGraph(list(digraph.arcs)), 3)}


@given(tournaments)
def test_colourings_match_the_clique_number(instance):
    tournament, _ = as_tournament(instance)
    h = nx.empty_graph(instance.nodes)
    h.add_edges_from(pair for cycle in triangles(tournament) for pair in combinations(cycle, 2))
    assert {*map(frozenset, paper.triangle_digraph(tournament).arcs)} == {*map(frozenset, h.edges)}
    omega = max(map(len, nx.find_cliques(h)), default=0)
    found = paper.optimal_colouring(tournament)
    chains, antichain = colouring(instance)
    fast = [[v + 1 for v in chain] for chain in chains], [v + 1 for v in antichain]
    for classes, clique in (found.classes, found.clique), fast:
        assert len(classes) == len(clique) == omega
        assert sorted(v for nodes in classes for v in nodes) == list(instance.nodes)
        assert not any(h.subgraph(nodes).edges for nodes in classes)
        assert all(h.has_edge(*pair) for pair in combinations(clique, 2))


@given(strategies.quasi_transitive_digraphs(max_nodes=12))
def test_a_completion_adds_no_triangle(instance):
    digraph = paper.Digraph(frozenset(instance.nodes), frozenset(instance.arcs()))
    tournament = paper.completion(digraph)
    assert digraph.arcs <= tournament.arcs
    assert triangles(digraph) == triangles(tournament)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_proposition7_builds_a_member(k):
    tournament = paper.regular_cyclic_tournament(2**k + 1)
    member = paper.family_member(tournament, range(2 ** (k - 1) + 1), k)
    assert len(member) == 2 * k + 1
    assert paper.mfvs(tournament, member) >= k
