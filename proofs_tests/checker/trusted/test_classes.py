"""Each check on the classes has a proof that fails on it alone. `make mutants` runs this file."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import tfvs
from tfvs_checker.__main__ import main
from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted.certificate import Certificate, Classes, Lemma, Part
from tfvs_checker.trusted.claim import Established, establish
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.judge import judge_certificate

SAMPLES = Path(__file__).parents[2] / "samples"
# Two triangles. Of the first, a or b must go, and of the second x. z is on no cycle.
WEIGHTS = {"a": 1, "b": 1, "c": 2, "x": 1, "y": 2, "w": 2, "z": 0}
GAME = Instance.from_arcs(
    map(tuple, ["ab", "bc", "ca", "xy", "yw", "wx"]), nodes=WEIGHTS, weights=WEIGHTS
)


def triangle(nodes, unit):
    return Part(tuple(nodes), Fraction(unit), (1, 1, 1), [Lemma(0b111, 2, (0, 0, 0))])


def certificate(solution="ax", bound=2, ratio=1, shifted="3/2", **changes):
    fields = {"always": "x", "sometimes": "abz", "never": "cyw", "undecided": ""} | changes
    fields = {
        "exchanges": ["ab", "z"],
        "raised": fields["always"],
        "lowered": fields["never"],
    } | fields
    epsilon = fields.pop("epsilon", Fraction(1, 2))
    fields = {
        key: tuple(map(tuple, v)) if key == "exchanges" else tuple(v) for key, v in fields.items()
    }
    classes = Classes(
        **fields, epsilon=epsilon, parts=(triangle("abc", 1), triangle("xyw", shifted))
    )
    parts = triangle("abc", 1), triangle("xyw", 1)
    return Certificate(tuple(solution), Fraction(ratio), Fraction(bound), parts, classes=classes)


def judged(proof):
    return judge_certificate(GAME, proof, None, None)


OPEN = {"always": "", "sometimes": "", "never": "", "exchanges": [], "epsilon": 0}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"never": "cy", "undecided": "w", "shifted": "3/2"},
        {"always": "", "undecided": "x", "shifted": 1},
        {"never": "", "undecided": "cyw", "exchanges": ["abz"]},
        OPEN | {"sometimes": "ab", "exchanges": ["ab"], "undecided": "cxywz"},
        OPEN | {"undecided": "abcxywz", "solution": "cx", "ratio": 2},
        {"solution": "cx", "ratio": 2, "optimal_set": "ax"},
        # The shifted weights may be longer than an instance's.
        {"epsilon": Fraction(1, 10**30_000), "shifted": 1 + Fraction(1, 10**30_000)},
    ],
)
def test_true_classes_are_verified(changes):
    proof = certificate(**changes)
    report = judged(proof)
    assert report and (report.always, report.never) == (proof.classes.always, proof.classes.never)


ONLY_X = OPEN | {"always": "x", "undecided": "abcywz", "epsilon": Fraction(1, 2)}
ONLY_C = OPEN | {"never": "c", "undecided": "abxywz", "epsilon": Fraction(1, 2)}


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"never": "cy"}, "the classes and the proof disagree on 'w'"),
        ({"undecided": "w"}, "twice"),
        ({"undecided": "q"}, "no node 'q'"),
        ({"raised": ""}, "the class always"),
        ({"raised": "xa"}, "the class always"),
        ({"lowered": "cy"}, "the class never"),
        ({"exchanges": ["ab"]}, "the class sometimes"),
        ({"exchanges": ["ab", "z", "a"]}, "after exchange 3 leaves a cycle"),
        ({"exchanges": ["ab", "z", "b"]}, "after exchange 3 is not proved optimal"),
        ({"bound": 1, "ratio": 2}, "the solution is not proved optimal"),
        (ONLY_X | {"bound": 1, "ratio": 2}, "not proved optimal"),
        (ONLY_C | {"bound": 1, "ratio": 2}, "not proved optimal"),
        (
            OPEN | {"sometimes": "b", "exchanges": ["b"], "undecided": "acxywz"},
            "not proved optimal",
        ),
        ({"epsilon": 0, "shifted": 1}, "not shifted against"),
        ({"epsilon": Fraction(-1, 2), "shifted": "1/2"}, "not shifted against"),
        ({"optimal_set": "cx"}, "the solution is not proved optimal"),
        ({"optimal_set": "a"}, "the solution leaves a cycle"),
        ({"bound": 3}, "the parts prove a lower bound of 2, not 3"),
        ({"epsilon": 0.5}, "not float"),
        ({"epsilon": True}, "not bool"),
        (ONLY_X | {"always": "b", "undecided": "acxywz", "shifted": 1}, "not shifted against"),
        (ONLY_C | {"never": "a", "undecided": "bcxywz", "shifted": 1}, "not shifted against"),
        (ONLY_C | {"never": "z", "undecided": "abcxyw", "shifted": 1}, "negative"),
        (ONLY_X | {"shifted": 1}, "under the shifted weights, the parts prove"),
        (ONLY_X | {"always": "a", "undecided": "bcxywz", "shifted": 1}, "the parts prove"),
        (ONLY_C | {"never": "b", "undecided": "acxywz", "shifted": 1}, "charged past its weight"),
    ],
)
def test_false_or_unproved_classes_are_rejected(changes, complaint):
    report = judged(certificate(**changes))
    assert (report.verdict, report.always) == ("rejected", None)
    assert complaint in report.reason


def test_the_set_and_the_ratio_that_are_judged_need_not_be_the_certificates():
    heavier = GAME.positions("cx")
    assert establish(GAME, certificate(), heavier, Fraction(1)) == Established(3, 2, False)
    assert establish(GAME, certificate(), heavier, Fraction(3, 2)) == Established(3, 2, True)


def test_the_sample_of_version_3_opens_and_the_checker_alone_judges_its_classes(tmp_path):
    instance, sample = str(SAMPLES / "instance-v1.json"), SAMPLES / "certificate-v3.json"
    proof = upgraded(tfvs.read(instance), read_certificate(sample))
    code, report = main([instance, str(sample)])
    assert code == 0 and "its classes hold" in report
    for change in {"parts": ()}, {"raised": ()}:
        forged = replace(proof, classes=replace(proof.classes, **change))
        (tmp_path / "forged").write_text("".join(write_certificate(forged)))
        assert main([instance, str(tmp_path / "forged")])[0] == 1
