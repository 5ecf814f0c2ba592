import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import tfvs
from proofs_tests.support import ROOT, brute_force, parse
from tfvs.engine.meter import Meter
from tfvs_checker.conformance.families import FAMILIES


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_generated_and_solved(cli, family):
    text = cli(f"generate {family} 7 --weights spread --shuffle --seed 4").out
    assert text == cli(f"generate {family} 7 --weights spread --shuffle --seed 4").out
    assert cli("solve --json", stdin=text).json["weight"] == str(brute_force(parse(text)))


def test_vectors_are_instances_with_their_optimum(cli):
    lines = cli("generate all 5 --vectors -k 2 --weights small").out.splitlines()
    assert len(lines) == 12
    for line in lines:
        vector = json.loads(line)
        assert vector["optimum"] == str(brute_force(parse(line)))
        assert len(vector["colouring"]["classes"]) == len(vector["colouring"]["clique"])
        assert vector["trace"].keys() == {"paper", "modified"}


def test_no_vector_without_a_proved_optimum(cli, monkeypatch):
    monkeypatch.setattr("tfvs.views.vectors.Meter", lambda: Meter(memory=1))
    result = cli("generate random 70 --vectors -k 1")
    assert (result.code, result.out) == (3, "")


def test_convert_never_loses_weights(cli):
    cli("generate random 6 --weights fractional -o g.gr")
    assert cli("convert g.gr g.csv").code == 2
    assert not Path("g.csv").exists()
    for name in "g.csv.gz", "g.d6", "g.json":
        assert cli(f"convert g.gr {name} --weights-out w.csv").code == 0
        assert brute_force(tfvs.read(name, weights="w.csv")) == brute_force(tfvs.read("g.gr"))


def test_info(cli):
    facts = cli("info --json", stdin=cli("generate paley 7").out).json
    expected = {"class": "tournament", "triangles": 14, "clique_number": 7, "strong_components": 1}
    assert facts.items() >= expected.items()
    assert "open path: 1 -> 2 -> 3" in cli("info", stdin="3 2 0\n2\n3\n\n").out
    assert cli("info --json", stdin="&BX_\n").json["triangles"] == 1


@pytest.mark.parametrize("view", ["ranking", "triangles", "matrix"])
def test_pictures_repeat_and_keep_labels_as_text(cli, view):
    odd = ["$\\bad{$", "<&>", "a\x01"]
    instance = json.dumps({"arcs": [[odd[i], odd[i - 1]] for i in range(3)]})
    for name in "a.svg", "b.svg", "c.png":
        assert cli(f"draw g s --view {view} -o {name}", g=instance, s="").code == 0
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert Path("c.png").read_bytes().startswith(b"\x89PNG")
    text = "".join(ElementTree.parse("a.svg").getroot().itertext())
    assert odd[0] in text and odd[1] in text
    assert cli(f"draw - --view {view} -o d.svg", stdin="0 0 0\n").code == 0
    assert cli(f"draw --view {view} -o d.svg", ROOT / "examples/league.csv").code == 0
