"""The airport's rules in live traffic, worked by hand. test_properties.py mixes them at random."""

from pathlib import Path

import pytest

from asp_console import Flight, simulate
from tests.live.desk import Desk
from tests.running import ROOT, asp, asp_json

CASES = ROOT / "tests" / "flights" / "model" / "cases"
NEIGHBOURS = "--matrix '99,10,90;99,99,10;99,99,99' --neighbours"


def times(desk):
    return {name: time for name, (_, time) in desk.plan.items()}


@pytest.mark.slow
@pytest.mark.parametrize("timing", ["", "--look-ahead 0 --freeze 0"])
@pytest.mark.parametrize(
    ("case", "landings"),
    [
        ("own-runways.csv --runways 27L,27R --closed 27L=08:00..08:30", "08:01 08:03 08:30"),
        ("rate-counts-departure.csv --matrix faa-cwt --rate 20", "0 90"),
        ("dep-rate.csv --departure-rate 20", "15:00 15:03 15:06"),
        ("same-route.csv --route-spacing 120", "09:00 09:01 09:02"),
        ("same-fix.csv --runways 2 --route-spacing 120", "10:00 10:02"),
        ("slot-after-ready.csv", "10:01 10:15"),
        (
            "runway-change.csv --runways 28,16 --closed 28=11:00.. --closed 16=..11:00",
            "10:58 10:59:20 11:00 11:01:20",
        ),
        (f"neighbours-only.csv {NEIGHBOURS}", "0 10 20"),
    ],
)
def test_a_rule_holds_against_planned_and_landed_flights(case, landings, timing):
    found = asp_json(f"simulate {CASES.as_posix()}/{case} {timing}")["landings"]
    assert [str(each["time"]).removesuffix(":00") for each in found] == landings.split()


def test_a_newcomer_cannot_pass_a_flight_that_landed_in_the_same_second():
    timing = "--matrix '60,0;30,60' --look-ahead 0 --freeze 0"
    result = asp_json(f"simulate {CASES.as_posix()}/same-second.csv {timing}")
    assert [each["time"] for each in result["landings"]] == [0, 60, 90]
    assert result["hindsight"]["value"] == 60


def test_no_cost_is_given_while_flights_hold():
    desk = Desk(f"{CASES.as_posix()}/holding.csv --runways 27L,27R --stagger 90").do("CLOSE 27L")
    assert "1 flight must hold until a runway opens, so the cost is not known yet." in desk.said
    assert "Cost" not in desk.said
    assert "That leaves out 1 flight that had no landing." in desk.do("OPEN").said


def test_a_closure_that_unfreezes_a_poor_plan_is_no_saving():
    desk = Desk("none --matrix 100 --freeze 0").do("ADD few 1 10 1", "ADD many 1 20 100")
    desk.do("FIX few 15", "CLOSE 15..16")
    assert times(desk) == {"many": 20, "few": 120}
    assert "A closure saves nothing, but 2 flights were replanned at no cost." in desk.said
    assert desk.do("DEBRIEF").said.split()[-3:] == ["CLOSE", "ALL", "+0"]


def test_an_added_flight_keeps_its_route_spacing():
    desk = Desk("none --runways 2 --route-spacing 200").do("ADD A M 400 VIA north", "ADVANCE 150")
    assert times(desk.do("ADD B M 460 VIA NORTH")) == {"A": 400, "B": 600}
    assert "ROUTE" in desk.said
    assert "route spacing allows. The next free time is 600 s." in desk.refusal("FIX B 500 ON 2")


def test_a_slot_stays_when_the_eta_changes():
    desk = Desk(f"{CASES.as_posix()}/slot-after-ready.csv").do("ADVANCE 10:00")
    assert "It departs at 10:15:00" in desk.do("RETIME ZZC1 10:10").said
    assert "It departs at 10:20:00" in desk.do("RETIME ZZC1 10:20").said


def test_a_frozen_flight_drops_back_when_the_one_between_leaves():
    desk = Desk(f"{CASES.as_posix()}/neighbours-only.csv {NEIGHBOURS}").do("ADVANCE -5", "FIX QA3")
    assert times(desk.do("REMOVE QA2")) == {"QA1": 0, "QA3": 90}
    assert "undoes what you fixed for QA3" in desk.said


def test_a_runway_that_opens_later_is_closed_before_the_list_begins():
    options = "--runways 28,16 --closed 28=11:00.. --closed 16=..11:00"
    desk = Desk(f"{CASES.as_posix()}/runway-change.csv {options}").do("ADD X M 10:50")
    assert "RUNWAY 28 CLOSED FROM 11:00:00 UNTIL FURTHER NOTICE" in desk.said
    assert "uses runway 16 while it is closed" in desk.refusal("FIX X 10:50 ON 16")


def test_those_that_do_not_fit_before_a_curfew_hold():
    desk = Desk("none --matrix 100").do("ADD A 1 400", "ADD B 1 410", "ADD C 1 420")
    assert sorted(times(desk.do("CLOSE 550..")).values()) == [400, 500]
    assert "CLOSED FROM 550 s UNTIL FURTHER NOTICE" in desk.said
    assert sorted(times(desk.do("OPEN")).values()) == [400, 500, 600]


def test_all_are_fitted_before_a_curfew_if_any_order_does_it():
    flights = [Flight("slow", 1, 0, None, 100), Flight("quick", 2, 0)]
    result = simulate([[200, 200], [50, 50]], flights, closed="100..")
    assert [(each.flight, each.time) for each in result.live.landings] == [
        ("quick", 0),
        ("slow", 50),
    ]
    assert result.fcfs == ()


def test_a_simulation_that_strands_a_flight_says_so():
    Path("day.csv").write_text("flight,category,eta\nslow,1,0\nquick,2,10\n")
    line = "simulate day.csv --matrix '200 200; 50 50' --closed 100.. --look-ahead 0 --freeze 0"
    status, out, _ = asp(line)
    assert status == 1
    assert "the runways closed before quick could land" in out
    assert "Optimal in delay per flight" in out


def test_fcfs_on_several_runways_and_why_it_can_win():
    result = asp_json(f"simulate {CASES.as_posix()}/first-come.csv --runways 2")
    assert result["fcfs"]["tpd"] == result["tpd"] == 20675
    Path("day.csv").write_text("flight,category,eta,latest,passengers\nA,1,0,,100\nB,1,10,50,1\n")
    out = asp("simulate day.csv --matrix 100").out
    assert "not within the rules. That order would miss 1 deadline." in out
