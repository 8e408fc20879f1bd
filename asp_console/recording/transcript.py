"""Reads and writes transcripts, the text files that record a run of the console.

    # ASP Console transcript, format 3, release 1.2.0      the header
    # Any other line that starts with # is a comment.
    READY                                                  output
    > SCHEDULE day.csv                                     input
    #@ {"file": "day.csv", "text": "..."}                  a fact

A *fact* is a JSON object that stores something the input before it took from outside the program,
such as a file's text. A replay uses the fact, so it does not need the file. An *entry* is one input
with its facts and its output. A transcript is written in ASCII, with backslash escapes for other
characters.
"""

import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..common.errors import InputError, TooLargeError, quote
from ..common.files.text import (
    MAX_FILE_BYTES,
    MAX_LINE_LENGTH,
    WORKBOOK_MARKS,
    ascii_only,
    decode,
    encoding_of,
    read_bytes,
    reason,
    split_lines,
    user_path,
)
from ..version import __version__
from .older import release_rules_of

FORMAT = 3
_HEADER_WORDS = "# ASP Console transcript, format"
HEADER = f"{_HEADER_WORDS} {FORMAT}, release {__version__}"
# Marks the input of a transcript that EXEC played.
NESTED_INPUT = ">>"
# The input that stands for Ctrl-C at a question. In 1978 this was the attention key.
ATTENTION = "^C"
# Follows an input whose computation Ctrl-C interrupted.
INTERRUPTED = " [^C]"
# The bundled transcripts of the report's Tables E.1 to E.4.
REPORT_TABLES = ("E1", "E2", "E3", "E4")

Fact = dict[str, Any]

_HEADER = re.compile(rf"{_HEADER_WORDS} (\d{{1,9}})(?:, release (\S+))?\s*")
# Also matches a fact that was indented or has lost its #, so that it is reported and not dropped.
_FACT = re.compile(r'#@(\s|\{|$)|\s*#?@ \{"\w+": ')
# What follows the backslash of an escape: a character beyond ASCII, or the backslash itself.
_ESCAPE_CODE = "x5c|x[89a-f][0-9a-f]|u[0-9a-f]{4}|U000[0-9a-f]{5}"
# Content with fewer characters of JSON than this is no longer than a reference to it.
_SHORTEST_SHARED = 40
_DIGEST_LENGTH = 16


class Entry(NamedTuple):
    """One input, with the facts and the output that were recorded after it.

    Attributes:
        line: The input's line number in its transcript, or 0 if it was not read from one.
    """

    text: str
    facts: Sequence[Fact] = ()
    output: Sequence[str] = ()
    line: int = 0


def is_input(line: str) -> bool:
    return line.startswith(">") and not line.startswith(NESTED_INPUT)


def is_comment(line: str) -> bool:
    return line.startswith("#")


def is_error(line: str) -> bool:
    return line.startswith("ERROR: ")


def is_note(line: str) -> bool:
    return line.startswith("NOTE: ")


def is_refusal(output: Sequence[str]) -> bool:
    """Return whether the output has only errors, notes and the next question."""
    messages = [line for line in output if line][:-1]
    has_error = any(map(is_error, messages))
    return has_error and all(is_error(line) or is_note(line) for line in messages)


def is_authors_comment(line: str) -> bool:
    """Return whether a person wrote this comment, so that it is no fact and no header."""
    return is_comment(line) and not _FACT.match(line) and not _HEADER.fullmatch(line)


def _unescaped(text: str) -> str:
    return re.sub(rf"\\({_ESCAPE_CODE})", lambda escape: chr(int(escape[1][1:], 16)), text)


def input_text(line: str) -> str:
    """Return what was typed, given an input line of a transcript."""
    text = line[2:] if line[1:2].isspace() else line[1:]
    return _unescaped(text).rstrip()


def input_line(text: str) -> str:
    """Return the transcript line for a typed text.

    A backslash is escaped only where it would be read as an escape, so most Windows paths stay
    readable.
    """
    return "> " + ascii_only(re.sub(rf"\\(?={_ESCAPE_CODE})", r"\\x5c", text))


def output_line(text: str) -> str:
    """Return the transcript line for a line of output.

    Output that would look like input or a comment is indented by one blank.
    """
    line = ascii_only(text).rstrip()
    return " " + line if is_input(line) or is_comment(line) else line


def comparable(lines: Iterable[str]) -> list[str]:
    """Return lines in the form that a check compares: ASCII, without comments or outer blanks."""
    kept = []
    for line in lines:
        if not is_comment(line):
            normalised = f"> {input_text(line)}" if is_input(line) else line
            kept.append(ascii_only(normalised).rstrip())
    return "\n".join(kept).strip("\n").split("\n")


def digest(value: object) -> str:
    """Return a short hash that identifies a JSON value."""
    import hashlib

    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:_DIGEST_LENGTH]


def inner_facts(fact: Fact) -> list[Fact]:
    """Return the facts nested in an EXEC's fact, which belong to an input that it played."""
    facts = fact.get("facts")
    if not isinstance(facts, list):
        return []
    return [inner for inner in facts if isinstance(inner, dict)]


def _map_file_contents(value: Any, change: Callable[[Any], Any], in_file_fact: bool = False) -> Any:
    """Return a copy of a fact, with `change` applied to each value that it stores about a file.

    The function calls itself on the parts of the fact, and on the facts nested in an EXEC's fact.
    `in_file_fact` says that `value` is part of a fact about a file.
    """
    is_leaf = not isinstance(value, dict) or list(value) == ["same"]
    if is_leaf:
        return change(value) if in_file_fact else value
    if isinstance(value.get("facts"), list):
        return value | {"facts": [_map_file_contents(inner, change) for inner in value["facts"]]}
    in_file_fact = in_file_fact or "file" in value
    return {
        key: part if key in ("file", "error") else _map_file_contents(part, change, in_file_fact)
        for key, part in value.items()
    }


class Writer:
    """Turns the entries of one transcript into lines.

    A file that is read several times is stored once. Later facts refer to it as {"same": digest}.
    """

    def __init__(self) -> None:
        self._stored: set[str] = set()

    def lines(self, entry: Entry) -> list[str]:
        """Return the lines of the next entry: its input, its facts and its output."""
        facts = (_map_file_contents(fact, self._content_or_reference) for fact in entry.facts)
        fact_lines = (f"#@ {json.dumps(fact)}" for fact in facts)
        return [input_line(entry.text), *fact_lines, *entry.output]

    def _content_or_reference(self, content: object) -> object:
        """Return the content itself the first time, and a reference to it afterwards."""
        if len(json.dumps(content)) < _SHORTEST_SHARED:
            return content
        content_digest = digest(content)
        if content_digest in self._stored:
            return {"same": content_digest}
        self._stored.add(content_digest)
        return content


def encoded(lines: Iterable[str], line_end: str = "\n") -> bytes:
    """Return the lines as the bytes of a file."""
    return "".join(line + line_end for line in lines).encode()


class Recorder:
    """Writes a new transcript file, entry by entry, while the run goes on."""

    def __init__(self, name: str, opening: Iterable[str]) -> None:
        self.name = name
        self.path = user_path(name)
        self._writer = Writer()
        try:
            self._file = self.path.open("xb", buffering=0)
        except FileExistsError:
            raise InputError(
                f"{quote(name)} exists, and a recording never overwrites a file. "
                "Choose another name, or delete it first."
            ) from None
        except OSError as error:
            raise self._failure(reason(error)) from None
        try:
            self.write(opening)
        except InputError:
            with suppress(OSError):
                self.path.unlink()
            raise

    def add(self, entry: Entry) -> None:
        self.write(self._writer.lines(entry))

    def write(self, lines: Iterable[str]) -> None:
        """Append lines to the file, or raise InputError.

        After a failure the file is closed, and it ends with the last entry that was written in
        full.
        """
        self.check_intact()
        data = encoded(lines)
        size_before = self._file.tell()
        try:
            while data:
                written = self._file.write(data)
                data = data[written:]
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(size_before)
            self.close()
            raise self._failure(reason(error)) from None

    def check_intact(self) -> None:
        """Close the file and raise InputError if something else has moved or changed it."""
        with suppress(OSError):
            at_path = self.path.stat()
            opened = os.fstat(self._file.fileno())
            if os.path.samestat(at_path, opened) and opened.st_size == self._file.tell():
                return
        self.close()
        raise self._failure("it was deleted, moved or replaced meanwhile")

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()

    def _failure(self, cause: str) -> InputError:
        return InputError(f"Cannot record to {quote(self.name)}: {cause}. Record to another place.")


class Transcript:
    """A parsed transcript.

    Attributes:
        lines: All lines of the file.
        line_end: The file's line ending, which an update keeps.
        format: The format number in the header. It is None if there is no header, as in a
            transcript that was written by hand or saved from a pipe.
        is_from_this_release: Whether the header names the release that is running.
        release_rules: The rules under which the transcript is replayed.
        entries: The inputs in order, each with its facts and output.
    """

    def __init__(self, text: str, name: str, line_end: str = "\n") -> None:
        lines = split_lines(text.removesuffix("\n"))
        self.lines = lines
        self.line_end = line_end
        self._name = name
        header = next(filter(None, map(_HEADER.fullmatch, lines)), None)
        self.format = int(header[1]) if header else None
        release = header[2] if header else None
        self.is_from_this_release = release == __version__
        if not any(is_input(line) or line.rstrip() == "READY" for line in lines):
            raise InputError(
                f"{quote(name)} is not a transcript: no line begins with '> '. "
                "Make one with asp --record FILE."
            )
        if self.format and self.format > FORMAT:
            raise InputError(
                f"{quote(name)} has format {self.format}, from a later version of ASP Console. "
                "Upgrade to play it."
            )
        self.release_rules = release_rules_of(self.format, release)
        # The contents of files in the facts so far, by digest.
        self._stored: dict[str, object] = {}
        # The lines before the first input, then the lines of each input, keyed by line number.
        self._exchanges: list[dict[int, str]] = [{}]
        for number, line in enumerate(lines, 1):
            if is_input(line):
                self._exchanges.append({})
            elif _FACT.match(line) and len(self._exchanges) == 1:
                raise self._damaged_fact(number, "stands before any input", "Move it back")
            self._exchanges[-1][number] = line
        self.entries = list(map(self._parse_entry, self._exchanges[1:]))

    @classmethod
    def read(cls, path: Path) -> "Transcript":
        """Read and parse a transcript's file."""
        data = transcript_bytes(path)
        head = data[:MAX_LINE_LENGTH].decode(encoding_of(data), "replace")
        first_end = re.search("\r\n?|\n", head)
        text = decode(data, path.name, lambda _: None)
        return cls(text, str(path), first_end[0] if first_end else "\n")

    @property
    def opening(self) -> Entry:
        """The output before the first input."""
        return Entry("", (), _output_among(self._exchanges[0].values()), 1)

    @property
    def title(self) -> str:
        """The author's first comment, without its #."""
        return next(filter(is_authors_comment, self.lines), "").lstrip("# ")

    @property
    def comments(self) -> list[list[str]]:
        """The author's comments: a list for the opening, then a list for each input."""
        return [list(filter(is_authors_comment, lines.values())) for lines in self._exchanges]

    def rewritten(self, opening: Sequence[str], entries: Sequence[Entry]) -> list[str]:
        """Return the transcript's lines with new output and facts, but the same comments."""
        needs_header = self.format or any(entry.facts for entry in entries)
        merged = [HEADER] if needs_header else []
        exchanges = [list(opening), *map(Writer().lines, entries)]
        for old, new in zip(self._exchanges, exchanges, strict=True):
            facts = [line for line in new if is_comment(line)]
            shown = [line for line in new if not is_comment(line)]
            old_shown = [
                line for line in old.values() if is_authors_comment(line) or not is_comment(line)
            ]
            # Each comment goes back to the position that it had among the old lines.
            for position, line in enumerate(old_shown):
                if is_comment(line):
                    shown.insert(position, line)
            merged += [*shown[:1], *facts, *shown[1:]]
        return merged

    def _parse_entry(self, lines: dict[int, str]) -> Entry:
        """Parse an input line and the lines after it, which are keyed by line number."""
        facts = [
            self._parse_fact(number, line) for number, line in lines.items() if _FACT.match(line)
        ]
        typed, *others = lines.values()
        text = input_text(typed)
        for name in (fact.get("file") for fact in facts):
            # Format 1 did not escape backslashes, so a Windows path can look like an escape.
            if isinstance(name, str) and "\\" in name and ascii_only(name) in typed:
                text = text.replace(_unescaped(name), name)
        return Entry(text, facts, _output_among(others), min(lines))

    def _parse_fact(self, number: int, line: str) -> Fact:
        """Parse a #@ line, and resolve its references. Raise InputError if it is damaged."""
        try:
            fact = _map_file_contents(json.loads(line.removeprefix("#@")), self._resolve_reference)
        except KeyError:
            cause = "refers to an earlier copy of a file, which was changed or removed"
            raise self._damaged_fact(number, cause, "Put that back") from None
        except (ValueError, RecursionError):
            fact = None
        if not isinstance(fact, dict):
            raise self._damaged_fact(
                number, "is damaged", "If it was wrapped, join it into one line"
            )
        return fact

    def _resolve_reference(self, content: object) -> object:
        """Return the content that a reference stands for, or remember new content."""
        if isinstance(content, dict):
            return self._stored[str(content["same"])]
        self._stored[digest(content)] = content
        return content

    def _damaged_fact(self, number: int, cause: str, remedy: str) -> InputError:
        return InputError(
            f"{quote(self._name)}: the #@ fact on line {number} {cause}. {remedy}, or delete the "
            "line and have its files at hand."
        )


def _output_among(lines: Iterable[str]) -> list[str]:
    return [ascii_only(line).rstrip() for line in lines if not is_comment(line)]


def bundled_transcripts() -> dict[str, Path]:
    """Return the package's own transcripts by name in capitals, the report's tables first."""
    # A wheel carries the folder inside the package; a checkout has it alongside.
    package = Path(__file__).parents[1]
    inside = package / "transcripts"
    alongside = package.parent / "transcripts"
    folder = inside if inside.is_dir() else alongside
    paths = {path.stem.upper(): path for path in sorted(folder.glob("*.txt"))}
    return dict(sorted(paths.items(), key=lambda item: item[0] not in REPORT_TABLES))


def bundled_transcript(name: str) -> Path | None:
    """Return the path of a bundled transcript, or None. Both E1 and E.1 are accepted."""
    return bundled_transcripts().get(re.sub(r"^E\.", "E", name.upper()))


def transcript_bytes(path: Path) -> bytes:
    """Read a transcript's file. Raise InputError if it is unreadable or not plain text."""
    data = _read_whole_recording(path)
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(
            f"{quote(path.name)} is a document, workbook or archive, but a transcript is plain "
            "text. Use the file that RECORD wrote: unpack it, or save the text as a .txt file."
        )
    return data


def _read_whole_recording(path: Path) -> bytes:
    """Read a file, without the usual size limit if it has a transcript's header.

    A recording grows for as long as its run lasts, and must still open afterwards.
    """
    try:
        return read_bytes(path)
    except TooLargeError:
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(MAX_FILE_BYTES)
                if _HEADER_WORDS.encode() in head:
                    return head + file.read()
        raise
