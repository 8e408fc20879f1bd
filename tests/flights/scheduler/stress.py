"""Holds the search to brute force, under settings so tight that small lists take every path.

For a long run: python -m tests.flights.scheduler.stress search|bounds|heuristic FIRST_SEED END_SEED
In `search`, one seed in THOROUGH gets every check, and the others the proof under tight settings.
"""

import random
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

import numpy as np

from asp_console import Flight
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from asp_console.flights.scheduler import beam_search
from asp_console.flights.scheduler.backlog_bound import BacklogBound
from asp_console.flights.scheduler.chains import Chains
from asp_console.flights.scheduler.decomposition import root_subproblem
from asp_console.flights.scheduler.lagrangian_bound import LagrangianBound
from asp_console.flights.scheduler.preemptive_bound import preemptive_lower_bound
from asp_console.flights.scheduler.relaxed_instance import RelaxedInstance
from asp_console.flights.scheduler.search import find_schedule, heuristic_schedule
from asp_console.flights.scheduler.subgradient import subgradient_ascent
from asp_console.flights.scheduler.time_indexed import PRECISION, TimeIndexedTable
from asp_console.flights.scheduler.time_indexed_runs import RunTable
from asp_console.flights.scheduler.tuning import TUNING, Tuning
from tests.flights import referee
from tests.flights.random_lists import mixed_case, traffic_of
from tests.flights.referee import Rules, brute_force, check_schedule

ROOMY = 4096
THOROUGH = 7
TIGHT = Tuning(
    max_undivided_flights=3,
    forced_split_work=0,
    min_subproblem_flights=1,
    first_width=1,
    first_width_budget=0,
    min_merging_width=2,
    widening=2,
    early_moves=2,
    kept_moves=2,
    few_labels=0,
    block=2,
    rivals_at_once=2,
    min_round_removal=1,
    first_iterations=2,
    max_subgradient_turns=2,
    head_start=0,
    first_window_width=2,
    window_size=3,
    narrow_band=-1,
    max_band_without_multipliers=-1,
)
LAGRANGIAN = TIGHT._replace(other_exploration_bonus=100)
BACKLOG_ONLY = TIGHT._replace(max_table_work=0)
NARROW = LAGRANGIAN._replace(max_width=2)


def searched(rules, flights, tuning=TUNING, stop=None):
    traffic = traffic_of(rules, flights)
    return checked_schedule(traffic, find_schedule(traffic, stop or TimeLimit(600), tuning=tuning))


def exact(number):
    return None if number is None else Fraction(str(number))


def assert_proves(rules, flights, optimum, tuning=TUNING):
    found = searched(rules, flights, tuning)
    assert exact(found.value) == optimum
    assert found.status == ("infeasible" if optimum is None else "optimal")
    if optimum is not None:
        check_schedule(rules, flights, found)
    return found


def assert_claims_no_more_than_is_true(rules, flights, optimum, found):
    if optimum is not None:
        assert found.status != "infeasible"
        assert exact(found.bound) <= optimum
    if found.landings:
        check_schedule(rules, flights, found)


def assert_conflict_is_real(rules, flights, found):
    """With only the named flights' deadlines and only the named rules, still nothing fits."""
    due = [replace(f, latest=rules.deadline(f)) if f.name in found.unfitted else f for f in flights]
    due = [f if f.name in found.unfitted else replace(f, latest=None) for f in due]
    if "runway" not in found.obstacles:
        due = [replace(f, runways=()) for f in due]
    relaxed = {
        "closure": {"closed": ()},
        "stagger": {"stagger": 0},
        "rate": {"rate": None},
        "departure-rate": {"departure_rate": None},
        "route-spacing": {"route_spacing": 0},
        "mps": {"mps": None},
        "queue order": {"overtake": True},
    }
    for rule, change in relaxed.items():
        rules = rules if rule in found.obstacles else replace(rules, **change)
    assert brute_force(replace(rules, max_delay=None, objective="llt"), due) is None


def tables_of(relaxed, rng):
    """Return the time-indexed tables that suit the list, each with a random horizon."""
    instance, chains = relaxed.instance, relaxed.chains
    end = int(instance.target.max()) + rng.randint(1, 12 * instance.max_spacing + 1)
    tables = [TimeIndexedTable(instance, end, relaxed.rate_model)]
    if RunTable.suits(chains):
        patience = [rng.randint(0, 16 * instance.max_spacing) for _ in instance.target]
        tables.append(RunTable(instance, end, chains, instance.target + patience))
    return [table for table in tables if table.is_practical and not instance.minimizes_makespan]


def assert_beams_keep_the_optimum(rules, flights, optimum, seed):
    """A beam finds the optimum with the tightest upper bound, and with any multipliers."""
    subproblem, scale = root_subproblem(traffic_of(rules, flights), tuning=TIGHT)
    instance, rng = subproblem.instance, random.Random(seed)
    chains, value = Chains(instance), (optimum - scale.offset) / Fraction(scale.worth)
    assert value.denominator == 1
    bounds = [BacklogBound(chains)]
    relaxed = RelaxedInstance(chains, subproblem.incumbent)
    for table in tables_of(relaxed, rng):
        most = (PRECISION * (instance.late + 1) * instance.max_spacing).tolist()
        multipliers = np.array([rng.randint(0, each) for each in most]).clip(max=table.highest)
        assert table.dual_value(multipliers)[0] <= PRECISION * (value + relaxed.slack)
        bounds.append(LagrangianBound(relaxed, table, multipliers))
    for bound in bounds:
        found = beam_search.Beam(chains, bound, ROOMY, int(value) + 1, lambda _: None, False).run()
        assert instance.schedule_in_order(found.assignments).value == found.lower_bound == value
        for merges in (False, True):
            narrow = beam_search.Beam(chains, bound, 2, instance.ceiling, lambda _: None, merges)
            assert narrow.run().lower_bound <= value


def try_case(seed, case=mixed_case):
    """Run every check, and return the statuses of the full search and of a very narrow one."""
    rules, flights = case(seed)
    optimum = brute_force(rules, flights)
    found = assert_proves(rules, flights, optimum)
    if optimum is None:
        assert_conflict_is_real(rules, flights, found)
    tuning = LAGRANGIAN if seed % 2 else BACKLOG_ONLY
    assert_proves(rules, flights, optimum, tuning)
    stopped = searched(rules, flights, tuning, WorkLimit(random.Random(seed).randint(1, 9_000)))
    assert_claims_no_more_than_is_true(rules, flights, optimum, stopped)
    if optimum is not None:
        assert_beams_keep_the_optimum(rules, flights, optimum, seed)
    narrow = searched(rules, flights, NARROW)
    assert_claims_no_more_than_is_true(rules, flights, optimum, narrow)
    return found.status, narrow.status


def prove_case(seed):
    rules, flights = mixed_case(seed)
    tuning = LAGRANGIAN if seed % 2 else BACKLOG_ONLY
    return assert_proves(rules, flights, brute_force(rules, flights), tuning).status


def try_cases(seeds, thorough=1):
    statuses = Counter()
    for seed in seeds:
        try:
            statuses[prove_case(seed) if seed % thorough else try_case(seed)] += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return statuses


def congested_case(seed):
    """Under every rule, but with costs to bound, and mostly with runs of a category that pay."""
    rng = random.Random(f"jammed {seed}")
    rules, flights = mixed_case(seed)
    rules, flights = mixed_case(seed, count={1: 6, 2: 5, 3: 4}[len(rules.starts)])
    change = rng.choice([0, 1, 3]) * max(map(max, rules.matrix))
    matrix = [
        [1 + gap + change * (leader != follower) for follower, gap in enumerate(row)]
        for leader, row in enumerate(rules.matrix)
    ]
    if rng.random() < 0.8:
        flights = [
            f if (f.earliest or 0) > (f.eta or 0) else replace(f, earliest=None) for f in flights
        ]
    flights = [replace(f, latest=f.latest and f.latest + 2 * change) for f in flights]
    objective = "tpd" if rules.objective == "llt" else rules.objective
    return replace(rules, matrix=matrix, objective=objective), flights


def crowded_case(seed):
    """With few rules, so that a bound is often tight, and one that is too high shows."""
    rng = random.Random(f"crowded {seed}")
    run, change, overtake = rng.randint(2, 4), rng.randint(5, 12), rng.random() < 0.6
    flights = []
    for number in range(5):
        eta, kind = rng.randint(0, 6), rng.choice([1, 1, 2])
        latest = eta + rng.randint(0, 20) if overtake and rng.random() < 0.4 else None
        flights.append(Flight(f"F{number}", kind, eta, latest, rng.randint(1, 20)))
    rules = Rules([[run, change], [change, run + 1]], overtake=overtake)
    if seed % 2:
        # A rate, with room for one or more flights of the other operation in between.
        matrix = [[rng.randint(run, run + 2) for _ in range(4)] for _ in range(4)]
        rate = {rng.choice(["rate", "departure_rate"]): 3600 // rng.randint(2 * run, 4 * run)}
        rules = replace(rules, matrix=matrix, departures=True, **rate)
        flights = [replace(f, operation=rng.choice(["arrival", "departure"])) for f in flights]
    return rules, flights


def try_bounds(seeds):
    """Count how often each lower bound is below the optimum, meets it or exceeds it."""
    counts = Counter()
    for seed in seeds:
        rules, flights = congested_case(seed) if seed % 3 else crowded_case(seed)
        optimum = brute_force(rules, flights)
        if optimum is None:
            continue
        subproblem, scale = root_subproblem(traffic_of(rules, flights))
        instance, value = subproblem.instance, (optimum - scale.offset) / Fraction(scale.worth)
        relaxed, bounds = subproblem.relaxed, {"preemptive": preemptive_lower_bound(instance)}
        flow_model, slack = relaxed.flow_model, relaxed.slack
        for table in tables_of(relaxed, random.Random(seed)):
            start, goal = PRECISION * flow_model.multipliers, int(value * 5 / 4) + slack + 1
            best = max(
                subgradient_ascent(table, flow_model, start, 20, goal, TUNING.step_scale),
                key=attrgetter("dual_value"),
            )
            name = type(table).__name__ + ", shifted costs" * relaxed.has_shifted_costs
            name += ", rate model" * bool(table.rate_model)
            name += ", apart" * (relaxed.instance.runways > instance.runways)
            bounds[name] = best.lower_bound - slack
            # If the same multipliers overrate a label or a move, the beam loses the optimum.
            labels = LagrangianBound(relaxed, table, best.multipliers)
            found = beam_search.Beam(
                subproblem.chains, labels, ROOMY, int(value) + 1, lambda _: None, False
            ).run()
            if found.lower_bound != value:
                bounds[name] = found.lower_bound
        for name, bound in bounds.items():
            counts[
                name, "below" if bound < value else "meets" if bound == value else "exceeds"
            ] += 1
    return counts


def try_heuristic(seeds):
    """Check the window search's schedules, and count how often they are optimal."""
    counts = Counter()
    for seed in seeds:
        rules, flights = mixed_case(seed)
        traffic = traffic_of(rules, flights)
        optimum = brute_force(rules, flights)
        assignments = heuristic_schedule(traffic, (), 2, TIGHT if seed % 2 else TUNING)
        if not assignments:
            counts["infeasible" if optimum is None else "none found"] += 1
            continue
        landings = [(traffic.queue[place].name, *rest) for place, *rest in assignments]
        referee.check(rules, flights, landings)
        counts["optimal" if referee.value(rules, flights, landings) == optimum else "worse"] += 1
    return counts


def main(part, first, end):
    seeds = range(int(first), int(end))
    parts = {"bounds": try_bounds, "heuristic": try_heuristic}
    counts = parts[part](seeds) if part in parts else try_cases(seeds, THOROUGH)
    print(*sorted(counts.items(), key=str), sep="\n")
    return any("exceeds" in key for key in counts)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
