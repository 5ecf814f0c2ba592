"""`python benchmarks/ordering.py FILE...`: Kendall's τ of each ranking against strength.

The strengths are fitted apart from the product, by Zermelo's iteration in floats, with one win and
one loss for each node against an opponent of strength 1.
"""

import sys
from itertools import combinations
from statistics import mean

import numpy as np

import tfvs

SWEEPS = 5000


def strengths(instance: tfvs.Instance[str]) -> dict[str, float]:
    n = len(instance.nodes)
    winners, losers = np.array([instance.positions(arc) for arc in instance.arcs()]).T
    wins, strength = np.bincount(winners, minlength=n) + 1, np.ones(n)
    for _ in range(SWEEPS):
        games = 1 / (strength[winners] + strength[losers])
        played = np.bincount(winners, games, n) + np.bincount(losers, games, n)
        strength = wins / (played + 2 / (strength + 1))
    return dict(zip(instance.nodes, strength.tolist(), strict=True))


def tau(file: str) -> float:
    instance = tfvs.read(file)
    strength = strengths(instance)
    pairs = combinations(tfvs.solve(instance, any_digraph=True).ranking, 2)
    return mean(float(np.sign(strength[upper] - strength[lower])) for upper, lower in pairs)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    found = {file: tau(file) for file in sys.argv[1:]}
    for name, value in *found.items(), ("mean", mean(found.values())):
        print(f"{value:.3f} {name}")
