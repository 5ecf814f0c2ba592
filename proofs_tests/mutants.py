"""`make mutants`: change the checker in one place, and expect its tests to fail.

`python -m proofs_tests.mutants TEXT...` runs only the mutants whose file or changed line holds such
a text. equivalent_mutants.py has those that may survive, each with its reason.

The tests of a file are collected once. Each mutant is a fork of that process, in which one function
gets new code. It runs the tests until one fails, and first those that killed the last mutants.
"""

import ast
import gc
import os
import re
import resource
import signal
import sys
from argparse import ArgumentParser
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib.machinery import SourceFileLoader
from multiprocessing import Value, get_context
from pathlib import Path
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol

from proofs_tests.equivalent_mutants import EQUIVALENT

ROOT = Path(__file__).parent.parent
CHECKER = ROOT / "checker/tfvs_checker"
# All of the referee that a "verified" rests on. A run that its search finds is replayed by these.
REFEREE = "algorithm1 algorithm2 colouring obstructions optimum reading rules verdict"
# Each file, and the tests in proofs_tests/checker that must notice.
TARGETS = {
    "trusted/kernel.py": "trusted/test_kernel*.py",
    "trusted/typed.py": "trusted/test_kernel*.py",
    "trusted/classes.py": "trusted/test_classes.py",
    "trusted/claim.py": "trusted/test_verdicts.py",
    "trusted/judge.py": "trusted/test_verdicts.py",
    "trusted/audit.py": "trusted/test_findings.py",
    "trusted/oracle.py": "trusted/test_oracle.py",
    "formats/certificate.py": "formats/test_reader.py",
    "formats/exponents.py": "formats/test_reader.py",
    "formats/lemmas.py": "formats/test_lemmas.py",
} | {f"referee/{name}.py": "referee/test_replay.py" for name in REFEREE.split()}
QUICK = "-x", "--assert=plain", "-p", "no:cacheprovider"
PATIENCE = 3  # times the seconds that all of a file's tests take, after which a mutant is looping
ASLEEP = 20  # and this many times that by the clock, for one that waits for ever
MEMORY = 3 << 30
TYPES = "annotation", "returns"  # they do not run
SWAPS = {
    ast.LtE: [ast.Lt, ast.Gt],
    ast.And: [ast.Or],
    ast.RShift: [ast.LShift],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Lt, ast.Gt],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.LShift: [ast.RShift],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.BitXor: [ast.BitOr, ast.BitAnd],
    ast.Or: [ast.And],
}


def replacements(node):
    def changed(**fields):
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    if isinstance(node, ast.Compare):
        yield from (changed(ops=[op()]) for op in SWAPS.get(type(node.ops[0]), ()))
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign):
        yield from (changed(op=op()) for op in SWAPS.get(type(node.op), ()))
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right)
    if isinstance(node, ast.BoolOp):
        for dropped in node.values:
            rest = [each for each in node.values if each is not dropped]
            yield changed(values=rest) if rest[1:] else rest[0]
    if isinstance(node, ast.UnaryOp):
        yield node.operand
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    if isinstance(node, ast.If | ast.IfExp):
        yield from (changed(test=ast.Constant(value)) for value in (True, False))
    calls = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    if calls or isinstance(node, ast.Raise | ast.AugAssign | ast.Assign | ast.Continue):
        yield ast.Pass()


def places(parent):
    """Each node of a tree, with a function that puts another in its place."""
    for field, value in ast.iter_fields(parent):
        if isinstance(value, ast.AST):
            children = [(value, partial(setattr, parent, field))]
        elif isinstance(value, list):
            children = [(each, partial(value.__setitem__, i)) for i, each in enumerate(value)]
        else:
            continue
        for child, put in children:
            if (
                isinstance(child, ast.AST)
                and field not in TYPES
                and not decides_nothing(child, parent)
            ):
                yield child, put
                yield from places(child)


def decides_nothing(node, parent):
    """The referee's count of its work, and what it says beside the line: words and suspects."""
    text = ast.unparse(node)
    if isinstance(parent, ast.Call) and ast.unparse(parent.func).endswith("broken"):
        return node is not parent.args[0]
    if isinstance(parent, ast.Tuple) and isinstance(node, ast.List) and node is parent.elts[-1]:
        return all(isinstance(each, ast.Constant) for each in node.elts)
    return re.match(
        r"[\w.]+\.spend\(|(problem|said|suspects) \+?= |\w+: TypeAlias|def suspects|f['\"]", text
    )


@dataclass(frozen=True)
class Mutant:
    """The `name` has the file, and the first line that differs, before and after."""

    name: str
    source: str


def mutants(file):
    tree = ast.parse((CHECKER / file).read_text())
    original = ast.unparse(tree).splitlines()
    for node, put in list(places(tree)):
        for new in replacements(node):
            put(new)
            source = ast.unparse(ast.fix_missing_locations(tree))
            put(node)
            lines = zip(original, source.splitlines(), strict=False)
            change = next(f"{a.strip()} => {b.strip()}" for a, b in lines if a != b)
            yield Mutant(f"{file}: {change}", source)


def outline(source):
    """A module without the bodies of its functions: all that runs when it is imported."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            node.body = []
    return ast.dump(tree)


def codes(code):
    """The code of each function and class within some code, by its full name."""
    found = {}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            found |= {inner.co_qualname: inner} | codes(inner)
    return found


def in_a_fork(work, seconds):
    """Whether some work returns True in time. It prints nothing."""
    if not (child := os.fork()):
        try:
            for descriptor in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            signal.setitimer(signal.ITIMER_PROF, seconds)
            signal.setitimer(signal.ITIMER_REAL, ASLEEP * seconds)
            os._exit(0 if work() else 1)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


def run_tests(file, *plugins):
    tests = sorted(map(str, ROOT.glob(f"proofs_tests/checker/{TARGETS[file]}")))
    return pytest.main([*QUICK, "-p", "no:terminal", *tests], plugins=list(plugins)) == 0


def passes_when_imported(file, source):
    """In a process that has yet to import the checker."""
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (
        compile(source, file, "exec") if loader.path.endswith(file) else usual(loader, name)
    )
    return run_tests(file)


class Patcher:
    """A plugin that takes over once the tests are collected, and tries each mutant on them."""

    def __init__(self, file, chosen, alive):
        self.file, self.chosen, self.alive = file, chosen, alive
        self.running = Value("i", 0)  # the place of a fork's last test, shared with it

    def pytest_runtestloop(self, session):
        self.tests = list(session.items)
        self.functions = [
            each
            for each in gc.get_objects()
            if type(each) is FunctionType
            and each.__code__.co_filename.endswith(self.file)
            and "<" not in each.__code__.co_qualname
        ]
        gc.freeze()
        started = os.times()
        if not self.tests or not self.survives((CHECKER / self.file).read_text(), 600):
            raise pytest.UsageError(f"the tests fail on {self.file} as it is")
        ended = os.times()
        seconds = ended.children_user - started.children_user
        for mutant in self.chosen:
            if self.survives(mutant.source, 1 + PATIENCE * seconds):
                self.alive.append(mutant.name)
            else:
                self.tests.insert(0, self.tests.pop(self.running.value))
        if not self.survives((CHECKER / self.file).read_text(), 600):
            raise pytest.UsageError(f"the tests of {self.file} depend on their order")
        return True

    def survives(self, source, seconds):
        new = codes(compile(source, self.file, "exec"))

        def work():
            for function in self.functions:
                code = new[function.__code__.co_qualname]
                # A method that has lost its super() must still take the same closure.
                function.__code__ = code.replace(co_freevars=function.__code__.co_freevars)
            for place, test in enumerate(self.tests):
                self.running.value = place
                if any(report.failed for report in runtestprotocol(test, log=False)):
                    return False
            return True

        return in_a_fork(work, seconds)


def survivors(file, parts):
    """The number of a file's mutants, and the names of those that its tests let pass."""
    chosen = [each for each in mutants(file) if any(part in each.name for part in parts)]
    original = (CHECKER / file).read_text()
    usual = outline(original)
    at_import = [each for each in chosen if outline(each.source) != usual]
    if at_import and not in_a_fork(partial(passes_when_imported, file, original), 600):
        raise SystemExit(f"the tests fail on {file} as it is")
    seconds = 1 + PATIENCE * os.times().children_user
    alive = [
        mutant.name
        for mutant in at_import
        if in_a_fork(partial(passes_when_imported, file, mutant.source), seconds)
    ]
    others = [each for each in chosen if each not in at_import]
    if others and not run_tests(file, Patcher(file, others, alive)):
        raise SystemExit(f"the tests fail on {file} as it is")
    return len(chosen), alive


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="TEXT", default=[""])
    parser.add_argument("--jobs", type=int, help="files at once; by default one for each core")
    options = parser.parse_args()
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    total, alive, unexplained = 0, [], []
    with ProcessPoolExecutor(options.jobs, get_context("spawn"), max_tasks_per_child=1) as pool:
        results = pool.map(partial(survivors, parts=options.parts), TARGETS)
        for file, (count, names) in zip(TARGETS, results, strict=True):
            new = [name for name in names if not any(key in f"{name}\n" for key in EQUIVALENT)]
            if count:
                print(f"{file}: {count} mutants, {len(names)} alive", *new, sep="\n  ", flush=True)
            total, alive, unexplained = total + count, alive + names, unexplained + new
    print(f"{total} mutants, {len(alive)} alive, {len(unexplained)} of them unexplained")
    unused = [key for key in EQUIVALENT if not any(key in f"{name}\n" for name in alive)]
    if options.parts == [""] and unused:
        print("no survivor needs these explanations:", *map(repr, unused), sep="\n  ")
    return bool(unexplained)


if __name__ == "__main__":
    sys.exit(main())
