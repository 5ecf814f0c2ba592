"""Tables and a plot from the results of run.py: `report.py RESULTS.jsonl`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure
from peers import PEERS

from tfvs.views import pictures

# The headline is a mean over these real tournaments. They are the ones that we close and that take
# the best peer seconds. The list is fixed, so that it does not turn on the times of one run.
HARD = (
    "mylaps-race-n102",
    "countries-2015-n117",
    "tour-de-france-2013-n177",
    "universities-2015-n208",
    "movehub-cities-n216-ties",
    "web-nations-n242",
    "tabletennis-men-2017-n692-ties",
    "boardgames-all-weeks-n885-ties",
    "tabletennis-men-2011-n1073",
    "boardgames-83-weeks-n2048",
)
NOTICEABLE = 0.3  # seconds, below which a ratio of times says little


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
    check_MB: int = 0
    failed: bool = False

    @property
    def solved(self) -> bool:
        return self.weight == self.lower_bound

    @property
    def total(self) -> float:
        return self.seconds + self.check

    @property
    def ratio(self) -> str:
        return f"{float(Fraction(self.weight) / Fraction(self.lower_bound)):.3f}"


def table(*rows: list[str]) -> Iterator[str]:
    for cells in rows[0], ["---", *["--:"] * (len(rows[0]) - 1)], *rows[1:]:
        yield f"| {' | '.join(cells)} |"
    yield ""


def short(seconds: float) -> str:
    return f"{seconds:.2g}" if seconds < 10 else f"{seconds:.0f}"


def matches(rows: list[Row], section: str) -> list[tuple[Row, Row]]:
    """Each run of `exact` with the best peer's. If none finished, that counts as the limit."""
    pairs = []
    for ours in (row for row in rows if (row.section, row.solver) == (section, "exact")):
        peers = [
            r for r in rows if (r.section, r.name) == (section, ours.name) and r.solver in PEERS
        ]
        if len({each.weight for each in (ours, *peers) if each.solved}) > 1:
            sys.exit(f"the solvers disagree on {ours.name}")
        nobody = replace(peers[0], solver="none", seconds=peers[0].limit)
        finished = (peer for peer in peers if peer.solved)
        pairs.append((ours, min(finished, key=lambda peer: peer.seconds, default=nobody)))
    return pairs


def comparison(pairs: list[tuple[Row, Row]], shuffled: dict[str, str]) -> Iterator[str]:
    closed = [(ours, peer) for ours, peer in pairs if ours.solved]
    yield from table(
        ["instance", "optimum", "`exact`", "shuffled", "check", "MB", "with check", "best peer"],
        *(
            [
                *(ours.name, ours.weight, short(ours.seconds), shuffled.get(ours.name, "")),
                *(short(ours.check), str(ours.MB), str(ours.check_MB)),
                f"{peer.solver} {short(peer.seconds)}",
            ]
            for ours, peer in closed
        ),
    )
    by_peers = sum(peer.solved for _, peer in pairs)
    yield f"Of {len(pairs)}, `exact` closes {len(closed)} and some peer {by_peers}."
    if hard := [peer.seconds / ours.total for ours, peer in closed if ours.name in HARD]:
        yield (
            f"On the {len(hard)} hard ones, solving and checking together are "
            f"{geometric_mean(hard):.1f} times as fast as the best peer."
        )
    slow = [(o.total / p.seconds, o.name) for o, p in pairs if p.solved and o.total > NOTICEABLE]
    if slow:
        ratio, name = max(slow)
        yield f"Past {NOTICEABLE} s, they take at most {ratio:.1f} times as long, on {name}."
    yield ""


def since_baseline(rows: list[Row], section: str) -> Iterator[str]:
    """Solving and checking together, beside an earlier release."""
    solved = {(row.name, row.solver): row for row in rows if row.section == section and row.solved}
    pairs = [
        (row, solved[name, "baseline"])
        for (name, solver), row in solved.items()
        if solver == "exact" and (name, "baseline") in solved
    ]
    pairs = [(new, old) for new, old in pairs if max(new.total, old.total) > NOTICEABLE]
    if not pairs:
        return
    yield from table(
        [section, "seconds", "baseline", "ratio", "MB", "kB", "baseline kB"],
        *(
            [
                *(new.name, short(new.total), short(old.total), f"{new.total / old.total:.2f}"),
                *(str(new.check_MB), str(new.bytes // 1000), str(old.bytes // 1000)),
            ]
            for new, old in pairs
        ),
    )
    mean = geometric_mean(new.total / old.total for new, old in pairs)
    yield f"On average these take {mean:.2f} times as long as with the baseline."
    yield ""


def report(rows: list[Row]) -> Iterator[str]:
    shuffled = {row.name: short(row.seconds) for row in rows if row.section == "shuffled"}
    for section in "folder", "families":
        if pairs := matches(rows, section):
            yield from comparison(pairs, shuffled)
    for section in "folder", "weighted", "families", "larger":
        yield from since_baseline(rows, section)
    yield from table(
        ["instance", "method", "weight", "bound", "ratio", "seconds", "check", "MB", "with check"],
        *(
            [
                *(row.name, row.solver, row.weight, row.lower_bound, row.ratio),
                *(short(row.seconds), short(row.check), str(row.MB), str(row.check_MB)),
            ]
            for row in rows
            if row.weight and not row.solved
        ),
    )
    yield from (f"{row.solver} failed on {row.name}." for row in rows if row.failed)


def plot(pairs: list[tuple[Row, Row]], file: Path) -> None:
    figure = Figure((6, 3.6))
    axes = figure.add_subplot(xscale="log", xlabel="seconds", ylabel="instances solved")
    for label, runs in zip(
        ("tfvs, with its check", "best peer"), zip(*pairs, strict=True), strict=True
    ):
        times = sorted(run.total for run in runs if run.solved)
        counts = [*range(1, len(times) + 1), len(times)]
        axes.step([*times, pairs[0][0].limit], counts, where="post", label=label)
    axes.legend(frameon=False)
    axes.locator_params("y", integer=True)
    axes.xaxis.set_major_formatter("{x:g}")
    pictures.save(figure, str(file))


if __name__ == "__main__":
    results = Path(sys.argv[1])
    found = [Row(**json.loads(line)) for line in results.read_text().splitlines()]
    print(*report(found), sep="\n")
    plot(matches(found, "folder") or matches(found, "families"), results.with_name("benchmark.svg"))
