"""The instance: a digraph with labelled, weighted nodes."""

import json
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Generic, Self, TypeVar
from unicodedata import normalize

from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.errors import InputError, TooManyNodes
from tfvs_checker.trusted.numbers import (
    MAX_DIGITS,
    common_denominator,
    counted,
    excerpt,
    plural,
    to_fraction,
)

MAX_NODES = 20_000

if TYPE_CHECKING:  # the default lets a bare `Instance` stand, and `typing` has none before 3.13
    import typing_extensions

    Label = typing_extensions.TypeVar("Label", bound=Hashable, covariant=True, default=Hashable)
else:
    Label = TypeVar("Label")
Key = TypeVar("Key", bound=Hashable)


class _Index(dict[str, int]):
    """Positions by name. An é may be one character in one file, and two in another."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__((name, i) for i, name in enumerate(names))
        self._composed: dict[str, list[int]] = {}
        for i, name in enumerate(names):
            self._composed.setdefault(normalize("NFC", name), []).append(i)

    def _equivalent(self, name: object) -> list[int]:
        return self._composed.get(normalize("NFC", name), []) if isinstance(name, str) else []

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or len(self._equivalent(name)) == 1

    def __missing__(self, name: str) -> int:
        if name not in self:
            raise KeyError(name)
        return self._equivalent(name)[0]


@dataclass(frozen=True, repr=False)
class Instance(Generic[Label]):
    """A digraph with a non-negative rational weight on each node. A loop is a cycle.

    Build one with `tfvs.read` or `Instance.from_arcs`.

    Attributes:
        nodes: The caller's labels. Those from a file are strings.
        out: Bit j of `out[i]` is set when there is an arc from `nodes[i]` to `nodes[j]`.
        weights: A Fraction for each node, in the same order.
        reading: How the input was read.
        options: The options that read it so again.
    """

    nodes: tuple[Label, ...]
    out: tuple[int, ...]
    weights: tuple[Fraction, ...]
    reading: str = field(default="Python data", compare=False)
    options: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        n = len(self.nodes)
        require_node_count(n)
        if len(self.out) != n or len(self.weights) != n:
            raise InputError("an instance needs one row of arcs and one weight for each node")
        for i, (name, row, weight) in enumerate(
            zip(self.names, self.out, self.weights, strict=True)
        ):
            if self.index[name] != i:
                raise InputError(f"two nodes are both written {excerpt(name)}")
            if not isinstance(row, int) or row >> n:
                raise InputError(f"node {excerpt(name)} has an arc to an unknown node")
            if not isinstance(weight, Fraction) or weight.numerator < 0:
                raise InputError(f"node {excerpt(name)} has a negative or inexact weight")
            # A digit is a little under 10/3 bits.
            if max(weight.numerator, weight.denominator).bit_length() > MAX_DIGITS * 10 // 3:
                raise InputError(f"the weight of {excerpt(name)} passes {MAX_DIGITS:,} digits")
        common_denominator(self.weights)

    @classmethod
    def from_arcs(
        cls,
        arcs: Iterable[tuple[Label, Label]],
        *,
        nodes: Iterable[Label] | None = None,
        weights: Mapping[Key, object] | None = None,
    ) -> "Instance[Label]":
        """Build an instance from pairs (u, v), each an arc u → v. Weights default to 1.

        Without `nodes`, the nodes are those of the arcs, in order of first appearance.

        >>> Instance.from_arcs([("a", "b"), ("b", "a")], weights={"a": "1/2", "b": 3})
        <Instance: 2 nodes, 2 arcs>
        """
        position: dict[Label, int] = {}
        for node in () if nodes is None else nodes:
            if node in position:
                raise InputError(f"node {excerpt(str(node))} is listed twice")
            position[node] = len(position)
            require_node_count(len(position))
        out = [0] * len(position)
        for arc in arcs:
            try:
                u, v = () if isinstance(arc, (str, set, frozenset)) else arc
                if u in position and v in position:  # as nearly all are
                    out[position[u]] |= 1 << position[v]
                    continue
                unknown = [end for end in (u, v) if end not in position]
            except (TypeError, ValueError):
                raise InputError(f"the arc {excerpt(str(arc))} is not a pair of labels") from None
            for end in dict.fromkeys(unknown):
                if nodes is not None:
                    raise InputError(f"an arc names the unknown node {excerpt(str(end))}")
                position[end] = len(position)
                out.append(0)
                require_node_count(len(out))
            out[position[u]] |= 1 << position[v]
        instance = cls(tuple(position), tuple(out), (Fraction(1),) * len(out))
        return instance if weights is None else instance.with_weights(weights)

    def with_weights(self, weights: Mapping[Key, object]) -> Self:
        """The same digraph with other weights, one for every node."""
        found = {
            i: self.weight_for(node, value)
            for i, (node, value) in zip(self.positions(weights), weights.items(), strict=True)
        }
        for i, name in enumerate(self.names):
            if i not in found:
                raise InputError(f"node {excerpt(name)} has no weight")
        return replace(self, weights=tuple(found[i] for i in range(len(self.nodes))))

    def _described(self, reading: str, options: str) -> "Instance":
        """The same instance under another report. It is valid already, so it is only copied."""
        described = object.__new__(Instance)
        vars(described).update(vars(self), reading=reading, options=options)
        return described

    def weight_for(self, node: Hashable, value: object) -> Fraction:
        """A value as the weight of a node, if the node exists and the value is one."""
        self.positions([node])
        if (weight := to_fraction(value)) < 0:
            raise InputError(f"node {excerpt(str(node))} has a negative weight")
        return weight

    def weight_of(self, positions: Iterable[int]) -> Fraction:
        """The total weight of the nodes at these positions."""
        return sum((self.weights[v] for v in positions), Fraction(0))

    @property
    def weighted(self) -> bool:
        """Whether any weight differs from 1."""
        return any(weight != 1 for weight in self.weights)

    @property
    def loops(self) -> list[int]:
        """The positions of the nodes with an arc to themselves, which every answer removes."""
        return [v for v, row in enumerate(self.out) if row >> v & 1]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The labels as text, which is how files and certificates name the nodes."""
        return tuple(map(str, self.nodes))

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each name's position in `nodes`, under any Unicode form that fits only one node."""
        return _Index(self.names)

    def positions(self, labels: Iterable[Hashable]) -> list[int]:
        """The positions of distinct nodes, given by label or by name."""
        found: dict[int, None] = {}
        for name in map(str, labels):
            if name not in self.index:
                raise InputError(f"unknown node {excerpt(name)}")
            if self.index[name] in found:
                raise InputError(f"node {excerpt(name)} is listed twice")
            found[self.index[name]] = None
        return list(found)

    def arcs(self) -> Iterator[tuple[Label, Label]]:
        """Every arc, as a pair of labels."""
        for u, row in zip(self.nodes, self.out, strict=True):
            yield from ((u, self.nodes[j]) for j in members(row))

    @property
    def size(self) -> str:
        """The counts of nodes and arcs, as reports give them."""
        n, m = len(self.nodes), sum(row.bit_count() for row in self.out)
        loops = f", with {counted(len(self.loops), 'loop')}" if self.loops else ""
        return f"{n} {plural('node', n)}, {m} {plural('arc', m)}{loops}"

    @property
    def description(self) -> str:
        """The whole account of the reading, with the size and the options."""
        return replace(account_of(self.reading), size=self.size, options=self.options).worded()

    def __repr__(self) -> str:
        return f"<Instance: {self.size}>"


def require_node_count(n: int) -> None:
    """Refuse a digraph past the limit, before any memory is spent on it."""
    if n > MAX_NODES:
        raise TooManyNodes(f"there are {n:,} nodes or more, and the limit is {MAX_NODES:,}")


def members(bitset: int) -> list[int]:
    """The positions of the set bits, rising."""
    if not is_sparse(bitset.bit_count(), bitset.bit_length()):
        return [i for i, digit in enumerate(reversed(f"{bitset:b}")) if digit == "1"]
    found = []
    while bitset:
        found.append(bitset.bit_length() - 1)
        bitset ^= 1 << found[-1]
    return found[::-1]


def is_sparse(ones: int, bits: int) -> bool:
    """Whether visiting the set bits one by one beats writing out all the digits."""
    return 32 * ones < bits


def show(label: Hashable) -> str:
    """A label as one line of plain text. One that would not survive so is a JSON string."""
    name = str(label)
    plain = name.isprintable() and name == name.strip() and name[:1] not in ("", '"', "%")
    return name if plain else json.dumps(name)
