"""Busy days under MPS, lists with free early landings, and LIVE, each beside a simple heuristic.

python -m tests.benchmarks.busy_days [PART ...] [--seeds N ...]

The parts are 2, 10 and 60 (the days at that time limit), tardiness and live. All are run if none is
named. The baseline is the beam search of mps_beam.cpp, which needs a C++ compiler.
"""

import argparse
import os
import resource
import subprocess
import sys
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean, quantiles
from tempfile import TemporaryDirectory

from asp_console.common.arrays import MAX_BYTES
from asp_console.flights.model.traffic import value_of
from asp_console.live.replanning.review import outcome_of
from tests.benchmarks.instances import RECAT, busy_day
from tests.benchmarks.live import MPS, live_day
from tests.benchmarks.measure import Scoreboard
from tests.benchmarks.scheduling import ours
from tests.benchmarks.tardiness import descent, tardiness_list
from tests.flights.random_lists import traffic_of

# The search was tuned on seeds up to 201.
FRESH_SEED = 202
# Flights, runways, load and MPS.
DAYS = [
    (1000, 3, 0.9, 3),
    (400, 3, 1.0, 3),
    (1000, 4, 0.9, 3),
    (1000, 2, 0.95, 5),
    (1000, 3, 0.9, 8),
    (1000, 1, 0.95, 8),
]
# By time limit: the baseline's width, and the highest ratio of our cost to its cost.
TARGETS = {2: (32, 1.1), 10: (128, 1.01), 60: (512, 1.01)}
# How tardy a list is, and how widely its due dates spread.
TARDINESS = [(0.4, 0.4), (0.6, 0.2), (0.6, 0.8), (0.8, 0.6)]


def built_baseline(folder):
    program = Path(folder, "mps_beam")
    source = Path(__file__).with_name("mps_beam.cpp")
    subprocess.run([os.environ.get("CXX", "c++"), "-O2", "-o", program, source], check=True)
    return program


def baseline_cost(program, traffic, mps, width):
    rows = traffic.matrix.rows
    lines = [(len(traffic.queue), len(rows), len(traffic.airport.runways), mps, width), *rows]
    lines += [(flight.row - 1, flight.eta, flight.passengers) for flight in traffic.queue]
    text = "\n".join(" ".join(map(str, line)) for line in lines)
    return int(subprocess.check_output([program], input=text, text=True).split()[0])


def days(seconds, board, program, seed):
    width, most = TARGETS[seconds]
    for count, runways, load, mps in DAYS:
        case = busy_day(runways, seed, mps, overtake=True, count=count, load=load)
        run = ours(case, seconds)
        theirs = baseline_cost(program, traffic_of(case.rules, case.flights), mps, width)
        ratio = float(run.value / theirs)
        measured = f"{ratio:.3f} of width {width}; gap {run.gap:.0%} in {run.seconds:.1f} s"
        name = f"{count}, {runways}, {load}, {mps}; seed {seed}"
        board.target(name, measured, f"<= {most}", ratio <= most)


def tardiness(board, _, seed):
    for number, (count, shape) in enumerate(product((40, 50, 100), TARDINESS)):
        case = tardiness_list(count, *shape, seed=100 * seed + number)
        run = ours(case, 3)
        theirs = descent(case)
        board.target(case.name, str(run), f"<= {theirs}", run.value <= theirs)


def live(board, program, seed):
    """Times are the processor's."""
    on_two = mean(live_day(RECAT, 1000, 2, seed)[2])
    for runways in (3, 4):
        name = f"LIVE on {runways}, seed {seed}"
        traffic, situation, seconds = live_day(RECAT, 1000, runways, seed)
        board.ratio(f"{name}: mean", mean(seconds), on_two, "two runways", 2.5)
        usual = quantiles(seconds, n=20)[-1]
        board.target(f"{name}: 95%", f"{usual * 1e3:.0f} ms", "< 150 ms", usual < 0.15)
        cost = value_of(traffic, outcome_of(situation).assignments)
        ratio = cost / baseline_cost(program, traffic, MPS, 256)
        board.target(f"{name}: cost", f"{ratio:.3f} of width 256", "<= 1.1", ratio <= 1.1)


PARTS = {str(seconds): partial(days, seconds) for seconds in TARGETS}
PARTS |= {"tardiness": tardiness, "live": live}


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--seeds", nargs="+", type=int, default=[FRESH_SEED])
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    board = Scoreboard()
    with TemporaryDirectory() as folder:
        program = built_baseline(folder)
        for name, seed in product(arguments.parts or PARTS, arguments.seeds):
            PARTS[name](board, program, seed)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    wanted = f"<= {MAX_BYTES / 1e6:.0f} MB"
    board.target("peak memory", f"{peak / 1e6:.0f} MB", wanted, peak <= MAX_BYTES)
    return min(board.failures, 1)


if __name__ == "__main__":
    sys.exit(main())
