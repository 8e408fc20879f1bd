"""The yardstick against a referee that tries every second."""

from dataclasses import replace

import pytest

from asp_console import Flight
from asp_console.model.checker import broken_rule
from asp_console.model.conventions import Conventions
from asp_console.model.first_come import WAIVED, first_come
from tests import schedule_referee as referee
from tests.rules.agreement import assert_yardstick_is_right
from tests.schedule_cases import mixed_case, traffic_of


@pytest.mark.parametrize(("count", "cases"), [(None, 1500), (16, 200)])
def test_it_agrees_with_the_referee(count, cases):
    passes = leaves_out = 0
    for seed in range(cases):
        rules, flights = mixed_case(seed, count)
        places = [slot.place for slot in assert_yardstick_is_right(rules, flights)]
        passes += places != sorted(places)
        leaves_out += len(places) < len(flights)
    assert min(passes, leaves_out) > 5


def test_in_turn_it_keeps_the_queue_and_wastes_no_second():
    for seed in range(300):
        older = Conventions(first_come_in_turn=True)
        traffic = replace(traffic_of(*mixed_case(seed)), conventions=older)
        slots = first_come(traffic)
        if len(slots) < len(traffic.queue):
            continue
        assert [slot.place for slot in slots] == list(range(len(slots)))
        assert broken_rule(traffic, slots, waived=("deadline", "max-delay")) is None, seed
        for place, slot in enumerate(slots):
            for runway in traffic.airport.runways if slot.time > traffic.queue[place].eta else ():
                sooner = list(slots)
                sooner[place] = slot._replace(runway=runway, time=slot.time - 1)
                assert broken_rule(traffic, sooner, waived=WAIVED), seed


def test_a_flight_goes_before_one_of_its_route_that_waits_for_another_runway():
    rules = referee.Rules(
        [[10]], starts=(0, 0), names=("L", "R"), closed=((1, 0, 100),), route_spacing=60
    )
    flights = [
        Flight(name, 1, eta, runways=(runway,), route="N")
        for name, eta, runway in [("A", 0, "L"), ("B", 40, "R"), ("C", 41, "R")]
    ]
    assert assert_yardstick_is_right(rules, flights) == ((1, 2, 40), (0, 1, 100), (2, 2, 160))


@pytest.mark.parametrize(
    ("starts", "stagger", "slot"),
    [((0, 0), 9, (0, 1, -300)), ((1, 0), 0, (0, 2, 0)), ((1, 0), 9, (0, 2, 9))],
)
def test_before_time_0_a_flight_waits_only_for_a_zeroth_landing(starts, stagger, slot):
    traffic = traffic_of(referee.Rules([[60]], starts=starts, stagger=stagger), [Flight("A", 1, 0)])
    early = replace(traffic, queue=(traffic.queue[0]._replace(eta=-300, earliest=-300),))
    assert first_come(early) == (slot,)
    assert broken_rule(early, first_come(early)) is None
