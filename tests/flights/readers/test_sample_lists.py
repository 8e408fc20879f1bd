"""One small list of each kind that people download, paste or type."""

import pytest

from asp_console import InputError
from tests.flights.readers.reading import CASES, etas, names, notes, read, summary

MILAN = {"columns": "flight,type,category,operation,eta,passengers", "times": "hhmm"}


def case(name):
    return (CASES / name).read_text()


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("hhmm.csv", {}, "AA1 M 1455, AA2 M 1500, AA3 M 1505"),
        ("hhmm.csv", {"times": "hhmm"}, "AA1 M 14:55:00, AA2 M 15:00:00, AA3 M 15:05:00"),
        ("bts.csv", {}, "11 M 08:55:00, 12 M 09:00:00, 13 M 12:05:00"),
        ("bts-dates.csv", {}, "11 M 01/13/2024 13:50:00, 11 M 01/14/2024 13:50:00"),
        ("opensky.csv", {}, "TST1 H 2024-05-01 10:00:00+00:00, TST2 M 2024-05-01 10:01:00+00:00"),
        ("pasted-weekday.tsv", {}, "TST1 H Mon 10:00:00 EDT, TST2 M Mon 10:01:00 EDT"),
        ("eurocontrol.csv", {"times": "dmy"}, "1 H 01-03-2024 10:00:00, 2 M 01-03-2024 10:01:00"),
        ("pasted-board.tsv", {}, "XX1 H 10:00:00"),
        ("flight-plans.csv", {}, "TST1 J 10:00:00Z, TST2 H 10:01:00Z"),
        ("a388.csv", {}, "BIG H 0, NEXT M 100"),
        ("no-header.txt", MILAN, "TST1 M 14:55:00, TST2 L 14:56:00"),
        ("hash-cell.csv", {}, "A M 0, B M 10"),
        ("two-line-heading.csv", {}, "A M 10:00:00, B M 10:01:00"),
        ("year-first.csv", {"times": "ymd"}, "A M 26-03-31 23:59:00, B M 26-04-01 00:00:00"),
        ("basic-iso.csv", {}, "A M 2026-03-01T10:59:59Z, B M 2026-03-01T11:00:00Z"),
        ("type-is-operation.csv", {"matrix": "recat-eu"}, "X A 0, Y D 10"),
    ],
)
def test_flights(name, options, expected):
    rows = summary(read(case(name), **options))
    assert ", ".join(" ".join(map(str, row)) for row in rows) == expected


@pytest.mark.parametrize(
    ("name", "options", "note"),
    [
        ("hhmm.csv", {}, "read as seconds. For clock times add --times hhmm"),
        ("pasted-board.tsv", {}, "1 cancelled flight ('XX2')"),
        ("pasted-board.tsv", {}, "'TIME' as eta"),
        ("pasted-board.tsv", {}, "1 date divider (row 2"),
        ("a388.csv", {}, "A388 is J, not H (row 2)"),
        ("type-is-operation.csv", {"matrix": "recat-eu"}, "--columns operation=type"),
        ("allowed-runway.csv", {}, "--runways 27R"),
        ("opensky.csv", {"matrix": None}, "uses icao"),
    ],
)
def test_notes(name, options, note):
    assert note in notes(case(name), **options)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("stray-quote.csv", "Row 2 has a quotation mark"),
        ("year-first.csv", "ambiguous.*--times dmy or --times ymd"),
        ("no-header.txt", "no header.*--columns"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(InputError, match=message):
        read(case(name))


def test_dates_decide_the_seconds():
    assert etas(read(case("year-first.csv"), times="ymd")) == [0, 60]
    assert etas(read(case("basic-iso.csv"))) == [0, 1]
    assert etas(read(case("bts-dates.csv"))) == [0, 86400]


def test_a_target_has_its_own_earliest():
    found = read(case("target.csv"))
    assert [(f.earliest, f.eta, f.latest) for f in found.flights] == [(0, 300, 900), (0, 600, 900)]
    assert (found.objective, found.overtake) == ("cost", False)


def test_runways_count_once_they_are_named():
    text = case("allowed-runway.csv") + "TWO,M,5,27L / 27R\n"
    named = read(text, named_runways=True)
    assert [f.runways for f in named.flights] == [("27R",), ("27R",), (), ("27L", "27R")]
    assert {f.runways for f in read(text).flights} == {()}


def test_departures_bring_their_rows():
    found = read(case("departure.csv"))
    assert [(f.category, f.operation) for f in found.flights] == [(2, "departure"), (4, "arrival")]
    assert found.matrix.names == ("J", "H", "M", "L", "J dep", "H dep", "M dep", "L dep")
    assert read(case("departure.csv").replace("departure", "arr")).matrix.size == 4
    plain = case("departure.csv").replace(",H,", ",1,").replace(",L,", ",2,")
    assert "separated as arrivals" in notes(plain, matrix="report-b")


def test_a_list_that_states_its_length_may_repeat_a_name():
    text = case("no-header.txt").replace("TST2", "TST1").replace("1456", "1455")
    assert names(read(text, **MILAN)) == ["TST1", "TST1 (row 3)"]
    assert read(text.partition("\n")[2], **MILAN).rows == (2, 1, {"repeated": 1})
    assert "says 3, but 2 rows" in notes("3" + case("no-header.txt")[1:], **MILAN)


def test_on_time_records():
    text = (
        "YEAR,MONTH,DAY_OF_MONTH,FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,DEST,CRS_DEP_TIME,"
        "CRS_ARR_TIME,ARR_TIME,CANCELLED,\n"
        "2024,1,2,1/2/2024 12:00:00 AM,XX,7,AAA,2200,0030,0025,0.00,\n"
        "2024,1,2,1/2/2024 12:00:00 AM,YY,7,AAA,2130,0030,0041,0.00,\n"
        "2024,1,3,1/3/2024 12:00:00 AM,XX,8,AAA,1005,0955,,0.00,\n"
        "2024,1,3,1/3/2024 12:00:00 AM,XX,9,AAA,0700,0900,,1.00,\n"
        "2024,1,3,1/3/2024 12:00:00 AM,XX,10,BBB,0700,0900,0900,0.00,\n"
    )
    assert summary(read(text, where="dest=aaa", unknown="M")) == [
        ("XX 7", "M", "01/03/2024 00:30:00"),
        ("YY 7", "M", "01/03/2024 00:30:00"),
        ("XX 8", "M", "01/03/2024 09:55:00"),
    ]
    assert "2 airports" in notes(text, unknown="M")
    with pytest.raises(InputError, match="--unknown M"):
        read(text)


def test_year_month_and_day_columns():
    text = (
        "year,month,day,dep_time,sched_arr_time,flight\n2013,12,31,NA,2359,1\n2014,1,1,1,5,2\n"
        "2014,1,1,2000,2400,3"
    )
    assert etas(read(text, unknown="M")) == [0, 360, 86460]


def test_a_board_over_several_days():
    text = (
        "Time\tFlight\tAircraft\n22:00\tA\t73H\nMonday, Dec 31\n22:00\tB\t359\n"
        "Tuesday, Jan 01\n22:00\tC\t388\nLoad later flights\n"
    )
    assert summary(read(text)) == [
        ("A", "M", "Dec 30 22:00:00"),
        ("B", "H", "Dec 31 22:00:00"),
        ("C", "J", "Jan 01 22:00:00"),
    ]
