"""FCFS and the first gap, against referees that try every second."""

from dataclasses import replace
from itertools import count

import pytest

from asp_console import Flight
from asp_console.common.conventions import Conventions
from asp_console.flights.model.airport import FOREVER
from asp_console.flights.model.checker import broken_rule
from asp_console.flights.model.fcfs import WAIVED, fcfs_schedule, first_gap
from tests.flights import referee as referee
from tests.flights.random_lists import mixed_case, traffic_of
from tests.flights.scheduler.agreement import assert_fcfs_is_right


@pytest.mark.slow
@pytest.mark.parametrize(("size", "cases"), [(None, 1500), (16, 200)])
def test_it_agrees_with_the_referee(size, cases):
    passes = leaves_out = 0
    for seed in range(cases):
        rules, flights = mixed_case(seed, size)
        places = [assignment.place for assignment in assert_fcfs_is_right(rules, flights)]
        passes += places != sorted(places)
        leaves_out += len(places) < len(flights)
    assert min(passes, leaves_out) > 5


@pytest.mark.slow
def test_in_turn_it_keeps_the_queue_and_wastes_no_second():
    for seed in range(300):
        traffic = traffic_of(*mixed_case(seed))
        assignments = fcfs_schedule(traffic, in_turn=True)
        older = replace(traffic, conventions=Conventions(fcfs_in_turn=True))
        assert fcfs_schedule(older) == assignments
        if len(assignments) < len(traffic.queue):
            continue
        assert [assignment.place for assignment in assignments] == list(range(len(assignments)))
        assert broken_rule(traffic, assignments, waived=("deadline", "max-delay")) is None, seed
        for place, assignment in enumerate(assignments):
            for runway in (
                traffic.airport.runways if assignment.time > traffic.queue[place].eta else ()
            ):
                sooner = list(assignments)
                sooner[place] = assignment._replace(runway=runway, time=assignment.time - 1)
                assert broken_rule(traffic, sooner, waived=WAIVED), seed


def test_a_flight_goes_before_one_of_its_route_that_waits_for_another_runway():
    rules = referee.Rules(
        [[10]], starts=(0, 0), names=("L", "R"), closed=((1, 0, 100),), route_spacing=60
    )
    flights = [
        Flight(name, 1, eta, runways=(runway,), route="N")
        for name, eta, runway in [("A", 0, "L"), ("B", 40, "R"), ("C", 41, "R")]
    ]
    assert assert_fcfs_is_right(rules, flights) == ((1, 2, 40), (0, 1, 100), (2, 2, 160))


@pytest.mark.parametrize(
    ("starts", "stagger", "assignment"),
    [((0, 0), 9, (0, 1, -300)), ((1, 0), 0, (0, 2, 0)), ((1, 0), 9, (0, 2, 9))],
)
def test_before_time_0_a_flight_waits_only_for_a_zeroth_landing(starts, stagger, assignment):
    traffic = traffic_of(referee.Rules([[60]], starts=starts, stagger=stagger), [Flight("A", 1, 0)])
    early = replace(traffic, queue=(traffic.queue[0]._replace(eta=-300, earliest=-300),))
    assert fcfs_schedule(early) == (assignment,)
    assert broken_rule(early, fcfs_schedule(early)) is None


def gap_by_trying(rules, flight, landed):
    """(runway, time), or None. `landed` holds (Use, time) in landing order."""

    def fits(use, time):
        ahead = [each for each in landed if each[1] <= time]
        behind = landed[len(ahead) :]
        neighbour = next((x for x in behind if x[0].runway == use.runway), None)
        return (
            not rules.is_closed(use.runway, time)
            and time >= rules.clear_from(ahead, use)
            and all(x[1] >= time + rules.apart(use, x[0], x is neighbour) for x in behind)
        )

    runways = rules.runways_of(flight)
    for time in count(referee.earliest(flight)):
        for runway in runways:
            if fits(rules.use(flight, runway), time):
                return runway, time
        if all(time >= rules.closes_for_good(runway) for runway in runways):
            return None


@pytest.mark.slow
def test_the_first_gap_is_the_first_second_that_disturbs_nobody():
    in_between = 0
    for seed in range(600):
        rules, flights = mixed_case(seed, 8)
        traffic, queue = traffic_of(rules, flights), referee.queue_of(flights)
        assignments = fcfs_schedule(traffic)
        for place, flight in enumerate(queue):
            taken = [assignment for assignment in assignments if assignment.place != place]
            landed = [(use, 0) for use in rules.zeroth_landings()]
            landed += [(rules.use(queue[p], runway), time) for p, runway, time in taken]
            _, runway, time = first_gap(traffic, taken, place, 0)
            found = (runway, time) if time < FOREVER else None
            assert found == gap_by_trying(rules, flight, landed), seed
            in_between += any(assignment.time > time for assignment in taken)
    assert in_between > 1000


def test_closures_that_touch_or_overlap_are_one_span():
    closed = ((1, 30, 40), (None, 10, 30), (1, 12, 15), (2, 31, 50))
    traffic = traffic_of(referee.Rules([[1]], starts=(0, 0), closed=closed), [Flight("A", 1, 0)])
    assert traffic.airport.closed_spans(1) == [(10, 40)]
    assert traffic.airport.closed_spans(2) == [(10, 30), (31, 50)]
