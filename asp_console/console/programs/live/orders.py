"""The controller's orders: their words, and which function obeys each."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ....commands.framework.declaration import split_command_line
from ....model.errors import InputError
from . import flights, runways, steps
from .position import Position
from .wording import no_such_order, order_and_words


class Order(NamedTuple):
    """`obey` takes the position and from `least` to `most` words."""

    obey: Callable[[Position, list[str]], None]
    usage: str
    least: int
    most: int


ORDERS = {
    "ADVANCE": Order(steps.advance, "[TIME | END]", 0, 1),
    "ADD": Order(flights.add, "FLIGHT CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]]", 3, 6),
    "REMOVE": Order(flights.remove, "FLIGHT", 1, 1),
    "RETIME": Order(flights.retime, "FLIGHT ETA", 2, 2),
    "GO-AROUND": Order(flights.go_around, "FLIGHT [SECONDS]", 1, 2),
    "FIX": Order(flights.fix, "FLIGHT [TIME] [ON RUNWAY]", 1, 4),
    "RELEASE": Order(flights.release, "FLIGHT", 1, 1),
    "EMERGENCY": Order(flights.emergency, "FLIGHT", 1, 1),
    "CLOSE": Order(runways.close, "[RUNWAY] [UNTIL | FROM..UNTIL]", 0, 2),
    "OPEN": Order(runways.reopen, "[RUNWAY]", 0, 1),
    "UNDO": Order(steps.undo, "", 0, 0),
    "SHOW": Order(steps.show, "", 0, 0),
    "SAVE": Order(steps.save, "FILE", 1, 1),
    "END": Order(steps.end, "", 0, 0),
}


def obey(position: Position, line: str) -> None:
    if line.lstrip().startswith("#"):
        return
    typed = split_command_line(line) or ["ADVANCE"]
    name, words = order_and_words(typed)
    if name not in ORDERS:
        signs = [strip.sign for strip in position.situation.active]
        raise InputError(no_such_order(typed[0], ORDERS, signs))
    order = ORDERS[name]
    if not order.least <= len(words) <= order.most:
        raise InputError(
            f"{name} has too {'few' if len(words) < order.least else 'many'} words. "
            f"Write {name} {order.usage or 'alone'}."
        )
    with position.session.working():
        order.obey(position, words)


def completions(position: Position, words: list[str]) -> Iterable[str]:
    if not words:
        return [*ORDERS, "HELP"]
    situation = position.situation
    name, words = order_and_words(words)
    runways = list(map(situation.airport.name, situation.airport.runways))
    match name, [word.upper() for word in words]:
        case "HELP", []:
            return ORDERS
        case "ADVANCE", []:
            return ["END"]
        case "CLOSE" | "OPEN", []:
            return [*runways, "ALL"]
        case "ADD", [_]:
            return [each for each in situation.matrix.names if " " not in each]
        case ("CLOSE" | "OPEN", ["RUNWAY"]) | ("FIX", [_, *_, "ON" | "RUNWAY"]):
            return runways
        case "FIX", [_] | [_, _]:
            return ["ON"]
        case "REMOVE" | "RETIME" | "GO-AROUND" | "FIX" | "RELEASE" | "EMERGENCY", []:
            return [_quoted(strip.sign) for strip in situation.active]
    return []


def _quoted(name: str) -> str:
    if '"' in name:
        return f"'{name}'"
    return f'"{name}"' if " " in name or "'" in name else name
