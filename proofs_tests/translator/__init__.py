"""Translate a subset of typed Python into Coq. docs/proof.md states the subset.

This package and coq/Python.v are trusted. They promise one thing: if a Python function returns on
arguments of its annotated types, then, with enough fuel, its translation returns the same value.
All that might break the promise is refused, with its file and line.

Read `kinds`, `modules`, `primitives`, `expressions`, `statements` and `program`, in that order.
"""
