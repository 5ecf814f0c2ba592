"""`make mutants`: change the kernel in one place at a time, and expect its tests to fail."""

import ast
import copy
import os
import resource
import signal
import sys

import pytest

from proofs_tests.support import ROOT
from tfvs_checker.trusted import kernel

SWAPS = {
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
    "bound = first = 0 => ": "both are set again before they are used",
    "super().__init__(cycle) => pass": "an exception keeps its arguments anyway",
    "=> if len(set(names)) < len(names):": "a set is never longer than its list",
    "=> on_path |= ": "a node enters the path once",
    "untested &= ~found => pass": "it only saves time",
    "=> found |= 1 << v\n": "it only saves time",
    "rest.bit_count() if False": "it only saves time",
    "beyond = [(1 << size) - 1] => beyond = [(1 >> size) - 1]": "extra bits meet no state",
    "beyond = [(1 << size) - 1] => beyond = [(0 << size) - 1]": "extra bits meet no state",
    "beyond = [(1 << size) - 1] => beyond = [(2 << size) - 1]": "extra bits meet no state",
    "stack = [(1 << size) - 1] => stack = [(1 >> size) - 1]": "extra bits are masked",
    "stack = [(1 << size) - 1] => stack = [(0 << size) - 1]": "extra bits are masked",
    "stack = [(1 << size) - 1] => stack = [(2 << size) - 1]": "extra bits are masked",
    "=> untested = mine & (2 << u) - 1": "no node is before itself",
    "=> added[v] = apart & (2 << v) - 1": "no node is apart from itself",
    "=> if table.get(rest, room + 2) > room:": "any default above room acts alike",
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


def mutants():
    tree = ast.parse((ROOT / "checker/tfvs_checker/trusted/kernel.py").read_text())
    for index, node in enumerate(ast.walk(tree)):
        for new in replacements(node):
            mutant = copy.deepcopy(tree)
            target = list(ast.walk(mutant))[index]

            class Swap(ast.NodeTransformer):
                def visit(self, each, target=target, new=new):
                    return new if each is target else self.generic_visit(each)

            mutant = ast.fix_missing_locations(Swap().visit(mutant))
            lines = zip(
                ast.unparse(tree).splitlines(), ast.unparse(mutant).splitlines(), strict=False
            )
            yield next(f"{a.strip()} => {b.strip()}" for a, b in lines if a != b), mutant


def survives(tree):
    if not (child := os.fork()):
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
            signal.setitimer(signal.ITIMER_VIRTUAL, 15)  # several times what the tests take
            exec(compile(tree, "mutant", "exec"), vars(kernel))
            tests = sorted(map(str, ROOT.glob("proofs_tests/checker/trusted/test_kernel*.py")))
            os._exit(pytest.main(["-x", "--tb=no", "--noconftest", "--assert=plain", *tests]))
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


if __name__ == "__main__":
    if not survives(ast.parse("")):
        sys.exit("the tests fail on the kernel as it is")
    everything = list(mutants())
    alive = [name for name, tree in everything if survives(tree)]
    unexplained = [name for name in alive if not any(key in f"{name}\n" for key in EQUIVALENT)]
    print(*unexplained, f"{len(everything)} mutants, {len(alive)} alive", sep="\n")
    sys.exit(bool(unexplained))
