"""docs/certificates.md as plain sets, with none of the kernel's shortcuts."""

from itertools import pairwise

from proofs_tests.support import is_feedback_set, weight
from tfvs_checker.trusted.certificate import Block, Cycle, Deduction


def accepts(instance, certificate):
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
    nodes, w = range(len(part.nodes)), part.weights
    arcs = {(v, u) for u, v in arcs} if part.reversed else arcs
    arcs = {(u, v) for u in nodes for v in nodes if (part.nodes[u], part.nodes[v]) in arcs}
    apart = {(u, v) for v in nodes for u in range(v) if not {(u, v), (v, u)} & arcs}
    added = apart if part.complete else set()
    before = [frozenset(u for u in nodes if u != v and (v, u) not in arcs | added) for v in nodes]

    def covers(u, v):
        return v < u and before[v] | {v} <= before[u]

    if not all(covers(v, u) for u, v in added):
        return None
    # Each state has the node that entered it, and its own map reach if it is a scope.
    table, stack, bound = {}, [(frozenset(nodes), None, {})], None
    for number, step in enumerate(part.steps, 1):
        if not stack or step >= len(nodes):
            return None
        if step >= 0:
            stack.append((stack[-1][0] & before[step], step, {} if number in part.scopes else None))
            continue
        reaches = [pair for *_, reach in stack if reach for pair in reach.items()]
        (state, entered_by, _), bound, tested = stack.pop(), ~step, []
        for v in sorted(state, reverse=True):
            if any(u == v and value <= bound for u, value in reaches):
                continue
            if any(covers(u, v) for u in tested):
                continue
            rest = state & before[v]
            total = sum(w[u] for u in rest)
            if w[v] + min(total, table.get(rest, total)) > bound:
                return None
            tested.append(v)
        table[state] = bound
        if stack and (reach := stack[-1][2]) is not None:
            value = w[entered_by] + bound
            reach[entered_by] = min(value, reach.get(entered_by, value))
    return None if stack else bound
