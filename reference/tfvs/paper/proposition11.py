"""Proposition 11: the regular cyclic tournament."""

from tfvs.paper.digraph import Tournament


def regular_cyclic_tournament(n: int) -> Tournament:
    """Proposition 11's R_n for n = 2m+1: i → j if and only if (j − i) mod n ∈ {1, …, m}.

    >>> sorted(regular_cyclic_tournament(3).arcs)
    [(0, 1), (1, 2), (2, 0)]
    """
    if n < 1 or n % 2 == 0:
        raise ValueError("the regular cyclic tournament has an odd number of nodes")
    arcs = frozenset((i, (i + step) % n) for i in range(n) for step in range(1, n // 2 + 1))
    return Tournament(frozenset(range(n)), arcs)
