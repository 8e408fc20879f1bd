"""Find each flight's category in the separation matrix, from its category or its type.

A *category* is a row of the matrix, numbered from 1. A *scheme* is a system of wake categories:
ICAO's (J, H, M, L), RECAT-EU (A to F) or the FAA's CWT (A to I). An aircraft's type gives a
category only if the matrix's names follow a scheme. The schemes use some of the same letters with
different meanings, so this module takes care not to read one scheme's letter as another's.
A list can state the scheme of its categories in a column "scheme", as the lists that we write do.
"""

import re
from collections import Counter
from contextlib import suppress

from ...common.errors import InputError, counted, quote, shell_word
from ...common.files.contents import Contents
from ...common.files.text import Notify, comparison_key
from ...common.matrix import Matrix
from ...common.parsing.policy import Edition
from ...common.separation import PRESETS, with_departures
from .aircraft_types import SCHEMES, wake_categories
from .columns import Column, Listing, option_value, some_quoted, tally
from .vocabulary import operation_in

# The names of categories in words, by scheme.
_WORDS = {
    "icao": {"super": "J", "super heavy": "J", "heavy": "H", "medium": "M", "light": "L"},
    "recat-eu": {
        **{"super": "A", "super heavy": "A", "upper heavy": "B", "lower heavy": "C"},
        **{"upper medium": "D", "lower medium": "E", "light": "F"},
    },
    "faa-cwt": {"super": "A"},
}
# Patterns for headings that name a scheme.
_HEADINGS = {"faa-cwt": r"\w*cwt", "recat-eu": "recat", "icao": "icao|wtc"}
_LETTERS = {scheme: set(PRESETS[scheme].matrix.names) for scheme in SCHEMES}
# How a message refers to a scheme's categories.
_OWNERS = {"icao": "ICAO's", "recat-eu": "RECAT-EU's", "faa-cwt": "the FAA's"}
# The first line of a generated list. Up to release 1.2, nothing else in it states its scheme.
_GENERATED = re.compile(
    rf"# Synthetic flights, from: asp generate .*? --matrix ({'|'.join(SCHEMES)})(?![\w.-])",
    re.IGNORECASE,
)
# How many items a message lists.
_MAX_UNKNOWN_LISTED = 200
_MAX_EXAMPLES = 8
_MAX_CONFLICTS_LISTED = 5


class CategoryLookup:
    """Finds the number of a category in a matrix, from a category's name or an aircraft's type.

    Attributes:
        matrix: The matrix that was given, or else the preset icao.
        scheme: The scheme that the matrix's names follow, or None.
    """

    def __init__(self, matrix: Matrix | None, edition: Edition = Edition.CURRENT) -> None:
        self.matrix = matrix or PRESETS["icao"].matrix
        self._edition = edition
        self._numbers = {
            _letter(name, "icao"): number
            for number, name in enumerate(self.matrix.names, 1)
            if not name.endswith(" dep")
        }
        self.scheme = next(filter(self._follows, SCHEMES), None)

    def _follows(self, scheme: str) -> bool:
        """Return whether the matrix's names are the letters of this scheme."""
        names = set(self._numbers)
        if scheme == "icao":
            # Many ICAO matrices have no J, so some of the letters are enough.
            return bool(names) and names <= _LETTERS[scheme]
        # The other two schemes overlap, so only the complete set tells them apart.
        return names == _LETTERS[scheme]

    def by_name(self, text: str) -> int | None:
        """Return the category with this name, number or word (such as "heavy"), or None.

        A preset's "M dep" gets the number that it will have once the departure rows are added.
        """
        departs = self._edition is Edition.CURRENT and is_departure(text)
        with suppress(InputError):
            return (with_departures(self.matrix) if departs else self.matrix).category(text)
        return self._numbers.get(_letter(text, self.scheme)) if self.scheme else None

    def by_type(self, text: str) -> int | None:
        """Return the category of an aircraft type, or None if it is not known for this matrix."""
        categories = wake_categories(text, self._edition)
        return self._numbers.get(categories[self.scheme]) if self.scheme in categories else None

    def find(self, text: str) -> int | None:
        """Return the category that a text names, directly or as an aircraft type, or None."""
        return self.by_name(text) or self.by_type(text)

    def differs_from(self, scheme: str | None) -> bool:
        """Return whether the matrix is known to follow another scheme than this one."""
        return bool(scheme and self.scheme and scheme != self.scheme)

    def converted(self, name: str, scheme: str, aircraft_type: str) -> str:
        """Return the name in this matrix for another scheme's category, by the aircraft's type.

        Raises:
            InputError: If the type is not known.
        """
        category = self.by_type(aircraft_type)
        if category is None:
            raise InputError(
                f"{quote(name)} is one of {_OWNERS[scheme]} categories, which this matrix does not "
                f"use, and there is no known aircraft type to convert it by. Use the matrix "
                f"{scheme}, or give the aircraft's type."
            )
        return self.matrix.name(category) + (" dep" if is_departure(name) else "")


def _letter(text: str, scheme: str) -> str:
    """Return the letter of a category that is written as "heavy", "h" or "CAT-H"."""
    return _WORDS[scheme].get(text.casefold(), text.upper().removeprefix("CAT").strip(" -"))


def is_departure(category: str) -> bool:
    """Return whether a category's name is that of a departure, such as "M dep"."""
    words = category.casefold().split()
    return len(words) > 1 and words[-1] == "dep"


def is_icao_category(text: str) -> bool:
    """Return whether a text is one of ICAO's wake categories, as a letter or a word."""
    return _letter(text, "icao") in _LETTERS["icao"]


def is_category_number(text: str) -> bool:
    """Return whether a text could be a category's number. Three digits, as in 320, are a type."""
    return text.isdecimal() and len(text) < 3


def generated_scheme(contents: Contents) -> str:
    """Return the scheme that the first line of a generated list names, or ""."""
    label = _GENERATED.match(contents) if isinstance(contents, str) else None
    return label[1].lower() if label else ""


def aircraft_types(listing: Listing) -> list[str]:
    """Return each flight's aircraft type, or "" where the list gives no type that is known."""
    types = [""] * len(listing.rows)
    for column in listing.having("type", "category"):
        meanings = {text: listing.glossary.peek(text) for text in column.filled()}
        known = {text: meaning for text, meaning in meanings.items() if wake_categories(meaning)}
        pairs = zip(types, column.texts, strict=True)
        types = [found or known.get(text, "") for found, text in pairs]
    return types


def read_categories(
    listing: Listing, matrix: Matrix | None, list_scheme: str = ""
) -> tuple[Matrix, list[int]]:
    """Return the matrix to use, and each flight's category in it.

    A flight's category comes from its cell in the category column, or else from its type, or else
    from --unknown. Without a matrix, the preset of the scheme that the list states is used, or
    else icao if the list's categories are ICAO's. `list_scheme` applies to rows that state none.
    """
    options = listing.options
    glossary = listing.glossary
    notify = listing.notify
    schemes = _stated_schemes(listing, list_scheme)
    stated = next(filter(None, schemes), None)
    if matrix is None and stated:
        matrix = PRESETS[stated].matrix
        notify(f"No --matrix was given, so this uses {stated}.")
    lookup = CategoryLookup(matrix, listing.edition)

    def translated(role: str) -> Column | None:
        column = listing.roles.get(role)
        if column is None:
            return None
        return column.with_texts(glossary.translated(column.texts, lookup.find))

    given = translated("category")
    types = translated("type")
    glossary.check(lookup.find)
    if unmet := glossary.unmet():
        words = some_quoted(unmet)
        notify(f"--values: The list has no type, category, operation or status {words}.")
    if matrix is None:
        _require_icao_categories(given, types, lookup)
        notify("No --matrix was given, so this uses icao.")
    matrix = lookup.matrix

    fallback = None
    if options.unknown is not None:
        fallback = lookup.by_name(str(options.unknown))
        if fallback is None:
            raise InputError(f"--unknown: {_no_such_category(str(options.unknown), matrix)}")

    # With --values the user may have translated the letters, so the heading proves nothing.
    is_strict = options.policy.keeps_schemes_apart and not (
        options.values or options.values_from_files
    )
    if given and stated:
        given = _in_matrix_scheme(given, schemes, lookup, listing)
    elif given and types and (scheme := _other_scheme(given, lookup, is_strict)):
        notify(
            f"Column {quote(given.heading)} has {_OWNERS[scheme]} categories, which this matrix "
            f"does not use, so the categories come from {quote(types.heading)}."
        )
        given = None
    elif is_strict and (letters := given or types):
        _keep_schemes_apart(letters, lookup, notify)

    categories: list[int | None] = given.read(lookup.find) if given else [None] * len(listing.rows)
    if given and fallback is None:
        for index, text in enumerate(given.texts):
            # An empty cell is accepted if the type may still give the category.
            if (text or not types) and not categories[index]:
                raise given.error(index, _no_such_category(text, matrix))
    if types:
        categories = _fill_from_types(categories, types, lookup, notify)

    missing = [index for index, category in enumerate(categories) if not category]
    if missing:
        source = types or given
        kinds = Counter(source.texts[index] for index in missing) if source else Counter()
        if fallback is None:
            raise _unknown_types_error(kinds, lookup)
        flights = counted(len(missing), "flight")
        name = with_departures(matrix).name(fallback)
        examples = f" ({tally(kinds, _MAX_EXAMPLES)})" if kinds else ""
        notify(f"Counted {flights} of unknown type as {name}{examples}.")
    return matrix, [category or fallback or 0 for category in categories]


def _stated_schemes(listing: Listing, list_scheme: str) -> list[str]:
    """Return the scheme that each row states for its category, or else `list_scheme`.

    A column headed "scheme" that names none, such as one of paint schemes, loses its role.
    """
    if not listing.policy.keeps_schemes_apart:
        return []
    column = listing.roles.get("scheme")
    if column and set(SCHEMES).isdisjoint(map(str.lower, column.values)):
        listing.drop("scheme")
        column = None
    if column is None:
        return [list_scheme] * len(listing.rows) if list_scheme else []
    return [scheme or list_scheme for scheme in column.read(_scheme_named)]


def _scheme_named(text: str) -> str:
    if text.lower() not in SCHEMES:
        raise InputError(f"There is no scheme {quote(text)}. Use {', '.join(SCHEMES)}.")
    return text.lower()


def _in_matrix_scheme(
    given: Column, schemes: list[str], lookup: CategoryLookup, listing: Listing
) -> Column:
    """Convert the categories of the rows that state another scheme than the matrix's.

    A category that --values translates is the user's own conversion, and stays. A flight of unknown
    type is left to --unknown, if that is given and the list has types.
    """
    if not any(map(lookup.differs_from, set(schemes))):
        return given
    options = listing.options
    translated = set(map(comparison_key, [*options.value_pairs(), *options.values_from_files]))
    accepts_unknown = options.unknown is not None and listing.has("type")
    texts = list(given.texts)
    rows = zip(listing.texts("category"), schemes, aircraft_types(listing), strict=True)
    converted = 0
    for index, (name, scheme, aircraft_type) in enumerate(rows):
        if not name or not lookup.differs_from(scheme) or comparison_key(name) in translated:
            continue
        try:
            texts[index] = lookup.converted(name, scheme, aircraft_type)
            converted += 1
        except InputError as error:
            if not accepts_unknown:
                raise given.error(index, error) from None
            texts[index] = ""
    if converted:
        listing.notify(conversion_note(converted))
    return given.with_texts(texts)


def conversion_note(count: int) -> str:
    """Return the note for flights whose categories were converted from another scheme."""
    return (
        f"The list's categories belong to another scheme than the matrix's, so the aircraft's type "
        f"gives the category of {counted(count, 'flight')}."
    )


def _require_icao_categories(
    given: Column | None, types: Column | None, icao: CategoryLookup
) -> None:
    """Refuse a list without a matrix if its categories are not ICAO's."""
    texts = given.filled() if given else []
    if types and not texts:
        texts = [text for text in types.filled() if len(text) == 1]
    # A category's number means nothing without its matrix.
    foreign = [text for text in texts if not icao.find(text) or is_category_number(text)]
    if foreign:
        raise InputError(
            f"There is no time matrix, and icao has no category named {some_quoted(foreign)}. Give "
            f"--matrix with rows ('96 181; 72 80'), a file, or one of {', '.join(PRESETS)}; or say "
            "what they mean with --values WORD=CATEGORY."
        )


def _no_such_category(text: str, matrix: Matrix) -> str:
    """Return the message for a cell that is empty, or names no category of the matrix."""
    if not text:
        return "The cell is empty. Give every flight a category, or add --unknown CATEGORY."
    choices = ", ".join(matrix.names) or f"1 to {matrix.size}"
    return (
        f"The matrix has no category {quote(text)}. Use {choices}, or give another --matrix, "
        "or say what it means with --values WORD=CATEGORY."
    )


def _other_scheme(column: Column, lookup: CategoryLookup, trusts_heading: bool) -> str | None:
    """Return the scheme of a column's letters, if it is known to differ from the matrix's.

    ICAO's scheme is recognised by its letters. The others are recognised only by the heading.
    """
    texts = column.filled()
    if not texts or lookup.scheme is None:
        return None
    named = next((scheme for scheme, words in _HEADINGS.items() if column.says(words)), None)
    if trusts_heading and named and all(_letter(text, named) in _LETTERS[named] for text in texts):
        return None if named == lookup.scheme else named
    # H is a letter of the FAA's scheme as well, where it stands for a small aircraft.
    is_icao = all(map(is_icao_category, texts)) and (texts != ["H"] or named != "faa-cwt")
    return "icao" if is_icao and lookup.scheme != "icao" else None


def _keep_schemes_apart(column: Column, lookup: CategoryLookup, notify: Notify) -> None:
    """Refuse letters that the matrix would read in another scheme, and note doubtful ones."""
    texts = column.filled()
    heading = quote(column.heading)
    scheme = _other_scheme(column, lookup, trusts_heading=True)
    misread = [text for text in texts if len(text) == 1 and lookup.by_name(text)]
    if scheme and texts == misread == ["H"] and not column.says(_HEADINGS[scheme]):
        notify(f"H in column {heading} is the FAA's upper small. For heavy: --matrix icao.")
    elif scheme and misread:
        raise InputError(
            f"Column {heading} has {_OWNERS[scheme]} categories, and {quote(misread[0])} means "
            f"something else under this matrix. Give --matrix {scheme}, or a column 'type'."
        )
    is_light = "L" in texts and "M" not in texts and lookup.scheme == "icao"
    if is_light and column.says("weight|faa"):
        notify(
            f"L in column {heading} is read as ICAO's light. If it is the FAA's large, add "
            "--values L=M,S=L."
        )


def _fill_from_types(
    given: list[int | None], types: Column, lookup: CategoryLookup, notify: Notify
) -> list[int | None]:
    """Fill in the missing categories from the column of types.

    A category that is given takes precedence over the type. The column may also hold the names of
    categories, since "type" is a common heading for those.
    """
    by_type = types.read(lookup.by_type)
    by_name = types.read(lookup.by_name)
    _note_conflicts(given, by_type, types, with_departures(lookup.matrix), notify)

    # A and D under the heading "type" may be categories, but also arrivals and departures.
    rows = zip(types.texts, by_name, given, strict=True)
    read_as_names = {text for text, as_name, category in rows if as_name and not category}
    may_be_operations = all(map(operation_in, types.filled()))
    if read_as_names and all(len(text) == 1 for text in read_as_names) and may_be_operations:
        notify(
            f"Column {quote(types.heading)} was taken as the wake category. If it tells arrivals "
            f"from departures, add --columns {option_value('operation', types.heading)}."
        )
    return [
        category or as_name or as_type
        for category, as_name, as_type in zip(given, by_name, by_type, strict=True)
    ]


def _note_conflicts(
    given: list[int | None],
    by_type: list[int | None],
    types: Column,
    matrix: Matrix,
    notify: Notify,
) -> None:
    """Tell the user of flights whose given category differs from the category of their type."""
    first_rows: dict[str, int] = {}
    for text, row, as_type, category in zip(types.texts, types.rows, by_type, given, strict=True):
        if as_type and category:
            usual = matrix.name(as_type)
            stated = matrix.name(category)
            if stated.removesuffix(" dep") != usual:
                first_rows.setdefault(f"{text} is {usual}, not {stated}", row)
    if first_rows:
        listed = list(first_rows)[:_MAX_CONFLICTS_LISTED]
        more = "; and more" if len(first_rows) > len(listed) else ""
        cases = "; ".join(f"{conflict} (row {first_rows[conflict]})" for conflict in listed)
        notify(f"The given categories are used, but by type {cases}{more}.")


def _unknown_types_error(kinds: Counter[str], lookup: CategoryLookup) -> InputError:
    """Return the error for flights without a category. `kinds` counts them by their type."""
    names = lookup.matrix.names
    usual = lookup.by_type("A320") or 1
    option = f"--unknown {shell_word(lookup.matrix.name(usual))}"
    if lookup.scheme is None:
        return InputError(
            f"The matrix has no category {tally(kinds, _MAX_EXAMPLES)}, and types are known only "
            f"for the categories of {', '.join(SCHEMES)}. Give one of those as --matrix, or a "
            f"column 'category' with {', '.join(names) or 'numbers'}."
        )
    flights = counted(kinds.total(), "flight")
    message = f"No category is known for {flights}: {tally(kinds, _MAX_UNKNOWN_LISTED)}."
    if any(kinds):
        message += " Say what each is with --values CODE=TYPE or CODE=CATEGORY."
    message += f" Add {option} (or another category) to count them all as one."
    if lookup.scheme != "icao" and any(map(is_icao_category, kinds)):
        message += (
            f" ICAO's categories need --matrix icao, as {lookup.scheme} divides them further."
        )
    return InputError(message)
