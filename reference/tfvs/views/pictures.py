"""The three views of `tfvs draw`. Needs the extra `draw`."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import IO

import matplotlib
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

from tfvs.engine.completion import Arcs
from tfvs.views.description import colouring
from tfvs.views.layout import circle, ranked, shades
from tfvs_checker.formats.files import writing
from tfvs_checker.trusted.cycles import cycle_text
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members, show
from tfvs_checker.trusted.numbers import number_text

SMALL = 30  # nodes, up to which the default view is the ranking
MAX_LABELLED = 100  # nodes, in a view that names them
_PIXELS = 1000  # along a side of the matrix
_KEPT, _REMOVED, _CYCLE, _FAINT = "#0072b2", "#d55e00", "#a0119b", "#b8b8b8"


@contextmanager
def our_style() -> Iterator[None]:
    """Around making or saving a figure. Matplotlib's settings are the caller's again afterwards."""
    # Labels are never mathematics, and stay text in SVG. The salt makes the bytes repeat.
    with matplotlib.rc_context(
        {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "tfvs", "font.size": 9}
    ):
        yield


def chosen_view(instance: Instance, view: str | None) -> str:
    """The view that was asked for, which must fit the instance, or the default for its size."""
    n = len(instance.nodes)
    view = view or ("ranking" if n <= SMALL else "matrix")
    if view not in VIEWS:
        raise InputError(f"--view must be one of {', '.join(VIEWS)}")
    if view != "matrix" and n > MAX_LABELLED:
        raise InputError(f"the view {view} takes at most {MAX_LABELLED} nodes; use --view matrix")
    return view


def ranking(instance: Instance, removed: Sequence[int]) -> Figure:
    """The nodes from the best down. Every arc that is not drawn points down, or is missing."""
    order, cycle = ranked(instance, removed)
    n, place = len(order), {v: i for i, v in enumerate(order)}
    figure, axes = _canvas(_title(instance, removed, cycle), 7, 1.2 + 0.27 * n)
    on_cycle = set(zip(cycle, cycle[1:] + cycle[:1], strict=True))
    span = 1  # of the longest arc, which sets the width
    for u in order:
        colour = _CYCLE if u in cycle else _KEPT
        if u in removed:
            colour = _REMOVED
        axes.plot(0, -place[u], "X" if u in removed else "o", color=colour, markersize=8, zorder=3)
        label = _short(show(instance.nodes[u]))
        if instance.weighted:
            label += f"  ({_short(number_text(instance.weights[u]))})"
        axes.text(-0.5, -place[u], label, ha="right", va="center")
        for v in members(instance.out[u]):
            if place[v] < place[u] or (u, v) in on_cycle:
                span = max(span, abs(place[u] - place[v]))
                colour = _FAINT if u in removed or v in removed else "black"
                if (u, v) in on_cycle:
                    colour = _CYCLE
                bend = 0.6 if place[v] < place[u] else -0.35
                _arrow(axes, (0, -place[u]), (0, -place[v]), colour, bend)
    axes.set(xlim=(-6, 0.3 * span + 1), ylim=(-n - 0.2, 0.8), aspect="equal")
    legend = [
        Line2D([], [], marker="o", linestyle="", color=_KEPT, label="kept"),
        Line2D([], [], marker="X", linestyle="", color=_REMOVED, label="removed"),
        Line2D([], [], color=_FAINT, label="backward arc, cut"),
    ]
    if cycle:
        legend.append(Line2D([], [], color="black", label="backward arc, not cut"))
        legend.append(Line2D([], [], color=_CYCLE, label="surviving cycle"))
    axes.legend(handles=legend, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def triangles(instance: Instance, removed: Sequence[int]) -> Figure:
    """H(T) on a circle, class by class. No arc joins two nodes of one class."""
    classes, clique = colouring(instance)
    figure, axes = _canvas(f"H(T): {len(classes)} colour classes; a largest clique is ringed", 7, 7)
    order = [(i, v) for i, nodes in enumerate(classes) for v in nodes]
    at = circle(classes)
    into = Arcs(instance.out).into
    for i, u in order:
        x, y = at[u]
        ring = "black" if u in clique else "white"
        marker = "X" if u in removed else "o"
        colour = matplotlib.colormaps["tab20"]((2 * i + i // 10) % 20)  # the ten dark ones first
        axes.plot(x, y, marker, color=colour, markersize=13, mec=ring, mew=1.5, zorder=3)
        label = f"{_short(show(instance.nodes[u]))} (C{i + 1})"
        axes.text(1.08 * x, 1.08 * y, label, ha="left" if x > -0.01 else "right", va="center")
        for v in members(instance.out[u]):
            if instance.out[v] & (into[u] | 1 << u):  # the arc is in a triangle or a two-cycle
                _arrow(axes, at[u], at[v], "#777777", bend=0)
    axes.set(xlim=(-1.4, 1.4), ylim=(-1.2, 1.2), aspect="equal")
    return figure


def matrix(instance: Instance, removed: Sequence[int]) -> Figure:
    """The matrix in ranking order. Past 1,000 nodes, a pixel shows the worst of its arcs."""
    order, cycle = ranked(instance, removed)
    n = len(order)
    figure, axes = _canvas(_title(instance, removed, cycle), 7, 7.6)
    colours = {
        "": "white",
        "forward": "#cfe3f1",
        "backward, cut": _REMOVED,
        "backward, not cut": "black",
    }
    palette, box = ListedColormap([*colours.values()]), (0, max(n, 1), max(n, 1), 0)
    axes.imshow(
        shades(instance, order, removed, _PIXELS),
        palette,
        vmin=0,
        vmax=3,
        interpolation="none",
        extent=box,
    )
    heads = [order.index(v) + 0.5 for v in cycle]
    axes.plot(heads[1:] + heads[:1], heads, "o", mfc="none", mec=_CYCLE, markersize=11, mew=2)
    axes.set_axis_on()
    axes.set(xlabel="rank of the head", ylabel="rank of the tail")
    legend = [Patch(color=colour, label=label) for label, colour in colours.items() if label]
    if cycle:
        legend.append(Patch(color=_CYCLE, label="surviving cycle"))
    axes.legend(handles=legend, loc="upper right")
    return figure


VIEWS: dict[str, Callable[[Instance, Sequence[int]], Figure]] = {
    "ranking": ranking,
    "triangles": triangles,
    "matrix": matrix,
}


def save(figure: Figure, file: str) -> None:
    with writing(file) as stream:
        _write(figure, stream, file[-3:].lower())


def _write(figure: Figure, stream: IO[bytes], format: str) -> None:
    with our_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        undated = {"Date": None} if format == "svg" else None
        figure.savefig(stream, format=format, dpi=150, bbox_inches="tight", metadata=undated)


def _title(instance: Instance, removed: Sequence[int], cycle: list[int]) -> str:
    weight = _short(number_text(instance.weight_of(removed)))
    names = [instance.nodes[v] for v in cycle]
    outcome = f"the cycle {_short(cycle_text(names), 70)} survives" if cycle else "no cycle is left"
    return f"{len(removed)} of {len(instance.nodes)} nodes removed, weight {weight}: {outcome}"


def _short(text: str, most: int = 30) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only once pyplot has been loaded."""
        stream = BytesIO()
        _write(self, stream, "png")
        return stream.getvalue()


def _canvas(title: str, width: float, height: float) -> tuple[Figure, Axes]:
    figure = _Figure((width, height))
    axes = figure.add_subplot()
    axes.set_title(title)
    axes.set_axis_off()
    return figure, axes


def _arrow(
    axes: Axes, tail: tuple[float, float], head: tuple[float, float], colour: str, bend: float
) -> None:
    arrow = FancyArrowPatch(tail, head, arrowstyle="-|>", connectionstyle=f"arc3,rad={bend}")
    arrow.set(color=colour, mutation_scale=9, linewidth=1.8 if colour == _CYCLE else 0.8)
    arrow.set_zorder(1 if colour == _FAINT else 2)
    arrow.shrinkA = arrow.shrinkB = 6
    axes.add_patch(arrow)
