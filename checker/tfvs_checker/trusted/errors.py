"""The exceptions that reach a user."""

from collections.abc import Iterator
from contextlib import contextmanager


class TfvsError(Exception):
    """The root of every error that tfvs raises on purpose."""


class InputError(TfvsError, ValueError):
    """Bad usage or unreadable input, with its file and line where it has them. Exit code 2."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class Ambiguous(InputError):
    """The input may mean what we think, but only its owner can tell."""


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
