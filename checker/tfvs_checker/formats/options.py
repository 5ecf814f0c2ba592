"""The choices that settle how a file is read. Every command and function takes the same ones."""

import re
import shlex
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import lru_cache

from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.numbers import excerpt

# Control characters other than tab and line feed, and the bytes of a name that are not UTF-8.
_UNSHOWN = re.compile(r"([\x00-\x08\x0b-\x1f\x7f-\x9f\udc80-\udcff]+)")

LISTS = "arcs", "results"
MATRICES = "matrix", "wins", "rates", "crosstab"
GRAPHS = "graphml", "gml", "dot", "pajek", "dimacs", "node-link", "edge-list"
CORE = "pace", "json", "digraph6", "gentourng"
CHOICES: dict[str, tuple[object, ...]] = {
    "format": (*CORE, "preflib", *LISTS, *MATRICES, *GRAPHS, "mtx", "pgn", "xlsx"),
    "header": (True, False),
    "rows": ("winners", "losers"),
    "decimal": (".", ","),
    "ties": ("two-cycle", "no-arc", "first"),
    "unmet": ("tie", "no-arc"),
    "any_digraph": (True, False),
    "number_from": (0, 1),
}
# The roles that together make sense of a row. Any but the first may add FURTHER_ROLES.
ROLES = (
    ("from", "to"),
    ("winner", "loser"),
    *((*sides, "score_a", "score_b") for sides in (("winner", "loser"), ("a", "b"))),
    *(("a", "b", role) for role in ("score", "margin", "rate", "outcome")),
    *(("a", "b", "wins", role) for role in ("losses", "games")),
)
FURTHER_ROLES = "count", "draw", "status", "decider"
HELP = {
    "weights": "A file with a node and its weight on each line.",
    "format": f"{', '.join(map(str, CHOICES['format']))}. Default: by content.",
    "columns": "What a table's columns mean, by name or by number from 1, as in "
    "winner=2,loser=3 or a=Home,b=Away,score=FT.",
    "outcomes": "What the cells of the column outcome mean, as in "
    "a=B+*,b=W+*,draw=Jigo,skip=Void. * stands for any text.",
    "where": "Read only the rows with COLUMN=VALUE, or with COLUMN!=VALUE; repeatable.",
    "min_lead": "A pair is tied unless one side won at least N games more than the other.",
    "delimiter": "The character between a table's cells, or the word tab or space.",
    "header": "Whether a table starts with a header.",
    "skip": "The number of lines above a table.",
    "rows": "Who stands in the rows of a matrix: winners or losers.",
    "sheet": "The sheet of a workbook, or the relation of a Pajek network.",
    "encoding": "For text that is not Unicode, as in cp1250. Default: Windows-1252.",
    "decimal": "The decimal mark, a point or a comma.",
    "ties": "A tied majority: two-cycle (default), no-arc or first.",
    "unmet": "A pair that never met: tie or no-arc.",
    "any_digraph": "Go on though not every pair met. Such pairs get no arc.",
    "number_from": "The first of a file's unlabelled nodes: 0 or 1.",
}
_SPELLED = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class Options:
    """None leaves the choice to the content, which is refused where it allows two readings."""

    format: str | None = None
    columns: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    skip: int | None = None
    rows: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    ties: str | None = None
    unmet: str | None = None
    any_digraph: bool = False
    number_from: int = 0
    outcomes: str | None = None
    where: tuple[str, ...] | None = None
    min_lead: int | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                choices = ", ".join(map(repr, allowed))
                raise InputError(f"--{name.replace('_', '-')} must be one of {choices}")
        for name in "encoding", "delimiter", "columns", "sheet", "outcomes":
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"--{name} must be text")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError("--delimiter must be one character, or the word tab or space")
        if self.skip is not None and not (isinstance(self.skip, int) and self.skip >= 0):
            raise InputError("--skip must be a number of lines")
        if self.min_lead is not None and not (type(self.min_lead) is int and self.min_lead > 0):
            raise InputError("--min-lead must be a whole number of games, at least 1")
        if self.where is not None or self.outcomes is not None:
            self._require_cell_rules()
        if self.roles and self.format in (*LISTS, *MATRICES):
            self.allow_formats("these --columns", list_format(dict(self.roles)))

    def _require_cell_rules(self) -> None:
        from tfvs_checker.formats.cell_rules import OutcomePatterns, conditions  # seldom needed

        where = () if self.where is None else self.where
        if not isinstance(where, tuple | list) or {*map(type, where)} - {str}:
            raise InputError("--where must be text such as season=2024, or a list of such")
        conditions(where)
        object.__setattr__(self, "where", tuple(dict.fromkeys(where)) or None)  # so that it hashes
        if self.outcomes is not None:
            OutcomePatterns(self.outcomes)
            if self.roles and "outcome" not in dict(self.roles):
                raise InputError("--outcomes needs the roles a, b and outcome in --columns")

    @property
    def separator(self) -> str | None:
        """The character that `delimiter` names."""
        return self.delimiter and _SPELLED.get(self.delimiter, self.delimiter)

    @property
    def roles(self) -> list[tuple[str, str]]:
        """Each role in `columns` with its column. The two sides come first.

        >>> Options(columns="loser=2,winner=Won, at last").roles
        [('winner', 'Won, at last'), ('loser', '2')]
        """
        if self.columns is None:
            return []
        parts = [part.partition("=") for part in re.split(r",(?=\s*\w+\s*=)", self.columns)]
        given = [(role.strip(), column.strip()) for role, _, column in parts]
        once = [role for role, _ in given if role != "decider"]
        well_formed = len({*once}) == len(once) and all(column for _, column in given)
        for roles in ROLES:
            order = *roles, *(() if "from" in roles else FURTHER_ROLES)
            if well_formed and {*roles} <= {role for role, _ in given} <= {*order}:
                return sorted(given, key=lambda part: order.index(part[0]))
        raise InputError(
            f"--columns {excerpt(self.columns)} must give ROLE=COLUMN for each role in one of "
            f"these sets: {'; '.join(map(','.join, ROLES))}. "
            f"All but the first may add {', '.join(FURTHER_ROLES)}"
        )

    def updated(self, settings: Settings) -> "Options":
        return Options(**{**vars(self), **settings})

    def numbered(self, n: int) -> tuple[list[str], str]:
        """Names for nodes that have none, and the note that says so."""
        names = [str(self.number_from + i) for i in range(n)]
        return names, f"nodes numbered from {self.number_from}"

    def refuse(self, what: str, *names: str) -> None:
        """An option is obeyed or refused, and these cannot be obeyed."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{flags({name: getattr(self, name)})} does not fit {what}")

    def allow_formats(self, what: str, *formats: str) -> None:
        """Refuse a --format that is none of these, as one that does not fit `what`."""
        if self.format not in formats:
            self.refuse(what, "format")


def list_format(roles: Container[str]) -> str:
    return "arcs" if "from" in roles else "results"


def flags(settings: Settings) -> str:
    """Settings as the options of a command line.

    >>> flags({"delimiter": ";", "header": False, "skip": None})
    "--delimiter ';' --no-header"
    """
    return " ".join(_flag(name, value) for name, value in settings.items() if value is not None)


@lru_cache(typed=True)  # a file may hold a million graphs
def _flag(name: str, value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(_flag(name, each) for each in value)
    name = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    text = {"\t": "tab", " ": "space"}.get(str(value), str(value))
    return f"--{name}{'=' if text.startswith('-') else ' '}{shell_word(text)}"


def shell_line(words: Iterable[str]) -> str:
    return " ".join(map(shell_word, words))


def shell_word(text: str) -> str:
    r"""Quoted for any POSIX shell, and with no character that a terminal would obey.

    >>> print(shell_word("a b"), shell_word("a b\x1b"))
    'a b' 'a b'"$(printf '\033')"
    """
    pieces = filter(None, _UNSHOWN.split(text))
    return "".join(map(_shell_piece, pieces)) or "''"


def _shell_piece(text: str) -> str:
    if not _UNSHOWN.match(text):
        return shlex.quote(text)
    octal = "".join(f"\\{byte:03o}" for byte in text.encode(errors="surrogateescape"))
    return f"\"$(printf '{octal}')\""
