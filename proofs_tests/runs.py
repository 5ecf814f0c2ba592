"""Runs of Algorithm 2 by brute force that shares nothing with the referee, right and damaged."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

from tfvs_checker.conformance import families
from tfvs_checker.enumeration import acyclic_sets
from tfvs_checker.referee.run import Algorithm, Charge, ReportedRun


class Listing:
    """Everything about the valid runs on one small instance, from the definitions."""

    def __init__(self, instance, algorithm):
        self.instance, self.nodes = instance, range(len(instance.out))
        self.acyclic, self.everything = acyclic_sets(instance.out), 2 ** len(self.nodes) - 1
        k, large = algorithm.k, algorithm.name == "modified"
        self.ties = [s for s in self.subsets(2) if s not in self.acyclic]
        self.sets = [
            s
            for size in {2 * k + 1, 2**k if large else 2 * k + 1}
            for s in self.subsets(size)
            if (2 * k + 1) * (size - max(a.bit_count() for a in self.acyclic if a & s == a))
            >= k * size
        ]
        self.outputs = cache(self._outputs)

    def subsets(self, size):
        return [sum(1 << v for v in s) for s in combinations(self.nodes, size)]

    def alive(self, left):
        return sum(1 << v for v in self.nodes if left[v])

    def chargeable(self, left):
        alive = self.alive(left)
        return [s for s in self.ties if s & alive == s] or [s for s in self.sets if s & alive == s]

    def charge(self, left, s):
        delta = min(left[v] for v in self.nodes if s >> v & 1)
        return Charge(s, delta), tuple(w - delta * (s >> v & 1) for v, w in enumerate(left))

    def endings(self, left):
        """F₀ with each lightest F′."""
        alive = self.alive(left)
        kept = [a for a in self.acyclic if a & alive == a]
        worth = [sum(left[v] for v in self.nodes if a >> v & 1) for a in kept]
        most = max(worth)
        return sorted(self.everything ^ a for a, w in zip(kept, worth, strict=True) if w == most)

    def _outputs(self, left):
        if not (sets := self.chargeable(left)):
            return {*self.endings(left)}
        return set().union(*(self.outputs(self.charge(left, s)[1]) for s in sets))

    def random_run(self, rng, slip=0):
        """With the chance `slip`, each step is wrong, and the run goes on from there."""
        left, charges = self.instance.weights, []
        while (sets := self.chargeable(left)) and rng.random() >= slip:
            if rng.random() < slip:
                sets = (
                    self.subsets(rng.choice([rng.choice(sets).bit_count()] * 3 + [2, 3, 4])) or sets
                )
            charge, left = self.charge(left, rng.choice(sets))
            charges.append(charge)
        if rng.random() < slip:
            left = [w * bool(now) for w, now in zip(self.instance.weights, left, strict=True)]
        return ReportedRun(charges, rng.choice(self.endings(left)))


def random_case(rng, most=8):
    family = rng.choice(["random"] * 3 + ["ties", "quasi-transitive", "substituted", "overlapping"])
    weights = rng.choice(
        ["unit", "small", "small", "uniform", "zeros", "fractional", "nearly-equal"]
    )
    instance = families.generate(family, rng.randint(most - 4, most), weights, True, rng)
    return instance, Algorithm(rng.choice(["paper", "modified"]), rng.choice([1, 2, 2, 2, 3]))


def damaged(run, n, rng):
    charges, i = list(run.charges), rng.randrange(len(run.charges) or 1)
    kind, node = rng.randrange(7), 1 << rng.randrange(n)
    if kind < 2 or not charges:
        return replace(run, output=run.output ^ node ^ (kind << rng.randrange(n)) % 2**n)
    if kind == 2:
        charges[i] = replace(
            charges[i], delta=charges[i].delta * rng.choice([0, 2, Fraction(1, 2)])
        )
    elif kind == 3:
        charges[i] = replace(charges[i], nodes=charges[i].nodes ^ node ^ 1 << rng.randrange(n))
    elif kind == 4:
        rng.shuffle(charges)
    else:
        charges[i : i + 1] = [charges[i]] * rng.choice([0, 2])
    return replace(run, charges=charges)


def generated_runs(rng):
    """Without end: an instance, a claim, and a run that is right, slips, or is damaged."""
    while True:
        instance, algorithm = random_case(rng)
        listing = Listing(instance, algorithm)
        for _ in range(2):
            yield instance, algorithm, (run := listing.random_run(rng))
            yield instance, algorithm, listing.random_run(rng, slip=0.3)
            for _ in range(3):
                yield instance, algorithm, damaged(run, len(instance.out), rng)
