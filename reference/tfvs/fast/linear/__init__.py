"""The second prover: linear programmes, cuts and branching, written down as a deduction.

r(v) is 1 if node v is removed. HiGHS solves in floats, and what it returns is only a hint: every
fact is derived in integers. `branching` is the entry point, and loads HiGHS and NumPy.
"""
