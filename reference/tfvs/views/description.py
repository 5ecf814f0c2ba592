"""What kind of digraph an instance is: the facts behind `tfvs info` and the pictures."""

from math import comb

from tfvs.engine.bits import descending, strong_components
from tfvs.engine.cliques import dilworth
from tfvs.engine.completion import Arcs
from tfvs.solving import engine_graph
from tfvs_checker.trusted.instance import Instance


def colouring(instance: Instance) -> tuple[list[list[int]], list[int]]:
    """An optimal colouring of H(T) and a largest clique, as positions. Tied nodes are adjacent."""
    whole, _ = engine_graph(instance)
    graph = whole.induced(range(len(whole)))
    chains, clique = dilworth(graph)
    return [[graph.ids[v] for v in chain] for chain in chains], sorted(graph.identify(clique))


def kind_of(instance: Instance) -> str:
    """The narrowest class that holds the digraph."""
    return _kind(Arcs(instance.out))


def _kind(arcs: Arcs) -> str:
    if any(arcs.apart):
        return "not quasi-transitive" if arcs.open_path() else "quasi-transitive"
    tied = any(out & into for out, into in zip(arcs.out, arcs.into, strict=True))
    return "tournament with ties" if tied else "tournament"


def describe(instance: Instance) -> dict[str, object]:
    """What `tfvs info --json` prints."""
    n, arcs = len(instance.nodes), Arcs(instance.out)
    two_cycles = sum(
        (out & into).bit_count() for out, into in zip(arcs.out, arcs.into, strict=True)
    )
    apart = sum(row.bit_count() for row in arcs.apart)
    path = arcs.open_path()
    sizes = [
        component.bit_count()
        for component in strong_components(arcs.out, arcs.into, arcs.everything)
    ]
    kind = _kind(arcs)
    if kind == "tournament":  # each transitive triple has one source
        triangles = comb(n, 3) - sum(comb(row.bit_count(), 2) for row in arcs.out)
    else:
        triangles = _triangles(arcs)
    return {
        "reading": instance.description,
        "class": kind,
        "open_path": path and [instance.names[v] for v in path],
        "nodes": n,
        "arcs": sum(row.bit_count() for row in instance.out),
        "loops": len(instance.loops),
        "two_cycles": two_cycles // 2,
        "non_adjacent_pairs": apart // 2,
        "strong_components": len(sizes),
        "largest_component": max(sizes, default=0),
        "triangles": triangles,
        "clique_number": None if path else len(colouring(instance)[1]),
    }


def _triangles(arcs: Arcs) -> int:
    """The number of triangles. Each counts at its node of highest score, which few others beat."""
    count, left = 0, arcs.everything
    for u in sorted(range(len(arcs.out)), key=lambda v: -arcs.out[v].bit_count()):
        left ^= 1 << u
        onward = arcs.out[u] & left
        count += sum((onward & arcs.into[z]).bit_count() for z in descending(arcs.into[u] & left))
    return count
