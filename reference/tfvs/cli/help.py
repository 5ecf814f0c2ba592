"""The layout of `--help`: options in groups, a line for each method, and examples."""

from collections.abc import Iterable
from inspect import cleandoc
from textwrap import indent
from typing import TYPE_CHECKING

from typer.core import TyperCommand

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter

_METHODS = {
    "auto": "Optimal if a fixed effort suffices, and else within 2+1/k.",
    "exact": "Optimal, however long the search takes.",
    "fast": "Within 2+1/k: Section 5 of the paper, for large inputs.",
    "modified": "Within 2+1/k: a whole run of Section 5's variant.",
    "paper": "Within 2+1/k: a whole run of Algorithm 2.",
    "cai-2001": "Within 5/2: local ratio, by Cai, Deng and Zang.",
    "mnich-2016": "Within 7/3: rounding a linear programme, by Mnich et al.",
    "aprile-2023": "Within 7/3: a round of Sherali-Adams, by Aprile et al.",
    "lokshtanov-2020": "Probably within 2: random pivots, by Lokshtanov et al.",
    "lokshtanov-2020-deterministic": "Within 2: the same, with every pivot.",
}


def epilog(examples: str, *sections: str) -> str:
    """The end of a command's help. Each example runs in an empty folder, after those above it."""
    return "\n".join([*sections, f"Examples:\n{indent(cleandoc(examples), '  ')}\n"])


def section(title: str, lines: Iterable[tuple[str, str]]) -> str:
    """Names, each with a line that explains it."""
    return f"{title}:\n" + "".join(f"  {name:16}  {text}\n" for name, text in lines)


def methods_section(names: Iterable[str]) -> str:
    return section("Methods", ((name, _METHODS[name]) for name in names))


class Command(TyperCommand):
    """Typer groups options only through Rich, which is slow to load and draws boxes."""

    def format_options(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                title = getattr(parameter, "rich_help_panel", None) or usual
                groups.setdefault(title, []).append(record)
        for title, records in groups.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=22)

    def format_epilog(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        formatter.write(f"\n{self.epilog}")  # unwrapped, so that a command can be copied
