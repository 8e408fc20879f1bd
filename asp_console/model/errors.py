"""The errors that users see. Each message names the cause and the remedy."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input cannot be used as it stands."""


class TooLargeError(InputError):
    """The input is valid, but past a stated limit of states, work or memory."""


OUT_OF_MEMORY = "There is not enough memory for this. Use fewer aircraft or categories."


def quote(text: object) -> str:
    """Users' text inside a message, cut short enough to read."""
    try:
        shown = str(text)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        shown = "a very long number"
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:25]}...{shown[-30:]}'"


def text_of(value: object) -> str:
    """A caller's value as text."""
    try:
        return str(value)
    except ValueError:
        raise InputError("A number has too many digits. Use larger units.") from None


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence naming the nearest choice, or nothing when none is near."""
    import difflib

    by_key = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower()[:40], by_key, n=1)
    return f" Did you mean {by_key[nearest[0]]}?" if nearest else ""
