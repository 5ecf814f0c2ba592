"""Feedback vertex sets in tournaments and quasi-transitive digraphs, with checked answers.

`Method` and `Ties` are the types of the keywords `method` and `ties`. `Instance`, `Solution`,
`Explanation` and `Report` take the type of the caller's labels, as in `Solution[str]`.

>>> import tfvs
>>> arcs = [("rock", "scissors"), ("scissors", "paper"), ("paper", "rock")]
>>> game = tfvs.read(arcs, weights={"rock": 3, "paper": "1/2", "scissors": 2})
>>> answer = tfvs.solve(game)
>>> answer.nodes, answer.ranking
(('paper',), ('rock', 'scissors'))
>>> tfvs.check(game, ["rock"], exact=True).verdict
'refuted'
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tfvs.answers.confirming import InternalError
from tfvs.answers.solution import Solution
from tfvs.answers.trace import Trace
from tfvs.inputs.arguments import Method
from tfvs.inputs.keywords import Ties
from tfvs.reading import read
from tfvs.solving import NotQuasiTransitive, solve
from tfvs_checker.trusted.errors import InputError, LimitReached, TfvsError
from tfvs_checker.trusted.instance import Instance

if TYPE_CHECKING:
    from tfvs.checking import check
    from tfvs.drawing import draw
    from tfvs.explaining import explain
    from tfvs.studying import all_tournaments, family_members, obstruction, to_paper
    from tfvs.validating import validate
    from tfvs.views.explanation import Explanation
    from tfvs_checker.conformance.results import Validation
    from tfvs_checker.trusted.report import Report
else:  # the same on first use, since loading them would add a tenth to the time of a small solve
    _HOMES = {
        "all_tournaments": "tfvs.studying",
        "check": "tfvs.checking",
        "draw": "tfvs.drawing",
        "explain": "tfvs.explaining",
        "family_members": "tfvs.studying",
        "obstruction": "tfvs.studying",
        "to_paper": "tfvs.studying",
        "validate": "tfvs.validating",
        "Explanation": "tfvs.views.explanation",
        "Validation": "tfvs_checker.conformance.results",
        "Report": "tfvs_checker.trusted.report",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tfvs' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return [*globals(), *_HOMES]


__all__ = [
    "Explanation",
    "InputError",
    "Instance",
    "InternalError",
    "LimitReached",
    "Method",
    "NotQuasiTransitive",
    "Report",
    "Solution",
    "TfvsError",
    "Ties",
    "Trace",
    "Validation",
    "all_tournaments",
    "check",
    "draw",
    "explain",
    "family_members",
    "obstruction",
    "read",
    "solve",
    "to_paper",
    "validate",
]
