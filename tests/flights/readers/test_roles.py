"""Which column plays which role, where headings and cells leave room for doubt."""

import re

import pytest

from asp_console import InputError
from asp_console.common.parsing.policy import FORMAT_1, FORMAT_2
from tests.flights.readers.reading import etas, names, notes, read, summary


def roles(lines, **options):
    """The heading of each role, as the note on the columns gives them. A slash ends a line."""
    told = notes(lines.replace(" / ", "\n"), **{"unknown": "M", **options})
    used = re.search(r"Columns used: (.*?)\.( |$)", told, re.MULTILINE)[1]
    found = re.findall(r"(?:'([^']*)' as )?(\w[\w -]*\w)(?: \(.*?\))?(?:, |$)", used)
    return {role: heading or role for heading, role in found}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lines", "role", "heading"),
    [
        ("earliestarrival,eta / 5,9", "earliest", "earliestarrival"),
        ("earliestarrival,sta / 5,9", "earliest", None),
        ("earliestarrival,lastseen / 5,9", "eta", "lastseen"),
        ("earliestarrival,x / 5,y", "eta", "earliestarrival"),
        ("eta,type / 5,arr", "type", None),
        ("eta,from / 5,A320", "type", None),
        ("number flight,x.y,eta / A,M,5", "flight", None),
        ("category.turbulence.wake,x.y / M,1", "category", "category.turbulence.wake"),
        ("std,eta,op / 5,6,D", "departure", "std"),
        ("earliest,eta / 5,", "eta", "earliest"),
        ("eta,sta,sta / ,5,9", "eta", "sta"),
        ("eta,status,status / 5,ok,late", "status", "status"),
        ("eta,month / 10:00,4", "month", None),
        ("eta,dayofmonth / 10:00,4", "day", None),
        ("eta,month,dayofmonth,date / 10:00,4,2,2031-04-02", "month", None),
        ("eta,month,day / 10:00,4,2", "day", "day"),
        ("eta,day / 10:00,2031-04-02", "date", "day"),
        ("eta,date / 2031-04-02 10:00,2031-04-03", "date", None),
        ("aircraft,category / X,M", "flight", "aircraft"),
        ("aircraft,type / X,A320", "flight", "aircraft"),
        ("aircraft,id,type / X,Y,A320", "flight", "id"),
        ("aircraft,flightnum,type / X,Y,A320", "flight", "aircraft"),
        ("aircraft,eta / A320,5", "type", "aircraft"),
        ("id,fnr / 1,X", "flight", "fnr"),
        ("id,number / 1,1", "flight", "id"),
        ("id,number,eta / ,,5", "flight", "id"),
        ("callsign,number,eta / X,QA1,5 / Y,QA2,6", "flight", "callsign"),
        ("callsign,number,eta / X,QA1,5 / ,?,6", "flight", "callsign"),
        ("callsign,next,eta / X,QA1,5 / ,QA2,6", "flight", "callsign"),
        ("type,eta / 1,5 / 2,6", "flight", None),
        ("plane,eta / 1,5 / 1,6", "flight", None),
        ("plane,eta / 1,5 / A320,6", "flight", None),
        ("flight,uid / A,QA1", "id", "uid"),
        ("flight,flightId / A,QA1 / B,x-17", "id", "flightId"),
        ("flight,uid / A,17 / B,1.4E+17", "id", None),
        ("flight,operator / 7,QA / QB8,QB", "carrier", None),
        ("flight,operator / 7,QA / 8,Quick Air", "carrier", None),
        ("flight,x / 7,QA", "carrier", None),
        ("eta,flight type / 5,D", "operation", None),
        ("eta,x / 5,A. / 6,D.", "operation", "x"),
        ("eta,a / 5,yes / 6,no", "operation", None),
        ("eta,model no / 5,320", "type", "model no"),
        ("eta,x / 5,320 / 6,B77W", "type", "x"),
        ("eta,x / 5,C172", "type", None),
        ("eta,x / 5,B77W / 6,other", "type", None),
        ("eta,x,y / 5,B77W,B77W / 6,B77W,B77W / 7,other,A320", "type", "y"),
        ("eta,status,leg status / 5,50,Landed", "status", "leg status"),
        ("eta,status,leg status / 5,50,Landed / 6,Odd,Landed", "status", "status"),
        ("eta,a status,b status / 5,Odd,Landed / 6,Queer,Odd", "status", "b status"),
        ("eta,leg status / 5,Odd / 6,7", "status", "leg status"),
        ("eta,leg status / 5,7", "status", None),
        ("eta,leg status / 5,TRUE", "status", None),
        ("eta,mode / 5,Odd", "status", None),
        ("eta,status,x / 5,CNX,Cancelled / 6,,", "other status", None),
        ("eta,status,x,y / 5,CNX,,Cancelled / 6,,Diverted, / 7,,,", "third status", None),
        ("eta,x,y / 5,Cancelled,Cancelled / 6,,Cancelled / 7,,", "status", "y"),
        ("flight,eta,x / QA1,5,QA1", "main flight", None),
        ("flight,x / QA1, / QB9,QA1", "main flight", None),
        ("flight,eta,codeshare / QA1,5,QB9 QC9 / QA2,6,maybe", "code shares", None),
        ("eta,codeshare / 5,QB9 QC9", "code shares", None),
        ("flight,eta,mainFlight,codeshare / QA1,5,,QB9 QC9", "code shares", None),
        ("eta,x date / 10:00,2031-04-02", "date", None),
        ("eta,x date / 10:00,2031-04-02 / 11:00,soon", "date", None),
        ("eta,x date / 2031-04-02 10:00,2031-04-02 / 2031-04-03 10:00,2031-04-03", "date", None),
        ("eta,std / 10:00,2031-04-02 / 11:00,09:00", "departure", "std"),
        ("eta,due / 10:00,09:55", "scheduled", None),
        ("sta,date,due / 10:00,2031-04-02,09:55", "scheduled", "due"),
        ("planned,date,due / 10:00,2031-04-02,09:55", "scheduled", None),
        ("eta,date,ata / 10:00,2031-04-02,09:55", "scheduled", None),
        ("eta,landing / 5,6", "landing", None),
        ("flight.time.scheduled,type / 5,M", "eta", "flight.time.scheduled"),
        ("time.actual,x.y / 5,M", "eta", "time.actual"),
        ("arrival.time,x.y / 5,M", "eta", "arrival.time"),
        ("eta,data.eta / 5,6", "eta", "eta"),
        ("eta,type.of.aircraft,icao.aircraft.type / 5,x,A320", "type", "icao.aircraft.type"),
    ],
)
def test_the_column_of_a_role(lines, role, heading):
    assert roles(lines).get(role) == heading


@pytest.mark.parametrize(
    ("lines", "columns", "role", "heading"),
    [
        ("x / 5", "earliest=x", "eta", "x"),
        ("x,sta / 5,9", "earliest=x", "earliest", "x"),
        ("x,sta,target / 5,7,9", "earliest=x", "eta", "target"),
        ("earliest,x / 5,9", "eta=x", "earliest", "earliest"),
        ("eta,type / 5,M", "flight=type", "type", None),
        ("aircraft,x / X,A320", "type=x", "flight", "aircraft"),
        ("callsign,number / 1,QA1", "flight=callsign", "flight", "callsign"),
        ("eta,type / 5,arr", "type=type", "operation", None),
        ("eta,x,leg status / 5,50,Landed", "status=x", "status", "x"),
        ("eta,x / 5,A320", "type=-", "type", None),
        ("eta,status,x / 5,ok,Cancelled", "status=-", "other status", None),
        ("5,A320", "eta,-", "type", None),
        ("A,x,y,10:00", "flight,-,-,-", "eta", None),
        ("eta,x / 5,M", " category = x ,", "category", "x"),
        ("x,y / A,5", "id=x,scheduled=y", "eta", "y"),
        ("5,A320,x", "eta, - ,flight", "flight", "flight"),
        ("eta,x / 5,M", "category= 2 , ", "category", "x"),
        ("x,day,eta / 4,2,10:00", "month=x", "day", "day"),
    ],
)
def test_what_columns_says_holds(lines, columns, role, heading):
    assert roles(lines, columns=columns).get(role) == heading


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("type,x,x\nM,1,2", {"columns": "eta=x"}, r"Several columns are 'x'\. Say 2 or 3 instead"),
        ("type,\nM,1", {"where": "x=1"}, r"Its headings are 'type'\.$"),
        ("type,eta\nM,soon\nM,late", {}, "Row 2, column 'eta': 'soon' is not a time. Name the"),
        ("type,eta\nM,5\nM,", {}, r'--where "eta!=" \(gives 1 flight'),
        ("type,eta,x\nM,10:00,10:00\nM,,11:00", {}, r"in 'x' \(10:00\).* eta=eta,eta=x "),
        ("type,x,sta\nM,5,5\nM,,6", {"columns": "eta=x"}, "Row 3, column 'x': The cell is empty"),
        ("type,eta,x\nM,,10:00", {}, "no column 'eta', but there are times in 'x'"),
        ("x,status,type\n10:00,CNX,M", {}, "no column 'eta', but there are times in 'x'"),
        ("type,std,x\nM,10:00,11:00", {}, r"times in 'std' \(10:00\), 'x'"),
        ("type,x\nM,1714557600", {}, "Choose, as in --columns eta=x "),
        ("type,hour\nM,7", {}, "Choose, as in --columns eta=hour "),
        ("type,takeoff\nM,10:00", {"operation": "A"}, "Name the time at which each flight is due"),
        ("type,takeoff,x\nM,10:00,11:00", {"operation": "D"}, "as in --columns eta=takeoff "),
        ("type,x\nM,A", {"columns": "operation=type"}, r"no column 'category' or 'type'\. Name"),
        ("type,x\nM,Z", {"columns": "operation=x"}, "'Z' is not an operation. Say what 'Z' means "),
        ("M,Z", {"columns": "type,operation"}, "'Z' is not an operation"),
        ("eta,x,gate,y\n5,C172,H,z", {}, r"They may be in 'x' \(C172\)\. Name one"),
        ("eta,x\n5,H\n6,z", {}, r"'type'\. Name one"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize("cells", ["855\nM,900", "10:00\nM,soon"])
def test_what_is_unlike_times_is_not_missed_as_an_eta(cells):
    assert etas(read(f"type,x\nM,{cells}")) == [None, None]


def test_a_column_that_is_named_for_nothing_is_not_used():
    assert "Not used: 'x'" in notes("type,x\nM,27L", columns="landed-on=x")
    assert etas(read("M,5,9", columns="type,eta,landing")) == [5]
    assert notes("A,M,x", columns="flight,type,-") == "Columns used: flight, type."


def test_an_incomplete_eta_column_is_replaced():
    assert "'arrival' has no times, so 'sta' gives" in notes("type,arrival,sta\nM,LHR,5")
    assert etas(read("type,eta,time,time\nM,,5,9")) == [5]
    assert roles("eta,type / ,M") == {"type": "type"}


@pytest.mark.parametrize("date", ["2031.0,4.0,2.0", "2031,Apr,2"])
def test_a_date_in_parts(date):
    found = read(f"type,eta,year,month,day\nM,10:00,{date}\nM,10:00,{date.replace(',2', ',3')}")
    assert etas(found) == [0, 86400]


@pytest.mark.parametrize("days", ["4,30 5,1", "Apr,30 May,1", "4,2031-04-30 5,2031-05-01"])
def test_a_date_in_parts_without_its_year(days):
    rows = "".join(f"\nM,10:00,{day}" for day in days.split())
    assert etas(read(f"type,eta,month,day{rows}")) == [0, 86400]


def test_a_day_that_does_not_exist_is_shown_in_its_column():
    with pytest.raises(InputError, match="column 'day'"):
        read("type,eta,year,month,day\nM,10:00,2031,4,2\nM,10:00,2031,4,31")


def test_a_departure_keeps_its_eta_where_it_has_no_other_time():
    text = "type,op,sta,std\nM,A,10:00,08:00\nM,D,10:05,"
    assert etas(read(text)) == [0, 300]
    assert etas(read("type,op,time,std\nM,A,10:00,\nM,D,,10:05")) == [0, 300]
    assert etas(read("type,sta,std\nM,900,5", operation="D")) == [5]
    assert etas(read("type,time,x\nM,900,5", operation="D", columns="departure=x")) == [5]
    assert etas(read("type,op,sta,deptime\nM,D,900,5", policy=FORMAT_2)) == [900]


def test_an_option_names_a_heading_before_a_role():
    text = "type,x,ETA\nM,5,1\nH,6,2"
    assert etas(read(text, columns="eta=x", where="eta=2")) == [6]
    assert etas(read(text.replace("ETA", "y"), columns="eta=x", where="ETA=6")) == [6]


def test_what_a_schedule_added_counts_only_when_it_is_measured():
    lines = "type,eta,x,Landing,Runway,delay,shift / M,5,7,9,27,4,0"
    assert roles(lines, named_runways=True)["runway"] == "runway"
    assert "landing" not in roles(lines)
    assert "runway" not in roles(lines, columns="type,eta,-", named_runways=True)
    assert roles(lines, reads_landings=True)["landed-on"] == "Runway"
    assert "runway" not in roles(lines, reads_landings=True, named_runways=True)
    assert "landing" not in roles(lines, reads_landings=True, columns="landing=-")


def test_a_type_beside_a_category_is_dropped_only_if_it_is_all_operations():
    assert "type" not in roles("category,type / M,A / M,")
    assert "type" in roles("category,type / M,A / M,A320")
    assert "type" in roles("category,type / M,")
    assert "type" in roles("category,type,op / M,A,A")


def test_older_recordings_know_fewer_words():
    assert summary(read("flight,type,eta,x\nA,M,5,10:00", policy=FORMAT_1)) == [("A", "M", 5)]
    assert names(read("aircraft,type,x\nA,M,10:00", policy=FORMAT_1)) == ["A"]
    assert "operation" not in roles("eta,op / 5,Abflug", policy=FORMAT_2)
