"""Nodes alone, against a listing of all runs."""

import json
from random import Random

import pytest

import tfvs
import tfvs.paper
from proofs_tests.runs import Listing, random_case
from proofs_tests.support import generated
from tfvs_checker.referee import search
from tfvs_checker.referee.loop import Loop
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm, mask
from tfvs_checker.referee.verdict import referee


@pytest.mark.parametrize(("relaxation", "ties"), [(False, 0), (True, -1), (True, 150)])
def test_the_search_finds_exactly_the_outputs_of_all_runs(monkeypatch, relaxation, ties):
    monkeypatch.setattr(search, "PLAIN_POSITIONS", -100 if relaxation else 10**9)
    monkeypatch.setattr(search, "TIE_POSITIONS", ties)
    rng, verdicts = Random(relaxation), []
    for _ in range(120):
        instance, algorithm = random_case(rng)
        listing = Listing(instance, algorithm)
        outputs = listing.outputs(instance.weights)
        assert {*Loop(Rules(instance, algorithm)).outputs()} == outputs
        feasible = sorted(listing.everything ^ kept for kept in listing.acyclic)
        others = rng.sample(feasible, min(len(feasible), 12))
        for answer in {*outputs, *others, 0, listing.everything}:
            report, run = referee(Rules(instance, algorithm), answer)
            assert report.verdict == ("verified" if answer in outputs else "refuted")
            assert run.output == answer if report else report.fault
            verdicts.append(bool(report))
    assert min(sum(verdicts), len(verdicts) - sum(verdicts)) > 250


def test_the_run_that_is_reported_is_a_run(cli):
    cli("generate random 12 --weights uniform -o g.gr")
    nodes = cli("solve g.gr --method modified -k 2").out
    report = cli("check g.gr - --algorithm modified -k 2 --json", stdin=nodes).json
    assert (report["verdict"], report["run"]["output"]) == ("verified", nodes.split())
    assert cli("check g.gr - --algorithm modified -k 2", stdin=json.dumps(report["run"])).code == 0


@pytest.mark.parametrize(
    ("answer", "line", "words"),
    [
        ([2, 3, 5], 19, "Under the original weights w it is a lightest one"),
        ([0, 1, 2, 3, 4], 8, "neither in F₀ nor needed"),
        ([2], 19, "survives"),
        ([0, 1, 2, 3], 19, "F′ would be {0, 1}"),
        ([0, 1, 4], 8, "can still be charged"),
    ],
)
def test_a_refutation_says_where_the_nearest_run_parts(answer, line, words):
    arcs = [*tfvs.paper.regular_cyclic_tournament(5).arcs, (5, 4), *((v, 5) for v in range(4))]
    instance = tfvs.Instance.from_arcs(
        arcs, nodes=range(6), weights=dict(enumerate([9, 9, 5, 5, 6, 2]))
    )
    report = tfvs.check(instance, answer, algorithm="paper", k=2)
    assert (report.verdict, report.fault.line) == ("refuted", line)
    assert words in report.reason and "guess" in report.remarks[0]


def test_past_the_budget_the_verdict_is_undecided(cli, monkeypatch):
    cli("generate random 40 --weights uniform -o g.gr")
    nodes = "\n".join(map(str, range(3, 41)))
    assert cli("check g.gr - --algorithm paper -k 2 --time-limit 0.01", stdin=nodes).code == 3
    monkeypatch.setattr("tfvs_checker.referee.budget.STEPS", 10_000)
    result = cli("check g.gr - --algorithm paper -k 2", stdin=nodes)
    assert (result.code, result.out.split(":")[0]) == (3, "undecided")


def test_many_tied_pairs_need_no_recursion(monkeypatch):
    pairs = tfvs.read([(v, v ^ 1) for v in range(1500)])
    all_but_one = pairs.nodes[1:]
    assert tfvs.check(pairs, all_but_one, algorithm="paper", k=2).verdict == "refuted"
    monkeypatch.setattr(search, "PLAIN_POSITIONS", -1500)
    monkeypatch.setattr(search, "TIE_POSITIONS", -1)
    monkeypatch.setattr("tfvs_checker.referee.budget.STEPS", 300_000)
    assert tfvs.check(pairs, all_but_one, algorithm="paper", k=2).verdict == "undecided"


def test_vectors_list_every_valid_output(cli):
    for line in cli("generate random 8 --weights small --count 5 --vectors -k 2").out.splitlines():
        vector = json.loads(line)
        instance = tfvs.Instance.from_arcs(
            vector["arcs"], nodes=vector["nodes"], weights=vector["weights"]
        )
        for name, outputs in vector["valid_outputs"].items():
            listed = {mask(instance.positions(nodes)) for nodes in outputs}
            assert listed == Listing(instance, Algorithm(name, 2)).outputs(instance.weights)
            assert vector["trace"][name]["output"] in outputs


@pytest.mark.parametrize("family", ["banded", "vertex-cover", "near-transitive"])
def test_a_run_of_real_size(family):
    """Its residual is past brute force, so the verdict rests on a certificate."""
    instance, algorithm = generated(family, 200, "uniform"), Algorithm("paper", 2)
    rules = Rules(instance, algorithm, lambda part: [tfvs.solve(part, method="exact").certificate])
    loop = Loop(rules)
    position = loop.start
    while nodes := loop.obstruction(position.remaining):
        position = loop.charged(position, nodes)
    run = loop.run(position, rules.optima.lightest(position.remaining, position.left))
    given = {key: run.as_json(instance.names)[key] for key in ("charges", "output")}
    assert tfvs.check(instance, given, algorithm="paper", k=2)
    assert referee(Rules(instance, algorithm), run)[0].verdict == "undecided"  # with no prover
    spare = next(name for name in instance.names if name not in given["output"])
    heavier = given | {"output": [*given["output"], spare]}
    assert tfvs.check(instance, heavier, algorithm="paper", k=2).fault.line == 19
    if given["charges"]:
        short = given | {"charges": given["charges"][:-1]}
        assert tfvs.check(instance, short, algorithm="paper", k=2).fault.line == 8


def test_the_command_takes_a_trace_and_names_a_key_at_fault(cli):
    cli("generate ties 9 --weights fractional -o g.gr")
    trace = cli("solve g.gr --method paper -k 2 --trace --json").json
    check = "check g.gr - --algorithm paper -k 2 --json"
    assert cli(check, stdin=json.dumps(trace)).code == 0
    trace["trace"]["charges"][0]["delta"] = "1000"
    result = cli(check, stdin=json.dumps(trace))
    assert (result.code, result.json["fault"]["algorithm"], result.json["fault"]["line"]) == (
        1,
        2,
        9,
    )
    del trace["trace"]["charges"][0]["delta"]
    result = cli(check, stdin=json.dumps(trace))
    assert result.code == 2 and "charges[0].delta" in result.err
    assert (
        cli(f"{check} --z3", stdin="1").code == cli("check g.gr --algorithm paper -k 2").code == 2
    )


def test_python_takes_a_solution_its_trace_or_its_nodes():
    instance = generated("random", 9, "uniform")
    answer = tfvs.solve(instance, method="paper", k=2)
    for given in answer, answer.trace, answer.nodes, answer.as_json():
        assert tfvs.check(instance, given, algorithm="paper", k=2)
    assert tfvs.check(instance, answer, algorithm="paper", k=3).fault.line == 8
    five = generated("cyclic", 5)
    assert (
        tfvs.check(five, tfvs.solve(five, method="exact"), algorithm="paper", k=2).fault.line == 8
    )
