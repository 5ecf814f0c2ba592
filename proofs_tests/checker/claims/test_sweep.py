import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import LocalCluster

from proofs_tests.support import ROOT
from tfvs.implementation import Reference
from tfvs_checker.claims.sweep import sweep


@pytest.fixture(autouse=True)
def gentourng(tmp_path, monkeypatch):
    """A stand-in, so that the tests need no nauty: it deals out a saved output of the real one."""
    script = tmp_path / "nauty-gentourng"
    sample = ROOT / "proofs_tests/samples/gentourng-6.txt"
    script.write_text(f"#!/bin/sh\nawk \"NR % ${{3#*/}} == ${{3%/*}}\" '{sample}'\n")
    script.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")


def test_a_sweep_resumes(cli):
    line = "claims --sweep 6 --classes 4 --state s.json --json"
    whole = cli(line)
    assert whole.code == 0
    assert "All 56 tournaments" in whole.out
    ((key, done),) = json.loads(Path("s.json").read_text()).items()
    del done["2"]
    assert cli(line, **{"s.json": json.dumps({key: done})}) == whole
    done["0"]["tournaments"] -= 1  # a finished class is not swept again, so the total is off
    assert cli(line, **{"s.json": json.dumps({key: done})}).code == 1
    assert cli(line.replace("4", "5")).code == 2


def test_a_sweep_names_a_witness(monkeypatch):
    monkeypatch.setattr(sys.modules["tfvs.paper.algorithm1"], "prefix_length", lambda *_: 0)
    with ThreadPoolExecutor(1) as executor:
        outcomes = sweep(Reference(), "", 6, 2, None, executor, len)
    assert any(each.problem and each.problem.startswith("Theorem 4: ") for each in outcomes)


def test_a_dask_cluster(cli):
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        result = cli("claims --sweep 6 --classes 3 --dask", cluster.scheduler_address)
    assert result.code == 0
    assert "All 56 tournaments" in result.out
