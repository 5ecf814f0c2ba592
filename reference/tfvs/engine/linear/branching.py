"""Branch and cut (Padberg and Rinaldi, 1991), by iterative deepening (Korf, 1985).

Each round tries to refute that any set is lighter than a target. If the best set's weight is within
reach, that is the target, and a refutation ends the search. If not, the target rises from round to
round, and each refutation is a better lower bound.
"""

from copy import copy
from itertools import count
from math import gcd, log

from tfvs.engine.bits import bitset
from tfvs.engine.graph import Graph
from tfvs.engine.heuristics import Walk
from tfvs.engine.linear import tuning
from tfvs.engine.linear.facts import Deduction
from tfvs.engine.linear.refutation import Refuter
from tfvs.engine.linear.rounding import maximal
from tfvs.engine.tasks import Task, in_strides, within
from tfvs.engine.tuning import BITS_A_BYTE


class BranchAndCut:
    """At every pause, `kept` is the best acyclic set so far, and `proof` the best lower bound.

    `lower` and `upper` are in units of the weights' greatest common divisor.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.kept = graph, 0
        self.unit = gcd(*graph.weights)
        self.weights = [weight // self.unit for weight in graph.weights]
        self.upper = sum(self.weights)
        self.rounds = 0  # in which the root is finished
        self._refuter = Refuter(graph, self.unit, self.weights, self.offer)

    @property
    def proof(self) -> Deduction | None:
        return self._refuter.proof

    @property
    def lower(self) -> int:
        return self._refuter.lower

    @property
    def summands(self) -> int:
        """The size of the proofs that are held, which tells their memory and time to check."""
        return self._refuter.summands

    @property
    def memory(self) -> int:
        each = tuning.SUMMAND_BYTES + self.upper.bit_length() // BITS_A_BYTE
        return each * self.summands

    def offer(self, kept: int) -> None:
        """Take an acyclic set if it is better."""
        upper = self.graph.weight(self.graph.everything ^ kept) // self.unit
        if upper < self.upper:
            self.kept, self.upper = kept, upper
            self._refuter.aim(min(upper, self._refuter.target))

    def run(self) -> Task[None]:
        """Go on until the bounds meet. Local search takes turns with the proof."""
        graph = self.graph
        proving = in_strides(tuning.STRIDE, self._prove())
        idle = 0  # turns since a walk found a better set
        for turn in count():
            upper = self.upper
            if not turn or (self._refuter.guide and len(graph) <= tuning.WALK_NODES):
                yield from self._walk(turn)
            idle = idle + 1 if self.upper == upper else 0
            work = len(graph) * (tuning.PROOF_TURN + idle * tuning.PROOF_GROWTH)
            yield from within(work, proving)
            if self.lower == self.upper:
                return

    def _walk(self, turn: int) -> Task[None]:
        """Walk from the best set at first, and then within it and a second opinion.

        That is the programme's solution, as in RINS (Danna, Rothberg and Le Pape, 2005), or a free
        walk's set, as in crossover (Rothberg, 2007).
        """
        graph, start = self.graph, 0
        work = tuning.WALK * min(len(graph), tuning.WALK_NODES) * (1 + turn // tuning.WALK_GROWTH)
        if not turn:
            start, allowed = self.kept, graph.everything
        elif graph.all_met and turn % tuning.CROSSOVER_EVERY == 0:
            free_walk = Walk(graph, start=0, seed=turn // tuning.CROSSOVER_EVERY)
            start = allowed = yield from free_walk.run(work)
        else:
            allowed = bitset(v for v, x in enumerate(self._refuter.guide) if x < tuning.RINS_VALUE)
        allowed |= self.kept
        narrow = copy(graph)  # with its arcs, which are dear to work out again
        weights = [weight if allowed >> v & 1 else 0 for v, weight in enumerate(graph.weights)]
        vars(narrow).update(weights=weights)  # a Graph is frozen
        if turn and graph.all_met:
            work //= tuning.NARROW_WALK
        found = yield from Walk(narrow, start, turn).run(work)  # it inserts no node of weight 0
        if graph.weight(found) > graph.weight(self.kept):
            self.offer((yield from maximal(graph, found)))

    def _prove(self) -> Task[None]:
        """Rounds of a root and a tree. A tree that grows too large gets a nearer target."""
        refuter, pace = self._refuter, _Pace()
        while self.lower < self.upper:
            yield from refuter.root()
            self.rounds += 1
            if refuter.open:
                refuter.aim(min(refuter.target, self._beyond(pace.step)))
            size = yield from refuter.tree(pace.limit)
            if refuter.open:
                pace.failed()
            elif self.lower < self.upper:
                pace.succeeded(size)
                refuter.aim(self._beyond(pace.step))

    def _beyond(self, step: float) -> int:
        """The target that is so many nodes of mean weight above the bound, or a final one."""
        numerator, denominator = step.as_integer_ratio()
        rise = max(1, numerator * sum(self.weights) // (denominator * len(self.weights)))
        final = self.lower + rise + rise // tuning.FINAL_STRETCH >= self.upper
        return self.upper if final else self.lower + rise


class _Pace:
    """How far the next target is above the bound, and how large its tree may grow."""

    def __init__(self) -> None:
        self.step: float = tuning.FIRST_STEP
        self.limit = tuning.FIRST_TREE
        self._size = 1  # of the last tree that was finished

    def failed(self) -> None:
        self.step = max(self.step / tuning.STEP_CHANGE, tuning.LEAST_STEP)
        self.limit *= tuning.RETRY

    def succeeded(self, size: int) -> None:
        """A tree's size is about exponential in its target, so extrapolate from the last two."""
        size = max(size, 1)
        speed = log(size / self._size, tuning.GROWTH)  # 1 if the trees grow just as planned
        self.step = max(self.step / max(speed, 1 / tuning.STEP_CHANGE), tuning.LEAST_STEP)
        self.limit = max(self.limit, tuning.PATIENCE * tuning.GROWTH * size)
        self._size = size
