"""Advice that works: every offer in a refusal is tried, and completed, before it is shown."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from tfvs_checker.formats.content import Content, ContentReader, settled
from tfvs_checker.formats.options import Options, flags, shell_line
from tfvs_checker.trusted.errors import InputError, Settings
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.rows import transposed

_MOST = 24  # offers, beyond which a list is no help
_DEEPEST = 4  # questions in a row that one command may answer


class ToTournament(dict[str, object]):
    """An offer that ends in a tournament without ties or loops, which some commands need."""


def working_offers(
    read: ContentReader, options: Options, offers: Iterable[Settings]
) -> list[Settings]:
    """The offers that end in an instance, with the answers to any question that follows them."""

    def completed(offer: Settings, known: Content | None, depth: int) -> Iterator[Settings]:
        """The offer if it works, or else each way to extend it by `depth` more answers at most.

        `known` is the content, if the file was read and only a rule on pairs was lacking.
        """
        if "\n" in flags(offer):  # a cell with a line break, which no command should show
            return
        content = known
        try:
            extended = options.updated(offer)
            content = known or next(iter(read(extended)))
            instance = settled(content, extended)
        except InputError as error:
            if depth:
                for more in error.offers:
                    unchanged = None if "format" in more else content
                    yield from completed({**offer, **more}, unchanged, depth - 1)
            return
        if instance not in seen:
            seen.add(instance)
            yield _fitted(offer, instance, extended)

    seen: set[Instance] = set()  # so that no two offers come to the same
    found = (one for offer in offers for one in completed(offer, known=None, depth=_DEEPEST))
    return list(islice(found, _MOST))


def _fitted(offer: Settings, instance: Instance, options: Options) -> Settings:
    """The offer, with what a command needs in order to take its instance, or to know it."""
    n = len(instance.out)
    pairs = zip(instance.out, transposed(instance.out), strict=True)
    has_unmet = any((row | into | 1 << v).bit_count() < n for v, (row, into) in enumerate(pairs))
    if has_unmet:
        return offer if options.any_digraph else {**offer, "any_digraph": True}
    one_arc_a_pair = 2 * sum(row.bit_count() for row in instance.out) == n * (n - 1)
    return ToTournament(offer) if one_arc_a_pair else offer


def with_commands(error: InputError, words: Sequence[str]) -> str:
    """An error's text, with each offer as a whole command. `words` are the command that failed."""
    end = words.index("--") if "--" in words else len(words)
    start, rest = shell_line(words[:end]), shell_line(words[end:])
    error.advice = listed([f"{start} {flags(offer)} {rest}".strip() for offer in error.offers])
    return str(error)


def listed(offers: Sequence[str]) -> str:
    """The end of a message, with each offer on a line of its own."""
    opening = ". Choose one:" if len(offers) > 1 else ". To go on:"
    return "\n  ".join([opening, *offers]) if offers else ""
