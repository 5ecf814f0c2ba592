"""Suppose that some set is lighter than a target, and derive a contradiction.

At the root, cuts and probing raise the programme's bound. Then a depth-first tree splits cases.
A *decision* is a value that a case supposes for a node, and a *lemma* says that some are not all
right. A `Total` that is returned is a sum of facts that refutes the values fixed at that moment.
"""

from collections.abc import Callable, Sequence
from itertools import count
from math import inf

from tfvs.engine.bits import highest
from tfvs.engine.graph import Graph
from tfvs.engine.linear import tuning
from tfvs.engine.linear.block_cuts import BlockCutter
from tfvs.engine.linear.cycles import listed_cycles, long_cycles, short_cycles
from tfvs.engine.linear.facts import Deduction, Fact, Total
from tfvs.engine.linear.packing import charge_cycles
from tfvs.engine.linear.pool import CutPool
from tfvs.engine.linear.probing import Prober
from tfvs.engine.linear.programme import Programme
from tfvs.engine.linear.rounding import rounded
from tfvs.engine.linear.selection import most_active
from tfvs.engine.linear.trail import KEPT, Trail
from tfvs.engine.linear.zero_half import zero_half_cuts
from tfvs.engine.tasks import Task


class Refuter:
    """`proof` is the best lower bound so far. The acyclic sets that it meets go to `offer`."""

    def __init__(
        self, graph: Graph, unit: int, weights: Sequence[int], offer: Callable[[int], None]
    ) -> None:
        self.graph, self.unit, self.weights, self.offer = graph, unit, weights, offer
        self.lower = 0
        self.guide: Sequence[float] = ()  # the last solution that no decision has distorted
        self.proof: Deduction | None = None
        self._cutter, self._prober = BlockCutter(graph), Prober(graph)
        self._listed: CutPool | None = None  # every short cycle, where they are few enough
        self._branched = False
        self._wait = 0  # cases until the next search for long cycles
        self._earlier = 0  # the summands of the last target's lemmas, which `proof` may hold
        self._start(sum(weights))

    def _start(self, target: int) -> None:
        """Begin anew under this target, with no rows and no fixed values."""
        self.programme = Programme(self.weights, target)
        self.trail = Trail(self.graph, self.programme)

    @property
    def target(self) -> int:
        return 1 - self.programme.supposition.bound

    @property
    def open(self) -> bool:
        """Whether some set may still be lighter than the target."""
        return self.lower < self.target

    @property
    def summands(self) -> int:
        return self._earlier + self.trail.written

    def aim(self, target: int) -> None:
        """Set the target. Under a lower one every fact holds, but a higher voids those supposed."""
        if target <= self.target:
            self.programme.supposition.bound = 1 - target
        else:
            facts = self.programme.pool.facts() + self.programme.rows
            self._earlier = self.trail.written
            self._start(target)
            self.programme.pool.add([fact for fact in facts if not fact.supposed])

    def root(self) -> Task[None]:
        """Add cuts and lemmas until they stall."""
        programme = self.programme
        charges: list[tuple[Fact, int]] = []
        if not self.graph.all_met and not self.proof:  # far quicker than separation from nothing
            yield from charge_cycles(self.graph, charges)
            if cycles := (yield from listed_cycles(self.graph)):
                self._listed = CutPool(len(cycles))
                self._listed.add(cycles)
        found = [cycle for cycle, _ in charges] + (yield from self._prober.by_packing(self.trail))
        objectives: list[float] = []  # after each turn
        for turn in count():
            if found and not found[-1].terms and found[-1].bound > 0:  # a contradiction
                return self._conclude(found[-1], self.target)
            programme.add(found)
            refuting = yield from self._relax(thorough=True)
            self._prove(refuting or programme.total())
            if self.open:
                self.offer((yield from rounded(self.graph, programme.values)))
            objectives.append(programme.objective)
            if not self.open or not programme.solved or self._time_to_branch(objectives):
                return None
            found = yield from self._separate(turn)

    def _time_to_branch(self, objectives: Sequence[float]) -> bool:
        """Whether the root's last turns closed little of the gap, or a first tree may close it."""
        gap = self.programme.gap
        turns = tuning.STALL_TURNS
        if not self._branched:
            nodes = gap * len(self.graph) / sum(self.programme.costs)  # of mean weight, in the gap
            if nodes < tuning.SMALL_GAP:
                return True
            if nodes < tuning.FIRST_STEP:
                turns = tuning.NEAR_STALL_TURNS
        if len(objectives) <= turns:
            return False
        rise = objectives[-1] - objectives[-1 - turns]
        return rise < tuning.STALL * abs(gap) + tuning.BROKEN

    def _separate(self, turn: int) -> Task[list[Fact]]:
        """Cuts and lemmas against the root's solution."""
        programme = self.programme
        found = yield from self.trail.conflicts.cliques(programme.values)
        if self.graph.all_met:  # where pairs never met, a block that gains is too large to solve
            found += yield from self._cutter.run(programme)
        found += yield from zero_half_cuts(programme, tuning.ROOT_CUTS)
        programme.retire()
        # Where most pairs never met, an arc is in too few triangles to repay a solve.
        if not self.graph.sparse and (turn >= tuning.PROBE_FROM or not found):
            found += yield from self._prober.by_programme(self.trail)
        return found

    def _prove(self, total: Total) -> None:
        """With no decision made, take the greatest target that a sum of duals refutes."""
        shortfall = total.shortfall(self.programme.fixed)
        lower = self.target
        if shortfall <= 0:  # each unit off the target adds DENOMINATOR to the shortfall
            lower -= 1 + abs(shortfall) // tuning.DENOMINATOR
        if lower > self.lower:
            self._conclude(self.trail.lemma(total), lower)

    def _conclude(self, contradiction: Fact, lower: int) -> None:
        """Take the bound that this contradiction proves."""
        ids, supposition = self.graph.ids, self.programme.supposition
        self.lower = lower
        self.proof = Deduction(ids, self.unit, self.weights, lower, supposition, contradiction)

    def tree(self, limit: int) -> Task[int]:
        """Visit so many cases at most, and return how many. What the root learns is kept."""
        self._branched = True
        trail, size = self.trail, 0
        while self.open and size < limit:
            size += 1
            if total := (yield from self._visit(size)):
                lemma = trail.lemma(total)
                if not lemma.terms:  # it needs no decision, so the target is refuted
                    self._conclude(lemma, self.target)
                    break
                trail.reverse(lemma)
                if len(lemma.terms) <= tuning.LEMMA_TERMS:
                    self.programme.pool.add([lemma])
        trail.restart()
        return size

    def _visit(self, turn: int) -> Task[Total | None]:
        """Refute the fixed values, or else find a better set or fix one more value."""
        trail, programme, target = self.trail, self.programme, self.target
        if not trail.free:
            return (yield from self._leaf())
        if total := (yield from programme.solve()):
            return total
        if programme.solved and self._fractional():  # all kinds at once, which saves solves
            found = yield from self._quickly_broken()
            found += yield from self._long_cycles_if_due()
            found += yield from zero_half_cuts(programme, tuning.TREE_CUTS)
            programme.retire()
            programme.add(found)
        if total := (yield from self._relax(thorough=False)):
            return total
        fractional = self._fractional()
        if turn % tuning.ROUNDING_EVERY == 0 or not fractional:
            self.offer((yield from rounded(self.graph, programme.values)))
        if self.target == target:  # if a better set has lowered it, this case is tried again
            if fractional and programme.solved:
                v = yield from most_active(programme, fractional)
            else:
                v = highest(trail.free)
            trail.fix(v, KEPT)
        return None

    def _long_cycles_if_due(self) -> Task[list[Fact]]:
        """The search is dear, so it waits until it may find about one cycle for each node."""
        self._wait -= 1
        if self.graph.all_met or self._wait > 0:
            return []
        found = yield from long_cycles(self.graph, self.programme.values)
        self._wait = min(len(self.graph) // (1 + len(found)), tuning.LONG_CYCLES_WAIT)
        return found

    def _leaf(self) -> Task[Total]:
        """With every value fixed no float is needed, so the search ends whatever HiGHS says."""
        values = [self.programme.fixed[v] for v in range(len(self.graph))]
        if cycles := (yield from long_cycles(self.graph, values)):
            return Total([(cycles[0], 1)])
        self.offer(self.graph.maximal(self.trail.nodes[KEPT]))
        return Total([(self.programme.supposition, 1)])

    def _relax(self, thorough: bool) -> Task[Total | None]:
        """Solve the programme, and add the cycles and pooled cuts that it breaks, in turns.

        It ends when the programme is refuted, breaks none, or tails off. If `thorough`, long
        cycles are sought before it ends.
        """
        graph, programme = self.graph, self.programme
        retired_at = 0.0  # rows retire only after a rise, or they could come and go for ever
        last = -inf if thorough else programme.objective  # the objective of the turn before
        while not (total := (yield from programme.solve())) and programme.solved:
            integral = not self._fractional()
            rise = programme.objective - last
            last = programme.objective
            decided = self.trail.decisions
            if not decided:  # the solution holds for the whole graph, and may raise its bound
                self.guide = programme.values
                if last > self.lower / programme.heaviest + tuning.TOLERANCE:
                    self._prove(programme.total())
                    yield len(graph) * tuning.SUMMED_NODE
            # Look for broken rows, the quick kinds first.
            least = tuning.TAILING_OFF if decided else tuning.ROOT_TAILING_OFF
            tailing_off = not integral and rise < least * programme.gap
            found = [] if tailing_off else (yield from self._quickly_broken())
            if not found and not graph.all_met and (thorough or integral):
                found = yield from long_cycles(graph, programme.values)
                thorough = thorough and not tailing_off
            if not found:
                break
            crowded = len(programme.rows) > tuning.ROWS * len(graph)
            if crowded and programme.objective > retired_at + tuning.BROKEN:
                retired_at = programme.objective
                programme.retire()
            programme.add(found)
        return total

    def _quickly_broken(self) -> Task[list[Fact]]:
        """Broken rows that need no long search: pooled cuts, and short cycles."""
        values, limit = self.programme.values, len(self.graph) // tuning.RECALL
        found = yield from self.programme.pool.broken(values, limit, take=True)
        if self._listed:
            found += yield from self._listed.broken(values, limit)
            return [*dict.fromkeys(found)]
        return found or (yield from short_cycles(self.graph, values))

    def _fractional(self) -> list[int]:
        """The free nodes that the last solution neither keeps nor removes wholly."""
        fixed, least = self.programme.fixed, tuning.TOLERANCE
        values = enumerate(self.programme.values)
        return [v for v, value in values if least < value < 1 - least and v not in fixed]
