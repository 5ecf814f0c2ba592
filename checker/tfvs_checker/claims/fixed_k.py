"""Z3 at fixed k: Proposition 7, and the largest clique of a 𝒯(2k+1)-free tournament."""

from collections.abc import Iterator
from itertools import combinations

from tfvs_checker.claims.entry import Entry, Test
from tfvs_checker.claims.finite import Unknown, conjunction, disjunction
from tfvs_checker.claims.implementation import Implementation
from tfvs_checker.claims.subject import Subject, is_clique
from tfvs_checker.formats.nauty import parse_triangle

# For each k: a clique size, and a 𝒯(2k+1)-free tournament, in gentourng's format, that has it.
WITNESSES = {
    2: (3, "0000000101"),
    3: (6, "000000100101100100111"),
    4: (11, "1111100011111101000111011001110100111000111001110111010"),
}


def forces_member(size: int, k: int) -> str:
    """A transitive clique of this size forces a member of 𝒯(2k+1), in a tournament of any order.

    Each pair gets a node that closes its triangle. Two of those may be the same node of the real
    tournament, so a set must be free only if their arcs to the clique tell them apart.
    """
    clique = range(size)
    pairs = list(combinations(clique, 2))
    t = Unknown(size + len(pairs))
    t.require_order(clique)
    t.require(f"(and {t.arc(v, z)} {t.arc(z, u)})" for z, (u, v) in enumerate(pairs, size))
    for nodes in combinations(t.nodes, 2 * k + 1):
        thirds = [z for z in nodes if z >= size]
        if len(thirds) <= k:  # Proposition 7's member has only k of them
            apart = conjunction(
                disjunction(f"(xor {t.arc(y, v)} {t.arc(z, v)})" for v in clique)
                for y, z in combinations(thirds, 2)
            )
            t.require([f"(=> {apart} {t.has_transitive(nodes, k + 2)})"])
    return t.script()


def forces_transitive(n: int, size: int, k: int) -> str:
    """Any n nodes of a 𝒯(2k+1)-free tournament hold a transitive set of this size.

    The first size − 1 nodes are taken transitive, which the caller must justify.
    """
    t = Unknown(n)
    t.require_order(range(size - 1))
    t.require_sorted(range(size - 1, n), range(size - 1))
    t.require_free(k)
    t.require([f"(not {t.has_transitive(t.nodes, size)})"])
    return t.script()


def entries(code: Implementation, deep: bool) -> Iterator[Entry]:
    def witnessed(k: int) -> Test:
        """The test that the witness for k is 𝒯(2k+1)-free, and has its clique."""
        size, line = WITNESSES[k]
        subject = Subject(code, parse_triangle(line))
        cliques = list(combinations(range(len(subject.out)), size))
        return lambda: subject.is_free(k) and any(is_clique(subject.out, q) for q in cliques)

    for k in 2, 3:
        size, largest = 2 ** (k - 1) + 1, WITNESSES[k][0]
        yield Entry(
            f"transitive-clique-k{k}",
            "Proposition 7",
            "proved",
            f"A transitive clique of {size} nodes in H(T) forces a member of 𝒯{2 * k + 1}.",
            f"Z3, for tournaments of every size, at k = {k} alone.",
            f"a clique of {size - 1} nodes",
            [forces_member(size, k)],
            [forces_member(size - 1, k)],
        )
        yield Entry(
            f"largest-clique-k{k}",
            "Theorem 3",
            "proved",
            f"The largest clique of H(T) for a 𝒯{2 * k + 1}-free T is exactly {largest}. "
            f"The paper allows {2**2 ** (k - 1) - 1}.",
            f"Z3: any {largest + 1} nodes hold a transitive {size}, which no clique can. "
            f"Brute force: the witness {WITNESSES[k][1]}.",
            f"any {largest} nodes hold a transitive {size}",
            [
                *(forces_transitive(largest + 1, s, k) for s in range(3, size + 1)),
                forces_member(size, k),
                witnessed(k),
            ],
            [forces_transitive(largest, size, k)],
        )
    yield Entry(
        "large-clique-k4",
        "Theorem 3",
        "witness",
        f"A 𝒯9-free tournament can have a clique of {WITNESSES[4][0]} nodes in H(T).",
        f"The tournament {WITNESSES[4][1]}, in gentourng's format.",
        "the witness is 𝒯7-free too",
        [witnessed(4)],
        [lambda: Subject(code, parse_triangle(WITNESSES[4][1])).is_free(3)],
    )
    if deep:
        yield Entry(
            "clique-bound-k4",
            "Theorem 3",
            "proved",
            "Any 12 nodes of a 𝒯9-free tournament hold a transitive 7.",
            "Z3, in about two minutes. Left out: by the Erdős–Moser step any 24 hold a "
            "transitive 8 and any 48 a transitive 9, which Proposition 7 forbids in a clique. So "
            "H(T) has no clique of over 47 nodes, where the paper allows 255.",
            "any 11 nodes hold a transitive 7",
            [forces_transitive(12, 7, 4)],
            [forces_transitive(11, 7, 4)],
        )
