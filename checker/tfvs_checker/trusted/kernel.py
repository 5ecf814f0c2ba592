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
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt, number_text

BAND = 128  # rows that are held as text at once; more would only cost memory


class Rejected(Exception):
    """The certificate does not prove its claim."""


class Cyclic(Exception):
    """The solution leaves a cycle, given by the positions of its nodes."""

    def __init__(self, cycle: list[int]) -> None:
        super().__init__(cycle)
        self.cycle = cycle


def verify(instance: Instance, certificate: Certificate) -> tuple[Fraction, Fraction]:
    """The solution's weight and the lower bound, if the certificate's claim is proved."""
    weight = feasible_weight(instance, positions(instance, certificate.solution))
    bound = lower_bound(instance, certificate)
    require_ratio(weight, bound, certificate.ratio)
    return weight, bound


def positions(instance: Instance, names: Sequence[str]) -> list[int]:
    """Section 1. The positions of named nodes, which must exist and differ."""
    require_types(names, str)
    for name in names:
        if name not in instance.index:
            raise Rejected(f"the instance has no node {excerpt(name)}")
    nodes = [instance.index[name] for name in names]
    require_distinct(nodes)
    return nodes


def feasible_weight(instance: Instance, solution: Iterable[int]) -> Fraction:
    """Section 2. The weight of a set whose removal leaves no cycle."""
    require_exact(instance)
    removed = set(solution)
    require_positions(list(removed), len(instance.out))
    kept = sum(1 << v for v in range(len(instance.out)) if v not in removed)
    if cycle := find_cycle(instance.out, kept):
        raise Cyclic(cycle)
    return sum((instance.weights[v] for v in removed), Fraction(0))


def find_cycle(out: Sequence[int], nodes: int) -> list[int]:
    """A cycle among `nodes`, or [] if they have none.

    Walk along arcs. A node with no arc into `nodes` is on no cycle, so it is discarded.
    """
    path: list[int] = []
    on_path = 0
    while nodes:
        onward = out[path[-1]] & nodes if path else nodes
        if onward & on_path:
            return path[path.index((onward & on_path).bit_length() - 1) :]
        if onward:
            path.append(onward.bit_length() - 1)
            on_path ^= 1 << path[-1]
        else:
            nodes ^= 1 << path.pop()  # its bit in on_path no longer matters
    return []


def lower_bound(instance: Instance, certificate: Certificate) -> Fraction:
    """Section 3. The certificate's lower bound on the optimum, if its parts prove it."""
    require_exact(instance)
    require_rationals([certificate.lower_bound])
    require_types(certificate.parts, Part, Deduction)
    unspent = list(instance.weights)
    proved = Fraction(0)
    for number, part in enumerate(certificate.parts, 1):
        try:
            nodes = positions(instance, part.nodes)
            require_weights(part.weights, len(nodes))
            require_rationals([part.unit])
            if part.unit < 0:
                raise Rejected("it has a negative weight")
            for v, weight in zip(nodes, part.weights, strict=True):
                unspent[v] -= part.unit * weight
                if unspent[v] < 0:
                    raise Rejected(f"node {excerpt(instance.names[v])} is charged past its weight")
            out = induced(instance.out, nodes)
            loss = table_loss(out, part) if isinstance(part, Part) else deduced_loss(out, part)
        except Rejected as error:
            raise Rejected(f"part {number}: {error}") from None
        proved += part.unit * loss
    if proved < certificate.lower_bound:
        raise Rejected(
            f"the parts prove a lower bound of {number_text(proved)}, "
            f"not {number_text(certificate.lower_bound)}"
        )
    return certificate.lower_bound


def table_loss(out: list[int], table: Part | Block) -> int:
    """What every feedback vertex set of `out` loses: all but the weight of an acyclic set."""
    require_types([table.complete, table.reversed], bool)
    before, covers = relation(reverse(out) if table.reversed else out, table.complete)
    return sum(table.weights) - acyclic_bound(table, before, covers)


def relation(out: list[int], complete: bool) -> tuple[list[int], list[int]]:
    """Section 4. For each node v of a table: before(v) and covers(v).

    Every non-empty acyclic set has a *last* node v, with all its other nodes in before(v).
    Plainly, before(v) is the other nodes to which v has no arc, and a sink is a last node.
    A table is blind to loops. They only make fewer sets acyclic, so its bound still holds.

    A `complete` table directs each non-adjacent pair from its earlier node u to its later node v,
    which takes v out of before(u). That is allowed only if v then covers u. On an acyclic set,
    "before" is now a tournament. A triangle in it would need a new arc u → v → z → u, but
    z ∈ before(u) ⊆ before(v) rules out v → z. So it is transitive, and has a last node.
    """
    everything = (1 << len(out)) - 1
    before = [everything & ~row & ~(1 << v) for v, row in enumerate(out)]
    added = [0] * len(out)
    if complete:
        for v, into in enumerate(reverse(out)):
            apart = before[v] & ~into
            added[v] = apart & ((1 << v) - 1)
            before[v] ^= apart ^ added[v]
    covers = covering(before)
    if any(added[v] & ~covers[v] for v in range(len(out))):
        raise Rejected("its order does not complete the digraph without a new triangle")
    return before, covers


def covering(before: list[int]) -> list[int]:
    """covers(u): the nodes v listed earlier than u with before(v) ∪ {v} ⊆ before(u)."""
    covers: list[int] = []
    for u, mine in enumerate(before):
        found = 0
        untested = mine & ((1 << u) - 1)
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

    def lower(self, spared: int, reach: int) -> None:
        """Give this reach to each node outside `spared` that has no lower one."""
        i = bisect_right(self.rising, reach)
        if i == 0 or self.rising[i - 1] < reach:
            self.rising.insert(i, reach)
            self.above.insert(i, self.above[i])
            i += 1
        while i < len(self.above):
            self.above[i] &= spared
            if self.above[i] == self.above[i - 1]:  # so there are never more values than nodes
                del self.rising[i - 1], self.above[i]
            else:
                i += 1


def acyclic_bound(table: Part | Block, before: list[int], covers: list[int]) -> int:
    """Section 5. Check a table's lemmas, and return the bound that the last gives for all nodes.

    A lemma (A, U) bounds every set R: no acyclic subset of R weighs more than U + w(R ∖ A).
    To prove one, take any non-empty acyclic S ⊆ A and its last node v. One of three cases holds.

    - Reach: the reach of v is at most U.
    - Recurrence: v is tested. Its hint bounds A ∩ before(v) by U − w(v), and S − v lies in that.
    - Cover: a tested node u covers v. Then S ⊆ A ∩ before(u).
    """
    require_types(table.lemmas, Lemma, Reach)
    require_types([entry[0] for entry in table.lemmas], int)
    require_types([entry[1] for entry in table.lemmas], int)
    weights = table.weights
    size = len(weights)
    everything = (1 << size) - 1
    unweighted = set(weights) == {1}
    uncovered = [everything & ~(covers[v] | 1 << v) for v in range(size)]
    reaches = Reaches([], [everything])
    outside, bounds = [everything], [0]  # for each lemma so far: the nodes that it lacks, and U
    try:
        for entry in table.lemmas:
            if isinstance(entry, Reach):
                v, hint = entry
                require_positions([v], size)
                reach = weights[v] + bounds[hint] + total_weight(before[v] & outside[hint], weights)
                reaches.lower(uncovered[v], reach)
                continue

            nodes, bound, hints = entry
            if bound < 0:  # the empty set is acyclic
                raise Rejected(f"lemma {len(bounds)} has a negative bound")
            pending = nodes & reaches.above[bisect_right(reaches.rising, bound)]  # reach
            for hint in hints:
                if not pending:
                    raise Rejected(f"lemma {len(bounds)} has too many hints")
                v = pending.bit_length() - 1
                value = weights[v] + bounds[hint]  # recurrence
                if missed := nodes & before[v] & outside[hint]:
                    value += missed.bit_count() if unweighted else total_weight(missed, weights)
                if value > bound:
                    raise Rejected(
                        f"lemma {len(bounds)} states a bound that does not follow "
                        f"when node {excerpt(str(table.nodes[v]))} is last"
                    )
                pending &= uncovered[v]  # cover
            if pending:
                raise Rejected(f"lemma {len(bounds)} has too few hints")
            outside.append(everything & ~nodes)
            bounds.append(bound)
    except (IndexError, TypeError):
        raise Rejected(f"a hint after lemma {len(bounds) - 1} names no earlier lemma") from None
    return bounds[-1] + total_weight(outside[-1], weights)


class Fact(NamedTuple):
    """Σ coefficients[i]·removed(nodes[i]) ≥ bound, where removed(v) is 0 or 1."""

    nodes: Sequence[int]
    coefficients: Sequence[int]
    bound: int

    def opposite(self) -> "Fact":
        """An integer that is not at least b is at most b − 1. All rounding comes from this."""
        return Fact(self.nodes, [-a for a in self.coefficients], 1 - self.bound)


def deduced_loss(out: list[int], part: Deduction) -> int:
    """Section 6. The loss that a deduction claims, if its facts prove it.

    Suppose that some feedback vertex set loses less: that is fact 0. Every later fact then holds
    for that set as well. The last fact holds for no set at all, so there is no such set.
    """
    require_types([part.loss], int)
    require_types(part.facts, Cycle, Block, Sum)
    facts = [Fact(range(len(out)), part.weights, part.loss).opposite()]
    for number, entry in enumerate(part.facts, 1):
        try:
            require_positions(entry.nodes, len(out))
            if isinstance(entry, Cycle):
                facts.append(cycle_fact(out, entry))
            elif isinstance(entry, Block):
                facts.append(block_fact(out, entry))
            else:
                facts.append(sum_fact(facts, entry))
        except Rejected as error:
            raise Rejected(f"fact {number}: {error}") from None
    if not impossible([(facts[-1], 1)]):
        raise Rejected("its last fact is not impossible")
    return part.loss


def cycle_fact(out: list[int], cycle: Cycle) -> Fact:
    """A closed walk holds a cycle, so it loses a node."""
    nodes = cycle.nodes
    if not nodes or not all(out[nodes[i - 1]] >> v & 1 for i, v in enumerate(nodes)):
        raise Rejected("its nodes are not a cycle")
    return Fact(nodes, [1] * len(nodes), 1)


def block_fact(out: list[int], block: Block) -> Fact:
    """The nodes of a block lose what its table proves."""
    require_distinct(block.nodes)
    require_weights(block.weights, len(block.nodes))
    return Fact(block.nodes, block.weights, table_loss(induced(out, block.nodes), block))


def sum_fact(earlier: list[Fact], entry: Sum) -> Fact:
    """A fact holds if its opposite, added to earlier facts, is impossible."""
    for numbers in entry.coefficients, [entry.bound], entry.premises, entry.multipliers:
        require_types(numbers, int)
    if (len(entry.coefficients), len(entry.multipliers)) != (len(entry.nodes), len(entry.premises)):
        raise Rejected("it needs one number for each node and each premise")
    fact, own_number = Fact(entry.nodes, entry.coefficients, entry.bound), len(earlier)
    summands = []
    for premise, multiplier in zip(entry.premises, entry.multipliers, strict=True):
        if not 0 <= premise <= own_number:
            raise Rejected("it uses a fact that does not come before it")
        if multiplier < 0:
            raise Rejected("it has a negative multiplier")
        summands.append((earlier[premise] if premise < own_number else fact.opposite(), multiplier))
    if not impossible(summands):
        raise Rejected("its sum is not impossible")
    return fact


def impossible(summands: Iterable[tuple[Fact, int]]) -> bool:
    """Whether a sum of multiples of facts fails even where its left side is largest."""
    left: dict[int, int] = {}
    right = 0
    for fact, multiplier in summands:
        right += multiplier * fact.bound
        for v, coefficient in zip(fact.nodes, fact.coefficients, strict=True):
            left[v] = left.get(v, 0) + multiplier * coefficient
    return sum(coefficient for coefficient in left.values() if coefficient > 0) < right


def require_ratio(weight: Fraction, bound: Fraction, ratio: Fraction) -> None:
    """Section 7. The claim itself: weight ≤ ratio · bound."""
    require_rationals([weight, bound, ratio])
    if ratio < 1:  # a negative ratio would turn the inequality round
        raise Rejected("the ratio is below 1")
    if weight > ratio * bound:
        raise Rejected(
            f"the weight {number_text(weight)} is more than {number_text(ratio)} times "
            f"the proved lower bound {number_text(bound)}"
        )


def require_types(items: Sequence[object], *types: type) -> None:
    """Exactly these types, whoever calls: floats round, and NumPy's integers wrap around."""
    if type(items) not in (list, tuple):
        raise Rejected(f"a list or a tuple is needed, not {type(items).__name__}")
    if wrong := set(map(type, items)).difference(types):
        needed = " or ".join(kind.__name__ for kind in types)
        raise Rejected(f"{needed} is needed, not {min(kind.__name__ for kind in wrong)}")


def require_rationals(numbers: Sequence[Fraction]) -> None:
    require_types(numbers, Fraction, int)
    require_types([half for number in numbers for half in number.as_integer_ratio()], int)


def require_exact(instance: Instance) -> None:
    require_types(instance.out, int)
    require_rationals(instance.weights)


def require_weights(weights: Sequence[int], count: int) -> None:
    require_types(weights, int)
    if len(weights) != count:
        raise Rejected("it needs one weight for each node")
    if any(weight < 0 for weight in weights):
        raise Rejected("it has a negative weight")


def require_positions(nodes: Sequence[int], count: int) -> None:
    require_types(nodes, int)
    if not all(0 <= v < count for v in nodes):
        raise Rejected("it names a position that has no node")


def require_distinct(nodes: Sequence[int]) -> None:
    if len(set(nodes)) != len(nodes):
        raise Rejected("a list of nodes names one of them twice")


def total_weight(nodes: int, weights: Sequence[int]) -> int:
    total = 0
    while nodes:
        v = nodes.bit_length() - 1
        total += weights[v]
        nodes ^= 1 << v
    return total


def induced(out: Sequence[int], nodes: Sequence[int]) -> list[int]:
    """The digraph on some nodes, numbered in the order given."""
    rows: list[int] = []
    for start in range(0, len(nodes), BAND):
        band = [_flags(out[v], len(out)) for v in nodes[start : start + BAND]]
        rows += map(_from_flags, _columns(_columns(band, nodes), range(len(band))))
    return rows


def reverse(out: Sequence[int]) -> list[int]:
    """The digraph with every arc turned round: the columns of its matrix."""
    rows = [_flags(row, len(out)) for row in out]
    return list(map(_from_flags, _columns(rows, range(len(out)))))


def _columns(rows: list[str], wanted: Iterable[int]) -> list[str]:
    text = "".join(rows)
    return [text[v :: len(rows[0])] for v in wanted]


def _flags(nodes: int, count: int) -> str:
    """A set as text, with "1" at the index of each member. Python moves text faster than bits."""
    return f"{nodes:0{count}b}"[::-1][:count]


def _from_flags(flags: str) -> int:
    return int(flags[::-1], 2)
