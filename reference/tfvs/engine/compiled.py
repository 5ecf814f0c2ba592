"""Each inner loop runs in C++, if that was built and the weights fit machine words, or in Python.

The twins take the same steps. Their work is counted by whether the weights fit, and never by which
twin runs, so the output does not depend on a compiler.
"""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from tfvs.engine.graph import Graph
from tfvs.engine.recurrence import Recurrence
from tfvs.engine.tuning import RECURRENCE_SPEED_UP, SPEED_UP
from tfvs.engine.walker import Walker

# The headers in cpp/ say why no sum or product overflows below these totals.
RECURRENCE_TOTAL = 1 << 61
WALKER_TOTAL = 1 << 36
WALKER_NODES = 1 << 15

module: ModuleType | None
try:
    module = import_module("tfvs.engine._compiled")
except ImportError:
    module = None


def recurrence(
    graph: Graph, weights: Sequence[int], grain: int, margin: int
) -> tuple[Recurrence, int]:
    """The recurrence's loop, and the multiple of Python's speed at which its work is counted."""
    fits = sum(weights) < RECURRENCE_TOTAL
    twin = module.Recurrence if module and fits else Recurrence
    return twin(graph, weights, grain, margin), RECURRENCE_SPEED_UP if fits else 1


def walker(graph: Graph, order: list[int], seed: int, slack: int) -> tuple[Walker, int]:
    """The local search's loop, and the multiple of Python's speed at which its work is counted."""
    fits = sum(graph.weights) < WALKER_TOTAL and len(graph) < WALKER_NODES
    twin = module.Walker if module and fits else Walker
    return twin(graph, order, seed, slack), SPEED_UP if fits else 1
