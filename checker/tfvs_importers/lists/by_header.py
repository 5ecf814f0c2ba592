"""A list whose header names the two sides."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column
from tfvs_importers.headings import Pair
from tfvs_importers.lists import roles
from tfvs_importers.lists.by_place import arcs_or_results, by_place, unexplained
from tfvs_importers.lists.frames import side_pairs
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.questions import ask, other_readings
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import CellTable, Layout


def by_header(table: CellTable, frame: Layout, options: Options) -> tuple[Games, Content]:
    """Read the columns that the header explains, and ask about any other that could matter."""
    rows = [row for line, row in table.head if not 0 < line <= frame.skip]
    if frame.header is not False:
        rows = rows[1:]
    width = len(frame.headings)
    sample = [Column(row[j] for row in rows if j < len(row)) for j in range(width)]
    sides, *aliases = roles.entrants(side_pairs(table, frame), frame, sample)
    lines, columns = table.body(frame.of_arcs(*sides[:2]))
    if not lines:
        raise InputError("it holds a header and no arcs")
    found = roles.layouts(sides, frame, columns, options.format)
    bare = width == 2 or frame.headings[0] == "" or options.format == "arcs"
    if not found and bare and sides.sides == "order":
        return by_place(table, options)
    names = " and ".join(map(frame.title, sides[:2]))
    if not found:
        cause = f"the columns {names} name the two sides, and no column plainly says who won"
        for j in (j for j, meant in enumerate(frame.meanings) if "outcome" in meant):
            cause += f" (column {frame.title(j)} has {excerpt(next(filter(None, columns[j]), ''))})"
        raise unexplained(table, [frame], [sides[:2]], cause)
    if options.format == "arcs" and "a" in dict(found[0].roles):
        raise InputError(f"--format arcs does not fit the columns {names}, which give no direction")

    games, *records = _fullest_first([Games(table, layout, options.decimal) for layout in found])
    content = tally(games)
    if all("score" in one.roles for one in (games, *records)):
        _require_score_order(games, sides)
    if options.format != "arcs":
        rivals = [one.layout for one in records]
        ask(games, content, chain(rivals, other_readings(games, sides, content)))
    if options.format not in LISTS and "a" not in games.roles:
        arcs_or_results(games, content, declared=True)
    for alias in aliases:
        _require_one_name(games, sides, alias)
    return games, content


def _fullest_first(records: list[Games]) -> Sequence[Games]:
    """Records of the results, without the games that a status calls off and that nobody won."""
    records = sorted(records, key=lambda one: (one.leads or []).count(None))
    games = records[0]
    for j, meant in enumerate(games.layout.meanings):
        if meant & {"status", "called off"} and games.leads:
            told = [one.under(one.layout.adding("status", j)) for one in records]
            leads = [games.leads[row] for row in told[0].absent]
            if 0 in leads and not any(leads):
                return told
    return records


def _require_score_order(games: Games, sides: Pair) -> None:
    """Where the visitor's column comes first, so may the visitor's number in a score."""
    layout, j = games.layout, games.roles["score"]
    decisive = list(compress(games.columns[j], games.leads or ()))
    chess = sides.sides == "colour" and all(re.fullmatch(r"[01]\W+[01]", x) for x in {*decisive})
    if decisive and sides.first > sides.second and not chess:
        turned = layout.given(**games.roles | {"a": sides.second, "b": sides.first})
        either = " or to ".join(map(layout.title, sides[:2]))
        why = f"its first number, a's, may belong to {either}"
        raise games.doubt(j, games.columns[j].index(decisive[0]), why, turned.offer, layout.offer)


def _require_one_name(games: Games, sides: Pair, alias: Pair) -> None:
    """Two pairs of columns that both identify the sides, such as names and ids, must match up."""
    layout, swapped = games.layout, dict(zip(sides[:2], alias[:2], strict=True))
    other = replace(layout, roles=tuple((role, swapped.get(j, j)) for role, j in layout.roles))
    both = (zip(games.columns[i], games.columns[j], strict=True) for i, j in swapped.items())
    links = {link for link in {*chain(*both)} if all(link) and games.missing.isdisjoint(link)}
    for one_way in links, {(two, one) for one, two in links}:
        partner: dict[str, str] = {}
        for one, two in sorted(one_way):
            if partner.setdefault(one, two) != two:
                cause = f"{excerpt(one)} goes with both {excerpt(partner[one])} and {excerpt(two)}"
                offers = layout.offer, other.offer
                raise Ambiguous(f"the entrants are ambiguous: {cause}", offers=offers)
