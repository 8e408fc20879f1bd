"""derive, analyze, evaluate, compare, sweep and pareto."""

import json
import random
from itertools import permutations
from pathlib import Path

import pytest

from tests.report import referee
from tests.running import MATRIX_B, QUEUE, asp, asp_json, dialogue, refusal

CHAPTER_5 = f"--matrix report-b --start 2 --sequence {QUEUE}"


def random_queues(count):
    for seed in range(count):
        rng = random.Random(seed)
        size = rng.randint(2, 4)
        matrix, passengers = referee.random_data(rng, size)
        queue, start = rng.choices(range(1, size + 1), k=rng.randint(1, 7)), rng.randint(0, size)
        rows = ";".join(" ".join(map(str, row)) for row in matrix)
        options = (
            f"--matrix '{rows}' --passengers '{passengers}' --start {start} --sequence '{queue}'"
        )
        yield rng, matrix, passengers, start, queue, options


def test_derive_gives_the_reports_matrix_in_any_order_of_speeds():
    for order in permutations(range(3)):
        speeds = ",".join(str((150, 135, 120)[n]) for n in order)
        expected = [[MATRIX_B[i][j] for j in order] for i in order]
        assert asp_json(f"derive --speeds {speeds} --approach 8")["matrix"] == expected


def test_derive_with_other_assumptions():
    # 2.5 miles at 120 knots take 75 s; over 6 miles a 100-knot follower loses 36 s more.
    line = "derive --speeds 120,100 --minima '2.5 3; 2.5 2.5' --approach 6"
    assert asp_json(line)["matrix"] == [[75, 144], [75, 90]]
    assert asp_json("derive --speeds 120,120 --heavy 2")["matrix"] == [[90, 90], [180, 120]]
    assert asp_json("derive --speeds 120,120 --heavy none")["matrix"] == [[90, 90], [90, 90]]
    assert asp_json("derive icao --speeds 120,120,120,120")["matrix"][1] == [90, 120, 150, 180]


def test_presets_show_names_and_assumptions():
    data = asp_json("derive RECAT-EU")
    assert (data["names"], data["minima"][0]) == (list("ABCDEF"), [3, 4, 5, 5, 6, 8])
    assert "Speeds 150 145 135 135 130 100 knots" in asp("derive recat-eu").out
    assert [p["preset"] for p in asp_json("derive")["presets"]] == [
        "report-a",
        "report-b",
        "icao",
        "recat-eu",
        "faa-cwt",
    ]


@pytest.mark.parametrize("source", ["report-b", "--speeds 150,135,120"])
def test_a_derived_matrix_can_be_saved_and_used(source):
    Path("m.csv").write_text(asp(f"derive {source} --format csv").out)
    line = "solve --matrix m.csv --passengers 300,150,100 --start 2 --planes 1,5,5"
    assert asp_json(line)["value"] == 758550


def test_derive_at_ready_sets_the_current_matrix():
    assert "TIME MATRIX\n 120\n" in dialogue("DERIVE --speeds 120", "DATA")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--speeds 150,0", "above 0"),
        ("--speeds 150,140 --minima 3", "2 rows of 2"),
        ("icao --speeds 150,140", "2 rows of 2"),
        ("--speeds 150 --heavy 2", "no category '2'"),
        ("--speeds 150 --approach -1", "negative"),
        ("report-a --approach 6", "Give --speeds"),
        ("ikao", "Did you mean icao?"),
    ],
)
def test_derive_refuses(options, cause):
    assert cause in refusal(f"derive {options}")


def test_analyze_explains_case_7():
    line = "analyze --matrix report-b --start 2 --planes 1,5,5"
    data = asp_json(line)
    assert data["unreasonable_triples"] == [{"categories": [2, 1, 3], "excess": 10}]
    assert data["unreasonable_pairs"] == data["triangle_violations"] == []
    assert [c["density"] for c in data["categories"]] == [300 / 96, 150 / 80, 100 / 90]
    assert data["split"]["gain"] == 761600 - 758550
    assert "B707, B747, B707, DC-9 takes 10 s less than B707, B707, B747, DC-9" in asp(line).out


def test_analyze_explains_cases_8_and_9():
    line = "analyze --matrix report-a --start 3 --planes 5,5,5 --passengers 110,110,"
    eight, nine = asp_json(line + "120"), asp_json(line + "130")
    assert (eight["best_group_order"]["order"], eight["density_order"]["order"]) == ([1, 2, 3],) * 2
    assert (nine["best_group_order"]["order"], nine["density_order"]["order"]) == (
        [3, 1, 2],
        [1, 3, 2],
    )
    matrix = [[70, 100, 130], [70, 80, 110], [70, 80, 90]]
    first_with_3 = next(
        load
        for load in range(120, 131)
        if referee.best(matrix, [110, 110, load], 2, 3, referee.grouped((5, 5, 5)))[1][0] == 3
    )
    assert eight["tipping_point"] == {"category": 3, "passengers": first_with_3, "order": [3, 1, 2]}
    assert "The densest first, B707, DC-9, B727, gives" in asp(line + "130").out


def test_analyze_a_matrix_alone():
    out = asp("analyze --matrix '300 25 30; 18 400 35; 25 20 450'").out
    assert "cat.1, cat.2, cat.1, cat.2 takes 657 s less than cat.1, cat.1, cat.2, cat.2" in out
    assert "In cat.1, cat.2, cat.1, the third lands 257 s too soon" in out


@pytest.mark.slow
def test_analyze_claims_a_split_exactly_when_one_pays():
    for _, matrix, passengers, start, queue, options in random_queues(60):
        planes = tuple(queue.count(x) for x in range(1, len(matrix) + 1))
        free, grouped = (
            referee.best(matrix, passengers, 2, start, orders(planes))[0]
            for orders in (referee.sequences, referee.grouped)
        )
        out = asp(f"analyze {options}").out
        assert ("groups is optimal" in out) == (free == grouped)


@pytest.mark.parametrize(("order", "tpd"), [("12222233333", 766350), ("22222133333", 761600)])
def test_evaluate_figure_4_7(order, tpd):
    line = f"evaluate {order} --matrix report-b --start 2"
    data = asp_json(line)
    assert (data["tpd"], data["optimum"], data["gap"]) == (tpd, 758550, tpd - 758550)
    assert "OPT" not in asp(line).out


def dear_by_enumeration(matrix, passengers, objective, start, queue, mps):
    planned = []
    for arrived in range(1, len(queue) + 1):
        frozen = planned[: max(len(planned) - mps, 0)]
        tails = set(permutations([*planned[len(frozen) :], queue[arrived - 1]]))
        allowed = [
            order
            for order in ((*frozen, *tail) for tail in tails)
            if max(map(abs, referee.shifts(queue[:arrived], order))) <= mps
        ]
        planned = list(referee.best(matrix, passengers, objective, start, allowed)[1])
    return planned


@pytest.mark.slow
@pytest.mark.parametrize("objective", [1, 2])
def test_dears_method_equals_enumeration_of_each_tail(objective):
    for rng, matrix, passengers, start, queue, options in random_queues(80):
        mps = rng.randint(0, 3)
        methods = asp_json(f"compare {options} --mps {mps} --objective {objective}")["methods"]
        (dear,) = (method for method in methods if method["method"] == "dear")
        assert dear["sequence"] == dear_by_enumeration(
            matrix, passengers, objective, start, queue, mps
        )
        assert dear["within_mps"]
        assert dear["gap"] >= 0


def test_compare_has_the_reports_figures():
    methods = asp_json("compare --matrix report-b --start 2 --planes 1,5,5")["methods"]
    assert [(m["method"], m["tpd"], m["gap"]) for m in methods] == [
        ("steepest_descent", 766350, 7800),
        ("grouping", 761600, 3050),
        ("optimum", 758550, 0),
    ]
    fcfs, steepest, *_ = asp_json(f"compare {CHAPTER_5} --mps 5")["methods"]
    assert (fcfs["llt"], fcfs["tpd"], fcfs["gap"]) == (1729, 2383800, 500550)
    assert not steepest["within_mps"]


def test_sweep_ends_where_gains_end():
    data = asp_json(f"sweep {CHAPTER_5}")
    assert data["enough_mps"] == {"llt": 10, "tpd": 9}
    at_5 = [(p["llt_gain"], p["tpd_gain"]) for p in data["points"] if p["mps"] == 5]
    assert at_5 == [(19, 14), (11, 20)]
    assert "may gain more beyond MPS 3" in asp(f"sweep {CHAPTER_5} --mps 3").out
    assert "gain in TPD" in asp(f"sweep {CHAPTER_5} --format table").out


def test_pareto_improves_on_case_5_2():
    front = asp_json(f"pareto {CHAPTER_5} --mps 5")["front"]
    assert [(p["llt"], p["tpd"]) for p in (front[0], front[-1])] == [
        (1400, 1928300),
        (1528, 1883250),
    ]


@pytest.mark.slow
def test_pareto_equals_brute_force():
    for rng, matrix, passengers, start, queue, options in random_queues(200):
        mps = rng.choice([0, 1, 2, 3, 99, 99])
        front = []
        candidates = referee.within(queue, mps)
        for (llt, tpd), order in sorted(
            (referee.measures(matrix, passengers, start, s), s) for s in candidates
        ):
            if not front or tpd < front[-1]["tpd"]:
                front.append({"llt": llt, "tpd": tpd, "sequence": list(order)})
        assert asp_json(f"pareto {options} --mps {'none' if mps == 99 else mps}")["front"] == front


# The options given to DATA at a fresh READY, and the same problem in the shell.
SHELL_OPTIONS = {
    "": CHAPTER_5,
    "--planes 0,0,0": "--matrix report-b --start 2 --planes 0,0,0",
    "--matrix 0 --passengers 0": "--matrix 0 --passengers 0 --sequence 1",
    "--start 1,2": f"--matrix report-b --start 1 --sequence {QUEUE}",
}


@pytest.mark.slow
@pytest.mark.parametrize("command", ["analyze", "evaluate", "compare", "sweep", "pareto"])
@pytest.mark.parametrize("data", SHELL_OPTIONS)
def test_at_ready_a_command_works_on_the_current_data(command, data):
    formats = [f"{command} --format {name}" for name in ("table", "csv", "json")]
    text = dialogue(f"DATA {data}", *formats)
    assert "ERROR" not in text
    at_ready = json.loads(text[text.index("\n{\n") : text.rindex("READY")])
    needs_queue = command in ("evaluate", "sweep")
    options = SHELL_OPTIONS["" if needs_queue and "planes" in data else data]
    if command in ("compare", "pareto") and data in ("", "--start 1,2"):
        options += " --mps 5"
    assert at_ready == asp_json(f"{command} {options}")


def test_evaluate_reads_runs_of_one_category():
    assert asp_json("evaluate B707x5 b747 DC-9x5 --matrix report-b --start 2")["tpd"] == 761600
    assert asp_json("evaluate 2x5 1 3x5 --matrix report-b --start 2")["tpd"] == 761600


def test_a_command_that_needs_a_queue_says_which_it_took():
    note = "takes the queue '1 1 3 2 2 3 2 1 2 1 3 3 2 1 2' from start 2"
    assert note in dialogue("DATA --planes 2,2,2", "SWEEP")
    assert "NOTE" not in dialogue("DATA --planes 2,2,2", "SWEEP --sequence 123")
