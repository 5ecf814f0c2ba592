"""Branch and cut: suppose that a set is lighter than the best one known, and refute that.

Rounds of growing effort alternate two steps. At the root, cuts and probing raise the programme's
bound while a local search lowers the best weight. Then a tree of limited size tries to finish.
"""

from itertools import count
from math import gcd

from tfvs.fast.bits import highest, members
from tfvs.fast.exact import Task
from tfvs.fast.graph import Graph
from tfvs.fast.heuristics import Walk, beam
from tfvs.fast.linear import cuts
from tfvs.fast.linear.block_cuts import BlockCutter
from tfvs.fast.linear.choice import Chooser
from tfvs.fast.linear.facts import Deduction, Fact, Total
from tfvs.fast.linear.probing import Prober
from tfvs.fast.linear.programme import DENOMINATOR, TOLERANCE, Programme
from tfvs.fast.linear.trail import KEPT, Trail

_WALK = 500  # units of work for each node, in the first round
_TREE = 30  # branchings, in the first round
_STALL = 0.05  # the share of the gap that three rounds of cuts must close


class BranchAndCut:
    """At every pause, `kept` is the best acyclic set so far, and `proof` the best lower bound.

    `lower` and `upper` are in units of the weights' greatest common divisor.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.kept = graph, 0
        self.unit = gcd(*graph.weights)
        self.weights = [weight // self.unit for weight in graph.weights]
        self.lower, self.upper = 0, sum(self.weights)
        self.proof: Deduction | None = None
        self.rounds = 0  # in which the root is finished
        self.programme = Programme(self.weights, self.upper)
        self.trail = Trail(graph, self.programme, cuts.Pairs(graph))
        self.cutter = BlockCutter(graph, self.programme)
        self.prober, self.chooser = Prober(self.trail), Chooser(self.trail)

    @property
    def memory(self) -> int:
        return (100 + self.upper.bit_length() // 7) * self.trail.written

    def offer(self, kept: int) -> None:
        """Take an acyclic set if it is better. All that followed before still follows."""
        upper = self.graph.weight(self.graph.everything ^ kept) // self.unit
        if upper < self.upper:
            self.kept, self.upper = kept, upper
            self.programme.supposition.bound = 1 - upper

    def run(self) -> Task[None]:
        """Go on until the bounds meet."""
        while self.lower < self.upper:
            yield from self._root()
            self.rounds += 1
            if self.lower < self.upper:
                yield from self._tree(_TREE * 3 ** (self.rounds - 1))

    def _root(self) -> Task[None]:
        programme = self.programme
        objectives: list[float] = []
        for turn in count():
            total = yield from self._relax(thorough=True)
            self._prove(total or programme.total())
            if self.lower < self.upper:
                yield from self._round()
            if self.lower < self.upper and not turn:
                yield from self._walk()
                continue
            objectives.append(programme.objective)
            gap = programme.ceiling - programme.objective
            stalled = (
                len(objectives) > 3 and objectives[-1] - objectives[-4] < _STALL * abs(gap) + 1e-4
            )
            if self.lower == self.upper or stalled or not programme.solved:
                return
            found = yield from self._separate(turn)
            if found and not found[-1].terms and found[-1].bound > 0:
                return self._conclude(found[-1], self.upper)
            programme.add(found)

    def _separate(self, turn: int) -> Task[list[Fact]]:
        """Cuts and lemmas against the root's solution, the cheapest kinds first."""
        programme = self.programme
        found = yield from self.trail.pairs.cliques(programme.values)
        if self.graph.all_met and self.rounds and turn <= 4:
            found += yield from self.cutter.run()
        if len(found) < 5:
            found += yield from cuts.halves(programme.rows, programme.slacks, programme.values, 30)
        programme.retire()
        if turn > 1 or not found:
            found += yield from self.prober.run()
        return found

    def _prove(self, total: Total) -> None:
        """Take the bound of a sum: the greatest loss whose supposition the sum refutes."""
        shortfall = total.shortfall(self.programme.fixed)
        lower = self.upper if shortfall > 0 else self.upper - 1 - -shortfall // DENOMINATOR
        if lower > self.lower:
            self._conclude(self.trail.lemma(total), lower)

    def _conclude(self, contradiction: Fact, lower: int) -> None:
        facts = self.programme.supposition, contradiction
        self.lower = lower
        self.proof = Deduction(self.graph.ids, self.unit, self.weights, lower, *facts)

    def _relax(self, thorough: bool) -> Task[Total | None]:
        """Solve the programme, and add cycles until it is refuted or breaks none."""
        graph, programme = self.graph, self.programme
        retired_at = 0.0  # rows retire only after a rise, or they could come and go for ever
        while not (total := (yield from programme.solve())) and programme.solved:
            found = programme.recalled(len(graph) // 2)
            if not found:
                found = yield from cuts.short_cycles(graph, programme.values, 2)
            if not found and not graph.all_met and (thorough or not self._fractional()):
                found = yield from cuts.long_cycles(graph, programme.values)
            if not found:
                break
            if len(programme.rows) > 4 * len(graph) and programme.objective > retired_at + 1e-3:
                retired_at = programme.objective
                programme.retire()
            programme.add(found)
        return total

    def _fractional(self) -> list[int]:
        values = self.programme.values
        return [v for v in members(self.trail.free) if TOLERANCE < values[v] < 1 - TOLERANCE]

    def _round(self) -> Task[None]:
        """Keep nodes greedily, first those that the programme removes least."""
        values, weights = self.programme.values, self.weights
        order = sorted(range(len(values)), key=lambda v: (round(values[v], 6), -weights[v]))
        self.offer(self.graph.extend(0, order))
        yield len(order) * (2 if self.graph.all_met else 8)

    def _walk(self) -> Task[None]:
        work = len(self.graph) * _WALK * 3**self.rounds
        if self.graph.all_met:
            self.offer(self.graph.maximal((yield from beam(self.graph, min(work, 10**7) // 2))))
        walk = Walk(self.graph, self.kept, seed=self.rounds)
        yield from walk.run(work)
        self.offer(self.graph.maximal(walk.best))

    def _tree(self, branchings: int) -> Task[None]:
        """Depth first. Each refutation reverses the latest decision that it needs."""
        trail, programme = self.trail, self.programme
        for turn in range(branchings):
            if not (total := (yield from self._visit(turn))):
                continue
            lemma = trail.lemma(total)
            if not lemma.terms:
                return self._conclude(lemma, self.upper)
            trail.reverse(lemma)
            if len(lemma.terms) <= 4:
                programme.set_aside([lemma])
        trail.restart()

    def _visit(self, turn: int) -> Task[Total | None]:
        """Refute the fixed values, or else find a better set or fix one more value."""
        trail, programme, upper = self.trail, self.programme, self.upper
        if not trail.free:
            return (yield from self._leaf())
        if total := (yield from self._relax(thorough=turn % 10 == 0)):
            return total
        if programme.solved and self._fractional():
            found = yield from cuts.halves(programme.rows, programme.slacks, programme.values, 10)
            programme.retire()
            programme.add(found)
            if total := (yield from self._relax(thorough=False)):
                return total
        fractional = self._fractional()
        if turn % 4 == 0 or not fractional:
            yield from self._round()
        if self.upper < upper:
            return None
        if not fractional or not programme.solved:
            trail.fix(highest(trail.free), KEPT)
            return None
        return (yield from self.chooser.decide(fractional))

    def _leaf(self) -> Task[Total]:
        """With every value fixed no float is needed, so the search ends whatever HiGHS says."""
        values = [self.programme.fixed[v] for v in range(len(self.graph))]
        if cycles := (yield from cuts.long_cycles(self.graph, values)):
            return Total([(cycles[0], 1)])
        self.offer(self.graph.maximal(self.trail.nodes[KEPT]))
        return Total([(self.programme.supposition, 1)])
