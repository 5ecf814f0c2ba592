"""A small exact solver for tournaments: some node of each triangle must go."""

import sys

header, *lines = (line.split() for line in sys.stdin if not line.startswith("%"))
weights = [int(line.pop(0)) if header[2] == "10" else 1 for line in lines]
out = [{int(v) - 1 for v in line} for line in lines]
into = [{u for u, row in enumerate(out) if v in row} for v in range(len(out))]


def lightest(nodes: set[int], fixed: set[int], limit: int) -> list[int] | None:
    """A lightest solution that spares the fixed nodes, if one weighs less than the limit."""
    pairs = ((u, v) for u in nodes for v in out[u] & nodes)
    triangle = next(((u, v, z) for u, v in pairs for z in out[v] & into[u] & nodes), None)
    if triangle is None:
        return []
    best = None
    for v in sorted(
        set(triangle) - fixed, key=lambda v: (weights[v], abs(len(into[v]) - len(out[v])))
    ):
        if (
            weights[v] < limit
            and (rest := lightest(nodes - {v}, fixed, limit - weights[v])) is not None
        ):
            best = [v, *rest]
            limit = sum(weights[u] for u in best)
        fixed = fixed | {v}
    return best


for v in lightest(set(range(len(out))), set(), sum(weights) + 1) or []:
    print(v + 1)
