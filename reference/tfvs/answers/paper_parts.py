"""Run the reference on an instance, and turn its run into tables and a trace."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from tfvs import paper
from tfvs.answers.trace import Trace
from tfvs.engine.exact import Search, Table
from tfvs.engine.graph import Graph
from tfvs.engine.tasks import finish
from tfvs.paper.algorithm2 import Run
from tfvs.paper.work import require_few_nodes
from tfvs_checker.trusted import certificate
from tfvs_checker.trusted.errors import LimitReached
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import number_text


def paper_digraph(out: Sequence[int]) -> paper.Digraph:
    """An instance's rows as the reference takes it: nodes are positions."""
    arcs = frozenset((u, v) for u, row in enumerate(out) for v in members(row))
    return paper.Digraph(frozenset(range(len(out))), arcs)


def run_paper(
    instance: Instance, graph: Graph, scale: int, method: str, k: int
) -> tuple[frozenset[int], list[Table], certificate.RunRecord, Trace]:
    """F_out, a table for each charge and for the residual, the run's record, and its trace."""
    algorithm = paper.algorithm2 if method == "paper" else paper.modified_algorithm2
    try:
        require_few_nodes(len(graph))
        weights = dict(enumerate(instance.weights))
        run = paper.solve_quasi_transitive(paper_digraph(instance.out), weights, k, algorithm)
    except paper.TooMuchWork as error:
        raise LimitReached(
            f"{error}. The methods auto, exact and fast have no such limit"
        ) from None

    def table(shares: Mapping[int, Fraction]) -> Table:
        scaled = {v: int(share * scale) for v, share in shares.items()}
        return finish(Search(graph.induced(shares, scaled)).run())

    tables = [table(dict.fromkeys(charge.nodes, charge.delta)) for charge in run.charges]
    tables.append(table(run.residual.weights))
    colouring = run.residual.colouring
    record = certificate.RunRecord(
        method,
        k,
        tuple(tuple(instance.names[v] for v in nodes) for nodes in colouring.classes),
        tuple(instance.names[v] for v in sorted(colouring.clique)),
    )
    return run.feedback_set, tables, record, _trace(instance, run)


def _trace(instance: Instance, run: Run) -> Trace:
    def names(nodes: Iterable[int]) -> list[str]:
        return [instance.names[v] for v in nodes]

    exact = run.residual
    return {
        "charges": [
            {"nodes": names(sorted(charge.nodes)), "delta": number_text(charge.delta)}
            for charge in run.charges
        ],
        "removed": names(sorted(run.removed)),
        "residual": {instance.names[v]: number_text(w) for v, w in exact.weights.items()},
        "classes": [names(nodes) for nodes in exact.colouring.classes],
        "clique": names(sorted(exact.colouring.clique)),
        "states": [
            {"state": list(s.state), "value": number_text(s.value), "pred": instance.names[s.node]}
            for s in exact.optimum.steps
        ],
        "exact": names(sorted(exact.optimum.feedback_set)),
        "output": names(sorted(run.feedback_set)),
    }
