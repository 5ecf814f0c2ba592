"""The inner loop of the exact search. cpp/recurrence.hpp is its twin, step for step.

A state is a set B, and M(B) is the weight of its heaviest acyclic subset. Lemma 9 of the paper says
M(B) = max over v ∈ B of w(v) + M(B ∩ before(v)). Each v is a *move*. A state is asked only whether
M(B) is above a threshold, and if so what it is (fail-soft search: Fishburn, 1983). A move needs no
search if its node is covered or has a low reach, or if a learned lemma bounds where it leads.
A state that closes leaves a lemma on the largest set that the same argument covers.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tfvs.engine import tuning
from tfvs.engine.bits import highest
from tfvs.engine.graph import Graph
from tfvs.engine.lemma_index import Index
from tfvs.engine.lemmas import Lemmas, Store
from tfvs.engine.reaches import Reaches


class _Set(NamedTuple):
    """An acyclic set."""

    nodes: int
    weight: int


@dataclass(slots=True)
class _Frame:
    """An open state."""

    state: int
    need: int  # the threshold
    moves: list[int]  # in the kernel's order
    waiting: list[int]  # the moves still to try, the next one last
    best: int  # the threshold, or the weight of a heavier set
    above: int  # the nodes whose reach is above `best`
    found: int = 0  # that heavier set
    trying: int = 0  # the move that leads to the next frame
    settled: dict[int, tuple[int, int]] = field(default_factory=dict)  # a move's bound and hint


class Recurrence:
    """A depth-first search on a stack of its own, so that it can pause and go on.

    Bounds within a `grain` of each other share a bucket. A second visit to a state aims lower by
    the `margin`.
    """

    def __init__(self, graph: Graph, weights: Sequence[int], grain: int, margin: int) -> None:
        self._before, self._uncovered, self._weights = graph.before, graph.uncovered, weights
        self._unweighted, self._margin = set(weights) == {1}, margin
        self._store = Store(weights)
        self._index = Index(self._store, weights, grain)
        self._reaches = Reaches(graph.everything)
        # Each closed state's lemma, and a heaviest acyclic subset if that is known.
        self._closed: dict[int, tuple[int, int | None]] = {}
        # For each node, two of the sets found that end in it: the heaviest and the latest.
        self._witnesses = [(_Set(0, 0), _Set(0, 0))] * len(weights)
        self._stack: list[_Frame] = []
        # The bytes of a lemma: its slots in lists and in `_closed`, a tuple, and four integers.
        self._lemma_bytes = 300 + len(weights) // 3 + sum(weights).bit_length() // 7

    @property
    def memory(self) -> int:
        return len(self._store.bounds) * self._lemma_bytes + 4 * len(self._store.hints)

    @property
    def busy(self) -> bool:
        """Whether `search` has more to do."""
        return len(self._stack) > 1 or bool(self._stack[0].waiting)

    def ask(self, state: int, v: int, need: int) -> None:
        """Drop the work in hand. Does an acyclic subset that ends in v weigh more than `need`?"""
        root = _Frame(state, need, moves=[v], waiting=[v], best=need, above=self.above(need))
        self._stack = [root]

    def answer(self) -> tuple[int, int, int, int]:
        """The fields of `dolls.Reply`, once the search is no longer busy."""
        root = self._stack[0]
        bound, hint = root.settled.get(root.moves[0], (0, 0))
        weight = root.best if root.best > root.need else 0
        return bound, hint, weight, root.found

    def above(self, bound: int) -> int:
        """The nodes whose reach is above the bound, or not set."""
        return self._reaches.above(bound)

    def set_reach(self, v: int, reach: int, hint: int) -> None:
        """Take the answer for all sets that end in v. It holds for the nodes that v covers too."""
        self._reaches.lower(self._uncovered[v], reach)
        self._store.reaches.append((len(self._store.bounds) - 1, v, hint))

    def trimmed(self, wanted: Sequence[int]) -> tuple[Lemmas, list[int]]:
        return self._store.trimmed(wanted)

    def search(self, limit: int) -> int:
        """Go on for about `limit` ticks. Returns the ticks taken."""
        index = self._index
        index.work = 0
        while self.busy and index.work < limit:
            frame = self._stack[-1]
            if frame.waiting:
                index.work += tuning.MOVE_TICKS
                self._try(frame, frame.waiting.pop())
            else:
                index.work += tuning.STATE_TICKS
                self._close()
        return index.work

    def _try(self, frame: _Frame, v: int) -> None:
        """Settle the move v by what is known, or else open the state that it leads to."""
        rest = frame.state & self._before[v]
        if self._look_up(frame, v, rest):
            return
        if self._borrow(frame, v) and self._look_up(frame, v, rest):
            return
        room = frame.best - self._weights[v]  # what the rest must beat, for the move to gain
        if rest in self._closed:
            lemma, found = self._closed[rest]
            if found is not None or self._store.bounds[lemma] <= room:
                self._take(frame, v, lemma, found)
                return
            room -= self._margin
        frame.trying = v
        self._open(rest, room)

    def _look_up(self, frame: _Frame, v: int, rest: int) -> bool:
        """Try to settle a move by its reach, by the weight of all the rest, or by a lemma."""
        if not frame.above >> v & 1:
            return True
        room = frame.best - self._weights[v]
        if room < 0:
            return False
        hint = 0  # lemma 0 bounds the rest by its whole weight
        few = self._unweighted or rest.bit_count() <= tuning.FEW_TO_WEIGH
        if not few or self._store.weight(rest, room) > room:
            hint = self._index.find(v, rest, room)
            if not hint:
                return False
        frame.settled[v] = self._weights[v] + self._store.bound(hint, rest, room), hint
        return True

    def _borrow(self, frame: _Frame, v: int) -> bool:
        """Try to raise the threshold by what this state holds of earlier sets that end in v."""
        best = frame.best
        for nodes, weight in self._witnesses[v]:
            lost = self._store.weight(nodes & ~frame.state, weight - frame.best)
            self._improve(frame, nodes & frame.state, weight - lost)
        return frame.best > best

    def _improve(self, frame: _Frame, nodes: int, weight: int) -> None:
        if weight > frame.best:
            frame.found, frame.best, frame.above = nodes, weight, self.above(weight)

    def _take(self, frame: _Frame, v: int, lemma: int, found: int | None) -> None:
        """Settle the move v by the closed state that it leads to, and that state's lemma.

        `found` is a heaviest acyclic subset of that state, if one is known. The lemma's bound is
        then its weight, and with v it is a set that this frame and later ones can use.
        """
        bound = self._weights[v] + self._store.bounds[lemma]
        if found is not None:
            heaviest, _ = self._witnesses[v]
            latest = _Set(found | 1 << v, bound)
            if latest.weight > heaviest.weight:
                heaviest = latest
            self._witnesses[v] = heaviest, latest
            self._improve(frame, latest.nodes, latest.weight)
        frame.settled[v] = bound, lemma
        self._index.remember(v, frame.best - self._weights[v], lemma)

    def _open(self, state: int, need: int) -> None:
        """Push a state, with the moves that neither a low reach nor a covering node rules out."""
        best = max(need, 0)
        above = self.above(best)
        moves, pending = [], state & above
        while pending:
            v = highest(pending)
            moves.append(v)
            pending &= self._uncovered[v]
        waiting = moves[::-1]
        if moves:  # the move that leaves most is likeliest to raise the threshold, so it is first
            first = max(moves, key=lambda v: (state & self._before[v]).bit_count())
            waiting.remove(first)
            waiting.append(first)
        self._stack.append(_Frame(state, need, moves, waiting, best, above))

    def _close(self) -> None:
        """Pop a state whose moves are all settled, learn its lemma, and tell the state below."""
        frame = self._stack.pop()
        state, store = frame.state, self._store
        tested = [v for v in frame.moves if frame.above >> v & 1]
        uncovered = ~0  # the nodes that no tested node is or covers: all, at first
        lacking = 0  # the nodes that are before a tested one, and outside its hint
        bound, hints = 0, []
        for v in tested:
            value, hint = frame.settled[v]
            uncovered &= self._uncovered[v]
            lacking |= self._before[v] & store.outside[hint]
            bound = max(bound, value)
            hints.append(hint)
        bound = self._reaches.least_bound(state & uncovered, bound, frame.best)
        # Another node may join if it needs no test, and adds nothing to the bound of a tested one.
        untested = self.above(bound) & uncovered
        lemma = store.add(untested | (lacking & ~state), bound, hints)
        self._index.add(lemma)
        found = frame.found if frame.best > frame.need else None
        self._closed[state] = lemma, found
        self._take(self._stack[-1], self._stack[-1].trying, lemma, found)
