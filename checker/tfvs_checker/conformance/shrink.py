"""Shrink a failure until no node can go, and no weight or arc can become simpler."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice
from random import Random

from tfvs_checker.conformance.climb import mutated
from tfvs_checker.conformance.families import flipped, instance_of
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.trial import Attempt, Trial
from tfvs_checker.enumeration import is_quasi_transitive
from tfvs_checker.instance import Instance

_CALLS, _BATCH, _SIDESTEPS = 1500, 4, 250


def shrink(failure: Trial, attempt: Attempt, settings: Settings, rng: Random) -> Trial:
    """The simplest case found on which the solver shows the same kind of fault."""
    tried = {failure.instance}
    while len(tried) < _CALLS:
        candidates = (c for c in _simpler(failure.instance, settings, rng) if c not in tried)
        found = None
        while not found and len(tried) < _CALLS and (batch := list(islice(candidates, _BATCH))):
            tried.update(batch)
            trials = attempt(batch)
            found = next((trial for trial in trials if trial.fault == failure.fault), None)
            if not found and any(trial.fault == "slow" for trial in trials):
                break
        if not found:
            break
        failure = found
    return failure


def _simpler(instance: Instance, settings: Settings, rng: Random) -> Iterator[Instance]:
    out, weights = instance.out, instance.weights
    n = size = len(out)
    while size := size // 2:
        for start in range(0, n, size):
            yield instance_of(out, weights, [*range(start), *range(start + size, n)])
    for lighter in _lighter(list(weights)):
        if _cost(lighter) < _cost(list(weights)):
            yield instance_of(out, lighter)
    if n > 16:
        return
    if n > 4:  # a node may be able to go if something else changes with it
        for _ in range(_SIDESTEPS):
            other = mutated(mutated(instance, settings, rng), settings, rng)
            kept = sorted(rng.sample(range(len(other.nodes)), min(n - 1, len(other.nodes))))
            yield instance_of(other.out, other.weights, kept)
    for u, v in combinations(range(n), 2):
        if out[v] >> u & 1 > out[u] >> v & 1 and is_quasi_transitive(
            rows := flipped(out, [(u, v)])
        ):
            yield instance_of(rows, weights)


def _lighter(weights: list[Fraction]) -> Iterator[list[Fraction]]:
    one, levels = Fraction(1), sorted(set(weights) - {0})
    yield [one] * len(weights)
    yield [Fraction(levels.index(weight) + 1 if weight else 0) for weight in weights]
    for divisor in 10**6, 100, 2:
        yield [Fraction(-(-weight // divisor)) for weight in weights]
        cut = levels[0] - levels[0] // divisor - 1 if levels else 0  # keeps the differences
        yield [weight - cut if weight else weight for weight in weights]
    for v, weight in enumerate(weights[:40]):
        for value in one, Fraction(weight // 2), *[weight - 1] * (1 < weight < 20):
            yield [*weights[:v], value, *weights[v + 1 :]]


def _cost(weights: list[Fraction]) -> tuple[int, Fraction]:
    """Fractions first, then the distance from unit weights."""
    return sum(w.denominator for w in weights), sum((abs(w - 1) for w in weights), Fraction(0))
