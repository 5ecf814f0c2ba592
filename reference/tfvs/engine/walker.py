"""The inner loop of the local search. cpp/walker.hpp is its twin, move for move.

This is simulated annealing. A move inserts a removed node, and evicts some of its neighbours.

- A *ranked* move keeps a topological order (Galinier, Lemamou and Bouzidi, 2013), and inserts the
  node where it displaces the least weight.
- Where pairs never met, a set has many orders, and any one of them evicts nodes that close no
  cycle. A *searching* move follows the paths from the node, and evicts those that lead back to it.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from tfvs.engine.bits import bitset, descending, highest, lowest
from tfvs.engine.graph import Graph

_SPACE = 1 << 30  # slots between two nodes, which leaves room for many insertions
_MOVE_STEPS = 16  # a searching move costs as much as so many visits, besides its own
_WORD = (1 << 64) - 1


class Walker:
    """It stands at `kept`, of this `weight`, and never falls more than `slack` below its `best`."""

    def __init__(self, graph: Graph, order: list[int], seed: int, slack: int) -> None:
        self._graph, self._seed, self._slack = graph, seed, slack
        self.kept = self.best = bitset(order)
        self.weight = self._best_weight = graph.weight(self.kept)
        self._removed = [v for v in descending(graph.everything ^ self.kept) if graph.weights[v]]
        self._spread(order)

    def advance(self, steps: int, chill: int, ranked: bool) -> int:
        """Each further typical weight of loss is accepted 2^chill times more rarely.

        Returns the steps taken, which are fewer only if no node is left to insert. A step is a
        ranked move, or a visit in a search. A walk must keep to one kind of move.
        """
        move = self._ranked_move if ranked else self._searching_move
        done = 0
        while done < steps and self._removed:
            dice = self._random()  # bit 0 is a coin for the move, and 1 to 8 go to `_bearable`
            pick = (dice >> 32) % len(self._removed)
            done += move(pick, dice, chill)
        return done

    def _searching_move(self, pick: int, dice: int, chill: int) -> int:
        """Insert `_removed[pick]`, unless its cycles evict too much weight. Returns the steps."""
        graph, kept, v = self._graph, self.kept, self._removed[pick]
        onward, back = (graph.out, graph.into) if dice & 1 else (graph.into, graph.out)
        room = graph.weights[v] + self._bearable(dice, chill)
        layer, unseen = onward[v] & kept, kept
        evicted, steps = 0, _MOVE_STEPS
        while layer:  # a breadth-first search from v, which stops at the nodes that it evicts
            unseen ^= layer
            if closing := layer & back[v]:
                evicted |= closing
                room -= graph.weight(closing)
                if room < 0:
                    return steps
                layer ^= closing
            steps += 1 + layer.bit_count()
            reached = 0
            while layer:  # `bits.neighbours`, written out in this hot loop
                u = layer.bit_length() - 1
                reached |= onward[u]
                layer ^= 1 << u
            layer = reached & unseen
        self._exchange(pick, [*descending(evicted)][::-1])
        return steps

    def _ranked_move(self, pick: int, dice: int, chill: int) -> int:
        """Insert `_removed[pick]` in its cheapest gap, unless that loses too much. One step."""
        graph, weights, n = self._graph, self._graph.weights, len(self._graph)
        kept, place, v = self.kept, self._place, self._removed[pick]
        tied = graph.ties[v] & kept
        beaten = graph.out[v] & kept & ~tied
        beating = graph.into[v] & kept & ~tied
        if graph.all_met and beaten and beating:  # a shortcut, which changes no move
            contested = _contested(graph, beaten, beating)
            beaten, beating = beaten & contested, beating & contested
        # Passing a node that beats v saves its weight; passing one that v beats costs it.
        slope = {u: weights[u] for u in descending(beaten)}
        slope.update((u, -weights[u]) for u in descending(beating))
        passed = sorted(slope, key=place.__getitem__)
        costs = list(accumulate(map(slope.__getitem__, passed), initial=0))
        if dice & 1:  # the first of the cheapest gaps, or else the last
            gap = costs.index(min(costs))
        else:
            gap = len(passed) - costs[::-1].index(min(costs))
        # Those that v beats go if they are before the gap, and the others if they are after it.
        evicted = [u for i, u in enumerate(passed) if (slope[u] > 0) == (i < gap)]
        evicted = sorted([*evicted, *descending(tied)], key=place.__getitem__)
        loss = sum(map(weights.__getitem__, evicted)) - weights[v]
        if loss > 0 and loss > self._bearable(dice, chill):
            return 1
        # v gets a random slot in its gap. If none is free, the order is spread out anew instead.
        low = place[passed[gap - 1]] // n if gap else 0
        high = place[passed[gap]] // n if gap < len(passed) else (n + 1) * _SPACE
        if high - low < 2:
            self._spread(sorted(place, key=place.__getitem__))
            return 1
        place[v] = (low + 1 + self._random() % (high - low - 1)) * n + v
        for u in evicted:
            del place[u]
        self._exchange(pick, evicted)
        return 1

    def _bearable(self, dice: int, chill: int) -> int:
        """The greatest loss that this move may make: a random, about exponential amount."""
        heads = 64 - self._random().bit_length()  # in a row, of a fair coin
        luck = 256 * heads + (dice >> 1 & 255)  # in 256ths, with a random fraction
        # The mean weight of a kept node, times luck / chill, with one division as in the twin.
        lucky = self.weight * luck // (256 * chill * max(self.kept.bit_count(), 1))
        return min(lucky, self.weight - self._best_weight + self._slack)

    def _exchange(self, pick: int, evicted: list[int]) -> None:
        """Keep `_removed[pick]`, and remove the evicted nodes."""
        weights, removed = self._graph.weights, self._removed
        v = removed[pick]
        removed[pick] = removed[-1]
        removed.pop()
        removed += evicted
        self.kept ^= bitset(evicted) | 1 << v
        self.weight += weights[v] - sum(map(weights.__getitem__, evicted))
        if self.weight > self._best_weight:
            self.best, self._best_weight = self.kept, self.weight

    def _spread(self, order: Iterable[int]) -> None:
        """Give the kept nodes evenly spaced places, such that every arc points to a higher one.

        A place is n·slot + node, so no two are equal.
        """
        self._place = {v: i * _SPACE * len(self._graph) + v for i, v in enumerate(order, 1)}

    def _random(self) -> int:
        """SplitMix64 (Steele, Lea and Flood, 2014)."""
        x = self._seed = (self._seed + 0x9E3779B97F4A7C15) & _WORD
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & _WORD
        x = (x ^ x >> 27) * 0x94D049BB133111EB & _WORD
        return x ^ x >> 31


def _contested(graph: Graph, beaten: int, beating: int) -> int:
    """The ranking from the first of `beaten` to the last of `beating`, and a node each side."""
    before, after = graph.before, graph.after
    first, last = _end(beaten, before, lowest), _end(beating, after, highest)
    stretch = after[first] & before[last] | 1 << first | 1 << last
    if earlier := beating & before[first]:
        stretch |= 1 << _end(earlier, after, highest)
    if later := beaten & after[last]:
        stretch |= 1 << _end(later, before, lowest)
    return stretch


def _end(ranked: int, further: Sequence[int], guess: Callable[[int], int]) -> int:
    """The first node of a non-empty transitive set if `further` is `before`, or else its last."""
    while ranked:
        v = guess(ranked)
        ranked &= further[v]
    return v
