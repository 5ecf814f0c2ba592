"""Mutants that cannot change a verdict, by a piece of their name, each with the reason.

A piece that begins with `py: ` is the start of the line as it was, and one with `=> ` as it became.
"""

TIME = "it changes only the time"
WITNESS = "any of these nodes is a witness"

KERNEL = {
    "py: BAND = ": "it changes only the memory in use",
    "=> on_path |= ": "a node enters the path once",
    "=> scale = 2\n": "any common multiple of the denominators will do",
    "=> found |= 1 << v\n": TIME,
    "untested &= ~found => pass": TIME,
    "=> if nodes & spared < above[-1]:": "it is a subset of that set, and so never greater",
    "=> uncovered = [~(covered | 1 << v)": "it only masks sets of nodes, and is slower if negative",
    "if unweighted: => if False:": TIME,
    "=> if not impossible(added([(facts[-1], 2)])):": "twice a fact says the same",
    "=> return added([(fact, 1)]) if True else": "a fact means the same once it is shortened",
    "if len(fact.nodes) >= size else": "a fact means the same once it is shortened",
    "if a >= 0]": "a zero adds nothing",
    "if a > -1]": "a zero adds nothing",
    "=> if len(set(nodes)) < len(nodes):": "a set is never longer than its list",
    "type(entry[1]) is not int: => if True:": TIME,
    "=> if weight > bound:": "no set is lighter than a verified bound",
}

JUDGE = {
    "=> _NO_PROOF = Certificate((), Fraction(2),": "the claim's ratio takes the place of this one",
    "=> _NO_PROOF = Certificate((), Fraction(0), F": "the claim's ratio takes its place",
    "=> self._ratio = Fraction(2) if": "with no claim, no report looks at the ratio",
    "=> self._ratio = Fraction(0) if": "with no claim, no report looks at the ratio",
    "=> if found.bound > self.lower:": "the same bound proves the same",
    "=> if self.instance.weight_of(solution) <= ": "either of two equally light sets is a witness",
    "=> kernel.require_ratio(Fraction(-1), Fraction(0),": "it fails exactly for a ratio below 1",
    "=> kernel.require_ratio(Fraction(0), Fraction(1),": "it fails exactly for a ratio below 1",
    "if bounds.upper < case.upper: => if True:": "the offer is weighed again",
    "=> if bounds.upper <= case.upper:": "the offer is weighed again",
    "key=lambda v: before[v].bit_count())": "where a class has prefixes, both orders are the same",
}

STRATA = "it changes only the order in which Z3 meets the wishes"
ORACLE = {
    "py: _EAGER = ": "the other cycles are added once a model breaks them",
    "_EAGER)) => pass": "the cycles are added once a model breaks them",
    "py: _QUICK_STEPS, _QUICK_CONFLICTS = ": TIME,
    "if quick: => if False:": TIME,
    "_QUICK_CONFLICTS) => pass": TIME,
    "minimise) => pass": "a larger core gives a true bound too",
    "sorted(named if False else wishes)": "a larger core gives a true bound too",
    "=> with ThreadPoolExecutor(2)": "it gets one step at a time",
    "monotonic() <= deadline": "it differs for one tick of the clock",
    "wait([step], _POLL) => pass": "it only interrupts more often",
    "=> while (cycle := find_cycle(": "an interruption is heard later, and the step is not used",
    "=> level = max(instance.weights, default=": "with no node, the bounds meet at once",
    "if 2 * weight >= level]": STRATA,
    "if 2 + weight > level]": STRATA,
    "if 3 * weight > level]": STRATA,
    "if not cycles: => if True:": STRATA,
    "=> if instance.weight_of(removed) <= upper:": "either of two equally light sets will do",
    "if text: => if True:": "an empty text adds no clause",
    "if name not in self.limits: => if True:": "it adds the same constraint again",
}

READERS = {
    "(version >= 3 and": "version 3 has been tested for already",
    "(version > 2 and": "version 3 has been tested for already",
    "py: SHORT_DIGITS = ": "it chooses between two ways to the same number",
    " <= SHORT_DIGITS": "it chooses between two ways to the same number",
    "=> return int(text) if False": TIME,
    "=> return int(word) if False": TIME,
    "lemmas.py: done = 0 => done = -1": "no count of lemmas is negative",
    "reader.state(item, len(classes))": "a run with a state and no classes is refused before",
    "self.nodes([node])[-1]": "the list has one item",
}

REFEREE = {
    "listed), run.states, weights)": "it is called only for a run with states",
    "(-1,) * len(classes)]": "a way back may end where no node is left, whatever this says",
    "=> weights = run.residual\n": "the referee's own runs have a residual",
    "=> given, before = (self.run.residual.get": "it is called only for a run with a residual",
    "=> return run.output\n": "line 20 adds all other nodes to it",
    "members(gone)[-1]": WITNESS,
    "members(early)[-1]": WITNESS,
    "rules.into[u] & nodes)[-1]": WITNESS,
    "=> early = (run.removed or 1)": "without that key, nothing is found amiss with a place",
    "=> early = (run.removed or -1)": "without that key, nothing is found amiss with a place",
    "=> for v in members(mask(run.residual": "the other nodes have been compared already",
    "if 7 <= line <= 16": "line 7 closes a loop, and has no fault",
    "if 8 <= line <= 15": "line 16 closes a loop, and has no fault",
    "if 8 <= line <= 17": "line 17 closes a loop, and has no fault",
    "run.clique is None: => if False:": TIME,
    "py: FEW_SUBSETS = ": "it chooses between two ways to the same sets",
    "<= FEW_SUBSETS: => ": "it chooses between two ways to the same sets",
    "py: BRUTE_FORCE_NODES =": "it chooses between two ways to the same optimum",
    "obstructions.py: if nodes.bit_count() > BRUTE_FORCE_NODES:": "both ways give an optimum",
    "=> self._tied = mask((v for v, row in enumerate(self.out) if ": "a larger set costs only time",
    "self._tied): => for u in members(nodes):": TIME,
    "members(partners) if v >= u)": "no node is tied with itself",
    "members(partners) if v < u)": "each two-cycle still comes once",
    "py: if nodes not in self._fewest: => if True:": TIME,
    "py: if size in (8, 9):": "the members of 𝒯5 are seeds too, but far more",
    "=> return self._cores(nodes, 7, 2)": "the members of 𝒯5 are seeds too, but far more",
    "nodes if room >= 2 else": "a triangle that does not fit is dropped later",
    "self._grown(part, nodes | deleted,": "more triangles cost only time",
    "self._grown(part, nodes, room,": "more triangles cost only time",
    "through: int=-2": "a triangle is found from its other nodes too",
    "py: if onward.bit_count() > back.bit_count():": "both walks meet the same triangles",
    "py: if apexes: => if True:": TIME,
    "& back)) if True else 0\n": TIME,
    "py: sinks = [v for v in sinks": "trying more sinks costs only time",
    "=> for v in members(onward) if True": TIME,
}

EQUIVALENT = KERNEL | JUDGE | ORACLE | READERS | REFEREE
