"""Families of digraphs and of weights, drawn from a seeded generator.

A digraph here is its rows: bit j of row i is set when there is an arc i → j.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, comb, isqrt
from random import Random
from typing import TypeAlias

from tfvs_checker.enumeration import Rows, deletions, relabelled
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, is_sparse, members, require_node_count
from tfvs_checker.trusted.rows import transposed

Weights: TypeAlias = Sequence[Fraction | int]


def transitive(n: int) -> list[int]:
    """Each node beats the later ones."""
    return [(1 << n) - (1 << (i + 1)) for i in range(n)]


def arcs_between(out: Rows, u: int, v: int) -> int:
    """0 if two nodes never met, and 2 if they are tied."""
    return (out[u] >> v & 1) + (out[v] >> u & 1)


def random_pairs(n: int, count: int, rng: Random) -> list[list[int]]:
    """Pairs of distinct nodes, which may repeat. Fewer than two nodes have none."""
    return [rng.sample(range(n), 2) for _ in range(count)] if n > 1 else []


def flipped(out: Rows, pairs: Sequence[Sequence[int]]) -> list[int]:
    """Swap the arcs of each pair."""
    rows = list(out)
    for u, v in pairs:
        if arcs_between(rows, u, v) == 1:
            rows[u] ^= 1 << v
            rows[v] ^= 1 << u
    return rows


def toggled(out: Rows, u: int, v: int) -> list[int]:
    """Add the arc u → v, or take it away."""
    return [*out[:u], out[u] ^ 1 << v, *out[u + 1 :]]


def banded(n: int, rng: Random, width: int = 8) -> list[int]:
    """Random between nodes at most `width` apart, and forward between the others."""
    # Each node's arcs to earlier ones, which then replace the forward arcs of those pairs.
    back = [rng.getrandbits(min(width, i)) << max(i - width, 0) for i in range(n)]
    rows = zip(transitive(n), back, transposed(back), strict=True)
    return [forward ^ row ^ column for forward, row, column in rows]


def random_tournament(n: int, rng: Random) -> list[int]:
    return banded(n, rng, n)


def noisy(n: int, rng: Random, flips: int | None = None) -> list[int]:
    """Transitive, but for some reversed arcs: by default 2% of them."""
    count = ceil(Fraction(2, 100) * comb(n, 2)) if flips is None else flips
    return flipped(transitive(n), random_pairs(n, count, rng))


def circulant(n: int, steps: set[int]) -> list[int]:
    """Each node of a circle beats those that are so many steps ahead."""
    row, everything = sum(1 << step for step in steps), (1 << n) - 1
    twice_round = row << n | row
    return [twice_round >> (n - i) & everything for i in range(n)]


def cyclic(n: int) -> list[int]:
    """Each node of a circle beats the half that follows it."""
    if n % 2 == 0:
        raise InputError("the regular cyclic tournament has an odd number of nodes")
    return circulant(n, set(range(1, n // 2 + 1)))


def paley(n: int) -> list[int]:
    """u beats v if v − u is a square modulo n."""
    if n % 4 != 3 or any(n % d == 0 for d in range(2, isqrt(n) + 1)):
        raise InputError("a Paley tournament needs a prime of the form 4m+3: 3, 7, 11, 19, 23, ...")
    return circulant(n, {x * x % n for x in range(1, n)})


def vertex_cover(n: int, rng: Random) -> list[int]:
    """The optimum is the vertex cover number of a random 3-partite graph on n/3 of the nodes.

    Its edges are the backward arcs. Between two of its classes stand n/3 other nodes, which
    each close a triangle with every edge across them, and are too many to be worth deleting.
    """
    size = n // 3
    classes = [i * 3 // size for i in range(size)]
    places = [i + size * c for i, c in enumerate(classes)]
    pairs = {tuple(sorted(pair)) for pair in random_pairs(size, 3 * size, rng)}
    edges = [(places[u], places[v]) for u, v in sorted(pairs) if classes[u] != classes[v]]
    return flipped(transitive(n), edges)


def member(n: int, rng: Random) -> list[int]:
    """A random member of 𝒯(2k+1), for n = 2k+1."""
    if n % 2 == 0 or n > 15:
        raise InputError("members of the family are drawn for odd n up to 15")
    while deletions(out := random_tournament(n, rng)) < n // 2:
        pass
    return out


def substituted(outer: Rows, inner: Sequence[Rows]) -> list[int]:
    """Put the digraph inner[i] in the place of node i."""
    starts = [0]
    for rows in inner:
        starts.append(starts[-1] + len(rows))
    blocks = [(1 << starts[i + 1]) - (1 << starts[i]) for i in range(len(inner))]
    beaten = [sum(blocks[j] for j in members(row)) for row in outer]
    return [row << starts[i] | beaten[i] for i, rows in enumerate(inner) for row in rows]


def _split(n: int, parts: int, rng: Random) -> list[int]:
    """Random positive sizes of so many parts, which sum to n."""
    cuts = sorted(rng.sample(range(1, n), parts - 1))
    return [end - start for start, end in zip([0, *cuts], [*cuts, n], strict=True)]


def nested(n: int, rng: Random) -> list[int]:
    """Members of 𝒯3, 𝒯5 and 𝒯7 substituted into one another."""
    if n < 3:
        return transitive(n)
    size = rng.choice([size for size in (3, 5, 7) if size <= n])
    return substituted(member(size, rng), [nested(part, rng) for part in _split(n, size, rng)])


def overlapping(n: int, rng: Random) -> list[int]:
    """Members of 𝒯5 and 𝒯7 laid over a transitive tournament, each on the end of the last."""
    out, start = transitive(n), 0
    while n - start >= 5:
        size = rng.choice([size for size in (5, 7) if size <= n - start])
        covered = ((1 << size) - 1) << start
        for i, row in enumerate(member(size, rng), start):
            out[i] &= ~covered
            out[i] |= row << start
        start += size - rng.randint(1, 3)
    return out


def with_ties(out: Rows, rng: Random, count: int) -> list[int]:
    """Give `count` random pairs an arc each way."""
    rows = list(out)
    for u, v in random_pairs(len(out), count, rng):
        rows[u] |= 1 << v
        rows[v] |= 1 << u
    return rows


def quasi_transitive(n: int, rng: Random) -> list[int]:
    """Tournaments and partial orders substituted into one another (Bang-Jensen and Huang)."""
    if n < 2:
        return [0] * n
    size = rng.randint(2, min(n, 6))
    outer = random_tournament(size, rng)
    if rng.getrandbits(1):  # a partial order: the transitive closure of some forward arcs
        outer = [row & rng.getrandbits(size) for row in transitive(size)]
        for i in reversed(range(size)):
            for j in members(outer[i]):
                outer[i] |= outer[j]
    return substituted(outer, [quasi_transitive(part, rng) for part in _split(n, size, rng)])


FAMILIES: dict[str, Callable[[int, Random], list[int]]] = {
    "random": random_tournament,
    "transitive": lambda n, _: transitive(n),
    "noisy-transitive": noisy,
    "near-transitive": lambda n, rng: noisy(n, rng, 3),
    "banded": banded,
    "cyclic": lambda n, _: cyclic(n),
    "paley": lambda n, _: paley(n),
    "vertex-cover": vertex_cover,
    "member": member,
    "overlapping": overlapping,
    "substituted": nested,
    "ties": lambda n, rng: with_ties(random_tournament(n, rng), rng, n // 2),
    "quasi-transitive": quasi_transitive,
}

# Each draws one weight. The second argument is a large number that the instance's nodes share.
WEIGHTS: dict[str, Callable[[Random, int], Fraction | int]] = {
    "unit": lambda rng, large: 1,
    "small": lambda rng, large: rng.randint(1, 5),
    "uniform": lambda rng, large: rng.randint(1, 100),
    "zeros": lambda rng, large: rng.choice((0, 0, 1, 1, 2, 3, 7)),
    "equal": lambda rng, large: large,
    "huge": lambda rng, large: rng.randint(large // 4, large),
    "nearly-equal": lambda rng, large: max(large - rng.randint(0, 4), 0),
    "spread": lambda rng, large: max(large >> rng.randint(0, large.bit_length()), 1),
    "two-level": lambda rng, large: rng.choice((rng.randint(1, 4), large)),
    "fractional": lambda rng, large: Fraction(rng.randint(1, 30), rng.randint(1, 12)),
}


def instance_of(out: Rows, weights: Weights, order: Sequence[int] | None = None) -> Instance[int]:
    """The instance on some of the nodes, in the given order, labelled from 1."""
    if order is not None:
        out, weights = _induced(out, order), [weights[v] for v in order]
    return Instance(tuple(range(1, len(out) + 1)), tuple(out), tuple(map(Fraction, weights)))


def _induced(out: Rows, order: Sequence[int]) -> Rows:
    """The rows of the nodes in `order`, renumbered. Sparse ones are quicker arc by arc."""
    if not is_sparse(sum(row.bit_count() for row in out), len(out) ** 2):
        return relabelled(out, order)
    place = {v: i for i, v in enumerate(order)}
    return [sum(1 << place[u] for u in members(out[v]) if u in place) for v in order]


def generate(family: str, n: int, weights: str, shuffle: bool, rng: Random) -> Instance:
    """What `tfvs generate` writes."""
    if family not in FAMILIES:
        raise InputError(f"the family must be one of {', '.join(FAMILIES)}")
    require_node_count(n)
    return dressed(FAMILIES[family](n, rng), weights, shuffle, rng)


def dressed(out: Rows, weights: str, shuffle: bool, rng: Random) -> Instance:
    """A digraph with weights of a kind."""
    if weights not in WEIGHTS:
        raise InputError(f"the weights must be one of {', '.join(WEIGHTS)}")
    drawn = [WEIGHTS[weights](rng, 10**12) for _ in out]
    return instance_of(out, drawn, rng.sample(range(len(out)), len(out)) if shuffle else None)
