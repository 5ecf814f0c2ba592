"""python benchmarks/kernels.py INSTANCES CERTIFICATES: the two kernels' times, as a table.

Each NAME.gr in the first folder needs a NAME.json in the second, which may be compressed. Run
`make proofs` first, so that building the proved kernel is not timed.
"""

import resource
import subprocess
import sys
from pathlib import Path

PYTHON_KERNEL = ["-m", "tfvs_checker"]
PROVED_KERNEL = [str(Path(__file__).parent.parent / "proofs_tests" / "coq" / "check.py")]


def seconds(kernel: list[str], instance: Path, certificate: Path) -> float:
    """The processor time of a whole command. It stops the benchmark unless it verifies."""
    start = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, *kernel, str(instance), str(certificate)]
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode:
        sys.exit(f"{' '.join(command)}\n{result.stdout}")
    end = resource.getrusage(resource.RUSAGE_CHILDREN)
    return end.ru_utime + end.ru_stime - start.ru_utime - start.ru_stime


def main(instances: Path, certificates: Path) -> None:
    print("| instance | certificate, kB | Python kernel, s | proved kernel, s |")
    print("| --- | --: | --: | --: |")
    for instance in sorted(instances.glob("*.gr")):
        if not (found := sorted(certificates.glob(f"{instance.stem}.json*"))):
            sys.exit(f"{certificates} has no certificate for {instance.name}")
        python, proved = (seconds(k, instance, found[0]) for k in (PYTHON_KERNEL, PROVED_KERNEL))
        size = found[0].stat().st_size / 1000
        print(f"| {instance.stem} | {size:,.1f} | {python:.1f} | {proved:.1f} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
