"""Certificates as JSON. docs/certificates.md is the specification."""

import json
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeVar

from tfvs_checker.certificate import Certificate, Part, Run
from tfvs_checker.errors import InputError
from tfvs_checker.exact import (
    MAX_DERIVED_DIGITS,
    common_denominator,
    excerpt,
    number_text,
    parse_number,
)
from tfvs_checker.formats.files import File, Text, chunks, located, read_text
from tfvs_checker.formats.json_text import load_object

T = TypeVar("T")

FORMAT, VERSION = "tfvs-certificate", 1


def read_certificate(file: File) -> Certificate:
    with located(file):
        return parse_certificate(read_text(file))


def parse_certificate(text: Text) -> Certificate:
    document = load_object(text.content)
    if document.get("format") != FORMAT:
        raise InputError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    if (version := _field(document, "version", str)) != str(VERSION):
        raise InputError(
            f"this release reads certificate version {VERSION}, not {excerpt(version)}"
        )
    parts = tuple(map(_part, _items(document, "parts", dict)))
    common_denominator(part.unit for part in parts)
    return Certificate(
        _items(document, "solution", str),
        _number(_field(document, "ratio", str)),
        _number(_field(document, "lower_bound", str)),
        parts,
        None if document.get("run") is None else _run(_field(document, "run", dict)),
    )


def _part(part: dict[str, object]) -> Part:
    step = cache(_step)
    steps: list[int] = []
    for chunk in chunks(_field(part, "steps", str), " "):
        steps += map(step, chunk.split())
    return Part(
        _items(part, "nodes", str),
        _number(_field(part, "unit", str)),
        tuple(map(_integer, _items(part, "weights", str))),
        steps,
        _field(part, "complete", bool),
    )


def _run(run: dict[str, object]) -> Run:
    method, k = _field(run, "method", str), _integer(_field(run, "k", str))
    if method not in ("paper", "modified") or k < 1:
        raise InputError('a run needs the method "paper" or "modified", and k of at least 1')
    classes = (_items({"classes": each}, "classes", str) for each in _field(run, "classes", list))
    return Run(method, k, tuple(classes), _items(run, "clique", str))


def _field(owner: dict[str, object], key: str, kind: type[T]) -> T:
    if not isinstance(value := owner.get(key), kind):
        raise InputError(f'the certificate\'s key "{key}" is missing or has the wrong type')
    return value


def _items(owner: dict[str, object], key: str, kind: type[T]) -> tuple[T, ...]:
    return tuple(_field({key: item}, key, kind) for item in _field(owner, key, list))


def _number(text: str) -> Fraction:
    return parse_number(text, MAX_DERIVED_DIGITS)


def _integer(text: str) -> int:
    if not re.fullmatch("-?[0-9]+", text):
        raise InputError(f"{excerpt(text)} is not an integer")
    return int(text) if len(text) < 1000 else int(_number(text))


def _step(word: str) -> int:
    if not re.fullmatch("=?[0-9]+", word):
        raise InputError(f"{excerpt(word)} is not a step")
    return ~_integer(word[1:]) if word[0] == "=" else _integer(word)


def write_certificate(certificate: Certificate) -> Iterator[str]:
    """One key a line, then one part a line."""
    head: dict[str, object] = {
        "format": FORMAT,
        "version": VERSION,
        "solution": certificate.solution,
        "ratio": number_text(certificate.ratio),
        "lower_bound": number_text(certificate.lower_bound),
    }
    if run := certificate.run:
        head["run"] = {**vars(run), "k": number_text(run.k)}
    yield "{\n" + "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    yield ' "parts": ['
    for i, part in enumerate(certificate.parts):
        fields = {
            "nodes": part.nodes,
            "unit": number_text(part.unit),
            "weights": [number_text(weight) for weight in part.weights],
            "complete": part.complete,
        }
        yield f'{"," * bool(i)}\n  {json.dumps(fields)[:-1]}, "steps": "'
        yield from _step_text(part.steps)
        yield '"}'
    yield "\n ]\n}\n"


def _step_text(steps: Sequence[int]) -> Iterator[str]:
    word = cache(lambda step: str(step) if step >= 0 else f"={number_text(~step)}")
    for start in range(0, len(steps), 100_000):
        yield " " * bool(start) + " ".join(map(word, steps[start : start + 100_000]))
