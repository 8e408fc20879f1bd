"""Lists that could be taken for others."""

import json

import pandas as pd
import pytest

from asp_console import InputError
from asp_console.flights.readers.categories import is_departure
from asp_console.flights.readers.records import record_cells
from tests.flights.readers.reading import etas, names, notes, read, summary

OPENSKY = [
    {"icao24": "3c6444", "lastSeen": 1714557600, "callsign": "TST1    ", "origin": None},
    {"icao24": "3c6445", "lastSeen": 1714557630, "callsign": "TST2    ", "origin": "LIRF"},
]


@pytest.mark.parametrize(
    "text",
    [json.dumps(OPENSKY), json.dumps(OPENSKY, indent=2), "\n".join(map(json.dumps, OPENSKY))],
)
def test_json_has_an_object_per_flight(text):
    assert summary(read(text, unknown="M")) == [
        ("TST1", "M", "2024-05-01 10:00:00Z"),
        ("TST2", "M", "2024-05-01 10:00:30Z"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(OPENSKY)[:-9],
        json.dumps({"time": 1714557600, "states": [["3c6444", "TST1"]]}),
        '[{"flight": ' + "[" * 100_000,
    ],
    ids=["cut", "states", "deep"],
)
def test_other_json_is_refused(text):
    with pytest.raises(InputError, match="JSON"):
        read(text, unknown="M")


@pytest.mark.parametrize("unknown", [None, "M"])
def test_the_first_flight_does_not_become_a_header(unknown):
    with pytest.raises(InputError, match="If the list has no header"):
        read("AF1,H\nAF2,M\n", unknown=unknown)


@pytest.mark.parametrize("cell", ["na", "N/a", "NAN", "n.a.", "Null"])
def test_an_empty_cell_in_any_case(cell):
    (flight,) = read(f"flight,type,eta,pax,latest\nA,B738,10:00,{cell},{cell}\n").flights
    assert (flight.passengers, flight.latest) == (None, None)


@pytest.mark.parametrize("footer", ["2 flights,,", "(2 rows),,", "Total,2 flights,320", "Sum,2,9"])
def test_a_footer_is_no_flight(footer):
    text = f"flight,type,pax\nA,B738,1\nB,A320,2\n{footer}\n"
    assert names(read(text)) == ["A", "B"]
    assert "Left out 1 total row" in notes(text)


@pytest.mark.parametrize("aircraft", ["M", "A320"])
def test_a_flight_may_be_called_total(aircraft):
    assert names(read(f"flight,category,eta\nTOTAL,{aircraft},0\nB,H,5\n")) == ["TOTAL", "B"]


@pytest.mark.parametrize("heading", ["category", "type"])
@pytest.mark.parametrize("name", ["Total", "Sum"])
@pytest.mark.parametrize("others", ["", "A,1,0\nB,3,5\n"])
def test_so_may_one_whose_category_is_a_number(heading, name, others):
    text = f"flight,{heading},eta\n{others}{name},2,9\n"
    assert summary(read(text))[-1] == (name, "H", 9)
    assert "named like a total, but" in notes(text)


def test_a_total_among_numbered_categories_or_types_is_still_skipped():
    assert names(read("flight,category,eta\nA,1,0\nTotal,1,\n")) == ["A"]
    assert names(read("flight,type,pax\nA,320,9\nB,738,9\nTotal,2,18\n")) == ["A", "B"]


@pytest.mark.parametrize(("heading", "seconds"), [("minutes", 120), ("hour", 7200)])
def test_a_heading_that_is_only_a_unit(heading, seconds):
    assert etas(read(f"flight,type,{heading}\nA,B738,2\n", columns=f"eta={heading}")) == [seconds]


@pytest.mark.parametrize(
    ("eta", "hint"), [("45413.5", "--times days"), ("011000Z", "day, hour and minute")]
)
def test_a_time_with_another_reading_gets_a_note(eta, hint):
    assert hint in notes(f"flight,type,eta\nA,B738,{eta}\n")


def test_the_remedy_names_the_landing_and_not_the_terminal():
    with pytest.raises(InputError, match=r"times in 'off' .08:00., 'lands' .* eta=lands "):
        read("flight,type,terminal,off,lands\nA,B738,1,08:00,10:00\n")


def test_the_remedy_for_a_cell_that_is_no_time_works():
    text = "ident,type,arrival\nA,B738,Sun 11:59PM EDT\nB,B738,result unknown\n"
    with pytest.raises(InputError, match='--where "arrival!=result unknown"'):
        read(text)
    assert names(read(text, where="arrival!=result unknown")) == ["A"]


def test_the_landing_counts_before_the_arrival_at_the_gate():
    found = read("ident,aircraft_type,scheduled_in,scheduled_on\nA,B738,10:10,10:00\n")
    assert summary(found) == [("A", "M", "10:00:00")]


def test_a_column_that_moved_a_flight_is_not_called_unused():
    told = notes("FL_DATE,CRS_DEP_TIME,CRS_ARR_TIME\n2024-01-02,2200,0130\n", unknown="M")
    assert "next day" in told
    assert "Not used" not in told


def test_times_in_an_index_without_a_name_are_not_lost():
    index = pd.to_datetime(["2024-05-01 10:00", "2024-05-01 10:01"])
    cells = record_cells(pd.DataFrame({"type": ["B738", "A320"]}, index=index))
    with pytest.raises(InputError, match="eta=index"):
        read(cells)
    assert etas(read(cells, columns="eta=index")) == [0, 60]


def test_where_takes_a_missing_value():
    text = "flight,type,gate\nA,B738,1\nB,A320,\n"
    assert names(read(text, where={"gate": None})) == ["B"]


def test_a_word_that_is_too_coarse_for_the_matrix_names_the_matrix_that_fits():
    text = "flight,type\nA,Heavy\nB,Medium\n"
    with pytest.raises(InputError, match="need --matrix icao"):
        read(text, matrix="recat-eu")
    assert [flight.category for flight in read(text).flights] == [2, 3]


def test_a_bad_deadline_is_no_reason_to_leave_a_flight_out():
    with pytest.raises(InputError, match=r"Write all times in one way\.$"):
        read("flight,type,eta,latest\nA,B738,10:00,soon\n")


def test_a_total_that_fills_a_wide_row_is_no_flight():
    found = read("flight,type,eta,pax\nA,B738,5,1\nB,A320,6,2\nTotal,2,11,3\n")
    assert found.rows == (3, 2, {"total": 1})


def test_a_timetables_hours_end_with_its_second_day():
    assert etas(read("type,eta\nM,00:00\nM,47:59")) == [0, 172740]
    with pytest.raises(InputError, match="no such hour"):
        read("type,eta\nM,48:00")


def test_long_fractions_far_apart_are_seconds_though_they_are_of_a_dates_size():
    assert etas(read("type,eta\nM,40000.12345\nM,50000.54321")) == [40001, 50001]


def test_a_category_of_several_words_may_be_a_departure():
    assert is_departure("Upper heavy DEP")
    assert not is_departure("dep")
