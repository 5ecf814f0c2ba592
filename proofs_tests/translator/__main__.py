"""python -m proofs_tests.translator NAME: print the translation coq/build/NAME.v."""

import sys

from proofs_tests.proved import SOURCES
from proofs_tests.translator.modules import Refusal
from proofs_tests.translator.program import Program

if __name__ == "__main__":
    try:
        print(Program(*SOURCES[sys.argv[1]]).text)
    except Refusal as refusal:
        sys.exit(str(refusal))
