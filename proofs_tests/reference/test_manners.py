"""What tfvs must leave alone: its caller's process, the terminal, and files when a stream fails."""

import json
import os
import subprocess
import sys
from pathlib import Path

import highspy
import matplotlib
import pytest

import tfvs
from proofs_tests.support import ROOT, TRIANGLE, generated
from tfvs.cli.terminal import tell

LEAGUE = ROOT / "examples/league.csv"
CONTROL = "a\x1b[31m\x9b\rb"


def shell(line):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    return subprocess.run(line, shell=True, capture_output=True, text=True, env=environment)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("solve g --certificate saved.json >&-", 2),
        ("solve g --certificate saved.json > /dev/full", 2),
        ("solve g --certificate saved.json 2>&- <&-", 0),
        ("solve g --certificate saved.json 2> /dev/full", 0),
        ("explain g --certificate saved.json >&-", 2),
        ("compare g --methods exact --json -o saved.json >&-", 2),
    ],
)
def test_files_are_saved_when_a_stream_is_closed_or_full(cli, line, code):
    Path("g").write_text(TRIANGLE)
    result = shell(f"tfvs {line}")
    assert result.returncode == code and "internal" not in result.stderr
    assert json.loads(Path("saved.json").read_text())
    assert line.startswith("compare") or cli("check g saved.json").code == 0


def test_the_answer_is_printed_when_the_certificate_cannot_be_saved(cli):
    result = cli("solve g --certificate /dev/full", g=TRIANGLE)
    assert (result.code, len(result.out.split())) == (2, 1)


def plain(text):
    return text.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("line", "content"),
    [
        ("solve", None),
        ("solve", "3 3 0\n9\n"),
        ("solve", "winner,loser\na,b\nb,c\n"),
        ("compare --methods exact", TRIANGLE),
        ("check g --certificate", "{}"),
        ("explain g -o", None),
    ],
)
def test_no_control_character_of_a_file_name_reaches_the_terminal(cli, line, content):
    if content:
        Path(CONTROL).write_text(content)
    result = cli(line, CONTROL, g=TRIANGLE)
    assert "[31m" in result.out + result.err and plain(result.out + result.err)


def test_nor_from_validate_or_the_kernel_alone(cli):
    Path(CONTROL).mkdir()
    Path(CONTROL, CONTROL).write_text(TRIANGLE)
    result = cli("validate --exact --cases 1 --instances", CONTROL, "--save", CONTROL, "--", "true")
    assert result.code == 1 and "[31m" in result.err and plain(result.out + result.err)
    words = [sys.executable, "-m", "tfvs_checker", CONTROL, "c"]
    said = subprocess.run(words, capture_output=True).stderr.decode()
    assert "[31m" in said and plain(said)


def test_whatever_goes_to_standard_error_is_escaped(capsys):
    tell(f"{CONTROL}\né")
    assert capsys.readouterr().err == "a\\x1b[31m\\x9b\\rb\né\n"


def test_an_offered_command_still_names_such_a_file(cli):
    Path(CONTROL).write_text("winner,loser\na,b\nb,c\n")
    offer = cli("solve", CONTROL).err.splitlines()[-1]
    assert shell(offer).returncode == 0


def test_drawing_leaves_matplotlib_as_it_was(tmp_path):
    code = (
        "import matplotlib, tfvs; before = dict(matplotlib.rcParams.copy())\n"
        f"tfvs.draw([('$a', '$b$'), ('$b$', '$a')], output={str(tmp_path / 'a.svg')!r})\n"
        "assert dict(matplotlib.rcParams.copy()) == before"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
    assert ">$b$</text>" in (tmp_path / "a.svg").read_text()
    with matplotlib.rc_context({"text.parse_math": True}):
        figure = tfvs.draw([("$\\no$", "b")])
        figure.savefig(tmp_path / "a.png")  # the label is not read as mathematics later either


def highs_runs_with(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVars(1, [0], [1])
    return highs.run() == highspy.HighsStatus.kOk


def test_the_caller_chooses_the_threads_of_highs_before_us_or_after():
    instance = generated("random", 12, "uniform")
    highspy.Highs.resetGlobalScheduler(True)
    try:
        first = tfvs.solve(instance, method="mnich-2016")
        assert highs_runs_with(3)
        assert tfvs.solve(instance, method="mnich-2016") == first
        assert highs_runs_with(3) and not highs_runs_with(2)  # their pool is still there
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_where_highs_cannot_be_loaded_the_cause_is_named(tmp_path):
    (tmp_path / "highspy.py").write_text("raise ImportError('undefined symbol: _ZN5Highs')")
    code = (
        "import tfvs\n"
        "ring = [(v, (v + step) % 300) for v in range(300) for step in (1, 7)]\n"
        "assert tfvs.solve([(0, 1), (1, 2), (2, 0)]).optimal\n"
        "try: tfvs.solve(ring, any_digraph=True)\n"
        "except tfvs.TfvsError as error: print(error)"
    )
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert "OR-Tools" in said and "undefined symbol" in said
