"""The paper's claims, tested on the run that a certificate records.

This is outside the kernel. It runs only after the kernel has accepted the parts, and it can turn
"verified" into "rejected" but never the other way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import lcm

from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import Certificate, Deduction, Part, RunRecord
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import number_text


@dataclass(frozen=True)
class Finding:
    """One claim about one run or one tournament, and whether it holds there."""

    name: str
    holds: bool
    statement: str


def audit(
    instance: Instance, certificate: Certificate, run: RunRecord, judged: Sequence[int]
) -> tuple[Finding, ...]:
    """The run's ratio is a finding only if the set that is `judged` is the run's own.

    Raises kernel.Rejected if the run names unknown nodes.
    """
    *charges, residual = _tables(instance, certificate)
    nodes = kernel.positions(instance, residual.nodes)
    before, _ = kernel.relation(kernel.induced(instance.out, nodes), residual.complete)
    place = {name: v for v, name in enumerate(residual.nodes)}
    if not place.keys() >= {*run.clique, *(name for names in run.classes for name in names)}:
        raise kernel.Rejected("the run colours a node outside its residual")
    classes = [[place[name] for name in names] for names in run.classes]
    clique = [place[name] for name in run.clique]

    charged = all(_is_charge(part, run) for part in charges)
    findings = [
        Finding(
            "charges",
            charged and _uses_all_weight(instance, certificate),
            f"each of the {len(charges)} charged sets needs k/(2k+1) of its nodes deleted, "
            "and the residual has the weight that they leave",
        ),
        *structure(before, classes, clique),
        _clique_bound(run),
    ]
    if set(judged) == set(kernel.positions(instance, certificate.solution)):
        holds = instance.weight_of(judged) <= (2 + Fraction(1, run.k)) * certificate.lower_bound
        statement = f"the weight is within 2+1/{number_text(run.k)} of the lower bound"
        findings.append(Finding("ratio", holds, statement))
    return tuple(findings)


def _tables(instance: Instance, certificate: Certificate) -> list[Part]:
    """The charges, and then the residual."""
    parts = list(certificate.parts)
    if looped := {instance.names[v] for v in instance.loops}:  # these go before the run starts
        parts = [p for p in parts if not (isinstance(p, Deduction) and set(p.nodes) == looped)]
    tables = [part for part in parts if isinstance(part, Part) and not part.reversed]
    if not tables or len(tables) < len(parts):
        raise kernel.Rejected("a run needs parts of version 1, with its residual as the last part")
    return tables


def _uses_all_weight(instance: Instance, certificate: Certificate) -> bool:
    """Whether the parts' shares add up to each node's whole weight.

    The kernel has seen that no node is charged past its weight, so the totals decide.
    """
    scale = lcm(*{part.unit.denominator for part in certificate.parts})
    units = (
        scale // part.unit.denominator * part.unit.numerator * sum(part.weights)
        for part in certificate.parts
    )
    return Fraction(sum(units), scale) == sum(instance.weights)


def _clique_bound(run: RunRecord) -> Finding:
    """The finding that the run has fewer colours than the paper's bound 2^e.

    That is a matter of bit length, so neither power is ever computed.
    """
    colours = len(run.classes)
    digits = colours.bit_length()
    if run.method == "modified":
        holds, source, bound = digits <= run.k, "Proposition 10", "2^k"
    else:
        holds, source, bound = max(digits - 1, 0).bit_length() < run.k, "Theorem 3", "2^(2^(k-1))"
    statement = f"the number of classes, {colours}, is below {bound}, as {source} says"
    return Finding("clique bound", holds, statement)


def structure(
    before: Sequence[int], classes: Sequence[Sequence[int]], clique: Sequence[int]
) -> Iterator[Finding]:
    """Proposition 6 and Lemma 8, for a tournament given by its in-neighbourhoods.

    On any other digraph both fail.
    """
    everything = (1 << len(before)) - 1

    def in_triangle(u: int, v: int) -> bool:
        u, v = (u, v) if before[v] >> u & 1 else (v, u)
        return bool(before[u] & ~before[v])

    rows = enumerate(zip(before, kernel.reverse(before), strict=True))
    tournament = all(into ^ out == everything ^ 1 << v for v, (into, out) in rows)
    partition = sorted(v for nodes in classes for v in nodes) == list(range(len(before)))
    yield Finding(
        "colouring",
        tournament
        and partition
        and not any(in_triangle(*pair) for nodes in classes for pair in combinations(nodes, 2))
        and len(set(clique)) == len(clique) == len(classes)
        and all(in_triangle(*pair) for pair in combinations(clique, 2)),
        f"the colouring of H(T) with {len(classes)} classes is proper, and matched by a clique",
    )
    yield Finding(
        "prefix lemma",
        tournament and partition and all(_has_prefixes(before, each) for each in classes if each),
        "in every class, the nodes that point to any one node form a prefix",
    )


def _has_prefixes(before: Sequence[int], nodes: Sequence[int]) -> bool:
    """Lemma 8 for one class: in its transitive order, those that beat any node are a prefix."""
    inside = sum(1 << v for v in nodes)
    prefixes = [0]
    for v in sorted(nodes, key=lambda v: (before[v] & inside).bit_count()):
        prefixes.append(prefixes[-1] | 1 << v)
    return all(row & inside == prefixes[(row & inside).bit_count()] for row in before)


def _is_charge(part: Part, run: RunRecord) -> bool:
    """Whether a part is a set that the loop may charge: by its shares, size and deletions."""
    size, k = len(part.nodes), run.k
    # Whether the size is 2^k, without computing that for a huge k.
    power = run.method == "modified" and size.bit_count() == 1 and size.bit_length() == k + 1
    return (
        set(part.weights) == {1}
        and (size in (2, 2 * k + 1) or power)
        and part.loss * (2 * k + 1) >= size * k
    )
