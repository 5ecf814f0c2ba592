"""`make bench-explain FOLDER=...`: `tfvs.explain` beside one solve, on a folder of PACE files."""

import sys
from itertools import pairwise
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from time import process_time

import tfvs
import tfvs.classifying
import tfvs.engine.linear.branching  # so that no file pays for loading HiGHS

SECONDS = 60


def main(folder: str) -> None:
    print("| instance | always | sometimes | never | undecided | solve | explain | check | page |")
    print("| --- |" + " --: |" * 8)
    times = []
    for file in sorted(Path(folder).glob("*.gr"), key=lambda file: file.stat().st_size):
        instance, clock = tfvs.read(file), [process_time()]
        tfvs.solve(instance, any_digraph=True, check=False)
        clock.append(process_time())
        found = tfvs.explain(instance, check=False)
        clock.append(process_time())
        if not tfvs.check(instance, found):
            sys.exit(f"the proof for {file.name} was not verified")
        clock.append(process_time())
        solve, explain, check = (b - a for a, b in pairwise(clock))
        with TemporaryDirectory() as scratch:
            found.save(page := Path(scratch, "page.html"))
            size = f"{page.stat().st_size // 1000} kB"
        counts = map(len, (found.always, found.sometimes, found.never, found.undecided))
        cells = file.stem, *counts, f"{solve:.3f}", f"{explain:.3f}", f"{check:.2f}", size
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        if not found.undecided and explain <= SECONDS:
            times.append((solve, explain))
    print(
        f"\n{len(times)} settled within {SECONDS} s. explain takes "
        f"{mean(explain / solve for solve, explain in times):.1f} times one solve on average, and "
        f"{sum(t[1] for t in times) / sum(t[0] for t in times):.1f} times in total."
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
