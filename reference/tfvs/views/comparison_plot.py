"""The plot of `tfvs compare`. Needs the extra `draw`."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from tfvs.comparing import Comparison
from tfvs.views.comparison import by_method
from tfvs.views.pictures import our_style, save
from tfvs_checker.trusted.instance import show

_WIDEST = 4  # a ratio beyond this is drawn at the edge, and leaves room for the guarantees
_QUICKEST = 0.001  # seconds


@our_style()
def plot(comparisons: Sequence[Comparison], file: str) -> None:
    """A line for each method, with a dot for each answer: its ratio, and beside that its time."""
    answers = by_method(comparisons)
    figure = Figure((9, 1.5 + 0.3 * len(answers)), layout="constrained")
    ratios, times = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    marks: dict[tuple[str, str, str], list[tuple[float, int]]] = {}  # by label, marker and colour
    for y, results in enumerate(answers.values()):
        for each, row in results:
            ratio = each.ratio(row) or _WIDEST + 1  # an infinite one is None
            if ratio > _WIDEST:
                mark = f"above {_WIDEST}", ">", "#d55e00"
            elif each.optimum is None:
                mark = "to a lower bound", "<", "#009e73"
            else:
                mark = "to the optimum", "o", "#0072b2"
            marks.setdefault(mark, []).append((float(min(ratio, _WIDEST)), y))
            if row.guarantee:
                marks.setdefault(("guarantee", "|", "black"), []).append((float(row.guarantee), y))
        seconds = [max(row.seconds, _QUICKEST) for _, row in results]
        times.plot(seconds, [y] * len(seconds), "o", color="#0072b2", alpha=0.5)
    for (label, marker, colour), points in marks.items():
        xs, ys = zip(*points, strict=True)
        size = 14 if marker == "|" else 6
        ratios.plot(xs, ys, marker, color=colour, label=label, alpha=0.6, markersize=size)

    times.set(xlabel="seconds", xscale="log", xlim=(_QUICKEST / 2, None))
    times.xaxis.set_major_formatter("{x:g}")  # the usual labels are mathematics, which is off
    times.xaxis.set_minor_formatter(NullFormatter())
    ratios.set_xlabel("ratio")
    total = len(comparisons)
    labels = [
        method if len(results) == total else f"{method} ({len(results)} of {total})"
        for method, results in answers.items()
    ]
    for axes in ratios, times:
        axes.set_yticks(range(len(labels)), labels if axes is ratios else [""] * len(labels))
        axes.set_ylim(len(labels) - 0.5, -0.5)
        axes.grid(alpha=0.3)
    figure.suptitle(show(comparisons[0].name)[-90:] if total == 1 else f"{total:,} instances")
    if marks:
        figure.legend(loc="outside lower center", ncols=len(marks), frameon=False)
    save(figure, file)
