"""The paper line by line, in exact rationals, one module a result.

Ebrahim Ghorbani and Matthias Mnich, *A deterministic (2+ε)-approximation for directed
feedback vertex sets in tournaments* (2026).

Nodes are integers. One rule breaks every tie: **the first in numerical order wins**, and
sets of equal size are compared as sorted tuples. docs/runs.md spells it out for each step.

Coq proves the very source of the algorithms, so it keeps to the subset of Python in docs/proof.md.
"""

from tfvs.paper.algorithm1 import algorithm1
from tfvs.paper.algorithm2 import algorithm2, k_for
from tfvs.paper.corollary5 import solve_exactly
from tfvs.paper.digraph import Digraph, Tournament
from tfvs.paper.family import in_family, mfvs
from tfvs.paper.proposition6 import optimal_colouring
from tfvs.paper.proposition7 import family_member
from tfvs.paper.proposition10 import modified_algorithm2
from tfvs.paper.proposition11 import regular_cyclic_tournament
from tfvs.paper.theorem2 import completion, solve_quasi_transitive
from tfvs.paper.theorem3 import colour_bound
from tfvs.paper.triangles import triangle_digraph
from tfvs.paper.work import TooMuchWork

__all__ = [
    "Digraph",
    "TooMuchWork",
    "Tournament",
    "algorithm1",
    "algorithm2",
    "colour_bound",
    "completion",
    "family_member",
    "in_family",
    "k_for",
    "mfvs",
    "modified_algorithm2",
    "optimal_colouring",
    "regular_cyclic_tournament",
    "solve_exactly",
    "solve_quasi_transitive",
    "triangle_digraph",
]
