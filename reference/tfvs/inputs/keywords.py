"""The options on reading as Python spells them: as keywords, in calls and in errors."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from inspect import unwrap
from typing import Literal, TypeAlias, TypedDict, TypeVar

from tfvs_checker.formats.advice import listed
from tfvs_checker.formats.options import CHOICES, HELP, Options
from tfvs_checker.trusted.errors import InputError, Settings

Ties: TypeAlias = Literal["two-cycle", "no-arc", "first"]
Unmet: TypeAlias = Literal["tie", "no-arc"]
InRows: TypeAlias = Literal["winners", "losers"]
Columns: TypeAlias = str | Mapping[str, object]
Outcomes: TypeAlias = str | Mapping[str, str | Sequence[str]]
Where: TypeAlias = str | Sequence[str] | Mapping[str, object]
_Function = TypeVar("_Function", bound=Callable[..., object])


class OptionsButTies(TypedDict, total=False):
    """`validate` gives `ties` a second meaning, so it declares that keyword itself."""

    weights: object
    format: str | None
    columns: Columns | None
    outcomes: Outcomes | None
    where: Where | None
    min_lead: int | None
    delimiter: str | None
    header: bool | None
    skip: int | None
    rows: InRows | None
    sheet: str | None
    encoding: str | None
    decimal: str | None
    unmet: Unmet | None
    any_digraph: bool
    number_from: int


class ReadingOptions(OptionsButTies, total=False):
    """The keywords of `tfvs.read`, which every function that reads an instance passes on to it."""

    ties: Ties | None


def options_of(given: Settings) -> Options:
    """The keywords of `tfvs.read`, but for the weights, as the readers take them."""
    settings = {name: value for name, value in given.items() if name != "weights"}
    if isinstance(columns := settings.get("columns"), Mapping):
        settings["columns"] = ",".join(f"{role}={column}" for role, column in columns.items())
    if isinstance(outcomes := settings.get("outcomes"), Mapping):
        patterns = ((key, one) for key, some in outcomes.items() for one in _several(some))
        settings["outcomes"] = ",".join(f"{key}={pattern}" for key, pattern in patterns)
    if isinstance(where := settings.get("where"), Mapping):
        wanted = [f"{key}={one}" for key, some in where.items() for one in _several(some)]
        settings["where"] = wanted
    elif isinstance(where, str):
        settings["where"] = [where]
    return Options().updated(settings | {"any_digraph": bool(settings.get("any_digraph"))})


def _several(value: object) -> Sequence[object]:
    return value if isinstance(value, list | tuple) else [value]


# Options of `validate` on the cases that it sends.
_OF_CASES = "send", "unweighted", "fractional", "two_cycles", "quasi_transitive", "digraphs"
_NAMES = "|".join([*HELP, *_OF_CASES, "max_nodes", "answer_from", "count_first"]).replace("_", "-")
# A flag in a message. Its groups are any "no-", its name, and the word after it.
_FLAG = re.compile(rf"""(?<![\w'"-])--(no-)?({_NAMES})\b(?: ('[^']*'|\S*[^\s.,]|[.,](?= )))?""")


def keywords(settings: Settings) -> str:
    """Settings as the keywords of a call, as in format='wins', skip=2."""
    return ", ".join(f"{name}={value!r}" for name, value in settings.items() if value is not None)


def as_keywords(text: str) -> str:
    """A message that was written for the command line, with keywords in place of its flags.

    >>> as_keywords("--format wins does not fit --no-header; see --encoding or --answer-from 1.")
    "format='wins' does not fit header=False; see encoding or answer_from=1."
    """

    def keyword(flag: re.Match[str]) -> str:
        name, word, rest = flag[2].replace("-", "_"), flag[3] or "", text[flag.end() :]
        after = f" {word}" if word else ""
        if name in ("header", "any_digraph", "count_first") and word != "must":
            return f"{name}={not flag[1]}{after}"
        if word.isdecimal() and name in ("skip", "number_from", "answer_from", "min_lead"):
            return f"{name}={word}"
        if word in CHOICES.get(name, ()) or word[:1] == "'" or rest.startswith(" does not fit"):
            return name + "=" + repr(word.strip("'"))
        return name + after

    return _FLAG.sub(keyword, text)


@contextmanager
def naming_keywords() -> Iterator[None]:
    """Around a public function: its errors name keywords, and not flags."""
    try:
        yield
    except InputError as error:
        error.cause, error.advice = as_keywords(error.cause), listed([*map(keywords, error.offers)])
        raise


def naming_flags(function: _Function) -> _Function:
    """A public function without its `naming_keywords`, for the command line."""
    bare: _Function = unwrap(function)
    return bare
