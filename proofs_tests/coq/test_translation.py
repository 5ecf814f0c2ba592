"""Coq runs the translation, and must get what CPython gets, or fail where CPython raises."""

import inspect
import re
import runpy
import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

import tfvs
from proofs_tests.forging import by_branching, by_table, claiming, forged, random_digraph
from proofs_tests.proved import KERNEL, PAPER
from proofs_tests.support import ROOT, generated
from proofs_tests.translator.kinds import INT, Kind, Record, list_of, tuple_of
from proofs_tests.translator.primitives import HOLES, PRIMITIVES, T, U, substituted
from proofs_tests.translator.program import Program
from tfvs import paper
from tfvs.answers.paper_parts import paper_digraph
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.claim import establish

COQ = ROOT / "proofs_tests" / "coq"

# The types of sets, each with Python's order of their members.
SETS = {
    Kind("set", (INT,)): "Z.leb",
    Kind(
        "set", (tuple_of(INT, INT),)
    ): "(fun '(a, b) '(c, d) => if a =? c then b <=? d else a <? c)",
}


def name_of(function):
    return f"{function.__module__.rpartition('.')[2]}'{function.__name__}"


def literal(value, kind):
    """A Python value as a term of Coq."""
    if isinstance(kind, Record):
        fields = zip(kind.fields, kind.parts, strict=True)
        return f"(new'{kind.stem} {' '.join(literal(getattr(value, f), k) for f, k in fields)})"
    match kind.name:
        case "None":
            return "tt"
        case "bool":
            return {"True": "true", "False": "false"}[repr(value)]
        case "int":
            return f"({value:d})"
        case "Fraction":
            return f"({value.numerator} # {value.denominator})"
        case "str":
            items = [str(ord(character)) for character in value]
        case "list":
            items = [literal(item, kind.parts[0]) for item in value]
        case "set":
            items = [literal(item, kind.parts[0]) for item in sorted(value)]
        case "function":
            return f"({name_of(value)} 200)"
        case "dict":
            key, item = kind.parts
            items = [f"({literal(k, key)}, {literal(v, item)})" for k, v in value.items()]
        case "tuple":
            return f"({', '.join(map(literal, value, kind.parts))})"
        case "union":
            name = {"NoneType": "None", "tuple": "list"}.get(type(value).__name__)
            (member,) = (k for k in kind.parts if k.name == (name or type(value).__name__))
            return kind.injected(member, literal(value, member))
    return f"[:: {'; '.join(items)}]"


def tidied(code, kind):
    """A term of Coq with each set in it sorted, as `literal` writes it."""
    if not any(kind.can_hold(each) for each in SETS):
        return code
    if isinstance(kind, Record):
        fields = zip(kind.fields, kind.parts, strict=True)
        parts = [tidied(f"({kind.stem}'{field} {code})", part) for field, part in fields]
        return f"(new'{kind.stem} {' '.join(parts)})"
    if kind.name == "set":
        return f"(sort {SETS[kind]} (undup {code}))"
    if kind.name == "list":
        return f"(map (fun it => {tidied('it', kind.parts[0])}) {code})"
    names = [f"it{i}" for i in range(len(kind.parts))]
    return f"(let '({', '.join(names)}) := {code} in ({', '.join(map(tidied, names, kind.parts))}))"


def called(function, arguments):
    """In Coq, a keyword-only parameter has a place like the others."""
    return function(**dict(zip(inspect.signature(function).parameters, arguments, strict=True)))


def compare(program, calls, folder, raises=Exception):
    """Each call is a function and its arguments. Returns how many returned, by function."""
    lines, returned = [], Counter()
    for function, *arguments in calls:
        name = name_of(function)
        *parameters, result = program.functions[name].kind.parts
        given = " ".join(map(literal, arguments, parameters))
        try:
            value = called(function, arguments)
        except raises:
            wanted = "None"
        else:
            wanted = f"(Some {literal(value, result)})"
            returned[function.__name__] += 1
        call = f"{name} 200 {given}"
        if (shown := tidied("result", result)) != "result":
            call = f"(let* result := {call} in Some {shown})"
        lines.append(f"Goal {call} = {wanted}. vm_compute. reflexivity. Abort.")
    text = "\n".join([program.text, *lines, ""])
    (folder / "Calls.v").write_text(text)
    command = ["coqc", "-q", "-w", "-all", "-noglob", "-Q", COQ, "Tfvs", "Calls.v"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    if line := re.search(r"line (\d+)", result.stderr):
        pytest.fail(f"{text.splitlines()[int(line[1]) - 1]}\n{result.stderr}")
    assert result.returncode == 0
    return returned


def loaded(file):
    """The translation of a file, and the names that CPython finds in it."""
    return Program(file.parent, [file.stem], []), runpy.run_path(file, run_name=file.stem)


def test_a_difference_is_noticed(tmp_path):
    (tmp_path / "m.py").write_text("def f(i: int) -> int:\n    return i + 1\n")
    _, names = loaded(tmp_path / "m.py")
    (tmp_path / "m.py").write_text("def f(i: int) -> int:\n    return i | 1\n")
    program, _ = loaded(tmp_path / "m.py")
    with pytest.raises(pytest.fail.Exception, match=r"m'f 200 \(1\) = \(Some \(2\)\)"):
        compare(program, [(names["f"], 0), (names["f"], 1)], tmp_path)


SMALL = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5]
WIDE = [-(2**64) - 1, -(2**30), -7, -2, -1, 0, 1, 2, 7, 2**30, 2**64 + 1]
LISTS = [[], [2], [1, 2, 2, 4], [3, -1, 3]]
EDGES = {
    "int": WIDE,
    "Fraction": [
        Fraction(*pair) for pair in [(-7, 2), (-1, 1), (0, 1), (1, 6), (1, 3), (2**64, 3)]
    ],
    "bool": [False, True],
    "list[int]": LISTS,
    "list[Fraction]": [[], [Fraction(1, 2)], [Fraction(1, 2), Fraction(-7, 2), Fraction(1, 3)]],
    "list[list[int]]": [[], [[]], LISTS, [[0, 1], [2], [1, 0], [-1, 3], [1]]],
    "dict[int, int]": [{}, {0: 5}, {2: 0, -1: 3, 0: 0}],
}
# No parameter can have these types, so such a hole is filled from one that can.
FILLED = {
    "items": ("reversed(xs)", "xs"),
    "vectors": ("reversed(rows)", "rows"),
    "s": ("frozenset(ints)", "ints"),
    "t": ("frozenset(others)", "others"),
    "bag": ("xs", "xs"),
    "numbers": ("frozenset(ints)", "ints"),
    "text": ("f'{x:b}'", "x"),
    "texts": ("[f'{k:b}' for k in ints]", "ints"),
}


def as_functions(row):
    """The sources of functions that show a primitive's result, and their parameters' types."""
    as_ints = {T: HOLES["i"], U: HOLES["i"]}
    code = row.python
    holes = [word for word in dict.fromkeys(re.findall(r"\w+", code)) if word in HOLES]
    for hole in set(holes) & FILLED.keys():
        code = re.sub(rf"\b{hole}\b", FILLED[hole][0], code)
        holes[holes.index(hole)] = FILLED[hole][1]
    types = HOLES | {"rows": list_of(HOLES["ints"])}
    kinds = [str(substituted(types[hole], as_ints)) for hole in holes]
    parameters = ", ".join(f"{hole}: {kind}" for hole, kind in zip(holes, kinds, strict=True))
    result = str(substituted(row.result, as_ints))
    if result == "digits":  # the second shows leading zeros, and text that is empty
        shown = [("int", f"int({code}, 2)"), ("int", f"int(''.join([f'{{1:b}}', {code}]), 2)")]
    elif result.startswith("set"):
        shown = [(f"frozen{result}", code)]
    elif result.startswith("lazy"):
        shown = [(result.replace("lazy", "list"), f"list({code})")]
    else:
        shown = [(result, code)]
    return [f"({parameters}) -> {kind}:\n    return {body}\n" for kind, body in shown], holes, kinds


def test_each_primitive_at_its_edges(tmp_path):
    source = "from bisect import bisect_right\nfrom fractions import Fraction\n"
    source += "from itertools import combinations, product\nfrom math import ceil, lcm\n"
    wanted = []
    for row in PRIMITIVES:
        functions, holes, kinds = as_functions(row)
        counts_items = not set(holes) <= {"i", "j"} or "range" in row.python
        edges = [
            SMALL if hole in ("i", "j") and counts_items else EDGES[kind]
            for hole, kind in zip(holes, kinds, strict=True)
        ]
        if "shift" in row.coq:
            edges[1] = [-1, 0, 1, 2, 30, 64, 65]
        for function in functions:
            source += f"def f{len(wanted)}{function}"
            wanted.append(list(product(*edges)))
    (tmp_path / "edges.py").write_text(source)
    program, names = loaded(tmp_path / "edges.py")
    calls = [(names[f"f{i}"], *each) for i, cases in enumerate(wanted) for each in cases]
    assert len(compare(program, calls, tmp_path)) == len(wanted)


@pytest.mark.parametrize("sample", ["constructs", "sets_and_classes"])
def test_each_construct(sample, tmp_path):
    program, names = loaded(ROOT / f"proofs_tests/samples/{sample}.py")
    functions = [name.partition("'")[2] for name in program.functions]
    functions = [name for name in functions if name in names and not name.startswith("_")]
    lists = [*LISTS, [0, 7], [9, 0, -7, 5]]
    calls = [(names[name], xs, i) for name in functions for xs in lists for i in SMALL[2:-1]]
    assert len(compare(program, calls, tmp_path)) == len(functions)


def judged(certificates, rng, folder, forgeries):
    """How many were verified, and how many not. The kernel may raise nothing but its refusals."""
    calls = []
    for instance, good in certificates:
        good = replace(upgraded(instance, good), origin=None)
        solution = instance.positions(good.solution)
        for certificate in good, *(forged(good, rng) for _ in range(forgeries)):
            if certificate.classes:
                calls.append((establish, instance, certificate, solution, certificate.ratio))
            else:
                calls.append((kernel.verify, instance, certificate))
    program = Program(*KERNEL)
    verified = compare(program, calls, folder, (kernel.Rejected, kernel.Cyclic)).total()
    return verified, len(calls) - verified


@pytest.mark.parametrize("prove", [by_table, by_branching])
def test_parts_on_any_digraph_and_their_forgeries(prove, tmp_path):
    rng = Random(0)
    digraphs = [random_digraph(rng, 5 if prove is by_branching else 7) for _ in range(30)]
    certificates = [(each, claiming(each, prove(each, rng))) for each in digraphs]
    assert min(judged(certificates, rng, tmp_path, 7)) > 40


def test_the_solvers_certificates_and_their_forgeries(tmp_path):
    certificates = []
    for family, weights, n, method in [
        ("random", "unit", 14, "exact"),
        ("random", "fractional", 7, "paper"),
        ("ties", "huge", 9, "exact"),
        ("quasi-transitive", "zeros", 9, "modified"),
        ("banded", "small", 14, "fast"),
    ]:
        instance = generated(family, n, weights)
        certificates.append((instance, tfvs.solve(instance, method=method, k=2).certificate))
    assert min(judged(certificates, Random(0), tmp_path, 15)) > 10


def test_classes_and_their_forgeries(tmp_path):
    families = product(["random", "ties"], ["unit", "zeros", "fractional"])
    instances = [generated(family, 7, weights) for family, weights in families]
    certificates = [(instance, tfvs.explain(instance).certificate) for instance in instances]
    assert all(certificate.classes for _, certificate in certificates)
    assert min(judged(certificates, Random(0), tmp_path, 20)) > 10


def test_more_rows_than_one_band(tmp_path):
    rng = Random(0)
    rows = [rng.randint(-8, 15) for _ in range(2 * kernel.BAND + 1)]
    calls = [(kernel.columns, rows, 3, [2, 0])]
    assert compare(Program(*KERNEL), calls, tmp_path).total() == 1


def paper_input(family, n, weights, seed):
    instance = generated(family, n, weights, seed)
    return paper_digraph(instance.out), dict(enumerate(map(Fraction, instance.weights)))


def test_the_papers_algorithms_on_small_tournaments(tmp_path):
    rng, calls = Random(0), []
    for n, weights in product(range(1, 8), ["unit", "zeros", "fractional"]):
        digraph, given = paper_input("random", n, weights, rng.random())
        tournament = paper.Tournament(digraph.nodes, digraph.arcs)
        classes = [[v for v in digraph.nodes if v % 4 == i] for i in range(4)]  # often not proper
        calls += [
            (paper.algorithm1, tournament, given, classes),
            (paper.solve_exactly, tournament, given),
            (paper.algorithm2, tournament, given, rng.randint(0, 3)),
            (paper.modified_algorithm2, tournament, given, rng.randint(1, 3), rng.random() < 0.5),
            (paper.mfvs, tournament, tournament.nodes),
        ]
    returned = compare(Program(*PAPER), calls, tmp_path, ValueError)
    assert min(returned.values()) > 10
    assert returned.total() < len(calls)


def test_the_readmes_run_and_runs_on_other_digraphs(tmp_path):
    league = paper_digraph(tfvs.read(ROOT / "examples/league.csv").out)
    inputs = [(league, dict.fromkeys(range(7), Fraction(1)), 2)]
    cyclic = paper.regular_cyclic_tournament(9)
    inputs.append((cyclic, {v: Fraction(v + 2, v % 3 + 1) for v in range(9)}, 3))
    path = paper.Digraph(frozenset({-1, 5, 2}), frozenset({(-1, 5), (5, 2)}))
    inputs.append((path, dict.fromkeys(path.nodes, Fraction(1)), 1))  # not quasi-transitive
    for family, weights, seed in product(["ties", "quasi-transitive"], ["zeros", "huge"], range(4)):
        inputs.append((*paper_input(family, 8, weights, seed), 1 + seed % 2))
    calls = [(paper.solve_quasi_transitive, *each, paper.algorithm2) for each in inputs]
    assert compare(Program(*PAPER), calls, tmp_path, ValueError).total() == len(calls) - 1
