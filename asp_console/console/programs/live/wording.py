"""Orders as people say them, put into the form that each order reads."""

from collections.abc import Collection

from ....model.errors import quote, suggestion

_SAME_AS = {"GOAROUND": "GO-AROUND", "RE-TIME": "RETIME", "REOPEN": "OPEN", "NEXT": "ADVANCE"}
# By their spelling alone, these would be taken for the wrong order or for none.
_PERHAPS_MEANT = {
    **dict.fromkeys(("CANCEL", "DELETE", "DIVERT"), "REMOVE"),
    **dict.fromkeys(("DELAY", "MOVE", "HOLD"), "FIX or RETIME"),
    **dict.fromkeys(("LIST", "STATUS", "LADDER"), "SHOW"),
    "MAYDAY": "EMERGENCY",
    "UNFIX": "RELEASE",
}
_GENERAL_REMEDY = " ? lists them, and END returns to READY."


def order_and_words(line: list[str]) -> tuple[str, list[str]]:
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


def _close_words(words: list[str]) -> list[str]:
    if words[1:] and words[0].upper() == "RUNWAY":
        words = words[1:]
    match _capitals(words):
        case [*_, "FROM", _, "TO" | "UNTIL" | "..", _]:
            runway, span = words[:-4], f"{words[-3]}..{words[-1]}"
        case [_, _, "TO" | "UNTIL" | "..", _]:
            runway, span = words[:1], f"{words[1]}..{words[3]}"
        case [*_, "UNTIL", _]:
            runway, span = words[:-2], words[-1]
        case [*_, "FOR", _]:
            runway, span = words[:-2], _from_now(words[-1])
        case _:
            return words
    return [*(runway or ["ALL"]), span]


def _capitals(words: list[str]) -> list[str]:
    return [word.upper() for word in words]


def _without(words: list[str], joiners: Collection[str]) -> list[str]:
    return [word for word in words if word.upper() not in joiners]


def _from_now(seconds: str) -> str:
    return "+" + seconds.removeprefix("+")


def no_such_order(word: str, orders: Collection[str], flights: Collection[str]) -> str:
    if word.casefold() in map(str.casefold, flights):
        remedy = f" The order comes before the flight, as in FIX {word}. ? lists them."
    elif word.removeprefix("+")[:1].isdecimal():
        remedy = " To move the clock, write ADVANCE before the time."
    elif word.upper() == "REDO":
        remedy = " Give the order again."
    elif meant := _PERHAPS_MEANT.get(word.upper()):
        remedy = f" Did you mean {meant}?"
    else:
        remedy = suggestion(word, orders) or _GENERAL_REMEDY
    return f"There is no order {quote(word)}.{remedy}"
