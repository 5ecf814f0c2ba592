"""`make bench-limits`: how soon `tfvs solve` ends after a time limit or a signal, on each shape."""

import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from random import Random
from time import perf_counter

LIMIT = 5  # seconds


def shapes(rng: Random) -> Iterator[tuple[str, int, Iterable[Sequence[int]]]]:
    def tournaments(n: int, size: int, met: float = 1) -> Iterator[Sequence[int]]:
        for first in range(0, n, size):
            for pair in combinations(range(first, first + size), 2):
                if rng.random() < met:
                    yield pair[:: rng.choice((1, -1))]

    for n in 1998, 19_980:
        yield f"{n // 3:,} triangles", n, ((v, v - v % 3 + (v + 1) % 3) for v in range(n))
    for n in 2000, 20_000:
        yield f"{n // 20:,} tournaments of 20 nodes", n, tournaments(n, 20)
    yield "200 sparse components of 100 nodes", n, tournaments(n, 100, 0.14)
    for arcs in 60_000, 200_000:
        yield f"{arcs:,} random arcs", n, (rng.sample(range(n), 2) for _ in range(arcs))
    yield "one long cycle", n, ((v, (v + 1) % n) for v in range(n))
    yield "half of a random tournament", 2000, tournaments(2000, 2000, 0.5)
    for n in 800, 2000:
        pairs = combinations(range(n), 2)
        yield (
            "a ranking, 1% reversed",
            n,
            (pair[:: -1 if rng.random() < 0.01 else 1] for pair in pairs),
        )
    for n in 300, 3000:
        yield "a random tournament", n, tournaments(n, n)


def seconds(file: Path, stop: signal.Signals | None) -> float:
    """Of the whole process, which has the limit or else gets the signal at that time."""
    words = [sys.executable, "-m", "tfvs", "solve", str(file), "--method=exact", "--any-digraph"]
    words += [] if stop else [f"--time-limit={LIMIT}"]
    start = perf_counter()
    with tempfile.TemporaryFile() as answer:
        with subprocess.Popen(words, stdout=answer, stderr=subprocess.DEVNULL) as process:
            with suppress(subprocess.TimeoutExpired):
                process.wait(LIMIT)
            if stop:
                process.send_signal(stop)
        if process.returncode not in (0, 3) or not answer.tell():
            sys.exit(f"no answer, and exit code {process.returncode}")
    return perf_counter() - start


def main() -> None:
    print(f"| shape | nodes | limit of {LIMIT} s | SIGTERM | Ctrl-C |\n| --- |", "--: | " * 4)
    with tempfile.TemporaryDirectory() as folder:
        for name, n, arcs in shapes(Random(0)):
            heads: list[set[str]] = [set() for _ in range(n)]
            for u, v in arcs:
                heads[u].add(str(v + 1))
            lines = [f"{n} {sum(map(len, heads))} 0", *(" ".join(sorted(row)) for row in heads)]
            (file := Path(folder, "instance.gr")).write_text("\n".join(lines) + "\n")
            times = (seconds(file, stop) for stop in (None, signal.SIGTERM, signal.SIGINT))
            print(f"| {name} | {n:,} |", *(f"{time:.2f} |" for time in times), flush=True)


if __name__ == "__main__":
    main()
