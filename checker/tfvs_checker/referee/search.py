"""Nodes alone: find a run that ends in them, or show that there is none.

A run that is found is replayed like any other, so no "verified" rests on this module.

A *position* is a moment of Algorithm 2's loop, and an *end* is a set R at which the loop may stop.
"""

from collections import deque
from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from functools import cache, cached_property
from math import gcd

from tfvs_checker.referee.lines import Broken
from tfvs_checker.referee.loop import Loop, Position
from tfvs_checker.referee.optimum import BRUTE_FORCE_NODES, total
from tfvs_checker.referee.relaxation import Constraint, Relaxation
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun, mask
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import number_text

# Positions tried in lexicographic order, beside one for each node, before the relaxation steers.
# That settles most instances of up to 8 nodes, and any answer that always took the first set.
PLAIN_POSITIONS = 150
TIE_POSITIONS = 150  # tried in each group of ties; the relaxation judges a large one better


class RunSearch:
    """For a run whose output is `answer`. No charge may take a kept node's weight to zero."""

    def __init__(self, rules: Rules, answer: int) -> None:
        self.rules, self.answer, self.loop = rules, answer, Loop(rules)
        self.kept = rules.everything ^ answer
        self.met: list[Position] = []
        self._columns = cache(self._all_sets)

    def run(self) -> ReportedRun:
        """A valid run that ends in the answer. Raises Broken if there is none."""
        loop, rules = self.loop, self.rules
        if unpaid := self.kept & ~loop.start.remaining:
            problem = f"the answer lacks {rules.text(unpaid)}, of weight 0, which goes into F₀"
            raise rules.broken(4, problem, (5, 20), {"nodes": unpaid})
        cycle = rules.cycle_in(self.kept)
        for position in self._positions(hopeless=bool(cycle)):
            if not loop.obstruction(position.remaining) and not cycle and self._suits(position):
                return loop.run(position, self.answer & position.remaining)
        raise self._cyclic(cycle) if cycle else self._nearest_fault()

    def _suits(self, position: Position) -> bool:
        """Whether the rest of the answer is a lightest feedback vertex set of R."""
        exact = self.answer & position.remaining
        return self.rules.optima.lightest(position.remaining, position.left, exact) == exact

    def _positions(self, hopeless: bool) -> Iterator[Position]:
        """Positions that may end in the answer: first in plain order, then towards each end.

        If the answer is `hopeless`, only the start is given. `met` keeps those of the plain order.
        """
        for position in self.loop.positions(self.loop.in_order, self.kept):
            self.met.append(position)
            yield position
            if hopeless or len(self.met) > PLAIN_POSITIONS + len(self.rules.out):
                break
        else:
            return
        if hopeless or any(map(self._loses_a_kept_node, self._tied_groups())):
            return
        searches = deque(map(self._towards, self._ends()))
        while searches:  # in turns, since any one may be long
            if following := next(searches[0], None):
                yield following
                searches.rotate(-1)
            else:
                searches.popleft()

    def _tied_groups(self) -> Iterator[int]:
        """The sets of nodes that chains of two-cycles join to a kept node."""
        rules, unseen = self.rules, self.loop.start.remaining
        for first in members(self.kept):
            group, queue = 0, members(unseen & 1 << first)
            for v in queue:
                group |= 1 << v
                unseen &= ~(1 << v)
                partners = rules.out[v] & rules.into[v] & unseen
                unseen ^= partners
                queue += members(partners)
            if len(queue) > 1:
                yield group

    def _loses_a_kept_node(self, group: int) -> bool:
        """Whether every way to charge a group's two-cycles takes a kept node's weight to zero.

        False if they are too many to try. Two-cycles are charged before anything else, and those of
        other groups do not matter.
        """

        def moves(position: Position) -> Iterator[int]:
            return self.rules.obstructions.two_cycles(position.remaining & group)

        for tried, position in enumerate(self.loop.positions(moves, self.kept)):
            if tried > TIE_POSITIONS or not any(moves(position)):
                return False
        return True

    def _ends(self) -> list[int]:
        """Each R at which the loop could end: it has no obstruction, and F′ is minimal in it."""
        start, ends = self.loop.start, [self.kept]
        if not self.kept:  # then the charges take all the weight, each a multiple of its size
            unit = gcd(*start.left) * gcd(*map(int.bit_count, self._columns(start.remaining)))
            return [] if unit and sum(start.left) % unit else ends
        for v in members(self.answer & start.remaining & ~self._spare):
            self.rules.budget.spend(20 * len(ends), "searching for a run")
            ends += [end | 1 << v for end in ends if not self.loop.obstruction(end | 1 << v)]
        return sorted(ends, key=int.bit_count, reverse=True)

    @cached_property
    def _spare(self) -> int:
        """The nodes of the answer that close no cycle with the kept ones."""
        out, kept = self.rules.out, self.kept
        return mask(v for v in members(self.answer) if not kernel.find_cycle(out, kept | 1 << v))

    def _towards(self, end: int) -> Iterator[Position]:
        """The positions from which the relaxation can still reach one end."""
        relaxation, exact = Relaxation(self.rules.budget), end & self.answer
        small = end.bit_count() <= BRUTE_FORCE_NODES
        rivals = [  # each says that another feedback vertex set is not lighter than F′
            Constraint({v: 1 if rival >> v & 1 else -1 for v in members(rival ^ exact)}, 0)
            for rival in (self.rules.optima.minimal_sets(end) if small else ())
            if exact & ~rival
        ]
        rows = [Constraint({v: 1}, 1) for v in members(end)]  # rivals join once they matter

        def moves(position: Position) -> list[int]:
            """The sets to try, those that the relaxation uses first. Empty if it is refuted."""
            remaining, left = position.remaining, position.left
            if not self.loop.obstruction(remaining) or relaxation.refuted(remaining, left):
                return []
            zeros = [Constraint({v: 1}, 0, exactly=True) for v in members(remaining ^ end)]
            # Add the rival that the solution breaks most, until it breaks none.
            while True:
                deltas = relaxation.solve(rows + zeros, self._columns(remaining), remaining, left)
                if deltas is None:
                    return []
                last = {v: left[v] - _load(deltas, v) for v in members(end)}
                self.rules.budget.spend(100 + 10 * len(rivals), "searching for a run")
                worst = min(rivals, key=lambda row: _value(row, last), default=None)
                if not deltas or worst is None or _value(worst, last) >= 0:
                    break
                rows.append(worst)

            def promise(nodes: int) -> Fraction:
                """Lowest for the set whose δ is largest beside the δ that line 9 would take."""
                least = min(left[v] for v in members(nodes))
                return -deltas[nodes] / least

            options = self.loop.options(remaining)
            used = sorted((nodes for nodes in options if deltas.get(nodes)), key=promise)
            return used + [nodes for nodes in options if not deltas.get(nodes)]

        return self.loop.positions(moves, end)

    def _all_sets(self, remaining: int) -> list[int]:
        """What may be charged now, and what may be once the two-cycles are gone."""
        rules, options = self.rules, self.loop.options(remaining)
        if not any(rules.obstructions.two_cycles(remaining)):
            return options
        found, seen, stack = {*options}, set(), [remaining]
        while stack:
            if (nodes := stack.pop()) in seen:
                continue
            seen.add(nodes)
            rules.budget.spend(2 + len(rules.out) // 8, "searching for a run")
            if pair := next(rules.obstructions.two_cycles(nodes), 0):
                stack += (nodes ^ 1 << v for v in members(pair))
            else:
                found.update(self.loop.options(nodes))
        return sorted(found)

    def _cyclic(self, cycle: tuple[Hashable, ...]) -> Broken:
        problem = f"the cycle {cycle_text(cycle)} survives"
        return self.rules.broken(19, problem, (1, 5, 14, 18, 20, 21), {"cycle": cycle})

    def _nearest_fault(self) -> Broken:
        """Nodes alone do not show a line. This names the one at which the nearest run parts."""
        loop, rules, text = self.loop, self.rules, self.rules.text
        ended = [each for each in self.met if not loop.obstruction(each.remaining)]
        for position in ended:
            exact, weights = self.answer & position.remaining, loop.start.left
            if rules.optima.lightest(position.remaining, weights, exact) == exact:
                return self._heavy(position, ". Under the original weights w it is a lightest one")
        if early := next(filter(self._suits, reversed(self.met)), None):
            return self._unfinished(early, "it is what the rest of the algorithm gives")
        if not ended:
            return self._unfinished(self.met[-1], "F₀ leaves it if the loop goes on")
        nearest = min(ended, key=lambda each: (self._spare & each.remaining).bit_count())
        spare = self._spare & nearest.remaining
        # Even a wrong charge takes only nodes of a triangle, unless a right one is possible too.
        tangled = all(
            any(rules.obstructions.triangles(nearest.remaining, 1 << v)) for v in members(spare)
        )
        if spare and (tangled or nearest.charges):
            problem = (
                f"no run ends in this answer. {self._after(nearest).capitalize()} nothing is left "
                f"to charge, and {text(spare)} is neither in F₀ nor needed to break a cycle"
            )
            return rules.broken(8, problem, (2, 4, 9, 10, 11, 13, 19, 20, 21), {"nodes": spare})
        return self._heavy(nearest, "")

    def _heavy(self, position: Position, hint: str) -> Broken:
        """The fault of line 19: where the loop ends at this position, a lighter F′ exists."""
        rules, exact = self.rules, self.answer & position.remaining
        best = rules.optima.lightest(position.remaining, position.left, exact)
        weight, less = (Fraction(total(position.left, s), self.loop.scale) for s in (exact, best))
        problem = (
            f"no run ends in this answer. For example, {self._after(position)} the loop ends, and "
            f"F′ would be {rules.text(exact)}. That weighs {number_text(weight)} under w̃, and "
            f"{rules.text(best)} leaves no cycle at weight {number_text(less)}{hint}"
        )
        suspects = (3, 8, 9, 10, 11, 13) if position.charges else (1, 2, 3, 4, 8, 20, 21)
        return rules.broken(19, problem, suspects, {"nodes": exact, "lighter": best, "due": less})

    def _unfinished(self, position: Position, how: str) -> Broken:
        """The fault of line 8: the answer fits a position at which the loop must go on."""
        nodes = self.loop.obstruction(position.remaining)
        problem = (
            f"no run ends in this answer. For example, {self._after(position)} {how}, but "
            f"S = {self.rules.text(nodes)} can still be charged"
        )
        return self.rules.broken(8, problem, (9, 10, 11, 13, 14, 20), {"nodes": nodes})

    def _after(self, position: Position) -> str:
        """The charges that led to a position, as the start of a sentence."""
        sets = [self.rules.text(nodes) for nodes, _ in position.charges]
        if len(sets) > 5:
            sets[3:] = [f"{len(sets) - 3} more sets"]
        return f"after charging {' and '.join(sets)}," if sets else "with no charge,"


def _load(deltas: Mapping[int, Fraction], v: int) -> Fraction | int:
    """The weight that the charges take from v."""
    return sum(delta for nodes, delta in deltas.items() if nodes >> v & 1)


def _value(row: Constraint, weights: Mapping[int, Fraction | int]) -> Fraction | int:
    """The left side of a constraint, under these weights."""
    return sum(sign * weights[v] for v, sign in row.signs.items())
