"""Shrink a failure until no node can go, and no weight or arc can become simpler.

A *move* is a simpler case to try. Moves come in kinds, such as `_without` and `_lighter`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from math import ceil
from random import Random
from typing import TypeAlias

from tfvs_checker.conformance.climb import mutated
from tfvs_checker.conformance.corpus import Fit
from tfvs_checker.conformance.families import Weights, flipped, instance_of, toggled
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.trial import Attempt, Trial
from tfvs_checker.enumeration import Rows, is_quasi_transitive
from tfvs_checker.trusted.instance import Instance, members

_EFFORT = 1500  # calls of the solver; a large or hard case counts as several
_BATCH = 4  # moves that are put to the solver at once
_SIDESTEPS = 250  # random moves to try, once no plain one keeps the fault
_FEW_NODES, _FEW_ARCS, _BYPASS_NODES = 16, 300, 1000  # past these, some moves cost too much

_Move: TypeAlias = tuple[Rows, Weights, Sequence[int] | None]  # the arguments of instance_of


def shrink(failure: Trial, attempt: Attempt, fit: Fit, settings: Settings, rng: Random) -> Trial:
    """The simplest case found on which the solver shows the same fault, at the same line."""
    search = _Shrinker(failure, attempt, fit)
    before = None
    while search.effort > 0 and search.best is not before:
        before = search.best
        # Remove blocks of half the nodes, then of a quarter, and so on down to single ones.
        size = len(before.instance.nodes)
        while size := min(size, len(search.best.instance.nodes)) // 2:
            search.sweep(partial(_without, size))
            if settings.digraphs:
                search.sweep(partial(_bypassed, size))
        search.sweep(_lighter)
        if settings.digraphs:
            search.sweep(_thinner)
        if search.best is before:
            search.sweep(partial(_sidesteps, settings, rng), once=True)
        if search.best is before:
            search.sweep(partial(_straighter, settings))
    return search.best


@dataclass
class _Shrinker:
    """The simplest trial so far with the fault, and the `effort` that is left to improve on it."""

    best: Trial
    attempt: Attempt
    fit: Fit
    effort: int = _EFFORT
    tried: set[Instance] = field(default_factory=set)

    def sweep(self, moves: Callable[[Instance], Iterable[_Move]], once: bool = False) -> None:
        """Try moves of one kind. After one that keeps the fault, go on from the same place."""
        place: int | None = 0
        while place is not None and self.effort > 0:
            self.tried.add(self.best.instance)
            place = self._first(islice(enumerate(moves(self.best.instance)), place, None))
            if once:
                return

    def _first(self, moves: Iterator[tuple[int, _Move]]) -> int | None:
        """Take the first move that keeps the fault, and return its place."""
        fitted = ((place, self.fit(instance_of(*move))) for place, move in moves)
        fresh = ((case, place) for place, case in fitted if case and case not in self.tried)
        size = 1 if self.best.answer.hung else _BATCH  # each further hang would be waited for
        while self.effort > 0 and (places := dict(islice(fresh, size))):
            self.tried.update(places)
            trials = self.attempt(list(places))
            self.effort -= sum(map(_effort_of, trials))
            if any(trial.fault == "skipped" for trial in trials):
                self.effort = 0
            for trial in trials:
                if trial.signature == self.best.signature:
                    self.best = trial
                    return places[trial.instance]
        return None


def _effort_of(trial: Trial) -> int:
    """What a trial costs, in calls of the solver. An optimum left open was a long search."""
    effort = 2 if len(trial.instance.nodes) > 128 else 1
    return effort + 4 if trial.open else effort


def _without(size: int, instance: Instance) -> Iterator[_Move]:
    """A block of `size` nodes in a row goes."""
    if (n := len(instance.nodes)) <= size:
        return
    for start in range(0, n, size):
        yield instance.out, instance.weights, [*range(start), *range(start + size, n)]


def _bypassed(size: int, instance: Instance) -> Iterator[_Move]:
    """Nodes go and the paths through them become arcs, which shortens a long cycle."""
    if not size < (n := len(instance.nodes)) <= _BYPASS_NODES:
        return
    for start in range(0, n, size):
        rows = list(instance.out)
        for v in range(start, min(start + size, n)):
            heads = rows[v]
            for u, row in enumerate(rows):
                if row >> v & 1:
                    rows[u] = (row | heads) & ~(1 << u)
        yield rows, instance.weights, [*range(start), *range(start + size, n)]


def _thinner(instance: Instance) -> Iterator[_Move]:
    """An arc goes."""
    if sum(row.bit_count() for row in instance.out) <= _FEW_ARCS:
        for u, row in enumerate(instance.out):
            yield from ((toggled(instance.out, u, v), instance.weights, None) for v in members(row))


def _sidesteps(settings: Settings, rng: Random, instance: Instance) -> Iterator[_Move]:
    """A node may be able to go if something else changes with it."""
    if not 4 < (n := len(instance.nodes)) <= _FEW_NODES:
        return
    for _ in range(_SIDESTEPS):
        other = mutated(mutated(instance, settings, rng), settings, rng)
        kept = sorted(rng.sample(range(len(other.nodes)), min(n - 1, len(other.nodes))))
        yield other.out, other.weights, kept


def _straighter(settings: Settings, instance: Instance) -> Iterator[_Move]:
    """A backward arc turns forward."""
    if len(out := instance.out) > _FEW_NODES:
        return
    for u, v in combinations(range(len(out)), 2):
        forward, backward = out[u] >> v & 1, out[v] >> u & 1
        if backward and not forward:
            rows = flipped(out, [(u, v)])
            if settings.digraphs or is_quasi_transitive(rows):
                yield rows, instance.weights, None


def _lighter(instance: Instance) -> Iterator[_Move]:
    """The weights become simpler, as `_cost` measures it."""
    weights = list(instance.weights)
    cost = _cost(weights)
    return ((instance.out, other, None) for other in _reweighed(weights) if _cost(other) < cost)


def _reweighed(weights: list[Fraction]) -> Iterator[list[Fraction]]:
    """Other weights, the boldest first: all 1, their ranks, all smaller, and then one smaller."""
    one, levels = Fraction(1), sorted(set(weights) - {0})
    yield [one] * len(weights)
    rank = {weight: Fraction(i) for i, weight in enumerate([Fraction(0), *levels])}
    yield [rank[weight] for weight in weights]
    for divisor in 10**6, 100, 2:
        yield [Fraction(ceil(weight / divisor)) for weight in weights]
        cut = levels[0] - levels[0] // divisor - 1 if levels else 0  # keeps the differences
        yield [weight - cut if weight else weight for weight in weights]
    for v, weight in enumerate(weights[:40]):
        values = [one, Fraction(weight // 2)]
        if 1 < weight < 20:
            values.append(weight - 1)
        for value in values:
            yield [*weights[:v], value, *weights[v + 1 :]]


def _cost(weights: list[Fraction]) -> tuple[int, Fraction]:
    """How far weights are from simple: by their denominators, then by their distance from 1."""
    return sum(w.denominator for w in weights), sum((abs(w - 1) for w in weights), Fraction(0))
