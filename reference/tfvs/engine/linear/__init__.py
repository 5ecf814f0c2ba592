"""The second prover: branch and cut, written down as a deduction.

r(v) is 1 if node v is removed. HiGHS solves in floats, and what it returns is only a hint: every
fact is derived in integers. `branching` is the entry point, and loads HiGHS and NumPy. It sets a
target, and `refutation` shows that no set is lighter, with one module for each technique. Every
number that was chosen by measurement is in `tuning`.
"""
