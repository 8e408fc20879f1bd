"""What the first release offered keeps working. The files here were written by that release."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import asp_console
from asp_console import (
    EquivalentAircraft,
    EquivalentGroups,
    Flight,
    InputError,
    Landing,
    Plan,
    Runway,
    Schedule,
    equivalent_aircraft,
    equivalent_groups,
    schedule,
    solve,
)
from asp_console.recording.transcript import HEADER
from tests.released.interface import key_paths
from tests.running import MATRIX_B, QUEUE, asp, asp_json, refusal

HERE = Path(__file__).parent
JSON_KEYS = json.loads((HERE / "json-keys.json").read_text())
PASSENGERS = [300, 150, 100]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(HERE.glob("*.txt")), ids=lambda path: path.stem)
def test_a_released_recording_passes_its_check(path):
    shutil.copy(path, "copy.txt")
    status, out, _ = asp("replay --check copy.txt")
    assert (status, out.startswith("copy.txt: same")) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize("line", JSON_KEYS)
def test_every_json_key_is_still_there(line):
    assert set(JSON_KEYS[line].split()) - set(key_paths(asp_json(line))) == set()


def test_every_name_is_still_public():
    classes = "EquivalentAircraft EquivalentGroups Flight InputError Landing Plan Runway Schedule"
    functions = "equivalent_aircraft equivalent_groups schedule solve"
    assert {*classes.split(), *functions.split()} <= set(asp_console.__all__)


def test_solve_and_its_plan():
    queue = list(map(int, QUEUE))
    plan = solve(MATRIX_B, PASSENGERS, objective="tpd", start=2, sequence=queue, mps=5, runways=1)
    assert isinstance(plan, Plan)
    assert (plan.value, plan.tpd) == (1883250, 1883250)
    assert (sorted(plan.order), max(map(abs, plan.shifts))) == (sorted(queue), 5)
    assert (plan.problem.mps, plan.landings[-1]) == (5, (plan.llt, 0, plan.order[-1]))


def test_solve_by_keyword_and_its_runway():
    plan = solve(
        matrix="report-b", passengers=None, objective=1, start=[3], planes=[1, 0, 1], grouped=True
    )
    assert plan.runways == (Runway(3, (3, 1), (90, 162), 100 * 90 + 300 * 162),)
    runway = plan.runways[0]
    assert (runway.start, runway.sequence, runway.times) == (3, (3, 1), (90, 162))
    assert (runway.llt, runway.tpd) == (162, 57600)
    assert Plan(plan.problem, plan.runways, plan.landings) == plan


def test_schedule_and_its_landings():
    flights = [
        Flight("A", 1, 0, 900, 10),
        Flight(name="B", category="DC-9", eta=0, latest=None, passengers=None),
    ]
    found = schedule(
        matrix="report-b",
        flights=flights,
        passengers=PASSENGERS,
        objective="tpd",
        start=0,
        mps=1,
        runways=1,
        time_limit=5.0,
    )
    assert isinstance(found, Schedule)
    assert (found.status, found.value, found.bound, found.unfitted) == ("optimal", 720, 720, ())
    assert (found.llt, found.tpd) == (72, 720)
    last = found.landings[-1]
    assert (last.flight, last.category, last.runway, last.time) == ("A", 1, 1, 72)
    assert (last.delay, last.shift, last.passengers) == (72, -1, 10)


def test_results_can_be_built_by_position():
    found = Schedule("feasible", 720, 700, (Landing("A", 1, 1, 72, 72, -1, 10),), ())
    assert (found.llt, found.tpd) == (72, 720)


def test_the_equivalents():
    one = equivalent_aircraft(matrix=MATRIX_B, sequence=[2, 2], passengers=[100, 100])
    assert one == EquivalentAircraft(200, (221, 120, 120), (112, 120, 157), 40, 40)
    assert (one.passengers, one.lead, one.tail) == (200, 40, 40)
    assert (one.after_leader[0], one.before_follower[0]) == (221, 112)
    groups = equivalent_groups(matrix=MATRIX_B, passengers=[[300], [100, 100], [50]])
    assert isinstance(groups, EquivalentGroups)
    assert (groups.passengers, groups.offsets) == ((300, 100, 50), (0, 0, 0))
    assert groups.matrix[0] == tuple(map(Fraction, MATRIX_B[0]))


def test_bad_input_is_a_value_error():
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError):
        solve(MATRIX_B, planes=[1, 2])


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(HERE.glob("*.txt")), ids=lambda path: path.stem)
def test_update_migrates_a_released_recording(path):
    shutil.copy(path, "copy.txt")
    if path.stem in ("overdue", "unpacking"):
        # Today their input is refused, so an update would lose their results.
        assert "would become an error" in refusal("replay --update copy.txt")
        return
    assert asp("replay --update copy.txt")[:2] == (0, "copy.txt: updated\n")
    assert Path("copy.txt").read_text().startswith(f"{HEADER}\n")
    assert asp("replay --check copy.txt").status == 0
