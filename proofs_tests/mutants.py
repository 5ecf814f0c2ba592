"""`make mutants`: change the checker in one place, and expect its tests to fail.

`python -m proofs_tests.mutants TEXT...` runs only the mutants whose file or changed line holds such
a text. equivalent_mutants.py has those that may survive, each with its reason.

The tests of a file are collected once. Each mutant is a fork of that process, in which one function
gets new code. It runs the tests that reach the changed statement, until one fails. Quick tests go
first, and those that killed the last mutants.
"""

import ast
import gc
import os
import re
import resource
import signal
import sys
import threading
from argparse import ArgumentParser
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.machinery import SourceFileLoader
from multiprocessing import Pipe, Value, get_context
from pathlib import Path
from time import process_time
from types import CodeType, FunctionType

import hypothesis  # noqa: F401 (once, and not in every fork)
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
PATIENCE = 3  # times the CPU seconds that a test takes, after which a mutant is looping
LEEWAY = 0.3  # more seconds, since a short test may have to set up what an earlier one would have
ASLEEP = 30  # and this many times that by the clock, for one that waits for ever
FADING = 0.8  # what is left of a test's credit for a kill, after each further mutant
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


def places(parent, statement=None, in_function=False):
    """Each node of a tree, with a function that puts another in its place.

    Also its innermost statement, and whether it runs only when a function is called.
    """
    for field, value in ast.iter_fields(parent):
        if isinstance(value, ast.AST):
            children = [(value, partial(setattr, parent, field))]
        elif isinstance(value, list):
            children = [(each, partial(value.__setitem__, i)) for i, each in enumerate(value)]
        else:
            continue
        inside = in_function or (isinstance(parent, ast.FunctionDef) and field == "body")
        for child, put in children:
            if (
                isinstance(child, ast.AST)
                and field not in TYPES
                and not decides_nothing(child, parent)
            ):
                innermost = child if isinstance(child, ast.stmt) else statement
                yield child, put, innermost, inside
                yield from places(child, innermost, inside)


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
    """The `name` has the file, and the first line that differs, before and after.

    The `source` is that of the whole file if the change acts `at_import`, and otherwise that of one
    function or class.
    """

    name: str
    source: str
    lines: range
    at_import: bool


def mutants(file):
    tree = ast.parse((CHECKER / file).read_text())
    for node, put, statement, in_function in list(places(tree)):
        if not (others := list(replacements(node))):
            continue
        lines = range(statement.lineno, statement.end_lineno + 1)
        scope = tree
        if in_function:
            scope = next(each for each in tree.body if each.end_lineno >= statement.lineno)
        original = ast.unparse(scope).splitlines()
        for new in others:
            put(new)
            source = ast.unparse(ast.fix_missing_locations(scope))
            put(node)
            pairs = zip(original, source.splitlines(), strict=False)
            change = next(f"{a.strip()} => {b.strip()}" for a, b in pairs if a != b)
            yield Mutant(f"{file}: {change}", source, lines, not in_function)


def codes(code):
    """The code of each function and class within some code, by its full name."""
    found = {}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            found |= {inner.co_qualname: inner} | codes(inner)
    return found


def allow(seconds):
    """This process is killed once it has used so much more time."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, ASLEEP * seconds)


def in_a_fork(work):
    """What some work returns, or None if it ends in any other way. It prints nothing."""
    receiver, sender = Pipe(duplex=False)
    if not (child := os.fork()):
        try:
            for descriptor in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            FirstFailure.fatal = True
            sender.send(work())
        finally:
            os._exit(0)
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return None
    finally:
        receiver.close()
        os.waitpid(child, 0)


class FirstFailure:
    """A plugin that ends a fork before pytest spends time on a traceback."""

    fatal = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo and self.fatal:
            os._exit(0)


def run_tests(file, *plugins):
    tests = sorted(map(str, ROOT.glob(f"proofs_tests/checker/{TARGETS[file]}")))
    return pytest.main([*QUICK, "-p", "no:terminal", *tests], [FirstFailure(), *plugins]) == 0


def seconds_to_pass(file, source, limit):
    """In a process that has yet to import the checker. None if a test fails."""
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (
        compile(source, file, "exec") if loader.path.endswith(file) else usual(loader, name)
    )
    allow(limit)
    return process_time() if run_tests(file) else None


class Patcher:
    """A plugin that takes over once the tests are collected, and tries each mutant on them."""

    def __init__(self, file, chosen, alive):
        self.file, self.chosen, self.alive = file, chosen, alive
        self.running = Value("i", 0)  # the place of a fork's last test, shared with it

    def pytest_runtestloop(self, session):
        self.tests = list(session.items)
        if not self.tests or not (timed := in_a_fork(self.timed)):
            raise pytest.UsageError(f"the tests fail on {self.file} as it is")
        self.seconds, modules = timed
        for name in modules:  # or every fork would import them
            with suppress(ImportError):
                import_module(name)
        self.functions = [
            each
            for each in gc.get_objects()
            if type(each) is FunctionType
            and each.__code__.co_filename.endswith(self.file)
            and "<" not in each.__code__.co_qualname
        ]
        gc.freeze()
        if not (reached := in_a_fork(self.traced)):
            raise pytest.UsageError(f"the tests fail on {self.file} when they are traced")
        credit = [0.0] * len(self.tests)

        def promise(place):
            return (credit[place] + 1 / len(credit)) / (self.seconds[place] + 0.001)

        for mutant in self.chosen:
            places = [i for i, lines in enumerate(reached) if not lines.isdisjoint(mutant.lines)]
            places.sort(key=promise, reverse=True)
            if in_a_fork(partial(self.passes, mutant.source, places)):
                self.alive.append(mutant.name)
            else:
                credit = [FADING * each for each in credit]
                credit[self.running.value] += 1
        # A test that failed in another order, or ran out of time, would kill any mutant.
        places = sorted(range(len(self.tests)), key=promise, reverse=True)
        if not in_a_fork(partial(self.passes, (CHECKER / self.file).read_text(), places)):
            raise pytest.UsageError(f"the tests of {self.file} depend on their order")
        return True

    def timed(self):
        """The seconds of each test, and the modules that they import."""
        seconds, known = [], set(sys.modules)
        for test in self.tests:
            started = process_time()
            runtestprotocol(test, log=False)
            seconds.append(process_time() - started)
        return seconds, [name for name in sys.modules if name not in known]

    def traced(self):
        """The lines of the file that each test reaches."""
        reached = []

        def on_line(frame, *_):
            reached[-1].add(frame.f_lineno)
            return on_line

        def on_call(frame, *_):
            return on_line if frame.f_code.co_filename.endswith(self.file) else None

        for test in self.tests:
            reached.append(set())
            sys.settrace(on_call)
            threading.settrace(on_call)
            runtestprotocol(test, log=False)
        return reached

    def passes(self, source, places):
        new = codes(compile(source, self.file, "exec"))
        for function in self.functions:
            if code := new.get(function.__code__.co_qualname):
                # A method that has lost its super() must still take the same closure.
                function.__code__ = code.replace(co_freevars=function.__code__.co_freevars)
        for place in places:
            self.running.value = place
            allow(LEEWAY + PATIENCE * self.seconds[place])
            runtestprotocol(self.tests[place], log=False)
        return True


def survivors(file, parts):
    """The number of a file's mutants, and the names of those that its tests let pass."""
    chosen = [each for each in mutants(file) if any(part in each.name for part in parts)]
    alive = []
    if at_import := [each for each in chosen if each.at_import]:
        seconds = in_a_fork(partial(seconds_to_pass, file, (CHECKER / file).read_text(), 600))
        if not seconds:
            raise SystemExit(f"the tests fail on {file} as it is")
        for mutant in at_import:
            if in_a_fork(partial(seconds_to_pass, file, mutant.source, PATIENCE * seconds)):
                alive.append(mutant.name)
    others = [each for each in chosen if not each.at_import]
    if others and not run_tests(file, Patcher(file, others, alive)):
        raise SystemExit(f"the tests fail on {file} as it is")
    return len(chosen), alive


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="TEXT", default=[""])
    parser.add_argument("--jobs", type=int, help="files at once; by default one for each core")
    parser.add_argument("--explained", action="store_true", help="list those survivors too")
    options = parser.parse_args()
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    total, alive, unexplained = 0, [], []
    with ProcessPoolExecutor(options.jobs, get_context("spawn"), max_tasks_per_child=1) as pool:
        results = pool.map(partial(survivors, parts=options.parts), TARGETS)
        for file, (count, names) in zip(TARGETS, results, strict=True):
            new = [name for name in names if not any(key in f"{name}\n" for key in EQUIVALENT)]
            if count:
                print(f"{file}: {count} mutants, {len(names)} alive", *new, sep="\n  ", flush=True)
            if options.explained:
                print(
                    *(f"  (explained) {name}\n" for name in names if name not in new),
                    sep="",
                    end="",
                )
            total, alive, unexplained = total + count, alive + names, unexplained + new
    print(f"{total} mutants, {len(alive)} alive, {len(unexplained)} of them unexplained")
    unused = [key for key in EQUIVALENT if not any(key in f"{name}\n" for name in alive)]
    if options.parts == [""] and unused:
        print("no survivor needs these explanations:", *map(repr, unused), sep="\n  ")
    return bool(unexplained)


if __name__ == "__main__":
    sys.exit(main())
