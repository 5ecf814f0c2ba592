"""All optimal sets of one component at once, from the recurrence that has just solved it.

A move from a state B to B ∩ before(v) is *tight* if w(v) + M(B ∩ before(v)) = M(B). The heaviest
acyclic sets are the paths of tight moves from the top. Finding those moves asks the search, at
each state on such a path, for one unit more than it has proved. Its lemmas serve again.
"""

from collections.abc import Iterator, Sequence

from tfvs.engine import tuning
from tfvs.engine.bits import descending, highest
from tfvs.engine.exact import Search, Table
from tfvs.engine.lemmas import Lemmas
from tfvs.engine.reaches import Reaches
from tfvs.engine.tasks import Task


class TightMoves:
    """Goes on with a finished search. Nodes are those of `graph`."""

    def __init__(self, search: Search) -> None:
        self.search, self.graph = search, search.graph
        self.moves: dict[int, list[int]] = {0: []}  # each state comes after those it leads to
        self._values = {0: 0}  # M of those states
        self._hints: dict[int, dict[int, int]] = {}  # for each of their moves that is not tight

    @property
    def memory(self) -> int:
        return self.search.memory + tuning.TIGHT_BYTES * len(self.moves)

    def run(self) -> Task[None]:
        """Fill `moves`, by a depth-first search along the tight moves from the top."""
        search, graph = self.search, self.graph
        stack = [self._opened(graph.everything, search.heaviest)]
        while stack:
            state, value, waiting, tight = stack[-1]
            if (v := next(waiting, None)) is None:
                stack.pop()
                self.moves[state], self._values[state] = tight, value
                continue
            rest, needed = state & graph.before[v], value - search.weights[v]
            if self._values.get(rest) == needed:
                tight.append(v)
                continue
            answer = yield from search.dolls.ask(state, v, value - 1)
            if answer.weight:
                tight.append(v)
                stack.append(self._opened(rest, needed))
            else:
                self._hints[state][v] = answer.hint

    def _opened(self, state: int, value: int) -> tuple[int, int, Iterator[int], list[int]]:
        """A frame for `run`: the state, its M, the moves to try, and those found tight."""
        self._hints[state] = {}
        pending = state & self.search.dolls.loop.above(value - 1)
        return state, value, self._tested(pending), []

    def _tested(self, pending: int) -> Iterator[int]:
        """The nodes that the kernel tests among these: the highest first, and no covered one."""
        while pending:
            v = highest(pending)
            yield v
            pending &= self.graph.uncovered[v]

    def heaviest(self, weights: Sequence[int]) -> tuple[dict[int, int], int]:
        """Among the tight paths, under other weights: each state's value, and the best set."""
        before = self.graph.before
        values: dict[int, int] = {}
        for state, tight in self.moves.items():
            values[state] = max((weights[v] + values[state & before[v]] for v in tight), default=0)
        kept, state = 0, self.graph.everything
        while state:
            v = max(self.moves[state], key=lambda v: weights[v] + values[state & before[v]])
            kept, state = kept | 1 << v, state & before[v]
        return values, kept

    def table(self, weights: Sequence[int], factor: int) -> Table:
        """The proof for weights within 1 of `factor` times those of the graph.

        The factor is above the total weight and twice the number of nodes together. Every lemma
        holds times factor + 1, with the same hints, and off the tight paths it then still has room
        to spare. Each state on those paths gets a lemma of its own.
        """
        search, before = self.search, self.graph.before
        # The search's own lemmas, scaled.
        wanted = [hint for hints in self._hints.values() for hint in hints.values()]
        lemmas, numbers = search.dolls.loop.trimmed(wanted)
        renumbered = dict(zip(wanted, numbers, strict=True))
        scale = (factor + 1) * search.unit
        lemmas = lemmas._replace(bounds=[scale * bound for bound in lemmas.bounds])
        # Then the states on the tight paths, but for the empty one, which has lemma 0.
        reaches = self._reaches(lemmas, weights)
        values, kept = self.heaviest(weights)
        own = {0: 0}  # the lemma of each state
        for state in filter(None, self.moves):
            hints = self._hints[state]
            tested = self._tested(state & reaches.above(values[state]))
            found = [renumbered[hints[v]] if v in hints else own[state & before[v]] for v in tested]
            own[state] = lemmas.add(state, values[state], found)
        return Table(self.graph.ids, 1, weights, lemmas, self.graph.identify(kept), search.reverse)

    def _reaches(self, lemmas: Lemmas, weights: Sequence[int]) -> Reaches:
        """The reaches as the kernel will find them under these weights. They decide its tests."""
        reaches = Reaches(self.graph.everything)
        for _, v, hint in lemmas.reaches:
            nodes, bound = (lemmas.sets[hint - 1], lemmas.bounds[hint - 1]) if hint else (0, 0)
            missed = sum(weights[u] for u in descending(self.graph.before[v] & ~nodes))
            reaches.lower(self.graph.uncovered[v], weights[v] + bound + missed)
        return reaches
