"""Results as people publish them: each reads rightly, or is refused with its true cause."""

import csv
import re

import pytest

import tfvs
from proofs_tests.layouts import fate, keywords
from proofs_tests.support import ROOT, parse
from tfvs_checker.__main__ import main
from tfvs_checker.trusted.errors import InputError

FOLDER = ROOT / "proofs_tests" / "samples" / "reading"
EXPECTED = list(
    csv.DictReader((FOLDER / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")
)
CAUSES = {
    "one_word.txt": "line 1: it holds no graph: 'hello'",
    "header_only.csv": "a header and no arcs",
    "case_slip.csv": "'Quill' and 'quill'",
    "matrix_bad_cell.csv": "line 4: in column 'Tansy', 'l' is not a number",
    "undirected.gml": "undirected",
    "shootout.csv": "line 2: in column 'pens', '4-3' is ambiguous",
    "weighted.mtx": "are in a cycle as arcs, and not as wins",
    "relations.net": "the relations 'beats', 'trains with'",
    "league.tgf": "TGF, which tfvs does not read: export GraphML",
    "league.lgl": "LGL, which tfvs does not read: export GraphML",
    "uncomputed.xlsx": "has no saved value",
    "uncomputed_prefixed.xlsx": "has no saved value",
    "second_leg.csv": "line 2: in column 'hpen', '5' is ambiguous",
}


def initials(instance):
    """Nodes without labels are Q, R, S, T and U, in order."""
    letters = {
        name: letter if name.isdigit() else name[0]
        for name, letter in zip(instance.names, "QRSTUVWXYZ", strict=False)
    }
    return " ".join(sorted(letters[str(u)] + letters[str(v)] for u, v in instance.arcs()))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_samples(row):
    file, options = FOLDER / row["file"], keywords(row["options"].removesuffix("-"))
    if row["need"] == "refuse":
        with pytest.raises(InputError, match=CAUSES[row["file"]]):
            tfvs.read(file)
        return
    if row["need"] != "either":
        instance = tfvs.read(file, **options)
        assert initials(instance) == row["arcs"]
        assert tfvs.read(file, **keywords(instance.options)) == instance
    if row["need"] != "read":
        try:
            readings = [tfvs.read(file)]
        except InputError as error:
            if row["file"] in CAUSES:
                assert CAUSES[row["file"]] in str(error)
                return
            readings = [
                tfvs.read(file, **offer)
                for offer in error.offers[: 1 if row in EXPECTED[-18:] else 2]
            ]
        assert row["arcs"] in map(initials, readings)


def rows(header, *lines):
    return "\n".join([header, *lines]) + "\n"


# In each, Q beats R, R beats S, and S beats Q.
CYCLES = {
    "football-data": rows(
        "Div,Date,Time,HomeTeam,AwayTeam,FTHG,FTAG,FTR,HTHG,HTAG,HTR,HS,AS,B365H,B365D,B365A",
        "E0,11/08/23,20:00,Q,R,2,1,H,0,1,A,6,17,8,5.5,1.33",
        "E0,12/08/23,12:30,S,R,0,3,A,0,0,D,15,6,1.18,7,15,,",
        "E0,12/08/23,15:00,S,Q,1,0,H,0,0,D,14,16,2.7,3.4,2.55",
        "E0,13/08/23,15:00,Q,S,1,1,D,1,0,H,9,9,2.1,3.4,3.5",
        ",,,,,,,,,,,,,,,",
    ),
    "ATP": rows(
        "tourney_id,draw_size,match_num,winner_name,winner_id,winner_hand,loser_name,loser_id,"
        "loser_hand,score,best_of,round,minutes,w_ace,l_ace,winner_rank_points,loser_rank_points",
        "2019-1,32,300,Q,104,R,R,105,L,6-4 3-6 7-6(5),3,F,124,3,3,100,900",
        "2019-1,32,299,R,105,L,S,106,R,3-6 RET,3,SF,40,0,5,900,900",
        "2019-2,64,271,S,106,R,Q,104,R,W/O,5,R32,,,,900,100",
        "2019-2,64,272,R,105,L,Q,104,R,6-1 6-1,3,QF,60,1,2,900,100",
        "2019-2,64,273,Q,104,R,R,105,L,6-1 6-1,3,QF,60,1,2,900,100",
    ),
    "one-hot battles": rows(
        "id,model_a,model_b,prompt,winner_model_a,winner_model_b,winner_tie",
        '1,Q,R,"[""Why, then?""]",1,0,0',
        "2,S,R,hi,0,1,0",
        "3,S,Q,hi,1,0,0",
        "4,S,Q,hi,0,0,1",
    ),
    "both bad": rows(
        "model_a,model_b,winner", "Q,R,model_a", "S,R,model_b", "Q,S,model_b", "Q,S,tie (bothbad)"
    ),
    "extra time": rows("Home;Score;Away", "Q;2-1 (aet);R", "S;0 : 3 (0:1);R", "S;1–0 a.e.t.;Q"),
    "fixtures to come": rows(
        "Home,Away,Result", "Q,R,2 - 1", "R,S,1 - 0", "Q,S,0 - 4", "R,Q,", "T,Q,P-P"
    ),
    "scores to come": rows(
        "home,away,home_goals,away_goals", "Q,R,2.0,1.0", "R,S,1,0", "Q,S,0,4", "R,Q,NA,NA"
    ),
    "half time first": rows("Team 1,HT,FT,Team 2", "Q,0-1,2-1,R", "R,0-0,1-0,S", "Q,1-0,1-2,S"),
    "basketball": rows(
        "Date,Visitor/Neutral,Visitor PTS,Home/Neutral,Home PTS",
        "x,R,99,Q,101",
        "x,R,120,S,98",
        "x,Q,9,S,10",
    ),
    "two columns of points": rows(
        "Date,Visitor,PTS,Home,PTS", "x,R,99,Q,101", "x,R,120,S,98", "x,Q,9,S,10"
    ),
    "cricket": rows(
        "team1,team2,toss_winner,result,winner",
        "Q,R,R,runs,Q",
        "R,S,R,wickets,R",
        "Q,S,Q,runs,S",
        "Q,S,Q,no result,NA",
    ),
    "lichess": rows(
        "white_id,black_id,victory_status,winner",
        "Q,R,mate,white",
        "S,R,resign,black",
        "S,Q,mate,white",
        "S,Q,draw,draw",
    ),
    "game log": rows("Team,Opp,Result", "Q,R,W 3-1", "S,R,L 0-2", "Q,S,L 2-1"),
    "pools": rows("Home,Away,Result", "Q,R,1", "S,R,2", "S,Q,1", "Q,S,X"),
    "a side's flag": rows("home,away,away_win", "Q,R,0", "S,R,1", "Q,S,1"),
    "points for the first": rows("white,black,score", "Q,R,1", "S,R,0", "S,Q,1", "Q,S,0.5"),
    "margin": rows("home,away,goal_diff", "Q,R,2", "S,R,-1", "Q,S,−3"),
    "rate": rows("model,opponent,win rate", "Q,R,62%", "S,R,10%", "Q,S,49.5%"),
    "counted outcomes": rows("a,b,winner,count", "Q,R,a,3", "Q,R,b,2", "R,S,a,1", "Q,S,b,1"),
    "joined files": rows("winner,loser", "Q,R", "winner,loser", "R,S", "S,Q"),
    "Markdown": rows(
        "| Home | Away | Score |",
        "|---|---|---|",
        "| Q | R | 1-0 |",
        "| S | R | 0-1 |",
        "| S | Q | 1-0 |",
    ),
    "SNAP": rows(
        "# Directed graph: x.txt",
        "# Nodes: 3 Edges: 3",
        "# FromNodeId\tToNodeId",
        "Q\tR",
        "R\tS",
        "S\tQ",
    ),
    "a header in a comment": rows("# target source", "R Q", "S R", "Q S"),
    "arrows": rows("Q -> R", "R -> S", "S -> Q"),
    "a list in Python": "[('Q', 'R'), ('R', 'S'),\n ('S', 'Q')]",
    "weights that change nothing": rows(
        "Source,Target,Type,Weight", "Q,R,Directed,2", "R,S,Directed,1", "S,Q,Directed,7"
    ),
    "records": '[{"loser": "R", "winner": "Q"},'
    '{"winner": "R", "loser": "S"}, {"winner": "S", "loser": "Q"}]',
    "openfootball": """{"name": "Cup", "matches": [
        {"team1": "Q", "team2": "R", "score": {"ht": [0, 1], "ft": [2, 1]}},
        {"team1": "S", "team2": "R", "score": {"ft": [0, 1]}},
        {"team1": "S", "team2": "Q", "score": {"ft": [1, 0]}},
        {"team1": "R", "team2": "Q"}]}""",
    "numbered crosstable": rows(
        "No,Player,Elo,1,2,3,Pts", "1,Q,2700,*,1,0,1", "2,R,2650,0,*,1,1", "3,S,2600,1,0,*,1"
    ),
    "crosstable by start number": rows(
        "Rk,SNo,Name,1,2,3", "1,2,Q,0,X,1", "2,3,R,1,0,X", "3,1,S,X,1,0"
    ),
    "ranked crosstable": rows(
        "Rank,Player,Q,R,S,Total", "1,Q,X,1½,½,2", "2,R,½,X,2,2½", "3,S,1½,0,X,1½"
    ),
    "games run together": rows("Player,Q,R,S", "Q,**,1½,0½", "R,0½,**,11", "S,1½,00,**"),
    "pasted crosstable": rows(
        "#\tPlayer\t1\t2\t3", "1\tQ\tX\t1\t0", "2\tR\t0\tX\t1", "3\tS\t1\t0\tX"
    ),
    "letters": rows(",Q,R,S", "Q,,W,L", "R,L,,W", "S,W,L,"),
    "grid of scores": rows(
        "Home \\ Away,QUI,ROO,SAB", "Quill,—,2–1,0–1", "Rook,1–1,—,3–0", "Sable,,0–0,—"
    ),
    "losers in the rows": rows("loser,Q,R,S", "Q,0,1,3", "R,2,0,0", "S,1,4,0"),
    "a printed cross-tabulation": rows(
        "loser   Q  R  S", "winner", "Q  0  2  1", "R  1  0  4", "S  3  0  0"
    ),
    "totals in another language": rows(
        ";Q;R;S;Yht", "Q;0;3;1;4", "R;1;0;3;4", "S;3;1;0;4", "Yht;4;4;4;12"
    ),
    "percentages without a sign": rows(",Q,R,S", "Q,50,60,45", "R,40,50,70", "S,55,30,50"),
    "wrapped rows": rows("A test of 1975", "3", "0 5 1 2 0", "7 4 3 0"),
    "PrefLib with gaps": rows(
        "# NUMBER ALTERNATIVES: 3",
        "# ALTERNATIVE NAME 2: Q",
        "# ALTERNATIVE NAME 5: R",
        "# ALTERNATIVE NAME 11: S",
        "1: 2,5",
        "1: 5,11",
        "1: 11,2",
    ),
    "older PrefLib with ties": rows(
        "3", "1,Q ", "2,R ", "3,S ", "4,4,4", "1,1,2", "1,2,3", "1,3,1", "1,{1,2,3}"
    ),
    "PGN with remarks": "".join(
        f'[White "{a}"]\n[Black "{b}"]\n[Result "{result}"]\n\ne4 {{ 0-1 [%c] }} {result}\n\n'
        for a, b, result in [
            ("Q", "R", "1-0"),
            ("S", "R", "0-1"),
            ("S", "Q", "1-0"),
            ("R", "Q", "*"),
        ]
    ),
}


@pytest.mark.parametrize("kind", CYCLES)
def test_a_plain_header_needs_no_option(kind):
    instance = parse(CYCLES[kind])
    assert initials(instance) == "QR RS SQ"
    assert parse(CYCLES[kind], **keywords(instance.options)) == instance


DOUBTS = {
    "'7' has no column": rows("winner,2,5,All", "2,0,1,1", "5,1,0,1", "7,1,1,2"),
    "'White' has no row": rows("winner,Left,Right,White,All", "Left,0,1,1,2", "Right,1,0,1,2"),
    "line 2: in column 'S', '0.2' is ambiguous": rows(",R,S", "Q,0.7,0.2", "R,,0.9"),
    "different digraphs": rows("winner,A,B", "B,1,0", "D,1,3"),
    "line 3: in column 'g1', '1'": rows("winner,loser,g1,g2", "Q,R,2,1", "R,S,1,1"),
    "line 3: in column 'event', 'loss'": rows("winner,loser,event", "Q,R,win", "R,S,loss"),
    "line 3: in column 'rating', '-1'": rows("source,target,rating", "Q,R,1", "R,S,-1"),
    "line 3: in column 'wins', '1'": rows("source,target,wins,games", "Q,R,2,3", "R,S,1,5"),
    "line 2: in column 'home_pens', '4'": rows(
        "home,away,hg,ag,home_pens,away_pens", "Q,R,1,1,4,3", "R,S,1,0,,"
    ),
    "no header to say": rows("Q 2-1 R", "R 1-0 S", "Q 0-3 S"),
    "line 2: in column 'Score', '1-1 (4-3 pens)'": rows("Home,Away,Score", "Q,R,1-1 (4-3 pens)"),
    "line 3: in column 'status', 'Abandoned'": rows(
        "home,away,score,status", "Q,R,1-0,FT", "R,Q,2-0,Abandoned"
    ),
    "line 2: in column 'FTR', 'A'": rows("HomeTeam,AwayTeam,FTHG,FTAG,FTR", "Q,R,1,0,A"),
    "line 3: in column 'home_score', 'two' is no number": rows(
        "home,away,home_score,away_score", "Q,R,1,0", "R,Q,two,1"
    ),
    "line 2: in column 'away_score', '' is no number": rows(
        "home,away,home_score,away_score", "Q,R,1,"
    ),
    "line 4: in column 'winner', 'T'": rows(
        "player1,player2,winner", "Q,R,Q", "R,S,R", "Q,S,T", "T,S,T"
    ),
    "line 3: in column 'remark', 'draw'": rows("winner,loser,remark", "Q,R,", "R,S,draw"),
    "line 3: in column 'tasapeli', 'TRUE'": rows("winner,loser,tasapeli", "Q,R,FALSE", "R,S,TRUE"),
    "line 3: in column 'score', '1-1'": rows("winner,loser,score", "Q,R,2-1", "R,S,1-1"),
    "line 3: in column 'x', '-1'": rows("source,target,x", "Q,R,1", "R,S,-1"),
    "no column plainly says who won": rows("date,home,away", "2024-01-01,Q,R", "2024-01-02,R,S"),
    "(column 'label' has '0')": rows("model_a,model_b,label", "Q,R,0", "R,S,1"),
    "they do not say who won": rows(",häviäjä,voittaja", "0,Q,R", "1,R,S"),
    "line 2: in column 'won', '7'": rows(
        "player,opponent,won,lost", "Q,R,7,0", "Q,R,0,1", "Q,R,0,2"
    ),
    "'Q' goes with both '1' and '3'": rows(
        "winner_name,loser_name,winner_id,loser_id", "Q,R,1,2", "R,Q,2,3"
    ),
    "'Undirected'": rows("Source,Target,Type", "Q,R,Undirected"),
    "edges have no direction": rows("# Undirected graph: x.txt", "1 2", "2 3"),
    "announces 3 edges, and there are 2": rows("# Nodes: 3 Edges: 3", "1 2", "2 3"),
    "'a' and 'A'": rows("a,b", "b,c", "c,A"),
    "'Sable' has no column, and may be 'Sabel'": rows(
        ",Q,R,Sabel", "Q,0,1,0", "R,0,0,1", "Sable,1,0,0"
    ),
    "'Vahvuus' has no row": rows(",Q,R,S,Vahvuus", "Q,0,1,0,2100", "R,0,0,1,1900", "S,1,0,0,1800"),
    "line 2: in column 'S', '0' is ambiguous": rows(",Q,R,S", "Q,,1,0", "R,,,1", "S,,,"),
    "line 2: in column 'S', '0.3' is ambiguous": rows(
        ",Q,R,S", "Q,0,0.6,0.3", "R,0,0,0.9", "S,0,0,0"
    ),
    "line 2: in column 3, 'I' is not": rows("0 1 1 0", "0 0 I 1", "0 0 0 1", "1 0 0 0"),
    "the size is given as 4": rows("4", "0 1 0", "0 0 1", "1 0 0"),
    "quotation mark runs on to line 3": rows("winner,loser", 'Q,"R', 'R,S"', "S,Q"),
    "moves end in 0-1": '[White "Q"]\n[Black "R"]\n[Result "1-0"]\n1. e4 0-1\n',
}


@pytest.mark.parametrize("cause", DOUBTS)
def test_a_refusal_has_the_true_cause_and_options_that_work(cause):
    with pytest.raises(InputError, match=re.escape(cause)) as caught:
        parse(DOUBTS[cause], unmet="no-arc")
    for options in caught.value.offers:
        assert parse(DOUBTS[cause], **{"unmet": "no-arc", **options}).nodes


@pytest.mark.parametrize(
    "text",
    [
        *("hello", "hello\nworld", "Not Found", "404: Not Found", "x", "-", "NA", "5", "a,b,c"),
        *("home,away,score", "Sieger;Verlierer", ",a,b", ",a,b\na,,\nb,,", "# nothing", "%"),
        *("[]", "[[]]", "{}", '{"arcs": []}', '{"error": "no access"}', "digraph {}", "()"),
        *("<html><body>Moved</body></html>", "<?xml version='1.0'?><a/>", "graph [ directed 1 ]"),
        *("home,away,score\nQ,R,\n", "version https://example.org/spec\noid sha256:ab\nsize 12"),
    ],
)
def test_text_without_an_arc_or_a_count_is_no_instance(text):
    for options in {}, {"unmet": "tie"}:
        with pytest.raises(InputError):
            parse(text, **options)


@pytest.mark.parametrize("start", range(0, 1200, 300))
def test_random_games_under_random_layouts(start):
    fates = {seed: fate(seed) for seed in range(start, start + 300)}
    assert {seed: end for seed, end in fates.items() if end.startswith("misread")} == {}
    assert [*fates.values()].count("read") > 150
    assert [*fates.values()].count("refused") < 15


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("3 3 0\n2\n3\n1\n", {"format": "pace", "delimiter": ","}, "--delimiter , does not fit"),
        ("digraph {a -> b}", {"sheet": "x"}, "--sheet x does not fit"),
        ('{"arcs": [[1, 2]]}', {"columns": "from=1,to=2"}, "does not fit a JSON instance"),
        ("a,b\nb,c\n", {"columns": "winner=1"}, "ROLE=COLUMN"),
        ("a,b\nb,c\n", {"columns": "winner=1,loser=1"}, "two roles"),
        ("x,y\nb,c\n", {"columns": "winner=x,loser=z"}, "no column 'z': the columns are 'x', 'y'"),
        ("a,b\nb,c\n", {"delimiter": "ab"}, "one character"),
        ("winner,loser\na,b\nb,c\n", {}, "1 pair never met"),
    ],
)
def test_an_option_is_obeyed_or_refused(text, options, message):
    with pytest.raises(InputError, match=message):
        parse(text, **options)


def test_nodes_may_have_the_names_of_sides():
    assert parse(rows("A,B,C", "0,1,0", "0,0,1", "1,0,0")).out == (2, 4, 1)
    assert parse(rows(",Home,Away,Bye", "Home,0,1,0", "Away,0,0,1", "Bye,1,0,0")).out == (2, 4, 1)


def test_the_report_names_all_that_was_passed_over():
    report = parse(CYCLES["football-data"]).reading
    assert all(f"'{name}'" in report for name in ("Div", "Time", "HTHG", "FTR", "B365A"))
    assert "2 rows without a result" in parse(CYCLES["fixtures to come"]).reading
    assert "left uncompared" in parse(CYCLES["PrefLib with gaps"]).reading
    assert "left uncompared" not in tfvs.read(FOLDER / "old_preflib.soc").reading
    assert "'a' and 'A' kept apart" in parse("a,A\nA,b\n").reading
    assert "'\\xe9' and 'e\\u0301' kept apart" in parse("é,b\nb,e\u0301\n", format="arcs").reading


def test_from_a_results_file_to_a_verified_certificate(cli, tmp_path):
    assert cli("solve g --certificate c", g=CYCLES["football-data"]).code == 0
    result = cli("check g --certificate c")
    assert (result.code, result.out[:8]) == (0, "verified")
    options = cli("check g --certificate c --json").json["reading"].split("options: ")[1].split()
    assert main([str(tmp_path / "g"), str(tmp_path / "c"), *options])[0] == 0
    turned = ["--columns", "a=HomeTeam,b=AwayTeam,score_a=HTHG,score_b=HTAG"]
    assert "3 nodes, 4 arcs" in main([str(tmp_path / "g"), str(tmp_path / "c"), *turned])[1]
    assert main([str(tmp_path / "g")])[0] == 2
