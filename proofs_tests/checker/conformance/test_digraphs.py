from collections import Counter
from functools import partial
from random import Random

import pytest

import tfvs
from proofs_tests.reducing_solver import FAULTS, solve
from proofs_tests.support import brute_force, parse
from tfvs_checker.conformance import digraphs
from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.corpus import corpus
from tfvs_checker.conformance.runner import case_text
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.enumeration import is_quasi_transitive

CLAIM = {"exact": True, "unweighted": True, "max_nodes": 14}


def test_there_are_as_many_tiny_digraphs_as_in_the_oeis():
    assert Counter(map(len, digraphs.tiny())) == {0: 1, 1: 1, 2: 3, 3: 16, 4: 218}  # A000273


def test_a_right_reducing_solver_passes():
    tfvs.validate(solve, digraphs=True, cases=600, **CLAIM).assert_passed()


@pytest.mark.parametrize("fault", FAULTS)
def test_digraphs_reveal_a_faulty_rule_that_tournaments_do_not(fault):
    faulty = partial(solve, fault=fault)
    assert tfvs.validate(faulty, cases=150, **CLAIM)
    (failure,) = tfvs.validate(faulty, digraphs=True, **CLAIM).failures
    instance = parse(failure.instance)
    assert len(instance.nodes) <= 8
    assert len(failure.better) == brute_force(instance)
    assert not tfvs.check(instance, failure.answer.split(), exact=True, z3=True)


def test_most_cases_are_general_and_some_are_large_and_sparse():
    cases = corpus(Settings(ties=True, quasi_transitive=True, digraphs=True), 600, Random(0))
    general = [case for case in cases if not is_quasi_transitive(case.out)]
    assert len(general) > len(cases) / 2
    assert any(100 < len(case.nodes) > len(list(case.arcs())) / 2 for case in general)
    arcs = Convention("arcs")
    for case in filter(None, map(arcs.fitted, general[::10])):
        assert parse(arcs.text(case)).size == case.size


@pytest.mark.parametrize("nodes", [0, 3, 5])
def test_the_cap_on_nodes_holds(nodes):
    sizes = set()

    def spy(instance):
        sizes.add(len(instance.nodes))
        return instance.nodes

    assert tfvs.validate(spy, digraphs=True, max_nodes=nodes, cases=200)
    assert max(sizes) == nodes


def test_a_long_cycle_in_the_users_file_is_shortened(tmp_path):
    ring = tfvs.read([(v, v % 200 + 1) for v in range(1, 201)])
    (tmp_path / "ring.gr").write_text(case_text(ring))

    def triangles_only(instance):
        return instance.nodes[:1] if len(instance.nodes) <= 3 else []

    (failure,) = tfvs.validate(triangles_only, instances=tmp_path, max_nodes=3, cases=9).failures
    assert parse(failure.instance).size == "4 nodes, 4 arcs"
