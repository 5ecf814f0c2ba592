"""Are the arguments what the proofs take them for? Python does not enforce an annotation.

These functions only read and raise, which the translator confirms before it leaves them out.
"""

from collections.abc import Collection

from tfvs.paper.digraph import Digraph, Nodes, Tournament, Weights


def require_tournament(digraph: Digraph) -> None:
    if not isinstance(digraph, Tournament):  # whose constructor has tested this
        for u in digraph.nodes:
            for v in digraph.nodes:
                if u < v and ((u, v) in digraph.arcs) == ((v, u) in digraph.arcs):
                    raise ValueError(
                        f"not a tournament: {u} and {v} need exactly one arc between them. "
                        "solve_quasi_transitive takes ties and missing arcs"
                    )


def require_subtournament(digraph: Digraph, nodes: Nodes) -> None:
    require_tournament(digraph)
    if not nodes <= digraph.nodes:
        raise ValueError(f"{min(nodes - digraph.nodes)} is no node of the tournament")


def require_unbounded(digraph: Digraph, weights: Weights) -> None:
    """A Fraction keeps the NumPy integers that it was made from, and those wrap around."""
    for v in digraph.nodes:
        if type(weights[v].numerator) is not int or type(weights[v].denominator) is not int:
            raise ValueError(f"node {v} needs an exact weight: make its Fraction from an int")


def require_collections(classes: Collection[Collection[int]]) -> None:
    """The classes are read twice, and an iterator would be empty the second time."""
    if not isinstance(classes, Collection) or [c for c in classes if not isinstance(c, Collection)]:
        raise TypeError("the colour classes must be lists, tuples or sets, and no iterators")
