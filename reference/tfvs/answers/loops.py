"""A loop is a cycle, so its node is in every answer. The methods see only the other nodes."""

from dataclasses import replace
from fractions import Fraction

from tfvs.answers.solution import Solution
from tfvs_checker.formats.origin import origin_of
from tfvs_checker.trusted.certificate import Cycle, Deduction, Sum
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import common_denominator
from tfvs_checker.trusted.rows import row_with


def without_loops(instance: Instance) -> Instance:
    """The digraph on the nodes that have no loop."""
    kept = sorted({*range(len(instance.nodes))}.difference(instance.loops))
    place = {v: i for i, v in enumerate(kept)}
    rows = ([place[u] for u in members(instance.out[v]) if u in place] for v in kept)
    return Instance(
        tuple(instance.nodes[v] for v in kept),
        tuple(row_with(row, len(kept)) for row in rows),
        tuple(instance.weights[v] for v in kept),
    )


def with_loops(instance: Instance, rest: Solution) -> Solution:
    """A solution of `without_loops(instance)` as one of the instance."""
    removed = sorted([*instance.loops, *instance.positions(rest.nodes)])
    forced = instance.weight_of(instance.loops)
    weight, bound = rest.weight + forced, rest.lower_bound + forced
    proof = rest.certificate
    tight = proof.ratio == rest.ratio  # or else the method claims its guarantee
    return replace(
        rest,
        nodes=tuple(instance.nodes[v] for v in removed),
        weight=weight,
        lower_bound=bound,
        reading=instance.description,
        certificate=replace(
            proof,
            solution=tuple(instance.names[v] for v in removed),
            ratio=weight / bound if tight and bound and not proof.run else proof.ratio,
            lower_bound=bound,
            parts=(loop_part(instance), *proof.parts),
            origin=origin_of(instance),
        ),
    )


def loop_part(instance: Instance, shift: Fraction = Fraction(0)) -> Deduction:
    """The proof that every answer loses the weights of the loops, each raised by `shift`.

    Fact 0 assumes that less is lost, and each loop gives the fact that its node is lost. Adding
    those to fact 0, each times its node's weight, gives 0 ≥ 1.
    """
    loops = instance.loops
    shares = [instance.weights[v] + shift for v in loops]
    scale = common_denominator(shares)
    weights = tuple(int(share * scale) for share in shares)
    cycles = [Cycle((i,)) for i in range(len(loops))]
    total = Sum((), (), bound=1, premises=tuple(range(len(loops) + 1)), multipliers=(1, *weights))
    names = tuple(instance.names[v] for v in loops)
    return Deduction(names, Fraction(1, scale), weights, sum(weights), [*cycles, total])
