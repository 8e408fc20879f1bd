"""The product's checker against the referee's, on schedules that are damaged at random."""

import random

import pytest

from asp_console.model.checker import broken_rule
from asp_console.model.findings import Findings, Slot
from asp_console.model.first_come import first_come
from asp_console.model.schedule import BrokenRuleError, checked_schedule
from asp_console.model.stopping import TimeLimit
from asp_console.solvers.scheduling.search import find_schedule
from tests.schedule_cases import random_case, traffic_of
from tests.schedule_referee import check

FAULTS = (
    "exactly once",
    "not there",
    "before its earliest",
    "after its deadline",
    "may not use",
    "closed",
    "listed after",
    "MPS",
    "overtakes",
    "stagger",
    "too close",
    "rate",
)


def damaged(slots, rng):
    slots = list(slots)
    at, other = rng.randrange(len(slots)), rng.randrange(len(slots))
    one, two = slots[at], slots[other]
    match rng.randrange(6):
        case 0:
            slots[at], slots[other] = one._replace(place=two.place), two._replace(place=one.place)
        case 1:
            slots[at] = one._replace(runway=rng.randint(1, 3))
        case 2:
            slots[at] = one._replace(place=two.place)
        case _:
            slots[at] = one._replace(time=one.time + rng.choice([-5, -1, -1, 1, 5]))
    return slots


def passes_the_referee(rules, flights, traffic, slots):
    try:
        check(rules, flights, [(traffic.queue[p].name, runway, t) for p, runway, t in slots])
    except AssertionError:
        return False
    return True


def test_the_checker_agrees_with_the_referee():
    faults = set()
    for seed in range(400):
        rules, flights = random_case(seed)
        traffic, rng = traffic_of(rules, flights), random.Random(seed)
        slots = find_schedule(traffic, TimeLimit(600)).slots or first_come(traffic)
        for changed in [slots, *(damaged(slots, rng) for _ in range(8))]:
            fault = broken_rule(traffic, changed)
            assert (fault is None) == passes_the_referee(rules, flights, traffic, changed), seed
            faults |= {kind for kind in FAULTS if kind in (fault or "")}
    assert faults == set(FAULTS)


def test_first_come_keeps_every_rule_but_deadlines_and_wastes_no_second():
    for seed in range(300):
        rules, flights = random_case(seed)
        traffic = traffic_of(rules, flights)
        slots = first_come(traffic)
        assert broken_rule(traffic, slots, deadlines=False) is None, seed
        for place, (_, _, time) in enumerate(slots):
            if time > traffic.queue[place].eta:
                for runway in traffic.airport.runways:
                    sooner = [*slots[:place], Slot(place, runway, time - 1), *slots[place + 1 :]]
                    assert broken_rule(traffic, sooner, deadlines=False), seed


@pytest.mark.parametrize("bound", [None, 10**12])
def test_a_schedule_below_its_claimed_bound_is_withheld(bound):
    traffic = traffic_of(*random_case(1))
    slots = find_schedule(traffic, TimeLimit(600)).slots
    with pytest.raises(BrokenRuleError, match="lower than was claimed"):
        checked_schedule(traffic, Findings(slots, bound))


def test_a_schedule_that_breaks_a_rule_is_withheld():
    traffic = traffic_of(*random_case(1))
    early = tuple(slot._replace(time=-1) for slot in first_come(traffic))
    with pytest.raises(BrokenRuleError, match="before its earliest time"):
        checked_schedule(traffic, Findings(early, 0))
