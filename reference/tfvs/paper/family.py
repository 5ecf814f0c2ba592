"""Section 1.2: the family 𝒯(2k+1) of tournaments on 2k+1 nodes that need k deletions."""

from tfvs.paper.digraph import Nodes, Tournament
from tfvs.paper.typed import require_subtournament


def needs_deletions(tournament: Tournament, nodes: Nodes, deletions: int) -> bool:
    """Whether mfvs(T[S]) ≥ deletions: no transitive set misses fewer nodes of S than that."""
    return not _has_transitive(tournament, nodes, len(nodes) - deletions + 1)


def mfvs(tournament: Tournament, nodes: Nodes) -> int:
    """mfvs(T[S]): the size of a smallest feedback vertex set, in time exponential in |S|."""
    require_subtournament(tournament, nodes)
    deletions = 0
    while needs_deletions(tournament, nodes, deletions + 1):
        deletions += 1
    return deletions


def in_family(tournament: Tournament, nodes: Nodes, k: int) -> bool:
    """Whether T[S] ∈ 𝒯(2k+1): |S| = 2k+1 and mfvs(T[S]) ≥ k.

    >>> from tfvs.paper import regular_cyclic_tournament
    >>> in_family(regular_cyclic_tournament(5), frozenset(range(5)), 2)
    True
    """
    require_subtournament(tournament, nodes)
    return len(nodes) == 2 * k + 1 and needs_deletions(tournament, nodes, k)


def _has_transitive(tournament: Tournament, nodes: Nodes, size: int) -> bool:
    """A transitive set is its last node v, and a transitive set of in-neighbours of v."""
    if size <= 2 or size > len(nodes):
        return size <= len(nodes)
    for v in nodes:
        earlier = nodes & tournament.in_neighbours[v]
        if len(earlier) >= size - 1 and _has_transitive(tournament, earlier, size - 1):
            return True
    return False
