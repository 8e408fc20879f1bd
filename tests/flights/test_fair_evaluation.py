"""An evaluation charges a schedule only with its own faults, in whatever form it is given."""

import copy
import math
import pickle
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from asp_console import (
    Flight,
    InputError,
    Notice,
    evaluate_flights,
    generate,
    read_flights,
    schedule,
)
from asp_console.common.separation import PRESETS
from asp_console.flights.model.order_timing import timed_order
from asp_console.flights.model.own_schedule import UNSTATED
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from asp_console.flights.model.traffic import value_of
from asp_console.flights.scheduler import search
from tests.flights.random_lists import mixed_case, traffic_of
from tests.flights.referee import check, earliest, eta, queue_of
from tests.flights.test_evaluate import HEAD, broken, said, write
from tests.running import ROOT, asp, asp_json, process

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
COSTS = "flight,category,eta,earliest,latest,early cost,late cost"
# In OR-Library's format. The two planes are of one category, and the second is dearer to delay.
AIRLAND = """2 0
0 100 100 900 1 1
99999 50
0 110 110 900 9 9
50 99999
"""


def times(options=""):
    return [each["time"] for each in asp_json(f"evaluate day.csv {options}")["landings"]]


def test_an_order_does_not_land_early_for_nothing():
    write(COSTS, "A1,M,1000,0,,1,1", "A2,M,2000,0,,1,1")
    assert times() == [1000, 2000]
    assert said().startswith("Your schedule, the order of the rows, keeps every rule, and is optim")


def test_a_flight_lands_early_where_that_saves_more_than_it_costs():
    write(COSTS, "A,M,1000,0,,1,1", "B,M,1000,0,,5,5")
    assert times() == [920, 1000]


def test_an_order_gets_the_best_runways():
    # If B takes the empty runway, C must wait behind a heavy on either.
    write(HEAD, "A,H,0,1", "B,H,0,1", "C,M,0,100", "D,M,0,0")
    assert times("--runways 2") == [0, 99, 99, 179]


def test_an_order_that_must_be_late_is_no_later_than_it_must_be():
    write(COSTS, "A,M,1000,990,,9,9", "B,M,1000,0,1010,1,1", "C,M,5000,0,,1,1")
    assert (times(), broken()) == ([990, 1070, 5000], [("deadline", "B", None, 60)])


def best_value_in_order(rules, flights):
    """Try every runway and time for the flights in this order; infinite if none keep the rules."""

    def extend(index, landed, cost):
        if index == len(flights):
            return landed[-1][1] if rules.objective == "llt" else cost
        flight = flights[index]
        best = math.inf
        for runway in rules.runways_of(flight):
            use = rules.use(flight, runway)
            time = max(earliest(flight), rules.clear_from(landed, use))
            while time <= min(rules.deadline(flight), rules.closes_for_good(runway)):
                if not rules.is_closed(runway, time):
                    added = rules.cost(flight, time)
                    best = min(best, extend(index + 1, [*landed, (use, time)], cost + added))
                    if time >= eta(flight) or rules.objective != "cost":
                        break
                time += 1
        return best

    return extend(0, [(use, 0) for use in rules.zeroth_landings()], 0)


def searched(problem, start):
    return search.find_schedule(problem, TimeLimit(600), start)


@pytest.mark.slow
def test_the_times_of_an_order_equal_brute_force_under_every_rule_and_objective():
    feasible = 0
    for seed in range(150):
        rules, flights = mixed_case(seed)
        queue = queue_of(flights)
        rng = random.Random(seed)
        places = sorted(range(len(queue)), key=lambda place: place + rng.uniform(0, 3))
        expected = best_value_in_order(rules, [queue[place] for place in places])
        traffic = traffic_of(rules, flights)
        try:
            timing = timed_order(traffic, places, [UNSTATED] * len(places), searched)
        except InputError:
            assert expected == math.inf, seed
            continue
        assert [each.place for each in timing.assignments] == places
        assert timing.is_proved
        if expected < math.inf:
            feasible += 1
            landings = [(queue[place].name, on, time) for place, on, time in timing.assignments]
            assert check(replace(rules, mps=None, overtake=True), flights, landings) == expected
            assert Fraction(value_of(traffic, timing.assignments)) == expected
    assert feasible > 75


def test_actual_times_may_overtake_and_then_the_optimum_may_too():
    write(f"{HEAD},landing", "A,M,0,1,90", "B,M,10,100,10")
    found = asp_json("evaluate day.csv")
    assert (found["broken"], found["status"]) == ([], "optimal")
    assert found["value"] == found["optimum"] == 90
    assert found["settings"]["overtake"]
    assert "pass each other" in asp("evaluate day.csv").err


@pytest.mark.slow
def test_a_placeholder_time_gives_one_breach_for_each_flight():
    write(f"{HEAD},landing", *(f"F{n},M,0,1,0" for n in range(300)))
    expected = [("separation", f"F{n}", f"F{n - 1}", 80) for n in range(1, 300)]
    assert broken("--time-limit 0.01") == expected
    out = said("--time-limit 0.01 --rate 20")
    assert "only each flight's worst breach" in out
    assert out.count("\n") < 2 * 300 + 20


def test_python_warns_of_what_is_not_proved(monkeypatch):
    flights = generate(60, load=1.5, runways=2)
    real = search.find_schedule
    monkeypatch.setattr(search, "find_schedule", lambda x, _, start: real(x, WorkLimit(1), start))
    with pytest.warns(Notice) as notices:
        evaluate_flights("icao", flights, runways=2)
    assert [str(notice.message).split(";")[0].split(".")[0] for notice in notices] == [
        "The times for your order are not proved to be its best",
        "No optimum is proved",
    ]


def test_a_read_list_has_its_matrix():
    write(HEAD, "A,H,0,1")
    flights = read_flights("day.csv")
    icao = PRESETS["icao"].matrix
    assert flights.matrix == icao
    assert icao == flights.matrix
    assert flights.matrix == read_flights("day.csv").matrix != PRESETS["recat-eu"].matrix
    assert hash(flights.matrix) == hash(icao)
    assert pickle.loads(pickle.dumps(flights)).matrix == copy.deepcopy(flights).matrix == icao


def test_a_reordered_list_is_judged_by_the_rules_of_its_file():
    Path("two.txt").write_text(AIRLAND)
    flights = read_flights("two.txt")
    copied = evaluate_flights(flights.matrix, flights[::-1])
    assert evaluate_flights(flights).value == 9 * 40
    flights.reverse()
    for found in (copied, evaluate_flights(flights)):
        assert (found.value, found.optimum, found.broken) == (60, 60, ())


def test_reordering_leaves_the_queue_and_the_clock_as_they_were():
    write(HEAD, "A,H,08:00,1", "B,M,08:00,1")
    flights = read_flights("day.csv")
    found = evaluate_flights(flights.matrix, flights[::-1], mps=0)
    assert [(each.flight, each.clock) for each in found.own.landings] == [
        ("B", "08:00:00"),
        ("A", "08:01:14"),
    ]
    assert ({each.rule for each in found.broken}, found.optimum) == ({"mps"}, 148)


def test_a_schedules_landings_keep_their_costs_and_deadlines():
    write(COSTS, "A,M,1000,0,,1,1", "B,M,1000,0,1000,5,5")
    planned = schedule("day.csv")
    for found in (
        evaluate_flights(planned.landings),
        evaluate_flights("icao", planned.landings),
        evaluate_flights("day.csv", landings=reversed(planned.landings)),
    ):
        assert (found.value, found.optimum, found.broken) == (80, 80, ())
    later = [replace(each, time=each.time + 10) for each in planned.landings]
    found = evaluate_flights("day.csv", landings=later)
    assert (found.value, [each.rule for each in found.broken]) == (70 + 50, ["deadline"])


def test_landings_that_do_not_fit_the_list_are_refused():
    flights = [Flight("A", "M", 0), Flight("B", "M", 0)]
    first, second = schedule(flights).landings
    for landings, words in [
        ([first], "'B' has no landing"),
        ([first, first], "'A' lands twice"),
        ([first, replace(second, flight="Z")], "'Z' lands, but is not in the list"),
        ([first, replace(second, runway=2)], "runway 2"),
        ([first, replace(second, time=1.5)], "whole seconds"),
        ([0, 80], "Expected a Landing"),
    ]:
        with pytest.raises(InputError, match=words):
            evaluate_flights(flights, landings=landings)
    with pytest.raises(InputError, match="landings=landings"):
        evaluate_flights("icao", [first, second])


@pytest.mark.slow
def test_the_times_of_an_order_replay():
    write(COSTS, "A,M,1000,0,,1,1", "B,M,1000,0,,5,5")
    process("--record", "run.txt", text="EVALUATE day.csv --matrix icao\n")
    Path("day.csv").unlink()
    assert asp("replay --check run.txt")[::2] == (0, "")


@pytest.mark.slow
def test_evaluations_of_release_1_2_pass_under_the_rules_of_their_day():
    status, _, err = asp(f"replay --check '{ROOT}/tests/released/3-evaluate.txt'")
    assert status == 0
    assert "as corrected since" in err
