"""A cost that is marked as missing takes its default, with a note."""

import pytest

from tests.flights.readers.reading import notes

HEADER = "flight,category,eta,early cost,late cost,passengers\n"


@pytest.mark.parametrize(
    ("cells", "taken"),
    [
        ("1,n/a,310", "'QX1' (n/a) costs 310 a second, its number of passengers"),
        ("-,2.5,310", "'QX1' (-) costs 2.5 a second, its late cost"),
        ("1,NaN,", "'QX1' (NaN) costs 1 a second, or its category's number in --passengers"),
    ],
)
def test_the_note_names_the_flight_and_the_cost_taken(cells, taken):
    assert taken in notes(f"{HEADER}QX1,H,0,{cells}\nQX2,M,0,1,0.5,150\n")


def test_an_empty_cost_gets_no_note():
    assert "QX1" not in notes(f"{HEADER}QX1,H,0,,,310\nQX2,M,0,1,0.5,150\n")
