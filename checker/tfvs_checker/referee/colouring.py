"""Algorithm 1's input: a proper colouring of H(T′), the arcs of T′ that lie in a triangle."""

from collections.abc import Mapping

from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun, mask
from tfvs_checker.trusted.instance import members


def check(rules: Rules, run: ReportedRun, nodes: int) -> list[str]:
    """Line 19 of Algorithm 2, for a run's classes and clique. Spare colours only earn a remark."""
    if run.classes is None and run.clique is None:
        return []
    arcs = rules.obstructions.triangle_arcs(nodes)
    if run.clique is not None:
        _require_clique(rules, arcs, run.clique, nodes)
    if run.classes is None:
        return []
    uncoloured = nodes
    for colour in map(mask, run.classes):
        if twice := colour & ~uncoloured:
            problem = f'"classes" gives {rules.text(twice)} a second colour'
            raise rules.broken(19, problem, (), {"nodes": twice})
        uncoloured ^= colour
        _require_independent(rules, arcs, colour, nodes)
    if uncoloured:
        problem = f'"classes" gives no colour to {rules.text(uncoloured)}, which is in T′'
        raise rules.broken(19, problem, [18], {"nodes": uncoloured})
    used, enough = sum(map(bool, run.classes)), len(chains(rules, arcs))
    remark = f"H(T′) got {used} colours where {enough} would do, which costs only time"
    return [remark] if enough < used else []


def _require_clique(rules: Rules, arcs: Mapping[int, int], clique: int, nodes: int) -> None:
    """The clique lies in T′, and each two of its nodes have an arc of H(T′)."""
    if outside := clique & ~nodes:
        problem = f'"clique" has {rules.text(outside)}, which is not in T′'
        raise rules.broken(19, problem, [18], {"nodes": outside})
    for u in members(clique):
        for v in members(clique & ~arcs[u] & ~(1 << u)):
            if not arcs[v] >> u & 1:
                pair = 1 << u | 1 << v
                problem = f'"clique" has {rules.text(pair)}, which lie in no common triangle of T′'
                raise rules.broken(19, problem, (), {"nodes": pair})


def _require_independent(rules: Rules, arcs: Mapping[int, int], colour: int, nodes: int) -> None:
    """No arc of H(T′) joins two nodes of one class."""
    for u in members(colour):
        for v in members(arcs[u] & colour):
            pair, z = 1 << u | 1 << v, members(rules.out[v] & rules.into[u] & nodes)[0]
            problem = (
                f"the colouring of H(T′) is not proper: {rules.text(pair)} share a class, and "
                f"form a triangle with {rules.name(z)}"
            )
            cycle = tuple(rules.instance.nodes[node] for node in (u, v, z))
            raise rules.broken(19, problem, (), {"nodes": pair, "cycle": cycle})


def chains(rules: Rules, arcs: Mapping[int, int]) -> list[list[int]]:
    """A proper colouring of H, which is optimal for a tournament (Dilworth, by augmenting paths).

    The arcs outside H are a partial order. A matching gives most nodes the next one of their class.
    """
    nodes = mask(arcs)
    previous: dict[int, int] = {}
    following: dict[int, int] = {}
    for start in arcs:
        # Search breadth first for a node that follows none yet.
        queue, unseen, free = [start], nodes, None
        reached_from: dict[int, int] = {}
        for u in queue:
            onward = rules.out[u] & ~arcs[u] & unseen
            unseen ^= onward
            rules.budget.spend(1 + onward.bit_count() // 4, "counting the colours that are needed")
            reached_from |= dict.fromkeys(found := members(onward), u)
            if (free := next((v for v in found if v not in previous), None)) is not None:
                break
            queue += (previous[v] for v in found)
        # Rematch along the path that led there.
        while free is not None:
            u = previous[free] = reached_from[free]
            following[u], free = free, following.get(u)
    classes = [[v] for v in arcs if v not in previous]
    for chain in classes:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    return classes
