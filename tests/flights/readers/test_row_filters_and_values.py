"""One flight for each aircraft, a list's own words, and advice that can be followed."""

import json
from pathlib import Path

import pytest

from asp_console import InputError, Notice, read_flights
from asp_console.common.parsing.policy import FORMAT_1, FORMAT_2
from asp_console.flights.readers.list_data import list_data, list_from_data
from tests.flights.readers.reading import CASES, etas, names, notes, read, summary
from tests.running import asp_json, refusal


def table(header, *rows):
    """Every flight is an A320."""
    return "\n".join([f"{header},type", *(f"{row},A320" for row in rows)])


def operations(found):
    return "".join(flight.operation[0] for flight in found.flights)


@pytest.mark.parametrize(
    ("header", "rows", "kept"),
    [
        ("flight,eta", ["A,5", "B,5", "A,5"], [1, 2]),
        ("flight,eta", ["A,5", "A,6"], [0, 1]),
        ("flight,eta", [",5", ",5"], [0, 1]),
        ("flight,eta,op", ["A,5,arr", "A,5,dep"], [0, 1]),
        ("flight,eta,date", ["A,10:00,2031-04-02", "A,10:00,2031-04-03"], [0, 1]),
        ("flight,eta,carrier", ["7,5,QA", "7,5,QB", "7,5,QA"], [1, 2]),
        ("flight,eta,sta", ["A,10:00,10:00", "A,10:14,10:00", "A,18:00,18:00"], [1, 2]),
        ("flight,eta,sta", ["A,10:14,10:00", "A,10:14,10:05"], [1]),
        ("flight,eta,id", ["A,5,x", "A,9,x", "A,12,y"], [1, 2]),
        ("flight,eta,id", ["A,5,x", "B,5,x"], [1]),
        ("flight,eta,id", ["A,5,1", "B,9,1", "C,9,", "D,9,"], [0, 1, 2, 3]),
        ("flight,eta,id", ["A,5,1.41848E+17", "B,5,1.41848E+17"], [0, 1]),
        ("callsign,eta,flightId", ["QQA1,5,QA1", "QQA1,86405,QA1"], [0, 1]),
        ("flight,eta,id", ["A,5,A", "A,900,A"], [0, 1]),
        ("flight,eta,scheduled", ["A,10:00,2031-04-02", "A,18:00,2031-04-02"], [0, 1]),
        ("flight,eta,dest", ["A,5,X", "A,5,Y"], [1]),
        ("id,eta", ["A,5", "A,900"], [0, 1]),
        ("flight,eta,mainFlight", ["QB9,5,QA 001", "QA1,5,", "QB9,90,QA1"], [1, 2]),
        ("flight,eta,operated by", ["QB9,5,QA1", "QC9,5,QA1", "QD9,5,QD9"], [0, 2]),
        ("flight,eta,mfl", ["QA1,5,", "QB9,5,QA1"], [0]),
        ("flight,eta,codeshares", ["QB9,5,QA1 QC9", "QA1,5,QB9 QC9", "QC9,5,", "QC9,9,"], [0, 3]),
        ("flight,eta,codeshare", ["QA1,5,QB9", "QB9,5,QA1"], [0]),
        ("flight,eta,codeshare", ["QB9,5,Slave", "QA1,5,Master"], [1]),
        ("flight,eta,cs_flight_iata", ["QB9,5,QZ1", "QC9,5,QZ1", "QA1,5,"], [0, 2]),
        ("flight,eta,next", ["QA1,5,", "QB9,6,QA1"], [0, 1]),
        ("flight,eta,codeshareStatus", ["QB9,5,IsCodeshared", "QA1,5,IsOperator"], [1]),
        ("flight,eta,from", ["QA1,5,X", "QB9,5,X"], [0, 1]),
        ("flight,eta,status", ["A,5,cancelled", "A,5,landed", "B,5,", "B,5,CNX"], [1]),
        ("flight,eta,diverted", ["A,5,1.00", "B,5,0.00"], [1]),
        ("flight,eta,status,x", ["A,5,landed,Cancelled", "B,5,landed,"], [1]),
        ("flight,eta,mode", ["A,5,flight", "B,5,train"], [0]),
        ("flight,eta,x", ["A,5,到着", "B,5,欠航"], [0]),
        ("flight,eta,leg_state,leg_status", ["A,5,DEL,Deleted", "B,5,DIV,Diverted", "C,5,,"], [2]),
        ("flight,eta,status,x,mode", ["A,5,CNX,,", "B,5,,Diverted,", "C,5,,,train", "D,5,,,"], [3]),
        ("flight,arrival,time", ["A,Alpha,10:00", "A,Alpha,18:00"], [0, 1]),
        ("Número Voo,eta,Sigla Empresa", ["7,5,QAX", "7,5,QBX", "7,5,QAX"], [1, 2]),
        ("flight,eta,al", ["A,5,CX", "B,5,DIV"], [0, 1]),
        ("flight,eta,dest_state", ["A,5,CAN", "B,5,USA"], [0, 1]),
    ],
)
def test_the_rows_that_are_kept(header, rows, kept):
    found = read(table(header, *rows))
    assert [",".join(cells[:-1]) for cells in found.cells] == [rows[index] for index in kept]
    assert found.rows[:2] == (len(rows), len(kept))


def test_the_last_row_of_a_flight_counts():
    assert summary(read("flight,type,eta\nA,A320,5\nA,B77W,5")) == [("A", "H", 5)]


@pytest.mark.parametrize(("end", "operation"), [("origin", "A"), ("airport", "A"), ("to", "D")])
def test_one_number_with_two_other_airports_is_not_merged(end, operation):
    with pytest.raises(InputError, match="'7' is in row 2 too"):
        read(table(f"flight,eta,{end}", "7,5,X", "7,5,Y"), operation=operation)


@pytest.mark.parametrize(
    ("where", "kept"), [("ata!=", "B"), ("status=Expected", "B"), ("saved=1", "AB")]
)
def test_a_flight_does_not_come_back_by_an_earlier_row(where, kept):
    rows = ["1,A,10:00,10:02,Expected", "1,B,10:05,10:06,Expected", "2,A,10:00,,Cancelled"]
    found = read(table("saved,flight,eta,ata,status", *rows), where=where)
    assert (names(found), found.rows.read) == (list(kept), 3)


def test_where_may_rule_out_every_flight():
    with pytest.raises(InputError, match="rules out the last row of every flight"):
        read(table("flight,eta,ata", "A,5,7", "A,5,"), where="ata!=")


def test_a_flight_keeps_its_name():
    text = table(
        "flightNumber,flightName,airlineCode,eta", "3283,KL3283,100.0,5", "3283,KL3283,100.0,5"
    )
    assert names(read(text)) == ["KL3283"]
    assert names(read(table("flight,callsign", "3283,KLM12X"))) == ["3283"]
    assert names(read(table("flight,callsign", "1,QQA1", "2,"))) == ["1", "2"]
    assert names(read(table("flight,callsign", "1,QQA1", ","))) == ["QQA1", "row 3"]


@pytest.mark.parametrize(
    ("status", "reason"),
    [
        *((each, "cancelled") for each in ("CNX", "cx", "Annulé", "Vuelo cancelado", "Отменен")),
        *(
            (each, "cancelled")
            for each in ("航班取消", "결항", "Inställd", "['SCH', 'CNX']", "EXP CNX")
        ),
        *((each, "cancelled") for each in ('{"code": "CX"}', '{"cancelled": true}', "late | CNL")),
        *((each, "diverted") for each in ("DIV", "Diverted to QQB", "umgeleitet", "Dérouté")),
        *((each, "cancelled") for each in ("This flight has been cancelled", "Not operating")),
        *(
            (each, None)
            for each in ("not landed", "now late, may be cancelled", "new gate, diverted")
        ),
        *((each, "train_or_bus") for each in ("Zug", "Bus", "High-speed train")),
        *((each, None) for each in ("Diverted from QQB", "not cancelled", "nicht annulliert")),
        *((each, None) for each in ('{"cancelled": false}', "[]", "Landed 10:02", "10:02")),
    ],
)
def test_statuses(status, reason):
    notes = []
    cells = [["flight", "type", "status"], ["A", "M", ""], ["B", "M", status]]
    assert read(cells, notes).rows.left_out == ({reason: 1} if reason else {})
    assert ("understood" in notes[-1]) == status.startswith("n")


def test_a_status_that_is_not_understood_is_kept_and_listed():
    text = table("flight,status", "A,Peruttu", "B,Peruttu 10:00", "C,Myöhässä", "D,landed")
    assert "Kept 3 flights whose 'status' is not understood: 'Peruttu' x2, 'Myö" in notes(text)
    assert "understood" not in notes(table("flight,remarks", "A,VIP on it"))


def test_same_keeps_the_last_row_of_the_first_name_and_no_row_for_an_empty_cell():
    rows = [
        "QA1,5,XA,",
        "QB2,5,xa,",
        "QA1,6,XA,",
        "QC3,7,,",
        "QD4,7,,",
        "QE5,9,XB,CNX",
        "QF6,9,XB,",
    ]
    found = read(table("flight,eta,reg,status", *rows), same=["reg"])
    assert names(found) == ["QB2", "QC3", "QD4", "QF6"]
    assert found.rows.left_out == {"repeated": 1, "cancelled": 1, "same": 1}


@pytest.mark.parametrize(
    ("header", "rows", "option"),
    [
        ("flight,eta,from", ["A,5,X", "B,5,X", "C,5,Y"], "eta,from"),
        ("flight,eta,from,gate", ["A,5,X,1", "B,5,X,1", "C,9,X,1"], "eta,from"),
        ("flight,eta,from,ata", ["A,5,X,10:01", "B,5,X,10:01", "C,5,X,10:04"], "eta,from,ata"),
        ("flight,eta,reg,from", ["A,5,R,X", "B,5,R,X", "C,5,S,X"], "eta,reg"),
        ("flight,eta,loc", ["A,5,QQB", "B,5,QQB", "C,5,QQC"], "eta,loc"),
        ("flight,eta,op,to", ["A,5,D,X", "B,5,D,X", "C,5,D,Y"], "eta,to"),
        ("flight,eta,fetched", ["A,10:00,08:00", "C,10:00,08:00", "A,10:04,09:00"], "flight"),
    ],
)
def test_rows_that_look_alike_are_kept_until_the_advice_is_followed(header, rows, option):
    text = table(header, *rows)
    assert f"add --same {option} (keeps 2 of 3 flights)" in notes(text)
    assert len(read(text).flights) == 3
    assert sorted(names(read(text, same=option))) == ["A", "C"]
    assert "add --same" not in notes(text, same=option)


@pytest.mark.parametrize(
    "text",
    [
        table("flight,eta", "A,10:00", "B,10:00"),
        table("flight,eta,from", "A,10:00,", "B,10:00,"),
        table("flight,eta,from,reg", "A,10:00,X,R", "B,10:00,X,S"),
        table("flight,eta,dest,status", "A,10:00,X,landed", "B,10:00,X,landed"),
        table(
            "flight,eta,origin,origin airport,destination gate", "A,10:00,X,X,A1", "B,11:00,Y,Y,A2"
        ),
        table("flight,eta,statusCode,statusTextEn", "A,10:00,50,Landed"),
        table("flight,eta,flight type", "A,10:00,D", "B,11:00,I"),
        table("flight,eta,cancelled,Diverted Flag", "A,10:00,0.00,FALSE"),
        table("flight,eta,from,to", "A,10:00,X,Z", "B,11:00,X,Z"),
        table("flight,serial", "A,98765"),
        table("flight,eta,updated", "A,10:00,08:00", "A,11:00,08:00"),
        table("flight,eta,terminal,gate", "A,10:00,A,B23", "B,10:00,A,C17"),
        "flight,eta,from,type\nA,10:00,X,A320\nB,10:00,X,B738",
    ],
)
def test_a_clean_list_gets_only_the_note_on_its_columns(text):
    assert [note.split(":")[0] for note in notes(text).split("\n")] == ["Columns used"]


FINNISH = (
    "flight,kone,suunta,tila,eta\nA,722,Lähtevä,ok,0\nB,ZQ1,Saapuva,ok,9\nC,722,Saapuva,Peruttu,9"
)
PAIRS = "722=B772,zq1=L,Lähtevä=D,Saapuva=A,Peruttu=cancelled"


def test_values_translate_types_operations_and_statuses_and_find_their_columns():
    found = read(FINNISH, values=PAIRS, columns="type=kone")
    assert (summary(found), operations(found)) == ([("A", "H", 0), ("B", "L", 9)], "da")


@pytest.mark.parametrize("joint", ["=", ",", ";", "\t"])
def test_values_from_a_file(joint):
    Path("day.csv").write_text(FINNISH, "utf-8")
    Path("words.txt").write_text(
        "# mine\nX=M\n" + PAIRS.replace(",", "\n").replace("=", joint), "utf-8"
    )
    found = asp_json("schedule day.csv --columns type=kone --values words.txt --values 722=A388")
    assert found["rows"]["flights"] == 2
    with pytest.warns(Notice) as heard:
        flights = read_flights("day.csv", columns="type=kone", values=Path("words.txt"))
    assert [flight.category for flight in flights] == ["H", "L"]
    assert not any("--values" in str(each.message) for each in heard)


def test_a_pair_is_good_though_its_flight_is_cancelled():
    assert names(read("flight,type,status\nA,ZQ1,CNX\nB,M,", values="ZQ1=H")) == ["B"]


def test_an_accent_is_the_same_however_it_is_encoded():
    text = table(
        "flight,op,status", "A,La\u0308hto\u0308,", "B,A,De\u0301route\u0301", "C,A,\u0130ptal"
    )
    assert operations(read(text, values="Lähtö=D")) == "d"


def test_a_pair_counts_only_where_its_meaning_makes_sense():
    found = read("flight,category,operation\nX,2,1\nY,3,2", values={1: "A", 2: "D"})
    assert ([each.category for each in found.flights], operations(found)) == ([2, 3], "ad")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--values A320=Q", "'A320' cannot mean 'Q'"),
        ("--values A320=", "--values: 'A320=' is not a pair"),
        ("--values A=M,A=H", "two meanings"),
        ("--values absent.txt", "--values: Cannot read"),
        ("--same reg", "--same: The list has no column 'reg'"),
        ("--operation both", "--operation: There is no operation 'both'"),
    ],
)
def test_bad_settings(options, message):
    Path("day.csv").write_text(table("flight", "A"))
    assert message in refusal(f"schedule day.csv {options}")


def test_the_operation_option_applies_where_no_cell_gives_one():
    text = table("flight,operation", "A,arr", "B,")
    assert operations(read(text, operation="dep")) == "ad"
    assert operations(read(table("flight,kind", "A,arr", "B,"), operation="dep")) == "ad"
    assert "does nothing" not in notes(text, operation="dep")
    assert "--operation does nothing" in notes(table("flight,op", "A,arr"), operation="dep")


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("flight,STA,STD,flightType", ["A,10:00,,A", "B,,10:05,D"]),
        ("flight,time,x", ["A,10:00,A", "B,10:05,Dep"]),
        ("flight,time,arrival", ["A,10:00,TRUE", "B,10:05,FALSE"]),
        ("flight,time,isArrival", ["A,10:00,Y", "B,10:05,N"]),
        ("flight,time,is_departure", ["A,10:00,no", "B,10:05,yes"]),
        ("flight,op,arrival.scheduledTime.utc,departure.scheduledTime.utc",
         ["A,A,10:00,08:00", "B,D,13:00,10:05"]),
    ],
)  # fmt: skip
def test_other_ways_to_tell_a_departure(header, rows):
    found = read(table(header, *rows))
    assert (operations(found), etas(found)) == ("ad", [0, 300])


def test_a_flight_is_late_past_midnight_unless_its_eta_has_its_own_date():
    rows = ["A,2031-04-13,23:55,00:20", "B,2031-04-14,10:00,10:00"]
    found = read(table("flight,fecha,horaProgramada,eta", *rows))
    assert summary(found)[0][2] == "2031-04-14 00:20:00"
    found = read(table("flight,eta date,sta,eta", *rows))
    assert summary(found)[0][2] == "2031-04-13 00:20:00"


def test_names_come_from_a_column_that_has_them():
    assert names(read(table("callsign,number", "QQA1,QA 1", ",QA 2"))) == ["QA 1", "QA 2"]
    assert names(read(table("flight,callsign", "QA1,QQA1", ",QQA2"))) == ["QA1", "row 3"]
    assert "names the" not in notes("eta,type,ICT\n1,77W,B77W\n2,320,A320")
    assert "flight ('row 2')" in notes(table("flight,status", ",CNX", "B,"))


def test_a_departure_takes_its_time_of_departure():
    assert etas(read(table("flight,A/D,STA,STD", "A,A,10:00,", "B,D,,10:05"))) == [0, 300]
    text = table("flight,op,scheduled,departure time", "A,A,10:00,08:00", "B,D,10:05,10:20")
    assert etas(read(text)) == [0, 300]
    text = table("flight,op,arrival,takeoff", "A,A,10:00,08:00", "B,D,13:00,10:05")
    assert "'takeoff' (08:00), add --columns departure=takeoff (" in notes(text)
    assert etas(read(text, columns="departure=takeoff")) == [0, 300]
    with pytest.raises(InputError, match="add --operation departure"):
        read(table("flight,STD", "A,10:00"))
    assert summary(read(table("flight,STD", "A,10:00"), operation="D")) == [("A", "M", "10:00:00")]


@pytest.mark.parametrize(
    ("header", "cells", "eta"),
    [
        ("downloaded,schedDep,schedArr", "08:00,09:00,10:00", "schedArr"),
        ("esti,sched", "10:04,10:00", "sched"),
        ("landing_airspeed,touchdown", "1402,10:00", "touchdown"),
        ("timestamp", "10:00", "HEADING"),
        ("duration", "01:20", "HEADING"),
        ("gate_time", "10:00", "gate_time"),
        ("takeoff,x", "08:00,10:00", "HEADING"),
        ("x", "1402", "HEADING"),
    ],
)
def test_a_column_is_recommended_as_the_eta_only_where_it_is_clear(header, cells, eta):
    with pytest.raises(InputError, match=f"--columns eta={eta}[ .]"):
        read(table(f"flight,{header}", f"A,{cells}"))


@pytest.mark.parametrize(
    ("header", "rows", "advice"),
    [
        ("flight,eta,to", ["A,5,Y", "B,6,Z"], "add --operation departure ("),
        (
            "flight,eta,from,to",
            ["A,5,X,Z", "B,6,Y,W", "C,7,V,W"],
            "--where to=W (keeps 2 of 3 flights)",
        ),
        ("flight,eta,op,from", ["A,5,D,X", "B,6,D,Y", "C,6,A,Y"], "--where from=X (keeps 1 of 3"),
        ("flight,eta,op,arr_airport", ["A,5,A,X", "B,6,A,Y"], "--where arr_airport=X"),
        ("flight,eta,x", ["A,5,A", "B,6,D"], "add --columns operation=x ("),
        ("flight,eta,pv", ["A,10:00,2031-04-02", "B,10:00,2031-04-03"], "--columns date=pv ("),
        ("flight,eta,date", ["A,5,2031-04-02", "B,5,2031-04-03"], "--where date=2031-04-02 ("),
        ("flight,time,sched", ["A,08:00,10:00"], "add --columns eta=sched ("),
        ("flight,eta,tipoVuelo", ["A,5,L", "B,6,S"], "add --columns operation=tipoVuelo and"),
        ("flight,eta,leg_status", ["A,5,A", "B,6,C"], "not understood: 'A', 'C'"),
        ("flight,eta,status,remark", ["A,5,Peruttu,", "B,6,,new gate"], "understood: 'Peruttu'"),
        ("flight,eta,airport", ["A,5,X", "B,6,Y"], "fine if they are the flights' other airports"),
        ("flight,eta,apt", [f"F{n},{n},Q{max(n, 7)}" for n in range(21)], "--where apt=Q7"),
        ("flight,eta,Art", ["A,5,Landung", "B,6,Start"], "add --columns operation=Art and"),
        ("flight,eta,leg", ["A,5,IN", "B,6,OUT"], "add --columns operation=leg and"),
        ("flight,eta,status", ["A,5,Departed", "B,6,Boarding"], "add --operation departure ("),
        ("flight,eta,status", ["A,5,Flight removed"], "not understood: 'Flight removed'"),
        ("flight,eta,cancelled", ["A,5,ja", "B,6,nein"], 'add --where "cancelled!=ja"'),
        ("flight,eta,CancelCode", ["A,5,B", "B,6,"], 'add --where "CancelCode!=B"'),
        ("flight,eta,isCodeshare", ["A,5,false", "B,5,true"], 'add --where "isCodeshare!=true"'),
        ("flight,eta,x", ["A,9:00,2031-04-02T00:00Z", "B,9:00,2031-04-03T00:00Z"], "date=x ("),
        ("flight,eta,station", ["A,5,QQA", "B,6,QQB"], "--where station=QQA"),
        ("flight,eta,ata", ["A,10:00,10:02", "B,11:00,"], 'add --where "ata!="'),
        ("eta,nr", ["5,QA1", "6,QA2"], "--columns flight=nr (renames"),
    ],
)
def test_an_unused_column_that_would_change_the_problem_is_noted(header, rows, advice):
    assert advice in notes(table(header, *rows))


def test_no_filter_is_offered_on_the_other_airports_of_a_board():
    rows = [f"F{n},{n},Town {n}" for n in range(13)]
    assert "--where" not in notes(table("flight,eta,airport", *rows))


def test_a_date_under_an_unknown_heading():
    rows = ["A,10:00,2031-04-02", "A,10:00,2031-04-03"]
    assert etas(read(table("flight,eta,service_date", *rows))) == [0, 86400]
    with pytest.raises(InputError, match="on two days, add --columns date=pv"):
        read(table("flight,eta,pv", *rows))
    assert etas(read(table("flight,eta,download date", *rows))) == [0]


def test_times_of_landing_are_offered_to_a_measurement():
    text = table("flight,eta,ata", "A,10:00,10:03")
    assert "'ata' (10:03) is when the flights landed, add --columns landing=ata" in notes(
        text, reads_landings=True
    )


def test_types_are_found_by_their_cells_but_not_among_gates():
    assert summary(read("flight,eta,gate,kit\nA,0,C17,B77W")) == [("A", "H", 0)]
    assert summary(read("flight,eta,gate\nA,0,C17", unknown="M")) == [("A", "M", 0)]


@pytest.mark.parametrize(
    ("written", "category"),
    [
        *{"77E": "B", "32L": "F", "A32B": "F", "Airbus A350-1000": "D", "A330-900neo": "D"}.items(),
        *{"737 MAX 10": "F", "F70": "F", "ATP": "F", "DHC6": "I", "Dash 8 Q400": "F"}.items(),
    ],
)
def test_the_faas_categories_and_sub_types(written, category):
    assert summary(read(f"flight,type,eta\nA,{written},0", matrix="faa-cwt"))[0][1] == category


def test_the_letters_of_one_scheme_are_not_anothers():
    with pytest.raises(InputError, match="ICAO's categories"):
        read("flight,category\nA,H\nB,M", matrix="faa-cwt", unknown="F")
    with pytest.raises(InputError, match="the FAA's categories"):
        read("flight,cwt\nA,H")
    assert "upper small" in notes("flight,category\nA,H", matrix="faa-cwt")
    assert summary(read("flight,recat,type,eta\nA,D,A320,0", matrix="faa-cwt")) == [("A", "F", 0)]
    assert summary(read("flight,wtc,eta\nA,D,0", matrix="recat-eu")) == [("A", "D", 0)]
    assert summary(read("flight,recat,eta\nA,D,0", matrix="faa-cwt", values="D=F")) == [
        ("A", "F", 0)
    ]


@pytest.mark.parametrize("row", ['flight,type,pax\nA,M,"1,100"', "flight;type;pax\nA;M;1.100"])
def test_passengers_with_a_thousands_mark(row):
    assert read(row).flights[0].passengers == 1100


def test_a_zone_is_not_taken_for_a_range():
    assert etas(read(table("flight,eta", "A,04:00-05:00", "B,10:00-05:00"))) == [0, 21600]
    with pytest.raises(InputError, match="range"):
        read(table("flight,eta", "A,10:30-11:00"))
    with pytest.raises(InputError, match="range"):
        read(table("flight,eta", "A,04:00-14:00"))


def test_eastward_over_the_date_line():
    header = "FL_DATE,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME"
    found = read(table(header, "2024-01-02,GUM,HNL,0700,1820", "2024-01-03,LAX,HNL,0700,1000"))
    assert summary(found)[0][2] == "2024-01-01 18:20:00"


def test_a_time_before_the_change_of_clocks_needs_no_zone():
    found = read(table("flight,eta", "A,00:30+02:00", "B,01:00+02:00", "C,10:00+01:00"))
    found = list_from_data(json.loads(json.dumps(list_data(found))))
    assert found.read_time("01:00") == 1800
    with pytest.raises(InputError, match="several zones"):
        found.read_time("01:01")


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("code-shares.csv", {}, "QA101 QB7101 QC9101 QD202"),
        ("cancelled-codes.csv", {}, "QA3 QA4 QA5"),
        ("numbered-planes.csv", {}, "2 3"),
        ("time-ranges.csv", {}, "A B C"),
        ("icao-letters.csv", {"matrix": "faa-cwt"}, "A B"),
    ],
)
def test_a_recording_of_format_2_keeps_its_rows(name, options, expected):
    text = (CASES / "feeds" / name).read_text("utf-8")
    assert names(read(text, policy=FORMAT_2, **options)) == expected.split()


def test_a_recording_of_format_1_keeps_its_days_first():
    text = "flight,category,eta\nA,M,26-03-31 23:59\nB,M,26-04-01 00:00"
    with pytest.raises(InputError, match="ambiguous"):
        read(text)
    assert etas(read(text, policy=FORMAT_1))[0] > 29 * 365 * 86400


@pytest.mark.parametrize("eta", ["00:30", "30"])
def test_a_recording_of_format_1_needs_every_eta_or_none(eta):
    with pytest.raises(InputError, match=r"Row 3, column 'eta': The cell is empty"):
        read(f"flight,category,eta\nA,M,{eta}\nB,M,", policy=FORMAT_1)
    assert etas(read("flight,category,eta\nA,M,", policy=FORMAT_1)) == [None]


def test_a_recording_of_format_2_assumes_icao_only_for_the_categories_that_it_knew():
    with pytest.raises(InputError, match="icao has no category named 'M dep'"):
        read("flight,category\nA,M dep", matrix=None, unknown="M", policy=FORMAT_2)


def test_a_recording_of_format_2_knows_no_nested_keys():
    assert etas(read(table("flight,times.eta", "A,5"))) == [5]
    with pytest.raises(InputError, match="no column 'eta'"):
        read(table("flight,times.eta", "A,10:00"), policy=FORMAT_2)


def test_a_recording_of_format_2_keeps_its_types():
    found = read("flight,type\nA,A35K\nB,78P", matrix="faa-cwt", unknown="I", policy=FORMAT_2)
    assert [flight.category for flight in found.flights] == [2, 9]
