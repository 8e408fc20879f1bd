"""Finding the header, and cutting the lines below it into cells."""

import pytest

from asp_console import InputError
from asp_console.common.errors import TooLargeError
from asp_console.common.parsing.policy import FORMAT_1, FORMAT_2
from asp_console.flights.readers import table
from asp_console.flights.readers.list_options import ListOptions
from asp_console.flights.readers.records import record_cells


def cut(contents, **options):
    """The headings, and then each row's cells, with bars between the cells."""
    found = table.read_table(contents, ListOptions(**options))
    return ["|".join(cells) for cells in (found.headings, *(row.cells for row in found.rows))]


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("flight,category\ncallsign,type,eta", "flight|category"),
        ("flight,x\ncallsign,type,eta", "callsign|type|eta"),
        ("callsign,type\nflight,eta", "callsign|type"),
        ("x,y\nflight,z", "flight|z"),
        ("flight and eta\ncallsign,type", "callsign|type"),
        ("callsign type\nA M", "callsign|type"),
        ("type\nM", "type"),
        ('"late cost" type\n5 M', "late cost|type"),
        ("eta pax\n5 7", "eta|pax"),
        ("eta pax\ndate,latest", "date|latest"),
        ("x,y\nsid,star", "sid|star"),
        ("Some flight times\nx,y", "x|y"),
        ("flight times\nx,y", "x|y"),
        ("# flight eta type\ncallsign,x", "callsign|x"),
        ("Note: flight eta type\ncallsign,x", "callsign|x"),
        (",\nx,y", "x|y"),
        ("type,-\nM,x", "type|"),
        ('"Name of\nthe flight",type\nA,M', "Name of the flight|type"),
        ('type,eta,"a,b\nc,d"\nM,5,x', "type|eta|a,b c,d"),
        # A flight's cells may be words that a header has too.
        ("x,y,z\narrival,status,10:00", "x|y|z"),
        (",y,z\narrival,status,10:00\ntype,eta,status,x", "type|eta|status|x"),
        ("Flights,,\ntype,eta,2024", "type|eta|2024"),
        ("Flights,,today\ntype,eta,2024", "type|eta|2024"),
    ],
)
def test_the_header_is_the_line_that_names_the_most(text, headings):
    assert cut(text)[0] == headings


def test_format_2_took_a_flight_for_the_header():
    assert cut("x,y,z\narrival,status,10:00", policy=FORMAT_2)[0] == "arrival|status|10:00"


def test_the_headings_that_columns_names_count_too():
    assert cut("a,b\nfnr,when", columns="eta=when")[0] == "fnr|when"
    assert cut("a,\nx,type", columns="eta=-")[0] == "x|type"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("# made up, by us\nA,M,5", ["A|M|5"]),
        ("A title,\nA,M", ["A|M"]),
        ("A;M;5,5", ["A|M|5,5"]),
        ("flight,type,x\nA,M,5", ["A|M|5"]),
        ("flight,M,5", ["flight|M|5"]),
    ],
)
def test_columns_in_order_stand_above_the_first_row(text, rows):
    assert cut(text, columns="flight,type,eta") == ["flight|type|eta", *rows]


def test_columns_in_order_need_a_row_and_replace_the_keys_of_records():
    with pytest.raises(InputError, match="No row has the cells"):
        cut("A\nB", columns="flight,type")
    assert cut(record_cells([{"x": "A", "y": "M"}]), columns="flight,type")[0] == "flight|type"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("flight  type\n QA 1   M ", ["flight|type", "QA 1|M"]),
        (" flight type \n A M ", ["flight|type", "A|M"]),
        ("flight  type eta\nA  M 5", ["flight|type|eta", "A|M|5"]),
        ("flight  type\nA  M  5 x", ["flight|type", "A|M|5|x"]),
        ('flight  type\n"QA 1"  M', ["flight|type", "QA 1|M"]),
        ("flight type\nQA 1  M\nB  M", ["flight|type", "QA|1|M", "B|M"]),
        ('flight  type\n"a b" c  d\ne  f', ["flight|type", "a b|c|d", "e|f"]),
        ("flight\ttype\n\tM", ["flight|type", "|M"]),
        ("flight,type\n'=A,M", ["flight|type", "=A|M"]),
    ],
)
def test_how_lines_are_split(text, rows):
    assert cut(text) == rows


def test_an_aligned_table_counts_as_tab_separated():
    assert table.read_table("flight  type\nQA 1  M", ListOptions()).delimiter == "\t"


def test_format_2_kept_the_apostrophe_before_a_formula():
    assert cut("flight,type\n'=A,M", policy=FORMAT_2)[1] == "'=A|M"


@pytest.mark.parametrize(
    ("text", "is_stray"),
    [
        ('flight,type,note\nA,M,"x\nB,M,y', True),
        ('flight,type,note\nA,M,"x\nB,y"', True),
        ('flight,type,note\nA,M,"x\nB, then C"', False),
        ('flight,type,note\nA, M,"x\nB, y"', True),
        ('note,flight,type\n"x\nB, y", A, M', True),
        ('flight,type,eta,note\nA,M,5,"x\nB,y"', False),
        ('flight,type,note\nA,M,"x\nand so on', True),
        ('note,flight,type\n"x\nz\nB, y", A, M', True),
        ('flight type note\nA M "x\nB M y"', True),
        ('flight type note\nA M "x\nand y"', False),
    ],
)
def test_a_cell_may_hold_a_line_break_but_no_rows(text, is_stray):
    if is_stray:
        with pytest.raises(InputError, match="Row 2 has a quotation mark"):
            cut(text)
    else:
        assert len(cut(text)) == 2


def test_format_1_trusted_quotation_marks():
    assert cut('flight,category,x\nA,M,"x\nB,M,y"', policy=FORMAT_1)[1:] == ["A|M|x\nB,M,y"]


def test_the_limits_of_a_table(monkeypatch):
    monkeypatch.setattr(table, "MAX_LINES", 2)
    for contents, what in [
        ("type\nM\nM\nM", "3 lines"),
        ([["type"], ["M"], ["M"]], "3 rows"),
        ("type\n" + "M" * 20_001, "characters in a line"),
    ]:
        with pytest.raises(TooLargeError, match=what):
            cut(contents)


def test_only_the_cells_that_rows_lack_count_against_their_limit(monkeypatch):
    monkeypatch.setattr(table, "MAX_CELLS", 10)
    assert len(cut("flight,type" + ",x" * 60 + "\nA,M" + ",1" * 60)) == 2
