import re
from itertools import product

from hypothesis import given, settings

from proofs_tests.support import brute_force, solvable
from tfvs_checker.exact import common_denominator
from tfvs_checker.formats.models import write_lp, write_wcnf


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
