"""A recorded bound or proof is verified by a search that is limited by work, not by time."""

import itertools
import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from asp_console.flights.model import stopping
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import Assignment, SearchResult, value_of
from asp_console.flights.replay import searches
from asp_console.flights.scheduler import search
from tests.running import ROOT, asp

PLAIN = "replay --check r.txt"
STRICT = "replay --check --strict r.txt"
SAME = (0, "r.txt: same\n", "")
FIND_SCHEDULE = search.find_schedule


@pytest.fixture
def busy():
    """A list that takes far more work to solve than any of these tests gives it."""
    asp("generate --flights 120 --load 1.3 --runways 2 --matrix recat-eu --output busy.csv")
    return "SCHEDULE busy.csv --matrix recat-eu --runways 2 --overtake"


@pytest.fixture
def record_stopped(record, monkeypatch):
    """Records a line as if the clock ended its search after so much work. Returns its value."""

    def run(line, work):
        values = []

        def stopped(traffic, stop, start=()):
            found = FIND_SCHEDULE(traffic, WorkLimit(work), start)
            values.append(value_of(traffic, found.assignments) if found.assignments else None)
            return found

        Path("r.txt").unlink(missing_ok=True)
        with monkeypatch.context() as patch:
            patch.setattr(search, "find_schedule", stopped)
            record(line)
        return values[0]

    return run


@pytest.fixture
def no_spare_work(monkeypatch):
    """Leaves the check only the recorded work, so it must take the recorded course."""
    monkeypatch.setattr(searches, "_WORK_FACTOR", 1)
    monkeypatch.setattr(searches, "_EXTRA_WORK", 1)


def slow_down(monkeypatch):
    """From now on, an hour passes between any two looks at the clock."""
    hours = itertools.count(stopping.time.monotonic() + 3600, 3600)
    monkeypatch.setattr(stopping, "time", SimpleNamespace(monotonic=hours.__next__))


def search_fact():
    lines = Path("r.txt").read_text().splitlines()
    return json.loads(next(line for line in lines if line.startswith('#@ {"search"'))[3:])


def edit_fact(**fields):
    fact = search_fact()
    edited = json.dumps(fact | fields)
    Path("r.txt").write_text(Path("r.txt").read_text().replace(json.dumps(fact), edited))


def forge(**fields):
    """Gives the recording another claim, and the output that goes with it."""
    edit_fact(**fields)
    assert asp("replay --update r.txt").status == 0
    assert fields.items() <= search_fact().items()


@pytest.mark.slow
@pytest.mark.usefixtures("no_spare_work")
@pytest.mark.parametrize("work", [1, 20_000, 90_000, 300_000])
def test_an_honest_bound_is_verified_on_a_slower_machine(record_stopped, busy, monkeypatch, work):
    record_stopped(busy, work)
    assert search_fact()["search"] == "stopped"
    assert search_fact()["work"] >= work
    slow_down(monkeypatch)
    assert asp(STRICT) == SAME
    assert asp(PLAIN) == SAME


@pytest.mark.slow
@pytest.mark.usefixtures("no_spare_work")
def test_a_search_that_the_real_clock_stopped_is_verified(record, busy, monkeypatch):
    record(f"{busy} --time-limit 0.2")
    assert search_fact()["search"] == "stopped"
    slow_down(monkeypatch)
    assert asp(STRICT) == SAME


@pytest.mark.slow
@pytest.mark.usefixtures("no_spare_work")
@pytest.mark.parametrize(
    "line", ["SCHEDULE example --mps 3", "SCHEDULE example --max-delay 1", "SIMULATE example"]
)
def test_a_proof_is_verified_on_a_slower_machine(record, monkeypatch, line):
    record(line)
    assert search_fact()["search"] == "finished"
    slow_down(monkeypatch)
    assert asp(STRICT) == SAME
    assert asp(PLAIN) == SAME


@pytest.mark.slow
def test_a_conflict_that_was_only_partly_narrowed_down_is_verified(record_stopped, monkeypatch):
    line = "SCHEDULE example --max-delay 60 --mps 2 --rate 60"
    record_stopped(line, 10**9)
    whole = search_fact()
    slow_down(monkeypatch)
    conflicts = set()
    for tenth in range(1, 11):
        record_stopped(line, whole["work"] * tenth // 10)
        conflicts.add(tuple(search_fact()["unfitted"]))
        assert asp(STRICT) == SAME
    assert conflicts - {(), tuple(whole["unfitted"])}


@pytest.mark.slow
@pytest.mark.parametrize("work", [20_000, None], ids=["with work", "without work"])
@pytest.mark.parametrize("below", [1, 0], ids=["just under the value", "at the value"])
def test_a_raised_bound_fails_a_strict_check(record_stopped, busy, monkeypatch, below, work):
    value = record_stopped(f"{busy} --time-limit 0.02", 20_000)
    with monkeypatch.context() as patch:
        # The forger's own search finds nothing against the claim.
        patch.setattr(search, "find_schedule", lambda *_: SearchResult((), 0))
        edit_fact(work=work)
        forge(bound=int(value) - below)
    # With more work the search could find a better schedule, and refute the bound outright.
    monkeypatch.setattr(searches, "_WORK_FACTOR", 1)
    monkeypatch.setattr(searches, "_EXTRA_WORK", 0)
    for check, status in [(PLAIN, 0), (STRICT, 1)]:
        outcome = asp(check)
        assert (outcome.status, "It is unverified that" in outcome.err) == (status, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("own", "status"),
    [
        (SearchResult((Assignment(1, 1, 0), Assignment(0, 1, 72)), 50), 0),
        (SearchResult((Assignment(1, 1, 0), Assignment(0, 1, 72)), 49), 1),
        (SearchResult((Assignment(1, 1, 0), Assignment(0, 1, 49)), 10), 1),
        (SearchResult((Assignment(0, 1, 0), Assignment(1, 1, 400)), 38401), 1),
        (SearchResult((), None, (1,)), 1),
    ],
    ids=["reached", "not reached", "undercut", "above the value", "no schedule"],
)
def test_a_fresh_search_must_reach_the_bound_and_agree(record, pair, monkeypatch, own, status):
    record(pair)
    forge(search="stopped", slots=[[0, 1, 0], [1, 1, 384]], bound=50)
    assert asp(STRICT) == SAME
    monkeypatch.setattr(search, "find_schedule", lambda *_: own)
    assert asp(STRICT).status == status


@pytest.mark.parametrize(("bound", "most"), [(50, 2_000_000), (72, 30_000_000)])
def test_a_huge_work_figure_is_capped_in_a_plain_check(record, pair, monkeypatch, bound, most):
    record(pair)
    forge(bound=bound, work=10**400)
    limits = []

    def spy(traffic, stop, start=()):
        limits.append(stop.work)
        return FIND_SCHEDULE(traffic, stop, start)

    monkeypatch.setattr(search, "find_schedule", spy)
    assert asp(PLAIN) == SAME
    assert limits[0] == most


@pytest.mark.slow
@pytest.mark.parametrize("work", [-1, 1.5, "many", True, [1]])
def test_a_damaged_work_figure_fails_a_strict_check(record, pair, work):
    record(pair)
    edit_fact(work=work)
    status, _, err = asp(STRICT)
    assert (status, "searched again" in err) == (1, True)


def test_the_search_ends_once_it_reaches_the_bound(record_stopped, busy, monkeypatch):
    record_stopped(busy, 20_000)
    edit_fact(work=None)
    found = []

    def spy(*arguments):
        found.append(FIND_SCHEDULE(*arguments))
        return found[-1]

    monkeypatch.setattr(search, "find_schedule", spy)
    assert asp(STRICT) == SAME
    assert found[0].work < 200_000


@pytest.mark.slow
@pytest.mark.parametrize("name", ["commands", "3-flights"])
def test_a_released_stopped_search_is_verified_on_a_slower_machine(monkeypatch, name):
    shutil.copy(ROOT / "tests" / "released" / f"{name}.txt", "r.txt")
    assert '"search": "stopped"' in Path("r.txt").read_text()
    slow_down(monkeypatch)
    _, out, err = asp(STRICT)
    unverified = [line for line in err.splitlines() if "unverified" in line]
    if name == "commands":
        assert (out.startswith("r.txt: same"), unverified) == (True, [])
    else:
        # Release 1.2 ignored this list's estimates, so its flights cannot be read again.
        assert out == "r.txt: 1 result unverified\n"
        assert ["'estimates.csv' is read differently" in line for line in unverified] == [True]
