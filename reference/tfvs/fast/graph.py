"""The engine's view of an instance: a tournament with ties, sorted by score."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tfvs.fast.bits import bitset, members, submatrix, transpose


@dataclass(frozen=True)
class Graph:
    """Node v is the instance's node `ids[v]`, and `before[v]` is the nodes that beat it.

    A pair in which neither beats the other is a two-cycle. Nodes are sorted by the size of
    `before`, so a node comes after every node that it covers.
    """

    ids: Sequence[int]
    before: Sequence[int]
    weights: Sequence[int]

    def induced(self, nodes: Iterable[int], weights: Mapping[int, int] | None = None) -> "Graph":
        """The subgraph on some nodes, sorted, with their own weights or the given ones."""
        order = sorted(nodes)
        inside = bitset(order)
        order.sort(key=lambda v: (self.before[v] & inside).bit_count())
        weight = self.weights if weights is None else weights
        return Graph(
            [self.ids[v] for v in order], submatrix(self.before, order), [weight[v] for v in order]
        )

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def everything(self) -> int:
        return (1 << len(self)) - 1

    @cached_property
    def after(self) -> list[int]:
        """The nodes that each node beats."""
        return transpose(self.before)

    @cached_property
    def ties(self) -> list[int]:
        """The nodes that form a two-cycle with each node."""
        return [
            self.everything ^ (self.before[v] | self.after[v] | 1 << v) for v in range(len(self))
        ]

    @cached_property
    def uncovered(self) -> list[int]:
        """For each u, all but u and the nodes that u covers: those v with v < u in Proposition 6.

        A covered v is never the last node of a maximal acyclic set, since u could follow it.
        """
        masks: list[int] = []
        for u, mine in enumerate(self.before):
            mask = self.everything ^ 1 << u
            untested = mine & ((1 << u) - 1)
            while untested:
                v = untested.bit_length() - 1
                if witnesses := self.before[v] & ~mine:  # u covers nothing that a witness beats
                    untested &= ~self.after[witnesses.bit_length() - 1]
                else:
                    mask &= masks[v]
                    untested &= mask
            masks.append(mask)
        return masks

    def components(self) -> list["Graph"]:
        """The strong components that hold a cycle. Sorting by score has made each an interval."""
        components = []
        end, beat_the_rest = len(self), self.everything
        for start in reversed(range(len(self))):
            beat_the_rest &= self.before[start]
            if beat_the_rest == (1 << start) - 1:
                if end - start > 1:
                    before = [row >> start for row in self.before[start:end]]
                    components.append(Graph(self.ids[start:end], before, self.weights[start:end]))
                end = start
        return components[::-1]

    def locate(self, ids: Iterable[int]) -> int:
        """Some of the instance's nodes, as a set in this graph's numbering."""
        return bitset(map(self._place.__getitem__, ids))

    def identify(self, nodes: int) -> list[int]:
        """A set of this graph's nodes, in the instance's numbering."""
        return [self.ids[v] for v in members(nodes)]

    @cached_property
    def _place(self) -> dict[int, int]:
        return {node: v for v, node in enumerate(self.ids)}

    def weight(self, nodes: int) -> int:
        return sum(map(self.weights.__getitem__, members(nodes)))

    def ranking(self, acyclic: int) -> list[int]:
        """An acyclic set from its first node to its last."""
        return sorted(members(acyclic), key=lambda v: (self.before[v] & acyclic).bit_count())

    def extend(self, acyclic: int, candidates: Iterable[int]) -> int:
        """Add each candidate in turn that keeps the set acyclic."""
        order = self.ranking(acyclic)
        for v in candidates:
            if (self.ties[v] | 1 << v) & acyclic:
                continue
            # v fits exactly if the nodes that beat it are a prefix of the ranking (Lemma 8).
            earlier = self.before[v] & acyclic
            place = earlier.bit_count()
            if place == len(order) or self.before[order[place]] & acyclic == earlier:
                order.insert(place, v)
                acyclic |= 1 << v
        return acyclic

    def maximal(self, acyclic: int) -> int:
        """Grow an acyclic set, heavy nodes first, until its complement is inclusion-minimal."""
        return self.extend(acyclic, sorted(range(len(self)), key=lambda v: -self.weights[v]))
