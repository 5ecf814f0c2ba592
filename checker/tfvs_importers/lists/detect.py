"""Find a list's layout: from the options, or from its header, or from its having two columns."""

import re
from dataclasses import replace

from tfvs_checker.formats.cell_rules import conditions
from tfvs_checker.formats.content import Content
from tfvs_checker.formats.options import LISTS, Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.numbers import excerpt
from tfvs_importers.lists import frames
from tfvs_importers.lists.by_header import by_header
from tfvs_importers.lists.by_place import by_place
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.labels import require_plain_labels
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import CellTable, Layout

_UNDIRECTED = re.compile(r"\s*[#%]+\s*(?:undirected graph|sym\s)", re.IGNORECASE)  # SNAP, KONECT
_EDGES = re.compile(r"Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\b")


def read_list(table: CellTable, options: Options) -> Content:
    """Read a table with a game or an arc in each row, and refuse signs that it was misread."""
    options.refuse("a list", "rows")
    frame = frames.named_frame(table, options)
    by_name = not all(one.column.isdigit() for one in conditions(options.where))
    if by_name and not frame and options.header is None:
        options = replace(options, header=True)
    if options.roles:
        layout = with_given_roles(frame or _frame_for_given_roles(table, options), options)
        games = Games(table, layout, options.decimal)
        content = tally(games)
    elif frame:
        games, content = by_header(table, frame, options)
    else:
        games, content = by_place(table, options)
    # The title or the header may have been a row, or the sides may be the wrong columns.
    layout, nodes = games.layout, content.digraph.index
    if options.skip is None:
        table.require_title(layout.skip, nodes, cells=1 if layout.header else 2)
    for name in (layout.headings[j] for _, j in layout.roles[:2]):
        if layout.header and options.header is None and name in nodes:
            why = f"{excerpt(name)} also appears as a node"
            raise frames.header_doubt(table, layout.skip + 1, why)
    unknown = games.missing - games.byes
    lost = [i for i in games.absent if unknown & {games.first[i], games.second[i]}]
    if not options.roles and 2 * len(lost) > len(games.lines):
        cause = "most rows lack an entrant, as this one does, so the columns may be mistaken"
        raise table.error(cause, games.lines[min(lost)], layout.offer)
    if options.format not in LISTS:
        require_plain_labels(table, content)
        _require_as_announced(games)
    return content


def with_given_roles(frame: Layout, options: Options) -> Layout:
    """The frame with the roles that the options give."""
    found = tuple((role, frame.column(name)) for role, name in options.roles)
    own = [j for role, j in found if role not in ("status", "decider")]
    if len({*own}) < len(own):
        raise InputError("--columns gives one column two roles")
    return replace(frame, roles=found)


def _frame_for_given_roles(table: CellTable, options: Options) -> Layout:
    """Unless the options say so, there is a header if they name a column, or the rows show one."""
    header = options.header
    if header is None and not all(name.isdigit() for _, name in options.roles):
        header = True
    elif header is None:
        plain = with_given_roles(frames.plain_frame(table, options), options)
        header = table.headed or frames.starts_with_header(table, plain, plain.sides)
    return frames.plain_frame(table, options, header)


def _require_as_announced(games: Games) -> None:
    """Believe what the comments above the rows say of the graph."""
    offers = [{"format": games.layout.settings["format"]}]
    for remark in games.table.remarks:
        if _UNDIRECTED.match(remark):
            cause = f"the comment {excerpt(remark)} says that the edges have no direction"
            raise Ambiguous(cause, offers=offers)
        rows = len(games.lines) + games.unwanted
        if (match := _EDGES.search(remark)) and int(match[1]) != rows:
            cause = f"a comment announces {match[1]} edges, and there are {rows}"
            raise InputError(f"{cause}: truncated?", offers=offers)
