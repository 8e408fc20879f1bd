"""On which day a clock time falls, and in which zone."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from asp_console import InputError
from asp_console.common.parsing.policy import FORMAT_2
from tests.flights.readers.reading import etas, read
from tests.flights.readers.test_times import timed

HOUR, DAY = 3600, 86400


def listed(header, *rows, notes=None, **options):
    lines = (f"F{n},H,{row}" for n, row in enumerate(rows))
    return read("\n".join([f"flight,category,{header}", *lines]), notes, **options)


def shown(found):
    return list(map(found.label, etas(found)))


def noted(words, notes):
    return [note for note in notes if words in note]


@pytest.mark.parametrize("month", [1, 7])
def test_named_zones_agree_with_the_time_zone_database(month):
    places = (
        "UTC Europe/London Europe/Lisbon Europe/Paris Europe/Athens Europe/Moscow Asia/Tokyo "
        "Australia/Sydney Pacific/Auckland America/New_York America/Chicago America/Denver "
        "America/Los_Angeles America/Anchorage Pacific/Honolulu"
    )
    noon = datetime(2024, month, 15, 12, tzinfo=UTC)
    cells = [f"{noon.astimezone(ZoneInfo(place)):%F %H:%M %Z}" for place in places.split()]
    cells += [f"{noon:%F} {time}" for time in ("13:00 MEZ", "14:00 MESZ", "14:00+02")]
    assert set(etas(timed(*cells))) == {0}


@pytest.mark.parametrize(
    ("cells", "seconds"),
    [
        # The longest gap is the night, if it lasts over three hours.
        ([f"{hour}:00" for hour in (1, 4, 7, 10, 13, 16, 19, 21, 23)], [0, 3 * HOUR]),
        (["0:59", *(f"{hour}:00" for hour in (4, 7, 10, 13, 16, 19, 21, 23))], [75540, 0]),
        (["6:00", "18:00"], [0, 12 * HOUR]),
        (["1:00", "25:00"], [0, DAY]),
        (["10:00", "10:00 (+2)"], [0, 2 * DAY]),
        (["6 May 23:00", "7 May 0:05 (+1)"], [0, 3900]),
        (["Tuesday 8:00", "Wednesday 8:00"], [0, DAY]),
        (["31 Dec 23:00", "1 Jan 1:00"], [0, 2 * HOUR]),
        (["1 Jan 8:00", "3 Jul 8:00"], [0, 183 * DAY]),
        (["1 Jan 8:00", "4 Jul 8:00"], [181 * DAY, 0]),
        (["6 May 0900", "6 May 1000"], [0, HOUR]),
        (["13/12 8:00", "1/12 8:00"], [12 * DAY, 0]),
        (["1May2024 8:00", "2May24 8:00"], [0, DAY]),
        (["05-Jan-24 8:00", "05-Jan-25 8:00"], [0, 366 * DAY]),
        (["45-12-31 8:00"], [0]),
        (["10:00:00.5", "10:00:02,5"], [0, 2]),
    ],
)
def test_each_time_finds_its_day(cells, seconds):
    assert etas(timed(*cells))[:2] == seconds


def test_of_two_equal_gaps_the_later_is_the_night():
    for cells in (["1:00", "11:00", "21:00"], ["21:00", "11:00", "1:00"]):
        assert timed(*(cell.zfill(5) for cell in cells)).label(0) == "21:00:00"


@pytest.mark.parametrize(
    ("cells", "words", "is_noted"),
    [
        (["21:00", "3:00"], "over midnight", False),
        (["21:00", "3:01"], "over midnight", True),
        (["21:00|3:00"], "next day", False),
        (["21:00|3:01"], "next day", True),
        (["8:00|20:00"], "next day", False),
    ],
)
def test_a_guess_of_over_six_hours_is_announced(cells, words, is_noted):
    notes = []
    timed(*cells, notes=notes)
    assert len(noted(words, notes)) == is_noted


def test_an_earliest_time_is_within_twelve_hours_of_its_eta():
    assert etas(timed("10:00||23:00")) == [11 * HOUR]


def test_a_lone_date_that_may_be_either_keeps_its_spelling():
    assert timed("01/01/2026 23:59").label(120) == "01/01/2026 24:01:00"


@pytest.mark.parametrize(
    ("heading", "dates", "apart"),
    [
        ("date", ["45413", "45415"], 2),
        ("date", ["20240501", "20240503"], 2),
        ("date", ["2024-05-01 00:00:00", "2024-05-03 00:00:00"], 2),
        ("Date (MM/DD/YYYY)", ["01/02/2026", "02/02/2026"], 31),
        ("Date (DD/MM/YYYY)", ["01/02/2026", "02/02/2026"], 1),
        ("FL_DATE", ["01/02/2026", "02/02/2026"], 31),
    ],
)
def test_the_forms_of_a_column_of_dates(heading, dates, apart):
    found = listed(f"{heading},eta", *(f"{date},8:00" for date in dates))
    assert etas(found) == [0, apart * DAY]


def test_on_time_records_put_the_month_first():
    assert etas(listed("date,CRS_ARR_TIME", "01/02/2026,800", "02/02/2026,800")) == [0, 31 * DAY]


def test_a_column_of_dates_comes_before_dividers():
    rows = ["6 May 2024", "A,H,2024-05-01,8:00", "7 May 2024", "B,H,2024-05-03,8:00"]
    assert etas(read("\n".join(["flight,category,date,eta", *rows]))) == [0, 2 * DAY]


def test_rows_above_the_only_divider_are_a_day_earlier():
    assert etas(read("flight,category,eta\nA,H,8:00\n6 May 2024\nB,H,9:00")) == [0, 25 * HOUR]


@pytest.mark.parametrize(
    ("eta", "scheduled", "day"),
    [
        ("00:10", "23:50", "02"),
        ("00:10", "", "01"),
        ("00:10", "23:50Z", "01"),
        ("00:10", "2024-05-01 23:50", "01"),
        ("24:00", "00:30", "02"),
    ],
)
def test_the_timetable_dates_an_eta_only_if_it_is_written_alike(eta, scheduled, day):
    found = listed("date,eta,scheduled", f"2024-05-01,{eta},{scheduled}", "2024-05-03,8:00,8:00")
    assert shown(found)[0].startswith(f"2024-05-{day} 00:")


@pytest.mark.parametrize(
    ("header", "left", "eta", "day"),
    [
        ("date,CRS_DEP_TIME,CRS_ARR_TIME", "1000", "0400", "02"),
        ("date,CRS_DEP_TIME,CRS_ARR_TIME", "1001", "0400", "03"),
        ("date,CRS_DEP_TIME,CRS_ARR_TIME", "0100", "2200", "02"),
        ("date,CRS_DEP_TIME,CRS_ARR_TIME", "0100", "2201", "01"),
        ("date,CRS_DEP_TIME,CRS_ARR_TIME", "", "2330", "02"),
        ("date,departure,eta", "23:00", "01:00", "02"),
        ("arrival date,CRS_DEP_TIME,CRS_ARR_TIME", "2300", "0100", "02"),
    ],
)
def test_on_time_records_are_dated_by_the_departure(header, left, eta, day):
    notes = []
    found = listed(header, f"2024-05-02,{left},{eta}", f"2024-05-09,{eta},{eta}", notes=notes)
    assert shown(found)[0].startswith(f"2024-05-{day} ")
    assert len(noted("day for 1 flight.", notes)) == (day != "02")


def test_one_day_of_on_time_records_does_not_wrap():
    rows = ["2024-05-02,0010,0100", "2024-05-02,2100,2300"]
    assert etas(listed("date,CRS_DEP_TIME,CRS_ARR_TIME", *rows)) == [0, 22 * HOUR]
    rows = ["0010,0100", "2100,2300"]
    assert etas(listed("CRS_DEP_TIME,CRS_ARR_TIME", *rows)) == [2 * HOUR, 0]


def test_a_time_of_departure_is_on_the_date_of_its_row():
    rows = ["2024-05-02,2350,0010", "2024-05-04,0900,0900"]
    header, columns = "date,CRS_DEP_TIME,DEP_TIME", "eta=DEP_TIME,departure=CRS_DEP_TIME"
    assert shown(listed(header, *rows, columns=columns))[0] == "2024-05-02 00:10:00"
    then = listed(header, *rows, columns=columns, policy=FORMAT_2)
    assert shown(then)[0] == "2024-05-03 00:10:00"


def test_format_2_took_the_times_of_departures_for_seconds():
    options = {"columns": "eta=CRS_DEP_TIME", "policy": FORMAT_2}
    assert etas(listed("CRS_DEP_TIME", "855", "905", **options)) == [855, 905]


def test_format_2_knew_neither_the_day_before_nor_the_date_line():
    rows = ["2024-05-02,GUM,HNL,0700,1820", "2024-05-04,LAX,HNL,0010,2350"]
    header = "date,origin,dest,CRS_DEP_TIME,CRS_ARR_TIME"
    assert [each[:10] for each in shown(listed(header, *rows))] == ["2024-05-01", "2024-05-03"]
    then = listed(header, *rows, policy=FORMAT_2)
    assert [each[:10] for each in shown(then)] == ["2024-05-02", "2024-05-04"]


def test_a_time_needs_its_offset_once_the_clocks_have_changed():
    times = ["01:00+02:00", "01:30:00.5+02:00", "04:00+01:00", "05:00+01:00"]
    cells = [f"2026-10-25T{time}" for time in times]
    assert timed(*cells).read_time("01:30:01") == 1801
    with pytest.raises(InputError, match="several zones"):
        timed(*cells).read_time("01:30:02")
    assert timed(*cells, policy=FORMAT_2).read_time("01:30:02") == 1802


@pytest.mark.parametrize(
    ("cells", "culprit"),
    [
        (["08:00-11:00"], "08:00-11:00"),
        (["07:59-11:00"], None),
        (["07:30-10:30"], "07:30-10:30"),
        (["01:00-12:00"], None),
        (["01:00-09:30"], None),
        (["01:00-05:00", "01:00-12:30"], "01:00-12:30"),
        (["01:00+05:00", "01:00-09:20"], "01:00-09:20"),
    ],
)
def test_a_range_of_times_is_not_taken_for_a_zone(cells, culprit):
    if culprit:
        with pytest.raises(InputError, match=f"'{culprit}' looks like a range"):
            timed(*cells)
    else:
        assert timed(*cells).label(0) == f"{cells[0][:5]}:00{cells[0][5:]}"
