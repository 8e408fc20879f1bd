"""LIVE's plans against hindsight, and its saving: python -m tests.benchmarks.live [FIRST_SEED]

Times are the processor's, so that other work on the machine does not count. Saving waits for the
disk, so it goes by the clock.
"""

import os
import sys
import time
from contextlib import chdir
from itertools import product
from pathlib import Path
from statistics import mean, quantiles
from tempfile import TemporaryDirectory

from asp_console.common.separation import PRESETS
from asp_console.flights.model.airport import Airport
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.synthetic import synthetic_flights
from asp_console.flights.model.traffic import value_of
from asp_console.flights.scheduler.search import find_schedule
from asp_console.live.program import saving
from asp_console.live.replanning.clock import advance_to, run_to_end
from asp_console.live.replanning.planner import revise
from asp_console.live.replanning.review import outcome_of
from asp_console.live.situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation
from tests.benchmarks.measure import Scoreboard
from tests.flights.referee import Rules, check
from tests.live.desk import Desk
from tests.running import asp

MATRICES, LOAD, MPS = ("icao", "recat-eu"), 0.9, 3
DAYS, FLIGHTS, HINDSIGHT_WORK = 5, 1000, 10_000_000
# Seeds up to this one served for tuning.
FIRST_SEED = 101


def live_day(matrix, count, runways, seed):
    """(traffic, the situation at the end, each update's seconds)"""
    flights = synthetic_flights(matrix, count, LOAD, runways, seed)
    traffic = line_up(matrix, flights, Airport((0,) * runways), mps=MPS, overtake=True)
    situation, seconds = Situation.initial(traffic, DEFAULT_LOOK_AHEAD, DEFAULT_FREEZE), []
    while situation.coming:
        begun = time.process_time()
        situation = advance_to(situation, situation.next_entry, revise)
        seconds.append(time.process_time() - begun)
    situation = run_to_end(situation, revise)
    rules = Rules(matrix.rows, starts=(0,) * runways, mps=MPS, overtake=True)
    check(rules, flights, [(strip.flight.name, *strip.runway_time) for strip in situation.landed])
    return traffic, situation, seconds


def measure(board, preset, runways, seeds):
    name, matrix = f"{preset} on {runways}", PRESETS[preset].matrix
    above, gain_kept, moves, seconds, proved = [], [], [], [], 0
    for seed in seeds:
        traffic, situation, taken = live_day(matrix, FLIGHTS, runways, seed)
        assignments = outcome_of(situation).assignments
        hindsight = find_schedule(traffic, WorkLimit(HINDSIGHT_WORK), assignments)
        live, fcfs = value_of(traffic, assignments), value_of(traffic, fcfs_schedule(traffic))
        # Against the bound, so that an unproved hindsight cannot flatter the figure.
        above.append(live / hindsight.bound - 1)
        gain_kept.append((fcfs - live) / (fcfs - hindsight.bound))
        proved += value_of(traffic, hindsight.assignments) == hindsight.bound
        moves.append(situation.moves / FLIGHTS)
        seconds += taken
    measured = f"mean {mean(above):.2%}, worst {max(above):.2%}; {proved} of {len(seeds)} proved"
    board.target(f"{name}: above hindsight", measured, "mean <= 5%", mean(above) <= 0.05)
    board.note(f"{name}: share of the gain kept", f"{mean(gain_kept):.1%}")
    board.note(f"{name}: moves a flight", f"{mean(moves):.2f}")
    most, slowest = quantiles(seconds, n=20)[-1], max(seconds)
    measured = f"95% within {most:.3f} s, slowest {slowest:.3f} s, of {len(seconds):,}"
    board.target(f"{name}: updates", measured, "0.2 s and 1 s", most <= 0.2 and slowest <= 1)
    short = [each for seed in seeds for each in live_day(matrix, 100, runways, seed)[2]]
    growth = mean(seconds) / mean(short)
    measured = f"{mean(short) * 1e3:.1f} ms at 100 flights, {mean(seconds) * 1e3:.1f} ms at 1,000"
    board.target(f"{name}: time an update", measured, "linear: <= 1.5x", growth <= 1.5)


def measure_keeping(board, seed):
    """A day on two runways, with RETURN pressed for every event."""
    day = "--matrix recat-eu --runways 2"
    asp(f"generate --flights {FLIGHTS} --load {LOAD} --seed {seed} {day} --output day.csv")
    desk, seconds = Desk(f"day.csv {day} --mps {MPS}"), []
    while not desk.run.is_over:
        desk.do("ADVANCE")
        begun = time.perf_counter()
        # The order has logged itself already. Doing it again counts that part of the saving too.
        desk.run.note(desk.run.log.pop().text)
        saving.autosave(desk.run)
        seconds.append(time.perf_counter() - begun)
    usual = quantiles(seconds, n=100)[-1]
    measured = f"99% within {usual * 1e3:.1f} ms, slowest {max(seconds) * 1e3:.1f} ms"
    board.target("saving an order", f"{measured}, of {len(seconds):,}", "20 ms", usual < 0.02)
    begun = time.process_time()
    resumed = Desk(f"RESUME '{desk.run.autosaved}'")
    taken, size = time.process_time() - begun, desk.run.autosaved.stat().st_size
    board.agree("resuming", resumed.situation, desk.situation)
    board.target("resuming the day", f"{taken:.2f} s for {size / 1e6:.1f} MB", "3 s", taken < 3)


def main(first_seed=FIRST_SEED):
    board = Scoreboard()
    with TemporaryDirectory() as folder, chdir(folder):
        os.environ["XDG_STATE_HOME"] = str(Path(folder, "state"))
        measure_keeping(board, first_seed)
    for preset, runways in product(MATRICES, (1, 2)):
        measure(board, preset, runways, range(first_seed, first_seed + DAYS))
    return board.failures > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
