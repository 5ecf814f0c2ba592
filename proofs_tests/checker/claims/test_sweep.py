import json
import logging
import os
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from proofs_tests.support import ROOT
from tfvs.views.ledger_subject import Reference
from tfvs_checker.claims.sweep import sweep
from tfvs_checker.claims.workers import processes
from tfvs_checker.trusted.errors import LimitReached


@pytest.fixture
def gentourng(tmp_path, monkeypatch):
    """A stand-in, so that the tests need no nauty: it deals out a saved output of the real one.

    Like the real one, it ignores the class below 6 nodes.
    """
    script = tmp_path / "nauty-gentourng"
    sample = ROOT / "proofs_tests/samples/gentourng-$2.txt"
    script.write_text(f'#!/bin/sh\nawk "$2 < 6 || NR % ${{3#*/}} == ${{3%/*}}" "{sample}"\n')
    script.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(
    ("n", "total", "found"),
    [
        (3, 2, "1 are in 𝒯3, and 2 are 𝒯7-free."),
        (4, 4, "4 are 𝒯7-free."),
        (5, 12, "3 are in 𝒯5, and 12 are 𝒯7-free."),
        (6, 56, "56 are 𝒯7-free."),
    ],
)
def test_a_small_sweep_counts_each_tournament_once(cli, request, real, n, total, found):
    if not real:
        request.getfixturevalue("gentourng")
    elif not (shutil.which("nauty-gentourng") or shutil.which("gentourng")):
        pytest.skip("nauty is not installed")
    result = cli(f"claims --sweep {n} --classes 7 --jobs 1 --json")
    counts = result.json["claims"][0]
    assert result.code == 0
    assert (counts["scope"], counts["statement"]) == (
        f"All {total} tournaments on {n} nodes.",
        found,
    )


def test_a_sweep_resumes(cli, gentourng):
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


def test_a_sweep_names_a_witness(monkeypatch, gentourng):
    monkeypatch.setattr(sys.modules["tfvs.paper.algorithm1"], "prefix_length", lambda *_: 0)
    with ThreadPoolExecutor(1) as executor:
        outcomes = sweep(Reference(), "", 6, 2, None, executor.submit, len)
    assert any(each.problem and each.problem.startswith("Theorem 4: ") for each in outcomes)


def test_leaving_a_sweep_ends_its_processes():
    with processes(1) as submit:
        tasks = [submit(signal.pause) for _ in range(3)]
    assert [type(task.exception()) for task in tasks] == [BrokenProcessPool] * 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_sweep_is_undecided(cli, gentourng, monkeypatch, number):
    monkeypatch.setattr("tfvs_checker.claims.sweep.sleep", lambda _: signal.raise_signal(number))
    result = cli("claims --sweep 6 --jobs 1")
    assert (result.code, result.out, result.err) == (3, "", "undecided: interrupted\n")


def test_a_process_that_dies_is_undecided():
    with pytest.raises(LimitReached, match="was killed"), processes(1) as submit:
        submit(partial(os._exit, 1)).result()


@pytest.fixture
def cluster(gentourng, caplog):
    """A cluster in this process. The test fails if Dask logs a traceback, on either side."""
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    logger = logging.getLogger("distributed")
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        logger.addHandler(caplog.handler)
        yield cluster
        logger.removeHandler(caplog.handler)
    records = [*caplog.get_records("call"), *caplog.records]
    assert [record.getMessage() for record in records if record.exc_info] == []


def test_a_dask_cluster(cli, cluster):
    result = cli("claims --sweep 6 --classes 3 --dask", cluster.scheduler_address)
    assert (result.code, result.err) == (0, "")
    assert "All 56 tournaments" in result.out


def test_a_dask_sweep_that_stops_early_closes_quietly(cli, cluster):
    result = cli("claims --sweep 6 --classes 900 --state no/s --dask", cluster.scheduler_address)
    assert (result.code, result.err) == (2, "error: no/s: No such file or directory\n")


def test_a_task_that_the_cluster_drops_is_undecided(cli, cluster, monkeypatch):
    def dropped(client, *arguments, submit=Client.submit, **options):
        future = submit(client, *arguments, **options)
        future.cancel()
        return future

    monkeypatch.setattr(Client, "submit", dropped)
    result = cli("claims --sweep 3 --dask", cluster.scheduler_address)
    assert result.code == 3
    assert result.err.startswith("undecided: the Dask cluster dropped a task")
