"""What pyproject.toml cannot say: where the version stands, and a module whose build may fail."""

import platform
import re
import sys
from glob import glob
from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import setup

SOURCES = "reference/tfvs/engine/cpp"
# Every x86-64 processor since 2008 counts bits in one instruction, and NumPy 2 needs it too.
X86 = platform.machine() == "x86_64" and sys.platform == "linux"
[VERSION] = re.findall("^version: (.+)$", Path("CITATION.cff").read_text("utf-8"), re.MULTILINE)

setup(
    version=VERSION,
    ext_modules=[
        Pybind11Extension(
            "tfvs.engine._compiled",
            [f"{SOURCES}/module.cpp"],
            depends=sorted(glob(f"{SOURCES}/*.hpp")),
            cxx_std=20,
            extra_compile_args=["-mpopcnt"] if X86 else [],
            optional=True,
        )
    ],
)
