"""An explanation in words, for the terminal and the page alike."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from tfvs.answers.solution import Solution
from tfvs.views.standings import Entrant, Standings
from tfvs_checker.trusted.instance import Instance, show
from tfvs_checker.trusted.numbers import counted, number_text

_WIDEST = 48  # a longer cell shifts only its own row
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
class EntrantRow:
    """One entrant's row of a table."""

    entrant: Entrant
    name: str
    weight: str
    verdict: str
    reason: str

    @property
    def record(self) -> str:
        return "-".join(map(str, self.entrant.record))


def lines(standings: Standings) -> tuple[list[EntrantRow], list[EntrantRow]]:
    """The rows of the ranking, and those of the removed entrants."""
    instance, ranked, removed = standings._instance, [], []
    above = {lower: upper for upper, lower in standings.unordered}
    for each in standings._entrants:
        label, weight = instance.nodes[each.node], number_text(instance.weights[each.node])
        if not each.place:
            removed.append(
                EntrantRow(each, show(label), weight, _REMOVED[each.kind], _why(standings, each))
            )
            continue
        doubts = []
        if each.best != each.worst:
            doubts.append(f"any place from {each.best} to {each.worst}")
        if label in above:
            doubts.append(f"not ordered with {show(above[label])}")
        ranked.append(EntrantRow(each, show(label), weight, _RANKED[each.kind], "; ".join(doubts)))
    return ranked, removed


def _tied(standings: Standings) -> str:
    """The instance does not tell a real tie from a pair that was only counted as one."""
    return "never met or tied with" if standings._unmet_as_ties else "tied with"


def _why(standings: Standings, each: Entrant) -> str:
    """Why an entrant was set aside: the cycle that it would close."""
    names = [show(standings._instance.nodes[v]) for v in each.cycle]
    if len(names) > 2:
        return " → ".join([*names, names[0]])
    if names:
        return f"{_tied(standings)} {names[1]}" if names[1:] else "has a result against itself"
    return "none: it would fit into this ranking"


def sentence(standings: Standings) -> str:
    """The answer in words: how many are set aside, and whether fewer would do."""
    n, kept = len(standings._entrants), len(standings.ranking)
    if n == kept:
        return f"All {counted(n, 'entrant')} can be ranked with no upset."
    size = f"{n - kept:,} of {counted(n, 'entrant')}"
    if weighted := standings._instance.weighted:
        size += f", of total weight {number_text(standings.weight)},"
    least = number_text(standings.lower_bound)
    if standings.optimal:
        claim = f"No {'lighter' if weighted else 'smaller'} set will do."
    else:
        known = "is" if not standings.undecided or standings.sometimes else "is at least"
        claim = f"The least {'weight' if weighted else 'number'} that will do {known} {least}."
    return f"Set aside {size} and the other {kept:,} can be ranked with no upset. {claim}"


def notes(standings: Standings) -> Iterator[str]:
    """How far the answer is the only one, and what it depends on."""
    e = standings
    differing = counted(len(e.sometimes), "entrant")
    if e.undecided:
        note = (
            f"For {counted(len(e.undecided), 'entrant')} it is undecided "
            f"whether an optimal answer sets them aside: {e.limit}."
        )
        if e.sometimes:
            note = f"The optimal answers differ on at least {differing}. {note}"
        if e.method != "exact" and "work" in str(e.limit):
            note += " --method exact goes on."
        yield note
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
            "ranking. Where they leave it open, the order is an estimate by Bradley–Terry strength."
        )
    if (other := e.without_ties) and other.weight < e.weight:
        tied = sum(len(each.cycle) == 2 for each in e._entrants)
        options = "--ties no-arc --unmet no-arc" if e._unmet_as_ties else "--ties no-arc"
        yield (
            f"A tie counts as a cycle, and {tied:,} of those set aside {_tied(e)} a ranked "
            f"entrant. With {options}, which ignores ties, {_size(other, e._instance)} would be "
            f"set aside instead of {len(e.nodes):,}."
        )
    claims = "These claims, apart from the estimate," if e.unordered else "These claims"
    yield f"{claims} were {'checked' if e.checked else 'not checked'} against their proof."


def _size(solution: Solution, instance: Instance) -> str:
    """How many nodes a solution removes, and their weight if there are weights."""
    weight = f" of weight {number_text(solution.weight)}" if instance.weighted else ""
    return f"{'' if solution.optimal else 'at most '}{len(solution.nodes):,}{weight}"


def list_title(standings: Standings) -> str:
    count = counted(len(standings.optimal_sets or ()), "optimal set")
    more = {True: "that is all of them", False: "there are more", None: "there may be more"}
    return f"{count}; {more[standings.all_listed]}"


def as_text(standings: Standings) -> str:
    ranked, removed = lines(standings)
    hidden = () if standings._instance.weighted else ("weight",)
    ranking = {
        "place": [f"{x.entrant.place:5}" for x in ranked],
        "entrant": [x.name for x in ranked],
        "weight": [x.weight for x in ranked],
        "won-lost-tied": [x.record for x in ranked],
        "note": [_joined(x.verdict, x.reason) for x in ranked],
    }
    aside = {
        "set aside": [x.name for x in removed],
        "weight": [x.weight for x in removed],
        "won-lost-tied": [x.record for x in removed],
        "in optimal answers": [x.verdict for x in removed],
        "why (a → b: a beat b)": [x.reason for x in removed],
    }
    blocks = [_table(ranking, hidden), _table(aside, hidden)]
    if standings.optimal_sets is not None:
        sets = (", ".join(map(show, nodes)) or "(empty)" for nodes in standings.optimal_sets)
        blocks.append("\n  ".join([list_title(standings), *sets]))
    blocks.append("\n".join([sentence(standings), *notes(standings)]))
    return "\n\n".join(filter(None, blocks))


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))


def _table(columns: Mapping[str, Sequence[str]], hidden: Container[str]) -> str:
    """Columns side by side under their headings, or nothing if they are empty."""
    if not any(columns.values()):
        return ""
    padded = []
    for heading, cells in columns.items():
        if heading not in hidden:
            width = min(max(map(cell_len, [heading, *cells])), _WIDEST)
            padded.append([cell + " " * (width - cell_len(cell)) for cell in (heading, *cells)])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
