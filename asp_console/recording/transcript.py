"""Transcripts: `#` comments, `> ` input, everything else output.

A comment that starts with `#@` is a fact: it holds, as JSON, something that the input before it
took from outside the program, such as a file's text. A replay takes it from there.
"""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..formats.catalog import bundled_transcripts
from ..formats.text import (
    MAX_FILE_BYTES,
    MAX_LINE_LENGTH,
    ascii_only,
    decode,
    marked_encoding,
    read_bytes,
    split_lines,
)
from ..model.errors import InputError, TooLargeError, quote
from .older import OLDER, TODAY, Assumptions

FORMAT = 3
_HEADER_WORDS = "# ASP Console transcript, format"
HEADER = f"{_HEADER_WORDS} {FORMAT}"
ATTENTION = "^C"
INTERRUPTED = " [^C]"

Fact = dict[str, Any]

_HEADER = re.compile(rf"{_HEADER_WORDS} (\d{{1,9}})\s*")
# One that was indented or has lost its # is known too, so that it is named and not dropped.
_FACT = re.compile(r'#@(\s|\{|$)|\s*#?@ \{"\w+": ')
# What follows the backslash of an escape: a character beyond ASCII, or the backslash itself.
_CODE = "x5c|x[89a-f][0-9a-f]|u[0-9a-f]{4}|U000[0-9a-f]{5}"
# In characters of JSON: what is shorter gains nothing by being written as {"same": digest}.
_SHORTEST_SHARED, _DIGEST_LENGTH = 40, 16


class Entry(NamedTuple):
    """One input, with the facts and the output that were recorded after it, and its line."""

    text: str
    facts: Sequence[Fact] = ()
    output: Sequence[str] = ()
    line: int = 0


def is_input(line: str) -> bool:
    return line.startswith(">") and not line.startswith(">>")


def is_comment(line: str) -> bool:
    return line.startswith("#")


def is_error(line: str) -> bool:
    return line.startswith("ERROR: ")


def is_authors_comment(line: str) -> bool:
    return is_comment(line) and not _FACT.match(line) and not _HEADER.fullmatch(line)


def _unescaped(text: str) -> str:
    return re.sub(rf"\\({_CODE})", lambda found: chr(int(found[1][1:], 16)), text)


def input_text(line: str) -> str:
    return _unescaped(line[2:] if line[1:2].isspace() else line[1:]).rstrip()


def input_line(text: str) -> str:
    """A backslash is escaped only where it would read as an escape, so most paths stay plain."""
    return "> " + ascii_only(re.sub(rf"\\(?={_CODE})", r"\\x5c", text))


def output_line(text: str) -> str:
    """Output that begins like input or a comment is moved one place to the right."""
    line = ascii_only(text).rstrip()
    return " " + line if is_input(line) or is_comment(line) else line


def comparable(lines: Iterable[str]) -> list[str]:
    kept = [
        ascii_only(f"> {input_text(line)}" if is_input(line) else line).rstrip()
        for line in lines
        if not is_comment(line)
    ]
    return "\n".join(kept).strip("\n").split("\n")


def digest(value: object) -> str:
    import hashlib

    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:_DIGEST_LENGTH]


def _with_contents(value: Any, change: Callable[[Any], Any], is_of_a_file: bool = False) -> Any:
    """A fact, with each part of what it holds of a file changed. Under EXEC, facts hold facts."""
    if not isinstance(value, dict) or list(value) == ["same"]:
        return change(value) if is_of_a_file else value
    if isinstance(value.get("facts"), list):
        return value | {"facts": [_with_contents(each, change) for each in value["facts"]]}
    is_of_a_file = is_of_a_file or "file" in value
    return {
        key: each if key in ("file", "error") else _with_contents(each, change, is_of_a_file)
        for key, each in value.items()
    }


class Writer:
    """The lines of one transcript's entries, in turn. It stores each content once."""

    def __init__(self) -> None:
        self._stored: set[str] = set()

    def lines(self, entry: Entry) -> list[str]:
        facts = (_with_contents(fact, self._once) for fact in entry.facts)
        return [input_line(entry.text), *(f"#@ {json.dumps(f)}" for f in facts), *entry.output]

    def _once(self, content: object) -> object:
        if len(json.dumps(content)) < _SHORTEST_SHARED:
            return content
        if (name := digest(content)) in self._stored:
            return {"same": name}
        self._stored.add(name)
        return content


@dataclass(frozen=True)
class Transcript:
    lines: list[str]
    entries: list[Entry]
    line_end: str = field(default="\n", compare=False)

    @classmethod
    def parse(cls, text: str, name: str, line_end: str = "\n") -> "Transcript":
        lines = split_lines(text.removesuffix("\n"))
        if not any(is_input(line) or line.rstrip() == "READY" for line in lines):
            raise InputError(
                f"{quote(name)} is not a transcript: no line begins with '> '. "
                "Make one with asp --record FILE."
            )
        if (number := format_of(lines) or FORMAT) > FORMAT:
            raise InputError(
                f"{quote(name)} has format {number}, from a later version of ASP Console. "
                "Upgrade to play it."
            )
        return cls(lines, _Reader(name).entries(lines), line_end)

    @classmethod
    def read(cls, path: Path) -> "Transcript":
        data = transcript_bytes(path)
        head = data[:MAX_LINE_LENGTH].decode(marked_encoding(data), "replace")
        first_end = re.search("\r\n?|\n", head)
        text = decode(data, path.name, lambda _: None)
        return cls.parse(text, str(path), first_end[0] if first_end else "\n")

    @property
    def format(self) -> int | None:
        """None without a header: it was written by hand, or saved from a pipe."""
        return format_of(self.lines)

    @property
    def assumed(self) -> Assumptions:
        return OLDER.get(self.format or FORMAT, TODAY)

    @property
    def title(self) -> str:
        return next(filter(is_authors_comment, self.lines), "").lstrip("# ")

    @property
    def comments(self) -> list[list[str]]:
        """Those before the first input, then those after each input."""
        return [list(filter(is_authors_comment, lines)) for lines in _exchanges(self.lines)]

    def rewritten(self, opening: Sequence[str], entries: Sequence[Entry]) -> list[str]:
        """The same input with other output and facts, and with the comments put back."""
        merged = [HEADER] if self.format or any(entry.facts for entry in entries) else []
        exchanges = [list(opening), *map(Writer().lines, entries)]
        for old, new in zip(_exchanges(self.lines), exchanges, strict=True):
            facts = [line for line in new if is_comment(line)]
            shown = [line for line in new if not is_comment(line)]
            kept = [line for line in old if is_authors_comment(line) or not is_comment(line)]
            for place, line in enumerate(kept):
                if is_comment(line):
                    shown.insert(place, line)
            merged += [*shown[:1], *facts, *shown[1:]]
        return merged


def bundled_transcript(name: str) -> Path | None:
    """The report writes E.1 for E1."""
    return bundled_transcripts().get(re.sub(r"^E\.", "E", name.upper()))


def transcript_bytes(path: Path) -> bytes:
    """A recording grows as long as its run, so its header lifts the limit on a file's size."""
    try:
        return read_bytes(path)
    except TooLargeError:
        if path.is_file():
            with path.open("rb") as file:
                if _HEADER_WORDS.encode() in (head := file.read(MAX_FILE_BYTES)):
                    return head + file.read()
        raise


def format_of(lines: Iterable[str]) -> int | None:
    return next((int(header[1]) for header in map(_HEADER.fullmatch, lines) if header), None)


class _Reader:
    def __init__(self, name: str) -> None:
        self._name = name
        self._stored: dict[str, object] = {}

    def entries(self, lines: Sequence[str]) -> list[Entry]:
        entries, first = [], 1
        for own in _exchanges(lines):
            marked = [(n, line) for n, line in enumerate(own, first) if _FACT.match(line)]
            if own and is_input(own[0]):
                entries.append(_entry(own, [self._fact(*each) for each in marked], first))
            elif marked:
                raise self._damaged(marked[0][0], "stands before any input", "Move it back")
            first += len(own)
        return entries

    def _fact(self, number: int, line: str) -> Fact:
        try:
            fact = _with_contents(json.loads(line.removeprefix("#@")), self._in_full)
        except KeyError:
            cause = "refers to an earlier copy of a file, which was changed or removed"
            raise self._damaged(number, cause, "Put that back") from None
        except (ValueError, RecursionError):
            fact = None
        if not isinstance(fact, dict):
            raise self._damaged(number, "is damaged", "If it was wrapped, join it into one line")
        return fact

    def _in_full(self, content: object) -> object:
        if isinstance(content, dict):
            return self._stored[str(content["same"])]
        self._stored[digest(content)] = content
        return content

    def _damaged(self, number: int, cause: str, remedy: str) -> InputError:
        return InputError(
            f"{quote(self._name)}: the #@ fact on line {number} {cause}. {remedy}, or delete the "
            "line and have its files at hand."
        )


def _entry(lines: Sequence[str], facts: list[Fact], number: int) -> Entry:
    text = input_text(lines[0])
    for name in (fact.get("file") for fact in facts):
        # Format 1 left backslashes bare, but its facts tell which of them belong to a file's name.
        if isinstance(name, str) and "\\" in name and ascii_only(name) in lines[0]:
            text = text.replace(_unescaped(name), name)
    output = [ascii_only(line).rstrip() for line in lines[1:] if not is_comment(line)]
    return Entry(text, facts, output, number)


def _exchanges(lines: Sequence[str]) -> list[list[str]]:
    exchanges: list[list[str]] = [[]]
    for line in lines:
        if is_input(line):
            exchanges.append([])
        exchanges[-1].append(line)
    return exchanges
