"""Aircraft types, and the presets that they map to."""

import pytest

from asp_console import InputError
from asp_console.common.matrix import Matrix
from asp_console.common.separation import PRESETS, with_departures
from tests.flights.readers.reading import notes, read
from tests.running import asp, asp_json, dialogue, refusal


def listing(*types, heading="type"):
    return "\n".join([f"flight,{heading}", *(f"F{n},{each}" for n, each in enumerate(types))])


def categories(text, **options):
    found = read(text, **options)
    return [found.matrix.name(flight.category) for flight in found.flights]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        *((each, "JAA") for each in ("A388", "388", "A388/J", "Airbus A380-800", "Super")),
        *((each, "HBB") for each in ("B77W", "359", "H/B744/L", "b789 (G-ABCD)", "B744 N123AB")),
        *((each, "MDF") for each in ("320", "73H", "B738/L", "A321neo", "Boeing 737-8AS")),
        *((each, "MDF") for each in ("737 MAX 8", "A20N/M-SDE2/LB1", "Some jet (A319)")),
        ("B763", "HCC"),
        ("B752", "MCE"),
        ("Boeing 737-300", "MEF"),
        ("ATR 72-600", "MEG"),
        ("C172", "LFI"),
    ],
)
def test_types_in_each_scheme(written, expected):
    schemes = ("icao", "recat-eu", "faa-cwt")
    assert [categories(listing(written), matrix=each)[0] for each in schemes] == list(expected)


@pytest.mark.parametrize("heading", ["type", "category"])
def test_words_and_types_fit_either_column(heading):
    text = listing("Super", "heavy", "MEDIUM", "Light", "B738", heading=heading)
    assert categories(text) == list("JHMLM")


def test_a_matrix_of_ones_own_follows_its_names():
    matrix = Matrix(((1, 1, 1),) * 3, ("Light", "Medium", "Heavy"))
    assert categories(listing("B744", "M", "C172"), matrix=matrix) == ["Heavy", "Medium", "Light"]
    with pytest.raises(InputError, match="'A388'"):
        read(listing("A388"), matrix=matrix)
    assert categories(listing("B747", "DC-9"), matrix="report-b") == ["B747", "DC-9"]
    with pytest.raises(InputError, match="types are known only for"):
        read(listing("B738"), matrix="report-b")


def test_unknown_types_are_all_named_and_can_be_accepted():
    unknown = [f"Q{n}Q" for n in range(30)]
    text = listing("B738", *unknown, "Q0Q", "NA")
    with pytest.raises(InputError, match=r"32 flights.*--unknown M") as caught:
        read(text)
    assert [each for each in [*unknown, "no type"] if each not in str(caught.value)] == []
    assert categories(text, unknown="heavy") == ["M", *"H" * 32]
    assert "32 flights of unknown type as H ('Q0Q' x2" in notes(text, unknown="H")


def test_a_given_category_wins_and_the_type_fills_gaps():
    text = "flight,wtc,type\nA,H,A320\nB,,B744\nC,L,ZZZZ\n"
    assert categories(text) == list("HHL")
    assert "A320 is M, not H (row 2)" in notes(text)


def test_types_replace_icao_letters_under_another_scheme():
    text = "flight,wtc,type\nA,H,B77W\n"
    assert categories(text, matrix="faa-cwt") == ["B"]
    assert "categories come from 'type'" in notes(text, matrix="recat-eu")


@pytest.mark.parametrize("category", ["2", "D"])
def test_icao_is_not_assumed_for_another_matrix_categories(category):
    with pytest.raises(InputError, match=f"no category named '{category}'. Give --matrix"):
        read(listing(category, heading="category"), matrix=None)


def test_the_faa_preset():
    preset = PRESETS["faa-cwt"]
    assert preset.approach.minima[2][4] == 3.5
    # C and E fly 140 and 135 knots: 3.5 / 135 + 8 / 135 - 8 / 140 hours.
    assert preset.matrix.gap(3, 5) == 101
    assert asp_json("derive --speeds 150,150 --minima '2.5 3.5; 2.5 2.5'")["matrix"][0] == [60, 84]


def test_departures_of_the_presets():
    matrix = with_departures(PRESETS["recat-eu"].matrix)

    def gap(leader, follower):
        return matrix.gap(matrix.category(leader), matrix.category(follower))

    assert [gap("A dep", "F dep"), gap("F dep", "F dep"), gap("D dep", "E dep")] == [180, 80, 60]
    assert [gap("A", "F dep"), gap("A dep", "F"), gap("A", "F")] == [75, 60, 384]


def test_derive_saves_the_departures(tmp_path):
    (tmp_path / "full.csv").write_text(asp("derive icao --departures --format csv").out)
    saved = asp_json("derive icao --departures")
    assert saved["matrix"][4] == [60, 60, 60, 60, 60, 120, 180, 180]
    order = "--sequence 5,8 --mps 0 --objective llt"
    assert asp_json(f"solve --matrix full.csv {order}")["llt"] == 180
    assert "Assumed" in asp("derive icao --approach 6 --departures").out
    assert "icao and recat-eu" in refusal("derive report-b --departures")


def test_derive_keeps_the_passengers():
    assert asp_json("derive report-b --approach 8")["passengers"] == [300, 150, 100]
    typed = "DATA --passengers 7,8,9", "DERIVE --approach 6", "DERIVE report-b --approach 4"
    assert "7   8   9" in dialogue(*typed, "DATA").rpartition("current matrix.")[2]
