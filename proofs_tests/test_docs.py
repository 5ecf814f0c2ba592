"""The manual is true: its examples run, and its links, commands and options exist."""

import re
import runpy
import shlex
import shutil
import tomllib

import pytest

import tfvs.cli
from proofs_tests.manual import PAGES, RUNNABLE, Block, blocks, examples, prose, run
from proofs_tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
TOOLS = "", "c++"


@pytest.mark.parametrize(
    ("page", "tool"),
    [pytest.param(p, t, id=f"{p.name} {t}") for p in PAGES for t in TOOLS if examples(p, t)],
)
def test_the_examples_run_and_print_all_that_is_shown(page, tool, tmp_path):
    if tool and not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    run(examples(page, tool), tmp_path)


@pytest.mark.parametrize("text", ["$ seq 2\n1\n", "$ seq 1 >&2\n", "$ false\n"])
def test_a_transcript_fails_if_it_hides_a_line_or_an_exit_code(text, tmp_path):
    with pytest.raises(AssertionError):
        run([Block("console", "", text)], tmp_path)


def test_no_block_escapes_by_its_mark():
    for page in PAGES:
        assert "```" not in prose(page), page.name
        for block in blocks(page):
            assert block.kind in (*RUNNABLE, "text"), page.name
            assert block.needs in TOOLS, page.name


def quoted(page):
    """What a page shows without running it: its spans of code, and the lines of `text` blocks."""
    spans = [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose(page))]
    texts = [b.text for b in blocks(page) if b.kind == "text" and "─" not in b.text]  # no picture
    lines = [line.split("#")[0].strip() for text in texts for line in text.splitlines()]
    assert all(line.startswith(("make ", "pip ", "sudo apt-get ", "python")) for line in lines)
    return spans + lines


def test_the_commands_that_are_only_quoted_exist(cli):
    """Running them would install, build or measure. .ci/run does run the README's."""
    helps = {name: cli(f"{name} --help").out for name in tfvs.cli._COMMANDS}
    helps["COMMAND"] = cli("--help").out + "".join(helps.values())
    options = {name: set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", t)) for name, t in helps.items()}
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    coq = re.findall(r"^PACKAGES := (.*)", (ROOT / "proofs_tests/coq/Makefile").read_text(), re.M)
    installs = {".", *(f".[{extra}]" for extra in PROJECT["project"]["optional-dependencies"])}
    for page in PAGES:
        for text in quoted(page):
            words = text.split(" -- ")[0].split()
            flags = {word for word in words if re.fullmatch(r"--[\w-]+|-[a-z]", word)}
            match words:
                case ["tfvs", name, *_] if not name.startswith("-"):
                    assert flags <= options[name], (page.name, text)
                case [name, *_] if name in options or name == "tfvs" or name in flags:
                    assert flags <= options.get(name, options["COMMAND"]), (page.name, text)
                case ["make", target, *_]:
                    assert target in targets, (page.name, text)
                case ["pip", "install", what]:
                    assert shlex.split(what)[0] in installs, (page.name, text)
                case ["sudo", "apt-get", "install", *packages]:
                    assert [" ".join(packages)] == coq, (page.name, text)
                case ["python" | "python3", script, *_] if script != "-m":
                    assert (ROOT / script).exists(), (page.name, text)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere_and_reach_every_page():
    reached = set()
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https://)([^)#]*)#?([^)]*)\)", prose(page)):
            file = (page.parent / target).resolve() if target else page
            assert file.exists(), (page.name, target)
            assert not anchor or anchor in anchors(file), (page.name, target, anchor)
            reached.add(file)
    assert reached >= {*PAGES, *(ROOT / "docs/images").iterdir()}


def test_the_pages_that_the_source_names_exist():
    sources = [ROOT / "Makefile", ROOT / "pyproject.toml"]
    for folder in "reference", "checker", "proofs_tests", "examples", "benchmarks":
        for pattern in "*.py", "*.v", "*.cpp", "Makefile":
            sources += (ROOT / folder).rglob(pattern)
    for source in sources:
        for name, anchor in re.findall(r"(docs/\w+\.md)#?([\w-]*)", source.read_text("utf-8")):
            assert (ROOT / name).exists(), (source, name)
            assert not anchor or anchor in anchors(ROOT / name), (source, anchor)


def test_the_theorems_that_the_pages_name_are_in_coq():
    main = "".join(f.read_text("utf-8") for f in (ROOT / "proofs_tests/coq").glob("*Main.v"))
    pattern = r"`((?:theorem|corollary|proposition|lemma)\w+|\w+_sound)`"
    named = {name for page in PAGES for name in re.findall(pattern, prose(page))}
    assert len(named) > 11 and named <= set(re.findall(r"^Theorem (\w+)", main, re.MULTILINE))


def test_the_picture_shows_the_layers_that_are_enforced():
    header, *lines = blocks(ROOT / "docs/architecture.md")[0].text.splitlines()
    assert header.split() == PROJECT["tool"]["importlinter"]["root_packages"]
    edge = header.index("tfvs_checker")
    columns = {"tfvs": slice(edge), "tfvs_checker": slice(edge, None)}
    for contract in PROJECT["tool"]["importlinter"]["contracts"]:
        if column := columns.pop(contract.get("containers", [""])[0], None):
            layers = [set(re.findall(r"\w+", layer)) for layer in contract["layers"]]
            layers.remove({"__main__"})
            names = set().union(*layers)
            drawn = [names.intersection(re.findall(r"\w+", line[column])) for line in lines]
            assert [layer for layer in drawn if layer] == layers
    assert not columns


def test_the_reference_of_the_library_is_current():
    page = runpy.run_path(str(ROOT / "docs/write_library.py"))["page"]()
    assert (ROOT / "docs/library.md").read_text("utf-8") == page, "run python docs/write_library.py"
