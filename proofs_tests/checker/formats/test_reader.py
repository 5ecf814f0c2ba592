"""Each key of a certificate, as the specification reads it. `make mutants` runs this file."""

import json
from array import array
from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_tests.support import FAULTS, ROOT
from tfvs_checker.formats.certificate import (
    is_certificate,
    parse_certificate,
    read_certificate,
    read_origin,
)
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.upgrade import StepBlock, StepPart
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Classes,
    Cycle,
    Deduction,
    Lemma,
    Origin,
    Part,
    RunRecord,
    Sum,
)
from tfvs_checker.trusted.errors import InputError

LEMMAS = [Lemma(0b11, 4, array("i", [0]))]
COLUMNS = {"sets": "3:0", "bounds": "4", "counts": "1", "hints": "0", "reaches": ""}
# One document has the keys of every version, and each version must read only its own.
STEPS = {"complete": False, "reversed": True, "steps": "1 =0 =4", "scopes": [1]}
TABLE = {"weights": [3, "4"], **STEPS, **COLUMNS}
SHARE = {"nodes": ["a", "b"], "unit": "1/2"}
FACTS = ["cycle 0  1", "sum 0:2 1:-3 >= -4 by 5:6 7:8", {"nodes": [1, 0], **TABLE}]
PLAIN = {
    "format": "tfvs-certificate",
    "solution": ["a"],
    "ratio": 1.5,
    "lower_bound": "7/3",
    "parts": [SHARE | TABLE, SHARE | TABLE | {"loss": -2, "facts": FACTS}],
}
CLASSES = {
    "always": ["a"],
    "sometimes": ["b"],
    "never": ["c"],
    "undecided": ["d"],
    "exchanges": [["b"], []],
    "raised": ["e"],
    "lowered": ["f"],
    "epsilon": "1e-2",
    "shifted_parts": [SHARE | TABLE],
    "optimal_set": ["g"],
}
RUN = {"method": "paper", "k": 1, "classes": [["a"], ["b"]], "clique": ["b"]}


def read(version=5, **changes):
    return parse_certificate(Text(json.dumps(PLAIN | {"version": version} | changes)))


def expected_parts(version):
    share = ("a", "b"), Fraction(1, 2), (3, 4)
    if version == 5:
        table, block = Part(*share, LEMMAS, False, True), Block((1, 0), (3, 4), LEMMAS, False, True)
    else:
        steps = (), False, version > 1, [1, ~0, ~4], (1,) if version == 4 else ()
        table, block = StepPart(*share, *steps), StepBlock((1, 0), (3, 4), *steps)
    facts = [Cycle((0, 1)), Sum((0, 1), (2, -3), -4, (5, 7), (6, 8)), block]
    return table, table if version == 1 else Deduction(*share, -2, facts)


@pytest.mark.parametrize("version", range(1, 6))
def test_each_version_reads_its_own_keys(version):
    parts = expected_parts(version)
    plain = Certificate(("a",), Fraction(3, 2), Fraction(7, 3), parts)
    named = ("a",), ("b",), ("c",), ("d",), (("b",), ()), ("e",), ("f",)
    classes = Classes(*named, Fraction(1, 100), parts[:1], ("g",) if version == 5 else None)
    assert read(version, **CLASSES) == replace(plain, classes=classes if version > 2 else None)
    if version == 3:
        with pytest.raises(InputError, match='"always" is missing'):
            read(version)
    else:
        assert read(version) == plain


def test_the_optional_keys():
    table = {key: value for key, value in TABLE.items() if key not in ("reversed", "scopes")}
    (part,) = read(4, parts=[SHARE | table | {"complete": True}]).parts
    assert (part.complete, part.reversed, part.scopes) == (True, False, ())
    assert not read(parts=[SHARE | TABLE | {"reversed": False}]).parts[0].reversed
    assert read(**CLASSES | {"optimal_set": None}).classes.optimal_set is None
    assert read(run=None).run is None
    assert read(run=RUN).run == RunRecord("paper", 1, (("a",), ("b",)), ("b",))
    assert read(run=RUN | {"method": "modified"}).run.method == "modified"


def test_a_malformed_origin_is_ignored():
    note = {"options": "o", "arcs": "a", "weights": "w"}
    assert read(origin=note).origin == Origin("o", "a", "w")
    for malformed in None, "text", {}, note | {"arcs": []}:
        assert read(origin=malformed).origin is None


def with_fact(fact):
    return {"parts": [SHARE | TABLE | {"loss": 1, "facts": [fact]}]}


def with_weight(weight):
    return {"parts": [SHARE | TABLE | {"weights": [weight, 1]}]}


def with_units(*units):
    return {"parts": [SHARE | TABLE | {"unit": unit} for unit in units]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": "other"}, "not a certificate"),
        ({"format": "zzz"}, "not a certificate"),
        ({"version": 0}, "versions 1 to 5"),
        ({"version": 6}, "versions 1 to 5"),
        ({"solution": "a"}, '"solution" is missing or has the wrong type'),
        ({"solution": [None]}, '"solution" is missing or has the wrong type'),
        ({"ratio": "x"}, "not a number"),
        ({"lower_bound": "1e100001"}, "limit of 100,000 digits"),
        ({"never": []}, '"always" is missing'),
        ({"version": 4, "never": []}, '"always" is missing'),
        (CLASSES | {"exchanges": ["b"]}, '"exchanges" is missing'),
        ({"run": []}, '"run" is missing'),
        ({"run": RUN | {"k": 0}}, "k of at least 1"),
        ({"run": RUN | {"method": "fast"}}, "a run needs the method"),
        (with_fact("cycle x"), "is not a fact"),
        (with_fact("sum >= 1"), "is not a fact"),
        (with_fact([]), '"facts" is missing'),
        *((with_weight(text), "not an integer") for text in ("1.0", "١", "--1", "", "1_0", " 1")),
        (with_weight("1" * 100_001), "limit of 100,000 digits"),
        (with_units("1e-30000", f"1/{'7' * 30000}"), "common denominator"),
        (with_units(*["1e1000"] * 999, "1e-1001"), "exponents add up"),
        (with_units(*["1e1000"] * 1000, "1E+101"), "exponents add up"),
    ],
)
def test_what_breaks_the_syntax_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        read(**changes)


def test_numbers_may_be_as_long_as_the_limits():
    assert read(**with_weight("-1" + "0" * 5000)).parts[0].weights[0] == -(10**5000)
    assert read(ratio="1e99999").ratio == 10**99999
    assert len(read(**with_units(*["1e1000"] * 1000, "1e-100")).parts) == 1001


def test_many_tiny_units_are_refused_and_the_file_is_named():
    with pytest.raises(InputError, match=r"tiny_units\.json\.xz: the exponents add up"):
        read_certificate(FAULTS / "tiny_units.json.xz")


def test_a_certificate_is_told_from_a_solution():
    assert is_certificate(Text((ROOT / "proofs_tests/samples/certificate-v2.json").read_text()))
    assert not is_certificate(Text('{"nodes": []}'))
    assert not is_certificate(Text('a\n"format": "tfvs-certificate"'))


def test_the_origin_alone_is_read_from_a_certificate_and_from_no_other_file(tmp_path):
    note = {"options": "--ties first", "arcs": "a", "weights": "w"}
    (tmp_path / "proof").write_text(json.dumps({"format": "tfvs-certificate", "origin": note}))
    (tmp_path / "nodes").write_text("1 2")
    assert read_origin(tmp_path / "proof").options == "--ties first"
    assert read_origin(tmp_path / "nodes") is None
