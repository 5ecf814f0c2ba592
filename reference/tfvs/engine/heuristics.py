"""Heavy acyclic sets, with no claim of optimality."""

from heapq import nlargest
from math import ceil, isqrt
from operator import itemgetter
from typing import TypeAlias

from tfvs.engine import compiled, tuning
from tfvs.engine.bits import descending
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import Task

_Entry: TypeAlias = tuple[int, int]  # the weight kept so far, and the nodes kept so far


def beam(graph: Graph, work: int) -> Task[int]:
    """Lemma 9's recurrence from the top, following only the heaviest few states of each size."""
    n = len(graph)
    before, uncovered, weights = graph.before, graph.uncovered, graph.weights
    tries = max(tuning.BEAM_TRIES, isqrt(tuning.BEAM_SHAPE * work // n))  # for each state
    width = max(1, work // (n * min(tries, n)))
    by_size: list[dict[int, _Entry]] = [{} for _ in range(n)]  # the states of each size
    by_size.append({graph.everything: (0, 0)})
    floor = [0] * (n + 1)  # an entry this light can no longer enter the beam
    for _ in range(n):  # the largest states first, since a move leads to a smaller one
        done = 0
        for state, (weight, kept) in _heaviest(by_size.pop(), width).items():
            pending, left = state, tries
            while pending and left:  # try v as the last node; a hot loop, and so tight
                v = pending.bit_length() - 1
                pending &= uncovered[v]
                left -= 1
                rest, total = state & before[v], weight + weights[v]
                size = rest.bit_count()
                if total <= floor[size] or total <= by_size[size].get(rest, (0, 0))[0]:
                    continue
                by_size[size][rest] = total, kept | 1 << v
                if len(by_size[size]) > 2 * width:  # prune in bulk
                    by_size[size] = _heaviest(by_size[size], width)
                    floor[size], _ = min(by_size[size].values())
            done += tries - left
        yield done
    _, kept = by_size[0][0]  # every path ends in the empty state
    return kept


def _heaviest(states: dict[int, _Entry], count: int) -> dict[int, _Entry]:
    return dict(nlargest(count, states.items(), key=itemgetter(1)))


class Walk:
    """Local search from the acyclic set `start`, which cools as it uses up its work.

    `walker` has where it stands. It never falls more than `slack` below its best set.
    The nodes of `start` must have positive weights, and it inserts no others.
    """

    def __init__(self, graph: Graph, start: int, seed: int = 0, slack: int | None = None) -> None:
        # walker.py explains ranked and searching moves, and the chill.
        self._ranked = graph.all_met or len(graph) > tuning.SEARCHED_NODES
        cool = not self._ranked or (graph.all_met and seed % 2 == 0)
        self._chill = tuning.CHILL if cool else tuning.CHILL_SPARSE
        slack = sum(graph.weights) if slack is None else slack
        order = graph.ranking(start) if self._ranked else [*descending(start)]
        self.walker, speed = compiled.walker(graph, order, seed, slack)
        self._cost: float  # the work of one step
        if self._ranked:
            self._cost = (tuning.MOVE + start.bit_count() // tuning.SCANNED) // speed
        else:
            self._cost = (1 + len(graph) / tuning.LONG_SET) / (tuning.VISITS * speed)

    @property
    def best(self) -> int:
        return self.walker.best

    def run(self, work: int) -> Task[int]:
        """The best set after this much work."""
        stretch = min(work // (2 * tuning.COOLING), tuning.PAUSE)  # two or more at each temperature
        steps = 1 + int(stretch / self._cost)
        spent = 0
        while spent < work:
            done = self._advance(steps, tuning.COOLING * spent // work)
            if not done:  # no node is left to insert
                break
            spent += done
            yield done
        return self.best

    def moves(self) -> Task[None]:
        """One move at a time, for ever, and with no cooling."""
        while done := self._advance(steps=1, cooling=0):
            yield done

    def _advance(self, steps: int, cooling: int) -> int:
        """Take about so many steps, and return their work."""
        taken = self.walker.advance(steps, self._chill + cooling, self._ranked)
        return ceil(taken * self._cost)
