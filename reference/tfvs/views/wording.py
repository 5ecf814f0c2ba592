"""An explanation in words, for the terminal and the page alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from tfvs.answers.solution import Solution
from tfvs.views.explanation import Entrant, Explanation
from tfvs_checker.trusted.instance import Instance, show
from tfvs_checker.trusted.numbers import counted, number_text

# By class: what it means for a ranked entrant, and for a removed one.
_RANKED = {
    "always": "out in every optimal answer",
    "sometimes": "could be out instead",
    "never": "",
    "undecided": "undecided",
}
_REMOVED = {
    "always": "always out",
    "sometimes": "sometimes out",
    "never": "never out",
    "undecided": "undecided",
}


@dataclass(frozen=True)
class Line:
    """One entrant's row of a table."""

    entrant: Entrant
    name: str
    weight: str
    verdict: str
    reason: str


def lines(explanation: Explanation) -> tuple[list[Line], list[Line]]:
    """The rows of the ranking, and those of the removed entrants."""
    instance, ranked, removed = explanation._instance, [], []
    above = {lower: upper for upper, lower in explanation.unordered}
    for each in explanation._entrants:
        label, weight = instance.nodes[each.node], number_text(instance.weights[each.node])
        if not each.place:
            removed.append(
                Line(each, show(label), weight, _REMOVED[each.kind], _why(explanation, each))
            )
            continue
        doubts = [f"any place from {each.best} to {each.worst}"] * (each.best != each.worst)
        doubts += [f"not ordered with {show(above[label])}"] if label in above else []
        ranked.append(Line(each, show(label), weight, _RANKED[each.kind], "; ".join(doubts)))
    return ranked, removed


def _tied(explanation: Explanation) -> str:
    """The instance does not tell a real tie from a pair that was only counted as one."""
    return "never met or tied with" if explanation._unmet_as_ties else "tied with"


def _why(explanation: Explanation, each: Entrant) -> str:
    names = [show(explanation._instance.nodes[v]) for v in each.cycle]
    if len(names) > 2:
        return " → ".join([*names, names[0]])
    if names:
        return f"{_tied(explanation)} {names[1]}" if names[1:] else "has a result against itself"
    return "none: it would fit into this ranking"


def sentence(explanation: Explanation) -> str:
    """The answer."""
    n, kept = len(explanation._entrants), len(explanation.ranking)
    if n == kept:
        return f"All {counted(n, 'entrant')} can be ranked with no upset."
    size = f"{n - kept:,} of {counted(n, 'entrant')}"
    if weighted := explanation._instance.weighted:
        size += f", of total weight {number_text(explanation.weight)},"
    least = number_text(explanation.lower_bound)
    if explanation.optimal:
        claim = f"No {'lighter' if weighted else 'smaller'} set will do."
    else:
        known = "is" if not explanation.undecided or explanation.sometimes else "is at least"
        claim = f"The least {'weight' if weighted else 'number'} that will do {known} {least}."
    return f"Set aside {size} and the other {kept:,} can be ranked with no upset. {claim}"


def notes(explanation: Explanation) -> Iterator[str]:
    """How far the answer is the only one, and what it depends on."""
    e = explanation
    differing = counted(len(e.sometimes), "entrant")
    if e.undecided:
        some = f"The optimal answers differ on at least {differing}. "
        more = " --method exact goes on." * (e.method != "exact" and "work" in str(e.limit))
        yield (
            f"{some * bool(e.sometimes)}For {counted(len(e.undecided), 'entrant')} it is undecided "
            f"whether an optimal answer sets them aside: {e.limit}.{more}"
        )
    elif e.sometimes:
        yield (
            f"There are several optimal answers, which differ on {differing}. "
            f"They agree on the others: {len(e.always):,} always out, {len(e.never):,} never out."
        )
    elif e.always:
        yield f"There is only one optimal answer{'' if e.optimal else ', which is another'}."
    if e.unordered:
        yield (
            f"The results do not order {counted(len(e.unordered), 'pair')} of neighbours in the "
            "ranking, so other orders fit them too."
        )
    if (other := e.without_ties) and other.weight < e.weight:
        tied = sum(len(each.cycle) == 2 for each in e._entrants)
        options = "--ties no-arc" + " --unmet no-arc" * e._unmet_as_ties
        yield (
            f"A tie counts as a cycle, and {tied:,} of those set aside {_tied(e)} a ranked "
            f"entrant. With {options}, which ignores ties, {_size(other, e._instance)} would be "
            f"set aside instead of {len(e.nodes):,}."
        )
    yield f"These claims were {'checked' if e.checked else 'not checked'} against their proof."


def _size(solution: Solution, instance: Instance) -> str:
    weight = f" of weight {number_text(solution.weight)}" * instance.weighted
    return f"{'' if solution.optimal else 'at most '}{len(solution.nodes):,}{weight}"


def list_title(explanation: Explanation) -> str:
    count = counted(len(explanation.optimal_sets or ()), "optimal set")
    more = {True: "that is all of them", False: "there are more", None: "there may be more"}
    return f"{count}; {more[explanation.all_listed]}"


def as_text(explanation: Explanation) -> str:
    (ranked, removed), weighted = lines(explanation), explanation._instance.weighted
    weight = ["weight"] * weighted
    blocks = [
        _table(
            ["place", "entrant", *weight, "note"],
            [
                [
                    f"{x.entrant.place:5}",
                    x.name,
                    *[x.weight] * weighted,
                    _joined(x.verdict, x.reason),
                ]
                for x in ranked
            ],
        ),
        _table(
            ["set aside", *weight, "in optimal answers", "why (a → b: a beat b)"],
            [[x.name, *[x.weight] * weighted, x.verdict, x.reason] for x in removed],
        ),
    ]
    if explanation.optimal_sets is not None:
        sets = (", ".join(map(show, nodes)) or "(empty)" for nodes in explanation.optimal_sets)
        blocks.append("\n  ".join([list_title(explanation), *sets]))
    blocks.append("\n".join([sentence(explanation), *notes(explanation)]))
    return "\n\n".join(filter(None, blocks))


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(cell_len, column)) for column in zip(heads, *rows, strict=True)]
    padded = (
        "  ".join(cell + " " * (w - cell_len(cell)) for cell, w in zip(row, widths, strict=True))
        for row in [heads, *rows]
    )
    return "\n".join(line.rstrip() for line in padded) if rows else ""
