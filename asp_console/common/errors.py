"""The errors that users see, and helpers for wording them.

Every message names the cause and the remedy.
"""

import re
from collections.abc import Iterable

OUT_OF_MEMORY = "There is not enough memory for this. Use fewer aircraft or categories."

# A message quotes a text of up to this many characters whole, and only both ends of a longer one.
_LONGEST_QUOTED = 60
_QUOTED_HEAD = 25
_QUOTED_TAIL = 30
# Comparing two words takes quadratic time, so only this many characters are compared.
_LONGEST_COMPARED = 40
# A word that every shell passes on as it is.
_PLAIN_WORD = re.compile(r"[\w@%+=:,./-]+", re.ASCII)
# What a POSIX shell acts on even between double quotation marks, apart from a $ before a name.
_ACTIVE_IN_DOUBLE_QUOTES = re.compile(r'["`]|![^\s=]|\$[-({\[@*#?$!]|\\(?:[\\$]|$)')


class InputError(ValueError):
    """Raised when input is invalid, ambiguous, unreadable or too large.

    The message names the cause and the remedy. The `asp` command prints the same message.

    Example:
        >>> from asp_console import InputError, Matrix
        >>> try:
        ...     Matrix.of([[96, 181], [72, -80]])
        ... except InputError as error:
        ...     print(error)
        A separation must be 0 or more, not -80.
    """


class TooLargeError(InputError):
    """The input is valid, but exceeds a stated limit on size, work or memory."""


class BrokenRuleError(InputError):
    """A schedule or a plan failed its independent check."""


def failed_check_error(what: str, fault: str) -> BrokenRuleError:
    """Return the error for a result that failed its check and is therefore not shown."""
    return BrokenRuleError(
        f"A {what} failed its check and is not shown: {fault}. If it did not come from an "
        "edited recording, this is a fault in ASP Console; please report it with your input."
    )


def quote(text: object) -> str:
    """Return a user's text in quotation marks for a message, shortened if it is long."""
    try:
        shown = str(text)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        shown = "a very long number"
    if len(shown) > _LONGEST_QUOTED:
        shown = f"{shown[:_QUOTED_HEAD]}...{shown[-_QUOTED_TAIL:]}"
    return f"'{shown}'"


def shell_word(text: str) -> str:
    """Return an option's value as the user should type it, for a message that suggests the option.

    A value that needs quotation marks gets double ones. They work at READY, in a POSIX shell and in
    cmd.exe, which would keep single ones as part of the value.
    """
    if _PLAIN_WORD.fullmatch(text):
        return text
    if _ACTIVE_IN_DOUBLE_QUOTES.search(text):
        import shlex

        # No spelling of such a value works in every shell. This one fails only in cmd.exe.
        return shlex.quote(text)
    # A $ starts no variable if the letter after it stands outside the quotation marks.
    return '"' + re.sub(r"\$(\w+)", r'$"\1"', text) + '"'


def text_of(value: object) -> str:
    """Return `str(value)`, or raise InputError for an integer that is too long to print."""
    try:
        return str(value)
    except ValueError:
        raise InputError("A number has too many digits. Use larger units.") from None


def counted(number: int, singular: str, plural: str = "") -> str:
    """Return a number with its noun, as in "1 row" or "1,200 rows"."""
    if number == 1:
        return f"{number:,} {singular}"
    return f"{number:,} {plural or singular + 's'}"


def and_more(count: int, most: int) -> str:
    """Return the ending "and N more" for a list that shows at most `most` of `count` items."""
    return f" and {count - most:,} more" if count > most else ""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return "Did you mean ...?" with the closest choice, or "" if no choice is close."""
    import difflib

    by_lower_case = {choice.lower(): choice for choice in choices}
    closest = difflib.get_close_matches(word.lower()[:_LONGEST_COMPARED], by_lower_case, n=1)
    return f" Did you mean {by_lower_case[closest[0]]}?" if closest else ""
