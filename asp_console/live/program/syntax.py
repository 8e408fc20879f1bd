"""The syntax of orders: how one is declared, how a typed line is parsed, and Tab completion.

Natural variants are accepted. They are first normalised to the declared syntax, so that
"close runway 2 for 600" becomes CLOSE 2 +600.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...common.errors import InputError, quote, suggestion
from ...flights.model.airport import FOREVER, Closure
from ..situation import Situation
from .state import Run, strips_named

# Carries out an order. Its arguments are the run, and then the words after the order's name.
Handler = Callable[..., None]

_SYNONYMS = {"GOAROUND": "GO-AROUND", "RE-TIME": "RETIME", "REOPEN": "OPEN", "NEXT": "ADVANCE"}
# Words that are not orders, with the order to suggest. Similar spelling would not find these.
_SUGGESTIONS = {
    **dict.fromkeys(("CANCEL", "DELETE", "DIVERT"), "REMOVE"),
    **dict.fromkeys(("DELAY", "MOVE", "HOLD"), "FIX or RETIME"),
    **dict.fromkeys(("LIST", "STATUS", "LADDER"), "SHOW"),
    "MAYDAY": "EMERGENCY",
    "UNFIX": "RELEASE",
}


class Order(NamedTuple):
    """The declaration of an order.

    Attributes:
        handler: The function that carries the order out.
        usage: The syntax after the order's name, as in "FLIGHT [SECONDS]".
        summary: A few words for the list in HELP ORDERS.
        details: The rest of the order's help.
    """

    handler: Handler
    usage: str
    summary: str
    details: str


# Every order by name. The decorators in orders.py fill this table.
ORDERS: dict[str, Order] = {}


def order(syntax: str, summary: str, details: str = "") -> Callable[[Handler], Handler]:
    """Return a decorator that declares a function as the handler of an order.

    In `syntax`, the words in brackets are optional, and | offers a choice between two words.
    """
    name, _, usage = syntax.partition(" ")

    def declare(handler: Handler) -> Handler:
        ORDERS[name] = Order(handler, usage, summary, details)
        return handler

    return declare


def parse_order(typed: list[str], situation: Situation) -> tuple[Handler, list[str]]:
    """Return the handler of the typed order, and the words to pass to the handler.

    Raises InputError if the order is unknown, or has too few or too many words.
    """
    name, words = _normalise(typed)
    if name not in ORDERS:
        advice = _advice_for_unknown_order(typed[0], situation)
        raise InputError(f"There is no order {quote(typed[0])}.{advice}")
    usage = ORDERS[name].usage
    required_part = re.sub(r"\[.*?\]+", "", usage)
    min_words = len(required_part.split())
    max_words = len(usage.replace(" | ", "|").split())
    if not min_words <= len(words) <= max_words:
        raise InputError(
            f"{name} has too {'few' if len(words) < min_words else 'many'} words. "
            f"Write {name} {usage or 'alone'}."
        )
    return ORDERS[name].handler, words


def _normalise(line: list[str]) -> tuple[str, list[str]]:
    """Return the order's name in capitals, and its words without fillers such as TO and AT."""
    first, *words = line
    name = _SYNONYMS.get(first.upper(), first.upper())
    if name == "GO" and words and words[0].upper() == "AROUND":
        name = "GO-AROUND"
        words = words[1:]
    match name, _upper(words):
        case "ADVANCE", ["TO" | "UNTIL", _]:
            words = words[1:]
        case "ADVANCE", ["BY" | "FOR", _]:
            words = [_from_now(words[1])]
        case ("RETIME", [_, "TO", _]) | ("GO-AROUND", [_, "FOR", _]):
            words = [words[0], words[2]]
        case "ADD", [_, _, *_]:
            words = words[:2] + _without(words[2:], ("AT", "ARR", "ARRIVAL"))
        case "FIX", [_, _, _, *_]:
            words = [words[0], *_normalise_fix(words[1:])]
        case "OPEN", ["RUNWAY", _]:
            words = words[1:]
        case "CLOSE", _:
            words = _normalise_close(words)
    return name, words


def _normalise_fix(words: list[str]) -> list[str]:
    """Normalise the words after FIX FLIGHT to [TIME] [ON RUNWAY]."""
    words = _without(words, ("AT", "TO"))
    match _upper(words):
        case [*_, "ON", "RUNWAY", _]:
            return [*words[:-2], words[-1]]
        case [*_, "RUNWAY", _]:
            return [*words[:-2], "ON", words[-1]]
    return words


def parse_time_and_runway(run: Run, words: Sequence[str]) -> tuple[int | None, int | None]:
    """Parse the words after FIX FLIGHT into (time, runway), either of which may be None.

    ON may be left out. A single word is then a runway if it names one, and otherwise a time.
    """
    airport = run.situation.airport
    match _upper(words):
        case []:
            return None, None
        case ["ON", _]:
            return None, airport.runway(words[1])
        case [_, "ON", _] | [_, _] if words[-1].upper() != "ON":
            return run.parse_time(words[0]), airport.runway(words[-1])
        case [word] if word != "ON":
            with suppress(InputError):
                return None, airport.runway(word)
            return run.parse_time(words[0]), None
    raise InputError("Write FIX FLIGHT TIME, FIX FLIGHT ON RUNWAY, or FIX FLIGHT TIME ON RUNWAY.")


def _normalise_close(words: list[str]) -> list[str]:
    """Normalise the words after CLOSE to [RUNWAY] [UNTIL | FROM..UNTIL]."""
    if len(words) > 1 and words[0].upper() == "RUNWAY":
        words = words[1:]
    match _upper(words):
        case [*_, "FROM", _, "TO" | "UNTIL" | "..", _]:
            runway_words = words[:-4]
            period = f"{words[-3]}..{words[-1]}"
        case [_, _, "TO" | "UNTIL" | "..", _]:
            runway_words = words[:1]
            period = f"{words[1]}..{words[3]}"
        case [*_, "UNTIL", _]:
            runway_words = words[:-2]
            period = words[-1]
        case [*_, "FOR", _]:
            runway_words = words[:-2]
            period = _from_now(words[-1])
        case _:
            return words
    return [*(runway_words or ["ALL"]), period]


def parse_closure(run: Run, words: Sequence[str]) -> Closure:
    """Parse the words after CLOSE.

    A bare number on its own is a runway and not a time, so that a mistyped runway cannot close
    the whole airport.
    """
    airport = run.situation.airport
    runway_names = [airport.name(runway).casefold() for runway in airport.runways]
    # The form of --closed is accepted too: 27L=12:00..12:40.
    parts = words[0].split("=", 1) if len(words) == 1 else words
    match parts:
        case [period] if period.casefold() not in runway_names and re.search(r"[+:]|\.\.", period):
            runway = None
        case [name, period]:
            runway = parse_runway(run, name)
        case _:
            runway = parse_runway(run, *parts)
            period = ".."

    start_text, dots, end_text = period.rpartition("..")
    first = run.parse_time(start_text) if start_text else run.situation.now
    if dots and not end_text:
        return Closure(runway, first, FOREVER)
    # +SECONDS always counts from now, but the day of a clock time is chosen from the start.
    end = run.parse_time(end_text, None if end_text.startswith("+") else first)
    if end <= first:
        raise InputError(
            f"That closure begins at {run.format_time(first)}, and must end after that. Give a "
            "later end, or +SECONDS from now."
        )
    return Closure(runway, first, end)


def parse_runway(run: Run, name: str = "ALL") -> int | None:
    """Return the number of the named runway, or None for ALL."""
    return None if name.upper() == "ALL" else run.situation.airport.runway(name)


def _upper(words: Sequence[str]) -> list[str]:
    return [word.upper() for word in words]


def _without(words: list[str], fillers: Collection[str]) -> list[str]:
    return [word for word in words if word.upper() not in fillers]


def _from_now(seconds: str) -> str:
    """Write a duration as the time +SECONDS."""
    return "+" + seconds.removeprefix("+")


def _advice_for_unknown_order(word: str, situation: Situation) -> str:
    """Guess what the user meant by a word that is not an order, and return a sentence of advice."""
    if strips_named(word, situation.active):
        return f" The order comes before the flight, as in FIX {word}. ? lists them."
    if word.removeprefix("+")[:1].isdecimal():
        return " To move the clock, write ADVANCE before the time."
    if word.upper() == "REDO":
        return " Give the order again."
    if meant := _SUGGESTIONS.get(word.upper()):
        return f" Did you mean {meant}?"
    return suggestion(word, ORDERS) or " ? lists them, and END returns to READY."


def completions(run: Run, typed: list[str]) -> Iterable[str]:
    """Return the words that Tab offers after the words typed so far."""
    if not typed:
        return [*ORDERS, "HELP"]
    situation = run.situation
    name, words = _normalise(typed)
    runways = list(map(situation.airport.name, situation.airport.runways))
    match name, _upper(words):
        case "HELP", []:
            return ORDERS
        case "ADVANCE", []:
            return ["END"]
        case "ADD", []:
            # The flight is new, so there is no name to offer.
            return []
        case "ADD", [_]:
            return [category for category in situation.matrix.names if " " not in category]
        case "CLOSE" | "OPEN", []:
            return [*runways, "ALL"]
        case "CLOSE" | "OPEN" | "FIX", [*_, "ON" | "RUNWAY"]:
            return runways
        case "FIX", [_] | [_, _]:
            return ["ON"]
        case _, [] if name in ORDERS and ORDERS[name].usage.startswith("FLIGHT"):
            return [_quoted(strip.callsign) for strip in situation.active]
    return []


def _quoted(name: str) -> str:
    """Quote a flight's name if it would not otherwise be read as one word."""
    if '"' in name:
        return f"'{name}'"
    return f'"{name}"' if " " in name or "'" in name else name
