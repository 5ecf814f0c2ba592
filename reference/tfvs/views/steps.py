"""A run of Algorithm 2 as steps to page through, each beside the lines that made it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tfvs.views.layout import circle
from tfvs_checker.referee.algorithm1 import order_classes_line_2
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Charge, ReportedRun, State, mask
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.report import Fault

_SHOWN = 40  # with more nodes, a step shows only those that it changes, and H(T′) is not drawn


@dataclass(frozen=True)
class Chip:
    """A node in a step. `role` is "active", "out", or empty."""

    name: str
    value: str = ""
    role: str = ""


@dataclass(frozen=True)
class Picture:
    """H(T′): each node's point, name and class, and the ends of each arc."""

    nodes: Sequence[tuple[float, float, str, int]]
    arcs: Sequence[tuple[float, float, float, float]]


@dataclass(frozen=True)
class Slide:
    """`lines` are those of one algorithm."""

    algorithm: int
    lines: range
    title: str
    text: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Chip]]] = ()
    picture: Picture | None = None
    faulty: bool = False


def steps_of(rules: Rules, run: ReportedRun, fault: Fault | None = None) -> list[Slide]:
    """The steps of a run that is valid, or is so until its fault."""
    return list(_Story(rules, run, fault).tell())


def fault_step(fault: Fault, rows: Sequence[tuple[str, Sequence[Chip]]] = ()) -> Slide:
    title = f"Line {fault.line} of Algorithm {fault.algorithm} goes wrong"
    lines = [line[0].upper() + line[1:] for line in (fault.problem, *fault.details())]
    text = [line if line.endswith("?") else f"{line}." for line in lines]
    return Slide(fault.algorithm, range(fault.line, fault.line + 1), title, text, rows, faulty=True)


def _role(active: bool, in_play: bool) -> str:
    if active:
        return "active"
    return "" if in_play else "out"


class _Story:
    """Follows a run with the true weights. `left` is w̃, and `remaining` the nodes not in F₀."""

    def __init__(self, rules: Rules, run: ReportedRun, fault: Fault | None) -> None:
        self.rules, self.run, self.fault = rules, run, fault
        self.left, self.remaining = list(rules.instance.weights), rules.everything

    def tell(self) -> Iterator[Slide]:
        yield from self._right_steps()
        if fault := self.fault:
            marked = fault.witness.get("nodes", fault.witness.get("cycle", ()))
            nodes = self.rules.instance.positions(marked) if isinstance(marked, tuple) else []
            yield fault_step(fault, [self._weights(mask(nodes))])

    def _right_steps(self) -> Iterator[Slide]:
        """The steps that come before the fault, or all of them.

        A fault in a weight or in F₀ is seen only after the step that should have set them.
        """
        run, fault = self.run, self.fault
        algorithm, line, turn = 2, 22, 0  # without a fault, the run stops past its last line
        if fault:
            algorithm, line, turn = fault.algorithm, fault.line, fault.step or 0
        in_loop = algorithm == 2 and line <= 16
        yield self._start()
        turns = turn if in_loop else len(run.charges)
        if in_loop and line <= 9:  # the charge itself is at fault
            turns = max(turn - 1, 0)
        for number, charge in enumerate(run.charges[:turns], 1):
            yield self._charge(number, charge)
        if in_loop:
            return
        yield self._end_of_loop()
        if algorithm == 2 and line < 20:
            return
        exact = run.output & self.remaining if run.exact is None else run.exact
        if run.classes is not None:
            classes = order_classes_line_2(self.rules, run.classes)
            yield self._colouring(classes)
            states = run.states or ()
            right = turn - 1 if algorithm == 1 and turn else len(states)
            for state in states[:right]:
                yield self._back(classes, state)
            exact = self.remaining ^ mask({each.pred for each in states}) if states else exact
        if algorithm == 2:
            text = [f"F′ = {self.rules.text(exact)} is a lightest set that leaves T′ no cycle."]
            yield Slide(1, range(29, 31), "What the way back leaves", text, [self._weights(exact)])
        if not fault:
            weight = number_text(self.rules.instance.weight_of(members(run.output)))
            text = [f"F₀ ∪ F′ = {self.rules.text(run.output)}, of weight {weight} under w."]
            yield Slide(2, range(20, 22), "The answer", text, [self._weights(exact)])

    def _start(self) -> Slide:
        zeros = self._drop_zeros(self.remaining)
        text = ["Each node starts with its own weight."]
        if zeros:
            text.append(f"{self.rules.text(zeros)} weighs nothing, and goes into F₀.")
        return Slide(2, range(1, 8), "The start", text, [self._weights(0)])

    def _charge(self, number: int, charge: Charge) -> Slide:
        """Take a charge off the weights, and return the step that shows it."""
        before, size, text = list(self.left), charge.nodes.bit_count(), self.rules.text
        for v in members(charge.nodes):
            self.left[v] -= charge.delta
        needs = self.rules.obstructions.sizes.get(size, 1)
        kind = (
            "is a two-cycle, which Theorem 2 takes first"
            if size == 2
            else f"needs {needs} of its {size} nodes deleted"
        )
        said = [
            f"S = {text(charge.nodes)} {kind}.",
            f"Its least weight, δ = {number_text(charge.delta)}, is taken off each of its nodes. "
            f"That moves {text(self._drop_zeros(charge.nodes))} into F₀.",
        ]
        return Slide(
            2, range(8, 18), f"Charge {number}", said, [self._weights(charge.nodes, before)]
        )

    def _end_of_loop(self) -> Slide:
        text = [f"No set is left to charge. T′ is what remains: {self.rules.text(self.remaining)}."]
        return Slide(2, range(18, 20), "The loop ends", text, [self._weights(self.remaining)])

    def _colouring(self, classes: Sequence[Sequence[int]]) -> Slide:
        text = [
            "H(T′) has the arcs of T′ that lie in a triangle. No such arc joins two nodes of one "
            "class, so each class has an order in which every node beats the later ones."
        ]
        at, picture = circle(classes), None
        if 0 < len(at) <= _SHOWN:
            arcs = self.rules.obstructions.triangle_arcs(self.remaining)
            picture = Picture(
                [
                    (*at[v], self.rules.name(v), i)
                    for i, nodes in enumerate(classes, 1)
                    for v in nodes
                ],
                [(*at[u], *at[v]) for u in arcs for v in members(arcs[u])],
            )
        rows = self._classes(classes, [*map(len, classes)], None)
        return Slide(1, range(1, 7), "A colouring of H(T′)", text, rows, picture)

    def _back(self, classes: Sequence[Sequence[int]], state: State) -> Slide:
        """One step of Algorithm 1's way back through its table."""
        name = self.rules.name(state.pred)
        text = [
            f"In the state a = {[*state.state]}, the table has M(a) = {number_text(state.value)} "
            f"for the heaviest transitive set, and {name} for its last node.",
            f"So {name} is kept, and the way goes on among the nodes that beat it.",
        ]
        rows = self._classes(classes, state.state, state.pred)
        return Slide(1, range(22, 29), f"The way back: {name}", text, rows)

    def _drop_zeros(self, nodes: int) -> int:
        """Move those of some nodes that have no weight left into F₀, and return them."""
        zeros = mask(v for v in members(nodes) if not self.left[v])
        self.remaining ^= zeros
        return zeros

    def _weights(self, active: int, before: Sequence[Fraction] = ()) -> tuple[str, list[Chip]]:
        """A row of the weights that are left. `active` nodes stand out, and show those `before`."""
        chips = []
        shown = range(len(self.left)) if len(self.left) <= _SHOWN else members(active)
        for v in shown:
            is_active, value = bool(active >> v & 1), number_text(self.left[v])
            if before and is_active:
                value = f"{number_text(before[v])} → {value}"
            chips.append(Chip(self.rules.name(v), value, _role(is_active, self.left[v] > 0)))
        return "w̃", chips

    def _classes(
        self, classes: Sequence[Sequence[int]], lengths: Sequence[int], chosen: int | None
    ) -> list[tuple[str, list[Chip]]]:
        """A row for each colour class, in which only its first so many nodes are in play."""

        def chip(v: int, inside: bool) -> Chip:
            return Chip(self.rules.name(v), number_text(self.left[v]), _role(v == chosen, inside))

        return [
            (f"C{i}", [chip(v, j < length) for j, v in enumerate(nodes)])
            for i, (nodes, length) in enumerate(zip(classes, lengths, strict=True), 1)
        ]
