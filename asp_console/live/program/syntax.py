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
from ...flights.readers.categories import CategoryLookup
from ..situation import Situation
from .flight_names import callsigns_like, looks_like_one_name, name_completions
from .state import Run

# Carries out an order. Its arguments are the run, and then the words after the order's name.
Handler = Callable[..., None]

_MAX_WORDS_IN_A_NAME = 8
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


def parse_order(run: Run, typed: list[str]) -> tuple[Handler, list[str]]:
    """Return the handler of the typed order, and the words to pass to the handler.

    Raises InputError if the order is unknown, or has too few or too many words.
    """
    name, words = _split_off_order(typed)
    if name not in ORDERS:
        advice = _advice_for_unknown_order(typed, run.situation)
        raise InputError(f"There is no order {quote(typed[0])}.{advice}")
    words, *other_readings = _readings(name, words, run.situation)
    if fault := _fault_in_length(name, words):
        raise InputError(f"{name} has {fault} words. Write {name} {ORDERS[name].usage or 'alone'}.")
    for other in other_readings:
        run.session.notify(
            f"This order is for {quote(words[0])}. For {quote(other[0])}, put that name in "
            "quotation marks."
        )
    return ORDERS[name].handler, words


def _fault_in_length(name: str, words: list[str]) -> str:
    """Return "too few" or "too many" if the order cannot have that many words, and else ""."""
    usage = ORDERS[name].usage
    required_part = re.sub(r"\[.*?\]+", "", usage)
    if len(words) < len(required_part.split()):
        return "too few"
    return "too many" if len(words) > len(usage.replace(" | ", "|").split()) else ""


def _split_off_order(line: list[str]) -> tuple[str, list[str]]:
    """Return the order's name in capitals, and the words after it."""
    first, *words = line
    name = _SYNONYMS.get(first.upper(), first.upper())
    if name == "GO" and words and words[0].upper() == "AROUND":
        return "GO-AROUND", words[1:]
    return name, words


def _names_a_flight(name: str) -> bool:
    """Return whether this is an order whose first word is a flight."""
    return name in ORDERS and ORDERS[name].usage.startswith("FLIGHT")


def _readings(name: str, words: list[str], situation: Situation) -> list[list[str]]:
    """Return the normalised words of an order, with a flight's name joined into one word.

    There is a reading for each flight that the words may name, with the shortest name first.
    """
    if not (words and _names_a_flight(name)):
        return [_normalise(name, words)]

    def with_name_of(length: int) -> list[str]:
        return _normalise(name, [" ".join(words[:length]), *words[length:]])

    if name == "ADD":
        return [with_name_of(2 if _adds_a_name_of_two_words(words, situation) else 1)]
    lengths = range(1, min(len(words), _MAX_WORDS_IN_A_NAME) + 1)
    known = [each for each in map(with_name_of, lengths) if callsigns_like(each[0], situation)]
    if known:
        return [each for each in known if not _fault_in_length(name, each)] or known[-1:]
    # The flight is unknown, and the message about it should quote its whole name.
    if looks_like_one_name(words[:2]) and not _fault_in_length(name, with_name_of(2)):
        return [with_name_of(2)]
    return [with_name_of(1)]


def _adds_a_name_of_two_words(words: list[str], situation: Situation) -> bool:
    """Return whether the words after ADD begin with a name such as LH 441, and then a category."""
    matrix = situation.matrix

    def is_category(word: str) -> bool:
        with suppress(InputError):
            return bool(CategoryLookup(matrix).find(word) or matrix.category(word))
        return False

    if len(words) < 4 or not looks_like_one_name(words[:2]) or not is_category(words[2]):
        return False
    # In ADD LH 1 2 150, the flight LH has category 1 and the eta 2.
    return not (is_category(words[1]) and words[2].isdecimal())


def _normalise(name: str, words: list[str]) -> list[str]:
    """Return an order's words without fillers such as TO and AT."""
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
    return words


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


def _advice_for_unknown_order(typed: list[str], situation: Situation) -> str:
    """Guess what the user meant by a line that is not an order, and return a sentence of advice."""
    word = typed[0]
    for flight in (word, " ".join(typed[:2])):
        if callsigns_like(flight, situation):
            return f" The order comes before the flight, as in FIX {flight}. ? lists them."
    if word.removeprefix("+")[:1].isdecimal():
        return " To move the clock, write ADVANCE before the time."
    if word.upper() == "REDO":
        return " Give the order again."
    if meant := _SUGGESTIONS.get(word.upper()):
        return f" Did you mean {meant}?"
    return suggestion(word, ORDERS) or " ? lists them, and END returns to READY."


def completions(run: Run, typed: list[str], word: str = "") -> Iterable[str]:
    """Return what Tab offers after the finished words `typed`, for the unfinished `word`."""
    if not typed:
        return [*ORDERS, "HELP"]
    situation = run.situation
    name, words = _split_off_order(typed)
    # The flight of ADD is new, so there is no name to offer.
    if _names_a_flight(name) and name != "ADD":
        names = list(name_completions(situation.active, words, word))
        if names:
            return names
    words = _readings(name, words, situation)[0]
    runways = list(map(situation.airport.name, situation.airport.runways))
    match name, _upper(words):
        case "HELP", []:
            return ORDERS
        case "ADVANCE", []:
            return ["END"]
        case "ADD", [_]:
            return [category for category in situation.matrix.names if " " not in category]
        case "CLOSE" | "OPEN", []:
            return [*runways, "ALL"]
        case "CLOSE" | "OPEN" | "FIX", [*_, "ON" | "RUNWAY"]:
            return runways
        case "FIX", [_] | [_, _]:
            return ["ON"]
    return []
