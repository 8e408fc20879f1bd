"""`sweep` on a queue: Figures 5.6 and 5.7, chosen values of MPS, and Ctrl-C."""

import io
import json
import random

import pytest

from asp_console import InputError, Notice, sweep
from asp_console.common.api.arguments import parse_variation
from asp_console.common.progress import watcher
from asp_console.report.analysis import studies
from tests.report import referee
from tests.running import MATRIX_B, QUEUE, asp, asp_json, refusal

SWEEP = f"sweep --matrix report-b --start 2 --sequence {QUEUE}"
CHAPTER_5 = {"matrix": "report-b", "start": 2, "sequence": list(map(int, QUEUE))}


def interrupt_at(monkeypatch, mps):
    solve = studies.plan_if_possible

    def interrupted(problem):
        if problem.mps == mps:
            raise KeyboardInterrupt
        return solve(problem)

    monkeypatch.setattr(studies, "plan_if_possible", interrupted)


def test_vary_gives_every_point_where_the_plain_form_ends_with_the_gains():
    assert len(asp_json(f"{SWEEP} --mps 14")["points"]) == 2 * 11
    data = asp_json(f"{SWEEP} --vary mps=0..14")
    best = [point["llt"] for point in data["points"] if point["objective"] == "llt"]
    assert best == [1729, 1504, 1504, 1427, *[1400] * 6, *[1323] * 5]
    assert (data["enough_mps"], data["unsolved"]) == ({"llt": 10, "tpd": 9}, [])
    assert sweep(**CHAPTER_5, vary={"mps": range(15)}) == sweep(**CHAPTER_5, vary="mps=0..14")


@pytest.mark.slow
def test_every_point_matches_brute_force_ties_included():
    for seed in range(15):
        rng = random.Random(seed)
        queue = [rng.randint(1, 3) for _ in range(7)]
        planes = tuple(map(queue.count, (1, 2, 3)))
        found = sweep(MATRIX_B, [1, 1, 1], start=2, sequence=queue, vary={"mps": range(8)})
        for point in found.points:
            z = 1 if point.objective == "llt" else 2
            _, order = referee.recursion(MATRIX_B, [1, 1, 1], z, 2, planes, queue, point.mps)
            measures = [referee.best(MATRIX_B, [1, 1, 1], each, 2, [order])[0] for each in (1, 2)]
            assert [point.llt, point.tpd] == measures
        assert len(found.points) == 16


def test_the_unrounded_gain_stands_beside_the_whole_percent():
    point = sweep(**CHAPTER_5, vary="mps=5").curve("tpd")[0]
    assert (point.tpd_gain, point.tpd_gain_unrounded) == (20, 100 * 500550 / 2383800)
    head, *_, last = asp(f"{SWEEP} --vary mps=5 --format csv").out.splitlines()
    assert head.endswith("tpd_gain,llt_gain_unrounded,tpd_gain_unrounded")
    assert last == f"tpd,5,1528,11,1883250,20,{100 * 201 / 1729},{100 * 500550 / 2383800}"


def test_the_chart_is_labelled_with_the_values_asked_for():
    out = asp(f"{SWEEP} --vary mps=3,7,120 --format table").out
    assert ["MPS", "3", "7", "120"] * 2 in [line.split() for line in out.splitlines()]


def test_gains_are_said_to_end_at_a_value_only_if_the_one_before_was_solved():
    out = asp(f"{SWEEP} --vary mps=8,9,12").out
    assert "time is at its best by MPS 12" in out
    assert "delay is at its best at MPS 9" in out


def test_a_recording_of_an_interrupted_sweep_replays(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with monkeypatch.context() as patch:
        interrupt_at(patch, 3)
        typed = f"RECORD run.txt\n{SWEEP} --vary mps=0..5,9\n"
        patch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
        assert "it lacks MPS 3..5,9." in asp("").out
    assert asp("replay --check run.txt").status == 0


def test_values_are_ranges_and_lists():
    assert parse_variation("MPS=7,0..2,1", ["mps"]) == ("mps", [0, 1, 2, 7])
    assert parse_variation({"max_delay": (900, 600)}, ["max-delay"]) == ("max-delay", [600, 900])


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("mps", "mps=0..5"),
        ("mps=", "values"),
        ("msp=1", "Did you mean mps?"),
        ("mps=5..1", "Write 1..5"),
        ("mps=0-5", "'0-5' is not a whole number or a range"),
        ("mps=1.5", "'1.5'"),
        ("mps=0..99999999999", "1,000 values"),
        ("mps=1 --mps 3", "Give one"),
    ],
)
def test_bad_values_are_named(vary, words):
    assert words in refusal(f"{SWEEP} --vary {vary}")


@pytest.mark.parametrize("vary", [3, {}, {"mps": 3}, {"mps": [-1]}, {"mps": []}, range(3)])
def test_bad_values_in_python(vary):
    with pytest.raises(InputError):
        sweep(**CHAPTER_5, vary=vary)


@pytest.mark.parametrize("form", ["", "--vary mps=0..10"])
def test_ctrl_c_keeps_the_points_so_far(monkeypatch, form):
    interrupt_at(monkeypatch, 3)
    _, out, err = asp(f"{SWEEP} {form} --format json")
    assert [point["mps"] for point in json.loads(out)["points"]] == [0, 1, 2] * 2
    assert json.loads(out)["unsolved"] == list(range(3, 11))
    assert "Ctrl-C stopped the sweep" in err


def test_in_python_ctrl_c_passes_on(monkeypatch):
    interrupt_at(monkeypatch, 3)
    with pytest.raises(KeyboardInterrupt):
        sweep(**CHAPTER_5)


def test_a_point_that_is_too_large_is_named_and_the_rest_go_on(monkeypatch):
    solve = studies.plan_if_possible
    monkeypatch.setattr(studies, "plan_if_possible", lambda p: None if p.mps == 1 else solve(p))
    with pytest.warns(Notice, match="At MPS 1 the queue is too long"):
        found = sweep(**CHAPTER_5, vary="mps=0..2")
    assert ([point.mps for point in found.curve("tpd")], found.unsolved) == ([0, 2], (1,))
    assert "too long" in refusal(f"{SWEEP} --vary mps=1")


def test_progress_is_that_of_the_whole_sweep():
    seen = []
    token = watcher.set(lambda share, standing: seen.append((standing, share)))
    sweep(**CHAPTER_5, vary="mps=1..4")
    watcher.reset(token)
    shares = [share for standing, share in seen if standing == "mps=3"]
    assert 0.5 == min(shares) < max(shares) <= 0.75


def test_lines_are_solid_where_the_measure_is_the_objective():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    from asp_console.report.views.figures import draw_sweep

    draw_sweep(figure, sweep(**CHAPTER_5, vary="mps=5,14"))
    for panel, best in zip(figure.axes, [406 / 1729, 718900 / 2383800], strict=True):
        lines = {line.get_linestyle(): line for line in panel.lines[:2]}
        assert list(lines["-"].get_xdata()) == [5, 14]
        assert lines[":"].get_ydata()[1] < lines["-"].get_ydata()[1] == pytest.approx(100 * best)
