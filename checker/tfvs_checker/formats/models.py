"""The optimisation model for other solvers: hit every loop, two-cycle and triangle.

That is the whole problem exactly if the digraph is quasi-transitive, which the caller ensures.
Variable i, counted from 1, is true when the i-th node is removed.
"""

from collections.abc import Iterator

from tfvs_checker.trusted.cycles import short_cycles
from tfvs_checker.trusted.instance import Instance, show
from tfvs_checker.trusted.numbers import common_denominator, number_text


def write_wcnf(instance: Instance) -> Iterator[str]:
    """The format from before 2022: a header, and a top weight that marks the hard clauses."""
    weights = _integers(instance)
    top = number_text(sum(weights) + 1)
    clauses = sum(map(bool, weights)) + sum(1 for _ in short_cycles(instance.out))
    yield from _preamble(instance, "wcnf", "c")
    yield f"p wcnf {len(weights)} {clauses} {top}\n"
    yield from _clauses(instance, top)


def write_wcnf2022(instance: Instance) -> Iterator[str]:
    """The format of the MaxSAT Evaluations since 2022: no header, and `h` for a hard clause."""
    yield from _preamble(instance, "wcnf2022", "c")
    yield from _clauses(instance, "h")


def _clauses(instance: Instance, hard: str) -> Iterator[str]:
    """A hard clause for each short cycle, and a soft one to keep each node of positive weight."""
    for cycle in short_cycles(instance.out):
        yield f"{hard} {' '.join(str(v + 1) for v in cycle)} 0\n"
    yield from (f"{number_text(w)} -{i} 0\n" for i, w in enumerate(_integers(instance), 1) if w)


def write_lp(instance: Instance) -> Iterator[str]:
    """GLPK wants a variable and a constraint, so a model that lacks one gets an idle one."""
    weights = _integers(instance) or [0]
    yield from _preamble(instance, "lp", "\\")
    yield "Minimize\n weight:\n"
    yield from (f"  + {number_text(w)} x{i}\n" for i, w in enumerate(weights, 1))
    yield "Subject To\n"
    row = 0
    for row, cycle in enumerate(short_cycles(instance.out), 1):
        yield f" c{row}: {' + '.join(f'x{v + 1}' for v in cycle)} >= 1\n"
    if not row:
        yield " idle: x1 >= 0\n"
    yield "Binary\n"
    yield from (f" x{i}\n" for i in range(1, len(weights) + 1))
    yield "End\n"


def overflow_warning(instance: Instance, format: str) -> str | None:
    """What to tell the user if the model's numbers pass what its usual solvers can hold."""
    total = sum(_integers(instance))
    if format == "lp" and total > 2**53:
        limit = "2^53, so solvers that compute in doubles round them"
    elif format != "lp" and total + 1 >= 2**63:  # the top weight must fit too
        limit = "2^63 - 2, which overflows the 64-bit integers of most MaxSAT solvers"
    else:
        return None
    return (
        f"warning: as integers, the weights sum to more than {limit}. "
        "The file is exact, but a solver's answer may be wrong: test it with tfvs check"
    )


def _preamble(instance: Instance, format: str, comment: str) -> Iterator[str]:
    """Comments that map the model back to the instance."""
    scale = common_denominator(instance.weights)
    yield f"{comment} the objective is {number_text(scale)} times the weight\n"
    if warning := overflow_warning(instance, format):
        yield f"{comment} {warning}\n"
    for i, name in enumerate(instance.names, 1):
        yield f"{comment} variable {i} removes node {show(name)}\n"


def _integers(instance: Instance) -> list[int]:
    scale = common_denominator(instance.weights)
    return [int(weight * scale) for weight in instance.weights]
