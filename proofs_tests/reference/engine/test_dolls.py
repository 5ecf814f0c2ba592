"""Loose reaches and forgetting, which only large instances need, forced on small ones."""

from dataclasses import replace

import pytest

import tfvs
from proofs_tests.second_checker import accepts
from proofs_tests.support import brute_force, generated
from tfvs.answers.engine_parts import parts_of
from tfvs.engine import tuning
from tfvs.engine.bits import descending
from tfvs.engine.crossover import crossed
from tfvs.engine.exact import Search
from tfvs.engine.heuristics import Walk
from tfvs.engine.tasks import finish
from tfvs.solving import engine_graph
from tfvs_checker.formats.certificate import parse_certificate
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import Text


def loosen(patch):
    for name, value in ("PAUSE", 1), ("LATE_NODES", 0.2), ("NEAR", 100):
        patch.setattr(tuning, name, value)


@pytest.mark.parametrize("weights", ["unit", "small", "fractional"])
@pytest.mark.parametrize("family", ["random", "ties", "banded", "quasi-transitive"])
def test_loose_reaches_leave_the_optimum_and_a_whole_proof(family, weights, monkeypatch):
    loose = 0
    for n in 12, 13, 25, 40, 41:
        instance = generated(family, n, weights, n)
        best = tfvs.solve(instance, method="exact")
        assert n > 13 or best.weight == brute_force(instance)
        whole, scale = engine_graph(instance)
        graph = whole.induced(range(n))
        heaviest = finish((exact := Search(graph, n % 2 == 1)).run()).kept
        with monkeypatch.context() as patch:
            loosen(patch)
            for offered in [], heaviest[2:], heaviest:
                (search := Search(graph, n % 2 == 1)).offer(offered)
                table = finish(search.run())
                kept = graph.locate(table.kept)
                assert graph.extend(0, descending(kept)) == kept
                assert graph.weight(kept) == graph.weight(graph.locate(heaviest))
                claim = replace(best.certificate, parts=parts_of(instance, whole, [table], scale))
                claim = parse_certificate(Text("".join(write_certificate(claim))))
                assert tfvs.check(instance, certificate=claim, exact=True).verdict == "verified"
                assert accepts(instance, claim)
                loose += search.reach != exact.reach
    assert loose


def test_loose_reaches_leave_the_classes_and_their_proof(monkeypatch):
    """A covered node's own reach may then be above that of the node which covers it."""
    differing = 0
    for n in range(20, 50):
        instance = generated("ties" if n % 2 else "banded", n, "small" if n % 3 else "unit")
        plain = tfvs.explain(instance).certificate.classes
        with monkeypatch.context() as patch:
            loosen(patch)
            patch.setattr(tuning, "AT_ONCE", 1)  # so that a walk supplies a goal
            patch.setattr(tuning, "TURNED_PAIRS", 10**9)
            patch.setattr(tuning, "DIRECTION_TURNS", 0)
            patch.setattr(tuning, "FIRST_WALK", 300)
            claim = tfvs.explain(instance).certificate
        claim = parse_certificate(Text("".join(write_certificate(claim))))
        assert tfvs.check(instance, certificate=claim, exact=True).verdict == "verified"
        assert (claim.classes.always, claim.classes.never) == (plain.always, plain.never)
        differing += claim.classes.parts != plain.parts
    assert differing > 10


def test_crossover_beats_both_its_parents():
    graph, gains = engine_graph(generated("banded", 300))[0].induced(range(300)), []
    for seed in range(6):
        first, second = (
            finish(Walk(graph, graph.maximal(0), s).run(2000)) for s in (seed + 9, seed)
        )
        child = finish(crossed(graph, first, seed, 2000))
        assert graph.extend(0, descending(child)) == child
        gains.append(graph.weight(child) - max(map(graph.weight, (first, second))))
    assert min(gains) >= 0 and max(gains) > 0
