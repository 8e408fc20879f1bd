"""`evaluate` on landing orders: shifts, several runways, and missing aircraft."""

import random
from itertools import permutations
from pathlib import Path

import pytest

from asp_console import BrokenShift, InputError, evaluate, solve
from tests.running import MATRIX_B, QUEUE, asp, asp_json, dialogue, refusal

B = "--matrix report-b"
CHAPTER_5 = f"{B} --start 2 --queue {QUEUE}"
CASE_5_3 = "211112233221233"
CASE_5_5 = "111112222223333"


def test_the_reports_order_is_optimal_within_its_mps():
    line = f"evaluate {CASE_5_3} {CHAPTER_5} --mps 5"
    found = asp_json(line)
    assert (found["optimum"], found["gap"], found["broken"]) == (1883250, 0, [])
    assert found["shifts"] == asp_json(f"solve {B} --start 2 --sequence {QUEUE} --mps 5")["shifts"]
    out = asp(line).out
    assert ("no order within MPS 5 has" in out, "OPTIMAL SEQUENCE" in out) == (True, False)


def test_an_order_that_breaks_mps_may_beat_the_optimum_but_is_not_called_optimal():
    line = f"evaluate {CASE_5_5} {CHAPTER_5} --mps 5"
    found = asp_json(line)
    assert found["gap"] == 1664900 - 1883250
    # The B747s wait at places 1, 2, 8, 10 and 14, and the first DC-9s at 3 and 6.
    shifts = [(x["queue_position"], x["position"], x["by"]) for x in found["broken"]]
    assert shifts == [(10, 4, 1), (14, 5, 4), (3, 12, 4), (6, 13, 2)]
    assert "optimal" not in asp(line).out
    assert "breaks MPS 5" in asp(f"{line} --format csv").err
    assert "optimal" not in asp("evaluate 21 --matrix '1 1; 1 1' --queue 12 --mps 0").out


@pytest.mark.parametrize("mps", range(4))
def test_the_optimum_is_the_best_of_the_orders_that_break_nothing(mps):
    queue = [3, 1, 2, 1]
    found = [
        evaluate("report-b", start=2, sequence=order, queue=queue, mps=mps)
        for order in set(permutations(queue))
    ]
    assert {each.optimum for each in found} == {min(x.value for x in found if not x.broken)}


@pytest.mark.parametrize("orders", ["3333311/22222111", "3x5,1,1 / B707x5 B747x3"])
def test_case_6_3(orders):
    line = f"evaluate {orders} {B} --start 2 --planes 5,5,5 --objective llt"
    found = asp_json(line)
    assert [(x["llt"], x["tpd"]) for x in found["runways"]] == [(645, 506700), (664, 691200)]
    assert found["gap"] == 0
    assert "GIVEN PARTITIONING" in dialogue(line)


def test_python_takes_an_order_for_each_runway():
    found = evaluate("report-b", start=[3, 3], sequence=[[2, 2, 3, 3, 3], ["B747", 2, 3, 3]])
    assert (found.tpd, found.gap) == (146100 + 142550, 0)
    assert evaluate("report-b", start=3, sequence="22333/1233", runways=2) == found
    assert evaluate("report-b", sequence=["B747", "B707"]).llt == 181
    assert evaluate("report-b", sequence="11/", objective="llt").gap == 96


def test_simultaneous_landings_keep_the_order_of_the_queue():
    found = evaluate("report-b", sequence=[[2, 3], [1]], queue="123", mps=0)
    assert (found.shifts, found.gap) == ((0, 0, 0), 0)


def test_an_aircraft_waits_for_another_runway_only_if_that_keeps_mps():
    found = evaluate("report-b", sequence=[[2, 1], [3]], queue="123", mps=1)
    assert ([runway.times for runway in found.plan.runways], found.broken) == ([(0, 72), (72,)], ())
    assert "wait for another runway" in asp(f"evaluate 21/3 {B} --queue 123 --mps 1").out
    found = evaluate("report-b", sequence=[[2, 1], [3]], queue="123", mps=0)
    assert (found.plan.runways[1].times, found.broken[-1]) == ((0,), BrokenShift(1, 1, 3, -2, 2))


def values_within_mps(orders, queue, mps):
    """The (last landing, delay) of every interleaving of the orders that keeps MPS."""
    for turns in set(permutations(n for n, order in enumerate(orders) for _ in order)):
        unlanded, last = list(map(list, orders)), [(0, 2)] * len(orders)
        waiting, now, delay = list(queue), 0, 0
        for position, runway in enumerate(turns):
            category = unlanded[runway].pop(0)
            place = waiting.index(category)
            waiting[place] = None
            if abs(place - position) > mps:
                break
            time, leader = last[runway]
            now = max(now, time + MATRIX_B[leader - 1][category - 1])
            last[runway] = now, category
            delay += now * (300, 150, 100)[category - 1]
        else:
            yield now, delay


@pytest.mark.slow
def test_the_waits_on_several_runways_are_the_best():
    chance = random.Random(1)
    for _ in range(40):
        queue = chance.choices([1, 2, 3], k=6)
        mps, objective = chance.randint(0, 2), chance.randint(1, 2)
        given = {"start": 2, "mps": mps, "objective": objective, "runways": chance.randint(2, 3)}
        orders = [[] for _ in range(given["runways"])]
        for category in chance.sample(queue, 6):
            chance.choice(orders).append(category)
        found = evaluate("report-b", sequence=orders, queue=queue, **given)
        values = [pair[objective - 1] for pair in values_within_mps(orders, queue, mps)]
        assert (None if found.broken else found.value) == min(values, default=None)

        best = [runway.sequence for runway in solve("report-b", sequence=queue, **given).runways]
        found = evaluate("report-b", sequence=best, queue=queue, **given)
        assert (found.gap, found.broken) == (0, ())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("1,2 --planes 1,1,1", "omits 1 aircraft of category 3 (DC-9)"),
        ("1,2/2,2 --queue 1,2", "adds 2 aircraft of category 2 (B707)"),
        ("1,1 --queue 1,2", "adds 1 aircraft of category 1 (B747) and omits 1 aircraft of cat"),
        ("1,2 --mps 1", "Give --queue"),
        ("1,2 --planes 1,1,0 --mps 1", "--planes has no order"),
        ("1,2 --planes 1,1,0 --queue 12", "--planes has no order"),
        ("1,2 --queue 1,7", "--queue: The matrix has no category '7'"),
        ("1,2/7", "no category '7'"),
        ("/", "No category"),
        ("1,2 --runways 2", "1 landing order for 2 runways"),
        ("1/2/3 --start 1,2", "3 landing orders for 2 runways"),
        ("--queue 1,2", "no landing order"),
        ("example --trace", "--trace is for a landing order"),
    ],
)
def test_bad_input_is_named(words, message):
    assert message in refusal(f"evaluate {words} {B}")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"planes": {"B747": 1, "B707": 1, "DC-9": 1}}, "omits 1 aircraft of category 3"),
        ({"queue": [1]}, "adds 1 aircraft of category 2"),
        ({"mps": 1}, "Give it as queue"),
        ({"queue": "12", "planes": "1,1,0"}, "Give one of them"),
        ({"start": [1, 1]}, "1 landing order for 2 runways"),
    ],
)
def test_python_names_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        evaluate("report-b", sequence=[1, 2], **arguments)


def test_a_path_or_a_name_with_a_slash_is_still_one_order():
    Path("1").mkdir()
    Path("1/2.txt").write_text("1 2")
    assert asp_json(f"evaluate --sequence 1/2.txt --queue 1/2.txt {B}")["llt"] == 181
    assert asp_json("evaluate A/B,C --matrix 'A/B,C; 1,2; 3,4'")["llt"] == 2


def test_at_ready_the_current_queue_applies_only_on_request():
    assert "optimal: no order has" in dialogue("DATA --mps 0", f"EVALUATE {CASE_5_5}")
    text = dialogue(f"EVALUATE {CASE_5_3} --mps 5")
    assert ("the current queue" in text, "optimal: no order within MPS 5" in text) == (True, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "answer", "score"),
    [
        ("SOLVE --mps 5", f"EVALUATE {CASE_5_3} --queue {QUEUE} --mps 5", 1),
        ("SOLVE --mps 5", f"EVALUATE {CASE_5_5} --queue {QUEUE} --mps 5", 0),
        ("SOLVE --mps none", f"EVALUATE {CASE_5_5} --queue {QUEUE} --mps 5", 1),
        ("SOLVE --start 3,3 --planes 1,3,5", "EVALUATE 1233/22333 --start 3", 1),
        ("SOLVE --start 3,3 --planes 1,3,5", "EVALUATE 3321/22333 --start 3", 0),
        ("EVALUATE 12/33 --start 1,2", "EVALUATE 33/12 --start 2,1", 1),
        ("EVALUATE 21/33 --start 1,2", "EVALUATE 12/33 --start 1,2", 0),
    ],
)
def test_marking(record, key, answer, score):
    record(key, name="key.txt")
    record(answer, name="own.txt")
    out = asp("replay --check own.txt --against key.txt --format json").out
    assert f'"score": {score}' in out
