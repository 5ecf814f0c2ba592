"""Lower bounds from disjoint blocks of nodes, each small enough to be solved exactly.

What the blocks lose adds up, so the best blocks are those with the lightest acyclic sets.
"""

from random import Random

import numpy as np

from tfvs.fast.bits import digits
from tfvs.fast.exact import Task
from tfvs.fast.graph import Graph


def tangled_blocks(graph: Graph, count: int, work: int) -> Task[list[list[int]]]:
    """Cut the order of scores into equal blocks, then swap nodes while that tangles them more."""
    n, heaviest, random = len(graph), max(graph.weights), Random(0)
    blocks = [list(range(i * n // count, (i + 1) * n // count)) for i in range(count)]
    text = "".join(digits(row, n) for row in graph.before).encode()
    before = np.frombuffer(text, np.uint8).reshape(n, n) & 1
    weights = np.array([1 + 15 * weight // heaviest for weight in graph.weights], np.float32)

    def orderliness(nodes: list[int]) -> int:
        """Large if some arcs have much weight between their ends, as a heavy acyclic set's do.

        The floats hold small integers, so the result is the same on every machine.
        """
        rows = before[nodes][:, nodes].astype(np.float32)
        between = ((rows * weights[nodes]) @ rows * rows).astype(np.int64)
        return int((between * between * between).sum())

    scores = list(map(orderliness, blocks))
    cost = 40 + (n // count) ** 2 // 60 + n // 50
    for _ in range(work // cost):
        a, b = random.sample(range(count), 2)
        i, j = random.randrange(len(blocks[a])), random.randrange(len(blocks[b]))
        first, second = blocks[a].copy(), blocks[b].copy()
        first[i], second[j] = second[j], first[i]
        swapped = orderliness(first), orderliness(second)
        if sum(swapped) < scores[a] + scores[b]:
            (blocks[a], blocks[b]), (scores[a], scores[b]) = (first, second), swapped
        yield cost
    return blocks
