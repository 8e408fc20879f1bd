"""A flight list's table: its header, its columns and its rows."""

from decimal import Decimal

import pytest

from asp_console import Flight, InputError
from asp_console.common.parsing.policy import FORMAT_1
from tests.flights.readers.reading import etas, names, notes, read

CLEAN = [Flight("AB 1", 2, 0, 900, 300), Flight("CD2", 3, 45, None, None)]
HEAD = "flight,category,eta"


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
        "Flight No.  Aircraft type   ETA  Latest  Pax\n"
        "AB 1        Boeing 747-400  0    900     300\n"
        "CD2         A320            45   n/a     NA\n",
        'Date,Monday,Time,noon\n"call\nsign",type,eta,latest,pax,note\n'
        'AB 1,B744,0,900,300,"late, very late,\nand full, too"\n'
        'CD2,Medium,45,NaN,NA,\nTotal,,,,300,',
        [[], ["", "flight", "wake", "eta", "latest", "pax"], ["", "AB 1", "H", "0", "900", "300"],
         ["", "CD2", "M", "45", "", ""]],
    ],
)  # fmt: skip
def test_lists_as_people_save_them(text):
    found = read(text)
    assert (found.flights, found.label, found.objective) == (CLEAN, None, None)


def test_each_flight_keeps_its_own_row():
    found = read('gate;flight;category;status\n"A  1";X;M;cancelled\nB2;Y;H\n')
    assert (found.headings, found.delimiter) == (["gate", "flight", "category", "status"], ";")
    assert found.cells == [["B2", "Y", "H", ""]]


@pytest.mark.parametrize(
    "columns",
    [
        "flight=fnr,type=AC,eta=sched, local",
        {"flight": "1", "type": "ac", "target": "Sched, Local"},
    ],
)
def test_columns_can_be_named(columns):
    text = 'fnr,ac,"sched, local",time\nX1,B77W,10:00,9:00\n'
    assert read(text, columns=columns).flights == [Flight("X1", 2, 0)]
    assert "'sched, local' as eta (clock times). Not used: 'time'" in notes(text, columns=columns)


@pytest.mark.parametrize(
    "text",
    ["# by hand\nX1 7 H 5\n", "X1;7;H;5", "name,n,wake,eta\nX1,7,H,5", [["X1", "", "H", "5"]]],
)
def test_columns_can_be_described(text):
    assert read(text, columns="flight,-,category,eta").flights == [Flight("X1", 2, 5)]


def test_flights_without_names_get_their_rows():
    assert names(read("category,eta\nH,0\n\nM,5")) == ["2", "4"]
    assert names(read(f"{HEAD}\nNA,H,0\n,M,5")) == ["NA", "row 3"]


def test_times_in_an_unknown_column_are_not_lost():
    text = "flight,category,due,off\nA,H,10:00,0800\n"
    with pytest.raises(
        InputError, match=r"times in 'due' .10:00., 'off' .0800.*--columns eta=due.*eta=-"
    ):
        read(text)
    assert etas(read(text, columns="eta=-")) == [None]
    assert etas(read("flight,category,seats\nA,H,150")) == [None]


def test_a_complete_column_of_times_is_preferred():
    text = "flight,category,estimated arrival,scheduled\nA,H,,10:00\nB,H,10:30,10:01\n"
    assert etas(read(text)) == [0, 60]
    assert "1 empty cell, so 'scheduled' gives" in notes(text)
    assert names(read(text, columns="eta=3", where="estimated arrival!=")) == ["B"]


def test_headings_that_mislead():
    assert etas(read("flight,category,arrival,sta\nA,H,LHR,5")) == [5]
    assert "'type' as operation" in notes("flight,category,type\nA,H,dep")
    assert "--columns operation=type" in notes("flight,category,type\nA,H,D")
    assert "no flight has an eta" in notes(f"{HEAD}\nA,H,")


def test_earliest_alone_is_the_eta():
    found = read("flight,category,earliest,scheduled\nA,H,5,9")
    assert (found.flights, found.objective) == ([Flight("A", 2, 5)], None)


def test_costs_are_exact():
    found = read("flight;category;eta;Early_Cost;late cost (per s)\nA;H;5;0,10;3\nB;H;5;;1.45")
    costs = [(flight.early_cost, flight.late_cost) for flight in found.flights]
    assert (costs, found.objective) == ([(Decimal("0.1"), 3), (None, Decimal("1.45"))], "cost")


def test_operations():
    text = "flight,category,operation\nA,H,A\nB,H,dep\nC,H,\nD,H,Take-off"
    assert [f.operation[0] for f in read(text).flights] == list("adad")
    assert "Not used: 'operation'" in notes("flight,category,operation\nA,H,charter")


AIRPORTS = (
    "flight,category,dest,day,n\nA,H,LFPG,2024-05-01 00:00,1.0\nB,H,EGLL,2024-05-01 00:00,2\n"
)
AIRPORTS += "C,H,LFPO,2024-05-11 00:00,NA\n"


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("destination=lfpg", "A"),
        (["dest=LFPG", "dest=LFPO"], "AC"),
        (["dest!=LFPG", "day=2024-05-01"], "B"),
        ({"n": [1, 2]}, "AB"),
        ("n=", "C"),
    ],
)
def test_where_picks_rows(where, kept):
    assert names(read(AIRPORTS, where=where, columns="eta=-")) == list(kept)


@pytest.mark.parametrize(
    ("row", "note"),
    [
        ("Total,3,450", "1 total row (row 3"),
        ("Grand total: 2 flights,,", "1 total row"),
        ("Monday, May 6, 2024", "1 date divider"),
        ("06.05.2024,,", "1 date divider"),
        ("Source: the tower's log", "1 text line"),
        ("# C,M,5", "1 commented-out row"),
        ("C,M,Cancelled", "1 cancelled flight ('C')"),
    ],
)
def test_other_rows_are_skipped_with_a_note(row, note):
    notes = []
    assert names(read(f"{HEAD}\nA,H,0\n{row}\nB,M,9", notes)) == ["A", "B"]
    assert note in notes[0]


def test_rows_that_only_look_like_others_are_flights():
    text = f'{HEAD},status\n#1,M,0,\n"# 2",M,1,not cancelled\nSUM 3,M,2,5" late\n'
    text += "MAY,M,3,may be cancelled"
    assert names(read(text)) == ["#1", "# 2", "SUM 3", "MAY"]


def test_a_format_1_recording_is_read_as_it_was():
    text = "flight,category,earliest,target,status\nA,H,1455,1500,cancelled\n"
    assert read(text, policy=FORMAT_1).flights == [Flight("A", 2, 1455)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        pytest.param("\n" * 400_000, "400,000 lines", id="long"),
        pytest.param("x," * 20_000, "40,000 characters in a line", id="wide"),
        ("flight,eta\nA,1", "no column 'category' or 'type'"),
        ("flight,eta,kit\nA,1,H", r"They may be in .kit. \(H\)"),
        ("flight,category\n", "no flights"),
        ("flight,wake\nA,H\nB,Big", "Row 3, column 'wake': The matrix has no category 'Big'"),
        ("flight,category\nA,0", "Row 2, column 'category'"),
        ("flight,category\nA,H\nB", "Row 3, column 'category': The cell is empty"),
        ("flight,category\nA,H\nA,M", "Row 3, column 'flight': 'A' is in row 2 too"),
        ("flight,category\nA,B,H", "Row 2 has 3 cells"),
        ('flight,category\n"A,H\nB,M\n', "Row 2 has a quotation mark"),
        (f'{HEAD}\nA,H,0\n"B,M,1\nC",M,2\n', "Row 3 has a quotation mark"),
        ('id, cat, eta, x\nA, H, 0, "a\nB, M, 1, b"\n', "Row 2 has a quotation mark"),
        (f"{HEAD},ETA\nA,H,1,2", "both eta.*--columns eta=3"),
        (f"{HEAD}\nA,H,1\nB,H,", "Row 3, column 'eta': The cell is empty.*--where"),
        ("flight,category,pax\nA,H,1.5", "Row 2, column 'pax': .* whole number"),
        ("flight,category,late cost\nA,H,-1", "Row 2, column 'late cost': A cost must"),
        ("flight,category,operation\nA,H,A\nB,H,X", "Row 3, column 'operation': 'X' is no"),
        ("flight,category,status\nA,H,Cancelled", "Every flight is cancelled"),
    ],
)
def test_bad_lists_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_remedy_names_a_column_by_its_number_where_its_heading_will_not_do():
    text = "flight,type,x,x\nA,M,5,1\nB,M,,2"
    with pytest.raises(InputError, match='--where "3!="'):
        read(text, columns="eta=3")
    assert names(read(text, columns="eta=3", where="3!=")) == ["A"]
    with pytest.raises(InputError, match="add --columns date=4"):
        read("flight,type,eta,\nA,M,10:00,2031-04-02\nA,M,10:00,2031-04-03")


def test_no_empty_heading_is_suggested():
    with pytest.raises(InputError, match="no column ''\\. Its headings"):
        read(",type\nA,M", columns="status=")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "flight=fnr"}, "no column 'fnr'.*Its headings are 'flight'"),
        ({"columns": "fligth=a"}, "Did you mean flight"),
        ({"columns": "flight,eta=x"}, "one or the other"),
        ({"columns": "eta,eta"}, "eta twice"),
        ({"columns": "flight,category"}, "Row 2 has 3 cells, but --columns names 2"),
        ({"columns": 5}, "must be text"),
        ({"where": "LFPG"}, "a heading and a value"),
        ({"where": "flight=Z"}, "leaves no row. Column 'flight' has 'A'"),
        ({"times": "hmm"}, "Did you mean hhmm"),
        ({"times": "dmy,mdy"}, "one kind"),
        ({"unknown": "Q"}, "--unknown: The matrix has no category 'Q'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        read(f"{HEAD}\nA,H,0", **options)
