"""w(F) ≤ 7/3·mfvs(T, w), by rounding a programme with constraints for 𝒯7, and then by layers.

𝒯7 is the family of the tournaments on 7 nodes that need 3 deletions.

Matthias Mnich, Virginia Vassilevska Williams and László A. Végh, *A 7/3-approximation for feedback
vertex sets in tournaments*, ESA 2016.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations

from tfvs.engine.bits import bitset, descending
from tfvs.engine.linear.facts import Fact
from tfvs.table1.cai2001 import members_of_t5
from tfvs.table1.layers import Layer, fresh_start, in_neighbours, keep_heavier_parity
from tfvs.table1.programme import Separator
from tfvs.table1.rounding import round_repeatedly, scattered, triangle_constraints
from tfvs.table1.tournament import Approximation, Nodes, Tournament, Weights, weight


def mnich_williams_vegh(tournament: Tournament, weights: Weights) -> Approximation:
    """F weighs at most 7/3 times the first programme's optimum, so its dual is the certificate.

    Rounding pays 7/3 for each unit by which the optimum falls. The layers cost at most 7/9 of the
    weight of the rest, whose programme is worth a third of that weight.
    """
    taken, rest = round_off(tournament, weights)
    last = keep_heavier_parity(tournament, weights, rest, layering(tournament, weights, rest))
    return Approximation(
        taken.feedback_set | last.feedback_set, [*taken.phases, *last.phases], taken.packing
    )


def round_off(tournament: Tournament, weights: Weights) -> tuple[Approximation, Nodes]:
    """The nodes taken, and the rest. That is 𝒯7-free, since a member has a node at 3/7 or more."""
    return round_repeatedly(tournament, weights, tournament.nodes, constraints, Fraction(3, 7))


def layering(tournament: Tournament, weights: Weights, unplaced: Nodes) -> list[Layer]:
    """𝒯5-free layers of a 𝒯7-free T[S]. The nodes in none weigh no more than the even layers."""
    layers: list[Layer] = []
    while unplaced:
        if odd := in_neighbours(tournament, layers[-1].nodes if layers else 0, unplaced):
            unplaced ^= odd
            choices = (tournament.into[z] & unplaced for z in sorted(descending(odd)))
            even = max(choices, key=lambda nodes: weight(weights, nodes))
            layers += Layer(odd, odd), Layer(even, even)
            unplaced ^= in_neighbours(tournament, odd, unplaced)
        else:
            layers += fresh_start(tournament, unplaced)
            unplaced ^= layers[-2].nodes | layers[-1].nodes
    return layers


def constraints(tournament: Tournament, nodes: Nodes) -> Separator:
    """Every triangle of T[S] loses 1, and every member of 𝒯7 loses 3."""
    triangles = triangle_constraints(tournament, nodes)

    def violated(x: Sequence[int], one: int) -> Iterator[Fact]:
        yield from triangles(x, one)
        for member in light_members_of_t7(tournament, nodes, x, one):
            yield Fact(dict.fromkeys(descending(member), 1), 3)

    return violated


def light_members_of_t7(
    tournament: Tournament, nodes: Nodes, x: Sequence[int], one: int
) -> Iterator[Nodes]:
    """Some members of 𝒯7 with x(Q) < 3, if there are any and no triangle has x < 1.

    The nodes of such a Q with x < 1 hold a member of 𝒯5. Otherwise the triangle programme on them
    would be integral, and x(Q) would be at least mfvs(Q).
    """
    rising = sorted(descending(nodes), key=lambda v: x[v])
    if sum(x[v] for v in rising[:7]) >= 3 * one:
        return
    below = cache(lambda room: bitset(v for v in rising if x[v] < room))
    apexes, least, seen = tournament.apexes, x[rising[0]], set()

    def extended(five: Nodes) -> Nodes:
        """A light member Q of 𝒯7 that holds this member of 𝒯5, or 0.

        Q needs 3 deletions if its two new nodes *spoil* each transitive triple of the five: they
        form a triangle with two of its nodes, or together with one.
        """
        room = 3 * one - weight(x, five)
        if five in seen or room <= 2 * least:
            return 0
        seen.add(five)
        triples = [
            (a, b, c, apexes[a][b] | apexes[a][c] | apexes[b][c])
            for a, b, c in combinations(descending(five), 3)
            if not apexes[a][b] >> c & 1
        ]
        for sixth in descending(below((room + 1) // 2) & ~five):  # the lighter of the two
            six = five | 1 << sixth
            sevenths = below(room - x[sixth]) & ~six
            near = apexes[sixth]
            for a, b, c, spoilers in triples:
                if not spoilers >> sixth & 1:
                    sevenths &= spoilers | near[a] | near[b] | near[c]
            if sevenths:
                seventh = min(descending(sevenths), key=lambda v: x[v])
                return six | 1 << seventh
        return 0

    for u, v in scattered(combinations(descending(below(one)), 2)):  # one for each arc is plenty
        fives = members_of_t5(tournament, below(one), u, v)
        if member := next(filter(None, map(extended, fives)), 0):
            yield member
