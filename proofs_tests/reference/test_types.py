"""The types and docstrings that a caller sees are true and whole."""

import inspect
import re
import runpy
import subprocess
import sys
from pathlib import Path
from typing import get_args, get_overloads, get_type_hints

import pytest

import tfvs
from proofs_tests.support import ROOT
from tfvs import table1
from tfvs.inputs import arguments, keywords
from tfvs_checker.formats.options import CHOICES, HELP

SCRIPT = Path(__file__).with_name("typed_script.py")


def test_a_script_runs_and_has_the_types_that_it_asserts():
    runpy.run_path(str(SCRIPT))
    words = [sys.executable, "-m", "mypy", "--strict", SCRIPT]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_labels_of_every_file_are_strings():
    read = 0
    for file in [*(ROOT / "proofs_tests/samples").rglob("*.*"), *ROOT.glob("examples/worst/*")]:
        try:
            instance = tfvs.read(file, any_digraph=True)
        except tfvs.InputError:
            continue
        read += 1
        assert all(type(node) is str for node in instance.nodes), file
    assert read > 30


def test_the_literals_are_the_choices():
    for name, literal in ("ties", tfvs.Ties), ("unmet", keywords.Unmet), ("rows", keywords.InRows):
        assert get_args(literal) == CHOICES[name]
    assert get_args(tfvs.Method) == (*arguments.OWN_METHODS, *table1.METHODS)


def keywords_of(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name for each in parameters if each.kind == each.KEYWORD_ONLY}


@pytest.mark.parametrize("function", [tfvs.read, tfvs.solve, tfvs.explain, tfvs.check])
def test_each_overload_has_every_keyword(function):
    assert get_overloads(function)
    for overload in get_overloads(function):
        (options,) = get_args(get_type_hints(overload)["options"])
        assert {*options.__annotations__} == keywords_of(function) | {*HELP}


@pytest.mark.parametrize(
    "thing",
    [
        *(tfvs.read, tfvs.solve, tfvs.explain, tfvs.check, tfvs.validate, tfvs.draw),
        *(tfvs.Instance, tfvs.Solution, tfvs.Report, tfvs.Validation, tfvs.Trace),
    ],
)
def test_every_argument_and_attribute_is_documented(thing):
    text = inspect.getdoc(thing).partition("Raises:")[0]
    entries = re.findall(r"^    \**([\w, ]+): ", text, re.MULTILINE)
    names = thing.__annotations__ if inspect.isclass(thing) else inspect.signature(thing).parameters
    assert {*", ".join(entries).split(", ")} == {*names}
