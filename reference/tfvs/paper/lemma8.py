"""Lemma 8, the prefix lemma: the nodes of a colour class that point to v are a prefix of it."""

from collections.abc import Sequence

from tfvs.paper.digraph import Tournament


def prefix_length(tournament: Tournament, ordered_class: Sequence[int], v: int) -> int:
    """Lemma 8's p(v): the largest r such that c_1, …, c_r all point to v."""
    return max(
        r
        for r in range(len(ordered_class) + 1)
        if frozenset(ordered_class[:r]) <= tournament.in_neighbours[v]
    )
