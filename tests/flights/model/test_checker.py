"""The product's checker against the referee's, on schedules that are damaged at random."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from asp_console import Flight
from asp_console.common.conventions import Conventions
from asp_console.common.errors import BrokenRuleError
from asp_console.flights.model.checker import Breach, breaches, broken_rule, describe_breach
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.rules import RULES, ZEROTH, no_effect_notes, obstacles_of
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.traffic import Assignment, SearchResult
from tests.flights.random_lists import mixed_case, traffic_of
from tests.flights.referee import Rules, check, queue_of

PAIR_RULES = {"separation", "rate", "departure-rate", "route-spacing", "stagger"}


def damaged(assignments, rng):
    assignments = list(assignments)
    at, other = rng.randrange(len(assignments)), rng.randrange(len(assignments))
    one, two = assignments[at], assignments[other]
    match rng.randrange(6):
        case 0:
            assignments[at], assignments[other] = (
                one._replace(place=two.place),
                two._replace(place=one.place),
            )
        case 1:
            assignments[at] = one._replace(runway=rng.randint(1, 3))
        case 2:
            assignments[at] = one._replace(place=two.place)
        case _:
            assignments[at] = one._replace(time=one.time + rng.choice([-5, -1, -1, 1, 5]))
    return assignments


def passes_the_referee(rules, flights, traffic, assignments):
    try:
        check(rules, flights, [(traffic.queue[p].name, runway, t) for p, runway, t in assignments])
    except AssertionError:
        return False
    return True


def schedules(seeds):
    """Sound and damaged ones, each with its rules, flights and traffic."""
    for seed in seeds:
        rules, flights = mixed_case(seed)
        traffic, rng = traffic_of(rules, flights), random.Random(seed)
        if assignments := fcfs_schedule(
            replace(traffic, conventions=Conventions(fcfs_in_turn=seed % 2))
        ):
            for changed in [assignments, *(damaged(assignments, rng) for _ in range(8))]:
                yield rules, flights, traffic, changed


@pytest.mark.slow
def test_the_checker_agrees_with_the_referee():
    faults = set()
    for rules, flights, traffic, assignments in schedules(range(1500)):
        fault = broken_rule(traffic, assignments)
        assert (fault is None) == passes_the_referee(rules, flights, traffic, assignments)
        faults.add(fault or "")
    words = [max(rule.words.replace("}", "{").split("{"), key=len) for rule in RULES.values()]
    for kind in ("exactly once", "not there", "listed after", *words):
        assert any(kind in fault for fault in faults), kind


@pytest.mark.slow
def test_every_pair_that_is_too_close_is_listed_with_its_shortfall():
    for seed in range(500):
        rules, flights = mixed_case(seed)
        queue, rng = queue_of(flights), random.Random(seed)
        order = rng.sample(range(len(queue)), len(queue))
        times = sorted(rng.randint(0 if any(rules.starts) else -3, 12) for _ in order)
        assignments = [
            Assignment(place, rng.randint(1, len(rules.starts)), time)
            for place, time in zip(order, times, strict=True)
        ]
        landed = [(ZEROTH, use, 0) for use in rules.zeroth_landings()]
        landed += [(place, rules.use(queue[place], runway), t) for place, runway, t in assignments]
        expected = {}
        for (i, (other, leader, early)), (j, (place, use, late)) in combinations(
            enumerate(landed), 2
        ):
            are_neighbours = all(each.runway != use.runway for _, each, _ in landed[i + 1 : j])
            least = rules.apart(leader, use, are_neighbours)
            if place != ZEROTH and late - early < least:
                pair = place, other
                expected[pair] = max(expected.get(pair, 0), least - (late - early))
        found = {}
        for each in breaches(traffic_of(rules, flights), assignments):
            if each.rule in PAIR_RULES:
                found[each.flight, each.other] = max(
                    found.get((each.flight, each.other), 0), each.by
                )
        assert found == expected, seed


def test_breaches_come_in_landing_order_with_their_flights_and_amounts():
    rules = Rules([[60]], starts=(1, 0), mps=0, names=("L", "R"), closed=((2, 0, 50),))
    rules = replace(rules, stagger=10, rate=30, max_delay=5, route_spacing=90)
    flights = [
        Flight("A", 1, 20, route="N", runways="L"),
        Flight("B", 1, 21, 24, route="N", runways="L"),
        Flight("C", 1, 50, route="S", runways="L"),
    ]
    traffic = traffic_of(rules, flights)
    found = list(
        breaches(traffic, [Assignment(1, 1, 30), Assignment(2, 2, 34), Assignment(0, 1, 100)])
    )
    assert found[2] == Breach("separation", 1, ZEROTH, 30, 1)
    assert {each.by for each in found if not RULES[each.rule].unit} == {0}
    assert [describe_breach(traffic, each) for each in found] == [
        "B lands after its deadline, by 6 s",
        "B moves further than MPS allows, by 1 place",
        "B is too close behind the zeroth landing, by 30 s",
        "B follows the zeroth landing sooner than the rate allows, by 90 s",
        "C lands before its earliest time, by 16 s",
        "C moves further than MPS allows, by 1 place",
        "C may not use runway R",
        "C uses runway R while it is closed",
        "C follows B sooner than the stagger allows, by 6 s",
        "A waits longer than --max-delay allows, by 75 s",
        "A moves further than MPS allows, by 2 places",
        "A follows the zeroth landing sooner than the rate allows, by 20 s",
        "B overtakes A",
        "A follows B sooner than the rate allows, by 50 s",
        "A follows B sooner than the route spacing allows, by 20 s",
    ]


@pytest.mark.slow
def test_a_lifted_rule_forbids_nothing_new_and_is_no_longer_in_force():
    relaxed = set()
    for _, _, traffic, assignments in schedules(range(400)):
        is_sound = broken_rule(traffic, assignments) is None
        for name in obstacles_of(traffic):
            if easier := RULES[name].relaxed(traffic):
                relaxed.add(name)
                assert set(obstacles_of(easier)) == set(obstacles_of(traffic)) - {name}
                assert not (is_sound and broken_rule(easier, assignments))
    assert relaxed == {name for name, rule in RULES.items() if rule.remedy} - {"max-delay"}


def test_each_rule_that_can_be_eased_is_named_with_its_value_and_remedy():
    rules = Rules([[60]], starts=(0, 0), mps=1, names=("L", "R"), closed=((2, 0, 50),), stagger=2)
    rules = replace(rules, rate=3, departure_rate=4, route_spacing=5, max_delay=6)
    departure = Flight("D", 1, 0, route="N", operation="departure")
    traffic = traffic_of(rules, [Flight("A", 1, 0, route="N", runways="L"), departure])
    named = {n: (RULES[n].obstacle(traffic), RULES[n].remedy) for n in obstacles_of(traffic)}
    assert named == {
        "max-delay": ("--max-delay 6", "a larger --max-delay"),
        "queue order": ("", "--overtake"),
        "mps": ("--mps 1", "a larger --mps"),
        "rate": ("--rate 3", "a higher --rate"),
        "departure-rate": ("--departure-rate 4", "a higher --departure-rate"),
        "route-spacing": ("--route-spacing 5", "a smaller --route-spacing"),
        "stagger": ("--stagger 2", "a smaller --stagger"),
        "runway": ("the runways that each flight may use", "a wider choice of runways"),
        "closure": ("the closure (--closed)", "a shorter closure"),
    }
    assert no_effect_notes(traffic) == []
    twice = traffic_of(replace(rules, closed=rules.closed * 2), [departure])
    assert RULES["closure"].obstacle(twice) == "the closures (--closed)"


def test_under_the_older_queue_order_one_category_still_passes_another():
    traffic = traffic_of(Rules([[1, 1], [1, 1]]), [Flight("A", 1, 0), Flight("B", 2, 0)])
    older = replace(traffic, conventions=Conventions(queue_by_row=True))
    assert broken_rule(older, [Assignment(1, 1, 0), Assignment(0, 1, 1)]) is None


@pytest.mark.parametrize(
    ("convention", "rule"), [("queue_by_row", "queue order"), ("rate_by_row", "rate")]
)
def test_the_conventions_of_older_recordings_bind_more(convention, rule):
    flights = [Flight("A", 1, 0), Flight("D", 1, 0, operation="departure")]
    traffic, assignments = (
        traffic_of(Rules([[10]], rate=60), flights),
        [Assignment(1, 1, 0), Assignment(0, 1, 10)],
    )
    older = replace(traffic, conventions=Conventions(**{convention: True}))
    assert list(breaches(traffic, assignments)) == []
    assert [each.rule for each in breaches(older, assignments)] == [rule]
    assert (len({*map(older.queue_key, older.queue)}) == 1) == (rule == "queue order")
    assert (older.with_rate_operation(older.queue[1]).operation == "arrival") == (rule == "rate")


@pytest.mark.parametrize(
    ("time", "bound", "fault"),
    [(7, None, "lower than was claimed"), (7, 3, "lower than was claimed"), (4, 0, "earliest")],
)
def test_a_schedule_that_fails_its_check_is_withheld(time, bound, fault):
    traffic = traffic_of(Rules([[1]]), [Flight("A", 1, 5)])
    with pytest.raises(BrokenRuleError, match=fault):
        checked_schedule(traffic, SearchResult((Assignment(0, 1, time),), bound))


def test_a_rule_is_broken_once_and_goes_by_its_name():
    rules = Rules([[1]], closed=((None, 0, 9), (1, 0, 8)))
    traffic = traffic_of(rules, [Flight("A", 1, 5), Flight("B", 1, 6, 8)])
    assignments = [Assignment(0, 1, 4), Assignment(1, 1, 9)]
    assert [each.rule for each in breaches(traffic, assignments)] == [
        "earliest",
        "closure",
        "deadline",
    ]
    assert broken_rule(traffic, assignments) == "A lands before its earliest time"


def test_a_max_delay_that_no_flight_is_held_to_is_no_obstacle():
    traffic = traffic_of(Rules([[1]], max_delay=9, overtake=True), [Flight("A", 1, 0, 8)])
    assert obstacles_of(traffic) == ()


def test_a_rule_is_lifted_unless_queue_order_would_then_bind_more():
    flights = [Flight("A", 1, 0, route="N"), Flight("B", 1, 0, route="S")]
    traffic = traffic_of(Rules([[1]], rate=5, route_spacing=5), flights)
    assert RULES["rate"].relaxed(traffic).airport.settings == {"route-spacing": 5}
    assert RULES["route-spacing"].relaxed(traffic) is None
    free = RULES["queue order"].relaxed(traffic)
    assert free.category_order == "free"
    assert RULES["route-spacing"].relaxed(free).airport.settings == {"rate": 5}
