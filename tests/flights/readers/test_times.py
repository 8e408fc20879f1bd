import pytest

from asp_console import InputError
from asp_console.common.parsing.policy import FORMAT_1
from tests.flights.readers.reading import etas, read


def timed(*cells, notes=None, heading="eta", **options):
    """One flight per cell, which holds its eta and perhaps, after bars, its latest and earliest."""
    rows = (f"F{n}|H|{cell}" for n, cell in enumerate(cells))
    header = f"flight|category|{heading}|latest|earliest" if heading == "eta" else None
    return read("\n".join([header or f"flight|category|{heading}", *rows]), notes, **options)


@pytest.mark.parametrize(
    ("cells", "seconds", "label"),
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
        (["13/01/24 23:59", "14/01/24 0:01"], [0, 120], "14/01/24 00:01:00"),
        (["01-12-2023 23:59", "01/13/2023 0:01"], [0, 120], "01-13-2023 00:01:00"),
        (["2026-03-01 23:59", "2026-03-02"], [0, 60], "2026-03-02 00:01:00"),
        (["0830", "1005"], [0, 5700], "08:32:00"),
        (["083000", "083105"], [0, 65], "08:32:00"),
        (["2359Z", "0001Z"], [0, 120], "00:01:00Z"),
        (["10h30", "10h31"], [0, 60], "10:32:00"),
        (["20260228T2359", "20260301T000100"], [0, 120], "2026-03-01T00:01:00"),
        (["31 May 2024 23:59", "1 June 2024 0:01"], [0, 120], "01 Jun 2024 00:01:00"),
        (["Sept 30, 2024 11:59 PM", "Oct 1st, 2024 12:01 AM"], [0, 120], "Oct 01, 2024 00:01:00"),
        (["31-Dec-24 23:59", "01-JAN-25 00:01"], [0, 120], "01-Jan-25 00:01:00"),
        (["Tue, 7 May 2024 10:00:00 GMT"], [0], "07 May 2024 10:02:00 GMT"),
        (["Wed May  1 10:00:00 2024"], [0], "May 01 2024 10:02:00"),
        (["01MAY24 2359", "02MAY24 0001"], [0, 120], "02May24 00:01:00"),
        (["23:59 Feb 29", "00:01 Mar 1"], [0, 120], "Mar 01 00:01:00"),
        (["Mon 12:01AM PDT", "Sun 11:59PM PDT"], [120, 0], "Mon 00:01:00 PDT"),
        (["Sun 1:59a EDT", "Sun 1:01a EST"], [0, 120], "Sun 02:01:00 EDT"),
        (["1:00 PDT", "2:00 PDT"], [0, 3600], "01:02:00 PDT"),
        (["10:00 AST", "12:00 AST"], [0, 7200], "10:02:00 AST"),
        (["10:00", "10:05 (+1)"], [0, 86700], "10:02:00"),
        (["Landed 10:00", "Estimated 10:20"], [0, 1200], "10:02:00"),
        (["46082.999306", "46083"], [0, 60], "2026-03-02 00:01:00"),
        (["0.416667", "0.417361"], [0, 60], "10:02:00"),
    ],
)
def test_times_count_from_the_first_eta_and_go_out_as_they_came(cells, seconds, label):
    found = timed(*cells)
    assert etas(found)[:2] == seconds
    assert found.label(120) == label
    assert found.read_time(label, near=0) == 120


@pytest.mark.parametrize(
    ("heading", "times", "cells", "seconds", "label"),
    [
        ("eta", None, ["855", "905"], [855, 905], None),
        ("eta", None, ["1714557600"], [1714557600], None),
        ("eta", "seconds", ["0830"], [830], None),
        ("eta", "minutes", ["2", "2.5"], [120, 150], None),
        ("eta (min)", None, ["2"], [120], None),
        ("eta", "hhmm", ["5", "855.0", "9.05"], [0, 31800, 32400], "00:05:00"),
        ("ETA (HHMM)", None, ["855", "905"], [0, 600], "08:55:00"),
        ("eta", "unix", ["1714557600", "1714557660"], [0, 60], "2024-05-01 10:00:00Z"),
        ("lastSeen", None, ["1714557600.0", "1714557660000"], [0, 60], "2024-05-01 10:00:00Z"),
        ("eta", "days", ["45413.5", "45413.75"], [0, 21600], "2024-05-01 12:00:00"),
        ("eta", "days", ["0.75", "1.25"], [0, 43200], "18:00:00"),
        ("eta", "ymd", ["01/02/2026 8:00", "02/02/2026 8:00"], [0, 86400], "01/02/2026 08:00:00"),
        ("eta", "ymd", ["02/01 8:00", "02/02 8:00"], [0, 86400], "02/01 08:00:00"),
        ("CRS_ARR_TIME", None, ["855", "905"], [0, 600], "08:55:00"),
        ("eta", "days", ["2"], [0], "1900-01-01 00:00:00"),
        ("eta", "hhmm", ["83015"], [0], "08:30:15"),
        ("eta", "unix", ["100000000000"], [0], "1973-03-03 09:46:40Z"),
        ("eta", None, [str(10**18)], [10**18], None),
        ("eta", "ymd", ["202405011000"], [0], "2024-05-01T10:00:00"),
        ("eta", "mdy", ["1/2/2026 8:00", "2/2/2026 8:00"], [0, 31 * 86400], "01/02/2026 08:00:00"),
        ("eta", "dmy", ["1/2/2026 8:00", "2/2/2026 8:00"], [0, 86400], "01/02/2026 08:00:00"),
    ],
)
def test_a_heading_or_an_option_resolves_an_ambiguity(heading, times, cells, seconds, label):
    found = timed(*cells, heading=heading, times=times)
    assert (etas(found), found.label and found.label(0)) == (seconds, label)


def test_a_deadline_may_lie_past_midnight():
    assert timed("23:50|00:10").flights[0].latest == 1200


def test_time_0_is_the_first_earliest():
    found = timed("00:05||23:55", "00:02")
    assert [(f.earliest, f.eta) for f in found.flights] == [(0, 600), (None, 420)]
    assert found.label(0) == "23:55:00"


def test_a_column_of_dates_places_the_clock_times():
    text = "date,flight,cat,eta,latest\n2026-03-02,A,H,08:00,\n2026-03-01,B,H,23:50,00:10"
    found = read(text)
    assert [(flight.eta, flight.latest) for flight in found.flights] == [(29400, None), (0, 1200)]
    assert found.label(900) == "2026-03-02 00:05:00"
    assert read(text.replace("03-02", "03-01").replace("08:00", "00:05")).flights[0].eta == 900
    assert etas(read("day,id,cat,eta\nMon,A,H,8:00\nTue,B,H,8:00")) == [0, 86400]
    both = "date,id,cat,eta\n1/2/26,A,H,800\n2/2/26,B,H,800"
    assert etas(read(both, times="hhmm,dmy")) == [0, 86400]


@pytest.mark.parametrize(
    ("cells", "options", "text", "seconds"),
    [
        (["12:10", "12:15"], {}, "12:00", -600),
        (["23:50", "00:10"], {}, "00:30", 2400),
        (["23:50", "00:10"], {}, "24:30", 2400),
        (["1455"], {"times": "hhmm"}, "1500", 300),
        (["1455"], {"times": "hhmm"}, "15:00", 300),
        (["2026-03-01T10:00+01:00"], {}, "10:05", 300),
        (["2026-03-01T10:00+01:00"], {}, "2026-03-02T09:00Z", 86400),
        (["31.03.2026 10:00"], {}, "01.04.2026 10:00", 86400),
        (["1714557600"], {"times": "unix"}, "1714557660", 60),
        (["5"], {"times": "minutes"}, "7", 420),
        (["5"], {}, "7", 7),
        (["5"], {}, "1200", 1200),
        (["5"], {}, "7.2", 8),
        (["12:10"], {}, "12:10:00.2", 1),
        (["1:00", "2:00"], {}, "24:00", 82800),
        (["2026-03-01 01:00+02:00"], {}, "25:00", 86400),
        (["10:00", "20:00"], {}, "2:59", 61140),
        (["10:00", "20:00"], {}, "3:00", -25200),
        (["2026-03-01 10:00", "2026-03-02 10:00"], {}, "12:00", 7200),
        (["24-05-01 10:00", "24-05-02 10:00"], {"times": "ymd"}, "24-05-03 10:00", 172800),
    ],
)
def test_a_further_time_is_read_like_the_lists(cells, options, text, seconds):
    assert timed(*cells, **options).read_time(text) == seconds


@pytest.mark.parametrize(
    ("cells", "text", "message"),
    [
        (["5"], "12:00", "plain numbers"),
        (["12:10"], "600", "as in 12:10:00"),
        (["12:10"], "2026-03-01 12:00", "not a time like"),
        (["2026-03-01 10:00", "2026-03-03 10:00"], "12:00", "its date, as in 2026-03-01 10:00:00"),
        (["12:10Z"], "12:00 IST", "zone"),
        (["12:10"], "12:00Z", "zone"),
        (["2026-03-01 10:00"], "Mon 12:00", "not a date like the list's"),
    ],
)
def test_a_further_time_that_does_not_fit_is_refused(cells, text, message):
    with pytest.raises(InputError, match=message):
        timed(*cells).read_time(text)


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        (["1358", "1405"], "1358 are read as seconds"),
        (["8.30", "8.35"], "8.30 are read as seconds"),
        (["1714557600"], "--times unix"),
        (["0830"], "read as clock times"),
        (["46082.998611"], "counts of days"),
        (["13:00|1:30"], "row 2, the deadline 1:30 is taken to be on the next day"),
        (["00:30", "06:00", "11:00", "16:00", "21:00"], "from 06:00 over midnight to 00:30"),
        (["1.2|9.8"], "Rounded 2 times"),
    ],
)
def test_guesses_and_likely_mistakes_are_pointed_out(cells, note):
    notes = []
    timed(*cells, notes=notes)
    assert note in notes[0]


def test_fractions_round_inwards():
    flight = timed("1.2|9.8|0.5").flights[0]
    assert (flight.earliest, flight.eta, flight.latest) == (1, 2, 9)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1", "08:00"], "Row 2, column 'eta': '1' is not a time like"),
        (["0830", "0875"], "Row 3, column 'eta': '0875' is not a clock time.*--times seconds"),
        (["8:75"], "is not a time"),
        (["-5"], "between 0"),
        (["1,200"], "ambiguous"),
        (["08:00|07:50"], "Row 2, column 'latest'.* before the flight's eta"),
        (["100|99"], "Row 2, column 'latest'.* before the flight's eta"),
        (["|08:00"], "needs an eta"),
        (["2026-02-30T08:00"], "'eta': '2026-02-30' is not a valid date"),
        (["1/2/2026 8:00", "2/2/2026 8:00"], "--times dmy or --times mdy"),
        (["2026-02-01T08:00Z", "2026-02-01T08:00"], "in one way"),
        (["Mon 8:00", "6 May 8:00"], "Write dates alike"),
        (["8:00 IST", "8:00 GMT"], "'IST' is not a known one"),
        (["0830", "4800"], "'4800' is not a clock time"),
        (["0830", "0860"], "'0860' is not a clock time"),
        (["083000", "083060"], "'083060' is not a clock time"),
        (["\u0663"], "is not a time"),
        (["9" * 19], "between 0"),
        (["5", "soon s"], "'soon s' is not a time"),
        (["8:00|soon"], r"in one way\.$"),
        (["13/1 8:00", "32/1 8:00"], r"'eta': '32/1' is not a valid date\. Write"),
        (["1/2/3 8:00 2024"], "not a valid date"),
        (["001/13/2024 8:00"], "not a valid date"),
        (["13:00 PM"], "no such hour"),
        (["8:00", "2026-03-01"], "'2026-03-01' is not a time like"),
        (["8:00", "2026-03-01 8:00"], "in one way"),
        (["2026-03-01 8:00Z", "2026-03-02"], "in one way"),
        (["2026-03-01 8:00", "soon"], "'soon' is not a time like"),
        (["2026-01-02 8:00", "03/04/2026 8:00"], "is ambiguous"),
        (["13/1/2026 8:00", "32/1/2026 8:00"], "'32/1/2026' is not a valid date"),
    ],
)
def test_bad_times_are_refused_with_their_place(cells, message):
    with pytest.raises(InputError, match=message):
        timed(*cells)


@pytest.mark.parametrize(
    ("heading", "cells", "note"),
    [
        ("eta", ["1358", "14055"], None),
        ("latest", ["1358"], None),
        ("eta", ["1714557600", "5"], None),
        ("lastseen", ["1714557600", "5"], None),
        ("eta", ["202405011000"], "add --times ymd"),
        ("lastseen", ["202405011000"], "read as clock times"),
        ("lastseen", ["202405011000", "5"], None),
        ("eta", ["45413", "45413.5"], "add --times days"),
        ("eta", ["45413", "45414"], None),
        ("eta", ["45413.5", "15413.5"], None),
        ("eta", ["011000Z"], "read as hours, minutes and seconds"),
        ("eta", ["011000Z", "015900Z"], None),
        # Long fractions are days if they span under a week, or are whole minutes of likely dates.
        ("eta", ["5.416667", "12.416666"], "counts of days"),
        ("eta", ["5.416667", "12.416667"], None),
        ("eta", ["5.0010", "5.0020"], None),
        ("eta", ["45413.416667", "45443.416667"], "counts of days"),
        ("eta", ["45413.416667", "45443.416767"], "add --times days"),
        ("eta", ["45413.416667", "5.416667"], None),
    ],
)
def test_a_guess_about_bare_numbers_needs_all_of_them(heading, cells, note):
    notes = []
    timed(*cells, heading=heading, notes=notes)
    guesses = [each for each in notes if each.startswith("Times such as")]
    assert [note in each for each in guesses] == ([True] if note else [])


def test_a_column_may_have_its_own_unit_unless_an_option_gives_one():
    text = "flight,category,eta,latest (min)\nA,H,30,40"
    assert read(text).flights[0].latest == 2400
    assert read(text, times="seconds").flights[0].latest == 40
    with pytest.raises(InputError, match=r"Row 2, column 'eta \(ms\)': Milliseconds"):
        timed("5", "7", heading="eta (ms)")


@pytest.mark.parametrize(
    ("cell", "heading", "times", "unit"),
    [
        ("5", "lastseen", None, "(seconds; --times changes that)"),
        ("5", "lastseen", "seconds", "(seconds)"),
        ("5", "lastseen (min)", None, "(minutes; the matrix and the costs stay in seconds)"),
        ("8:00", "lastseen", None, "(clock times)"),
        ("2026-03-01 8:00", "lastseen", None, "(dates and times)"),
    ],
)
def test_the_note_on_columns_gives_the_unit(cell, heading, times, unit):
    notes = []
    timed(cell, heading=heading, times=times, notes=notes)
    assert unit in "\n".join(notes)


def test_a_duration_brings_its_unit_and_counts_from_one_start():
    assert etas(timed("830 s", "2", times="minutes")) == [830, 120]
    text = "date,flight,category,lastseen\n2026-03-01,A,H,5 s\n2026-03-01,B,H,7 s"
    assert etas(read(text)) == [5, 7]
    assert etas(timed("5 s", "0830")) == [5, 830]
    with pytest.raises(InputError, match="column 'date' has several dates"):
        read(text.replace("01,B", "02,B"))


def test_a_deadline_may_be_the_eta_and_in_format_1_before_it():
    assert timed("0|0").flights[0].latest == 0
    assert timed("100|0", policy=FORMAT_1).flights[0].latest == 0


def test_landings_have_the_unit_of_their_heading_or_of_the_list():
    text = "flight,category,eta (min),landing\nA,H,1,2"
    assert read(text, reads_landings=True).landings == [120]
    text = "flight,category,eta,landing (min)\nA,H,1,2"
    assert read(text, reads_landings=True).landings == [120]


def test_words_among_long_fractions_are_no_counts_of_days():
    with pytest.raises(InputError, match=r"'soon' is not a time\. Write seconds"):
        timed("0.416667", "soon")


def test_times_go_out_from_the_first_day_of_the_calendar_to_its_last():
    assert timed("0001-01-01 10:00").label(0).endswith("1-01-01 10:00:00")
    label = timed("9999-12-31 23:59").label
    assert label(59) == "9999-12-31 23:59:59"
    with pytest.raises(InputError, match="after the year 9999"):
        label(60)


def test_an_option_may_rule_out_every_time():
    with pytest.raises(InputError, match="leave out --times"):
        timed("at 5", times="hhmm")


def test_a_nested_key_is_no_heading_for_seconds():
    found = read("leg.number,leg.aircraft.code,leg.time.scheduled\nQA1,A320,1714557600")
    assert found.label(0) == "2024-05-01 10:00:00Z"


def test_format_1_put_the_year_first_if_it_was_told_to():
    assert etas(timed("24-05-01 8:00", "24-05-02 8:00", times="ymd", policy=FORMAT_1)) == [0, 86400]
