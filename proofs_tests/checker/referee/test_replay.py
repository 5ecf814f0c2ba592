"""Each check of the referee has a run that fails on it alone. `make mutants` runs this file."""

import json
import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice, permutations
from random import Random

import pytest

from proofs_tests import plain_implementation
from proofs_tests.runs import Listing, generated_runs, random_case
from tfvs_checker.conformance import families
from tfvs_checker.enumeration import tournaments
from tfvs_checker.formats.dialect import PLAIN, Dialect
from tfvs_checker.formats.files import Text
from tfvs_checker.referee import algorithm1, colouring, obstructions, optimum
from tfvs_checker.referee.budget import Budget
from tfvs_checker.referee.lines import DEMANDS
from tfvs_checker.referee.loop import Loop
from tfvs_checker.referee.reading import read_answer, run_in, run_of
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ALGORITHM_1, Algorithm, ReportedRun
from tfvs_checker.referee.verdict import referee
from tfvs_checker.trusted.certificate import Certificate, Lemma, Part
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members


def digraph(arcs, **weights):
    return Instance.from_arcs(map(tuple, arcs.split()), nodes=weights, weights=weights)


# a to e are the regular cyclic tournament. They beat f, but for f → e. All of those beat z and g.
GAME = digraph(
    "ab ac bc bd cd ce de da ea eb af bf cf df fe az bz cz dz ez fz ag bg cg dg eg fg zg",
    a=9,
    b=9,
    c=5,
    d=5,
    e=6,
    f=2,
    z=0,
    g=4,
)
TRIANGLE = digraph("ab bc ca", a=3, b=1, c=2)
TIED = digraph("ab ba bc ca ad bd cd", a=3, b=1, c=2, d=1)
UNMET = digraph("ab ac bd cd da", a=1, b=2, c=2, d=3)  # b and c never met


def charge(nodes, delta):
    return {"nodes": [*nodes], "delta": delta}


def states(*steps):
    return [{"state": [*map(int, a)], "value": value, "pred": v} for a, value, v in steps]


WAY = ("311", 14, "g"), ("211", 10, "f"), ("200", 8, "b"), ("100", 4, "a")
RESIDUAL = {"a": 4, "b": 4, "e": 1, "f": 2, "g": 4}
BARE = {"charges": [charge("abcde", 5)], "output": "cdze"}
FULL = BARE | {
    "removed": "cdz",
    "residual": RESIDUAL,
    "classes": ["abg", "e", "f"],
    "clique": "aef",
    "states": states(*WAY),
    "exact": "e",
}
SMALL = {"charges": [], "output": "b"}


def listed(run):
    """Labels are single letters here, so a string stands for a list of nodes."""
    lists = {key: [*run[key]] for key in run if isinstance(run[key], str)}
    return run | lists | ({"classes": [*map(list, run["classes"])]} if run.get("classes") else {})


def judged(run, instance=GAME, k=2, name="paper", **options):
    rules = Rules(instance, Algorithm(name, k), **options)
    return referee(rules, run_of(listed(run), instance, PLAIN))[0]


def without(mapping, key):
    return {other: value for other, value in mapping.items() if other != key}


def way(*steps):
    return FULL | {"states": states(*steps)}


def case(place, run, instance=GAME, step=None, **witness):
    return pytest.param(place, run, instance, step, witness, id=place)


FAULTS = [
    case("2.1", SMALL | {"residual": {"a": 3, "b": 1}}, TRIANGLE, nodes="c", due="2"),
    case(
        "2.2", SMALL | {"removed": "a", "residual": {"a": 3, "b": 1, "c": 2}}, TRIANGLE, nodes="a"
    ),
    case("2.3", SMALL | {"residual": {"a": 1, "b": 1, "c": 2}}, TRIANGLE, nodes="a", due="3"),
    case("2.3", FULL | {"residual": RESIDUAL | {"z": 1}}, nodes="z", due="0"),
    case("2.4", SMALL | {"removed": "a"}, TRIANGLE, nodes="a"),
    case("2.4", BARE | {"removed": "cd"}, nodes="z"),
    case("2.4", FULL | {"removed": "cd", "residual": RESIDUAL | {"z": 0}}, nodes="z"),
    case("2.4", BARE | {"removed": "cdzf"}, nodes="f", due="2"),
    case("2.4", FULL | {"removed": "cdzf", "residual": without(RESIDUAL, "f")}, nodes="f"),
    case("2.5", FULL | {"removed": "cd"}, nodes="z"),
    case("2.5", FULL | {"removed": "cdzg"}, nodes="g"),
    case("2.6", FULL | {"residual": RESIDUAL | {"z": 0}}, nodes="z"),
    case("2.8", BARE | {"charges": []}, step=1, nodes="abcde"),
    case("2.8", FULL | {"charges": []} | {"residual": None}, step=1, nodes="abcde"),
    case("2.8", BARE | {"charges": [charge("abcdz", 0)]}, step=1, nodes="abcdz"),
    case("2.8", BARE | {"charges": [charge("abcde", 5)] * 2}, step=2, nodes="abcde"),
    case("2.8", BARE | {"charges": [charge("aef", 2)]}, step=1, nodes="aef"),
    case("2.8", BARE | {"charges": [charge("abefg", 2)]}, step=1, deleted="f"),
    case("2.8", {"charges": [], "output": "b"}, TIED, 1, nodes="ab"),
    case("2.8", {"charges": [charge("ac", 2)], "output": "b"}, TIED, 1, nodes="ab"),
    case("2.8", {"charges": [charge("abc", 1)], "output": "b"}, TIED, 1, nodes="ab"),
    case("2.9", BARE | {"charges": [charge("abcde", 9)]}, step=1, due="5"),
    case("2.9", BARE | {"charges": [charge("abcde", "9/2")]}, step=1, due="5"),
    case("2.10", FULL | {"residual": RESIDUAL | {"a": 9}}, step=1, nodes="a", due="4"),
    case("2.10", FULL | {"residual": RESIDUAL | {"g": 1}}, step=1, nodes="g", due="4"),
    case("2.10", FULL | {"removed": "cdzf", "residual": without(RESIDUAL, "f") | {"g": 1}}, step=1),
    case("2.11", FULL | {"residual": RESIDUAL | {"b": 5}}, step=1, nodes="b", due="4"),
    case("2.11", FULL | {"residual": RESIDUAL | {"c": 1}}, step=1, nodes="c", due="0"),
    case("2.11", FULL | {"residual": without(RESIDUAL, "b")}, step=1, nodes="b"),
    case("2.13", BARE | {"removed": "cz"}, step=1, nodes="d"),
    case("2.13", BARE | {"removed": "cdzb"}, step=1, nodes="b"),
    case("2.14", FULL | {"removed": "cz"}, step=1, nodes="d"),
    case("2.14", FULL | {"removed": "cdzb"}, step=1, nodes="b"),
    case("2.15", FULL | {"residual": RESIDUAL | {"d": 0}}, step=1, nodes="d"),
    case("2.18", BARE | {"classes": ["abzg", "e", "f"]}, nodes="z"),
    case("2.19", BARE | {"classes": ["ab", "e", "f"]}, nodes="g"),
    case("2.19", BARE | {"classes": ["abg", "eg", "f"]}, nodes="g"),
    case("2.19", BARE | {"classes": ["bg", "ae", "f"]}, nodes="ae", cycle="eaf"),
    case("2.19", BARE | {"clique": "abe"}, nodes="ab"),
    case("2.19", BARE | {"clique": "aec"}, nodes="c"),
    case("2.19", BARE | {"output": "cdz"}, cycle="bfe"),
    case("2.19", BARE | {"output": "cdzf"}, nodes="f", lighter="e", due="1"),
    case("2.19", BARE | {"exact": "ec"}, nodes="c"),
    case("2.19", FULL | {"exact": "f", "output": "cdzf"}, lighter="e"),
    case(
        "2.19", way(("311", 28, "g"), ("211", 24, "b"), ("110", 15, "a"), ("010", 6, "e")), due="1"
    ),
    case("2.20", BARE | {"output": "cde"}, nodes="z"),
    case("2.20", FULL | {"output": "cdzeg"}, nodes="g"),
    case("2.20", FULL | {"exact": None, "output": "cdzeg"}, nodes="g"),
    case("2.21", FULL | {"nodes": "cdz"}, nodes="e"),
    case(
        "1.2",
        way(("311", 9, "g"), ("211", 5, "b"), ("010", 1, "e")) | {"classes": ["bag", "e", "f"]},
        nodes="abg",
    ),
    case("1.4", way(("311", 12, "g"), *WAY[2:]), step=1, nodes="g", due=["2", "1", "1"]),
    case("1.4", way(("311", 4, "g")), step=1),
    case("1.7", way(*((a, value + 1, v) for a, value, v in WAY)), step=4, due="4"),
    case("1.8", way(("311", 4, "g"), *WAY[1:]), step=1, due="14"),
    case("1.11", way(*WAY[:2], ("200", 8, "g"), WAY[3]), step=3, nodes="ab"),
    case("1.13", way(*WAY[:2], ("200", 8, "b"), ("110", 4, "a")), step=3, due=["1", "0", "0"]),
    case("1.14", way(("311", 15, "g"), *WAY[1:]), step=1, due="14"),
    case("1.14", way(*WAY[:3], ("100", 5, "a")), step=4, due="4"),
    case(
        "1.14",
        {"charges": [], "output": "", "classes": ["a"], "states": states(("1", 2, "a"))},
        digraph("", a=1),
        1,
    ),
    case(
        "1.15",
        way(("311", 13, "g"), ("211", 9, "b"), ("110", 5, "a"), ("010", 1, "e")),
        step=1,
        lighter="e",
        due="14",
    ),
    case("1.17", way(WAY[0], ("211", 10, "b"), ("110", 5, "a"), ("010", 1, "e")), step=2),
    case("1.23", way(("411", 14, "g"), *WAY[1:]), step=1),
    case("1.27", way(("311", 10, "g"), *WAY[2:]), step=1),
    case("1.4", way(("311", 14, "g"), ("111", 10, "f"), *WAY[2:]), step=1),
    case("1.4", way(("311", 14, "g"), ("210", 10, "f"), *WAY[2:]), step=1),
    case("1.23", way(*WAY[1:]), step=1, due=["3", "1", "1"]),
    case("1.24", way(), step=1),
    case("1.24", way(*WAY[:3]), step=3),
    case("1.24", way(*WAY, ("000", 0, "a")), step=5),
    case("1.27", way(WAY[0], *WAY[2:]), step=1),
    case(
        "1.29",
        {"charges": [], "classes": [*"abc"], "exact": "c", "output": "c"}
        | {"states": states(("111", 2, "a"), ("001", 1, "c"))},
        digraph("ab bc ca", a=1, b=1, c=1),
        nodes="b",
    ),
]


@pytest.mark.parametrize(("place", "run", "instance", "step", "witness"), FAULTS)
def test_a_fault_has_its_line_and_its_witness(place, run, instance, step, witness):
    report = judged(run, instance)
    fault = report.as_json()["fault"]
    assert (report.verdict, report.remarks, report.cycle) == ("refuted", (), None)
    assert (f"{fault['algorithm']}.{fault['line']}", fault["step"]) == (place, step)
    assert report.reason.startswith(f"line {fault['line']} of Algorithm {fault['algorithm']}: ")
    assert f"demands: {fault['demand']}" in str(report)
    assert ("two-cycle" in fault["demand"]) == (instance is TIED)
    assert {"algorithm": fault["algorithm"], "line": fault["line"]} not in fault["suspects"]
    for key, value in witness.items():
        assert fault["witness"][key] == (value if key == "due" else [*value])


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_the_nodes_changes_no_line(seed):
    for place, run, instance, step, witness in (each.values for each in FAULTS):
        fault = judged(run, reordered(instance, Random(seed))).fault
        assert (f"{fault.algorithm}.{fault.line}", fault.step) == (place, step)
        if place == "2.8":  # several sets may be left to charge
            continue
        assert {*fault.witness.get("nodes", "")} == {
            *witness.get("nodes", fault.witness.get("nodes", ""))
        }
        if cycle := fault.witness.get("cycle"):
            assert {*zip(cycle, [*cycle[1:], cycle[0]], strict=True)} <= {*instance.arcs()}


def reordered(instance, rng):
    nodes = rng.sample(instance.nodes, len(instance.nodes))
    weights = dict(zip(instance.nodes, instance.weights, strict=True))
    return Instance.from_arcs(instance.arcs(), nodes=nodes, weights=weights)


def test_a_way_back_passes_until_any_entry_of_a_state_is_changed():
    rng, changed = Random(5), 0
    for number in range(60):
        family = "quasi-transitive" if number % 2 else "random"
        instance = families.generate(family, rng.randint(4, 7), "small", True, rng)
        run = plain_implementation.solve(instance, 4, shuffle=True)["trace"]
        assert judged(run, instance, 4)
        for step in run["states"] * (family == "random"):
            right, i = step["state"], rng.randrange(len(step["state"]))
            for length in right[i] - 1, right[i] + 1:
                step["state"] = (*right[:i], length, *right[i + 1 :])
                assert judged(run, instance, 4).fault.algorithm == 1
                changed += 1
            step["state"] = right
    assert changed > 100


@pytest.mark.parametrize("classes", [["px", "y", "z", "v"], ["x", "py", "z", "v"]])
def test_a_prefix_may_end_before_a_node_that_never_met_the_pointer(classes):
    game = digraph("xy yz zx px py pz pv xq yq zq vq pq", v=1, p=1, x=1, y=2, z=2, q=0)
    blocks = zip(["pxyzv", "pyz", "py", "p"], [6, 5, 3, 1], "vzyp", strict=True)
    steps = [([len({*c} & {*block}) for c in classes], value, v) for block, value, v in blocks]
    assert judged(
        {"charges": [], "output": "xq", "classes": classes, "states": states(*steps)}, game
    )


def test_a_class_keeps_its_listed_order_where_no_arc_forbids_it():
    rules = Rules(digraph("ab ad cd bd", a=1, b=1, c=1, d=1), Algorithm("paper", 2))
    for order in permutations(range(3)):
        (ordered,) = algorithm1.order_classes_line_2(rules, [order])
        assert ordered.index(0) < ordered.index(1)
        assert (ordered == [*order]) == (order.index(0) < order.index(1))


def test_a_right_run_has_its_way_back_unless_that_depends_on_a_completion():
    for instance, size in (GAME, 4), (reordered(GAME, Random(0)), 4), (UNMET, 0):
        run = Loop(Rules(instance, Algorithm("paper", 2))).right_run(ReportedRun([], 0, classes=[]))
        assert len(run.states or ()) == size


def test_the_suspects():
    assert judged(BARE | {"charges": [charge("abcdz", 0)]}).fault.suspects == ((2, 4), (2, 6))
    assert judged(BARE | {"charges": [charge("abcde", 5)] * 2}).fault.suspects == ((2, 13), (2, 15))
    assert judged(FULL | {"exact": "ef"}).fault.suspects == ((1, 26), (1, 29), (1, 30))


def test_the_whole_message():
    assert str(judged(BARE | {"output": "cdzf"})).splitlines()[:3] == [
        "refuted: line 19 of Algorithm 2: F′ = {f} weighs 2 under w̃, and {e} leaves no cycle in T′ "
        "at weight 1. Under the original weights w it is not lighter: were those used?",
        "line 19 demands: F′ ← the output of Algorithm 1 on (T′, w̃)",
        "if that line is right, look at line 20 of Algorithm 2",
    ]
    assert (
        "original"
        in judged(
            BARE | {"output": "cdzf"},
            replace(GAME, weights=(*GAME.weights[:5], Fraction(6), *GAME.weights[6:])),
        ).reason
    )
    assert "original" not in judged(SMALL | {"output": "a"}, TRIANGLE).reason
    assert "2^k" in judged(BARE | {"charges": []}, name="modified").fault.demand
    assert "has 3 nodes" in judged(BARE | {"charges": [charge("aef", 2)]}).reason
    assert "outside R" in judged(BARE | {"charges": [charge("abcde", 5)] * 2}).reason


def test_charged_nodes_that_leave_too_early_are_blamed_before_the_end_of_the_loop():
    game = families.instance_of(families.paley(7), [1, 2, 2, 2, 2, 2, 2])
    first = Loop(Rules(game, Algorithm("paper", 2))).right_run().charges[0]
    nodes = [v + 1 for v in members(first.nodes)]
    run = {"charges": [charge(nodes, 1)], "removed": nodes, "output": nodes}
    rest = {v: 2 for v in game.nodes if v not in nodes}
    assert judged(run, game).fault.line == judged(run | {"residual": rest}, game).fault.line == 13
    assert judged(run | {"residual": dict.fromkeys(rest, 1)}, game).fault.line == 8
    assert judged(run | {"removed": [*game.nodes]}, game).fault.line == 8


@pytest.mark.parametrize(
    ("run", "instance"),
    [
        *((BARE | {key: FULL[key]}, GAME) for key in FULL if key != "states"),
        (FULL | {"nodes": "ecdz"}, GAME),
        (FULL | {"classes": ["gba", "e", "f"], "clique": "ae", "exact": None}, GAME),
        (BARE | {"classes": ["ab", "", "eg", "f"]}, GAME),
        ({"charges": [charge("ab", 1)], "output": "b"}, TIED),
        ({"charges": [], "output": "", "states": [], "classes": []}, digraph("")),
        *(  # under either completion
            ({"charges": [], "output": "a", "classes": ["a", order, "d"], "states": steps}, UNMET)
            for order in ("bc", "cb")
            for steps in [states(("121", 7, "d"), ("020", 4, order[1]), ("010", 2, order[0]))]
        ),
        (
            {"charges": [], "output": "", "classes": ["a", "b"]}
            | {"states": states(("11", 2, "b"), ("10", 1, "a"))},
            digraph("", a=1, b=1),
        ),
    ],
)
def test_a_choice_that_the_paper_leaves_open_passes(run, instance):
    report = judged(run, instance)
    assert (report.verdict, report.fault, report.remarks, report.run) == (
        "verified",
        None,
        (),
        None,
    )
    assert report.weight == instance.weight_of(instance.positions(run["output"]))
    assert "valid run" in report.reason and str(report.weight) in report.reason


def test_remarks():
    (remark,) = judged(BARE | {"classes": ["a", "b", "e", "fg"]}).remarks
    assert "4 colours where 3 would do" in remark
    (remark,) = judged(BARE | {"residuals": {}}).remarks
    assert "'residuals'" in remark


def test_nodes_alone_get_a_run_or_a_guess():
    rules = Rules(TRIANGLE, Algorithm("paper", 2))
    assert referee(rules, 0b010)[0].run["output"] == ["b"]
    report, run = referee(rules, 0)
    assert (report.cycle, len(report.remarks), run) == (("a", "b", "c"), 1, None)
    assert referee(rules, 0b001)[0].cycle is None


def test_generated_runs_are_judged_as_brute_force_judges_them():
    for instance, algorithm, run in islice(generated_runs(Random(0)), 300):
        listing, left, legal = Listing(instance, algorithm), instance.weights, True
        for given in run.charges:
            if legal := legal and given.nodes in listing.chargeable(left):
                due, left = listing.charge(left, given.nodes)
                legal = due == given
        valid = legal and not listing.chargeable(left) and run.output in listing.endings(left)
        assert bool(referee(Rules(instance, algorithm), run)[0]) == valid


def test_a_right_run_follows_the_choices_of_a_wrong_one():
    rng = Random(2)
    for _ in range(40):
        instance, algorithm = random_case(rng)
        given = Listing(instance, algorithm).random_run(rng)
        rules = Rules(instance, algorithm)
        run = Loop(rules).right_run(ReportedRun(given.charges, 0, classes=[[0]]))
        report, _ = referee(rules, run)
        assert report and not report.remarks and run.charges == given.charges


def test_the_colouring_is_as_small_as_the_largest_clique():
    for seed in range(30):
        rules = Rules(
            families.generate(
                "banded" if seed % 2 else "near-transitive", 9, "unit", True, Random(seed)
            ),
            Algorithm("paper", 2),
        )
        arcs = rules.obstructions.triangle_arcs(rules.everything)
        classes = colouring.chains(rules, arcs)
        assert not colouring.check(rules, ReportedRun([], 0, classes=classes), rules.everything)
        assert any(
            all((arcs[u] >> v | arcs[v] >> u) & 1 for u, v in combinations(nodes, 2))
            for nodes in combinations(range(9), len(classes))
        )


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_growing_finds_every_obstruction(monkeypatch, k):
    monkeypatch.setattr(obstructions, "FEW_SUBSETS", 0)
    rng, found = Random(k), 0
    shapes = [
        families.FAMILIES[name](9, rng)
        for name in ("random", "quasi-transitive", "substituted", "overlapping")
    ]
    # Six nodes that need three deletions, beside a triangle or beside nodes that are in none.
    six = families.instance_of(families.paley(7), [1] * 7, range(6)).out
    shapes += (families.substituted([2, 0], [six, rest]) for rest in ([2, 4, 1], [6, 4, 0]))
    for out in shapes:
        instance, algorithm = families.dressed(out, "unit", True, rng), Algorithm("modified", k)
        rules, listing = Rules(instance, algorithm), Listing(instance, algorithm)
        for left in [1] * 9, [1, 1, 0, *[1] * 6]:
            sets = {*rules.obstructions.within(listing.alive(left))}
            assert sets == {*listing.chargeable(left)}
            found += len(sets)
    assert found


def test_the_seeds_are_exactly_the_two_cycles_the_triangles_and_the_members_of_t5():
    rng = Random(7)
    for family in ["random", "quasi-transitive", "ties"] * 4:
        instance = families.generate(family, 7, "unit", True, rng)
        found, everything = Rules(instance, Algorithm("paper", 2)).obstructions, 127
        triangles, fives = (Listing(instance, Algorithm("paper", k)) for k in (1, 2))
        assert sorted(found.two_cycles(everything)) == sorted(fives.ties)
        if not fives.ties:
            assert sorted(found.triangles(everything)) == sorted(triangles.sets)
            assert {*found.triangles(everything, 4)} == {s for s in triangles.sets if s & 4}
            arcs = found.triangle_arcs(everything)
            assert {*found._members_of_t5(everything, arcs)} == {*fives.sets}


def test_growing_reaches_a_set_whose_last_triangle_stands_apart(monkeypatch):
    """Seven nodes that need 3 deletions and have no smaller such part, or six and a triangle."""
    monkeypatch.setattr(obstructions, "FEW_SUBSETS", 0)
    six = families.instance_of(families.paley(7), [1] * 7, range(6)).out
    for out, k in (
        (families.substituted([2, 0], [six, [2, 4, 1]]), 4),
        (families.cyclic(7), 3),
        (families.cyclic(9), 4),
    ):
        rules = Rules(families.instance_of(out, [1] * len(out)), Algorithm("paper", k))
        assert {*rules.obstructions.within(rules.everything)} == {rules.everything}


def test_growing_from_one_seed_finds_the_121_members_of_t7(monkeypatch):
    seeds = obstructions.Obstructions._members_of_t5
    monkeypatch.setattr(
        obstructions.Obstructions, "_members_of_t5", lambda *s: islice(seeds(*s), 1)
    )
    monkeypatch.setattr(obstructions, "FEW_SUBSETS", 0)
    rules = (
        Rules(families.instance_of(out, [1] * 7), Algorithm("paper", 3)) for out in tournaments(7)
    )
    assert sum(any(each.obstructions.within(127)) for each in rules) == 121


LOSES_ONE = [Lemma(0b111, 2, (0, 0, 0))]


class TestOptimaByCertificate:
    """A triangle weighted 3, 1 and 2, as if it were past brute force."""

    @pytest.fixture(autouse=True)
    def no_brute_force(self, monkeypatch):
        monkeypatch.setattr(optimum, "BRUTE_FORCE_NODES", 2)

    def verdict(self, output, *offers):
        """An offer is a solution, the bound that its table proves, and the one it states."""
        certificates = [
            Certificate(
                solution, Fraction(9), bound, (Part(("0", "1", "2"), unit, (1, 1, 1), LOSES_ONE),)
            )
            for solution, unit, bound in offers
        ]
        return judged(SMALL | {"output": output}, TRIANGLE, prover=lambda _: certificates).verdict

    def test_a_tight_bound_verifies(self):
        assert self.verdict("b", (("1",), 1, 1)) == self.verdict("b", (("0",), 1, 1)) == "verified"

    def test_a_large_charged_set_is_judged_by_certificate_too(self, monkeypatch):
        monkeypatch.setattr(obstructions, "BRUTE_FORCE_NODES", 2)
        part = Part(("0", "1", "2"), Fraction(1), (1, 1, 1), LOSES_ONE)
        proof = Certificate(("2",), Fraction(1), Fraction(1), (part,))
        run = {"charges": [charge("abc", 1)], "output": "b"}
        assert judged(run, TRIANGLE, 1, prover=lambda _: [proof])
        assert judged(run, TRIANGLE, 1).verdict == "undecided"

    def test_a_lighter_set_refutes(self):
        assert self.verdict("a", (("2",), 1, 1)) == "refuted"

    def test_nothing_else_settles_it(self):
        half = Fraction(1, 2)
        assert self.verdict("b") == self.verdict("b", (("1",), half, half)) == "undecided"
        assert self.verdict("c", (("2",), 1, 1)) == self.verdict("c", (("0",), 1, 1)) == "undecided"
        assert self.verdict("a", (("0",), 1, 3)) == self.verdict("b", ((), 1, 1)) == "undecided"
        assert self.verdict("b", (("0",), 1, 3), (("1",), 1, 1)) == "verified"


def test_past_the_budget_a_right_run_is_undecided():
    assert judged(FULL, budget=Budget(10)).verdict == "undecided"


@pytest.mark.parametrize("arcs", ["ab bc", "cb ba", "ab ba bc", "aa ab bc ca", "ab bb bc ac"])
def test_other_digraphs_are_refused(arcs):
    with pytest.raises(InputError, match="needs a quasi-transitive digraph"):
        Rules(digraph(arcs, a=1, b=1, c=1), Algorithm("paper", 2))


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"charges": None}, "charges: it is missing"),
        ({"output": None}, "output: it is missing"),
        ({"charges": {}}, "charges: a list is needed"),
        ({"charges": [charge("abcde", 5), 7]}, "charges[1]: an object is needed"),
        ({"charges": [{"nodes": []}]}, "charges[0].delta: it is missing"),
        ({"charges": [charge("abcde", "five")]}, "charges[0].delta: 'five' is not a number"),
        ({"charges": [charge("abcde", True)]}, "charges[0].delta"),
        ({"charges": [charge("abcdx", 5)]}, "charges[0].nodes: unknown node 'x'"),
        ({"charges": [charge("abcde", "1e-99999")] * 11}, "charges[10].delta: the exponents add"),
        ({"output": "cc"}, "output: node 'c' is listed twice"),
        ({"residual": [4]}, "residual: an object is needed"),
        ({"residual": {"x": 1}}, "residual: unknown node"),
        ({"classes": ["a", "x"]}, "classes[1]: unknown node"),
        ({"classes": None}, 'needs the key "classes"'),
        (
            {"states": states(("31", 1, "g"))},
            "states[0].state: it needs one number for each of the 3",
        ),
        ({"states": states(("3111", 1, "g"))}, "states[0].state: it needs one number"),
        ({"states": [{"state": [1, 1, 0.5]}]}, "states[0].state: it needs whole numbers"),
        ({"states": states(("311", 1, "x"))}, "states[0].pred: unknown node"),
    ],
)
def test_a_malformed_run_names_its_key(change, key):
    with pytest.raises(InputError) as error:
        run_in(Text(json.dumps(listed(FULL | change))), GAME, PLAIN)
    assert key in str(error.value)


def test_python_data_and_long_numbers():
    run = {"charges": ({"nodes": frozenset("abc"), "delta": "1" + "0" * 30_000},), "output": {"a"}}
    assert run_of(run, TRIANGLE, PLAIN).charges[0].delta == 10**30_000
    with pytest.raises(InputError) as error:
        run_of({}, TRIANGLE, PLAIN)
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)


def test_what_is_a_run_and_what_is_nodes_alone(tmp_path):
    def read(content, instance=GAME, dialect=PLAIN):
        (tmp_path / "a").write_text(content if isinstance(content, str) else json.dumps(content))
        return read_answer(tmp_path / "a", instance, None, dialect)

    bare = listed(BARE)
    run = read(bare)
    assert read(f"c a comment\n{json.dumps(bare, indent=1)}\n# another") == run
    assert read({"nodes": ["a"], "method": "modified", "trace": bare}).returned == 1
    assert read({"nodes": ["a"], "trace": bare}).charges == run.charges
    assert read("a\nb\n") == read({"nodes": ["a", "b"]}) == read(["a", "b"]) == 3
    assert read({"nodes": ["a"], "method": "exact", "trace": {"parts": []}}) == 1
    assert read({"nodes": ["a"], "exact": True, "trace": 1}) == 1
    assert read("{\n", Instance.from_arcs([("a", "{")])) == 2
    assert read({"charges": [], "output": [1]}, dialect=Dialect(0)).output == 2
    for content, words in (
        ({"nodes": [], "trace": {"exact": []}}, "key charges"),
        ({"a": 1}, "key charges"),
    ):
        with pytest.raises(InputError, match=words):
            read(content)
    with pytest.raises(InputError, match="count-first"):
        read(bare, dialect=Dialect(count_first=True))


def test_a_run_without_f0_is_told_which_key_to_add():
    hint = 'Add the key "removed"'
    assert hint in judged(BARE | {"output": "cde"}).reason
    assert hint not in judged(FULL | {"output": "cde"}).reason


def test_a_certificate_is_not_taken_for_a_run(tmp_path):
    (tmp_path / "a").write_text('{"format": "tfvs-certificate", "run": {}}')
    with pytest.raises(InputError, match=r"this is a certificate.*--trace --json"):
        read_answer(tmp_path / "a", TRIANGLE, None, PLAIN)


def test_a_wrong_answer_beside_the_run_needs_no_further_key():
    run = {"charges": [], "output": ["b"]}
    rules = Rules(TRIANGLE, Algorithm("paper", 2))
    fault = referee(rules, run_of({"nodes": ["a"], "trace": run}, TRIANGLE, PLAIN))[0].fault
    assert (fault.line, fault.suspects) == (21, ())


def test_the_witness_of_an_improper_colouring_is_a_triangle():
    game = digraph("pa pb pc ab bc ca", p=1, a=1, b=1, c=1)
    run = {"charges": [], "output": "a", "classes": ["pab", "c"]}
    assert judged(run, game).fault.witness["cycle"] == ("a", "b", "c")


def test_a_pair_that_never_met_outside_the_residual_leaves_the_way_back_known():
    game = digraph("ab ac bd cd da", a=1, b=2, c=0, d=3)
    run = Loop(Rules(game, Algorithm("paper", 2))).right_run(ReportedRun([], 0, classes=[]))
    assert len(run.states) == 2


def alone(run, instance=TRIANGLE):
    """The verdict on a run of Algorithm 1, or on the nodes of a string."""
    if isinstance(run, str):
        answer = sum(1 << v for v in instance.positions(run))
    else:
        answer = run_of(listed(run), instance, PLAIN, has_loop=False)
    return referee(Rules(instance, ALGORITHM_1), answer)[0]


BACK = {"classes": ["a", "b", "c"], "states": states(("111", 5, "a"), ("001", 2, "c"))}
EVEN = digraph("ab bc ca", a=1, b=1, c=1)
WEIGHTLESS = digraph("ab ac bc", a=0, b=0, c=1)


@pytest.mark.parametrize(
    ("run", "instance"),
    [
        ("b", TRIANGLE),
        ("c", EVEN),
        ({"output": "b", "exact": "b", "nodes": "b", "charges": []}, TRIANGLE),
        (BACK | {"output": "b", "nodes": "b"}, TRIANGLE),
        ({"classes": ["abc"], "states": states(("3", 1, "c")), "output": "ab"}, WEIGHTLESS),
        ({"classes": ["ab"], "states": [], "output": "ab"}, digraph("ab", a=0, b=0)),
        (
            {"classes": ["abc"], "states": states(("3", 2, "c"), ("2", 1, "b")), "output": "a"},
            digraph("ab ac bc", a=0, b=1, c=1),
        ),
        ({"states": [], "output": "a"}, digraph("", a=0)),
    ],
)
def test_a_run_of_algorithm_1_alone_passes(run, instance):
    report = alone(run, instance)
    assert report and report.ratio == 1 and report.run is None
    kind = "an output" if isinstance(run, str) else "a valid run"
    assert report.reason.startswith(f"this is {kind} of Algorithm 1; it removes")


@pytest.mark.parametrize(
    ("line", "run", "instance"),
    [
        (1, {"classes": ["ab", "c"], "output": "b"}, TRIANGLE),
        (15, "a", TRIANGLE),
        (15, "c", TRIANGLE),
        (24, BACK | {"states": [], "output": "b"}, TRIANGLE),
        (27, "", TRIANGLE),
        (27, "d", digraph("ab bc ca ad bd cd", a=1, b=1, c=1, d=1)),
        (
            4,
            {"classes": ["abc"], "states": states(("3", 1, "c"), ("1", 0, "a")), "output": "b"},
            WEIGHTLESS,
        ),
        (29, BACK | {"output": "a"}, TRIANGLE),
        (29, BACK | {"output": "c"}, TRIANGLE),
        (30, {"output": "b", "exact": "a"}, EVEN),
        (30, {"output": "b", "nodes": "c"}, EVEN),
    ],
)
def test_a_fault_of_algorithm_1_alone_has_its_line(line, run, instance):
    fault = alone(run, instance).fault
    assert (fault.algorithm, fault.line, fault.demand) == (1, line, DEMANDS[1][line])


def test_nodes_alone_may_need_a_charge():
    assert referee(Rules(EVEN, Algorithm("paper", 1)), 0b111)[0].run["charges"] == [
        charge("abc", "1")
    ]


def test_algorithm_1_takes_no_charge_and_only_tournaments():
    for step in {"charges": [charge("abc", 1)]}, {"removed": "a"}, {"residual": {"a": 99}}:
        with pytest.raises(InputError, match="makes none"):
            alone(step | {"output": "b"})
    for instance in TIED, UNMET:
        with pytest.raises(InputError, match="Algorithm 1 needs a tournament"):
            Rules(instance, ALGORITHM_1)
    with pytest.raises(InputError, match="Algorithm 2 needs a quasi-transitive"):
        Rules(digraph("ab bc", a=1, b=1, c=1), Algorithm("paper", 1))


def test_a_set_grows_by_exactly_the_triangles_that_fit():
    rng = Random(3)
    for room in [1, 2, 3] * 10:
        instance = families.generate("random", 8, "unit", True, rng)
        found = Rules(instance, Algorithm("paper", 3)).obstructions
        part, nodes = rng.getrandbits(8), rng.getrandbits(8) | rng.getrandbits(8)
        fitting = {each for each in found.triangles(nodes) if (each & ~part).bit_count() <= room}
        grown = found._grown(part, nodes, room, found.triangle_arcs(255))
        assert {*grown} == {part | each for each in fitting}


def test_with_no_set_to_beat_only_a_tight_certificate_gives_an_optimum(monkeypatch):
    monkeypatch.setattr(optimum, "BRUTE_FORCE_NODES", 2)
    part = Part(("0", "1", "2"), Fraction(1), (1, 1, 1), LOSES_ONE)
    offers = [Certificate((node,), Fraction(9), Fraction(1), (part,)) for node in "01"]
    rules = Rules(TRIANGLE, Algorithm("paper", 2), lambda _: offers)
    assert rules.optima.lightest(7, TRIANGLE.weights) == 0b010


def test_nodes_beside_an_output_are_a_run_only_of_algorithm_1():
    answer = {"nodes": ["b"], "output": ["b"]}
    assert run_of(answer, TRIANGLE, PLAIN) is None
    assert run_of(answer, TRIANGLE, PLAIN, has_loop=False).charges == []
