"""How an order is declared, and how a line is understood as one, however people say it."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...common.errors import InputError, quote, suggestion
from ...flights.model.airport import FOREVER, Closure
from ..situation import Situation
from .state import Run, named

# It is given the run, and then the order's words.
Handler = Callable[..., None]

_SAME_AS = {"GOAROUND": "GO-AROUND", "RE-TIME": "RETIME", "REOPEN": "OPEN", "NEXT": "ADVANCE"}
# By their spelling alone, these would be taken for the wrong order or for none.
_PERHAPS_MEANT = {
    **dict.fromkeys(("CANCEL", "DELETE", "DIVERT"), "REMOVE"),
    **dict.fromkeys(("DELAY", "MOVE", "HOLD"), "FIX or RETIME"),
    **dict.fromkeys(("LIST", "STATUS", "LADDER"), "SHOW"),
    "MAYDAY": "EMERGENCY",
    "UNFIX": "RELEASE",
}


class Order(NamedTuple):
    obey: Handler
    usage: str
    summary: str
    details: str


ORDERS: dict[str, Order] = {}


def order(syntax: str, summary: str, details: str = "") -> Callable[[Handler], Handler]:
    """In `syntax`, the words in brackets may be left out, and | offers a choice of two words."""
    name, _, usage = syntax.partition(" ")

    def declare(handler: Handler) -> Handler:
        ORDERS[name] = Order(handler, usage, summary, details)
        return handler

    return declare


def understood(typed: list[str], situation: Situation) -> tuple[Handler, list[str]]:
    """The order's handler, and as many words as its syntax allows."""
    name, words = _order_and_words(typed)
    if name not in ORDERS:
        raise InputError(f"There is no order {quote(typed[0])}.{_remedy(typed[0], situation)}")
    usage = ORDERS[name].usage
    least = len(re.sub(r"\[.*?\]+", "", usage).split())
    most = len(usage.replace(" | ", "|").split())
    if not least <= len(words) <= most:
        raise InputError(
            f"{name} has too {'few' if len(words) < least else 'many'} words. "
            f"Write {name} {usage or 'alone'}."
        )
    return ORDERS[name].obey, words


def _order_and_words(line: list[str]) -> tuple[str, list[str]]:
    """The order's name in capitals, and its words without those that only join them."""
    first, *words = line
    name = _SAME_AS.get(first.upper(), first.upper())
    if name == "GO" and words and words[0].upper() == "AROUND":
        name, words = "GO-AROUND", words[1:]
    match name, _capitals(words):
        case "ADVANCE", ["TO" | "UNTIL", _]:
            words = words[1:]
        case "ADVANCE", ["BY" | "FOR", _]:
            words = [_from_now(words[1])]
        case ("RETIME", [_, "TO", _]) | ("GO-AROUND", [_, "FOR", _]):
            words = [words[0], words[2]]
        case "ADD", [_, _, *_]:
            words = words[:2] + _without(words[2:], ("AT", "ARR", "ARRIVAL"))
        case "FIX", [_, _, _, *_]:
            words = [words[0], *_fix_words(words[1:])]
        case "OPEN", ["RUNWAY", _]:
            words = words[1:]
        case "CLOSE", _:
            words = _close_words(words)
    return name, words


def _fix_words(words: list[str]) -> list[str]:
    words = _without(words, ("AT", "TO"))
    match _capitals(words):
        case [*_, "ON", "RUNWAY", _]:
            return [*words[:-2], words[-1]]
        case [*_, "RUNWAY", _]:
            return [*words[:-2], "ON", words[-1]]
    return words


def time_and_runway(run: Run, words: Sequence[str]) -> tuple[int | None, int | None]:
    """For FIX. ON may be left out. A word that names a runway is then taken for one."""
    airport = run.situation.airport
    match _capitals(words):
        case []:
            return None, None
        case ["ON", _]:
            return None, airport.runway(words[1])
        case [_, "ON", _] | [_, _] if words[-1].upper() != "ON":
            return run.time(words[0]), airport.runway(words[-1])
        case [word] if word != "ON":
            with suppress(InputError):
                return None, airport.runway(word)
            return run.time(words[0]), None
    raise InputError("Write FIX FLIGHT TIME, FIX FLIGHT ON RUNWAY, or FIX FLIGHT TIME ON RUNWAY.")


def _close_words(words: list[str]) -> list[str]:
    if words[1:] and words[0].upper() == "RUNWAY":
        words = words[1:]
    match _capitals(words):
        case [*_, "FROM", _, "TO" | "UNTIL" | "..", _]:
            which, span = words[:-4], f"{words[-3]}..{words[-1]}"
        case [_, _, "TO" | "UNTIL" | "..", _]:
            which, span = words[:1], f"{words[1]}..{words[3]}"
        case [*_, "UNTIL", _]:
            which, span = words[:-2], words[-1]
        case [*_, "FOR", _]:
            which, span = words[:-2], _from_now(words[-1])
        case _:
            return words
    return [*(which or ["ALL"]), span]


def closure(run: Run, words: Sequence[str]) -> Closure:
    """For CLOSE. Alone, a bare number is a runway's: a mistyped one must not close them all."""
    airport = run.situation.airport
    names = [airport.name(each).casefold() for each in airport.runways]
    # As --closed has it: 27L=12:00..12:40.
    match words[0].split("=", 1) if len(words) == 1 else words:
        case [span] if span.casefold() not in names and re.search(r"[+:]|\.\.", span):
            closed = None
        case [name, span]:
            closed = runway(run, name)
        case alone:
            closed, span = runway(run, *alone), ".."
    opening, dots, ending = span.rpartition("..")
    first = run.time(opening) if opening else run.situation.now
    if dots and not ending:
        return Closure(closed, first, FOREVER)
    end = run.time(ending, None if ending.startswith("+") else first)
    if end <= first:
        raise InputError(
            f"That closure begins at {run.moment(first)}, and must end after that. Give a "
            "later end, or +SECONDS from now."
        )
    return Closure(closed, first, end)


def runway(run: Run, name: str = "ALL") -> int | None:
    return None if name.upper() == "ALL" else run.situation.airport.runway(name)


def _capitals(words: Sequence[str]) -> list[str]:
    return [word.upper() for word in words]


def _without(words: list[str], joiners: Collection[str]) -> list[str]:
    return [word for word in words if word.upper() not in joiners]


def _from_now(seconds: str) -> str:
    return "+" + seconds.removeprefix("+")


def _remedy(word: str, situation: Situation) -> str:
    if named(word, situation.active):
        return f" The order comes before the flight, as in FIX {word}. ? lists them."
    if word.removeprefix("+")[:1].isdecimal():
        return " To move the clock, write ADVANCE before the time."
    if word.upper() == "REDO":
        return " Give the order again."
    if meant := _PERHAPS_MEANT.get(word.upper()):
        return f" Did you mean {meant}?"
    return suggestion(word, ORDERS) or " ? lists them, and END returns to READY."


def completions(run: Run, typed: list[str]) -> Iterable[str]:
    if not typed:
        return [*ORDERS, "HELP"]
    situation, (name, words) = run.situation, _order_and_words(typed)
    runways = list(map(situation.airport.name, situation.airport.runways))
    match name, _capitals(words):
        case "HELP", []:
            return ORDERS
        case "ADVANCE", []:
            return ["END"]
        case "ADD", words:
            return [x for x in situation.matrix.names if len(words) == 1 and " " not in x]
        case "CLOSE" | "OPEN", []:
            return [*runways, "ALL"]
        case "CLOSE" | "OPEN" | "FIX", [*_, "ON" | "RUNWAY"]:
            return runways
        case "FIX", [_] | [_, _]:
            return ["ON"]
        case _, [] if name in ORDERS and ORDERS[name].usage.startswith("FLIGHT"):
            return [_quoted(strip.sign) for strip in situation.active]
    return []


def _quoted(name: str) -> str:
    if '"' in name:
        return f"'{name}'"
    return f'"{name}"' if " " in name or "'" in name else name
