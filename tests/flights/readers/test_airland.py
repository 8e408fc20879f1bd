import random
from decimal import Decimal

import pytest

from asp_console import Flight, InputError
from asp_console.common.parsing.policy import FORMAT_2
from asp_console.flights.readers.airland import is_airland
from tests.flights.readers.reading import CASES, notes, read


def airland(gaps, itself=99999):
    lines = [f" {len(gaps)} 10"]
    for n, row in enumerate(gaps):
        row = [itself if n == m else gap for m, gap in enumerate(row)]
        lines += [
            f" 0 {n} 50 900 1.10 2.00 ",
            " ".join(map(str, row[:3])),
            " ".join(map(str, row[3:])),
        ]
    return "\n".join(lines)


FIVE = [[8] * 5] * 5


def test_the_format_brings_everything():
    text = (CASES / "or-library.txt").read_text()
    found = read(text, matrix=None)
    assert found.flights == [Flight(name, 1, 100, 500, None, 0, 1, 3) for name in "12"]
    assert (found.matrix.rows, found.objective, found.overtake) == (((60,),), "cost", True)
    assert "in place of the matrix given" in notes(text)
    assert read(" ".join(text.split())).flights == found.flights
    assert read(airland(FIVE)).flights[0].early_cost == Decimal("1.1")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_categories_keep_every_separation(seed):
    rng = random.Random(seed)
    classes = [rng.randrange(3) for _ in range(8)]
    by_class = [[rng.choice([3, 8]) for _ in range(3)] for _ in range(3)]
    gaps = [[by_class[a][b] for b in classes] for a in classes]
    if is_spoiled := seed % 2:
        gaps[rng.randrange(8)][rng.randrange(8)] = 15
    found = read(airland(gaps, itself=rng.choice([99999, 68])))
    kinds = [flight.category for flight in found.flights]
    pairs = [(a, b) for a in range(8) for b in range(8) if a != b]
    assert all(found.matrix.gap(kinds[a], kinds[b]) == gaps[a][b] for a, b in pairs)
    assert found.matrix.size <= len(set(classes)) + 2 * is_spoiled


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (airland(FIVE)[:-8], "Aircraft 5 .* ends after"),
        (airland(FIVE, 8).replace(" 0 2 50", " 0 50"), "Aircraft 3 .* too few numbers"),
        (" ".join(airland(FIVE).replace(" 0 2 50", " 0 0 2 50").split()), "Aircraft 3 .* too many"),
        (airland(FIVE) + "\n1 2", "Aircraft 5 .* 2 more numbers"),
        (airland(FIVE).replace("0 3 50", "0 x 50"), "Aircraft 4 .* 'x' is not a number"),
        (airland(FIVE).replace("0 1 50", "0 51 50"), "Aircraft 2 .* '51 50 900' must not decrease"),
        ("1 10\n0 0 5 9", "Aircraft 1 .* ends after 4"),
        ("2 10\n0 0 5 9 1 1 99999 8", "Aircraft 2 .* ends after 0"),
        ("2 10\n0 0 5 9 1 1 7 8\n0 0 5 9 1 1 8 7 1\n", "Aircraft 2 .* too few numbers"),
        ("2 10\n0 0 5 9\n1 1 7 8 0 0 5 9\n1 1 8", "Aircraft 2 .* ends after 7"),
        ("2 10 0 0 5 9 1 1\n99999 8 0 0 5 9 1 1\n8", "Aircraft 2 .* ends after 7"),
        ("2 10\n0 0 5 9 1 1\n7 8 8\n0 0 5 9 1 1\n8 7", "Aircraft 1 .* too few numbers"),
        ("10 10\n", "Aircraft 1 .* ends after 0"),
        (airland([[a + 60 * b for a in range(51)] for b in range(51)]), "more than 50 categories"),
    ],
    ids=range(14),
)
def test_a_damaged_file_names_the_aircraft(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "is_one"),
    [
        ("# A comment\n1 10\n", True),
        ("100000 10\n", True),
        ("2 10 0 0 5 9 1 1 99999 8", True),
        ("2 10 0 0 5 9 1 1 7 8 0 0 5 9 1 1 8 7", True),
        ("2 10 0 0 5 9 1 1 7 8 0 0 5 9 1 1 8", False),
        ("2 10\n0 x", True),
        ("2 10\nflight", False),
        ("2", False),
        ("", False),
        ("0 10\n", False),
        ("1.5 10\n", False),
        ("1000000 10\n", False),
    ],
)
def test_the_format_is_known_by_its_first_numbers(text, is_one):
    assert is_airland(text) == is_one


def test_format_2_knew_no_comments():
    assert not is_airland("# A comment\n1 10\n", FORMAT_2)


def test_one_aircraft_with_one_possible_time():
    found = read("1 10\n0 5 5 5 1 1 99999")
    assert (found.cells, found.matrix.rows) == ([["1", "0", "5", "5", "5", "1", "1"]], ((0,),))


def test_a_lone_aircraft_follows_itself_by_its_least_other_gap():
    found = read(airland([[0, 4, 9], [7, 0, 5], [8, 6, 0]]))
    assert found.matrix.rows == ((4, 4, 9), (7, 5, 5), (8, 6, 6))
