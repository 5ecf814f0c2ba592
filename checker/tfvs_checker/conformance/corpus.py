"""The cases that a solver meets first. Each kind aims at a kind of mistake.

A *draft* is a digraph with weights, whose nodes are yet to be put in order. A *lot* is a draw from
0 to 99 that picks a kind, so its thresholds are percentages.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain
from math import lcm
from random import Random
from typing import TypeAlias

from tfvs_checker.conformance import digraphs, families
from tfvs_checker.conformance.families import FAMILIES, WEIGHTS, Weights, instance_of
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.enumeration import (
    Rows,
    acyclic_sets,
    quasi_transitive_digraphs,
    tournaments,
    weighed,
)
from tfvs_checker.trusted.cycles import short_cycles
from tfvs_checker.trusted.instance import Instance

# Where 8 to 64 bits and the two float types run out, and common stand-ins for infinity.
_LARGE = (255, 10**3, 2**16, 10**6, 2**25, 10**9, 2**31 - 1, 2**32, 10**12, 10**15, 2**54, 10**18)
# Numbers of nodes. The boundaries lie where a bit mask or an array of fixed size may run out.
_MEDIUM = (15, 16, 17, 18, 20, 21, 24, 25, 26, 30)
_BOUNDARIES = (31, 32, 33, 34, 41, 51, 63, 64, 65, 66, 101, 127, 128, 129, 130)


Draft: TypeAlias = tuple[Rows, Weights]
Fit: TypeAlias = Callable[[Instance], Instance | None]  # a case as the format can hold it


def drawn_weights(settings: Settings, n: int, rng: Random) -> Weights:
    """Of a random kind. Small numbers come most often, since they make close calls."""
    kinds = [*WEIGHTS, "unit", "small", "small", "uniform", "uniform", "nearly-equal"]
    kinds.remove("fractional")
    if settings.fractional:
        kinds += ["fractional"] * 4
    kind = "unit" if settings.unweighted else rng.choice(kinds)
    large = min(rng.choice((*_LARGE, 2**63 - 1, settings.max_weight)), settings.max_weight)
    return [min(WEIGHTS[kind](rng, large), settings.max_weight) for _ in range(n)]


def corpus(
    settings: Settings, size: int, rng: Random, fit: Fit = lambda case: case
) -> list[Instance]:
    """At most `size` cases, smallest first. A smaller size thins every kind alike."""
    drafts = [*_fixed(settings, rng)]
    # The fixed drafts get at most a half or a third of the places, and random ones the rest.
    drafts = rng.sample(drafts, min(len(drafts), size // (3 if settings.digraphs else 2)))
    while len(drafts) < size:
        out, weights = _drawn(settings, rng)
        if len(out) > settings.max_nodes:
            out = families.random_tournament(min(settings.max_nodes, 8), rng)
            weights = drawn_weights(settings, len(out), rng)
        drafts.append((out, weights))
    cases = []
    for out, weights in drafts:
        n = len(out)
        shuffled = rng.sample(range(n), n)
        order = rng.choice((range(n), range(n)[::-1], shuffled, shuffled, shuffled, shuffled))
        cases.append(instance_of(out, weights, order))
    tiny = [instance_of(t, [1] * n) for n in range(4) for t in tournaments(n)]
    fitted = dict.fromkeys(filter(None, map(fit, tiny + cases)))
    small = [case for case in fitted if len(case.nodes) <= settings.max_nodes]
    return sorted(small[:size], key=lambda case: len(case.nodes))


def _fixed(settings: Settings, rng: Random) -> Iterator[Draft]:
    """All tournaments up to 7 nodes, the tight and the symmetric ones, and every size to 128."""
    shapes: list[Rows] = [t for n in range(min(7, settings.max_nodes) + 1) for t in tournaments(n)]
    shapes += [*map(families.cyclic, (3, 5, 7, 9, 11, 13)), *map(families.paley, (7, 11))]
    for k, copies in (1, 2), (1, 3), (1, 4), (1, 5), (2, 2), (2, 3), (3, 2):
        tight = [families.cyclic(2 * k + 1)] * copies
        shapes.append(families.substituted(families.transitive(copies), tight))
    if settings.ties or settings.quasi_transitive:
        shapes += (
            d for n in range(5) for d in quasi_transitive_digraphs(n) if allowed(d, settings)
        )
    if settings.digraphs:
        shapes += digraphs.tiny()
    for out in dict.fromkeys(map(tuple, shapes)):
        if len(out) <= settings.max_nodes:
            yield out, [1] * len(out)
            if 0 < len(out) <= 5 and not settings.unweighted:
                yield out, [0] * len(out)
                yield out, [0] * (len(out) - 1) + [1]
            if len(out) != 7:  # of these there are too many to send twice
                yield out, drawn_weights(settings, len(out), rng)
    for n in range(13, min(128, settings.max_nodes) + 1):
        yield padded(small(settings, rng, 6), n, settings, rng)
    for n in (33, 65, 129, 201, 255, 256, 257, 260):
        if n <= settings.max_nodes:
            yield families.transitive(n), drawn_weights(settings, n, rng)
            yield padded((families.cyclic(3), drawn_weights(settings, 3, rng)), n, settings, rng)


def allowed(out: Rows, settings: Settings) -> bool:
    """Whether a quasi-transitive digraph is of a class that the solver takes."""
    pairs = [families.arcs_between(out, u, v) for u in range(len(out)) for v in range(u)]
    return (settings.ties or 2 not in pairs) and (settings.quasi_transitive or 0 not in pairs)


def _general(settings: Settings, rng: Random) -> Draft:
    """A general digraph: small, or else large and sparse, with a small optimum unless `hard`."""
    lot = rng.randrange(100)
    most = 6 if lot < 15 else 12 if lot < 90 else 18  # nodes
    out = rng.choice(digraphs.SMALL)(rng.randint(most // 2 + 1, most), rng)
    if 75 <= lot < 90:
        out = digraphs.stretched(out, rng.choice((*_MEDIUM, *_BOUNDARIES, 256, 257)), rng)
    elif settings.hard and lot >= 60:
        n = rng.randint(20, 60)
        out = digraphs.sparse(n, rng, rng.randint(2, 3), rng.choice((0, n // 4, n)))
    return out, drawn_weights(settings, len(out), rng)


def _drawn(settings: Settings, rng: Random) -> Draft:
    """A random case: most often small and dense, and else larger but with a small optimum."""
    if settings.digraphs and rng.randrange(4):
        return _general(settings, rng)
    if settings.hard and rng.randrange(6) == 0:
        name, most = rng.choice((("random", 30), ("substituted", 50), ("banded", 130)))
        n = rng.randint(16, most)
        return FAMILIES[name](n, rng), drawn_weights(settings, n, rng)
    lot = rng.randrange(100)
    if lot < 8:
        return small(settings, rng, rng.randint(3, 6))
    if lot < 52:
        return small(settings, rng, rng.randint(7, 12))
    if lot < 64:
        return _deceptive(settings, rng)
    if lot < 80:
        n = rng.randint(13, 22)
        sparse: tuple[Callable[[], Rows], ...] = (
            lambda: families.noisy(n, rng, rng.randint(2, 7)),
            lambda: families.banded(n, rng, rng.randint(2, 4)),
            lambda: families.vertex_cover(n + 5, rng),
            lambda: families.overlapping(min(n, 16), rng),
            lambda: families.random_tournament(min(n, 13 + n % 3), rng),
        )
        out = rng.choice(sparse)()
        return out, drawn_weights(settings, len(out), rng)
    n = rng.choice(_MEDIUM if lot < 88 else _BOUNDARIES)
    if rng.randrange(4) == 0:
        return families.noisy(n, rng, rng.randint(1, 3)), drawn_weights(settings, n, rng)
    core = _deceptive(settings, rng) if rng.getrandbits(1) else small(settings, rng, 6)
    return padded(core, n, settings, rng)


def fresh(settings: Settings, rng: Random, n: int) -> Draft:
    """A case on which to start a climb."""
    if settings.digraphs and rng.randrange(4):
        return rng.choice(digraphs.SMALL)(n, rng), drawn_weights(settings, n, rng)
    return small(settings, rng, n)


def small(settings: Settings, rng: Random, n: int) -> Draft:
    """A dense case of any class that the solver takes."""
    names = ["random"] * 4 + ["substituted", "overlapping", "near-transitive"]
    if n in (5, 7, 9):
        names.append("member")
    if n % 2:
        names.append("cyclic")
    if settings.quasi_transitive:
        names += ["quasi-transitive"] * 5
    name = rng.choice(names)
    out = FAMILIES[name](n, rng)
    if settings.ties and name != "quasi-transitive" and rng.randrange(3) == 0:
        out = families.with_ties(out, rng, rng.randint(1, n // 2 + 1))
    return out, drawn_weights(settings, n, rng)


def _deceptive(settings: Settings, rng: Random) -> Draft:
    """A case on which the natural greedy rule misses the optimum, if a few draws hold one."""
    for _ in range(12):
        out, weights = small(settings, rng, rng.randint(6, 9))
        # The rule: remove the node of least weight per cycle, then put back those that fit.
        cycles, acyclic = list(short_cycles(out)), acyclic_sets(out)
        kept, removed = (1 << len(out)) - 1, []
        while cycles:
            hits = Counter(chain.from_iterable(cycles))
            scale = lcm(*hits.values())  # compares weight per hit without a Fraction for each
            _, cheapest = min((weights[v] * (scale // count), v) for v, count in hits.items())
            removed.append(cheapest)
            cycles = [cycle for cycle in cycles if cheapest not in cycle]
            kept ^= 1 << cheapest
        for v in reversed(removed):
            if (larger := kept | 1 << v) in acyclic:
                kept = larger
        worth = weighed(acyclic, weights)
        if worth[kept] < max(worth.values()):
            break
    return out, weights


def padded(core: Draft, n: int, settings: Settings, rng: Random, tangled: bool = True) -> Draft:
    """A hard core among easy nodes. The optimum stays small, so the case stays easy.

    Most often arcs from the last nodes to the first put every node into a triangle, so that
    no reduction rule can take the padding away. The first node is then cheap.
    """
    out, weights = core
    ahead = rng.randint(1, n - len(out) - 1)
    behind = n - len(out) - ahead
    blocks = [families.transitive(ahead), out, families.transitive(behind)]
    whole = families.substituted(families.transitive(3), blocks)
    padding = [rng.choice(weights) for _ in range(ahead + behind)]
    if tangled and rng.randrange(4):
        back = rng.choice((1, 1, behind))  # with many, the triangles run into thousands
        whole = families.flipped(whole, [(0, v) for v in range(n - back, n)])
        padding[0] = min(weights) or min(1, settings.max_weight)
    return whole, [*padding[:ahead], *weights, *padding[ahead:]]
