"""Three general solvers, each with the best model that we found for it."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from importlib import import_module
from itertools import islice

import tfvs
from tfvs_checker.enumeration import relabelled
from tfvs_checker.trusted.cycles import short_cycles, shortened
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.kernel import find_cycle
from tfvs_checker.trusted.numbers import common_denominator
from tfvs_checker.trusted.rows import transposed

EAGER = 300_000  # cycles in a peer's first model, and in each later round


def chordless_cycles(out: Sequence[int]) -> Iterator[Sequence[int]]:
    """Every chordless cycle of up to four nodes. Those of four need pairs that never met."""
    yield from short_cycles(out)
    into, everything = transposed(out), (1 << len(out)) - 1
    for a in range(len(out)):
        later = everything & -2 << a
        for c in members(later & ~out[a] & ~into[a]):
            there = later & out[a] & ~into[a] & into[c] & ~out[c]
            back = later & out[c] & ~into[c] & into[a] & ~out[a]
            for b in members(there if back else 0):
                yield from ((a, b, c, d) for d in members(back & ~out[b] & ~into[b]))


def long_cycles(out: Sequence[int]) -> Iterator[Sequence[int]]:
    """Cycles of any length, until one node of each leaves no more."""
    nodes = (1 << len(out)) - 1
    while cycle := find_cycle(out, nodes):
        yield (cycle := shortened(out, cycle))
        nodes ^= 1 << cycle[0]


def lazily(instance: tfvs.Instance, solve: Callable[[list[Sequence[int]]], list[int]]) -> list[int]:
    """Hit every short cycle. Long ones, and any that did not fit, are added when broken."""
    removed: list[int] = []
    while True:
        kept = sorted(set(range(len(instance.nodes))) - set(removed))
        out = relabelled(instance.out, kept)
        broken = list(islice(chordless_cycles(out), EAGER)) or long_cycles(out)
        cycles: list[Sequence[int]] = [[kept[v] for v in cycle] for cycle in broken]
        if not cycles:
            return removed
        removed = solve(cycles)


def by_z3(instance: tfvs.Instance, weights: list[int]) -> list[int]:
    import z3

    solver = z3.Optimize()
    drop = {f"x{v}": z3.Bool(f"x{v}") for v in range(len(weights))}
    for variable, weight in zip(drop.values(), weights, strict=True):
        solver.add_soft(z3.Not(variable), weight)

    def solve(cycles: list[Sequence[int]]) -> list[int]:
        text = "".join(f"(assert (or {' '.join(f'x{v}' for v in cycle)}))" for cycle in cycles)
        solver.add(z3.parse_smt2_string(text, decls=drop))
        solver.check()
        model = solver.model()
        return [v for v, variable in enumerate(drop.values()) if z3.is_true(model[variable])]

    return lazily(instance, solve)


def by_cp_sat(instance: tfvs.Instance, weights: list[int]) -> list[int]:
    cp_model = import_module("ortools.sat.python.cp_model")
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    drop = [model.new_bool_var(f"x{v}") for v in range(len(weights))]
    model.minimize(cp_model.LinearExpr.weighted_sum(drop, weights))
    # Its two strong strategies for covering problems, side by side: cores, and the full LP.
    solver.parameters.num_workers = solver.parameters.num_full_subsolvers = 2
    solver.parameters.subsolvers.extend(["core", "max_lp"])

    def solve(cycles: list[Sequence[int]]) -> list[int]:
        for cycle in cycles:
            model.add_bool_or([drop[v] for v in cycle])
        if solver.solve(model) != cp_model.OPTIMAL:
            raise RuntimeError("CP-SAT stopped early")
        return [v for v, variable in enumerate(drop) if solver.value(variable)]

    return lazily(instance, solve)


def by_igraph(instance: tfvs.Instance, weights: list[int]) -> list[int]:
    import igraph

    arcs = [(instance.index[str(u)], instance.index[str(v)]) for u, v in instance.arcs()]
    return list(igraph.Graph(len(weights), arcs, directed=True).feedback_vertex_set(weights))


PEERS = {
    "CP-SAT": ("ortools.sat.python.cp_model", by_cp_sat),
    "Z3": ("z3", by_z3),
    "igraph": ("igraph", by_igraph),
}


def optimum(peer: str, instance: tfvs.Instance) -> Fraction:
    scale = common_denominator(instance.weights)
    _, solve = PEERS[peer]
    return instance.weight_of(solve(instance, [int(w * scale) for w in instance.weights]))
