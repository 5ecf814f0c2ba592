"""docs/certificates.md as plain sets, with none of the kernel's shortcuts."""

from proofs_tests.support import is_feedback_set, weight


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
        if (bound := part_bound(arcs, part)) is None:
            return False
        proved += part.unit * (sum(part.weights) - bound)
        for v, share in zip(part.nodes, part.weights, strict=True):
            charged[v] += part.unit * share
    return (
        is_feedback_set(instance, solution)
        and all(charged[v] <= w for v, w in zip(name, instance.weights, strict=True))
        and certificate.lower_bound <= proved
        and certificate.ratio >= 1
        and weight(instance, solution) <= certificate.ratio * certificate.lower_bound
    )


def part_bound(arcs, part):
    nodes, w = range(len(part.nodes)), part.weights
    arcs = {(u, v) for u in nodes for v in nodes if (part.nodes[u], part.nodes[v]) in arcs}
    apart = {(u, v) for v in nodes for u in range(v) if not {(u, v), (v, u)} & arcs}
    added = apart if part.complete else set()
    before = [frozenset(u for u in nodes if u != v and (v, u) not in arcs | added) for v in nodes]

    def covers(u, v):
        return v < u and before[v] | {v} <= before[u]

    if not all(covers(v, u) for u, v in added):
        return None
    table, reach, stack, bound = {}, {}, [(frozenset(nodes), None)], None
    for step in part.steps:
        if not stack or step >= len(nodes):
            return None
        if step >= 0:
            stack.append((stack[-1][0] & before[step], step))
            continue
        (state, entered_by), bound, tested = stack.pop(), ~step, []
        for v in sorted(state, reverse=True):
            if reach.get(v, bound + 1) <= bound or any(covers(u, v) for u in tested):
                continue
            rest = state & before[v]
            total = sum(w[u] for u in rest)
            if w[v] + min(total, table.get(rest, total)) > bound:
                return None
            tested.append(v)
        table[state] = bound
        if len(stack) == 1:
            value = w[entered_by] + bound
            reach[entered_by] = min(value, reach.get(entered_by, value))
    return None if stack else bound
