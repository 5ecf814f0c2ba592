"""python -m proofs_tests.translator: print the Coq translation of the files that are proved."""

import sys
from pathlib import Path

from proofs_tests.translator.modules import Refusal
from proofs_tests.translator.program import Program

CHECKER = Path(__file__).resolve().parents[2] / "checker"
PROVED = [f"tfvs_checker.trusted.{name}" for name in ("kernel", "classes", "claim")]
GUARDS = ["tfvs_checker.trusted.typed"]

if __name__ == "__main__":
    try:
        print(Program(CHECKER, PROVED, GUARDS).text)
    except Refusal as refusal:
        sys.exit(str(refusal))
