"""A category belongs to its scheme: under another, it is converted by type or refused."""

import copy
import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console import Flight, InputError, generate, read_flights, schedule
from tests.running import asp, asp_json, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")

# The 737-800 is D in RECAT-EU and F in the FAA's scheme, where D is a heavy aircraft.
TYPED = "flight,type,eta\nA,B738,0\nB,C172,1\nC,B738,2\n"
COPIES = {
    "unchanged": lambda flights: flights,
    "list": list,
    "slice": lambda flights: flights[:],
    "sorted": lambda flights: sorted(flights, key=lambda flight: flight.name),
    "replaced": lambda flights: [replace(flight, passengers=1) for flight in flights],
    "rebuilt": lambda flights: [Flight(f.name, f.category, f.eta) for f in flights],
    "deep": lambda flights: copy.deepcopy(list(flights)),
    "pickled": lambda flights: pickle.loads(pickle.dumps(list(flights))),
}


def categories(line):
    return [flight["category"] for flight in asp_json(f"read {line}")["flights"]]


@pytest.mark.parametrize(
    "name", ["r.csv", "r.json", pytest.param("r.xlsx", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(("own", "other"), [("recat-eu", "faa-cwt"), ("faa-cwt", "recat-eu")])
def test_a_generated_list_is_refused_under_another_scheme(name, own, other):
    asp(f"generate --flights 5 --matrix {own} --output {name}")
    assert f"Use the matrix {own}" in refusal(f"schedule {name} --matrix {other}")
    assert asp(f"schedule {name}").out == asp(f"schedule {name} --matrix {own}").out != ""


def test_a_list_generated_by_release_1_2_states_its_scheme_in_its_label():
    Path("r.csv").write_text(
        "# Synthetic flights, from: asp generate --flights 1 --load 0.9 --runways 1 --seed 1 "
        "--matrix recat-eu\nflight,category,eta,passengers\nSYN1,D,0,150\n"
    )
    assert "RECAT-EU's" in refusal("schedule r.csv --matrix faa-cwt")
    assert categories("r.csv --matrix faa-cwt --values D=F") == ["F"]


def test_a_clean_list_is_converted_by_type():
    Path("typed.csv").write_text(TYPED)
    asp("read typed.csv --matrix recat-eu --output clean.csv")
    assert categories("clean.csv") == ["D", "F", "D"]
    assert categories("clean.csv --matrix faa-cwt") == ["F", "I", "F"]
    assert categories("clean.csv --matrix icao") == ["M", "L", "M"]


def test_each_row_may_have_its_own_scheme():
    Path("joined.csv").write_text(
        "flight,category,scheme,type\nA,D,recat-eu,B738\nB,D,faa-cwt,\nC,D,RECAT-EU,XXXX\n"
    )
    assert "Row 4" in refusal("schedule joined.csv --matrix faa-cwt")
    assert categories("joined.csv --matrix faa-cwt --unknown G") == ["F", "D", "G"]


def test_a_column_of_other_schemes_is_unused():
    Path("paint.csv").write_text("flight,category,scheme\nA,M,retro\n")
    assert asp_json("read paint.csv")["columns"][2]["role"] == "unused"


@pytest.mark.slow
@pytest.mark.parametrize("copied", COPIES.values(), ids=COPIES)
def test_flights_that_were_read_keep_their_scheme(copied):
    Path("typed.csv").write_text(TYPED)
    flights = copied(read_flights("typed.csv", "recat-eu"))
    assert schedule("faa-cwt", flights).landings == schedule("faa-cwt", "typed.csv").landings
    assert schedule(flights).landings == schedule("recat-eu", "typed.csv").landings

    Path("letters.csv").write_text("flight,category,eta\nA,D,0\nB,F,1\n")
    for untyped in (read_flights("letters.csv", "recat-eu"), generate(3, matrix="recat-eu")):
        with pytest.raises(InputError, match="one of RECAT-EU's categories"):
            schedule("faa-cwt", copied(untyped))


def test_a_category_that_the_program_sets_is_the_matrixs():
    flights = [replace(flight, category="I") for flight in generate(2, matrix="recat-eu")]
    assert [landing.category for landing in schedule("faa-cwt", flights).landings] == [9, 9]
