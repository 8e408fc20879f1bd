"""Timing, peak memory, and the table of targets."""

import subprocess
import sys
import time

from tests.running import ROOT, environment


def fastest(work, repeats=5):
    """(least seconds, result). Work that takes over two seconds runs once."""
    best = float("inf")
    for _ in range(repeats):
        begun = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - begun)
        if best > 2:
            break
    return best, result


def in_turns(works, repeats):
    """Each one's least seconds. Taking turns keeps a busy moment from falling on one side."""
    rounds = [[fastest(work, 1)[0] for work in works] for _ in range(repeats)]
    return map(min, zip(*rounds, strict=True))


def peak_megabytes(command):
    """Of a whole process. A small go-between keeps this process's own size out of the figure."""
    probe = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    words = [sys.executable, "-S", "-c", probe, *map(str, command)]
    peak = int(subprocess.check_output(words, cwd=ROOT, env=environment()))
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


class Scoreboard:
    def __init__(self):
        self.failures = 0

    def target(self, work, measured, wanted, met):
        self.failures += not met
        print(f"{work:<34} {measured:<56} {wanted:<20} {'met' if met else 'MISSED'}", flush=True)

    def ratio(self, work, ours, theirs, name, most):
        measured = f"{ours * 1e3:.1f} ms, {name} {theirs * 1e3:.1f} ms: "
        if most < 1:
            measured, wanted = f"{measured}{theirs / ours:.1f}x faster", f">= {1 / most:g}x faster"
        else:
            measured, wanted = f"{measured}{ours / theirs:.2f}x", f"<= {most:g}x"
        self.target(work, measured, wanted, ours <= most * theirs)

    def note(self, work, measured):
        print(f"{work:<34} {measured}", flush=True)

    def agree(self, work, *values):
        if len(set(values)) != 1:
            self.target(work, f"values differ: {values}", "one value", False)
