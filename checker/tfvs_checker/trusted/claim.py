"""All that a certificate establishes about a set. Every verdict that rests on one starts here.

Coq proves this very file, so it keeps to the subset of Python in docs/proof.md.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.classes import require_classes
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.kernel import feasible_weight, lower_bound, within_ratio


class Established(NamedTuple):
    """The set leaves no cycle and has this `weight`, and no such set weighs less than `bound`."""

    weight: Fraction
    bound: Fraction
    within_ratio: bool


def establish(
    instance: Instance, certificate: Certificate, solution: Sequence[int], ratio: Fraction
) -> Established:
    """Raises Cyclic or Rejected, unless the certificate's bound and any classes are proved."""
    weight = feasible_weight(instance, solution)
    bound = lower_bound(instance, certificate)
    classes = certificate.classes
    if classes is not None:
        require_classes(instance, classes, certificate.solution, bound)
    return Established(weight, bound, within_ratio(weight, bound, ratio))
