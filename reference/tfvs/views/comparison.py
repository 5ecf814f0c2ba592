"""The results of `tfvs compare` as tables, JSON and CSV."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil

from tfvs.comparing import Comparison, Showing
from tfvs.views.spreadsheet import spreadsheet
from tfvs_checker.trusted.instance import show
from tfvs_checker.trusted.numbers import counted, number_text


def table(comparison: Comparison) -> str:
    """One instance, with a line for each method."""
    lower, upper = number_text(comparison.lower_bound), number_text(comparison.upper_bound)
    known = comparison.optimum is not None
    optimum = f"optimum {lower}" if known else f"optimum between {lower} and {upper}"
    lines = [("method", "guarantee", "weight", "ratio", "seconds", "")]
    for row in comparison.rows:
        ratio = _ratio(comparison.ratio(row), known) if row.weight is not None else "–"
        note = row.note if row.outcome == "answered" else f"{row.outcome}: {row.note}"
        numbers = _exact(row.guarantee), _exact(row.weight), ratio, f"{row.seconds:.2f}"
        lines.append((row.method, *numbers, note))
    nodes = counted(comparison.nodes, "node")
    return f"{show(comparison.name)}: {nodes}, {optimum}\n{_aligned(lines)}"


def summary(comparisons: Sequence[Comparison]) -> str:
    """Each method over the instances that it answered."""
    lines = [("method", "answered", "mean ratio", "worst ratio", "most seconds", "")]
    for method, results in by_method(comparisons).items():
        cells = ["–"] * 3
        if results:
            ratios = [ratio for each, row in results if (ratio := each.ratio(row))]
            known = all(each.optimum is not None for each, _ in results)
            finite = len(ratios) == len(results)
            cells = [
                _ratio(sum(ratios, Fraction(0)) / len(ratios) if finite else None, known),
                _ratio(max(ratios) if finite else None, known),
                f"{max(row.seconds for _, row in results):.2f}",
            ]
        lines.append((method, f"{len(results):,}", cells[0], cells[1], cells[2], ""))
    return f"all {len(comparisons):,} instances\n{_aligned(lines)}"


def by_method(comparisons: Sequence[Comparison]) -> dict[str, list[tuple[Comparison, Showing]]]:
    """The answers of each method."""
    answers: dict[str, list[tuple[Comparison, Showing]]] = {}
    for each in comparisons:
        for row in each.rows:
            answers.setdefault(row.method, [])
            if row.weight is not None:
                answers[row.method].append((each, row))
    return answers


def as_json(comparisons: Sequence[Comparison], interrupted: bool) -> dict[str, object]:
    rows = [
        {key: number_text(v) if isinstance(v, Fraction) else v for key, v in record.items()}
        for record in _records(comparisons)
    ]
    return {"rows": rows, "interrupted": interrupted}


def as_csv(comparisons: Sequence[Comparison]) -> str:
    """The rows of the JSON, for a spreadsheet."""
    records = list(_records(comparisons))
    return spreadsheet(list(records[0]), records)


def _records(comparisons: Sequence[Comparison]) -> Iterator[dict[str, object]]:
    for each in comparisons:
        for row in each.rows:
            yield {
                "instance": each.name,
                "nodes": each.nodes,
                "optimum": each.optimum,
                "lower_bound": each.lower_bound,
                "method": row.method,
                "guarantee": row.guarantee,
                "outcome": row.outcome,
                "weight": row.weight,
                "ratio": each.ratio(row),
                "seconds": round(row.seconds, 4),
                "note": row.note,
                "reading": each.reading,
            }


def _exact(number: Fraction | None) -> str:
    return "–" if number is None else number_text(number)


def _ratio(ratio: Fraction | None, to_optimum: bool) -> str:
    """A ratio to the optimum, or else to a lower bound. Rounded up, so 1.000 means optimal."""
    if ratio is None:
        return "∞" if to_optimum else "–"
    digits = number_text(ceil(1000 * ratio))
    return f"{'' if to_optimum else '≤ '}{digits[:-3]}.{digits[-3:]}"


def _aligned(lines: Sequence[Sequence[str]]) -> str:
    """Rows of a name, some numbers and a note, as text whose columns line up."""
    name_width, *number_widths, _ = (max(map(len, column)) for column in zip(*lines, strict=True))
    text = ""
    for name, *numbers, note in lines:
        padded = [cell.rjust(width) for cell, width in zip(numbers, number_widths, strict=True)]
        text += "  ".join([name.ljust(name_width), *padded, note]).rstrip() + "\n"
    return text
