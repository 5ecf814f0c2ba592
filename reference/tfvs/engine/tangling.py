"""A quick guide to blocks that have only light acyclic sets, with no search.

A swap updates a product of matrices in place of forming it anew. That keeps it away from the
threads of BLAS, which make small products ten times slower on a busy machine.
"""

from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfvs.engine import tuning
from tfvs.engine.bits import digits
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task

_Matrix: TypeAlias = NDArray[np.int32]


class _Block(NamedTuple):
    nodes: list[int]
    before: _Matrix  # 1 in row u and column v if v is before u
    between: _Matrix  # the weight of the nodes that are before u and have v before them

    def orderliness(self) -> int:
        """Large if some arcs have much weight between their ends, as a heavy acyclic set's do."""
        on_arcs = (self.between * self.before).astype(np.int64)
        return int((on_arcs * on_arcs * on_arcs).sum())


def tangled(graph: Graph, blocks: list[list[int]], work: int) -> Task[list[list[int]]]:
    """Swap nodes between blocks of about equal size, while that makes them less orderly."""
    n, heaviest, random = len(graph), max(graph.weights), Random(0)
    count, levels = len(blocks), tuning.WEIGHT_LEVELS - 1
    text = "".join(digits(row, n) for row in graph.before).encode()
    matrix = np.frombuffer(text, np.uint8).reshape(n, n) & 1  # from "0" and "1" to 0 and 1
    weights = np.array([1 + levels * weight // heaviest for weight in graph.weights], np.int32)

    def block_on(nodes: list[int]) -> _Block:
        before = matrix[nodes][:, nodes].astype(np.int32)
        # Floats multiply far faster, and hold such small integers exactly on every machine.
        between = (before * weights[nodes]).astype(np.float32) @ before.astype(np.float32)
        return _Block(nodes, before, between.astype(np.int32))

    def replaced(old: _Block, i: int, v: int) -> _Block:
        """The block with v in place of its i-th node."""
        nodes, before = old.nodes.copy(), old.before.copy()
        nodes[i] = v
        places = np.array(nodes)
        before[i] = matrix[v, places]
        before[:, i] = matrix[places, v]
        between = old.between - np.outer(old.before[:, i] * weights[old.nodes[i]], old.before[i])
        between += np.outer(before[:, i] * weights[v], before[i])
        between[i] = np.einsum("z,zv->v", before[i] * weights[places], before)
        between[:, i] = np.einsum("uz,z->u", before, before[:, i] * weights[places])
        return _Block(nodes, before, between)

    held = [block_on(nodes) for nodes in blocks]
    scores = [block.orderliness() for block in held]
    cost = tuning.SWAP + (n // count) ** 2 // tuning.SWAP_PAIRS + n // tuning.SWAP_NODES
    for _ in range(work // cost):
        a, b = random.sample(range(count), 2)
        i, j = random.randrange(len(held[a].nodes)), random.randrange(len(held[b].nodes))
        first = replaced(held[a], i, held[b].nodes[j])
        second = replaced(held[b], j, held[a].nodes[i])
        swapped = first.orderliness(), second.orderliness()
        if sum(swapped) < scores[a] + scores[b]:
            held[a], held[b] = first, second
            scores[a], scores[b] = swapped
        yield cost
    return [block.nodes for block in held]
