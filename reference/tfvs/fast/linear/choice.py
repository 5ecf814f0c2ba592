"""Which node to branch on: the one whose two cases both raise the bound most."""

from statistics import fmean

from tfvs.fast.exact import Task
from tfvs.fast.linear.facts import Total
from tfvs.fast.linear.trail import KEPT, REMOVED, Trail

_TRIED = 8  # nodes whose cases are tried at one branching
_RELIABLE = 2  # after this many tries, a node's past gains stand in for another
_PIVOTS = 50  # for one try


class Chooser:
    def __init__(self, trail: Trail) -> None:
        self.trail, self.programme = trail, trail.programme
        # For each node and value: the bound's rises, for each unit that the value moved.
        self._gains: list[list[list[float]]] = [[[], []] for _ in range(len(trail.graph))]

    def decide(self, fractional: list[int]) -> Task[Total | None]:
        """Make one decision. If trying it has refuted it already, return the sum that does."""
        trail, programme, gains = self.trail, self.programme, self._gains
        values, objective = programme.values, programme.objective

        def promise(v: int) -> float:
            kept, removed = (fmean(each or [0]) for each in gains[v])
            return (kept * values[v] + 1e-6) * (removed * (1 - values[v]) + 1e-6)

        def guess(v: int) -> float:
            paths = trail.graph.out[v].bit_count() * trail.graph.into[v].bit_count()
            return min(values[v], 1 - values[v]) * programme.costs[v] * paths

        new = sorted((v for v in fractional if not gains[v][KEPT]), key=guess, reverse=True)
        known = sorted((v for v in fractional if gains[v][KEPT]), key=promise, reverse=True)
        tried = [v for v in new + known if len(gains[v][KEPT]) < _RELIABLE][:_TRIED]
        basis = programme.simplex.basis()
        yield 4 * len(fractional)
        for v in tried:
            for value in KEPT, REMOVED:
                trail.fix(v, value)
                total = yield from programme.solve(_PIVOTS)
                rise = (programme.ceiling if total else programme.objective) - objective
                gains[v][value].append(max(rise, 0) / abs(value - values[v]))
                if total:
                    return total
                trail.undo(v)
                programme.simplex.restore(basis)
        trail.fix(max(known + tried, key=promise), KEPT)
        return None
