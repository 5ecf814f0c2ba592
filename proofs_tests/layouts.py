"""Random games, written under random layouts. It shares no code with the reader.

`python -m proofs_tests.layouts 100000` is the long run, and prints what became of the files.
"""

import csv
import io
import json
import shlex
import sys
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from random import Random

from proofs_tests.support import parse
from tfvs_checker.trusted.errors import InputError

NAMES = [
    ["Quill", "Rook", "Sable", "Tansy", "Umber", "Vetch", "Wren"],
    ["Bo Ek", "Åsa Öst", "Li Na", "de Vries", "O'Neil", "São Tomé", "Ng"],
    ["Ek, Bo", "Öst, Åsa", "Li, Na", "Roy, A.", "Kim, J", "Diaz, M", "Abe, S"],
    ["R;1", "R|2", 'The "Owls"', "A, B; C", "x-7b", "1. FC", "gpt-4.1"],
    ["A", "B", "C", "D", "L", "W", "X"],
    ["a", "b", "u", "v", "x", "y", "t"],
    ["Red", "Blue", "White", "Black", "Left", "Right", "Home"],
    ["Team 1", "Team 2", "Team 3", "Team 4", "Team 5", "Team 6", "Team 7"],
    ["0", "1", "2", "3", "4", "5", "6"],
    ["1", "2", "3", "4", "5", "6", "7"],
    ["101", "7", "2048", "33", "950", "12", "64"],
]
FOREIGN = ["voittaja", "häviäjä", "koti", "vieras", "tulos", "maalit", "erä", "paikka", "päivä"]
FOREIGN += ["勝者", "敗者", "結果", "gospodarz", "gość", "wynik", "Победитель", "счёт", "uwagi"]
# The headings of the two sides, of their scores, and the words for a win by each.
SIDES = [
    ("home_team", "away_team", "home_score", "away_score", "home", "away"),
    ("HomeTeam", "AwayTeam", "FTHG", "FTAG", "H", "A"),
    ("Home", "Visitor", "Home Pts", "Visitor Pts", "1", "2"),
    ("Team 1", "Team 2", "Score 1", "Score 2", "Team 1", "Team 2"),
    ("model_a", "model_b", "score_a", "score_b", "model_a", "model_b"),
    ("White", "Black", "WhitePoints", "BlackPoints", "white", "black"),
    ("player", "opponent", "goals_for", "goals_against", "W", "L"),
    ("left", "right", "left votes", "right votes", "left", "right"),
    ("source", "target", "score1", "score2", "win", "loss"),
]
WINNERS = [
    ("winner", "loser"),
    ("Winner", "Loser"),
    ("winner_name", "loser_name"),
    ("WTeam", "LTeam"),
]
ENDS = [("source", "target"), ("from", "to"), ("Tail", "Head"), ("src", "dst")]
DECOYS = {
    "date": lambda r, i: f"2024-{r.randint(1, 12):02}-{r.randint(1, 28):02}",
    "Time": lambda r, i: f"{r.randint(9, 21)}:{r.choice(['00', '15', '20'])}",
    "round": lambda r, i: str(1 + i // 3),
    "id": lambda r, i: str(i + 1),
    "venue": lambda r, i: r.choice(["Oslo", "New Delhi", "Lyon, FR", "Hall 2"]),
    "note": lambda r, i: r.choice(["", "rain; late", "a, b", "x|y", 'a "close" one', "one\ntwo"]),
    "weather": lambda r, i: r.choice(["wet;windy", "dry;calm"]),
    "attendance": lambda r, i: str(r.randint(100, 90_000)),
    "neutral": lambda r, i: r.choice(["TRUE", "FALSE"]),
    "odds": lambda r, i: f"{r.uniform(1, 9):.2f}",
    "HT": lambda r, i: f"{r.randint(0, 2)}-{r.randint(0, 2)}",
}


@dataclass
class Case:
    """A file, its true arcs where pairs that never met have none, and options that describe it."""

    data: bytes
    arcs: set
    told: dict


def majority(games):
    """A game is two sides, and 1, 0 or -1 as it went for the first."""
    net = Counter()
    for a, b, lead in games:
        net[a, b] += lead
        net[b, a] -= lead
    return {pair for pair, lead in net.items() if lead >= 0}


def play(r, draws, once):
    names = r.sample(r.choice(NAMES), r.randint(3, 7))
    pairs = list(combinations(names, 2))
    if len(names) > 4 and r.random() < 0.2:
        pairs.remove(r.choice(pairs))
    games = [
        (*r.sample(pair, 2), r.choice([1, 1, -1, -1, 0] if draws else [1, -1]))
        for pair in pairs
        for _ in range(1 if once else r.randint(1, 3))
    ]
    r.shuffle(games)
    return names, games


def goals(r, lead):
    low = r.randint(0, 3)
    return str(low + r.randint(1, 3) * (lead > 0)), str(low + r.randint(1, 3) * (lead < 0))


def by_winner(r):
    """The roles, their headings, the rows, and the games."""
    kind = r.choice(["arcs", "plain", "count", "draw", "level"])
    _, games = play(r, kind in ("draw", "level"), kind == "arcs")
    games = [(b, a, 1) if lead < 0 else (a, b, lead) for a, b, lead in games]
    ends = r.choice(WINNERS)
    if kind == "arcs":
        return ["from", "to"], r.choice(ENDS), [game[:2] for game in games], games
    if kind == "plain":
        return ["winner", "loser"], ends, [game[:2] for game in games], games
    if kind == "count":
        rows = [(a, b, str(count)) for (a, b, _), count in Counter(games).items()]
        heading = r.choice(["count", "Freq", "n", "wins"])
        return ["winner", "loser", "count"], (*ends, heading), rows, games
    if kind == "draw":
        marks = r.choice([("TRUE", "FALSE"), ("1", "0"), ("x", ""), ("yes", "no"), ("draw", "")])
        rows = [(a, b, marks[lead]) for a, b, lead in games]
        heading = r.choice(["Draw", "is_tie", "tasapeli"])
        return ["winner", "loser", "draw"], (*ends, heading), rows, games
    rows = [(a, b, *goals(r, lead)) for a, b, lead in games]
    scores = r.choice([("winner_score", "loser_score"), ("WPts", "LPts")])
    return ["a", "b", "score_a", "score_b"], (*ends, *scores), rows, games


def by_sides(r):
    kind = r.choice(["scores", "score", "chess", "name", "side", "margin", "rate"])
    names, games = play(r, r.random() < 0.6, kind == "rate")
    *sides, score_a, score_b, first, second = r.choice(SIDES)
    dash, remark = r.choice(["-", "–", ":", " - "]), r.choice(["", "", " (aet)"])
    draw = "X" if first == "1" and "X" not in names else r.choice(["draw", "tie", "tie (bothbad)"])
    role, headings, cells = {
        "scores": (None, [score_a, score_b], lambda a, b, lead: goals(r, lead)),
        "score": (
            "score",
            ["Score", "FT"],
            lambda a, b, lead: [dash.join(goals(r, lead)) + remark],
        ),
        "chess": ("score", ["Result"], lambda a, b, lead: [["½-½", "1-0", "0-1"][lead]]),
        "name": ("outcome", ["winner"], lambda a, b, lead: [[draw, a, b][lead]]),
        "side": (
            "outcome",
            ["result", "Outcome"],
            lambda a, b, lead: [[draw, first, second][lead]],
        ),
        "margin": ("margin", ["margin", "sign"], lambda a, b, lead: [str(lead * r.randint(1, 9))]),
        "rate": (
            "rate",
            ["win_rate"],
            lambda a, b, lead: [str((50 + lead * r.randint(1, 49)) / 100)],
        ),
    }[kind]
    roles = ["a", "b", role] if role else ["a", "b", "score_a", "score_b"]
    rows = [(a, b, *cells(a, b, lead)) for a, b, lead in games]
    if r.random() < 0.1:  # a fixture that is yet to be played
        rows.append((*games[0][:2], *[""] * (len(roles) - 2)))
    return roles, [*sides, *([r.choice(headings)] if role else headings)], rows, games


def a_list(r):
    roles, headings, rows, games = r.choice([by_winner, by_sides, by_sides])(r)
    header = r.choice(["plain"] * 4 + ["foreign", None])
    columns = [
        (role, heading, list(cells))
        for role, heading, *cells in zip(roles, headings, *rows, strict=True)
    ]
    for heading in r.sample(sorted(DECOYS), r.choice([0, 0, 1, 2, 4])):
        columns.append((None, heading, [DECOYS[heading](r, i) for i in range(len(rows))]))
    if (
        header or sum(any(c[2]) for c in columns) > 2
    ):  # two bare columns have only their order to go by
        r.shuffle(columns)
    headings = r.sample(FOREIGN, len(columns)) if header == "foreign" else [c[1] for c in columns]
    table = [list(row) for row in zip(*(c[2] for c in columns), strict=True)]
    places = ",".join(f"{c[0]}={j}" for j, c in enumerate(columns, 1) if c[0])
    told = {"columns": places, "header": bool(header)}
    return [headings] * bool(header) + table, majority(games), told


def a_matrix(r):
    kind = r.choice(["arcs", "wins", "crosstab", "points", "percent", "upper", "margins", "scores"])
    drawn = kind in ("points", "percent", "upper", "scores")
    names, games = play(r, drawn, kind not in ("wins", "crosstab"))
    cells = Counter()
    for a, b, lead in games:
        share = 50 + lead * r.randint(1, 45)
        one, other = {
            "points": ("½10"[lead], "½01"[lead]),
            "percent": (f"{share}%", f"{100 - share}%"),
            "upper": (share / 100, (100 - share) / 100),
            "margins": (share - 50, 50 - share),
            "scores": ("–".join(goals(r, lead)), ""),
        }.get(kind, (cells[a, b] + (lead > 0), cells[b, a] + (lead < 0)))
        cells[a, b], cells[b, a] = one, other
    diagonal = r.choice(["0", "", "-", "X"] if kind != "crosstab" else ["0"])
    rows, columns = names, r.sample(names, len(names)) if r.random() < 0.3 else names
    if kind == "crosstab":
        rows = sorted(u for u in names if any(cells[u, v] for v in names))
        columns = sorted(v for v in names if any(cells[u, v] for u in names))

    def entry(u, v):
        hidden = kind == "upper" and names.index(u) > names.index(v)
        return diagonal if u == v else "" if hidden else str(cells.get((u, v), "" if drawn else 0))

    corner = "winner" if kind == "crosstab" else r.choice(["", "Player", "joukkue"])
    table = [[corner, *columns], *([u, *(entry(u, v) for v in columns)] for u in rows)]
    if kind in ("wins", "crosstab") and r.random() < 0.4:
        word = r.choice(["Total", "All", "Yhteensä"])
        for row, total in zip(
            table, [word, *(sum(cells[u, v] for v in names) for u in rows)], strict=True
        ):
            row.append(str(total))
        if r.random() < 0.6:
            sums = [sum(cells[u, v] for u in names) for v in columns]
            table.append([word, *map(str, sums), str(sum(sums))])
        return table, majority(games), None
    format = {"arcs": "matrix", "upper": "rates", "crosstab": "crosstab"}.get(kind, "wins")
    return table, majority(games), {"format": format, "header": True}


def case(seed):
    r = Random(seed)
    table, arcs, told = r.choice([a_list, a_list, a_list, a_matrix])(r)
    if told and told.get("columns") and told["header"] and r.random() < 0.1:
        records = [json.dumps(dict(zip(table[0], row, strict=True))) for row in table[1:]]
        text = "\n".join(records) if r.random() < 0.5 else f"[{','.join(records)}]"
        return Case(text.encode(), arcs, {"columns": told["columns"]})
    spaceless = all(cell and cell.split() == [cell] for row in table for cell in row)
    delimiter = r.choice(",,,;;\t|" + " " * 2 * spaceless)
    title = (
        r.choice([""] * 5 + ["Season 2024\n", "# exported\n"])
        if told is None or told["header"]
        else ""
    )
    csv.writer(
        stream := io.StringIO(),
        delimiter=delimiter,
        quoting=r.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL]),
        lineterminator=r.choice(["\n", "\r\n"]),
    ).writerows(table)
    data = (title + stream.getvalue()).encode(r.choice(["utf-8"] * 4 + ["utf-8-sig", "utf-16"]))
    return Case(data, arcs, told and told | {"delimiter": delimiter, "skip": title.count("\n")})


def keywords(flags):
    """The options in a report or a refusal, as a shell and the command would take them."""
    found, words = {}, iter(shlex.split(flags))
    for word in words:
        name, _, value = word.removeprefix("--").replace("-", "_", 1).partition("=")
        if name in ("header", "no_header"):
            found["header"] = name == "header"
        else:
            value = value or next(words)
            if name == "where":
                value = (*found.get(name, ()), value)
            found[name] = int(value) if name in ("skip", "number_from", "min_lead") else value
    return found


def fate(seed):
    """What becomes of a file that is read with no option but the one on pairs that never met."""
    file = case(seed)
    try:
        instance = parse(file.data, unmet="no-arc")
    except InputError as error:
        offered = (parse(file.data, **{"unmet": "no-arc", **offer}) for offer in error.offers)
        on_offer = any(set(instance.arcs()) == file.arcs for instance in offered)
        try:
            told = file.told and parse(file.data, unmet="no-arc", **file.told)
        except InputError:
            told = None
        if told and set(told.arcs()) != file.arcs:
            return "misread when told its layout"
        if on_offer:
            return "refused, with the right reading on offer"
        return "refused, and read when told its layout" if told else "refused"
    if set(instance.arcs()) != file.arcs:
        return "misread"
    try:
        again = parse(file.data, **keywords(instance.options))
    except InputError:
        again = None
    return "read" if again == instance else "misread under the options in its report"


if __name__ == "__main__":
    fates = {}
    for seed in range(int(sys.argv[1])):
        fates.setdefault(fate(seed), []).append(seed)
    for name, seeds in sorted(fates.items()):
        print(f"{name}: {len(seeds):,}" + f", as with the seeds {seeds[:10]}" * (name != "read"))
    sys.exit(any(name.startswith("misread") for name in fates))
