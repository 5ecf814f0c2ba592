"""The sets that line 8 may charge, found without trying every subset."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from math import comb

from tfvs_checker.referee.optimum import BRUTE_FORCE_NODES, SubgraphOptima
from tfvs_checker.referee.run import Algorithm, mask
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.rows import transposed

FEW_SUBSETS = 1000  # up to here, trying them all is quicker than growing the right ones
_TASK = "looking for a set that line 8 could charge"


class Obstructions:
    """An *obstruction* is a two-cycle or, among nodes that hold none, a set that passes line 8.

    The digraph is quasi-transitive. A completion has the same triangles, and so the same feedback
    vertex sets. The obstructions are therefore the same under every completion.
    """

    def __init__(self, algorithm: Algorithm, optima: SubgraphOptima) -> None:
        self.optima, self.out, self.spend = optima, optima.out, optima.budget.spend
        self.into = transposed(self.out)
        self.k, self.sizes = algorithm.k, algorithm.sizes(len(self.out))
        self._tied = mask(v for v, row in enumerate(self.out) if row & self.into[v])
        self._fewest: dict[int, int] = {}

    def fewest(self, nodes: int) -> int:
        """A smallest feedback vertex set of some nodes."""
        if nodes not in self._fewest:
            if nodes.bit_count() > BRUTE_FORCE_NODES:
                self._fewest[nodes] = self.optima.lightest(nodes, [1] * len(self.out))
            else:  # the same, without weighing
                self._fewest[nodes] = min(self.optima.minimal_sets(nodes), key=int.bit_count)
        return self._fewest[nodes]

    def qualifies(self, nodes: int) -> bool:
        """Line 8's test, for nodes that hold no two-cycle."""
        needed = self.sizes.get(nodes.bit_count())
        return needed is not None and self.fewest(nodes).bit_count() >= needed

    def allows(self, nodes: int, remaining: int) -> bool:
        """Whether some of the remaining nodes are an obstruction."""
        if any(self.two_cycles(remaining)):
            return nodes.bit_count() == 2 and any(self.two_cycles(nodes))
        return self.qualifies(nodes)

    def two_cycles(self, nodes: int) -> Iterator[int]:
        """Each tied pair among some nodes, once, as a set."""
        for u in members(nodes & self._tied):
            partners = self.out[u] & self.into[u] & nodes
            self.spend(1, _TASK)
            yield from (mask((u, v)) for v in members(partners) if v > u)

    def within(self, nodes: int) -> Iterator[int]:
        """Every obstruction among some nodes. One may come more than once."""
        if any(self.two_cycles(nodes)):
            yield from self.two_cycles(nodes)
            return
        for size, needed in self.sizes.items():
            # 2^k nodes are more than 2k+1 from k = 3 on. Below that, no such set qualifies.
            if not 2 * self.k < size <= nodes.bit_count():
                continue
            if comb(nodes.bit_count(), size) <= FEW_SUBSETS:
                yield from filter(self.qualifies, self.subsets(nodes, size))
            elif size == 3:
                yield from self.triangles(nodes)
            else:
                for core in self._cores(nodes, size, needed):
                    more = self.subsets(nodes ^ core, size - core.bit_count())
                    yield from (core | padding for padding in more)

    def subsets(self, nodes: int, size: int) -> Iterator[int]:
        """The subsets of one size, in lexicographic order."""
        for subset in combinations([1 << v for v in members(nodes)], size):
            self.spend(1, _TASK)
            yield sum(subset)

    def _cores(self, nodes: int, size: int, needed: int) -> Iterator[int]:
        """Sets of at most `size` nodes that need so many deletions. Each obstruction holds one.

        Let S lie inside an obstruction, and let too few deletions Z clear S. The obstruction then
        has a triangle that avoids Z, so S can grow by one. Each new node adds at most a deletion.
        """
        seen: set[int] = set()
        arcs = self.triangle_arcs(nodes)
        for seed in self._seeds(nodes, size, arcs):
            stack = [seed]
            while stack:
                self.spend(2, _TASK)
                if (part := stack.pop()) in seen:
                    continue
                seen.add(part)
                deleted, room = self.fewest(part), size - part.bit_count()
                if deleted.bit_count() >= needed:
                    yield part
                elif deleted.bit_count() + room >= needed:
                    stack += self._grown(part, nodes ^ deleted, room, arcs)

    def _seeds(self, nodes: int, size: int, arcs: Mapping[int, int]) -> Iterator[int]:
        """Each obstruction of this size holds one of these sets."""
        # Any 7 of 8 nodes that need 4 deletions are in 𝒯7. That each member of 𝒯9 holds one of 𝒯7
        # is a finite fact, which a test confirms.
        if size in (8, 9):
            return self._cores(nodes, 7, 3)
        return self._members_of_t5(nodes, arcs)

    def _grown(self, part: int, nodes: int, room: int, arcs: Mapping[int, int]) -> Iterator[int]:
        """`part` with each triangle of `nodes` that adds at most `room` nodes to it."""
        for u in members(nodes if room >= 3 else nodes & part):
            for v in members(arcs[u] & nodes):
                with_arc = part | 1 << u | 1 << v
                apexes = self.out[v] & self.into[u] & nodes
                if (with_arc ^ part).bit_count() == room:
                    apexes &= part
                self.spend(1 + apexes.bit_count(), _TASK)
                yield from (with_arc | 1 << z for z in members(apexes))

    def triangles(self, nodes: int, through: int = -1) -> Iterator[int]:
        """The triangles among some nodes that have a node of `through`, each once.

        By default that is any node, since −1 has every bit set.
        """
        for u in members(nodes & through):
            nodes ^= 1 << u
            onward, back = self.out[u] & nodes, self.into[u] & nodes
            if onward.bit_count() > back.bit_count():  # walk along the fewer arcs
                pairs = ((v, self.into[v] & onward) for v in members(back))
            else:
                pairs = ((v, self.out[v] & back) for v in members(onward))
            for v, apexes in pairs:
                self.spend(1 + apexes.bit_count(), _TASK)
                if apexes:
                    yield from (mask((u, v, z)) for z in members(apexes))

    def triangle_arcs(self, nodes: int) -> dict[int, int]:
        """The out-neighbours in H, the digraph of the arcs that lie in a triangle of `nodes`."""
        arcs = {}
        for u in members(nodes):
            onward, back = self.out[u] & nodes, self.into[u] & nodes
            self.spend(1 + onward.bit_count() // 4, _TASK)
            arcs[u] = mask(v for v in members(onward) if self.out[v] & back) if back else 0
        return arcs

    def _members_of_t5(self, nodes: int, arcs: Mapping[int, int]) -> Iterator[int]:
        """Every member of 𝒯5. From k = 2 on, each obstruction S holds one.

        If H(S) had no transitive triple, three colours would do for it (Theorem 3), and deleting
        the smallest class would clear S with a third of its nodes. That is below k/(2k+1).
        Proposition 7 then adds two nodes to the triple a → b → c.
        """
        out, into = self.out, self.into
        for a, onward in arcs.items():
            for b in members(onward):
                self.spend(1, _TASK)
                for c in members(onward & arcs[b]):
                    for z in members(nodes & out[c] & into[a]):
                        tail, head = (a, b) if out[z] >> b & 1 else (b, c)
                        for y in members(nodes & out[head] & into[tail]):
                            yield mask((a, b, c, z, y))
