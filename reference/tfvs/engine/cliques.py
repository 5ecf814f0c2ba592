"""Proposition 6 on bitsets: a largest clique of H(T), by matching and König's theorem."""

from tfvs.engine.bits import highest
from tfvs.engine.graph import Graph

_NO_NODE = -1


def dilworth(graph: Graph) -> tuple[list[list[int]], int]:
    """An optimal colouring of H(T), as chains of the covering order, and a clique of that size."""
    n = len(graph)
    covered = [graph.everything ^ mask ^ 1 << u for u, mask in enumerate(graph.uncovered)]
    previous = [_NO_NODE] * n  # the matching: previous[u] is directly below u in its chain
    following = [_NO_NODE] * n
    unmatched = unseen = graph.everything
    reached = 0  # the nodes on the upper side that failed searches passed through
    for root in range(n):
        # Search depth first for an augmenting path. Whatever a failed search saw leads to no
        # unmatched node, now or later.
        path, open_nodes, passed = [root], unseen, 1 << root
        while path and not covered[path[-1]] & unmatched:
            if onward := covered[path[-1]] & open_nodes:
                open_nodes ^= 1 << highest(onward)
                path.append(following[highest(onward)])
                passed |= 1 << path[-1]
            else:
                path.pop()
        if not path:
            unseen, reached = open_nodes, reached | passed
            continue
        # Each node of the path takes the partner of the next, and the last an unmatched one.
        v = highest(covered[path[-1]] & unmatched)
        unmatched ^= 1 << v
        for u in reversed(path):
            following[v] = u
            previous[u], v = v, previous[u]

    chains = [[v] for v in range(n) if previous[v] == _NO_NODE]
    for chain in chains:
        while following[chain[-1]] != _NO_NODE:
            chain.append(following[chain[-1]])
    return chains, reached & unseen  # the nodes outside König's cover on both sides
