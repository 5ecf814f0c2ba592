"""Write docs/library.md from the docstrings: `python docs/write_library.py`."""

import inspect
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args, is_typeddict

import tfvs
import tfvs.strategies

PAGE = Path(__file__).with_name("library.md")
OPENING = """\
# The library

These are the public names of `tfvs`, apart from [`tfvs.paper`](paper.md#the-code). Most keywords
are the options of the command of the same name. Python's `help` describes each keyword and
attribute, and has examples. `python docs/write_library.py` generates this page.
"""


def paragraphs(value: object) -> list[str]:
    """A docstring up to its examples."""
    return (inspect.getdoc(value) or "").split(">>>")[0].strip().split("\n\n")


def line(text: str) -> str:
    return " ".join(text.split())


def markdown(paragraph: str, positional: list[str]) -> str:
    """Prose, or a list for `Args:` or `Raises:`. Of the keywords it gives only the names."""
    title, *items = re.split(r"\n {4}(?=\S)", paragraph)
    if not items:
        return line(paragraph)
    texts = dict(line(item).split(": ", 1) for item in items)
    if title == "Raises:":
        return "\n".join(f"- Raises `{name}`: {text}" for name, text in texts.items())
    lines = [f"- `{name}`: {texts.pop(name)}" for name in positional]
    keywords = [f"`{name}`" for names in texts for name in names.split(", ")]
    keywords = ["those of `read`" if name == "`**options`" else name for name in keywords]
    return "\n".join([*lines, f"- Keywords: {', '.join(keywords)}."])


def function_section(function: Callable[..., object]) -> str:
    parameters = inspect.signature(function).parameters.values()
    positional = [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    shown = [*positional, "..."] if len(positional) < len(parameters) else positional
    heading = f"## `{function.__name__}({', '.join(shown)})`"
    return "\n\n".join([heading, *(markdown(each, positional) for each in paragraphs(function))])


def own_members(kind: type) -> list[str]:
    """The public attributes and methods that a class does not inherit from a public one."""
    names = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    public = [base for base in kind.__mro__[1:] if base.__name__ in tfvs.__all__]
    inherited = {name for base in public for name in inspect.get_annotations(base)}
    found = {name: name for name in names if name not in inherited}
    own = [base for base in kind.__mro__ if base not in public and "tfvs" in base.__module__]
    for name, value in (item for base in reversed(own) for item in vars(base).items()):
        if isinstance(value, classmethod) or inspect.isfunction(value):
            found[name] = f"{name}()"
        else:
            found[name] = name
    return [shown for name, shown in found.items() if not name.startswith("_")]


def item(name: str, value: object) -> str:
    if choices := get_args(value):
        return f"- `{name}` is one of " + ", ".join(f'`"{choice}"`' for choice in choices) + "."
    text = f"- `{name}`: {line(paragraphs(value)[0])}"
    if inspect.isclass(value) and not is_typeddict(value) and (members := own_members(value)):
        text += " It has " + ", ".join(f"`{member}`" for member in members) + "."
    return text


def page() -> str:
    sections, types, errors = [], [], []
    for name in tfvs.__all__:
        value = getattr(tfvs, name)
        if inspect.isfunction(value):
            sections.append(function_section(value))
        elif inspect.isclass(value) and issubclass(value, Exception):
            errors.append(item(name, value))
        else:
            types.append(item(name, value))
    strategies = [item(name, getattr(tfvs.strategies, name)) for name in tfvs.strategies.__all__]
    lists = {"Types": types, "Errors": errors, "`tfvs.strategies`, for Hypothesis": strategies}
    sections += [f"## {title}\n\n" + "\n".join(items) for title, items in lists.items()]
    return OPENING + "".join(f"\n{section}\n" for section in sections)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
