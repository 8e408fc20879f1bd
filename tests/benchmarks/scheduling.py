"""Flight lists: public instances against two peers, and a busy day.

python -m tests.benchmarks.scheduling FOLDER

FOLDER holds ddo/ and airland6.txt; docs/performance.md says where they come from.
"""

import csv
import sys
from functools import partial
from pathlib import Path
from statistics import median

from asp_console import schedule
from tests.benchmarks import scheduling_peers as peers
from tests.benchmarks.instances import busy_day, read_airland, read_ddo
from tests.benchmarks.measure import Scoreboard, fastest
from tests.schedule_referee import check_schedule

SETTLED = ("optimal", "infeasible")


def ours(case, seconds):
    """(seconds taken, (value, bound, status)), with the schedule checked off the clock."""
    options = {"runways": case.runways, "mps": case.mps, "time_limit": seconds}
    taken, found = fastest(partial(schedule, case.matrix, case.flights, **options), 1)
    if found.landings:
        check_schedule(case.matrix, case.flights, found, "tpd", [0] * case.runways, case.mps)
    return taken, (found.value, found.bound, found.status)


def gap(value, bound, status):
    """As a share of the value. Without a schedule or a proof it is whole."""
    return 0 if status in SETTLED or value == 0 else 1 if value is None else 1 - bound / value


def known_optima(board, folder, optima):
    times, their_time, proved, they_proved = [], 0, 0, 0
    for name, optimum in optima.items():
        case = read_ddo(folder / name)
        taken, (value, _, status) = ours(case, 2)
        times.append(taken)
        proved += status == "optimal" and taken <= 2
        taken, (their_value, _, status) = fastest(partial(peers.didp, case, 2), 1)
        their_time += taken
        they_proved += status == "optimal"
        board.agree(name, optimum, value, *[their_value] * (status == "optimal"))
    measured = f"{proved} proved, slowest {max(times):.2f} s; DIDPPy {they_proved}"
    board.target("known ddo optima", measured, f"{len(optima)} in 2 s each", proved == len(optima))
    board.ratio("known ddo optima, in total", sum(times), their_time, "DIDPPy", 1 / 5)


def airland(board, path):
    for runways, optimum in [(1, 24442), (2, 554), (3, 0)]:
        taken, (value, _, status) = ours(read_airland(path, runways), 10)
        measured, met = (
            f"{value} {status} in {taken:.2f} s",
            (value, status) == (optimum, "optimal"),
        )
        board.target(f"airland6, runways {runways}", measured, f"{optimum} proved", met)


def open_sample(board, paths):
    results = {"ours": [], "DIDPPy": [], "CP-SAT": []}
    for path in paths:
        case = read_ddo(path)
        found = ours(case, 10)[1], peers.didp(case, 10), peers.cp_sat(case, 10)
        for each, result in zip(results.values(), found, strict=True):
            each.append(result)
        board.note(path.name, "  ".join(f"{v}/{b} {status}" for v, b, status in found))
        board.agree(path.name, *[value for value, _, status in found if status in SETTLED] or [0])
        values = [value for value, _, _ in found if value is not None]
        bounds = [float("inf") if status == "infeasible" else bound for _, bound, status in found]
        if values and max(bounds) > min(values):
            board.target(path.name, "a bound lies above a schedule", "none does", False)
    scores = {}
    for name, found in results.items():
        settled = sum(status in SETTLED for _, _, status in found)
        mean = sum(gap(*each) for each in found) / len(found)
        empty = sum(status == "unknown" for _, _, status in found)
        scores[name] = settled, mean
        board.note(
            f"other ddo instances, {name}",
            f"{settled} of {len(found)} settled, mean gap {mean:.1%}, {empty} without a schedule",
        )
    settled, mean = scores.pop("ours")
    ahead = all(settled > theirs and mean < their_mean for theirs, their_mean in scores.values())
    board.target("other ddo instances", "settled and mean gap", "ahead of both", ahead)


def days(board):
    for seed in (1, 2, 3):
        for runways, most, wanted in [(1, 0, "proved in 10 s"), (2, 0.01, "gap <= 1%")]:
            taken, found = ours(busy_day(runways, seed), 10)
            measured = f"{found[0]} {found[2]} in {taken:.1f} s, gap {gap(*found):.2%}"
            board.target(f"day {seed}, runways {runways}", measured, wanted, gap(*found) <= most)
    # The search was tuned on the first ten days, and not on these.
    runs = [ours(busy_day(2, seed), 10) for seed in range(11, 31)]
    gaps = sorted(gap(*found) for _, found in runs)
    board.note(
        "days 11-30, runways 2",
        f"{gaps.count(0)} proved, median {median(taken for taken, _ in runs):.1f} s, "
        f"other gaps {[f'{each:.1%}' for each in gaps if each]}",
    )
    for runways, mps in [(3, 3), (1, None), (2, None)]:
        taken, found = ours(busy_day(runways, 1, mps), 10)
        measured = f"{found[0]} {found[2]} in {taken:.1f} s, gap {gap(*found):.2%}"
        board.note(f"day 1, runways {runways}, MPS {mps}", measured)


def main(folder):
    board = Scoreboard()
    with (folder / "ddo" / "optima.csv").open() as file:
        optima = {name: int(value) for name, value in list(csv.reader(file))[1:]}
    known_optima(board, folder / "ddo", optima)
    airland(board, folder / "airland6.txt")
    days(board)
    others = [path for path in sorted(folder.glob("ddo/alp_*")) if path.name not in optima]
    # A stride prime to the five seeds and three spreads draws on all of them.
    open_sample(board, others[::17])
    return min(board.failures, 1)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
