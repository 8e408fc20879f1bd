"""Each order on a case that can be worked by hand: one category, 100 s apart."""

import json
from pathlib import Path

import pytest

from asp_console.flights.model.traffic import SearchResult
from asp_console.live.replanning import planner
from tests.live.desk import Desk


def desk_at(now, options="", rows=("A,0,", "B,10,", "C,20,", "D,30,", "E,40,")):
    """With one passenger each and no options, A to E land at 0, 100, 200, 300 and 400."""
    Path("five.csv").write_text("flight,eta,latest,category\n" + "".join(f"{x},1\n" for x in rows))
    return Desk(f"five.csv --matrix 100 --freeze 150 {options}").do(f"ADVANCE {now}")


def times(desk):
    return {name: time for name, (_, time) in desk.plan.items()}


def test_a_flight_becomes_known_a_look_ahead_before_its_eta():
    desk = desk_at(-881)
    assert list(desk.plan) == ["A", "B"]
    assert "C joins the ladder only at -880 s" in desk.refusal("EMERGENCY C")
    assert "expected already" in desk.refusal("ADD c 1 +600")
    assert (desk.do("").situation.now, list(desk.plan)) == (-880, ["A", "B", "C"])


def test_a_gap_in_the_frozen_period_stays_empty():
    desk = desk_at(-10).do("REMOVE B")
    assert times(desk) == {"A": 0, "C": 141, "D": 241, "E": 341}
    assert "Cost to everyone else: -177 passenger-seconds (3 moved" in desk.said


def test_an_emergency_passes_all_but_the_frozen():
    desk = desk_at(-10, "--mps 1").do("EMERGENCY E")
    assert times(desk) == {"A": 0, "B": 100, "E": 200, "C": 300, "D": 400}
    assert "Cost to everyone else: +200 passenger-seconds" in desk.said
    assert (
        "No plan keeps every rule. Separation holds. MPS was relaxed for E (by 1 place)."
        in desk.said
    )
    assert times(desk.do("REMOVE B"))["E"] == 100


def test_mps_is_relaxed_before_a_deadline_and_restored_later():
    desk = desk_at(-500, "--mps 0", ("A,0,", "B,10,", "C,20,250"))
    assert times(desk.do("CLOSE 0..200")) == {"C": 200, "A": 300, "B": 400}
    assert "MPS was relaxed for C (by 2 places), A (by 1 place), B (by 1 place)." in desk.said
    assert times(desk.do("OPEN")) == {"A": 0, "B": 100, "C": 200}
    assert "Every rule holds again for A, B, C." in desk.said


def test_a_deadline_that_is_missed_anyway_is_relaxed():
    desk = desk_at(-500, "", ("A,0,", "B,10,250")).do("CLOSE 0..300")
    assert times(desk) == {"B": 300, "A": 400}
    assert (
        "No plan keeps every rule. Separation holds. The deadline was relaxed for B (by 50 s)."
        in desk.said
    )


def test_without_a_proof_it_is_not_called_impossible(monkeypatch):
    desk = desk_at(-500, "", ("A,0,", "B,10,", "C,20,250"))
    monkeypatch.setattr(planner, "find_schedule", lambda *_, **__: SearchResult((), 0))
    assert sorted(times(desk.do("CLOSE 0..210")).values()) == [210, 310, 410]
    assert "The search found no plan that keeps every rule." in desk.said


def test_flights_hold_while_every_runway_is_closed():
    desk = desk_at(50, "--mps 0").do("CLOSE")
    assert times(desk) == {"A": 0}
    assert "4 flights must hold" in desk.said
    assert "holding" in desk.refusal("")
    desk.do("ADVANCE 1000", "OPEN")
    assert times(desk) == {"A": 0, "B": 1150, "C": 1250, "D": 1350, "E": 1450}


def test_a_closure_takes_only_its_own_runway_and_undoes_a_fix():
    desk = desk_at(-500, "--runways L,R --mps 0").do("FIX A 0 ON R", "CLOSE R=-10..5000")
    assert "undoes what you fixed for A" in desk.said
    assert list(desk.plan.values()) == [(1, 100 * n) for n in range(5)]


def test_a_go_around_queues_again_and_holds_nobody_up():
    desk = desk_at(-10, "--mps 0").do("GO-AROUND A")
    assert times(desk) == {"B": 100, "C": 200, "D": 300, "E": 400, "A": 600}
    assert "was relaxed" not in desk.said
    assert "A       1    1        600    600" in desk.said


def test_a_new_eta_moves_the_maximum_delay_but_not_the_deadline():
    desk = desk_at(-500, "--max-delay 200", ("A,0,900", "B,10,"))
    assert times(desk.do("RETIME A 800")) == {"B": 10, "A": 800}
    assert "was relaxed" not in desk.said
    assert "deadline, 900 s" in desk.refusal("RETIME A 901")


def test_a_fixed_flight_stays_until_it_is_released():
    desk = desk_at(-500).do("FIX A 450")
    assert sorted(times(desk).values()) == [10, 110, 210, 310, 450]
    assert sorted(times(desk.do("RELEASE A")).values()) == [0, 100, 200, 300, 400]


def test_an_empty_start_takes_types_departures_and_later_flights():
    desk = Desk("none").do("ADD 'BA 1' B744 +400 300", "ADD KL2 M dep 400", "ADD LATE L +2000")
    assert "It joins the ladder at 1100 s." in desk.said
    assert times(desk.do("ADVANCE END")) == {"BA 1": 400, "KL2": 475, "LATE": 2000}


def test_a_flight_can_be_added_before_the_lists_first():
    assert times(desk_at(-800).do("ADD X 1 -300", "ADD Y 1 -300"))["Y"] == -200


def test_a_name_that_is_in_the_air_twice_is_told_apart():
    desk = desk_at(-500, "", ("A,0,", "A,10,")).do("REMOVE a#2")
    assert times(desk) == {"A": 0}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ("FIX C 150", "C is too close behind B. The next free time is 200 s."),
        ("FIX A 450", "would shift by 2, and MPS is 1"),
        ("FIX E 600", "E would miss its deadline by 100 s"),
        ("FIX E 35", "cannot be there before 40 s"),
        ("FIX E -10", "It is -10 s already"),
        ("FIX E ON 2", "There is no runway '2'"),
        ("FIX E ON", "Write FIX FLIGHT TIME"),
        ("RELEASE A", "It is frozen"),
        ("ADD a 1 +600", "on the ladder already"),
        ("ADD X 2 +600", "no category '2'"),
        ("ADD X 1 12:00", "is not a time"),
        ("ADD X 1 dep", "Write ADD"),
        ("CLOSE 2", "There is no runway '2'"),
        ("CLOSE 300..200", "must end after"),
        ("OPEN", "no closure"),
        ("ADVANCE -20", "UNDO goes back"),
        ("EMERGENCY", "Write EMERGENCY FLIGHT"),
        ("EMERGNCY A", "Did you mean EMERGENCY?"),
        ("SAVE plan", ".csv"),
        ("EMERGENCY X", "no flight 'X'"),
        ("ADVANCE +10m", "as in 600 for ten minutes"),
        ("CLOSE 1 FROM 600", "Write CLOSE"),
        ("CLOSE 1 TO 600", "Write CLOSE"),
        ("CLOSE RUNWAY", "no runway 'RUNWAY'"),
        ("RETIME E BY 60", "Write RETIME"),
        ("END A", "Write END alone"),
        ("DELETE A", "Did you mean REMOVE?"),
        ("MOVE A 600", "Did you mean FIX or RETIME?"),
        ("a emergency", "The order comes before the flight"),
        ("+60", "write ADVANCE before"),
    ],
)
def test_a_refusal_gives_its_reason(order, reason):
    rows = ("A,0,", "B,10,", "C,20,", "D,30,", "E,40,500")
    assert reason in desk_at(-10, "--mps 1", rows).do("FIX C").refusal(order)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spoken", "order"),
    [
        ("advance to 50", "ADVANCE 50"),
        ("advance by 50", "ADVANCE +50"),
        ("go around A for 200", "GO-AROUND A 200"),
        ("retime E to 700", "RETIME E 700"),
        ("add at 1 arr at 700", "ADD at 1 700"),
        ("fix E at 700 on runway R", "FIX E 700 ON R"),
        ("fix E to runway R", "FIX E ON R"),
        ("close runway R", "CLOSE R"),
        ("close R for 600", "CLOSE R +600"),
        ("close until 600", "CLOSE ALL 600"),
        ("close runway R from 50 until 600", "CLOSE R 50..600"),
        ("close R 50 to 600", "CLOSE R 50..600"),
        ("open runway L", "OPEN L"),
    ],
)
def test_an_order_may_be_written_as_it_is_spoken(spoken, order):
    desk = desk_at(-10, "--runways L,R --closed L=800..900")
    expected = desk.do(order).situation
    assert desk.do("UNDO").situation != expected
    assert desk.do(spoken).situation == expected


def test_save_writes_the_plan_but_never_over_the_list():
    desk = desk_at(50).do("FIX E", "SAVE plan.json", "SAVE plan.csv")
    saved = json.loads(Path("plan.json").read_text())
    states = [(each["time"], each["state"]) for each in saved["landings"]]
    assert states == [
        (0, "landed"),
        (100, "frozen"),
        (200, "frozen"),
        (300, "free"),
        (400, "fixed"),
    ]
    assert Path("plan.csv").read_text("utf-8-sig").splitlines()[1] == "A,1,1,0,0,0,landed"
    listed = Path("five.csv").read_text()
    assert "never replaced" in desk.do("SAVE five.csv").said
    assert Path("five.csv").read_text() == listed


def test_an_eta_in_the_frozen_period_is_explained():
    desk = Desk("none").do("ADD A M +100")
    assert times(desk) == {"A": 300}
    assert "lies in the frozen period" in desk.said
    assert "lies in the frozen period" not in desk.do("ADD B M +300").said


@pytest.mark.parametrize(
    ("order", "runways"), [("CLOSE 2", 1), ("CLOSE 2 50..90", 1), ("CLOSE +60", 2)]
)
def test_a_closure_is_announced_once(order, runways):
    assert Desk("none --runways 2").do(order).said.lower().count("closed") == runways


def test_a_closure_that_the_ladder_does_not_show_is_confirmed():
    said = Desk("none").do("CLOSE 50..90", "CLOSE 500..900").said
    assert "CLOSED FROM 50 s UNTIL 90 s" in said
    assert "closed from 500 s until 900 s" in said
