"""Files that look plain and mean something else, beside those that mean what they say."""

import pytest

from proofs_tests.support import parse
from tfvs_checker.trusted.errors import InputError

CYCLE = {("Ash", "Bir"), ("Bir", "Ced"), ("Ced", "Ash")}
SCORED = 'home,away,score\nAsh,Bir,"{}"\nBir,Ced,2-0\nCed,Ash,1-0\n'
NOTED = "home,away,home_score,away_score,comment\nAsh,Bir,{}\nBir,Ced,2,0,\nCed,Ash,1,0,\n"
DECLARED = "winner,loser,comment\nAsh,Bir,{}\nBir,Ced,\nCed,Ash,\n"
RUNS = "team1,team2,team1_score,team2_score\nAsh,Bir,{}\nBir,Ced,1,0\nCed,Ash,1,0\n"
MATRIX = ",Ash,Bir,Ced\nAsh,,{},0\nBir,{},,1\nCed,1,0,\n"
REFUSED = {
    "may be one node": [
        "1 2,\n2 3,\n3 1\n",
        "1 -> 2,\n2 -> 3,\n3 -> 1\n",
        "source,target\n1,2;\n2,3;\n3,1;\n",
        "from to\n1: 2\n2: 3\n3: 1\n",
    ],
    "and other nodes": [
        "a -> b\nb -> c,d\nc -> a\n",
        "a -> b\nb -> c;d\nc -> a\n",
        "1 2\n2 3,4\n3 1\n",
        "1,2\n2,3 4\n3,1\n",
        "a b\nb {c,d}\nc a\n",
        "from\tto\na\tb\nb\td, c\nc\ta\n",
    ],
    "and a comment": [f"a,b\nb,c{rest}\nc,a\n" for rest in (" #x", " // x", "#x", " % x")],
    "runs and wickets": [RUNS.format(two) for two in ("180/9,170/2", "151/2,140", "9/181,2/171")],
    "fraction or two numbers": [MATRIX.format("1/3", "3/1"), MATRIX.format("181/9", "170/3")],
    "another winner": [
        *map(SCORED.format, ("0-1 (2-1 aet)", "4-6 (6-3) (6-2)", "6-7 (6-3, 6-2)")),
        *map(SCORED.format, ("1-1 SO", "1-1 (SO)", "0-1 (forfeit)")),
        *map(NOTED.format, ("0,1,awarded to Ash", "1,1,Ash win 4-3 on penalties")),
        *map(NOTED.format, ("0,1,Bir disqualified", "0,1,Ash won on aggregate")),
        DECLARED.format("later awarded to Bir"),
    ],
}


@pytest.mark.parametrize(("cause", "text"), [(c, t) for c in REFUSED for t in REFUSED[c]])
def test_a_second_meaning_is_refused(cause, text):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        *map(SCORED.format, ("2-1 (0-1)", "2-1 (a.e.t.)", "2-1 SO", "3-2 (1-0, 0-2, 2-0)")),
        SCORED.format("2-1 (25-20, 20-25, 15-9)"),
        *map(NOTED.format, ("3,0,awarded to Ash", "1,0,Bir won the toss", "1,0,two penalties")),
        *map(DECLARED.format, ("Walkover", "Bir won the first set")),
        RUNS.format("3/2,1/2"),
        *(MATRIX.format(*two) for two in (("2/3", "1/3"), ("3", "1/3"), ("4/6", "2/6"))),
        "Black,White,Result\nBir,Ash,1-0\nBir,Ced,0-1\nAsh,Ced,1-0\n",
    ],
)
def test_a_harmless_remark_or_fraction_is_read(text):
    assert set(parse(text).arcs()) == CYCLE


def test_a_draw_stands_beside_words_that_name_no_winner():
    assert set(parse(NOTED.format("1,1,Cup Winners Cup")).arcs()) == CYCLE | {("Bir", "Ash")}


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ('from,to\nMiami,Elm\nElm,"Miami, Ohio"\n', "Miami, Ohio"),
        ("from,to\nC,Go\nGo,C#\n", "C#"),
        ("from,to\nTeam,Team #2\nElm,Team\n", "Team #2"),
        ("0,0 0,1\n0,1 1,1\n1,1 0,0\n", "0,1"),
    ],
)
def test_a_label_may_hold_punctuation(text, label):
    assert label in parse(text, delimiter="," if "from" in text else "space").names


@pytest.mark.parametrize("text", ["1, 2,\n2, 3,\n3, 1\n", "1,2,\n2,3,\n3,1\n", "1;2;\n2;3\n3;1;"])
def test_some_rows_may_end_in_the_delimiter(text):
    assert list(parse(text).arcs()) == [("1", "2"), ("2", "3"), ("3", "1")]


@pytest.mark.parametrize(
    "text", ["Visitor,Score,Home\nAsh,5-3,Bir\n", "Away,Home,Score\nAsh,Bir,5-3\n"]
)
def test_a_score_beside_a_visitor_who_comes_first_is_offered_both_ways(text):
    with pytest.raises(InputError, match="its first number") as refusal:
        parse(text)
    readings = [list(parse(text, **offer).arcs()) for offer in refusal.value.offers]
    assert readings == [[("Ash", "Bir")], [("Bir", "Ash")]]


@pytest.mark.parametrize("cell", ["1/0", "x%"])
def test_a_bad_cell_is_quoted_once(cli, cell):
    result = cli("info --format wins", stdin=f",A,B\nA,0,{cell}\nB,1,0\n")
    assert result.code == 2 and result.err.count(f"'{cell.rstrip('%')}") == 1


def test_an_offer_may_settle_the_sheet_and_then_the_format(cli):
    network = '*Vertices 2\n*Arcs :1 "a"\n1 2 2\n*Arcs :2 "b"\n2 1 2\n'
    result = cli("info --min-lead 2", stdin=network)
    assert result.code == 2 and "--sheet a --format results" in result.err
