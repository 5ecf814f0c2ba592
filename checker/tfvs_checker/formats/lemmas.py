"""The lemmas of a table as text, and back. docs/certificates.md is the specification."""

from collections.abc import Sequence

from tfvs_checker.trusted.certificate import Lemma, Reach
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import MAX_DERIVED_DIGITS, excerpt, number_text, parse_number


def natural(word: str) -> int:
    """Decimal digits, of any length within the limit."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{excerpt(word)} is not a whole number")
    return int(word) if len(word) < 1000 else int(parse_number(word, MAX_DERIVED_DIGITS))


def parse_lemmas(
    size: int, sets: str, bounds: str, hints: str, reaches: str
) -> list[Lemma | Reach]:
    found: list[Lemma | Reach] = []
    rows = zip(sets.split(), bounds.split(), hints.split(";"), strict=False)
    lemmas = [Lemma(int(a, 16), natural(u), tuple(map(natural, h.split()))) for a, u, h in rows]
    done = 0
    for word in reaches.split():
        after, node, hint = map(natural, word.split(":"))
        found += lemmas[done:after]
        found.append(Reach(node, hint))
        done = after
    return found + lemmas[done:]


def lemma_texts(entries: Sequence[Lemma | Reach]) -> dict[str, str]:
    lemmas, reaches = [], []
    for entry in entries:
        if isinstance(entry, Lemma):
            lemmas.append(entry)
        else:
            reaches.append(f"{len(lemmas)}:{entry.node}:{entry.hint}")
    return {
        "sets": " ".join(f"{lemma.nodes:x}" for lemma in lemmas),
        "bounds": " ".join(number_text(lemma.bound) for lemma in lemmas),
        "hints": ";".join(" ".join(map(str, lemma.hints)) for lemma in lemmas),
        "reaches": " ".join(reaches),
    }
