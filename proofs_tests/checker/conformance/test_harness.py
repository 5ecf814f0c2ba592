import io
import json
import re
import runpy
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import tfvs
from proofs_tests.faulty_solvers import FAULTY, exact, first_component_only, greedy, with_weights
from proofs_tests.support import ROOT, is_feedback_set, parse
from tfvs.views.description import kind_of
from tfvs_checker.conformance.corpus import corpus
from tfvs_checker.conformance.runner import case_text
from tfvs_checker.conformance.settings import Settings


@pytest.mark.parametrize("name", FAULTY)
def test_default_settings_catch_and_shrink(name):
    solver, claim, most = FAULTY[name]
    result = tfvs.validate(solver, **claim)
    assert result.verdict == "refuted"
    for failure in result.failures:
        instance = parse(failure.instance)
        assert len(instance.nodes) <= most
        assert is_feedback_set(instance, failure.better)
        assert tfvs.check(instance, certificate=failure.certificate, exact=True)
    with pytest.raises(AssertionError, match="refuted"):
        result.assert_passed()


@pytest.mark.parametrize("method", ["auto", "exact", "fast", "modified", "paper"])
def test_our_methods_pass_their_claims(method):
    result = tfvs.validate(
        lambda instance: tfvs.solve(instance, method=method, k=2),
        **{"exact": True} if method == "exact" else {"k": 2},
        **{"max_nodes": 12} if method in ("modified", "paper") else {},
        ties=True,
        fractional=True,
        quasi_transitive=True,
        cases=500,
    )
    result.assert_passed()
    assert result.cases == 500
    assert "does not prove" in result.reason


def test_the_igraph_adapter_is_wrong_on_nearly_equal_weights(monkeypatch):
    def adapter(instance):
        monkeypatch.setattr(sys, "stdin", io.StringIO(case_text(instance)))
        with redirect_stdout(io.StringIO()) as output:
            runpy.run_path(str(ROOT / "examples/igraph_solver.py"))
        return output.getvalue().split()

    (failure,) = tfvs.validate(adapter, exact=True).failures
    assert failure.kind == "ratio"
    weights = parse(failure.instance).weights
    assert min(weights) > 10**6


def test_the_climb_beats_the_corpus_and_repeats():
    plain, first, second = (
        tfvs.validate(greedy, max_nodes=12, search=s) for s in (False, True, True)
    )
    assert first == second
    assert first.worst_ratio > plain.worst_ratio > 1


@pytest.mark.parametrize(
    "options",
    [{}, {"unweighted": True}, {"ties": True}, {"quasi_transitive": True}, {"fractional": True}],
)
@pytest.mark.parametrize(("nodes", "heaviest"), [(0, 1), (4, 2), (10, 1000)])
def test_a_solver_is_sent_only_what_it_takes(options, nodes, heaviest):
    sent = []

    def spy(instance):
        sent.append(instance)
        return instance.nodes

    tfvs.validate(spy, max_nodes=nodes, max_weight=heaviest, cases=200, **options)
    tfvs.validate(spy, ratio=4, max_nodes=nodes, max_weight=heaviest, cases=50, **options)
    weights = {w for instance in sent for w in instance.weights} | {Fraction(1)}
    assert max(len(instance.nodes) for instance in sent) == nodes
    assert min(weights) >= 0 and max(weights) <= (1 if "unweighted" in options else heaviest)
    assert any(w.denominator > 1 for w in weights) == ("fractional" in options and nodes > 0)
    extra = {"ties": "tournament with ties", "quasi_transitive": "quasi-transitive"}
    assert {*map(kind_of, sent)} == {
        "tournament",
        *(extra[o] for o in options if o in extra and nodes),
    }


def test_hard_cases_have_large_optima():
    cases = corpus(Settings(unweighted=True, hard=True), 200, Random(0))
    assert max(tfvs.solve(case).weight for case in cases) > 30


def test_the_corpus_straddles_the_word_sizes():
    sizes = {len(case.nodes) for case in corpus(Settings(), 1800, Random(0))}
    assert sizes >= {0, 1, 2, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257}


@pytest.mark.parametrize(
    ("change", "bits"),
    [(lambda w: w % 2**64, 63), (lambda w: int(float(w)), 53), (lambda w: w % 2**32, 31)],
)
def test_a_fault_past_a_machine_word_is_named_and_the_run_goes_on(change, bits):
    options = {"exact": True, "cases": 500, "max_nodes": 12}
    result = tfvs.validate(with_weights(change), **options)
    assert (result.verdict, result.fails_past) == (
        "undecided" if bits == 63 else "refuted",
        2**bits,
    )
    assert f"only past 2^{bits}" in result.reason and result.cases > 400
    cap = int(Fraction(result.reason.split("--max-weight ")[1].split(";")[0]))
    assert tfvs.validate(with_weights(change), max_weight=cap, **options)


def test_turning_down_huge_weights_is_no_refutation_unless_they_were_asked_for():
    def careful(instance):
        if sum(instance.weights) >= 2**31:
            raise OverflowError
        return exact(instance)

    options = {"exact": True, "cases": 200, "max_nodes": 8}
    assert tfvs.validate(careful, **options).verdict == "undecided"
    assert tfvs.validate(careful, max_weight=10**20, **options).verdict == "refuted"


def test_a_fault_on_small_weights_is_found_behind_an_overflow():
    def solver(instance):
        return [] if sum(instance.weights) >= 2**63 else first_component_only(instance)

    result = tfvs.validate(solver, exact=True)
    assert result.fails_past is None and "--max-weight" not in str(result)
    assert len(parse(result.failures[0].instance).nodes) == 6


def test_with_no_claim_the_first_line_says_so():
    result = tfvs.validate(lambda instance: instance.nodes, cases=30)
    assert str(result).startswith("verified: only feasibility was tested")


def test_a_case_without_an_answer_does_not_hide_a_wrong_one_on_large_weights():
    def solver(instance):
        if len(instance.nodes) > 12:
            raise tfvs.LimitReached("too large")
        return with_weights(lambda w: w % 2**32)(instance)

    result = tfvs.validate(solver, exact=True, cases=300)
    assert (result.verdict, result.fails_past) == ("refuted", 2**31)
    assert [failure.kind for failure in result.unanswered] == ["slow"]


def test_a_certificate_as_the_answer_is_checked():
    def honest(case):
        return tfvs.solve(case, method="fast", k=2).certificate

    def boastful(case):
        proof = honest(case)
        return replace(proof, lower_bound=proof.lower_bound + 1) if proof.parts else proof

    tfvs.validate(honest, k=2, cases=60, max_nodes=12).assert_passed()
    (failure,) = tfvs.validate(boastful, cases=60, max_nodes=12).failures
    assert failure.kind == "certificate" and "the parts prove a lower bound" in failure.reason
    assert tfvs.validate(honest, exact=True, cases=60, max_nodes=12).failures[0].kind == "ratio"
    assert tfvs.validate(honest, algorithm="1", cases=9).failures[0].kind == "garbage"


def test_a_run_of_algorithm_2_is_no_answer_for_algorithm_1():
    def solver(case):
        return {"charges": [{"nodes": case.nodes, "delta": 1}], "output": case.nodes}

    assert tfvs.validate(solver, algorithm="1", cases=9).failures[0].kind == "garbage"


def test_a_printed_certificate_is_checked_and_its_failure_can_be_repeated(cli):
    proof = {"format": "tfvs-certificate", "version": 1, "ratio": "1", "parts": []}
    text = json.dumps(proof | {"solution": [], "lower_bound": "1"}, indent=1)
    result = cli("validate --max-nodes 2 --cases 3 --json -- cat proof", proof=text)
    assert (result.code, result.json["failures"][0]["kind"]) == (1, "certificate")
    (folder,) = Path("tfvs-failures").iterdir()
    line = (folder / "reproduce.sh").read_text().rpartition("| tfvs ")[2]
    assert cli(line, stdin=text).out.startswith("rejected: the parts prove a lower bound of 0")


def test_a_failure_shows_the_end_of_standard_error(cli):
    said = r"panicked at main.rs:7\n\033[1mout of bounds\nnote\n"
    panic = f"seq 100 >&2; printf '{said}' >&2; exit 101"
    result = cli("validate --max-nodes 2 --cases 3 -- sh -c", panic)
    assert "    100\n    panicked at main.rs:7\n    \\x1b[1mout of bounds\n    note\n" in result.out
    assert "    91\n" not in result.out
    (folder,) = Path("tfvs-failures").iterdir()
    assert (folder / "stderr.txt").read_text().startswith("1\n2\n")


def test_the_command_of_the_example_workflow_runs(cli):
    workflow = (ROOT / "examples/validate.yml").read_text()
    (line,) = re.findall(r"run: tfvs (validate .*) \$SOLVER", workflow)
    assert cli(line, "true").code == 1
    assert all(Path(name).exists() for name in workflow.rpartition("path: |")[2].split())
