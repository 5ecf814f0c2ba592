"""The choices that settle how a file is read."""

from dataclasses import dataclass

from tfvs_checker.errors import InputError

CHOICES: dict[str, tuple[object, ...]] = {
    "format": (
        *("pace", "json", "arcs", "matrix", "digraph6", "gentourng"),
        *("wins", "results", "preflib"),
    ),
    "header": (True, False),
    "decimal": (".", ","),
    "ties": ("two-cycle", "no-arc", "first"),
    "unmet": ("tie", "no-arc"),
    "number_from": (0, 1),
}


@dataclass(frozen=True)
class Options:
    """None leaves the choice to the content, which is refused where it allows two readings."""

    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    decimal: str | None = None
    ties: str | None = None
    unmet: str | None = None
    number_from: int = 0

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                choices = ", ".join(map(repr, allowed))
                raise InputError(f"--{name.replace('_', '-')} must be one of {choices}")

    def numbered(self, n: int) -> tuple[list[str], str]:
        """Names for nodes that have none, and the note that says so."""
        names = [str(self.number_from + i) for i in range(n)]
        return names, f"nodes numbered from {self.number_from}"
