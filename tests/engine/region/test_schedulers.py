"""The cluster is this test's own: a scheduler and two workers on loopback."""

import subprocess
import sys

import numpy as np
import pytest

from engine.devices.library import find_device
from engine.errors import InputError
from engine.project.project import Project
from engine.region import blocks, schedulers
from engine.region.screening import screen
from tests.engine.region.synthetic import hindcast, save, times

distributed = pytest.importorskip("distributed")

WORKER = """
import asyncio, sys
from distributed import Worker

async def serve():
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = Worker(sys.argv[1], name=sys.argv[2], nthreads=1, **loopback)
    await (await worker).finished()

asyncio.run(serve())
"""


@pytest.fixture
def cluster():
    options = {
        "host": "127.0.0.1",
        "scheduler_port": 0,
        "protocol": "tcp",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **options) as cluster:
        yield cluster


@pytest.fixture
def workers(cluster, tmp_path):
    started = {
        name: subprocess.Popen(
            [sys.executable, "-c", WORKER, cluster.scheduler_address, name],
            cwd=tmp_path,
            stderr=subprocess.DEVNULL,
        )
        for name in ("one", "two")
    }
    try:
        cluster.wait_for_workers(2, timeout=60)
        yield started
    finally:
        for worker in started.values():
            worker.kill()
            worker.wait()


def test_losing_a_worker_mid_run_changes_nothing(cluster, workers, tmp_path, monkeypatch):
    paths = [save(hindcast(times("2020-01-01", "2021-01-01", 6)), tmp_path / "year.nc", engine="scipy")]
    project = Project(devices=(find_device("pelamis"),))
    alone = screen(paths, project)
    monkeypatch.setattr(blocks, "BLOCK_VALUES", 240)
    killed = []

    def kill_a_busy_worker(fraction, message):
        busy = [worker.name for worker in list(cluster.scheduler.workers.values()) if worker.processing]
        if fraction > 0.2 and busy and not killed:
            workers[busy[0]].kill()
            killed.append(fraction)

    shared = screen(paths, project, cluster.scheduler_address, kill_a_busy_worker)
    assert killed[0] < 0.9
    assert len(cluster.scheduler.workers) == 1
    for name in ("records", "mean_power", "winter_power", "cov", "device_power"):
        np.testing.assert_allclose(getattr(shared, name), getattr(alone, name), rtol=1e-10)


def test_a_scheduler_without_workers_is_not_waited_for_for_ever(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(schedulers, "_IDLE_CLUSTER_SECONDS", 0)
    path = save(hindcast(times("2020-01-01", "2020-01-02")), tmp_path / "day.nc")
    with pytest.raises(InputError, match="has no workers"):
        screen([path], Project(), cluster.scheduler_address)
