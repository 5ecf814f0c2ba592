"""The options that several subcommands share."""

import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Annotated

from typer import Argument, Option
from typer.models import OptionInfo

from tfvs.inputs.arguments import AlgorithmName
from tfvs_checker.formats.advice import ToTournament
from tfvs_checker.formats.files import located, read_text
from tfvs_checker.formats.options import HELP, Options
from tfvs_checker.formats.weights import parse_weights, read_weights
from tfvs_checker.reading import read_instance, read_instances
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance

# The parameters that name files, in any command.
_INPUTS = "instance", "solution", "certificate"
_OUTPUTS = "output", "weights_out", "certificate_out"

InstanceFile = Annotated[
    str, Argument(metavar="INSTANCE", help="A file in any format, or - for standard input.")
]
SolutionFile = Annotated[str | None, Argument(metavar="SOLUTION", help="The nodes to remove.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Exact = Annotated[bool, Option("--exact", help="The claim: optimal.")]
K = Annotated[int | None, Option("-k", metavar="K", help="The claim: within 2+1/K.")]
Ratio = Annotated[str | None, Option(metavar="R", help="The claim: within R, as in 7/3 or 2.5.")]
MethodName = Annotated[str, Option(metavar="NAME", help="One of the methods below.")]
AimK = Annotated[int | None, Option("-k", metavar="K", help="Ratio 2+1/K. Default: 3.")]
Epsilon = Annotated[str | None, Option(metavar="E", help="Ratio 2+E.")]
Memory = Annotated[int, Option(metavar="MB", help="The search's budget.")]
Check = Annotated[bool, Option(help="Have the checker accept each claim before it is shown.")]
AlgorithmClaim = Annotated[
    AlgorithmName | None,
    Option(metavar="paper|modified|1", help="The claim: an output of Algorithm 2 at -k, or of 1."),
]
AnswerFrom = Annotated[
    int | None, Option(metavar="0|1", help="The answer numbers the nodes in order, from this.")
]
CountFirst = Annotated[
    bool, Option("--count-first", help="The answer starts with the number of its nodes.")
]
Jobs = Annotated[
    int | None, Option(min=1, metavar="N", help="Processes at once. Default: one for each core.")
]
Seed = Annotated[int, Option(min=0, metavar="N", help="The same seed gives the same cases.")]
Output = Annotated[str, Option("-o", "--output", metavar="FILE", help="Where to write.")]
To = Annotated[
    str | None,
    Option(
        metavar="FORMAT",
        help="pace, json, arcs, matrix, digraph6, gentourng, wcnf, wcnf2022 or lp. "
        "Default: by the suffix.",
    ),
]


def _on_reading(name: str, metavar: str | None = None, *flags: str) -> OptionInfo:
    """An option of `Reader`, in its own group of the help, and with the checker's words."""
    option: OptionInfo = Option(
        *flags, metavar=metavar, help=HELP[name], rich_help_panel="Options for reading an instance"
    )
    return option


@dataclass(frozen=True)
class Reader:
    """The options on reading. Each field becomes an option of every command that reads."""

    weights: Annotated[str | None, _on_reading("weights", "FILE")] = None
    format: Annotated[str | None, _on_reading("format", "NAME")] = None
    columns: Annotated[str | None, _on_reading("columns", "ROLE=COLUMN,...")] = None
    outcomes: Annotated[str | None, _on_reading("outcomes", "KEY=PATTERN,...")] = None
    where: Annotated[list[str] | None, _on_reading("where", "COLUMN=VALUE")] = None
    min_lead: Annotated[int | None, _on_reading("min_lead", "N")] = None
    delimiter: Annotated[str | None, _on_reading("delimiter", "CHAR")] = None
    header: Annotated[bool | None, _on_reading("header")] = None
    skip: Annotated[int | None, _on_reading("skip", "LINES")] = None
    rows: Annotated[str | None, _on_reading("rows", "WHO")] = None
    sheet: Annotated[str | None, _on_reading("sheet", "NAME")] = None
    encoding: Annotated[str | None, _on_reading("encoding", "NAME")] = None
    decimal: Annotated[str | None, _on_reading("decimal", "MARK")] = None
    ties: Annotated[str | None, _on_reading("ties", "RULE")] = None
    unmet: Annotated[str | None, _on_reading("unmet", "RULE")] = None
    any_digraph: Annotated[bool, _on_reading("any_digraph", None, "--any-digraph")] = False
    number_from: Annotated[int, _on_reading("number_from", "0|1")] = 0

    @property
    def options(self) -> Options:
        return Options(**{name: getattr(self, name) for name in HELP if name != "weights"})

    def one(self, file: str) -> Instance:
        """The one instance in a file, with the weights of --weights."""
        instance = read_instance(file, self.options)
        return read_weights(self.weights, instance, self.options) if self.weights else instance

    def each(self, file: str) -> Iterator[Instance]:
        """Every instance in a file. The weights are read once, since they may come from a pipe."""
        with located(self.weights):
            text = read_text(self.weights, self.encoding) if self.weights else None
        for instance in read_instances(file, self.options):
            with located(self.weights):
                weighted = parse_weights(text, instance, self.options) if text else instance
            yield weighted


def reading(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, a Reader, with the options that make one."""
    own = list(inspect.signature(command).parameters.values())[1:]
    shared = inspect.signature(Reader).parameters

    @wraps(command)
    def wrapper(**arguments: object) -> None:
        make: Callable[..., Reader] = Reader  # so that mypy takes values of any type
        reader = make(**{name: arguments.pop(name) for name in shared})
        files = [reader.weights, *map(arguments.get, _INPUTS)]
        require_readable(files)
        for output in _OUTPUTS:
            require_writable(arguments.get(output), files)
        command(reader, **arguments)

    # Typer finds a command's options in its signature and annotations.
    parameters = [*own, *shared.values()]
    wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


@contextmanager
def offering_only(*, every_pair: bool = False, tournaments: bool = False) -> Iterator[None]:
    """Around work that needs every pair to have met, or needs a tournament.

    An error offers options for another try. This drops those that would give another kind of
    digraph, since the work would refuse that too.
    """
    try:
        yield
    except InputError as error:
        offers = (one for one in error.offers if not (every_pair and "any_digraph" in one))
        error.offers = [one for one in offers if not tournaments or isinstance(one, ToTournament)]
        raise


def require_readable(files: list[object]) -> None:
    """Refuse names that cannot all be read. No file is opened yet."""
    if files.count("-") > 1:
        raise InputError("only one file can come from standard input")
    if "" in files:  # an unset shell variable must not pass for no file
        raise InputError("a file name is empty")


def require_writable(output: object, inputs: list[object]) -> None:
    """Fail before the work, and never write over an input."""
    if not isinstance(output, str) or output == "-":
        return
    if os.path.isdir(output or ".") or not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError("it is a folder, or its folder does not exist", output)
    if os.path.isfile(output) and any(
        isinstance(file, str) and os.path.exists(file) and os.path.samefile(file, output)
        for file in inputs
    ):
        raise InputError("it is an input too; write to another file", output)
