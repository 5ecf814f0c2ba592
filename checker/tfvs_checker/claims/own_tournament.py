"""The paper's structural claims on a user's tournament, from an untrusted colouring."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from tfvs_checker.claims.entry import Outcome
from tfvs_checker.claims.implementation import Implementation
from tfvs_checker.enumeration import deletions, relabelled
from tfvs_checker.trusted.audit import structure
from tfvs_checker.trusted.instance import Instance, members, show
from tfvs_checker.trusted.rows import transposed


def outcomes(
    code: Implementation,
    instance: Instance,
    classes: Sequence[Sequence[int]],
    clique: Sequence[int],
) -> Iterator[Outcome]:
    """Proposition 6 and Lemma 8 on the colouring, and then Theorem 3 for each k up to 4.

    A large transitive clique must yield a member of 𝒯(2k+1). Without one, the clique must be small.
    """

    def outcome(name: str, holds: bool, statement: str, results: str) -> Outcome:
        scope = f"This tournament, read as {instance.description}."
        problem = None if holds else "it is false here"
        return Outcome(name, holds, "witness", scope, statement, results, problem)

    out, into = instance.out, transposed(instance.out)
    results = "Proposition 6", "Lemma 8"
    for found, result in zip(structure(into, classes, clique), results, strict=True):
        yield outcome(found.name, found.holds, found.statement, result)

    transitive, left = [], sum(1 << v for v in clique)
    while left:  # Erdős and Moser's argument: go on in the largest neighbourhood
        v, left = max(
            ((v, side[v] & left) for v in members(left) for side in (out, into)),
            key=lambda choice: choice[1].bit_count(),
        )
        transitive.append(v)
    for k in 1, 2, 3, 4:
        size, bound = 2 ** (k - 1) + 1, 2**2 ** (k - 1) - 1
        if len(transitive) < size:
            statement = f"the clique number {len(clique)} is at most t_{k} = {bound}"
            yield outcome(f"k = {k}", len(clique) <= bound, statement, "Theorem 3")
            continue
        # The reference gets the transitive nodes, and one node that closes a triangle on each pair.
        pairs = combinations(transitive[:size], 2)
        arcs = ((u, v) if out[u] >> v & 1 else (v, u) for u, v in pairs)
        thirds = [(out[v] & into[u]).bit_length() - 1 for u, v in arcs]
        nodes = list(dict.fromkeys(transitive[:size] + thirds))
        positions = code.family_member(relabelled(out, nodes), range(size), k)
        member = [nodes[v] for v in sorted(positions)]
        holds = len(member) == 2 * k + 1 and deletions(relabelled(out, member)) >= k
        names = ", ".join(show(instance.nodes[v]) for v in member)
        statement = f"a transitive clique of {size} nodes yields a member of 𝒯{2 * k + 1}: {names}"
        yield outcome(f"k = {k}", holds, statement, "Proposition 7, Theorem 3")
