"""What `tfvs.explain` returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import fspath
from typing import TYPE_CHECKING

from tfvs.views.standings import Entrant, Standings
from tfvs_checker.formats.files import File, write_text
from tfvs_checker.trusted.certificate import CLASSES
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Label
from tfvs_checker.trusted.numbers import number_text

if TYPE_CHECKING:
    from pandas import DataFrame

COLUMNS = (
    *("entrant", "place", "best_place", "worst_place", "removed", "class", "weight", "why"),
    *("wins", "losses", "ties", "place_estimated"),
)


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation(Standings[Label]):
    """A Solution that also says how often each node is in an optimal set.

    Its `certificate` is of its own set, and proves the classes too.

    Attributes:
        always, sometimes, never: The nodes that every optimal set has, that some do, and none.
        undecided: The nodes that a limit left open.
        optimal_sets: Some optimal sets, or None if none were asked for.
        all_listed: Whether there are no more of them, or None if that is not known.
        without_ties: The answer if tied pairs had no arc, or None if there are none.
    """

    def as_json(self) -> dict[str, object]:
        """What `tfvs explain --json` prints."""

        def named(nodes: Sequence[Hashable] | None) -> list[str] | None:
            return None if nodes is None else [str(node) for node in nodes]

        other, sets = self.without_ties, self.optimal_sets
        return super().as_json() | {
            **{key: named(getattr(self, key)) for key in CLASSES},
            "why": {str(node): named(cycle) for node, cycle in self.why.items()},
            "records": {str(node): record._asdict() for node, record in self.records.items()},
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
        frame = DataFrame(self._rows(), columns=list(COLUMNS))
        return frame.astype({key: "Int64" for key in COLUMNS if key.endswith("place")})

    def save(self, path: File) -> None:
        """Write the page if the name ends in .html, or the table if it ends in .csv.

        The page holds the instance and the certificate. One that is too large is saved beside it.
        """
        require_known_suffix(fspath(path))
        if fspath(path).lower().endswith(".csv"):
            from tfvs.views.spreadsheet import spreadsheet

            rows = (row | {"entrant": str(row["entrant"])} for row in self._rows())
            write_text(path, [spreadsheet(COLUMNS, rows)])
        else:
            from tfvs.views.page import save_page

            save_page(self, path)

    def _rows(self) -> list[dict[str, object]]:
        """The table of the CSV and the frame: for each entrant, its cells under COLUMNS."""
        nodes, weights = self._instance.nodes, self._instance.weights

        def cells(each: Entrant) -> tuple[Hashable | Fraction, ...]:
            why = cycle_text([nodes[v] for v in each.cycle]) if each.cycle else ""
            removed, estimated = not each.place, each.best != each.worst
            places = each.place, each.best, each.worst
            standing = *places, removed, each.kind, weights[each.node], why
            return nodes[each.node], *standing, *each.record, estimated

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
