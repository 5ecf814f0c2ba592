"""The engine's proofs as the parts of a certificate. The two sides share no class."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from tfvs.engine.exact import Table
from tfvs.engine.graph import Graph
from tfvs.engine.lemmas import Lemmas
from tfvs.engine.linear.facts import Fact
from tfvs.engine.race import Proof
from tfvs_checker.formats.lemmas import entries_of
from tfvs_checker.trusted.certificate import Block, Cycle, Deduction, Lemma, Part, Reach, Sum
from tfvs_checker.trusted.instance import Instance


def parts_of(
    instance: Instance, graph: Graph, proofs: Iterable[Proof], scale: int
) -> tuple[Part | Deduction, ...]:
    """One part for each proof. `graph` is the instance with weights `scale` times as large."""
    # Without added arcs, before(v) is exactly the other nodes to which v has no arc.
    complete = any(
        before | out | 1 << v != graph.everything
        for v, (before, out) in enumerate(zip(graph.before, instance.out, strict=True))
    )
    parts: list[Part | Deduction] = []
    for proof in proofs:
        names = tuple(instance.names[v] for v in proof.nodes)
        share = names, Fraction(proof.unit, scale), tuple(proof.weights)
        if isinstance(proof, Table):
            parts.append(Part(*share, _entries(proof.lemmas), complete, proof.reversed))
        else:
            numbers = proof.facts()
            # Fact 0 is the assumption that the proof refutes, and has no entry.
            facts = [_entry(fact, numbers, complete) for fact in numbers if numbers[fact]]
            parts.append(Deduction(*share, proof.units_lost, facts))
    return tuple(parts)


def _entries(lemmas: Lemmas) -> list[Lemma | Reach]:
    return entries_of(lemmas.sets, lemmas.bounds, lemmas.hints, lemmas.ends, lemmas.reaches)


def _entry(fact: Fact, numbers: Mapping[Fact, int], complete: bool) -> Cycle | Block | Sum:
    """A fact as a certificate states it. The last premise of a sum is its own opposite."""
    nodes, coefficients = tuple(fact.terms), tuple(fact.terms.values())
    if table := fact.table:
        return Block(nodes, coefficients, _entries(table.lemmas), complete, table.reversed)
    if not fact.summands:
        return Cycle(nodes)
    premises = *(numbers[premise] for premise, _ in fact.summands), numbers[fact]
    multipliers = *(multiplier for _, multiplier in fact.summands), fact.opposite
    return Sum(nodes, coefficients, fact.bound, premises, multipliers)
