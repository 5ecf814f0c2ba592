"""The paper's guarantees at real size, on bitsets and integer weights.

Nothing here is trusted: every bound comes with a proof that the checker's kernel verifies.
`methods` is the entry point, and docs/engine.md explains the methods.
"""

__all__: list[str] = []
