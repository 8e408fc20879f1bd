"""Flight lists: a real day, public instances and made-up traffic, and CP-SAT and DIDPPy beside us.

python -m tests.benchmarks.scheduling FOLDER [PART ...]

docs/performance.md says what FOLDER holds. The parts are disrupted, days, overtaking, jams, ufpb,
usual, mps and peers; all are run if none is named. Only the last uses more than one core.
"""

import csv
import resource
import sys
import warnings
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from asp_console import Notice, schedule
from asp_console.common.arrays import MAX_BYTES
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from asp_console.flights.model.traffic import value_of
from asp_console.flights.scheduler.search import find_schedule
from tests.benchmarks import instances
from tests.benchmarks.measure import Scoreboard, fastest
from tests.flights.random_lists import random_case, searched, traffic_of
from tests.flights.referee import check_schedule

# The search was not tuned on these.
FRESH_SEEDS = range(41, 61)
# The passenger delay that a prototype of the quick rule reached on the jams of seed 21.
JAM_TARGETS = {False: 1_353_115_140, True: 633_823_375}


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
        outcome = self.status if self.is_settled else f"gap {self.gap:.2%}"
        return f"{value} {outcome} in {self.seconds:.2f} s"


def ours(case, seconds, solve=None):
    """Until it is settled, without naming a conflict. The referee checks it, off the clock."""

    def search():
        traffic = traffic_of(case.rules, case.flights)
        search_result = find_schedule(traffic, TimeLimit(seconds), names_conflict=False)
        return checked_schedule(traffic, search_result)

    taken, found = fastest(solve or search, 1)
    if found.landings:
        check_schedule(case.rules, case.flights, found)
    figures = (None if each is None else Fraction(str(each)) for each in (found.value, found.bound))
    return Run(taken, *figures, found.status)


def shown(board, cases, seconds):
    return [compared(board, case, ours(case, seconds))[0] for case in cases]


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


def summary(runs):
    return (
        f"{settled(runs)} of {len(runs)} settled in {sum(run.seconds for run in runs):.1f} s, "
        f"slowest {max(run.seconds for run in runs):.2f} s, "
        f"widest gap {max(run.gap for run in runs):.1%}"
    )


def settled(runs):
    return sum(run.is_settled for run in runs)


def all_settled(board, work, runs, least=None):
    least = least or len(runs)
    board.target(work, summary(runs), f"{least} settled", settled(runs) >= least)


def gaps_within(board, work, runs, most):
    gaps = ", ".join("proved" if run.is_settled else f"{run.gap:.2%}" for run in runs)
    board.target(work, gaps, f"<= {most:.0%}", all(run.gap <= most for run in runs))


def table(path):
    with path.open() as file:
        return list(csv.reader(file))[1:]


def disrupted(board, folder):
    for overtake, order, most in [(True, "overtaking", 0.02), (False, "in queue order", 0.07)]:
        runs = shown(board, instances.disrupted_days(folder, overtake), 10)
        gaps_within(board, f"disrupted, {order}", runs, most)
        if overtake:
            all_settled(board, f"disrupted, {order}", runs, 2)
        others = shown(board, instances.other_days(folder, overtake), 10)
        gaps_within(board, f"other days, {order}", others, most)


def days(board, _, overtake=False):
    for runways in (1, 2, 3):
        cases = [instances.busy_day(runways, seed, overtake=overtake) for seed in FRESH_SEEDS[:3]]
        work = f"days on {runways}" + ", overtaking" * overtake
        gaps_within(board, work, shown(board, cases, 60), 0.1)


def overtaking(board, folder):
    days(board, folder, overtake=True)


def jams(board, _):
    """Too long for the referee, so only the product's checker sees these."""
    for overtake, most in JAM_TARGETS.items():
        work, seconds = "jam" + ", overtaking" * overtake, []
        for count in (10_000, 100_000):
            _, rules, flights = instances.busy_day(2, 21, None, overtake, count, load=1.1)
            taken, found = fastest(partial(searched, rules, flights, WorkLimit(1)), 3)
            seconds.append(taken)
            if count == 10_000:
                measured = f"{found.value}, bound {found.bound}, in {taken:.2f} s"
                is_met = found.value <= most and found.bound > 0 and taken <= 2
                board.target(f"{work}, first schedule", measured, f"{most} in 2 s", is_met)
                later = searched(rules, flights, TimeLimit(10))
                board.note(f"{work}, after 10 s", f"{later.value}, gap {later.gap:.1%}")
        board.ratio(f"{work}, 100,000 flights", *seconds[::-1], "10,000", 15)


def ufpb(board, folder):
    listed = table(folder / "ufpb" / "values.csv")
    cases = [instances.read_ufpb(folder / "ufpb" / f"{name}.txt") for name, *_ in listed]
    runs, excess = shown(board, cases, 10), []
    for run, (name, value, kind, best_known) in zip(runs, listed, strict=True):
        if kind == "optimum":
            board.agree(name, (int(value), "optimal"), (run.value, run.status))
        else:
            excess.append(float(run.value / int(best_known) - 1))
    measured = f"from {min(excess):+.2%} to {max(excess):+.2%} of the best known"
    board.target(f"ufpb, {len(excess)} without an optimum", measured, "<= 2%", max(excess) <= 0.02)
    board.note("ufpb", summary(runs))


def milan_cases(folder, pattern):
    return [instances.read_milan(path) for path in sorted(folder.glob(f"milan/{pattern}.txt"))]


def airland_runs(folder, numbers, seconds):
    """Each case, our run through the public API and its reader, and the listed value."""
    for name, runways, listed, _ in table(folder / "airland-values.csv"):
        if int(name.removeprefix("airland")) in numbers:
            path = folder / f"{name}.txt"
            case = instances.read_airland(path, int(runways))
            solve = partial(schedule, path, runways=int(runways), time_limit=seconds)
            yield case, ours(case, seconds, solve), Fraction(listed)


def ddo_optima(folder):
    return {name: int(value) for name, value in table(folder / "ddo" / "optima.csv")}


def usual(board, folder):
    """Lists that are expected to be settled."""
    day = partial(instances.read_frankfurt, folder, overtake=True)
    cases = [day("arrivals.csv", "arrivals", starts=(0, 0))]
    cases.append(day("runways.csv", "runways", **instances.FOUR_RUNWAYS))
    runs, traffic = shown(board, cases, 10), traffic_of(*cases[1][1:])
    board.agree("Frankfurt", (4010863, 7198669), tuple(run.value for run in runs))
    board.agree("Frankfurt, first come", 8867629, value_of(traffic, fcfs_schedule(traffic)))
    all_settled(board, "Frankfurt, a normal day", runs)

    listed = {name: int(value) for name, value, *_ in table(folder / "milan" / "values.csv")}
    runs = {case.name: ours(case, 10) for case in milan_cases(folder, "FPT*")}
    board.agree("Milan", True, all(runs[name].value <= value for name, value in listed.items()))
    all_settled(board, "Milan", runs.values())

    for work, numbers, seconds in [("airland1-8", range(9), 10), ("airland9-13", range(9, 14), 60)]:
        cases, runs, listed = zip(*airland_runs(folder, numbers, seconds), strict=True)
        for case, run, value in zip(cases, runs, listed, strict=True):
            board.agree(case.name, True, compared(board, case, run)[0].value <= value)
        all_settled(board, work, runs)

    runs = {path.name: ours(instances.read_ddo(path), 10) for path in folder.glob("ddo/alp_*")}
    for name, optimum in ddo_optima(folder).items():
        board.agree(name, (optimum, "optimal"), (runs[name].value, runs[name].status))
    all_settled(board, "ddo", runs.values(), 711)

    rushes = [instances.rush(runways, seed) for runways in (1, 2) for seed in FRESH_SEEDS[:10]]
    all_settled(board, "rushes", [ours(case, 10) for case in rushes])
    all_settled(board, "airports", [ours(instances.mixed_airport(s), 10) for s in FRESH_SEEDS])


def mps(board, _):
    for runways, least in [(1, 20), (2, 19)]:
        runs = [ours(instances.busy_day(runways, seed, 3), 10) for seed in FRESH_SEEDS]
        all_settled(board, f"days on {runways}, MPS 3", runs, least)
    gaps_within(
        board, "a long jam on 2, MPS 3", shown(board, [instances.busy_day(2, 39, 3)], 10), 0.2
    )
    cases = [instances.busy_day(3, seed, 3) for seed in FRESH_SEEDS[:3]]
    gaps_within(board, "days on 3, MPS 3", shown(board, cases, 60), 0.2)


def peers(board, folder):
    from tests.benchmarks.scheduling_peers import cp_sat, didp

    def beside(work, name, peer, pairs, seconds):
        runs = [compared(board, c, own, **{name: theirs(peer, c, seconds)}) for c, own in pairs]
        for who, own in zip(("ours", name), zip(*runs, strict=True), strict=True):
            board.note(f"{work}, {who}", summary(own))

    def with_ours(cases, seconds):
        return ((case, ours(case, seconds)) for case in cases)

    beside(
        "Milan, 60 flights", "CP-SAT", cp_sat, with_ours(milan_cases(folder, "FPT[01]*"), 10), 10
    )
    small = ((case, run) for case, run, _ in airland_runs(folder, range(9), 10))
    beside("airland1-8", "CP-SAT", cp_sat, small, 10)
    known = (instances.read_ddo(folder / "ddo" / name) for name in ddo_optima(folder))
    beside("known ddo optima", "DIDPPy", didp, with_ours(known, 2), 2)
    # Too long for brute force: random lists under many rules, and stretches of airland12.
    cases = [instances.Case(f"mixed {s}", *random_case(s, count=10 + s % 9)) for s in range(200)]
    whole = instances.read_airland(folder / "airland12.txt", 1)
    cases += [instances.stretch(whole, first, first + 14) for first in range(0, 240, 8)]
    beside("mixed rules", "CP-SAT", cp_sat, with_ours(cases, 2), 2)


PARTS = {p.__name__: p for p in (disrupted, days, overtaking, jams, ufpb, usual, mps, peers)}


def main(folder, *names):
    warnings.simplefilter("ignore", Notice)
    board = Scoreboard()
    for name in names or PARTS:
        PARTS[name](board, Path(folder))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        peak *= 1 if sys.platform == "darwin" else 1024
        if name != "peers":
            measured, wanted = f"{peak / 1e6:.0f} MB", f"<= {MAX_BYTES / 1e6:.0f} MB"
            board.target(f"peak memory, up to {name}", measured, wanted, peak <= MAX_BYTES)
    return min(board.failures, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] and set(sys.argv[2:]) <= set(PARTS) else __doc__)
