"""`make mutants`: change the kernel or the referee in one place, and expect its tests to fail.

`python -m proofs_tests.mutants TEXT...` runs only the mutants whose file or changed line holds such
a text.
"""

import ast
import os
import re
import resource
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.machinery import SourceFileLoader
from itertools import compress
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CHECKER = ROOT / "checker/tfvs_checker"
# All of the referee that a "verified" rests on. A run that its search finds is replayed by these.
REFEREE = "algorithm1 algorithm2 colouring obstructions optimum reading rules verdict"
# Each file, and the tests that must notice.
TARGETS = {
    "trusted/kernel.py": "proofs_tests/checker/trusted/test_kernel*.py",
    "trusted/classes.py": "proofs_tests/checker/trusted/test_classes.py",
} | {
    f"referee/{name}.py": "proofs_tests/checker/referee/test_replay*.py" for name in REFEREE.split()
}
QUICK = "-x", "--tb=no", "--noconftest", "--assert=plain", "-p", "no:cacheprovider"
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
# Mutants that cannot change a verdict, by a piece of their description, each with the reason.
EQUIVALENT = {
    "py: bound = 0 => ": "it is set again before it is used",
    "=> height, first, reach = (1, 1,": "first is set again before it is used",
    "=> height, first, reach = (1, -1,": "first is set again before it is used",
    "py: BAND = ": "it changes only the memory in use",
    "super().__init__(cycle) => pass": "an exception keeps its arguments anyway",
    "=> if len(set(nodes)) < len(nodes):": "a set is never longer than its list",
    "=> on_path |= ": "a node enters the path once",
    "=> uncovered = [~(covers[v]": "a positive mask only saves time",
    "untested &= ~found => pass": "it only saves time",
    "=> found |= 1 << v\n": "it only saves time",
    "rest.bit_count() if False": "it only saves time",
    "=> untested = mine & (2 << u) - 1": "no node is before itself",
    "=> added[v] = apart & (2 << v) - 1": "no node is apart from itself",
    "=> if table.get(rest, room + 2) > room:": "any default above room acts alike",
    "=> if not impossible([(facts[-1], 2)]):": "twice a fact says the same",
    "if coefficient >= 0": "a zero adds nothing",
    "if coefficient > -1": "a zero adds nothing",
    # The referee. The kernel's are above.
    "FEW_SUBSETS": "it chooses between two ways to the same sets",
    "py: BRUTE_FORCE_NODES =": "it chooses between two ways to the same optimum",
    "py: if nodes.bit_count() > BRUTE_FORCE_NODES:": "it chooses between two ways to an optimum",
    "[2] * len(self.out)": "any equal weights will do",
    "py: self._tied =": "a larger set only costs time",
    "=> for u in members(nodes):": "it only saves time",
    "py: if nodes not in self._fewest: => if True:": "it only saves time",
    "=> for seed in self.triangles(nodes) if True": "triangles are seeds too, but far more",
    "obstructions.py: continue => pass": "it only saves time",
    "seen.add(part) => pass": "it only saves time",
    "room >= needed: => elif True:": "it only saves time",
    "py: through = nodes if room >= 3": "more triangles only cost time",
    "py: stack += self._grown(part, nodes ^ deleted": "more triangles only cost time",
    "py: if onward.bit_count() > back.bit_count():": "both walks meet the same triangles",
    "py: if apexes: => if True:": "it only saves time",
    "if True else 0\n": "it only saves time",
    "py: sinks = [v for v in sinks": "trying more sinks only costs time",
    "=> for v in members(onward) if True": "it only saves time",
    "=> apart = ~(onward": "no arc leads outside the nodes",
    "run.clique is None: => if False:": "it only saves time",
    "=> if weight > certificate.lower_bound:": "no set is lighter than a verified bound",
    "Fraction(2), bound, classes.parts": "the bound that is stated is the solution's weight",
    "py: early = (run.removed or 0)": "without that key, nothing is found amiss with a place",
    "=> for v in members(mask(run.residual": "the other nodes have been compared already",
    "through: int=-2": "a triangle is found from its other nodes too",
    "[-1]": "any of these nodes is a witness",
    "py: step = self.turn if": "lines 7, 16 and 17 close a loop, and have no fault",
    "=> self._require_lightest(exact, *[20])": "it changes only the suspects",
    "error.path[0] > '['": "a key starts with a small letter, which comes after the bracket",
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


def mutants(file):
    """Each mutant's first changed line, before and after, its file, and its source."""
    tree = ast.parse((CHECKER / file).read_text())
    original = ast.unparse(tree).splitlines()
    for node, put in list(places(tree)):
        for new in replacements(node):
            put(new)
            source = ast.unparse(ast.fix_missing_locations(tree))
            put(node)
            lines = zip(original, source.splitlines(), strict=False)
            change = next(f"{a.strip()} => {b.strip()}" for a, b in lines if a != b)
            yield f"{file}: {change}", file, source


def survives(file, source):
    """In a process that has yet to import the checker, and gets this source for the file."""
    if not (child := os.fork()):
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
            signal.setitimer(signal.ITIMER_VIRTUAL, 45)  # several times what the tests take
            usual = SourceFileLoader.get_code
            SourceFileLoader.get_code = lambda loader, name: (
                compile(source, file, "exec") if loader.path.endswith(file) else usual(loader, name)
            )
            os._exit(pytest.main([*QUICK, *sorted(map(str, ROOT.glob(TARGETS[file])))]))
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


if __name__ == "__main__":
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    for file in TARGETS:
        if not survives(file, (CHECKER / file).read_text()):
            sys.exit(f"the tests fail on {file} as it is")
    every = (each for file in TARGETS for each in mutants(file))
    chosen = [each for each in every if any(part in each[0] for part in sys.argv[1:] or [""])]
    names, files, sources = zip(*chosen, strict=True)
    alive = unexplained = 0
    with ProcessPoolExecutor() as pool:
        for name in compress(names, pool.map(survives, files, sources)):
            alive += 1
            if not any(key in f"{name}\n" for key in EQUIVALENT):
                unexplained += 1
                print(name, flush=True)
    print(f"{len(names)} mutants, {alive} alive, {unexplained} of them unexplained")
    sys.exit(bool(unexplained))
