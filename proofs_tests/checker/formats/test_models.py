import re
import shutil
import subprocess
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings

from proofs_tests.support import TRIANGLE, brute_force, solvable
from tfvs_checker.formats.models import write_lp, write_wcnf
from tfvs_checker.trusted.numbers import common_denominator


@settings(max_examples=40)
@given(solvable)
def test_both_models_have_the_optimum(instance):
    expected = brute_force(instance) * common_denominator(instance.weights)
    points = list(product((0, 1), repeat=len(instance.nodes)))

    header, *rows = (line.split() for line in write_wcnf(instance) if line[0] != "c")
    clauses = [[int(word) for word in row[:-1]] for row in rows]
    assert header[:4] == ["p", "wcnf", str(len(instance.nodes)), str(len(clauses))]
    assert expected == min(
        sum(w for w, *clause in clauses if not any(x[abs(v) - 1] == (v > 0) for v in clause))
        for x in points
    )

    text = "".join(write_lp(instance))
    costs = [int(cost) for cost in re.findall(r"^  \+ (\d+) x", text, re.MULTILINE)]
    covers = [re.findall(r"x(\d+)", line) for line in text.splitlines() if line.endswith(">= 1")]
    feasible = (x for x in points if all(any(x[int(v) - 1] for v in row) for row in covers))
    assert expected == min(sum(map(int.__mul__, costs, x)) for x in feasible)


def test_wcnf2022_has_no_header_and_marks_hard_clauses(cli):
    lines = cli("convert - --to wcnf2022", stdin="3 3 10\n1/2 2\n0 3\n2 1\n").out.splitlines()
    assert [line for line in lines if line[0] != "c"] == ["h 1 2 3 0", "1 -1 0", "4 -3 0"]


@pytest.mark.parametrize(
    ("format", "most"), [("lp", 2**53), ("wcnf", 2**63 - 2), ("wcnf2022", 2**63 - 2)]
)
def test_numbers_past_the_solvers_limits_bring_a_warning(cli, format, most):
    for total in most, most + 1:
        result = cli(f"convert - --to {format}", stdin=f"3 3 10\n{total - 2} 2\n1 3\n1 1\n")
        assert result.code == 0
        assert f"{total - 2} " in result.out
        assert ("warning" in result.err) == ("warning" in result.out) == (total > most)


def test_the_limit_applies_to_the_scaled_weights(cli):
    assert "2^53" in cli("convert - --to lp", stdin="3 3 10\n1e-16 2\n1 3\n1 1\n").err


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs GLPK")
@pytest.mark.parametrize(
    ("pace", "optimum"), [("0 0 0\n", 0), ("2 1 0\n2\n\n", 0), ("1 0 10\n0\n", 0), (TRIANGLE, 1)]
)
def test_glpk_solves_the_lp(cli, pace, optimum):
    cli("convert - m.lp", stdin=pace)
    subprocess.run(["glpsol", "--lp", "m.lp", "-o", "out"], check=True, capture_output=True)
    assert f"weight = {optimum} (MINimum)" in Path("out").read_text()
