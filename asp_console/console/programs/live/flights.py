"""The orders about one flight."""

from contextlib import suppress
from dataclasses import replace

from ....commands.framework.values import parse_seconds
from ....model.errors import InputError, counted, quote
from ....model.situation import Situation, Strip
from ....solvers.replanning import fixing, orders
from ....views.blocks import Text
from . import newcomers
from .position import Position


def _report(position: Position, order: str, strip: Strip, after: Situation, done: str) -> None:
    news = position.news(after)
    landing = "" if order == "REMOVE" else f" {news.landing_of(strip.number)}"
    lines = [Text(f"{strip.sign} {done}.{landing}", "bold"), news.cost_to_others(strip.number)]
    if order in ("ADD", "RETIME"):
        lines += news.kept_outside(strip.number)
    position.step(f"{order} {strip.sign}", after, lines)


def add(position: Position, words: list[str]) -> None:
    situation = position.situation
    name = words[0].strip()
    if not name:
        raise InputError("The flight has no name. Give one, as in ADD AB123 1 +600.")
    for strips, state in ((situation.active, "on the ladder"), (situation.coming, "expected")):
        if any(strip.sign.casefold() == name.casefold() for strip in strips):
            raise InputError(f"{quote(name)} is {state} already. RETIME it, or use another name.")
    matrix, flight, deadline = newcomers.typed_flight(position, name, words[1:])
    strip = Strip(situation.strips_made, name, flight, flight.eta, own_deadline=deadline)
    after = orders.add(replace(situation, matrix=matrix), strip, position.planner)
    done = f"is added, with {counted(flight.passengers, 'passenger')}"
    _report(position, "ADD", strip, after, done)


def remove(position: Position, words: list[str]) -> None:
    strip = position.strip(words[0], or_coming=True)
    after = orders.remove(position.situation, strip, position.planner)
    _report(position, "REMOVE", strip, after, "is removed")


def retime(position: Position, words: list[str]) -> None:
    strip = position.strip(words[0], or_coming=True)
    eta = newcomers.typed_eta(position, words[1], strip.own_deadline)
    early = max(strip.flight.eta - strip.flight.earliest, 0)
    flight = strip.flight._replace(
        eta=eta, earliest=eta - early, latest=newcomers.deadline(position, eta, strip.own_deadline)
    )
    after = orders.retime(position.situation, strip, flight, position.planner)
    _report(position, "RETIME", strip, after, f"has the new eta {position.moment(eta)}")


def go_around(position: Position, words: list[str]) -> None:
    strip, seconds = position.strip(words[0]), orders.GO_AROUND_SECONDS
    if words[1:]:
        seconds = parse_seconds(words[1])
    after = orders.go_around(position.situation, strip, seconds, position.planner)
    _report(position, "GO-AROUND", strip, after, f"goes around for {seconds} s and queues again")


def fix(position: Position, words: list[str]) -> None:
    strip = position.strip(words[0])
    time, runway = _time_and_runway(position, words[1:])
    if time is None and runway is None:
        if not strip.booking:
            raise InputError(f"{strip.sign} is holding, so it has no landing. OPEN a runway.")
        runway, time = strip.booking
    after = fixing.fix(position.situation, strip, time, runway, position.planner, position.moment)
    _report(position, "FIX", strip, after, "is fixed" if time is not None else "has a fixed runway")


def _time_and_runway(position: Position, words: list[str]) -> tuple[int | None, int | None]:
    """ON may be left out. A word that names a runway is then taken for one."""
    airport = position.situation.airport
    match [word.upper() for word in words]:
        case []:
            return None, None
        case ["ON", _]:
            return None, airport.runway(words[1])
        case [_, "ON", _] | [_, _] if words[-1].upper() != "ON":
            return position.time(words[0]), airport.runway(words[-1])
        case [word] if word != "ON":
            with suppress(InputError):
                return None, airport.runway(word)
            return position.time(words[0]), None
    raise InputError("Write FIX FLIGHT TIME, FIX FLIGHT ON RUNWAY, or FIX FLIGHT TIME ON RUNWAY.")


def release(position: Position, words: list[str]) -> None:
    strip = position.strip(words[0])
    after = orders.release(position.situation, strip, position.planner)
    _report(position, "RELEASE", strip, after, "is released")


def emergency(position: Position, words: list[str]) -> None:
    strip = position.strip(words[0])
    after = orders.declare_emergency(position.situation, strip, position.planner)
    _report(position, "EMERGENCY", strip, after, "is an emergency")
