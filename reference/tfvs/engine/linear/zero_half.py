"""Zero-half cuts (Caprara and Fischetti, 1996): sums of rows that gain by halving and rounding.

Halving a sum with an odd bound rounds that bound up by ½. Each unit of slack in its rows takes ½
back, and so does an odd coefficient, times the distance of its node's value from 0 or 1. Gaussian
elimination modulo 2 (Koster, Zymolka and Kutschka, 2009) clears the largest distances first.
"""

from collections.abc import Sequence

from tfvs.engine.bits import descending
from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Fact, Total
from tfvs.engine.linear.programme import Programme
from tfvs.engine.tasks import Task


def zero_half_cuts(programme: Programme, limit: int) -> Task[list[Fact]]:
    """Short cuts that the last solution breaks, from the most promising `limit` sums."""
    rows, slacks = programme.rows, programme.slacks
    tight = [i for i, slack in enumerate(slacks) if slack < tuning.HALVED_SLACK]
    tight.sort(key=lambda i: (round(slacks[i] / tuning.BROKEN), len(rows[i].terms)))
    high = {v for v, value in enumerate(programme.values) if value > 1 / 2}
    sums = yield from _odd_sums([(rows[i], slacks[i]) for i in tight], programme.values, high)
    found: dict[frozenset[tuple[int, int]], Fact] = {}
    for used in sums[:limit]:
        cut = Total((rows[tight[j]], 1) for j in descending(used)).divided(2, high)
        yield tuning.SUMMAND * used.bit_count()
        largest = max(map(abs, cut.terms.values()), default=0)
        if len(cut.terms) <= tuning.CUT_TERMS and largest <= tuning.CUT_COEFFICIENT:
            found.setdefault(frozenset(cut.terms.items()), cut)
    return list(found.values())


def _odd_sums(
    rows: Sequence[tuple[Fact, float]], values: Sequence[float], high: set[int]
) -> Task[list[int]]:
    """Sets of these rows whose halved sum is broken, the short and badly broken ones first.

    A sum's parities are a bitset: bit 0 for its bound, and then one for each fractional node.
    The `high` nodes are rounded down, so an odd coefficient there changes the bound's parity.
    """
    columns = sorted((min(value, 1 - value), v) for v, value in enumerate(values))
    columns = [(distance, v) for distance, v in columns if distance > tuning.BROKEN]
    flips = [int(v in high) for v in range(len(values))]  # the parities that an odd term changes
    for i, (_, v) in enumerate(columns):
        flips[v] |= 2 << i
    pivots: dict[int, tuple[int, int]] = {}  # a sum's parities and rows, by its highest parity
    sums: list[tuple[float, int]] = []
    cost = 1 + len(rows) // tuning.BITS_A_UNIT
    for number, (row, _) in enumerate(rows):
        odd = row.bound & 1  # the parities of the sum
        used = 1 << number  # its rows
        work = len(row.terms)
        for v, a in row.terms.items():
            if a & 1:
                odd ^= flips[v]
        while pivot := pivots.get(odd.bit_length()):  # eliminate; a hot loop, and so tight
            odd ^= pivot[0]
            used ^= pivot[1]
            work += 1
        if odd > 1:
            pivots[odd.bit_length()] = odd, used
        if odd & 1 and used.bit_count() <= tuning.HALVED_ROWS:
            gain = 1.0  # twice what the cut is broken by: less the distances and the slacks
            for j in descending(odd >> 1):
                distance, _ = columns[j]
                gain -= distance
                if gain < tuning.HALVED_GAIN:
                    break
            else:
                gain -= sum(rows[j][1] for j in descending(used))
                work += used.bit_count()
            if gain >= tuning.HALVED_GAIN:
                sums.append((used.bit_count() / gain**2, used))
        yield cost * (tuning.START + work // tuning.PARITY_STEPS)
    return [used for _, used in sorted(sums)]
