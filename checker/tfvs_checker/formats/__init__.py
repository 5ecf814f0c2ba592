"""Reading and writing files, with the standard library alone. docs/formats.md is the manual.

`detect` reads an instance in any format, and `convert` writes one.
"""
