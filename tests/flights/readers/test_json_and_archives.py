"""Nested JSON, packed files, long downloads, and what a workbook hides."""

import gzip
import io
import json
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from asp_console import InputError
from asp_console.common.errors import TooLargeError
from asp_console.common.files import contents
from asp_console.common.progress import watcher
from tests.flights.readers.reading import names, read, save_book, summary
from tests.flights.readers.test_feeds import landed
from tests.flights.readers.test_workbooks_and_records import cells, edit_book
from tests.running import asp, asp_json, dialogue, refusal

LIST = "flight,type,eta\nA,B77W,0\nB,A320,1\n"
HEADER = ["flight", "type", "eta"]
FLIGHT = {"number": "A", "aircraft": {"model": "B77W"}, "times": {"scheduled": 5}}
OTHER = {**FLIGHT, "number": "B"}


@pytest.mark.parametrize(
    "data",
    [
        [FLIGHT, OTHER],
        {"links": ["x"], "result": {"flights": [FLIGHT, OTHER]}},
        {"a1": FLIGHT, "b2": OTHER},
        [{"leg": FLIGHT}, {"leg": OTHER}],
        {"flights": {"flight": [FLIGHT, OTHER]}},
        [{"page": 1, "items": [FLIGHT]}, {"page": 2, "items": []}, {"page": 3, "items": [OTHER]}],
        [{**FLIGHT, "shares": [{"flight": "X"}, {"flight": "Y"}]}, OTHER],
        [{**each, "log": [{"time": "09:00"}, {"time": "09:30"}]} for each in (FLIGHT, OTHER)],
    ],
)
def test_json_may_wrap_its_list_and_nest_its_keys(data):
    assert summary(read(json.dumps(data, indent=1))) == [("A", "H", 5), ("B", "H", 5)]


def test_a_nested_key_is_a_heading_with_dots():
    text = json.dumps([{"airline": {"name": "Q"}, "type": "M", "at": {"x": 7, "y": 9}}])
    assert summary(read(text, columns="eta=at.y")) == [("1", "M", 9)]


def test_json_with_several_lists():
    both = json.dumps({"arrivals": [FLIGHT], "departures": [OTHER]})
    assert [each.operation for each in read(both).flights] == ["arrival", "departure"]
    Path("day.json").write_text(json.dumps({"airlines": [{"name": "Q"}], "flights": [FLIGHT]}))
    assert "--sheet NAME among 'airlines', 'flights'" in refusal("schedule day.json")
    assert landed("schedule day.json --sheet flights")[0] == "A 5"


def test_json_with_a_list_for_each_day():
    flight = {"time": "10:00", "flight": [{"no": "QA 1"}, {"no": "QB 71"}], "type": "M"}
    days = [
        {"date": "2031-04-13", "arrival": True, "list": [flight]},
        {"date": "2031-04-14", "arrival": False, "list": [flight]},
    ]
    by_keys = {"2031-04-13": {"arr": {"rows": [flight]}}, "2031-04-14": {"dep": [flight]}}
    for found in map(read, map(json.dumps, (days, {"days": days}, by_keys))):
        assert [(each.name, each.operation, each.eta) for each in found.flights] == [
            ("QA 1", "arrival", 0),
            ("QA 1", "departure", 86400),
        ]


@pytest.mark.parametrize("names", [("arrivals", "ground"), ("a", "d")])
def test_lists_are_joined_only_if_each_says_what_it_holds(names):
    with pytest.raises(InputError, match="several tables"):
        read(json.dumps({name: [FLIGHT] for name in names}))


def test_only_lists_of_flights_are_opened():
    day = {"date": "2031-04-13", "site": "Q", "version": 1}
    assert names(read(json.dumps([{**day, "rows": [{"type": "M", "eta": "10:00"}]}]))) == ["1"]
    rows = [{"nr": "A", "t": "10:00"}, {"nr": "B", "t": "10:05"}]
    assert len(read(json.dumps([{"rows": rows}]), columns="eta=t", unknown="M").flights) == 2
    assert names(read(json.dumps({**FLIGHT, "tags": ["x"]}))) == ["A"]
    for other in ({"rows": [OTHER, 7]}, {"rows": [{"x": 1}]}, {"nr": "B"}):
        with pytest.raises(InputError, match=r"times in 'rows\.1\.times\.scheduled'"):
            read(json.dumps([{"rows": [FLIGHT]}, other]))


def test_xml_is_refused_as_such():
    with pytest.raises(InputError, match="This is XML"):
        read('<?xml version="1.0"?>\n<flights><flight><type>M</type></flight></flights>')


@pytest.mark.parametrize("nested", ['{"a":' * 30 + "1" + "}" * 30, "[" * 30 + "]" * 30])
def test_nesting_has_a_limit(nested):
    with pytest.raises(TooLargeError, match="nested over 20 deep"):
        read(f'[{{"flight": {nested}}}]')


def pack(name, **members):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, text in members.items():
            archive.writestr(member.replace("_", "."), text)


def test_packed_files_are_read_as_they_are():
    Path("day.csv.gz").write_bytes(gzip.compress(LIST.encode("utf-16")))
    pack("one.zip", readme_txt="About", day_csv=LIST, map_png="")
    pack("two.zip", first_csv="flight,type\nX,M", second_csv=LIST)
    for source in ("day.csv.gz", "one.zip", "two.zip --sheet second.csv", "two.zip#2"):
        assert landed(f"schedule {source} --mps 0")[0] == "A 0, B 148"
    assert "several tables. Choose with --sheet NAME among 'first.csv'" in refusal(
        "schedule two.zip"
    )
    assert "no table 'third'" in refusal("schedule two.zip --sheet third")
    pack("none.zip", map_png="")
    assert "holds no table" in refusal("schedule none.zip")
    Path("cut.gz").write_bytes(gzip.compress(LIST.encode())[:-12])
    assert "is damaged" in refusal("schedule cut.gz")


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_damaged_data_in_an_archive_is_refused_whatever_the_method(method):
    with zipfile.ZipFile("whole.zip", "w", method) as archive:
        archive.writestr("day.csv", LIST)
    whole = Path("whole.zip").read_bytes()
    start = whole.index(b"day.csv") + len("day.csv")
    for place in range(start + 4, start + 24, 4):
        Path("day.zip").write_bytes(whole[:place] + b"\xff" * 8 + whole[place + 8 :])
        assert "is damaged" in refusal("schedule day.zip")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "cp1252"])
def test_a_long_file_is_decoded_whole_although_it_is_read_in_pieces(encoding, monkeypatch):
    monkeypatch.setattr(contents, "MAX_FILE_BYTES", 2000)
    monkeypatch.setattr(contents, "_CHUNK_BYTES", 64)
    towns = ["Bern"] * 200 + ["Zürich", "Köln€€€"] * 20
    rows = [f"F{n},M,{100 * n},{town}" for n, town in enumerate(towns)]
    Path("month.csv").write_bytes("\n".join(["flight,type,eta,town", *rows]).encode(encoding))
    assert asp_json("schedule month.csv --where town=Zürich")["rows"]["flights"] == 20


@pytest.fixture
def download(monkeypatch):
    """Under a limit of 2,000 bytes, this is a long file. Every 50th flight goes to HUB."""
    monkeypatch.setattr(contents, "MAX_FILE_BYTES", 2000)
    rows = [f'F{n},M,{100 * n},{"X" if n % 50 else "HUB"},"Zürich,\n CH"' for n in range(200)]
    text = "\r\n".join(["A title", "flight,type,eta,dest,town", "", *rows, "End of list"])
    Path("month.gz").write_bytes(gzip.compress(text.encode("cp1252")))
    return text


def test_where_is_applied_while_a_long_file_is_read(download, monkeypatch):
    rows = {"read": 201, "flights": 4, "left_out": {"text": 1, "where": 196}}
    shares = []
    token = watcher.set(lambda share, standing: shares.append(standing))
    assert asp_json("schedule month.gz --where dest=hub")["rows"] == rows
    watcher.reset(token)
    assert "read 0 of 403 lines" in shares
    landings, notes = landed("schedule month.gz --where dest=hub --where flight!=F0")
    assert landings == "F50 5000, F100 10000, F150 15000"
    assert "Windows-1252" in notes
    assert "(row 404, 'End of list')" in notes
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(download.encode())))
    assert asp_json("schedule - --where dest=hub")["rows"] == rows


def test_the_last_row_of_a_flight_counts_in_a_long_file(download):
    rows = [f"F{n},M,{n},X,7" for n in range(200)]
    rows += ["A,M,5,HUB,7", "B,M,9,HUB,7", "A,M,5,HUB,", "C,M,9,HUB,"]
    Path("long.csv").write_text("\n".join(["flight,type,eta,dest,ata", *rows]))
    found = asp_json("schedule long.csv --where ata!= --where dest=hub")["rows"]
    assert found == {"read": 204, "flights": 1, "left_out": {"where": 202, "repeated": 1}}


def test_a_recording_of_a_long_file_needs_only_the_rows_kept(download):
    assert "Read 201 rows" in dialogue("SCHEDULE month.gz --where dest=hub")
    Path("run.txt").write_text("READY\n> SCHEDULE month.gz --where dest=hub\n")
    assert asp("replay --update run.txt").status == 0
    Path("month.gz").unlink()
    assert "F149" not in Path("run.txt").read_text("utf-8")
    assert asp("replay --check run.txt").status == 0


@pytest.mark.parametrize(
    ("options", "limits", "message"),
    [
        ("", {}, "--where HEADING=VALUE. Its headings are 'flight'"),
        ("--where dest=x", {}, "--where keeps more than"),
        ("--where type=M --where dest=y", {}, "Column 'dest' has 'HUB', 'X'"),
        ("--where dest=hub", {"MAX_CUT_BYTES": 3000}, "over the limit of"),
        ("--where dest=hub", {"MAX_CUT_LINES": 300}, "limit of 300 lines"),
        ("--where dest=hub", {"MAX_LINE_LENGTH": 20}, "Line 2 is over the limit"),
    ],
)
def test_the_limits_of_a_long_file(download, monkeypatch, options, limits, message):
    for name, value in limits.items():
        monkeypatch.setattr(contents, name, value)
    assert message in refusal(f"schedule month.gz {options}")


def test_a_long_file_may_have_many_lines_above_its_header(download):
    Path("month.csv").write_text("\n" * 90 + download, "utf-8")
    assert asp_json("schedule month.csv --where dest=hub")["rows"]["flights"] == 4


def test_a_long_file_is_searched_for_stray_quotation_marks(download):
    stray = download.replace('F49,M,4900,X,"Zürich,\n CH"', 'F49,M,4900,X,"a\nG,M,5,HUB,b"')
    Path("month.csv").write_text(stray, "utf-8", newline="")
    # Three lines stand above the flights, and each of the 49 before it takes two.
    assert "Row 102 has a quotation mark" in refusal("schedule month.csv --where dest=hub")


def test_empty_cells_and_rare_keys_take_no_room():
    flights = [f"F{n},A320,{n}" for n in range(600)]
    assert read("\n".join([",".join(HEADER) + "," * 10_000, *flights])).headings == HEADER
    with pytest.raises(TooLargeError, match="cells that the rows lack"):
        read("\n".join([",".join(HEADER) + "," * 10_000 + "x", *flights]))
    with pytest.raises(TooLargeError, match="3,001 different keys"):
        read(json.dumps([{"type": "M", f"key{n}": 1} for n in range(3000)]))
    with pytest.raises(InputError, match="Row 4"):
        read(LIST + "a" * 19_000)


def book_of(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save("day.xlsx")


@pytest.mark.parametrize(
    ("cell", "message"), [("#REF!", "holds the error #REF!"), ("=C2+60", "no saved value")]
)
def test_a_faulty_cell_is_refused_only_where_it_is_used(cell, message):
    book_of([[*HEADER, "latest"], ["A", "A388", 0, "#N/A"], ["B", "A320", 0, cell]])
    assert "Row 3, column 'latest'" in (said := refusal("schedule day.xlsx"))
    assert message in said
    assert landed("schedule day.xlsx --columns latest=-")[0] == "B 0, A 72"


def test_a_formula_counts_as_its_saved_value():
    book_of([HEADER, ["A", "A320", "=2+3"]])
    with zipfile.ZipFile("day.xlsx") as book:
        empty = b"<v />" if b"<v />" in book.read("xl/worksheets/sheet1.xml") else b"<v></v>"
    edit_book("day.xlsx", "xl/worksheets/sheet1.xml", empty, b"<v>5</v>")
    assert landed("schedule day.xlsx")[0] == "A 5"


def test_hidden_rows_are_read_with_a_note():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True

    book_of([HEADER, ["A", "A320", 0], ["B", "A320", 99]], hide)
    landings, notes = landed("schedule day.xlsx")
    assert landings == "A 0, B 99"
    assert "1 hidden row, from row 3" in notes


def test_a_merged_cell_counts_for_each_of_its_rows():
    rows = [
        [*HEADER, "operation"],
        ["C", "A320", 0, "departure"],
        ["D", "A320", 0],
        ["E", "A320", 0],
    ]
    book_of(rows, lambda sheet: sheet.merge_cells("D2:D3"))
    assert [each.operation[0] for each in read(cells("day.xlsx")).flights] == list("dda")


def test_the_same_in_an_ods_file():
    rows = [[*HEADER, "operation", "pax"], ["C", "A320", 0, "dep", 7], ["D", "A320", 0, None, 1]]
    save_book("day.ods", {"Flights": rows})
    span = b'office:string-value="dep"'
    edit_book("day.ods", "content.xml", span, span + b' table:number-rows-spanned="2"')
    edit_book(
        "day.ods", "content.xml", b"<table:table-row", b'<table:table-row table:visibility="filter"'
    )
    notes = []
    assert [each.operation for each in read(cells("day.ods", notes=notes)).flights] == [
        "departure"
    ] * 2
    assert "3 hidden rows" in notes[0]
    seven = b'office:value-type="float" office:value="7"'
    edit_book("day.ods", "content.xml", b">7<", b">#DIV/0!<")
    error = b'office:value-type="string" office:string-value="" calcext:value-type="error"'
    edit_book("day.ods", "content.xml", seven, error)
    assert "holds the error #DIV/0!" in refusal("schedule day.ods")


def test_a_workbook_that_counts_from_1904():
    def from_1904(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904
        for cell in sheet["C"][1:]:
            cell.number_format = "hh:mm"

    book_of([HEADER, ["A", "M", 23.9 / 24], ["B", "M", 1.0], ["C", "M", 1 + 10 / 1440]], from_1904)
    assert landed("schedule day.xlsx")[0] == "A 23:54:00, B 00:00:00, C 00:10:00"


def test_only_the_sheet_that_is_read_is_held_against_the_limits():
    book_of(
        [HEADER, ["A", "A320", 0]],
        lambda sheet: sheet.parent.create_sheet("raw").cell(400_000, 1, 1),
    )
    assert names(read(cells("day.xlsx", "1"))) == names(read(cells("day.xlsx"))) == ["A"]
    assert "400,000 rows" in refusal("schedule day.xlsx --sheet raw")


def test_a_runway_that_lost_its_zero():
    book_of([[*HEADER, "runway"], ["A", "A320", 0, 9], ["B", "A320", 0, 27]])
    assert "A,M,1,0,0,0,09" in asp("schedule day.xlsx --runways 09,27 --format csv").out


def test_a_password_is_named_as_the_cause():
    Path("day.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))
    save_book("day.ods", {"Flights": [HEADER]})
    end = b"</manifest:manifest>"
    edit_book("day.ods", "META-INF/manifest.xml", end, b"<manifest:encryption-data/>" + end)
    pack("day.zip", day_csv=LIST)
    data = bytearray(Path("day.zip").read_bytes())
    data[data.index(b"PK\x01\x02") + 8] |= 1
    Path("day.zip").write_bytes(data)
    for name in ("day.xlsx", "day.ods", "day.zip"):
        assert "has a password" in refusal(f"schedule {name}")
