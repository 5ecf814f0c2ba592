"""Small digraphs up to isomorphism, and their optima by brute force."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from operator import itemgetter
from typing import TypeAlias

from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.rows import digits_of, row_of, transposed

Rows: TypeAlias = Sequence[int]  # bit j of row i is set when there is an arc i → j


def relabelled(out: Rows, order: Sequence[int]) -> tuple[int, ...]:
    """The digraph induced on some nodes, numbered in the given order."""
    if not order:
        return ()
    pick = itemgetter(*order)
    return tuple(row_of("".join(pick(digits_of(out[v], len(out))))) for v in order)


def canonical(out: Rows) -> tuple[int, ...]:
    """The same rows for isomorphic digraphs: refine by degrees, and branch where that stalls."""

    def leaves(cells: list[list[int]]) -> Iterator[tuple[int, ...]]:
        """The numberings that these cells allow. A cell is nodes not yet told apart."""
        count = 0
        while count < len(cells) < len(out):  # split by the arcs into each cell, until none splits
            count, masks = len(cells), [sum(1 << v for v in cell) for cell in cells]
            groups: dict[tuple[int, ...], list[int]] = {}
            for i, cell in enumerate(cells):
                for v in cell:
                    key = i, *[(out[v] & mask).bit_count() for mask in masks]
                    groups.setdefault(key, []).append(v)
            cells = [groups[key] for key in sorted(groups)]
        for i, cell in enumerate(cells):
            if len(cell) > 1:  # branch on which of its nodes comes first
                for v in cell:
                    rest = [u for u in cell if u != v]
                    yield from leaves([*cells[:i], [v], rest, *cells[i + 1 :]])
                return
        yield relabelled(out, [v for cell in cells for v in cell])

    return min(leaves([list(range(len(out)))]))


def _extended(out: Rows, beaten: int, beating: int) -> list[int]:
    """With one more node, which beats some nodes and is beaten by some."""
    new = 1 << len(out)
    return [*(row | new if beating >> v & 1 else row for v, row in enumerate(out)), beaten]


def each_tournament(n: int) -> Iterator[tuple[int, ...]]:
    """By canonical augmentation (McKay 1998), which needs no record of those before.

    A tournament comes only from its *parent*: the canonical form less node 0, of least score.
    """
    if n == 0:
        yield ()
        return
    for parent in each_tournament(n - 1):
        least = min(map(int.bit_count, parent), default=0)
        children = set()
        for beaten in range(1 << (n - 1)):  # by the new node, which must have the least score
            if (score := beaten.bit_count()) > least + 1:
                continue
            larger = _extended(parent, beaten, ~beaten)
            scores = [row.bit_count() for row in larger]
            if score > min(scores) or (child := canonical(larger)) in children:
                continue
            children.add(child)
            # If several nodes have the least score, the new one need not be node 0.
            if scores.count(score) == 1 or canonical(relabelled(child, range(1, n))) == parent:
                yield child


@cache
def tournaments(n: int) -> tuple[tuple[int, ...], ...]:
    """In a fixed order.

    >>> [len(tournaments(n)) for n in range(7)]
    [1, 1, 1, 2, 4, 12, 56]
    """
    return tuple(sorted(each_tournament(n)))


@cache
def quasi_transitive_digraphs(n: int) -> tuple[tuple[int, ...], ...]:
    """All on n nodes, in a fixed order, with those that have two-cycles."""
    if n == 0:
        return ((),)
    choices = list(product(range(1 << (n - 1)), repeat=2))
    larger = (_extended(d, *rows) for d in quasi_transitive_digraphs(n - 1) for rows in choices)
    return tuple(sorted(set(map(canonical, filter(is_quasi_transitive, larger)))))


def is_quasi_transitive(out: Rows) -> bool:
    """Whether each path u → v → z with z ≠ u has an arc between u and z."""
    into = transposed(out)
    return not any(
        out[v] & ~(row | into[u] | 1 << u) for u, row in enumerate(out) for v in members(row)
    )


def has_two_cycle(out: Rows) -> bool:
    return any(out[v] >> u & 1 for u, row in enumerate(out) for v in members(row))


def acyclic_sets(out: Rows) -> set[int]:
    """Every acyclic set: a smaller one, and a node with no arc into it."""
    found, level = {0}, {0}
    while level:
        level = {s | 1 << v for s in level for v, row in enumerate(out) if not row & s} - found
        found |= level
    return found


def weighed(sets: Iterable[int], weights: Sequence[Fraction | int]) -> dict[int, Fraction | int]:
    """The weight of each of some sets. Every subset of one of them must be among them too."""
    worth: dict[int, Fraction | int] = {0: 0}
    for nodes in sorted(sets)[1:]:
        last = nodes.bit_length() - 1
        worth[nodes] = worth[nodes ^ 1 << last] + weights[last]
    return worth


def deletions(out: Rows) -> int:
    """The size of a smallest feedback vertex set."""
    largest = {0: 0}

    def most_kept(nodes: int) -> int:
        """An acyclic set is a sink, and an acyclic set of nodes to which that has no arc."""
        if nodes not in largest:
            rests = (nodes & ~(out[v] | 1 << v) for v in range(len(out)) if nodes >> v & 1)
            largest[nodes] = 1 + max(map(most_kept, rests))
        return largest[nodes]

    return len(out) - most_kept((1 << len(out)) - 1)
