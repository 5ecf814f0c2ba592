"""Find a list's layout: from the options, or from its header, or from its having two columns."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import compress

from tfvs_checker.formats.choice import Reading
from tfvs_checker.formats.labels import require_no_comment, require_one_spelling, require_whole
from tfvs_checker.formats.layout import Layout, choose, column_named
from tfvs_checker.formats.lists import frames, rivals, roles
from tfvs_checker.formats.lists.columns import are_numbers, linked
from tfvs_checker.formats.lists.doubts import require_plain_results
from tfvs_checker.formats.lists.games import Games
from tfvs_checker.formats.lists.headings import RESULT, SCORE, Pair, Sides, says
from tfvs_checker.formats.lists.offers import undecided
from tfvs_checker.formats.lists.read import body_of, games_of, read_list
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.formats.table import Table, counts_up
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt

_ARROWS = {"->", "→", "=>", "-->", ">", "beat", "beats"}
_UNDIRECTED = re.compile(r"\s*[#%]+\s*(?:undirected graph|sym\s)", re.IGNORECASE)  # SNAP, KONECT
_CHESS = re.compile(r"[01]\W+[01]")
_EDGES = re.compile(r"Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\b")


def named_frame(table: Table, options: Options) -> Layout | None:
    """The first frame whose header has the columns that the options name, or else two sides."""
    names = [name for name in options.roles.values() if not name.isdigit()]
    for frame in frames.headed_frames(table, options):
        with suppress(InputError):
            for name in names:
                column_named(name, frame.headings)
            if names or frames.side_pairs(table, frame):
                return frame
    return None


def read(table: Table, options: Options) -> Reading:
    """The list that a table holds."""
    frame = named_frame(table, options)
    if options.roles:
        games = games_of(table, _as_told(table, frame, options), options.decimal)
        content = read_list(games)
    elif frame:
        games, content = _by_header(table, frame, options)
    else:
        games, content = _by_place(table, options)

    layout, digraph = games.layout, content.digraph
    if options.skip is None:
        table.require_title(layout.skip, digraph.index, 1 if layout.header else 2)
    if layout.header and options.header is None and not table.headed:
        for name in (layout.headings[j] for _, j in layout.roles[:2]):
            if name in digraph.index:
                cause = (
                    f"it may be an arc or a header, since {excerpt(name)} also appears as a node"
                )
                cause = f"this row is ambiguous: {cause}. Choose --header or --no-header"
                raise table.error(cause, layout.skip + 1, Ambiguous)
    if options.format not in LISTS:
        remedy = options.written(format=layout.format)
        met = content.met or digraph.out
        require_one_spelling(digraph.names, met, remedy)
        if table.delimiter or not table.exact:
            require_whole(digraph.names, digraph.out, met, table.delimiter, remedy)
        if table.delimiter:
            require_no_comment(digraph.names, digraph.out, remedy)
            _require_as_announced(games, remedy)
    return layout, content


def as_told(frame: Layout, options: Options) -> Layout:
    """The frame with the roles that the options give."""
    found = {role: column_named(name, frame.headings) for role, name in options.roles.items()}
    if len({*found.values()}) < len(found):
        raise InputError("--columns gives one column two roles")
    return frame.with_roles(found)


def _as_told(table: Table, frame: Layout | None, options: Options) -> Layout:
    if frame is None:
        frame = frames.plain_frame(table, options)
        header = options.header or table.headed
        if options.header is None and not header:
            header = not all(map(str.isdigit, options.roles.values()))
            if not header:
                (_, a), (_, b), *_ = as_told(frame, options).roles
                header = frames.starts_with_header(table, frame, (a, b))
        frame = frames.with_header(table, frame, options) if header else frame
    return as_told(frame, options)


def _by_header(table: Table, frame: Layout, options: Options) -> tuple[Games, Content]:
    body = body_of(table, frame)
    if not body.lines:
        raise InputError("it holds a header and no arcs")
    headings, columns = frame.headings, body.columns
    sides, *aliases = roles.entrants(frames.side_pairs(table, frame), headings, columns)
    if sides.sides in (Sides.WINNER, Sides.ARC):
        games, content = _ordered(table, frame, sides, options)
    else:
        games, content = _decided(table, frame, sides, options)
    for alias in aliases:
        _require_one_name(games, sides, alias, options)
    return games, content


def _ordered(table: Table, frame: Layout, sides: Pair, options: Options) -> tuple[Games, Content]:
    """The first side is the winner or the tail."""
    a, b, columns = sides.first, sides.second, body_of(table, frame).columns
    arcs = frame.with_roles({"from": a, "to": b})
    if options.format == "arcs":
        games = games_of(table, arcs, options.decimal)
        return games, read_list(games)
    further = roles.count_column(frame.headings, columns, likely=options.format == "results")
    if sides.sides is Sides.WINNER and (draws := roles.draw_columns(frame.headings, columns)):
        further = {"draw": draws[0]} | further
    results = frame.with_roles({"winner": a, "loser": b} | further)
    are_results = sides.sides is Sides.WINNER or further or options.format == "results"
    games = games_of(table, results if are_results else arcs, options.decimal)
    content = read_list(games)
    others = [frame.with_roles(found) for found in rivals.beside_an_order(games, content, sides)]
    rivals.require_agreement(games, content, others, options)
    require_plain_results(games, options)
    if not are_results and _majority_differs(games, content):
        raise _repeats(games, options)
    return games, content


def _decided(table: Table, frame: Layout, sides: Pair, options: Options) -> tuple[Games, Content]:
    """Other columns say which side won."""
    headings, columns = frame.headings, body_of(table, frame).columns
    ends = sides.first, sides.second
    found = roles.results(sides, headings, columns)
    if not found and (len(headings) == 2 or headings[0] == "") and sides.sides is Sides.ORDER:
        return _by_place(table, options)
    if not found or options.format == "arcs":
        if options.format == "arcs" and sides.sides is Sides.ORDER and not found:
            return _by_place(table, options)
        names = " and ".join(map(frame.title, ends))
        cause = f"the columns {names} name the two sides, and no column plainly says who won"
        for j in (j for j, name in enumerate(headings) if says(name, RESULT | SCORE)):
            cell = next(filter(None, columns[j]), "")
            cause += f" (column {frame.title(j)} has {excerpt(cell)})"
        if found:
            cause = f"--format arcs does not fit the columns {names}, which give no direction"
        raise undecided(table, frame, ends, options, cause)
    count = roles.count_column(headings, columns, likely=False)
    layouts = [
        frame.with_roles(one if count.get("count") in one.values() else one | count)
        for one in found
    ]
    everything = [games_of(table, layout, options.decimal) for layout in layouts]
    games = min(everything, key=lambda games: (games.leads or []).count(None))
    content = read_list(games)
    others = [layout for layout in layouts if layout != games.layout]
    others += map(frame.with_roles, rivals.beside_a_result(games))
    rivals.require_agreement(games, content, others, options)
    require_plain_results(games, options)
    if all("score" in one for one in found):
        _require_score_order(games, sides, options)
    return games, content


def _require_score_order(games: Games, sides: Pair, options: Options) -> None:
    """Where the visitor's column comes first, so may the visitor's number in a score."""
    layout, column = games.layout, games.body.columns[games.roles["score"]]
    row = next((row for row, lead in enumerate(games.leads or ()) if lead), None)
    if row is None or sides.first < sides.second:
        return
    decisive = compress(column, games.leads or ())
    if sides.sides is Sides.COLOUR and all(map(_CHESS.fullmatch, set(decisive))):
        return  # White's point always comes first
    swapped = layout.with_roles(games.roles | {"a": sides.second, "b": sides.first})
    cause = (
        f"{excerpt(column[row])} is ambiguous: its first number may belong to "
        f"{layout.title(sides.second)} or to {layout.title(sides.first)}. The role a names that "
        f"side. {choose([swapped, layout], options)}"
    )
    raise games.error("score", row, cause, Ambiguous)


def _by_place(table: Table, options: Options) -> tuple[Games, Content]:
    """No heading gives a direction, so the first of two columns is the tail."""
    frame = frames.plain_frame(table, options)
    if options.header or table.headed:
        frame = frames.with_header(table, frame, options)
    columns = body_of(table, frame).columns
    if len(columns) < 2 or not columns[0]:
        raise InputError("it holds a header and no arcs")
    only = _only_sides(table, frame, columns)
    a, b = only or _likeliest_sides(columns, options)
    if not frame.header and options.header is None:
        try:
            header = only == (1, 2) or frames.starts_with_header(table, frame, (a, b))
        except Ambiguous:
            if only or options.format:
                raise
            header = True  # only to word the refusal below
        frame = frames.with_header(table, frame, options) if header else frame

    too_many = options.format == "results" and len(columns) > 3
    if not only and (options.format is None or (a, b) != (0, 1) or too_many):
        what = "its header does not say" if frame.header else "it has no header to say"
        cause = f"the table is ambiguous: {what} what its {len(columns)} columns mean"
        raise undecided(table, frame, (a, b), options, cause)
    names = frame.headings[a], frame.headings[b]
    if frame.header and not (options.header or options.format or frames.are_invented(*names)):
        both = " and ".join(map(excerpt, names))
        cause = f"the headings {both} are ambiguous: they do not say who won"
        raise undecided(table, frame, (a, b), options, cause)

    results = frame.with_roles({"winner": a, "loser": b} | ({} if only else {"count": 2}))
    layout = results if options.format == "results" else frame.with_roles({"from": a, "to": b})
    games = games_of(table, layout, options.decimal)
    content = read_list(games)
    if options.format is None and _majority_differs(games, content):
        repeated = len(_repeated(games))
        if 4 * repeated < sum(row.bit_count() for row in content.digraph.out):  # an accident?
            raise _repeats(games, options)
        games = games.under(results)
        content = read_list(games)
    return games, content


def _only_sides(table: Table, frame: Layout, columns: list[list[str]]) -> tuple[int, int] | None:
    """The two columns, if any third holds just row numbers, arrows or NetworkX's empty dicts."""
    if len(columns) != 3:
        return (0, 1) if len(columns) == 2 else None
    corner = frame.headings[0] if frame.header else columns[0][0]
    if not corner and counts_up(columns[0][not frame.header :]):
        return 1, 2
    return (0, 2) if {*columns[1]} <= _ARROWS else (0, 1) if {*columns[2]} == {"{}"} else None


def _likeliest_sides(columns: list[list[str]], options: Options) -> tuple[int, int]:
    """A format on its own asks for the first two columns, unless others look more like sides."""
    likeliest = linked(columns) or (0, 1)
    wordy = [not are_numbers(columns[j]) for j in (0, 1, *likeliest)]
    return (
        (0, 1) if options.format and linked(columns[:2]) and wordy[:2] >= wordy[2:] else likeliest
    )


def _repeated(games: Games) -> dict[tuple[str, str], int]:
    """Each pair that has several rows, and its second row."""
    seen: set[tuple[str, str]] = set()
    again: dict[tuple[str, str], int] = {}
    for row, pair in enumerate(zip(games.first, games.second, strict=True)):
        if pair in seen:
            again.setdefault(pair, row)
        seen.add(pair)
    return again


def _as_results(layout: Layout) -> Layout:
    (_, a), (_, b) = layout.roles
    return layout.with_roles({"winner": a, "loser": b})


def _majority_differs(games: Games, arcs: Content) -> bool:
    if len(games.first) == sum(row.bit_count() for row in arcs.digraph.out):
        return False
    return not arcs.agrees(read_list(games.under(_as_results(games.layout))))


def _repeats(games: Games, options: Options) -> InputError:
    (u, v), row = next(iter(_repeated(games).items()))
    majority, arcs = (options.written(format=name) for name in ("results", "arcs"))
    return games.table.error(
        f"the row {excerpt(u)}, {excerpt(v)} repeats, which is ambiguous: {majority} takes each "
        f"pair's majority, and {arcs} keeps every arc",
        games.body.lines[row],
        Ambiguous,
    )


def _require_one_name(games: Games, sides: Pair, alias: Pair, options: Options) -> None:
    """Two pairs of columns that both identify the sides, such as names and ids, must match up."""
    (a, first), (b, second), *rest = games.layout.roles
    swapped = {sides.first: alias.first, sides.second: alias.second}
    other = games.under(
        replace(games.layout, roles=((a, swapped[first]), (b, swapped[second]), *rest))
    )
    links = {
        *zip(games.first, other.first, strict=True),
        *zip(games.second, other.second, strict=True),
    }
    for flip in False, True:
        partner: dict[str, str] = {}
        for one, two in sorted(link[::-1] if flip else link for link in links if all(link)):
            if partner.setdefault(one, two) != two:
                raise Ambiguous(
                    f"the entrants are ambiguous: {excerpt(one)} goes with both "
                    f"{excerpt(partner[one])} and {excerpt(two)}. "
                    + choose([games.layout, other.layout], options)
                )


def _require_as_announced(games: Games, remedy: str) -> None:
    """Believe what the comments above the rows say of the graph."""
    for remark in games.table.remarks:
        if _UNDIRECTED.match(remark):
            raise Ambiguous(
                f"the comment {excerpt(remark)} says that the edges have no direction. "
                f"If they have one, choose {remedy}"
            )
        if (match := _EDGES.search(remark)) and int(match[1]) != len(games.first):
            raise InputError(
                f"a comment announces {match[1]} edges, and there are {len(games.first)}: "
                f"truncated? If not, choose {remedy}"
            )
