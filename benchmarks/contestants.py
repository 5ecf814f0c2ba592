"""One solver on one PACE file, in a process of its own: `contestants.py SOLVER FILE SECONDS`.

The clock covers reading the file, building the model and solving, and no imports. For tfvs it
uses public names alone, so that an earlier release can run it too.
"""

import json
import os
import resource
import sys
import tempfile
from importlib import import_module
from inspect import signature
from time import perf_counter
from typing import Any

import tfvs

METHODS = "exact", "auto", "fast"


def by_peer(peer: str, file: str) -> dict[str, object]:
    from peers import PEERS, optimum

    import_module(PEERS[peer][0])
    print("started", flush=True)
    start = perf_counter()
    weight = str(optimum(peer, tfvs.read(file)))
    return {"seconds": perf_counter() - start, "weight": weight, "lower_bound": weight}


def by_tfvs(method: str, file: str, seconds: float) -> dict[str, object]:
    options: dict[str, Any] = {"method": method, "any_digraph": method != "fast"}
    if "check" in signature(tfvs.solve).parameters:
        options["check"] = False  # the check is timed by itself, from the saved certificate
    import_module("highspy")
    solve, check = tfvs.solve, tfvs.check
    print("started", flush=True)
    start = perf_counter()
    solution = solve(tfvs.read(file), time_limit=seconds, **options)
    found: dict[str, object] = {"seconds": perf_counter() - start, "MB": peak_megabytes()}
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "certificate.json.gz")
        solution.save_certificate(path)
        found |= {key: solution.as_json()[key] for key in ("weight", "lower_bound")}
        del solution
        start = perf_counter()
        if not check(file, certificate=path):
            raise RuntimeError("the kernel rejects our own certificate")
        found |= {"check": perf_counter() - start, "bytes": os.path.getsize(path)}
    return found | {"check_MB": peak_megabytes()}


def peak_megabytes() -> int:
    with open("/proc/self/status") as status:
        peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    return peak * 1024 // 10**6


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
    _, solver, file, limit = sys.argv
    result = by_tfvs(solver, file, float(limit)) if solver in METHODS else by_peer(solver, file)
    print(json.dumps(result))
