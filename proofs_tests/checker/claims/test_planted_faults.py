"""Edit the source of `tfvs.paper` in one place, and expect `tfvs claims` to say what is wrong."""

import inspect
from importlib import import_module
from types import CodeType

import pytest

# Each is a module of tfvs.paper, a piece of its source, what replaces it, an entry of the ledger,
# and a piece of that entry's complaint.
FAULTS = {
    "twice the charge is recorded": (
        "algorithm2",
        "Charge(nodes, delta)",
        "Charge(nodes, 2 * delta)",
        "algorithm-2",
        "line 9 of Algorithm 2: charge 1 has δ = 2, and δ = 1 was due",
    ),
    "the residual is solved with the original weights": (
        "algorithm2",
        "{v: residual[v] for v in sorted(rem",
        "{v: weights[v] for v in sorted(rem",
        "algorithm-2",
        "line 10 of Algorithm 2",
    ),
    "there are no sets of 2^k": (
        "proposition10",
        "sizes = [1 << k, *sizes] if large_first else [*sizes, 1 << k]",
        "pass",
        "large-sets-k4",
        "line 8: charge 1 is not on the first set",
    ),
    "the sets of 2^k need one deletion too few": (
        "proposition10",
        "(len(nodes) * k + 2 * k) //",
        "len(nodes) * k //",
        "large-sets-k4",
        "does not qualify",
    ),
    "the sets of 2^k need more nodes than themselves": (
        "proposition10",
        "len(tournament.nodes).bit_length()",
        "(len(tournament.nodes) - 1).bit_length()",
        "large-sets-k4",
        "not on the first set",
    ),
    "half the least weight is charged": (
        "algorithm2",
        "min(residual[v] for v in nodes)",
        "min(residual[v] for v in nodes) / 2",
        "algorithm-2",
        "line 9 of Algorithm 2: charge 1 has δ = 1/2, and δ = 1 was due",
    ),
    "a charge goes unrecorded": (
        "algorithm2",
        "Run(tuple(charges),",
        "Run(tuple(charges[1:]),",
        "algorithm-2",
        "line 8 of Algorithm 2: the loop ends after 0 charges",
    ),
    "weights pass through floats": (
        "algorithm2",
        "Fraction(weights[v])",
        "Fraction(float(weights[v]))",
        "algorithm-2",
        "is false: line",
    ),
    "nodes of weight zero stay in R": (
        "algorithm2",
        "residual[v] == 0)  # line 4",
        "residual[v] < 0)",
        "algorithm-2",
        "is false: line",
    ),
    "a set is charged after it has left R": (
        "algorithm2",
        "nodes <= remaining and ",
        "",
        "algorithm-2",
        "is outside R",
    ),
    "the whole residual is removed": (
        "algorithm2",
        "| exact.optimum.feedback_set",
        "| exact.tournament.nodes",
        "algorithm-2",
        "line 20",
    ),
    "k is rounded down": (
        "algorithm2",
        "ceil(1 / Fraction(epsilon))",
        "max(1 // epsilon, 1)",
        "definitions",
        "goal-2 is false",
    ),
    "members of the family need a deletion too few": (
        "family",
        "needs_deletions(tournament, nodes, k)",
        "needs_deletions(tournament, nodes, k - 1)",
        "algorithm-2",
        "does not qualify",
    ),
    "members of the family need a deletion too many": (
        "family",
        "needs_deletions(tournament, nodes, k)",
        "needs_deletions(tournament, nodes, k + 1)",
        "ratio-attained",
        "goal-1 is false",
    ),
    "line 8 takes the last set": (
        "algorithm2",
        "combinations(sorted(remaining), size)",
        "combinations(sorted(remaining)[::-1], size)",
        "ties",
        "is not on the first set",
    ),
    "Algorithm 1 takes the last of equal nodes": (
        "algorithm1",
        "value > heaviest[state]",
        "value >= heaviest[state]",
        "ties",
        "lines 24 to 28",
    ),
    "Algorithm 1 records the wrong value": (
        "algorithm1",
        "Step(state, heaviest[state], v)",
        "Step(state, weights[v], v)",
        "ties",
        "lines 24 to 28",
    ),
    "Algorithm 1 ignores the weights": (
        "algorithm1",
        "weights[v] + heaviest[smaller]",
        "1 + heaviest[smaller]",
        "algorithm-1",
        "goal-1 is false",
    ),
    "line 15 is as printed": (
        "algorithm1",
        "state not in pred or ",
        "",
        "zero-weight-gap",
        "raised KeyError",
    ),
    "a prefix is one node too long": (
        "lemma8",
        "return max(",
        "return 1 + max(",
        "recurrence-all-weights",
        "is false",
    ),
    "a prefix is never a whole class": (
        "lemma8",
        "len(ordered_class) + 1",
        "len(ordered_class)",
        "algorithm-1",
        "goal-1 is false",
    ),
    "the matching is greedy": (
        "proposition6",
        "if later:",
        "if False:",
        "colouring",
        "goal-1",
    ),
    "the matching tries the last successor first": (
        "proposition6",
        "for v in above[u]:",
        "for v in above[u][::-1]:",
        "ties",
        "goal-2 is false",
    ),
    "the colouring crashes while the entries are listed": (
        "proposition6",
        "following[chain[-1]])",
        "following[-1])",
        "recurrence-all-weights",
        "raised KeyError",
    ),
    "H(T) has the arcs that skip a node": (
        "triangles",
        "(v, z) in digraph.arcs",
        "(z, v) in digraph.arcs",
        "definitions",
        "goal-1 is false",
    ),
    "Proposition 7 adds the wrong end": (
        "proposition7",
        "| {z, last}",
        "| {z, first}",
        "family-construction",
        "goal-1 is false",
    ),
    "a two-cycle is charged on one node": (
        "theorem2",
        "residual[v] -= delta",
        "residual[v] -= delta * (v == min(pair))",
        "quasi-transitive",
        "goal-1",
    ),
    "the completion follows the order of a Python set": (
        "theorem2",
        "len(nodes) <= 1:\n        return rising",
        "len(nodes) <= 2:\n        return list(nodes)",
        "ties",
        "goal-2 is false",
    ),
    "line 8 follows the order of a Python set": (
        "algorithm2",
        "combinations(sorted(remaining), size)",
        "combinations(remaining, size)",
        "ties",
        "goal-3 is false",
    ),
    "the completion ignores the strong components": (
        "theorem2",
        "_order(digraph, digraph.nodes)",
        "sorted(digraph.nodes)",
        "quasi-transitive",
        "an added arc lies in a triangle",
    ),
}


def plant(monkeypatch, name, old, new):
    """Swap the code inside each function, so that modules which imported it get the fault too."""
    module = import_module(f"tfvs.paper.{name}")
    source = inspect.getsource(module)
    assert source.count(old) == 1
    for code in compile(source.replace(old, new), name, "exec").co_consts:
        if isinstance(code, CodeType) and inspect.isfunction(vars(module).get(code.co_name)):
            monkeypatch.setattr(vars(module)[code.co_name], "__code__", code)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_turns_the_ledger_red(cli, monkeypatch, fault):
    *edit, entry, complaint = FAULTS[fault]
    plant(monkeypatch, *edit)
    result = cli(f"claims --only {entry} --json")
    assert result.code == 1
    assert complaint in result.json["claims"][0]["problem"]
