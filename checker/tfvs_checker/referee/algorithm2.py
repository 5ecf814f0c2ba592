"""Replay a run of Algorithm 2 from the instance's weights, trusting nothing that it recorded.

Each method checks the lines in its name, and raises Broken at the first that went wrong. Where
the paper leaves a choice, it checks only that the choice was allowed.

R is `remaining`, F₀ is `removed`, and w̃ is `left`. The bare numbers are lines of the pseudocode:
the one to blame, and the *suspects*, a fault in which could look the same.
"""

from fractions import Fraction

from tfvs_checker.referee import algorithm1, colouring
from tfvs_checker.referee.lines import TWO_CYCLES_FIRST, Broken
from tfvs_checker.referee.optimum import total
from tfvs_checker.referee.rules import Evidence, Rules, Suspect
from tfvs_checker.referee.run import Charge, ReportedRun, mask
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.instance import members
from tfvs_checker.trusted.numbers import counted, number_text


class Replay:
    """The algorithm's true state, as it follows the choices of a run."""

    def __init__(self, rules: Rules, run: ReportedRun) -> None:
        self.rules, self.run = rules, run
        self.remaining = rules.everything  # line 1
        self.removed = 0  # line 2
        self.left = list(rules.instance.weights)  # line 3
        self.charged = 0  # the nodes of the charges so far
        self.turn = 0  # their number

    def check(self) -> list[str]:
        """Replay the whole run. Raises Broken, or else returns remarks on what cost only time."""
        self.drop_zeros_lines_4_and_13(self.remaining)
        for charge in self.run.charges:
            self.turn += 1
            self.choose_set_line_8(charge.nodes)
            self.choose_delta_line_9(charge)
            self.subtract_lines_10_to_12(charge)
            self.drop_zeros_lines_4_and_13(charge.nodes)
        self.end_loop_line_8()
        self.induce_line_18()
        remarks = colouring.check(self.rules, self.run, self.remaining)
        exact = self.solve_exactly_line_19()
        self.unite_line_20(exact)
        self.return_line_21()
        return remarks

    def drop_zeros_lines_4_and_13(self, candidates: int) -> None:
        """Lines 4 to 7, and 13 to 16: the nodes of weight zero move from R to F₀."""
        run, first = self.run, 13 if self.turn else 4
        for v in (v for v in members(candidates) if not self.left[v]):
            self.removed |= 1 << v
            self.remaining ^= 1 << v
            stays = run.residual is not None and v in run.residual
            if stays:
                self._compare_weight(v)
            if run.removed is not None and not run.removed >> v & 1:
                line = first if stays or run.residual is None else first + 1
                problem = f'{self._weighs(v)}, and "removed" lacks it'
                raise self._broken(line, problem, first, first + 1, nodes=1 << v)
            if stays:
                problem = f'{self._weighs(v)}, and "residual" still has it'
                raise self._broken(first + 2, problem, first, nodes=1 << v)

    def choose_set_line_8(self, nodes: int) -> None:
        """S lies in R. It is a two-cycle while R has one, and after that passes line 8's test."""
        obstructions, text = self.rules.obstructions, self.rules.text
        charge = f"charge {self.turn} is on S = {text(nodes)}"
        if gone := nodes & self.removed:
            v = members(gone)[0]
            suspects = (13, 15) if self.charged >> v & 1 else (4, 6)
            problem = f"{charge}, but {self.rules.name(v)} has weight 0 by then, and is outside R"
            raise self._broken(8, problem, *suspects, nodes=nodes)
        if obstructions.allows(nodes, self.remaining):
            return
        if pair := next(obstructions.two_cycles(self.remaining), 0):
            problem = f"{charge}, while the two-cycle {text(pair)} is still in R"
            raise self.rules.broken(8, problem, (), {"nodes": pair}, 2, self.turn, TWO_CYCLES_FIRST)
        problem = f"{charge}, which does not qualify at k = {obstructions.k}"
        if (size := nodes.bit_count()) not in obstructions.sizes:
            raise self._broken(8, f"{problem}: it has {size} nodes", nodes=nodes)
        enough = obstructions.fewest(nodes)
        problem += (
            f": it must need {obstructions.sizes[size]} deletions, and has no cycle once "
            f"{text(enough)} is deleted"
        )
        raise self._broken(8, problem, nodes=nodes, deleted=enough)

    def choose_delta_line_9(self, charge: Charge) -> None:
        """δ is the least weight that S has left."""
        v = min(members(charge.nodes), key=self.left.__getitem__)
        if charge.delta != self.left[v]:
            problem = (
                f"charge {self.turn} has δ = {number_text(charge.delta)}, and δ = "
                f"{number_text(self.left[v])} was due: that is the weight left on "
                f"{self.rules.name(v)}, the lightest of S = {self.rules.text(charge.nodes)}"
            )
            suspects = (10, 11) if charge.nodes & self.charged else (3,)
            raise self._broken(9, problem, *suspects, nodes=charge.nodes, due=self.left[v])

    def subtract_lines_10_to_12(self, charge: Charge) -> None:
        """A run shows these lines only by the last weight of each node, which is compared then."""
        self.charged |= charge.nodes
        for v in members(charge.nodes):
            self.left[v] -= charge.delta

    def end_loop_line_8(self) -> None:
        """The loop ends only when nothing is left to charge, with the right R and weights."""
        run, rules = self.run, self.rules
        early = (run.removed or 0) & self.remaining
        # If charged nodes left R too early and all else is right, that is why the loop ended.
        weights_hold = all(self.left[v] == weight for v, weight in (run.residual or {}).items())
        all_charged = not early & ~self.charged
        if early and all_charged and weights_hold:
            self._compare_place(members(early)[0])
        if nodes := next(rules.obstructions.within(self.remaining), 0):
            turns = counted(self.turn, "charge")
            problem = (
                f"the loop ends after {turns}, but S = {rules.text(nodes)} can still be charged"
            )
            quote = TWO_CYCLES_FIRST if nodes.bit_count() == 2 else None
            raise rules.broken(8, problem, (), {"nodes": nodes}, 2, self.turn + 1, quote)
        for v in members(self.remaining & mask(run.residual or ())):
            self._compare_weight(v)
        for v in members(self.remaining):
            self._compare_place(v)

    def _compare_place(self, v: int) -> None:
        """A node of positive weight is in R, and not in F₀."""
        run, first = self.run, 13 if self.charged >> v & 1 else 4
        stays = run.residual is not None and v in run.residual
        if run.removed is not None and run.removed >> v & 1:
            if not stays:
                line = first  # it seems to have left R too, so blame the test for weight zero
            elif self.removed:
                line = first + 1  # it is still in R, so blame the step that adds to F₀
            else:
                line = 2  # no node was ever due in F₀, so blame F₀ ← ∅
            problem = f'{self._weighs(v)}, and "removed" has it'
            raise self._broken(line, problem, 2, 3, 10, 11, first, nodes=1 << v, due=self.left[v])
        if run.residual is not None:
            self._compare_weight(v)

    def _compare_weight(self, v: int) -> None:
        """The run's "residual" must give v the weight that it truly has left."""
        given, before = (self.run.residual or {}).get(v), self.rules.instance.weights[v]
        if given == self.left[v]:
            return
        if not self.turn:
            line, suspects = (1, [6]) if given is None else (3, [])
        elif given == before or not self.charged >> v & 1:
            line, suspects = 10, [3, 11, 19]
        else:
            line, suspects = 11, [3, 10, 15]
        said = "lacks it" if given is None else f"has {number_text(given)}"
        problem = f'{self._weighs(v)}, and "residual" {said}'
        raise self._broken(line, problem, *suspects, nodes=1 << v, due=self.left[v])

    def induce_line_18(self) -> None:
        """T′ has no node of F₀. A run shows T′ by its colour classes."""
        if extra := mask({v for nodes in self.run.classes or () for v in nodes}) & self.removed:
            problem = f'"classes" colours {self.rules.text(extra)}, which is in F₀ and not in T′'
            raise self._broken(18, problem, nodes=extra)

    def solve_exactly_line_19(self) -> int:
        """F′, which must be a lightest feedback vertex set of T′ under w̃."""
        run = self.run
        if run.states is None:
            if run.exact is not None:
                self._require_lightest(run.exact)
                return run.exact
            self._require_lightest(run.output & self.remaining, 20)
            return run.output & self.remaining
        due = algorithm1.check(self.rules, run, self.remaining, self.left)
        if run.exact is not None and run.exact != due:
            self._require_lightest(run.exact, *algorithm1.suspects(run.exact, due, self.remaining))
            raise algorithm1.not_the_rest(self.rules, run.exact, due)
        return due

    def _require_lightest(self, exact: int, *suspects: Suspect) -> None:
        """Line 19: `exact` lies in T′, leaves it no cycle, and no such set is lighter under w̃."""
        rules, given = self.rules, f"F′ = {self.rules.text(exact)}"
        if outside := exact & self.removed:
            problem = f"{given} has {rules.text(outside)}, which is in F₀ and not in T′"
            raise self._broken(19, problem, 18, *suspects, nodes=outside)
        if cycle := rules.cycle_in(self.remaining ^ exact):
            problem = f"{given} leaves the cycle {cycle_text(cycle)} in T′"
            raise self._broken(19, problem, *suspects, cycle=cycle)
        if (best := rules.optima.lightest(self.remaining, self.left, exact)) != exact:
            weight, less = (Fraction(total(self.left, nodes)) for nodes in (exact, best))
            problem = (
                f"{given} weighs {number_text(weight)} under w̃, and {rules.text(best)} leaves no "
                f"cycle in T′ at weight {number_text(less)}"
            )
            original = rules.instance.weights
            if total(original, exact) <= total(original, best):
                problem += ". Under the original weights w it is not lighter: were those used?"
            raise self._broken(19, problem, *suspects, nodes=exact, lighter=best, due=less)

    def unite_line_20(self, exact: int) -> None:
        self._require_same(20, '"output"', self.run.output, "F₀ ∪ F′", self.removed | exact)

    def return_line_21(self) -> None:
        if self.run.returned is not None:
            self._require_same(21, '"nodes"', self.run.returned, "F_out", self.run.output)

    def _require_same(self, line: int, key: str, given: int, name: str, due: int) -> None:
        """The set `given` under a `key` of the run must be `due`, which the paper calls `name`."""
        if given != due:
            verb, odd = ("lacks", due & ~given) if due & ~given else ("has", given & ~due)
            problem = f"{key} {verb} {self.rules.text(odd)}, and {name} is {self.rules.text(due)}"
            suspects = []
            if line == 20 and self.run.removed is None:
                suspects = [4, 5, 13, 14]
                problem += '. Add the key "removed" to the run, to tell the lines apart'
            raise self._broken(line, problem, *suspects, nodes=odd)

    def _weighs(self, v: int) -> str:
        when = f"after charge {self.turn}" if self.turn else "from the start"
        return f"node {self.rules.name(v)} weighs {number_text(self.left[v])} {when}"

    def _broken(self, line: int, problem: str, *suspects: Suspect, **witness: Evidence) -> Broken:
        step = self.turn if 8 <= line <= 16 else None
        return self.rules.broken(line, problem, suspects, witness, step=step)
