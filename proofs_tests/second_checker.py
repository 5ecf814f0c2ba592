"""docs/certificates.md as plain sets, with none of the kernel's shortcuts."""

from itertools import pairwise

from proofs_tests.support import is_feedback_set, weight
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted.certificate import Block, Cycle, Deduction, Reach
from tfvs_checker.trusted.rejection import Rejected


def accepts(instance, certificate):
    try:
        certificate = upgraded(instance, certificate)
    except Rejected:
        return False
    name = dict(zip(instance.names, instance.nodes, strict=True))
    for names in certificate.solution, *(part.nodes for part in certificate.parts):
        if len(set(names)) != len(names) or not set(names) <= name.keys():
            return False
    solution = {name[v] for v in certificate.solution}
    arcs = {(str(u), str(v)) for u, v in instance.arcs()}
    charged, proved = dict.fromkeys(name, 0), 0
    for part in certificate.parts:
        if len(part.weights) != len(part.nodes) or min([part.unit, *part.weights]) < 0:
            return False
        if (loss := (deduced if isinstance(part, Deduction) else table_loss)(arcs, part)) is None:
            return False
        proved += part.unit * loss
        for v, share in zip(part.nodes, part.weights, strict=True):
            charged[v] += part.unit * share
    return (
        is_feedback_set(instance, solution)
        and all(charged[v] <= w for v, w in zip(name, instance.weights, strict=True))
        and certificate.lower_bound <= proved
        and certificate.ratio >= 1
        and weight(instance, solution) <= certificate.ratio * certificate.lower_bound
    )


def table_loss(arcs, part):
    return None if (bound := part_bound(arcs, part)) is None else sum(part.weights) - bound


def deduced(arcs, part):
    """Here a fact is a vector: the coefficient of each node, and then the bound."""
    n = len(part.nodes)
    arcs = {(u, v) for u in range(n) for v in range(n) if (part.nodes[u], part.nodes[v]) in arcs}

    def vector(nodes, coefficients, bound):
        terms = list(zip(nodes, coefficients, strict=True))
        return [*(sum(a for u, a in terms if u == v) for v in range(n)), bound]

    def opposite(fact):
        return [*(-a for a in fact[:n]), 1 - fact[n]]

    def impossible(fact):
        return sum(max(a, 0) for a in fact[:n]) < fact[n]

    facts = [opposite([*part.weights, part.loss])]
    for entry in part.facts:
        nodes = entry.nodes
        if not set(nodes) <= set(range(n)):
            return None
        if isinstance(entry, Cycle):
            if not nodes or not set(pairwise([*nodes, nodes[0]])) <= arcs:
                return None
            facts.append(vector(nodes, [1] * len(nodes), 1))
        elif isinstance(entry, Block):
            if not len(set(nodes)) == len(nodes) == len(entry.weights):
                return None
            if min(entry.weights, default=0) < 0 or (loss := table_loss(arcs, entry)) is None:
                return None
            facts.append(vector(nodes, entry.weights, loss))
        else:
            if len(nodes) != len(entry.coefficients) or len(entry.premises) != len(
                entry.multipliers
            ):
                return None
            fact = vector(nodes, entry.coefficients, entry.bound)
            usable = dict(enumerate([*facts, opposite(fact)]))
            uses = list(zip(entry.premises, entry.multipliers, strict=True))
            if not all(f in usable and m >= 0 for f, m in uses):
                return None
            if not impossible([sum(m * usable[f][i] for f, m in uses) for i in range(n + 1)]):
                return None
            facts.append(fact)
    return part.loss if impossible(facts[-1]) else None


def part_bound(arcs, part):
    table = Table(arcs, part)
    if not table.completes:
        return None
    for entry in part.lemmas:
        if not table.take(entry):
            return None
    return table.bound_by(len(table.lemmas) - 1, table.nodes)


class Table:
    """The lemmas and reaches of a table so far."""

    def __init__(self, arcs, part):
        self.nodes, self.weights = frozenset(range(len(part.nodes))), part.weights
        arcs = {(v, u) for u, v in arcs} if part.reversed else arcs
        pairs = [(u, v) for u in self.nodes for v in self.nodes]
        arcs = {(u, v) for u, v in pairs if (part.nodes[u], part.nodes[v]) in arcs}
        apart = {(u, v) for u, v in pairs if u < v and not {(u, v), (v, u)} & arcs}
        added = apart if part.complete else set()
        self.before = {
            v: {u for u in self.nodes if u != v and (v, u) not in arcs and (v, u) not in added}
            for v in self.nodes
        }
        self.completes = all(self.covers(v, u) for u, v in added)
        self.lemmas = [(frozenset(), 0)]
        self.reaches = []

    def covers(self, u, v):
        return v < u and self.before[v] | {v} <= self.before[u]

    def bound_by(self, hint, nodes):
        known, bound = self.lemmas[hint]
        return bound + sum(self.weights[v] for v in nodes - known)

    def ending_in(self, v, nodes, hint):
        return self.weights[v] + self.bound_by(hint, nodes & self.before[v])

    def tested(self, nodes, bound):
        reached = [u for u, reach in self.reaches if reach <= bound]
        found = []
        for v in sorted(nodes, reverse=True):
            if not any(u == v or self.covers(u, v) for u in reached + found):
                found.append(v)
        return found

    def take(self, entry):
        """Whether an entry follows. A negative hint counts back from the end."""
        known = range(-len(self.lemmas), len(self.lemmas))
        if isinstance(entry, Reach):
            if entry.node not in self.nodes or entry.hint not in known:
                return False
            self.reaches.append((entry.node, self.ending_in(entry.node, self.nodes, entry.hint)))
            return True
        nodes = frozenset(v for v in self.nodes if entry.nodes >> v & 1)
        tested = self.tested(nodes, entry.bound)
        if entry.bound < 0 or len(tested) != len(entry.hints):
            return False
        for v, hint in zip(tested, entry.hints, strict=True):
            if hint not in known or self.ending_in(v, nodes, hint) > entry.bound:
                return False
        self.lemmas.append((nodes, entry.bound))
        return True
