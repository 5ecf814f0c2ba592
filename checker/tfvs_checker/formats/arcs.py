"""Lists of arcs, and lists of results in which a pair may meet many times."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt
from tfvs_checker.formats.labels import require_no_comment, require_one_spelling
from tfvs_checker.formats.majority import majority
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.rows import row_of, transposed, unweighted
from tfvs_checker.formats.table import NUMERIC, Row, Table, counts_up, label, quoted, trimmed
from tfvs_checker.instance import Instance, members, require_node_count

_RESULTS = [("winner", "loser"), ("winner", "looser"), ("won", "lost"), ("win", "loss")]
_ARCS = [
    *(("source", "target"), ("from", "to"), ("tail", "head"), ("src", "dst"), ("src", "dest")),
    *(("source", "destination"), ("origin", "destination"), ("start", "end"), ("u", "v")),
]
_COUNTS = {"count", "wins", "times", "freq", "frequency"}
_LIKELY_COUNTS = {"weight", "value", "n", "games", "size", "0"}  # only with --format results
_NUMBERED = re.compile(r"(?:v|x|var|col|node|vertex|name|id|item|player|team)[ _.]?1", re.I)


@dataclass(frozen=True)
class Header:
    """A row of column names that gives the direction, and the columns that it names."""

    row: int
    tail: int
    head: int
    count: int | None
    results: bool


def named_header(table: Table) -> Header | None:
    """The first row near the top that names the two ends of an arc."""
    for row, (_, cells) in enumerate(table.head[:10]):
        words = [re.sub(r"[\W_]|(?<=.)(name|id|node)s?$", "", c.lower()) for c in trimmed(cells)]
        words = [""] * (table.width - len(words) == 1) + words  # R names no column of row names
        for tail, head in _RESULTS + _ARCS:
            if tail in words and head in words:
                others = {
                    cell for other in table.head if other[1] is not cells for cell in other[1]
                }
                if tail == "u" and (row or others & {*cells} - {""}):  # nodes called u and v
                    continue
                count = next((i for i, word in enumerate(words) if word in _COUNTS), None)
                results = (tail, head) in _RESULTS or count is not None
                return Header(row, words.index(tail), words.index(head), count, results)
    if table.width == 3 and not table.head[0][1][0] and len(table.head) > 1:
        filled = [sum(map(bool, cells)) for _, cells in table.head]
        if filled[0] == 2 and set(filled[1:]) == {3}:  # the unnamed column holds row names
            return Header(0, 1, 2, None, False)
    return None


@dataclass
class _Tally:
    """How often each ordered pair was seen: once in `seen`, and further times in `again`."""

    index: dict[str, int] = field(default_factory=dict)
    seen: list[bytearray] = field(default_factory=list)
    again: Counter[tuple[int, int]] = field(default_factory=Counter)

    def add(self, rows: Iterator[Row], width: int, header: Header) -> None:
        index, seen, tail, head = self.index, self.seen, header.tail, header.head
        for number, cells in rows:
            try:
                if len(cells) != width and not (len(cells) > width >= len(trimmed(cells))):
                    raise InputError(f"expected {width} cells, not {len(trimmed(cells))}")
                u = index[cells[tail]] if cells[tail] in index else self._node(cells[tail])
                v = index[cells[head]] if cells[head] in index else self._node(cells[head])
                count = 1 if header.count is None else _count(cells[header.count])
                if u == v and count:
                    raise InputError(f"node {excerpt(cells[tail])} has a loop")
            except InputError as error:
                raise InputError(error.cause, line=number) from None
            row = seen[u]
            if v >= len(row):
                row += b"0" * (len(index) - len(row))
            if count and row[v] == 48:
                row[v] = 49
                count -= 1
            if count:
                self.again[u, v] += count

    def _node(self, cell: str) -> int:
        if not cell:
            raise InputError("a node is missing from the row")
        require_node_count(len(self.index) + 1)
        self.seen.append(bytearray())
        return self.index.setdefault(cell, len(self.index))


def read_list(table: Table, options: Options) -> Instance:
    """Read rows (u, v) as arcs or as results, whichever the options and the content say."""
    named = None if options.header is False else named_header(table)
    header = named or _plain_header(table, options)
    width = max(table.width, 2)
    if named:
        names = trimmed(table.head[named.row][1])
        width = max(width, len(names))
        header = _counted(named, names, table, options)
    elif width > 2 and options.format is None and {c[2] for _, c in table.head if c[2:]} != {"{}"}:
        raise _further_column()

    tally = _Tally()
    tally.add(table.rows(header.row + 1), width, header)
    has_header = bool(named)
    if not named and table.head:
        has_header = _is_header(table, header.row, tally, options)
        if not has_header:  # read again, so that the nodes stay in order of appearance
            tally = _Tally()
            tally.add(table.rows(header.row), width, header)
    elif named and options.header is None and (clash := {*names} & tally.index.keys()):
        raise _unsure(table.head[named.row], f"{excerpt(min(clash))} also appears as a node")

    nodes = [label(cell) for cell in tally.index]
    out = [row_of(row) for row in tally.seen]
    if not nodes:
        raise InputError("it holds a header and no arcs")
    if options.format is None:
        require_one_spelling(nodes, out, "--format arcs or --format results")
        require_no_comment(nodes, out)
        both_ways = any(map(int.__and__, out, transposed(out)))
        if (
            both_ways
            and not tally.again
            and header.count is None
            and _ignores_numbers(table, header)
        ):
            raise _further_column()
    notes = [
        *table.notes(table.head[: header.row], set(nodes)),
        "header" * has_header or "no header",
    ]
    if header.count is not None:
        notes.append(f"column {header.count + 1} as counts")
    if width > 2 + (header.count is not None):
        notes.append("further columns ignored")
    if not _are_results(out, tally, named, options):
        repeats = f"{tally.again.total()} repeated row(s) merged" if tally.again else ""
        return unweighted(nodes, out, "arc list", *notes, repeats)
    into = transposed(out)
    beats = [row & ~column for row, column in zip(out, into, strict=True)]
    for (u, v), wins in tally.again.items():
        beats[u] |= (wins > tally.again[v, u]) << v
    met = [row | column for row, column in zip(out, into, strict=True)]
    return majority(nodes, beats, met, options, "a list of results", *notes)


def _plain_header(table: Table, options: Options) -> Header:
    """The first row that has the table's width. It may yet turn out to be an arc."""
    widths = [len(trimmed(cells)) for _, cells in table.head]
    row = widths.index(table.width) if table.width > 1 else 0
    if table.head and not table.head[row][1][0] and table.width > 2:
        raise InputError("the first column has no name: call the ends source and target")
    counted = options.format == "results" and table.width == 3
    return Header(row, 0, 1, 2 if counted else None, False)


def _counted(header: Header, names: list[str], table: Table, options: Options) -> Header:
    """Settle which column, if any, says how often a row's result occurred."""
    words = [""] * (table.width - len(names)) + [name.lower() for name in names]
    others = [i for i, word in enumerate(words) if word and i not in (header.tail, header.head)]
    likely = [i for i in others if words[i] in _LIKELY_COUNTS]
    count = None if options.format == "arcs" else header.count
    if count is None and likely and options.format != "arcs":
        if options.format is None:
            raise _further_column()
        count = likely[0]
    if count is not None and {"losses", "lost", "defeats"} & {words[i] for i in others}:
        raise InputError("a column of losses is not read: give them rows of their own")
    return replace(header, count=count)


def _ignores_numbers(table: Table, header: Header) -> bool:
    """Whether a column of whole numbers, other than row numbers, plays no part."""
    rows = [cells for _, cells in table.head[header.row + 1 :]]
    columns = enumerate(zip(*rows, strict=False))
    return any(
        all(cell.isdigit() for cell in column) and not counts_up(list(column))
        for i, column in columns
        if i not in (header.tail, header.head)
    )


def _is_header(table: Table, row: int, rest: _Tally, options: Options) -> bool:
    """Decide on a first row whose words say nothing."""
    if options.header is not None:
        return options.header
    first = table.head[row][1][:2]
    numeric = [bool(NUMERIC.fullmatch(cell)) for cell in first]
    if all(numeric) and rest.index:
        arcs = sum(cells.count(49) for cells in rest.seen)
        strange = any(cell not in rest.index for cell in first)
        if first[1:] == [str(arcs)] and (strange or first[0] == str(len(rest.index))):
            raise _unsure(table.head[row], "it may count the nodes and arcs below")
    kinds = {bool(NUMERIC.fullmatch(cell)) for cell in rest.index}
    if kinds == {True} and numeric == [False, True]:
        raise _unsure(table.head[row], "all the other labels are numbers")
    if not rest.index or any(cell in rest.index for cell in first):
        return False
    if kinds == {True} and len(set(numeric)) == 1:
        return not numeric[0]
    if first == ["0", "1"] and kinds == {False}:  # the names that pandas gives
        return True
    alike = any(name.startswith(first[0][:-1]) for name in rest.index)
    if _NUMBERED.fullmatch(first[0]) and first[0][:-1] + "2" == first[-1] and not alike:
        return True  # as in V1, V2
    raise _unsure(table.head[row], "its labels appear nowhere else")


def _are_results(out: list[int], tally: _Tally, named: Header | None, options: Options) -> bool:
    if options.format:
        return options.format == "results"
    if named and named.results:
        return True
    again = tally.again
    if not any(out[v] >> u & 1 and again[v, u] != wins for (u, v), wins in again.items()):
        return False  # both readings give the same arcs
    if not named and 4 * len(again) >= sum(row.bit_count() for row in out):
        return True  # too many repeats for an accident
    raise InputError(
        "some rows repeat, which is ambiguous: --format results takes each pair's majority, "
        "and --format arcs keeps every arc"
    )


def _count(cell: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}(\.0{1,2})?", cell):
        raise InputError(f"the count {excerpt(cell)} is not a whole number")
    return int(cell.partition(".")[0])


def _unsure(row: Row, why: str) -> InputError:
    return InputError(
        f"this row is ambiguous: it may be an arc or a header, since {why}. "
        "Choose --header or --no-header",
        line=row[0],
    )


def _further_column() -> InputError:
    return InputError(
        "as a list, the table's further columns are ambiguous: --format arcs ignores them, and "
        "--format results counts wins by a third column, which a header must call count"
    )


def write_arcs(instance: Instance) -> Iterator[str]:
    cells = [quoted(name) for name in instance.names]
    touched = 0
    for i, row in enumerate(instance.out):
        touched |= row | bool(row) << i
    for i in islice(members(touched ^ ((1 << len(cells)) - 1)), 1):
        raise InputError(f"an arc list cannot hold the isolated node {excerpt(instance.names[i])}")
    pairs = (pair for pair in _ARCS if not {*pair} & instance.index.keys())
    yield ",".join(next(pairs, _ARCS[0])) + "\n"
    for cell, row in zip(cells, instance.out, strict=True):
        yield "".join(f"{cell},{cells[j]}\n" for j in members(row))
