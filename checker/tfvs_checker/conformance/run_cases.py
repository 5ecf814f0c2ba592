"""The cases for an implementation of Algorithm 2. Each kind is built to reach some of its lines."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, cycle, islice
from random import Random

from tfvs_checker.conformance import families
from tfvs_checker.conformance.corpus import Draft, Fit, allowed, drawn_weights, padded, small
from tfvs_checker.conformance.families import instance_of
from tfvs_checker.conformance.settings import Settings, run_nodes
from tfvs_checker.enumeration import Rows, quasi_transitive_digraphs, relabelled
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm, mask
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.kernel import find_cycle

_TRIES = 6  # for a shape that leaves a cycle after a charge, which about half of them do


def run_cases(
    algorithm: Algorithm, settings: Settings, size: int, rng: Random, fit: Fit
) -> Iterator[list[Instance]]:
    """At most `size` cases, in two stages. The simple ones come first, as they show lines best."""
    maker, seen = _Maker(algorithm, settings, rng), set[Instance]()

    def stage(drafts: Iterable[Draft], count: int) -> list[Instance]:
        cases: list[Instance] = []
        for out, weights in islice(drafts, 2 * count):  # some will be alike, or too large
            capped = [1 if settings.unweighted else min(w, settings.max_weight) for w in weights]
            case = fit(instance_of(out, capped, rng.sample(range(len(out)), len(out))))
            if case and case not in seen and len(case.nodes) <= settings.max_nodes:
                seen.add(case)
                cases.append(case)
            if len(cases) == count:
                break
        return sorted(cases, key=lambda case: len(case.nodes))

    tiny = [d for n in range(4) for d in quasi_transitive_digraphs(n) if allowed(d, settings)]
    first = [(out, w[: len(out)]) for out in tiny for w in ((1, 1, 1), (3, 0, 2))][: size // 8]
    simple = (kind() for kind in cycle([maker.one_set, maker.free, maker.any]))
    yield stage(chain(first, maker.rare_sets(), simple), 3 * size // 8)
    kinds = [maker.planted] * 5
    if settings.max_nodes > maker.most + 2:
        kinds.append(maker.large)
    yield stage(chain(maker.large_sets(), (kind() for kind in cycle(kinds))), size - len(seen))


class _Maker:
    def __init__(self, algorithm: Algorithm, settings: Settings, rng: Random) -> None:
        self.algorithm, self.settings, self.rng = algorithm, settings, rng
        self.most = max(3, min(settings.max_nodes, run_nodes(algorithm.k)))
        largest_odd = self.most if self.most % 2 else self.most - 1
        self.size = min(2 * algorithm.k + 1, largest_odd)  # of a set for line 8, if one fits

    def one_set(self) -> Draft:
        """Lines 8 to 16: 2k+1 nodes that need k deletions, or nearly."""
        out = self._member()
        out = families.flipped(out, [self._pair(out) for _ in range(self.rng.randrange(3))])
        return out, [self._amount(4) for _ in out]

    def rare_sets(self) -> list[Draft]:
        """Line 8 from k = 3 on: members that need over k deletions, or are not strongly connected.

        Random members hardly ever are. Parts of Paley tournaments need the most deletions.
        """
        if not 7 <= self.size <= 15:
            return []

        def paley(n: int) -> Rows:
            prime = min(prime for prime in (7, 11, 19) if prime >= n)
            return relabelled(families.paley(prime), range(n))

        pairs = [(paley(self.size - 1), [0]), (paley(6), families.cyclic(self.size - 6))]
        shapes = [paley(self.size)]
        shapes += (
            families.substituted(order, pair) for pair in pairs for order in ([2, 0], [0, 1])
        )
        return [(out, [self._amount(most) for _ in out]) for out in shapes for most in (1, 4)]

    def free(self) -> Draft:
        """Algorithm 1 alone: a digraph from which every obstruction has been taken."""
        out, _ = small(self.settings, self.rng, self.rng.randint(3, self.most))
        _, remaining = self._charges(out)
        rest = instance_of(out, [1] * len(out), members(remaining)).out
        return rest, [self._amount(9) for _ in rest]

    def any(self) -> Draft:
        """Lines 4 to 7 among the rest, by zero weights; and weights of every size."""
        out, weights = small(self.settings, self.rng, self.rng.randint(3, self.most))
        return out, [weight if self.rng.randrange(8) else 0 for weight in weights]

    def planted(self) -> Draft:
        """Line 19 after the loop. The run is chosen first, and the weights are summed from it.

        Each δ is large beside the weights that are left, so w and w̃ tend to have other optima.
        """
        rng = self.rng
        for _ in range(_TRIES if self.algorithm.k > 1 else 1):  # at k = 1 no cycle is ever left
            charges, remaining = self._charges(out := self._shape())
            if charges and find_cycle(out, remaining):
                break
        weights = [self._amount(5) for _ in out]
        for v in members(mask(range(len(out))) ^ remaining):
            weights[v] = Fraction(0)
        for nodes in charges:
            usual = rng.randrange(8) > 0
            delta = self._amount(12) if usual else drawn_weights(self.settings, 1, rng)[0]
            for v in members(nodes):
                weights[v] += delta
        return out, weights

    def large(self) -> Draft:
        """Bit masks and the like: a planted case among nodes that are in no triangle."""
        n = self.rng.randint(self.most + 2, self.settings.max_nodes)
        return padded(self.planted(), n, self.settings, self.rng, tangled=False)

    def large_sets(self) -> list[Draft]:
        """Section 5's line 8: 8 nodes that need 4 deletions, 16 that need 8, and both one short."""
        if self.algorithm.k not in (3, 4):
            return []
        shapes = []
        for second in (families.paley(7), families.cyclic(7)) * 3:
            parts = [second, [0]] if self.algorithm.k == 3 else [families.paley(7), second, [2, 0]]
            shapes.append(families.substituted(families.transitive(len(parts)), parts))
        return [(out, [self._amount(9) for _ in out]) for out in shapes]

    def _shape(self) -> Rows:
        """With few obstructions, few runs are valid, and nodes alone say more."""
        rng = self.rng
        n = rng.randint(min(self.size + 1, self.most), self.most)
        if rng.randrange(3) == 0 or n == self.size:
            return small(self.settings, rng, n)[0]
        parts = [self._member(), families.random_tournament(n - self.size, rng)]
        out = families.substituted(families.transitive(2), rng.sample(parts, 2))
        return families.flipped(out, [self._pair(out) for _ in range(rng.randint(1, 4))])

    def _charges(self, out: Rows) -> tuple[list[int], int]:
        """The sets of a whole loop, and R. Each loses a random node, or now and then two."""
        obstructions = Rules(instance_of(out, [1] * len(out)), self.algorithm).obstructions
        charges, remaining = [], (1 << len(out)) - 1
        while nodes := next(obstructions.within(remaining), 0):
            charges.append(nodes)
            for v in self.rng.sample(members(nodes), self.rng.choice((1, 1, 1, 1, 1, 2))):
                remaining ^= 1 << v
        return charges, remaining

    def _member(self) -> Rows:
        return families.member(self.size, self.rng)

    def _pair(self, out: Rows) -> list[int]:
        return self.rng.sample(range(len(out)), 2)

    def _amount(self, most: int) -> Fraction:
        parts = self.rng.randint(1, 4) if self.settings.fractional else 1
        return Fraction(self.rng.randint(1, most * parts), parts)
