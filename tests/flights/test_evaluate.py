"""A schedule of the user's own. Under icao an M keeps 80 s behind an M, and 148 s behind an H."""

import random
from itertools import product
from pathlib import Path

import pytest

from asp_console import Flight, evaluate_flights
from asp_console.flights.model.own_schedule import UNSTATED, landed_at
from asp_console.flights.model.schedule import assignments_of
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import Assignment
from asp_console.flights.scheduler import search
from tests.flights.random_lists import mixed_case, searched, traffic_of
from tests.flights.referee import Rules, brute_force, check
from tests.running import asp, asp_json, process, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
HEAD = "flight,category,eta,passengers"


def write(*lines):
    Path("day.csv").write_text("\n".join([*lines, ""]))


def said(options=""):
    status, out, err = asp(f"evaluate day.csv {options}")
    assert status == 0, err
    return out


def broken(options=""):
    found = asp_json(f"evaluate day.csv {options}")["broken"]
    return [(each["rule"], each["flight"], each["other"], each["by"]) for each in found]


def test_actual_times_stand_beside_the_optimum_and_fcfs():
    write(f"{HEAD},ata", "A,H,08:00,10,08:00:30", "B,M,08:00,100,08:03:00")
    found = asp_json("evaluate day.csv --columns landing=ata")
    # B first lets A follow after 74 s.
    assert (found["value"], found["optimum"], found["bound"]) == (10 * 30 + 100 * 180, 740, 740)
    assert (found["fcfs"]["tpd"], found["broken"], found["early"]) == (100 * 148, [], 0)
    assert found["hours"] == [{"time": "08:00:00", "due": 2, "landed": 2, "mean_delay": 105}]
    assert found["rows"] == {"read": 2, "flights": 2, "left_out": {}}
    out = said("--columns landing=ata")
    assert "keeps every rule. Its total passenger delay is 17560 (2373.0%) above the optimum" in out
    assert "no order could save" in out
    assert "gain" not in out.lower()


def test_without_times_the_rows_are_the_order():
    write(HEAD, "B,M,100,1", "A,H,0,1", "C,M,50,1")
    found = asp_json("evaluate day.csv")
    times = [(each["flight"], each["time"]) for each in found["landings"]]
    assert times == [("B", 100), ("A", 174), ("C", 322)]
    assert (found["value"], broken()) == (174 + 272, [("queue order", "C", "B", 0)])
    assert broken("--overtake") == []
    assert "order of their rows" in asp("evaluate day.csv").err


def test_the_order_binds_across_runways_and_a_stated_runway_is_kept():
    write(f"{HEAD},rwy", "A,M,100,1,", "B,H,0,1,", "C,M,100,1,N")
    found = asp_json("evaluate day.csv --runways N,S --columns landed-on=rwy")["landings"]
    assert [(x["runway_name"], x["time"]) for x in found] == [("N", 100), ("S", 100), ("N", 180)]


def test_an_order_that_runs_into_a_lasting_closure_is_named():
    write(HEAD, "A,M,100,1", "B,M,0,1")
    assert "'B' comes after its runways have closed" in refusal("evaluate day.csv --closed 150..")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", []),
        ("--rate 20", [("rate", "C", "A", 180 - 160)]),
        ("--stagger 100", [("stagger", "B", "A", 10), ("stagger", "C", "B", 30)]),
        ("--max-delay 100", [("max-delay", "C", None, 60)]),
        ("--closed 2=80..100", [("closure", "B", None, 0)]),
        ("--start 0,H", [("separation", "B", None, 148 - 90)]),
    ],
)
def test_each_breach_has_its_flights_and_its_amount(options, expected):
    write(f"{HEAD},landing,landed-on", "A,M,0,1,0,1", "B,M,0,1,90,2", "C,M,0,1,160,1")
    assert broken(f"--runways 2 {options}") == expected


def test_a_closure_also_holds_before_the_first_eta():
    write("flight,category,eta,landing,landed-on", "A,M,10:58,10:50,16", "B,M,10:58,11:05,16")
    options = "--runways 28,16 --closed 16=..11:00"
    assert broken(options) == [("closure", "A", None, 0)]
    assert asp_json(f"evaluate day.csv {options}")["optimum"] == 80


def test_beating_the_optimum_by_breaking_rules_is_said_so():
    write(f"{HEAD},landing", "A,M,0,1,0", "B,M,0,1,50", "C,M,0,1,70")
    assert broken() == [
        ("separation", "B", "A", 30),
        ("separation", "C", "A", 10),
        ("separation", "C", "B", 60),
    ]
    out = said()
    assert "3 breaches of the rules" in out
    assert "120 (50.0%) below the optimum, only by breaking rules" in out
    assert "C is too close behind B, by 60 s" in out
    assert said("--format csv").splitlines()[:2] == ["rule,flight,other,by", "separation,B,A,30"]


def test_flights_before_their_eta_are_counted_apart():
    rows = [f"F{n},M,{1000 * n},1,{1000 * n - 300}" for n in range(1, 4)]
    write(f"{HEAD},landing", *rows, "Z,M,9000,1,9100")
    found, out = asp_json("evaluate day.csv"), said()
    assert (found["early"], found["broken"], found["value"], found["optimum"]) == (3, [], -800, 0)
    assert "3 of 4 flights landed before the eta, by up to 300 s" in out
    assert "timetable" in out
    assert "only by landing early" in out
    assert "gain" not in out.lower()
    write(f"{HEAD},landing", rows[0], "Z,M,9000,1,9100")
    assert "timetable" not in said()


def test_against_a_timetable_no_distance_from_the_optimum_is_quoted():
    write(f"{HEAD},landing", "A,M,1000,1,900", "B,M,2000,1,1900", "LATE,M,3000,1,9000")
    out = said()
    assert "above the optimum" not in out
    assert "says nothing about the order" in out
    assert "6000 (LATE)" in out


def test_the_verdict_says_what_was_assumed():
    write(HEAD, "A,M,0,1", "B,M,0,1")
    assert said().startswith("Your schedule, the order of the rows, keeps every rule")
    write(f"{HEAD},landing", "A,M,0,1,0", "B,M,0,1,10")
    assert "on one runway: see --runways" in said()
    assert "--runways" not in said("--runways 2")


def test_landing_before_a_stated_earliest_time_is_a_breach():
    write("flight,category,eta,earliest,landing", "A,M,100,60,50", "B,M,900,800,850")
    assert broken() == [("earliest", "A", None, 10)]


def test_a_schedule_is_measured_even_if_none_keeps_the_rules():
    write(f"{HEAD},landing", "A,M,0,1,0", "B,M,0,1,80")
    found = asp_json("evaluate day.csv --max-delay 10")
    assert (found["value"], found["optimum"], found["optimum_status"]) == (80, None, "infeasible")
    assert "No schedule exists" in said("--max-delay 10")


def test_a_search_that_was_cut_short_is_no_worse_than_the_users_schedule(monkeypatch):
    asp("generate --flights 30 --load 1.2 --seed 2 --output made.csv")
    optimum = asp_json("schedule made.csv --output day.csv")["value"]
    real = search.find_schedule
    monkeypatch.setattr(search, "find_schedule", lambda x, _, start: real(x, WorkLimit(1), start))
    assert asp_json("schedule made.csv")["value"] > optimum
    found = evaluate_flights("day.csv")
    assert (found.value, found.optimum, found.best.status) == (optimum, optimum, "feasible")


def test_flights_without_passengers_are_said_to_count_as_one():
    write("flight,category,eta", "A,H,0", "B,M,0")
    assert "at one passenger each" in said()
    assert "one passenger" not in said("--passengers 9,9,9,9")


def test_a_list_needs_no_ending_to_its_name():
    Path("today").write_text(f"{HEAD}\nA,H,0,1\nB,M,0,1\n")
    assert asp_json("evaluate today")["value"] == 148
    Path("12").write_text("A sequence comes before a file of that name.")
    assert asp_json("evaluate 12 --matrix report-b")["runways"][0]["sequence"] == [1, 2]


def test_a_flight_before_both_its_eta_and_its_slot_is_early_and_in_breach():
    write(f"{HEAD},earliest,landing", "A,M,100,1,200,60")
    assert (asp_json("evaluate day.csv")["early"], broken()) == (1, [("earliest", "A", None, 140)])


def test_a_breach_of_queue_order_names_the_option_and_a_notebook_lists_it():
    write(HEAD, "B,M,10,1", "<A>,M,0,1")
    assert "in queue order: see --overtake" in said()
    assert "--overtake" not in said("--overtake")
    page = evaluate_flights("day.csv")._repr_html_()
    assert "<td>queue order</td>" in page
    assert "&lt;A&gt;" in page


LISTS = {
    "clock": ("flight,type,eta,pax\nA,B744,23:58,300\nB,A320,23:58,99\nC,A320,23:59,5", ""),
    "dates": ("flight;wake;eta\nA;H;31.12.2026 23:59\nB;M;31.12.2026 23:59", "--objective llt"),
    "iso": ("flight,wake,eta\nA,H,2026-03-01T08:00\nB,M,2026-03-01T08:00", "--runways 2"),
    "zones": ("flight,wake,eta\nA,H,2026-03-01T08:00+01:00\nB,M,2026-03-01T07:00Z", ""),
    "minutes": ("flight,wake,eta\nA,H,1\nB,M,2\nC,L,2", "--times minutes"),
    "hhmm": ("flight,wake,eta\nA,H,0958\nB,M,0959\nC,L,0959", "--times hhmm"),
    "no times": ("flight,wake,pax\nA,M,1\nB,M,50\nC,H,7", ""),
    "runways": (
        "flight,wake,eta,runway,delay\nA,H,0,09 27,x\nB,M,0,09,y\nC,M,0,,z\nD,L,9,27,",
        "--runways 09,27 --stagger 20 --mps 2",
    ),
    "named runways": ("flight,wake,eta\nA,H,0\nB,M,0\nC,M,0\n=D,M,5", "--runways 27L,27R"),
    "costs": ("flight,wake,eta,earliest,late cost\nA,M,100,0,1.25\nB,M,100,0,2.5", ""),
    "columns": (
        "fnr,ac,when,x\nA,H,10:00,1\nB,M,10:00,1\nC,M,10:00,2",
        "--columns flight=fnr,category=ac,eta=when --where x=1",
    ),
    "no header": ("A,H,x,10:00\nB,M,y,10:00", "--columns flight,category,-,eta"),
}


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("name", LISTS)
def test_what_schedule_wrote_evaluates_to_its_value(name, ending):
    text, options = LISTS[name]
    write(text)
    planned = asp_json(f"schedule day.csv {options} --output plan.{ending}")
    found = asp_json(f"evaluate plan.{ending} {options}")
    assert (found["value"], found["optimum"]) == (planned["value"], planned["value"])
    assert (found["status"], found["broken"]) == ("optimal", [])
    assert "order of their rows" not in asp(f"evaluate plan.{ending} {options}").err


@pytest.mark.slow
def test_a_valid_schedule_stays_valid_in_whatever_order_its_rows_come():
    """Flights may land in the same second, and then their order is not stated."""
    tried = 0
    for seed in range(150):
        rules, flights = mixed_case(seed)
        stated = assignments_of(searched(rules, flights).landings)
        if stated:
            random.Random(seed).shuffle(stated)
            queue = (traffic := traffic_of(rules, flights)).queue
            assignments = landed_at(traffic, stated)
            check(
                rules, flights, [(queue[place].name, on, time) for place, on, time in assignments]
            )
            tried += 1
    assert tried > 100


@pytest.mark.slow
def test_runways_that_are_not_stated_are_found_if_any_keep_the_rules():
    matrix, possible = [[90, 150, 200], [60, 80, 120], [60, 60, 70]], 0
    for seed in range(150):
        rng = random.Random(seed)
        rules = Rules(matrix, starts=(0, 0), overtake=True, stagger=rng.choice([0, 20]))
        times = sorted(rng.sample(range(700), 6))
        flights = [Flight(f"F{n}", rng.randint(1, 3), time) for n, time in enumerate(times)]

        def is_valid(runways, flights=flights, rules=rules):
            try:
                check(
                    rules,
                    flights,
                    [(f.name, on, f.eta) for f, on in zip(flights, runways, strict=True)],
                )
            except AssertionError:
                return False
            return True

        stated = [Assignment(n, UNSTATED, time) for n, time in enumerate(times)]
        found = [assignment.runway for assignment in landed_at(traffic_of(rules, flights), stated)]
        assert is_valid(found) == any(map(is_valid, product((1, 2), repeat=6)))
        possible += is_valid(found)
    assert 20 < possible < 130


def test_an_unstated_runway_keeps_the_stagger_behind_the_zeroth_landing():
    write(f"{HEAD},landing", "A,M,100,1,100")
    found = asp_json("evaluate day.csv --runways 2 --start 0,M --stagger 120")
    assert (found["broken"], found["landings"][0]["runway"]) == ([], 2)


def test_python_evaluates_records():
    matrix = [[90, 150], [60, 80]]
    flights = [Flight("A", 1, 0, None, 1), Flight("B", 2, 10, None, 9)]
    records = [
        {"flight": f.name, "category": f.category, "eta": f.eta, "pax": f.passengers, "landing": at}
        for f, at in zip(flights, (0, 100), strict=True)
    ]
    found = evaluate_flights(matrix, records)
    assert (found.value, found.optimum) == (9 * 90, brute_force(Rules(matrix), flights))
    assert [vars(each) for each in found.broken] == [
        {"rule": "separation", "flight": "B", "other": "A", "by": 50}
    ]
    assert (found.own.status, found.own.gap, found.best.fcfs.value) == ("broken", None, 9 * 140)


@pytest.mark.slow
def test_an_evaluation_replays_without_its_file():
    write(f"{HEAD},landing", "A,M,0,1,0", "B,M,0,1,50")
    assert "1 breach" in process("--record", "run.txt", text="EVALUATE day.csv --matrix icao\n").out
    Path("day.csv").unlink()
    assert asp("replay --check run.txt").status == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("evaluate day.csv", ["Row 3", "landing"]),
        ("evaluate day.csv --where flight=A", ["'27L'", "--runways 27L,"]),
        ("evaluate day.csv --columns landing=actual", ["actual"]),
        ("evaluate nowhere.csv", ["Cannot read"]),
        ("evaluate day.csv --sequence 1,2", ["once"]),
        ("evaluate 1,2 --matrix icao --runways 2", ["1 landing order for 2 runways"]),
        ("evaluate 1,2 --matrix icao --rate 20", ["--rate is for a flight list"]),
        ("evaluate 1,2 --matrix icao --plot a.png", ["--plot is for a flight list"]),
    ],
)
def test_refusals(line, words):
    write(f"{HEAD},landing,landed-on", "A,M,0,1,0,27L", "B,M,0,1,,27L")
    message = refusal(line)
    assert [word for word in words if word not in message] == []
