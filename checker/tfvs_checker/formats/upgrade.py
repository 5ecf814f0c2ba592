"""Turn the steps of certificate versions 1 to 4 into lemmas, as DRAT is turned into LRAT.

Nobody has to trust this. It only supplies the hints that those versions left to the checker, and
the kernel then checks the lemmas like any others. Each closed state becomes one lemma.
"Tables of versions 1 to 4" in docs/certificates.md defines steps, states and scopes.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from tfvs_checker.formats.lemmas import natural, words
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.certificate import (
    Block,
    Certificate,
    Cycle,
    Deduction,
    Lemma,
    Part,
    Reach,
    Sum,
)
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.kernel import Rejected
from tfvs_checker.trusted.numbers import excerpt


@dataclass(frozen=True)
class StepPart(Part):
    """A part that has no lemmas yet. `scopes` has the numbers, from 1, of some of its steps."""

    steps: Sequence[int] = ()
    scopes: Sequence[int] = ()


@dataclass(frozen=True)
class StepBlock(Block):
    """A block that has no lemmas yet. Its further fields are those of a `StepPart`."""

    steps: Sequence[int] = ()
    scopes: Sequence[int] = ()


def parse_steps(text: str) -> list[int]:
    """There can be millions, so each is one integer: the word `i` is i, and `=U` is −1 − U."""

    @cache
    def step(word: str) -> int:
        if not re.fullmatch("=?[0-9]+", word):
            raise InputError(f"{excerpt(word)} is not a step")
        return -1 - natural(word[1:]) if word[0] == "=" else natural(word)

    return list(map(step, words(text)))


def upgraded(instance: Instance, certificate: Certificate) -> Certificate:
    """The same claim, with lemmas in every table. Raises Rejected if steps make no sense."""
    classes = certificate.classes
    if classes:
        classes = replace(classes, parts=_parts(instance, classes.parts))
    return replace(certificate, parts=_parts(instance, certificate.parts), classes=classes)


def _parts(instance: Instance, parts: Iterable[Part | Deduction]) -> tuple[Part | Deduction, ...]:
    found = []
    for number, part in enumerate(parts, 1):
        try:
            found.append(_part(instance, part))
        except Rejected as error:
            raise Rejected(f"part {number}: {error}") from None
    return tuple(found)


def _part(instance: Instance, part: Part | Deduction) -> Part | Deduction:
    """The part with lemmas in place of any steps, also in the blocks of a deduction."""
    if isinstance(part, StepPart):
        out = kernel.induced(instance.out, kernel.positions(instance, part.nodes))
        lemmas = _lemmas(out, part)
        return Part(part.nodes, part.unit, part.weights, lemmas, part.complete, part.reversed)
    if isinstance(part, Deduction) and any(isinstance(fact, StepBlock) for fact in part.facts):
        out = kernel.induced(instance.out, kernel.positions(instance, part.nodes))
        return replace(part, facts=[_fact(out, fact) for fact in part.facts])
    return part


def _fact(out: list[int], fact: Cycle | Block | Sum) -> Cycle | Block | Sum:
    if not isinstance(fact, StepBlock):
        return fact
    kernel.require_positions(fact.nodes, len(out))
    kernel.require_distinct(fact.nodes)
    lemmas = _lemmas(kernel.induced(out, fact.nodes), fact)
    return Block(fact.nodes, fact.weights, lemmas, fact.complete, fact.reversed)


def _lemmas(out: list[int], table: StepPart | StepBlock) -> list[Lemma | Reach]:
    """Replay a table's steps on its digraph `out`, and return the lemmas that they amount to."""
    kernel.require_weights(table.weights, len(out))
    out = kernel.reverse(out) if table.reversed else out
    before, covers = kernel.relation(out, table.complete)
    replay = _Replay(before, covers, table.weights)
    scopes = set(table.scopes)
    for number, step in enumerate(table.steps, 1):
        if not replay.stack:
            raise Rejected(f"step {number} comes after the last state was closed")
        if step >= len(out):
            raise Rejected(f"step {number} names no node of the part")
        if step >= 0:  # the word `i`, which names a node
            replay.enter(step, scope=number in scopes)
        else:  # the word `=U`, which `parse_steps` stores as −1 − U
            replay.close(bound=-1 - step)
    if replay.stack:
        raise Rejected("the steps end before every state is closed")
    return replay.lemmas


class _Replay:
    """The stack, the table and the scopes of the old rules, which say where each hint is."""

    def __init__(self, before: list[int], covers: list[int], weights: Sequence[int]) -> None:
        everything = (1 << len(before)) - 1
        self.before, self.weights = before, weights
        self.uncovered = [everything & ~(covered | 1 << v) for v, covered in enumerate(covers)]
        self.lemmas: list[Lemma | Reach] = []
        self.bounds = [0]  # by the number of a lemma
        self.table: dict[int, int] = {}  # the lemma of each closed state
        self.reaches = kernel.Reaches([], [everything])  # of the first scope, as in the kernel
        self.scoped: dict[int, int] = {}  # the lemma behind each reach of the other open scopes
        # A state, the node that entered it, and if it is a scope the entries of `scoped` it hides.
        self.stack: list[tuple[int, int, dict[int, int] | None]] = [(everything, 0, None)]

    def enter(self, v: int, scope: bool) -> None:
        """Push what is before v in the top state."""
        state = self.stack[-1][0] & self.before[v]
        self.stack.append((state, v, {} if scope else None))

    def close(self, bound: int) -> None:
        """Pop the top state, and write the lemma that puts this bound on it."""
        state, v, hidden = self.stack.pop()
        number = len(self.bounds)
        self.lemmas.append(Lemma(state, bound, self._hints(state, bound)))
        self.bounds.append(bound)
        self.table[state] = number
        if hidden:  # a scope ends, and its reaches with it
            self.scoped.update(hidden)
        if len(self.stack) == 1:  # back in the first scope, whose reaches the kernel knows too
            self.lemmas.append(Reach(v, number))
            self.reaches = kernel.lowered(self.reaches, self.uncovered[v], self.weights[v] + bound)
        elif self.stack:
            _, _, hidden = self.stack[-1]
            if hidden is None:  # no scope
                return
            earlier = self.scoped.get(v, 0)
            if not earlier or bound < self.bounds[earlier]:
                hidden.setdefault(v, earlier)
                self.scoped[v] = number

    def _hints(self, state: int, bound: int) -> tuple[int, ...]:
        """A lemma for each node that the kernel will test: the table's, or else a scope's.

        Where neither fits, lemma 0 stands for the total weight, and the kernel decides.
        """
        hints = []
        pending = state & self.reaches.above[bisect_right(self.reaches.rising, bound)]
        while pending:
            v = pending.bit_length() - 1
            pending &= self.uncovered[v]
            room = bound - self.weights[v]
            hint = self.table.get(state & self.before[v], 0)
            if not hint or self.bounds[hint] > room:
                hint = self.scoped.get(v, 0)
            hints.append(hint if self.bounds[hint] <= room else 0)
        return tuple(hints)
