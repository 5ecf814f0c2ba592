"""The classes of the nodes and the list of optimal sets, from the engine and with their proof.

A node's class says whether it is always, sometimes or never in an optimal set, or undecided.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from tfvs.answers.confirming import InternalError, confirm_weight, confirmed
from tfvs.answers.engine_parts import parts_of
from tfvs.answers.loops import loop_part, without_loops
from tfvs.engine.bits import bitset
from tfvs.engine.exact import Search
from tfvs.engine.listing import heaviest_sets
from tfvs.engine.meter import Meter, Stopped
from tfvs.engine.methods import BUDGET
from tfvs.engine.optima import Optima
from tfvs.inputs.arguments import DEFAULT_K
from tfvs.solving import engine_graph, loading_highs, solve_instance
from tfvs_checker.trusted.certificate import Classes
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import common_denominator

# Proving that no other set ties with the best takes a few times the work of proving it best.
_BUDGET = 4 * BUDGET


class Classifier:
    """Solves an instance, as `best`, and if that is optimal looks for the other optimal sets.

    With `exact`, only the meter ends a search. Bitsets are over the nodes that have no loop.
    """

    def __init__(self, instance: Instance, exact: bool, meter: Meter) -> None:
        self.instance, self.meter, self.method = instance, meter, "exact" if exact else "auto"
        searches: list[Search | None] = []
        self.best = solve_instance(
            instance, self.method, DEFAULT_K, meter, any_digraph=True, searches=searches
        )
        self._rest = without_loops(instance) if instance.loops else instance
        self._optima = None
        self._too_long = False  # whether a proof needs numbers with more digits than are allowed
        if self.best.optimal:
            graph, self._scale = engine_graph(self._rest, any_digraph=True)
            kept = bitset(self._rest.positions(self.best.ranking))
            self._optima = Optima(graph, kept, meter, None if exact else _BUDGET)
            meter.time_part = 1  # this phase may use all the time that is left
            with suppress(Stopped), loading_highs():
                self._optima.settle(searches)

    @property
    def limit(self) -> str:
        """What left a class or the list open, if anything is."""
        if self._too_long:
            return "a proof would pass the limit on the digits of a number"
        return self.meter.reached or "the limit on work was reached"

    def classes(self) -> Classes:
        """The classes with their proof. What the engine has not proved is undecided.

        Another optimal set shows a node to be in only some. For the rest, the proof is that `best`
        stays optimal when the `always` nodes weigh ε more, and the `never` nodes ε less.
        """
        instance, optima = self.instance, self._optima
        if optima is None:
            return Classes((), (), (), instance.names)
        sometimes = self._names(optima.free)
        exchanges = tuple(self._names(other ^ optima.kept) for other in optima.others)
        unsettled = Classes((), sometimes, (), self._all_but(sometimes), exchanges)
        if optima.proofs is None or not unsettled.undecided:
            return unsettled
        epsilon = Fraction(1, optima.factor * self._scale)
        try:
            common_denominator([epsilon, *instance.weights])
        except InputError:  # no reader would take the certificate
            self._too_long = True
            optima.proofs = None  # so that the list does not rest on them either
            return unsettled
        never = self._names(optima.kept & ~optima.free)
        always = self._all_but([*sometimes, *never])
        parts = parts_of(self._rest, optima.graph, optima.proofs, epsilon.denominator)
        if instance.loops:
            parts = loop_part(instance, epsilon), *parts
        return Classes(always, sometimes, never, (), exchanges, always, never, epsilon, parts)

    def optimal_sets(self, most: int) -> tuple[list[tuple[str, ...]], bool | None]:
        """Up to `most` sets, and whether that is all of them. None if a limit left that open.

        The list has no saved proof, so each of its claims is checked here, as it is made.
        """
        if (optima := self._optima) is None:
            return [], None
        sets: dict[tuple[str, ...], None] = {}  # a set that keeps its order
        with suppress(Stopped):
            for kept in heaviest_sets(optima, self._solve):
                names = self._removed(kept)
                if names in sets:
                    raise InternalError("it lists a set twice")
                if self.meter.checking:
                    confirm_weight(self.instance, names, self.best.lower_bound)
                if len(sets) == most:
                    return [*sets], False
                sets[names] = None
                self.meter.look(f"listing optimal sets: {len(sets):,} so far")
            if any(self._removed(kept) not in sets for kept in (optima.kept, *optima.others)):
                raise InternalError("its list lacks a set that the proof of the classes has")
            return [*sets], True
        return [*sets], None

    def _solve(self, weights: Sequence[int]) -> int:
        """A heaviest acyclic set under other weights. Raises Stopped unless it is proved so."""
        self.meter.look("listing optimal sets")
        try:
            part = replace(self._rest, weights=tuple(map(Fraction, weights)))
        except InputError:
            self._too_long = True
            raise Stopped from None
        with self.meter.provisionally():
            answer = solve_instance(
                part, self.method, DEFAULT_K, self.meter, _BUDGET, any_digraph=True
            )
        if not answer.optimal:
            raise Stopped
        if self.meter.checking:
            answer = confirmed(part, answer)
        return bitset(part.positions(answer.ranking))

    def _removed(self, kept: int) -> tuple[str, ...]:
        return self._all_but(self._names(kept))

    def _names(self, nodes: int) -> tuple[str, ...]:
        return tuple(self._rest.names[v] for v in members(nodes))

    def _all_but(self, names: Iterable[str]) -> tuple[str, ...]:
        gone = set(names)
        return tuple(name for name in self.instance.names if name not in gone)
