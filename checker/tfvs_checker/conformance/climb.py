"""Adversarial search: climb on the solver's own ratio, with restarts."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from tfvs_checker.conformance.corpus import Fit, fresh
from tfvs_checker.conformance.families import flipped, instance_of, toggled, with_ties
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.conformance.trial import Attempt, Trial
from tfvs_checker.enumeration import is_quasi_transitive
from tfvs_checker.trusted.instance import Instance

_CLIMBERS = 6  # fixed, so that the cases do not depend on the number of jobs
_PATIENCE = 40


def climb(
    seeds: list[Trial], attempt: Attempt, fit: Fit, settings: Settings, calls: int, rng: Random
) -> Iterator[list[Trial]]:
    """Rounds of trials. The climbers start from the seeds on which the solver did worst."""
    pool = [seed for seed in seeds if 3 <= len(seed.instance.nodes) <= 14]
    pool.sort(key=_height, reverse=True)
    climbers, pool = pool[:_CLIMBERS], pool[_CLIMBERS:]
    stalled = [0] * len(climbers)
    while climbers and calls > 0:
        best = max(climbers, key=_height)
        cases = []
        for i, climber in enumerate(climbers[:calls]):
            # Where every answer is optimal there is no slope, and fresh cases find more.
            patience = _PATIENCE if _height(climber) > 1 else 1
            if stalled[i] < patience or (climber is best and patience > 1):
                cases.append(mutated(climber.instance, settings, rng))
                continue
            stalled[i] = -1
            if pool and _height(pool[0]) > 1 and rng.getrandbits(1):
                cases.append(mutated(pool.pop(0).instance, settings, rng))
            else:
                n = min(rng.randint(5, 12), settings.max_nodes)
                cases.append(instance_of(*fresh(settings, rng, n), rng.sample(range(n), n)))
        for i, case in enumerate(map(fit, cases)):
            cases[i] = case if case and len(case.nodes) >= 3 else climbers[i].instance
        trials = attempt(cases)
        calls -= len(cases)
        for i, trial in enumerate(trials):
            gain = _height(trial) - _height(climbers[i])
            if gain >= 0 or stalled[i] < 0:
                climbers[i] = trial
            stalled[i] = 0 if gain > 0 else stalled[i] + 1
        yield trials


def _height(trial: Trial) -> Fraction:
    return trial.ratio or Fraction(0)


def mutated(instance: Instance, settings: Settings, rng: Random) -> Instance:
    """A neighbour: other arcs, other weights, another order, or a node more or less."""
    out, weights = list(instance.out), list(instance.weights)
    n = len(out)
    order, (u, v) = list(range(n)), rng.sample(range(n), 2)
    move = rng.randrange(5 if settings.unweighted else 11)
    if move < 2 and settings.digraphs and rng.getrandbits(1):
        out = toggled(out, u, v)
    elif move < 2:
        out = flipped(out, [(u, v), rng.sample(range(n), 2)][: move + 1])
        if settings.ties and rng.randrange(8) == 0:
            out = with_ties(out, rng, 1)
    elif move == 2:
        order.insert(v, order.pop(u))
    elif move == 3 and n > 4:
        order.pop(u)
    elif move <= 4 and n < min(14, settings.max_nodes):  # a twin of u
        out.append(out[u])
        for i in range(n):
            if i == u or out[i] >> u & 1:
                out[i] |= 1 << n
        if rng.getrandbits(1):
            out = flipped(out, [(v, n)])
        weights.append(weights[u])
        order.insert(v, n)
    elif move > 4:
        if max(weights) < 50 and 8 * max(weights) <= settings.max_weight:
            weights = [8 * weight for weight in weights]  # room for fine steps
        old, other = weights[u], weights[v]
        scaled = Fraction(old * rng.randint(4, 16) // 10)
        choices = (other, other + 1, other - 1, old + 1, old - 1, 2 * old, scaled, scaled, scaled)
        weights[u] = min(max(rng.choice(choices), Fraction(0)), Fraction(settings.max_weight))
    if settings.quasi_transitive and not settings.digraphs and not is_quasi_transitive(out):
        return instance_of(instance.out, instance.weights, rng.sample(range(n), n))
    return instance_of(out, weights, order)
