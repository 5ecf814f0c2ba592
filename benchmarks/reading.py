"""`make bench-reading`: reading from 1 MB to 100 MB, refusals under a 1 GB cap, and start-up."""

import gzip
import io
import lzma
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from math import isqrt
from pathlib import Path
from random import Random
from statistics import median

from tfvs_checker.conformance.families import generate
from tfvs_checker.formats.convert import WRITERS
from tfvs_checker.formats.files import write_text
from tfvs_checker.trusted.instance import MAX_NODES
from tfvs_checker.trusted.numbers import number_text

READ = """import sys, time, tfvs
start = time.process_time()
tfvs.read(sys.argv[1])
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(f"{time.process_time() - start:.2g} s, {int(peak) * 1024 // 10**6} MB")"""
# About how many bytes each format spends on 100 cells of the matrix.
DENSITY = {"pace": 240, "json": 850, "arcs": 480, "matrix": 200, "digraph6": 17, "gentourng": 50}


def over_limit() -> Iterator[tuple[str, bytes]]:
    yield "a header of 10⁹ nodes", b"1000000000 0 0\n"
    yield "the weight 1e999999999", b"1 0 10\n1e999999999\n"
    yield "JSON nested a million deep", b'{"arcs": ' + b"[" * 10**6
    yield "a gzip bomb of 10 GB", gzip.compress(b"0 " * 5 * 10**6) * 1000
    yield "an xz bomb of 10 GB", lzma.compress(b"0 " * 5 * 10**6) * 1000
    weights = "".join(f"1/{number_text(10**999 + i)}\n" for i in range(5000))
    yield "5,000 denominators of 1,000 digits", f"5000 0 10\n{weights}".encode()
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 4 * 10**8)
    yield "an xlsx bomb of 400 MB", packed.getvalue()
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    bomb = f'<!DOCTYPE g [<!ENTITY e0 "a">{entities}]><graphml>&e10;</graphml>'
    yield "a GraphML bomb of 10 GB", bomb.encode()


def season(games: int) -> Iterator[str]:
    """Results among 100 teams, in nine columns."""
    random = Random(0)
    yield "date,home_team,away_team,home_score,away_score,tournament,city,country,neutral\n"
    for game in range(games):
        home, away = random.sample(range(100), 2)
        date = f"{1900 + game // 500}-{game % 12 + 1:02}-{game % 28 + 1:02}"
        score = f"{random.randrange(6)},{random.randrange(5)}"
        yield f'{date},Team {home},Team {away},{score},Cup,"City {home}, North",Land {home},FALSE\n'


def cost(file: Path) -> str:
    return subprocess.check_output([sys.executable, "-c", READ, file], text=True).strip()


def solve(file: Path) -> tuple[int, float]:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = spent()
    words = [sys.executable, "-m", "tfvs", "solve", str(file)]
    code = subprocess.run(words, capture_output=True, preexec_fn=cap).returncode
    return code, spent() - start


def main(file: Path) -> None:
    print("| format | 1 MB | 10 MB | 100 MB |\n| --- | --: | --: | --: |")
    for format, density in DENSITY.items():
        cells = []
        for size in 10**6, 10**7, 10**8:
            n = min(isqrt(100 * size // density), MAX_NODES)
            write_text(file, WRITERS[format](generate("random", n, "unit", False, Random(0))))
            megabytes = f"{file.stat().st_size / 10**6:.2g}".replace("1e+02", "100")
            cells.append(f"{cost(file)} (file {megabytes})")
        print(f"| {format} | {' | '.join(cells)} |")
    write_text(file, season(50_000))
    print(f"\nA season of 50,000 games in nine columns: {cost(file)}.")
    print("\n| input | exit | seconds |\n| --- | --: | --: |")
    for name, content in over_limit():
        file.write_bytes(content)
        print("| {} | {} | {:.2f} |".format(name, *solve(file)))
    write_text(file, WRITERS["pace"](generate("random", 15, "unit", False, Random(0))))
    print(
        f"| a random 15 nodes, median of 21 | 0 | {median(solve(file)[1] for _ in range(21)):.2f} |"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "instance"))
