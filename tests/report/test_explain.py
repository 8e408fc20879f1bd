import random

import pytest

from asp_console import explain
from tests.report import referee
from tests.running import MATRIX_B, QUEUE, asp, asp_json, refusal


def options(matrix, passengers, objective, start):
    rows = ";".join(",".join(map(str, row)) for row in matrix)
    loads = ",".join(map(str, passengers))
    return f"--matrix '{rows}' --passengers {loads} --objective {objective} --start {start}"


def test_every_candidate_has_the_referees_value():
    rng = random.Random(4)
    for _ in range(25):
        matrix, passengers = referee.random_data(rng, 3)
        objective, start = rng.randint(1, 2), rng.randint(0, 3)
        queue = [rng.randint(1, 3) for _ in range(6)]
        planes = tuple(map(queue.count, (1, 2, 3)))
        mps = rng.randint(0, 3)
        rule, orders = rng.choice(
            [
                ("", list(referee.sequences(planes))),
                (f"--mps {mps}", referee.within(queue, mps)),
            ]
        )
        data = matrix, passengers, objective
        found = asp_json(
            f"explain {options(*data, start)} --sequence {''.join(map(str, queue))} {rule}"
        )
        best = referee.best(*data, start, orders)
        assert (found["value"], tuple(found["sequence"])) == best
        for place, stage in enumerate(found["stages"]):
            rests = [order[place:] for order in orders if order[:place] == best[1][:place]]
            totals = {
                x: referee.best(*data, stage["last"], [r for r in rests if r[0] == x])[0]
                for x in {rest[0] for rest in rests}
            }
            assert {c["category"]: c["cost"] + c["value"] for c in stage["candidates"]} == totals


@pytest.mark.parametrize("seed", range(25))
def test_each_group_that_could_land_first_has_the_referees_value(seed):
    rng = random.Random(seed)
    matrix, passengers = referee.random_data(rng, 3)
    objective, start = rng.randint(1, 2), rng.randint(0, 3)
    planes = [rng.randint(0, 4), rng.randint(1, 4), rng.randint(0, 4)]
    data, orders = (matrix, passengers, objective, start), list(referee.grouped(planes))
    found = explain(
        matrix, passengers, objective=objective, start=start, planes=planes, grouped=True
    )
    assert (found["value"], tuple(found["sequence"])) == referee.best(*data, orders)
    assert len(found["stages"]) == sum(map(bool, planes))
    assert {c["category"]: c["total"] for c in found["stages"][0]["candidates"]} == {
        x: referee.best(*data, [order for order in orders if order[0] == x])[0]
        for x in {order[0] for order in orders}
    }


def test_grouping_shows_the_matrix_of_groups_and_the_stages_of_table_e4():
    line = "explain --matrix report-a --passengers 110,110,130 --start 3 --planes 5,5,5 --grouped"
    out = " ".join(asp(line).out.split())
    assert "START (DC-9) 210 240 270 5 x B707 - 400 450 140 550 5 x B727 370 - 450 160 550" in out
    assert "Stage 3: V(DC-9; 1,1,1) = 1121500, with 1,750 passengers waiting" in out
    assert "B707 390 429000 (B707; 0,1,0) 220000 649000 best" in out
    assert asp_json(line)["groups"][2] == {
        "category": 3,
        "passengers": 650,
        "from_start": 270,
        "gaps": [390, 420, None],
        "to_end": 180,
    }


def test_half_seconds_between_groups_are_kept():
    out = asp("explain --matrix '5 9; 3 4' --planes 2,1 --objective llt --grouped --all").out
    assert "2 x 1 - 11.5 2.5 2" in " ".join(out.split())
    assert "The groups land in this order: 2, 1. The last lands at 8 s." in out


def test_the_table_is_in_the_order_of_section_4_1():
    matrix, passengers = [[5, 9], [3, 4]], [7, 2]
    table = asp_json(f"explain {options(matrix, passengers, 2, 1)} --planes 3,2 --all")["table"]
    assert len(table) == 24
    assert (table[16]["last"], table[16]["left"]) == (1, [2, 2])
    for row in table:
        value, order = referee.recursion(matrix, passengers, 2, row["last"], row["left"])
        assert (row["value"], row["next"]) == (value, order[0] if order else None)


def test_case_7_is_shown_by_name_and_ends_with_its_answer():
    out = asp("explain --matrix report-b --start 2 --planes 1,5,5").out
    assert "Stage 11: V(B707; 1,5,5) = 758550, with 1,550 passengers waiting" in out
    rest = referee.recursion(MATRIX_B, [300, 150, 100], 2, 2, (1, 4, 5))[0]
    assert f"B707 80 124000 (B707; 1,4,5) {rest} 758550 best" in " ".join(out.split())
    assert "758550 passenger-seconds" in out.splitlines()[-1]


def test_a_category_that_mps_bars_is_named():
    out = asp(f"explain --matrix report-b --start 2 --sequence {QUEUE} --mps 1").out
    assert "Not B707 or DC-9: it would break the MPS." in out


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("--planes 90,90,90", "too many to write out"),
        ("--planes 20,20,20 --all", "leave out --all"),
        ("--planes 1,1,1 --start 1,2", "runway"),
    ],
)
def test_refusals(rest, message):
    assert message in refusal(f"explain --matrix report-b {rest}")
