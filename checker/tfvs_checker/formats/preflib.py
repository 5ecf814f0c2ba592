"""PrefLib's order files (soc, soi, toc, toi). An order compares only the pairs that it ranks."""

import re
from collections.abc import Iterator

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt
from tfvs_checker.formats.files import Text, located
from tfvs_checker.formats.majority import majority, require_all_met
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.rows import digits_of, row_of
from tfvs_checker.instance import Instance, require_node_count

MARK = re.compile(r"^[ \t]*#[ \t]*NUMBER ALTERNATIVES[ \t]*:", re.MULTILINE)
_COUNT = re.compile(r"[0-9]{1,18}")
_PLACE = r"(?:[0-9]++|\{[0-9]++(?:,[0-9]++)*+\})"
_ORDER = re.compile(rf"([0-9]{{1,18}}):((?:{_PLACE}(?:,{_PLACE})*+)?)")


def read_preflib(text: Text, options: Options) -> Instance:
    remarks = (line[1:].partition(":") for _, line in text.filled() if line[0] == "#")
    fields = {key.strip(): value.strip() for key, _, value in remarks}
    if fields.get("DATA TYPE", "soc") not in ("soc", "soi", "toc", "toi"):
        raise InputError("of PrefLib's types, only the orders soc, soi, toc and toi are read")
    if not _COUNT.fullmatch(fields.get("NUMBER ALTERNATIVES", "")):
        raise InputError("a PrefLib file needs a line '# NUMBER ALTERNATIVES: n'")
    require_node_count(n := int(fields["NUMBER ALTERNATIVES"]))
    first = 0 if "ALTERNATIVE NAME 0" in fields else 1
    index = {str(first + i): i for i in range(n)}
    names = [fields.get(f"ALTERNATIVE NAME {number}", "") for number in index]
    if not (named := all(names) and len(set(names)) == n):
        names = list(index)

    met, voters, orders = [0] * n, 0, 0
    for count, places in _orders(text, index):
        voters, orders = voters + count, orders + 1
        ranked = sum(1 << v for place in places for v in place) if count else 0
        for v in (v for place in places for v in place):
            met[v] |= ranked
    for key, found in ("NUMBER VOTERS", voters), ("NUMBER UNIQUE ORDERS", orders):
        if fields.get(key, str(found)) != str(found):
            raise InputError(f"{key} is {excerpt(fields[key])}, but there are {found}: truncated?")
    require_all_met(names, met, options)

    # margins[u] packs one signed counter for each v: how many more put u above v than below.
    width = voters.bit_length() + 1
    margins = [0] * n
    for count, places in _orders(text, index):
        packed = [sum(count << width * v for v in place) for place in places]
        balance = sum(packed)
        for place, level in zip(places, packed, strict=True):
            for u in place:
                margins[u] += balance - level
            balance -= 2 * level
    # With this added, a counter's top bit is set exactly if the counter is positive.
    bias = row_of(("1" * (width - 1) + "0") * n)
    beats = [row_of(digits_of(row + bias, width * n)[width - 1 :: width]) for row in margins]
    labels = "alternatives by name" if named else "alternatives by number"
    return majority(names, beats, met, options, f"{voters} PrefLib order(s)", labels)


def _orders(text: Text, index: dict[str, int]) -> Iterator[tuple[int, list[list[int]]]]:
    """Each order's multiplicity, and its places from the best down."""
    for number, line in text.filled():
        if line[0] == "#":
            continue
        with located(line=number):
            if not (match := _ORDER.fullmatch(re.sub(r"\s*([,:{}])\s*", r"\1", line))):
                raise InputError(f"expected an order like '3: 1,{{2,4}},3', not {excerpt(line)}")
            groups = [g.strip("{}").split(",") for g in re.findall(r"\{.*?\}|[0-9]+", match[2])]
            words = [word for group in groups for word in group]
            if unknown := [word for word in words if word not in index]:
                raise InputError(f"unknown alternative {excerpt(unknown[0])}")
            if len(set(words)) != len(words):
                raise InputError("the order names an alternative twice")
        yield int(match[1]), [[index[word] for word in group] for group in groups]
