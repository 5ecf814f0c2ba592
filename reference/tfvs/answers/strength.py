"""The order of a ranking where the results leave it open: by estimated strength.

In the model of Bradley and Terry (1952), u beats v with probability s(u) / (s(u) + s(v)). We fit s
to all the arcs by the iteration of Newman, "Efficient computation of rankings from pairwise
comparisons" (JMLR, 2023). It runs on integers, so every machine finds the same order.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from tfvs.answers.solution import Solution
from tfvs.engine.bits import bitset, highest, transpose
from tfvs_checker.trusted.instance import Instance, members

_AVERAGE = 1 << 60  # the strength of an average entrant
_SHARE = 28  # bits after the point in a probability
_SETTLED = 1000  # the fit ends once no strength changes by one part in so many
_BANDS = 64  # with more opponents than this, those of similar strength are taken together
_WORK = 1_500_000  # terms in all, about a third of a second, unless the fewest sweeps take more
_OVERHEAD = 5  # what a row costs beside its terms
_FEWEST_SWEEPS, _MOST_SWEEPS = 3, 50
_Band = tuple[int, int]  # a strength, and a set of nodes


def by_strength(instance: Instance, solution: Solution) -> Solution:
    """The same solution. If its ranking is not the only one without an upset, it is estimated."""
    ranking = instance.positions(solution.ranking)
    if is_forced(instance.out, ranking):
        return solution
    order = strongest_first(instance.out, ranking)
    return replace(solution, ranking=tuple(instance.nodes[v] for v in order), order_estimated=True)


def is_forced(out: Sequence[int], ranking: Sequence[int]) -> bool:
    """Whether each node beat the next, so that no other order fits."""
    return all(out[u] >> v & 1 for u, v in pairwise(ranking))


def strongest_first(out: Sequence[int], ranking: Sequence[int]) -> list[int]:
    """A ranking's nodes with the stronger ones first, as far as that makes no upset."""
    into = transpose(out)
    strength = strengths(out, into)
    rising = sorted(ranking, key=strength.__getitem__)
    best_below = _first_to_reach(rising[::-1], into)
    worst_above = _first_to_reach(rising, out)
    # Neither factor grows along an arc, and the sort is stable, so it makes no upset.
    rough = sorted(ranking, key=lambda v: -strength[best_below[v]] * strength[worst_above[v]])
    order: list[int] = []
    for v in rough:  # each then passes the weaker ones, until it meets one that beat it
        place, winners = len(order), into[v]
        while place and strength[order[place - 1]] < strength[v]:
            if winners >> order[place - 1] & 1:
                break
            place -= 1
        order.insert(place, v)
    return order


def _first_to_reach(nodes: Sequence[int], arcs: Sequence[int]) -> dict[int, int]:
    """For each of the nodes, the first that is itself or has a path to it within them."""
    first, unseen = {}, bitset(nodes)
    for start in nodes:
        waiting = unseen & 1 << start
        unseen ^= waiting
        while waiting:
            v = highest(waiting)
            first[v] = start
            found = arcs[v] & unseen
            unseen ^= found
            waiting = (waiting ^ 1 << v) | found
    return first


def strengths(out: Sequence[int], into: Sequence[int]) -> list[int]:
    """Each node's fitted strength, where `_AVERAGE` is that of an average entrant.

    Each also has a win and a loss against such a one, which keeps it finite. A tie is a win for
    each side, and a loop says nothing.
    """
    won = [_Opponents(row & ~(1 << v)) for v, row in enumerate(out)]
    lost = [_Opponents(row & ~(1 << v)) for v, row in enumerate(into)]
    terms = sum(min(each.count, _BANDS) + _OVERHEAD for each in won + lost)
    # The ratio of wins to losses is the start, and in a tournament it already gives the order.
    records = zip(won, lost, strict=True)
    strength = [_AVERAGE * (wins.count + 1) // (losses.count + 1) for wins, losses in records]
    for _ in range(max(_FEWEST_SWEEPS, min(_MOST_SWEEPS, _WORK // (terms + 1)))):
        bands, settled = _bands(strength), True
        for v, old in enumerate(strength):
            beaten, winners = won[v].strengths(strength, bands), lost[v].strengths(strength, bands)
            strength[v] = _refitted(old, beaten, winners)
            settled = settled and _SETTLED * abs(strength[v] - old) <= old
        if settled:
            break
    return strength


class _Opponents:
    """Those whom a node beat, or those who beat it."""

    def __init__(self, nodes: int) -> None:
        self.nodes, self.count = nodes, nodes.bit_count()
        self.listed = members(nodes) if self.count <= _BANDS else None

    def strengths(self, strength: Sequence[int], bands: Iterable[_Band]) -> list[tuple[int, int]]:
        """Each strength with the number of them who have it, and the average opponent."""
        if self.listed is None:
            found = [(middle, (self.nodes & band).bit_count()) for middle, band in bands]
        else:
            found = [(strength[u], 1) for u in self.listed]
        return [(_AVERAGE, 1), *found]


def _bands(strength: Sequence[int]) -> list[_Band]:
    """The nodes in sets of about equal size by their strength, each with its middle strength."""
    rising = sorted(range(len(strength)), key=strength.__getitem__)
    size = len(rising) // _BANDS + 1
    bands = (rising[start : start + size] for start in range(0, len(rising), size))
    return [(strength[band[len(band) // 2]], bitset(band)) for band in bands]


def _refitted(
    own: int, beaten: Iterable[tuple[int, int]], winners: Iterable[tuple[int, int]]
) -> int:
    """A strength grows by how unlikely its wins were, over how unlikely its losses were."""
    wins = sum((count * other << _SHARE) // (own + other) for other, count in beaten)
    losses = sum((count * own << _SHARE) // (own + other) for other, count in winners)
    return own * (wins + 1) // (losses + 1) + 1
