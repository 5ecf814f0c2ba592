"""The ledger's checks on a run: the referee's, the paper's bounds, and our rule for ties.

Each returns True, or raises Refuted with the line of the algorithm that the run broke.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, combinations

from tfvs_checker.claims.entry import Refuted
from tfvs_checker.claims.implementation import Call, Weights
from tfvs_checker.claims.subject import Subject
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun, State, mask
from tfvs_checker.referee.verdict import referee
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.rows import transposed


def holds(subject: Subject, call: Call, slack: int = 0) -> bool:
    """The implementation's run is valid, and within 2 + 1/(k + slack) of the optimum."""
    run, ratio = subject.run(call), 2 + Fraction(1, call.k + slack)
    return valid(subject, call, run) and subject.within(run.output, call.weights, ratio)


def valid(subject: Subject, call: Call, run: ReportedRun) -> bool:
    """Whether the referee passes the run, and its colouring is as small as the paper says."""
    instance = Instance(tuple(range(len(subject.out))), tuple(subject.out), call.weights)
    report, _ = referee(Rules(instance, call.algorithm), run)
    exponent = call.k if call.modified else 2 ** (call.k - 1)  # Proposition 10, or Theorem 3
    colours = len(run.classes or ())  # as few as can be, if the clique has as many nodes
    if report and (run.clique or 0).bit_count() == colours < 2**exponent:
        return True
    fault = "H(T′) has more colours than it needs, or than the paper allows"
    where = f"at k = {call.k} on {subject.describe(call.weights)}"
    raise Refuted(f"{fault if report else report.reason}, {where}")


def takes_first_sets(subject: Subject, call: Call, run: ReportedRun) -> bool:
    """The rule for ties in line 8: each charge is on the first set that qualifies."""
    left = list(call.weights)
    for number, charge in enumerate(run.charges, 1):
        remaining = mask(v for v, weight in enumerate(left) if weight > 0)
        if charge.nodes != next(_obstructions(subject, call, remaining), None):
            where = f"at k = {call.k} on {subject.describe(call.weights)}"
            raise Refuted(f"line 8: charge {number} is not on the first set, {where}")
        for v in members(charge.nodes):
            left[v] -= charge.delta
    return True


def follows_first_pointers(subject: Subject, weights: Weights, solved: ReportedRun) -> bool:
    """Algorithm 1's way back: each state, its value, and the least node that attains it."""
    into = transposed(subject.out)
    steps, block = [], mask(range(len(into)))
    while block:
        values = {
            v: weights[v] + subject.heaviest(weights, block & into[v]) for v in members(block)
        }
        best = min(values, key=lambda v: (-values[v], v))
        state = tuple((mask(nodes) & block).bit_count() for nodes in solved.classes or ())
        steps.append(State(state, values[best], best))
        block &= into[best]
    if solved.states != steps:
        where = subject.describe(weights)
        raise Refuted(f"lines 24 to 28: a state, its value or its pointer is wrong on {where}")
    return True


def _obstructions(subject: Subject, call: Call, remaining: int) -> Iterator[int]:
    """The sets that may be charged, in the reference's order. Two-cycles are Theorem 2's."""
    out, nodes = subject.out, members(remaining)
    sizes = list(call.algorithm.sizes(len(out)).items())
    if call.large_first:
        sizes.reverse()
    return chain(
        (mask((u, v)) for u, v in combinations(nodes, 2) if out[u] >> v & out[v] >> u & 1),
        *(subject.needing(size, least, nodes) for size, least in sizes),
    )
