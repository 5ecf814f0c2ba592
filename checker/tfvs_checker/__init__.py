"""The checker. It judges feedback vertex sets, and never imports the solver.

Programs use it through `tfvs.check`, `tfvs.validate` or `python -m tfvs_checker`. The modules
here are for reading, and start with `trusted`.
"""

__all__: list[str] = []
