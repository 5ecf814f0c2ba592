"""`make bench`: tfvs, an earlier release and the peers, one process at a time, on Linux.

Each result is appended to results.jsonl in the output folder, so a run can be resumed.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

from peers import PEERS
from report import HARD

import tfvs
from tfvs_checker.conformance.families import dressed, generate, instance_of, noisy
from tfvs_checker.enumeration import relabelled
from tfvs_checker.formats.files import write_text
from tfvs_checker.formats.pace import write_pace

SIZES = {
    "random": 50,
    "noisy-transitive": 100,
    "banded": 500,
    "cyclic": 101,
    "paley": 43,
    "vertex-cover": 180,
}
NOISY = (100, 5), (150, 2), (200, 1)  # nodes, and the percentage of arcs reversed
SPARSE = (60, 5), (100, 4), (150, 3), (300, 2)  # nodes, and arcs for each node
MARGIN = 0.5  # seconds for a peer to print its result and exit
LARGER = {"random": 100, "paley": 83}  # beyond every peer
PREFIXES = {"riddler-castles-subset-n279": 180}  # first nodes of an open instance
REPEATS = 3  # tfvs keeps the best of so many runs
BRIEF = 5  # seconds; a longer run is not repeated
OURS = "exact", "baseline"
GROWTH = 500, 1000, 2000, 5000


def families() -> Iterator[tuple[str, tfvs.Instance]]:
    for weights in "unit", "uniform":
        for family, n in SIZES.items():
            yield f"{family}-{weights}-n{n}", generate(family, n, weights, True, Random(0))
        for n, percent in NOISY:
            out = noisy(n, rng := Random(0), percent * n * (n - 1) // 200)
            yield f"noisy-{percent}%-{weights}-n{n}", dressed(out, weights, True, rng)
        for n, degree in SPARSE:
            rng, out = Random(0), [0] * n
            for u, v in (rng.sample(range(n), 2) for _ in range(n * degree)):
                out[u] |= 1 << v
            yield f"sparse-{degree}-{weights}-n{n}", dressed(out, weights, True, rng)


def plan(folder: Path | None, work: Path) -> Iterator[tuple[str, Path, str]]:
    """Each run's section, file and solver."""

    def saved(name: str, instance: tfvs.Instance) -> Path:
        write_text(path := work / f"{name}.gr", write_pace(instance))
        return path

    for file in sorted(folder.glob("*.gr"), key=lambda f: f.stat().st_size) if folder else ():
        yield from (("folder", file, solver) for solver in (*OURS, "auto", *PEERS))
        instance: tfvs.Instance = tfvs.read(file)
        n = len(instance.nodes)
        shuffled = instance_of(instance.out, instance.weights, Random(0).sample(range(n), n))
        yield "shuffled", saved(file.stem, shuffled), "exact"
        if file.stem in HARD:
            rng = Random(0)
            weights = [Fraction(rng.randint(1, 100)) for _ in range(n)]
            weighted = saved(file.stem, instance_of(instance.out, weights, range(n)))
            yield from (("weighted", weighted, solver) for solver in OURS)
        if size := PREFIXES.get(file.stem):
            first = range(size)
            prefix = instance_of(relabelled(instance.out, first), instance.weights[:size], first)
            shorter = saved(f"{file.stem}-first-{size}", prefix)
            yield from (("larger", shorter, solver) for solver in OURS)
    for name, instance in families():
        file = saved(name, instance)
        yield from (("families", file, solver) for solver in (*OURS, *PEERS))
    for family, n in LARGER.items():
        file = saved(f"{family}-n{n}", generate(family, n, "unit", True, Random(0)))
        yield from (("larger", file, solver) for solver in OURS)
    for family in "random", "noisy-transitive":
        for n in GROWTH:
            instance = generate(family, n, "uniform", True, Random(0))
            yield "growth", saved(f"{family}-n{n}", instance), "fast"


def run(python: str, solver: str, file: Path, seconds: float) -> dict[str, Any]:
    """A peer is killed at the limit. tfvs stops itself, and then has its certificate checked."""
    script = Path(__file__).with_name("contestants.py")
    words = [python, str(script), solver, str(file), str(seconds)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, bufsize=0) as process:
        if not process.stdout or not process.stdout.readline():
            sys.exit(f"{solver} cannot start: install tfvs with the extra [bench]")
        try:
            output, _ = process.communicate(timeout=seconds if solver in PEERS else 5 * seconds)
        except subprocess.TimeoutExpired:
            process.kill()
            return {}
    return {"failed": True} if process.returncode else dict(json.loads(output))


def best_run(python: str, method: str, file: Path, seconds: float) -> dict[str, Any]:
    runs = [run(python, method, file, seconds)]
    if runs[0].get("seconds", BRIEF) < BRIEF:
        runs += [run(python, method, file, seconds) for _ in range(REPEATS - 1)]
    return min(runs, key=lambda found: found.get("seconds", 0) + found.get("check", 0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="a folder of PACE files, *.gr")
    parser.add_argument("--baseline", help="the Python of an earlier release's environment")
    parser.add_argument("--out", type=Path, default=Path("build/bench"))
    parser.add_argument("--seconds", type=float, default=60, help="the limit on each run")
    parser.add_argument("--family-seconds", type=float, default=10, help="but peers on families")
    arguments = parser.parse_args()
    if arguments.folder and not any(arguments.folder.glob("*.gr")):
        parser.error(f"{arguments.folder} holds no file *.gr")
    arguments.out.mkdir(parents=True, exist_ok=True)
    (results := arguments.out / "results.jsonl").touch()
    rows = [json.loads(line) for line in results.read_text().splitlines()]
    done = {(row["section"], row["name"], row["solver"]): row for row in rows}
    for section, file, solver in plan(arguments.folder, arguments.out):
        exact = done.get(("folder", file.stem, "exact"), {})
        hopeless = section == "shuffled" and exact.get("weight") != exact.get("lower_bound")
        needless = solver == "auto" and exact.get("weight") == exact.get("lower_bound")
        absent = solver == "baseline" and not arguments.baseline
        if (section, file.stem, solver) in done or hopeless or needless or absent:
            continue
        limit = arguments.seconds
        if solver in PEERS:  # only the best peer counts, so a slower one need not finish
            limit = arguments.family_seconds if section == "families" else limit
            rivals = (done.get((section, file.stem, peer), {}) for peer in PEERS)
            limit = min(limit, *(rival.get("seconds", limit) + MARGIN for rival in rivals))
            found = run(sys.executable, solver, file, limit)
        elif solver == "baseline":
            found = best_run(arguments.baseline, "exact", file, limit)
        else:
            found = best_run(sys.executable, solver, file, limit)
        row = {"section": section, "name": file.stem, "solver": solver, "limit": limit} | found
        done[section, file.stem, solver] = row
        with results.open("a") as stream:
            print(json.dumps(row), file=stream)
        print(json.dumps(row), file=sys.stderr)
    subprocess.run([sys.executable, Path(__file__).with_name("report.py"), results], check=True)


if __name__ == "__main__":
    main()
