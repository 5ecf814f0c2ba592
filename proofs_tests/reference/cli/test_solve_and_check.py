import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from proofs_tests.support import ROOT, TRIANGLE
from tfvs_checker.conformance.digraphs import sparse
from tfvs_checker.conformance.families import dressed
from tfvs_checker.formats.pace import write_pace

WEIGHTED = "3 3 10\n7/2 2\n4 3\n5 1\n"


def test_solve_is_a_pace_solver(cli):
    result = cli("solve", stdin=WEIGHTED)
    assert (result.code, result.out) == (0, "1\n")
    assert "read as PACE with weights: 3 nodes, 3 arcs" in result.err
    expected = {"nodes": ["1"], "weight": "7/2", "lower_bound": "7/2", "optimal": True}
    assert cli("solve --json", stdin=WEIGHTED).json.items() >= expected.items()


@pytest.mark.parametrize("name", ["c.json", "c.json.gz", "c.json.xz"])
@pytest.mark.parametrize("method", ["auto", "exact", "fast", "modified", "paper"])
def test_certificates_verify_and_repeat(cli, method, name):
    cli("generate random 11 --weights fractional -o g.gr")
    saved = set()
    for _ in range(2):
        assert cli(f"solve g.gr --method {method} --epsilon 1/2 --certificate {name}").code == 0
        saved.add(Path(name).read_bytes())
    assert len(saved) == 1
    assert cli(f"check g.gr --certificate {name} -k 2").code == 0


@pytest.mark.parametrize(
    ("solution", "flags", "code", "verdict"),
    [
        ("1\n", "--exact", 0, "verified"),
        ("2\n", "--exact", 1, "refuted"),
        ("2\n", "--ratio 8/7", 0, "verified"),
        ("2\n", "--ratio 1.14285714285714285714", 1, "refuted"),
        ("1\n2\n3\n", "", 0, "verified"),
        ("1\n2\n3\n", "-k 1", 1, "refuted"),
        ("", "", 1, "refuted"),
        ("2\n", "--certificate c", 1, "refuted"),
        ("2\n", "--certificate c -k 3", 0, "verified"),
    ],
)
def test_verdicts(cli, solution, flags, code, verdict):
    cli("solve g --certificate c", g=WEIGHTED)
    result = cli(f"check g s --json {flags}", s=solution)
    assert (result.code, result.json["verdict"]) == (code, verdict)
    assert result.json.keys() >= {"reason", "weight", "lower_bound", "basis"}


def test_limits_exit_3(cli):
    cli("generate random 90 -o g.gr")
    assert cli("solve g.gr --method paper -k 12 --time-limit 0.000001").code == 3
    cut = cli("solve g.gr --method exact --time-limit 0.000001 --certificate c")
    assert cut.code == 3
    assert cli("check g.gr --certificate c").code == 0
    assert cli("check g.gr s --exact --z3 --time-limit 0.000001", s=cut.out).code == 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_yields_the_best_set_so_far(cli, number):
    cli("generate random 200 -o g.gr")
    os.mkfifo("pipe")
    words = [sys.executable, "-m", "tfvs", "solve", "pipe", "--method", "exact"]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        Path("pipe").write_text(Path("g.gr").read_text())  # returns only once the solver is reading
        process.send_signal(number)
        out, err = process.communicate()
    assert process.returncode == 3
    assert "interrupted" in err
    assert cli("check g.gr s --ratio 3", s=out).code == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_piped_input_is_read(number):
    words = [sys.executable, "-m", "tfvs", "solve"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(
            b"% more than a pipe holds\n" * 100_000
        )  # returns once it is being read
        process.send_signal(number)
        assert process.communicate()[1] == b"undecided: interrupted\n"
    assert process.returncode == 3


def test_any_digraph_on_request(cli):
    games = "winner,loser\na,b\nb,c\nc,d\nd,a\n"
    for file in "square", "games.csv":
        refusal = cli(f"solve {file}", square="4 4 0\n2\n3\n4\n1\n", **{"games.csv": games})
        assert refusal.code == 2
        assert "--any-digraph" in refusal.err
        result = cli(f"solve {file} --any-digraph --json --certificate c")
        assert (result.code, result.json["weight"], result.json["optimal"]) == (0, "1", True)
        assert "the paper's guarantee does not apply" in result.err
    assert cli("check games.csv --certificate c --unmet no-arc").code == 0
    assert cli("draw square -o square.svg").code == 0
    assert "guarantee" not in cli("solve --any-digraph", stdin=TRIANGLE).err
    assert cli("solve square --any-digraph --method fast").code == 2


def test_auto_on_any_digraph_exits_0_only_within_its_ratio(cli):
    # A ring of 30 layers: every cycle is long, and one layer of three nodes must go.
    arcs = ((u, (u // 3 * 3 + 3 + i) % 90) for u in range(90) for i in range(3))
    result = cli("solve g --any-digraph --json", g="".join(f"{u} {v}\n" for u, v in arcs))
    assert (result.code, result.json["weight"], result.json["optimal"]) == (0, "3", True)
    hard = "".join(write_pace(dressed(sparse(400, Random(0), 4), "unit", True, Random(0))))
    cut = cli("solve g --any-digraph -k 99 --time-limit 0.000001 --json", g=hard)
    assert cut.code == 3
    assert Fraction(cut.json["ratio"]) > 2 + Fraction(1, 99)


def test_the_trace_shows_each_step(cli):
    err = cli("solve --method paper -k 1 --trace", stdin=WEIGHTED).err
    for step in "S = [1, 2, 3], δ = 7/2", "F₀: [1]", "colour class: [2, 3]", "M(a) = 2":
        assert step in err


def test_many_graphs_give_one_result_each(cli):
    lines = cli("solve --json", stdin=cli("generate all 5 --to gentourng").out).out.splitlines()
    assert sorted(json.loads(line)["weight"] for line in lines) == ["0"] + ["1"] * 8 + ["2"] * 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing", "missing: No such file"),
        ("solve path", "1 -> 2 -> 3"),
        ("solve g --certificate g", "an input too"),
        ("solve g --certificate no/c", "folder"),
        ("solve g -k 0", "at least 1"),
        ("check g", "nothing to check"),
        ("check g bad", "bad, line 2: unknown node '9'"),
        ("check g s --exact -k 3", "only one"),
        ("check g s --ratio 1/2", "at least 1"),
        ("check g --certificate s", "JSON object"),
        ("check - -", "standard input"),
        ("convert path --to lp", "not quasi-transitive"),
        ("generate paley 9", "prime"),
        ("generate random 99999999", "limit"),
        ("draw g -o g.jpg", ".svg or .png"),
        ("validate -- ./missing", "cannot run"),
        ("claims --only nothing", "no entry"),
    ],
)
def test_bad_input_exits_2(cli, line, message):
    result = cli(line, g=TRIANGLE, path="3 2 0\n2\n3\n\n", s="1\n", bad="1\n9\n")
    assert result.code == 2
    assert message in result.err
    assert Path("g").read_text() == TRIANGLE


def test_the_kernel_runs_with_nothing_installed(cli):
    cli("solve g --certificate c", g=TRIANGLE, other=WEIGHTED.replace("7/2", "1/2"))
    for instance, code in ("g", 0), ("other", 1), ("missing", 2):
        words = [sys.executable, "-S", "-m", "tfvs_checker", instance, "c"]
        assert subprocess.run(words, env={"PYTHONPATH": str(ROOT / "checker")}).returncode == code
