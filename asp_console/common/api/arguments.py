"""What a caller or a command gives, checked and put in the model's terms."""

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
from .setting import blaming
from .sources import Caller, looks_like_a_path, ordered, warned

Keywords = ParamSpec("Keywords")
S = TypeVar("S")
R = TypeVar("R")

# A number from 1, or the matrix's name for it.
Category = int | str
Starts = Category | Iterable[Category]
# A number for each category in turn, or numbers by category.
PerCategory = Iterable[int] | Mapping[Any, int]
# A setting and its values, as "mps=0..5,10" or as {"mps": [0, 5]}.
Variation = str | Mapping[str, Iterable[int] | str]
MAX_POINTS = 1_000
# Quotation marks and comments. A spreadsheet's #N/A or #DIV/0! is no comment, but a lost aircraft.
_NOT_OF_THE_QUEUE = re.compile(r'"|#(?!N/A|[A-Z/0]+[!?]).*')
_QUEUE_HEADINGS = ("category", "type", "sequence", "queue")

ONE_PASSENGER_EACH = (
    "This matrix has no passengers of its own, so each aircraft counts as one. "
    "--passengers gives others."
)


def takes(
    kind: Callable[Keywords, S],
) -> Callable[[Callable[[S, Caller], R]], Callable[Keywords, R]]:
    """Makes `function(settings, caller)` public: its arguments are then the fields of `kind`.

    Where those are a matrix and flights, one argument alone is the flights.
    """

    def publish(function: Callable[[S, Caller], R]) -> Callable[Keywords, R]:
        signature = inspect.signature(kind)

        @wraps(function)
        def public(*values: Any, **named: Any) -> R:
            if len(values) == 1 and "flights" in signature.parameters.keys() - named:
                named["flights"] = values[0]
                values = ()
            try:
                signature.bind(*values, **named)
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            with warned() as notify:
                return function(kind(*values, **named), Caller(notify))

        result = inspect.signature(function).return_annotation
        public.__signature__ = signature.replace(return_annotation=result)  # type: ignore[attr-defined]
        public.settings_class = kind  # type: ignore[attr-defined]
        return public

    return publish


def count_of(given: object, what: str) -> int:
    """A whole number, or its text."""
    return whole_number(given, what) if isinstance(given, str) else whole(given, what)


def seconds_of(given: object) -> int:
    if isinstance(given, str) and not is_number(given.strip()):
        raise InputError(
            f"{quote(given)} is not a number of seconds. Give digits alone, as in 600 for ten "
            "minutes."
        )
    return count_of(given, "The seconds")


def mps_of(given: object) -> int | None:
    is_none = given is None or (isinstance(given, str) and given.strip().lower() == "none")
    return None if is_none else count_of(given, "MPS")


def flag_of(given: object, what: str = "It") -> bool:
    """NumPy's truth values are no bools, but they print alike."""
    if isinstance(given, str) or text_of(given) not in ("True", "False", "None", "0", "1"):
        raise InputError(f"{what} must be True or False, not {quote(given)}.")
    return bool(given)


def category_of(matrix: Matrix, category: Category, *, zeroth: bool = False) -> int:
    given = category if isinstance(category, str) else whole(category, "A category")
    return matrix.category(given, zeroth=zeroth)


def categories_of(matrix: Matrix, sequence: Iterable[Category]) -> tuple[int, ...]:
    return tuple(category_of(matrix, each) for each in ordered(sequence, "categories"))


def typed_list(name: str, text: str, matrix: Matrix, caller: Caller) -> tuple[int, ...]:
    """The numbers in the text of --passengers, --planes, --start or --sequence."""
    if name == "start":
        # One category's name may hold what would part a list.
        with suppress(InputError):
            return (matrix.category(text),)
    reader = TypedReader(matrix, lambda note: caller.notify(f"--{name}: {note}"), caller.policy)
    parsers: dict[str, Callable[[str], tuple[int, ...]]] = {
        "passengers": reader.passengers,
        "planes": reader.planes,
        "start": reader.starts,
        "sequence": partial(_load_sequence, reader, caller),
    }
    with blaming(name):
        return parsers[name](text)


def _load_sequence(reader: TypedReader, caller: Caller, text: str) -> tuple[int, ...]:
    """Each aircraft's category: as typed, or from a file whose lines are each read as if typed."""

    def parse(contents: Contents) -> tuple[int, ...]:
        lines = contents.splitlines() if isinstance(contents, str) else map(",".join, contents)
        queue: list[int] = []
        for line_number, line in enumerate(lines, 1):
            filled = _NOT_OF_THE_QUEUE.sub("", line).strip(" \t,;")
            try:
                queue += reader.sequence(filled) if filled else ()
            except InputError as error:
                if queue or filled.lower() not in _QUEUE_HEADINGS:
                    raise InputError(f"Line {line_number}: {error}") from None
            check_size(len(queue), MAX_AIRCRAFT, "aircraft")
        if not queue:
            raise InputError(f"{quote(text)} lists no aircraft. Give each one's category.")
        return tuple(queue)

    try:
        return reader.sequence(text)
    except InputError as mistyped:
        if not (text == "-" or names_a_file(text)):
            raise
        try:
            return caller.files.load(text, parse, caller.notify)
        except UnreadableFileError:
            if text == "-" or looks_like_a_path(text):
                raise
            raise mistyped from None


def counts_of(values: Iterable[int], what: str) -> tuple[int, ...]:
    return tuple(
        whole(value, f"A number of {what}") for value in ordered(values, f"numbers of {what}")
    )


def by_label(given: Any) -> Any:
    """A pandas Series with names for labels, such as `value_counts` gives, is in any order."""
    if hasattr(given, "items") and any(isinstance(label, str) for label, _ in given.items()):
        return dict(given.items())
    return given


def _per_category(
    matrix: Matrix, given: PerCategory, what: str, unnamed: tuple[int, ...]
) -> tuple[int, ...]:
    """A category that a mapping leaves out has its number in `unnamed`."""
    given = by_label(given)
    if isinstance(given, Mapping):
        named = {category_of(matrix, category): count for category, count in given.items()}
        if len(named) < len(given):
            raise InputError(f"A category is given twice in {what}. Give each once.")
        given = [named.get(x, unnamed[x - 1]) for x in matrix.categories]
    counts = counts_of(given, what)
    check_per_category(matrix, counts, what)
    return counts


def passengers_of(matrix: Matrix, passengers: PerCategory | None) -> tuple[int, ...]:
    if passengers is None:
        return matrix.default_passengers
    return _per_category(matrix, passengers, "passengers", matrix.default_passengers)


def planes_of(matrix: Matrix, planes: PerCategory) -> tuple[int, ...]:
    return _per_category(matrix, planes, "planes", (0,) * matrix.size)


def starts_of(matrix: Matrix, start: Starts, runways: int | None) -> tuple[int, ...]:
    is_single = isinstance(start, str) or not isinstance(start, Iterable)
    starts: list[Any] = [start] if is_single else ordered(start, "zeroth categories")
    return runway_starts(
        [category_of(matrix, each, zeroth=True) for each in starts],
        None if runways is None else count_of(runways, "Runways"),
    )


def varied(vary: Variation, names: Sequence[str]) -> tuple[str, list[int]]:
    """The one setting of `names` that a sweep varies, and its values, rising and each once."""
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
        given = chain.from_iterable(_span(word, example) for word in split_words(given))
    elif not is_iterable(given):
        raise InputError(f"Expected a list of values for {name}, not {quote(given)}.")
    values = [whole(value, f"A value of {name}") for value in islice(given, MAX_POINTS + 1)]
    if not 0 < len(values) <= MAX_POINTS:
        raise InputError(f"Give {name} from 1 to {MAX_POINTS:,} values, as in {example}.")
    return name, sorted(set(values))


def _span(word: str, example: str) -> range:
    ends = word.split("..")
    if len(ends) > 2 or not all(end.isdecimal() for end in ends):
        raise InputError(f"{quote(word)} is not a whole number or a range. Write it as {example}.")
    first, last = (whole_number(end, "A value") for end in (ends[0], ends[-1]))
    if first > last:
        raise InputError(f"The range {quote(word)} runs backwards. Write {last}..{first}.")
    return range(first, last + 1)


def mps_values(vary: Variation | None, mps: int | None) -> list[int] | None:
    """Those that the sweep of a queue is asked for, if any."""
    if vary is not None and mps is not None:
        raise InputError("Both mps and vary say how far MPS goes. Give one of them.")
    return None if vary is None else varied(vary, ["mps"])[1]


def exact_of(given: object) -> Fraction:
    """A number, or its text, as an exact fraction."""
    return given if isinstance(given, Fraction) else number(text_of(given).strip())
