"""The rule that import-linter cannot state. The others are in pyproject.toml."""

import ast
import os
import subprocess
import sys
from pathlib import Path

from proofs_tests.support import ROOT, TRIANGLE

CHECKER = ROOT / "checker"


# Each of these wraps one library of the extra "formats", and imports it inside a function.
WRAPPERS = {"workbook": {"openpyxl", "defusedxml"}, "graphml": {"defusedxml"}, "gml": {"networkx"}}


def test_the_kernel_and_the_formats_use_the_standard_library_alone():
    package = CHECKER / "tfvs_checker"
    todo = [
        package / "trusted/kernel.py",
        package / "__main__.py",
        *(package / "formats").rglob("*.py"),
        *(CHECKER / "tfvs_importers").rglob("*.py"),
    ]
    for file in todo:
        tree = ast.parse(file.read_text())
        for node in ast.walk(tree):
            extra = () if node in tree.body else WRAPPERS.get(file.stem, ())
            if isinstance(node, ast.Import | ast.ImportFrom):
                base = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for parts in ((base + alias.name).split(".") for alias in node.names):
                    assert parts[0] in {
                        "tfvs_checker",
                        "tfvs_importers",
                        *sys.stdlib_module_names,
                        *extra,
                        "typing_extensions",  # for type checkers alone, as the next test shows
                    }, file
                    paths = (
                        CHECKER.joinpath(*p).with_suffix(".py")
                        for p in (parts, parts[:-1] or parts)
                    )
                    todo += [path for path in paths if path.exists() and path not in todo]
    assert package / "trusted/instance.py" in todo


def test_a_verdict_on_a_pace_file_loads_no_importer_and_few_lines(cli):
    assert cli("solve g --certificate c", g=TRIANGLE).code == 0
    code = (
        "import sys; from tfvs_checker.__main__ import main; assert main(['g', 'c'])[0] == 0\n"
        "for name, one in sys.modules.items(): name.startswith('tfvs') and print(one.__file__)"
    )
    bare = [sys.executable, "-S", "-c", code]  # with nothing that is installed
    environment = os.environ | {"PYTHONPATH": str(CHECKER)}
    files = subprocess.check_output(bare, env=environment, text=True).splitlines()
    assert all(Path(file).is_relative_to(CHECKER / "tfvs_checker") for file in files)
    assert 1000 < sum(len(Path(file).read_text("utf-8").splitlines()) for file in files) < 3200


def test_a_small_solve_loads_nothing_that_only_other_commands_need(cli):
    Path("g").write_text(TRIANGLE)
    words = [sys.executable, "-X", "importtime", "-m", "tfvs", "solve", "g"]
    loaded = {*subprocess.run(words, capture_output=True, text=True, check=True).stderr.split()}
    assert "tfvs.solving" in loaded
    assert not loaded & {"numpy", "rich", "z3", "tfvs.checking", "tfvs.views", "tfvs.validating"}
