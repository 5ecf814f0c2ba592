"""The engine's view of an instance: a digraph with integer weights, sorted by score."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tfvs.engine import tuning
from tfvs.engine.bits import (
    below,
    bitset,
    descending,
    highest,
    strong_components,
    submatrix,
    transpose,
)
from tfvs.engine.growth import grown, grown_in_batches


@dataclass(frozen=True)
class Graph:
    """Node v is the instance's node `ids[v]`, and `before[v]` is those it has no arc to.

    In a tournament, those are the nodes that beat v. A pair in which neither is before the other
    is a two-cycle, and one in which both are never met. Nodes are sorted by the size of `before`,
    so a node comes after every node that it covers.
    """

    ids: Sequence[int]
    before: Sequence[int]
    weights: Sequence[int]
    all_met: bool = True  # every pair has an arc, so every chordless cycle has two or three nodes

    @staticmethod
    def of_arcs(out: list[int], into: list[int], weights: Sequence[int]) -> "Graph":
        """Any digraph without loops, unsorted, from its out-neighbours and in-neighbours."""
        graph = Graph(range(len(out)), _complement(out), weights, all_met=False)
        vars(graph).update(out=out, into=into)  # as the cached properties would
        return graph

    def induced(self, nodes: Iterable[int], weights: Mapping[int, int] | None = None) -> "Graph":
        """The subgraph on some nodes, sorted, with their own weights or the given ones."""
        order = sorted(nodes)
        inside = bitset(order)
        order.sort(key=lambda v: (self.before[v] & inside).bit_count())
        weight = self.weights if weights is None else weights
        ids, in_order = [self.ids[v] for v in order], [weight[v] for v in order]
        if self.all_met:
            return Graph(ids, submatrix(self.before, order), in_order)
        out = submatrix(self.out, order)  # the arcs may be far fewer
        graph = Graph(ids, _complement(out), in_order, all_met=False)
        vars(graph).update(out=out)  # as the cached property would
        return graph

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def everything(self) -> int:
        return (1 << len(self)) - 1

    @cached_property
    def after(self) -> list[int]:
        """The nodes that have no arc to each node. In a tournament, those that it beats."""
        return transpose(self.before) if self.all_met else _complement(self.into)

    @cached_property
    def out(self) -> list[int]:
        return _complement(self.before)

    @cached_property
    def into(self) -> list[int]:
        return _complement(self.after) if self.all_met else transpose(self.out)

    @cached_property
    def sparse(self) -> bool:
        """Whether most pairs never met."""
        return not self.all_met and self.arcs < tuning.SPARSE * len(self) ** 2

    @cached_property
    def arcs(self) -> int:
        """The number of arcs."""
        return sum(row.bit_count() for row in self.out)

    @cached_property
    def _heads(self) -> list[list[int]]:
        return [list(descending(row)) for row in self.out]

    def apexes(self, tail: int, head: int) -> int:
        """The nodes that form a chordless triangle with an arc that is in no two-cycle."""
        return self.out[head] & self.after[head] & self.into[tail] & self.before[tail]

    def reversed(self) -> "Graph":
        """The graph with every arc turned round, sorted. It has the same acyclic sets."""
        return replace(self, before=self.after).induced(range(len(self)))

    @cached_property
    def ties(self) -> list[int]:
        """The nodes that form a two-cycle with each node."""
        return [
            self.everything ^ (self.before[v] | self.after[v] | 1 << v) for v in range(len(self))
        ]

    @cached_property
    def uncovered(self) -> list[int]:
        """For each u, the other nodes that u does not cover.

        u *covers* a lower v if v and all of `before[v]` are in `before[u]`, as in Proposition 6's
        order. Then v is never the last node of a maximal acyclic set, since u could follow it.
        """
        masks: list[int] = []
        for u, mine in enumerate(self.before):
            mask = self.everything ^ 1 << u
            untested = mine & below(u)
            while untested:
                v = untested.bit_length() - 1
                if witnesses := self.before[v] & ~mine:  # u covers nothing that a witness beats
                    untested &= ~self.after[witnesses.bit_length() - 1]
                else:
                    mask &= masks[v]  # u covers v, and so all that v covers
                    untested &= mask
            masks.append(mask)
        return masks

    def components(
        self, nodes: int | None = None, weights: Mapping[int, int] | None = None
    ) -> list["Graph"]:
        """The strong components that hold a cycle, among all nodes or some, each as `induced`."""
        nodes = self.everything if nodes is None else nodes
        if self.all_met:
            strong = list(self._intervals(nodes))[::-1]
        else:
            strong = [
                list(descending(each)) for each in strong_components(self.out, self.into, nodes)
            ]
        return [self.induced(each, weights) for each in strong if len(each) > 1]

    def _intervals(self, nodes: int) -> Iterator[list[int]]:
        """Where all pairs met, each strong component is a stretch of the order by score."""
        order = sorted(descending(nodes), key=lambda v: (self.before[v] & nodes).bit_count())
        stretch, beat_the_rest = [], nodes
        for v in reversed(order):
            stretch.append(v)
            nodes ^= 1 << v
            beat_the_rest &= self.before[v]
            if beat_the_rest == nodes:  # every node still to come beats every node so far
                yield stretch
                stretch = []

    def locate(self, ids: Iterable[int]) -> int:
        """Some of the instance's nodes, as a set in this graph's numbering."""
        return bitset(self.places(ids))

    def places(self, ids: Iterable[int]) -> Iterable[int]:
        """Some of the instance's nodes, in this graph's numbering."""
        return map(self._place.__getitem__, ids)

    def identify(self, nodes: int) -> list[int]:
        """A set of this graph's nodes, in the instance's numbering."""
        return [self.ids[v] for v in descending(nodes)]

    @cached_property
    def _place(self) -> dict[int, int]:
        return {node: v for v, node in enumerate(self.ids)}

    def weight(self, nodes: int) -> int:
        return sum(map(self.weights.__getitem__, descending(nodes)))

    def ranking(self, acyclic: int) -> list[int]:
        """An acyclic set from its first node to its last."""
        if not self.all_met:
            return [highest(single) for single in strong_components(self.out, self.into, acyclic)]
        return sorted(descending(acyclic), key=lambda v: (self.before[v] & acyclic).bit_count())

    def extend(self, acyclic: int, candidates: Iterable[int]) -> int:
        """Add each candidate in turn that keeps the set acyclic."""
        if not self.all_met:
            candidates = list(candidates)
            # A pass over the arcs pays where there are few of them and many candidates.
            many = len(self) > tuning.BATCH and len(candidates) > tuning.BATCH_LEAST
            if many and self.arcs < tuning.BATCH_DEGREE * len(self):
                return grown_in_batches(self._heads, acyclic, candidates)
            return grown(self.out, self.into, acyclic, candidates)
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
        return self.extend(acyclic, self.heavy_first(self.everything ^ acyclic))

    def heavy_first(self, nodes: int) -> list[int]:
        return sorted(descending(nodes), key=lambda v: (-self.weights[v], v))


def _complement(rows: Sequence[int]) -> list[int]:
    """For each node, the other nodes that its row lacks."""
    everything = (1 << len(rows)) - 1
    return [everything ^ row ^ 1 << v for v, row in enumerate(rows)]
