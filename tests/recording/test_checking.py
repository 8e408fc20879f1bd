"""A check that can fail: its verdict, --strict, --against and --inputs."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import SearchResult, value_of
from asp_console.flights.scheduler import search
from asp_console.live.replanning import planner
from asp_console.report.fast.task import Task
from asp_console.report.problem import Groups
from tests.running import TRANSCRIPTS, asp, refusal

STRICT = "replay --check --strict r.txt"
SOLVE = "SOLVE --matrix report-b --start 3 --planes"


def spoil_scheduler(monkeypatch, claims_optimum=False):
    def in_queue_order(traffic, stop, start=(), **_):
        assignments = fcfs_schedule(traffic)
        return SearchResult(assignments, value_of(traffic, assignments) if claims_optimum else 0)

    monkeypatch.setattr(search, "find_schedule", in_queue_order)


def edit(old, new, name="r.txt"):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def replace_search(**fields):
    """Gives the recording another claim, and the output that goes with it."""
    (line,) = (x for x in Path("r.txt").read_text().splitlines() if x.startswith('#@ {"search"'))
    edit(line, "#@ " + json.dumps(json.loads(line[3:]) | fields))
    assert asp("replay --update r.txt").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("claims_optimum", [False, True])
def test_a_spoiled_scheduler_shows_in_the_verdict_and_fails_a_strict_check(
    record, pair, monkeypatch, claims_optimum
):
    record(pair, pair + " --format csv", f"{SOLVE} 1,1,1")
    assert asp(STRICT) == (0, "r.txt: same\n", "")
    spoil_scheduler(monkeypatch, claims_optimum)
    status, out, err = asp("replay --check r.txt")
    assert (status, out) == (0, "r.txt: same, but 2 results are unverified\n")
    assert "r.txt: line 3: " in err
    assert asp(STRICT)[:2] == (1, "r.txt: 2 results unverified\n")


@pytest.mark.slow
def test_the_bundled_transcripts_pass_a_strict_check():
    paths = sorted(TRANSCRIPTS.glob("*.txt"))
    names = " ".join(path.stem for path in paths)
    assert asp(f"replay --check --strict {names}") == (
        0,
        "".join(f"{p}: same\n" for p in paths) + f"{len(paths)} transcripts: {len(paths)} same.\n",
        "",
    )


def test_a_strict_check_gets_no_head_start(record, pair, monkeypatch):
    """This scheduler can prove a schedule that it is given, but finds none of its own."""
    record(pair)

    def idle(traffic, stop, start=()):
        return SearchResult(tuple(start) or fcfs_schedule(traffic), 72)

    monkeypatch.setattr(search, "find_schedule", idle)
    assert asp("replay --check r.txt").out == "r.txt: same\n"
    assert asp(STRICT).status == 1


@pytest.mark.slow
def test_a_spoiled_scheduler_fails_the_bundled_run_of_live(monkeypatch):
    true_search = search.find_schedule

    def keeps_its_start(traffic, stop, start=(), **options):
        return true_search(traffic, WorkLimit(1), start, **options)

    monkeypatch.setattr(planner, "find_schedule", keeps_its_start)
    assert asp("replay --check --strict LIVE").status == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["E1", "E2", "E3", "CH5"])
def test_a_spoiled_recursion_fails_the_bundled_transcripts(monkeypatch, name):
    true_task = Task.of

    def with_leader_and_follower_swapped(problem, planes):
        task = true_task(problem, planes)
        gaps = tuple(zip(*task.gaps, strict=True))
        return replace(task, gaps=gaps, passengers=task.passengers[::-1])

    monkeypatch.setattr(Task, "of", with_leader_and_follower_swapped)
    assert asp(f"replay --check --strict {name}").status == 1


def test_a_spoiled_recursion_over_groups_fails_table_e4(monkeypatch):
    true_gap = Groups.gap
    monkeypatch.setattr(Groups, "gap", lambda groups, i, j: true_gap(groups, j, i))
    assert asp("replay --check --strict E4").status == 1


@pytest.mark.parametrize("runway", [1, 2])
def test_another_order_of_the_same_cost_passes(record, pair, runway):
    record(pair + " --runways 2")
    replace_search(slots=[[0, runway, 0], [1, 3 - runway, 0]])
    assert f"\nA       J              {runway}" in Path("r.txt").read_text()
    assert asp(STRICT) == (0, "r.txt: same\n", "")


def test_a_false_proof_fails(record, pair, monkeypatch):
    with monkeypatch.context() as patch:
        spoil_scheduler(patch, claims_optimum=True)
        assert "delay 38400" in record(pair)
    assert asp(STRICT).status == 1


def test_a_false_fact_fails_a_strict_check_although_the_output_is_right(record, pair):
    record(pair)
    edit("[0, 1, 72]", "[0, 1, 71]")
    assert asp("replay --check r.txt").status == 0
    assert asp(STRICT).status == 1


def test_a_conflict_is_confirmed(record):
    Path("f.csv").write_text("flight,category,eta,latest\nA,M,0,0\nB,M,10,\nC,M,20,100\n")
    assert '"obstacles": ["queue order"]' in record("SCHEDULE f.csv --matrix icao")
    assert asp(STRICT) == (0, "r.txt: same\n", "")


def test_an_error_about_a_file_counts_unless_it_can_be_repeated(record):
    Path("bad.csv").write_text("1,2,3\n4,5\n")
    record("DATA --matrix later.csv", "DATA --matrix nonsense", "DATA --matrix bad.csv")
    assert asp(STRICT) == (0, "r.txt: same\n", "")
    for name in ("later.csv", "nonsense"):
        Path(name).write_text("1\n")
    assert "same, but 2 results" in asp("replay --check r.txt").out


def test_ready_checks_as_the_shell_does(record, piped, pair):
    record(pair)
    assert (
        "# r.txt: same\n"
        in record("REPLAY --check r.txt", name="outer.txt")
        + piped("asp replay --check --strict r.txt").out
    )
    edit("delay 72", "delay 71")
    status, out, _ = piped("REPLAY --check r.txt")
    assert (status, "# -Last landing 72 s; delay 71" in out) == (1, True)
    assert asp("replay --check outer.txt").status == 0
    assert "EXEC plays" in piped("REPLAY r.txt").out


def test_a_recording_that_checks_itself_does_not_recurse():
    Path("r.txt").write_text("READY\n> REPLAY --check r.txt\nREADY\n")
    assert asp("replay --check r.txt").status == 0


@pytest.mark.parametrize("option", ["--strict", "--against E2"])
def test_an_option_of_the_check_needs_it(option):
    assert "Add --check" in refusal(f"replay E1 {option}")


def test_an_answer_copied_from_the_key_still_has_to_pass_its_check(record):
    record(f"{SOLVE} 1,5,5")
    edit("758550", "758551")
    assert asp("replay --check r.txt --against r.txt").status == 1


def test_a_sheet_of_inputs_is_filled_in_again_without_its_files(record, pair):
    record(pair, "1", "", "", "", "", "-3")
    edit("> 1\n", "# Now the report's.\n> 1\n")
    Path("f.csv").unlink()
    sheet = asp("replay --inputs r.txt").out
    assert {line[0] for line in sheet.splitlines()} == {"#", ">"}
    assert ("# Now the report's." in sheet, "slots" in sheet) == (True, False)
    Path("sheet.txt").write_text(sheet)
    assert asp("replay --update sheet.txt").status == 0
    assert asp("replay --check sheet.txt --against r.txt").status == 0
    assert "# Now the report's.\n" in Path("sheet.txt").read_text()


def test_the_inputs_of_a_listing():
    lines = (TRANSCRIPTS / "e1.txt").read_text().splitlines()
    kept = [line.rstrip() for line in lines if line.startswith(("#", "> "))]
    assert [line.rstrip() for line in asp("replay --inputs E.1").out.splitlines()] == kept
