"""What each line of the two algorithms demands, and the exception that names a broken one."""

from collections.abc import Hashable, Iterable

from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.instance import show
from tfvs_checker.trusted.report import Fault

# By algorithm and line. The lines that only close a loop demand nothing.
DEMANDS = {
    2: {
        1: "R ← V(T)",
        2: "F₀ ← ∅",
        3: "w̃ ← w",
        4: "while some v ∈ R has w̃(v) = 0",
        5: "F₀ ← F₀ ∪ {v}",
        6: "R ← R − v",
        8: "while some S ⊆ R has T[S] ∈ 𝒯(2k+1)",
        9: "δ ← min {w̃(v) : v ∈ S}",
        10: "for each v ∈ S",
        11: "w̃(v) ← w̃(v) − δ",
        13: "while some v ∈ R has w̃(v) = 0",
        14: "F₀ ← F₀ ∪ {v}",
        15: "R ← R − v",
        18: "T′ ← T[R]",
        19: "F′ ← the output of Algorithm 1 on (T′, w̃)",
        20: "F_out ← F₀ ∪ F′",
        21: "return F_out",
    },
    1: {
        1: "for each colour class Cᵢ",
        2: "put Cᵢ in its transitive order",
        3: "for each node v",
        4: "pᵢ(v) ← the length of the prefix of Cᵢ that points to v",
        7: "M(0) ← 0",
        8: "for s = 1, …, n",
        9: "for each state a whose entries sum to s",
        10: "M(a) ← 0",
        11: "B(a) ← the first aᵢ nodes of each Cᵢ",
        12: "for each v ∈ B(a)",
        13: "qᵢ ← min {aᵢ, pᵢ(v)} for each i",
        14: "value ← w(v) + M(q)",
        15: "if value > M(a)",
        16: "M(a) ← value",
        17: "pred(a) ← v",
        22: "U ← ∅",
        23: "a ← m, the sizes of the classes",
        24: "while a ≠ 0",
        25: "v ← pred(a)",
        26: "U ← U ∪ {v}",
        27: "a ← q, for this a and v",
        29: "F ← V(T) ∖ U",
        30: "return F",
    },
}
MODIFIED_LINE_8 = "while some S ⊆ R of 2k+1 or 2^k nodes has mfvs(T[S]) / |S| ≥ k / (2k+1)"
TWO_CYCLES_FIRST = "while some S ⊆ R is a two-cycle (for Theorem 2, these come before all others)"
_LISTED = 30  # the most nodes of one set that a message shows; the witness has them all


class Broken(Exception):
    """A run broke a line."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


def demand(algorithm: Algorithm, number: int, line: int) -> str:
    """What a line of Algorithm 1 or 2 demands."""
    modified = (algorithm.name, number, line) == ("modified", 2, 8)
    return MODIFIED_LINE_8 if modified else DEMANDS[number][line]


def set_text(labels: Iterable[Hashable]) -> str:
    shown = [show(label) for label in labels]
    if len(shown) > _LISTED:
        shown[_LISTED:] = [f"and {len(shown) - _LISTED} more"]
    return "{" + ", ".join(shown) + "}"
