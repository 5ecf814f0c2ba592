"""`validate --algorithm`, on implementations that are right and on those with one fault."""

import shlex
import subprocess
import sys
from functools import partial
from pathlib import Path
from random import Random

import pytest

import tfvs
from proofs_tests import plain_implementation
from proofs_tests.implementations import RIGHT, WRONG, Wrong
from proofs_tests.support import parse
from tfvs_checker.conformance.run_cases import run_cases
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.referee.lines import DEMANDS
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.cycles import short_cycles


def place(algorithm, line):
    return f"{algorithm}.{line}"


def nodes_of(solver):
    return lambda instance: solver(instance)["nodes"]


def test_every_line_that_can_have_a_fault_has_one():
    lines = {place(algorithm, line) for algorithm in DEMANDS for line in DEMANDS[algorithm]}
    assert {wrong.place for wrong in WRONG.values()} == lines


@pytest.mark.parametrize("name", WRONG)
def test_a_run_is_refuted_at_its_line(name):
    wrong = WRONG[name]
    (failure,) = tfvs.validate(wrong.solver(k=2), algorithm="paper", k=2).failures
    fault, instance = failure.fault, parse(failure.instance)
    assert len(instance.nodes) <= 6
    assert place(fault.algorithm, fault.line) == (wrong.named or wrong.place)
    assert not wrong.named or wrong.place in [place(*each) for each in fault.suspects]
    assert tfvs.check(instance, failure.right_run, algorithm="paper", k=2)


@pytest.mark.parametrize("name", [name for name in WRONG if WRONG[name].seen])
def test_nodes_alone_are_refuted(name):
    """They cannot show a line: a δ that is too large removes all of S, as a wrong line 13 does."""
    wrong = WRONG[name]
    (failure,) = tfvs.validate(nodes_of(wrong.solver(k=2)), algorithm="paper", k=2).failures
    assert len(parse(failure.instance).nodes) <= 6
    named = [place(*each) for each in [(2, failure.fault.line), *failure.fault.suspects]]
    assert (wrong.place if wrong.place[0] == "2" else "2.19") in named


@pytest.mark.parametrize("name", RIGHT)
@pytest.mark.parametrize("seed", range(10))
def test_a_right_implementation_passes(name, seed):
    """The seeds also take turns at the two forms, both algorithms, k and the classes of digraph."""
    k, modified, general = (2, 2, 3, 1, 2)[seed % 5], seed % 3 == 0, seed >= 6
    solver = partial(plain_implementation.solve, k=k, modified=modified, **RIGHT[name])
    result = tfvs.validate(
        nodes_of(solver) if seed % 2 else solver,
        algorithm="modified" if modified else "paper",
        k=k,
        seed=seed,
        cases=60,
        **dict.fromkeys(["ties", "quasi_transitive", "fractional"], general),
    )
    result.assert_passed()
    assert result.cases == 60 and result.phases["charge"]


@pytest.mark.parametrize("method", ["paper", "modified"])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_our_methods_pass_and_reach_every_phase(method, k):
    options = {"ties": True, "quasi_transitive": True, "cases": 200}
    result = tfvs.validate(
        partial(tfvs.solve, method=method, k=k), algorithm=method, k=k, **options
    )
    result.assert_passed()
    missed = {name for name, count in result.phases.items() if not count}
    after_the_loop = {"residual_cycles", "charge_then_cycles", "weights_matter"}
    assert missed == (after_the_loop if k == 1 else {"large_set"} & {*result.phases})


def test_only_the_modified_algorithm_may_charge_eight_nodes():
    solver = partial(plain_implementation.solve, k=3, modified=True, **RIGHT["the last set"])
    assert tfvs.validate(solver, algorithm="modified", k=3, cases=60).phases["large_set"]
    (failure,) = tfvs.validate(solver, algorithm="paper", k=3, cases=60).failures
    assert (failure.fault.line, len(parse(failure.instance).nodes)) == (8, 8)


@pytest.mark.parametrize("k", [3, 4])
@pytest.mark.parametrize(
    "overlooked",
    [
        "needs(frozenset(s), k + 1)",
        "any(all((u, v) in arcs for u in s if u != v) for v in s)",
        "any(all((v, u) in arcs for u in s if u != v) for v in s)",
    ],
    ids=["needs more than k", "has a sink", "has a source"],
)
def test_rare_members_of_the_family_are_sent(k, overlooked):
    wrong = Wrong("2.8", "qualifying(rest)", f"[s for s in qualifying(rest) if not {overlooked}]")
    cases = next(run_cases(Algorithm("paper", k), Settings(), 600, Random(k), lambda case: case))
    solver = nodes_of(wrong.solver(k=k))
    assert not all(tfvs.check(case, solver(case), algorithm="paper", k=k) for case in cases)


def test_larger_cases_come_on_request():
    def solver(instance):
        return tfvs.solve(instance, method="paper", k=1) if len(instance.nodes) <= 32 else []

    assert tfvs.validate(solver, algorithm="paper", k=1, cases=40, max_nodes=32)
    result = tfvs.validate(solver, algorithm="paper", k=1, cases=100, max_nodes=64)
    assert len(parse(result.failures[0].instance).nodes) == 33


PAST_A_WORD = {
    "R is a mask": Wrong("2.1", "list(nodes)", "nodes[:BITS]"),
    "line 8 has masks": Wrong("2.8", "(rest)", "([v for v in rest if v <= BITS])"),
    "F′ is a mask": Wrong("2.20", "| exact", "| {v for v in exact if v <= BITS}"),
    "U is a mask": Wrong("1.26", "kept.add(v)", "v > BITS or kept.add(v)"),
}


@pytest.mark.parametrize("bits", [16, 32, 64])
@pytest.mark.parametrize("name", PAST_A_WORD)
def test_a_fault_past_a_machine_word_shows_in_nodes_alone(name, bits):
    wrong = PAST_A_WORD[name]
    solver = nodes_of(wrong._replace(new=wrong.new.replace("BITS", str(bits))).solver(k=2))
    settings = Settings(max_nodes=10, past_words=(bits + 1,))
    *_, cases = run_cases(Algorithm("paper", 2), settings, 225, Random(bits), lambda case: case)
    assert not all(tfvs.check(case, solver(case), algorithm="paper", k=2) for case in cases)


def test_by_default_such_a_fault_is_refuted_and_a_solver_may_decline():
    def solver(instance, most=32):
        if len(instance.nodes) > most:
            raise tfvs.LimitReached("too large")
        return plain_implementation.solve(instance, 2) if len(instance.nodes) <= 32 else []

    passed = tfvs.validate(solver, algorithm="paper", k=2, cases=40)
    assert passed and passed.advice == "the solver declined cases of 33 nodes"
    refuted = tfvs.validate(partial(solver, most=65), algorithm="paper", k=2, cases=40)
    assert refuted.verdict == "refuted" and "only from 33 nodes on" in refuted.reason
    asked = tfvs.validate(solver, algorithm="paper", k=2, cases=12, max_nodes=33)
    assert asked.verdict == "undecided"


def algorithm1_of(wrong):
    """The plain Algorithm 1, with the colouring that it is given, and no loop before it."""
    space = wrong.solver().func.__globals__

    def solver(instance):
        nodes, arcs = list(instance.nodes), set(instance.arcs())
        cyclic = [{nodes[v] for v in each} for each in short_cycles(instance.out)]
        classes = space["colouring"](nodes, cyclic, "greedy")
        weights = dict(zip(nodes, instance.weights, strict=True))
        output, states = space["algorithm1"](nodes, arcs, weights, classes)
        return {"classes": classes, "states": states, "output": output}

    return solver


@pytest.mark.parametrize("name", [name for name in WRONG if WRONG[name].place[0] == "1"])
def test_algorithm_1_alone_is_refuted_in_a_line_of_its_own(name):
    (failure,) = tfvs.validate(algorithm1_of(WRONG[name]), algorithm="1", cases=200).failures
    if failure.kind != "crash":
        fault = failure.fault
        assert WRONG[name].place in [place(*each) for each in [(1, fault.line), *fault.suspects]]
        assert fault.algorithm == 1
    assert tfvs.check(parse(failure.instance), failure.right_run, algorithm="1")


@pytest.mark.parametrize("end", ["a in pred", "table[a] > 0"], ids=["at 0", "at weight 0"])
def test_a_right_algorithm_1_passes(end):
    solver = algorithm1_of(Wrong("1.24", "a in pred", end))
    tfvs.validate(solver, algorithm="1", cases=70).assert_passed()
    tfvs.validate(lambda case: solver(case)["output"], algorithm=1, cases=70).assert_passed()


def test_algorithm_1_from_the_command_line(cli):
    result = cli("validate --algorithm 1 --unweighted --json -- true")
    assert (result.code, result.json["algorithm"], result.json["k"]) == (1, "1", None)
    (folder,) = Path("tfvs-failures").iterdir()
    assert (folder / "reproduce.sh").read_text().endswith("- --algorithm 1\n")
    assert cli(f"check {folder}/instance.gr {folder}/right_run.json --algorithm 1").code == 0
    for options in "-k 2", "--two-cycles", "--exact":
        assert cli(f"validate --algorithm 1 {options} -- true").code == 2


def test_a_failure_is_saved_beside_a_right_run(cli):
    result = cli(
        "validate --algorithm paper -k 1 --unweighted --json -- echo",
        '{"charges": [], "output": []}',
    )
    (failure,) = result.json["failures"]
    assert (result.code, failure["kind"], result.json["algorithm"]) == (1, "algorithm", "paper")
    assert (failure["fault"]["algorithm"], failure["fault"]["line"]) == (2, 8)
    (folder,) = Path("tfvs-failures").iterdir()
    assert (
        cli(f"check {folder}/instance.gr {folder}/right_run.json --algorithm paper -k 1").code == 0
    )
    shell = f'tfvs() {{ {shlex.quote(sys.executable)} -m tfvs "$@"; }}; . {folder}/reproduce.sh'
    assert subprocess.run(["sh", "-c", shell], capture_output=True).stdout.startswith(
        b"refuted: line 8"
    )


def test_a_run_in_another_dialect_is_recognised(cli):
    def from_zero(instance):
        zero_based = tfvs.Instance(
            tuple(range(len(instance.nodes))), instance.out, instance.weights
        )
        return plain_implementation.solve(zero_based, 2)

    options = {"algorithm": "paper", "k": 2, "cases": 60}
    assert tfvs.validate(from_zero, **options).dialect == ("--answer-from", "0")
    assert tfvs.validate(from_zero, answer_from=0, **options)


@pytest.mark.parametrize("options", ["", "-k 2 --exact", "-k 2 --digraphs", "-k 0"])
def test_the_claim_needs_its_k_and_nothing_else(cli, options):
    assert cli(f"validate --algorithm paper {options} -- true").code == 2
