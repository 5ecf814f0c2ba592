"""`make switch-off`: switch off each check of the proved Python in turn, and rebuild the proofs.

They must fail, unless soundness does not need the check. It works on a copy, after `make proofs`.
`python -m proofs_tests.switch_off TEXT...` tries only the checks that hold such a text.
"""

import ast
import sys

from proofs_tests.proof_copy import broken_proof, proof_copy
from proofs_tests.proved import KERNEL
from proofs_tests.translator.program import Program

TARGET = "KernelMain.vo"
# The proofs hold without these. Each gives a better message, or keeps to the specification.
NOT_NEEDED = {
    "positions: name not in instance.index",
    "positions: require_distinct(nodes)",
    "feasible_weight: require_positions(nodes, len(instance.out))",
    "acyclic_bound: not pending",
    "acyclic_bound: require_positions([entry.node], len(weights))",
    "cycle_fact: not cycle.nodes",
    "block_fact: require_distinct(block.nodes)",
    "sum_fact: len(entry.coefficients) != len(entry.nodes)",
    "sum_fact: len(entry.multipliers) != len(entry.premises)",
    "sum_fact: 0 <= premise",
    "sum_fact: premise <= len(earlier)",
    "require_distinct: len(set(nodes)) != len(nodes)",
    "require_classes: require_same(instance, 'the classes', stated, everything)",
}
# Conditions that raise nothing, but let the code skip a check or take a shortcut.
SHORTCUTS = [
    ("covering", "before[v] & mine == before[v]", "True"),
    ("acyclic_bound", "weights.count(1) == len(weights)", "True"),
    ("within_ratio", "ratio >= 1", "0 == 0"),
    ("within_ratio", "weight <= ratio * bound", "0 == 0"),
    ("require_classes", "raised or lowered or exchanges", "False or lowered or exchanges"),
    ("require_classes", "raised or lowered or exchanges", "raised or False or exchanges"),
    ("require_classes", "raised or lowered or exchanges", "raised or lowered or False"),
    ("require_classes", "if raised or lowered:", "if False or lowered:"),
    ("require_classes", "if raised or lowered:", "if raised or False:"),
]


def switches(function, proved):
    """Each check of a function: a description, its node, and the code that switches it off."""
    for node in ast.walk(function):
        match node:
            case ast.Expr(ast.Call(ast.Name(name))) if name in proved:
                yield ast.unparse(node), node, "pass"
            case ast.If(ast.UnaryOp(ast.Not(), ast.Compare(a, [first, second], [b, c]) as chain)):
                lower = ast.unparse(ast.Compare(a, [first], [b]))
                upper = ast.unparse(ast.Compare(b, [second], [c]))
                yield lower, chain, upper
                yield upper, chain, lower
            case ast.If(test, [ast.Raise()]):
                either = isinstance(test, ast.BoolOp) and isinstance(test.op, ast.Or)
                for reason in test.values if either else [test]:
                    yield ast.unparse(reason), reason, f"(({ast.unparse(reason)}) and False)"


def faults(file, proved):
    """Each check of a file, and the file's text without it."""
    source = ast.unparse(ast.parse(file.read_text("utf-8")))  # one statement a line
    for function in ast.parse(source).body:
        if not isinstance(function, ast.FunctionDef):
            continue
        for description, node, code in switches(function, proved):
            lines = source.splitlines()
            line = lines[node.lineno - 1]
            lines[node.lineno - 1] = line[: node.col_offset] + code + line[node.end_col_offset :]
            yield f"{function.name}: {description}", "\n".join(lines)
        text = ast.get_source_segment(source, function)
        for name, old, new in SHORTCUTS:
            if name == function.name:
                if text.count(old) != 1:
                    sys.exit(f"{name} must hold `{old}` once")
                yield f"{name}: {old} => {new}", source.replace(text, text.replace(old, new))


def main(wanted):
    proved = {name.partition("'")[2] for name in Program(*KERNEL).functions}
    tried = surprises = 0
    with proof_copy(TARGET) as copy:
        for module in KERNEL.modules:
            file = copy / "checker" / f"{module.replace('.', '/')}.py"
            original = file.read_bytes()
            for check, source in list(faults(file, proved)):
                if wanted and not any(text in check for text in wanted):
                    continue
                file.write_text(source, "utf-8")
                place = broken_proof(copy, TARGET)
                surprise = bool(place) == (check in NOT_NEEDED)
                mark = "SURPRISE " if surprise else ""
                print(f"{mark}{place or 'not needed':24} {check}", flush=True)
                tried += 1
                surprises += surprise
            file.write_bytes(original)
    print(f"{tried} checks, {surprises} surprises")
    return surprises


if __name__ == "__main__":
    sys.exit(bool(main(sys.argv[1:])))
