import random
from itertools import product
from pathlib import Path

import pytest

from asp_console import InputError, explain, solve
from asp_console.common.plots.canvas import new_figure
from asp_console.report.analysis import recursion
from asp_console.report.views.figures import draw_plan
from tests.report import referee
from tests.running import MATRIX_B, QUEUE, ROOT, asp, asp_json, dialogue, refusal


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


def test_both_reasons_against_a_landing_are_told():
    lines = asp("explain --matrix report-b --start 2 --sequence 1321 --mps 1").out.splitlines()
    assert [line for line in lines if "(5.1)" in line] == [
        "B707 fails test (5.1): number 3 in the queue would land as number 1, 2 places early.",
        "B707 passes test (5.1), but no feasible state follows: it would strand B747, number 1 in "
        "the queue, which must land by number 2.",
    ]


def random_queues(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        queue = [rng.randint(1, 3) for _ in range(rng.randint(1, 6))]
        yield queue, rng.randint(0, 3), rng.randint(0, 3)


def places(queue, category):
    return [place for place, each in enumerate(queue, 1) if each == category]


def test_a_landing_is_ruled_out_if_no_order_within_mps_has_it():
    reasons = set()
    for queue, mps, start in random_queues(5, 40):
        found = explain("report-b", start=start, sequence=queue, mps=mps)
        orders = referee.within(queue, mps)
        for done, stage in enumerate(found["stages"]):
            landed = tuple(found["sequence"][:done])
            possible = {order[done] for order in orders if order[:done] == landed}
            heads = {x: places(queue, x)[landed.count(x)] for x in set(found["sequence"][done:])}
            assert {each["category"] for each in stage["ruled_out"]} == set(heads) - possible
            for each in stage["ruled_out"]:
                queued, stranded = heads[each["category"]], each["stranded"]
                assert (each["queue_position"], each["landing_position"]) == (queued, done + 1)
                assert (stranded is None) == (abs(queued - done - 1) > mps)
                if stranded:
                    assert stranded["queue_position"] == heads[stranded["category"]]
                    assert done + 2 - stranded["queue_position"] > mps
                reasons.add(stranded is None)
    assert reasons == {True, False}


def feasible_by_enumeration(queue, mps):
    """Section 5.1: the last landing passes (5.1), and so do all in some order of the rest."""
    planes = [queue.count(x) for x in (1, 2, 3)]

    def passes(last, left):
        queued = [0, *places(queue, last)][planes[last - 1] - left[last - 1]]
        return abs(len(queue) - sum(left) - queued) <= mps

    def all_pass(order):
        return all(
            passes(x, [order[n:].count(y) for y in (1, 2, 3)]) for n, x in enumerate(order, 1)
        )

    return {
        (last, left)
        for left in product(*(range(count + 1) for count in planes))
        for last in (1, 2, 3)
        if passes(last, left) and any(map(all_pass, referee.sequences(left)))
    }


def test_the_counts_under_mps_agree_with_enumeration():
    assert (1, (1, 2, 0)) not in feasible_by_enumeration([2, 1, 2, 2, 1, 1], 1)  # Section 5.1, 4.
    assert (1, (1, 0, 1)) not in feasible_by_enumeration([2, 1, 3, 1, 2, 1], 0)  # Section 5.1, 5.
    for queue, mps, start in random_queues(6, 60):
        planes = tuple(queue.count(x) for x in (1, 2, 3))
        found = explain("report-b", start=start, sequence=queue, mps=mps)
        table = list(product((1, 2, 3), *(range(count + 1) for count in planes)))
        feasible = 1 + sum(left != planes for _, left in feasible_by_enumeration(queue, mps))
        visited = {
            (order[n - 1], tuple(sorted(order[n:])))
            for order in referee.within(queue, mps)
            for n in range(1, len(queue) + 1)
        }
        assert found["states"] == {
            "all": len(table),
            "feasible": len(table) if 0 < mps >= len(queue) - 1 else feasible,
            "reachable": 1 + len(visited),
        }
        assert found["orders"] == len(list(referee.sequences(planes)))


@pytest.mark.slow
def test_the_facts_of_sections_4_2_and_5_3():
    assert explain("report-a", planes=[5, 5, 5])["states"] == {"all": 648, "feasible": 648}
    counts = [
        explain("report-b", start=2, sequence=QUEUE, mps=mps)["states"]["feasible"]
        for mps in range(15)
    ]
    assert (counts[0], counts[-1]) == (15 + 1, 3 * 6 * 7 * 5)
    assert counts == sorted(counts)
    out = asp(f"explain --matrix report-b --start 2 --sequence {QUEUE} --mps 0").out
    assert "C): 630. Feasible within MPS 0: 16." in out
    assert "would try: 630,630." in out


def test_groups_are_counted_as_single_aircraft():
    found = explain("report-a", planes=[5, 5, 5], grouped=True)
    assert (found["states"]["all"], found["orders"]) == (3 * 2**3, len(referee.grouped([5, 5, 5])))


@pytest.mark.slow
def test_counts_that_are_too_large_do_not_stop_the_explanation(monkeypatch):
    line = f"explain --matrix report-b --sequence {'12' * 550} --mps 0"
    assert "would try: about 3.3 x 10^329." in asp(line).out  # 2^1100 / sqrt(550 pi)
    assert asp_json(line)["orders"] is None
    monkeypatch.setattr(recursion, "MAX_MOVES", 3 * 12)
    assert "too many to count" in asp("explain --matrix report-b --sequence 1321 --mps 1").out


SECTION_6_1 = "explain --matrix '80 120; 80 90' --start 1,2 --planes 2,1 --objective llt"


def test_the_partitions_of_section_6_1():
    found = asp_json(SECTION_6_1)
    assert [(row["value_1"], row["value_2"], row["value"]) for row in found["partitions"]] == [
        (0, 250, 250),
        (120, 160, 160),
        (80, 170, 170),
        (200, 80, 200),
        (160, 90, 160),
        (280, 0, 280),
    ]
    assert [row["planes_1"] for row in found["partitions"] if row["best"]] == [[0, 1]]
    assert [runway["sequence"] for runway in found["runways"]] == [[2], [1, 1]]
    assert "(1; 2,0) 160 (2; 0,1) 90 160 tie" in " ".join(asp(SECTION_6_1).out.split())
    assert asp(f"{SECTION_6_1} --format csv").out.splitlines()[2].startswith("0 1,120,2 0,160,160,")
    assert len(asp_json(f"{SECTION_6_1} --all")["table"]) == 2 * 3 * 2


def test_every_partition_has_the_referees_values():
    rng = random.Random(7)
    for _ in range(30):
        matrix, passengers = referee.random_data(rng, 3)
        objective, starts = rng.randint(1, 2), [rng.randint(0, 3), rng.randint(0, 3)]
        planes = referee.random_planes(rng, 3, 5)
        data = matrix, passengers, objective
        found = explain(matrix, passengers, objective=objective, start=starts, planes=planes)
        sequences = tuple(tuple(runway["sequence"]) for runway in found["runways"])
        assert (found["value"], sequences) == referee.best_partition(*data, starts, planes)
        orders = 0
        for row in found["partitions"]:
            shares = [list(referee.sequences(row[key])) for key in ("planes_1", "planes_2")]
            values = [referee.best(*data, *pair)[0] for pair in zip(starts, shares, strict=True)]
            assert [row["value_1"], row["value_2"]] == values
            assert row["value"] == (max if objective == 1 else sum)(values)
            orders += len(shares[0]) * len(shares[1])
        assert found["orders"] == orders


def test_python_refuses_three_runways():
    with pytest.raises(InputError, match="one runway, or two"):
        explain("report-b", planes=[1, 1, 1], runways=3)


def test_ready_explains_its_two_runways_unless_mps_is_added():
    dual = ("CALL DUAL", "report-b", "", "", "1 2 1 1 1", "END")
    assert "The delay is 60500 passenger-seconds" in dialogue(*dual, "EXPLAIN")
    assert "takes runway 1 alone" in dialogue(*dual, "EXPLAIN --sequence 123 --mps 1")


def test_two_runways_answer_the_question_that_solve_sets():
    problem = "--matrix report-b --planes 1,2,1 --start"
    files = {"key": "SOLVE {} 1,2", "right": "EXPLAIN {} 2,1", "wrong": "EXPLAIN {} 1"}
    for name, line in files.items():
        Path(name).write_text(f"> {line.format(problem)}\n")
        asp(f"replay --update {name}")
    assert asp("replay --check right --against key").status == 0
    assert asp("replay --check wrong --against key").status == 1


@pytest.mark.slow
def test_the_plot_joins_each_aircraft_to_its_place_in_the_queue():
    plan = solve("report-b", start=2, sequence=QUEUE, mps=5)
    (panel,) = new_figure(lambda figure: draw_plan(figure, plan)).axes
    shifts = {}
    for line in panel.lines:
        x, y = line.get_data()
        assert y[0] > y[1]
        shifts |= {landed: queued - landed for queued, landed in zip(x[::3], x[1::3], strict=True)}
    table_e2 = [3, -1, -1, 4, 5, -1, 0, -5, -3, -1, 2, 2, 2, -3, -3]
    assert shifts == dict(enumerate(table_e2, 1))


@pytest.mark.slow
@pytest.mark.parametrize("rest", ["--mps 1", "--runways 2", "--grouped"])
def test_explain_and_solve_draw_the_same(rest):
    for command in ("solve", "explain"):
        asp(f"{command} --matrix report-b --sequence 1321 {rest} --plot {command}.svg")
    drawing = Path("explain.svg").read_text(encoding="utf-8")
    assert drawing == Path("solve.svg").read_text(encoding="utf-8")
    assert ("Queue" in drawing) == ("mps" in rest)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("--planes 90,90,90", "too many to write out"),
        ("--planes 20,20,20 --all", "leave out --all"),
        ("--planes 1,1,1 --runways 3", "one runway, or two without MPS"),
        ("--sequence 123 --mps 1 --start 1,2", "one runway, or two without MPS"),
        ("--planes 20,20,20 --runways 2", "more than 5,000 partitions"),
    ],
)
def test_refusals(rest, message):
    assert message in refusal(f"explain --matrix report-b {rest}")


@pytest.mark.slow
def test_release_1_2s_errata_and_its_explanation_after_dual_still_replay():
    status, out, _ = asp(f"replay --check --strict '{ROOT / 'tests/recording/3-explain.txt'}'")
    assert (status, "same results" in out) == (0, True)
