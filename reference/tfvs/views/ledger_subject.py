"""The reference in the form that the checker's ledger takes, since the checker cannot import it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from hashlib import sha256
from pathlib import Path

import tfvs_checker
from tfvs import paper
from tfvs.answers.paper_parts import paper_digraph
from tfvs.paper import lemma8
from tfvs.paper.corollary5 import ExactRun
from tfvs_checker.claims.implementation import Call, Weights
from tfvs_checker.enumeration import Rows
from tfvs_checker.referee.run import Charge, ReportedRun, State, mask


class Reference:
    """An `Implementation`. Nodes are the positions of the rows."""

    def triangle_digraph(self, out: Rows) -> Rows:
        return _rows(paper.triangle_digraph(paper_digraph(out)))

    def deletions(self, out: Rows) -> int:
        return paper.mfvs(_tournament(tuple(out)), frozenset(range(len(out))))

    def k_for(self, epsilon: Fraction) -> int:
        return paper.k_for(epsilon)

    def colouring(self, out: Rows) -> tuple[Sequence[Sequence[int]], Collection[int]]:
        found = paper.optimal_colouring(_tournament(tuple(out)))
        return found.classes, found.clique

    def colour_bound(self, k: int) -> int:
        return paper.colour_bound(k)

    def prefix_length(self, out: Rows, ordered: Sequence[int], v: int) -> int:
        return lemma8.prefix_length(_tournament(tuple(out)), ordered, v)

    def in_family(self, out: Rows, k: int) -> bool:
        return paper.in_family(_tournament(tuple(out)), frozenset(range(len(out))), k)

    def family_member(self, out: Rows, transitive: Sequence[int], k: int) -> Collection[int]:
        return paper.family_member(_tournament(tuple(out)), transitive, k)

    def completion(self, out: Rows) -> Rows:
        return _rows(paper.completion(paper_digraph(out)))

    def cyclic(self, n: int) -> Rows:
        return _rows(paper.regular_cyclic_tournament(n))

    def exact(self, out: Rows, weights: Weights) -> ReportedRun:
        return _solved(paper.solve_exactly(_tournament(tuple(out)), dict(enumerate(weights))))

    def approximate(self, out: Rows, call: Call) -> ReportedRun:
        modified = partial(paper.modified_algorithm2, large_first=call.large_first)
        run = paper.solve_quasi_transitive(
            paper_digraph(out),
            dict(enumerate(call.weights)),
            call.k,
            modified if call.modified else paper.algorithm2,
        )
        return replace(
            _solved(run.residual),
            charges=[Charge(mask(charge.nodes), charge.delta) for charge in run.charges],
            output=mask(run.feedback_set),
            removed=mask(run.removed),
        )


def fingerprint() -> str:
    """Changes with the reference or its tests, so that no sweep resumes from stale results."""
    claims = Path(tfvs_checker.__file__).with_name("claims")
    files = [*sorted(Path(paper.__file__).parent.glob("*.py")), Path(__file__)]
    files += [claims / "runs.py", claims / "subject.py", claims / "sweep.py"]
    files += sorted(claims.with_name("referee").glob("*.py"))
    return sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@lru_cache(maxsize=1)
def _tournament(out: tuple[int, ...]) -> paper.Tournament:
    digraph = paper_digraph(out)
    return paper.Tournament(digraph.nodes, digraph.arcs)


def _rows(digraph: paper.Digraph) -> Rows:
    place = {v: i for i, v in enumerate(sorted(digraph.nodes))}
    rows = [0] * len(place)
    for u, v in digraph.arcs:
        rows[place[u]] |= 1 << place[v]
    return rows


def _solved(run: ExactRun) -> ReportedRun:
    """A run of Algorithm 1 on its own as the referee takes it: no charges, and nothing removed."""
    exact, colouring = mask(run.optimum.feedback_set), run.colouring
    states = [State(step.state, step.value, step.node) for step in run.optimum.steps]
    return ReportedRun(
        [], exact, 0, run.weights, colouring.classes, mask(colouring.clique), states, exact
    )
