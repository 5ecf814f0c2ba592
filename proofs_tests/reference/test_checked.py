"""Nothing is shown that the checker has not accepted, whatever goes wrong in the engine."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import tfvs
from proofs_tests.support import ROOT, TRIANGLE, generated
from tfvs import classifying, solving
from tfvs.answers.confirming import confirmed
from tfvs.engine import check_time, meter, methods
from tfvs.engine.optima import Optima
from tfvs.inputs.arguments import METHODS, OWN_METHODS
from tfvs_checker.trusted.certificate import Part

LEAGUE = ROOT / "examples/league.csv"


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_checked_unless_that_is_declined(cli, method):
    for command in ["solve", "explain"] if method in OWN_METHODS else ["solve"]:
        line = f"{command} {LEAGUE} --method {method}"
        checked, unchecked = cli(f"{line} --json").json, cli(f"{line} --json --no-check").json
        assert checked["checked"] is True and unchecked == checked | {"checked": False}
        said = cli(line)
        assert "checked" in said.out + said.err and "not checked" not in said.out + said.err
        said = cli(f"{line} --no-check")
        assert "not checked" in said.out + said.err


@pytest.mark.parametrize("function", [tfvs.solve, tfvs.explain])
def test_python_says_so_too(function):
    assert function(LEAGUE).checked
    unchecked = function(LEAGUE, check=False)
    assert not unchecked.checked
    assert all("not checked" in shown for shown in (repr(unchecked), unchecked._repr_html_()))
    with pytest.raises(tfvs.InputError):
        function(LEAGUE, check="no")


class Inflated:
    """A proof that claims to lose one more than it does."""

    def __init__(self, proof):
        self.loss = proof.loss + 1
        self.proof = proof


def bound_one_too_high(monkeypatch):
    """The set is one too heavy as well, so that it passes for optimal."""
    solve, parts_of = methods.solve, solving.parts_of

    def inflated(*arguments, **keywords):
        ranking, (first, *others) = solve(*arguments, **keywords)
        return ranking[1:], [Inflated(first), *others]

    def deflated(instance, graph, proofs, scale):
        return parts_of(instance, graph, [getattr(each, "proof", each) for each in proofs], scale)

    monkeypatch.setattr(methods, "solve", inflated)
    monkeypatch.setattr(solving, "parts_of", deflated)
    monkeypatch.setattr(Optima, "settle", lambda *_: None)


def changed_ranking(change):
    def plant(monkeypatch):
        solve = methods.solve

        def changed(graph, *arguments, **keywords):
            ranking, proofs = solve(graph, *arguments, **keywords)
            return change(ranking, len(graph)), proofs

        monkeypatch.setattr(methods, "solve", changed)

    return plant


def changed_optima(change):
    def plant(monkeypatch):
        settle = Optima.settle
        monkeypatch.setattr(Optima, "settle", lambda it, found: (settle(it, found), change(it)))

    return plant


def changed_list(change):
    def plant(monkeypatch):
        listing = classifying.heaviest_sets
        monkeypatch.setattr(classifying, "heaviest_sets", lambda *given: change([*listing(*given)]))

    return plant


IN_BOTH = {
    "a bound one too high": bound_one_too_high,
    "a set that leaves a cycle": changed_ranking(lambda kept, n: [*{*range(n)} - {*kept}, *kept]),
    "a ranking with upsets": changed_ranking(lambda kept, _: kept[::-1]),
}
IN_EXPLAIN = {
    "sometimes as always": changed_optima(lambda it: vars(it).update(free=0, others=[])),
    "always as sometimes": changed_optima(lambda it: vars(it).update(free=it.graph.everything)),
    "classes with no proof": changed_optima(lambda it: vars(it).update(proofs=[])),
    "a heavy set in the list": changed_list(lambda sets: [*sets, 0]),
    "a cyclic set in the list": changed_list(lambda sets: [*sets, 0b1111100]),
    "a set listed twice": changed_list(lambda sets: sets + sets),
    "a set missing from the list": changed_list(lambda sets: sets[:1]),
}


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        *(("solve", fault) for fault in IN_BOTH),
        *(("explain --list 9 -o p.html -o p.csv", fault) for fault in IN_BOTH | IN_EXPLAIN),
    ],
)
def test_a_planted_fault_exits_70_and_shows_no_claim(cli, monkeypatch, command, fault):
    (IN_BOTH | IN_EXPLAIN)[fault](monkeypatch)
    for form in "", "--json":
        result = cli(f"{command} {LEAGUE} --certificate c {form}")
        assert (result.code, result.out, [*Path().iterdir()]) == (70, "", [])
        assert result.err.startswith("internal error, please report it: our own answer failed")
        assert len(result.err.splitlines()) == 1
    with pytest.raises(tfvs.InternalError):
        tfvs.solve(LEAGUE) if command == "solve" else tfvs.explain(LEAGUE, list=9)


def test_without_the_check_the_fault_shows_as_not_checked(cli, monkeypatch):
    bound_one_too_high(monkeypatch)
    result = cli(f"solve {LEAGUE} --no-check")
    assert result.code == 0 and "lower bound 3: optimal (method auto), not checked" in result.err


@pytest.mark.parametrize(
    "change",
    [
        {"weight": Fraction(1)},
        {"lower_bound": Fraction(3)},
        {"nodes": ("Cedar", "Birch"), "ranking": ("Damson", "Elm", "Ash", "Fir", "Gum")},
        {"ranking": ("Elm", "Ash")},
    ],
)
def test_what_is_shown_is_what_the_certificate_proves(change):
    instance = tfvs.read(LEAGUE)
    answer = tfvs.solve(instance, check=False)
    assert answer.nodes == ("Cedar", "Damson") and confirmed(instance, answer).checked
    with pytest.raises(tfvs.InternalError):
        confirmed(instance, replace(answer, **change))


def test_the_answer_without_ties_is_checked_too():
    found = tfvs.explain(generated("ties", 8))
    assert found.without_ties.checked


def largest_table(solution):
    return max(len(part.nodes) for part in solution.certificate.parts if isinstance(part, Part))


def test_a_proof_that_there_is_no_time_to_check_gives_way_to_one_that_there_is(monkeypatch):
    monkeypatch.setattr(meter, "monotonic", lambda: 0)
    monkeypatch.setattr(
        solving, "Meter", lambda *given, **more: meter.Meter(*given, **more, started=0)
    )
    monkeypatch.setattr(check_time, "PAIR", 1)  # so a table on n nodes takes n² seconds
    instance = generated("random", 30)
    whole = tfvs.solve(instance, time_limit=1000)
    assert whole.optimal and largest_table(whole) == 30
    assert tfvs.solve(instance, time_limit=500, check=False).optimal

    cut = tfvs.solve(instance, time_limit=500)
    assert cut.checked and cut.limit == "the time limit was reached"
    assert cut.weight == whole.weight and 0 < cut.lower_bound < cut.weight
    assert sum(len(part.nodes) ** 2 for part in cut.certificate.parts) <= 500

    found = tfvs.explain(instance, time_limit=1000)  # the classes need a second such table
    assert found.checked and found.optimal and found.undecided and not found.always + found.never
    assert not tfvs.explain(instance, time_limit=2000).undecided


@pytest.mark.parametrize(
    ("weights", "decided"),
    [
        (["1e10000", "1e-10000", "1"], True),
        ([f"1/{prime * 10**3999 + 1}" for prime in (2, 3, 5)], True),
        (["1e9999", "1e-19999", "1"], True),
        (["1e19999", "1e-19999", Fraction(1, 3**40000)], False),
    ],
)
def test_classes_under_extreme_weights_verify_or_are_undecided(cli, weights, decided):
    Path("g").write_text(TRIANGLE)
    instance = tfvs.read("g", weights=dict(zip("123", weights, strict=True)))
    found = tfvs.explain(instance, list=2)
    assert bool(found.undecided) != decided and (decided or "digits" in found.limit)
    found.save_certificate("c")
    report = tfvs.check(instance, certificate="c")
    assert report and (report.always, report.undecided) == (found.always, found.undecided)
