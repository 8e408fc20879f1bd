"""Orders about flights whose names have spaces."""

from pathlib import Path

import pytest

from asp_console.live.program.syntax import completions
from tests.live.desk import Desk


def desk_with(*names):
    rows = (f"{name},M,{1000 + 10 * place}" for place, name in enumerate(names))
    Path("day.csv").write_text("\n".join(["flight,category,eta", *rows]))
    return Desk("day.csv --matrix icao --runways 2").do("ADVANCE 500")


@pytest.fixture
def desk():
    return desk_with("QX 441", "QX 093", "ZY7", "Air Force 1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("order", "outcome"),
    [
        ("EMERGENCY QX 441", "QX 441 is an emergency"),
        ("emergency qx441", "QX 441 is an emergency"),
        ('EMERGENCY "qx 441"', "QX 441 is an emergency"),
        ("REMOVE zy 7", "ZY7 is removed"),
        ("REMOVE air force 1", "Air Force 1 is removed"),
        ("RETIME QX 093 TO 1500", "QX 093 has the new eta 1500 s"),
        ("GO AROUND QX 441", "QX 441 goes around"),
        ("GO-AROUND QX 441 441", "QX 441 goes around for 441 s"),
        ("FIX QX 441 AT 1200 ON RUNWAY 2", "QX 441 is fixed. It lands at 1200 s on runway 2"),
        ("FIX QX 441 2", "QX 441 has a fixed runway"),
        ("ADD LH 441 H +600 200", "LH 441 is added, with 200 passengers"),
        ("ADD LH 2 A320 DEP +600", "LH 2 is added"),
        ("ADD LH 2 600 4", "LH is added, with 4 passengers"),
    ],
)
def test_a_name_is_accepted_with_or_without_its_spaces(desk, order, outcome):
    assert f"\n{outcome}" in desk.do(order).said


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ("EMERGENCY QX 442", "no flight 'QX 442' on the ladder. Did you mean QX 441?"),
        ("RETIME QX 441", "too few words"),
        ("REMOVE QX 441 NOW", "too many words"),
        ("ADD QX441 H +600", "'QX 441' is on the ladder already"),
        ("QX 441 EMERGENCY", "as in FIX QX 441."),
    ],
)
def test_refusals(desk, order, message):
    assert message in desk.refusal(order)


def test_names_that_differ_only_in_spaces_are_told_apart():
    desk = desk_with("QX 41", "QX41", "QX")
    assert "may be 'QX 41' or 'QX41'" in desk.refusal('REMOVE "QX4 1"')
    assert "For 'QX 41', put that name in quotation marks" in desk.do("GO-AROUND QX 41").said
    assert set(desk.do("REMOVE QX41").plan) == {"QX 41", "QX"}
    assert set(desk.do("REMOVE QX 41").plan) == {"QX"}


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("EMERGENCY QX", ["QX 441", "QX 093"]),
        ("EMERGENCY qx ", ["441", "093"]),
        ("EMERGENCY QX 4", ["441"]),
        ("EMERGENCY qx4", ["QX441"]),
        ('EMERGENCY "QX', ['"QX 441"', '"QX 093"']),
        ("GO AROUND Air F", ["Force 1"]),
        ("FIX QX 441 ", ["ON"]),
        ("FIX QX 441 +600 ON ", ["1", "2"]),
        ("REMOVE QX 441 ", []),
    ],
)
def test_tab_completes_a_name_from_any_point(desk, typed, offered):
    *before, word = typed.split(" ")
    choices = completions(desk.run, before, word)
    assert {each for each in choices if each.lower().startswith(word.lower())} == set(offered)
