"""Passengers, planes, starts and queues, as they are typed."""

import pytest

from asp_console import InputError
from asp_console.common.matrix import Matrix
from asp_console.common.parsing.policy import FORMAT_1
from asp_console.common.parsing.typed_lists import TypedReader


def reader(*names, size=3, **options):
    size = len(names) or size
    return TypedReader(Matrix(((1,) * size,) * size, names), **options)


@pytest.mark.parametrize(
    ("typed", "line", "queue"),
    [
        (reader(size=9), "12", (1, 2)),
        (reader(size=10), "10", (10,)),
        (reader("Big", "Small"), "Big", (1,)),
        (reader("Big", "Small"), "Bigx2 small", (1, 1, 2)),
        (reader("A", "Ax2"), "Ax2", (2,)),
        (reader("M", "M dep"), "M dep,M", (2, 1)),
        (reader("M", "M dep"), "2 1x2", (2, 1, 1)),
    ],
)
def test_a_queue(typed, line, queue):
    assert typed.sequence(line) == queue


def test_a_start_may_be_a_name_of_several_words_or_0():
    typed = reader("M", "M dep")
    assert typed.starts("0") == (0,)
    assert typed.starts_and_planes("m dep M 4 5", 2) == ((2, 1), (4, 5))
    assert typed.starts_and_planes("0 4 5", 1) == ((0,), (4, 5))
    assert typed.starts_and_planes("2004005", 1) == ((2,), (4, 5))


@pytest.mark.parametrize(
    ("names", "line", "runways", "message"),
    [
        (("H", "M"), "", 1, "Give the zeroth category, then"),
        (("H", "M"), "1", 2, "Give the zeroth category of each runway, then"),
        (("H", "M"), "X 4 5", 1, "no category 'X'.* or 0 for no aircraft"),
        ((), "X 4 5 6", 1, "'X' is not a number"),
        (("H", "M"), "0, 100000, 1", 1, "100,001 aircraft"),
    ],
)
def test_starts_and_planes_that_do_not_fit(names, line, runways, message):
    with pytest.raises(InputError, match=message):
        reader(*names).starts_and_planes(line, runways)


@pytest.mark.parametrize(("line", "message"), [(" ", "No category"), ("1x100001", "100,001")])
def test_a_queue_that_is_empty_or_too_long(line, message):
    with pytest.raises(InputError, match=message):
        reader().sequence(line)


def test_packing_is_announced_and_commas_prevent_it_since_format_2():
    notes = []
    today = reader(on_unpacking=notes.append)
    assert reader(policy=FORMAT_1).planes("5005,7") == (5, 5, 7)
    assert today.planes("5 5 7") == today.planes("5005 7") == (5, 5, 7)
    assert [note.partition(":")[0] for note in notes] == ["'5005 7' was read as 5, 5, 7"]
    with pytest.raises(InputError, match="Expected 3 numbers but found 2"):
        today.planes("5005,7")
