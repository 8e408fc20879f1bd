"""Routes, slots, departures' categories, what happened, and names that keep their spelling."""

import pytest

from asp_console import Flight, InputError
from asp_console.common.parsing.matrices import matrix_text, names_a_file, parse_matrix
from asp_console.common.parsing.policy import FORMAT_2
from asp_console.report.city_files import parse_cities
from tests.flights.readers.reading import etas, names, read


@pytest.mark.parametrize("heading", ["route", "SID", "Star", "fix"])
def test_a_route_under_any_of_its_headings(heading):
    found = read(f"flight,type,{heading}\nA,A320,NORTA1\nB,A320,")
    assert [each.route for each in found.flights] == ["NORTA1", ""]


def test_a_departure_takes_its_sid_and_an_arrival_its_star():
    found = read("flight,type,operation,sid,star\nA,A320,A,OUT1,IN1\nB,A320,D,OUT2,IN2")
    assert [each.route for each in found.flights] == ["IN1", "OUT2"]


def test_a_slot_lies_after_the_eta_and_implies_no_objective():
    found = read("flight,type,eta,earliest\nA,A320,23:50,00:05\nB,A320,23:51,")
    assert [(each.eta, each.earliest) for each in found.flights] == [(0, 900), (60, None)]
    assert found.objective is None
    assert read("flight,type,eta,earliest\nA,A320,50,60\nB,A320,50,40").objective == "cost"
    assert read("flight,type,eta,earliest\nA,A320,50,60\nB,A320,50,50").objective == "cost"


@pytest.mark.parametrize("matrix", [None, "icao"])
@pytest.mark.parametrize("heading", ["category", "type"])
def test_a_category_may_name_a_departure(matrix, heading):
    found = read(f"flight,{heading}\nA,m DEP\nB,H", matrix=matrix)
    assert found.flights == [Flight("A", 3, operation="departure"), Flight("B", 2)]
    assert found.matrix.name(7) == "M dep"


def test_landings_lie_on_the_day_nearest_to_the_eta():
    text = "flight,type,eta,ata,rwy\nA,A320,23:58,00:01,27L\nB,A320,23:59,23:55,"
    found = read(text, columns="landing=ata,landed-on=rwy", reads_landings=True)
    assert (found.landings, found.landed_on) == ([180, -180], ["27L", ""])


def test_landing_is_the_eta_where_no_landings_are_read():
    text = "flight,type,eta,ata\nA,A320,5,7"
    assert etas(read(text, columns="landing=ata")) == [7]
    found = read(text, columns="landing=ata,eta=eta")
    assert (etas(found), found.landings) == ([5], None)


def test_a_missing_landing_names_its_flight():
    with pytest.raises(
        InputError, match=r"Row 3.*Flight 'B' has no landing.*--where \"landing!=\""
    ):
        read("flight,type,eta,landing\nA,A320,0,5\nB,A320,0,", reads_landings=True)


def test_the_columns_that_a_schedule_added_are_what_happened():
    text = "flight,type,landing (min),runway,new landing,new runway,delay,shift\n"
    text += "A,M,2,09 27,130,27,10,0"
    found = read(text, reads_landings=True, named_runways=True)
    assert found.flights == [Flight("A", 3, 120, runways=("09", "27"))]
    assert (found.landings, found.landed_on) == ([130], ["27"])


def test_a_guard_against_formulas_is_no_part_of_a_name():
    text = "flight,type\n'-A,M\n''=B,M\n'C,M\nx;'@y,M"
    assert names(read(text)) == ["-A", "'=B", "'C", "x;@y"]
    assert names(read(text, policy=FORMAT_2))[0] == "'-A"


NAMES = (
    "St. John's",
    "O'Hare",
    "Frankfurt (Main)",
    "'s-Hertogenbosch",
    "A; B, #1",
    "Łódź\u2013Lublinek",
)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_keeps_its_spelling_in_a_matrix_and_a_tour(name):
    cell = f'"{name}"' if "," in name else name
    text = f",{cell},X\n{cell},0,5\nX,7,0\n"
    matrix = parse_matrix(text, print)
    assert matrix.names == parse_cities(text, print).names == (name, "X")
    assert parse_matrix(matrix_text(matrix), print) == matrix


def test_an_older_recording_keeps_its_spelling_of_names():
    assert parse_matrix("O'Hare,X\n0,5\n7,0", print, FORMAT_2).names == ("O Hare", "X")


def test_a_second_download_is_a_file():
    assert names_a_file("matrix[1].csv")
    assert not names_a_file("[[1]]")
