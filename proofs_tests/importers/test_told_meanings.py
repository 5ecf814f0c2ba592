"""--outcomes, --where and --min-lead: obeyed in every kind of input that can, or else refused."""

import json
import re
from collections import Counter
from pathlib import Path
from random import Random

import networkx as nx
import pandas as pd
import pytest
from scipy.sparse import coo_array

import tfvs
from proofs_tests.importers.test_kinds_of_fault import CYCLE, arcs, offers, table
from proofs_tests.layouts import keywords
from proofs_tests.support import TRIANGLE, parse
from tfvs_checker.__main__ import main

TOLD = "a=1,b=2,outcome=3"


def games(header, won, lost, *others):
    lines = f"Ash,Bir,{won}", f"Ced,Bir,{lost}", f"Ced,Ash,{won}", f"Bir,Ced,{won}"
    return table(header, *lines, f"Bir,Ash,{lost}", *(f"Bir,Ash,{cell}" for cell in others))


@pytest.mark.parametrize(
    ("cells", "outcomes"),
    [
        (("B+R", "W+0.5", "Jigo", "Void"), "a=B+*,b=W+*,draw=Jigo,skip=Void"),
        (("[a]?", "a.", "ab", ""), "a=[a]?,b=a.,draw=a*b,skip="),
        (("L", "W", "K", "X"), "a=L,b=W,skip=K,skip=X"),
        (("0", "1", "2"), " b = 1, a = 0, draw = 2"),
        (('"x, y"', "y=x"), "a=x, y,b=y=x"),
    ],
)
def test_outcomes_mean_what_the_user_says(cells, outcomes):
    text = games("player1,player2,verdict", *cells)
    for options in {"columns": TOLD}, {}:
        instance = parse(text, outcomes=outcomes, **options)
        assert {*instance.arcs()} == CYCLE
        assert parse(text, **keywords(instance.options)) == instance


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"outcomes": "a=B*"}, "line 3: in column 'result', 'W.T' matches no key"),
        ({"outcomes": "a=B*,b=*+*"}, "line 2: .* matches both a and b"),
        ({"outcomes": "first=B*"}, "KEY=PATTERN"),
        ({"outcomes": "a"}, "KEY=PATTERN"),
        ({"outcomes": "a=B*", "columns": "winner=1,loser=2"}, "needs the roles a, b and outcome"),
        ({"where": ["result"]}, "COLUMN=VALUE"),
        ({"where": ["round=1"]}, "no column 'round'"),
        ({"where": ["black=ash"]}, "leaves no row: column 'black' has 'Ash', 'Ced', 'Bir'"),
        *(({"min_lead": value}, "whole number") for value in (0, True, 1.5, "2")),
    ],
)
def test_a_mistake_is_named(options, cause):
    offers(games("black,white,result", "B+R", "W+T"), cause, **{"columns": TOLD, **options})


def test_a_is_not_taken_for_white_when_black_comes_first():
    text = games("black,white,result", "B+R", "W+T")
    first, _ = offers(text, "may belong to", outcomes="a=B*,b=W*")
    assert arcs(text, outcomes="a=B*,b=W*", **first) == CYCLE


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("black,white,result", ("B+Resign", "W+6.5", "Jigo", "Void", "?", "")),
        ("model_a,model_b,verdict", ("A>B", "A<B", "A=B", "error")),
        ("left,right,choice", ("left is better", "right is better", "cannot tell")),
        ("home,away,result", ("kotivoitto", "vierasvoitto", "tasapeli")),
        ("home,away,result", ("H", "A", "D", "Unknown")),
        ("source,target,zyx", ("voitto", "tappio")),
    ],
)
def test_an_unknown_notation_is_offered_its_patterns_first(header, cells):
    text = games(header, *cells)
    found = offers(text, "--outcomes")
    assert "outcomes" in found[0] and arcs(text, **found[0]) == CYCLE
    assert not any("winner=" in offer.get("columns", "") for offer in found)


@pytest.mark.parametrize(
    "text",
    [
        games("home,away,score", "2-1", "0-1", "3 all"),
        games("home,away,home_goals,away_goals", "2,1", "0,1", "two,1"),
        table("a,b,winner", "Ash,Bir,Ash", "Bir,Ced,Bir", "Ash,Ced,Ced", "Ash,Bir,jury"),
    ],
)
def test_one_odd_cell_can_be_left_out(text):
    (offer,) = offers(text)
    assert [*offer] == ["where"] and arcs(text, **offer) == CYCLE


ROWS = [(2023, "Bir", "Ash"), (2023, "Dam", "Ash"), (2022, "Ash", "Ced")]
ROWS += [(2024, "Ash", "Bir"), (2024, "Bir", "Ced"), (2025, "Ced", "Ash")]
RECORDS = [{"season": year, "winner": a, "loser": b} for year, a, b in ROWS]
PGN = '[season "{}"]\n[White "{}"]\n[Black "{}"]\n[Result "1-0"]\n1-0\n'
SEASONS = table("season,winner,loser", *("{},{},{}".format(*row) for row in ROWS))


@pytest.mark.parametrize(
    "source",
    [
        SEASONS,
        json.dumps(RECORDS),
        "".join(PGN.format(*row) for row in ROWS),
        RECORDS,
        pd.DataFrame(RECORDS),
    ],
    ids=["text", "JSON", "PGN", "records", "frame"],
)
@pytest.mark.parametrize("where", [["season!=2023", "season != 2022"], {"season": [2024, 2025]}])
def test_where_selects_rows_and_counts_the_others(tmp_path, source, where):
    if isinstance(source, str):
        (tmp_path / "g").write_text(source)
        source = tmp_path / "g"
    instance = tfvs.read(source, where=where)
    assert {*instance.arcs()} == CYCLE and len(instance.nodes) == 3
    assert "of 3 results" in instance.reading and "3 rows not selected" in instance.reading


def test_where_selects_edges_and_rows_without_a_header():
    graph = nx.MultiDiGraph([(a, b, {"season": year}) for year, a, b in ROWS])
    assert {*tfvs.read(graph, where="season=2024").arcs()} == CYCLE - {("Ced", "Ash")}
    bare = SEASONS.partition("\n")[2]
    assert arcs(bare, columns="winner=2,loser=3", where=["1!=2023", "1!=2022"]) == CYCLE


def test_a_whole_number_may_have_been_saved_with_a_point():
    text = re.sub(r"(\d),", r"\1.0,", SEASONS)
    assert arcs(text, where=["season!=2023", "season!=2022"]) == CYCLE


def test_verdicts_under_unknown_headings_are_offered_before_anything_else():
    text = games("Schwarz,Weiss,Ergebnis", "B+R", "W+T")
    assert offers(text)[0]["outcomes"] == "a=B+*,b=W+*"
    assert not any("where" in offer for offer in offers(text))


def test_rows_that_are_left_out_do_not_count_towards_the_limit_on_nodes():
    text = SEASONS + "".join(f"1999,a{i},b{i}\n" for i in range(11_000))
    assert arcs(text, where=["season=2024", "season=2025"]) == CYCLE


def test_the_options_reach_every_door(cli):
    options = "--where season!=2023 --where season!=2022 --min-lead 1"
    solved = cli(f"solve g {options} --certificate c --json", g=SEASONS)
    noted = "--where 'season!=2023' --where 'season!=2022' --min-lead 1"
    assert noted in solved.json["reading"] and len(solved.json["nodes"]) == 1
    assert main(["g", "c", *options.split()])[0] == cli(f"check g c {options}").code == 0
    assert noted in cli("check g c").err
    assert tfvs.explain(Path("g"), where={"season": 2024}, unmet="no-arc").ranking[0] == "Ash"


@pytest.mark.parametrize("seed", range(12))
def test_a_lead_counts_the_same_in_every_form(seed):
    rng, least = Random(seed), seed % 3 + 1
    pairs = [(u, v) for u in range(4) for v in range(4) if u != v]
    wins = Counter({pair: rng.randint(1, 4) for pair in pairs})
    expected = {(str(u), str(v)) for u, v in pairs if wins[u, v] - wins[v, u] > -least}
    records = [(u, v, wins[u, v], wins[v, u]) for u, v in pairs if u < v]
    matrix = [[wins[u, v] for v in range(4)] for u in range(4)]
    for text, options in (
        (table("winner,loser", *(f"{u},{v}" for u, v in wins.elements())), {}),
        (table("winner,loser,count", *(f"{u},{v},{wins[u, v]}" for u, v in pairs)), {}),
        (table("a,b,score", *(f"{v},{u},0-7" for u, v in wins.elements())), {}),
        (
            table("", *("{},{},{},{}".format(*record) for record in records)),
            {"columns": "a=1,b=2,wins=3,losses=4", "header": False},
        ),
        (
            table("", *(f"{u},{v},{x}/{x + y},{x + y}" for u, v, x, y in records)),
            {"columns": "a=1,b=2,rate=3,count=4", "header": False},
        ),
        (table("", *(" ".join(map(str, row)) for row in matrix)), {"format": "wins"}),
        (
            table(
                "# NUMBER ALTERNATIVES: 4",
                *(f"# ALTERNATIVE NAME {v}: {v}" for v in range(4)),
                *(f"{wins[u, v]}: {u},{v}" for u, v in pairs),
            ),
            {},
        ),
    ):
        assert arcs(text, min_lead=least, **options) == expected, text
    sparse = tfvs.read(coo_array(matrix), format="wins", min_lead=least)
    assert {(str(u), str(v)) for u, v in sparse.arcs()} == expected


def test_a_grid_of_games_has_two_for_each_pair():
    grid = table(",Ash,Bir,Ced", "Ash,,2-0,1-1", "Bir,0-1,,3-0", "Ced,2-0,0-0,")
    assert arcs(grid, min_lead=2, ties="no-arc") == {("Ash", "Bir")}


@pytest.mark.parametrize("option", [{"where": ["1=2"]}, {"outcomes": "a=1"}, {"min_lead": 2}])
def test_what_cannot_obey_refuses(option):
    rates = ",Ash,Bir\nAsh,,0.7\nBir,0.3,\n"
    for text in TRIANGLE, '{"arcs": [[1, 2]]}', "&BP_":
        assert not offers(text, "does not fit|needs numbers", **option)
    assert not offers(rates, "does not fit|needs numbers", format="rates", **option)
    with pytest.raises(tfvs.InputError, match=next(iter(option))):
        tfvs.read(parse(TRIANGLE), **option)


def test_arcs_are_offered_as_games():
    text = "source,target\nAsh,Bir\nAsh,Bir\n"
    (offer,) = offers(text, "needs numbers of games", min_lead=2)
    assert arcs(text, min_lead=2, **offer) == {("Ash", "Bir")}
