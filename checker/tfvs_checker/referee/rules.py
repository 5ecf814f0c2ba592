"""One claim on one instance: all that the referee's steps share."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TypeAlias

from tfvs_checker.referee.budget import Budget
from tfvs_checker.referee.lines import Broken, demand, set_text
from tfvs_checker.referee.obstructions import Obstructions
from tfvs_checker.referee.optimum import Prover, SubgraphOptima
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.cycles import shortened
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members, show
from tfvs_checker.trusted.kernel import find_cycle
from tfvs_checker.trusted.report import Fault

Suspect: TypeAlias = int | tuple[int, int]  # a line, with its algorithm if that is the other one
Evidence: TypeAlias = int | Fraction | tuple[Hashable, ...]  # a set, a number, or labels in order


class Rules:
    """An instance and an algorithm, with the optima, obstructions and wording that checks need.

    Refuses a digraph that the paper's algorithms do not take.
    """

    def __init__(
        self,
        instance: Instance,
        algorithm: Algorithm,
        prover: Prover = lambda _: (),
        budget: Budget | None = None,
    ) -> None:
        self.instance, self.algorithm, self.budget = instance, algorithm, budget or Budget()
        self.out, self.everything = instance.out, (1 << len(instance.out)) - 1
        self.optima = SubgraphOptima(self.out, prover, self.budget)
        self.obstructions = Obstructions(algorithm, self.optima)
        self.into = self.obstructions.into
        if flaw := next(self._flaws(), None):
            needs = "2 needs a quasi-transitive digraph"
            if not algorithm.has_loop:
                needs = "1 needs a tournament"
            raise InputError(f"Algorithm {needs}, and this has {flaw}")

    def _flaws(self) -> Iterator[str]:
        """In words, each thing that puts the digraph outside the algorithm's class."""
        for u, onward in enumerate(self.out):
            if onward >> u & 1:
                yield f"a loop at {self.name(u)}"
            apart = self.never_met(u)
            if not self.algorithm.has_loop:
                for v in members(apart | (onward & self.into[u])):
                    yield f"no arc or two between {self.name(u)} and {self.name(v)}"
            for v in members(onward) if apart else ():
                for z in members(self.out[v] & apart):
                    a, b, c = map(self.name, (u, v, z))
                    yield f"{a} -> {b} -> {c}, with no arc between {a} and {c}"

    def never_met(self, v: int) -> int:
        """The other nodes that have no arc to or from v."""
        return self.everything & ~(self.out[v] | self.into[v] | 1 << v)

    def cycle_in(self, nodes: int) -> tuple[Hashable, ...]:
        """The labels of a short cycle among some nodes, or () if they have none."""
        found = find_cycle(self.out, nodes)
        return tuple(self.instance.nodes[v] for v in shortened(self.out, found)) if found else ()

    def name(self, v: int) -> str:
        return show(self.instance.nodes[v])

    def labels(self, nodes: int) -> tuple[Hashable, ...]:
        return tuple(self.instance.nodes[v] for v in members(nodes))

    def text(self, nodes: int) -> str:
        return set_text(self.labels(nodes))

    def broken(
        self,
        line: int,
        problem: str,
        suspects: Iterable[Suspect],
        witness: Mapping[str, Evidence],
        of: int = 2,
        step: int | None = None,
        quote: str | None = None,
    ) -> Broken:
        """The fault of a line of Algorithm `of`.

        The `witness` has what the `problem` speaks of, where an int is a set of nodes. `quote`
        takes the place of the line's usual demand.
        """
        lines = {(of, each) if isinstance(each, int) else each for each in suspects}
        shown = {
            key: self.labels(value) if isinstance(value, int) else value
            for key, value in witness.items()
        }
        quote, others = quote or demand(self.algorithm, of, line), sorted(lines - {(of, line)})
        return Broken(Fault(of, line, quote, problem, shown, step, tuple(others)))
