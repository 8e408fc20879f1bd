from pathlib import Path

import pytest

from asp_console import Flight, InputError, Notice, Waiver, simulate
from asp_console.common.separation import PRESETS
from asp_console.flights.model.synthetic import synthetic_flights
from asp_console.live.replanning import update
from tests.flights.referee import Rules, brute_force, check_schedule
from tests.running import MATRIX_B, asp, asp_json, refusal

# The full aircraft should go first, but the other is frozen before it is known.
PAIR = [Flight("few", 1, 0, None, 1), Flight("many", 1, 10, None, 100)]


@pytest.mark.parametrize(
    ("look_ahead", "value", "moves", "status"), [(9, 9000, 0, "feasible"), (900, 110, 1, "optimal")]
)
def test_what_is_not_known_in_time_is_lost(look_ahead, value, moves, status):
    result = simulate([[100]], PAIR, look_ahead=look_ahead, freeze=0)
    assert (result.live.value, result.moves, result.live.status) == (value, moves, status)
    assert (result.hindsight.value, result.updates) == (110, 2)
    assert [each.time for each in result.fcfs] == [0, 100]


def test_a_look_ahead_shorter_than_the_freeze_delays_every_flight():
    with pytest.warns(Notice, match="at least 200 s late"):
        result = simulate([[100]], PAIR[:1], look_ahead=100, freeze=300)
    assert result.live.landings[0].delay == 200


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_knowing_everything_gives_the_optimum(seed):
    flights = synthetic_flights(PRESETS["report-b"].matrix, 6, 2, 2, seed)
    rules = Rules(MATRIX_B, starts=(0, 0), mps=2, overtake=True, stagger=20, closed=((1, 50, 200),))
    result = simulate(
        MATRIX_B, flights, look_ahead=5000, runways=2, mps=2, stagger=20, closed="1=50..200"
    )
    check_schedule(rules, flights, result.live)
    assert result.live.value == result.hindsight.value == brute_force(rules, flights)


def test_in_a_stream_the_slow_flight_is_not_left_to_the_last(monkeypatch):
    # Landing it last saves these three 100 passenger-seconds, but holds the next up by 140 s.
    flights = [Flight("slow", 1, 0, None, 1), *(Flight(x, 2, 0, None, 3) for x in "ab")]

    def times():
        result = simulate([[60, 60], [200, 60]], flights, look_ahead=0, freeze=0)
        return [each.time for each in result.live.landings]

    assert times() == [0, 60, 260]
    monkeypatch.setattr(update, "_LANDINGS_BEFORE_DUMMIES", 0)
    assert times() == [0, 60, 120]


def test_a_missed_deadline_is_never_called_feasible():
    flights = [PAIR[0], Flight("due", 1, 10, 50)]
    result = simulate([[100]], flights, look_ahead=0, freeze=0)
    assert (result.live.status, result.hindsight.status) == ("unknown", "optimal")
    assert (result.waivers, result.live.unfitted) == ((Waiver("due", "deadline", 50),), ("due",))
    assert "The live result does not keep every rule" in repr(result.live)
    Path("due.csv").write_text("flight,category,eta,latest\na,1,0,0\nb,1,0,0\n")
    status, out, _ = asp("simulate due.csv --matrix 100")
    assert status == 1
    assert "No schedule exists" in out
    assert "The deadline was relaxed for" in out


def test_the_json_has_the_keys_of_schedule_and_three_more():
    live, static = (asp_json(f"{x} example --mps 2 --overtake") for x in ("simulate", "schedule"))
    assert live.keys() == static.keys() | {"hindsight", "updates", "moves"}
    assert (live["hindsight"]["value"], live["fcfs"]) == (static["value"], static["fcfs"])


def test_the_share_of_the_gain_that_is_kept():
    Path("day.csv").write_text(
        "flight,category,eta,passengers\na,1,0,1\nb,1,10,100\nc,1,1000,1\nd,1,1005,100\n"
    )
    # FCFS 9000 + 9500, hindsight 110 + 105, and live 9000 + 105.
    out = asp("simulate day.csv --matrix 100 --look-ahead 9 --freeze 0").out
    assert f"It keeps {(18500 - 9105) / (18500 - 215):.1%} of the optimum's gain" in out


@pytest.mark.slow
def test_the_plot_has_three_panels():
    pytest.importorskip("matplotlib")
    assert asp("simulate example --mps 1 --plot day.svg --output day.csv").status == 0
    assert all(x in Path("day.svg").read_text() for x in ("FCFS", "Live", "Hindsight"))
    assert "SYN101" in Path("day.csv").read_text()


@pytest.mark.slow
def test_flights_are_named_in_every_panel_or_in_none():
    pytest.importorskip("matplotlib")
    # Only first come, first served lands these two a second apart.
    Path("day.csv").write_text("flight,category,eta,passengers\nAA,1,0,1\nBB,2,0,999\nCC,1,5000,1")
    asp("simulate day.csv --matrix '500 1; 500 500' --plot day.svg")
    assert ">CC<" not in Path("day.svg").read_text()
    asp("simulate day.csv --matrix '500 500; 500 500' --plot day.svg")
    assert Path("day.svg").read_text().count(">CC<") == 3


def test_bad_input():
    assert "--freeze" in refusal("simulate example --freeze -1")
    with pytest.raises(InputError, match="look-ahead"):
        simulate([[100]], PAIR, look_ahead="soon")
