"""Computes numbered tasks on all the machine's cores.

This process takes tasks itself, and a worker process for each further core helps it. A worker is a
new interpreter that runs this module, and exchanges pickles over its standard streams. Unlike
`multiprocessing`, it never imports the user's main module, so a script needs no main guard on
Windows or macOS, and a notebook works too.

If a worker cannot start or fails, this process does its task. An error in a task is therefore
raised here, with its own traceback.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Generic, TypeVar

from .progress import watcher

R = TypeVar("R")

# Work that is over sooner than this would gain nothing from workers, so none starts before.
_SECONDS_BEFORE_STARTING = 0.2
_SECONDS_BETWEEN_LOOKS = 0.02


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def compute_all(
    compute: Callable[[int], R], tasks: Sequence[int], results: dict[int, R], cores: int, what: str
) -> None:
    """Compute every task, and report the progress.

    Args:
        compute: Returns the result of one task. It is pickled if there are several cores.
        tasks: The tasks' distinct numbers.
        results: An empty dict, which receives each result under its task's number. After Ctrl-C it
            holds the results that were finished.
        cores: The most processes to use, this one included.
        what: The tasks' name in the plural, for the progress display.
    """
    waiting = deque(tasks)
    outer_watcher = watcher.get()

    def watch(share_of_task: float = 0, _: str = "") -> None:
        if outer_watcher:
            share = (len(results) + min(share_of_task, 1)) / len(tasks)
            outer_watcher(share, f"{len(results)} of {len(tasks)} {what} done")

    workers = [_Worker(compute, waiting, results) for _ in range(min(cores, len(tasks)) - 1)]
    token = watcher.set(watch)
    try:
        for worker in workers:
            worker.start()
        while len(results) < len(tasks):
            watch()
            task = _take(waiting)
            if task is None:
                # Waiting on a lock would be neater, but Ctrl-C cannot interrupt that on Windows.
                time.sleep(_SECONDS_BETWEEN_LOOKS)
            else:
                results[task] = compute(task)
    finally:
        watcher.reset(token)
        for worker in workers:
            worker.stop()


def _take(waiting: deque[int]) -> int | None:
    """Remove and return the next task, if another thread has not taken the last one."""
    try:
        return waiting.popleft()
    except IndexError:
        return None


class _Worker(threading.Thread, Generic[R]):
    """A thread that starts one worker process, and keeps it supplied with tasks."""

    def __init__(
        self, compute: Callable[[int], R], waiting: deque[int], results: dict[int, R]
    ) -> None:
        super().__init__(daemon=True)
        self._compute = compute
        self._waiting = waiting
        self._results = results
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = threading.Event()

    def run(self) -> None:
        if self._is_stopped.wait(_SECONDS_BEFORE_STARTING):
            return
        # Whatever goes wrong with a worker, the main thread can still do all the work.
        with suppress(Exception), _start_process() as process:
            self._process = process
            try:
                if not self._is_stopped.is_set():
                    self._supply(process)
            finally:
                process.kill()

    def _supply(self, process: "subprocess.Popen[bytes]") -> None:
        """Send the function, wait until the process is ready, and then send it task after task."""
        assert process.stdin
        assert process.stdout
        _send(self._compute, process.stdin)
        pickle.load(process.stdout)
        while (task := _take(self._waiting)) is not None:
            try:
                _send(task, process.stdin)
                self._results[task] = pickle.load(process.stdout)
            except Exception:
                self._waiting.appendleft(task)
                raise

    def stop(self) -> None:
        """End the process, even in the middle of a task, and wait for the thread to end."""
        self._is_stopped.set()
        if self._process:
            self._process.kill()
        if self.is_alive():
            self.join()


def _start_process() -> "subprocess.Popen[bytes]":
    """Start a worker that finds its modules where this process does."""
    if getattr(sys, "frozen", False):
        raise OSError("The executable is the user's bundled program, and not Python.")
    paths = os.pathsep.join(map(str, sys.path))
    return subprocess.Popen(
        # -P keeps files in the current folder from being imported as modules.
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _send(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _serve() -> None:
    """Be a worker: receive the function, say so, and answer tasks until the input ends."""
    requests = sys.stdin.buffer
    answers = sys.stdout.buffer
    compute = pickle.load(requests)
    _send("ready", answers)
    with suppress(EOFError):
        while True:
            _send(compute(pickle.load(requests)), answers)


if __name__ == "__main__":
    _serve()
