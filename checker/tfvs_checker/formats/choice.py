"""The one rule of reading: the layouts that explain a file must agree on its instance."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeAlias

from tfvs_checker.formats.labels import spelling_notes
from tfvs_checker.formats.layout import Layout, choose
from tfvs_checker.formats.majority import Content, settled
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_checker.trusted.instance import Instance

Reading: TypeAlias = tuple[Layout, Content]


def among(
    attempts: Iterable[Callable[[], Reading]], options: Options, wary: bool = True
) -> Reading:
    """The one reading that the attempts give. If none fits, the first says why not.

    An attempt that ends in doubt has not ruled its layout out, so it stops a `wary` choice.
    """
    readings, errors = [], []
    for attempt in attempts:
        try:
            readings.append(attempt())
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    layouts = [layout for layout, _ in readings]
    for doubt in errors:
        if wary and isinstance(doubt, Ambiguous):
            others = choose(layouts, options, "To read it as another kind of file, choose")
            raise Ambiguous(f"{doubt.cause}. {others}", line=doubt.line)
    if not all(content.agrees(readings[0][1]) for _, content in readings[1:]):
        offers = choose(layouts, options)
        raise Ambiguous(f"it is ambiguous: it can be read as different digraphs. {offers}")
    return readings[0]


def reported(reading: Reading, options: Options, *notes: str) -> Instance:
    """The instance, with all that its report says: the notes, and the options to read it again."""
    layout, content = reading
    instance = settled(content, options)
    notes = (instance.reading, *notes, *spelling_notes(instance.names))
    return instance._described(", ".join(filter(None, notes)), _again(layout, options))


@lru_cache(maxsize=1)  # a file may hold a million graphs
def _again(layout: Layout, options: Options) -> str:
    settings = layout.settings()
    for name in "skip", "sheet", "encoding", "decimal", "ties", "unmet":
        if getattr(options, name) is not None:
            settings[name] = getattr(options, name)
    return options.written(**settings, number_from=options.number_from or None)
