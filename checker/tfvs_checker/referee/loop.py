"""All the ways through the loop of Algorithm 2, with the weights scaled to integers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from math import comb
from typing import TypeAlias

from tfvs_checker.referee import algorithm1, colouring
from tfvs_checker.referee.lines import Broken
from tfvs_checker.referee.optimum import total
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Charge, ReportedRun, mask
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import common_denominator

# Up to so many subsets, trying them in order is quicker than finding all obstructions to sort them.
_SCANNED = 3_000_000
_TASK = "searching for a run"


@dataclass(frozen=True, slots=True)
class Position:
    """The weights left, R, and the charges that led here: each a set and its δ."""

    left: tuple[int, ...]
    remaining: int
    charges: tuple[tuple[int, int], ...] = ()


Moves: TypeAlias = Callable[[Position], Iterable[int]]  # the sets to charge, in the order to try


class Loop:
    """Moves between positions. `obstruction` gives one among some nodes or 0, and `options` all."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.obstructions = rules, rules.obstructions
        self.scale = common_denominator(rules.instance.weights)
        left = tuple(int(weight * self.scale) for weight in rules.instance.weights)
        positive = mask(v for v, weight in enumerate(left) if weight)
        self.start = Position(left, positive if rules.algorithm.has_loop else rules.everything)
        self.members = cache(members)
        self.obstruction = cache(lambda nodes: next(self.obstructions.within(nodes), 0))
        self.options = cache(self._options)

    def _options(self, nodes: int) -> list[int]:
        return sorted({*self.obstructions.within(nodes)}, key=self.members)

    def in_order(self, position: Position) -> Iterator[int]:
        """The obstructions in lexicographic order, which is how most implementations meet them."""
        nodes, sizes = position.remaining, self.obstructions.sizes
        if not (first := self.obstruction(nodes)):
            return
        if first.bit_count() == 2 or sum(comb(nodes.bit_count(), s) for s in sizes) > _SCANNED:
            yield from self.options(nodes)
            return
        for size in sizes:
            yield from filter(self.obstructions.qualifies, self.obstructions.subsets(nodes, size))

    def charged(self, position: Position, nodes: int) -> Position:
        """Lines 9 to 16."""
        left, remaining = list(position.left), position.remaining
        delta = min(map(left.__getitem__, self.members(nodes)))
        for v in self.members(nodes):
            left[v] -= delta
            if not left[v]:
                remaining ^= 1 << v
        self.rules.budget.spend(4 + len(left) // 16, _TASK)
        return Position(tuple(left), remaining, (*position.charges, (nodes, delta)))

    def positions(self, moves: Moves, spared: int = 0) -> Iterator[Position]:
        """Depth first, each once, and only while the `spared` nodes stay in R."""
        seen: set[tuple[int, ...]] = set()
        stack: list[Iterator[Position]] = [iter([self.start])]
        while stack:
            if (position := next(stack[-1], None)) is None:
                stack.pop()
            elif not spared & ~position.remaining and position.left not in seen:
                seen.add(position.left)
                yield position
                stack.append(self._children(position, moves))

    def _children(self, position: Position, moves: Moves) -> Iterator[Position]:
        return (self.charged(position, nodes) for nodes in moves(position))

    def run(self, position: Position, exact: int) -> ReportedRun:
        """The run that ends its loop at a position, and takes `exact` as F′."""
        removed = self.rules.everything ^ position.remaining
        return ReportedRun(
            [Charge(nodes, Fraction(delta, self.scale)) for nodes, delta in position.charges],
            removed | exact,
            removed,
            {v: Fraction(position.left[v], self.scale) for v in members(position.remaining)},
            exact=exact,
        )

    def right_run(self, like: ReportedRun | None = None) -> ReportedRun:
        """A valid run that makes the choices of another for as long as they are allowed."""
        position, rules = self.start, self.rules
        for nodes in (charge.nodes for charge in (like.charges if like else ())):
            remaining = position.remaining
            if nodes & ~remaining or not self.obstructions.allows(nodes, remaining):
                break
            position = self.charged(position, nodes)
        while nodes := next(self.in_order(position), 0):
            position = self.charged(position, nodes)
        run = self.run(position, rules.optima.lightest(position.remaining, position.left))
        if like is None or like.classes is None:
            return run
        try:
            colouring.check(rules, replace(run, classes=like.classes), position.remaining)
            classes = algorithm1.order_classes_line_2(rules, like.classes)
        except Broken:
            classes = colouring.chains(rules, self.obstructions.triangle_arcs(position.remaining))
        return replace(run, classes=classes, states=algorithm1.way_back(rules, run, classes))

    def outputs(self) -> list[int]:
        """The output of every valid run."""
        found = set()
        for position in self.positions(lambda position: self.options(position.remaining)):
            if not self.obstruction(position.remaining):
                sets = self.rules.optima.minimal_sets(position.remaining)
                self.rules.budget.spend(3 * len(sets), _TASK)
                weights = {exact: total(position.left, exact) for exact in sets}
                least, removed = min(weights.values()), self.rules.everything ^ position.remaining
                found |= {removed | exact for exact in sets if weights[exact] == least}
        return sorted(found, key=members)
