"""What a solver may be sent, and the defaults."""

from dataclasses import dataclass

MAX_NODES, MAX_WEIGHT, CASES = 260, 10**30, 3000


@dataclass(frozen=True)
class Settings:
    """The classes of digraph and of weight, and the caps on both."""

    unweighted: bool = False
    fractional: bool = False
    ties: bool = False
    quasi_transitive: bool = False
    hard: bool = False
    max_nodes: int = MAX_NODES
    max_weight: int = MAX_WEIGHT
    digraphs: bool = False
