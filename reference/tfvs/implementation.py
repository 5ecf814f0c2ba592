"""The reference in the form that the checker's ledger takes, since the checker cannot import it."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

import tfvs_checker
from tfvs import paper
from tfvs.paper import lemma8
from tfvs.paper_run import paper_digraph
from tfvs_checker.claims.subject import Approximation
from tfvs_checker.enumeration import Rows


class Reference:
    """An `Implementation`. Nodes are the positions of the rows."""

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

    def exact(self, out: Rows, weights: Sequence[int]) -> Collection[int]:
        run = paper.solve_exactly(_tournament(tuple(out)), dict(enumerate(map(Fraction, weights))))
        return run.optimum.feedback_set

    def approximate(
        self, out: Rows, weights: Sequence[int], k: int, modified: bool
    ) -> Approximation:
        algorithm = paper.modified_algorithm2 if modified else paper.algorithm2
        exact = dict(enumerate(map(Fraction, weights)))
        run = paper.solve_quasi_transitive(paper_digraph(out), exact, k, algorithm)
        return Approximation(run.feedback_set, run.residual.tournament.nodes)


def fingerprint() -> str:
    """Changes with the reference or its tests, so that no sweep resumes from stale results."""
    claims = Path(tfvs_checker.__file__).with_name("claims")
    files = [*sorted(Path(paper.__file__).parent.glob("*.py")), Path(__file__)]
    files += [claims / "subject.py", claims / "sweep.py"]
    return sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@lru_cache(maxsize=1)
def _tournament(out: tuple[int, ...]) -> paper.Tournament:
    digraph = paper_digraph(out)
    return paper.Tournament(digraph.nodes, digraph.arcs)


def _rows(digraph: paper.Digraph) -> Rows:
    return [sum(1 << v for tail, v in digraph.arcs if tail == u) for u in sorted(digraph.nodes)]
