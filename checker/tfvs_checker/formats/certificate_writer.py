"""Writing certificates. No verdict rests on this."""

import json
from collections.abc import Iterator, Sequence

from tfvs_checker.formats.certificate import FORMAT
from tfvs_checker.formats.lemmas import lemma_texts
from tfvs_checker.trusted.certificate import Block, Certificate, Cycle, Deduction, Part, Sum
from tfvs_checker.trusted.numbers import number_text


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
        head["epsilon"] = number_text(classes.epsilon)
    yield "{\n" + "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    yield from _parts_text("parts", certificate.parts)
    if classes:
        yield ",\n"
        yield from _parts_text("shifted_parts", classes.parts)
    yield "\n}\n"


def _lowest_version(certificate: Certificate) -> int:
    parts = *certificate.parts, *(certificate.classes.parts if certificate.classes else ())
    proofs = (one for part in parts for one in ([part] if isinstance(part, Part) else part.facts))
    if any(isinstance(one, Part | Block) for one in proofs):
        return 5
    if certificate.classes:
        return 3
    return 2 if parts else 1


def _parts_text(key: str, parts: Sequence[Part | Deduction]) -> Iterator[str]:
    yield f' "{key}": ['
    for i, part in enumerate(parts):
        yield f"{',' * bool(i)}\n  "
        share: dict[str, object] = {
            "nodes": part.nodes,
            "unit": number_text(part.unit),
            "weights": [number_text(weight) for weight in part.weights],
        }
        yield from _table_text(share, part) if isinstance(part, Part) else _facts_text(share, part)
    yield "\n ]"


def _table_text(fields: dict[str, object], table: Part | Block) -> Iterator[str]:
    fields = fields | {"complete": table.complete} | ({"reversed": True} if table.reversed else {})
    yield json.dumps(fields).removesuffix("}")
    for key, text in lemma_texts(table.lemmas).items():
        yield f', "{key}": "{text}"'
    yield "}"


def _facts_text(share: dict[str, object], part: Deduction) -> Iterator[str]:
    yield f'{json.dumps(share | {"loss": number_text(part.loss)})[:-1]}, "facts": ['
    for i, fact in enumerate(part.facts):
        yield f"{',' * bool(i)}\n   "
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
