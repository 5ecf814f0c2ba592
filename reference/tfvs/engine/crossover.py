"""Optimised crossover (Aggarwal, Orlin and Tai, 1997): the heaviest acyclic set within two others.

A walk on a long ranking seldom gets every stretch right at once. This takes each stretch from
whichever set has it better, and the union of two acyclic sets is quick to solve.
"""

from tfvs.engine.bits import descending
from tfvs.engine.exact import Search
from tfvs.engine.graph import Graph
from tfvs.engine.heuristics import Walk
from tfvs.engine.tasks import Task, within


def crossed(graph: Graph, kept: int, seed: int, work: int) -> Task[int]:
    """Cross `kept`, unless empty, with a new walk's set. Both steps get this much work each."""
    found = yield from Walk(graph, graph.maximal(0), seed).run(work)
    if kept:
        search = Search(graph.induced(descending(kept | found)))
        search.offer(graph.identify(max(kept, found, key=graph.weight)))
        yield from within(work, search.optimum())
        found = graph.locate(search.best())
    return graph.maximal(found)
