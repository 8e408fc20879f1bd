"""The report's problem from Python, and that the commands read their input the same way."""

import inspect
import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from asp_console import (
    Flight,
    InputError,
    Matrix,
    Notice,
    analyze,
    compare,
    derive,
    equivalent_aircraft,
    equivalent_groups,
    evaluate,
    explain,
    generate,
    pareto,
    read_flights,
    schedule,
    solve,
    sweep,
)
from tests.running import MATRIX_B, QUEUE, asp, asp_json, dialogue, refusal

CHAPTER_5 = {"start": "B707", "sequence": list(map(int, QUEUE))}


def test_arrays_and_presets():
    arrays = solve(np.array(MATRIX_B, float), np.array([300, 150, 100]), start=3, planes=(1, 5, 5))
    assert arrays.value == solve("report-b", start=3, planes=[1, 5, 5]).value == 758550
    assert type(arrays.value) is int


def test_an_array_of_no_dimensions_is_no_matrix():
    with pytest.raises(InputError, match="must be a list of rows, not '3'"):
        Matrix.of(np.array(3))


@pytest.mark.parametrize("path", ["b.csv", Path("b.csv")])
def test_a_matrix_may_be_a_path(path):
    Path(path).write_text("96,181,228\n72,80,117\n72,80,90\n")
    assert solve(path, [300, 150, 100], start=2, planes=[1, 5, 5]).tpd == 758550
    for function in (evaluate, compare, sweep, pareto):
        assert function(path, sequence=[1, 3, 2]) == function(MATRIX_B, sequence=[1, 3, 2])
    assert equivalent_aircraft(path, [1, 2], [0, 1]).lead == 181
    assert equivalent_groups(path, [[1], [1], [1]]).matrix[0] == (96, 181, 228)
    with pytest.raises(InputError, match="Cannot read"):
        solve("absent.csv", planes=[1])


def test_a_notice_about_a_matrix_file_points_at_the_caller():
    Path("m.csv").write_text("1.5,2\n3,4\n")
    with pytest.warns(Notice, match="Rounded 1 fractional") as notes:
        assert solve("m.csv", planes=[2, 0]).llt == 2
    assert notes[0].filename == __file__


def test_names_work_wherever_a_category_does():
    fleet = {"B747": 1, "b707": 5, 3: 5}
    assert solve("report-b", {"B747": 300}, start="DC-9", planes=fleet).value == 758550
    assert solve("report-b", start=["B747", 1], planes=[4, 4, 4]).value == 666600
    assert solve("report-b", start="B707", sequence=["DC-9", "B747"], mps=0).llt == 117 + 72


def test_an_argument_may_be_its_options_text():
    assert solve("report-b", "300,150,100", start="2,2", planes="5,5,5").tpd == 362100 + 541800
    Path("queue.txt").write_text("\n".join(QUEUE))
    for queue in (QUEUE, "queue.txt", Path("queue.txt")):
        assert solve("report-b", start="2", sequence=queue, mps="5").tpd == 1883250
        assert evaluate("report-b", start=2, sequence=queue).tpd == 2383800
        assert sweep("report-b", start=2, sequence=queue, vary="mps=5").points[0].llt == 1400
    assert solve(Matrix(((7,),), names=("a;b",)), [1], start="A;B", planes=[1]).llt == 7


def test_a_matrix_may_be_on_a_sheet():
    with pd.ExcelWriter("book.xlsx") as book:
        for name, rows in ("one", [[1]]), ("two", MATRIX_B):
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    assert solve("book.xlsx", [300, 150, 100], sheet="two", start=2, planes=[1, 5, 5]).tpd == 758550


@pytest.mark.parametrize(
    ("matrix", "passengers", "count"),
    [("report-b", None, 0), ("1 2 3; 2 1 2; 3 2 1", None, 1), ("1 1 9; 1 1 1; 1 1 1", "1,2,3", 1)],
)
@pytest.mark.parametrize("function", [solve, compare, explain])
def test_python_warns_of_what_the_shell_notes(function, matrix, passengers, count):
    with warnings.catch_warnings(record=True, action="always") as notes:
        function(matrix, passengers, planes=[1, 1, 1])
    line = f"{function.__name__} --matrix '{matrix}' --planes 1,1,1"
    noted = asp(line + (f" --passengers {passengers}" if passengers else "")).err.splitlines()
    assert noted == [f"asp: note: {each.message}" for each in notes]
    assert [each.filename for each in notes] == [__file__] * count


def test_explain_takes_equivalent_groups():
    groups = equivalent_groups("report-b", [[320, 250], [160, 150, 90], [100]])
    found = explain(groups, start=2, grouped=True)
    assert explain(groups, start=2, planes=[2, 3, 1], grouped=True) == found
    with pytest.raises(InputError, match="its own aircraft"):
        solve(groups, planes=[2, 3, 2], grouped=True)
    landed = zip((320, 250, 160, 150, 90, 100), (72, 168, 349, 429, 509, 626), strict=True)
    assert found["sequence"] == [1, 1, 2, 2, 2, 3]
    assert found["value"] == sum(load * time for load, time in landed)


def test_evaluate_gives_figure_4_7():
    found = evaluate("report-b", start=2, sequence=["B747", *[2] * 5, *[3] * 5])
    assert (found.value, found.tpd, found.optimum, found.gap) == (766350, 766350, 758550, 7800)
    assert found.llt == found.plan.runways[0].times[-1] == 72 + 181 + 4 * 80 + 117 + 4 * 90


def test_compare_sweep_and_pareto_give_chapter_5():
    fcfs, *_, best = compare("report-b", mps=5, **CHAPTER_5).methods
    assert (fcfs.method, fcfs.tpd, fcfs.gap, best.tpd) == ("fcfs", 2383800, 500550, 1883250)
    swept = sweep("report-b", **CHAPTER_5)
    assert (swept.enough_mps, swept.fcfs.llt) == ({"llt": 10, "tpd": 9}, 1729)
    assert (swept.curve("llt")[5].llt, swept.curve("tpd")[5].tpd_gain) == (1400, 20)
    front = pareto("report-b", mps=5, **CHAPTER_5).front
    assert (front[0].llt, front[-1].tpd) == (1400, 1883250)


def test_analyze_and_explain_give_what_their_commands_print():
    line = "--matrix report-b --start 2 --planes 1,5,5"
    for function in (analyze, explain):
        found = function("report-b", start="B707", planes=[1, 5, 5])
        assert json.loads(json.dumps(found)) == asp_json(f"{function.__name__} {line}")
    assert analyze(MATRIX_B)["unreasonable_triples"] == [{"categories": (2, 1, 3), "excess": 10}]
    assert len(explain(MATRIX_B, start=1, planes=[1, 1, 1], all=True)["table"]) == 3 * 2**3


@pytest.mark.filterwarnings("ignore::asp_console.Notice")
def test_generate_gives_the_flights_that_the_command_saves():
    asp("generate --flights 9 --load 120% --seed 4 --matrix recat-eu --output day.csv")
    flights = generate(9, load=1.2, seed=4, matrix="recat-eu")
    assert flights == read_flights("day.csv", matrix="recat-eu")
    assert len(schedule(generate(5)).landings) == 5


def test_derive_gives_a_matrix_that_the_other_functions_take():
    matrix = derive(speeds=np.array([150, 135, 120]), heavy=[1], approach=8.0)
    assert list(map(list, matrix.rows)) == MATRIX_B
    assert solve(matrix, [300, 150, 100], start=2, planes=[1, 5, 5]).tpd == 758550
    assert derive(speeds="120,120", minima=[[2.5, 3], [4, 2.5]]).rows == ((75, 90), (120, 75))
    slow = derive("icao", speeds=[120] * 4, departures=True)
    assert (slow.names[-1], schedule(slow, [Flight(n, "M") for n in "AB"]).llt) == ("L dep", 90)


@pytest.mark.parametrize(("function", "usual"), [(generate, {}), (derive, {"speeds": [150, 120]})])
def test_generate_and_derive_refuse_junk(function, usual):
    for name in inspect.signature(function).parameters:
        for junk in (object(), -1, float("nan"), b"1", "x", {1, 2}, [None], 10**5000):
            with pytest.raises(InputError):
                function(**usual | {name: junk})
    with pytest.raises(InputError, match="no speeds"):
        derive()


JUNK = [object(), 1.5, -1, float("nan"), b"1", "x", {1, 2}, [None], [[1]], np.array(3), 10**5000]
GOOD = {"matrix": "report-b", "passengers": [1, 2, 3], "start": 1, "sequence": [1, 2]}
MORE = {
    solve: {"objective": 1, "mps": 1, "runways": 1, "grouped": False},
    evaluate: {"objective": 1},
    compare: {"objective": 1, "mps": 1},
    sweep: {"mps": 1},
    pareto: {"mps": 1},
    analyze: {},
    explain: {"objective": 1, "mps": 1, "grouped": False, "all": True},
}


@pytest.mark.parametrize("function", MORE)
def test_every_bad_argument_is_an_input_error(function):
    good = GOOD | MORE[function]
    function(**good)
    for name in good:
        for junk in JUNK:
            is_valid = (name == "matrix" and junk is JUNK[8]) or (
                name in ("mps", "runways") and junk is JUNK[9]
            )
            if not is_valid:
                with pytest.raises(InputError):
                    function(**good | {name: junk})


@pytest.mark.parametrize(
    "arguments",
    [
        {"matrix": [[1, 2]], "planes": [1]},
        {"matrix": [[1.5]], "planes": [1]},
        {"matrix": None, "planes": [1]},
        {"matrix": [[1]]},
        {"matrix": [[1]], "planes": [1], "sequence": [1]},
        {"matrix": [[1]], "planes": [1], "mps": 1},
        {"matrix": [[1]], "planes": [1], "passengers": [1, 2]},
        {"matrix": [[1]], "sequence": [2]},
        {"matrix": "icao", "planes": {"H": 1, 2: 1}},
    ],
)
def test_arguments_that_do_not_fit_together(arguments):
    with pytest.raises(InputError):
        solve(**arguments)


def test_equivalent_groups_need_a_list_per_category():
    with pytest.raises(InputError):
        equivalent_groups("report-b", 5)


@pytest.mark.parametrize(
    "options", ["icao --planes 2,10,1000", "report-b --planes 1,1,1 --passengers 300,1500"]
)
def test_a_list_separated_by_commas_is_never_unpacked(options):
    assert "Expected" in refusal(f"solve --matrix {options}")


def test_a_list_separated_by_commas_is_never_unpacked_in_a_dialogue():
    assert "ERROR: Expected 3 numbers but found 2." in dialogue("1", "", "300,1500")


def test_other_unpacking_gets_a_note_outside_the_dialogues():
    status, _, err = asp("solve --matrix report-b --planes 1,1,1 --passengers 300 1500")
    assert (status, "--passengers: '300 1500' was read as 300, 1, 500" in err) == (0, True)
    assert "NOTE" not in dialogue("1", "", "300150100")


def at_ready(*lines):
    text = dialogue(*lines[:-1], f"{lines[-1]} --format json")
    return json.loads(text[text.rindex("\n{\n") : text.rindex("READY")])


@pytest.mark.parametrize("before", [(), ("CPS", *[""] * 5, "^C")])
@pytest.mark.parametrize(
    "line",
    [
        "solve --matrix icao --sequence H,M,L,H,M,L,H,M,L,J,J",
        "solve --matrix '70 99 130; 70 80 110; 70 80 90' --sequence 3x7,1",
        "solve --matrix report-a --planes 2,2,2",
        "solve --matrix report-b --start 1 --sequence 3x7,1",
    ],
)
def test_the_examples_values_do_not_outlive_the_example(before, line):
    assert at_ready(*before, line) == asp_json(line)


def test_a_command_uses_what_data_shows():
    assert "START= 2 PLANES= 5 6 4" in dialogue("DATA")
    assert "START= 2 PLANES= 2 2 2" in dialogue("DATA --planes 2,2,2")
    assert at_ready("SOLVE --planes 2,2,2")["runways"][0]["start"] == 2
    assert at_ready("DATA --mps 0", "SOLVE --matrix icao --sequence J,L")["shifts"] == [0, 0]


def test_a_series_counts_by_its_labels_and_not_by_its_order():
    planes = pd.Series(list("LLLMMH")).value_counts()
    assert solve("icao", planes=planes).problem.planes == (0, 1, 2, 3)
    flights = [Flight("A", "L"), Flight("B", "H")]
    found = schedule("icao", flights, passengers=pd.Series({"L": 4, "M": 3, "H": 2, "J": 1}))
    assert {each.flight: each.passengers for each in found.landings} == {"A": 4, "B": 2}


ABSURD = {"number": 10**5000, "list": [10**5000], "dict": {10**5000: 1}, "array": np.array(-1)}


@pytest.mark.parametrize("kind", ABSURD)
def test_an_absurd_argument_is_an_input_error(kind):
    records = [{"flight": "A", "type": "A320", "eta": 0}]
    for function, usual in (solve, {"sequence": ["H"]}), (schedule, {"flights": records}):
        for name in inspect.signature(function).parameters:
            with pytest.raises(InputError):
                function(**{"matrix": "icao", **usual, name: ABSURD[kind]})
    for name in inspect.signature(Flight).parameters:
        if (name, kind) != ("name", "array"):
            with pytest.raises(InputError):
                schedule("icao", [Flight(**{"name": "A", "category": "H", name: ABSURD[kind]})])
