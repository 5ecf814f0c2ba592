import csv
import json
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from proofs_tests.support import TRIANGLE, brute_force, parse
from tfvs import comparing
from tfvs.inputs.arguments import METHODS

WEIGHTED = "3 3 10\n7/2 2\n4 3\n5 1\n"


def rows(result):
    return {row["method"]: row for row in result.json["rows"]}


def test_each_row_is_what_solve_gives_against_the_optimum(cli):
    cli("generate random 11 --weights fractional --seed 4 --shuffle -o g.gr")
    best = brute_force(parse(Path("g.gr").read_text()))
    found = rows(cli("compare --family random --sizes 11 --weights fractional --seed 4 --json"))
    assert tuple(found) == METHODS
    for method, row in found.items():
        assert row["weight"] == cli(f"solve g.gr --method {method} --seed 4 --json").json["weight"]
        assert Fraction(row["optimum"]) == best
        assert (
            Fraction(row["ratio"]) == Fraction(row["weight"]) / best <= Fraction(row["guarantee"])
        )
    assert rows(cli("compare g.gr --methods fast -k 4 --json"))["fast"]["guarantee"] == "9/4"


def test_the_table_and_the_summary(cli):
    result = cli("compare --family cyclic --sizes 5,7 --methods exact,cai-2001")
    lines = [line.split() for line in result.out.splitlines()]
    assert result.code == 0 and "cyclic-unit-n7: 7 nodes, optimum 3\n" in result.out
    assert ["cai-2001", "5/2", "5", "1.667"] in [line[:4] for line in lines]
    assert lines[-1][:4] == ["cai-2001", "2", "2.084", "2.500"]


def test_it_goes_on_past_refusals_and_time_outs(cli):
    cli("generate random 45 -o g.gr")
    cli("generate ties 8 -o ties.gr")
    methods = "--methods paper,aprile-2023,auto -k 12"
    result = cli(f"compare ties.gr g.gr {methods} --time-limit 1e-4 --json")
    outcomes = [row["outcome"] for row in result.json["rows"]]
    assert result.code == 0 and outcomes[1:] == [
        "refused",
        "answered",
        *["timed out"] * 2,
        "answered",
    ]


def test_a_ratio_to_a_mere_bound_is_marked(cli):
    line = "compare --family random --sizes 150 --methods auto --time-limit 1e-4"
    assert "optimum between" in (out := cli(line).out) and "≤ " in out
    assert rows(cli(f"{line} --json"))["auto"]["optimum"] is None


def test_a_loop_is_for_our_own_methods_alone(cli):
    found = rows(cli("compare g --json", g="3 4 0\n1 2\n3\n1\n"))
    assert found["paper"]["optimum"] == "1" and found["cai-2001"]["note"].endswith("1 has a loop")


def test_auto_promises_nothing_where_the_paper_does_not(cli):
    found = rows(cli("compare g --json", g="4 4 0\n2\n3\n4\n1\n"))
    assert (found["auto"]["guarantee"], found["auto"]["ratio"]) == (None, "1")
    assert {row["outcome"] for m, row in found.items() if m not in ("auto", "exact")} == {"refused"}


@pytest.mark.parametrize(
    ("flags", "program", "code", "outcome", "said"),
    [
        ("", "print(2)", 0, "answered", "8/7"),
        ("--answer-from 0 --count-first", "print(1, 2)", 0, "answered", "10/7"),
        ("", "pass", 1, "failed", "survives"),
        ("", "print(9)", 1, "failed", "unknown node"),
        ("", "exit('oops')", 1, "failed", "oops"),
        ("", "exit(3)", 0, "refused", "gave up"),
        ("--send digraph6", "print(0)", 0, "refused", "cannot hold"),
        ("--time-limit 0.2", "import time; time.sleep(60)", 0, "timed out", "0.2 s"),
    ],
)
def test_the_users_solver(cli, flags, program, code, outcome, said):
    line = f"compare g --methods exact --json {flags} --"
    result = cli(line, sys.executable, "-c", program, g=WEIGHTED)
    row = rows(result)["your solver"]
    assert (result.code, row["outcome"]) == (code, outcome)
    assert said in (row["ratio"] or row["note"])


def test_an_answer_of_weight_where_none_is_needed(cli):
    line = "compare --family transitive --sizes 0,3 --methods auto -o p.png --"
    assert "∞" in cli(line, sys.executable, "-c", "input()[0] == '0' or print(1)").out


@pytest.mark.parametrize("name", ["=1+1", " @x;=2", "$\\frac$ <b>&", "a\n=b\x01"])
def test_names_stay_text_in_every_file(cli, name):
    result = cli("compare --json -o r.json -o r.csv -o r.svg", name, **{name: WEIGHTED})
    assert json.loads(Path("r.json").read_text()) == result.json
    assert result.json["rows"][0]["instance"] == name
    shown = name if name.isprintable() and name[0] != " " else json.dumps(name)
    assert shown in ElementTree.parse("r.svg").getroot().itertext()
    table = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    assert [row["method"] for row in table] == list(METHODS)
    assert table[0]["instance"] == (f"'{name}" if name.strip()[0] in "=@" else shown)
    assert (table[0]["weight"], table[0]["guarantee"]) == ("3.5", "2.33333333333334")


def test_an_interruption_keeps_the_finished_rows(cli, monkeypatch):
    solve = comparing.solve_instance

    def until_the_second(instance, method, *rest, **more):
        if instance.weighted and method == "exact":
            raise KeyboardInterrupt
        return solve(instance, method, *rest, **more)

    monkeypatch.setattr(comparing, "solve_instance", until_the_second)
    assert cli("compare a b -o r.json", a=TRIANGLE, b=WEIGHTED).code == 3
    saved = json.loads(Path("r.json").read_text())
    assert saved["interrupted"] and [row["instance"] for row in saved["rows"]] == ["a"] * len(
        METHODS
    ) + ["b"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "--family random"),
        ("g.json missing", "missing"),
        ("g.json --family random", "not both"),
        ("g.json --sizes 5", "for a --family"),
        ("--family random --sizes 5..9", "whole numbers"),
        ("--family cube", "must be one of"),
        ("g.json --methods cai", "cai-2001"),
        ("g.json -o r.pdf", "must end in"),
        ("g.json -o g.json", "an input too"),
        ("g.json -o nowhere/r.csv", "folder"),
        ("g.json --time-limit 0", "positive"),
        ("g.json --", "must follow"),
        ("g.json -- ./absent", "cannot run"),
        ("- -", "only one file"),
    ],
)
def test_bad_usage_is_refused_before_any_work(cli, line, cause):
    cli("generate cyclic 3 -o g.json")
    result = cli(f"compare {line}")
    assert (result.code, result.out) == (2, "") and cause in result.err
