"""DEBRIEF on cases with one category 100 s apart, against the referee or worked by hand."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console import Flight
from tests.flights.referee import Rules, brute_force, fcfs_schedule, value
from tests.live.desk import Desk
from tests.running import asp, asp_json, process

FLIGHTS = [Flight("A", 1, 0, None, 1), Flight("B", 1, 10, None, 10), Flight("C", 1, 20, None, 100)]


def desk_at(now, options=""):
    rows = (f"{f.name},1,{f.eta},{f.passengers}" for f in FLIGHTS)
    Path("day.csv").write_text("\n".join(["flight,category,eta,passengers", *rows]))
    return Desk(f"day.csv --matrix 100 --freeze 0 {options}").do(f"ADVANCE {now}")


def delays(desk):
    """You, the planner, FCFS and hindsight."""
    row = re.search("^Delay, passenger-seconds(.*)", desk.do("DEBRIEF").said, re.M)
    return [int(each) for each in row[1].split()]


def baselines(rules, flights):
    return [value(rules, flights, fcfs_schedule(rules, flights)), brute_force(rules, flights)]


def orders(desk):
    table = desk.said.partition("THE OTHERS\n")[2].partition("With no orders")[0]
    return [line.split()[2:] for line in table.splitlines()]


@pytest.mark.slow
def test_without_orders_the_run_is_the_simulation():
    desk, simulated = (
        Desk("example --mps 3").do("ADVANCE END"),
        asp_json("simulate example --mps 3"),
    )
    assert "DEBRIEF tells how well you did" in desk.said
    others = simulated["fcfs"]["tpd"], simulated["hindsight"]["tpd"]
    assert delays(desk) == [simulated["tpd"], simulated["tpd"], *others]
    assert "no orders" in desk.said


def test_a_fix_counts_against_you_alone_and_an_undone_order_not_at_all():
    desk = desk_at(-500).do("REMOVE B", "UNDO", "FIX A 0")
    # Alone: C, B, A at 20, 120, 220. With A at 0: C and B at 100 and 200.
    assert delays(desk) == [9900, 1320, *baselines(Rules([[100]], overtake=True), FLIGHTS)]
    assert "8580 passenger-seconds worse than the planner" in desk.said
    assert orders(desk) == [["FIX", "A", "-220", "+8800"]]


def test_all_four_face_the_closure_the_addition_and_the_go_around():
    desk = desk_at(-500).do("FIX A 0", "ADD X 1 300 7", "CLOSE 50..250", "GO-AROUND C 400")
    flights = [*FLIGHTS[:2], replace(FLIGHTS[2], earliest=650), Flight("X", 1, 300, None, 7)]
    rules = Rules([[100]], overtake=True, closed=((1, 50, 250),))
    fcfs, best = baselines(rules, flights)
    own = value(rules, flights, [(name, *landing) for name, landing in desk.plan.items()])
    # Nothing was frozen, so the planner could still reach the optimum.
    assert delays(desk) == [own, best, fcfs, best]
    assert own > best
    alone = brute_force(Rules([[100]], overtake=True), FLIGHTS)
    assert f"the list's 3 flights so far would come to {alone}." in desk.said
    assert "All face the same closures, additions" in desk.said


def test_a_flight_that_the_planner_had_landed_goes_around_for_it_too():
    desk = desk_at(-500).do("FIX C 300", "ADVANCE 250", "GO-AROUND C 100")
    # The planner landed B at 120 and A at 220, and you landed them at 10 and 110.
    assert delays(desk)[:2] == [110 + 38000, 1320 + 38000]


def test_a_closure_is_charged_with_the_wait_of_those_that_held():
    desk = desk_at(-500).do("CLOSE")
    assert "No flight has landed or is planned" in desk.refusal("DEBRIEF")
    desk.do("ADVANCE 1020", "OPEN", "DEBRIEF")
    assert orders(desk) == [["CLOSE", "ALL", "+111000"], ["OPEN", "ALL", "+0"]]


def test_a_flight_added_beyond_the_look_ahead_has_no_cost_until_it_is_planned():
    desk = desk_at(-500, "--look-ahead 520").do("ADD X 1 110 2")
    assert "the cost is not known yet" in desk.said
    assert orders(desk.do("DEBRIEF")) == [["ADD", "X", "unknown", "unknown"]]
    # C and B land at 20 and 120, and X passes A: 2 passengers wait 110 s.
    assert orders(desk.do("ADVANCE END", "DEBRIEF")) == [["ADD", "X", "+220", "unknown"]]


def test_flights_that_hold_are_left_out_and_named_as_such():
    desk = desk_at(50).do("CLOSE", "DEBRIEF")
    assert "Left out: 2 holding." in desk.said
    assert orders(desk) == [["CLOSE", "ALL", "2", "holding"]]


def test_hindsight_may_break_a_rule_as_far_as_you_had_to():
    desk = desk_at(-500, "--max-delay 250").do("CLOSE 0..300")
    own, *_, best = delays(desk)
    assert best <= own
    assert "It may break the rules that were relaxed for you." in desk.said


def test_a_planner_that_cannot_face_the_same_event_is_left_out():
    desk = desk_at(-500, "--neighbours").do("FIX C 300", "ADVANCE 250", "GO-AROUND C 100")
    assert len(delays(desk)) == 3
    assert "The planner left alone cannot be compared" in desk.said


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["tpd", "llt"])
def test_hindsight_lands_before_the_lists_first_second_and_replays(objective):
    lines = f"example --objective {objective} --look-ahead 2000", "REMOVE SYN101"
    orders = "ADD X A320 +400 10", "ADD Y A320 +400 10", "DEBRIEF", "END"
    out = process(text="\n".join(["RECORD lesson.txt", "LIVE", *lines, *orders, ""])).out
    # Both are due at the same second, so one of them waits 80 s.
    assert re.search(r"^Delay, passenger-seconds( +800){4}$", out, re.M)
    assert asp("replay --check --strict lesson.txt") == (0, "lesson.txt: same\n", "")


def test_costs_are_said_not_to_add_up_only_when_they_do_not():
    # The FIX costs 8580, which is all that the run loses against the run without orders.
    assert "add up" not in desk_at(-500).do("FIX A 0", "DEBRIEF").said
    # B and C are not yet known at the FIX, and then wait behind A.
    desk = desk_at(-500, "--look-ahead 505").do("FIX A 50", "ADVANCE END", "DEBRIEF")
    assert orders(desk) == [["FIX", "A", "+50", "+0"]]
    assert "do not add up" in desk.said


def test_the_explanations_are_given_once_in_a_run():
    desk = desk_at(-500, "--look-ahead 505").do("FIX A 50", "ADVANCE END")
    first = desk.do("DEBRIEF").said.splitlines()
    second = desk.do("DEBRIEF").said.splitlines()
    dropped = [line[:17] for line in first if line not in second]
    assert dropped == ["All face the same", "The orders' costs"]
