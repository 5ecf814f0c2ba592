"""A quick guide to blocks that have only light acyclic sets, with no search."""

from random import Random

import numpy as np

from tfvs.engine import tuning
from tfvs.engine.bits import digits
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task


def tangled(graph: Graph, blocks: list[list[int]], work: int) -> Task[list[list[int]]]:
    """Swap nodes between blocks of about equal size, while that makes them less orderly."""
    n, heaviest, random = len(graph), max(graph.weights), Random(0)
    count, levels = len(blocks), tuning.WEIGHT_LEVELS - 1
    text = "".join(digits(row, n) for row in graph.before).encode()
    before = np.frombuffer(text, np.uint8).reshape(n, n) & 1  # from "0" and "1" to 0 and 1
    weights = np.array([1 + levels * weight // heaviest for weight in graph.weights], np.float32)

    def orderliness(nodes: list[int]) -> int:
        """Large if some arcs have much weight between their ends, as a heavy acyclic set's do.

        The floats hold small integers, so the result is the same on every machine.
        """
        rows = before[nodes][:, nodes].astype(np.float32)
        between = ((rows * weights[nodes]) @ rows * rows).astype(np.int64)
        return int((between * between * between).sum())

    scores = list(map(orderliness, blocks))
    cost = tuning.SWAP + (n // count) ** 2 // tuning.SWAP_PAIRS + n // tuning.SWAP_NODES
    for _ in range(work // cost):
        a, b = random.sample(range(count), 2)
        i, j = random.randrange(len(blocks[a])), random.randrange(len(blocks[b]))
        first, second = blocks[a].copy(), blocks[b].copy()
        first[i], second[j] = second[j], first[i]
        swapped = orderliness(first), orderliness(second)
        if sum(swapped) < scores[a] + scores[b]:
            blocks[a], blocks[b] = first, second
            scores[a], scores[b] = swapped
        yield cost
    return blocks
