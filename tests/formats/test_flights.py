import pytest

from asp_console import Flight, InputError
from asp_console.formats.flights import parse_flights
from asp_console.model.separation import PRESETS

ICAO = PRESETS["icao"].matrix
CLEAN = [Flight("AB 1", 2, 0, 900, 300), Flight("CD2", 3, 45, None, None)]


def read(text, notes=None):
    return parse_flights(text, ICAO, ([] if notes is None else notes).append)


def timed(*cells, notes=None):
    """One flight per cell, which holds its eta and perhaps, after a bar, its deadline."""
    rows = (f"F{n}|H|{cell}" for n, cell in enumerate(cells))
    return read("\n".join(["flight|category|eta|latest", *rows]), notes)


@pytest.mark.parametrize(
    "text",
    [
        "flight,category,eta,latest,passengers\nAB 1,2,0,900,300\nCD2,3,45,,\n",
        "Call Sign;Wake;ETA (s);Deadline;PAX\nAB 1;h;0,0;900;300\nCD2;M;45",
        "pax\tx\tlatest\teta_s\tWTC\tflight no.\n300.0\t7\t900\t0\t H\tAB 1\n\t8\t\t45\tM\tCD2\n",
        "Arrivals by flight and category.\n\nflight,type,cat,eta,latest,pax,\n"
        '"AB 1",B744,H,0,900,300,\n,,,,\n# held\nflight,type,cat,eta,latest,pax,\nCD2,A320,M,45\n',
        "| flight | category | eta | latest | pax |\n|---|---|---|---|---|\n"
        "| AB 1 | H | 0 | 900 | 300 |\n| CD2 | M | 45 | | |\n",
        'flight category eta latest pax\n"AB 1"  H 0 900 300\nCD2 M 45 "" ""\n',
    ],
)
def test_lists_as_people_save_them(text):
    assert read(text) == (CLEAN, None)


@pytest.mark.parametrize(
    ("etas", "seconds", "label"),
    [
        (["8:30", "08:31:05"], [0, 65], "08:32:00"),
        (["00:01", "23:59"], [120, 0], "00:01:00"),
        (["23:59", "24:01"], [0, 120], "00:01:00"),
        (["11:59 PM", "12:01 a.m."], [0, 120], "00:01:00"),
        (["00:10", "02:00", *(f"{h}:00" for h in range(4, 24, 2))], [0, 6600], "00:12:00"),
        (["2026-02-28T23:59:00", "2026-03-01 00:01"], [0, 120], "2026-03-01T00:01:00"),
        (["2026-03-01T01:00+01:00", "2026-03-01T00:01Z"], [0, 60], "2026-03-01T01:02:00+01:00"),
        (["2026-03-01T20:00-0530", "2026-03-02T01:31Z"], [0, 60], "2026-03-01T20:02:00-0530"),
        (["01.03.2026 23:59", "02.03.2026 00:01"], [0, 120], "02.03.2026 00:01:00"),
        (["3/1/2026 11:59 PM", "3/1/2026 11:59:30 PM"], [0, 30], "3/1/2026 24:01:00"),
        (["3/31/26 23:59", "4/1/26 0:01"], [0, 120], "04/01/26 00:01:00"),
    ],
)
def test_times_count_from_the_first_eta_and_go_out_as_they_came(etas, seconds, label):
    found = timed(*etas)
    assert [flight.eta for flight in found.flights[:2]] == seconds
    assert found.label(120) == label


def test_a_deadline_may_lie_past_midnight():
    assert timed("23:50|00:10").flights[0].latest == 1200


def test_a_column_of_dates_places_the_clock_times():
    text = "date,flight,cat,eta,latest\n2026-03-02,A,H,08:00,\n2026-03-01,B,H,23:50,00:10"
    found = read(text)
    assert [(flight.eta, flight.latest) for flight in found.flights] == [(29400, None), (0, 1200)]
    assert found.label(900) == "2026-03-02 00:05:00"
    assert read(text.replace("03-02", "03-01").replace("08:00", "00:05")).flights[0].eta == 900


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        (["1358", "1405"], "1358 are read as seconds"),
        (["8.30", "8.35"], "8.30 are read as seconds"),
        (["13:00|1:30"], "row 2, the deadline 1:30 is taken to be on the next day"),
    ],
)
def test_likely_slips_are_pointed_out(cells, note):
    notes = []
    timed(*cells, notes=notes)
    assert note in notes[0]


def test_guesses_and_rounding_are_announced():
    notes = []
    assert [f.eta for f in timed("00:30", "06:00", "11:00", "16:00", "21:00", notes=notes).flights][
        :2
    ] == [66600, 0]
    assert timed("1.2|9.8", notes=notes).flights == [Flight("F0", 2, 2, 9)]
    read("flight,category,due at\nA,H,5", notes)
    assert "from 06:00 over midnight to 00:30" in notes[0]
    assert "Rounded 2 times" in notes[1]
    assert "Not used: 'due at'" in notes[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        pytest.param("\n" * 400_000, "400,000 lines", id="long"),
        pytest.param("x," * 20_000, "40,000 characters in a line", id="wide"),
        ("flight,eta\nA,1", "Row 1, the header, has no column 'category'"),
        ("flight,category\n", "no flights"),
        ("flight,wake\nA,H\nB,Heavy", "Row 3, column 'wake': The matrix has no category 'Heavy'"),
        ("flight,category\nA,0", "Row 2, column 'category'"),
        ("flight,category\n,H", "Row 2, column 'flight': The cell is empty"),
        ("flight,category\nA,H\nA,M", "Row 3, column 'flight': 'A' is in row 2 too"),
        ("flight,category\nA,B,H", "Row 2 has 3 cells"),
        ('flight,category\n"A,H\nB,M\n', "Row 2 has a quotation mark"),
        ("flight,category,eta,ETA\nA,H,1,2", "both eta"),
        ("flight,category,eta\nA,H,1\nB,H,", "Row 3, column 'eta': The cell is empty"),
        ("flight,category,eta\nA,H,1\nB,H,08:00", "Row 2, column 'eta': '1' is not a time like"),
        ("flight,category,eta\nA,H,0830", "seconds or a clock time"),
        ("flight,category,eta\nA,H,46082.998611\nB,H,46083", "count of days"),
        ("flight,category,eta\nA,H,8:75", "is not a time"),
        ("flight,category,eta\nA,H,-5", "between 0"),
        ("flight,category,eta (min)\nA,H,5", "Plain numbers are seconds"),
        ('flight,category,eta\nA,H,"1,200"', "ambiguous"),
        ("id,cat,eta,latest\nA,H,08:00,07:50", "Row 2, column 'latest'.* before the flight's eta"),
        ("day,id,cat,eta\nMon,A,H,8:00\nTue,B,H,8:00", "column 'day': .* no valid date"),
        ("flight,category,latest\nA,H,08:00", "needs an eta"),
        ("flight,category,eta\nA,H,2026-02-30T08:00", "no valid date"),
        ("flight,category,eta\nA,H,1/2/2026 8:00\nB,H,2/2/2026 8:00", "day may come first"),
        ("flight,category,eta\nA,H,2026-02-01T08:00Z\nB,H,2026-02-01T08:00", "in one way"),
        ("flight,category,pax\nA,H,1.5", "Row 2, column 'pax': .* whole number"),
    ],
)
def test_bad_lists_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
