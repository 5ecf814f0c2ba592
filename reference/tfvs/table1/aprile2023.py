"""w(F) ≤ 7/3·mfvs(T, w), by rounding one round of Sherali–Adams, and then by layers.

Manuel Aprile, Matthew Drescher, Samuel Fiorini and Tony Huynh, *A 7/3-approximation algorithm for
feedback vertex set in tournaments via Sherali–Adams*, Discrete Applied Mathematics 337 (2023).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from tfvs.engine.bits import descending
from tfvs.engine.linear.facts import Fact, cycle
from tfvs.table1.layers import Layer, fresh_start, in_neighbours, keep_heavier_parity
from tfvs.table1.programme import LinearOptimum, minimise
from tfvs.table1.rounding import at_least, round_repeatedly, scattered, triangle_constraints
from tfvs.table1.tournament import Approximation, Nodes, Phase, Tournament, Weights, weight


def aprile_drescher_fiorini_huynh(tournament: Tournament, weights: Weights) -> Approximation:
    """F weighs at most 7/3 times the lifted programme's optimum.

    The layers cost at most 3/4 of the weight of the rest, whose programme is worth a third of that
    weight. The lifted dual speaks of pairs of nodes, so it gives no packing.
    """
    taken, rest = round_off(tournament, weights)
    last = keep_heavier_parity(tournament, weights, rest, layering(tournament, weights, rest))
    return Approximation(taken.feedback_set | last.feedback_set, [*taken.phases, *last.phases])


def round_off(tournament: Tournament, weights: Weights) -> tuple[Approximation, Nodes]:
    """The nodes taken, and the rest, in which no triangle has two diagonals.

    A pair ab is a *diagonal* if uva and uvb are both triangles, for some u and v.
    """
    if not (nodes := tournament.in_triangles(tournament.nodes)):
        return Approximation(0, []), 0
    lifted = sherali_adams(tournament, weights, nodes)
    taken = at_least(Fraction(3, 7), lifted, nodes)
    plain, rest = round_repeatedly(
        tournament, weights, nodes ^ taken, triangle_constraints, Fraction(1, 2)
    )
    phases = Phase("lifted programme", nodes, lifted.value), Phase("taken at 3/7", taken)
    return Approximation(taken | plain.feedback_set, [*phases, *plain.phases]), rest


def layering(tournament: Tournament, weights: Weights, unplaced: Nodes) -> list[Layer]:
    """Layers of a T[S] in which no triangle has two diagonals. Each can keep half of its weight."""
    layers: list[Layer] = []
    while unplaced:
        last = layers[-1].nodes if layers else 0
        if nodes := in_neighbours(tournament, last, unplaced):
            # Two nodes of the last layer account for all of these. The heavier part may be kept.
            parts = [tournament.into[z] & unplaced for z in sorted(descending(last))]
            pairs = combinations_with_replacement(parts, 2)
            y, z = next((y, z) for y, z in pairs if y | z == nodes)
            layers.append(Layer(nodes, max(y, z, key=lambda part: weight(weights, part))))
            unplaced ^= nodes
        else:
            layers += fresh_start(tournament, unplaced)
            unplaced ^= layers[-2].nodes | layers[-1].nodes
    return layers


def sherali_adams(tournament: Tournament, weights: Weights, nodes: Nodes) -> LinearOptimum:
    """Multiply each triangle's constraint, and 0 ≤ x(a) ≤ 1, by x(d) and by 1 − x(d) for each d.

    A product x(a)·x(d) becomes a variable x(ad), and x(d)·x(d) becomes x(d). Until a constraint
    with x(ad) is added, that variable is read as the product itself, which violates the fewest.
    """
    n, triangles = len(weights), scattered(tournament.triangles(nodes))
    column = {pair: j for j, pair in enumerate(combinations(descending(nodes), 2), n)}
    in_use: dict[tuple[int, int], int] = {}  # the columns of the pairs that some constraint has

    def variable(a: int, d: int) -> int:
        """The column of x(ad), which is in use from now on."""
        pair = max(a, d), min(a, d)
        return d if a == d else in_use.setdefault(pair, column[pair])

    def violated(x: Sequence[int], one: int) -> Iterator[Fact]:
        tournament.look("searching for violated constraints")
        # First the constraints that have no product.
        plain = [cycle((a, b, c)) for a, b, c in triangles if x[a] + x[b] + x[c] < one]
        yield from plain + [Fact({a: -1}, -1) for a in descending(nodes) if x[a] > one]
        if plain:
            return
        # Then the bounds on each x(ad): at most x(a) and x(d), and at least x(a) + x(d) − 1.
        products = [[x[a] * x[d] for a in range(n)] for d in range(n)]  # in units of 1/one²
        for d in range(n):
            products[d][d] = x[d] * one
        for (a, d), j in in_use.items():
            products[a][d] = products[d][a] = x[j] * one
            yield from (Fact({v: 1, j: -1}, 0) for v in (a, d) if x[j] > x[v])
            if x[a] + x[d] - x[j] > one:
                yield Fact({a: -1, d: -1, j: 1}, -1)
        # Given those bounds, the rest hold where x(d) is 0 or 1, or the triangle has a node at 1.
        fractional = [d for d in descending(nodes) if 0 < x[d] < one]
        for a, b, c in (t for t in triangles if max(x[v] for v in t) < one):
            slack = (x[a] + x[b] + x[c] - one) * one
            for d in fractional:
                row = products[d]
                times_d = row[a] + row[b] + row[c] - row[d]  # the triangle's slack times x(d)
                if not 0 <= times_d <= slack:
                    terms = {variable(v, d): 1 for v in (a, b, c) if v != d}
                    if d not in (a, b, c):
                        terms[d] = -1
                    if times_d < 0:
                        yield Fact(terms, 0)
                    else:  # the slack times 1 − x(d) is negative
                        yield Fact({a: 1, b: 1, c: 1} | {j: -k for j, k in terms.items()}, 1)

    return minimise([*weights, *[0] * len(column)], violated, tournament.look)
