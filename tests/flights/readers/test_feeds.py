"""Small lists in the shapes of real downloads, from the command line to their landings."""

import shlex

import pytest

from tests.flights.readers.reading import CASES
from tests.running import asp, asp_json, refusal

SPANISH = "operation-words.csv --columns 'operation=Tipo de Movimiento'"
FAA = "--matrix faa-cwt --mps 0"


def line(case):
    name, _, options = case.partition(" ")
    return f"schedule {shlex.quote(str(CASES / 'feeds' / name))} {options}"


def landed(command):
    """Each flight with its time, and the notes."""
    status, out, err = asp(f"{command} --format csv")
    assert status == 0, err
    rows = [row.split(",") for row in out.splitlines()[1:]]
    return ", ".join(f"{row[0]} {row[3]}" for row in rows), err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "landings", "said"),
    [
        (
            "code-shares.csv",
            "QA101 2031-04-02T06:00:00+02:00, QD202 2031-04-02T06:03:00+02:00",
            "Read 4 rows: 2 flights. Left out 2 code shares",
        ),
        (
            "board-shares.csv --unknown M",
            "QA1 12:25:00, QB71 12:26:20, QC2 12:30:00",
            "--same time,from (",
        ),
        ("board-shares.csv --unknown M --same time,from", "QA1 12:25:00, QC2 12:30:00", "'QB71'"),
        ("repeated-snapshots.csv --columns eta=sched", "QA 11 2031-04-02T09:00:00+0200", "1 train"),
        ("cancelled-state.csv", "QA2 2031-04-02T08:00:00+02:00", "1 cancelled flight ('QA1')"),
        ("cancelled-codes.csv", "QA5 08:00:00", "1 diverted flight ('QA4')"),
        (
            "cancelled-no-actual.csv --unknown M",
            "11 07:45:00, 22 07:46:20, 33 08:15:00",
            '--where "dep_time!="',
        ),
        (
            "cancelled-no-actual.csv --unknown M --where dep_time!= --columns eta=sched_dep_time",
            "22 06:00:00, 33 06:30:00",
            "as eta (HHMM)",
        ),
        ("departure-at-far-end.csv", "QA2 10:00:00, QA1 10:01:00", "as departure"),
        ("date-heading.csv", "QA1 2025-03-13 10:00:00, QA2 2025-03-14 10:00:00", "as date"),
        ("late-past-midnight.csv", "QA1 2025-03-14 00:20:00, QA2 2025-03-14 00:21:20", "scheduled"),
        ("many-airports.csv --where airport=QQAA", "QA1 2025-03-13 10:00:00+00:00", "2 rows by"),
        (
            "departures-board.csv --operation departure",
            "QA1 10:00:00, QA2 10:01:00, QA3 10:02:00",
            "eta (clock times)",
        ),
        ("operation-as-type.csv --unknown M", "QA1 10:00:00, QA2 10:01:00", "'type' as operation"),
        (f"{SPANISH} --values Aterrizaje=A,Despegue=D", "QA2 10:00:00, QA1 10:01:00", "operation"),
        ("minute-of-day.csv", "QA1 30, QA2 110, QA3 1400", "as eta (seconds; --times"),
        ("no-passengers.csv", "QA2 0, QA1 74", "Counted 'QA1' as 1."),
        ("no-passengers.csv --passengers 9,300,9,9", "QA1 0, QA2 148", "Counted 'QA1' as 300."),
        (
            "airline-subtypes.csv --mps 0",
            "QA1 10:00:00, QA2 10:02:28, QA3 10:10:00, QA4 10:12:28",
            "icao",
        ),
        (f"faa-types.csv {FAA}", "A 0, B 221, C 1000, D 1091", "type"),
        (f"type-by-name.csv {FAA}", "A 0, B 221", "type"),
        ("faa-large.csv --mps 0 --values L=M,S=L", "A 0, B 148, C 228", "or status 'S'"),
        ("wrapped.json --mps 0", "QA1 2031-04-02T10:00:00Z, QA2 2031-04-02T10:02:28Z", "iata"),
        ("comment-as-header.txt --unknown M", "1 50, 2 110", "OR-Library"),
        ("numbered-planes.csv --matrix '0,10;10,0'", "2 100, 1 110", "'Plane' as flight"),
        ("minutes.csv --matrix 3", "QA1 600, QA2 660", "the matrix and the costs stay in seconds"),
        (
            "clock-change.csv --closed 2026-10-25T10:00+01:00..2026-10-25T10:30+01:00",
            "A 2026-10-25 01:00:00+02:00, B 2026-10-25 11:30:00+02:00",
            "dates and times",
        ),
        (
            "inner-times.json --columns eta=stops.2.scheduled",
            "QX1 2031-04-02T06:00:00, QX2 2031-04-02T09:00:00, QX3 2031-04-02T14:00:00",
            "'stops.2.scheduled' as eta",
        ),
        ("nested-status.json --operation departure", "QX1 10:00:00, QX3 10:01:00", "1 cancelled"),
        ("main-flight.json", "QXA1 10:00:00, PRV5 10:01:20", "2 code shares"),
        ("marketing.csv", "QX1 10:00:00, QX2 10:01:20", "1 code share ('ZY71')"),
        (
            "look-alikes.csv --unknown M",
            "QX1 12:25:00, ZY71 12:26:20, VW9 12:27:40, QX2 12:29:00, QX3 12:40:00",
            "--same Time,Port (keeps 3 of 5 flights)",
        ),
        (
            "look-alikes.csv --unknown M --same Time,Port",
            "QX1 12:25:00, QX2 12:26:20, QX3 12:40:00",
            "2 rows by --same",
        ),
        (
            "estimate-ignored.csv",
            "QX2 10:02:00, QX3 10:10:00, QX1 10:45:00",
            "'estimatedTime' as eta",
        ),
        (
            "some-estimates.csv",
            "QX1 10:00:00, QX2 10:01:20, QX3 10:20:00",
            "--columns eta=estimated,eta=scheduled (changes the eta of 1 of 3 flights)",
        ),
        (
            "some-estimates.csv --columns eta=estimated,eta=scheduled",
            "QX2 10:00:00, QX3 10:20:00, QX1 10:45:00",
            "'scheduled' as fallback eta",
        ),
        (
            "date-unused.csv",
            "QX1 2031-04-02 00:10:00, QX2 2031-04-02 09:00:00, QX3 2031-04-02 16:00:00, "
            "QX4 2031-04-02 23:00:00",
            "'scheduledDatetime' as eta",
        ),
        (
            "both-ways.csv",
            "QX2 10:00:00, QX3 10:01:00, QX1 10:02:00, QX4 10:20:00",
            "2 departures and 2 arrivals",
        ),
        ("westbound.csv --unknown M", "2 2024-01-01 23:58:00, 1 2024-01-01 23:59:20", "another"),
        ("date-line.csv --unknown M", "117 2024-01-02 09:40:00, 201 2024-01-02 18:40:00", "next"),
    ],
)  # fmt: skip
def test_the_right_landings(case, landings, said):
    found, notes = landed(line(case))
    assert found == landings
    assert said in notes


@pytest.mark.parametrize(
    ("case", "offered", "withheld"),
    [
        ("many-airports.csv", "--where airport=QQAA (keeps 1 of 3 flights).", "--operation"),
        ("departures-board.csv", "--operation departure", "--where dest="),
        ("operation-words.csv", '--columns "operation=Tipo de Movimiento" and', "--where"),
        ("far-airport.csv", "Not used: 'airportCode'", "--where"),
        ("both-ways.csv", "'ZZZ'", "--where"),
        ("faa-large.csv", "the FAA's large", "--where"),
    ],
)
def test_notes_offer_the_option_that_fixes_the_list(case, offered, withheld):
    notes = landed(line(case))[1]
    assert offered in notes
    assert withheld not in notes


@pytest.mark.parametrize(
    ("case", "said"),
    [
        ("repeated-snapshots.csv", "--columns eta=sched (gives 1 flight)"),
        (SPANISH, "'Aterrizaje', 'Despegue' mean with --values"),
        ("planned-actual.csv", "'Chegada Real' (2025-03-13 10:03:00). Name the time"),
        ("start-stop.csv", "'Stop' (2025-03-13 10:00:00+00:00). Name the time"),
        ("recat-letters.csv --matrix faa-cwt", "RECAT-EU's categories"),
        ("icao-letters.csv --matrix faa-cwt", "Give --matrix icao"),
        ("time-ranges.csv", "'10:00-10:15' looks like a range"),
        ("clock-change.csv --closed 2026-10-25T10:00..2026-10-25T10:30", "several zones"),
        ("inner-times.json", "--columns eta=stops.2.scheduled (gives 3 flights)"),
        ("inner-times.json", "'asp read'"),
        ("latest-news.csv", "add --columns eta=latestTime (gives 3 flights)"),
        ("latest-news.csv", "add --columns latest=- (gives 3 flights)"),
        ("errors.csv", "Row 2, column 'latest': The cell holds the error #REF!"),
    ],
)  # fmt: skip
def test_refusals(case, said):
    assert said in refusal(line(case))


def test_headings_with_dots():
    landings = asp_json(line("dotted-headings.csv"))["landings"]
    operations = [(each["flight"], each["operation"]) for each in landings]
    assert operations == [("QA1", "arrival"), ("QA2", "arrival"), ("QA3", "departure")]


def test_an_or_library_file_may_begin_with_a_comment():
    assert asp_json(line("comment-as-header.txt"))["value"] == 70


def test_json_accounts_for_every_row():
    rows = asp_json(line("repeated-snapshots.csv --columns eta=sched"))["rows"]
    left_out = {"repeated": 2, "cancelled": 1, "train_or_bus": 1}
    assert rows == {"read": 5, "flights": 1, "left_out": left_out}
    assert asp_json(line("date-heading.csv"))["rows"] == {"read": 2, "flights": 2, "left_out": {}}


def test_advice_can_be_added_to_what_was_typed_before():
    found = landed(line("start-stop.csv --columns flight=STAR --columns eta=Stop"))[0]
    assert found == "ALPHA1 2025-03-13 10:00:00+00:00, BRAVO1 2025-03-13 10:05:00+00:00"


def test_a_saved_schedule_keeps_the_meaning_of_nested_keys():
    value = asp_json(line("dotted-headings.csv --output plan.csv"))["value"]
    assert asp_json("evaluate plan.csv")["value"] == value
