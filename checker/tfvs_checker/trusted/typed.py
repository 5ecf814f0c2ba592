"""Do the kernel's inputs have exactly the types that their annotations state?

The proof of the kernel takes that for granted, and Python does not: floats round, NumPy's integers
wrap around, and a subclass may do anything. These functions only read and raise, which the
translator confirms before it leaves them out.
"""

from array import array
from collections.abc import Sequence
from fractions import Fraction

from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Classes,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.rejection import Rejected


def require_types(items: Sequence[object], *types: type) -> None:
    if type(items) not in (list, tuple):
        raise Rejected(f"a list or a tuple is needed, not {type(items).__name__}")
    for item in items:
        if type(item) not in types:
            needed = [kind.__name__ for kind in types]
            raise Rejected(f"{' or '.join(needed)} is needed, not {type(item).__name__}")


def require_integers(numbers: Sequence[int]) -> None:
    require_types(numbers, int)


def require_rationals(numbers: Sequence[Fraction]) -> None:
    require_types(numbers, Fraction, int)
    require_integers([number.numerator for number in numbers])
    require_integers([number.denominator for number in numbers])


def require_names(names: Sequence[str]) -> None:
    require_types(names, str)


def require_typed_instance(instance: Instance) -> None:
    require_integers(instance.out)
    require_rationals(instance.weights)


def require_typed_certificate(certificate: Certificate) -> None:
    require_types([certificate], Certificate)
    require_types([certificate.classes], Classes, type(None))


def require_typed_parts(parts: Sequence[Part | Deduction]) -> None:
    require_types(parts, Part, Deduction)
    for part in parts:
        require_rationals([part.unit])
        require_integers(part.weights)
        if isinstance(part, Part):
            _require_typed_table(part)
        else:
            require_integers([part.loss])
            _require_typed_facts(part.facts)


def _require_typed_facts(facts: Sequence[Cycle | Block | Sum]) -> None:
    require_types(facts, Cycle, Block, Sum)
    for fact in facts:
        require_integers(fact.nodes)
        if isinstance(fact, Block):
            require_integers(fact.weights)
            _require_typed_table(fact)
        elif isinstance(fact, Sum):
            for numbers in fact.coefficients, [fact.bound], fact.premises, fact.multipliers:
                require_integers(numbers)


def _require_typed_table(table: Part | Block) -> None:
    """Hints are many, so they may be an array. Its items are integers, or else fail as indices."""
    require_types([table.complete, table.reversed], bool)
    require_types(table.lemmas, Lemma, Reach)
    for entry in table.lemmas:
        if type(entry[0]) is not int or type(entry[1]) is not int:
            require_integers([entry[0], entry[1]])
        if type(entry) is Lemma and type(entry.hints) is not array:
            require_integers(entry.hints)
