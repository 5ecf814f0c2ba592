"""Add up the rows of a list, as arcs or as games, and account for those that were left out."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, compress, repeat
from operator import eq, le, lt, mul

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.delimited import label
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import require_node_count
from tfvs_checker.trusted.numbers import counted
from tfvs_checker.trusted.rows import row_with, transposed, unweighted
from tfvs_importers.columns import Column
from tfvs_importers.lists.games import Games


def tally(games: Games, nodes: Sequence[str] = (), kind: str | None = None) -> Content:
    """The rows as a digraph. A graph also gives its declared `nodes`, and its `kind` to report."""
    first, second, leads, counts = games.first, games.second, games.leads, games.counts
    labels, reasons = games.labels, Counter({"not selected": games.unwanted})
    least = games.layout.min_lead
    if leads and None in leads:
        played = [lead is not None for lead in leads]
        gone = (row for row, lead in enumerate(leads) if lead is None)
        reasons.update(games.absent.get(row, "without a result") for row in gone)
        first, second = Column(compress(first, played)), Column(compress(second, played))
        leads = list(compress(leads, played))
        counts = counts and list(compress(counts, played))
        labels = dict.fromkeys(chain.from_iterable(zip(first, second, strict=True)))
    if not first and not nodes:
        what = "no game with a result" if reasons.total() else "a header and no arcs"
        raise InputError(f"it holds {what}")
    index = {cell: i for i, cell in enumerate(dict.fromkeys(chain(nodes, labels)))}
    require_node_count(n := len(index))
    if "" in index and "" not in nodes:
        row = min(side.index("") for side in (games.first, games.second) if "" in side)
        raise games.table.error("a node is missing from the row", games.lines[row])

    names = [label(cell) for cell in index] if games.table.delimiter else list(index)
    tails, heads = (map(index.__getitem__, side) for side in (first, second))
    if "from" in games.roles:
        out = adjacency(tails, heads, n)
        reasons["repeating an arc"] = len(first) - sum(row.bit_count() for row in out)
        content = Content(unweighted(names, out, kind or "arc list"))
    else:
        if leads is None and counts is None and not least:
            beats, met = _plain_majorities(list(tails), list(heads), n)
        else:
            # A row gains its lead once for each of its games. A row of no games is no meeting.
            gains = map(mul, leads or repeat(1), counts or repeat(1))
            rows = compress(zip(tails, heads, gains, strict=False), counts or repeat(1))
            beats, met = majorities(rows, n, least)
        itself = sum(map(eq, first, second))
        reasons["with one entrant on both sides"] = itself
        if itself:
            met = [row & ~(1 << v) for v, row in enumerate(met)]
        what = counted(len(first) - itself, "result")
        if counts is not None:
            what += " with counts"
        content = Content(unweighted(names, beats, f"{what} in a {kind}" if kind else what), met)
    noun, column = ("edge", "edge attribute") if nodes else ("row", "column")
    content = content.noting(*(Omission(noun, why, count) for why, count in reasons.items()))
    return games.layout.accounted(content, {j for _, j in games.layout.roles}, column)


def adjacency(tails: Iterable[int], heads: Iterable[int], n: int) -> list[int]:
    """Each node's out-neighbours, as a bitset."""
    lists: list[list[int]] = [[] for _ in range(n)]
    for u, v in zip(tails, heads, strict=True):
        lists[u].append(v)
    return [row_with(heads, n) for heads in lists]


def majorities(
    gains: Iterable[tuple[int, int, int | Fraction]], n: int, least: int | None
) -> tuple[list[int], list[int]]:
    """Whom each node beat, and whom it met, from what u gained on v at each meeting.

    A win takes any lead, or one of at `least` so much.
    """
    balances: list[defaultdict[int, int | Fraction]] = [defaultdict(int) for _ in range(n)]
    for u, v, gain in gains:
        balances[u][v] += gain
        balances[v][u] -= gain
    is_win = partial(le, least) if least else partial(lt, 0)  # least <= net, or else 0 < net
    beats = [row_with([v for v, net in row.items() if is_win(net)], n) for row in balances]
    return beats, [row_with(list(row), n) for row in balances]


def _plain_majorities(tails: list[int], heads: list[int], n: int) -> tuple[list[int], list[int]]:
    """The same if every row is one win. Only pairs that each won a game need counting."""
    out = adjacency(tails, heads, n)
    both = list(zip(out, transposed(out), strict=True))
    beats = [row & ~column for row, column in both]
    if beats != out and len(tails) > sum(row.bit_count() for row in out):
        wins = Counter(zip(tails, heads, strict=True))
        for (u, v), count in wins.items():
            if count > wins[v, u] > 0:
                beats[u] |= 1 << v
    return beats, [row | column for row, column in both]
