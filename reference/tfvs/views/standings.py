"""Where each entrant stands in an answer: the facts that the text, the table and the page show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from tfvs.answers.solution import Solution
from tfvs.engine.bits import bitset, descending, highest, transpose
from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.certificate import CLASSES, Classes
from tfvs_checker.trusted.instance import Instance, Label


class Record(NamedTuple):
    """The numbers of opponents that an entrant beat, lost to and tied with."""

    wins: int
    losses: int
    ties: int


@dataclass(frozen=True)
class Entrant:
    """A node, by its position. A ranked one has a `place`, and the best and worst that it could.

    A removed one has a shortest `cycle` through it and ranked nodes, if there is one. `kind` is its
    class, such as "always".
    """

    node: int
    kind: str
    record: Record
    place: int | None = None
    best: int | None = None
    worst: int | None = None
    cycle: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False, kw_only=True)
class Standings(Solution[Label]):
    """All that an `Explanation` knows. That class describes it, and adds the ways to show it."""

    always: tuple[Label, ...]
    sometimes: tuple[Label, ...]
    never: tuple[Label, ...]
    undecided: tuple[Label, ...]
    optimal_sets: tuple[tuple[Label, ...], ...] | None
    all_listed: bool | None
    without_ties: Solution[Label] | None
    _entrants: tuple[Entrant, ...] = field(compare=False)
    _instance: Instance[Label] = field(compare=False)
    _k: int = field(compare=False)
    _unmet_as_ties: bool = field(compare=False)

    @property
    def why(self) -> Mapping[Label, tuple[Label, ...] | None]:
        """For each removed node of positive weight, a shortest cycle through it and ranked nodes.

        It starts at that node. Only a set that is not minimal, as the paper's may be, has a None.
        """
        nodes, weights = self._instance.nodes, self._instance.weights
        return {
            nodes[each.node]: tuple(nodes[v] for v in each.cycle) or None
            for each in self._entrants
            if not each.place and weights[each.node]
        }

    @property
    def records(self) -> Mapping[Label, Record]:
        """For each node, how many opponents it has `wins` over, `losses` to and `ties` with."""
        return {self._instance.nodes[each.node]: each.record for each in self._entrants}

    @property
    def unordered(self) -> tuple[tuple[Label, Label], ...]:
        """Neighbours in the ranking that no result orders. With none, no other order fits."""
        instance = self._instance
        pairs = pairwise(instance.positions(self.ranking))
        return tuple(
            (instance.nodes[u], instance.nodes[v]) for u, v in pairs if not instance.out[u] >> v & 1
        )


def entrants_of(instance: Instance, solution: Solution, classes: Classes) -> tuple[Entrant, ...]:
    """The ranking, and then the removed nodes, with those first that always are."""
    kinds = {v: key for key in CLASSES for v in instance.positions(getattr(classes, key))}
    out, into = instance.out, transpose(instance.out)
    order = instance.positions(solution.ranking)
    kept = bitset(order)
    above, below = _reached(order, into, kept), _reached(order[::-1], out, kept)
    removed = sorted(instance.positions(solution.nodes), key=lambda v: CLASSES.index(kinds[v]))
    wins, ties = results_of(instance, into)
    rows = zip(wins, transpose(wins), ties, strict=True)
    records = [Record(*map(int.bit_count, three)) for three in rows]
    ranked = [
        Entrant(v, kinds[v], records[v], place, above[v] + 1, len(order) - below[v])
        for place, v in enumerate(order, 1)
    ]
    cycles = {v: _shortest_cycle(out, into, v, kept) for v in removed}
    return *ranked, *(Entrant(v, kinds[v], records[v], cycle=cycles[v]) for v in removed)


def results_of(instance: Instance, into: Sequence[int]) -> tuple[list[int], list[int]]:
    """Whom each node beat and whom it tied with, whatever arcs a rule has given such pairs."""
    account = account_of(instance.reading)
    if len(account.wins) == len(into):
        return list(account.wins), list(account.ties)
    rows = list(zip(instance.out, into, strict=True))
    ties = [won & lost & ~(1 << v) for v, (won, lost) in enumerate(rows)]
    return [won & ~lost for won, lost in rows], ties


def _reached(order: Sequence[int], arcs: Sequence[int], kept: int) -> dict[int, int]:
    """For each node, how many a chain of arcs leads to. Every arc points back in the order."""
    closure: dict[int, int] = {}
    for i, v in enumerate(order):
        found, direct = 0, arcs[v] & kept
        if i and direct >> order[i - 1] & 1:  # in a tournament this already brings all the others
            found = closure[order[i - 1]] | 1 << order[i - 1]
        while direct := direct & ~found:
            found |= closure[highest(direct)] | 1 << highest(direct)
        closure[v] = found
    return {v: nodes.bit_count() for v, nodes in closure.items()}


def _shortest_cycle(
    out: Sequence[int], into: Sequence[int], start: int, kept: int
) -> tuple[int, ...]:
    """A shortest cycle through `start` and kept nodes, or none, by breadth-first search."""
    levels = [1 << start]
    while not levels[-1] & into[start]:
        following = 0
        for v in descending(levels[-1]):
            following |= out[v] & kept
            if following & into[start]:
                break
        if not following:
            return ()
        kept ^= following
        levels.append(following)
    path = [start]  # backwards, through one node of each level
    for level in reversed(levels):
        path.append(highest(level & into[path[-1]]))
    return tuple(reversed(path[1:]))
