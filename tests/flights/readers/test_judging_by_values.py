"""Columns are judged by their values: the best time, the airports, code shares and tried advice."""

import json
import re
import shlex

import pytest

from asp_console import InputError
from asp_console.common.parsing.policy import FORMAT_2
from asp_console.flights.readers import records
from tests.flights.readers.reading import etas, names, notes, read

BOTH = "eta=estimated,eta=scheduled"


def text_of(lines):
    """A slash ends a line."""
    return lines.replace(" / ", "\n")


def listed(lines, **options):
    return read(text_of(lines), **{"unknown": "M", **options})


def told(lines, **options):
    return notes(text_of(lines), **{"unknown": "M", **options})


def times(lines, **options):
    found = listed(lines, **options)
    written = map(found.label or str, etas(found))
    return ", ".join(text.removesuffix(":00") for text in written)


def test_the_items_of_lists_are_columns_after_the_others():
    flights = [{"a": ["x", "y"], "b": [{"c": [{"d": 1}]}], "e": 2}, {"a": ["z"], "e": 3}]
    header, first, second = records.record_cells(flights)
    assert header == ["a", "b", "e", "a.1", "a.2", "b.1.c.1.d"]
    assert (first[0], first[2:]) == ("x y", ["2", "x", "y", "1"])
    assert second == ["z", "", "3", "z", "", ""]
    assert records.record_cells(flights, FORMAT_2)[0] == ["a", "b", "e"]


def test_a_long_list_keeps_only_the_items_that_fit(monkeypatch):
    monkeypatch.setattr(records, "MAX_CELLS", 10)
    flights = [{"track": list(range(20)), "via": ["A"]}] + [{"track": [], "via": ["B"]}] * 9
    header = records.record_cells(flights)[0]
    assert "via.1" in header
    assert len(header) == 2 + 4


def test_a_flight_with_a_list_of_stops_is_not_a_group_of_flights():
    stops = [{"at": hour, "port": "X", "gate": 1, "hall": 2} for hour in ("08:00", "10:00")]
    text = json.dumps([{"ref": "QX1", "calls": stops}])
    assert times(text, columns="eta=calls.2.at") == "10:00"


def test_lists_of_several_lengths_give_their_last_time():
    text = json.dumps([{"at": ["07:00", "10:00"]}, {"at": ["05:00", "08:00", "11:00"]}])
    assert times(text, columns={"eta": ["at.3", "at.2"]}) == "10:00, 11:00"


@pytest.mark.parametrize("cell", ["2 avr. 10h30", "/Date(1714557600000)/", "10時30分"])
def test_times_in_any_form_are_not_passed_over(cell):
    with pytest.raises(InputError, match="there are times in 'quand'"):
        listed(f"flight,quand / A,{cell}")
    assert etas(listed(f"flight,quand / A,{cell}", columns="eta=-")) == [None]


def test_times_are_found_among_very_many_columns():
    with pytest.raises(InputError, match="there are times in 'when'"):
        listed(f"flight,{','.join(f'c{n}' for n in range(400))},when / A,{'x,' * 400}10:00")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("scheduled,estimated / 10:00,10:45 / 11:00,10:50", "10:45, 10:50"),
        ("sta,revisedTime / 10:00,10:45", "10:45"),
        ("heure,heure estimée / 10:00,10h45", "10:45"),
        ("scheduled,estimated / 600,660", "660"),
        ("sta,estimated,status / 10:00,10:05, / 11:00,,Cancelled", "10:05"),
        # Across midnight, in both directions.
        ("sta,estimated / 2031-04-02 23:50,00:10", "2031-04-03 00:10"),
        ("sta,estimated / 2031-04-02 00:05,23:55", "2031-04-01 23:55"),
        ("date,sta,estimated / 2031-04-02,23:50,2031-04-03 00:10", "2031-04-03 00:10"),
        ("time,stamp / 00:10,2031-04-02 00:10", "2031-04-02 00:10"),
        ("op,sta,std,etd / A,10:00,08:00,08:05 / D,13:00,10:00,10:20", "10:00, 10:20"),
        # These keep the timetable.
        ("sta,estimated / 10:00,10:45 / 11:00,Delayed", "10:00, 11:00"),
        ("sta,estimated departure / 10:00,09:00", "10:00"),
        ("sta,expectedTimeOnBelt / 10:00,10:25", "10:00"),
        ("sta,estimated / 10:00,18:00", "10:00"),
        ("sta,actual / 10:00,10:25", "10:00"),
        ("target,estimated / 10:00,10:25", "10:00"),
        ("time,estimated cost / 600,660", "600"),
        ("sta,estimated / 2031-04-02T10:00Z,11:05", "2031-04-02T10:00:00Z"),
        ("time,stamp / 10:00,2031-04-02 08:00", "10:00"),
        ("sta,estimated,deadline / 10:00,10:45,10:30", "10:00"),
    ],
)
def test_the_best_time(lines, expected):
    assert times(lines) == expected


def test_a_named_timetable_and_an_older_recording_keep_the_timetable():
    lines = "type,scheduled,estimated / M,10:00,10:45"
    assert times(lines, columns="eta=scheduled") == times(lines, policy=FORMAT_2) == "10:00"


def test_an_estimate_that_cannot_be_used_gets_a_note():
    assert "'estimated' cannot give the etas" in told("sta,estimated,deadline / 10:00,10:45,10:30")


@pytest.mark.parametrize(
    ("lines", "columns", "expected"),
    [
        ("a,b,c / 1,2,3 / ,2,3 / ,n/a,3", "eta=a,eta=b,eta=c", "1, 2, 3"),
        ("flight,a,b / A,,", "eta=a,eta=b", "None"),
        ("estimated,scheduled / On time,10:00 / 10:20,10:05", BOTH, "10:00, 10:20"),
        ("estimated,scheduled / Cancelled,10:00 / ,10:05", BOTH, "10:05"),
        ("estimated,scheduled / ,0855 / 905,0900", BOTH, "08:55, 09:05"),
        (
            "date,estimated,scheduled / 2031-04-02,2031-04-03 00:10,23:50 / 2031-04-02,,23:55",
            BOTH,
            "2031-04-03 00:10, 2031-04-02 23:55",
        ),
    ],
)
def test_the_first_filled_column_gives_the_eta(lines, columns, expected):
    assert times(lines, columns=columns) == expected


@pytest.mark.parametrize(
    ("lines", "columns", "message"),
    [
        ("a,b / 1,2", "eta=a,eta=-", "names eta twice"),
        ("a,b,x / 1,2,y / ,,y", "eta=a,eta=b", "Row 3, column 'a': The cell is empty"),
        ("a (min),b (h) / 1,2", "eta=a (min),eta=b (h)", "different units"),
        ("a,b / 2031-04-02 10:00,10:00 / ,11:00", "eta=a,eta=b", "in one way"),
    ],
)
def test_columns_of_etas_that_do_not_merge(lines, columns, message):
    with pytest.raises(InputError, match=message):
        listed(lines, columns=columns)


@pytest.mark.parametrize(
    ("lines", "is_questioned"),
    [
        ("sta,latestTime / 10:00,10:00 / 10:05,10:05 / 10:10,10:30", True),
        ("sta,latest / 10:00,09:58 / 10:05,10:15", True),
        ("eta,deadline / 10:00,09:58 / 10:05,10:00", True),
        ("sta,latest / 10:00,10:00 / 10:05,10:05", False),
        ("sta,latestTime / 10:00,10:00 / 10:05,10:35 / 10:10,10:40", False),
        ("sta,latestTime / 10:00,01:00 / 10:05,01:00", False),
    ],
)
def test_deadlines_that_make_no_sense(lines, is_questioned):
    if is_questioned:
        with pytest.raises(InputError, match=r"makes no sense as deadlines.*--columns latest=-"):
            listed(lines)
    else:
        assert all(flight.latest is not None for flight in listed(lines).flights)


@pytest.mark.parametrize(
    ("lines", "options", "expected"),
    [
        ("from,to / X,Z / Z,Y / Z,W", {}, "add"),
        ("from,to / X,Zed / ZED.,Y / zed,W", {}, "add"),
        ("from,to / Z,X / Z,Y", {}, "dd"),
        ("from,to / X,Z / Y,Z", {}, "aa"),
        ("from,to / X,Z / Z,X", {}, "aa"),
        ("from,to / X,Z / X,Z / X,", {}, "aaa"),
        ("from,to / X,Z / Z,Y / Z, / ,Z / ,W", {}, "addad"),
        ("from,to / X, / ,Y", {}, "ad"),
        ("from,to,status / X,Z, / Z,Y, / V,W,Diverted", {}, "ad"),
        ("origin name,origin code,dest code / Ex,X,Z / Zed,Z,Y / Zed,Z,W", {}, "add"),
        ("from,to / X,Z / Z,Y", {"operation": "A"}, "aa"),
        ("from,to / X,Z / Z,Y", {"columns": "operation=-"}, "aa"),
        ("from,to,op / X,Z,D / Z,Y,A", {}, "da"),
        ("type,from,to / M,X,Z / M,Z,Y", {"policy": FORMAT_2}, "aa"),
        ("from,to,dest status / Z,X,Diverted / Z,Y,Landed / Z,W,", {}, "ddd"),
    ],
)
def test_operations_by_airports(lines, options, expected):
    assert "".join(flight.operation[0] for flight in listed(lines, **options).flights) == expected


@pytest.mark.parametrize(
    ("lines", "is_offered"),
    [
        ("airport,from / AAA,Alder / BBB,Birch / AAA,Alder", False),
        ("airport,from / AAA,AAA / BBB,BBB / AAA,AAA", False),
        ("airport,kaupunki / AAA,Alder / BBB,Birch / CCC,Cedar / AAA,Alder", False),
        ("airport,home airport / AAA,ZZZ / BBB,ZZZ / AAA,ZZZ", False),
        ("airport,from / YYY,Alder / ZZZ,Alder / YYY,Birch", True),
        ("airport,from / YYY,AAA / ZZZ,BBB", True),
    ],
)
def test_no_filter_is_offered_on_the_far_end(lines, is_offered):
    assert ("--where" in told(lines)) == is_offered


@pytest.mark.parametrize(
    "lines",
    [
        "flight,eta,callsign,mainFlight / QX1,5,QXA1, / ZY71,5,ZYB71,qxa1",
        "flight,eta,callsign,mainFlight / ZY71,5,,QXA1 / QX1,5,QXA1,QXA1",
        "flight,eta,x,y / QX1,5,QXA1, / ZY71,5,ZYB71,QXA1",
        "flight,eta,callsign,codeshares / QX1,5,QXA1,ZYB71 / ZY71,5,ZYB71,",
        "flight,eta,from,mainFlight / QX1,5,Alder, / ZY71,5,ALDER.,QX1",
        "flight,eta,role / QX1,5,Operating / ZY71,5,Marketing",
        "flight,eta,x / QX1,5,Landed 10:04 / ZY71,5,Cancelled 10:02",
    ],
)
def test_one_aircraft_is_left(lines):
    assert names(listed(lines)) == ["QX1"]


def test_a_main_flight_may_be_a_carrier_and_a_number():
    assert names(listed("carrier,flight,eta,mainFlight / QX,1,5, / ZY,71,5,QX1")) == ["1"]


def test_a_cancellation_is_found_among_many_other_values():
    rows = " / ".join(f"F{n},{n},Note {n}" for n in range(1100))
    assert "Z" not in names(listed(f"flight,eta,x / {rows} / Z,5,Annulé"))


@pytest.mark.parametrize(
    "lines",
    [
        "flight,eta,x / A,5, / B,6,Vuelo cancelado por la compañía aérea",
        "flight,eta,x / A,5,Own / B,6,Codeshare",
        "flight,eta,x / A,5,LND / B,6,CNX",
        "flight,eta,to / A,5,X / B,6,X / C,7,Y",
        "flight,eta,airport,from / A,5,Y,V / B,6,Y,W / C,7,Z,V",
        "flight,eta,ata / A,10:00,10:02 / B,11:00,",
        "flight,eta,port,hall / A,5,Alder,N / B,5,Alder,N / C,5,Birch,N",
        "flight,eta,type,port,hall / A,5,A320,Alder,N / B,5,,Alder,N / C,5,A320,Birch,N",
    ],
)
def test_advice_keeps_as_many_flights_as_it_says(lines):
    advice = re.search(r"add (--.*?) \(keeps (\d+) of (\d+) flights\)", told(lines))
    flag, value = shlex.split(advice[1])
    assert len(listed(lines).flights) == int(advice[3])
    assert len(listed(lines, **{flag[2:]: value}).flights) == int(advice[2]) < int(advice[3])


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        (
            "time,estimated / 10:00,2031-04-02T10:05+08:00 / 11:00,2031-04-02T11:00+08:00",
            "'estimated' as eta",
        ),
        (
            "date,time,estimated / 2031-04-02,10:00,2031-04-02 10:05 / 2031-04-02,11:00,",
            "(changes the eta of 1 of 2 flights)",
        ),
        ("time,uusi / 10:00,10:05 / 11:00,", "eta=uusi,eta=time (changes the eta of 1 of 2"),
        (
            "mistä,minne,eta / Oulu,Pori,5 / Pori,Kemi,6",
            'origin=mistä,destination=minne" (makes 1 of 2 flights departures)',
        ),
    ],
)
def test_what_the_notes_say(lines, advice):
    assert advice in told(lines)


@pytest.mark.parametrize(
    "lines",
    [
        # The advice would fail, or do nothing.
        "sta,estimated,deadline / 10:00,10:45,10:30 / 11:00,,11:30",
        "sta,estimated / 10:00,10:00 / 11:00,",
        # Nothing is in doubt.
        "flight,type,eta / A,A320,5 / B,A320,5",
        "flight,type,eta,weight / A,A320,5,1 / B,A320,5,1 / C,A320,6,2",
        "flight,type,eta,port / A,A320,5,Alder / B,B738,5,Alder / C,A320,6,Birch",
        "flight,eta,x,y,z / A,5,Alder,a,b / B,5,Alder,c,d / C,6,Birch,e,f",
        "flight,eta,port / A,5,CNX / B,6,BKK",
        "flight,eta,x / A,5,Not cancelled / B,6,Codeshare operating",
        "flight,time,landing / A,10:00,10:02",
    ],
)
def test_no_advice(lines):
    assert "asp read" not in told(lines)
    assert "add --" not in told(lines)
