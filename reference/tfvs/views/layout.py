"""Where nodes and arcs go, in the pictures of `draw` and on the page of `explain` alike."""

from collections.abc import Sequence
from math import ceil, cos, pi, sin

import numpy as np
from numpy.typing import NDArray

from tfvs.answers.strength import is_forced, strongest_first
from tfvs.engine.bits import bitset, strong_components
from tfvs.engine.completion import Arcs
from tfvs_checker.trusted.cycles import shortened
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.kernel import find_cycle


def ranked(instance: Instance, removed: Sequence[int]) -> tuple[list[int], list[int]]:
    """All nodes, with the kept ones in an order of their own, and a cycle if those have one."""
    arcs = Arcs(instance.out)
    kept = arcs.everything ^ bitset(removed)
    order = [
        v
        for component in strong_components(arcs.out, arcs.into, kept)
        for v in sorted(members(component), key=lambda v: -(arcs.out[v] & component).bit_count())
    ]
    cycle = find_cycle(instance.out, kept)
    if not (cycle or is_forced(instance.out, order)):
        order = strongest_first(instance.out, order)
    return interleaved(arcs, order, removed), cycle and shortened(instance.out, cycle)


def interleaved(arcs: Arcs, order: Sequence[int], removed: Sequence[int]) -> list[int]:
    """A ranking, with each removed node where it makes the fewest upsets."""
    n, columns = len(arcs.out), np.array(order, int)
    place = {v: 2 * i + 1 for i, v in enumerate(order)}  # the even places lie between them
    for v in removed:
        # Passing a node that beat v saves an upset, and passing one that v beat makes one.
        changes = _bits(arcs.out[v], n)[columns] - _bits(arcs.into[v], n)[columns]
        upsets = np.cumsum(np.r_[0, changes])  # at each place, beyond those at the top
        best = np.flatnonzero(upsets == upsets.min())
        place[v] = 2 * int(best[len(best) // 2])
    return sorted(place, key=lambda v: (place[v], -arcs.out[v].bit_count(), v))


def shades(
    instance: Instance, order: Sequence[int], removed: Sequence[int], pixels: int
) -> NDArray[np.uint8]:
    """The matrix in an order: 0 is no arc, 1 forward, 2 backward and cut, 3 backward and not cut.

    With more nodes than `pixels`, a pixel shows the worst of its arcs.
    """
    n = len(order)
    step = max(1, ceil(n / pixels))
    side = max(1, ceil(n / step))
    image = np.zeros((side, side), np.uint8)
    columns, gone = np.array(order), np.isin(order, removed)
    for i, v in enumerate(order):
        row = _bits(instance.out[v], n)[columns].astype(np.uint8)
        row[: i + 1] *= np.where(gone[: i + 1] | gone[i], 2, 3).astype(np.uint8)
        pooled = np.maximum.reduceat(row, np.arange(0, n, step))
        image[i // step] = np.maximum(image[i // step], pooled)
    return image


def circle(classes: Sequence[Sequence[int]]) -> dict[int, tuple[float, float]]:
    """Points on the unit circle, clockwise from the top, with a gap between colour classes."""
    order = [(i, v) for i, nodes in enumerate(classes) for v in nodes]
    turn = 2 * pi / (len(order) + len(classes) or 1)
    return {v: (sin(turn * (j + i)), cos(turn * (j + i))) for j, (i, v) in enumerate(order)}


def _bits(row: int, n: int) -> NDArray[np.int8]:
    """A row of n bits as an array of 0 and 1, padded with zeros."""
    packed = np.frombuffer(row.to_bytes(n // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, bitorder="little").view(np.int8)
