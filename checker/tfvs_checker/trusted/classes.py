"""What all optimal sets share, reduced to claims that the kernel can check.

It follows "Classes" in docs/certificates.md. Let F be an optimal set.

- A feedback vertex set that is no heavier than F is optimal too. So where it differs from F, a
  node is in some optimal sets and not in others.
- Add ε to the weight of each node of A ⊆ F, and take ε from each node of a set N outside F. An
  optimal set that lacked a node of A, or had one of N, would now be lighter than F. So if F is
  still optimal, every optimal set contains A and avoids N.

Coq proves this very file, so it keeps to the subset of Python in docs/proof.md.
"""

from collections.abc import Sequence
from fractions import Fraction

from tfvs_checker.trusted.certificate import Classes
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.kernel import (
    bitset,
    first_nodes,
    positions,
    rational_weight,
    removal_weight,
    require_bound,
)
from tfvs_checker.trusted.numbers import excerpt
from tfvs_checker.trusted.rejection import Cyclic, Rejected, after_exchange
from tfvs_checker.trusted.typed import require_rationals


def require_classes(
    instance: Instance, classes: Classes, solution: Sequence[str], bound: Fraction
) -> None:
    """`bound` must be a proved lower bound. F is `solution`, unless the classes name their own."""
    stated = [*classes.always, *classes.sometimes, *classes.never, *classes.undecided]
    everything = first_nodes(len(instance.out))
    require_same(instance, "the classes", stated, everything)
    optimal = named(instance, optimal_names(classes.optimal_set, solution))
    raised = named(instance, classes.raised)
    lowered = named(instance, classes.lowered)
    exchanges = [named(instance, names) for names in classes.exchanges]
    changed = 0
    for exchange in exchanges:
        changed |= exchange
    require_same(instance, "the class always", classes.always, raised)
    require_same(instance, "the class never", classes.never, lowered)
    require_same(instance, "the class sometimes", classes.sometimes, changed)
    if not (raised or lowered or exchanges):
        return

    for number, exchange in enumerate([0, *exchanges]):
        require_optimal(instance, optimal ^ exchange, bound, number)
    if raised or lowered:
        require_still_optimal(instance, classes, optimal, raised, lowered)


def optimal_names(own: Sequence[str] | None, solution: Sequence[str]) -> Sequence[str]:
    if own is None:
        return solution
    return own


def named(instance: Instance, names: Sequence[str]) -> int:
    return bitset(positions(instance, names))


def require_same(instance: Instance, what: str, stated: Sequence[str], shown: int) -> None:
    odd = named(instance, stated) ^ shown
    if odd:
        raise Rejected(
            f"{what} and the proof disagree on {excerpt(instance.names[members(odd)[0]])}"
        )


def require_optimal(instance: Instance, nodes: int, bound: Fraction, exchange: int) -> None:
    try:
        weight = removal_weight(instance, nodes)
    except Cyclic:
        raise Rejected(f"{after_exchange(exchange)} leaves a cycle") from None
    if weight != bound:
        raise Rejected(f"{after_exchange(exchange)} is not proved optimal, as the classes need")


def require_still_optimal(
    instance: Instance, classes: Classes, optimal: int, raised: int, lowered: int
) -> None:
    require_rationals([classes.epsilon])
    if classes.epsilon <= 0 or raised & ~optimal or lowered & optimal:
        raise Rejected("the weights are not shifted against the solution")
    shifted = [
        weight + classes.epsilon * ((raised >> v & 1) - (lowered >> v & 1))
        for v, weight in enumerate(instance.weights)
    ]
    try:
        require_bound(instance, shifted, classes.parts, rational_weight(optimal, shifted))
    except Rejected as error:
        raise Rejected(f"under the shifted weights, {error}") from None
