"""Each kind of file that a release misread or refused, in several spellings."""

import io
import json
import re
import zipfile
from itertools import combinations, permutations, product

import pytest

from proofs_tests.importers.test_published import FOLDER, initials
from proofs_tests.support import parse
from tfvs_checker.trusted.errors import InputError

CYCLE = {("Ash", "Bir"), ("Bir", "Ced"), ("Ced", "Ash")}


def table(header, *lines):
    return "\n".join([header, *lines]) + "\n"


def arcs(text, **options):
    return set(parse(text, **options).arcs())


def offers(text, cause=None, **options):
    with pytest.raises(InputError, match=cause) as refusal:
        parse(text, **options)
    return refusal.value.offers


@pytest.mark.parametrize("sides", ["team1,team2", "p1,p2", "home,away", "a,b"])
@pytest.mark.parametrize("level", ["0-0", "1-1", "2:2", "1 – 1", "1-1 (0-1)", "1.0-1.0", "1-1 aet"])
def test_a_level_extra_time_leaves_the_game_to_the_shoot_out(sides, level):
    lines = f"Bir,Ash,0-0,{level},3-4", f"Bir,Ced,0-0,{level},5-4", "Ced,Ash,1-0,,"
    text = table(f"{sides},ft,et,pens", *lines)
    assert arcs(text, columns="a=1,b=2,score=ft,decider=et,decider=pens") == CYCLE
    assert len(arcs(text, columns="a=1,b=2,score=ft,decider=et")) == 5
    assert arcs(text, **offers(text)[0]) == CYCLE


@pytest.mark.parametrize("tail", ["", ".0"])
def test_so_does_one_in_two_columns(tail):
    lines = "Bir,Ash,1,1,2#,2#,3#,4#", "Bir,Ced,0,0,1#,1#,5#,4#", "Ced,Ash,1,1,2#,1#,,"
    text = table("team1,team2,score1,score2,et1,et2,pen1,pen2", *lines).replace("#", tail)
    assert arcs(text, **offers(text)[0]) == CYCLE


FLAGS = ["1,0", "TRUE,FALSE", "yes,no", "x,", "1.0,0.0", "H,A", "Y,N", "kyllä,ei"]


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize("marked", ["home_team,away_team", "home,away", "white,black"])
@pytest.mark.parametrize("sides", ["team,opponent", "player1,player2"])
def test_a_flag_is_no_entrant(flags, marked, sides):
    turned = ",".join(flags.split(",")[::-1])
    lines = f"Ash,Bir,{flags},2-0", f"Ced,Bir,{turned},0-1", f"Ced,Ash,{flags},3-1"
    assert arcs(table(f"{sides},{marked},score", *lines)) == CYCLE


def test_flags_beside_entrants_under_other_headings():
    text = table("joukkue,vastustaja,home,away,score", "Ash,Bir,1,0,2-0", "Ced,Bir,0,1,0-1")
    text += "Ced,Ash,1,0,3-1\n"
    assert arcs(text, **offers(text, "may hold flags")[0]) == CYCLE
    lines = "Ash,Bir,1,0", "Ced,Bir,0,1", "Ced,Ash,1,0"
    assert arcs(table("player,opponent,winner,loser", *lines)) == CYCLE


def test_two_entrants_may_still_be_called_0_and_1():
    assert arcs(table("home,away,score", "0,1,2-0", "1,0,0-1")) == {("0", "1")}
    assert arcs(table("winner,loser,venue", "1,0,Oslo", "1,0,Bergen")) == {("1", "0")}
    assert arcs(table("home,away,winner,loser", "t,f,f,t")) == {("f", "t")}


@pytest.mark.parametrize("names", ["hpen,vpen", "PKH,PKA", "tab1,tab2", "elfer_h,elfer_g", "x,y"])
@pytest.mark.parametrize("none", ["NA,NA", ",", "0,0", "-,-"])
def test_a_shoot_out_after_a_second_leg_does_not_hide_the_others(names, none):
    lines = "Ash,Bir,1,1,5,4", "Bir,Ced,2,0,2,4", f"Ced,Ash,1,0,{none}"
    text = table(f"home,away,home_goals,away_goals,{names}", *lines)
    assert arcs(text, **offers(text, "line 2: .* may change who beat whom")[0]) == CYCLE


def test_cards_and_shots_that_some_rows_lack_are_no_shoot_out():
    for level, decided in ("1,0", "1,1"), ("12,4", "9,8"):
        lines = f"Ash,Bir,1,1,{level}", f"Bir,Ced,2,0,{decided}", "Ced,Ash,1,0,,"
        assert len(arcs(table("home,away,home_goals,away_goals,HX,AX", *lines))) == 4


@pytest.mark.parametrize("sides", ["away,home", "Visitor,Home", "black,white", "blue,red"])
@pytest.mark.parametrize(
    ("heading", "won", "lost"),
    [
        *(("result", *two) for two in (("W", "L"), ("win", "loss"), ("2-1", "0-3"), ("1", "2"))),
        *(("result", "W 2-1", "L 0-3"), ("won", "yes", "no"), ("margin", "2", "-1")),
        ("goals_for,goals_against", "2,1", "0,3"),
    ],
)
def test_a_result_that_may_be_either_sides_is_offered_both_ways(sides, heading, won, lost):
    text = table(f"{sides},{heading}", f"Ash,Bir,{won}", f"Ced,Bir,{lost}", f"Ced,Ash,{won}")
    readings = [arcs(text, **offer) for offer in offers(text, "may belong to")]
    assert readings == [CYCLE, {arc[::-1] for arc in CYCLE}]


@pytest.mark.parametrize(
    ("header", "won", "lost"),
    [
        ("away,home,result", "A", "H"),
        ("black,white,winner", "black", "white"),
        ("black,white,result", "0-1", "1-0"),
        ("away,home,home_win", "0", "1"),
        ("away,home,away_score,home_score", "2,0", "0,1"),
        ("opponent,team,result", "L", "W"),
        ("model_b,model_a,margin", "-1", "2"),
    ],
)
def test_a_result_that_names_its_side_is_read(header, won, lost):
    assert arcs(table(header, f"Ash,Bir,{won}", f"Ced,Bir,{lost}", f"Ced,Ash,{won}")) == CYCLE


BYES = ["BYE", "bye", "Bye", "(bye)", "-BYE-", "Bye 1", "spielfrei", "Freilos", "not paired", "-"]


@pytest.mark.parametrize("bye", BYES)
def test_a_bye_is_no_entrant(bye):
    games = [("Ash", "Bir"), ("Bir", "Ced"), ("Ced", "Ash"), *((x, bye) for x in ("Ash", "Bir"))]
    games.append(("Ced", bye))
    for text in (
        table("winner,loser", *map(",".join, games)),
        table("white,black,result", *(f"{a},{b},1-0" for a, b in games[:-1]), f"{bye},Ced,½-½"),
        json.dumps([{"a": a, "b": b, "winner": a} for a, b in games]),
        "".join(f'[White "{a}"]\n[Black "{b}"]\n[Result "1-0"]\n1-0\n' for a, b in games),
    ):
        assert arcs(text) == CYCLE and "3 rows with a bye" in parse(text).reading


def test_a_crosstable_may_have_a_row_for_the_bye():
    lines = "Ash,x,1,1,0", "BYE,0,x,½,", "Bir,0,½,x,1", "Ced,1,,0,x"
    instance = parse(table(",Ash,BYE,Bir,Ced", *lines))
    assert {*instance.arcs()} == CYCLE and "1 row for a bye ('BYE')" in instance.reading


def test_someone_called_bye_who_wins_is_an_entrant():
    assert "Bye" in parse(table("winner,loser", "Ash,Bye", "Bye,Ced", "Ced,Ash")).names
    assert "bye" in parse("hello,ciao\nciao,bye\nhello,bye\n").names
    lines = "Ash,Bir,1-0", "Ash,BYE,0-1"  # a bye without a point
    assert parse(table("white,black,result", *lines)).names == ("Ash", "Bir")


@pytest.mark.parametrize("points", ["WPts,LPts", "winner_points,loser_points", "w_score,l_score"])
def test_equal_ranking_points_are_no_draw(points):
    lines = "Ash,Bir,830,830", "Bir,Ced,830,700", "Ced,Ash,700,830"
    assert arcs(table(f"winner,loser,{points}", *lines)) == CYCLE
    lines = "Ash,Bir,2,2", "Bir,Ced,3,1", "Ced,Ash,1,0"
    assert offers(table(f"winner,loser,{points}", *lines), "may change who beat whom")


NOTED = "home,away,score,note\nAsh,Bir,3-0,{}\nBir,Ced,1-0,\nCed,Ash,1-0,\n"


@pytest.mark.parametrize("remark", ["awarded", "Forfeit", "w/o", "match awarded after a protest"])
def test_a_ruling_that_names_nobody_leaves_the_score(remark):
    assert arcs(NOTED.format(remark)) == CYCLE


@pytest.mark.parametrize(
    "remark", ["awarded to the visitors", "awarded 0-3", "home side forfeited", "Ash forfeits"]
)
def test_one_that_points_to_a_side_does_not(remark):
    assert offers(NOTED.format(remark), "another winner")


@pytest.mark.parametrize(
    ("old", "new"),
    [(rb"(?<=[</])x:", b"main:"), (rb"><x:([fv])", rb">\n  <x:\1"), (b"<x:v />", b"<x:v></x:v>")],
)
def test_a_formula_without_a_value_is_found_however_the_xml_is_written(old, new):
    source, changed = zipfile.ZipFile(FOLDER / "uncomputed_prefixed.xlsx"), io.BytesIO()
    with zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if "worksheets/" in name:
                part, found = re.subn(old, new, part)
                part = part.replace(b"xmlns:x=", b"xmlns:main=") if new == b"main:" else part
                assert found
            target.writestr(name, part)
    offers(changed.getvalue(), "no saved value")


@pytest.mark.parametrize(
    ("declared", "actual", "name"),
    [
        ("windows-1251", "cp1251", "Жук"),
        ("Shift_JIS", "shift_jis", "東京"),
        ("ISO-8859-1", "cp1252", "O’Neil"),
        ("ISO-8859-2", "utf-8", "Łódź"),
        ("made-up", "cp1252", "Zoë"),
    ],
)
def test_xml_is_in_the_encoding_that_it_declares(declared, actual, name):
    text = f"<?xml version='1.0' encoding='{declared}'?><graphml><graph><node id='{name}'/>"
    assert parse(f"{text}</graph></graphml>".encode(actual)).names == (name,)


VECTOR = "*Vector sizes\n*Vertices 5\n1\n2\n3\n4\n5\n"


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("partition_first.paj", "*Partition kinds", "% saved\n*PERMUTATION order"),
        ("partition_first.paj", "*Network", f"{VECTOR}*Network"),
        ("partition_first.paj", "5 2\n", f"5 2\n{VECTOR}"),
        ("comment_in_head.dot", "digraph /* spring */", "strict /* a */ digraph // b\n"),
        ("comment_in_head.dot", "league", '"a league"\n# 1\n'),
        ("comment_in_head.dot", "league", "<league>"),
        ("creator_line.gml", 'Creator "club"', 'Creator "a graph [" Version 2.1 Author "x"'),
        ("creator_line.gml", " graph [", "\nVersion 1 graph # here\n["),
        ("opening_comment.pgn", "{Spring cup}\n", "{ Spring\n[cup], 1-0 } {again}"),
        ("opening_comment.pgn", "{Spring cup}\n", "; saved\n{Spring: cup}\n\n"),
    ],
)
def test_a_format_is_known_past_its_opening_remarks(file, old, new):
    text = (FOLDER / file).read_text()
    assert old in text
    assert initials(parse(text.replace(old, new))) == "QR QS RS RT ST SU TQ TU UQ UR"


@pytest.mark.parametrize("names", ["WLD", "WLt", "stw", "wlk", "tfp"])
def test_nodes_may_be_called_as_results_are(names):
    for order, turns in product(permutations(names), product((1, -1), repeat=3)):
        games = [two[::turn] for two, turn in zip(combinations(order, 2), turns, strict=True)]
        for text in (
            table("", *map(" ".join, games)),
            table("winner,loser,observer", *(f"{a},{b},{order[0]}" for a, b in games)),
            table("home,away,winner", *(f"{min(two)},{max(two)},{two[0]}" for two in games)),
        ):
            assert arcs(text) == {*games}, text


GAMES = [("Ash", "Bir", 3, 1), ("Ced", "Bir", 0, 2), ("Ced", "Ash", 2, 1), ("Dam", "Ash", 0, 4)]
GAMES += [("Bir", "Dam", 1, 0), ("Dam", "Ced", 2, 5), ("Bir", "Ash", 1, 2)]
RANKS = {"Ash": 7, "Bir": 2, "Ced": 31, "Dam": 12}


@pytest.mark.parametrize("header", ["päivä,vuosi,kierros,koti,vieras,sija1,sija2,m1,m2", None])
def test_dates_rounds_and_ranks_are_not_offered_as_scores(header):
    lines = [
        f"2024031{i},{2023 + i % 2},{i // 2 + 1},{a},{b},{RANKS[a]},{RANKS[b]},{x},{y}"
        for i, (a, b, x, y) in enumerate(GAMES)
    ]
    text = table(header or "", *lines)
    found = offers(text)
    assert arcs(text, **found[0]) == {(a, b) if x > y else (b, a) for a, b, x, y in GAMES}
    used = {part.partition("=")[2] for offer in found for part in offer["columns"].split(",")}
    assert used == ({"koti", "vieras", "m1", "m2"} if header else {"4", "5", "8", "9"})
