"""All that a verdict trusts once the files are read. It imports nothing else of ours.

Read it in this order:

- `instance` and `certificate`: the two things that are compared, built on `numbers`, `rows` and
  `errors`.
- `kernel`, `classes` and `claim`: does the certificate prove its claim? Coq proves these three.
  `typed` tests the types of their inputs, and `rejection` has their exceptions.
- `judge` and `report`: from the kernel's bounds to a verdict, with a short cycle from `cycles`.
- `audit`: further tests on a recorded run of the paper's algorithm, which can only reject.
- `oracle`: bounds from Z3. Only a verdict whose basis is "z3" rests on it.
"""
