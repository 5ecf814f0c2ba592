"""Which modules Coq proves. The translator, its tests and the planted faults all read this."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Source(NamedTuple):
    root: Path
    modules: list[str]
    guards: list[str]


KERNEL = Source(
    ROOT / "checker",
    [f"tfvs_checker.trusted.{name}" for name in ("kernel", "classes", "claim")],
    ["tfvs_checker.trusted.typed"],
)
_NOTATION = "digraph", "triangles", "family", "lemma8"
_ALGORITHMS = "algorithm1", "proposition6", "corollary5", "algorithm2", "proposition10", "theorem2"
PAPER = Source(
    ROOT / "reference",
    [f"tfvs.paper.{name}" for name in (*_NOTATION, *_ALGORITHMS)],
    ["tfvs.paper.typed", "tfvs.paper.work"],
)
# By the name of the translation in coq/build.
SOURCES = {"Source": KERNEL, "PaperSource": PAPER}
