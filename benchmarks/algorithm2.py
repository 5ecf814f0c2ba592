"""`make bench-paper FOLDER=...`: what Algorithm 2 does on the PACE files of a folder.

It prints the table of docs/paper.md, and the longest CPU time of each method and of the referee.
"""

import sys
from collections import defaultdict
from pathlib import Path
from time import process_time
from typing import Literal

import tfvs

KS = 2, 3, 4
RUNS: list[tuple[Literal["paper", "modified"], int]] = [("paper", k) for k in KS]
RUNS += [("modified", 2), ("modified", 3)]


def cell(found: tfvs.Solution, best: tfvs.Solution) -> str:
    """Charges, the residual's nodes and clique number, and the ratio to the best lower bound."""
    trace = found.trace
    assert trace is not None
    ratio = found.weight / best.lower_bound if found.weight else 1
    shown = f"{float(ratio):.2f}" if best.optimal else f"≤{-(-100 * ratio // 1) / 100:.2f}"
    return f"{len(trace['charges'])}, {len(trace['residual'])}, {len(trace['clique'])}, {shown}"


def main(folder: str) -> None:
    instances = {path.stem: tfvs.read(path) for path in Path(folder).glob("*.gr")}
    seconds = defaultdict(list)
    print(f"| tournament | {' | '.join(f'k = {k}' for k in KS)} |")
    print("| --- |" + " --- |" * len(KS))
    for name in sorted(instances, key=lambda name: (len(instances[name].nodes), name)):
        instance, runs = instances[name], {}
        try:
            for method, k in RUNS:
                started = process_time()
                runs[method, k] = tfvs.solve(instance, method=method, k=k)
                solved = process_time()
                report = tfvs.check(instance, runs[method, k], algorithm=method, k=k)
                if not report:
                    raise SystemExit(f"{name}, {method} at k = {k}: {report}")
                seconds[f"{method} at k = {k}"].append((solved - started, name))
                seconds["the referee"].append((process_time() - solved, name))
        except tfvs.NotQuasiTransitive:
            continue
        best = tfvs.solve(instance)
        print(f"| {name} | {' | '.join(cell(runs['paper', k], best) for k in KS)} |", flush=True)
    for what, times in seconds.items():
        longest, name = max(times)
        print(f"{what}: at most {longest:.1f} s, on {name}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit("give FOLDER, a folder of PACE files such as benchmarks/real.py writes")
    main(sys.argv[1])
