"""The earlier algorithms of the paper's Table 1, one module an algorithm.

They are reconstructions: each run is certified, and none is proved in Coq. They are reached through
`tfvs.solve`, and nothing here is public.

Sets of nodes are bitsets, and the weights have been scaled to integers. Every other number is an
exact fraction. Where a programme has several optimal solutions, HiGHS chooses among them.
"""

from dataclasses import dataclass
from fractions import Fraction

__all__: list[str] = []


@dataclass(frozen=True)
class Promise:
    """`limit` is the number of nodes at which the hardest tournaments take a minute or two."""

    guarantee: Fraction
    limit: int


METHODS = {
    "cai-2001": Promise(Fraction(5, 2), 300),
    "mnich-2016": Promise(Fraction(7, 3), 80),
    "aprile-2023": Promise(Fraction(7, 3), 45),
    "lokshtanov-2020": Promise(Fraction(2), 45),
    "lokshtanov-2020-deterministic": Promise(Fraction(2), 45),
}

# One long upset puts every node between its ends in a triangle, and adds little work. So up to
# MAX_NODES, a limit counts only the nodes still in a triangle without the HUBS busiest nodes.
MAX_NODES, HUBS = 300, 3
