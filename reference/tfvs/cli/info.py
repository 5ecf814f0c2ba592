"""tfvs info"""

from typing import Annotated

from typer import Exit, Option

from tfvs.cli.help import epilog
from tfvs.cli.options import InstanceFile, Json, Reader, offering_only, reading
from tfvs.cli.terminal import note, print_json, progress, undecided_if_stopped
from tfvs.engine.meter import Meter
from tfvs.inputs.arguments import seconds
from tfvs.studying import obstruction_in
from tfvs.views.description import describe
from tfvs_checker.formats.files import located
from tfvs_checker.trusted.errors import InputError, LimitReached
from tfvs_checker.trusted.instance import Instance, show

EPILOG = epilog(
    """
    tfvs generate paley 7 | tfvs info -k 2
    """
)


@reading
def info(
    reader: Reader,
    instance: InstanceFile = "-",
    json: Json = False,
    k: Annotated[
        int | None,
        Option("-k", min=1, metavar="K", help="Is it T(2K+1)-free? If not, show an obstruction."),
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="For -k, in place of about half a minute of work."),
    ] = None,
) -> None:
    """Report a digraph's class, components and triangles, and the clique number of H(T).

    H(T) joins two nodes that lie in a common triangle, or are tied.
    """
    if seconds(time_limit) and k is None:
        raise InputError("--time-limit is for the search of -k")
    code = 0
    for number, each in enumerate(reader.each(instance)):
        facts = describe(each)
        free, obstruction = None, None
        if k is not None:
            with located(instance):
                free, obstruction = _freedom(each, k, time_limit)
            if free is None:
                code = 3
        if json:
            print_json(facts | {"k": k, "free": free, "obstruction": obstruction} if k else facts)
            continue
        if number:
            print()
        print(f"read as {facts.pop('reading')}")
        for key, value in facts.items():
            if value is not None:
                text = " -> ".join(map(show, value)) if isinstance(value, list) else value
                print(f"{key.replace('_', ' ')}: {text}")
        if k is not None:
            print(f"T{2 * k + 1}-free: {_ANSWERS[free]}")
        if obstruction:
            print(f"obstruction: {', '.join(map(show, obstruction))}")
    raise Exit(code)


_ANSWERS = {
    True: "yes, by a search that has no certificate",
    False: "no",
    None: "undecided",
}


def _freedom(
    instance: Instance, k: int, time_limit: float | None
) -> tuple[bool | None, list[str] | None]:
    """Whether the instance is 𝒯(2k+1)-free, or None at a limit, and the obstruction if any."""
    try:
        with undecided_if_stopped(), progress() as watch, offering_only(every_pair=True):
            nodes = obstruction_in(instance, k, Meter(time_limit, watch=watch))
    except LimitReached as error:
        note(f"undecided: {error}")
        return None, None
    if nodes is None:
        return True, None
    return False, [str(node) for node in nodes]
