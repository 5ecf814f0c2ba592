"""What a reader found, and how it becomes an instance with an account of its reading."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from tfvs_checker.formats.labels import spelling_notes
from tfvs_checker.formats.options import CORE, Options, flags
from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import counted, excerpt
from tfvs_checker.trusted.rows import transposed

_SHORT = 90  # characters, so that what was left out fits on one line
_NAMED = 5  # pairs that never met, in a message


class Omission(NamedTuple):
    """Some things of one kind that were left out: how many, or else their names."""

    noun: str
    why: str
    which: int | Sequence[str]

    def text(self, named: bool = True) -> str:
        if isinstance(self.which, int):
            return f"{counted(self.which, self.noun)} {self.why}"
        names = f" ({', '.join(map(excerpt, self.which))})" if named else ""
        return f"{counted(len(self.which), self.noun)} {self.why}{names}"


class Hint(NamedTuple):
    """A note with options in it, which the command line and Python spell in their own ways."""

    fact: str
    settings: Settings
    effect: str


@dataclass(frozen=True)
class Content:
    """What a reader found, before any rule on ties applies. `settings` read it so again.

    For results, `digraph` has u → v if u beat v more often than it lost, and `met[u]` holds those
    that u played. For a digraph that is given by its arcs, `met` is None.
    """

    digraph: Instance
    met: Sequence[int] | None = None
    settings: Settings = field(default_factory=dict)
    notes: Sequence[str | Hint] = ()
    left_out: Sequence[Omission] = ()

    def noting(self, *more: str | Hint | Omission | None, **settings: object) -> "Content":
        """The same with further notes, omissions and settings. Empty ones are dropped."""
        notes = [one for one in more if one and not isinstance(one, Omission)]
        left_out = [one for one in more if isinstance(one, Omission) and one.which]
        return replace(
            self,
            settings={**self.settings, **settings},
            notes=[*self.notes, *notes],
            left_out=[*self.left_out, *left_out],
        )

    def as_results(self) -> tuple[list[int], list[int]]:
        """Whom each node beat, and whom it met. A two-cycle is a tie."""
        out = self.digraph.out
        if self.met is not None:
            return list(out), list(self.met)
        pairs = list(zip(out, transposed(out), strict=True))
        return [row & ~column for row, column in pairs], [row | column for row, column in pairs]

    def agrees(self, other: "Content") -> bool:
        """Whether both have the same nodes in the same order, winners and meetings."""
        return self.digraph.names == other.digraph.names and self.as_results() == other.as_results()


ContentReader = Callable[[Options], Iterable[Content]]


def settled(content: Content, options: Options) -> Instance:
    """The instance, with tied pairs and pairs that never met as the options say."""
    _require_obeyed(content, options)
    digraph, by_arcs = content.digraph, content.met is None
    if by_arcs and options.ties is None and options.unmet != "tie":
        return digraph
    beats, met = content.as_results()
    everyone = (1 << len(beats)) - 1
    unmet = [_after(v, everyone & ~row) for v, row in enumerate(met)]  # each pair once
    unmet_pairs = sum(row.bit_count() for row in unmet)
    if unmet_pairs and not (options.unmet or options.any_digraph or by_arcs):
        raise _never_met(digraph.names, unmet, unmet_pairs)

    rule = options.ties or "two-cycle"
    out, real_ties = [], []  # a real tie is between nodes that met
    tied_ends = 0  # two for each tie
    for v, (wins, losses) in enumerate(zip(beats, transposed(beats), strict=True)):
        opponents = everyone if options.unmet == "tie" else met[v]
        tied = opponents & ~(wins | losses | 1 << v)
        tied_ends += tied.bit_count()
        real_ties.append(tied & met[v])
        loop = digraph.out[v] & 1 << v
        for_ties = {"two-cycle": tied, "no-arc": 0, "first": _after(v, tied)}[rule]
        out.append(loop | wins | for_ties)

    account = account_of(digraph.reading)
    if not account.wins:  # or else these are arcs that an earlier rule has made
        account = replace(account, wins=tuple(beats), ties=tuple(real_ties))
    if not by_arcs:
        account = replace(account, what=f"majority tournament of {account.what}")
    if options.min_lead:
        account = account.adding(f"leads of at least {options.min_lead}")
    if tied_ends:
        account = account.adding(f"{counted(tied_ends // 2, 'tie')} as {rule}")
    if unmet_pairs:
        count = counted(unmet_pairs, "unmet pair")
        account = account.adding(f"{count} as {options.unmet or 'no-arc'}")
    return replace(digraph, out=tuple(out), reading=account.worded())


def _require_obeyed(content: Content, options: Options) -> None:
    """Refuse an option that the reader ignored. It lists those it obeyed in its settings."""
    what, format = f"this input ({content.digraph.reading})", content.settings.get("format")
    for name in "outcomes", "where":
        if content.settings.get(name) is None:
            options.refuse(what, name)
    if options.min_lead and content.settings.get("min_lead") is None:
        counting = {"format": "wins" if format in ("matrix", "mtx") else "results"}
        cause = f"--min-lead needs numbers of games, and {what} gives none"
        raise InputError(cause, offers=[] if format in CORE else [counting])


def _after(v: int, nodes: int) -> int:
    """Those of some nodes that come after v."""
    return nodes >> (v + 1) << (v + 1)


def _never_met(names: Sequence[str], unmet: Sequence[int], count: int) -> InputError:
    pairs = ((names[u], names[v]) for u, row in enumerate(unmet) for v in members(row))
    named = [f"{excerpt(u)} and {excerpt(v)}" for u, v in islice(pairs, _NAMED)]
    if count > _NAMED:
        named.append("...")
    return InputError(
        f"{counted(count, 'pair')} never met: {'; '.join(named)}. "
        "They can be left unordered, or count as tied",
        offers=[{"unmet": "no-arc"}, {"unmet": "tie"}],
    )


def reported(
    content: Content, options: Options, write: Callable[[Settings], str] = flags
) -> Instance:
    """The instance with its account. `write` spells the options in it."""
    instance = settled(content, options)
    details = [
        f"{note.fact} ({write(note.settings)} {note.effect})" if isinstance(note, Hint) else note
        for note in (*content.notes, *spelling_notes(instance.names))
    ]
    left_out = [one.text() for one in content.left_out]
    if len(", ".join(left_out)) > _SHORT:  # then the names are details
        named = (one for one in content.left_out if not isinstance(one.which, int))
        details += (f"left out {one.text()}" for one in named)
        left_out = [one.text(named=False) for one in content.left_out]
    account = replace(account_of(instance.reading), left_out=(*left_out,), details=(*details,))

    settings = dict(content.settings)  # the options that read it so again
    for name in "skip", "rows", "sheet", "encoding", "decimal", "ties", "unmet":
        if getattr(options, name) is not None:
            settings[name] = getattr(options, name)
    if options.any_digraph and content.met is not None:
        settings.setdefault("unmet", "no-arc")
    settings["number_from"] = options.number_from or None
    return instance._described(account.worded(), write(settings))
