"""A copy of the proofs and of what they prove, in which a fault may be planted."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_tests.proved import ROOT

FOLDERS = "checker", "reference/tfvs/paper", "proofs_tests/coq", "proofs_tests/translator"


@contextmanager
def proof_copy(target):
    """The copy's folder. Run `make proofs` first, so that only what changes is built again."""
    with TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in FOLDERS:
            shutil.copytree(ROOT / part, copy / part)
        shutil.copy2(ROOT / "proofs_tests/proved.py", copy / "proofs_tests")
        if place := broken_proof(copy, target):
            sys.exit(f"{place} fails as it is")
        yield copy


def broken_proof(copy, target):
    """The first proof that fails, if one does. A refusal by the translator would show nothing."""
    command = ["make", "--silent", "-C", copy / "proofs_tests/coq", target]
    result = subprocess.run(command, capture_output=True, text=True, timeout=900)
    if not result.returncode:
        return None
    if not (place := re.search(r'File "./(\w+\.v)", line (\d+)', result.stderr)):
        sys.exit(result.stderr)
    return f"{place[1]}:{place[2]}"
