"""PrefLib's order files (soc, soi, toc, toi). An order compares only the pairs that it ranks."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text, located
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import MAX_NODES, require_node_count
from tfvs_checker.trusted.numbers import counted, excerpt
from tfvs_checker.trusted.rows import digits_of, row_of, unweighted

NumberedLine = tuple[int, str]
Order = tuple[int, list[list[int]]]  # how many voted so, and the places from the best down

_COUNT = re.compile(r"[0-9]{1,18}")
_NAME = "ALTERNATIVE NAME "
_ALTERNATIVE = re.compile(r"[0-9]+\s*,.*")  # in the older format, as "1,Ash"
_TOTALS = re.compile(r"[0-9]+\s*,\s*[0-9]+\s*,\s*[0-9]+")  # there too: voters, votes and orders
_SPACE = re.compile(r"(?<=[,:{}])\s++|(?<!\s)\s++(?=[,:{}])")  # around the marks of an order
_PLACE = r"(?:[0-9]++|\{[0-9]++(?:,[0-9]++)*+\})"
_ORDER = re.compile(rf"([0-9]{{1,18}}):((?:{_PLACE}(?:,{_PLACE})*+)?)")  # as "3:1,{2,4},3"


def read(text: Text, options: Options) -> Content:
    options.refuse("PrefLib", "columns")
    options.allow_formats("PrefLib", "preflib")
    fields, lines = _older(text) or _current(text)
    require_node_count(n := int(fields["NUMBER ALTERNATIVES"]))
    # Alternatives that were withdrawn leave gaps in the numbers.
    numbers = [key.removeprefix(_NAME) for key in fields if key.startswith(_NAME)]
    if len(numbers) != n:
        first = 0 if "0" in numbers else 1
        numbers = [str(first + i) for i in range(n)]
        used = set(re.findall("[0-9]+", " ".join(line.partition(":")[2] for _, line in lines)))
        numbers = list(used) if len(used) == n else numbers
    index = {number: i for i, number in enumerate(sorted(numbers, key=lambda k: (len(k), k)))}
    names = [fields.get(_NAME + number, "") for number in index]
    if not (named := all(names) and len(set(names)) == n):
        names = list(index)

    counts = (_COUNT.match(line) for _, line in lines)
    voters = sum(int(count[0]) for count in counts if count)
    beats, met, partial = _majorities(_orders(lines, index), n, voters, options.min_lead or 1)
    for key, found in ("NUMBER VOTERS", voters), ("NUMBER UNIQUE ORDERS", len(lines)):
        if fields.get(key, str(found)) != str(found):
            raise InputError(f"{key} is {excerpt(fields[key])}, but there are {found}: truncated?")

    labels = "alternatives by name" if named else "alternatives by number"
    unranked = "alternatives that an order does not rank left uncompared" if partial else None
    others = [key for key in fields if not key.startswith((_NAME, "NUMBER", "DATA TYPE"))]
    unread = Omission("field", "not needed", others)
    content = Content(unweighted(names, beats, counted(voters, "PrefLib order")), met)
    return content.noting(labels, unranked, unread, format="preflib", min_lead=options.min_lead)


def _majorities(
    orders: Iterator[Order], n: int, voters: int, least: int
) -> tuple[list[int], list[int], bool]:
    """Whom each alternative beats and is compared with, and whether an order leaves one out.

    margins[u] packs one signed counter for each v: how many more put u above v than below. So an
    order costs one addition for each alternative, and not one for each pair.
    """
    width = (voters + least).bit_length() + 1
    margins, met, partial = [0] * n, [0] * n, False
    for count, places in orders:
        ranked = sum(1 << v for place in places for v in place)
        partial = partial or ranked.bit_count() < n
        if not count:
            continue
        packed = [sum(count << width * v for v in place) for place in places]
        balance = sum(packed)  # the votes of this place and those below, less those above
        for place, level in zip(places, packed, strict=True):
            for u in place:
                margins[u] += balance - level
                met[u] |= ranked
            balance -= 2 * level
    # With this added, a counter's top bit is set exactly if the counter is at `least` so much.
    bias = row_of(digits_of(2 ** (width - 1) - least, width) * n)
    beats = [row_of(digits_of(row + bias, width * n)[width - 1 :: width]) for row in margins]
    return beats, met, partial


def _current(text: Text) -> tuple[dict[str, str], list[NumberedLine]]:
    """The fields of the header, and the lines with orders."""
    remarks = (line[1:].partition(":") for _, line in text.filled() if line[0] == "#")
    fields = {key.strip(): value.strip() for key, _, value in remarks}
    if (kind := fields.get("DATA TYPE", "soc")) not in ("soc", "soi", "toc", "toi"):
        remedy = "edges as source,target,count" if kind == "wmd" else "ballots as toi"
        cause = f"PrefLib's type {excerpt(kind)} is no orders, and is not read: write its {remedy}"
        raise InputError(cause)
    if not _COUNT.fullmatch(fields.get("NUMBER ALTERNATIVES", "")):
        raise InputError("a PrefLib file needs a line '# NUMBER ALTERNATIVES: n'")
    return fields, [(number, line) for number, line in text.filled() if line[0] != "#"]


def is_older(text: Text) -> bool:
    """Whether the text starts with a number, that many alternatives, and a line of three counts."""
    lines = (line for _, line in text.filled())
    if not _COUNT.fullmatch(first := next(lines, "")) or not 0 < int(first) <= MAX_NODES:
        return False
    named = takewhile(_ALTERNATIVE.fullmatch, islice(lines, int(first)))
    numbers = {line.partition(",")[0] for line in named}
    return len(numbers) == int(first) and bool(_TOTALS.fullmatch(next(lines, "")))


def _older(text: Text) -> tuple[dict[str, str], list[NumberedLine]] | None:
    """The format from before 2022, in the terms of the current one."""
    if not is_older(text):
        return None
    (_, size), *lines = text.filled()
    n = int(size)
    named = (line.partition(",") for _, line in lines[:n])
    fields = {_NAME + number.strip(): name.strip() for number, _, name in named}
    _, voters, orders = (word.strip() for word in lines[n][1].split(","))
    fields |= {"NUMBER ALTERNATIVES": size, "NUMBER VOTERS": voters, "NUMBER UNIQUE ORDERS": orders}
    return fields, [(number, line.replace(",", ":", 1)) for number, line in lines[n + 1 :]]


def _orders(lines: list[NumberedLine], index: dict[str, int]) -> Iterator[Order]:
    for number, line in lines:
        with located(line=number):
            if not (match := _ORDER.fullmatch(_SPACE.sub("", line))):
                raise InputError(f"expected an order like '3: 1,{{2,4}},3', not {excerpt(line)}")
            groups = [g.strip("{}").split(",") for g in re.findall(r"\{.*?\}|[0-9]+", match[2])]
            words = [word for group in groups for word in group]
            if unknown := [word for word in words if word not in index]:
                raise InputError(f"unknown alternative {excerpt(unknown[0])}")
            if len(set(words)) != len(words):
                raise InputError("the order names an alternative twice")
        yield int(match[1]), [[index[word] for word in group] for group in groups]
