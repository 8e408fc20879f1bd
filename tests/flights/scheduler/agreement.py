"""Holds the search and the yardstick to their referees, on random lists that mix every rule.

For a long run: python -m tests.flights.scheduler.agreement FIRST_SEED END_SEED
"""

import math
import sys
import time
from collections import Counter

from asp_console.flights.model.checker import breaches
from asp_console.flights.model.fcfs import WAIVED, fcfs_schedule
from tests.flights import referee as referee
from tests.flights.random_lists import mixed_case, searched, traffic_of

PROGRESS_EVERY = 5_000


def assert_fcfs_is_right(rules, flights):
    traffic = traffic_of(rules, flights)
    assignments = fcfs_schedule(traffic)
    landings = [(traffic.queue[place].name, runway, time) for place, runway, time in assignments]
    assert landings == sorted(referee.fcfs_schedule(rules, flights), key=lambda each: each[2])
    assert list(breaches(traffic, assignments, waived=WAIVED)) == []
    return assignments


def assert_optimum_is_right(rules, flights):
    optimum, found = referee.brute_force(rules, flights), searched(rules, flights)
    assert found.status == ("infeasible" if optimum is None else "optimal")
    if optimum is not None:
        referee.check_schedule(rules, flights, found)
        assert referee.value(rules, flights, referee.landings_of(found)) == optimum
    return found.status


def rules_used(rules, flights):
    operations, routes = {f.operation for f in flights}, Counter(f.route for f in flights)
    used = {
        rules.objective: True,
        "several runways": len(rules.starts) > 1,
        "zeroth landing": any(rules.starts),
        "own runways": any(len(rules.runways_of(f)) < len(rules.starts) for f in flights),
        "queue order": rules.keeps_queue_order(flights),
        "mps": rules.mps is not None,
        "deadline": any(f.latest is not None for f in flights),
        "max-delay": rules.max_delay is not None,
        "early landing": any(referee.earliest(f) < referee.eta(f) for f in flights),
        "slot": any(referee.earliest(f) > referee.eta(f) for f in flights),
        "closure": rules.closed,
        "open-ended closure": any(end == math.inf for _, _, end in rules.closed),
        "stagger": rules.stagger and len(rules.starts) > 1,
        "rate": rules.rate and "arrival" in operations,
        "departure-rate": rules.departure_rate and "departure" in operations,
        "route-spacing": rules.route_spacing and any(n > 1 for r, n in routes.items() if r),
        "neighbours": rules.neighbours_only,
    }
    return [name for name, is_used in used.items() if is_used]


def agreeing(seeds):
    """How many of the cases have each status and use each rule. Raises if one disagrees."""
    counts = Counter()
    for seed in seeds:
        rules, flights = mixed_case(seed)
        try:
            assert_fcfs_is_right(rules, flights)
            counts.update([assert_optimum_is_right(rules, flights), *rules_used(rules, flights)])
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return counts


def main(first, end):
    counts = Counter()
    for start in range(first, end, PROGRESS_EVERY):
        stop = min(start + PROGRESS_EVERY, end)
        counts += agreeing(range(start, stop))
        print(f"{stop - first} agree, after {time.process_time():.0f} s of CPU time", flush=True)
    for name, count in counts.most_common():
        print(f"{count:8} {name}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
