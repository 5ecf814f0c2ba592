"""w(F) ≤ 5/2·mfvs(T, w), by local ratio on 𝒯5 and then one integral programme.

𝒯5 is the family of the tournaments on 5 nodes that need 2 deletions.

Mao-Cheng Cai, Xiaotie Deng and Wenan Zang, *An approximation algorithm for feedback vertex sets in
tournaments*, SIAM Journal on Computing 30 (2001).
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from tfvs.engine.bits import bitset, descending
from tfvs.table1.programme import minimise
from tfvs.table1.rounding import at_least, packing, triangle_constraints
from tfvs.table1.tournament import Approximation, Nodes, Phase, Tournament, Weights


def cai_deng_zang(tournament: Tournament, weights: Weights) -> Approximation:
    """A charge of δ on a member of 𝒯5 costs the answer at most 5δ, and the optimum 2δ."""
    residual = list(weights)
    remaining = bitset(v for v in descending(tournament.nodes) if residual[v])
    charges = []
    # The remaining nodes only get fewer, so one pass over the arcs leaves no member.
    for u, v in combinations(range(len(weights)), 2):
        while member := next(members_of_t5(tournament, remaining, u, v), 0):
            delta = min(residual[z] for z in descending(member))
            charges.append((member, Fraction(delta)))
            for z in descending(member):
                residual[z] -= delta
            remaining ^= bitset(z for z in descending(member) if not residual[z])

    removed = tournament.nodes ^ remaining
    exact = solve_t5_free(tournament, residual, remaining)
    phases = [Phase("charge", member, delta) for member, delta in charges]
    phases += Phase("no weight left", removed), *exact.phases
    return Approximation(removed | exact.feedback_set, phases, [*charges, *exact.packing])


def solve_t5_free(tournament: Tournament, weights: Weights, nodes: Nodes) -> Approximation:
    """A lightest feedback vertex set of a 𝒯5-free T[S]. It weighs at most a third of w(S).

    Every vertex of its triangle programme is integral, and x = 1/3 is feasible.
    """
    if not (nodes := tournament.in_triangles(nodes)):
        return Approximation(0, [])
    optimum = minimise(weights, triangle_constraints(tournament, nodes), tournament.look)
    taken = at_least(Fraction(1), optimum, nodes)
    phases = Phase("programme", nodes, optimum.value), Phase("taken at 1", taken)
    return Approximation(taken, phases, packing(optimum))


def members_of_t5(tournament: Tournament, nodes: Nodes, u: int, v: int) -> Iterator[Nodes]:
    """The members of 𝒯5 inside S in which the arc between u and v lies in two triangles.

    Every member has such an arc, since it has four triangles or more on its ten arcs. With the
    triangles uva and uvb, a fifth node must close one triangle without u and one without v.
    """
    apexes = tournament.apexes
    if nodes >> u & 1 and nodes >> v & 1:
        tournament.look("searching for members of 𝒯5")
        for a, b in combinations(descending(apexes[u][v] & nodes), 2):
            both = (apexes[v][a] | apexes[v][b]) & (apexes[u][a] | apexes[u][b])
            if fifths := (apexes[a][b] | both) & nodes:
                four = bitset((u, v, a, b))
                yield from (four | 1 << z for z in descending(fifths & ~four))
