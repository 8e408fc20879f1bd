"""Each piece of advice is given where it applies, and nowhere else."""

import pytest

from asp_console import InputError
from asp_console.common.matrix import Matrix
from asp_console.common.parsing.policy import FORMAT_2
from tests.flights.readers.reading import notes, read

DAYS = "2031-04-02", "2031-04-03"
TOWNS = " / ".join(f"{n},Q{n}" for n in range(13))
ROUTES = " / ".join(f"{n},Q{n % 13},Town {n % 5}" for n in range(26))
LEAVING = {"operation": "D"}
MEASURED = {"reads_landings": True}


def advice_on(lines, **options):
    """A slash ends a line."""
    return notes(lines.replace(" / ", "\n"), **{"unknown": "1", **options})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lines", "options", "advice"),
    [
        ("ETA,,late cost / 5,x,1", {}, "), late cost (per second). Flights are named by their"),
        ("ETA / 5", {}, "Columns used: eta ("),
        ("dest / X", {}, "Columns used: none."),
        ("id,nr / 1,QA1 / 2,QA2 / 3,A320", {}, "--columns flight=nr (renames"),
        ("eta,runway / 5,27R 09", {}, "--runways 09,27R."),
        (f"eta,date / 5,{DAYS[0]} / 6,{DAYS[1]}", {}, "Not used: 'date'."),
        ("eta,movement kind / 5,X / 6,Y", {}, 'operation=movement kind" and --values'),
        ("eta,x / 5,A. / 6,Y", {}, "--columns operation=x and --values"),
        ("eta,to / 5,X / 6,Y", {}, "departures). If they land there, pick one in 'to' with"),
        ("eta,to / 5,X / 6,X / 7,Y", {}, "--where to=X (keeps 2 of 3 flights)"),
        ("eta,to / 5,X / 6,Y", {"operation": "A"}, "as if at one. To pick one, add --where to=X"),
        ("eta,from,to / 5,V,X / 6,W,Y", {}, "--where to=X (keeps 1 of 2 flights)"),
        (f"eta,airport / {TOWNS.rpartition(' / ')[0]}", {}, "has 12 airports"),
        (f"eta,airport,from / {ROUTES}", {}, "13 airports, but the flights are scheduled as if"),
        ("op,arrival,takeoff / D,10:00,08:00 / A,11:00,09:00", {}, "departure=takeoff (changes"),
        ("eta,x actual / 10:00,10:02", MEASURED, '--columns "landing=x actual"'),
        ("eta,actual x / 10:00,10:02", MEASURED, '--columns "landing=actual x"'),
        ("eta,Wheels On / 10:00,10:02", MEASURED, '--columns "landing=Wheels On"'),
        ("eta,ata,atd / 10:00,, / 11:00,11:02,09:00", {}, "Column 'atd' is empty for 1 flight"),
        ("eta,status / 5,10:02 Odd", {}, "not understood: 'Odd'."),
        ("eta,remarks / 5,Odd / 6,Landed", {}, "not understood: 'Odd'."),
        ("eta,cancel code / 1,A / 2,B / 3,C / 4,D / 5,E / 6,", {}, '--where "cancel code!=E"'),
        ("flight,eta,fetched,x / A,9000,1, / A,9060,2,", {}, "within an hour, such as 'A'"),
        ("flight,eta,from,reg / A,5,X, / B,5,X,", {}, "--same eta,from ("),
        ("flight,eta,from,reg / A,5,X,R / B,5,X,R / C,6,X, / D,6,X,", {}, "--same eta,from ("),
        ("flight,eta,sta,from / A,5,4,X / B,5,4,X", {}, "--same sta,from ("),
        ("flight,eta,from,reg / A,5,X,R / B,5,X,R / C,5,Y,R", {}, "--same eta,reg,from ("),
        ("flight,eta,from,fetched / A,5,X,08:00 / B,5,X,09:00", {}, "--same eta,from ("),
        ("category / M", {"values": "ZQ1=H,m=H"}, "operation or status 'ZQ1'."),
        ("eta / 5", {}, "Counted 1 flight of unknown type as J."),
        ("category / Odd", {}, "Counted 1 flight of unknown type as J ('Odd')."),
        ("category,type / Odd,ZQ1", {}, "unknown type as J ('ZQ1')."),
        ("weightclass / L / H", {}, "If it is the FAA's large"),
        ("category,type / H,A320", {}, "by type A320 is M, not H (row 2)."),
        ("category,type / H,A318 / H,A319 / H,A320 / H,A321 / H,B737", {}, "(row 6)."),
        ("category,type / H,A318 / H,A319 / H,A320 / H,A321 / H,B737 / H,B738", {}, "; and more."),
    ],
)
def test_advice_that_is_given(lines, options, advice):
    assert advice in advice_on(lines, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lines", "options", "advice"),
    [
        ("flight,nr / A,QA1", {}, "names the"),
        ("eta,nr / 5,QA1 / 6,QA1", {}, "names the"),
        ("eta,nr / 5,QA1 / 6,other", {}, "names the"),
        (f"eta,date / 5,{DAYS[0]}", {}, "several dates"),
        (f"eta,date / 0,{DAYS[0]} / 86400,{DAYS[1]}", {}, "several dates"),
        (f"eta,x / 10:00,{DAYS[0]} / 11:00,{DAYS[1]}", {"columns": "date=-"}, "several dates"),
        ("eta,op / 5,A", {}, "does nothing"),
        ("eta,status / 5,Boarding", LEAVING, "boarding"),
        ("eta,status,op / 5,Boarding,D", {}, "boarding"),
        ("eta,status / 5,Boarding / 6,Landed", {}, "boarding"),
        ("eta,status,to / 5,Boarding,X", {}, "boarding"),
        ("eta,x / 5,A / 6,a", {}, "tells arrivals"),
        ("eta,x / 5,L / 6,S", {}, "tells arrivals"),
        ("eta,movement kind / 5,X", {}, "tells arrivals"),
        ("eta,to / 5,X / 6,", {}, "airports"),
        ("eta,from,to / 5,V,X / 6,V,Y", {}, "If not"),
        ("eta,dest no,to x / 5,1,1 / 6,2,2", {}, "airports"),
        ("eta,dest id / 5,1 / 6,2", {}, "airports"),
        ("eta,takeoff / 10:00,08:00", {}, "departure="),
        ("eta,op / 10:00,D", {}, "departure="),
        ("time,takeoff / 10:00,08:00", LEAVING, "departure="),
        ("eta,std / 10:00,08:00", LEAVING, "departure="),
        ("eta,due / 10:00,08:00", {}, "are due"),
        ("time,due / 10:00,08:00", {"columns": "eta=time"}, "are due"),
        ("time,ata / 10:00,10:02", {}, "are due"),
        ("eta,ata / 10:00,10:02", {}, "landed"),
        ("eta,ata / 10:00,10:02", {}, "is empty"),
        ("eta,x,atd / 10:00,10:02,08:00", MEASURED, "landed"),
        ("eta,landing,ata / 10:00,10:01,10:02", MEASURED, "landed"),
        ("eta,ata,atd / 10:00,, / 11:00,11:02,09:00", {}, "Column 'ata'"),
        ("eta,cancelled / 5,ja", {"columns": "cancelled=-"}, "Kept"),
        ("eta,cancel code / 1,A / 2,B / 3,C / 4,D / 5,E / 6,G", {}, "Kept"),
        ("flight,eta,mainFlight,isCodeshare / QB9,5,QA1,true", {}, "Kept"),
        ("eta,fetched / 5,1 / 65,2", {}, "--same"),
        ("flight,eta,x / A,5,1 / A,65,2", {}, "--same"),
        ("flight,eta,fetched / A,5,1 / B,65,2", {}, "--same"),
        ("flight,eta,from,x / A,5,X,1 / B,5,X,2", {"same": "x"}, "--same"),
        ("flight,from / A,X / B,X", {}, "--same"),
        ("flight,eta,x / A,5,QQB / B,5,QQB", {}, "--same"),
        ("flight,eta,airline x / A,5,QQB / B,5,QQB / C,6,QQC", {}, "--same"),
        ("flight,eta,from,x / A,5,X,QQB / B,5,X,QQC", {}, "eta,x"),
        ("category,type / M dep,A320", {}, "by type"),
        ("type / H", {}, "wake category"),
        ("type / A / B", {"matrix": "recat-eu"}, "wake category"),
        ("weightclass / H", {}, "large"),
        ("weightclass / L / M", {}, "large"),
        ("category / L", {}, "large"),
        ("weightclass / L", {"matrix": Matrix(((1, 1),) * 2, ("S", "L"))}, "large"),
        ("category,type / ,A320", {"matrix": "faa-cwt"}, "ICAO"),
        ("cwt / H", {"matrix": "faa-cwt"}, "upper small"),
    ],
)
def test_advice_that_is_withheld(lines, options, advice):
    assert advice not in advice_on(lines, **options)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("type\nD", {"matrix": None}, "icao has no category named 'D'"),
        ("category,type\nM,D\nZQ,", {"matrix": None}, "no category named 'ZQ'. Give"),
        ("category\nM\nZQ", {"matrix": Matrix(((1, 1),) * 2, ("M", "None"))}, "no category 'ZQ'"),
        ("type\nZQ", {"matrix": None}, "No category is known for 1 flight: 'ZQ'. Say what"),
        ("category,type\nZQ,D", {"matrix": None}, "no category named 'ZQ'. Give"),
        ("category,type\n2,A320", {"matrix": None}, "no category named '2'. Give"),
        ("category\n5", {}, "no category '5'"),
        ("category,type\nZQ,A320", {}, "no category 'ZQ'. Use J, H, M, L,"),
        ("category\nZQ", {"matrix": Matrix.of([[1]])}, "Use 1 to 1,"),
        ("type\nZQ", {"matrix": Matrix.of([[1]])}, r"with numbers\.$"),
        ("type\nZQ", {"matrix": "report-b"}, "with B747, "),
        ("type,eta\n,5", {}, r"no type\. Add --unknown M .* as one\.$"),
        ("type,eta\n,5\nZQ,6", {}, "Say what each is"),
        ("type\nZQ", {"matrix": "recat-eu"}, r"as one\.$"),
        ("type\nZQ\nHeavy", {"matrix": "recat-eu"}, "need --matrix icao"),
        ("type\nJ", {"matrix": Matrix(((1,),), ("H",))}, r"--unknown H .* as one\.$"),
        (
            "type\nH\nM",
            {"matrix": "faa-cwt"},
            "has ICAO's categories, and 'H' means something else",
        ),
        ("wtc\nH", {"matrix": "faa-cwt"}, "has ICAO's categories"),
        ("cwt\nH\nM", {"matrix": "faa-cwt"}, "has ICAO's categories"),
        ("category\nM", {"matrix": "faa-cwt"}, "The matrix has no category 'M'"),
    ],
)
def test_a_category_that_is_refused(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "categories"),
    [
        ("category\ncat-h", {}, [2]),
        ("type,eta\nC-172,4\nB 77W,5\njet (b738),6\n(x) B77W G-ABCD,7", {}, [4, 2, 3, 2]),
        ("category\nH\nB", {"matrix": "faa-cwt"}, [8, 2]),
        ("category,type\n,A320", {"matrix": "faa-cwt"}, [6]),
        ("recat\nD\nG", {"matrix": "faa-cwt"}, [4, 7]),
        ("recat\nD", {"matrix": "faa-cwt", "values": "X=F"}, [4]),
        ("recat\nD", {"matrix": "faa-cwt", "values_from_files": {"X": "F"}}, [4]),
        ("recat,type\nD,A320", {"matrix": "faa-cwt", "policy": FORMAT_2}, [4]),
        ("category,type\nM,D", {"matrix": None}, [3]),
        ("cwt,type\nH,A320", {"matrix": "faa-cwt", "values": "X=F"}, [8]),
        ("wtc\nH", {"matrix": Matrix(((1, 1),) * 2, ("X", "H"))}, [2]),
        ("type\nA320", {"matrix": Matrix(((1, 1),) * 2, ("M", "M dep"))}, [1]),
        ("type\nA388", {"matrix": Matrix(((1, 1),) * 2, ("A", "B")), "unknown": "B"}, [2]),
    ],
)
def test_a_category_that_is_understood(text, options, categories):
    assert [flight.category for flight in read(text, **options).flights] == categories
