"""A list whose header names the two sides.

A header may give the results several times, say as scores and as a winner. Each is a *reading*. A
row's *lead* is positive if its first side won, 0 for a draw, and None for no game.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, compress

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.columns import Column, linked
from tfvs_importers.headings import Pair, words
from tfvs_importers.lists import notation, roles
from tfvs_importers.lists.by_place import arcs_or_results, by_place
from tfvs_importers.lists.frames import side_pairs
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.offers import unexplained
from tfvs_importers.lists.questions import ask, other_readings
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import CellTable, Layout


def by_header(table: CellTable, frame: Layout, options: Options) -> tuple[Games, Content]:
    """Read the columns that the header explains, and ask about any other that could matter."""
    # Find the two sides. Further pairs of columns that identify them, such as ids, are aliases.
    rows = [row for line, row in table.head if not 0 < line <= frame.skip]
    if frame.header is not False:
        rows = rows[1:]
    width = len(frame.headings)
    sample = [Column(row[j] for row in rows if j < len(row)) for j in range(width)]
    named = side_pairs(table, frame)
    sides, *aliases = roles.entrants(named, frame, sample)
    body = table.body(frame.of_arcs(*sides[:2]))
    columns = body.columns
    if not body.lines:
        raise InputError("it holds a header and no arcs")
    if len({*sample[sides.first]} - {""}) <= 2:  # so few values may be flags, and no entrants
        named = _without_flags(table, frame, named)
        sides, *aliases = roles.entrants(named, frame, sample)
    found = roles.layouts(sides, frame, columns, options.format)
    bare = width == 2 or frame.headings[0] == "" or options.format == "arcs"
    if not found and bare and sides.sides == "order":
        return by_place(table, options)
    if not found:
        raise _no_result(table, frame, sides, columns, options)
    if options.format == "arcs" and "a" in dict(found[0].roles):
        names = " and ".join(map(frame.title, sides[:2]))
        raise InputError(f"--format arcs does not fit the columns {names}, which give no direction")

    # Follow the fullest reading, and ask if another, or an unused column, would change the result.
    readings = _fullest_first([Games(table, layout, options.decimal) for layout in found])
    games = readings[0]
    content = tally(games)
    if all(_may_be_either_sides(one, sides) for one in readings):
        raise _either_side(games, sides)
    if options.format != "arcs":
        rivals = [one.layout for one in readings[1:]]
        ask(games, content, chain(rivals, other_readings(games, sides, content)))
    if options.format not in LISTS and "a" not in games.roles:
        arcs_or_results(games, content, declared=True)
    for alias in aliases:
        _require_one_name(games, sides, alias)
    return games, content


def _no_result(
    table: CellTable, frame: Layout, sides: Pair, columns: list[Column], options: Options
) -> InputError:
    """The refusal of a header that names the two sides and no result."""
    names = " and ".join(map(frame.title, sides[:2]))
    cause = f"the columns {names} name the two sides, and no column plainly says who won"
    free = (j for j in range(len(frame.headings)) if j not in sides[:2])
    outcomes = [j for j in free if "outcome" in frame.meanings[j]]
    for j in outcomes:
        example = next(filter(None, columns[j]), "")
        cause += f" (column {frame.title(j)} has {excerpt(example)})"
    if outcomes and not options.outcomes:
        cause += f"; {notation.REMEDY}"
    # Nobody means that the home side or White won every game, whatever the verdicts say.
    verdicts = [j for j in outcomes if "score" not in words(frame.headings[j])]
    by_order = not (verdicts or sides.sides in ("home", "colour"))
    in_order = min(sides[:2]), max(sides[:2])
    return unexplained(table, [frame], [in_order], cause, by_order)


def _without_flags(table: CellTable, frame: Layout, named: list[Pair]) -> list[Pair]:
    """The pairs of headings under which entrants stand. If only others have any, ask."""
    columns, flags = table.body(frame).columns, named[0][:2]
    taken = {pair.first for pair in named} | {pair.second for pair in named}
    wordy = [(i, j) for i, j in linked(columns) if i not in taken and not columns[i].is_numeric]
    if found := [pair for pair in named if not roles.are_flags(pair, named, columns, bool(wordy))]:
        return found
    cause = f"the columns {' and '.join(map(frame.title, flags))} may hold flags, and no entrants"
    raise unexplained(table, [frame], [*wordy, flags], cause)


def _fullest_first(readings: list[Games]) -> Sequence[Games]:
    """The readings, with the one first that finds a result in the most rows.

    A game that was called off may stand as 0-0. So a column of statuses gets its role if the games
    that it calls off include a draw, and none with a winner.
    """
    readings = sorted(readings, key=lambda one: (one.leads or []).count(None))
    fullest = readings[0]
    for j, meant in enumerate(fullest.layout.meanings):
        if meant & {"status", "called off"} and fullest.leads:
            with_status = [one.under(one.layout.adding("status", j)) for one in readings]
            leads_lost = [fullest.leads[row] for row in with_status[0].absent]
            if 0 in leads_lost and not any(leads_lost):
                return with_status
    return readings


def _turned(layout: Layout) -> Layout:
    """The layout with the columns of the two sides exchanged."""
    (a, first), (b, second), *further = layout.roles
    return replace(layout, roles=((a, second), (b, first), *further))


def _may_be_either_sides(games: Games, sides: Pair) -> bool:
    """Where the visitor's column comes first, a result such as W or 2-1 may be the visitor's."""
    layout = games.layout
    if sides.first < sides.second or "a" not in games.roles or not any(games.leads or ()):
        return False
    role, j = layout.roles[2]
    first, second, said = (words(layout.headings[k]) for k in (*sides[:2], j))
    follows_name = (j, games.roles.get("score_b")) == (sides.first + 1, sides.second + 1)
    if said & (first ^ second) or follows_name:
        return False
    if role == "score":  # in chess, 1-0 is White's wherever that column stands
        decisive = {*compress(games.columns[j], games.leads or ())}
        return not ("white" in first and all(re.fullmatch(r"[01]\W+[01]", x) for x in decisive))
    # Nobody gives the opponent's result, or the margin of side 2 over side 1.
    numbered = sides.sides == "order" and role != "outcome"
    if numbered or (sides.sides == "opponent" and not layout.outcomes):
        return False
    with suppress(InputError):  # a cell that names its side gives the same winner either way
        return games.under(_turned(layout)).leads == games.leads
    return True


def _either_side(games: Games, sides: Pair) -> InputError:
    """The question of whose result it is, asked at the first game with a winner."""
    layout = games.layout
    role, j = layout.roles[2]
    row = next(row for row, lead in enumerate(games.leads or ()) if lead)
    either = " or to ".join(map(layout.title, sides[:2]))
    what = "its first number, a's," if role == "score" else "this result, a's,"
    offers = _turned(layout).offer, layout.offer
    return games.doubt(j, row, f"{what} may belong to {either}", *offers)


def _require_one_name(games: Games, sides: Pair, alias: Pair) -> None:
    """Two pairs of columns that both identify the sides, such as names and ids, must match up."""
    layout, swapped = games.layout, dict(zip(sides[:2], alias[:2], strict=True))
    other = replace(layout, roles=tuple((role, swapped.get(j, j)) for role, j in layout.roles))
    both = (zip(games.columns[i], games.columns[j], strict=True) for i, j in swapped.items())
    links = {link for link in {*chain(*both)} if all(link) and games.missing.isdisjoint(link)}
    # A name must have one id, and an id one name.
    for one_way in links, {(two, one) for one, two in links}:
        partner: dict[str, str] = {}
        for one, two in sorted(one_way):
            if partner.setdefault(one, two) != two:
                cause = f"{excerpt(one)} goes with both {excerpt(partner[one])} and {excerpt(two)}"
                offers = layout.offer, other.offer
                raise Ambiguous(f"the entrants are ambiguous: {cause}", offers=offers)
