"""The options on how an answer names its nodes, which `check` and `validate` share."""

from typing import Annotated

from typer import Option

AnswerFrom = Annotated[
    int | None, Option(metavar="0|1", help="The answer numbers the nodes in order, from this.")
]
CountFirst = Annotated[
    bool, Option("--count-first", help="The answer starts with the number of its nodes.")
]
