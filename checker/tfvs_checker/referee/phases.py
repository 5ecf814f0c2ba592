"""Which parts of Algorithm 2 a valid run has put to the test."""

from itertools import combinations

from tfvs_checker.referee.optimum import total
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import ReportedRun, mask
from tfvs_checker.trusted.instance import members

PHASES = {
    "zero_weights": "lines 4 to 7: a node starts at weight 0",
    "two_cycles": "Theorem 2: a two-cycle is charged",
    "completion": "Theorem 2: some pairs never met",
    "charge": "lines 8 to 16: a set is charged",
    "large_set": "line 8: a set of 2^k nodes is charged",
    "overlap": "line 9: a node is charged again",
    "several_zeros": "line 13: several nodes reach 0 at once",
    "residual_cycles": "line 19: T′ has a cycle",
    "charge_then_cycles": "line 19: T′ has a cycle after a charge",
    "weights_matter": "line 19: F′ is not optimal under the original weights",
}


def reached(rules: Rules, run: ReportedRun) -> list[str]:
    """The keys of PHASES that a valid run has reached."""
    weights, left, several = rules.instance.weights, list(rules.instance.weights), False
    for charge in run.charges:
        for v in members(charge.nodes):
            left[v] -= charge.delta
        several |= sum(not left[v] for v in members(charge.nodes)) > 1
    remaining = mask(v for v, weight in enumerate(left) if weight)
    exact, sets = run.output & remaining, [charge.nodes for charge in run.charges]
    sizes, usual = {nodes.bit_count() for nodes in sets}, 2 * rules.algorithm.k + 1
    met = sum((row | column).bit_count() for row, column in zip(rules.out, rules.into, strict=True))
    best = rules.optima.lightest(remaining, weights, exact) if sets else exact
    # One test for each of PHASES, in their order.
    found = (
        not all(weights),
        2 in sizes,
        met < len(left) * (len(left) - 1),
        bool(sizes - {2}),
        bool(sizes - {2, usual}),
        any(a & b for a, b in combinations(sets, 2)),
        several,
        bool(exact),
        bool(exact and sets),
        total(weights, best) < total(weights, exact),
    )
    return [name for name, yes in zip(PHASES, found, strict=True) if yes]
