"""Each refusal of the translator. coq/test_translation.py tests what it accepts."""

import re
import shutil
import textwrap
from functools import cache

import pytest

from proofs_tests.plant_faults import FAULTS, planted
from proofs_tests.proved import KERNEL, PAPER
from proofs_tests.translator.modules import Refusal
from proofs_tests.translator.program import Program

HEAD = """\
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple
from guards import guard
class Box(NamedTuple):
    items: list[int]
@dataclass(frozen=True)
class Frozen:
    n: int
    def twice(self) -> int:
        return 2 * self.n
def same(xs: list[int]) -> list[int]:
    return xs
def boxed(xs: list[int]) -> Box:
    return Box(xs)
def length(xs: Sequence[int]) -> int:
    return len(xs)
"""
GUARD = """\
def guard(xs):
    for x in xs:
        if type(x) is not int:
            raise TypeError
"""


def body(*lines):
    head = "def f(xs: list[int], i: int, box: Box, d: dict[int, int], one: Frozen) -> int:\n"
    return head + textwrap.indent("\n".join([*lines, "return 0"]), "    ")


def search(*lines):
    return body(*lines).replace("-> int", "-> bool").replace("return 0", "return False")


def of_class(*lines):
    return "\n".join([*lines, "def f(c: C) -> int:", "    return 0"])


def heir(*lines):
    return "\n".join([*HEIR, "    def own(self) -> int:", "        return 0", body(*lines)])


def translate(folder, source, guards=GUARD):
    (folder / "m.py").write_text(HEAD + source + "\n")
    (folder / "guards.py").write_text(guards)
    return Program(folder, ["m"], ["guards"])


# In each source, #! marks the line that the refusal must name.
HEIR = "@dataclass(frozen=True)", "class C(Frozen):"
MINE = "ys = [1]", "ys.append(2)"
REFUSED = [
    # A change that would show under another name
    (body("xs.append(1)").replace(":\n", ":  #!\n", 1), "must start as a copy"),
    (body("xs[0] = 1").replace(":\n", ":  #!\n", 1), "must start as a copy"),
    (body("d[0] += 1").replace(":\n", ":  #!\n", 1), "must start as a copy"),
    (body("ys = xs  #!", "ys.pop()"), "must start as a copy"),
    (body("ys = same(xs)  #!", "ys.pop()"), "must start as a copy"),
    (body("ys: list[int] = box.items  #!", "ys.pop()"), "must start as a copy"),
    (body("ys = [1] if i else xs  #!", "ys.pop()"), "must start as a copy"),
    (body("ys, j = xs, 1  #!", "ys.pop()"), "must start as a copy"),
    (body("for ys in [xs]:  #!", "    ys.pop()"), "must start as a copy"),
    (body(*MINE, "zs = ys  #!"), "no other name may reach it"),
    (body(*MINE, "zs = [ys]  #!"), "no other name may reach it"),
    (body(*MINE, "zs = [ys] * 2  #!"), "no other name may reach it"),
    (body(*MINE, "zs = [ys for x in xs]  #!"), "no other name may reach it"),
    (body(*MINE, "zs = ys, 1  #!"), "no other name may reach it"),
    (body(*MINE, "zs = xs if i else ys  #!"), "no other name may reach it"),
    (body(*MINE, "zs = Box(ys)  #!"), "no other name may reach it"),
    (body(*MINE, "zs = same(ys)  #!"), "no other name may reach it"),
    (body(*MINE, "zs = boxed(ys)  #!"), "no other name may reach it"),
    (body(*MINE, "zs = [xs]", "zs.append(ys)  #!"), "no other name may reach it"),
    (body(*MINE, "zs = [xs]", "zs[0] = ys  #!"), "no other name may reach it"),
    (body(*MINE, "e: dict[int, list[int]] = {}", "zs = e.get(0, ys)  #!"), "no other name"),
    (body("ys = zs = [1]  #!"), "outside the subset"),
    (body("box.items.append(1)  #!"), "outside the subset"),
    (body("zs = [xs]", "zs[0][0] = 1  #!"), "cannot take a value"),
    (body("box.items = xs  #!"), "cannot take a value"),
    (body("xs += [1]  #!"), r"outside the subset for list\[int\], list\[int\]"),
    (body("xs *= 2  #!"), r"outside the subset for list\[int\], int"),
    (body("xs.sort()  #!"), "outside the subset"),
    (body("del xs[0]  #!"), "outside the subset"),
    (body(*MINE, "j = ys.pop()  #!"), "outside the subset"),
    (body(*MINE, "ys[1:] = xs  #!"), "outside the subset"),
    (body("e: dict[int, int] = {}", "e.append(1)  #!"), "cannot be changed so"),
    # Laziness
    (body(*MINE, "for y in ys:  #!", "    ys.append(y)"), "changes what it goes through"),
    (body(*MINE, "for j, y in enumerate(ys):  #!", "    ys[j] = 0"), "changes what it goes"),
    (body("zs = reversed(xs)  #!"), "must be used at once"),
    (body("zs = (x for x in xs)  #!"), "outside the subset"),
    (body("for j, x in enumerate(x for x in xs):  #!", "    pass"), "outside the subset"),
    (body("return 0", "yield 1  #!"), "runs lazily"),
    ("def f(xs: Iterator[int]) -> int:  #!\n    return 0", "this type is outside"),
    # The order of a set
    (body("for x in frozenset(xs):  #!", "    pass"), "cannot go through type set"),
    (body("ys = list(frozenset(xs))  #!"), "outside the subset for set"),
    (body("ys = [*frozenset(xs)]  #!"), "cannot go through type set"),
    (body("ys = [x for x in frozenset(xs)]  #!"), "cannot go through type set"),
    (body("ys = tuple(x for x in frozenset(xs))  #!"), "cannot go through type set"),
    (body("e = {x: 1 for x in frozenset(xs)}  #!"), "cannot go through type set"),
    (body("ys = sorted(frozenset([(1, 2)]), key=sum)  #!"), "outside the subset for set"),
    # Sets and keys
    (body("s = set(xs)  #!"), "outside the subset"),
    (body("s = frozenset([frozenset(xs)])  #!"), "cannot be a key or a member"),
    (body("e = {frozenset(xs): 1 for x in xs}  #!"), "cannot be a key or a member"),
    ("def f(s: frozenset[Box]) -> int:  #!\n    return 0", "cannot be a key or a member"),
    (body("e = {x: x for x in xs}", "e[0] = 1", "g = e  #!"), "no other name may reach it"),
    # Searches
    (search("for x in xs:  #!", "    i = x", "    return True"), "and only reads"),
    (search("for x in zip(xs, xs, strict=True):  #!", "    return True"), "a list or set"),
    (search("for x in xs:", "    return False  #!"), "unless it searches"),
    (search("while i:", "    for x in xs:  #!", "        return True"), "and only reads"),
    # Control
    (body("try:", "    i = xs[0]", "except IndexError:  #!", "    i = 0"), "must raise at once"),
    (body("try:  #!", "    i = xs[0]", "finally:", "    return 1"), "outside the subset"),
    (body("with box:  #!", "    pass"), "outside the subset"),
    (body("for x in xs:", "    return x  #!"), "a loop cannot return"),
    (body("for x in xs:", "    break  #!"), "outside the subset"),
    (body("while i:  #!", "    i = 0", "else:", "    i = 1"), "outside the subset"),
    (body("assert i  #!"), "outside the subset"),
    (body("if j := i:  #!", "    pass"), "outside the subset"),
    ("def f() -> int:  #!\n    return g()\ndef g() -> int:\n    return f()", "mutual recursion"),
    ("def f(i: int) -> int:  #!\n    if i:\n        return 1", "may end without a result"),
    # Names
    (body("for x in xs:", "    pass", "i = x  #!"), "may have no value here"),
    (body("if i:", "    j = 1", "i = j  #!"), "may have no value here"),
    (body("ys = [i for x in xs if i for i in xs]  #!"), "may have no value here"),
    (body("len = 3").replace(":\n", ":  #!\n", 1), "variable len shadows"),
    ("def f(same: int) -> int:  #!\n    return 0", "variable same shadows"),
    ("from math import prod as sum\n" + body("i = sum(xs)  #!"), "outside the subset"),
    ("from decimal import Decimal as lcm\n" + body("i = lcm(1, 2)  #!"), "outside the subset"),
    ("N = 1\nN = 2\n" + body("i = N  #!"), "bind this name once"),
    ("if Box:\n    N = 1\n" + body("i = N  #!"), "unconditionally"),
    ("N = [1]\n" + body("xs = N  #!"), "it is no constant"),
    ("def f() -> int:  #!\n    return 0\nf = same", "bind this name once"),
    (body("global N  #!"), "could be bound again"),
    ("from math import *  #!", "could bind any name"),
    ("Box.items = None  #!", "may only import and define"),
    ("from . import other  #!", "may only import and define"),
    # Functions
    ("@same  #!\ndef f() -> int:\n    return 0", "a decorator"),
    ("def g(i: int = 0) -> int:\n    return 0\n" + body("i = g()  #!"), "needs one argument"),
    ("def f(*xs: int) -> int:  #!\n    return 0", "parameters must be plain"),
    ("def f(i) -> int:  #!\n    return 0", "it needs an annotation"),
    ("def f(i: int):  #!\n    return 0", "result needs an annotation"),
    (body("i = length()  #!"), "each parameter needs one argument"),
    (body("i = length(xs=xs)  #!"), "outside the subset"),
    (body("i = length(*[xs])  #!"), "outside the subset"),
    (body("i = i()  #!"), "type int cannot be called"),
    (body("i = one.thrice()  #!"), "has no such field"),
    (body("g = lambda: i  #!"), "outside the subset"),
    ("def f(g: Callable[..., int]) -> int:  #!\n    return 0", "this type is outside"),
    (body("guard(box.items.pop())  #!"), "outside the subset"),
    # Types
    (body("i = i / 2  #!"), "outside the subset"),
    (body("p = 0.5  #!"), "outside the subset"),
    (body("i = i + (i < 1)  #!"), "outside the subset for int, bool"),
    (body("i = i or 1  #!"), "outside the subset"),
    (body("if xs == [1]:  #!", "    pass"), "outside the subset for list"),
    (body("if box:  #!", "    pass"), "the truth of type Box"),
    (body("ys = [i, xs]  #!"), "must have one type"),
    (body("j, k = xs  #!"), "cannot take a value of type list"),
    (body("return xs  #!"), r"its type is list\[int\], not int"),
    (body("for x in xs:  #!", "    i = Fraction(x)"), "changes the type of i"),
    (body("ys = list(zip(xs, xs))  #!"), "outside the subset"),
    (body("i = int('1_0', 2)  #!"), "outside the subset for str"),
    ("def f(d: dict[Fraction, int]) -> int:  #!\n    return 0", "cannot be a key"),
    ("def f(x: Box | Box) -> int:  #!\n    return 0", "this type is outside"),
    # Classes
    (of_class("class C:  #!", "    n: int"), "NamedTuple or a frozen dataclass"),
    (of_class("@dataclass()", "class C:  #!", "    n: int"), "NamedTuple or a frozen"),
    (of_class(*HEIR, "    m: int  #!"), "outside the subset"),
    (of_class(*HEIR, "    def twice(self) -> int: ...  #!"), "name twice"),
    (of_class(*HEIR, "    def n(self) -> int: ...  #!"), "name twice"),
    (of_class("@dataclass(frozen=True)", "class C(Frozen, Box):  #!", "    'C'"), "or a frozen"),
    (
        "Either: type = Box | Frozen\n" + body("if isinstance(box, Either):  #!", "    pass"),
        "a class",
    ),
    (
        "def kept(xs: list[int]) -> Callable[[int], int]:\n    return kept(xs)\n"
        + body(*MINE, "g = kept(ys)  #!"),
        "no other name may reach it",
    ),
    (heir("if isinstance(one, C):  #!", "    pass"), "cannot be told from its base"),
    (heir("two = C(1)", "if isinstance(two, Frozen):  #!", "    pass"), "told from its base"),
    (heir("one.__post_init__()  #!"), "outside the subset"),
    (of_class("class C(NamedTuple):", "    def __post_init__(self): ...  #!"), "how the class"),
    (heir("i = one.own()  #!"), "has no such field"),
    (of_class("class C(NamedTuple):", "    def __getattr__(self): ...  #!"), "how the class"),
    (of_class("class C(NamedTuple):", "    n = 1  #!"), "outside the subset"),
    (of_class("class C(NamedTuple):", "    n: int", "    def n(self): ...  #!"), "name twice"),
    (of_class("class C(NamedTuple):  #!", "    others: list[C]"), "contains itself"),
]


@pytest.mark.parametrize(("source", "why"), REFUSED)
def test_a_refusal_names_the_file_and_the_line(tmp_path, source, why):
    line = (HEAD + source).partition("#!")[0].count("\n") + 1
    with pytest.raises(Refusal, match=f"m.py:{line}: .*{why}"):
        translate(tmp_path, source)


@pytest.mark.parametrize(
    "line", ["xs.pop()", "xs[0] = 1", "xs.a = 1", "xs += [1]", "del xs[0]", "print(xs)", "return 1"]
)
def test_a_guard_may_only_read_and_raise(tmp_path, line):
    with pytest.raises(Refusal, match=r"guards.py:5: .* may only read and raise"):
        translate(tmp_path, body("guard(xs)"), f"{GUARD}    {line}\n")


def test_a_guard_may_not_pass_off_a_method_as_a_built_in(tmp_path):
    with pytest.raises(Refusal, match=r"guards.py:1: .* variable type shadows"):
        translate(tmp_path, "", "def guard(xs):\n    type = xs.pop\n    type()\n")


def test_a_changed_list_may_be_read_lent_and_returned(tmp_path):
    source = body(*MINE, "guard(ys)", "zs = ys[1:]", "i = length(ys) + sum(ys) + ys[0]")
    source += "\ndef g() -> Box:\n    ys = [1]\n    ys.pop()\n    return Box(ys)"
    assert {"m'f", "m'g"} <= translate(tmp_path, source).functions.keys()


@pytest.mark.parametrize("source", [KERNEL, PAPER])
def test_every_function_of_the_proved_files_is_translated(source):
    functions = set()
    for module in source.modules:
        file = source.root / f"{module.replace('.', '/')}.py"
        names = re.findall(r"def (\w+)", file.read_text("utf-8"))
        functions |= {(file.stem, name) for name in names}
    translated = {(name.split("'")[0], name.split("'")[-1]) for name in Program(*source).functions}
    assert functions - translated <= {("digraph", "induced")}  # which no algorithm calls


@cache
def paper_text():
    return Program(*PAPER).text


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_left_to_the_proofs(tmp_path, fault):
    """`make plant-faults` is slow. This keeps its faults in step with the source."""
    shutil.copytree(PAPER.root / "tfvs/paper", tmp_path / "tfvs/paper")
    module, old, new = FAULTS[fault]
    file = tmp_path / f"tfvs/paper/{module}.py"
    file.write_text(planted(file.read_text("utf-8"), old, new), "utf-8")
    assert Program(tmp_path, PAPER.modules, PAPER.guards).text != paper_text()
