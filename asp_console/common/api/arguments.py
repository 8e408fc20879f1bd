"""Checks the arguments of the Python functions and the commands, and converts them.

An argument is either a Python value or the text of an option, so most functions here accept both.
They raise InputError for a bad argument. A parameter called `what` names the argument in that
error's message.
"""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial, wraps
from itertools import chain, islice
from typing import Any, ParamSpec, TypeVar

from ..errors import InputError, quote, suggestion, text_of
from ..files.contents import Contents
from ..files.text import UnreadableFileError
from ..limits import MAX_AIRCRAFT, check_size, is_iterable, whole
from ..matrix import Matrix, check_per_category, runway_starts
from ..parsing.matrices import names_a_file
from ..parsing.numbers import is_number, number, split_words, whole_number
from ..parsing.typed_lists import TypedReader
from .setting import naming_option
from .sources import Caller, Files, looks_like_a_path, notes_as_warnings, ordered

Keywords = ParamSpec("Keywords")
S = TypeVar("S")
R = TypeVar("R")

# A category's number, from 1, or its name.
Category = int | str
# The category that has just landed: one for all runways, or one per runway.
Starts = Category | Iterable[Category]
# A list with a number per category, or a mapping from categories to numbers.
PerCategory = Iterable[int] | Mapping[Any, int]
# A setting and its values, as "mps=0..5,10" or as {"mps": [0, 5]}.
Variation = str | Mapping[str, Iterable[int] | str]

# The most values that a sweep may try.
MAX_POINTS = 1_000
# A spreadsheet's #N/A or #DIV/0! is not a comment: it stands where an aircraft should be.
_QUOTES_AND_COMMENTS = re.compile(r'"|#(?!N/A|[A-Z/0]+[!?]).*')
# Orders differ from a path by having only numbers, or a comma, or a blank beside a slash.
_RUNWAY_ORDERS = re.compile(r"[\dx\s/]+|.*(,|\s/|/\s).*")
_FILE_ENDING = re.compile(r"\.[A-Za-z]\w{1,4}$")
_QUEUE_HEADINGS = ("category", "type", "sequence", "queue")

ONE_PASSENGER_EACH = (
    "This matrix has no passengers of its own, so each aircraft counts as one. "
    "--passengers gives others."
)


def takes(
    settings_class: Callable[Keywords, S],
) -> Callable[[Callable[[S, Caller], R]], Callable[Keywords, R]]:
    """Return a decorator that turns `function(settings, caller)` into a public function.

    The public function's arguments are the fields of `settings_class`, a dataclass. It builds the
    settings from them, and issues the notes as Notice warnings. If the fields include `flights`,
    a single positional argument is the flights, although `matrix` comes first.

    `docstrings.add_help` later adds each declared setting to the function's docstring.
    """

    def publish(function: Callable[[S, Caller], R]) -> Callable[Keywords, R]:
        signature = inspect.signature(settings_class)

        @wraps(function)
        def public(*args: Any, **kwargs: Any) -> R:
            if len(args) == 1 and "flights" in signature.parameters and "flights" not in kwargs:
                kwargs["flights"] = args[0]
                args = ()
            # Binding first makes a TypeError name the function, and not the settings class.
            try:
                signature.bind(*args, **kwargs)
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            with notes_as_warnings() as notify:
                return function(settings_class(*args, **kwargs), Caller(notify, Files()))

        result_type = inspect.signature(function).return_annotation
        vars(public).update(
            __signature__=signature.replace(return_annotation=result_type),
            settings_class=settings_class,
        )
        return public

    return publish


def count_of(given: object, what: str) -> int:
    """Return a whole number, 0 or more, that is given as a number or as text."""
    return whole_number(given, what) if isinstance(given, str) else whole(given, what)


def seconds_of(given: object) -> int:
    """Return a whole number of seconds that is given as a number or as text."""
    if isinstance(given, str) and not is_number(given.strip()):
        raise InputError(
            f"{quote(given)} is not a number of seconds. Give digits alone, as in 600 for ten "
            "minutes."
        )
    return count_of(given, "The seconds")


def mps_of(given: object) -> int | None:
    """Return the maximum position shift (MPS), or None if it is None or "none": no limit."""
    is_none = given is None or (isinstance(given, str) and given.strip().lower() == "none")
    return None if is_none else count_of(given, "MPS")


def flag_of(given: object, what: str = "It") -> bool:
    """Return a switch as a bool. It may be True, False, None, 0 or 1, but not text.

    The value is tested by how it prints, which also admits NumPy's booleans.
    """
    if isinstance(given, str) or text_of(given) not in ("True", "False", "None", "0", "1"):
        raise InputError(f"{what} must be True or False, not {quote(given)}.")
    return bool(given)


def category_of(matrix: Matrix, category: Category, *, zeroth: bool = False) -> int:
    """Return the number of a category that is given by name or number. `zeroth` allows 0."""
    given = category if isinstance(category, str) else whole(category, "A category")
    return matrix.category(given, zeroth=zeroth)


def categories_of(matrix: Matrix, sequence: Iterable[Category]) -> tuple[int, ...]:
    """Return the numbers of a list of categories."""
    return tuple(category_of(matrix, category) for category in ordered(sequence, "categories"))


def typed_list(name: str, text: str, matrix: Matrix, caller: Caller) -> tuple[int, ...]:
    """Parse the text of an option that lists categories, or a number per category.

    `name` is the option: "passengers", "planes", "start", "sequence" or "queue".
    """
    if name == "start":
        # Try the whole text first, since a category's name may contain a comma or a space.
        with suppress(InputError):
            return (matrix.category(text),)
    reader = TypedReader(matrix, lambda note: caller.notify(f"--{name}: {note}"), caller.policy)
    parsers: dict[str, Callable[[str], tuple[int, ...]]] = {
        "passengers": reader.passengers,
        "planes": reader.planes,
        "start": reader.starts,
        "sequence": partial(_load_sequence, reader, caller),
        "queue": partial(_load_sequence, reader, caller),
    }
    with naming_option(name):
        return parsers[name](text)


def has_runway_orders(text: str) -> bool:
    """Return whether a text is several runways' landing orders with slashes between, not a path."""
    return "/" in text and bool(_RUNWAY_ORDERS.fullmatch(text)) and not _FILE_ENDING.search(text)


def typed_orders(text: str, matrix: Matrix, caller: Caller) -> list[tuple[int, ...]]:
    """Parse the landing order of each runway, such as "1,2,2/3,3,1". An order may be empty."""
    # A slash that belongs to a category's name has no blanks around it.
    separator = " / " if any("/" in name for name in matrix.names) else "/"
    if not (has_runway_orders(text) and separator in text):
        return [typed_list("sequence", text, matrix, caller)]
    reader = TypedReader(matrix, policy=caller.policy)
    orders = [order.strip(" ,") for order in text.split(separator)]
    with naming_option("sequence"):
        if not any(orders):
            raise InputError("No category was given. Type each runway's order, as in 1,2,2/3,3,1.")
        return [reader.sequence(order) if order else () for order in orders]


def _load_sequence(reader: TypedReader, caller: Caller, text: str) -> tuple[int, ...]:
    """Parse a typed queue. If the text is no queue but names a file, read the queue from there."""
    try:
        return reader.sequence(text)
    except InputError as typing_error:
        if not (text == "-" or names_a_file(text)):
            raise
        try:
            return caller.files.load(text, partial(_parse_queue_file, reader, text), caller.notify)
        except UnreadableFileError:
            if text == "-" or looks_like_a_path(text):
                raise
            # A single word that names no file is more likely a mistyped category.
            raise typing_error from None


def _parse_queue_file(reader: TypedReader, name: str, contents: Contents) -> tuple[int, ...]:
    """Parse a file that holds a queue. Each line is read as if typed, except for a heading."""
    lines = contents.splitlines() if isinstance(contents, str) else map(",".join, contents)
    queue: list[int] = []
    for line_number, line in enumerate(lines, 1):
        categories = _QUOTES_AND_COMMENTS.sub("", line).strip(" \t,;")
        if not categories:
            continue
        try:
            queue += reader.sequence(categories)
        except InputError as error:
            is_heading = not queue and categories.lower() in _QUEUE_HEADINGS
            if not is_heading:
                raise InputError(f"Line {line_number}: {error}") from None
        check_size(len(queue), MAX_AIRCRAFT, "aircraft")
    if not queue:
        raise InputError(f"{quote(name)} lists no aircraft. Give each one's category.")
    return tuple(queue)


def counts_of(values: Iterable[int], what: str) -> tuple[int, ...]:
    """Return a list of whole numbers as a tuple. `what` is a plural, such as "planes"."""
    return tuple(
        whole(value, f"A number of {what}") for value in ordered(values, f"numbers of {what}")
    )


def by_label(given: Any) -> Any:
    """Convert a pandas Series that is labelled by names to a dict. Return anything else as it is.

    Such a Series, for example from `value_counts`, need not be in the order of the categories.
    """
    if hasattr(given, "items") and any(isinstance(label, str) for label, _ in given.items()):
        return dict(given.items())
    return given


def _per_category(
    matrix: Matrix, given: PerCategory, what: str, defaults: tuple[int, ...]
) -> tuple[int, ...]:
    """Return one number per category, from a list or from a mapping by category.

    A category that a mapping leaves out gets its number from `defaults`.
    """
    given = by_label(given)
    if isinstance(given, Mapping):
        named = {category_of(matrix, category): count for category, count in given.items()}
        if len(named) < len(given):
            raise InputError(f"A category is given twice in {what}. Give each once.")
        given = [named.get(category, defaults[category - 1]) for category in matrix.categories]
    counts = counts_of(given, what)
    check_per_category(matrix, counts, what)
    return counts


def passengers_of(matrix: Matrix, passengers: PerCategory | None) -> tuple[int, ...]:
    """Return the passengers per aircraft of each category. The matrix supplies the defaults."""
    if passengers is None:
        return matrix.default_passengers
    return _per_category(matrix, passengers, "passengers", matrix.default_passengers)


def planes_of(matrix: Matrix, planes: PerCategory) -> tuple[int, ...]:
    """Return the number of waiting aircraft of each category. The default is 0."""
    return _per_category(matrix, planes, "planes", (0,) * matrix.size)


def starts_of(matrix: Matrix, start: Starts, runways: int | None) -> tuple[int, ...]:
    """Return the category that has just landed on each runway, from one category or a list."""
    is_single = isinstance(start, str) or not isinstance(start, Iterable)
    starts: list[Any] = [start] if is_single else ordered(start, "zeroth categories")
    return runway_starts(
        [category_of(matrix, category, zeroth=True) for category in starts],
        None if runways is None else count_of(runways, "Runways"),
    )


def parse_variation(vary: Variation, names: Sequence[str]) -> tuple[str, list[int]]:
    """Return the name of the setting that a sweep varies, and its distinct values in order.

    `names` lists the settings that may be varied.
    """
    example = f"{names[0]}=0..5 or {names[0]}=1,2,4"
    given: Any
    if isinstance(vary, str) and "=" in vary:
        name, _, given = vary.partition("=")
    elif isinstance(vary, Mapping) and len(vary) == 1:
        ((name, given),) = vary.items()
    else:
        raise InputError(f"{quote(vary)} is not one setting with values. Write it as {example}.")
    name = text_of(name).strip().lower().replace("_", "-")
    if name not in names:
        raise InputError(
            f"{quote(name)} cannot be varied here.{suggestion(name, names)} Use {', '.join(names)}."
        )
    if isinstance(given, str):
        given = chain.from_iterable(_parse_range(word, example) for word in split_words(given))
    elif not is_iterable(given):
        raise InputError(f"Expected a list of values for {name}, not {quote(given)}.")
    # A range may be huge, so no more values are taken than are needed to detect that.
    values = [whole(value, f"A value of {name}") for value in islice(given, MAX_POINTS + 1)]
    if not 0 < len(values) <= MAX_POINTS:
        raise InputError(f"Give {name} from 1 to {MAX_POINTS:,} values, as in {example}.")
    return name, sorted(set(values))


def _parse_range(word: str, example: str) -> range:
    """Parse a range such as "0..5", which includes both ends, or a single number."""
    ends = word.split("..")
    if len(ends) > 2 or not all(end.isdecimal() for end in ends):
        raise InputError(f"{quote(word)} is not a whole number or a range. Write it as {example}.")
    first = whole_number(ends[0], "A value")
    last = whole_number(ends[-1], "A value")
    if first > last:
        raise InputError(f"The range {quote(word)} runs backwards. Write {last}..{first}.")
    return range(first, last + 1)


def mps_values(vary: Variation | None, mps: int | None) -> list[int] | None:
    """Return the values of MPS that `vary` asks for, or None if `vary` is not given."""
    if vary is not None and mps is not None:
        raise InputError("Both mps and vary say how far MPS goes. Give one of them.")
    return None if vary is None else parse_variation(vary, ["mps"])[1]


def exact_of(given: object) -> Fraction:
    """Return a number, or its text, as an exact fraction."""
    return given if isinstance(given, Fraction) else number(text_of(given).strip())
