"""Each flight's category in the matrix, from the category or the type that the list gives."""

from collections import Counter
from contextlib import suppress

from ...common.errors import InputError, counted, quote
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.parsing.policy import Edition
from ...common.separation import PRESETS, with_departures
from .aircraft_types import SCHEMES, wake_categories
from .columns import Column, Listing, option_value, some_quoted, tally
from .vocabulary import operation_in

_WORDS = {
    "icao": {"super": "J", "super heavy": "J", "heavy": "H", "medium": "M", "light": "L"},
    "recat-eu": {
        **{"super": "A", "super heavy": "A", "upper heavy": "B", "lower heavy": "C"},
        **{"upper medium": "D", "lower medium": "E", "light": "F"},
    },
    "faa-cwt": {"super": "A"},
}
_HEADINGS = {"faa-cwt": r"\w*cwt", "recat-eu": "recat", "icao": "icao|wtc"}
_LETTERS = {scheme: set(PRESETS[scheme].matrix.names) for scheme in SCHEMES}
_OWNERS = {"icao": "ICAO's", "recat-eu": "RECAT-EU's", "faa-cwt": "the FAA's"}
_MAX_UNKNOWN_LISTED, _MAX_EXAMPLES, _MAX_CLASHES_LISTED = 200, 8, 5


class Lookup:
    """The categories of a matrix, or else of icao, by any name. Its names tell its scheme."""

    def __init__(self, matrix: Matrix | None, edition: Edition = Edition.CURRENT) -> None:
        self.matrix, self._edition = matrix or PRESETS["icao"].matrix, edition
        names = enumerate(self.matrix.names, 1)
        self._numbers = {_letter(name, "icao"): n for n, name in names if not name.endswith(" dep")}
        self.scheme = next((each for each in SCHEMES if self._follows(each)), None)

    def _follows(self, scheme: str) -> bool:
        # Many an ICAO matrix has no J. The other schemes share letters, so only all of them tell.
        names, letters = set(self._numbers), _LETTERS[scheme]
        return bool(names) and (names <= letters if scheme == "icao" else names == letters)

    def by_name(self, text: str) -> int | None:
        """A preset's "M dep" has the number that it will have once the departures are added."""
        departs = self._edition is Edition.CURRENT and is_departure(text)
        with suppress(InputError):
            return (with_departures(self.matrix) if departs else self.matrix).category(text)
        return self._numbers.get(_letter(text, self.scheme)) if self.scheme else None

    def by_type(self, text: str) -> int | None:
        categories = wake_categories(text, self._edition)
        return self._numbers.get(categories[self.scheme]) if self.scheme in categories else None

    def find(self, text: str) -> int | None:
        return self.by_name(text) or self.by_type(text)


def _letter(text: str, scheme: str) -> str:
    return _WORDS[scheme].get(text.casefold(), text.upper().removeprefix("CAT").strip(" -"))


def is_departure(category: str) -> bool:
    return category.casefold().split()[1:][-1:] == ["dep"]


def is_icao_category(text: str) -> bool:
    return _letter(text, "icao") in _LETTERS["icao"]


def is_category_number(text: str) -> bool:
    """Three digits are a type, such as 320."""
    return text.isdecimal() and len(text) < 3


def read_categories(listing: Listing, matrix: Matrix | None) -> tuple[Matrix, list[int]]:
    """Without a matrix, icao, unless the list's categories belong to another."""
    options, glossary, notify = listing.options, listing.glossary, listing.notify
    lookup = Lookup(matrix, listing.edition)
    given, types = (
        each and each.with_texts(glossary.translated(each.texts, lookup.find))
        for each in map(listing.roles.get, ("category", "type"))
    )
    glossary.check(lookup.find)
    if unmet := glossary.unmet():
        notify(f"--values: No type, category, operation or status is {some_quoted(unmet)}.")
    if matrix is None:
        _refuse_misfits(given, types, lookup)
        notify("No --matrix was given, so this uses icao.")
    matrix, unknown = lookup.matrix, options.unknown
    fallback = None if unknown is None else lookup.by_name(str(unknown))
    if unknown is not None and fallback is None:
        raise InputError(f"--unknown: {_no_such_category(str(unknown), matrix)}")
    is_strict = options.policy.keeps_schemes_apart and not (options.values or options.filed_values)
    if given and types and (scheme := _other_scheme(given, lookup, is_strict)):
        notify(
            f"Column {quote(given.heading)} has {_OWNERS[scheme]} categories, which this matrix "
            f"does not use, so the categories come from {quote(types.heading)}."
        )
        given = None
    elif is_strict and (letters := given or types):
        _keep_schemes_apart(letters, lookup, notify)
    found: list[int | None] = given.read(lookup.find) if given else [None] * len(listing.rows)
    if given and fallback is None:
        for index, text in enumerate(given.texts):
            if (text or not types) and not found[index]:
                raise given.error(index, _no_such_category(text, matrix))
    if types:
        found = _with_types(found, types, lookup, notify)
    if missing := [index for index, category in enumerate(found) if not category]:
        source = types or given
        kinds = Counter(source.texts[index] for index in missing) if source else Counter()
        if fallback is None:
            raise _unknown_types(kinds, lookup)
        flights = counted(len(missing), "flight")
        which = f" ({tally(kinds, _MAX_EXAMPLES)})" if kinds else ""
        notify(
            f"Counted {flights} of unknown type as {with_departures(matrix).name(fallback)}{which}."
        )
    return matrix, [category or fallback or 0 for category in found]


def _refuse_misfits(given: Column | None, types: Column | None, icao: Lookup) -> None:
    texts = given.filled() if given else []
    if types and not texts:
        texts = [text for text in types.filled() if len(text) == 1]
    # A category's number means nothing without its matrix.
    if misfits := [text for text in texts if not icao.find(text) or is_category_number(text)]:
        raise InputError(
            f"There is no time matrix, and icao has no category named {some_quoted(misfits)}. Give "
            f"--matrix with rows ('96 181; 72 80'), a file, or one of {', '.join(PRESETS)}; or say "
            "what they mean with --values WORD=CATEGORY."
        )


def _no_such_category(text: str, matrix: Matrix) -> str:
    if not text:
        return "The cell is empty. Give every flight a category, or add --unknown CATEGORY."
    choices = ", ".join(matrix.names) or f"1 to {matrix.size}"
    return (
        f"The matrix has no category {quote(text)}. Use {choices}, or give another --matrix, "
        "or say what it means with --values WORD=CATEGORY."
    )


def _other_scheme(column: Column, lookup: Lookup, trusts_heading: bool) -> str | None:
    """The scheme of a column's letters, by them or by its heading, if it is not the matrix's."""
    texts = column.filled()
    if not texts or lookup.scheme is None:
        return None
    named = next((each for each, words in _HEADINGS.items() if column.says(words)), None)
    if trusts_heading and named and all(_letter(text, named) in _LETTERS[named] for text in texts):
        return None if named == lookup.scheme else named
    # H is a letter of the FAA's scheme as well, where it stands for a small aircraft.
    is_icao = all(map(is_icao_category, texts)) and (texts != ["H"] or named != "faa-cwt")
    return "icao" if is_icao and lookup.scheme != "icao" else None


def _keep_schemes_apart(column: Column, lookup: Lookup, notify: Notify) -> None:
    texts, heading = column.filled(), quote(column.heading)
    scheme = _other_scheme(column, lookup, trusts_heading=True)
    misread = [text for text in texts if len(text) == 1 and lookup.by_name(text)]
    if scheme and texts == misread == ["H"] and not column.says(_HEADINGS[scheme]):
        notify(f"H in column {heading} is the FAA's upper small. For heavy: --matrix icao.")
    elif scheme and misread:
        raise InputError(
            f"Column {heading} has {_OWNERS[scheme]} categories, and {quote(misread[0])} means "
            f"another under this matrix. Give --matrix {scheme}, or a column 'type'."
        )
    is_light = "L" in texts and "M" not in texts and lookup.scheme == "icao"
    if is_light and column.says("weight|faa"):
        notify(
            f"L in column {heading} is read as ICAO's light. If it is the FAA's large, add "
            "--values L=M,S=L."
        )


def _with_types(
    given: list[int | None], types: Column, lookup: Lookup, notify: Notify
) -> list[int | None]:
    """A given category wins over the type."""
    matrix, by_type = with_departures(lookup.matrix), types.read(lookup.by_type)
    by_name = types.read(lookup.by_name)
    clashes: dict[str, int] = {}
    for text, row, typical, category in zip(types.texts, types.rows, by_type, given, strict=True):
        if typical and category:
            usual, stated = matrix.name(typical), matrix.name(category)
            if stated.removesuffix(" dep") != usual:
                clashes.setdefault(f"{text} is {usual}, not {stated}", row)
    if clashes:
        first = list(clashes)[:_MAX_CLASHES_LISTED]
        more = "; and more" if len(clashes) > len(first) else ""
        cases = "; ".join(f"{clash} (row {clashes[clash]})" for clash in first)
        notify(f"The given categories are used, but by type {cases}{more}.")
    rows = zip(types.texts, by_name, given, strict=True)
    named = {text for text, as_name, category in rows if as_name and not category}
    may_be_operations = all(map(operation_in, types.filled()))
    if named and all(len(text) == 1 for text in named) and may_be_operations:
        notify(
            f"Column {quote(types.heading)} was taken as the wake category. If it tells arrivals "
            f"from departures, add --columns {option_value('operation', types.heading)}."
        )
    return [
        category or as_name or typical
        for category, as_name, typical in zip(given, by_name, by_type, strict=True)
    ]


def _unknown_types(kinds: Counter[str], lookup: Lookup) -> InputError:
    names = lookup.matrix.names
    usual = lookup.by_type("A320") or 1
    option = f"--unknown {lookup.matrix.name(usual)}"
    if lookup.scheme is None:
        return InputError(
            f"The matrix has no category {tally(kinds, _MAX_EXAMPLES)}, and types are known only "
            f"for the categories of {', '.join(SCHEMES)}. Give one of those as --matrix, or a "
            f"column 'category' with {', '.join(names) or 'numbers'}."
        )
    is_too_coarse = lookup.scheme != "icao" and any(map(is_icao_category, kinds))
    each = "Say what each is with --values CODE=TYPE or CODE=CATEGORY. " if any(kinds) else ""
    coarse = f" ICAO's categories need --matrix icao, as {lookup.scheme} divides them further."
    return InputError(
        f"No category is known for {counted(kinds.total(), 'flight')}: "
        f"{tally(kinds, _MAX_UNKNOWN_LISTED)}. {each}Add {option} (or another category) to count "
        f"them all as one.{coarse if is_too_coarse else ''}"
    )
