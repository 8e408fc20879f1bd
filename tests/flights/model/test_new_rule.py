"""A newly declared rule is kept by everything but the search. Times are worked by hand."""

import operator
from dataclasses import dataclass, replace

import pytest

from asp_console import Flight
from asp_console.common.api.sources import Caller
from asp_console.common.matrix import Matrix
from asp_console.flights.api.case import case_of
from asp_console.flights.api.settings import Settings
from asp_console.flights.model.airport import Airport
from asp_console.flights.model.checker import breaches, describe_breach
from asp_console.flights.model.fcfs import fcfs_schedule, first_gap, max_blocking_time
from asp_console.flights.model.own_schedule import UNSTATED, landed_at
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.rules import RULES, Rule, Spacing, obstacles_of, spacing_rule
from asp_console.flights.model.traffic import Assignment
from tests.flights.random_lists import traffic_of
from tests.flights.referee import Rules

HEAVY, LIGHT, DAWN = 1, 2, 100
FLIGHTS = [Flight("H1", HEAVY, 0), Flight("L", LIGHT, 0), Flight("H2", HEAVY, 0)]


def traffic_under(settings, runways=1):
    traffic = traffic_of(Rules([[10, 10], [10, 10]], starts=(0,) * runways), FLIGHTS)
    return replace(traffic, airport=replace(traffic.airport, settings=settings))


@pytest.fixture
def heavy_spacing(monkeypatch):
    spacing = Spacing(lambda flight: flight.row == HEAVY, operator.eq)
    monkeypatch.setitem(RULES, "heavy-spacing", spacing_rule("heavy-spacing", spacing, "smaller"))
    return {"heavy-spacing": 300}


def test_a_new_spacing_is_checked_and_lifted(heavy_spacing):
    traffic, assignments = (
        traffic_under(heavy_spacing),
        [Assignment(0, 1, 0), Assignment(1, 1, 10), Assignment(2, 1, 20)],
    )
    assert [describe_breach(traffic, each) for each in breaches(traffic, assignments)] == [
        "H2 follows H1 sooner than the heavy spacing allows, by 280 s"
    ]
    assert "heavy-spacing" in obstacles_of(traffic)
    assert list(breaches(RULES["heavy-spacing"].relaxed(traffic), assignments)) == []


def test_a_new_spacing_holds_flights_back(heavy_spacing):
    traffic = traffic_under(heavy_spacing)
    assert [assignment.time for assignment in fcfs_schedule(traffic)] == [0, 10, 300]
    assert max_blocking_time(traffic.airport, traffic.matrix) == 300
    assert first_gap(traffic, [Assignment(0, 1, 500)], 2, 200).time == 200
    assert first_gap(traffic, [Assignment(0, 1, 500)], 2, 201).time == 800


def test_a_new_spacing_tells_which_runways_a_schedule_used(heavy_spacing):
    stated = [Assignment(place, UNSTATED, 50 * place) for place in range(3)]
    first, _, second = landed_at(traffic_under(heavy_spacing, runways=2), stated)
    assert first.runway != second.runway


def test_a_new_rule_may_close_a_runway_to_some_flights(monkeypatch):
    def night(traffic, flight, runway):
        return [(0, DAWN)] if flight.row == HEAVY and runway == 1 else []

    monkeypatch.setitem(RULES, "curfew", Rule("curfew", lambda *_: (), "", closes=night))
    assert [assignment.time for assignment in fcfs_schedule(traffic_under({}))] == [100, 110, 120]
    assert fcfs_schedule(traffic_under({}, runways=2)) == ((0, 2, 0), (1, 1, 0), (2, 2, 10))
    assert first_gap(traffic_under({}), [Assignment(1, 1, 105)], 0, 0).time == 115


def test_the_fullest_lands_first_only_while_no_rule_tells_flights_apart(monkeypatch):
    spacing = Spacing(lambda flight: flight.name.startswith("H"), operator.eq)
    monkeypatch.setitem(RULES, "fleet", spacing_rule("fleet", spacing, "smaller"))
    matrix, flights = Matrix.of([[10]]), [Flight("H1", 1), Flight("L", 1)]
    assert line_up(matrix, flights, Airport()).category_order == "passengers"
    assert line_up(matrix, flights, Airport(settings={"fleet": 60})).category_order == "free"


def test_a_setting_reaches_the_rule_of_its_name(monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class WithCurfew(Settings):
        night_curfew: int | None = None

    monkeypatch.setitem(RULES, "night-curfew", Rule("night-curfew", lambda *_: (), ""))
    settings = WithCurfew([[10, 10], [10, 10]], FLIGHTS, night_curfew=DAWN)
    assert case_of(settings, Caller(print)).traffic.airport.setting("night-curfew") == DAWN
