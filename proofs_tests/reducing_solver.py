"""An exact solver for unweighted digraphs that reduces, then branches. One rule can be faulty.

The rules are the classical ones: contraction, and Lin and Jou's PIE, DOME and CORE.
"""

from itertools import combinations, count, pairwise

import networkx as nx

FAULTS = [
    "contraction: twin arcs cancel",
    "two-cycles: any arc between two of them goes",
    "two-cycles: the search for another cycle stops at length 6",
    "two-cycles: their own arcs go too",
    "dominated arcs: two-cycles are not spared",
    "dominated arcs: the shortcut may point either way",
    "cliques: only neighbours in the list are compared",
    "cliques: only four neighbours are compared",
    "cliques: plain arcs at the centre are overlooked",
    "cliques: one direction is enough",
]


def solve(instance, fault=None):
    graph, taken = nx.DiGraph(instance.arcs()), []
    for rule in two_cycles, cliques, contraction, dominated:
        while loops(graph, taken) or rule(graph, taken, fault):
            pass
    for nodes in nx.strongly_connected_components(graph):
        part = {v: set(graph[v]) & nodes for v in sorted(nodes)}
        taken += next(found for k in count() if (found := branch(part, k, set())) is not None)
    return taken


def loops(graph, taken):
    looped = list(nx.nodes_with_selfloops(graph))
    idle = [v for v in graph if not graph.pred[v] or not graph.succ[v]]
    taken += looped
    graph.remove_nodes_from(looped + idle)
    return looped or idle


def partners(graph, v):
    return graph.pred[v].keys() & graph.succ[v].keys()


def contraction(graph, _, fault):
    """A node with one arc in and one out need not be taken, so its path becomes an arc."""
    for v in graph:
        if len(graph.pred[v]) == len(graph.succ[v]) == 1:
            (u,), (z,) = graph.pred[v], graph.succ[v]
            graph.remove_node(v)
            if fault == "contraction: twin arcs cancel" and z in graph[u]:
                graph.remove_edge(u, z)
            else:
                graph.add_edge(u, z)
            return True
    return False


def two_cycles(graph, _, fault):
    """A plain arc can go if every cycle through it uses an arc of a two-cycle."""
    plain = nx.DiGraph(arc for arc in graph.edges if arc[::-1] not in graph.edges)
    part = {v: i for i, nodes in enumerate(nx.strongly_connected_components(plain)) for v in nodes}
    idle = [(u, v) for u, v in plain.edges if part[u] != part[v]]
    if fault == "two-cycles: any arc between two of them goes":
        idle += [(u, v) for u, v in plain.edges if partners(graph, u) and partners(graph, v)]
    if fault == "two-cycles: the search for another cycle stops at length 6":
        near = dict(nx.all_pairs_shortest_path_length(plain, 5))
        idle = [(u, v) for u, v in plain.edges if u not in near[v]]
    if fault == "two-cycles: their own arcs go too":
        idle = [(u, v) for u, v in graph.edges if part.get(u, -1) != part.get(v, -1)]
    graph.remove_edges_from(idle)
    return idle


def dominated(graph, _, fault):
    """A plain arc u → v can go if every cycle through it has a shortcut past u, or past v."""
    arcs = list(graph.edges)
    for u, v in arcs:
        if u in graph[v] and fault != "dominated arcs: two-cycles are not spared":
            continue
        tails = graph.pred[u].keys() - partners(graph, u)
        heads = graph.succ[v].keys() - partners(graph, v)
        before, after = set(graph.pred[v]), set(graph.succ[u])
        if fault == "dominated arcs: the shortcut may point either way":
            before = before | set(graph.succ[v]) if partners(graph, u) else before
        if tails <= before or heads <= after:
            graph.remove_edge(u, v)
    return len(graph.edges) < len(arcs)


def cliques(graph, taken, fault):
    """If a node's neighbours form a clique of two-cycles with it, they can all be taken."""
    for v in graph:
        others = sorted(partners(graph, v))
        if not others:
            continue
        alone = len(others) in (len(graph.pred[v]), len(graph.succ[v]))
        pairs = list(combinations(others, 2))
        if fault == "cliques: only neighbours in the list are compared":
            pairs = pairwise(others)
        if fault == "cliques: only four neighbours are compared":
            pairs = combinations(others[:4], 2)
        if fault == "cliques: plain arcs at the centre are overlooked":
            alone |= len(others) > 1
        both = any if fault == "cliques: one direction is enough" else all
        if alone and all(both((a in graph[b], b in graph[a])) for a, b in pairs):
            taken += others
            graph.remove_nodes_from([v, *others])
            return True
    return False


def branch(out, k, spared):
    """At most k nodes, none of them spared, that meet every cycle."""
    left, packing = dict(out), []
    while cycle := short_cycle(left):
        packing.append(cycle)
        left = {v: heads for v, heads in left.items() if v not in cycle}
    if len(packing) > k or not packing:
        return None if packing else []
    for v in min(packing, key=lambda cycle: len(set(cycle) - spared)):
        if v not in spared:
            rest = branch({u: heads for u, heads in out.items() if u != v}, k - 1, spared)
            if rest is not None:
                return [v, *rest]
            spared = spared | {v}
    return None


def short_cycle(out):
    for start in out:
        paths = {start: [start]}
        for v in (queue := [start]):
            if start in out[v]:
                return paths[v]
            for u in out[v] & out.keys() - paths.keys():
                paths[u] = [*paths[v], u]
                queue.append(u)
    return None
