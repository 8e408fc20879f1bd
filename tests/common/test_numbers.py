"""Numbers as they are typed, and lists of them."""

from decimal import Decimal

import pytest

from asp_console import InputError
from asp_console.common.parsing.numbers import (
    cost,
    fit,
    split_words,
    unpack,
    whole_number,
    with_point,
)


def test_a_mark_is_ambiguous_only_where_it_may_stand_for_thousands():
    assert [with_point(cell, ",") for cell in ("1.200", "1,5", "a,b")] == ["1.200", "1.5", "a,b"]


def test_a_fraction_is_quoted_as_it_was_typed():
    with pytest.raises(InputError, match=r"whole number, not '1\.5'"):
        whole_number("1.5", "Runways")


def test_costs():
    costs = list(map(cost, ["0", "2.0", "0.5", "1e18"]))
    assert costs == [0, 2, Decimal("0.5"), 10**18]
    assert list(map(type, costs)) == [int, int, Decimal, int]
    for text in ("-1", "1.1e18"):
        with pytest.raises(InputError, match="must lie between"):
            cost(text)


def test_a_number_may_not_be_missing_between_commas():
    assert split_words("") == []
    for line in ("1,,2", ",2"):
        with pytest.raises(InputError, match="missing between two commas"):
            split_words(line)


def test_only_digits_are_unpacked():
    assert unpack(["5005", "12.5", "123"]) == ["5", "005", "12.5", "123"]


@pytest.mark.parametrize(
    ("words", "may_unpack", "message"),
    [
        (["1", "x"], True, "'x' is not a number"),
        (["1", "2"], True, r"found 2\. Give"),
        (["5005"], True, r"found 1 \(2 if packed in threes\)"),
        (["5005", "1"], False, r"found 2\. Give"),
    ],
)
def test_numbers_that_do_not_fit(words, may_unpack, message):
    with pytest.raises(InputError, match=message):
        fit(words, 3, "three", may_unpack)
