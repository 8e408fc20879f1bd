"""Edge cases of the inputs: settings, JSON, frames, Flights, limits and a recording's copy."""

import gc
import gzip
import io
import json
import sys
import warnings
import zipfile
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

from asp_console import Flight, InputError, Notice, evaluate_flights, read_flights, schedule
from asp_console.common.api.sources import Caller, Files
from asp_console.common.errors import TooLargeError
from asp_console.common.files import contents
from asp_console.common.files.cells import cell_text, table_named
from asp_console.common.parsing.policy import FORMAT_2
from asp_console.common.separation import PRESETS
from asp_console.flights.api.loading import load_list
from asp_console.flights.api.settings import Settings
from asp_console.flights.readers import records
from asp_console.flights.readers.flight_list import matrix_for
from asp_console.flights.readers.list_data import list_data, list_from_data
from asp_console.flights.readers.list_options import ListSettings, parse_pairs
from tests.flights.readers.reading import etas, names, notes, read

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")

FLIGHT = {"flight": "A", "type": "M", "eta": 5}
AIRLAND = "1 0\n0 5 5 9 1 1\n99999\n"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"columns": " gate =x"}, "no name 'gate'"),
        ({"where": "x"}, "a heading and a value"),
        ({"where": Path("x")}, "must be text"),
        ({"times": "hhmm,unix"}, "one kind of number"),
        ({"operation": "both"}, "no operation 'both'"),
        ({"values": "=M"}, "is not a pair"),
        ({"values": ["A=M,B"]}, "is not a pair"),
    ],
)
def test_a_bad_setting_is_refused_before_any_file_is_read(settings, message):
    with pytest.raises(InputError, match=message):
        ListSettings(**settings)


def test_settings_in_other_forms():
    assert etas(read("type,eta\nM,2", times="Minutes")) == [120]
    assert names(read("flight,type\nA,M\nB,H", where=iter(["type=H"]))) == ["B"]
    assert ListSettings(values="").value_files() == []
    assert ListSettings(values={"A": "M"}).value_files() == []


def test_files_of_pairs():
    assert parse_pairs('sep=;\n ;\n # mine\n"a b";"M";') == {"a b": "M"}
    assert parse_pairs([["722", "B772"]]) == {"722": "B772"}
    with pytest.raises(InputError, match="is not a pair"):
        parse_pairs("722,B772,H")


@pytest.mark.parametrize(
    ("data", "sheet", "expected"),
    [
        ({"n": 1, "x": [], "list": [FLIGHT]}, None, ["A"]),
        ({"arrivals": [FLIGHT], "departures": [FLIGHT | {"flight": "B"}]}, "departures", ["B"]),
        ([FLIGHT | {"legs": [{"flight": "B", "eta": 9}]}], None, ["A"]),
        ([{"id": "A", "eta": 5, "log": [{"time": "10:00", "x": 1}]}], None, ["A"]),
        ([{"id": "A", "eta": 5, "log": []}], None, ["A"]),
        ([FLIGHT | {"flight": True}], None, ["True"]),
        (FLIGHT | {"late": True}, None, ["A"]),
        ({"flight": {"number": "A"}}, None, ["A"]),
        ([{"pax": 1, "y": 1, "log": [{"eta": 5, "z": 1}, {"eta": 6}], "ready": 0}], None, ["1"]),
        ([FLIGHT | {"flight": []}], None, ["row 1"]),
    ],
)
def test_the_flights_in_json(data, sheet, expected):
    assert names(read(json.dumps(data), sheet=sheet, unknown="M")) == expected


@pytest.mark.parametrize(
    ("data", "sheet", "message"),
    [
        ({"tags": ["x"], "list": []}, None, "no list with an object per flight"),
        ({"list": [FLIGHT, 5]}, None, "Expected a dict for every flight"),
        ([FLIGHT, 5], None, "Expected a dict for every flight"),
        ({"list": [FLIGHT]}, "other", "no table 'other'"),
    ],
)
def test_json_without_its_flights(data, sheet, message):
    with pytest.raises(InputError, match=message):
        read(json.dumps(data), sheet=sheet)


@pytest.mark.parametrize("line", ["```json", "// saved on Monday"])
def test_a_line_above_json_is_named(line):
    with pytest.raises(InputError, match=f"This JSON has the line '{line}'"):
        read(f"{line}\n{json.dumps([FLIGHT])}")
    assert names(read(f"{line}\nflight,type\nA,M")) == ["A"]


def test_a_recording_of_format_2_finds_no_flights_within_days():
    text = json.dumps([{"id": "day", "list": [FLIGHT]}])
    assert (names(read(text)), names(read(text, policy=FORMAT_2, unknown="M"))) == (["A"], ["day"])


@pytest.mark.parametrize("wrap", [lambda inner: {"x": inner}, lambda inner: [inner]])
def test_the_limit_of_nesting(wrap):
    value = "deep"
    for _ in range(20):
        value = wrap(value)
    assert set(records.record_cells([{"x": value}])[1]) == {"deep"}
    with pytest.raises(TooLargeError, match="nested over 20 deep"):
        records.record_cells([{"x": wrap(wrap(value))}])


def test_the_limits_of_records(monkeypatch):
    monkeypatch.setattr(records, "MAX_LINES", 2)
    monkeypatch.setattr(records, "MAX_CELLS", 2)
    assert len(records.record_cells([{"a": 1}, {"b": 1}])) == 3
    for source in ([FLIGHT] * 3, pd.DataFrame([FLIGHT] * 3)):
        with pytest.raises(TooLargeError, match="limit of 2"):
            records.record_cells(source)
    with pytest.raises(InputError, match="Expected a DataFrame or a dict per flight"):
        records.record_cells(FLIGHT)


def test_an_index_is_a_column_only_if_it_says_something_new():
    frame = pd.DataFrame([FLIGHT])
    assert records.record_cells(frame)[0] == list(FLIGHT)
    assert records.record_cells(frame.set_index("flight", drop=False))[0] == list(FLIGHT)
    assert records.record_cells(frame.set_index("eta"))[0] == ["eta", "flight", "type"]


def test_values_as_cells():
    values = Fraction(1, 2), Fraction(10**20), "A\u200b", "None"
    assert list(map(cell_text, values)) == ["0.5", str(10**20), "A", "None"]


@pytest.mark.parametrize("wanted", ["day.CSV", " May/day.csv", "2"])
def test_a_table_by_any_of_its_names(wanted):
    assert table_named(["x.csv", "MAY/Day.csv"], wanted) == "MAY/Day.csv"


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b" \n")))
    with pytest.raises(InputError, match="Standard input is empty"):
        contents.read_contents(None, print)
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="Standard input is closed"):
        contents.read_contents(None, print)
    Path("day.csv").write_text("x")
    assert contents.read_contents(Path("day.csv"), print) == "x"


def test_a_pipe_is_read_whole_up_to_the_limit(monkeypatch):
    def piped(data):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return contents.read_contents(None, print)

    assert piped(gzip.compress(b"packed")) == "packed"
    monkeypatch.setattr(contents, "MAX_FILE_BYTES", 5)
    assert piped(b"12345") == "12345"
    with pytest.raises(TooLargeError, match="Give a smaller file"):
        piped(b"123456")


def test_a_file_over_the_limit_is_never_read_in_part(monkeypatch):
    def read_file(data, cut=None):
        Path("day").write_bytes(data)
        return contents.read_contents(Path("day"), print, cut=cut)

    def first(lines):
        return iter([next(lines)])

    monkeypatch.setattr(contents, "MAX_FILE_BYTES", 12)
    monkeypatch.setattr(contents, "MAX_LINES", 3)
    assert read_file(b"a\nb\nc\n123456", first) == "a\nb\nc\n123456"
    assert read_file(b"a\nb\nc\nd\n", first) == read_file(b"a\n12345678901", first) == "a"
    with pytest.raises(TooLargeError, match="--where keeps more than"):
        read_file(b"a\nb\nc\nd\n", iter)
    with pytest.raises(TooLargeError, match=r"'day' is over .* Cut it down"):
        read_file(b"1234567890123")
    for data in (b'[{"flight": "A"}]', b"abcde\0 12345678", b"\xd0\xcf\x11\xe0\0" * 3):
        with pytest.raises(TooLargeError, match="Save it as CSV"):
            read_file(data, first)


def test_the_longest_line_and_the_most_lines_of_a_long_file(monkeypatch):
    limits = {"MAX_FILE_BYTES": 9, "MAX_LINE_LENGTH": 5, "MAX_CUT_LINES": 2}
    for name, limit in limits.items():
        monkeypatch.setattr(contents, name, limit)
    Path("day").write_bytes(b"12345\n678\n")
    assert contents.read_contents(Path("day"), print, cut=iter) == "12345\n678"
    Path("day").write_bytes(b"123\r456\r789\r")
    with pytest.raises(TooLargeError, match="limit of 2 lines"):
        contents.read_contents(Path("day"), print, cut=iter)


def test_a_table_of_json_or_of_an_archive():
    Path("day.json").write_text(json.dumps({"a": [FLIGHT], "b": [FLIGHT | {"flight": "B"}]}))
    assert read_flights("day.json", sheet="b")[0].name == "B"
    with zipfile.ZipFile("days.zip", "w") as archive:
        archive.writestr("a.csv", "flight,type\nA,M")
        archive.writestr("b.csv", "flight,type\nB,M")
    assert read_flights("days.zip#b.csv")[0].name == "B"


def test_reading_leaves_the_collector_as_it_was():
    read("type\nM")
    assert gc.isenabled()
    gc.disable()
    try:
        read("type\nM")
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_other_cells():
    text = "type,op,route,sid,runway,late cost\nM,D,R,,Any,\nM,A,,,,2"
    found = read(text, named_runways=True)
    assert (found.flights[0].route, found.flights[0].runways, found.objective) == ("R", (), "cost")


def test_an_or_library_file_takes_no_settings():
    assert notes(AIRLAND, matrix=None).endswith("its own separations.")
    assert notes(AIRLAND, unknown="M").endswith("matrix given, so --unknown does nothing.")
    with pytest.raises(InputError, match="takes no --where"):
        read(AIRLAND, where="x=1")
    with pytest.raises(InputError, match="--columns names 2"):
        read(AIRLAND, columns="flight,category")


@pytest.mark.parametrize("flight", [Flight("A", "M", operation=" Dep"), Flight("A", "M dep")])
def test_one_departure_brings_the_rows_for_departures(flight):
    assert matrix_for([flight, Flight("B", "M")], PRESETS["icao"].matrix, print).size == 8


@pytest.mark.parametrize(
    ("arguments", "settings", "message"),
    [
        ((None,), {}, "There are no flights"),
        (([],), {}, "no flights"),
        (("ICAO",), {}, "There are no flights"),
        (([Flight("A", "M"), Flight("B", "ZQ")],), {}, "There is no matrix"),
        (([Flight("A", "M"), 5],), {}, "Flight"),
        (([FLIGHT],), {"sheet": "x"}, "Only a workbook has sheets"),
    ],
)
def test_python_sources_that_are_refused(arguments, settings, message):
    with pytest.raises(InputError, match=message):
        schedule(*arguments, **settings)


def test_the_first_argument_is_the_flights_where_none_follow():
    assert schedule([FLIGHT], None).llt == 5


def test_flights_that_came_from_no_file():
    with pytest.warns(Notice, match="preset icao is used"):
        flights = read_flights([Flight("A", "H"), Flight("B", "M")])
    assert schedule(flights, mps=0).llt == 148


def test_a_saved_schedule_is_measured_with_the_sheet_of_its_list():
    Path("plan.csv").write_text("flight,type,eta,landing,runway,delay,shift\nA,M,5,9,1,4,0")
    assert evaluate_flights("plan.csv", sheet="May").value == 4
    with pytest.raises(InputError, match="has no sheets"):
        schedule("plan.csv", sheet="May")
    Path("day.csv").write_text("flight,type,eta,landing\nA,M,5,9")
    with pytest.raises(InputError, match="has no sheets"):
        evaluate_flights("day.csv", sheet="May")


def test_the_example_under_another_matrix():
    assert read_flights("EXAMPLE") == read_flights("example")
    with pytest.raises(InputError, match="no category"):
        read_flights("example", matrix="report-b")


def test_flights_that_were_read_keep_their_matrix_and_warn_only_of_what_is_new():
    Path("day.csv").write_text("flight,category,runway\nA,1,27\nB,1,27")
    flights = read_flights("day.csv", matrix=[[77]])
    assert [each.category for each in flights] == [1, 1]
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        assert schedule(flights, runways=["27"]).llt == 77
        assert not any("Columns used" in str(each.message) for each in heard)
        schedule(flights)
        assert any("'runway' is not used" in str(each.message) for each in heard)
    with pytest.raises(InputError, match="read already"):
        schedule(flights, where="flight=A")


def test_a_recording_holds_all_that_decides_how_a_list_is_read():
    class Recorder(Files):
        def load_understood(self, name, parse, notify, sheet, settings, cut):
            return settings

    asked = load_list(Settings([[7]], "day.csv", unknown="M"), Caller(print, Recorder()))
    assert asked == {"unknown": "M", "matrix": [((7,),), (), ()]}


COPIED = "flight,type,eta,runway,late cost,landing,landed on\n"
COPIED += "A,M,{0},09 27,0.1,{0},09\nB,H,{0},,2,{0},"


@pytest.mark.parametrize("eta", ["5", "10:00", "0930", "13.04.2031 10:00"])
def test_a_recordings_copy_is_plain_and_complete(eta):
    found = read(COPIED.format(eta), named_runways=True, reads_landings=True)
    data = json.loads(json.dumps(list_data(found)))
    assert data == list_data(found)
    copied = list_from_data(data)
    assert copied._replace(scale=None) == found._replace(scale=None)
    assert list_data(copied) == data


@pytest.mark.parametrize(
    "damage", [{"landings": [1]}, {"landings": ["x", "y"]}, {"categories": ["M"]}, {"scale": {}}]
)
def test_a_damaged_copy_is_refused(damage):
    with pytest.raises(InputError, match="copy of the flights is damaged"):
        list_from_data(list_data(read(COPIED.format(5))) | damage)


def test_whatever_a_copy_holds_in_place_of_text_becomes_text():
    data = list_data(read("type\nM")) | {"landed_on": [9], "objective": 1}
    copied = list_from_data(data | {"flights": {"name": [7], "category": [1]}})
    assert (names(copied), copied.landed_on, copied.objective) == (["7"], ["9"], "1")
