"""w(F) ≤ 2·mfvs(T, w), by splitting at a pivot that an optimal set keeps.

With random pivots the time is polynomial, and the ratio may be missed. With all pivots the ratio is
certain, and the time is n^O(log n).

Daniel Lokshtanov, Pranabendu Misra, Joydeep Mukherjee, Fahad Panolan, Geevarghese Philip and Saket
Saurabh, *2-approximating feedback vertex set in tournaments*, SODA 2020.
"""

from functools import cache
from random import Random

from tfvs.engine.bits import bitset, descending, lowest
from tfvs.table1.tournament import Approximation, Nodes, Phase, Tournament, Weights, weight

SMALL, PIVOTS = 10, 25  # the authors' constants


def lokshtanov_et_al(tournament: Tournament, weights: Weights, rng: Random | None) -> Approximation:
    """Without `rng`, the deterministic form. The phases are those of the outermost call.

    Two shortcuts are ours. Nodes in no triangle are dropped, which changes no feedback vertex set.
    And a call is given up once its answer is sure to be too heavy for its caller to choose.
    """
    out, into = tournament.out, tournament.into

    def lightest(nodes: Nodes, w: Weights, ceiling: int, phases: list[Phase]) -> Nodes:
        """The lightest candidate for T[S], if it weighs less than the ceiling, or else all of S."""
        best = nodes
        nodes = tournament.in_triangles(nodes)
        if _packed(tournament, w, nodes) >= ceiling:
            return best
        n = nodes.bit_count()
        if n <= SMALL:
            best = _exactly(tournament, w, nodes)
            phases.append(Phase("solved exactly", best, weight(w, best)))
            return best
        tournament.look("trying pivots")

        def offer(removed: Nodes, residual: Weights, *parts: Nodes) -> None:
            """A candidate: these nodes, and an answer for each part under the residual weights."""
            nonlocal best, ceiling
            for part in parts:
                removed |= lightest(part & ~removed, residual, ceiling - weight(w, removed), [])
            if weight(w, removed) < ceiling:
                best, ceiling = removed, weight(w, removed)
                phases.append(Phase("lightest candidate so far", removed, weight(w, removed)))

        # This candidate is within 2 if an optimal set has two thirds of the nodes.
        light = sorted(descending(nodes), key=lambda v: (w[v], v))[: n // 6]
        phases.append(Phase("lightest sixth", bitset(light), w[light[-1]]))
        offer(bitset(light), [each - w[light[-1]] for each in w], nodes)

        # Otherwise that set keeps many of the pivots, and each of those gives a candidate within 2.
        # A pivot has at most 8/9 of the nodes on either side, which keeps the recursion shallow.
        scores = {p: (out[p] & nodes).bit_count() for p in sorted(descending(nodes))}
        pivots = [p for p, score in scores.items() if 9 * max(score, n - 1 - score) <= 8 * n]
        for p in rng.choices(pivots, k=PIVOTS) if rng else pivots:
            phases.append(Phase("pivot", 1 << p))
            removed, residual = _clear_triangles(tournament, w, nodes, p)
            offer(removed, residual, into[p] & nodes, out[p] & nodes)
        return best

    phases: list[Phase] = []
    return Approximation(lightest(tournament.nodes, weights, sum(weights) + 1, phases), phases)


def _clear_triangles(
    tournament: Tournament, weights: Weights, nodes: Nodes, p: int
) -> tuple[Nodes, Weights]:
    """Local ratio on the triangles through p: a set that keeps p loses one of the other two.

    Returns the nodes that this removes, and the residual weights.
    """
    residual, remaining = list(weights), nodes
    for u in descending(tournament.out[p] & nodes):
        while remaining >> u & 1 and (apexes := tournament.apexes[p][u] & remaining):
            lighter, heavier = sorted((u, lowest(apexes)), key=lambda v: (residual[v], v))
            residual[heavier] -= residual[lighter]
            remaining ^= 1 << lighter
    return nodes ^ remaining, residual


def _packed(tournament: Tournament, weights: Weights, nodes: Nodes) -> int:
    """A lower bound on mfvs(T[S], w), by local ratio on triangles."""
    residual, total = list(weights), 0
    for u in descending(nodes):
        for v in descending(tournament.out[u] & nodes):
            ends = 1 << u | 1 << v
            while nodes & ends == ends and (apexes := tournament.apexes[u][v] & nodes):
                triangle = u, v, lowest(apexes)
                delta = min(residual[z] for z in triangle)
                total += delta
                for z in triangle:
                    residual[z] -= delta
                    if not residual[z]:
                        nodes ^= 1 << z
    return total


def _exactly(tournament: Tournament, weights: Weights, nodes: Nodes) -> Nodes:
    """A lightest solution by Lemma 9: an acyclic set is a node v and an acyclic set beating v."""

    @cache
    def heaviest(inside: Nodes) -> tuple[int, Nodes]:
        best = 0, 0
        for v in descending(inside):
            value, kept = heaviest(inside & tournament.into[v])
            best = max(best, (value + weights[v], kept | 1 << v))
        return best

    return nodes ^ heaviest(nodes)[1]
