"""Heavy acyclic sets, with no claim of optimality."""

from heapq import nlargest
from itertools import accumulate
from math import isqrt
from operator import itemgetter
from random import Random
from typing import TypeAlias

from tfvs.fast.bits import digits, members
from tfvs.fast.exact import Task
from tfvs.fast.graph import Graph

_Entry: TypeAlias = tuple[int, int]  # the weight kept so far, and the nodes kept so far


def beam(graph: Graph, work: int) -> Task[int]:
    """Lemma 9's recurrence from the top, following only the heaviest few states of each size."""
    n = len(graph)
    before, uncovered, weights = graph.before, graph.uncovered, graph.weights
    tries = max(8, isqrt(4 * work // n))  # last nodes for each state
    width = max(1, work // (n * min(tries, n)))
    by_size: list[dict[int, _Entry]] = [{} for _ in range(n)] + [{graph.everything: (0, 0)}]
    floor = [0] * (n + 1)  # an entry this light can no longer enter the beam
    for size in range(n, 0, -1):
        done = 0
        for state, (weight, kept) in nlargest(width, by_size.pop().items(), key=itemgetter(1)):
            pending, left = state, tries
            while pending and left:
                v = pending.bit_length() - 1
                pending &= uncovered[v]
                left -= 1
                rest, total = state & before[v], weight + weights[v]
                size = rest.bit_count()
                if total > floor[size] and total > by_size[size].get(rest, (0, 0))[0]:
                    by_size[size][rest] = total, kept | 1 << v
                    if len(by_size[size]) > 2 * width:
                        best = nlargest(width, by_size[size].items(), key=itemgetter(1))
                        by_size[size], floor[size] = dict(best), best[-1][1][0]
            done += tries - left
        yield done
    return by_size[0][0][1]


class Walk:
    """Local search. Insert a node where it displaces the least weight, and accept small losses."""

    def __init__(self, graph: Graph, start: int) -> None:
        self.graph = graph
        self.best = start

    def run(self, work: int) -> Task[None]:
        graph, weights, n = self.graph, self.graph.weights, len(self.graph)
        random = Random(0)
        kept, order = self.best, graph.ranking(self.best)
        weight = record = graph.weight(kept)
        spent = 0
        while spent < work and kept != graph.everything:
            cost = 5 + len(order) // 8 + n // 200
            spent += cost
            yield cost
            v = random.getrandbits(32) % n
            if kept >> v & 1:
                continue
            # Passing a node that beats v saves its weight; passing one that v beats costs it.
            beats, beaten = digits(graph.before[v], n), digits(graph.after[v], n)
            slope = [
                weights[u] if beaten[u] == "1" else -weights[u] * (beats[u] == "1") for u in order
            ]
            costs = list(accumulate(slope, initial=0))
            place = costs.index(min(costs))
            prefix = kept & graph.before[order[place]] if place < len(order) else kept
            evicted = prefix & ~graph.before[v] | (kept ^ prefix) & ~graph.after[v]
            loss = graph.weight(evicted) - weights[v]
            if loss > 0:
                # Each further typical weight of loss is accepted 2^chill times more rarely.
                chill = 4 + 5 * spent // work
                luck = 64 - random.getrandbits(64).bit_length()
                if 256 * loss * chill * len(order) > weight * (256 * luck + random.getrandbits(8)):
                    continue
            order.insert(place, v)
            for u in members(evicted):
                order.remove(u)
            kept, weight = kept ^ evicted | 1 << v, weight - loss
            if weight > record:
                self.best, record = kept, weight
