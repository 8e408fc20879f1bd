"""Compares the results that another release recorded with today's, whatever their wording.

- The lines of 1978 must be the same to the character.
- In a table, CSV or JSON, every recorded value must be in its place. Headings may be reworded,
  and columns and keys may be added.
- Every figure of a recorded sentence must be a figure of today's result, and a claim of "optimal"
  or "no schedule" must still hold. Today's result must not say the opposite.
- Notes, help and the text of an error are not compared, but accepted input must still be accepted.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, islice

from ..common.errors import quote
from .figures import NO_SCHEDULE, NOT_OPTIMAL, OPTIMAL, FigureReader, claims_in, reversed_sentence
from .output import Output, Row, Table, sort_output, split_cells
from .transcript import NESTED_INPUT, Entry, Fact, is_error, is_refusal

_ASKS_FOR_HELP = re.compile(r"(asp )?((HELP|\?|LISTCAT)( .*)?|.* --help.*|\S+ \?)", re.IGNORECASE)
# A cell with this many words is a phrase, which may be reworded. A shorter cell is a value.
_WORDS_IN_A_PHRASE = 3
_KEYWORD = re.compile(r"[a-z]+")
# Limits the search for the columns that were added to a table.
_MOST_COLUMN_CHOICES = 5_000


def changed_result(recorded: Entry, current: Entry, names: Iterable[str]) -> str | None:
    """Describe a recorded result that today's output contradicts, or return None.

    `names` are those of the flights, categories, runways and cities that the output may mention.
    """
    comparison = _Comparison(FigureReader(names), current.facts)
    old, new = _split_at_nested_inputs(recorded), _split_at_nested_inputs(current)
    if [entry.text for entry in old[1:]] != [entry.text for entry in new[1:]]:
        return "the transcript that it plays has other input"
    return next(filter(None, map(comparison.changed_result, old, new)), None)


def _split_at_nested_inputs(entry: Entry) -> list[Entry]:
    """Split the output of EXEC into an entry for each input that it played."""
    parts: list[tuple[str, list[str]]] = [(entry.text, [])]
    for line in entry.output:
        if line.startswith(NESTED_INPUT):
            parts.append((line.removeprefix(NESTED_INPUT), []))
        elif line:
            parts[-1][1].append(line)
    return [Entry(text.strip(), (), output) for text, output in parts]


class _Comparison:
    """Compares recorded output with today's. A recorded value *holds* if today's has it too."""

    def __init__(self, reader: FigureReader, facts: Sequence[Fact]) -> None:
        self._reader = reader
        self._facts = facts

    def changed_result(self, recorded: Entry, current: Entry) -> str | None:
        """Describe the first result that differs between two outputs, or return None."""
        was_refused = any(map(is_error, recorded.output))
        is_refused = any(map(is_error, current.output))
        if was_refused != is_refused and not is_refusal(recorded.output):
            return f"the input is {'refused' if is_refused else 'accepted'} now"
        if is_refusal(recorded.output) or _ASKS_FOR_HELP.fullmatch(recorded.text):
            is_same = sort_output(recorded.output[-1:]) == sort_output(current.output[-1:])
            return None if is_same else "another question follows"
        old, new = sort_output(recorded.output), sort_output(current.output)
        if old.lines_of_1978 != new.lines_of_1978:
            return "a line of 1978 differs"
        if new.has_a_result and not old.has_a_result and len(old.lines_of_1978) <= 1:
            return "the result is missing"
        if not self._json_holds(old.json_documents, new.json_documents):
            return "a value in the JSON differs"
        if not self._tables_hold(old.tables, new.tables):
            return "a value in a table differs"
        if figure := self._reader.changed_figure(old.sentences, new.sentences, self._figures(new)):
            return f"today's result does not have {figure} in that place"
        if lost := claims_in("\n".join(old.sentences)) - self._claims(new):
            return f'the claim "{min(lost)}" does not hold'
        if sentence := reversed_sentence(old.sentences, new.sentences):
            return f"today's result says the opposite of {quote(sentence.rstrip('.'))}"
        return None

    def _figures(self, output: Output) -> Iterator[str]:
        """Yield the figures of the tables, and how many rows each has."""
        for table in output.tables:
            yield str(len(table) - 1)
            for row in table:
                yield from self._reader.figures("  ".join(row))

    def _claims(self, output: Output) -> set[str]:
        """Return the claims of today's sentences or, if their words are unknown, of its search."""
        claims = claims_in("\n".join(output.sentences))
        search = next((fact for fact in self._facts if "search" in fact), None)
        if claims or search is None:
            return claims
        if search["search"] != "finished":
            return {NOT_OPTIMAL}
        return {OPTIMAL if search["slots"] else NO_SCHEDULE}

    def _json_holds(self, old: object, new: object) -> bool:
        """Return whether today's JSON has every recorded value in the same place."""
        if isinstance(old, dict) and isinstance(new, dict):
            return all(key in new and self._json_holds(old[key], new[key]) for key in old)
        if isinstance(old, list) and isinstance(new, list):
            return len(old) == len(new) and all(map(self._json_holds, old, new))
        if isinstance(old, str) and isinstance(new, str):
            return self._cell_holds(old, new)
        # In Python, True equals 1.
        return old == new and isinstance(old, bool) == isinstance(new, bool)

    def _cell_holds(self, old: str, new: str, *, is_heading: bool = False) -> bool:
        """Return whether two cells are equal, or are wordings of the same phrase or heading."""
        if old == new:
            return True
        is_phrase = max(len(old.split()), len(new.split())) >= _WORDS_IN_A_PHRASE
        has_same_figures = self._reader.figures(old) == self._reader.figures(new)
        return (is_heading or is_phrase) and has_same_figures and claims_in(old) == claims_in(new)

    def _tables_hold(self, old: Sequence[Table], new: Sequence[Table]) -> bool:
        """Return whether all recorded rows are found, in order. Today may have more tables."""
        # An edit can misalign recorded rows, so today's tables decide where each table begins.
        rows = [_filled_cells(row) for table in old for row in table]
        position = 0
        for table in new:
            candidate = rows[position : position + len(table)]
            if len(candidate) == len(table) and self._table_holds(candidate, table):
                position += len(table)
        return position == len(rows)

    def _table_holds(self, old: Table, new: Table) -> bool:
        """Return whether today's table equals the recorded one without its added columns."""
        columns = range(len(new[0]))
        # A column with an unknown heading was either added or reworded, so try every choice.
        unknown = [
            column for column in columns if not set(split_cells(new[0][column])) <= set(old[0])
        ]
        sizes = range(len(unknown) + 1)
        choices = chain.from_iterable(combinations(unknown, size) for size in sizes)
        labels = {row[0] for row in new}
        for added in islice(choices, _MOST_COLUMN_CHOICES):
            kept_columns = [column for column in columns if column not in added]
            kept = (_filled_cells([row[column] for column in kept_columns]) for row in new)
            if self._headings_hold(old[0], next(kept)) and all(
                self._row_holds(before, after, labels)
                for before, after in zip(old[1:], kept, strict=True)
            ):
                return True
        return False

    def _headings_hold(self, old: Row, new: Row) -> bool:
        """Return whether the headings keep their figures and their columns."""
        return len(old) == len(new) and all(
            before == after
            or (before not in new and self._cell_holds(before, after, is_heading=True))
            for before, after in zip(old, new, strict=True)
        )

    def _row_holds(self, old: Row, new: Row, labels: set[str]) -> bool:
        """Return whether today's row has the recorded row's values.

        The first cell is the row's label. It may be reworded, but not into another row's label.
        One keyword in place of another, such as the name of a broken rule, is a changed value.
        """
        if len(old) != len(new):
            return False
        are_keywords = all(map(_KEYWORD.fullmatch, [*old[:1], *new[:1]]))
        may_be_reworded = not are_keywords and old[0] not in labels
        return all(
            self._cell_holds(before, after, is_heading=column == 0 and may_be_reworded)
            for column, (before, after) in enumerate(zip(old, new, strict=True))
        )


def _filled_cells(row: Row) -> Row:
    """Return a row's non-empty cells, split wherever they have two or more blanks."""
    return [part for cell in row for part in split_cells(cell)]
