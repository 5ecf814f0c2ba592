"""The ledger's opening rows: how far each of the paper's results, and the kernel, is checked."""

from collections.abc import Sequence
from dataclasses import dataclass

from tfvs_checker.claims.entry import Outcome


@dataclass(frozen=True)
class Result:
    """`coq` names the theorem of proofs_tests/coq that proves all of it, if there is one.

    A test looks each name up in the Coq sources. Nothing here runs Coq.
    """

    name: str
    coq: str | None
    statement: str
    repair: str | None = None  # how the proved statement differs from the printed one, or our code


RESULTS = (
    Result("Theorem 1", "theorem1", "Algorithm 2 is within 2+1/k of the optimum."),
    Result(
        "Theorem 2",
        "theorem2",
        "The same ratio holds on quasi-transitive digraphs.",
        "Two-cycles, which the printed proof misses, are charged first.",
    ),
    Result("Theorem 3", "theorem3", "H(T) of a 𝒯(2k+1)-free tournament needs at most t_k colours."),
    Result(
        "Theorem 4",
        "theorem4",
        "Algorithm 1 is exact.",
        "Line 15 of Algorithm 1 is repaired, since as printed it fails on zero weights.",
    ),
    Result("Corollary 5", "corollary5", "𝒯(2k+1)-free tournaments are solved in n^O(t_k) states."),
    Result("Proposition 6", "proposition6", "H(T) is perfect."),
    Result(
        "Proposition 7",
        "proposition7",
        "A transitive clique of 2^(k−1)+1 nodes in H(T) forces a member of 𝒯(2k+1).",
    ),
    Result("Lemma 8", "lemma8", "The nodes of a colour class that point to v are a prefix of it."),
    Result("Lemma 9", "lemma9", "The recurrence gives the heaviest transitive set of each state."),
    Result(
        "Proposition 10",
        "proposition10",
        "The modified Algorithm 2 leaves fewer than 2^k colours, so O(n^(2^k)) steps can do.",
        "O(n^(2^k)) holds in Coq. The Python takes O(n³) at k = 1 and O(n⁵) at k = 2.",
    ),
    Result(
        "Proposition 11",
        "proposition11",
        "R(n) has every arc in a triangle, is two transitive sets, and never needs half deleted.",
        "Part (ii) needs n ≥ 3, and part (iii) a subtournament that is not empty.",
    ),
    Result("kernel", "kernel_sound", "The kernel's Python accepts only true claims."),
)
NOTES = (
    "`tfvs claims` runs no Coq. `make proofs`, in a clone of tfvs, checks the last column.",
    "Coq also proves the Python of the algorithms in `tfvs.paper`, for every run that returns.",
    "Running times are proved of the model alone, as counts of states and sets.",
    *(f"{result.name}: {result.repair}" for result in RESULTS if result.repair),
)


@dataclass(frozen=True)
class Row:
    """A result beside one run of the ledger. `proved`, `tested` and `failed` name its entries.

    `status` speaks of that run alone, whatever Coq proves.
    """

    name: str
    status: str
    statement: str
    coq: str | None
    repair: str | None
    proved: list[str]
    tested: list[str]
    failed: list[str]

    @property
    def this_run(self) -> str:
        """In words, what the run itself checked."""
        counts = (
            (self.failed, "entry does not hold", "entries do not hold"),
            (self.proved, "step proved", "steps proved"),
            (self.tested, "test passed", "tests passed"),
        )
        parts = [f"{len(names)} {words[len(names) > 1]}" for names, *words in counts if names]
        return ", ".join(parts) or "nothing"


def rows(outcomes: Sequence[Outcome]) -> list[Row]:
    return [_row(result, outcomes) for result in RESULTS]


def _row(result: Result, outcomes: Sequence[Outcome]) -> Row:
    own = [each for each in outcomes if result.name in each.results.split(", ")]
    failed = [each for each in own if not each.holds]
    proved = [each.name for each in own if each.holds and each.strength == "proved"]
    tested = [each.name for each in own if each.holds and each.strength != "proved"]
    if failed:
        status = "undecided" if all(each.undecided for each in failed) else "fails"
    else:
        status = "steps proved" if proved else "tested" if tested else "not run"
    names = [each.name for each in failed]
    return Row(
        result.name, status, result.statement, result.coq, result.repair, proved, tested, names
    )
