"""From a file to an instance. This is the one place that hands a file to the importers."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

from tfvs_checker.formats.content import Content, ContentReader, reported
from tfvs_checker.formats.detect import read_core
from tfvs_checker.formats.files import File, Text, decode, located, read_bytes
from tfvs_checker.formats.json_text import closed
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError, TooManyNodes
from tfvs_checker.trusted.instance import Instance

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how xlsx and xls files start


def read_instances(file: File, options: Options) -> Iterator[Instance]:
    """Every instance in a file. Only nauty's formats hold more than one."""
    with located(file):
        yield from parse_bytes(read_bytes(file, partial(_probe, options)), options)


def read_instance(file: File, options: Options) -> Instance:
    """The one instance in a file."""
    first, *more = islice(read_instances(file, options), 2)
    with located(file):
        if more:
            raise InputError("it holds several graphs, and one is needed here")
    return first


def parse_bytes(data: bytes | bytearray, options: Options) -> Iterator[Instance]:
    """At least one instance, or an InputError whose offers work."""
    if options.format == "xlsx" or data.startswith((_ZIP, _OLD_OFFICE)):
        from tfvs_importers.sources.workbook import read_workbook

        return advised(lambda tried: [read_workbook(data, tried)], options)
    return advised(_text_reader(decode(data, options.encoding, partial(_probe, options))), options)


def advised(read: ContentReader, options: Options) -> Iterator[Instance]:
    """The instances with their accounts. A refusal keeps only the offers that work."""
    try:
        for content in read(options):
            yield reported(content, options)
    except InputError as error:
        from tfvs_checker.formats.advice import working_offers  # a verdict rests on none of it

        error.offers = working_offers(read, options, error.offers)
        raise


def _text_reader(text: Text) -> ContentReader:
    @cache  # the importers are loaded, and the text is split, only if no core format fits
    def importer() -> Callable[[Options], Content]:
        from tfvs_importers.recognise import TextFile

        return TextFile(text).read

    def read(options: Options) -> Iterator[Content]:
        for content in read_core(text, options) or [importer()(options)]:
            yield content.noting(*text.notes) if text.notes else content

    return read


def _probe(options: Options, start: bytes) -> None:
    """Refuse a large file whose start has too many nodes already, before the rest is loaded."""
    try:
        # The cut may have split a character, and then an item or a line.
        text = decode(start.rstrip(bytes(range(128, 256))), options.encoding).content
        whole_items = closed(text) or text.rpartition("\n")[0] or text
        read = _text_reader(Text(whole_items))
        next(iter(read(options)))
    except TooManyNodes:
        raise
    except InputError:
        return
