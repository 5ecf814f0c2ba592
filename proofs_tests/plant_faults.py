"""`make plant-faults`: plant faults in tfvs.paper, one at a time, and expect the proofs to fail.

Each breaks a guarantee, and stays in the translator's subset. The examples are not built, so it is
a theorem that notices. `python -m proofs_tests.plant_faults TEXT...` tries the faults so named.
"""

import sys

from proofs_tests.proof_copy import broken_proof, proof_copy

TARGET = "PaperMain.vo"
# A negative weight would only make the code raise, which breaks no guarantee.
TWICE = "-= min([2 * delta, residual[v]])"
# Each is a module, a piece of its source, and what replaces it.
FAULTS = {
    "a charge is too large": ("algorithm2", "-= delta", TWICE),
    "a charge goes unrecorded": ("algorithm2", "tuple(charges),", "tuple(charges[1:]),"),
    "line 8 looks at sets that are too large": ("algorithm2", "[2 * k + 1]", "[2 * k + 2]"),
    "line 13 removes light nodes": ("algorithm2", "== 0)  # line 13", "<= delta)"),
    "line 19 has the original weights": ("algorithm2", "{v: residual[v] for", "{v: weights[v] for"),
    "line 20 removes the whole residual": ("algorithm2", "exact.optimum.feedback_set", "remaining"),
    "line 20 forgets Algorithm 1": ("algorithm2", " | exact.optimum.feedback_set", ""),
    "an obstruction needs one deletion too few": ("family", "nodes, k)", "nodes, k - 1)"),
    "an obstruction needs one deletion too many": ("family", "nodes, k)", "nodes, k + 1)"),
    "a triangle counts as transitive": ("family", "size <= 2 or", "size <= 3 or"),
    "the recurrence has the wrong comparison": ("algorithm1", "value > heav", "value < heav"),
    "the recurrence ignores the weights": ("algorithm1", "weights[v] + heav", "1 + heav"),
    "line 23 starts too low": ("algorithm1", "tuple(len(c) for", "tuple(len(c) - 1 for"),
    "a prefix is never a whole class": ("lemma8", "len(ordered_class) + 1", "len(ordered_class)"),
    "a colouring need not be proper": ("triangles", "triangles.adjacent(u, v)", "u == v"),
    "the share of deletions is rounded down": ("proposition10", "* k + 2 * k)", "* k)"),
    "the modified line 8 has the wrong size": ("proposition10", "[2 * k + 1]", "[2 * k + 3]"),
    "a two-cycle is charged twice": ("theorem2", "-= delta", TWICE),
    "the two-cycles are left in": ("theorem2", "removed | run.feedback_set", "run.feedback_set"),
    "one arc counts as a two-cycle": ("theorem2", "in arcs and", "in arcs or"),
}


def planted(source, old, new):
    if source.count(old) != 1:
        sys.exit(f"the source must hold `{old}` once")
    return source.replace(old, new)


def main(wanted):
    chosen = [name for name in FAULTS if not wanted or any(text in name for text in wanted)]
    missed = 0
    with proof_copy(TARGET) as copy:
        for name in chosen:
            module, old, new = FAULTS[name]
            file = copy / f"reference/tfvs/paper/{module}.py"
            original = file.read_text("utf-8")
            file.write_text(planted(original, old, new), "utf-8")
            place = broken_proof(copy, TARGET)
            file.write_text(original, "utf-8")
            print(f"{place or 'MISSED':24} {name}", flush=True)
            if not place:
                missed += 1
    print(f"{len(chosen)} faults, {missed} missed")
    return missed


if __name__ == "__main__":
    sys.exit(bool(main(sys.argv[1:])))
