"""Reading certificates. docs/certificates.md is the specification."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from tfvs_checker.formats.exponents import Numbers
from tfvs_checker.formats.files import File, Text, located, read_text
from tfvs_checker.formats.json_text import load_object
from tfvs_checker.formats.lemmas import SHORT_DIGITS, parse_lemmas
from tfvs_checker.formats.upgrade import StepBlock, StepPart, parse_steps
from tfvs_checker.trusted.certificate import (
    CLASSES,
    Block,
    Certificate,
    Classes,
    Cycle,
    Deduction,
    Lemma,
    Origin,
    Part,
    Reach,
    RunRecord,
    Sum,
)
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import (
    MAX_DERIVED_DIGITS,
    common_denominator,
    excerpt,
    parse_number,
)

T = TypeVar("T")

FORMAT = "tfvs-certificate"

_CLAIMED = rf'"format"\s*:\s*"{FORMAT}"'
_PAIRS = "((?: ++[0-9]++:-?[0-9]++)*+)"
_CYCLE = re.compile("cycle((?: ++[0-9]++)*+)")  # cycle 0 1 2
_SUM = re.compile(f"sum{_PAIRS} +>= +(-?[0-9]+) +by{_PAIRS}")  # sum 0:1 2:-1 >= 0 by 1:3 4:1


def read_certificate(file: File) -> Certificate:
    with located(file):
        return parse_certificate(read_text(file))


def read_origin(file: File) -> Origin | None:
    """A certificate's note on what it was made for. Its proofs are left unread."""
    text = read_text(file)
    return _origin(load_object(text.content).get("origin")) if is_certificate(text) else None


def parse_certificate(text: Text) -> Certificate:
    document = load_object(text.content)
    if document.get("format") != FORMAT:
        raise InputError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    if (word := _field(document, "version", str)) not in ("1", "2", "3", "4", "5"):
        raise InputError(f"this release reads certificate versions 1 to 5, not {excerpt(word)}")
    version = int(word)
    parts = _parts(document, "parts", version)
    # Version 3 always has classes, and a later one if it has any of their keys.
    classified = version == 3 or (version > 3 and not document.keys().isdisjoint(CLASSES))
    return Certificate(
        _items(document, "solution", str),
        _number(_field(document, "ratio", str)),
        _number(_field(document, "lower_bound", str)),
        parts,
        None if document.get("run") is None else _run(_field(document, "run", dict)),
        _origin(document.get("origin")),
        _classes(document, version) if classified else None,
    )


def _parts(owner: dict[str, object], key: str, version: int) -> tuple[Part | Deduction, ...]:
    units = Numbers()
    parts = tuple(_part(part, version, units) for part in _items(owner, key, dict))
    common_denominator(part.unit for part in parts)  # raises if that is too long to work with
    return parts


def _classes(document: dict[str, object], version: int) -> Classes:
    always, sometimes, never, undecided = (_items(document, key, str) for key in CLASSES)
    has_own_set = version >= 5 and document.get("optimal_set") is not None
    return Classes(
        *(always, sometimes, never, undecided),
        _lists(document, "exchanges"),
        _items(document, "raised", str),
        _items(document, "lowered", str),
        _number(_field(document, "epsilon", str)),
        _parts(document, "shifted_parts", version),
        _items(document, "optimal_set", str) if has_own_set else None,
    )


def _lists(owner: dict[str, object], key: str) -> tuple[tuple[str, ...], ...]:
    """A list of lists of names."""
    return tuple(_typed_list(each, key, str) for each in _field(owner, key, list))


def is_certificate(text: Text) -> bool:
    """Whether a file that was given as a solution is a certificate."""
    return bool(re.match(r"\s*\{", text.content) and re.search(_CLAIMED, text.content))


def _origin(note: object) -> Origin | None:
    """The note on what a certificate was made for. No check needs it, so a bad one is ignored."""
    if not isinstance(note, dict):
        return None
    found = [note.get(key) for key in ("options", "arcs", "weights")]
    return Origin(*map(str, found)) if all(isinstance(one, str) for one in found) else None


def _part(part: dict[str, object], version: int, units: Numbers) -> Part | Deduction:
    """A table or a deduction. A version ignores the keys that later ones added, like any other."""
    unit = units.parse(_field(part, "unit", str))
    nodes, weights = _items(part, "nodes", str), _integers(_items(part, "weights", str))
    if version >= 2 and "facts" in part:
        facts = [_fact(entry, version) for entry in _field(part, "facts", list)]
        return Deduction(nodes, unit, weights, _integer(_field(part, "loss", str)), facts)
    flags = _flags(part, version)
    if version < 5:
        return StepPart(nodes, unit, weights, (), *flags, *_steps(part, version))
    return Part(nodes, unit, weights, _lemmas(part, len(nodes)), *flags)


def _flags(table: dict[str, object], version: int) -> tuple[bool, bool]:
    """Whether a table is `complete`, and whether it is `reversed`."""
    turned = version >= 2 and "reversed" in table and _field(table, "reversed", bool)
    return _field(table, "complete", bool), turned


def _lemmas(table: dict[str, object], size: int) -> list[Lemma | Reach]:
    columns = (_field(table, key, str) for key in ("sets", "bounds", "counts", "hints", "reaches"))
    return parse_lemmas(size, *columns)


def _steps(table: dict[str, object], version: int) -> tuple[list[int], tuple[int, ...]]:
    """The steps and the scopes, which a table before version 5 has in place of lemmas."""
    scopes = _items(table, "scopes", str) if version >= 4 and "scopes" in table else ()
    return parse_steps(_field(table, "steps", str)), _integers(scopes)


def _fact(entry: object, version: int) -> Cycle | Block | Sum:
    """One entry of a deduction: an object for a block, or the text of a cycle or a sum."""
    if isinstance(entry, dict):
        nodes, weights = (_integers(_items(entry, key, str)) for key in ("nodes", "weights"))
        flags = _flags(entry, version)
        if version < 5:
            return StepBlock(nodes, weights, (), *flags, *_steps(entry, version))
        return Block(nodes, weights, _lemmas(entry, len(nodes)), *flags)
    text = _typed(entry, "facts", str)
    if match := _CYCLE.fullmatch(text):
        return Cycle(_integers(match[1].split()))
    if match := _SUM.fullmatch(text):
        nodes, coefficients = _pairs(match[1])
        premises, multipliers = _pairs(match[3])
        return Sum(nodes, coefficients, _integer(match[2]), premises, multipliers)
    raise InputError(f"{excerpt(text)} is not a fact")


def _pairs(text: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """From `0:5 2:7`, the numbers before the colons and those after: (0, 2) and (5, 7)."""
    numbers = _integers(text.replace(":", " ").split())
    return numbers[::2], numbers[1::2]


def _run(run: dict[str, object]) -> RunRecord:
    method, k = _field(run, "method", str), _integer(_field(run, "k", str))
    if method not in ("paper", "modified") or k < 1:
        raise InputError('a run needs the method "paper" or "modified", and k of at least 1')
    return RunRecord(method, k, _lists(run, "classes"), _items(run, "clique", str))


def _field(owner: dict[str, object], key: str, kind: type[T]) -> T:
    return _typed(owner.get(key), key, kind)


def _items(owner: dict[str, object], key: str, kind: type[T]) -> tuple[T, ...]:
    return _typed_list(owner.get(key), key, kind)


def _typed(value: object, key: str, kind: type[T]) -> T:
    """The value, if it is of this kind. If not, the error names the key that it came under."""
    if not isinstance(value, kind):
        raise InputError(f'the certificate\'s key "{key}" is missing or has the wrong type')
    return value


def _typed_list(value: object, key: str, kind: type[T]) -> tuple[T, ...]:
    return tuple(_typed(item, key, kind) for item in _typed(value, key, list))


def _number(text: str) -> Fraction:
    return parse_number(text, MAX_DERIVED_DIGITS)


def _integer(text: str) -> int:
    if not (text.isascii() and text.removeprefix("-").isdigit()):
        raise InputError(f"{excerpt(text)} is not an integer")
    return int(text) if len(text) < SHORT_DIGITS else int(_number(text))


def _integers(words: Sequence[str]) -> tuple[int, ...]:
    return tuple(map(_integer, words))
