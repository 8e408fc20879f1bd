"""The errors that users see. Each message names the cause and the remedy."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input cannot be used as it stands."""


class TooLargeError(InputError):
    """The input is valid, but past a stated limit of states, work or memory."""


# In characters: the longest text that a message quotes whole, and what it keeps of a longer one.
_LONGEST_QUOTED, _QUOTED_HEAD, _QUOTED_TAIL = 60, 25, 30
# Looking for a near word takes quadratic time.
_LONGEST_COMPARED = 40
OUT_OF_MEMORY = "There is not enough memory for this. Use fewer aircraft or categories."


def quote(text: object) -> str:
    """Users' text inside a message, cut short enough to read."""
    try:
        shown = str(text)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        shown = "a very long number"
    if len(shown) > _LONGEST_QUOTED:
        shown = f"{shown[:_QUOTED_HEAD]}...{shown[-_QUOTED_TAIL:]}"
    return f"'{shown}'"


def text_of(value: object) -> str:
    """A caller's value as text."""
    try:
        return str(value)
    except ValueError:
        raise InputError("A number has too many digits. Use larger units.") from None


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def and_more(count: int, most: int) -> str:
    """What follows the first `most` of `count` things."""
    return f" and {count - most:,} more" if count > most else ""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence naming the nearest choice, or nothing when none is near."""
    import difflib

    by_key = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower()[:_LONGEST_COMPARED], by_key, n=1)
    return f" Did you mean {by_key[nearest[0]]}?" if nearest else ""


class BrokenRuleError(InputError):
    """A schedule or a plan did not pass its check."""


def withheld(what: str, fault: str) -> BrokenRuleError:
    return BrokenRuleError(
        f"A {what} failed its check and is not shown: {fault}. If it did not come from an "
        "edited recording, this is a fault in ASP Console; please report it with your input."
    )
