"""Tables and a plot from the results of run.py: `report.py RESULTS.jsonl`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from contestants import PEERS
from matplotlib.figure import Figure

from tfvs.views import pictures


@dataclass(frozen=True)
class Row:
    section: str
    name: str
    solver: str
    limit: float
    seconds: float = 0
    weight: str = ""
    lower_bound: str = "?"
    check: float = 0
    bytes: int = 0
    MB: int = 0
    failed: bool = False

    @property
    def solved(self) -> bool:
        return self.weight == self.lower_bound

    @property
    def cost(self) -> float:
        """A run that does not finish counts as its limit."""
        return min(self.seconds, self.limit) if self.solved else self.limit

    @property
    def cell(self) -> str:
        if self.solved:
            return (
                f"{self.seconds:.2g} ({self.MB})"
                if self.seconds < 10
                else f"{self.seconds:.0f} ({self.MB})"
            )
        return "failed" if self.failed else "–"


def table(*rows: list[str]) -> Iterator[str]:
    for cells in rows[0], ["---", *["--:"] * (len(rows[0]) - 1)], *rows[1:]:
        yield f"| {' | '.join(cells)} |"
    yield ""


def proof(row: Row) -> list[str]:
    return [f"{row.check:.2g}", f"{-(-row.bytes // 1000):,}"]


def report(rows: list[Row], plot: Path) -> Iterator[str]:
    at = {(row.section, row.name, row.solver): row for row in rows}
    for section in "folder", "families":
        ours = [row for row in rows if (row.section, row.solver) == (section, "exact")]
        lines, gains, losses = [], [], []
        for row in ours:
            peers = [at[section, row.name, peer] for peer in PEERS]
            if len({each.weight for each in (row, *peers) if each.solved}) > 1:
                yield f"**The solvers disagree on {row.name}.**"
            best = min(peer.cost for peer in peers)
            if best > 1:
                gains.append(best / min(row.cost, peers[0].limit))
            if row.cost > 1 and any(peer.solved for peer in peers):
                losses.append((row.cost / best, row.name))
            shuffled = at.get(("shuffled", row.name, "exact"))
            cells = [row.name, row.weight if row.solved else "open", row.cell, *proof(row)]
            cells += [f"{shuffled.seconds:.2g}" if shuffled else ""] * (section == "folder")
            wins = [peer.solved and peer.cost == best < row.cost for peer in peers]
            lines.append(
                cells + [f"**{p.cell}**" if w else p.cell for p, w in zip(peers, wins, strict=True)]
            )
        if ours:
            header = ["instance", "optimum", "`exact`", "check", "kB"]
            yield from table([*header, *["shuffled"] * (section == "folder"), *PEERS], *lines)
        if gains:
            yield (
                f"On the {len(gains)} instances where the best peer needs over 1 s, `exact` is "
                f"{geometric_mean(gains):.1f} times as fast, as a geometric mean.\n"
            )
        if losses:
            yield (
                "Where `exact` needs over 1 s, its time is at most {:.1f} times the best peer's, "
                "on {}.\n".format(*max(losses))
            )
    for solver in "auto", "fast":
        lines = [
            [
                *(row.name, row.weight, row.lower_bound),
                f"{float(Fraction(row.weight) / Fraction(row.lower_bound)):.3f}",
                *(f"{row.seconds:.1f} ({row.MB})", *proof(row)),
            ]
            for row in rows
            if row.solver == solver and row.weight and not row.solved
        ]
        if lines:
            yield from table(
                ["instance", "weight", "bound", "ratio", f"`{solver}`", "check", "kB"], *lines
            )
    _plot([row for row in rows if row.section == "folder"] or rows, plot)


def _plot(rows: list[Row], file: Path) -> None:
    figure = Figure((6, 3.6))
    axes = figure.add_subplot(xscale="log", xlabel="seconds", ylabel="instances solved")
    for solver in "exact", *PEERS:
        times = sorted(r.seconds for r in rows if r.solver == solver and r.solved)
        counts = [*range(1, len(times) + 1), len(times)]
        label = "tfvs" if solver == "exact" else solver
        axes.step([*times, rows[0].limit], counts, where="post", label=label)
    axes.legend(frameon=False)
    axes.locator_params("y", integer=True)
    axes.xaxis.set_major_formatter("{x:g}")
    pictures.save(figure, str(file))


if __name__ == "__main__":
    results = Path(sys.argv[1])
    found = [Row(**json.loads(line)) for line in results.read_text().splitlines()]
    print(*report(found, results.with_name("benchmark.svg")), sep="\n")
