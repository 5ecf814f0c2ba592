"""`tfvs.draw`: a picture of an instance with a solution."""

from collections.abc import Hashable, Iterable
from os import PathLike, fspath
from typing import TYPE_CHECKING, Literal, Unpack

from tfvs.answers.solution import Solution
from tfvs.inputs.keywords import ReadingOptions, naming_keywords
from tfvs.reading import read
from tfvs.solving import solve
from tfvs_checker.formats.files import File
from tfvs_checker.formats.solution import read_solution
from tfvs_checker.trusted.errors import InputError, needing
from tfvs_checker.trusted.instance import Instance

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@naming_keywords()
def draw(
    graph: object,
    solution: Solution | Iterable[Hashable] | File | None = None,
    *,
    view: Literal["ranking", "triangles", "matrix"] | None = None,
    output: File | None = None,
    **options: Unpack[ReadingOptions],
) -> "Figure":
    """A Matplotlib figure of an instance with a solution. It needs the extra `draw`.

    Args:
        graph: Anything that `read` takes.
        solution: The nodes to remove, a path or a Solution. The default is our own.
        view: "ranking", "triangles" for the paper's H(T), or "matrix". The default goes by size.
        output: An SVG or PNG file to write too.
        **options: Those of `read`.
    """
    return draw_instance(read(graph, **options), solution, view, output, options.get("encoding"))


def draw_instance(
    instance: Instance,
    solution: Solution | Iterable[Hashable] | File | None,
    view: str | None,
    output: File | None,
    encoding: str | None,
) -> "Figure":
    """`draw`, for an instance that has been read. `encoding` is that of a solution file."""
    with needing("draw"):
        from tfvs.views import pictures
    if output is not None and not fspath(output).lower().endswith((".svg", ".png")):
        raise InputError("a picture's name must end in .svg or .png", fspath(output))
    view = pictures.chosen_view(instance, view)
    if solution is None:
        solution = () if view == "triangles" else solve(instance, any_digraph=True)
    if isinstance(solution, str | PathLike):
        removed = read_solution(solution, instance, encoding)
    else:
        removed = instance.positions(solution.nodes if isinstance(solution, Solution) else solution)
    with pictures.our_style():
        figure = pictures.VIEWS[view](instance, removed)
    if output is not None:
        pictures.save(figure, fspath(output))
    return figure
