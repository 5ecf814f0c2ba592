"""Follow a layout with roles: tally the rows as arcs, or as games."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, compress, repeat
from operator import eq, mul

from tfvs_checker.formats.layout import Layout
from tfvs_checker.formats.lists.games import Games
from tfvs_checker.formats.majority import Content
from tfvs_checker.formats.table import Body, Table, label
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rows import row_with, transposed, unweighted


def body_of(table: Table, layout: Layout) -> Body:
    return table.body(layout.skip, layout.header, len(layout.headings))


def games_of(table: Table, layout: Layout, decimal: str | None) -> Games:
    """The rows, without repeats of the header, and without those that hold no game at all."""
    body = body_of(table, layout)
    first, second, *_ = used = [body.columns[j] for _, j in layout.roles]
    names = tuple(layout.headings[j] for _, j in layout.roles)
    idle: set[int] = set()
    if layout.header and names[0] in first:  # files that were joined repeat it
        idle = {i for i, row in enumerate(zip(*used, strict=True)) if row == names}
        if any(first.count(name) + second.count(name) > len(idle) for name in names[:2]):
            idle = set()
    if layout.format == "results" and "" in first:
        idle |= {i for i, row in enumerate(zip(*used, strict=True)) if not any(row)}
    if idle:
        keep = [i not in idle for i in range(len(first))]
        columns = [list(compress(column, keep)) for column in body.columns]
        body = Body(list(compress(body.lines, keep)), columns)
    return Games(table, layout, body, decimal)


def read_list(games: Games, nodes: Sequence[str] = (), kind: str | None = None) -> Content:
    """`nodes` are those that a graph declares, and `kind` is what a report calls it."""
    table, layout, lines = games.table, games.layout, games.body.lines
    first, second, leads, counts = games.first, games.second, games.leads, games.counts
    if leads and None in leads:
        played = [lead is not None for lead in leads]
        first, second = list(compress(first, played)), list(compress(second, played))
        lines, leads = list(compress(lines, played)), list(compress(leads, played))
        counts = counts and list(compress(counts, played))
    skipped = len(body_of(table, layout).lines) - len(lines)
    if not first and not nodes:
        what = "no game with a result" if skipped else "a header and no arcs"
        raise InputError(f"it holds {what}")

    cells = dict.fromkeys(chain(nodes, chain.from_iterable(zip(first, second, strict=True))))
    require_node_count(len(cells))
    index = {cell: i for i, cell in enumerate(cells)}
    if "" in index and "" not in nodes:
        row = min(side.index("") for side in (first, second) if "" in side)
        raise table.error("a node is missing from the row", lines[row])
    for row in compress(range(len(first)), map(eq, first, second)):
        # A matrix that was written out row by row brings its diagonal along.
        no_games = counts and not counts[row]
        if not (no_games or (leads and not leads[row] and {"rate", "margin"} & {*games.roles})):
            raise table.error(f"node {excerpt(first[row])} has a loop", lines[row])

    names = [label(cell) for cell in index] if table.delimiter else list(index)
    tails, heads = (map(index.__getitem__, side) for side in (first, second))
    notes = layout.notes(games.roles.values())
    notes.append(f"{skipped} row(s) without a result skipped" * bool(skipped))
    if counts is not None:
        notes.append(f"column {games.roles['count'] + 1} as counts")
    if "from" in games.roles:
        out = rows_of(tails, heads, len(names))
        if repeats := len(first) - sum(row.bit_count() for row in out):
            notes.append(f"{repeats} repeated arc(s) merged")
        return Content(unweighted(names, out, kind or "arc list", *notes))
    if leads is None and counts is None:
        beats, met = _plain_majorities(list(tails), list(heads), len(names))
    else:
        gains = map(mul, leads or repeat(1), counts or repeat(1))
        played_rows = compress(zip(tails, heads, gains, strict=False), counts or repeat(1))
        beats, met = majorities(played_rows, len(names))
    return Content(unweighted(names, beats, kind or "a list of results", *notes), met)


def rows_of(tails: Iterable[int], heads: Iterable[int], n: int) -> list[int]:
    lists: list[list[int]] = [[] for _ in range(n)]
    for u, v in zip(tails, heads, strict=True):
        lists[u].append(v)
    return [row_with(heads, n) for heads in lists]


def majorities(
    gains: Iterable[tuple[int, int, int | Fraction]], n: int
) -> tuple[list[int], list[int]]:
    """Whom each node beat, and whom it met, from what u gained on v at each meeting."""
    balances: list[defaultdict[int, int | Fraction]] = [defaultdict(int) for _ in range(n)]
    for u, v, gain in gains:
        balances[u][v] += gain
        balances[v][u] -= gain
    beats = [row_with([v for v, net in row.items() if net > 0], n) for row in balances]
    return beats, [row_with(list(row), n) for row in balances]


def _plain_majorities(tails: list[int], heads: list[int], n: int) -> tuple[list[int], list[int]]:
    """The same if every row is one win. Only pairs that each won a game need counting."""
    out = rows_of(tails, heads, n)
    both = list(zip(out, transposed(out), strict=True))
    beats = [row & ~column for row, column in both]
    if beats != out and len(tails) > sum(row.bit_count() for row in out):
        wins = Counter(zip(tails, heads, strict=True))
        for (u, v), count in wins.items():
            if count > wins[v, u] > 0:
                beats[u] |= 1 << v
    return beats, [row | column for row, column in both]
