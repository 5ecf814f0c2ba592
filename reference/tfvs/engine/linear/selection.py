"""Which node to branch on: active-constraint branching (Patel and Chinneck, 2007).

Keeping a node moves the programme most if it is in many short rows that are nearly tight. On these
programmes that picks about as well as strong or reliability branching, and solves nothing.
"""

from collections.abc import Sequence

from tfvs.engine.linear import tuning
from tfvs.engine.linear.programme import Programme
from tfvs.engine.tasks import Task


def most_active(programme: Programme, fractional: Sequence[int]) -> Task[int]:
    """The node to branch on: active in many rows, heavy, and with a value near 1/2."""
    values, costs = programme.values, programme.costs
    activity = [0.0] * len(values)
    for row, slack in zip(programme.rows, programme.slacks, strict=True):
        if slack < tuning.ACTIVE and row.terms:
            share = (tuning.ACTIVE - slack) / len(row.terms)
            for v, coefficient in row.terms.items():
                activity[v] += share * abs(coefficient)
    yield len(programme.rows)
    return max(fractional, key=lambda v: activity[v] * values[v] * (1 - values[v]) * costs[v])
