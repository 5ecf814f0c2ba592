"""Arguments outside the theorems' hypotheses are refused. Each of these once got a wrong answer."""

from fractions import Fraction

import numpy as np
import pytest

from tfvs import paper

TRIANGLE = paper.regular_cyclic_tournament(3)
ONES = dict.fromkeys(range(3), Fraction(1))
SINGLES = [[0], [1], [2]]
WEIGHTED = [
    lambda t, w: paper.algorithm1(t, w, SINGLES),
    lambda t, w: paper.algorithm2(t, w, 1),
    lambda t, w: paper.modified_algorithm2(t, w, 1),
    paper.solve_exactly,
]
UNWEIGHTED = [
    lambda t, _: paper.mfvs(t, t.nodes),
    lambda t, _: paper.in_family(t, t.nodes, 1),
    lambda t, _: paper.optimal_colouring(t),
]


@pytest.mark.parametrize("function", WEIGHTED + UNWEIGHTED)
@pytest.mark.parametrize("arcs", [{(0, 1), (0, 2)}, {(0, 1), (1, 0), (0, 2), (1, 2)}])
def test_a_digraph_that_is_no_tournament(function, arcs):
    with pytest.raises(ValueError, match="not a tournament"):
        function(paper.Digraph(TRIANGLE.nodes, frozenset(arcs)), ONES)


def test_a_digraph_that_is_a_tournament_is_still_taken():
    digraph = paper.Digraph(TRIANGLE.nodes, TRIANGLE.arcs)
    assert paper.algorithm2(digraph, ONES, 2) == paper.algorithm2(TRIANGLE, ONES, 2)


@pytest.mark.parametrize(
    "function", [*WEIGHTED, lambda t, w: paper.solve_quasi_transitive(t, w, 1)]
)
def test_weights_that_would_wrap_around(function):
    weights = dict(enumerate(map(Fraction, np.array([100, 100, 1], np.int8))))
    with pytest.raises(ValueError, match="needs an exact weight"):
        function(TRIANGLE, weights)


@pytest.mark.parametrize("classes", [iter(SINGLES), [iter(each) for each in SINGLES]])
def test_classes_that_can_be_read_only_once(classes):
    with pytest.raises(TypeError, match="no iterators"):
        paper.algorithm1(TRIANGLE, ONES, classes)


def test_nodes_outside_the_tournament():
    with pytest.raises(ValueError, match="7 is no node"):
        paper.mfvs(TRIANGLE, frozenset({0, 7}))
