"""The claim that the referee judges, and the run that it judges it on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import number_text

ALGORITHMS = ("paper", "modified")


def mask(nodes: Iterable[int]) -> int:
    """The set of some distinct positions."""
    return sum(1 << v for v in nodes)


@dataclass(frozen=True)
class Algorithm:
    """Algorithm 2 as printed, or as Section 5 modifies it, at one k. Or ALGORITHM_1."""

    name: str
    k: int

    @property
    def has_loop(self) -> bool:
        """Whether anything is charged before Algorithm 1 runs."""
        return self.name in ALGORITHMS

    @property
    def ratio(self) -> Fraction:
        return 2 + Fraction(1, self.k) if self.has_loop else Fraction(1)

    def sizes(self, n: int) -> dict[int, int]:
        """The sizes up to n that line 8 allows, each with the deletions that such a set must need.

        >>> Algorithm("modified", 4).sizes(20)
        {9: 4, 16: 8}
        """
        if not self.has_loop:
            return {}
        k, sizes = self.k, [2 * self.k + 1]
        if self.name == "modified" and k < n.bit_length():
            sizes.append(1 << k)
        return {size: ceil(size / self.ratio) for size in sizes if size <= n}

    def __str__(self) -> str:
        if not self.has_loop:
            return "Algorithm 1"
        name = "the modified Algorithm 2" if self.name == "modified" else "Algorithm 2"
        return f"{name} at k = {self.k}"


ALGORITHM_1 = Algorithm("1", 0)


@dataclass(frozen=True)
class Charge:
    """One turn of lines 8 to 17: the set S, and the δ that is taken off each of its weights."""

    nodes: int
    delta: Fraction


@dataclass(frozen=True)
class State:
    """One turn of Algorithm 1's way back: a, M(a) and pred(a)."""

    state: tuple[int, ...]
    value: Fraction
    pred: int


@dataclass(frozen=True)
class ReportedRun:
    """What an implementation says that it did. None stands for what it does not say.

    The fields are the keys of a run in JSON, but for `returned`, which is the answer that stands
    beside the run, and `unknown`, which has the keys that mean nothing to us.
    """

    charges: Sequence[Charge]
    output: int
    removed: int | None = None
    residual: Mapping[int, Fraction] | None = None
    classes: Sequence[Sequence[int]] | None = None
    clique: int | None = None
    states: Sequence[State] | None = None
    exact: int | None = None
    returned: int | None = None
    unknown: Sequence[str] = ()

    def as_json(self, names: Sequence[str]) -> dict[str, object]:
        """A run that the referee has made, which never has a clique."""

        def named(nodes: int) -> list[str]:
            return [names[v] for v in members(nodes)]

        charges = [{"nodes": named(c.nodes), "delta": number_text(c.delta)} for c in self.charges]
        document: dict[str, object] = {"charges": charges}
        if self.removed is not None:
            document["removed"] = named(self.removed)
        if self.residual is not None:
            document["residual"] = {names[v]: number_text(w) for v, w in self.residual.items()}
        if self.classes is not None:
            document["classes"] = [[names[v] for v in nodes] for nodes in self.classes]
        if self.states is not None:
            document["states"] = [
                {"state": [*each.state], "value": number_text(each.value), "pred": names[each.pred]}
                for each in self.states
            ]
        if self.exact is not None:
            document["exact"] = named(self.exact)
        return document | {"output": named(self.output)}
