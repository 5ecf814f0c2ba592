"""Brute force that shares nothing with the product, and the instances that many tests use."""

from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from pathlib import Path
from random import Random

from hypothesis import strategies as st

from tfvs import Instance, paper, strategies
from tfvs.answers.engine_parts import parts_of
from tfvs.engine.linear.branching import BranchAndCut
from tfvs.engine.tasks import finish, within
from tfvs.solving import engine_graph
from tfvs_checker.conformance import families
from tfvs_checker.formats.options import Options
from tfvs_checker.reading import parse_bytes
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.oracle import narrow

ROOT = Path(__file__).parent.parent
FAULTS = ROOT / "proofs_tests/samples/faults"  # small inputs on which a release went wrong
TRIANGLE = "3 3 0\n2\n3\n1\n"


def is_feedback_set(instance, removed):
    sorter = TopologicalSorter()
    for u, v in instance.arcs():
        if u not in removed and v not in removed:
            sorter.add(v, u)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True


def weight(instance, nodes):
    return sum(
        (w for v, w in zip(instance.nodes, instance.weights, strict=True) if v in nodes),
        Fraction(0),
    )


def brute_force(instance):
    sets = [
        s for size in range(len(instance.nodes) + 1) for s in combinations(instance.nodes, size)
    ]
    sets.sort(key=lambda s: weight(instance, s))
    return weight(instance, next(s for s in sets if is_feedback_set(instance, s)))


def optimum(instance):
    """By Z3, with no time limit."""
    *_, bounds = narrow(instance, None)
    assert bounds.lower == bounds.upper
    return bounds.lower


def as_tournament(instance):
    arcs = frozenset(instance.arcs())
    weights = dict(zip(instance.nodes, instance.weights, strict=True))
    return paper.Tournament(frozenset(instance.nodes), arcs), weights


def generated(family, n, weights="unit", seed=0):
    return families.generate(family, n, weights, True, Random(seed))


def parse(content, **options):
    data = content.encode() if isinstance(content, str) else content
    (instance,) = parse_bytes(data, Options(**options))
    return instance


WEIGHTS = strategies.weights()
tournaments = strategies.tournaments(max_nodes=8, weights=WEIGHTS)
solvable = st.one_of(
    tournaments,
    strategies.tournaments(min_nodes=5, max_nodes=9),
    strategies.tournaments(max_nodes=8, ties=True, weights=WEIGHTS),
    strategies.quasi_transitive_digraphs(max_nodes=8, ties=True, weights=WEIGHTS),
)


@st.composite
def digraphs(draw):
    n = draw(st.integers(0, 8))
    pairs = [(u, v) for u in range(n) for v in range(n) if u != v]
    arcs = [pair for pair in pairs if draw(st.integers(0, 2)) == 0]
    return Instance.from_arcs(arcs, nodes=range(n), weights={v: draw(WEIGHTS) for v in range(n)})


def deduced(instance, work=10**9):
    """A certificate from branch and cut alone, which stops after so much work on a component."""
    graph, scale = engine_graph(instance, any_digraph=True)
    positive = graph.induced(v for v in range(len(graph)) if graph.weights[v])
    removed, proofs = [v for v in range(len(graph)) if not graph.weights[v]], []
    for component in positive.components():
        search = BranchAndCut(component)
        finish(within(work, search.run()))
        removed += component.identify(component.everything ^ search.kept)
        proofs += filter(None, [search.proof])
    bound = Fraction(sum(proof.loss for proof in proofs), scale)
    ratio = instance.weight_of(removed) / bound if bound else Fraction(1)
    names = tuple(instance.names[v] for v in removed)
    return Certificate(names, ratio, bound, parts_of(instance, graph, proofs, scale))
