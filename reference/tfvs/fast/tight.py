"""All optimal sets of one component at once, from the recurrence that has just solved it.

A move from a state B to B ∩ before(v) is *tight* if w(v) + M(B ∩ before(v)) = M(B). The heaviest
acyclic sets are the paths of tight moves from the top. Finding those moves asks the search, at
each state on such a path, for one unit more than it has proved. That costs about one more solve.
"""

from collections.abc import Sequence
from functools import cache

from tfvs.fast import tuning
from tfvs.fast.bits import highest, lowest
from tfvs.fast.exact import Search, Table
from tfvs.fast.tasks import Task


class TightMoves:
    """Goes on with a finished search. Nodes are those of `graph`."""

    def __init__(self, search: Search) -> None:
        self.search, self.graph = search, search.graph
        self.moves: dict[int, list[int]] = {0: []}  # each state comes after those it leads to
        self._closings: dict[int, int] = {}  # the states of `moves`, by the step that closes them

    @property
    def memory(self) -> int:
        return self.search.memory + tuning.TIGHT_BYTES * len(self.moves)

    def run(self) -> Task[None]:
        search, graph, top = self.search, self.graph, self.graph.everything
        dolls = search.dolls
        optimum, steps = ~dolls.steps[-1], dolls.steps[:-1]  # the top state is open again
        dolls.steps = steps
        dolls.forget_scopes()
        stack: list[tuple[int, int, int, list[int]]] = [
            (top, optimum, dolls.loop.above(optimum - 1), [])
        ]
        while stack:
            state, value, pending, tight = stack.pop()
            if not pending:
                self.moves[state], self._closings[len(steps)] = tight, state
                steps.append(~value)
                continue
            # Under shifted weights the kernel may pass over a node whose reach only ties, and
            # then that node covers none. At the top, rising order keeps the reaches monotone.
            v = lowest(pending) if state == top else highest(pending)
            covers = state != top and dolls.loop.reach(v) > value
            stack.append(
                (state, value, pending & graph.uncovered[v] if covers else pending ^ 1 << v, tight)
            )
            rest, needed = state & graph.before[v], value - search.weights[v]
            yield 2
            if (known := (yield from dolls.solve(rest, needed - 1))) == ~needed:
                tight.append(v)
            if rest in self.moves and rest:
                continue
            # A tight state is proved too. A later proof of it would undo its shifted bound.
            if state == top:
                yield from dolls.prove_reach(v, value)
            elif not dolls.loop.proved(rest):
                yield from dolls.prove(v, rest, needed)
            if known == ~needed and rest:
                steps.append(v)
                stack.append((rest, needed, rest & dolls.loop.above(needed - 1), []))

    def heaviest(self, weights: Sequence[int]) -> tuple[dict[int, int], int]:
        """Among the tight paths, under other weights: each state's value, and the best set."""
        before, values = self.graph.before, dict[int, int]()
        for state, tight in self.moves.items():
            values[state] = max((weights[v] + values[state & before[v]] for v in tight), default=0)
        kept, state = 0, self.graph.everything
        while state:
            v = max(self.moves[state], key=lambda v: weights[v] + values[state & before[v]])
            kept, state = kept | 1 << v, state & before[v]
        return values, kept

    def table(self, weights: Sequence[int], factor: int) -> Table:
        """The proof for weights within 1 of `factor` times those of the graph.

        The factor is above the total weight and twice the number of nodes together. Every bound
        holds times factor + 1, and off the tight paths it then still has room to spare.
        """
        (values, kept), scale = self.heaviest(weights), (factor + 1) * self.search.unit
        scaled = cache(lambda step: step if step >= 0 else ~(scale * ~step))
        steps = list(map(scaled, self.search.dolls.steps))
        for place, state in self._closings.items():
            steps[place] = ~values[state]
        search, best = self.search, self.graph.identify(kept)
        return Table(self.graph.ids, 1, weights, steps, best, search.reverse, search.dolls.scopes)
