"""Writing certificates. No verdict rests on this."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from tfvs_checker.formats.certificate import FORMAT
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)
from tfvs_checker.trusted.numbers import number_text

BATCH = 50_000  # words that are joined at once, so that a long table is never held as one text


def write_certificate(certificate: Certificate) -> Iterator[str]:
    """One key a line, then one part or fact a line."""
    head: dict[str, object] = {
        "format": FORMAT,
        "version": _lowest_version(certificate),
        "solution": certificate.solution,
        "ratio": number_text(certificate.ratio),
        "lower_bound": number_text(certificate.lower_bound),
    }
    if certificate.origin:
        head["origin"] = vars(certificate.origin)
    if run := certificate.run:
        head["run"] = {**vars(run), "k": number_text(run.k)}
    if classes := certificate.classes:
        head |= {key: value for key, value in vars(classes).items() if key != "parts"}
        if classes.optimal_set is None:
            del head["optimal_set"]
        head["epsilon"] = number_text(classes.epsilon)
    yield "{\n" + "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    yield from _parts_text("parts", certificate.parts)
    if classes:
        yield ",\n"
        yield from _parts_text("shifted_parts", classes.parts)
    yield "\n}\n"


def _lowest_version(certificate: Certificate) -> int:
    """The oldest version that can hold it, so that the most checkers can read it.

    Tables and an `optimal_set` need version 5, classes version 3, and deductions version 2.
    """
    parts = *certificate.parts, *(certificate.classes.parts if certificate.classes else ())
    proofs = (one for part in parts for one in ([part] if isinstance(part, Part) else part.facts))
    if any(isinstance(one, Part | Block) for one in proofs):
        return 5
    if certificate.classes:
        return 3 if certificate.classes.optimal_set is None else 5
    return 2 if parts else 1


def _parts_text(key: str, parts: Sequence[Part | Deduction]) -> Iterator[str]:
    yield f' "{key}": ['
    for i, part in enumerate(parts):
        yield ",\n  " if i else "\n  "
        head: dict[str, object] = {
            "nodes": part.nodes,
            "unit": number_text(part.unit),
            "weights": [number_text(weight) for weight in part.weights],
        }
        yield from _table_text(head, part) if isinstance(part, Part) else _facts_text(head, part)
    yield "\n ]"


def _table_text(fields: dict[str, object], table: Part | Block) -> Iterator[str]:
    """A JSON object with these fields and then the table's own, in pieces."""
    fields = fields | {"complete": table.complete}
    if table.reversed:
        fields["reversed"] = True
    yield json.dumps(fields).removesuffix("}")
    lemmas = [entry for entry in table.lemmas if isinstance(entry, Lemma)]
    yield from _column("sets", _changes(lemmas))
    yield from _column("bounds", map(cache(number_text), (lemma.bound for lemma in lemmas)))
    yield from _column("counts", (str(len(lemma.hints)) for lemma in lemmas))
    yield from _column("hints", map(str, _distances(lemmas)))
    yield from _column("reaches", _reaches(table.lemmas))
    yield "}"


def _column(key: str, words: Iterator[str]) -> Iterator[str]:
    """A further key of an open JSON object, whose value is these words with spaces between."""
    yield f', "{key}": "{next(words, "")}'
    while batch := list(islice(words, BATCH)):
        yield " " + " ".join(batch)
    yield '"'


def _changes(lemmas: Iterable[Lemma]) -> Iterator[str]:
    """How each set differs from the last, in hexadecimal. 0xa300 is written `a3:2`."""
    previous = 0
    for lemma in lemmas:
        change = lemma.nodes ^ previous
        lowest_bit = change & -change
        zeros = (lowest_bit.bit_length() - 1) // 4 if change else 0
        yield f"{change >> 4 * zeros:x}:{zeros}"
        previous = lemma.nodes


def _distances(lemmas: Iterable[Lemma]) -> Iterator[int]:
    """From each lemma back to its hints. A negative hint counts back already, and 0 stays 0."""
    for number, lemma in enumerate(lemmas, 1):
        for hint in lemma.hints:
            yield number - hint if hint > 0 else -hint


def _reaches(entries: Iterable[Lemma | Reach]) -> Iterator[str]:
    count = 0  # of the lemmas so far
    for entry in entries:
        if isinstance(entry, Lemma):
            count += 1
        else:
            yield f"{count}:{entry.node}:{entry.hint}"


def _facts_text(fields: dict[str, object], part: Deduction) -> Iterator[str]:
    """A JSON object with these fields and then the deduction's own, in pieces."""
    opening = json.dumps(fields | {"loss": number_text(part.loss)}).removesuffix("}")
    yield f'{opening}, "facts": ['
    for i, fact in enumerate(part.facts):
        yield ",\n   " if i else "\n   "
        if isinstance(fact, Cycle):
            yield f'"cycle {" ".join(map(str, fact.nodes))}"'
        elif isinstance(fact, Sum):
            terms = _pairs_text(fact.nodes, fact.coefficients)
            uses = _pairs_text(fact.premises, fact.multipliers)
            yield f'"sum{terms} >= {number_text(fact.bound)} by{uses}"'
        else:
            weights = [number_text(weight) for weight in fact.weights]
            yield from _table_text({"nodes": fact.nodes, "weights": weights}, fact)
    yield "\n  ]}"


def _pairs_text(keys: Sequence[int], values: Sequence[int]) -> str:
    return "".join(f" {key}:{number_text(value)}" for key, value in zip(keys, values, strict=True))
