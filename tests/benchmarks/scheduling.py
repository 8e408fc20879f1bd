"""Flight lists: public instances and synthetic traffic, beside CP-SAT and DIDPPy.

python -m tests.benchmarks.scheduling FOLDER [PART ...]

docs/performance.md says what FOLDER holds. The parts are milan, airland, ddo, days, rushes,
airports and mixed; all are run if none is named.
"""

import csv
import sys
import warnings
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from asp_console import Notice, schedule
from asp_console.model.stopping import TimeLimit
from tests.benchmarks import instances
from tests.benchmarks import scheduling_peers as peers
from tests.benchmarks.measure import Scoreboard, fastest
from tests.schedule_cases import random_case, searched
from tests.schedule_referee import check_schedule

# The search was not tuned on these.
FRESH_SEEDS = range(21, 41)


class Run(NamedTuple):
    seconds: float
    value: Fraction | None
    bound: Fraction | None
    status: str

    @property
    def is_settled(self):
        return self.status in ("optimal", "infeasible")

    @property
    def gap(self):
        """As a share of the value. Without a schedule or a proof it is whole."""
        if self.is_settled or self.value == 0:
            return 0
        return 1 if self.value is None else float(1 - max(self.bound, 0) / self.value)

    def __str__(self):
        value = "-" if self.value is None else f"{float(self.value):.10g}"
        outcome = self.status if self.is_settled else f"gap {self.gap:.1%}"
        return f"{value} {outcome} in {self.seconds:.2f} s"


def ours(case, seconds, solve=None):
    """The schedule is checked by the referee, off the clock."""
    solve = solve or (lambda: searched(case.rules, case.flights, TimeLimit(seconds)))
    taken, found = fastest(solve, 1)
    if found.landings:
        check_schedule(case.rules, case.flights, found)
    figures = (None if each is None else Fraction(str(each)) for each in (found.value, found.bound))
    return Run(taken, *figures, found.status)


def theirs(peer, case, seconds):
    taken, found = fastest(partial(peer, case, seconds), 1)
    return Run(taken, *found)


def compared(board, case, own, **others):
    """Prints the runs, and fails if anyone's bound lies above anyone's schedule."""
    board.note(case.name, "; ".join([str(own), *(f"{n} {run}" for n, run in others.items())]))
    runs = [own, *others.values()]
    values = [run.value for run in runs if run.value is not None]
    bounds = [float("inf") if run.status == "infeasible" else run.bound for run in runs]
    if values and max(bounds) > min(values):
        board.target(case.name, "a bound lies above a schedule", "none does", False)
    return runs


def beside_cp_sat(board, cases, seconds):
    """Our runs, and CP-SAT's."""
    pairs = [
        compared(board, case, ours(case, seconds), CP_SAT=theirs(peers.cp_sat, case, seconds))
        for case in cases
    ]
    return zip(*pairs, strict=True)


def summary(runs):
    return (
        f"{sum(run.is_settled for run in runs)} of {len(runs)} settled, "
        f"slowest {max(run.seconds for run in runs):.2f} s, "
        f"widest gap {max(run.gap for run in runs):.1%}"
    )


def table(path):
    with path.open() as file:
        return list(csv.reader(file))[1:]


def milan(board, folder):
    listed = {name: int(value) for name, value, *_ in table(folder / "milan" / "values.csv")}
    cases = [instances.read_milan(path) for path in sorted(folder.glob("milan/FPT[01]*.txt"))]
    own, peer = beside_cp_sat(board, cases, 10)
    for case, run in zip(cases, own, strict=True):
        board.agree(case.name, run.value, listed.get(case.name, run.value))
    is_met = all(run.is_settled and run.seconds <= 1 for run in own)
    board.target("Milan, 60 flights", summary(own), "all in 1 s", is_met)
    board.note("Milan, 60 flights, CP-SAT", summary(peer))
    times = (sum(run.seconds for run in runs) for runs in (own, peer))
    board.ratio("Milan, 60 flights, in total", *times, "CP-SAT", 1 / 10)

    cases = [instances.read_milan(path) for path in sorted(folder.glob("milan/FPT_*.txt"))]
    own, peer = beside_cp_sat(board, cases, 30)
    pairs = zip(cases, own, strict=True)
    excess = max(run.value / listed[case.name] - 1 for case, run in pairs if case.name in listed)
    is_met = sum(run.is_settled for run in own) >= 10 and max(run.gap for run in own) <= 0.06
    board.target("Milan, long", summary(own), "10; gaps <= 6%", is_met)
    board.target("Milan, long", f"at most {float(excess):.2%} above", "<= 1%", excess <= 0.01)
    board.note("Milan, long, CP-SAT", summary(peer))


def airland(board, folder):
    """Through the public API and its reader."""
    results = {True: [], False: []}
    for name, runways, listed, _ in table(folder / "airland-values.csv"):
        path, is_small = folder / f"{name}.txt", int(name.removeprefix("airland")) <= 8
        case, seconds = instances.read_airland(path, int(runways)), 10 if is_small else 60
        own = ours(case, seconds, partial(schedule, path, runways=int(runways), time_limit=seconds))
        runs = compared(board, case, own, CP_SAT=theirs(peers.cp_sat, case, seconds))
        results[is_small].append((*runs, Fraction(listed)))
    own, peer, listed = zip(*results[True], strict=True)
    is_met = all(run.is_settled and run.seconds <= 2 for run in own)
    board.agree("airland1-8", tuple(run.value for run in own), listed)
    board.target("airland1-8", summary(own), "all in 2 s", is_met)
    board.note("airland1-8, CP-SAT", summary(peer))
    own, peer, listed = zip(*results[False], strict=True)
    excess = [run.value / value - 1 for run, value in zip(own, listed, strict=True)]
    reached = sum(each <= 0 for each in excess)
    measured = f"{reached} reach the listed value, at most {float(max(excess)):.2%} above"
    board.target("airland9-13", measured, "17; <= 1%", reached >= 17 and max(excess) <= 0.01)
    board.target("airland9-13", summary(own), "11", sum(run.is_settled for run in own) >= 11)
    board.note("airland9-13, CP-SAT", summary(peer))


def ddo(board, folder):
    """The peers get the known optima, and every 34th of the others, which draws on all kinds."""
    optima = {name: int(value) for name, value in table(folder / "ddo" / "optima.csv")}
    cases = [instances.read_ddo(path) for path in sorted(folder.glob("ddo/alp_*"))]
    runs = {case.name: ours(case, 10) for case in cases}
    settled = sum(run.is_settled for run in runs.values())
    board.target("ddo", summary(runs.values()), "700", settled >= 700)
    for name, optimum in optima.items():
        board.agree(name, (optimum, "optimal"), (runs[name].value, runs[name].status))
    their_time = sum(theirs(peers.didp, case, 2).seconds for case in cases if case.name in optima)
    our_time = sum(runs[name].seconds for name in optima)
    board.ratio("known ddo optima, in total", our_time, their_time, "DIDPPy", 1 / 5)
    sample = [
        compared(
            board,
            case,
            runs[case.name],
            DIDPPy=theirs(peers.didp, case, 10),
            CP_SAT=theirs(peers.cp_sat, case, 10),
        )
        for case in [case for case in cases if case.name not in optima][::34]
    ]
    for name, found in zip(("ours", "DIDPPy", "CP-SAT"), zip(*sample, strict=True), strict=True):
        board.note(f"ddo sample, {name}", summary(found))


def days(board, _):
    """CP-SAT gets the first day of each kind."""
    for runways, mps, most in [(1, None, 0.1), (2, None, 0.1), (3, None, 0.1), (3, 3, 0.2)]:
        cases = [instances.busy_day(runways, seed, mps) for seed in FRESH_SEEDS[:3]]
        runs = [ours(case, 60) for case in cases]
        compared(board, cases[0], runs[0], CP_SAT=theirs(peers.cp_sat, cases[0], 60))
        gaps = ", ".join(f"{run.gap:.1%}" for run in runs)
        is_met = all(run.gap <= most for run in runs)
        board.target(f"days, runways {runways}, MPS {mps}", gaps, f"<= {most:.0%}", is_met)
    for runways, wanted in [(1, 20), (2, 19)]:
        runs = [ours(instances.busy_day(runways, seed, 3), 10) for seed in FRESH_SEEDS]
        is_met = sum(run.is_settled for run in runs) >= wanted
        board.target(f"days, runways {runways}, MPS 3", summary(runs), str(wanted), is_met)


def rushes(board, _):
    cases = [instances.rush(runways, seed) for runways in (1, 2) for seed in FRESH_SEEDS[:10]]
    own, peer = beside_cp_sat(board, cases, 10)
    board.target("rushes", summary(own), "all", all(run.is_settled for run in own))
    board.note("rushes, CP-SAT", summary(peer))


def airports(board, _):
    own, peer = beside_cp_sat(board, map(instances.mixed_airport, FRESH_SEEDS), 10)
    board.target("airports", summary(own), "18", sum(run.is_settled for run in own) >= 18)
    board.note("airports, CP-SAT", summary(peer))


def mixed(board, folder):
    """Too long for brute force: random lists under every rule, and stretches of airland12."""
    cases = [instances.Case(f"mixed {s}", *random_case(s, count=10 + s % 9)) for s in range(200)]
    whole = instances.read_airland(folder / "airland12.txt", 1)
    cases += [instances.stretch(whole, first, first + 14) for first in range(0, 240, 8)]
    own, peer = beside_cp_sat(board, cases, 2)
    board.note("mixed rules", summary(own))
    board.note("mixed rules, CP-SAT", summary(peer))


PARTS = {part.__name__: part for part in (milan, airland, ddo, days, rushes, airports, mixed)}


def main(folder, *names):
    warnings.simplefilter("ignore", Notice)
    board = Scoreboard()
    for name in names or PARTS:
        PARTS[name](board, Path(folder))
    return min(board.failures, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] and set(sys.argv[2:]) <= set(PARTS) else __doc__)
