"""What a list's flights say about its objective and its order, and what is refused."""

from dataclasses import replace

import pytest

from asp_console import Flight, InputError, Matrix
from asp_console.flights.model.airport import Airport
from asp_console.flights.model.checker import breaches
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.traffic import Assignment

MATRIX, PLAIN = Matrix.of([[10]]), Flight("A", 1)


def broken(traffic, *places):
    assignments = [Assignment(place, 1, 10 * position) for position, place in enumerate(places)]
    return [(each.rule, each.flight, each.by) for each in breaches(traffic, assignments)]


@pytest.mark.parametrize(
    ("other", "overtake", "objective", "order"),
    [
        (Flight("B", 1), False, "tpd", "passengers"),
        (Flight("B", 1), True, "tpd", "free"),
        (Flight("B", 1, eta=5), False, "tpd", "queue"),
        (Flight("B", 1, late_cost=2), False, "cost", "free"),
    ],
)
def test_one_flight_can_decide_the_objective_and_the_order(other, overtake, objective, order):
    traffic = line_up(MATRIX, [PLAIN, other], Airport(), overtake=overtake)
    assert (traffic.objective, traffic.category_order) == (objective, order)
    assert not traffic.neighbours_only


def test_without_route_spacing_a_route_does_not_excuse_overtaking():
    flights = [Flight("A", 1, 0, route="N"), Flight("B", 1, 0, route="S")]
    assert broken(line_up(MATRIX, flights, Airport()), 1, 0) == [("queue order", 0, 0)]


def test_positions_of_their_own_stand_in_for_mps():
    traffic = line_up(MATRIX, [PLAIN, Flight("B", 1)], Airport(), overtake=True)
    swapped = replace(traffic, positions=((1, 1), (0, 0)))
    assert broken(swapped, 1, 0) == []
    assert broken(swapped, 0, 1) == [("mps", 0, 1), ("mps", 1, 1)]


@pytest.mark.parametrize(
    ("flights", "passengers", "cause"),
    [([], None, "no flights"), ([PLAIN] * 100_001, None, "limit"), ([PLAIN], (1, 2), "passengers")],
    ids=["none", "too many", "passengers"],
)
def test_a_list_is_refused_with_its_cause(flights, passengers, cause):
    with pytest.raises(InputError, match=cause):
        line_up(MATRIX, flights, Airport(), passengers=passengers)


def test_an_airport_refuses_what_it_does_not_have():
    with pytest.raises(InputError, match="limit of 10"):
        Airport((0,) * 11)
    with pytest.raises(InputError, match="Use 1, or give names with --runways"):
        Airport().runway("27L")
    with pytest.raises(InputError, match=r"Use 0\.$"):
        Airport(names=("0",)).runway("")


@pytest.mark.parametrize("latest", [None, 100])
def test_the_maximum_delay_is_checked_even_if_a_deadline_lacks_it(latest):
    flights = [Flight("A", 1, 0, latest), Flight("B", 1, 0, latest)]
    traffic = replace(line_up(MATRIX, flights, Airport()), max_delay=4)
    assert broken(traffic, 0, 1) == [("deadline", 1, 6)]
