import random
from decimal import Decimal

import pytest

from asp_console import Flight, InputError
from tests.formats.reading import CASES, notices, read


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
    assert "in place of the matrix given" in notices(text)
    assert read(" ".join(text.split())).flights == found.flights
    assert read(airland(FIVE)).flights[0].early_cost == Decimal("1.1")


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
        (airland(FIVE).replace("0 1 50", "0 51 50"), "Aircraft 2 .* must not fall"),
        ("10 10\n", "Aircraft 1 .* ends after 0"),
        (airland([[a + 60 * b for a in range(51)] for b in range(51)]), "more than 50 categories"),
    ],
    ids=range(8),
)
def test_a_damaged_file_names_the_aircraft(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
