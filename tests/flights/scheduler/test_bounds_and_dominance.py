"""The greedy dispatch rule, the lower bounds, and dominance."""

import math
import random
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from asp_console import Flight
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import SearchResult, gap_origin, value_of
from asp_console.flights.scheduler import (
    beam_search,
    preemptive_bound,
    relaxed_instance,
    time_indexed_runs,
)
from asp_console.flights.scheduler.backlog_bound import BacklogBound
from asp_console.flights.scheduler.decomposition import root_subproblem
from asp_console.flights.scheduler.dominance import Label, dominates, undominated
from asp_console.flights.scheduler.greedy import greedy_schedule
from asp_console.flights.scheduler.tuning import TUNING
from tests.benchmarks.instances import busy_day
from tests.flights.random_lists import mixed_case, searched, traffic_of
from tests.flights.referee import Rules, brute_force, check_schedule
from tests.flights.scheduler import stress

pytestmark = pytest.mark.slow


def test_no_bound_exceeds_the_optimum():
    counts = stress.try_bounds(range(120))
    assert not [name for name, verdict in counts if verdict == "exceeds"]
    tight = {name for name, verdict in counts if verdict == "meets"}
    assert tight >= {"preemptive", "TimeIndexedTable", "RunTable", "RunTable, apart"}
    assert counts["RunTable, shifted costs", "below"]


def reversed_ranks(real):
    return lambda chains: (chains.instance.count - real(chains)[0], real(chains)[1])


def blind_to_deadlines(real):
    return lambda chains: (real(chains)[0], np.ones(chains.instance.count, dtype=bool))


def wider_footprints(real):
    return lambda instance: (real(instance)[0], real(instance)[1] + 1)


def never_sooner(real):
    return lambda *given: (rate_model := real(*given)) and rate_model._replace(sooner=0)


def costlier_pools(real):
    return lambda late, *times: 2 * np.array(late) - real(late, *times)


@pytest.mark.parametrize(
    ("module", "name", "spoiled"),
    [
        (time_indexed_runs, "ranks", reversed_ranks),
        (time_indexed_runs, "ranks", blind_to_deadlines),
        (preemptive_bound, "_footprints", wider_footprints),
        (relaxed_instance, "rate_model_of", never_sooner),
        (relaxed_instance, "_pooled", costlier_pools),
    ],
)
def test_a_spoiled_bound_fails_that_test(monkeypatch, module, name, spoiled):
    monkeypatch.setattr(module, name, spoiled(getattr(module, name)))
    verdicts = (verdict for seed in range(0, 3000, 3) for _, verdict in stress.try_bounds([seed]))
    assert "exceeds" in verdicts


def test_the_greedy_rule_breaks_no_rule_but_deadlines():
    for seed in range(150):
        rules, flights = mixed_case(seed, count=12)
        closed = tuple(span for span in rules.closed if span[2] < math.inf)
        rules = replace(rules, max_delay=None, closed=closed)
        flights = [replace(flight, latest=None) for flight in flights]
        traffic = traffic_of(rules, flights)
        subproblem, scale = root_subproblem(traffic)
        assignments = scale.unscaled(
            greedy_schedule(subproblem.instance, TUNING.greedy_weights[0]).assignments
        )
        greedy = checked_schedule(traffic, SearchResult(assignments, gap_origin(traffic)))
        check_schedule(rules, flights, greedy)
        assert searched(rules, flights, WorkLimit(1)).value <= greedy.value


@pytest.mark.parametrize("overtake", [False, True])
def test_a_congested_list_that_is_stopped_at_once_has_a_good_schedule_and_a_bound(overtake):
    _, rules, flights = busy_day(2, 1, overtake=overtake, count=1500, load=1.1)
    traffic, found = traffic_of(rules, flights), searched(rules, flights, WorkLimit(1))
    assert 0 < found.bound < found.value < value_of(traffic, fcfs_schedule(traffic)) / 5


def test_many_routes_and_choices_of_runways_keep_every_rule():
    _, rules, flights = busy_day(5, 1, count=120, load=1.5)
    rules, rng = replace(rules, names=tuple("ABCDE"), route_spacing=90), random.Random(1)
    flights = [
        replace(f, route=f"R{rng.randrange(30)}", runways=tuple(rng.sample("ABCDE", 2 + n % 2)))
        for n, f in enumerate(flights)
    ]
    for mps in (None, 4):
        found = searched(replace(rules, mps=mps), flights, WorkLimit(300_000))
        check_schedule(replace(rules, mps=mps), flights, found)
        assert 0 < found.bound <= found.value


def test_a_flight_that_is_due_after_its_runway_has_closed_is_named_at_once():
    _, rules, flights = busy_day(2, 1, count=200)
    rules = replace(rules, names=("L", "R"), closed=((1, 5000, math.inf),), rate=30)
    flights[-1] = replace(flights[-1], runways=("L",))
    found = searched(rules, flights, WorkLimit(1))
    assert (found.status, found.unfitted) == ("infeasible", (flights[-1].name,))


def test_only_neighbours_may_gain_by_a_landing_at_a_loss():
    """B costs nothing, so its multiplier is 0. But between A and C it saves most of their wait."""
    rules = Rules([[9, 1, 50], [50, 9, 1], [50, 50, 9]], overtake=True, neighbours_only=True)
    flights = [Flight(name, x, 0, None, 1) for x, name in enumerate("ABC", 1)]
    table = stress.TimeIndexedTable(root_subproblem(traffic_of(rules, flights))[0].instance, 100)
    dual_value, _ = table.dual_value(stress.PRECISION * np.array([2, 0, 30]))
    assert dual_value <= stress.PRECISION * brute_force(rules, flights)


def test_dominance_keeps_just_the_labels_that_no_other_beats(monkeypatch):
    seen = set()

    def compared(chains, stage, report_work):
        kept, instance = undominated(chains, stage, report_work), chains.instance
        all_late = bool(stage.now.min() >= chains.last_target)
        rates = chains.remaining_late_cost(stage.heads).tolist()
        ready = stage.ready.reshape(-1, len(stage.cost)).T
        labels = [
            Label(cost, own[own < chains.horizon].tolist())
            for cost, own in zip(stage.cost.tolist(), ready, strict=True)
        ]

        def wins(one, other):
            rate = None if instance.has_deadlines else rates[stage.state[one]]
            is_rival = stage.state[one] == stage.state[other]
            return is_rival and dominates(labels[one], labels[other], rate, all_late)

        if labels[0].ready:
            assert not any(wins(*pair) for pair in permutations(kept, 2))
            for dropped in set(range(len(labels))) - set(kept.tolist()):
                assert any(wins(one, dropped) for one in kept)
                seen.add((instance.has_deadlines, all_late))
        return kept

    monkeypatch.setattr(beam_search, "undominated", compared)
    for seed in range(24):
        _, rules, flights = busy_day(1 + seed % 2, seed, count=9, load=2)
        rules = replace(rules, max_delay=None if seed % 3 else 900)
        subproblem, _ = root_subproblem(traffic_of(rules, flights), tuning=stress.TIGHT)
        bound, upper_bound = BacklogBound(subproblem.chains), subproblem.instance.ceiling
        beam_search.Beam(subproblem.chains, bound, 12, upper_bound, lambda _: None, False).run()
    assert len(seen) == 4
