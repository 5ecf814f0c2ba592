"""General digraphs, aimed at the reduction rules that solvers for them apply first.

A wrong rule differs from the right one only where its condition almost holds, and only if no
other rule has changed that place before. So each family puts a rule's pattern, exact or with
one arc amiss, into a host with few nodes of low degree.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product
from random import Random

from tfvs_checker.conformance.families import random_pairs, toggled
from tfvs_checker.enumeration import Rows, canonical
from tfvs_checker.trusted.instance import members


def tiny() -> Iterator[Rows]:
    """Every digraph on up to four nodes, once for each isomorphism class."""
    for n in range(5):
        choices = [[row for row in range(1 << n) if not row >> v & 1] for v in range(n)]
        yield from dict.fromkeys(map(canonical, product(*choices)))


def sparse(n: int, rng: Random, degree: int = 2, two_cycles: int = 0) -> list[int]:
    """Each node has about `degree` arcs out and as many in, before some two-cycles are added."""
    out = [0] * n
    for _ in range(degree):
        ring = rng.sample(range(n), n)
        for u, v in zip(ring, ring[1:] + ring[:1], strict=True):
            if u != v and not out[v] >> u & 1:
                out[u] |= 1 << v
    for u, v in random_pairs(n, two_cycles, rng):
        _join(out, u, v)
    return out


def _join(out: list[int], u: int, v: int) -> None:
    """Add a two-cycle."""
    out[u] |= 1 << v
    out[v] |= 1 << u


def _host(n: int, rng: Random) -> list[int]:
    """A sparse digraph of random density, into which a pattern can be put."""
    return sparse(n, rng, rng.choice((1, 2, 2, 3, 4)), rng.choice((0, 0, 1, 2, n // 2, n)))


def _attach(out: list[int], rng: Random, hosts: int, arcs_in: int, arcs_out: int) -> None:
    """Add a node, with arcs from and to some of the first `hosts` nodes."""
    for u in rng.sample(range(hosts), min(arcs_in, hosts)):
        out[u] |= 1 << len(out)
    out.append(sum(1 << v for v in rng.sample(range(hosts), min(arcs_out, hosts))))


def contractible(n: int, rng: Random) -> list[int]:
    """Nodes with one arc in or out, whose contraction makes loops, twin arcs and two-cycles."""
    out = _host(rng.randint(2, n - 1), rng)
    while len(out) < n:
        u = rng.randrange(len(out))
        if out[u] and rng.getrandbits(1):  # a path in the place of an arc, or beside it
            v = rng.choice(members(out[u]))
            out[u] |= 1 << len(out)
            if rng.randrange(3):
                out[u] ^= 1 << v
            out.append(1 << v)
        else:
            arcs_in, arcs_out = rng.sample((1, rng.randint(1, 3)), 2)
            _attach(out, rng, len(out), arcs_in, arcs_out)
    return out


def two_cycles(n: int, rng: Random) -> list[int]:
    """An undirected graph, as in vertex cover, and plain arcs whose cycles may use its edges."""
    out = sparse(n, rng, rng.randint(0, 2), rng.randint(n // 3, 2 * n))
    for _ in range(rng.randint(0, n)):
        u, v = rng.sample(range(n), 2)
        out[u] |= 1 << v
    return out


def dominated(n: int, rng: Random) -> list[int]:
    """Arcs u → v where what points to u points to v too, or the mirror image of that."""
    out = sparse(n, rng, rng.randint(2, 3), rng.randint(0, n // 2))
    for _ in range(rng.randint(1, 3)):
        u, v = rng.sample(range(n), 2)
        out[u], out[v] = out[u] | 1 << v, out[v] & ~(1 << u)
        if rng.getrandbits(1):
            shortcuts = [(z, v) for z in range(n) if out[z] >> u & 1]
        else:
            shortcuts = [(u, z) for z in members(out[v])]
        # All of them, or all but one.
        for a, b in rng.sample(shortcuts, max(len(shortcuts) - rng.getrandbits(1), 0)):
            out[a] |= 1 << b
    return out


def cliques(n: int, rng: Random) -> list[int]:
    """A clique of two-cycles, in which one node has no other neighbour, or almost none."""
    out = [*_host(n - 1, rng), 0]
    clique = [*rng.sample(range(n - 1), rng.randint(2, min(4, n - 1))), n - 1]
    for u, v in combinations(clique, 2):
        _join(out, u, v)
    flaw = rng.randrange(4)
    if flaw == 0:  # an arc of the clique is missing
        return toggled(out, *rng.choice(list(permutations(clique, 2))))
    if flaw == 1:  # the last node may get neighbours outside it
        out[rng.randrange(n - 1)] |= 1 << (n - 1)
        out[n - 1] |= 1 << rng.randrange(n - 1)
    return out


def scattered(n: int, rng: Random) -> list[int]:
    """Several strong components, with a few arcs between them, and perhaps isolated nodes."""
    out: list[int] = []
    while len(out) < n:
        start = len(out)
        out += (row << start for row in _host(rng.randint(1, min(6, n - start)), rng))
        for u in rng.sample(range(start), min(start, rng.randint(0, 2))):
            out[u] |= 1 << rng.randrange(start, len(out))
    return out


SMALL: tuple[Callable[[int, Random], list[int]], ...] = (
    *(_host, contractible, two_cycles, dominated, cliques) * 2,
    scattered,
)


def stretched(core: Rows, n: int, rng: Random) -> list[int]:
    """A large sparse digraph with a small optimum: the core's arcs become long paths and webs."""
    out = list(core)
    while len(out) < n:
        u = rng.randrange(len(out))
        heads = members(out[u])
        heads = rng.sample(heads, min(len(heads), rng.randint(1, 2)))
        passed = sum(1 << v for v in heads)
        out[u] |= 1 << len(out)
        if rng.randrange(4):
            out[u] ^= passed
        out.append(passed)
    return out
