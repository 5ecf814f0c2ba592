"""What `tfvs.solve` returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import Generic

from tfvs.answers.trace import Trace
from tfvs.inputs.arguments import Method
from tfvs.table1 import METHODS
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import File, write_text
from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.instance import Label, show
from tfvs_checker.trusted.numbers import number_text

_SHOWN = 30  # nodes


@dataclass(frozen=True, repr=False)
class Solution(Generic[Label]):
    """A feedback vertex set in the caller's labels, with lower_bound ≤ optimum ≤ weight.

    Attributes:
        nodes: The nodes to remove.
        weight: Their total weight, as a Fraction.
        lower_bound: No feedback vertex set weighs less.
        ranking: The other nodes, best first. Every arc between them points forward.
        certificate: The proof of the bound, which `tfvs.check` verifies.
        method: The method that was asked for.
        reading: How the instance was read.
        limit: The limit that cut the work short, or None.
        trace: The method's steps. It is None for "auto", "exact" and "fast".
        quasi_transitive: Whether the digraph is so. Only then does the paper's guarantee apply.
        checked: Whether the checker has accepted the set, the bound and the ranking.
        order_estimated: Whether other orders have no upset either, so that this one is by strength.
    """

    nodes: tuple[Label, ...]
    weight: Fraction
    lower_bound: Fraction
    ranking: tuple[Label, ...]
    certificate: Certificate
    method: Method
    reading: str
    limit: str | None = None
    trace: Trace | None = None
    quasi_transitive: bool = True
    checked: bool = False
    order_estimated: bool = False

    @property
    def optimal(self) -> bool:
        """Whether the certificate proves the set optimal."""
        return self.weight == self.lower_bound

    @property
    def ratio(self) -> Fraction:
        """The certified ratio, weight / lower_bound."""
        return Fraction(1) if self.optimal else self.weight / self.lower_bound

    def save_certificate(self, path: File) -> None:
        """Write the certificate as JSON, compressed if the name ends in .gz or .xz."""
        write_text(path, write_certificate(self.certificate))

    def as_json(self) -> dict[str, object]:
        """What `tfvs solve --json` prints."""
        return {
            "nodes": [str(node) for node in self.nodes],
            "weight": number_text(self.weight),
            "lower_bound": number_text(self.lower_bound),
            "optimal": self.optimal,
            "ratio": number_text(self.ratio),
            "ranking": [str(node) for node in self.ranking],
            "order_estimated": self.order_estimated,
            "method": self.method,
            "limit": self.limit,
            "reading": str(self.reading),
            "quasi_transitive": self.quasi_transitive,
            "checked": self.checked,
        }

    def __str__(self) -> str:
        quality = "optimal" if self.optimal else f"certified ratio {number_text(self.ratio)}"
        notes = [f"method {self.method}", self.limit]
        if self.method in METHODS and self.ratio > (aim := METHODS[self.method].guarantee):
            notes.append(
                f"its ratio {aim} is not proved" if self.limit else f"missed its ratio {aim}"
            )
        if not self.quasi_transitive:
            notes.append("not quasi-transitive, so the paper's guarantee does not apply")
        noun = "node" if len(self.nodes) == 1 else "nodes"
        return (
            f"{len(self.nodes)} {noun} removed, "
            f"weight {number_text(self.weight)}, lower bound {number_text(self.lower_bound)}: "
            f"{quality} ({'; '.join(filter(None, notes))}), "
            f"{'checked' if self.checked else 'not checked'}"
        )

    def __repr__(self) -> str:
        return f"<Solution: {self}>"

    def _repr_html_(self) -> str:
        rows = {
            "result": str(self),
            "removed": _some(self.nodes, ", "),
            "estimated ranking" if self.order_estimated else "ranking": _some(self.ranking, " → "),
            "read as": "\n".join(account_of(self.reading).brief),
        }
        cells = "".join(
            f'<tr><th>{key}</th><td style="text-align: left">{escape(value)}</td></tr>'
            for key, value in rows.items()
        )
        return f'<table class="tex2jax_ignore mathjax_ignore">{cells}</table>'


def _some(nodes: Sequence[Hashable], separator: str) -> str:
    """The first nodes, as many as suit a notebook's cell."""
    more = [f"… ({len(nodes)} in all)"] if len(nodes) > _SHOWN else []
    return separator.join([*map(show, nodes[:_SHOWN]), *more])
