"""Inequalities with proofs (docs/certificates.md, section 6). r(v) is 1 if v is removed, else 0."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from tfvs.engine.exact import Table


@dataclass(eq=False, slots=True)
class Fact:
    """Σ terms[v]·r(v) ≥ bound. With no other field set, the terms are a cycle, in its order."""

    terms: Mapping[int, int]
    bound: int
    summands: "Sequence[tuple[Fact, int]]" = ()  # impossible, once the opposite is added
    opposite: int = 0  # the multiplier of this fact's opposite
    table: Table | None = None
    supposed: bool = False  # it rests on the supposition, and falls with it


def cycle(nodes: Iterable[int]) -> Fact:
    return Fact(dict.fromkeys(nodes, 1), 1)


def lighter_than(target: int, weights: Sequence[int]) -> Fact:
    """The supposition: that the removed nodes weigh less than the target."""
    return Fact({v: -weight for v, weight in enumerate(weights)}, 1 - target, supposed=True)


class Total:
    """A sum of multiples of facts: Σ left[v]·r(v) ≥ right."""

    def __init__(self, summands: Iterable[tuple[Fact, int]]) -> None:
        self.summands: list[tuple[Fact, int]] = []
        self.left: defaultdict[int, int] = defaultdict(int)
        self.right, self.supposed = 0, False
        for fact, multiplier in summands:
            self.add(fact, multiplier)

    def add(self, fact: Fact, multiplier: int) -> None:
        self.summands.append((fact, multiplier))
        self.right += multiplier * fact.bound
        self.supposed |= fact.supposed
        left = self.left
        for v, coefficient in fact.terms.items():
            left[v] += multiplier * coefficient

    def shortfall(self, fixed: Mapping[int, int]) -> int:
        """How far the left side must stay below the right. If positive, `fixed` is refuted."""
        # The left side is largest if a free node is removed just where its coefficient is positive.
        return self.right - sum(a for v, a in self.left.items() if fixed.get(v, a > 0))

    def divided(self, divisor: int, round_down: Container[int] = ()) -> Fact:
        """The sum over a positive divisor, rounded to integers: a Chvátal–Gomory cut.

        A coefficient may round up, since r(v) ≥ 0. Those of the nodes in `round_down` round down,
        and as r(v) ≤ 1, the right side then falls by as much. Last, the bound rounds up.
        """
        terms, right = {}, self.right
        for v, a in self.left.items():
            if v in round_down:
                right -= a % divisor
                a -= a % divisor
            if rounded_up := (a + divisor - 1) // divisor:
                terms[v] = rounded_up
        bound = (right + divisor - 1) // divisor
        return Fact(terms, bound, self.summands, opposite=divisor, supposed=self.supposed)

    def lemma(self, refuted: Mapping[int, int]) -> Fact:
        """The fact that one of these values is wrong, given that the shortfall is positive.

        Its opposite says that all are right. A large enough multiple of that makes the sum
        impossible. With no values, the fact is the contradiction 0 ≥ 1.
        """
        terms = {v: -1 if value else 1 for v, value in refuted.items()}
        largest = max((abs(self.left[v]) for v in refuted), default=0)
        bound = 1 - sum(refuted.values())
        return Fact(terms, bound, self.summands, opposite=largest, supposed=self.supposed)


@dataclass(frozen=True)
class Deduction:
    """A proof that the weights `unit * weights` lose `unit * units_lost`.

    `nodes` are in the instance's numbering, and the facts give nodes by position in it.
    """

    nodes: Sequence[int]
    unit: int
    weights: Sequence[int]
    units_lost: int
    supposition: Fact  # that less is lost
    contradiction: Fact

    @property
    def loss(self) -> int:
        return self.unit * self.units_lost

    def facts(self) -> dict[Fact, int]:
        """The facts that the contradiction rests on, numbered so that each follows its summands."""
        numbers = {self.supposition: 0}
        stack = [self.contradiction]
        while stack:
            if missing := [fact for fact, _ in stack[-1].summands if fact not in numbers]:
                stack += missing
            else:
                numbers.setdefault(stack.pop(), len(numbers))
        return numbers
