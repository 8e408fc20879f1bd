"""The proof that stands apart from the search, on small files of our own: true and false."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests.benchmarks.instances import read_airland
from tests.flights.referee import brute_force
from tests.flights.scheduler.proofs import airland, make_hints

# Earliest, target and latest time, early and late cost. The last is far from the others.
AIRCRAFT = ["0 10 60 1.00 2.00", "0 12 60 1.50 3.00", "5 14 60 2.25 1.00", "200 210 260 1.00 1.00"]


def written(aircraft, separations):
    lines = [f"{len(aircraft)} 0"]
    for i, (own, row) in enumerate(zip(aircraft, separations, strict=True)):
        lines += [f"0 {own}", " ".join(map(str, [*row[:i], 99999, *row[i + 1 :]]))]
    Path("small.txt").write_text("\n".join(lines))
    return Path("small.txt")


def evenly(gap, aircraft=AIRCRAFT):
    return written(aircraft, [[gap] * len(aircraft)] * len(aircraft))


def random_file(rng, count):
    """With ties, and separations that break the triangle inequality."""
    least = rng.choice([1, 3])
    gaps = [[rng.randint(least, 6) for _ in range(3)] for _ in range(3)]
    kinds, aircraft = [rng.randrange(rng.randint(1, 3)) for _ in range(count)], []
    for _ in range(count):
        target = rng.randint(4, 4 + 2 * count)
        early, late = rng.choices(["0", "0.01", "0.02", "1.00", "2.50"], k=2)
        aircraft.append(
            f"{target - rng.randint(0, 4)} {target} {target + rng.randint(2, 25)} {early} {late}"
        )
    return written(aircraft, [[gaps[a][b] for b in kinds] for a in kinds]), gaps


def run(hints):
    Path("hints.json").write_text(json.dumps({"small.txt": hints}))
    # These flags leave it the standard library alone.
    command = [sys.executable, "-I", "-S", airland.__file__, ".", "hints.json"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    return done.returncode, done.stdout + done.stderr


@pytest.fixture
def hints(monkeypatch):
    monkeypatch.setattr(make_hints, "ROUNDS", 30)
    return make_hints.hints_for(evenly(10))


def test_a_true_claim_is_confirmed(hints):
    # At 2, 12 and 22: 8 s early at 1.00, and 8 s late at 1.00.
    assert run(hints) == (0, "small.txt: the optimum is 16.00\n")


def test_with_shorter_separations_the_schedule_is_valid_but_no_longer_the_best(hints):
    evenly(8)
    fault = "small.txt: not proved: subproblem 1 may cost less than its bound of 1600 cents\n"
    assert run(hints) == (1, fault)


def subproblem(aircraft, bound, multiplier=0):
    return {"aircraft": aircraft, "bound": bound, "multipliers": [multiplier] * len(aircraft)}


# A valid schedule that is not the best.
WORSE = {"times": [2, 12, 23, 210], "cost": 1700}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"times": [2, 12, 21, 210]}, "aircraft 3 is too close behind 2"),
        ({"times": [12, 12, 22, 210]}, "aircraft 2 is too close behind 1"),
        ({"times": [2, 12, 22, 199]}, "aircraft 4 lands outside its window"),
        ({"times": [2, 12, 22, 261]}, "aircraft 4 lands outside its window"),
        ({"times": [2, 12, 22]}, "another number of aircraft"),
        ({"cost": 1599}, "costs 1600 cents, not 1599"),
        (WORSE, "the bounds fall short"),
        (WORSE | {"subproblems": [subproblem([0, 1, 2], 1700)]}, "subproblem 1 may cost less"),
        (
            WORSE | {"subproblems": [subproblem([0, 1, 2], 1600), subproblem([3], 100)]},
            "subproblem 2 may cost less",
        ),
        (WORSE | {"subproblems": [subproblem([0, 1, 2], 850)] * 2}, "overlap"),
        (
            WORSE | {"subproblems": [subproblem([0, 1, 2], 850), subproblem([-4, -3, -2], 850)]},
            "stray",
        ),
        (WORSE | {"subproblems": [subproblem([0, 1, 2], 1700, float("nan"))]}, "NaN"),
    ],
)
def test_a_false_claim_fails_with_its_reason(hints, change, reason):
    status, said = run(hints | change)
    assert (status, said.count("\n")) == (1, 1)
    assert reason in said


def test_a_file_that_is_missing_or_cut_short_proves_nothing(hints):
    path = evenly(10)
    path.write_text(path.read_text()[:-9])
    assert run(hints) == (1, "small.txt: not proved: this is not a file of OR-Library's form\n")
    path.unlink()
    assert run(hints)[0] == 1


@pytest.mark.slow
def test_under_any_multipliers_it_confirms_no_more_than_the_optimum():
    confirmed = 0
    for seed in range(400):
        rng = random.Random(seed)
        path, gaps = random_file(rng, rng.randint(1, 5))
        optimum = brute_force(*read_airland(path, 1)[1:])
        if optimum is None:
            continue
        aircraft, separations = airland.read(path)
        most = airland.FINE * rng.choice([0, 10, 300, 2000])
        multipliers = [rng.randint(-most // 9, most) for _ in aircraft]
        given = aircraft, *airland.kinds_of(range(len(aircraft)), separations), multipliers
        assert airland.has_cheaper(*given, 100 * optimum + 1), seed
        # It separates only neighbours, which is exact under the triangle inequality.
        if max(map(max, gaps)) <= 2 * min(map(min, gaps)):
            assert not airland.has_cheaper(*given, 100 * optimum), seed
            confirmed += optimum > 0
    assert confirmed > 50


def test_the_committed_hints_claim_the_best_published_values():
    published = [561170, 1229220, 1241832, 1612218, 3706411]
    claims = json.loads(airland.HINTS.read_text())
    assert list(claims) == make_hints.FILES
    for claim, value in zip(claims.values(), published, strict=True):
        assert (
            claim["cost"]
            == sum(subproblem["bound"] for subproblem in claim["subproblems"])
            == value
        )
