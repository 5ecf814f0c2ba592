"""True weighted optima by Z3, for any digraph.

Z3 is asked only for plain satisfiability, and never sees a weight. Each unsatisfiable core
raises the lower bound by exact arithmetic here (the OLL scheme of core-guided MaxSAT), and each
model is checked for cycles and weighed here. Cycles are added as the models break them.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import inf
from time import monotonic

import z3

from tfvs_checker.trusted.cycles import short_cycles, shortened
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.kernel import find_cycle

_EAGER = 20_000  # short cycles that are added before the first query
# The fixed effort of `quick`: steps in all, and conflicts in each query.
_QUICK_STEPS, _QUICK_CONFLICTS = 150, 2_000
_POLL = 0.05  # seconds between two looks at the clock and at `stop`


@dataclass(frozen=True)
class Bounds:
    """lower ≤ optimum ≤ upper, where `best` is a feedback vertex set of weight `upper`."""

    lower: Fraction
    upper: Fraction
    best: tuple[int, ...]


def narrow(
    instance: Instance,
    seconds: float | None,
    quick: bool = False,
    stop: Callable[[], bool] = lambda: False,
) -> Iterator[Bounds]:
    """Ever better bounds, until they meet, the time is up or `stop` says so.

    `quick` sets a fixed small effort. Z3 works in a thread of its own: Python handles a signal
    only in the main thread, and never during a call into Z3.
    """
    deadline = inf if seconds is None else monotonic() + seconds
    problem = _Problem(quick)
    steps = islice(_steps(instance, problem), _QUICK_STEPS if quick else None)
    with ThreadPoolExecutor(1) as worker:
        while not stop() and monotonic() < deadline:
            step = worker.submit(next, steps, None)
            try:
                while not wait([step], _POLL).done and not stop() and monotonic() < deadline:
                    pass
            finally:  # on KeyboardInterrupt too
                while not step.done():
                    problem.interrupt()
                    wait([step], _POLL)
            if problem.interrupted or (bounds := step.result()) is None:
                return  # whatever Z3 says once it is interrupted is not used
            yield bounds


def _steps(instance: Instance, problem: "_Problem") -> Iterator[Bounds]:
    """The bounds after each query, which asks Z3 to grant all the heavier wishes at once.

    If it cannot, the lower bound rises. If it can, the cycles that its model leaves are forbidden
    and broken, which gives a set. Once it leaves none, lighter wishes join.
    """
    n = len(instance.nodes)
    lower, best = Fraction(0), tuple(range(n))
    upper = instance.weight_of(best)
    level = max(instance.weights, default=Fraction(0))  # lighter wishes wait (stratification)
    yield Bounds(lower, upper, best)
    problem.wish_to_keep(instance.weights)
    problem.forbid(islice(short_cycles(instance.out), _EAGER))
    while lower < upper:
        wishes = [name for name, weight in problem.wishes.items() if 2 * weight > level]
        answer = problem.ask(wishes, minimise=True)
        if answer == z3.unsat:
            lower += problem.relax(problem.core(wishes))
        elif answer == z3.sat:
            kept, cycles = problem.kept(), []
            while not problem.interrupted and (cycle := find_cycle(instance.out, kept)):
                cycles.append(shortened(instance.out, cycle))
                kept ^= 1 << min(cycles[-1], key=instance.weights.__getitem__)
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

    def __init__(self, quick: bool) -> None:
        self.context = z3.Context()  # a fresh one makes the run repeatable
        self.solver = z3.SolverFor("QF_FD", ctx=self.context)
        self.solver.set("ctrl_c", False)  # or Z3 takes Ctrl-C for itself
        if quick:
            self.solver.set("max_conflicts", _QUICK_CONFLICTS)
        self.interrupted = False
        # Wishes go by name. `keep` has each node's, and `wishes` the prices of the open ones.
        # `limits` has the core and the number of each other wish, and `names` is its inverse.
        self.keep: list[str] = []
        self.literals: dict[str, z3.BoolRef] = {}
        self.wishes: dict[str, Fraction] = {}
        self.limits: dict[str, tuple[tuple[str, ...], int]] = {}
        self.names: dict[tuple[tuple[str, ...], int], str] = {}

    def interrupt(self) -> None:
        """The one method that another thread may call."""
        self.interrupted = True
        self.context.interrupt()

    def wish_to_keep(self, weights: Sequence[Fraction]) -> None:
        self.keep = [f"keep{v}" for v in range(len(weights))]
        self.literals = {name: z3.Bool(name, self.context) for name in self.keep}
        self.wishes = {name: w for name, w in zip(self.keep, weights, strict=True) if w}

    def forbid(self, cycles: Iterable[Sequence[int]]) -> None:
        """Rule out keeping a whole cycle. Z3 parses text faster than Python builds its terms."""
        text = "".join(
            f"(assert (or {' '.join(f'(not keep{v})' for v in cycle)}))" for cycle in cycles
        )
        if text:
            self.solver.add(z3.parse_smt2_string(text, decls=self.literals, ctx=self.context))

    def ask(self, wishes: Sequence[str], minimise: bool) -> object:
        """Whether the wishes can all hold: z3.sat, z3.unsat or z3.unknown."""
        self.solver.set("core.minimize", minimise)
        try:
            return self.solver.check(*(self.literals[name] for name in wishes))
        except z3.Z3Exception:  # a limit may raise
            return z3.unknown

    def core(self, wishes: Sequence[str]) -> tuple[str, ...]:
        """Some of the wishes just found unsatisfiable, which are unsatisfiable themselves.

        When a limit cuts its minimising short, Z3 can name a set that is no core. So a query of
        its own must confirm the set.
        """
        named = [literal.decl().name() for literal in self.solver.unsat_core()]
        return tuple(sorted(named if self.ask(named, minimise=False) == z3.unsat else wishes))

    def kept(self) -> int:
        """The nodes that the model keeps. One that it leaves open is kept too."""
        model = self.solver.model()
        return sum(
            1 << v
            for v, name in enumerate(self.keep)
            if not z3.is_false(model[self.literals[name]])
        )

    def relax(self, core: tuple[str, ...]) -> Fraction:
        """One wish of the core must break. Pay for that one now, and wish that no second does."""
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
        """Add `price` to the wish that at most `most` wishes of a core break."""
        if most >= len(core):
            return
        name = self.names.setdefault((core, most), f"limit{len(self.names)}")
        if name not in self.limits:
            self.limits[name] = core, most
            self.literals[name] = z3.Bool(name, self.context)
            broken = [z3.Not(self.literals[wish]) for wish in core]
            self.solver.add(z3.Implies(self.literals[name], z3.AtMost(*broken, most)))
        self.wishes[name] = self.wishes.get(name, Fraction(0)) + price
