"""Recognise a text by how it starts, and hand it to its reader, which is loaded only then."""

import re
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from itertools import islice, takewhile

from tfvs_checker.formats import pace
from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.delimited import COMMENT, DELIMITERS, rows_of, trimmed
from tfvs_checker.formats.detect import MATRIX_MARKET, first_lines
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import LISTS, MATRICES, Options
from tfvs_checker.trusted.errors import InputError
from tfvs_importers.foreign import refuse_foreign
from tfvs_importers.sources import preflib
from tfvs_importers.table import CellTable
from tfvs_importers.vocabulary import PHRASES

# Pieces for _FORMATS: DOT's comments, a DOT graph's name, and a GML line such as `Version 2`.
_COMMENTS = r"(?:\s++|//.*+|/\*(?s:.*?)\*/|[#%].*+)*+"
_NAME = r'(?:"(?:[^"\\]|\\.)*+"|[\w.]++|<[^<>]*+>)'
_GML_SETTING = r'[A-Za-z]\w*+\s++(?:"[^"]*+"|[0-9.]++(?!\S))|(?:Creator|Version|comment)\s.*+'
# The start of each line of comment. A "#" before several tabs heads a column of ranks instead.
_COMMENT_LINE = re.compile(r"^(?!#(?:\t[^\t\n]++){4}) *+[#%]++(?!\S)", re.MULTILINE)
# Each format that says what it is: the module whose `read` takes it, and how it starts.
_FORMATS = {
    "mtx": ("matrices.market", MATRIX_MARKET),
    "graphml": ("graphs.graphml", r"\s*+<(?:\?xml|!|(?:\w++:)?graphml)"),
    "gml": ("graphs.gml", rf"(?:\s++|#.*+|{_GML_SETTING})*+graph(?:\s++|#.*+)*+\["),
    "dot": (
        "graphs.dot",
        rf"{_COMMENTS}(?i:(?:strict\b{_COMMENTS})?(?:di)?graph)\b{_COMMENTS}{_NAME}?{_COMMENTS}\{{",
    ),
    "pajek": ("graphs.pajek", rf"(?:\s++|%.*+)*+\*(?i:vertices|network|{PHRASES['pajek']})\b"),
    "dimacs": (
        "graphs.dimacs",
        r"(?:\s++|c\b.*+)*+p\s++\S++\s++\d++\s++\d++ *+(?:\n.*+){0,9}?\n[acen]\s",
    ),
    "pgn": ("sources.pgn", r'(?:\s++|[%;].*+|\{(?!\s*+"\w++"\s*+:)[^}]*+\})*+\[\s*+\w++\s++"'),
    "json": ("sources.records", r'\s*+(?:\[\s*+)?\{\s*+(?:"|\}|$)'),
    "node-link": ("sources.records", "(?!)"),  # never matches: it starts as "json" does
    "edge-list": (
        "graphs.edge_list",
        r"(?:\s++|#.*+)*+(?:[^{\n]++\{\}\s++)*+[^{\n]++(?<=[ \t,;|])\{'",
    ),
    "preflib": ("sources.preflib", r"(?:\s*+#.*+)*?\s*+#[ \t]*NUMBER ALTERNATIVES[ \t]*:"),
}


class TextFile:
    """A text that may be read under several options, and is split only once for them."""

    def __init__(self, text: Text) -> None:
        self.text, self.split = text, cache(partial(_split, text))

    def read(self, options: Options) -> Content:
        """Read the text in the format that the options name or its start shows, or as a table."""
        format = options.format
        if format in (None, *LISTS, *MATRICES):
            is_table = options.delimiter or options.skip is not None
            guessing = not (format or options.columns)
            format = None if is_table else self._format(guessing)
        if format != "pajek":
            options.refuse("a file that is no workbook", "sheet")
        if format is None:
            marked = "#" in self.text.content or "%" in self.text.content
            comments = len(_COMMENT_LINE.findall(self.text.content)) if marked else 0
            return self._table(options).noting(Omission("line", "of comment", comments))
        options.refuse(f"--format {format}", "delimiter", "skip")
        if format != "mtx":
            options.refuse(f"--format {format}", "rows")
        module = import_module(f"tfvs_importers.{_FORMATS[format][0]}")
        content: Content = module.read(self.text, options)
        return content

    def _format(self, guessing: bool) -> str | None:
        """The format that the start shows. `guessing` says that no option asks for a table."""
        content = self.text.content
        if guessing:
            refuse_foreign(content)
        found = (name for name, (_, start) in _FORMATS.items() if re.match(start, content))
        return next(found, "preflib" if guessing and preflib.is_older(self.text) else None)

    def _splits(self, skip: int) -> list[CellTable]:
        """A table for each delimiter that splits most of the first rows, or the last of them."""
        tables, errors = [], []
        for delimiter in filter(self.text.content.__contains__, DELIMITERS):
            try:
                divided = [len(trimmed(cells)) > 1 for _, cells in self.split(delimiter, skip).head]
            except InputError as error:
                errors.append(error)
                continue
            if 2 * sum(divided) > len(divided) or divided[-1:] == [True]:
                tables.append(self.split(delimiter, skip))
        if errors and all(table.delimiter == " " for table in tables):
            raise errors[0]
        return tables or [self.split(" ", skip)]

    def _table(self, options: Options) -> Content:
        """Read a text that is in no format of its own, and so must be rows of cells."""
        from tfvs_importers.shape import agreed_reading, read_best, read_table
        from tfvs_importers.sources.printed import printed_table

        text, skip, head = self.text, options.skip or 0, first_lines(self.text)
        if options.separator:
            return read_table(self.split(options.separator, skip), options)
        if rows := printed_table(text, head[0]):
            below = replace(rows, source=lambda: (row for row in rows.source() if row[0] > skip))
            return read_table(below, options)

        def as_table() -> Content:
            return read_best(self._splits(skip), options)

        def as_pace() -> Content:
            return Content(pace.read_pace(text), settings={"format": "pace"})

        is_table = options.format or options.columns or options.rows or options.header is not None
        if is_table or skip or not re.fullmatch(r"[1-9][0-9]*\s+[0-9]+", head[0]):
            return as_table()
        # Two numbers may be an arc, a size, or a PACE header without its third number.
        ragged = len({len(line.split()) for line in head[1:]}) > 1
        return agreed_reading([as_pace, as_table] if ragged else [as_table, as_pace])


def _split(text: Text, delimiter: str, skip: int) -> CellTable:
    """The text as a table with this delimiter, and with the comments at its top as remarks."""
    above = takewhile(COMMENT.match, (line for _, line in islice(text.filled(), 100)))
    return CellTable(partial(rows_of, text, delimiter, skip), delimiter, remarks=tuple(above))
