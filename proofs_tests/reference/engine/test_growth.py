from random import Random

import networkx as nx
import pytest

import tfvs
from tfvs.engine.bits import bitset, descending, transpose
from tfvs.engine.growth import grown, grown_in_batches
from tfvs.engine.tuning import BATCH


def by_networkx(graph, kept, candidates):
    for v in candidates:
        if nx.is_directed_acyclic_graph(graph.subgraph(kept | {v})):
            kept = kept | {v}
    return kept


@pytest.mark.parametrize("size", [1, 2, 7, 100])
def test_both_ways_take_exactly_the_candidates_that_close_no_cycle(size):
    for seed in range(40):
        rng = Random(seed)
        n = rng.randint(2, 30)
        graph = nx.gnm_random_graph(n, rng.randint(0, 4 * n), seed, directed=True)
        out = [bitset(graph[v]) for v in range(n)]
        start = by_networkx(graph, set(), rng.sample(range(n), n // 3))
        candidates = rng.choices(range(n), k=2 * n)
        right = bitset(by_networkx(graph, start, candidates))
        assert grown(out, transpose(out), bitset(start), candidates) == right
        heads = [list(descending(row)) for row in out]
        assert grown_in_batches(heads, bitset(start), candidates, size) == right


def test_a_cycle_longer_than_a_batch_loses_one_node():
    n = 2 * BATCH + 5
    arcs = [(v, (v + 1) % n) for v in range(n)]
    answer = tfvs.solve(arcs, weights=dict.fromkeys(range(n), 0), any_digraph=True)
    assert len(answer.nodes) == 1
    assert tfvs.check(arcs, answer.nodes).verdict == "verified"
