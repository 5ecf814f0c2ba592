"""An answer as the referee takes it: a run in JSON or as Python data, or else nodes alone."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeVar

from tfvs_checker.formats.certificate import is_certificate
from tfvs_checker.formats.dialect import Dialect
from tfvs_checker.formats.exponents import Numbers
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.solution import solution_in
from tfvs_checker.referee.run import Charge, ReportedRun, State, mask
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import excerpt, to_fraction

T = TypeVar("T")
_KEYS = "charges", "removed", "residual", "classes", "clique", "states", "exact", "output"
# A whole line such as "c text", "# text" or "% text".
_COMMENT = re.compile(r"^[ \t]*(?:c(?:[ \t].*)?|[#%].*)$", re.MULTILINE)


def read_answer(
    file: File, instance: Instance, encoding: str | None, dialect: Dialect, has_loop: bool = True
) -> ReportedRun | int:
    """The run in a file, or else its set of nodes."""
    with located(file):
        text = read_text(file, encoding)
        run = run_in(text, instance, dialect, has_loop)
        return run or mask(solution_in(text, instance, dialect))


def run_in(
    text: Text, instance: Instance, dialect: Dialect, has_loop: bool = True
) -> ReportedRun | None:
    """The run that a text holds, or None if it is to be read as nodes alone."""
    if is_certificate(text):
        raise InputError(
            "this is a certificate, and an algorithm is judged on nodes or a run. "
            "`tfvs solve --method paper --trace --json` prints a run"
        )
    content = _COMMENT.sub("", text.content)
    first = content.lstrip().partition("\n")[0]
    # A run opens with { and then a quote or the line's end, unless that line is a node's name.
    if not re.match(r'\{\s*("|$)', first) or first.strip() in dialect.named(instance).index:
        return None
    return run_of(load_object(content), instance, dialect, has_loop)


def run_of(
    document: Mapping[str, object], instance: Instance, dialect: Dialect, has_loop: bool = True
) -> ReportedRun | None:
    """The run in a JSON object, or under its key "trace". None if the object has nodes alone.

    A run of Algorithm 1, which `has_loop` denies, needs no charges.
    """
    inner = document
    if "nodes" in document and ("charges" if has_loop else "output") not in document:
        trace = document.get("trace")
        if not isinstance(trace, Mapping) or trace.keys().isdisjoint(_KEYS):
            return None
        inner = trace
    if dialect.count_first:
        raise InputError("a run has no count before its nodes, so leave out --count-first")
    reader = _Reader(dialect.named(instance))
    if inner.get("states") and inner.get("classes") is None:
        raise InputError('the run has the key "states", and so needs the key "classes"')
    classes = _optional(inner, "classes", _each(reader.nodes))
    read_charges = _needed if has_loop else _optional
    run = ReportedRun(
        read_charges(inner, "charges", _each(reader.charge)) or [],
        _needed(inner, "output", reader.set),
        _optional(inner, "removed", reader.set),
        _optional(inner, "residual", reader.weights),
        classes,
        _optional(inner, "clique", reader.set),
        _optional(inner, "states", _each(lambda item: reader.state(item, len(classes or ())))),
        _optional(inner, "exact", reader.set),
        _optional(document, "nodes", reader.set),
        [str(key) for key in inner if key not in (*_KEYS, "nodes")],
    )
    reduced = run.residual not in (None, dict(enumerate(instance.weights)))
    if not has_loop and (run.charges or run.removed or reduced):
        raise InputError("the run has steps of Algorithm 2's loop, and Algorithm 1 makes none")
    return run


class _Reader:
    """The parts of a run, in the names of one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self._numbers = instance, Numbers()

    def number(self, value: object) -> Fraction:
        return self._numbers.parse(value) if isinstance(value, str) else to_fraction(value)

    def nodes(self, value: object) -> list[int]:
        return self.instance.positions(map(str, _list(value)))

    def set(self, value: object) -> int:
        return mask(self.nodes(value))

    def weights(self, value: object) -> dict[int, Fraction]:
        given = _object(value)
        return dict(zip(self.nodes([*given]), map(self.number, given.values()), strict=True))

    def charge(self, value: object) -> Charge:
        given = _object(value)
        return Charge(_needed(given, "nodes", self.set), _needed(given, "delta", self.number))

    def state(self, value: object, colours: int) -> State:
        def vector(value: object) -> tuple[int, ...]:
            if len(lengths := [str(length) for length in _list(value)]) != colours:
                raise InputError(f"it needs one number for each of the {colours} classes")
            if not all(re.fullmatch("-?[0-9]{1,18}", length) for length in lengths):
                raise InputError("it needs whole numbers")
            return tuple(map(int, lengths))

        given = _object(value)
        return State(
            _needed(given, "state", vector),
            _needed(given, "value", self.number),
            _needed(given, "pred", lambda node: self.nodes([node])[0]),
        )


def _needed(document: Mapping[str, object], key: str, read: Callable[[object], T]) -> T:
    """The value of a key, as `read` reads it. An error names the key."""
    with _at(key):
        if document.get(key) is None:
            raise InputError("it is missing")
        return read(document[key])


def _optional(document: Mapping[str, object], key: str, read: Callable[[object], T]) -> T | None:
    return None if document.get(key) is None else _needed(document, key, read)


def _each(read: Callable[[object], T]) -> Callable[[object], list[T]]:
    """From a reader of one item, a reader of a list. An error names the item's place."""

    def read_all(value: object) -> list[T]:
        items = []
        for i, item in enumerate(_list(value)):
            with _at(f"[{i}]"):
                items.append(read(item))
        return items

    return read_all


class _Malformed(InputError):
    """An error that knows the path of keys at which it arose."""

    def __init__(self, path: str, problem: str) -> None:
        super().__init__(f"the run is malformed at the key {path}: {problem}")
        self.path, self.problem = path, problem
        # Pickle and copy make the error anew by calling the class on its `args`.
        self.args = path, problem


@contextmanager
def _at(key: str) -> Iterator[None]:
    """Put a key before the path of any error inside, which so grows to charges[2].delta."""
    try:
        yield
    except _Malformed as error:
        joint = "" if error.path.startswith("[") else "."
        raise _Malformed(key + joint + error.path, error.problem) from None
    except InputError as error:
        raise _Malformed(key, error.cause) from None


def _list(value: object) -> list[object]:
    if not isinstance(value, list | tuple | set | frozenset):
        raise InputError(f"a list is needed, not {excerpt(str(value))}")
    return list(value)


def _object(value: object) -> Mapping[str, object]:
    if not isinstance(value, Mapping):
        raise InputError(f"an object is needed, not {excerpt(str(value))}")
    return value
