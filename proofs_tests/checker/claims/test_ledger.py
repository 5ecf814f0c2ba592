import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import z3

from proofs_tests.support import ROOT
from tfvs.implementation import Reference
from tfvs_checker.claims import ledger

ENTRIES = ledger.entries(Reference(), deep=True)


def test_the_whole_ledger_holds_and_covers_the_paper(cli):
    result = cli("claims --json --cvc5 --smtlib smt")
    claims = result.json["claims"]
    assert result.code == 0
    assert all(claim["holds"] and claim["scope"] for claim in claims)
    assert sum(claim["strength"] == "proved" for claim in claims) >= 8
    assert sum(bool(claim["cvc5"]) for claim in claims) >= 8
    named = re.findall(r"(?:Theorem|Corollary|Proposition|Lemma|Remark) \d+", result.out)
    assert len(set(named)) == 13
    solver = z3.Solver()
    solver.from_file(str(Path("smt/prefix-lemma.goal-1.smt2")))
    assert solver.check() == z3.unsat


def test_the_docs_are_generated_from_the_code():
    assert (ROOT / "docs/ledger.md").read_text().endswith(ledger.markdown(ENTRIES))


@pytest.mark.parametrize(
    ("module", "function", "fault", "entry"),
    [
        ("algorithm1", "prefix_length", lambda f: lambda *a: f(*a) + 1, "algorithm-1"),
        ("algorithm1", "prefix_length", lambda f: lambda *a: max(f(*a) - 1, 0), "algorithm-1"),
        ("lemma8", "prefix_length", lambda f: lambda *a: f(*a) + 1, "recurrence-all-weights"),
        ("family", "needs_deletions", lambda f: lambda t, s, k: f(t, s, k - 1), "algorithm-2"),
        ("family", "needs_deletions", lambda f: lambda t, s, k: f(t, s, k + 1), "algorithm-2"),
        ("family", "needs_deletions", lambda f: lambda t, s, k: f(t, s, k + 1), "ratio-attained"),
    ],
)
def test_a_broken_reference_turns_it_red(cli, monkeypatch, module, function, fault, entry):
    module = sys.modules[f"tfvs.paper.{module}"]
    monkeypatch.setattr(module, function, fault(getattr(module, function)))
    result = cli(f"claims --only {entry}")
    assert result.code == 1
    assert "FAILS" in result.out


@pytest.mark.parametrize(
    "change",
    [
        {"goals": [lambda: None]},
        {"controls": [lambda: None]},
        {"controls": [lambda: True]},
        {"controls": []},
    ],
)
def test_unknown_and_vacuous_never_pass(change):
    assert not ledger.run(replace(ENTRIES[0], **change)).holds


@pytest.mark.parametrize("family", ["transitive 9", "banded 200", "cyclic 33", "random 300"])
def test_claims_on_a_users_tournament(cli, family):
    cli(f"generate {family} --shuffle -o g.gr")
    result = cli("claims g.gr --json")
    assert (result.code, len(result.json["claims"])) == (0, 6)
