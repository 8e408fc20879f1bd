"""Which rows are flights, and the account of the others."""

import pytest

from asp_console import InputError
from asp_console.common.errors import TooLargeError
from asp_console.common.parsing.policy import FORMAT_1, FORMAT_2
from asp_console.flights.readers import flight_list
from asp_console.flights.readers.list_options import ListOptions
from asp_console.flights.readers.where import filter_long_text
from tests.flights.readers.reading import etas, names, notes, read

WIDE = "flight,type,eta,pax\nA,A320,5,1"


@pytest.mark.parametrize(
    ("row", "left_out"),
    [
        ("Total: ,3,9,1", {"total": 1}),
        ("Total ,,,", {"total": 1}),
        ("Total, ,9,1", {"total": 1}),
        ("Total,all,9,1", {"total": 1}),
        ("Total,2,x1,?", {"total": 1}),
        ("2 flights,,9,", {"total": 1}),
        ("Source: the log,,,", {"text": 1}),
        ("# B,A320,6,1", {"commented_out": 1}),
        ("# B,A320", {}),
        ("#remark, ,,", {"commented_out": 1}),
        ('"#remark",,,', {}),
        ("flight ,type,eta,pax", {}),
        ("B,TRN,6,1", {"train_or_bus": 1}),
    ],
)
def test_a_row_that_is_no_flight(row, left_out):
    found = read(f"{WIDE}\n{row}")
    assert (names(found), found.rows.left_out) == (["A"], left_out)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"{WIDE}\nTotal 7,747,6,1", "Total 7"),
        (f"{WIDE}\nB,A320,6,1,\t", "B"),
        (f"{WIDE}\n#1,A320,6,1", "#1"),
        (f"{WIDE}\nB,CNX,6,1", "B"),
        ("gate,flight,type,eta\n,Total,A320,6", "Total"),
        ("flight,type\nflight", "flight"),
        ("flight,type\n#1,M", "#1"),
        ("flight,type\nAir France 1,M", "Air France 1"),
        ([["flight"], ["Air France"]], "Air France"),
        ("flight,category,eta\nA,1,5\nTotal,2.0,6", "Total"),
        ("flight,category,eta\nA,heavy,5\nTotal,Heavy ,6", "Total"),
    ],
)
def test_a_row_that_is_a_flight(text, name):
    assert names(read(text, unknown="M"))[-1] == name


def test_a_total_beside_a_margin():
    text = ",flight,type,pax\n,A,A320,100\n,B,B738,150\n,Total,2,250"
    assert read(text).rows == (3, 2, {"total": 1})
    assert names(read(text, policy=FORMAT_2)) == ["A", "B", "Total"]


def test_a_total_in_a_list_without_types():
    assert read("flight,pax\nA,1\nTotal,1", unknown="M").rows == (2, 1, {"total": 1})


def test_cells_of_a_sheet_keep_their_blanks():
    rows = [["flight", "type", "eta", "pax"], ["A", "M", "5", "1"], [" # remark", "", "", ""]]
    rows += [[" Total", "2", "9", "1"], ["Source: the log", " ", " ", " "]]
    assert read(rows).rows == (3, 1, {"total": 1, "text": 1})


def test_a_hash_in_a_spare_column_belongs_to_a_full_row():
    text = "gate,flight,type\n#,A,M\n#,B\nG,C,M"
    assert names(read(text)) == ["A", "C"]
    assert "Row 2 begins with #, but is a full row" in notes(text)
    assert names(read(text, policy=FORMAT_1)) == ["C"]
    assert read("gate flight type\n# A M\nG C M").rows == (1, 1, {})
    assert read([["type"], ["# H"], ["M"]]).rows == (1, 1, {})
    assert read("flight,type\n# A,M\nB,M").rows == (2, 1, {"commented_out": 1})
    assert read([["flight", "type"], ["#remark", " "], ["B", "M"]]).rows == (1, 1, {})
    assert notes(f"{text}\n#,D,M").count("begins with") == 1
    assert "begins with" not in notes("flight,type\n#1,M")


def test_among_blanks_no_cell_may_be_missing():
    with pytest.raises(InputError, match="Row 2 has 2 cells"):
        read("flight type pax\nA M")


def test_a_divider_dates_wide_rows_too_until_the_next():
    rows = ["2031-04-02", "A,M,10:00,1", "Total,,,", "B,M,11:00,1", "2031-04-04", "C,M,10:00,1"]
    assert etas(read("\n".join(["flight,type,eta,pax", *rows]))) == [0, 3600, 172800]


def test_the_account_of_the_rows():
    text = "flight,type,status\nA,M,\n# B,M,\nC,M,CNX\nD,M,CNX\nE,H,"
    assert notes(text, where="type=M").split("\n")[0] == (
        "Read 5 rows: 1 flight. Left out 1 commented-out row (row 3, '# B M'), 1 row by --where, "
        "2 cancelled flights (first 'C'). Put a name that begins with # in quotation marks."
    )
    assert "Put a name" not in notes("flight,type,status\nA,M,\nC,M,CNX")
    assert "(first 'B')" in notes("flight,type,eta,status\nA,M,1,\nB,M,2,CNX\nC,M,Cancelled,")


def test_older_recordings_leave_out_fewer_rows():
    text = "flight,type,status\nA,CNX,\n# B,M,\n# C,M,\n,M,CNX"
    assert names(read(text, policy=FORMAT_2, unknown="M")) == ["A"]
    assert len(read("flight,type\nTotal,", policy=FORMAT_1, unknown="M").flights) == 1


def test_a_wrong_count_on_top_is_noted_only_in_a_list_without_a_header():
    assert "on top" not in notes("3\nflight,type\nA,M")
    assert "on top" not in notes("1\nA,M", columns="flight,type")


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        ("flight,eta,mainFlight\nqa1,5,\nQB9,5,QA1", ["qa1"]),
        ("flight,eta,codeshares\nQB9,5,\nQA1,5,QB9 QC9", ["QA1"]),
        ("flight,eta,mainFlight\n,5,\n,5,\nQB9,6,QA1", ["row 2", "row 3", "QB9"]),
        ("flight,status\nA,SCH DIV\nB,late | new gate | CNL\nNA,", ["NA"]),
        ('flight,status\nA,"[CX ]"\nB,', ["B"]),
    ],
)
def test_code_shares_and_statuses(lines, kept):
    assert names(read(lines, unknown="M")) == kept


def test_a_pair_may_give_the_meaning_of_several_codes():
    assert names(read("flight,type,status\nA,M,EXP CNX", values="EXP CNX=landed")) == ["A"]


def test_same_needs_every_cell():
    text = "flight,type,eta,reg\nA,M,5,\nB,M,5,\nC,M,6,R\nD,M,6,R"
    assert names(read(text, same=" 3 , reg , ")) == ["A", "B", "C"]


def test_a_row_that_is_ruled_out_supersedes_only_earlier_ones():
    assert names(read("flight,type,eta,ata\nA,M,5,\nA,M,5,7", where="ata!=")) == ["A"]
    # The last row is another airport's, so it does not replace this flight's.
    text = "flight,type,eta,ata,at\nA,M,5,7,X\nA,M,5,,Y"
    assert names(read(text, where=["ata!=", "at=X"])) == ["A"]


@pytest.mark.parametrize(
    ("where", "kept"), [(" 3 = a  b ", "A"), ("x=a", "B"), ("x=NA", "C"), ({"x": None}, "CD")]
)
def test_where_compares_whole_cells(where, kept):
    text = "flight,type,x\nA,M,a   b\nB,M,a\nC,M,NA \nD,M,"
    assert names(read(text, where=where)) == list(kept)


def test_names_that_come_twice():
    assert "Named 1 flight without a name" in notes("flight,type\n,M")
    text = "flight,type,eta,carrier,op\n7,M,5,QA,A\n7,M,5,,A"
    assert names(read(text)) == ["QA 7", "7"]
    assert "each has its 'carrier' in front" in notes(text)
    text = "flight,type,eta,carrier,op\n7,M,5,QA,A\n7,M,5,QA,D"
    assert names(read(text)) == ["7", "7 (row 3)"]
    assert "All are kept: '7 (row 3)'." in notes(text)
    assert names(read(text, policy=FORMAT_2)) == ["QA 7", "QA 7 (row 3)"]


def test_the_limit_of_flights(monkeypatch):
    monkeypatch.setattr(flight_list, "MAX_AIRCRAFT", 2)
    assert len(read("type\nM\nM").flights) == 2
    with pytest.raises(TooLargeError, match="3 flights are more than the limit of 2"):
        read("type\nM\nM\nM")


def cut(lines, *where):
    kept = filter_long_text(iter(lines), ListOptions(where=where))
    return [line for line in kept if not line.startswith("\0")]


def test_a_long_text_keeps_what_may_still_count():
    head, first = "flight,type,at,ata", "A,M,X,7"
    rows = ["2031-04-02,,,", "B,M,,", "A,M,Y,", "B,M,X,", "A,M,X,", "C,M,X", "D,,Y,"]
    assert cut([head, first, *rows], "ata!=", "at=X") == [head, first, rows[0], "A,M,X,"]
    assert cut(["type,at", "M,X", "M,Y"], "at!=Y") == ["type,at", "M,X"]


def test_a_long_text_without_a_row_names_the_filter_to_blame():
    lines = ["type,at,x", "M,X,1", "H,Y,2"]
    with pytest.raises(InputError, match="Column 'at' has 'X'"):
        cut(lines, "type=M", "at=Z", "x=1")
    with pytest.raises(InputError, match="Column 'type' has 'M', 'H'"):
        cut(lines, "type=L")
    with pytest.raises(TooLargeError, match="limit of 20 MB"):
        cut(lines)
