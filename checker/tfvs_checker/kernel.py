"""The kernel: does a certificate prove its claim about an instance?

It works on any digraph, checks inequalities, searches for nothing, and relies on none of the
paper's theorems. Each function is one section of docs/certificates.md. A set of nodes is an
integer whose bit i stands for node i.

The argument in full:

1. The nodes outside a feedback vertex set are acyclic. So if no acyclic set weighs more than U
   under a part's weights, every feedback vertex set weighs at least (total − U) under them.
2. The parts' weights sum to at most w on every node, so those amounts add up to a lower bound
   L on the optimum.
3. A feedback vertex set F with w(F) ≤ ratio·L is within that ratio of the optimum.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import itemgetter

from tfvs_checker.certificate import Certificate, Part
from tfvs_checker.exact import excerpt, number_text
from tfvs_checker.instance import Instance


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
    for name in names:
        if name not in instance.index:
            raise Rejected(f"the instance has no node {excerpt(name)}")
    if len(set(names)) != len(names):
        raise Rejected("a list of nodes names one of them twice")
    return [instance.index[name] for name in names]


def feasible_weight(instance: Instance, solution: Iterable[int]) -> Fraction:
    """Section 2. The weight of a set whose removal leaves no cycle."""
    removed = set(solution)
    kept = sum(1 << v for v in range(len(instance.nodes)) if v not in removed)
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
    unspent = list(instance.weights)
    proved = Fraction(0)
    for number, part in enumerate(certificate.parts, 1):
        try:
            nodes = positions(instance, part.nodes)
            if len(part.weights) != len(nodes):
                raise Rejected("it needs one weight for each node")
            if part.unit < 0 or any(weight < 0 for weight in part.weights):
                raise Rejected("it has a negative weight")
            for v, weight in zip(nodes, part.weights, strict=True):
                unspent[v] -= part.unit * weight
                if unspent[v] < 0:
                    raise Rejected(f"node {excerpt(instance.names[v])} is charged past its weight")
            heaviest = acyclic_bound(part, *relation(instance.out, nodes, part.complete))
        except Rejected as error:
            raise Rejected(f"part {number}: {error}") from None
        proved += part.unit * (sum(part.weights) - heaviest)
    if proved < certificate.lower_bound:
        raise Rejected(
            f"the parts prove a lower bound of {number_text(proved)}, "
            f"not {number_text(certificate.lower_bound)}"
        )
    return certificate.lower_bound


def relation(out: Sequence[int], nodes: list[int], complete: bool) -> tuple[list[int], list[int]]:
    """Section 4. For each node v of a part, in the part's numbering: before(v) and covers(v).

    Every non-empty acyclic set has a *last* node v, with all its other nodes in before(v).
    Plainly, before(v) is the other nodes to which v has no arc, and a sink is a last node.

    A `complete` part directs each non-adjacent pair from its earlier node u to its later node v,
    which takes v out of before(u). That is allowed only if v then covers u. On an acyclic set,
    "before" is now a tournament. A triangle in it would need a new arc u → v → z → u, but
    z ∈ before(u) ⊆ before(v) rules out v → z. So it is transitive, and has a last node.
    """
    if not nodes:
        return [], []
    pick = itemgetter(*nodes)
    rows = ["".join(pick(f"{out[v]:0{len(out)}b}"[::-1])) for v in nodes]
    everything = (1 << len(nodes)) - 1
    before = [everything & ~int(row[::-1], 2) & ~(1 << v) for v, row in enumerate(rows)]
    added = [0] * len(nodes)
    if complete:
        for v, column in enumerate(zip(*rows, strict=True)):
            apart = before[v] & ~int("".join(column)[::-1], 2)
            added[v] = apart & ((1 << v) - 1)
            before[v] ^= apart ^ added[v]
    covers = covering(before)
    if any(added[v] & ~covers[v] for v in range(len(nodes))):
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


def acyclic_bound(part: Part, before: list[int], covers: list[int]) -> int:
    """Section 5. Follow a part's steps, and return the bound they prove for all of its nodes.

    Invariant: no acyclic subset of a state B weighs more than table[B]. To close B with the
    bound U, take any non-empty acyclic S ⊆ B and its last node v. One of three rules must apply.

    - Reach: w(v) + table[before(v)] ≤ U is known already, and S ⊆ before(v) ∪ {v}.
    - Recurrence: w(v) + table[B ∩ before(v)] ≤ U. The total weight may stand in for the table.
    - Cover: a node u that passed the recurrence covers v. Then S ⊆ B ∩ before(u).
    """
    weights = part.weights
    size = len(weights)
    unweighted = set(weights) == {1}
    uncovered = [~(covers[v] | 1 << v) for v in range(size)]
    table: dict[int, int] = {}
    # reaches is sorted. beyond[i] holds every node but those that the first i reaches belong to.
    reaches: list[int] = []
    beyond = [(1 << size) - 1]
    stack = [(1 << size) - 1]
    bound = first = 0
    for number, step in enumerate(part.steps, 1):
        if not stack:
            raise Rejected(f"step {number} comes after the last state was closed")
        if step >= size:
            raise Rejected(f"step {number} names no node of the part")
        if step >= 0:
            if len(stack) == 1:
                first = step  # the new state is all of before(first)
            stack.append(stack[-1] & before[step])
            continue

        state, bound = stack.pop(), ~step
        pending = state & beyond[bisect_right(reaches, bound)]  # reach
        while pending:
            v = pending.bit_length() - 1
            rest, room = state & before[v], bound - weights[v]
            if table.get(rest, room + 1) > room:  # recurrence
                total = rest.bit_count() if unweighted else weight_of(rest, weights)
                if total > room:
                    raise Rejected(
                        f"step {number} states a bound that does not follow "
                        f"when node {excerpt(part.nodes[v])} is last"
                    )
            pending &= uncovered[v]  # cover
        table[state] = bound

        if len(stack) == 1:
            reach = weights[first] + bound
            i = bisect_right(reaches, reach)
            reaches.insert(i, reach)
            beyond[i + 1 :] = [nodes & ~(1 << first) for nodes in beyond[i:]]
    if stack:
        raise Rejected("the steps end before every state is closed")
    return bound


def weight_of(nodes: int, weights: Sequence[int]) -> int:
    """The total weight of a set."""
    total = 0
    while nodes:
        v = nodes.bit_length() - 1
        total += weights[v]
        nodes ^= 1 << v
    return total


def require_ratio(weight: Fraction, bound: Fraction, ratio: Fraction) -> None:
    """Section 6. The claim itself: weight ≤ ratio · bound."""
    if ratio < 1:  # a negative ratio would turn the inequality round
        raise Rejected("the ratio is below 1")
    if weight > ratio * bound:
        raise Rejected(
            f"the weight {number_text(weight)} is more than {number_text(ratio)} times "
            f"the proved lower bound {number_text(bound)}"
        )
