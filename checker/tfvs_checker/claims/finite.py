"""Propositional statements about a tournament on the nodes 0 to n−1, as SMT-LIB text."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise


def conjunction(terms: Iterable[str]) -> str:
    """SMT-LIB's `and` needs two terms at least, hence the padding here and in `disjunction`."""
    return f"(and true true {' '.join(terms)})"


def disjunction(terms: Iterable[str]) -> str:
    return f"(or false false {' '.join(terms)})"


class Unknown:
    """A tournament with one variable for each pair. `script` asks whether the facts can hold."""

    def __init__(self, n: int) -> None:
        self.nodes = range(n)
        self.lines = [f"(declare-const a{u}_{v} Bool)" for u, v in combinations(self.nodes, 2)]
        self.named: set[str] = set()

    def arc(self, u: int, v: int) -> str:
        return f"a{u}_{v}" if u < v else f"(not a{v}_{u})"

    def transitive(self, nodes: Sequence[int]) -> str:
        """A variable that is true exactly if some nodes, in rising order, have no triangle."""
        if len(nodes) < 3:
            return "true"
        if (name := "t" + "_".join(map(str, nodes))) not in self.named:
            self.named.add(name)
            if len(nodes) == 3:
                u, v, z = nodes
                meaning = f"(not (= {self.arc(u, v)} {self.arc(v, z)} {self.arc(z, u)}))"
            else:
                meaning = conjunction(map(self.transitive, combinations(nodes, len(nodes) - 1)))
            self.lines.append(f"(declare-const {name} Bool)\n(assert (= {name} {meaning}))")
        return name

    def has_transitive(self, nodes: Iterable[int], size: int) -> str:
        return disjunction(map(self.transitive, combinations(nodes, size)))

    def require(self, facts: Iterable[str]) -> None:
        self.lines += [f"(assert {fact})" for fact in facts]

    def require_order(self, nodes: Sequence[int]) -> None:
        """Each of these nodes beats all the later ones."""
        self.require(self.arc(u, v) for u, v in combinations(nodes, 2))

    def require_free(self, k: int) -> None:
        """No member of 𝒯(2k+1): every 2k+1 nodes hold a transitive k+2."""
        self.require(self.has_transitive(s, k + 2) for s in combinations(self.nodes, 2 * k + 1))

    def require_sorted(self, free: Sequence[int], fixed: Sequence[int]) -> None:
        """Break the symmetry among the `free` nodes, which spares Z3 their permutations.

        They must be interchangeable. Read each one's arcs to the `fixed` nodes as a binary number,
        in which the last fixed node counts most. Those numbers must not fall.
        """
        for u, v in pairwise(free):
            ordered = "true"  # u's number is at most v's, in the digits so far
            for z in fixed:
                mine, yours = self.arc(u, z), self.arc(v, z)
                ordered = f"(and (=> {mine} {yours}) (or (xor {mine} {yours}) {ordered}))"
            self.require([ordered])

    def script(self) -> str:
        return "\n".join(["(set-logic QF_UF)", *self.lines, "(check-sat)", ""])
