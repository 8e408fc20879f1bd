import os
import time
from functools import partial
from pathlib import Path

import pytest

from asp_console.common.progress import watcher
from asp_console.common.workers import compute_all


def wait_for_a_worker(parent, worker_fails, task):
    """Return the process's id. The parent holds its first task until a worker has taken one."""
    if os.getpid() != parent:
        Path("taken").touch()
        if worker_fails:
            os._exit(1)
    deadline = time.monotonic() + 60
    while not Path("taken").exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    return os.getpid()


@pytest.mark.slow
@pytest.mark.parametrize(("worker_fails", "processes"), [(False, 2), (True, 1)])
def test_a_worker_helps_and_its_failure_loses_no_task(worker_fails, processes):
    results = {}
    compute_all(partial(wait_for_a_worker, os.getpid(), worker_fails), [3, 5], results, 2, "runs")
    assert Path("taken").exists()
    assert (sorted(results), len(set(results.values()))) == ([3, 5], processes)


def test_progress_counts_the_finished_tasks():
    reports = []
    token = watcher.set(lambda *report: reports.append(report))
    try:
        compute_all(abs, range(2), {}, 1, "runs")
    finally:
        watcher.reset(token)
    assert reports == [(0, "0 of 2 runs done"), (0.5, "1 of 2 runs done")]
