"""Adversarial search: climb on the solver's own ratio, with restarts.

A *climber* is a trial, and its height is the ratio of the solver's answer to the optimum.
"""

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
_PATIENCE = 40  # rounds without a gain, before a climber starts again elsewhere
_FEWEST_NODES, _MOST_NODES = 3, 14  # room for a triangle, and an optimum that is quick to prove
_RESTART_NODES = 5, 12  # the range for a fresh case


def climb(
    seeds: list[Trial], attempt: Attempt, fit: Fit, settings: Settings, calls: int, rng: Random
) -> Iterator[list[Trial]]:
    """Rounds of trials, `calls` in all. The climbers start from the seeds that went worst."""
    pool = [seed for seed in seeds if _FEWEST_NODES <= len(seed.instance.nodes) <= _MOST_NODES]
    pool.sort(key=_height, reverse=True)
    climbers, pool = pool[:_CLIMBERS], pool[_CLIMBERS:]
    stalled = [0] * len(climbers)  # each one's rounds since its last gain or restart
    while climbers and calls > 0:
        best = max(climbers, key=_height)
        cases, restarted = [], set()
        for i, climber in enumerate(climbers[:calls]):
            # Where every answer is optimal there is no slope, and fresh cases find more.
            patience = _PATIENCE if _height(climber) > 1 else 1
            if stalled[i] < patience or (climber is best and patience > 1):
                cases.append(mutated(climber.instance, settings, rng))
                continue
            restarted.add(i)
            if pool and _height(pool[0]) > 1 and rng.getrandbits(1):
                cases.append(mutated(pool.pop(0).instance, settings, rng))
            else:
                n = min(rng.randint(*_RESTART_NODES), settings.max_nodes)
                cases.append(instance_of(*fresh(settings, rng, n), rng.sample(range(n), n)))
        for i, case in enumerate(map(fit, cases)):
            cases[i] = case if case and len(case.nodes) >= _FEWEST_NODES else climbers[i].instance
        trials = attempt(cases)
        calls -= len(cases)
        # Each climber takes its new case, unless that is lower and no restart.
        for i, trial in enumerate(trials):
            gain = _height(trial) - _height(climbers[i])
            if gain >= 0 or i in restarted:
                climbers[i] = trial
            stalled[i] = 0 if gain > 0 or i in restarted else stalled[i] + 1
        yield trials


def _height(trial: Trial) -> Fraction:
    return trial.ratio or Fraction(0)


def mutated(instance: Instance, settings: Settings, rng: Random) -> Instance:
    """A neighbour: other arcs, other weights, another order, or a node more or less."""
    out, weights = list(instance.out), list(instance.weights)
    n = len(out)
    order = list(range(n))
    u, v = rng.sample(range(n), 2)
    move = rng.randrange(5 if settings.unweighted else 11)  # those past 4 change a weight
    if move < 2 and settings.digraphs and rng.getrandbits(1):
        out = toggled(out, u, v)
    elif move < 2:  # reverse one arc or two
        out = flipped(out, [(u, v), rng.sample(range(n), 2)][: move + 1])
        if settings.ties and rng.randrange(8) == 0:
            out = with_ties(out, rng, 1)
    elif move == 2:  # list u elsewhere
        order.insert(v, order.pop(u))
    elif move == 3 and n > 4:  # drop u
        order.pop(u)
    elif move <= 4 and n < min(_MOST_NODES, settings.max_nodes):  # a twin of u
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
        # The move has left the solver's class, so only shuffle the nodes.
        return instance_of(instance.out, instance.weights, rng.sample(range(n), n))
    return instance_of(out, weights, order)
