"""The cases for an implementation of Algorithm 2. Each kind is built to reach some of its lines.

A *draft* is a digraph with weights. A *member* is one of 𝒯(2k+1). A case is *past a word* if it has
one node more than a bit mask of 16, 32 or 64 bits holds.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, cycle, islice
from math import ceil, comb
from random import Random
from typing import TypeAlias

from tfvs_checker.conformance import families
from tfvs_checker.conformance.corpus import Draft, Fit, allowed, drawn_weights, padded, small
from tfvs_checker.conformance.families import Weights, instance_of
from tfvs_checker.conformance.settings import Settings, run_nodes
from tfvs_checker.enumeration import Rows, quasi_transitive_digraphs, relabelled
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm, mask
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.kernel import find_cycle, induced

_TRIES = 6  # for a shape that leaves a cycle after a charge, which about half of them do
_PAST_A_WORD = 8  # cases of each such size, which take a plain program far longer than small ones
_CASES_FOR_EACH = 75  # a shorter run gets one of them for so many cases
_LISTED_SUBSETS = 25_000  # that a plain line 8 in Python tries in well under a second
_ONE_NODE, _FORWARD, _BACKWARD = [0], [0b10, 0], [0, 0b01]  # the rows of a node, 0 → 1 and 1 → 0

_Ordered: TypeAlias = tuple[Rows, Weights, list[int]]  # a draft, and the order of its nodes


def run_cases(
    algorithm: Algorithm, settings: Settings, size: int, rng: Random, fit: Fit
) -> Iterator[list[Instance]]:
    """At most `size` cases, in stages. The simple ones come first, as they show lines best.

    Algorithm 1 gets the small ones of k = 2, which it solves whole.
    """
    maker = _Maker(algorithm if algorithm.has_loop else Algorithm("paper", 2), settings, rng)
    seen: set[Instance] = set()

    def case_of(out: Rows, weights: Weights, order: Sequence[int]) -> Instance | None:
        capped = [1 if settings.unweighted else min(w, settings.max_weight) for w in weights]
        return fit(instance_of(out, capped, order))

    def stage(drafts: Iterable[Draft], count: int) -> list[Instance]:
        """Up to `count` new cases from the drafts, in random numberings, the smallest first."""
        cases: list[Instance] = []
        for out, weights in islice(drafts, 2 * count):  # some will be alike, or too large
            case = case_of(out, weights, rng.sample(range(len(out)), len(out)))
            if case and case not in seen and len(case.nodes) <= settings.max_nodes:
                seen.add(case)
                cases.append(case)
            if len(cases) == count:
                break
        return sorted(cases, key=lambda case: len(case.nodes))

    # 1. Three eighths of the cases are tiny, or aim at few lines each.
    tiny = [d for n in range(4) for d in quasi_transitive_digraphs(n) if allowed(d, settings)]
    first = [(out, w[: len(out)]) for out in tiny for w in ((1, 1, 1), (3, 0, 2))][: size // 8]
    simple = (kind() for kind in cycle([maker.one_set, maker.free, maker.any]))
    yield stage(chain(first, maker.rare_sets(), simple), 3 * size // 8)
    # 2. Most of the rest need the whole algorithm.
    kinds = [maker.planted] * 5
    if settings.max_nodes > maker.most + 2:
        kinds.append(maker.large)
    turns = min(_PAST_A_WORD, ceil(Fraction(size, _CASES_FOR_EACH)))
    wide = list(islice(_past_words(maker, algorithm, turns), size // 2))
    planted = chain(maker.large_sets(), (kind() for kind in cycle(kinds)))
    yield stage(planted, size - len(seen) - len(wide))
    # 3. Those past a word come last, since they are slow.
    yield list(filter(None, (case_of(*draft) for draft in wide)))


def _past_words(maker: "_Maker", algorithm: Algorithm, turns: int) -> Iterator[_Ordered]:
    """Up to `turns` drafts of each size past a word, of kinds that a plain program can finish."""
    for n in maker.settings.past_words:
        listable = all(comb(n, size) <= _LISTED_SUBSETS for size in algorithm.sizes(n))
        for turn in range(turns):
            if not algorithm.has_loop:
                yield maker.few_colours(n, turn)
            elif listable and turn < 2:
                yield maker.past_a_word(n, turn, full=True)
            elif not maker.settings.unweighted:
                yield maker.past_a_word(n, turn, full=False)


class _Maker:
    """Draws each kind of draft. A small one has up to `most` nodes."""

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

        pairs = [(paley(self.size - 1), _ONE_NODE), (paley(6), families.cyclic(self.size - 6))]
        shapes = [paley(self.size)]
        shapes += (
            families.substituted(arc, pair) for pair in pairs for arc in (_FORWARD, _BACKWARD)
        )
        return [(out, [self._amount(most) for _ in out]) for out in shapes for most in (1, 4)]

    def free(self) -> Draft:
        """Algorithm 1 alone: a digraph from which every obstruction has been taken."""
        out, _ = small(self.settings, self.rng, self.rng.randint(3, self.most))
        _, remaining = self._charges(out)
        rest = induced(out, members(remaining))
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
            out = self._shape()
            charges, remaining = self._charges(out)
            if charges and find_cycle(out, remaining):
                break
        # The weights at the end of the loop, to which each charge then adds its δ.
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

    def past_a_word(self, n: int, turn: int, full: bool) -> _Ordered:
        """A small case, one of whose nodes is listed last, among nodes that are in no triangle.

        Unless those are to fill R, they weigh nothing, so that line 8 never meets them.
        """
        rng, triangle = self.rng, families.cyclic(3)
        probes: list[Draft] = [
            (triangle, [1, 3, 2]),  # the last node must be in F′
            (self._member(), [2] * self.size),  # line 8 must see it, or too few nodes go
            (triangle, [3, 1, 2]),  # it must stay
        ]
        out, weights = probes[turn] if turn < len(probes) else self.planted()
        ahead = rng.randint(0, n - len(out))
        last = ahead if turn < len(probes) else ahead + rng.randrange(len(out))
        order = [*rng.sample([v for v in range(n) if v != last], n - 1), last]
        blocks = [families.transitive(ahead), out, families.transitive(n - len(out) - ahead)]
        padding = [self._amount(9) if full else 0 for _ in range(n - len(out))]
        whole = families.substituted(families.transitive(3), blocks)
        return whole, [*padding[:ahead], *weights, *padding[ahead:]], order

    def few_colours(self, n: int, turn: int) -> _Ordered:
        """Chains in the place of the nodes of R₃ or R₅. Any greedy colouring is these chains.

        One is long. In turns it is worth keeping and worth deleting.
        """
        rng = self.rng
        short = [rng.randint(1, 2) for _ in range(rng.choice((2, 4)))]
        chains = [families.transitive(length) for length in (*short, n - sum(short))]
        factor = 10 * n if turn % 2 else 1
        weights = [factor * self._amount(9) for _ in range(sum(short))]
        weights += (self._amount(9) for _ in chains[-1])
        whole = families.substituted(families.cyclic(len(chains)), chains)
        return whole, weights, [*rng.sample(range(n - 1), n - 1), n - 1]

    def large_sets(self) -> list[Draft]:
        """Section 5's line 8: 8 nodes that need 4 deletions, 16 that need 8, and both one short."""
        if self.algorithm.k not in (3, 4):
            return []
        shapes = []
        for second in (families.paley(7), families.cyclic(7)) * 3:
            if self.algorithm.k == 3:
                parts = [second, _ONE_NODE]
            else:
                parts = [families.paley(7), second, _FORWARD]
            shapes.append(families.substituted(families.transitive(len(parts)), parts))
        return [(out, [self._amount(9) for _ in out]) for out in shapes]

    def _shape(self) -> Rows:
        """A digraph to plant a run in: most often a member and other nodes, with a few upsets.

        That has few obstructions, so few runs are valid, and an answer of nodes alone says more.
        """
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
        """A random positive weight up to `most`, which is a fraction only if those may be sent."""
        parts = self.rng.randint(1, 4) if self.settings.fractional else 1
        return Fraction(self.rng.randint(1, most * parts), parts)
