"""True weighted optima by Z3, for any digraph.

Z3 is asked only for plain satisfiability, and never sees a weight. Each unsatisfiable core
raises the lower bound by exact arithmetic here (the OLL scheme of core-guided MaxSAT), and each
model is checked for cycles and weighed here. Cycles are added as the models break them.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice
from time import monotonic

import z3

from tfvs_checker.cycles import short_cycles, shortened
from tfvs_checker.instance import Instance, members
from tfvs_checker.kernel import find_cycle

_EAGER = 20_000  # short cycles that are added before the first query
_QUICK_QUERIES, _QUICK_CONFLICTS = 150, 2_000


@dataclass(frozen=True)
class Bounds:
    """lower ≤ optimum ≤ upper, where `best` is a feedback vertex set of weight `upper`."""

    lower: Fraction
    upper: Fraction
    best: tuple[int, ...]


def narrow(instance: Instance, seconds: float | None, quick: bool = False) -> Iterator[Bounds]:
    """Ever better bounds, until they meet or the time is up. `quick` sets a fixed small effort."""
    deadline = None if seconds is None else monotonic() + seconds
    n = len(instance.nodes)
    problem = _Problem(instance, quick)
    problem.forbid(islice(short_cycles(instance.out), _EAGER))
    lower, best = Fraction(0), tuple(range(n))
    upper = instance.weight_of(best)
    level = max(instance.weights, default=Fraction(0))  # lighter wishes wait (stratification)
    yield Bounds(lower, upper, best)
    for _ in range(_QUICK_QUERIES) if quick else count():
        if lower == upper or (deadline is not None and monotonic() >= deadline):
            return
        wishes = [name for name, weight in problem.wishes.items() if 2 * weight > level]
        answer = problem.ask(wishes, deadline)
        if answer == z3.unsat:
            lower += problem.relax()
        elif answer == z3.sat:
            kept, cycles = _without_cycles(instance, problem.kept(), deadline)
            problem.forbid(cycles)
            removed = tuple(members(kept ^ ((1 << n) - 1)))
            if instance.weight_of(removed) < upper:
                best, upper = removed, instance.weight_of(removed)
            if not cycles:
                level = max((w for w in problem.wishes.values() if 2 * w <= level), default=level)
        else:
            return
        yield Bounds(lower, upper, best)


class _Problem:
    """Wishes with prices: to keep a node, or to break at most so many wishes of an old core.

    Invariant: a feedback vertex set weighs at least the lower bound so far, plus the prices of
    the wishes that it breaks.
    """

    def __init__(self, instance: Instance, quick: bool) -> None:
        self.context = z3.Context()  # a fresh one makes the run repeatable
        self.solver = z3.SolverFor("QF_FD", ctx=self.context)
        self.solver.set("core.minimize", True)
        if quick:
            self.solver.set("max_conflicts", _QUICK_CONFLICTS)
        self.keep = [f"keep{v}" for v in range(len(instance.nodes))]
        self.literals = {name: z3.Bool(name, self.context) for name in self.keep}
        self.wishes = {name: w for name, w in zip(self.keep, instance.weights, strict=True) if w}
        self.limits: dict[str, tuple[tuple[str, ...], int]] = {}
        self.names: dict[tuple[tuple[str, ...], int], str] = {}

    def forbid(self, cycles: Iterable[Sequence[int]]) -> None:
        text = "".join(
            f"(assert (or {' '.join(f'(not keep{v})' for v in cycle)}))" for cycle in cycles
        )
        if text:
            self.solver.add(z3.parse_smt2_string(text, decls=self.literals, ctx=self.context))

    def ask(self, wishes: list[str], deadline: float | None) -> object:
        if deadline is not None:
            self.solver.set("timeout", int(min(max(deadline - monotonic(), 0.001), 1e6) * 1000))
        try:
            return self.solver.check(*(self.literals[name] for name in wishes))
        except z3.Z3Exception:  # a time-out may raise
            return z3.unknown

    def kept(self) -> int:
        """The nodes that the model keeps. One that it leaves open is kept too."""
        model = self.solver.model()
        return sum(
            1 << v
            for v, name in enumerate(self.keep)
            if not z3.is_false(model[self.literals[name]])
        )

    def relax(self) -> Fraction:
        """One wish of the core must break. Pay for that one now, and wish that no second does."""
        core = tuple(sorted(literal.decl().name() for literal in self.solver.unsat_core()))
        price = min(self.wishes[name] for name in core)
        for name in core:
            self.wishes[name] -= price
            if not self.wishes[name]:
                del self.wishes[name]
        for name in core:
            if name in self.limits:
                self._wish(self.limits[name][0], self.limits[name][1] + 1, price)
        self._wish(core, 1, price)
        return price

    def _wish(self, core: tuple[str, ...], most: int, price: Fraction) -> None:
        if most >= len(core):
            return
        name = self.names.setdefault((core, most), f"limit{len(self.names)}")
        if name not in self.limits:
            self.limits[name] = core, most
            self.literals[name] = z3.Bool(name, self.context)
            broken = [z3.Not(self.literals[wish]) for wish in core]
            self.solver.add(z3.Implies(self.literals[name], z3.AtMost(*broken, most)))
        self.wishes[name] = self.wishes.get(name, Fraction(0)) + price


def _without_cycles(
    instance: Instance, kept: int, deadline: float | None
) -> tuple[int, list[list[int]]]:
    """Drop the lightest node of a cycle until none is left. The rest, and those cycles."""
    cycles = []
    while cycle := find_cycle(instance.out, kept):
        cycles.append(shortened(instance.out, cycle))
        kept ^= 1 << min(cycles[-1], key=instance.weights.__getitem__)
        if deadline is not None and monotonic() >= deadline:
            return 0, cycles
    return kept, cycles
