"""What `tfvs.explain` returns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from os import fspath
from typing import TYPE_CHECKING

from tfvs.answers.solution import Solution
from tfvs.engine.bits import bitset, highest, members, transpose
from tfvs_checker.formats.files import File, write_text
from tfvs_checker.trusted.certificate import CLASSES, Classes
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.numbers import number_text

if TYPE_CHECKING:
    from pandas import DataFrame

COLUMNS = "entrant", "place", "best_place", "worst_place", "removed", "class", "weight", "why"


@dataclass(frozen=True)
class Entrant:
    """A node, by its position. A ranked one has a `place`, and the best and worst that it could.

    A removed one has a shortest `cycle` through it and ranked nodes, if there is one.
    """

    node: int
    kind: str
    place: int | None = None
    best: int | None = None
    worst: int | None = None
    cycle: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation(Solution[Label]):
    """A Solution that also says how often each node is in an optimal set.

    Its `certificate` is of its own set, and proves the classes too.

    Attributes:
        always, sometimes, never: The nodes that every optimal set has, that some do, and none.
        undecided: The nodes that a limit left open.
        optimal_sets: Some optimal sets, or None if none were asked for.
        all_listed: Whether there are no more of them, or None if that is not known.
        without_ties: The answer if tied pairs had no arc, or None if there are none.
    """

    always: tuple[Label, ...]
    sometimes: tuple[Label, ...]
    never: tuple[Label, ...]
    undecided: tuple[Label, ...]
    optimal_sets: tuple[tuple[Label, ...], ...] | None
    all_listed: bool | None
    without_ties: Solution[Label] | None
    _entrants: tuple[Entrant, ...] = field(compare=False)
    _instance: Instance[Label] = field(compare=False)
    _k: int = field(compare=False)
    _unmet_as_ties: bool = field(compare=False)

    @property
    def why(self) -> Mapping[Label, tuple[Label, ...] | None]:
        """For each removed node of positive weight, a shortest cycle through it and ranked nodes.

        It starts at that node. Only a set that is not minimal, as the paper's may be, has a None.
        """
        nodes, weights = self._instance.nodes, self._instance.weights
        return {
            nodes[each.node]: tuple(nodes[v] for v in each.cycle) or None
            for each in self._entrants
            if not each.place and weights[each.node]
        }

    @property
    def unordered(self) -> tuple[tuple[Label, Label], ...]:
        """Neighbours in the ranking that no result orders. With none, no other order fits."""
        instance = self._instance
        pairs = pairwise(instance.positions(self.ranking))
        return tuple(
            (instance.nodes[u], instance.nodes[v]) for u, v in pairs if not instance.out[u] >> v & 1
        )

    def as_json(self) -> dict[str, object]:
        """What `tfvs explain --json` prints."""

        def named(nodes: Sequence[Hashable] | None) -> list[str] | None:
            return None if nodes is None else [str(node) for node in nodes]

        other, sets = self.without_ties, self.optimal_sets
        return super().as_json() | {
            **{key: named(getattr(self, key)) for key in CLASSES},
            "why": {str(node): named(cycle) for node, cycle in self.why.items()},
            "unordered": [*map(named, self.unordered)],
            "optimal_sets": None if sets is None else [*map(named, sets)],
            "all_listed": self.all_listed,
            "without_ties": other
            and {
                "nodes": named(other.nodes),
                "weight": number_text(other.weight),
                "optimal": other.optimal,
            },
        }

    def to_frame(self) -> "DataFrame":
        """A pandas frame with a row for each entrant, and the columns of the CSV."""
        try:
            from pandas import DataFrame
        except ImportError:
            raise InputError("a data frame needs the package pandas") from None
        frame = DataFrame(self._records(), columns=list(COLUMNS))
        return frame.astype({key: "Int64" for key in COLUMNS if key.endswith("place")})

    def save(self, path: File) -> None:
        """Write the page if the name ends in .html, or the table if it ends in .csv.

        The page holds the instance and the certificate. One that is too large is saved beside it.
        """
        require_known_suffix(fspath(path))
        if fspath(path).lower().endswith(".csv"):
            from tfvs.views.spreadsheet import spreadsheet

            rows = (row | {"entrant": str(row["entrant"])} for row in self._records())
            write_text(path, [spreadsheet(COLUMNS, rows)])
        else:
            from tfvs.views.page import save_page

            save_page(self, path)

    def _records(self) -> list[dict[str, object]]:
        nodes, weights = self._instance.nodes, self._instance.weights

        def cells(each: Entrant) -> tuple[Hashable | Fraction, ...]:
            why = cycle_text([nodes[v] for v in each.cycle]) if each.cycle else ""
            places = each.place, each.best, each.worst
            return nodes[each.node], *places, not each.place, each.kind, weights[each.node], why

        return [dict(zip(COLUMNS, cells(each), strict=True)) for each in self._entrants]

    def __str__(self) -> str:
        from tfvs.views.wording import as_text

        return as_text(self)

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(getattr(self, key))} {key}" for key in CLASSES)
        return f"<Explanation: {super().__str__()}; {counts}>"

    def _repr_html_(self) -> str:
        from tfvs.views.page import notebook_tables

        return notebook_tables(self)


def require_known_suffix(name: str) -> None:
    if not name.lower().endswith((".html", ".htm", ".csv")):
        raise InputError("the name must end in .html or .csv", name)


def entrants_of(instance: Instance, solution: Solution, classes: Classes) -> tuple[Entrant, ...]:
    """The ranking, and then the removed nodes, with those first that always are."""
    kinds = {v: key for key in CLASSES for v in instance.positions(getattr(classes, key))}
    out, into = instance.out, transpose(instance.out)
    order = instance.positions(solution.ranking)
    kept = bitset(order)
    above, below = _reached(order, into, kept), _reached(order[::-1], out, kept)
    # Both counts move along every arc, so this order fits too, and it is the fairer one.
    order.sort(key=lambda v: above[v] - below[v])
    removed = sorted(instance.positions(solution.nodes), key=lambda v: CLASSES.index(kinds[v]))
    return (
        *(
            Entrant(v, kinds[v], place, above[v] + 1, len(order) - below[v])
            for place, v in enumerate(order, 1)
        ),
        *(Entrant(v, kinds[v], cycle=_shortest_cycle(out, into, v, kept)) for v in removed),
    )


def _reached(order: Sequence[int], arcs: Sequence[int], kept: int) -> dict[int, int]:
    """For each node, how many a chain of arcs leads to. Every arc points back in the order."""
    closure: dict[int, int] = {}
    for i, v in enumerate(order):
        found, direct = 0, arcs[v] & kept
        if i and direct >> order[i - 1] & 1:  # in a tournament this already brings all the others
            found = closure[order[i - 1]] | 1 << order[i - 1]
        while direct := direct & ~found:
            found |= closure[highest(direct)] | 1 << highest(direct)
        closure[v] = found
    return {v: nodes.bit_count() for v, nodes in closure.items()}


def _shortest_cycle(
    out: Sequence[int], into: Sequence[int], start: int, kept: int
) -> tuple[int, ...]:
    """Breadth first, from `start` through kept nodes and back."""
    levels = [1 << start]
    while not levels[-1] & into[start]:
        following = 0
        for v in members(levels[-1]):
            if (following := following | out[v] & kept) & into[start]:
                break
        if not following:
            return ()
        kept ^= following
        levels.append(following)
    path = [start]
    for level in reversed(levels):
        path.append(highest(level & into[path[-1]]))
    return tuple(reversed(path[1:]))
