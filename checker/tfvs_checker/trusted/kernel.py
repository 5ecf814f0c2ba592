"""The kernel: does a certificate prove its claim about an instance?

It works on any digraph, checks inequalities, searches for nothing, and relies on none of the
paper's theorems. It follows docs/certificates.md section by section. A set of nodes is an integer
whose bit i stands for node i, and a digraph is the list of its nodes' sets of out-neighbours.

The argument in full:

1. Each part of a certificate takes a share of the weights, and proves that every feedback vertex
   set loses some amount of that share. It does so by a table or by a deduction.
2. The shares sum to at most w on every node, so those amounts add up to a lower bound L on the
   optimum.
3. A feedback vertex set F with w(F) ≤ ratio·L is within that ratio of the optimum.

Coq proves this very file, so it keeps to the subset of Python in docs/proof.md.
"""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from tfvs_checker.trusted.certificate import Block, Certificate, Cycle, Deduction, Lemma, Part, Sum
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt, number_text
from tfvs_checker.trusted.rejection import Cyclic as Cyclic
from tfvs_checker.trusted.rejection import Rejected as Rejected
from tfvs_checker.trusted.rejection import shortfall
from tfvs_checker.trusted.typed import (
    require_integers,
    require_names,
    require_rationals,
    require_typed_certificate,
    require_typed_instance,
    require_typed_parts,
)

BAND = 1000  # rows that are held as text at once; more would only cost memory


def verify(instance: Instance, certificate: Certificate) -> tuple[Fraction, Fraction]:
    """The solution's weight and the lower bound, if the certificate's claim is proved."""
    weight = feasible_weight(instance, positions(instance, certificate.solution))
    bound = lower_bound(instance, certificate)
    require_ratio(weight, bound, certificate.ratio)
    return weight, bound


def positions(instance: Instance, names: Sequence[str]) -> list[int]:
    """Section 1. The positions of named nodes, which must exist and differ."""
    require_names(names)
    for name in names:
        if name not in instance.index:
            raise Rejected(f"the instance has no node {excerpt(name)}")
    nodes = [instance.index[name] for name in names]
    require_positions(nodes, len(instance.out))
    require_distinct(nodes)
    return nodes


def feasible_weight(instance: Instance, solution: Sequence[int]) -> Fraction:
    """Section 2. The weight of a set whose removal leaves no cycle."""
    nodes = list(solution)
    require_integers(nodes)
    require_positions(nodes, len(instance.out))
    return removal_weight(instance, bitset(nodes))


def removal_weight(instance: Instance, removed: int) -> Fraction:
    require_typed_instance(instance)
    cycle = find_cycle(instance.out, first_nodes(len(instance.out)) & ~removed)
    if cycle:
        raise Cyclic(cycle)
    return rational_weight(removed, instance.weights)


def find_cycle(out: Sequence[int], nodes: int) -> list[int]:
    """A cycle among `nodes`, or [] if they have none.

    Walk along arcs. A node with no arc into `nodes` is on no cycle, so it is discarded.
    """
    path: list[int] = []
    on_path = 0
    onward = nodes
    while nodes and not onward & on_path:
        if onward:
            path.append(onward.bit_length() - 1)
            on_path ^= 1 << path[-1]
        else:
            nodes ^= 1 << path[-1]  # its bit in on_path no longer matters
            path.pop()
        onward = out[path[-1]] & nodes if path else nodes
    if not nodes:
        return []
    return path[path.index((onward & on_path).bit_length() - 1) :]


def lower_bound(instance: Instance, certificate: Certificate) -> Fraction:
    """Section 3. The certificate's lower bound on the optimum, if its parts prove it."""
    require_typed_instance(instance)
    require_typed_certificate(certificate)
    require_bound(instance, instance.weights, certificate.parts, certificate.lower_bound)
    return certificate.lower_bound


def require_bound(
    instance: Instance,
    weights: Sequence[Fraction],
    parts: Sequence[Part | Deduction],
    bound: Fraction,
) -> None:
    """Under these weights, no feedback vertex set weighs less than `bound`."""
    require_rationals([bound])
    require_typed_parts(parts)
    for v, weight in enumerate(weights):
        if weight.numerator < 0:
            raise Rejected(f"node {excerpt(instance.names[v])} has a negative weight")

    scale = 1  # shares count in 1/scale, since each sum of long fractions would need a slow gcd
    for part in parts:
        scale = lcm(scale, part.unit.denominator)
    charged = [0] * len(weights)
    proved = 0
    for number, part in enumerate(parts):
        try:
            nodes = positions(instance, part.nodes)
            require_weights(part.weights, len(nodes))
            unit = scale // part.unit.denominator * part.unit.numerator
            if unit < 0:
                raise Rejected("it has a negative weight")
            for v, share in zip(nodes, part.weights, strict=True):
                charged[v] += unit * share
                if charged[v] > weights[v] * scale:
                    raise Rejected(f"node {excerpt(instance.names[v])} is charged past its weight")
            proved += unit * part_loss(instance.out, nodes, part)
        except Rejected as error:
            raise Rejected(f"part {number + 1}: {error}") from None
    if proved < bound * scale:
        raise Rejected(
            f"the parts prove a lower bound of {number_text(Fraction(proved, scale))}, "
            f"not {number_text(bound)}"
        )


def part_loss(out: Sequence[int], nodes: Sequence[int], part: Part | Deduction) -> int:
    if isinstance(part, Part):
        return table_loss(out, nodes, part)
    return deduced_loss(induced(out, nodes), part)


def table_loss(out: Sequence[int], nodes: Sequence[int], table: Part | Block) -> int:
    """What every feedback vertex set loses on `nodes`: all but the weight of an acyclic set."""
    rows = induced_reverse(out, nodes) if table.reversed else induced(out, nodes)
    before, covers = relation(rows, table.complete)
    return sum(table.weights) - acyclic_bound(table, before, covers)


def relation(out: Sequence[int], complete: bool) -> tuple[list[int], list[int]]:
    """Section 4. For each node v of a table: before(v) and covers(v).

    Every non-empty acyclic set has a *last* node v, with all its other nodes in before(v).
    Plainly, before(v) is the other nodes to which v has no arc, and a sink is a last node.
    A table is blind to loops. They only make fewer sets acyclic, so its bound still holds.

    A `complete` table directs each non-adjacent pair from its earlier node u to its later node v,
    which takes v out of before(u). That is allowed only if v then covers u. On an acyclic set,
    "before" is now a tournament. A triangle in it would need a new arc u → v → z → u, but
    z ∈ before(u) ⊆ before(v) rules out v → z. So it is transitive, and has a last node.
    """
    everything = first_nodes(len(out))
    plain = [everything & ~(row | 1 << v) for v, row in enumerate(out)]
    if not complete:
        return plain, covering(plain)
    into = reverse(out)
    before = [nodes & (into[v] | first_nodes(v)) for v, nodes in enumerate(plain)]
    covers = covering(before)
    for v, nodes in enumerate(before):
        if nodes & ~into[v] & ~covers[v]:
            raise Rejected("its order does not complete the digraph without a new triangle")
    return before, covers


def covering(before: Sequence[int]) -> list[int]:
    """covers(u): the nodes v listed earlier than u with before(v) ∪ {v} ⊆ before(u)."""
    covers: list[int] = []
    for u, mine in enumerate(before):
        found = 0
        untested = mine & first_nodes(u)
        while untested:
            v = untested.bit_length() - 1
            untested ^= 1 << v
            if before[v] & mine == before[v]:
                found |= 1 << v | covers[v]  # covering is transitive
                untested &= ~found
        covers.append(found)
    return covers


class Reaches(NamedTuple):
    """The reach of a node v bounds the weight of every acyclic set whose last node is v."""

    rising: list[int]  # some values
    above: list[int]  # item i lacks the nodes whose reach is at most the i-th value, counted from 1


def lowered(old: Reaches, spared: int, reach: int) -> Reaches:
    """Give this reach to each node outside `spared` that has no lower one."""
    i = bisect_right(old.rising, reach)
    rising = old.rising[:i]
    above = old.above[: i + 1]
    for value, nodes in zip([reach, *old.rising[i:]], old.above[i:], strict=True):
        if nodes & spared != above[-1]:  # so there are never more values than nodes
            rising.append(value)
            above.append(nodes & spared)
    return Reaches(rising, above)


def acyclic_bound(table: Part | Block, before: Sequence[int], covers: Sequence[int]) -> int:
    """Section 5. Check a table's lemmas, and return the bound that the last gives for all nodes.

    A lemma (A, U) bounds every set R: no acyclic subset of R weighs more than U + w(R ∖ A).
    To prove one, take any non-empty acyclic S ⊆ A and its last node v. One of three cases holds.

    - Reach: the reach of v is at most U.
    - Recurrence: v is tested. Its hint bounds A ∩ before(v) by U − w(v), and S − v lies in that.
    - Cover: a tested node u covers v. Then S ⊆ A ∩ before(u).
    """
    weights = table.weights
    everything = first_nodes(len(weights))
    unweighted = weights.count(1) == len(weights)
    uncovered = [everything & ~(covered | 1 << v) for v, covered in enumerate(covers)]
    reaches = Reaches([], [everything])
    outside = [everything]  # for each lemma so far: the nodes that it lacks
    bounds = [0]  # and its U
    try:
        for entry in table.lemmas:
            if isinstance(entry, Lemma):
                nodes = entry.nodes
                bound = entry.bound
                if bound < 0:  # the empty set is acyclic
                    raise Rejected(f"lemma {len(bounds)} has a negative bound")
                pending = nodes & reaches.above[bisect_right(reaches.rising, bound)]  # reach
                for hint in entry.hints:
                    if not pending:
                        raise Rejected(f"lemma {len(bounds)} has too many hints")
                    v = pending.bit_length() - 1
                    value = weights[v] + bounds[hint]  # recurrence
                    missed = nodes & before[v] & outside[hint]
                    if unweighted:
                        value += missed.bit_count()
                    else:
                        while missed:  # `total_weight`, whose call would cost more than its work
                            u = missed.bit_length() - 1
                            value += weights[u]
                            missed ^= 1 << u
                    if value > bound:
                        raise Rejected(
                            f"lemma {len(bounds)} states a bound that does not follow "
                            f"when node {excerpt(str(table.nodes[v]))} is last"
                        )
                    pending &= uncovered[v]  # cover
                if pending:
                    raise Rejected(f"lemma {len(bounds)} has too few hints")
                outside.append(everything ^ nodes)
                bounds.append(bound)
            else:
                require_positions([entry.node], len(weights))
                missed = before[entry.node] & outside[entry.hint]
                reach = weights[entry.node] + bounds[entry.hint] + total_weight(missed, weights)
                reaches = lowered(reaches, uncovered[entry.node], reach)
    except (IndexError, TypeError):
        raise Rejected(f"a hint after lemma {len(bounds) - 1} names no earlier lemma") from None
    return bounds[-1] + total_weight(everything & outside[-1], weights)


class Fact(NamedTuple):
    """Σ coefficients[i]·removed(nodes[i]) ≥ bound, where removed(v) is 0 or 1."""

    nodes: Sequence[int]
    coefficients: Sequence[int]
    bound: int


def opposite(fact: Fact) -> Fact:
    """An integer that is not at least b is at most b − 1. All rounding comes from this."""
    return Fact(fact.nodes, [-a for a in fact.coefficients], 1 - fact.bound)


def deduced_loss(out: Sequence[int], part: Deduction) -> int:
    """Section 6. The loss that a deduction claims, if its facts prove it.

    Suppose that some feedback vertex set loses less: that is fact 0. Every later fact then holds
    for that set as well. The last fact holds for no set at all, so there is no such set.
    """
    facts = [opposite(Fact(list(range(len(out))), part.weights, part.loss))]
    for entry in part.facts:
        try:
            require_positions(entry.nodes, len(out))
            if isinstance(entry, Cycle):
                facts.append(cycle_fact(out, entry))
            elif isinstance(entry, Block):
                facts.append(block_fact(out, entry))
            else:
                facts.append(sum_fact(facts, entry, len(out)))
        except Rejected as error:
            raise Rejected(f"fact {len(facts)}: {error}") from None
    if not impossible(added([(facts[-1], 1)])):
        raise Rejected("its last fact is not impossible")
    return part.loss


def cycle_fact(out: Sequence[int], cycle: Cycle) -> Fact:
    """A closed walk holds a cycle, so it loses a node."""
    if not cycle.nodes:
        raise Rejected("its nodes are not a cycle")
    u = cycle.nodes[-1]
    for v in cycle.nodes:
        if not out[u] >> v & 1:
            raise Rejected("its nodes are not a cycle")
        u = v
    return shortened(Fact(cycle.nodes, [1] * len(cycle.nodes), 1), len(out))


def block_fact(out: Sequence[int], block: Block) -> Fact:
    """The nodes of a block lose what its table proves."""
    require_distinct(block.nodes)
    require_weights(block.weights, len(block.nodes))
    return Fact(block.nodes, block.weights, table_loss(out, block.nodes, block))


def sum_fact(earlier: Sequence[Fact], entry: Sum, size: int) -> Fact:
    """A fact holds if its opposite, added to earlier facts, is impossible."""
    if len(entry.coefficients) != len(entry.nodes) or len(entry.multipliers) != len(entry.premises):
        raise Rejected("it needs one number for each node and each premise")
    fact = shortened(Fact(entry.nodes, entry.coefficients, entry.bound), size)
    summands: list[tuple[Fact, int]] = []
    for premise, multiplier in zip(entry.premises, entry.multipliers, strict=True):
        if not 0 <= premise <= len(earlier):
            raise Rejected("it uses a fact that does not come before it")
        if multiplier < 0:
            raise Rejected("it has a negative multiplier")
        used = earlier[premise] if premise < len(earlier) else opposite(fact)
        summands.append((used, multiplier))
    if not impossible(added(summands)):
        raise Rejected("its sum is not impossible")
    return fact


def shortened(fact: Fact, size: int) -> Fact:
    """The same fact in at most `size` terms. Nodes may repeat, and each use would pay for that."""
    return added([(fact, 1)]) if len(fact.nodes) > size else fact


def added(summands: Sequence[tuple[Fact, int]]) -> Fact:
    """A sum of multiples of facts, with one term for each node."""
    left: dict[int, int] = {}
    right = 0
    for fact, multiplier in summands:
        right += multiplier * fact.bound
        for v, coefficient in zip(fact.nodes, fact.coefficients, strict=True):
            left[v] = left.get(v, 0) + multiplier * coefficient
    return Fact(list(left), list(left.values()), right)


def impossible(fact: Fact) -> bool:
    """Whether a fact fails even where its left side is largest."""
    return sum([a for a in fact.coefficients if a > 0]) < fact.bound


def within_ratio(weight: Fraction, bound: Fraction, ratio: Fraction) -> bool:
    """Section 7. The claim itself. A negative ratio would turn the inequality round."""
    require_rationals([weight, bound, ratio])
    return ratio >= 1 and weight <= ratio * bound


def require_ratio(weight: Fraction, bound: Fraction, ratio: Fraction) -> None:
    if not within_ratio(weight, bound, ratio):
        raise Rejected(shortfall(weight, bound, ratio))


def require_weights(weights: Sequence[int], count: int) -> None:
    if len(weights) != count:
        raise Rejected("it needs one weight for each node")
    for weight in weights:
        if weight < 0:
            raise Rejected("it has a negative weight")


def require_positions(nodes: Sequence[int], count: int) -> None:
    for v in nodes:
        if not 0 <= v < count:
            raise Rejected("it names a position that has no node")


def require_distinct(nodes: Sequence[int]) -> None:
    if len(set(nodes)) != len(nodes):
        raise Rejected("a list of nodes names one of them twice")


def first_nodes(count: int) -> int:
    """The set of the nodes 0, ..., count − 1."""
    return (1 << count) - 1


def bitset(nodes: Sequence[int]) -> int:
    found = 0
    for v in nodes:
        found |= 1 << v
    return found


def total_weight(nodes: int, weights: Sequence[int]) -> int:
    total = 0
    while nodes:
        v = nodes.bit_length() - 1
        total += weights[v]
        nodes ^= 1 << v
    return total


def rational_weight(nodes: int, weights: Sequence[Fraction]) -> Fraction:
    total = Fraction(0)
    for v, weight in enumerate(weights):
        if nodes >> v & 1:
            total += weight
    return total


def induced(out: Sequence[int], nodes: Sequence[int]) -> list[int]:
    """The digraph on some nodes, numbered in the order given.

    Python moves text faster than bits. A leading 1 gives each row the same number of digits.
    """
    width = len(out)
    everything = first_nodes(width)
    leading = 1 << width
    rows: list[int] = []
    while len(rows) < len(nodes):
        band = nodes[len(rows) : len(rows) + BAND]
        by_row = "".join([f"{leading | out[v] & everything:b}" for v in band])
        by_column = "".join([by_row[width - v :: width + 1] for v in reversed(nodes)])
        for i in range(len(band)):
            rows.append(int(by_column[i :: len(band)], 2))
    return rows


def induced_reverse(out: Sequence[int], nodes: Sequence[int]) -> list[int]:
    return columns([out[v] for v in nodes], len(out), nodes)


def reverse(out: Sequence[int]) -> list[int]:
    """The digraph with every arc turned round."""
    return columns(out, len(out), list(range(len(out))))


def columns(rows: Sequence[int], width: int, wanted: Sequence[int]) -> list[int]:
    """For each wanted v below `width`, the set of the rows that hold v. It too works on text."""
    everything = first_nodes(width)
    leading = 1 << width
    found = [0] * len(wanted)
    start = 0
    while start < len(rows):
        band = rows[start : start + BAND]
        text = "".join([f"{leading | row & everything:b}" for row in reversed(band)])
        found = [
            earlier | int(text[width - v :: width + 1], 2) << start
            for earlier, v in zip(found, wanted, strict=True)
        ]
        start += BAND
    return found
