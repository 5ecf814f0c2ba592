"""Sets of nodes as integers: bit i stands for node i."""

from collections.abc import Iterable, Iterator, Sequence

from tfvs.engine import tuning


def bitset(nodes: Iterable[int]) -> int:
    """The set of some distinct nodes."""
    return sum(1 << v for v in nodes)


def below(v: int) -> int:
    """The nodes before v."""
    return (1 << v) - 1


def beyond(v: int) -> int:
    """The nodes after v, without end. It is for use as a mask."""
    return -2 << v


def highest(nodes: int) -> int:
    """The last node of a non-empty set."""
    return nodes.bit_length() - 1


def lowest(nodes: int) -> int:
    """The first node of a non-empty set."""
    return (nodes & -nodes).bit_length() - 1


def descending(nodes: int) -> Iterator[int]:
    """The nodes of a set, from the last to the first."""
    while nodes:
        v = nodes.bit_length() - 1
        nodes ^= 1 << v
        yield v


def digits(nodes: int, n: int) -> str:
    """A set as n characters, with "1" at the index of each member."""
    return f"{nodes:0{n}b}"[::-1]


def _sparse(rows: Sequence[int]) -> bool:
    """Whether visiting the set bits one by one beats writing out all the digits."""
    sample = rows[:: 1 + len(rows) // tuning.ROW_SAMPLE]
    return tuning.DIGITS_FOR_A_BIT * sum(map(int.bit_count, sample)) < len(rows) * len(sample)


def submatrix(rows: Sequence[int], nodes: Sequence[int]) -> list[int]:
    """The rows and columns of some nodes, renumbered in the order given."""
    if not nodes:
        return []
    if tuning.DIGITS_FOR_A_BIT * len(nodes) < len(rows) or _sparse(rows):  # few nodes or few arcs
        inside, place = bitset(nodes), {v: i for i, v in enumerate(nodes)}
        return [bitset(place[u] for u in descending(rows[v] & inside)) for v in nodes]
    picked: list[int] = []
    for start in range(0, len(nodes), tuning.BAND):  # slices move text fast, and so pick columns
        band = nodes[start : start + tuning.BAND]
        by_row = "".join(digits(rows[v], len(rows)) for v in band)
        by_column = "".join(by_row[u :: len(rows)] for u in reversed(nodes))  # high bits first
        picked += (int(by_column[i :: len(band)], 2) for i in range(len(band)))
    return picked


def transpose(rows: Sequence[int]) -> list[int]:
    """The columns of a square bit matrix.

    A dense one swaps ever smaller blocks across the diagonal (Warren, Hacker's Delight, 7-3).
    """
    if _sparse(rows):
        columns = [0] * len(rows)
        for v, row in enumerate(rows):
            for u in descending(row):
                columns[u] |= 1 << v
        return columns
    size = width = 1 << (len(rows) - 1).bit_length()  # a power of two
    columns = [*rows, *[0] * (size - len(rows))]
    left = below(size)
    while width > 1:
        width //= 2
        left = (left ^ left << width) & below(size)  # the lower half of every block
        for i in range(size):
            if not i & width:
                swapped = (columns[i] >> width ^ columns[i + width]) & left
                columns[i] ^= swapped << width
                columns[i + width] ^= swapped
    return columns[: len(rows)]


def neighbours(nodes: int, arcs: Sequence[int]) -> int:
    """The nodes that an arc leads to, from any of these."""
    found = 0
    for v in descending(nodes):
        found |= arcs[v]
    return found


def closure(start: int, arcs: Sequence[int], inside: int) -> int:
    """The nodes of `inside` that `start` reaches."""
    seen = frontier = 1 << start
    while frontier and seen != inside:
        v = highest(frontier)
        found = arcs[v] & inside & ~seen
        seen |= found
        frontier ^= 1 << v | found  # v leaves it, and the found nodes enter
    return seen


def strong_components(out: Sequence[int], into: Sequence[int], nodes: int) -> list[int]:
    """The strong components of any digraph, in topological order (Kosaraju)."""
    finished, unseen = [], nodes
    path: list[int] = []
    while unseen or path:  # a depth-first search, for the order in which the nodes finish
        onward = out[path[-1]] & unseen if path else unseen
        if onward:
            path.append(highest(onward))
            unseen ^= 1 << path[-1]
        else:
            finished.append(path.pop())
    components = []
    for v in reversed(finished):  # of the nodes left, those that reach v are its component
        if nodes >> v & 1:
            components.append(closure(v, into, nodes))
            nodes ^= components[-1]
    return components
