import csv
import json
import random
import re
from pathlib import Path

import pytest

from asp_console import Flight
from asp_console.common.separation import PRESETS
from asp_console.flights.scheduler import methods
from tests.flights.referee import Rules, brute_force, check
from tests.running import MATRIX_B, QUEUE, Entry, asp, asp_json, dialogue, process, refusal, rerun

RECAT = PRESETS["recat-eu"].matrix.rows


def save(flights, name="list.csv"):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        rows = ((f.name, f.category, f.eta, f.latest, f.passengers) for f in flights)
        csv.writer(file).writerows([("flight", "category", "eta", "latest", "passengers"), *rows])
    return flights


def congested_list(count):
    rng = random.Random(count)
    return [
        Flight(f"F{n}", rng.randint(1, 6), rng.randint(0, 25 * count), None, rng.randint(1, 400))
        for n in range(count)
    ]


def checked_value(matrix, flights, found, objective="tpd", starts=(0,), mps=None):
    landings = [(each["flight"], each["runway"], each["time"]) for each in found["landings"]]
    assert found["value"] == check(Rules(matrix, objective, starts, mps), flights, landings)
    return found["value"]


@pytest.mark.parametrize("objective", ["tpd", "llt"])
def test_json_holds_the_optimal_schedule(objective):
    flights = save(congested_list(6))
    options = f"--matrix recat-eu --start A,F --mps 1 --objective {objective}"
    found = asp_json(f"schedule list.csv {options}")
    model = objective, (1, 6), 1
    assert checked_value(RECAT, flights, found, *model) == brute_force(
        Rules(RECAT, *model), flights
    )
    assert (found["status"], found["bound"]) == ("optimal", found["value"])


def test_a_list_without_times_gives_the_reports_case_5_3():
    rows = (Flight(f"F{n}", int(x)) for n, x in enumerate(QUEUE))
    flights = [Flight(f.name, f.category, passengers=300 // f.category) for f in save(list(rows))]
    line = "schedule list.csv --matrix report-b --start 2 --mps 5"
    found = asp_json(line)
    assert checked_value(MATRIX_B, flights, found, "tpd", (2,), 5) == 1883250
    assert found["fcfs"] == {"llt": 1729, "tpd": 2383800, "late": 0}
    assert "20% in delay" in asp(line).out
    assert "in queue order" in asp(line).out


def test_without_times_or_mps_the_fullest_of_a_category_lands_first():
    flights = save(
        [Flight(name, 1, passengers=n) for name, n in zip("abc", (1, 9, 5), strict=True)]
    )
    found = asp_json("schedule list.csv --matrix report-b")
    checked_value(MATRIX_B, flights, found)
    assert [(x["flight"], x["shift"]) for x in found["landings"]] == [("b", 1), ("c", 1), ("a", -2)]
    assert "queue order" not in asp("schedule list.csv --matrix report-b").out


def test_clock_times_come_back_as_clock_times():
    Path("list.csv").write_text("flight,category,eta\nB,1,00:00:10\nA,1,23:59:00\n")
    assert asp("schedule list.csv --matrix report-b --format csv").out.splitlines() == [
        "flight,category,runway,time,delay,shift",
        "A,B747,1,23:59:00,0,0",
        "B,B747,1,00:00:36,26,0",
    ]


@pytest.mark.parametrize("form", ["classic", "table", "json", "csv"])
def test_without_a_schedule_the_flights_are_named(form):
    save([Flight("AAA", 1, 0, 10), Flight("BBB", 2, 0, 10), Flight("CCC", 2, 500, 900)])
    status, out, err = asp(f"schedule list.csv --matrix report-b --format {form}")
    assert status == 1
    assert [name in out + err for name in ("AAA", "BBB", "CCC")] == [True, True, False]


def test_a_tie_that_leaves_no_schedule_is_named():
    save([Flight("A", 1, 0), Flight("B", 1, 0, 30)])
    status, out, _ = asp("schedule list.csv --matrix icao")
    assert (status, "B waits for A only because its row" in out) == (1, True)


def test_a_slot_beyond_the_longest_delay_is_named():
    Path("list.csv").write_text("flight,category,eta,earliest\nA,M,0,900\nB,M,0,\n")
    status, out, _ = asp("schedule list.csv --max-delay 600")
    assert (status, "slot of A is 900 s after its eta" in out, "runways" in out) == (1, True, False)


def test_a_deadline_before_its_eta_is_bad_input():
    save([Flight("A", 1, 0), Flight("B", 1, 500, 400)])
    assert "before" in refusal("schedule list.csv --matrix icao")


def test_the_timeline_uses_one_letter_names():
    save([Flight("A", "H", 0), Flight("B", "L", 900)])
    assert re.search(r"R1 \|H-+L\n", asp("schedule list.csv --matrix icao --format table").out)


def test_ready_explains_that_it_cannot_redirect():
    assert "Write --output FILE" in dialogue("schedule example > out.csv")


@pytest.mark.slow
def test_the_time_limit_leaves_a_valid_schedule_and_no_claim():
    flights = save(congested_list(150))
    line = "schedule list.csv --matrix recat-eu --runways 3 --time-limit 0.05"
    found = asp_json(line)
    assert found["status"] == "feasible"
    assert found["bound"] < checked_value(RECAT, flights, found, starts=(0, 0, 0))
    assert "Not proved optimal" in asp(line + " --format csv").err


def test_a_search_that_finds_nothing_says_so(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(methods, "Beam", interrupt)
    save([Flight("A", 1, 0), Flight("B", 2, 1, 5)])
    status, out, _ = asp("schedule list.csv --matrix report-b --format json")
    assert (status, json.loads(out)["status"], json.loads(out)["value"]) == (1, "unknown", None)
    save([Flight("A", 1, 0), Flight("B", 2, 1)])
    assert "runways close" in asp("schedule list.csv --matrix report-b --closed 100..").out


@pytest.mark.slow
def test_a_recording_replays_a_search_that_the_clock_stopped():
    save(congested_list(150))
    typed = "schedule list.csv --matrix recat-eu --runways 3 --time-limit 0.2\nschedule example\n"
    assert "Not proved optimal" in process("--record", "run.txt", text=typed).out
    Path("list.csv").unlink()
    # With this limit, searching again could give only first come, first served.
    Path("run.txt").write_text(Path("run.txt").read_text().replace("limit 0.2", "limit 1e-9"))
    assert asp("replay --check run.txt").status == 0


@pytest.mark.parametrize(
    "forged",
    [
        {"order": [[0, 0], [1, 0]], "bound": 10**9, "unfitted": []},
        {"order": [[0, 0], [0, 0]], "bound": 0, "unfitted": []},
        {"order": [[0, 0], [1, 7]], "bound": 0, "unfitted": []},
        {"order": [], "bound": 0, "unfitted": [9]},
        {"order": "x", "bound": None},
    ],
)
def test_a_forged_search_is_done_again(forged):
    save([Flight("A", 1, 0, None, 1), Flight("B", 2, 0, None, 500)])
    lines = rerun([Entry("schedule list.csv", [{"search": "stopped", **forged}])])
    assert "Last landing 72 s; delay 72 passenger-seconds." in lines


def test_ready_supplies_its_matrix_but_not_its_start_or_mps():
    save([Flight(str(n), 1, 0) for n in range(7)] + [Flight("Z", 2, 0)])
    out = dialogue("DATA --start 1 --mps 0 --passengers 1,1000,1", "SCHEDULE list.csv")
    assert out.split("SHIFT\n")[1].split()[:6] == ["Z", "B707", "1", "0", "0", "+7"]


@pytest.mark.parametrize("form", ["classic", "table", "csv"])
def test_names_stay_text(form):
    names = ["[/x][bold]", "\x1b[2Jwipe", "=1+1", "@SUM(A1)", "a;=2", "-2+3"]
    save([Flight(name, 1, n) for n, name in enumerate(names)])
    status, out, _ = asp(f"schedule list.csv --matrix icao --format {form}")
    assert status == 0
    assert "[/x][bold]" in out
    assert "\\x1b[2Jwipe" in out
    if form == "csv":
        cells = [row[0] for row in csv.reader(out.splitlines())]
        assert cells[3:] == ["'=1+1", "'@SUM(A1)", "a;'=2", "'-2+3"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("schedule", "no flight list"),
        ("schedule nowhere.csv --matrix icao", "Cannot read"),
        ("schedule example --matrix icao", "Row 3, column 'category'"),
        ("schedule example --time-limit 0", "above 0"),
        ("schedule example --time-limit soon", "--time-limit: 'soon' is not a number"),
        ("schedule example --runways 3 --start A,B", "one per runway"),
    ],
)
def test_refusals(line, message):
    assert message in refusal(line)
