"""About how long the kernel takes over a proof. A check cannot pause, so a limit must foresee it.

The constants are seconds, as measured on real rankings, and rounded up.
"""

from collections.abc import Iterable

from tfvs.engine.exact import Table
from tfvs.engine.race import Proof

HINT = 1e-6  # one hint of a table on a few nodes
DOUBLING = 2_000  # nodes, at which the sets are so long that a hint takes twice that
NODE = 1.5e-5  # one node of a table: its share of the weights, and its row
PAIR = 3e-8  # one pair of a table's nodes, as the kernel builds its relation
SUMMAND = 6e-6  # one summand of a deduction
SET_NODE = 4e-6  # one node of the instance, to confirm that a set leaves no cycle


def check_seconds(proofs: Iterable[Proof]) -> float:
    seconds = 0.0
    for proof in proofs:
        if isinstance(proof, Table):
            seconds += _table_seconds(proof)
            continue
        for fact in proof.facts():
            seconds += _table_seconds(fact.table) if fact.table else SUMMAND * len(fact.summands)
    return seconds


def _table_seconds(table: Table) -> float:
    n, hints = len(table.nodes), len(table.lemmas.hints)
    return HINT * hints * (1 + n / DOUBLING) + NODE * n + PAIR * n * n
