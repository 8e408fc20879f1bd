import random

import pytest

from asp_console.common.estimates import critical_t, estimate_of


@pytest.mark.parametrize(
    ("degrees", "in_the_tables"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (10, 2.228), (19, 2.093), (120, 1.980)],
)
def test_students_t(degrees, in_the_tables):
    assert critical_t(degrees) == pytest.approx(in_the_tables, abs=0.0005)


@pytest.mark.parametrize("size", [2, 5])
def test_95_percent_of_the_intervals_cover_a_normal_mean(size):
    draws = random.Random(size)
    samples = ([draws.gauss(7, 3) for _ in range(size)] for _ in range(1000))
    intervals = (estimate_of(sample).interval for sample in samples)
    # The count has a standard deviation of 7.
    assert 930 <= sum(low <= 7 <= high for low, high in intervals) <= 970
