"""What a solver may be sent, and the defaults."""

from dataclasses import dataclass

MAX_NODES, MAX_WEIGHT, CASES = 260, 10**30, 3000
RUN_CASES = 600  # the claim of an algorithm is so strong that its faults show in far fewer cases
PAST_WORDS = 17, 33, 65  # nodes, one more than a mask of 16, 32 or 64 bits holds


def run_nodes(k: int) -> int:
    """Room for a charged set and a cycle beside it, in a size that a plain program bears."""
    return min(max(10, 2 * k + 4), 16)


@dataclass(frozen=True)
class Settings:
    """The classes of digraph and of weight, and the caps on both.

    The claim of an algorithm also gets cases of the sizes `past_words`, whatever `max_nodes`.
    """

    unweighted: bool = False
    fractional: bool = False
    ties: bool = False
    quasi_transitive: bool = False
    hard: bool = False
    max_nodes: int = MAX_NODES
    max_weight: int = MAX_WEIGHT
    digraphs: bool = False
    past_words: tuple[int, ...] = ()
