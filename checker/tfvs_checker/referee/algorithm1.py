"""Replay Algorithm 1's way back, which is all that a run shows of its table.

One optimum settles every value on the way. If each value is the weight of the nodes still to
come, and these are a heaviest transitive set of T′, then no state on the way holds a heavier one.

In the paper's terms, a state a has a length for each colour class, and B(a) is the union of those
prefixes. M(a) is the weight of its heaviest transitive set, which ends in pred(a), and q is the
state before that node. m is the state of all nodes. The *way back* leads from m to 0.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from operator import sub

from tfvs_checker.referee import colouring
from tfvs_checker.referee.lines import DEMANDS, Broken
from tfvs_checker.referee.optimum import total
from tfvs_checker.referee.rules import Evidence, Rules, Suspect
from tfvs_checker.referee.run import ReportedRun, State, mask
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import number_text


def check(rules: Rules, run: ReportedRun, nodes: int, weights: Sequence[Fraction]) -> int:
    """Raise Broken unless the states are right, and return the set F that they lead to.

    The run's classes must be a proper colouring of H(T′). `nodes` are those of T′.
    """
    listed = [list(colour) for colour in run.classes or ()]
    way = _WayBack(rules, order_classes_line_2(rules, listed), run.states or (), weights)
    try:
        way.check_states()
    except Broken:
        # If the states fit the classes as they were listed, the fault is in their order.
        if _follows(_WayBack(rules, listed, way.states, weights)):
            colour = next(colour for colour in listed if colour not in way.classes)
            problem = f"the states follow a class {rules.text(mask(colour))} that is out of order"
            raise rules.broken(2, problem, (), {"nodes": mask(colour)}, of=1) from None
        raise
    way.add_values_line_14()
    return way.maximise_line_15(nodes)


def check_alone(rules: Rules, run: ReportedRun) -> list[str]:
    """Remarks on a valid run of Algorithm 1 on the whole instance: T′ is T, and w̃ is w."""
    nodes, weights, given = rules.everything, rules.instance.weights, rules.text(run.output)
    try:
        remarks = colouring.check(rules, run, nodes)
    except Broken as error:
        fault = replace(error.fault, algorithm=1, line=1, demand=DEMANDS[1][1], suspects=())
        raise Broken(fault) from None
    if run.states is not None and (due := check(rules, run, nodes, weights)) != run.output:
        problem = f'"output" is {given}, and the way back leaves {rules.text(due)}'
        raise rules.broken(29, problem, (22, 26, 30), {"nodes": due}, of=1)
    if cycle := rules.cycle_in(nodes ^ run.output):
        problem = f"F = {given} leaves the cycle {cycle_text(cycle)}"
        raise rules.broken(27, problem, (1, 2, 4, 13, 22, 29, 30), {"cycle": cycle}, of=1)
    if (best := rules.optima.lightest(nodes, weights, run.output)) != run.output:
        weight, less = (Fraction(total(weights, each)) for each in (run.output, best))
        problem = (
            f"F = {given} weighs {number_text(weight)}, and {rules.text(best)} leaves no cycle at "
            f"weight {number_text(less)}"
        )
        witness: dict[str, Evidence] = {"nodes": run.output, "lighter": best, "due": less}
        raise rules.broken(15, problem, DEMANDS[1], witness, of=1)
    for other in run.exact, run.returned:
        if other is not None and other != run.output:
            problem = f'"output" is {given}, and the run also answers {rules.text(other)}'
            raise rules.broken(30, problem, (), {"nodes": other}, of=1)
    return remarks


def order_classes_line_2(rules: Rules, classes: Sequence[Sequence[int]]) -> list[list[int]]:
    """Each class with no arc backward. Nodes that never met stay as listed, where they can."""
    ordered = []
    for colour in classes:
        inside = mask(colour)
        rank = {v: (rules.into[v] & inside).bit_count() for v in colour}
        forward = not any(rules.out[v] & mask(colour[:i]) for i, v in enumerate(colour))
        ordered.append(list(colour) if forward else sorted(colour, key=rank.__getitem__))
    return ordered


def _follows(way: "_WayBack") -> bool:
    """Whether each state leads to the next, under this order of the classes."""
    try:
        way.check_states()
    except Broken:
        return False
    return True


class _WayBack:
    """The states of a run, under one order of each class. Step j is `states[j]`."""

    def __init__(
        self,
        rules: Rules,
        classes: list[list[int]],
        states: Sequence[State],
        weights: Sequence[Fraction],
    ) -> None:
        self.rules, self.classes, self.states, self.weights = rules, classes, states, weights
        self.vectors = [*(each.state for each in states), (0,) * len(classes)]
        self.values = [*(each.value for each in states), Fraction(0)]

    def check_states(self) -> None:
        """Raise Broken unless the states lead from m to 0. Their values are checked later."""
        self.start_line_23()
        for j, state in enumerate(self.states):
            if not any(state.state):
                raise self._broken(24, j, "the way back goes on at a = 0")
            self.choose_node_line_11(j)
            self.shorten_lines_13_and_27(j)

    def start_line_23(self) -> None:
        sizes = tuple(map(len, self.classes))
        if self.vectors[0] != sizes and not self._may_end(0, sizes):
            start = f"starts at a = {[*self.vectors[0]]}" if self.states else "has no state"
            problem = f"the way back {start}, and m = {[*sizes]}"
            raise self._broken(23 if self.states else 24, 0, problem, 1, 23, 24, due=sizes)

    def choose_node_line_11(self, j: int) -> None:
        block, v = self._block(self.vectors[j]), self.states[j].pred
        if not block >> v & 1:
            problem = (
                f"at a = {[*self.vectors[j]]}, pred(a) = {self.rules.name(v)} is outside "
                f"B(a) = {self.rules.text(block)}"
            )
            raise self._broken(11, j, problem, 2, 10, 12, 17, 25, nodes=block)

    def shorten_lines_13_and_27(self, j: int) -> None:
        """The next state is q. A node that never met v may be on either side of a prefix's end."""
        rules, v = self.rules, self.states[j].pred
        a, given = self.vectors[j : j + 2]
        # In each class, q reaches the last node that beats v, and stops before v or one it beats.
        due = []
        for colour, length, length_given in zip(self.classes, a, given, strict=True):
            allowed = list(
                takewhile(lambda u: u != v and not rules.out[v] >> u & 1, colour[:length])
            )
            least = max((i + 1 for i, u in enumerate(allowed) if rules.out[u] >> v & 1), default=0)
            due.append(min(max(length_given, least), len(allowed)))
        if tuple(due) == given or self._may_end(j + 1, due):
            return
        # The step is wrong. What else is wrong suggests the line to blame.
        last = j + 1 == len(self.states)
        if self.values[j] != self.weights[v] + self.values[j + 1]:  # the table had another q
            line, suspects = (24, [27]) if last else (27, [4, 13, 17, 25])
        elif any(after > before for after, before in zip(given, a, strict=True)):
            line, suspects = 13, [27]
        else:
            line, suspects = 4, [1, 2, 3, 9, 13, 27]
        problem = (
            f"from a = {[*a]} with v = {rules.name(v)}, the way back "
            f"{'ends' if last else f'goes to {[*given]}'}, and q = {due} was due"
        )
        raise self._broken(line, j, problem, *suspects, nodes=1 << v, due=tuple(due))

    def add_values_line_14(self) -> None:
        """M(a) = w(pred(a)) + M(q), from the last step to the first."""
        values, weights = self.values, [self.weights[each.pred] for each in self.states]
        wrong = [j for j, weight in enumerate(weights) if values[j] != weight + values[j + 1]]
        if not wrong:
            return
        j, last = wrong[-1], len(weights) - 1
        original = [self.rules.instance.weights[each.pred] for each in self.states]
        if list(map(sub, values, values[1:])) == original:
            v = self.states[j].pred
            problem = (
                f"Algorithm 1 ran on the original weights: it counts {number_text(original[j])} "
                f"for {self.rules.name(v)}, and w̃ leaves {number_text(weights[j])}"
            )
            raise self.rules.broken(19, problem, (10, 11), {"nodes": 1 << v, "due": weights[j]})
        block, due = self._block(self.vectors[j]), weights[j] + values[j + 1]
        heaviest = block ^ self.rules.optima.lightest(block, self.weights)
        if values[j] == total(self.weights, heaviest):
            line, suspects = 17, [8, 9, 15, 25]  # the value is right, so the pointer is not
        elif wrong == [last] and last:  # every value is off by the same amount
            line, suspects = 7, [10, 14, 16]
        elif values[j] == weights[j]:  # M(q) was read before it was set
            line, suspects = 8, [9, 14, 16]
        else:
            line, suspects = 14, [7, 8, 9, 10, 16, 17, 25]
        problem = (
            f"at a = {[*self.vectors[j]]} the run has M(a) = {number_text(values[j])} and "
            f"v = {self.rules.name(self.states[j].pred)}, but w̃(v) + M(q) = "
            f"{number_text(weights[j])} + {number_text(values[j + 1])}"
        )
        raise self._broken(line, j, problem, *suspects, due=due)

    def maximise_line_15(self, nodes: int) -> int:
        """M(m) is the weight of a heaviest transitive set. Lines 22 to 29 then give F."""
        rules = self.rules
        exact = nodes ^ mask(each.pred for each in self.states)
        if (best := rules.optima.lightest(nodes, self.weights, exact)) != exact:
            due = Fraction(total(self.weights, nodes ^ best))
            problem = (
                f"the run has M(m) = {number_text(self.values[0])}, and the transitive set "
                f"{rules.text(nodes ^ best)} weighs {number_text(due)} under w̃"
            )
            suspects = 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 16
            raise self._broken(15, 0, problem, *suspects, nodes=exact, lighter=best, due=due)
        return exact

    def _may_end(self, j: int, state: Sequence[int]) -> bool:
        """Whether step j is missing where B(a) weighs nothing, and the paper sets no pointer."""
        return j == len(self.states) and not total(self.weights, self._block(state))

    def _block(self, state: Sequence[int]) -> int:
        """B(a), for the state a."""
        pairs = zip(self.classes, state, strict=True)
        return mask(v for colour, length in pairs for v in colour[:length])

    def _broken(
        self, line: int, j: int, problem: str, *suspects: Suspect, **witness: Evidence
    ) -> Broken:
        return self.rules.broken(line, problem, suspects, witness, of=1, step=j + 1)


def suspects(exact: int, due: int, nodes: int) -> list[Suspect]:
    """Which of lines 22 to 30 may have made `exact` of a right way back, where `due` was due."""
    if exact == nodes ^ due:
        return [(1, 29), (1, 30)]
    return [(1, 26 if exact & ~due else 22), (1, 29), (1, 30)]


def not_the_rest(rules: Rules, exact: int, due: int) -> Broken:
    """Line 29, for an F that is a lightest set but not the one that the states lead to."""
    problem = f'"exact" is {rules.text(exact)}, and the way back leaves {rules.text(due)}'
    return rules.broken(29, problem, (22, 26, 30), {"nodes": due}, of=1)


def way_back(
    rules: Rules, run: ReportedRun, classes: Sequence[Sequence[int]]
) -> list[State] | None:
    """The states that lead to a valid run's F′. None if they would depend on a completion."""
    weights = run.residual or {}
    block = mask(weights)
    if any(block & rules.never_met(v) for v in weights):
        return None
    states, kept = [], block & ~run.output
    while kept:
        v = next(v for v in members(kept) if not rules.out[v] & kept)
        state = tuple((mask(colour) & block).bit_count() for colour in classes)
        states.append(State(state, sum((weights[u] for u in members(kept)), Fraction(0)), v))
        block, kept = block & rules.into[v], kept ^ 1 << v
    return states
