import random

import pytest

from tests import referee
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
                ("--grouped", referee.grouped(planes)),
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
