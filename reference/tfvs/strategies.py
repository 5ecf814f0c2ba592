"""Hypothesis strategies for instances, whose nodes are 1 to n. Needs the extra `hypothesis`."""

from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from tfvs_checker.conformance import families
from tfvs_checker.enumeration import Rows, is_quasi_transitive
from tfvs_checker.trusted.instance import Instance

__all__ = ["quasi_transitive_digraphs", "tournaments", "weights"]


def weights(*, fractional: bool = True, max_value: int = 10**30) -> st.SearchStrategy[Fraction]:
    """Non-negative weights: zero, small, huge, nearly equal to `max_value`, and fractions."""
    kinds = [
        st.integers(0, min(5, max_value)).map(Fraction),
        st.integers(0, max_value).map(Fraction),
        st.integers(max(max_value - 3, 0), max_value).map(Fraction),
    ]
    if fractional:
        kinds.append(st.fractions(0, min(10, max_value), max_denominator=12))
    return st.one_of(kinds)


@st.composite
def tournaments(
    draw: st.DrawFn,
    *,
    min_nodes: int = 0,
    max_nodes: int = 9,
    ties: bool = False,
    weights: st.SearchStrategy[Fraction | int] | None = None,
) -> Instance[int]:
    """Tournaments on the nodes 1 to n, which shrink towards the transitive one.

    With `ties`, some pairs have an arc each way. Without a strategy for `weights`, all are 1.
    """
    n = draw(st.integers(min_nodes, max_nodes))
    out = [0] * n
    one_way = ["forward", "backward"]
    arcs = st.sampled_from([*one_way * 3, "both"] if ties else one_way)  # 1 choice in 7 is a tie
    for u, v in combinations(range(n), 2):
        choice = draw(arcs)
        if choice != "backward":
            out[u] |= 1 << v
        if choice != "forward":
            out[v] |= 1 << u
    return _weighted(draw, out, weights)


@st.composite
def quasi_transitive_digraphs(
    draw: st.DrawFn,
    *,
    min_nodes: int = 0,
    max_nodes: int = 9,
    ties: bool = False,
    weights: st.SearchStrategy[Fraction | int] | None = None,
) -> Instance[int]:
    """Quasi-transitive digraphs. The arguments are those of `tournaments`."""
    rng = draw(st.randoms(use_true_random=False))
    out = families.quasi_transitive(draw(st.integers(min_nodes, max_nodes)), rng)
    for _ in range(len(out) if ties else 0):
        tied = families.with_ties(out, rng, draw(st.integers(0, 1)))
        if is_quasi_transitive(tied):
            out = tied
    order = draw(st.permutations(range(len(out))))
    return _weighted(draw, families.instance_of(out, [1] * len(out), order).out, weights)


def _weighted(
    draw: st.DrawFn, out: Rows, weights: st.SearchStrategy[Fraction | int] | None
) -> Instance[int]:
    return families.instance_of(out, [1 if weights is None else draw(weights) for _ in out])
