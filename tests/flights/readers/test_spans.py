"""Spans of time in --where."""

import random
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from asp_console import InputError, schedule
from asp_console.common.files import contents
from asp_console.flights.readers.list_options import ListOptions
from asp_console.flights.readers.where import filter_long_text
from tests.flights.readers.reading import names, notes, read, summary
from tests.running import asp, asp_json, dialogue


def listed(etas, heading="eta"):
    """A list whose flights A, B, C and so on have these etas."""
    rows = (f"{name},M,{eta}" for name, eta in zip("ABCDEF", etas.split("|"), strict=False))
    return "\n".join([f"flight,category,{heading}", *rows])


MORNING = "07:59|08:00|08:59:59|09:00"
NIGHT = "23:00|23:50|00:10|01:00"
DAYS = "2026-03-01T08:30|2026-03-01T23:30|2026-03-02T00:30|2026-03-02T08:30|2026-03-03T09:30"
SUMMER_TIME = "2026-03-29T01:30+01:00|2026-03-29T03:30+02:00"


@pytest.mark.parametrize(
    ("etas", "where", "kept"),
    [
        (MORNING, "eta=08:00..09:00", "BC"),
        (MORNING, "ETA = 8:00 AM .. 9:00 AM", "BC"),
        (MORNING, "eta=08:00..", "BCD"),
        (MORNING, "eta=..08:00", "A"),
        (MORNING, "eta=..23:00", "ABCD"),
        (MORNING, "eta=00:00..24:00", "ABCD"),
        (MORNING, "eta!=08:00..09:00", "AD"),
        (MORNING, ["eta=..08:00", "eta=09:00.."], "AD"),
        (MORNING, ["eta=08:00..", "flight!=C"], "BD"),
        (NIGHT, "eta=23:30..00:30", "BC"),
        (NIGHT, "eta=23:30..24:30", "BC"),
        (NIGHT, "eta=23:30..", "BCD"),
        (NIGHT, "eta=..00:30", "ABC"),
        (DAYS, "eta=08:00..09:00", "AD"),
        (DAYS, "eta=09:00..", "BE"),
        (DAYS, "eta=2026-03-01T23:00..01:00", "BC"),
        (DAYS, "eta=23:00..2026-03-02 01:00", "BC"),
        (DAYS, "eta=2026-03-02T08:30..", "DE"),
        (DAYS, "eta=2026-03-02..2026-03-02", "CD"),
        (DAYS, "eta=..2026-03-01", "AB"),
        ("13.03.2026 08:30|14.03.2026 08:30", "eta=2026-03-14..", "B"),
        ("10:30+02:00|11:30+02:00", "eta=08:00Z..09:00Z", "A"),
        ("10:30+02:00|11:30+02:00", "eta=11:00..", "B"),
        (SUMMER_TIME, "eta=03:00+02:00..04:00+02:00", "B"),
        ("0830|1000|1030", "eta=1000..11:00", "BC"),
        ("0|600|899|900", "eta=600..900", "BC"),
    ],
)
def test_the_flights_of_a_span(etas, where, kept):
    whole = {flight[0]: flight for flight in summary(read(listed(etas)))}
    found = read(listed(etas), where=where)
    assert summary(found) == [whole[name] for name in kept]
    assert found.rows.left_out.get("where", 0) == len(whole) - len(kept)


def test_time_0_is_the_first_kept_flight_on_a_clock_and_stays_0_in_seconds():
    assert read(listed(NIGHT), where="eta=00:00..").flights[0].eta == 0
    assert read(listed("1|2|3", "eta (min)"), where="eta=2..").flights[0].eta == 120


def test_a_span_of_another_column():
    text = "flight,type,eta,left\nA,M,10:00,06:00\nB,M,10:05,08:30\nC,M,10:10,\n"
    assert names(read(text, where="left=08:00..")) == ["B"]
    assert names(read(text, where="left!=08:00..")) == ["A", "C"]


def test_the_last_row_of_a_flight_decides_and_other_flights_need_no_category():
    text = "id,flight,type,eta\n7,A,M,08:30\n8,B,M,08:40\n9,C,XXXX,11:00\n7,A,M,09:30\n"
    assert names(read(text, where="eta=08:00..09:00")) == ["B"]


def test_a_value_with_dots_that_is_no_span_matches_as_text():
    text = "flight,type,remark\nA,M,wait..\nB,M,go\n"
    assert names(read(text, where="remark=wait..")) == ["A"]


def test_notes_on_a_span_that_may_not_be_meant():
    assert "applies on 2 days" in notes(listed(DAYS), where="eta=08:00..09:00")
    assert "for 23.0 hours" in notes(listed(MORNING), where="eta=09:00..08:00")
    assert "Left out 2 rows by --where" in notes(listed(MORNING), where="eta=08:00..09:00")


@pytest.mark.parametrize(
    ("etas", "where", "message"),
    [
        (MORNING, "eta=10:00..11:00", "run from 07:59:00 to 09:00:00"),
        (MORNING, "eta=..", "Give one time or both"),
        (MORNING, "eta=8..9", "not a time like the list's"),
        (MORNING, "eta=08:00..08:00", "must end after it begins"),
        (SUMMER_TIME, "eta=03:00..04:00", "needs its offset"),
        ("0|600", "eta=08:00..", "plain numbers"),
        ("0|600", "eta=600..0", "must end after it begins"),
        ("|", "eta=0..5", "no etas"),
    ],
)
def test_a_bad_span(etas, where, message):
    with pytest.raises(InputError, match=message):
        read(listed(etas), where=where)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::asp_console.Notice")
def test_every_command_and_python_take_a_span():
    Path("day.csv").write_text(listed(MORNING))
    Path("cut.csv").write_text("flight,category,eta\nB,M,08:00\nC,M,08:59:59")
    for command in ("schedule", "simulate", "sweep --vary runways=1..2", "evaluate"):
        spanned = asp(f"{command} day.csv --where eta=08:00..09:00")
        assert spanned[:2] == (0, asp(f"{command} cut.csv").out)
    assert "2 flights" in dialogue("LIVE", "day.csv --where eta=08:00..09:00")
    result = schedule("day.csv", where={"eta": "08:00..09:00"})
    assert [landing.flight for landing in result.landings] == ["B", "C"]


START = datetime(2026, 3, 13)
FORMS = {
    "dated": ("eta", lambda time: f"{time}"),
    "on time": ("FL_DATE,CRS_ARR_TIME", lambda time: f"{time:%m/%d/%Y,%H%M}"),
    "estimated": ("scheduled,estimated", lambda time: f"{time - timedelta(hours=1)},{time}"),
    "unix": ("lastseen", lambda time: f"{(time - datetime(1970, 1, 1)).total_seconds():.0f}"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("headings", "write"), FORMS.values(), ids=FORMS)
@pytest.mark.parametrize(
    ("span", "is_inside"),
    [
        ("08:00..10:00", lambda time: 8 <= time.hour < 10),
        ("23:00..01:00", lambda time: time.hour in (23, 0)),
        ("2026-03-20T06:00..18:00", lambda time: time.day == 20 and 6 <= time.hour < 18),
        ("..03:00", lambda time: time.hour < 3),
        ("2026-03-20T12:00..2026-03-21", lambda time: (20, 12) <= (time.day, time.hour) < (22, 0)),
    ],
)
def test_a_long_file_is_cut_by_a_span_while_it_is_read(
    headings, write, span, is_inside, monkeypatch
):
    rng = random.Random(1)
    times = [START + timedelta(minutes=rng.randrange(18 * 1440)) for _ in range(300)]
    lines = [f"flight,type,{headings}", *(f"F{n},M,{write(t)}" for n, t in enumerate(times))]
    Path("month.csv").write_text("\n".join(lines))
    monkeypatch.setattr(contents, "MAX_LINES", 280)
    data = asp_json(f"read month.csv --where eta={span}")
    expected = [f"F{n}" for n, time in enumerate(times) if is_inside(time)]
    assert [flight["flight"] for flight in data["flights"]] == expected
    assert data["rows"]["left_out"] == {"where": len(times) - len(expected)}


def test_a_long_file_in_seconds():
    lines = ["flight,type,eta", *(f"F{n},M,{n}" for n in range(500))]
    kept = list(filter_long_text(iter(lines), ListOptions(where="eta=200..203")))
    assert len(kept) < 10
    assert names(read("\n".join(kept), where="eta=200..203")) == ["F200", "F201", "F202"]
