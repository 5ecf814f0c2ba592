"""The optimisation model for other solvers: hit every two-cycle and every triangle.

That is the whole problem exactly if the digraph is quasi-transitive, which the caller ensures.
Variable i, counted from 1, is true when the i-th node is removed.
"""

from collections.abc import Generator, Iterator

from tfvs_checker.cycles import short_cycles
from tfvs_checker.exact import common_denominator, number_text
from tfvs_checker.instance import Instance, show


def write_wcnf(instance: Instance) -> Iterator[str]:
    weights = yield from _preamble(instance, "c")
    top = number_text(sum(weights) + 1)
    clauses = sum(map(bool, weights)) + sum(1 for _ in short_cycles(instance.out))
    yield f"p wcnf {len(weights)} {clauses} {top}\n"
    for cycle in short_cycles(instance.out):
        yield f"{top} {' '.join(str(v + 1) for v in cycle)} 0\n"
    yield from (f"{number_text(w)} -{i} 0\n" for i, w in enumerate(weights, 1) if w)


def write_lp(instance: Instance) -> Iterator[str]:
    weights = yield from _preamble(instance, "\\")
    yield "Minimize\n weight:\n"
    yield from (f"  + {number_text(w)} x{i}\n" for i, w in enumerate(weights, 1))
    yield "Subject To\n"
    for i, cycle in enumerate(short_cycles(instance.out), 1):
        yield f" c{i}: {' + '.join(f'x{v + 1}' for v in cycle)} >= 1\n"
    yield "Binary\n"
    yield from (f" x{i}\n" for i in range(1, len(weights) + 1))
    yield "End\n"


def _preamble(instance: Instance, comment: str) -> Generator[str, None, list[int]]:
    """Comments that map the model back to the instance. Returns the integer weights."""
    scale = common_denominator(instance.weights)
    yield f"{comment} the objective is {number_text(scale)} times the weight\n"
    for i, name in enumerate(instance.names, 1):
        yield f"{comment} variable {i} removes node {show(name)}\n"
    return [int(weight * scale) for weight in instance.weights]
