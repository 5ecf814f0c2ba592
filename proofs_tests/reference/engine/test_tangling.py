"""The swaps update their scores step by step. Here each score is worked out from its definition."""

from itertools import product
from random import Random

from proofs_tests.support import generated
from tfvs.engine import tuning
from tfvs.engine.tangling import tangled
from tfvs.solving import engine_graph


def test_just_the_swaps_that_lower_the_score_are_made():
    graph, _ = engine_graph(generated("ties", 18, "small"))
    levels = [1 + (tuning.WEIGHT_LEVELS - 1) * w // max(graph.weights) for w in graph.weights]

    def before(v, u):
        return graph.before[u] >> v & 1

    def score(blocks):
        return sum(
            sum(levels[z] for z in nodes if before(z, u) and before(v, z)) ** 3
            for nodes in blocks
            for u, v in product(nodes, repeat=2)
            if before(v, u)
        )

    start = wanted = [list(range(9)), list(range(9, 18))]
    task, random = tangled(graph, start, 4000), Random(0)
    try:
        while next(task):
            a, b = random.sample(range(2), 2)
            i, j = random.randrange(9), random.randrange(9)
            swapped = [nodes.copy() for nodes in wanted]
            swapped[a][i], swapped[b][j] = wanted[b][j], wanted[a][i]
            wanted = min(wanted, swapped, key=score)
    except StopIteration as end:
        assert end.value == wanted != start
