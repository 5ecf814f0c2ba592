"""Reading the lemmas of a table. docs/certificates.md is the specification.

There can be millions, so each step works on a long stretch of a column, in the standard library's
own loops.
"""

import json
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, chain, islice, repeat
from operator import lshift, xor

from tfvs_checker.formats.files import chunks
from tfvs_checker.trusted.certificate import Lemma, Reach
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.numbers import MAX_DERIVED_DIGITS, excerpt, parse_number

_SMALL = "(?:[1-9][0-9]{0,8}+|0)"  # up to nine digits, with no leading zero
SHORT_DIGITS = 1000  # int() takes a number with fewer digits, but refuses a much longer one


def parse_lemmas(
    size: int, sets: str, bounds: str, counts: str, hints: str, reaches: str
) -> list[Lemma | Reach]:
    """From the five columns of a table on `size` nodes."""
    nodes = list(accumulate(_changes(sets, size), xor))  # apply each change to the set before
    values = list(map(cache(natural), words(bounds)))
    ends = list(accumulate(map(cache(natural), words(counts)), initial=0))
    if not len(nodes) == len(values) == len(ends) - 1:
        raise InputError("a table needs as many bounds and counts as sets")
    back = _hints(hints)
    if len(back) != ends[-1]:
        raise InputError("the counts of a table do not add up to the number of its hints")
    return entries_of(nodes, values, back, ends, _reaches(reaches, len(nodes)))


def entries_of(
    sets: Iterable[int],
    bounds: Iterable[int],
    hints: Sequence[int],
    ends: Sequence[int],
    reaches: Iterable[tuple[int, int, int]],
) -> list[Lemma | Reach]:
    """A table from its columns. The hints of lemma i are hints[ends[i - 1] : ends[i]].

    A reach is given as the number of lemmas before it, its node and its hint.
    """
    own_hints = map(hints.__getitem__, map(slice, ends, ends[1:]))  # those slices, with no loop
    # This is Lemma(*row) for each row, in a third of the time.
    lemmas = map(tuple.__new__, repeat(Lemma), zip(sets, bounds, own_hints, strict=True))
    entries: list[Lemma | Reach] = []
    done = 0
    for count, node, hint in reaches:
        entries += islice(lemmas, count - done)
        entries.append(Reach(node, hint))
        done = count
    entries += lemmas
    return entries


def words(text: str) -> Iterator[str]:
    """As `text.split()`, but without holding all the words at once."""
    return chain.from_iterable(chunk.split() for chunk in chunks(text, " "))


def natural(word: str) -> int:
    """Decimal digits, of any length within the limit."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{excerpt(word)} is not a whole number")
    return int(word) if len(word) < SHORT_DIGITS else int(parse_number(word, MAX_DERIVED_DIGITS))


def _stretches(text: str, form: str, name: str) -> Iterator[str]:
    """A column in pieces. Each is words of the given form, with one space between two."""
    for chunk in chunks(text, " "):
        stretch = chunk.removesuffix(" ")
        if not re.fullmatch(f"{form}(?: {form})*+", stretch):
            odd = next(word for word in stretch.split(" ") if not re.fullmatch(form, word))
            raise InputError(f"{excerpt(odd)} is not a {name}")
        yield stretch


def _changes(text: str, size: int) -> Iterator[int]:
    """The nodes on which each set differs from the one before. The word `a3:2` is 0xa300."""
    too_long = InputError("a set reaches past the nodes of its table")
    for stretch in _stretches(text, f"[0-9a-f]++:{_SMALL}", "set"):
        halves = stretch.replace(":", " ").split()  # digits and counts of zeros, in turn
        shifts = list(map(cache(lambda zeros: 4 * int(zeros)), halves[1::2]))
        if max(shifts) > size:
            raise too_long
        changes = list(map(lshift, map(int, halves[::2], repeat(16)), shifts))
        if max(changes) >> size:
            raise too_long
        yield from changes


def _hints(text: str) -> "array[int]":
    """The hints, negated, as that is how the kernel counts back. `json` reads many in one call."""
    hints = array("i")
    for stretch in _stretches(text, _SMALL, "hint"):
        hints.fromlist(json.loads(f"[-{stretch.replace(' ', ',-')}]"))
    return hints


def _reaches(text: str, lemmas: int) -> Iterator[tuple[int, int, int]]:
    """Each word `c:v:j` as the number of lemmas before the reach, its node, and its hint."""
    done = 0
    for stretch in _stretches(text, f"{_SMALL}:{_SMALL}:{_SMALL}", "reach"):
        for word in stretch.split():
            count, node, hint = map(int, word.split(":"))
            if not done <= count <= lemmas:
                raise InputError(f"the reach {word} is out of order")
            yield count, node, hint
            done = count
