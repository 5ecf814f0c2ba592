"""The exceptions that reach a user."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeAlias

Settings: TypeAlias = Mapping[str, object]  # options, as keyword arguments


class TfvsError(Exception):
    """The root of every error that tfvs raises on purpose."""


class InputError(TfvsError, ValueError):
    """Bad usage or unreadable input, with its file and line where it has them. Exit code 2.

    Each of the `offers` holds further options with which the same call succeeds.
    """

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        offers: Sequence[Settings] = (),
    ) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line, self.offers = cause, file, line, offers
        self.advice = ""  # the offers in words, as the command line or Python would take them

    def __str__(self) -> str:
        place = []
        if self.file:  # a terminal would obey a control character
            place.append(self.file if self.file.isprintable() else repr(self.file))
        if self.line:
            place.append(f"line {self.line}")
        return (f"{', '.join(place)}: {self.cause}" if place else self.cause) + self.advice


class Ambiguous(InputError):
    """The input may mean what we think, but only its owner can tell."""


class TooManyNodes(InputError):
    """The one refusal that the start of a file can justify."""


class LimitReached(TfvsError):
    """A limit on work was reached before there was any answer to give. Exit code 3."""


@contextmanager
def needing(extra: str, task: str = "this") -> Iterator[None]:
    """Around the import of an optional package: name the extra that installs it."""
    try:
        yield
    except ImportError as error:
        raise InputError(
            f"{task} needs the package {error.name}: install tfvs with the extra [{extra}], "
            f"as in pip install 'tfvs[{extra}]'"
        ) from None
